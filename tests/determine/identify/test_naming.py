from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest

from tarvos3d import identify, parse_sighting
from tarvos3d.wording.answers import verdict
from tests.support import truth
from tests.support.satellites import ALPS, made_up
from tests.support.sightings import on_successive_days, seen_tops_s, sighted

STATION = made_up(node=20.0, name="ISS (ZARYA)", norad_id=25544, designator="1998-067A")
_DRAWS = np.random.default_rng(3).uniform([13, 0, 45, 0, 0, 0], [15.6, 0.003, 100, 360, 360, 360], (1000, 6))
OTHERS = [made_up(*row, name=f"OTHER {number}", norad_id=number) for number, row in enumerate(_DRAWS.tolist(), 90_000)]


@pytest.fixture(scope="module")
def top_s():
    return seen_tops_s(STATION, days=2)[0]


def like_station(anomaly, name, norad_id, designator=""):
    return made_up(node=20.0, anomaly=anomaly, name=name, norad_id=norad_id, designator=designator)


def test_a_bright_satellite_is_named_and_its_docked_craft_are_not(top_s):
    docked = like_station(10.0, "CARGO", 60_000, "2024-002A")
    matches = identify([sighted(STATION, top_s, random=np.random.default_rng(1))], [*OTHERS, docked, STATION], ALPS)
    assert matches[0].orbit is STATION and 0.9 < matches[0].probability < 1
    assert "CARGO" not in [one.satellite for one in matches]
    assert matches[0].magnitude < 0 and verdict(matches).startswith("That was the ISS")


def test_without_it_in_the_catalogue_nothing_is_claimed(top_s):
    matches = identify([sighted(STATION, top_s)], OTHERS, ALPS)
    assert sum(one.probability for one in matches) < 0.3
    assert not verdict(matches).startswith("That was")


def test_the_direction_and_the_time_count(top_s):
    seen = sighted(STATION, top_s)
    for wrong in (replace(seen, going_deg=360 - seen.going_deg), replace(seen, time=seen.time + timedelta(minutes=20))):
        assert sum(one.probability for one in identify([wrong], [STATION], ALPS)) < 0.05


def test_of_two_that_fit_the_bright_one_was_seen_and_equals_share_the_chance(top_s):
    faint = like_station(10.6, "FLOCK 1", 1)
    twins = like_station(10.6, "COSMOS 1", 90_001), like_station(9.4, "COSMOS 2", 90_002)
    seen = [sighted(STATION, top_s)]
    assert identify(seen, [faint, STATION], ALPS)[0].probability > 0.95
    first, second = identify(seen, twins, ALPS)
    assert first.probability == pytest.approx(second.probability, rel=0.5) and first.probability < 0.5


def test_nothing_too_faint_to_notice_is_named(top_s):
    assert identify([sighted(STATION, top_s)], [like_station(10.0, "FLOCK 1", 90_001)], ALPS) == []


def test_a_pass_is_named_from_anywhere_along_it(top_s):
    alt_deg, az_deg = truth.alt_az_deg(STATION, ALPS, top_s + 100)
    seen = parse_sighting(f"{truth.at(top_s + 100):%Y-%m-%dT%H:%M:%SZ}, about {alt_deg:.0f}, about {az_deg:.0f}")
    best = identify([seen], [*OTHERS, STATION], ALPS)[0]
    assert best.orbit is STATION and best.probability > 0.8  # less than at the top, where a watcher is asked to note it


def test_a_second_evening_makes_it_surer_and_a_stranger_spoils_it():
    first_s, second_s = on_successive_days(seen_tops_s(STATION), 2)

    def chance(*times_s):
        seen = [parse_sighting(f"{truth.at(time_s):%Y-%m-%dT%H:%MZ}") for time_s in times_s]
        return sum(match.probability for match in identify(seen, [STATION], ALPS))

    assert chance(first_s, second_s) > chance(second_s) > 0.5 > chance(first_s + 2400, second_s)


def test_a_row_of_lights_is_one_train(top_s):
    train = [
        like_station(9 + n / 10, f"STARLINK-{31_000 + n}", 59_000 + n, f"2024-040{chr(65 + n)}") for n in range(20)
    ]
    seen = sighted(STATION, top_s, more=", a row of lights")
    best, *rest = identify([seen], [*OTHERS, *train], ALPS)
    assert best.train_size == 20 and best.probability > 0.9 and "Starlink train" in best.description
    assert not any(one.train_size for one in rest)
