"""The ISS on the evenings of the built-in example, as a watcher would have noted it."""

import re
from datetime import UTC, datetime, timedelta

import pytest

from tarvos3d.formats.elements.tle import tle_text
from tarvos3d.inputs.sources import EXAMPLE, subject_of
from tests.support.satellites import KINDS
from tests.support.terminal import tarvos3d

HERE = "--site", "47.41116,9.5424,1100", "--tz", "Europe/Zurich"
FIRST = "--sighting", "2021-09-18 20:55:20, 55, SSE, left"
SECOND = "--sighting", "2021-09-19 20:08:30, 40, SE, left"
VAGUE = "--sighting", "2021-09-18 about 20:54, half way up in the south-east, going left"
THIRD = datetime.fromisoformat("2021-09-20T18:58:22Z")  # from the thesis


@pytest.fixture
def stations(tmp_path):
    (tmp_path / "stations.tle").write_text(tle_text(subject_of(EXAMPLE).orbits[0]) + tle_text(KINDS["geostationary"]))
    return tmp_path / "stations.tle"


def test_two_evenings_give_the_third_and_the_rivals():
    result = tarvos3d("passes", *HERE, *FIRST, *SECOND, "--days", 1.2, "--format", "json").json
    assert min(abs(datetime.fromisoformat(one["culmination"]["time"]) - THIRD) for one in result["passes"]).seconds < 30
    assert result["sightings"]["contenders"][0]["height_km"] == pytest.approx(421, abs=3)
    assert "To tell them apart, watch the pass of Sun 19 Sep" in tarvos3d("passes", *HERE, *FIRST, *SECOND).out


def test_a_table_gives_what_the_flags_give(tmp_path):
    (tmp_path / "seen.csv").write_text(f"time,altitude,direction,going\n{FIRST[1]}\n{SECOND[1]}\n")
    by_flags = tarvos3d("fit", *HERE, *FIRST, *SECOND, "--format", "json").json
    assert tarvos3d("fit", tmp_path / "seen.csv", *HERE, "--format", "json").json == by_flags
    assert "going left" in tarvos3d("fit", tmp_path / "seen.csv", *HERE).out


@pytest.mark.parametrize("way", ["", ", going left"])
def test_the_hours_after_a_recent_sighting_are_still_to_come_and_claim_no_more_than_was_said(way):
    now = datetime.now(UTC)
    seen = f"{now - timedelta(days=2):%Y-%m-%d} 19:05, half way up in the north{way}"  # dusk, all year at the equator
    command = "passes", "--site", "0,0", "--tz", "UTC", "--sighting", seen
    windows = tarvos3d(*command, "--format", "json").json["sightings"]["watch"]
    assert windows and all(datetime.fromisoformat(window["until"]) > now for window in windows)
    text = tarvos3d(*command).out
    assert "If it was a satellite, where" in text and ("much the same way" in text) == bool(way)
    asked = tarvos3d(*command, "--start", seen[:16], "--format", "json").json["sightings"]["watch"]
    assert datetime.fromisoformat(asked[0]["until"]) < now


def test_the_hours_after_an_old_sighting_are_said_to_be_over():
    text = tarvos3d("passes", *HERE, *VAGUE).out
    assert "Those hours are over" in text and "Look for one" not in text


def test_one_sighting_lists_no_passes_but_when_to_watch():
    result = tarvos3d("passes", *HERE, *VAGUE)
    assert result.code == 0 and "Sun 19 Sep" in result.out and "Highest" not in result.out
    windows = tarvos3d("passes", *HERE, *VAGUE, "--format", "json").json["sightings"]["watch"]
    assert any(one["from"] < "2021-09-19T19:45:19" < one["until"] for one in windows)


@pytest.mark.parametrize("command", ["passes", "identify"])
def test_with_a_catalogue_it_is_named_and_its_orbit_offered(command, stations):
    out = tarvos3d(command, *HERE, *VAGUE, "--elements", stations).out
    assert (
        out.startswith("That was the ISS")
        and "--satellite 25544" in out
        and "--height 421.4 --inclination 51.64" in out
    )


def test_a_precise_sighting_with_nothing_looked_up_is_named_too(stations):
    assert (
        "That was the ISS"
        in tarvos3d("passes", *HERE, "--sighting", "2021-09-18T18:55:20Z,57.4,148.4", "--elements", stations).out
    )


def test_by_eye_widens_the_timing():
    def sigma_s(*flags):
        sighting = "--sighting", "2021-09-18T18:55:20Z,57.4,148.4", "--height", 421.4, "--inclination", 51.64
        return tarvos3d("passes", *HERE, *sighting, *flags, "--format", "json").json["passes"][0]["time_sigma_s"]

    assert sigma_s() < 1 < 8 < sigma_s("--by-eye") < 30


@pytest.mark.parametrize("command", ["ephemeris", "reduce", "fit"])
def test_the_other_commands_take_sightings(command):
    assert tarvos3d(command, *HERE, *FIRST, *SECOND).code == 0


def test_a_sentence_is_answered_said_back_and_in_the_json(stations):
    words = "--sighting", "18 Sep 2021 at five to nine in the evening, golden, very bright, from the southwest"
    result = tarvos3d("identify", *HERE, *words, "--elements", stations)
    assert result.out.startswith("That was the ISS (9") and "Not used: 'golden'" in result.err
    assert "Understood: Sat 18 Sep 2021 at 20:55 ± 5 min from memory, very bright, heading north-east" in result.out
    document = tarvos3d("identify", *HERE, *words, "--elements", stations, "--format", "json").json
    assert document["answer"].startswith("That was the ISS") and document["matches"][0]["norad_id"] == 25544


def test_an_aircraft_needs_no_catalogue_and_a_satellite_does():
    assert "aircraft" in tarvos3d("identify", *HERE, "--sighting", "2021-09-18 21:30 blinking").out
    assert "download" in tarvos3d("identify", *HERE, "--sighting", "2021-09-18 21:30 steady").err


def test_rival_orbits_are_told_as_times_and_not_as_one_error_bar():
    out = tarvos3d("passes", *HERE, *FIRST, *SECOND, "--days", 1.2, "--visible").out
    assert re.match(r"It is back on Sun 19 Sep, and highest at 21:4[45] \(\d\d%\).* or else at 2\d:\d\d", out)
    assert re.search(r"20:58:\d\d .* ±\d\d s +21:0\d \(\d\d%\)", out)


@pytest.mark.parametrize("line", ["reduce", "passes --height 421 --inclination 51.6 --model classic"])
def test_what_needs_a_place_in_the_sky_makes_none_up(line):
    result = tarvos3d(*line.split(), *HERE, "--sighting", "2021-09-18 20:55, bright")
    assert result.code == 2 and "place in the sky" in result.err
