"""Elements as other publishers give them: for other theories, inside JSON, and packed."""

import bz2
import gzip
import io
import json
import lzma
import re
import zipfile

import openpyxl
import pytest
from sgp4.io import fix_checksum

from tarvos3d import InputError, read_elements
from tarvos3d.inputs.file_kinds import FileKind, file_kind
from tests.support.element_files import FIELDS, NAMES, PAIRS, RECORDS, TLE, omm_files
from tests.support.satellites import START_S

FIRST, SECOND = PAIRS[1].splitlines()
SETS = [(name, *pair.splitlines()) for name, pair in zip(NAMES, PAIRS, strict=True)]


@pytest.fixture
def file(tmp_path):
    return tmp_path / "elements.dat"


@pytest.fixture
def read(file):
    def read(content, **keywords):
        file.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_elements(file, **keywords)

    return read


def names(orbits):
    return [orbit.name for orbit in orbits]


def of_type(ephemeris_type):
    return TLE.replace(FIRST, fix_checksum(FIRST[:62] + ephemeris_type + FIRST[63:]))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (of_type("4"), "SGP4-XP"),
        (re.sub(" +", " ", of_type("4")), "SGP4-XP"),
        (of_type("6"), "special perturbations"),
        (of_type("H"), "unknown theory"),
        (TLE.replace("70002", "170002"), "170002 has more than five digits.*OMM"),
        (TLE.replace("70002", "799500002"), "more than five digits"),
        (TLE.replace("70002", "a0002"), "wrong character"),
        (TLE.replace(SECOND, SECOND.replace("270.", "70.")), "`ignore_checksums`"),
        (TLE.replace("7200000", "720000"), "lost a digit"),
        (re.sub(" +", " ", TLE.replace(" 63.4000", " 64.4000")), "`ignore_checksums`"),
    ],
    ids=lambda value: "",
)
def test_a_tle_that_would_mislead_is_left_out_with_its_cause(read, text, cause, notices):
    assert names(read(text)) == ["ALPHA", "GAMMA 3"]
    assert len(notices) == 1 and re.search(cause, notices[0])


@pytest.mark.parametrize("form", ["json", "xml", "kvn"])
@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"EPHEMERIS_TYPE": 4}, "SGP4-XP"),
        ({"MEAN_ELEMENT_THEORY": "SGP4-XP"}, "SGP4-XP"),
        ({"BTERM": 0.02}, "SGP4-XP"),
        ({"MEAN_ELEMENT_THEORY": "PPT3"}, "PPT3"),
        ({"REF_FRAME": "EME2000"}, "EME2000"),
        ({"TIME_SYSTEM": "TAI"}, "TAI"),
        ({"CENTER_NAME": "MOON"}, "MOON"),
        ({"INCLINATION": "1.1065 [rad]"}, "rad"),
    ],
)
def test_an_omm_that_would_mislead_is_left_out_with_its_cause(read, form, change, cause, notices):
    assert names(read(omm_files([FIELDS[0], FIELDS[1] | change, FIELDS[2]])[form])) == ["ALPHA", "GAMMA 3"]
    assert len(notices) == 1 and cause in notices[0]


def test_xml_units_and_doubled_sets_are_not_passed_over(read):
    xml = omm_files(FIELDS[:1])["xml"]
    assert read(xml.replace("<INCLINATION>", '<INCLINATION units="deg">'))
    with pytest.raises(InputError, match="rad"):
        read(xml.replace("<INCLINATION>", '<INCLINATION units="rad">'))
    with pytest.raises(InputError, match="several element sets"):
        read(omm_files()["xml"].replace("</omm>\n<omm>", ""))


def test_a_theory_without_a_mean_motion_is_named(read):
    kvn = omm_files(FIELDS[:1])["kvn"].replace("SGP4", "DSST").replace("MEAN_MOTION", "SEMI_MAJOR_AXIS")
    with pytest.raises(InputError, match="DSST"):
        read(kvn)


def test_an_unclear_type_is_read_with_a_notice(read, notices):
    assert names(read(of_type("2"))) == NAMES
    assert "type 2" in notices[0]


def test_a_blank_type_is_not_taken_from_the_sets_number(read, notices):
    assert names(read(TLE.replace(FIRST, fix_checksum(FIRST[:62] + "     4")))) == NAMES
    assert notices == []


def test_a_wrong_checksum_can_be_accepted(read, notices):
    orbits = read(TLE.replace(" 63.4000", " 64.4000"), ignore_checksums=True)
    assert orbits[1].inclination_deg == 64.4
    assert len(notices) == 1 and "line 5" in notices[0]


def zipped(files):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


WRAPPED = {
    "tle0": json.dumps([{"tle0": f"0 {name}", "tle1": one, "tle2": two} for name, one, two in SETS]),
    "a page of a list": json.dumps(
        {"name": "All", "member": [{"line2": two, "line1": one, "name": name} for name, one, two in SETS]}, indent=2
    ),
    "capitals": json.dumps([{"OBJECT_NAME": name, "TLE_LINE1": one, "TLE_LINE2": two} for name, one, two in SETS]),
    "one string": json.dumps([{"info": {"satname": name}, "tle": f"{one}\r\n{two}"} for name, one, two in SETS]),
    "name last": json.dumps([{"tle": [one, two], "name": name} for name, one, two in SETS]),
    "lists": json.dumps(SETS, indent=1),
    "pasted": f"```json\n// today\n{json.dumps(SETS)[:-1]},]\n```",
    "a whole file": json.dumps({"name": "All", "data": TLE}),
    "an object a line": "\n".join(json.dumps({"name": name, "l1": one, "l2": two}) for name, one, two in SETS),
    "a reply": re.sub("(?m)^", "> ", TLE),
    "gz": gzip.compress(TLE.encode()),
    "bz2": bz2.compress(omm_files()["csv"].encode()),
    "xz": lzma.compress(omm_files()["xml"].encode()),
    "zip": zipped({"sets/": "", "sets/all.tle": TLE, "__MACOSX/sets/._all.tle": b"\0\5\0\0x"}),
    "zip of several": zipped({"a.tle": "\n".join(SETS[0]), "b.json": omm_files(FIELDS[1:])["json"]}),
}


@pytest.mark.parametrize("form", WRAPPED)
def test_wrapped_elements_give_the_sgp4_packages_positions(read, file, form, notices):
    orbits = read(WRAPPED[form])
    assert names(orbits) == NAMES
    for orbit, record in zip(orbits, RECORDS, strict=True):
        assert orbit.positions_at(START_S + 86_400)[0] == pytest.approx(record.sgp4_tsince(1440)[1], abs=1e-3)
    assert notices == []
    assert file_kind(file) is FileKind.ELEMENTS


def test_a_damaged_set_in_json_is_named_with_its_line(read, notices):
    assert names(read(WRAPPED["an object a line"].replace(" 63.4000", " 64.4000"))) == ["ALPHA", "GAMMA 3"]
    assert "line 2:" in notices[0]


def test_what_else_a_zip_holds_is_named(read, notices):
    assert names(read(zipped({"readme.txt": "Hello", "all.tle": TLE}))) == NAMES
    assert "readme.txt" in notices[0]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (WRAPPED["zip"][:-30], "cannot be unpacked"),
        (WRAPPED["gz"][:-12], "cannot be unpacked"),
        (zipped({}), "is empty"),
        (zipped({"a.jpg": b"\xff\xd8\0\0\1"}), "unpack anything else"),
    ],
    ids=["cut zip", "cut gz", "empty", "photographs"],
)
def test_archives_without_elements_are_refused(read, data, cause):
    with pytest.raises(InputError, match=cause):
        read(data)


@pytest.mark.parametrize(
    "data", [gzip.compress(TLE.encode() * 3), zipped(dict.fromkeys("abc", TLE))], ids=["gz", "zip"]
)
def test_the_size_limit_holds_once_unpacked(read, monkeypatch, data):
    monkeypatch.setattr("tarvos3d.formats.elements.archives.MAX_FILE_BYTES", 2 * len(TLE))
    with pytest.raises(InputError, match="unpacks to more"):
        read(data)


def test_a_workbook_is_no_archive(tmp_path):
    openpyxl.Workbook().save(tmp_path / "track.xlsx")
    assert file_kind(tmp_path / "track.xlsx") is FileKind.MEASUREMENTS
