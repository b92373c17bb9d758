import csv
import io
import re
from datetime import datetime

import icalendar
import pytest

from tarvos3d.formats.observations.file import observations_csv
from tests.support import truth
from tests.support.element_files import FIELDS, TLE, omm_files
from tests.support.satellites import ALPS, START_S, STATION
from tests.support.terminal import tarvos3d
from tests.support.tracks import night_top_s, track

HERE = ("--site", "47.4,9.5,1100")
THEN = ("--start", "2024-03-10T00:00:00Z")
JSON = ("--format", "json")


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "three.tle").write_text(TLE)
    (tmp_path / "track.csv").write_text("".join(observations_csv(track(STATION, night_top_s(STATION)))))


def seconds(text):
    assert re.fullmatch(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z", text)
    return datetime.fromisoformat(text).timestamp()


def test_the_example_has_27_passes_in_every_format():
    document = tarvos3d("passes", *JSON).json
    tops = [one["culmination"]["time"] for one in document["passes"] if one["rise"]]
    assert (document["format_version"], len(tops)) == (1, 27)
    rows = list(csv.DictReader(io.StringIO(tarvos3d("passes", "--format", "csv").out)))
    assert [row["culmination_time"] for row in rows if row["rise_time"]] == tops
    events = icalendar.Calendar.from_ical(tarvos3d("passes", "--format", "ics").out).walk("VEVENT")
    for event, row in zip(events[1:], rows[1:], strict=True):
        ends = row["visible_from_time"] or row["rise_time"], row["visible_until_time"] or row["set_time"]
        if all(ends):
            assert [event.start.timestamp(), event.end.timestamp()] == pytest.approx(list(map(seconds, ends)), abs=1)
    assert re.search(r"18:08:3\d 38° SE", tarvos3d("passes").out)


def test_passes_from_elements_are_skyfields():
    found = tarvos3d("passes", "--elements", "three.tle", "--satellite", "alpha", *HERE, *THEN, *JSON).json["passes"]
    expected_s = truth.culminations_s(truth.satellite(STATION), ALPS, START_S, 5)
    assert [seconds(one["culmination"]["time"]) for one in found] == pytest.approx(expected_s, abs=0.3)
    assert {(one["satellite"], one["norad_id"], one["time_sigma_is_typical"]) for one in found} == {
        ("ALPHA", 70001, True)
    }


def test_visible_keeps_only_the_visible():
    everything, visible = (tarvos3d("passes", *flag, *JSON).json["passes"] for flag in ([], ["--visible"]))
    assert everything != visible == [one for one in everything if one["visible"]]


@pytest.mark.parametrize(
    ("zone", "clock"), [("Europe/Zurich", "20:08:3"), ("Asia/Kolkata", "23:38:3"), ("-03:00", "15:08:3")]
)
def test_a_table_is_in_one_zone_and_names_it(zone, clock):
    out = tarvos3d("passes", "--tz", zone).out
    assert clock in out and "18:08:3" not in out
    assert re.search(f"Times in (UTC)?{zone}", out)


def test_the_original_log():
    lines = tarvos3d("passes", "--model", "classic", "--format", "log", "--days", 1).out.splitlines()
    assert [line for line in lines if line.startswith("SimMode")] == ["SimMode: 0", "SimMode: 1"]
    assert lines[1] == "VISIBLE: 2021 Sep 18 18:55:20  ALT:58.0"
    assert all(
        re.fullmatch(r"SimMode: \d|(VISIBLE: )?2021 Sep \d\d \d\d:\d\d:\d[05]  ALT:\d\d\.0", line) for line in lines
    )


def test_a_sighting_in_local_time_with_a_clock_offset_is_the_example():
    flags = "--sighting", "18.09.2021 20:57:46;57,4185;148,432", "--tz", "Europe/Zurich", "--clock-offset", "-146"
    known = "--site", "47.41116N 9.5424E 1100m", "--height", "421,4km", "--inclination", "51.64°"
    own, example = (tarvos3d("ephemeris", *arguments, *JSON).json["points"] for arguments in (flags + known, ()))
    assert own == example
    assert (own[0]["alt_deg"], own[0]["az_deg"]) == pytest.approx((57.4185, 148.432), abs=0.01)
    assert list(own[0]) == ["time", "alt_deg", "az_deg", "ra_deg", "dec_deg", "range_km", "sunlit", "sigma_deg"]


def test_a_vague_orbit_says_when_to_watch_and_what_to_measure():
    out = tarvos3d("passes", "--observations", "track.csv").out
    assert "Watch" in out and "To improve the orbit most" in out


def test_from_a_track_through_a_tle_to_a_comparison():
    assert tarvos3d("fit", "track.csv", "--height", "416.8", "--format", "tle", "-o", "own.tle").code == 0
    flags = "--reference", "three.tle", "--satellite", "70001", "--days", 1
    for orbit in (("--observations", "track.csv", "--height", "416.8"), ("--elements", "own.tle", *HERE, *THEN)):
        pairs = tarvos3d("compare", *orbit, *flags, *JSON).json["passes"]
        assert len(pairs) > 3 and all(abs(pair["time_difference_s"] or 0) < 8 for pair in pairs)


def test_identify_gives_the_value_for_the_clock_offset():
    (match,) = tarvos3d("identify", "track.csv", "--elements", "three.tle", "--clock-offset", 100, *JSON).json[
        "matches"
    ]
    assert (match["norad_id"], match["satellite"], match["clock_offset_s"]) == (
        70001,
        "ALPHA",
        pytest.approx(0, abs=0.3),
    )


def test_reduce_finds_the_culmination():
    document = tarvos3d("reduce", "track.csv", *JSON).json
    assert seconds(document["culmination"]["time"]) == pytest.approx(night_top_s(STATION), abs=0.3)
    assert len(document["observations"]) == 10


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["fit"], "Inclination"),
        (["reduce"], "Culmination: 2021-09-18 18:57:3"),
        (["ephemeris"], "57.42"),
        (["identify", "--elements", "three.tle"], "No satellite of the catalogue fits"),
        (["identify", "track.csv", "--elements", "three.tle"], "That was ALPHA"),
        (["compare", "--observations", "track.csv", "--reference", "three.tle", "--satellite", "ALPHA"], "Δ time s"),
        (["passes", "--elements", "three.tle", *HERE, *THEN], "3 satellites from 47.4000° N, 9.5000° E, 1100 m"),
        (["passes", "--site", "-89,-20"], "No pass above"),
        (["passes", "--start", "2021-09-18T22:00Z", "--days", "0.5", "--visible"], "3 in shadow"),
    ],
)
def test_a_file_gets_what_the_terminal_would(arguments, words, tmp_path):
    shown = tarvos3d(*arguments)
    assert words in shown.out, shown.err
    assert tarvos3d(*arguments, "-o", "out.txt").out == ""
    assert (tmp_path / "out.txt").read_text("utf-8") == shown.out


def test_a_saved_home_and_zone_are_the_defaults():
    assert "33.9000° S, 18.6000° E" in tarvos3d("settings", "--site", "-33.9,18.6", "--tz", "Africa/Johannesburg").out
    out = tarvos3d("passes", "--elements", "three.tle", "--start", "2024-03-10 02:00").out
    assert "33.9000° S" in out and "Times in Africa/Johannesburg, from 2024-03-10 02:00:00" in out
    tarvos3d("settings", "--reset")
    assert tarvos3d("passes", "--elements", "three.tle").code == 2


@pytest.mark.parametrize("name", ["=1+1", "@SUM(A1)", 'A, "B"; C', "one\r\nEND:VEVENT\ntwo", "\x1b[2J{0}", "ü" * 90])
def test_a_satellites_name_stays_text(name, tmp_path):
    (tmp_path / "odd.json").write_text(omm_files([FIELDS[0] | {"OBJECT_NAME": name}, FIELDS[1]])["json"])
    command = "passes", "--elements", "odd.json", *HERE, *THEN, "--days", 1
    passes = tarvos3d(*command, *JSON).json["passes"]
    assert name in {one["satellite"] for one in passes}
    for arguments in (command, ("identify", "track.csv", "--elements", "odd.json")):
        rows = csv.DictReader(io.StringIO(tarvos3d(*arguments, "--format", "csv").out, newline=""))
        assert ("'" + name if name[0] in "=@" else name) in {row["satellite"] for row in rows}
        assert all(line.isprintable() for line in tarvos3d(*arguments).out.split("\n"))
    calendar = tarvos3d(*command, "--format", "ics").out
    assert max(len(line.encode()) for line in calendar.split("\r\n")) <= 75
    summaries = [str(event["SUMMARY"]) for event in icalendar.Calendar.from_ical(calendar).walk("VEVENT")]
    assert len(summaries) == len(passes) and any(name.split()[-1][-5:] in summary for summary in summaries)
