"""What a watcher is told. The passes are Skyfield's."""

import re
from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest

from tarvos3d import parse_sighting, what_was_it
from tarvos3d.sky.site import compass
from tests.determine.identify.test_naming import OTHERS, STATION
from tests.support import truth
from tests.support.satellites import ALPS, made_up
from tests.support.sightings import is_seen, seen_tops_s

CATALOGUE = [*OTHERS, STATION]


@pytest.fixture(scope="module")
def top_s():
    return seen_tops_s(STATION, days=2)[0]


def told(time_s, words, catalogue=CATALOGUE):
    seen = parse_sighting(f"{truth.at(round(time_s / 300) * 300):%Y-%m-%d %H:%M}, {words}", "UTC")
    return what_was_it([seen], catalogue, ALPS, now=truth.at(time_s + 900))


def goal(top_s, turn_deg=0):
    """The compass point that the station flies towards."""
    alts_deg, azs_deg = truth.alt_az_deg(STATION, ALPS, top_s + np.array([-10, 10]))
    before, after = np.exp(1j * np.radians(azs_deg)) / np.tan(np.radians(alts_deg))
    return compass(np.degrees(np.angle(after - before)) + turn_deg)


def test_the_name_comes_first_and_then_when_it_is_back(top_s):
    answer = told(top_s, f"really bright, heading {goal(top_s)}")
    found = re.fullmatch(
        r"That was the ISS \(9\d%\)\. It is back (today|tomorrow) at (\d\d:\d\d) UTC, .+\.", str(answer)
    )
    back = answer.next_pass.first.time
    assert found[2] == f"{back + timedelta(seconds=0.5):%H:%M}"
    assert back.timestamp() > top_s + 3600 and is_seen(STATION, ALPS, back.timestamp() + 2)


def test_half_a_revolution_later_it_was_not(top_s):
    answer = told(top_s + 2800, "very bright")
    assert not answer.is_named and answer.next_pass is None and "That was" not in str(answer)


def test_flying_the_wrong_way_is_said(top_s):
    answer = told(top_s, f"heading {goal(top_s, 180)}")
    assert answer.is_no_satellite and "the ISS was there, but flew towards" in str(answer)


@pytest.mark.parametrize(("words", "cause"), [("blinking red and green", "aircraft"), ("gone in a second", "meteor")])
@pytest.mark.parametrize("catalogue", [CATALOGUE, []], ids=["with the ISS there", "without a catalogue"])
def test_what_no_satellite_does(top_s, words, cause, catalogue):
    answer = told(top_s, words, catalogue)
    assert answer.is_no_satellite and cause in answer.sentences[0]
    assert ("The ISS did pass" in str(answer)) == bool(catalogue)


@pytest.mark.parametrize(("where", "name"), [("in the west", "Venus, 2"), ("high in the south", "Jupiter, 6")])
def test_a_light_that_stood_still_is_named(where, name):
    seen = parse_sighting(f"2025-02-14 18:45, very bright, {where}, did not move", "Europe/Zurich")
    assert f"no satellite, but most likely {name}" in str(what_was_it([seen], [], ALPS))


def test_a_morning_hour_that_was_meant_as_the_evening_is_asked_about():
    seen = parse_sighting("2024-03-10 9:40, bright", "Europe/Zurich")
    assert "Did you mean 21:40?" in str(what_was_it([seen], CATALOGUE, ALPS, zone="Europe/Zurich"))


def test_a_catalogue_of_other_weeks_is_named_as_the_cause(top_s):
    answer = told(top_s + 40 * 86_400 + 3600, "bright")
    assert re.search(r"the catalogue is from 4\d days before your sighting", str(answer))


def test_the_question_is_the_one_that_tells_two_apart(top_s):
    rivals = (
        made_up(15.5, 0.0005, 97, node, 0, anomaly, name="CSS", norad_id=48274)
        for node in range(0, 360, 4)
        for anomaly in range(0, 360, 8)
    )
    alt_deg, az_deg = truth.alt_az_deg(STATION, ALPS, top_s)
    station_km = STATION.positions_at(top_s)[0]
    crossing = min(rivals, key=lambda orbit: np.linalg.norm(orbit.positions_at(top_s)[0] - station_km))
    answer = told(top_s, f"bright, {alt_deg:.0f}° up in the {compass(az_deg)}", [STATION, crossing])
    assert "Which way did it fly?" in answer.sentences and "Tiangong flew towards" in answer.sentences[-1]
    assert told(top_s, f"bright, heading {goal(top_s)}", [STATION, crossing]).matches[0].probability > 0.7


def test_a_row_of_lights_is_a_train_even_where_the_catalogue_lacks_it(top_s):
    assert told(top_s, "a row of lights").sentences[0].startswith("A row of lights is nearly always a Starlink train")


def test_a_fresh_train_beats_old_starlinks_and_is_one_match(top_s):
    def launch(name, first_number, motion, count):
        like = replace(STATION.elements, revolutions_per_day=motion)
        lead_deg = 360 * (motion - 15.5) * (top_s - STATION.epoch_s) / 86_400
        return [
            replace(
                STATION,
                elements=replace(like, mean_anomaly_deg=10 - lead_deg + member),
                name=f"STARLINK-{first_number + member}",
                norad_id=first_number + member,
                designator=f"{name}{chr(65 + member)}",
            )
            for member in range(count)
        ]

    fresh, old = launch("2024-040", 31_000, 15.7, 22), launch("2023-005", 30_100, 15.06, 5)
    best, *rest = told(top_s + 90, "a string of lights", [*old, *fresh]).matches
    assert (best.train_size, best.orbit in fresh) == (22, True) and best.probability > 0.9
    assert not any(match.orbit in fresh for match in rest)
