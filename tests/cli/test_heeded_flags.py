"""Every flag takes effect, or says why not."""

import json

import pytest

from tarvos3d.formats.elements.tle import tle_text
from tests.support.satellites import made_up
from tests.support.terminal import tarvos3d

SPAN = "--site", "47.4,9.5", "--tz", "UTC", "--start", "2024-03-10", "--days", "1"
SANTIAGO = "--site", "Santiago, Chile", "--height", "421.4", "--inclination", "51.64", "--days", "0.2"


@pytest.fixture
def files(tmp_path, monkeypatch):
    for name, numbers in (("a.tle", (1, 2)), ("b.tle", (3,))):
        orbits = [made_up(node=40.0 * number, name=f"SAT {number}", norad_id=number) for number in numbers]
        (tmp_path / name).write_text("".join(map(tle_text, orbits)))
    monkeypatch.chdir(tmp_path)
    return tmp_path


def numbers(*arguments):
    return {one["norad_id"] for one in tarvos3d("passes", *SPAN, *arguments, "--format", "json").json["passes"]}


def test_every_file_and_every_satellite_counts(files):
    assert numbers("--elements", "a.tle", "--elements", "b.tle") == {1, 2, 3}
    assert numbers("--elements", "a.tle", "--elements", "b.tle", "--satellite", "1", "--satellite", "SAT 3") == {1, 3}


def test_any_other_flag_twice_is_refused_unless_it_says_the_same():
    result = tarvos3d("passes", "--min-alt", "20", "--min-alt=30")
    assert result.code == 2 and "--min-alt is given as '20' and as '30'" in result.err
    assert tarvos3d("passes", "--days", "1", "--days", "1").code == 0


@pytest.mark.parametrize(
    ("command", "name", "start"),
    [("passes", "a.ICS", "BEGIN:VCALENDAR"), ("passes", "a.csv", "satellite,"), ("fit", "a.xml", "<?xml")],
)
def test_the_suffix_names_the_format(files, command, name, start):
    tarvos3d(command, "-o", name)
    assert (files / name).read_text().startswith(start)


def test_a_format_that_is_given_wins_and_one_that_is_not_offered_is_named(files):
    tarvos3d("passes", "-o", "a.csv", "--format", "json")
    assert json.loads((files / "a.csv").read_text())["passes"]
    assert "writes no .tle files" in tarvos3d("passes", "-o", "a.tle").err


def test_a_wrong_checksum_can_be_accepted(files):
    (files / "c.tle").write_text((files / "b.tle").read_text().replace("51.6400", "51.6500"))
    assert "--ignore-checksums" in tarvos3d("passes", *SPAN, "--elements", "c.tle").err
    assert numbers("--elements", "c.tle", "--ignore-checksums") == {3}


def test_the_saved_zone_stays_the_rule_elsewhere_with_a_notice_and_tz_site_takes_the_sites():
    tarvos3d("settings", "--tz", "Europe/Zurich")
    sighting = "--sighting", "2026-03-09 21:30:00,50.0,131.0", "--format", "json"
    saved, own = tarvos3d("passes", *SANTIAGO, *sighting), tarvos3d("passes", *SANTIAGO, *sighting, "--tz", "site")
    assert saved.json["passes"][0]["culmination"]["time"].startswith("2026-03-09T20:30")
    assert all(words in saved.err for words in ("daylight", "America/Santiago", "--tz site"))
    assert own.json["passes"][0]["culmination"]["time"].startswith("2026-03-10T00:30")
    assert "daylight" not in own.err and "--tz site" not in own.err


def test_a_site_is_shown_with_its_nearest_town():
    assert "km" in (heading := tarvos3d("passes", "--site", "39.8,-105.6").out.splitlines()[0])
    assert "Colorado, United States" in heading


@pytest.mark.parametrize(
    ("arguments", "flag"),
    [
        ("passes --exposure 8", "--exposure"),
        ("passes --by-eye", "--by-eye"),
        ("fit --date-order dmy", "--date-order"),
        ("fit --site 10,10", "--site"),
        ("reduce --satellite 25544", "--satellite"),
        ("passes --model classic --max-sun-alt -12", "--max-sun-alt"),
        ("passes --elements a.tle --site 47,9 --start 2024-03-10 --clock-offset 5", "--clock-offset"),
    ],
)
def test_a_flag_that_cannot_take_effect_is_named(files, arguments, flag):
    result = tarvos3d(*arguments.split())
    assert result.code == 0 and any(flag in line and "nothing here" in line for line in result.err.splitlines())
