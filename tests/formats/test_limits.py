import io
import zipfile

import openpyxl
import pytest

from tarvos3d import InputError, read_elements, read_observations
from tarvos3d.base import limits
from tarvos3d.formats.elements import file as elements
from tests.support.element_files import TLE, omm_files
from tests.support.tables import CLEAN

ENTITIES = '<!DOCTYPE a [<!ENTITY b "1"><!ENTITY c "&b;&b;&b;&b;">]>'


@pytest.mark.parametrize("read", [read_elements, read_observations])
def test_a_file_past_the_size_limit(tmp_path, read):
    with (tmp_path / "huge").open("wb") as stream:
        stream.truncate(limits.MAX_FILE_BYTES + 1)
    with pytest.raises(InputError, match="256 MB, the limit"):
        read(tmp_path / "huge")


@pytest.mark.parametrize(
    ("read", "text", "cause"),
    [
        (read_observations, CLEAN + "1,2,3\n" * 101_000, "100,000 rows"),
        (read_observations, CLEAN + "1," * 1001, "1,000 columns"),
        (read_observations, CLEAN + "x" * 200_000, "huge"),
        (read_elements, "[" * 100_000, "32 levels"),
        (read_elements, "<omm>" + "<a>" * 100_000, "32 levels"),
        (read_elements, ENTITIES + omm_files()["xml"].replace("ALPHA", "&c;"), "entities"),
    ],
    ids=["rows", "columns", "cell", "JSON", "XML", "entities"],
)
def test_content_past_a_limit(tmp_path, read, text, cause):
    (tmp_path / "file").write_text(text)
    with pytest.raises(InputError, match=cause):
        read(tmp_path / "file")


def test_too_many_element_sets(monkeypatch):
    monkeypatch.setattr(elements, "MAX_ELEMENT_SETS", 2)
    with pytest.raises(InputError, match="more than 2 element sets"):
        elements.parse_elements(TLE, "three.tle")


def workbook_with(path, change):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for line in CLEAN.splitlines():
        book.active.append(line.split(","))
    book.save(saved)
    with zipfile.ZipFile(saved) as old, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name).decode()) if "sheet1" in name else old.read(name))
    return path


def test_a_workbook_expands_no_entities(tmp_path):
    assert len(read_observations(workbook_with(tmp_path / "sound.xlsx", str))) == 2
    with pytest.raises(InputError, match="damaged"):
        read_observations(workbook_with(tmp_path / "entities.xlsx", lambda sheet: ENTITIES + sheet))


def test_a_workbook_that_unpacks_past_the_limit(tmp_path, monkeypatch):
    monkeypatch.setattr("tarvos3d.formats.observations.table.workbook.MAX_FILE_BYTES", 2**20)
    with pytest.raises(InputError, match="unpacks"):
        read_observations(workbook_with(tmp_path / "bomb.xlsx", lambda sheet: sheet + " " * 2**20))
