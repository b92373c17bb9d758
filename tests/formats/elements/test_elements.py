import csv
import io
import json
import re
from dataclasses import replace

import numpy as np
import pytest
from sgp4 import omm
from sgp4.io import fix_checksum, verify_checksum
from skyfield.api import EarthSatellite

from tarvos3d import InputError, find_passes, fit_orbit, read_elements
from tarvos3d.formats.elements.omm import omm_fields
from tarvos3d.formats.elements.omm_encodings import omm_text
from tarvos3d.formats.elements.tle import tle_text
from tarvos3d.inputs import examples
from tests.support import truth
from tests.support.element_files import FIELDS, NAMES, PAIRS, RECORDS, TLE, omm_files
from tests.support.satellites import START_S, made_up

OMM = omm_files()


@pytest.fixture
def read(tmp_path):
    def read(text):
        (tmp_path / "elements.dat").write_bytes(text.encode())
        return read_elements(tmp_path / "elements.dat")

    return read


def line_by_line(change, text=TLE):
    return "\n".join(fix_checksum(change(line)) if line[:2] in ("1 ", "2 ") else line for line in text.split("\n"))


FORMS = {
    "3LE": TLE,
    "no names": "".join(PAIRS),
    "unpadded": re.sub(" +\n", "\n", TLE),
    "0 prefixes": re.sub("(?m)^(?=[A-Z])", "0 ", TLE),
    "blank lines": TLE.replace("\n", "\n\n"),
    "header and footer": f"Elements of 10 March\n{TLE}End of the list\n",
    "header, no names": "Elements of 10 March\n" + "".join(PAIRS),
    "CRLF and BOM": "\ufeff" + TLE.replace("\n", "\r\n"),
    "no-break spaces": TLE.replace(" ", "\u00a0"),
    "squeezed": re.sub(" +", " ", TLE),
    "indented": re.sub("(?m)^", "    ", TLE),
    "no designator": line_by_line(lambda line: line.replace("24001A", "      ")),
    "space-padded day": line_by_line(lambda line: line.replace("24070.", "24 70.")),
    "no checksum": re.sub(r"(?m)^(.{68}).$", r"\1", TLE),
    **OMM,
    "JSON pasted with its surroundings": f"// from today\n```json\n{OMM['json']}\n```",
    "JSON of strings": json.dumps([{key: str(value) for key, value in one.items()} for one in FIELDS], indent=2),
    "KVN with units": re.sub(r"(INCLINATION = .*)", r"\1 [deg]\nCOMMENT a = b", OMM["kvn"]),
    "CSV from a spreadsheet": re.sub(r"(\d)\.(\d)", r"\1,\2", OMM["csv"].replace(",", ";")),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_sgp4_packages_positions(read, form, notices):
    orbits = read(FORMS[form])
    assert [orbit.norad_id for orbit in orbits] == [70001, 70002, 70003]
    assert [orbit.name for orbit in orbits] == (["70001", "70002", "70003"] if "no names" in form else NAMES)
    for orbit, record in zip(orbits, RECORDS, strict=True):
        assert orbit.positions_at(START_S + 86_400)[0] == pytest.approx(record.sgp4_tsince(1440)[1], abs=1e-3)
    assert notices == []


@pytest.mark.parametrize(("written", "number"), [("A0000", 100_000), ("Z9999", 339_999), ("    5", 5), ("00005", 5)])
def test_numbers_in_five_characters(read, written, number):
    assert read(line_by_line(lambda line: line.replace("70001", written)))[0].norad_id == number


@pytest.mark.parametrize("form", OMM)
def test_nine_digit_numbers(read, form):
    (orbit,) = read(omm_files([FIELDS[0] | {"NORAD_CAT_ID": 799_500_001}])[form])
    assert {one.norad_id for one in find_passes(orbit, examples.SITE, orbit.epoch, 1)} == {799_500_001}


@pytest.mark.parametrize(
    ("text", "line"),
    [
        (TLE.replace(" 63.4000", " 64.4000"), 6),
        (TLE.replace(" 63.4000", " 63.4OOO"), "[56]"),
        (TLE.replace(PAIRS[1], PAIRS[1][:110] + "\n"), 6),
        (TLE.replace(PAIRS[1], PAIRS[1][:70]), 5),
        (TLE.replace(PAIRS[1], PAIRS[1][70:]), 5),
        (TLE.replace(PAIRS[1], PAIRS[1][:15] + "\n" + PAIRS[1][70:85] + "\n"), 5),
        (line_by_line(lambda line: line.replace("2 70002", "2 70009")), 6),
        (line_by_line(lambda line: line.replace(" 2.00600000", " 0.00000000")), 6),
        (OMM["json"].replace('"BETA (B)"', '"BETA'), 2),
        (OMM["json"].replace("0.72", "NaN"), 2),
        (OMM["json"].replace('{"OBJECT_NAME": "BETA', '"OBJECT_NAME": "BETA'), 2),
        (OMM["csv"].replace("0.72,", ""), 3),
        (OMM["csv"].replace("0.72", "1.72"), 3),
        (OMM["csv"].replace("BETA", '"BETA'), 3),
        (OMM["xml"].replace("0.72</", "0.72<"), 2),
        (OMM["xml"].replace("\n<omm>", "\n<om>", 1), 2),
        (OMM["kvn"].replace("0.72", "round"), len(FIELDS[0]) + 1),
    ],
    ids=lambda value: "",
)
def test_a_damaged_entry_is_reported_with_its_line_and_the_rest_are_read(read, text, line, notices):
    assert [orbit.name for orbit in read(text)] == ["ALPHA", "GAMMA 3"]
    assert re.search(rf"elements.dat, line {line}: ", notices[0])


@pytest.mark.parametrize("text", ["", "No GP data found", "[]", "<html><body>403</body></html>", PAIRS[0][:70]])
def test_a_file_without_elements_is_refused(read, text):
    with pytest.raises(InputError, match=r"elements\.dat"):
        read(text)


def test_a_guessed_code_page_is_said(tmp_path, notices):
    (tmp_path / "old.tle").write_bytes(TLE.replace("ALPHA", "TÜRKSAT").encode("cp1252"))
    assert read_elements(tmp_path / "old.tle")[0].name == "TÜRKSAT"
    assert "UTF-8" in notices[0]


def test_other_theories_than_sgp4_are_refused(read):
    with pytest.raises(InputError, match="only SGP4"):
        read(OMM["kvn"].replace("SGP4", "DSST"))


def as_skyfield(orbit, suffix):
    if suffix == ".tle":
        name, *lines = tle_text(orbit).splitlines()
        assert list(map(len, lines)) == [69, 69]
        verify_checksum(*lines)
        return EarthSatellite(*lines, name, truth.timescale())
    parse = {".json": json.load, ".csv": csv.DictReader, ".xml": omm.parse_xml}[suffix]
    (fields,) = parse(io.StringIO(omm_text(omm_fields(orbit), suffix)))
    return EarthSatellite.from_omm(truth.timescale(), fields)


@pytest.mark.parametrize("suffix", [".tle", ".json", ".csv", ".xml"])
def test_skyfield_reads_a_fit_back_to_the_same_passes(suffix):
    orbit = fit_orbit(examples.measurements()).orbit
    ours = [one.culmination.time.timestamp() for one in find_passes(orbit, examples.SITE, orbit.epoch, 3) if one.rise]
    theirs = truth.culminations_s(as_skyfield(orbit, suffix), examples.SITE, orbit.epoch_s, 3)
    assert ours == pytest.approx(theirs, abs=0.3)


@pytest.mark.parametrize("bstar", [0, -9.99996e-5, 1e-12, 0.5, 12])
@pytest.mark.parametrize("suffix", [".tle", ".json", ".csv", ".xml", ".kvn"])
def test_what_is_written_reads_back(read, suffix, bstar):
    orbit = replace(made_up(1.0027, node=359.99999, bstar=bstar), name="A & <B>, C", norad_id=123_456)
    (again,) = read(tle_text(orbit) if suffix == ".tle" else omm_text(omm_fields(orbit), suffix))
    assert (again.name, again.norad_id) == (orbit.name, 123_456)
    assert again.elements.bstar == pytest.approx(bstar, rel=1e-4, abs=1e-10)
    assert np.linalg.norm(again.positions_at(START_S) - orbit.positions_at(START_S)) < 0.05
