from datetime import UTC, datetime

import numpy as np
import pytest

from tarvos3d import InputError, Site, ephemeris, find_passes, orbit_from_sighting
from tarvos3d.determine.sighting.construction import Sighting, both_orbits
from tarvos3d.inputs import examples
from tarvos3d.sky.frames import angle_deg, unit_vector
from tests.support import truth
from tests.support.satellites import ALPS, KINDS, START, START_S, STATION, made_up


def september(day, *clock):
    return datetime(2021, 9, day, *clock, tzinfo=UTC)


# Both from the thesis: what the 2021 Tarvos predicted, and what the ISS did.
PUBLISHED = {(19, 18, 9, 38): 28, (20, 17, 21, 45): 13, (20, 18, 58, 5): 66, (22, 17, 22, 15): 16, (22, 18, 58, 33): 75}
REAL = {(19, 18, 8, 31): 38, (20, 17, 21, 44): 25, (20, 18, 58, 22): 70, (22, 17, 24, 35): 60, (22, 19, 1, 33): 44}


def assert_culminates(orbit, expected, within_s, within_deg):
    tops = [one.culmination for one in find_passes(orbit, examples.SITE, examples.SIGHTING.time)]
    for clock, alt_deg in expected.items():
        top = min(tops, key=lambda top: abs(top.time - september(*clock)))
        assert abs((top.time - september(*clock)).total_seconds()) < within_s
        assert top.alt_deg == pytest.approx(alt_deg, abs=within_deg)


def test_the_classic_model_gives_the_published_predictions():
    orbit = orbit_from_sighting(
        examples.SITE, september(18, 18, 57, 35), 57.4185, 148.432, 424, 51.664, model="classic"
    )
    assert_culminates(orbit, PUBLISHED, 6, 1.5)
    assert orbit.period_s == pytest.approx(2 * np.pi * np.sqrt(6_795_000**3 / (6.67408e-11 * 5.9722e24)))


def test_the_built_in_example_gives_the_real_passes():
    orbit, _ = both_orbits(examples.SITE, examples.SIGHTING, examples.HEIGHT_KM, examples.INCLINATION_DEG)
    assert_culminates(orbit, REAL, 4, 1)


def sightings(orbit, site, days=1.0):
    for top_s in truth.culminations_s(truth.satellite(orbit), site, START_S, days, 15):
        yield Sighting(truth.at(top_s), *map(float, truth.alt_az_deg(orbit, site, top_s)))


@pytest.mark.parametrize(
    ("orbit", "site"),
    [
        (STATION, ALPS),
        (STATION, Site(-33.9, -70.7, 500)),
        (STATION, Site(1, 179.9)),
        (STATION, Site(54, -2)),  # passes at the orbit's highest latitude
        (STATION, Site(-50, 70)),
        (KINDS["sun-synchronous"], Site(69.6, 19)),
        (made_up(15.1, inclination=28.5, bstar=5e-5), Site(28, -81)),
    ],
)
def test_one_culmination_gives_the_next_days_passes_within_their_sigmas(orbit, site):
    seen = list(sightings(orbit, site))
    assert seen
    for sighting in seen:
        found, _ = both_orbits(site, sighting, orbit.height_km, orbit.inclination_deg)
        if sighting.alt_deg > 80:  # then the choice is open
            continue
        tops_s = truth.culminations_s(truth.satellite(orbit), site, sighting.time.timestamp() + 3000, 1.1, 20)
        passes = find_passes(found, site, sighting.time, 1.2, 5)
        for top_s in tops_s:
            one = min(passes, key=lambda one: abs(one.culmination.time.timestamp() - top_s))
            assert abs(one.culmination.time.timestamp() - top_s) < min(3 * one.time_sigma_s, 10)
            assert one.culmination.alt_deg == pytest.approx(truth.alt_az_deg(orbit, site, top_s)[0], abs=3)


@pytest.mark.parametrize("model", ["precise", "classic"])
@pytest.mark.parametrize("branch", ["north", "south"])
def test_a_chosen_branch_heads_that_way(model, branch):
    orbit = orbit_from_sighting(ALPS, START, 60, 170, 420, 70, branch=branch, model=model)
    (_, _, before), (_, _, after) = orbit.positions(START, 1, 2)
    assert (after > before) == (branch == "north") == orbit.northbound
    assert (orbit.height_km, orbit.inclination_deg) == pytest.approx((420, 70), abs=1e-6)
    (point,) = ephemeris(orbit, ALPS, START, count=1)
    miss_deg = angle_deg(unit_vector(point.az_deg, point.alt_deg), unit_vector(170, 60))
    assert miss_deg < (0.01 if model == "precise" else 0.5)


@pytest.mark.parametrize(("alt_deg", "az_deg", "doubt"), [(90, 0, "overhead"), (25, 90, "neither")])
def test_it_says_when_it_cannot_choose(alt_deg, az_deg, doubt, notices):
    orbit_from_sighting(Site(10, 9), START, alt_deg, az_deg, 420, 51.6)
    assert len(notices) == 1 and doubt in notices[0]


@pytest.mark.parametrize("model", ["precise", "classic"])
def test_an_inclination_out_of_reach_names_one_that_would_do(model):
    with pytest.raises(InputError, match=r"inclination from 47\.\d° to 132\.\d°") as error:
        orbit_from_sighting(ALPS, START, 90, 0, 420, 28.5, model=model)
    assert orbit_from_sighting(ALPS, START, 90, 0, 420, float(str(error.value).split("from ")[1][:4]), model=model)


@pytest.mark.parametrize("height_km", [150, 420, 20_200, 35_786, 100_000])
@pytest.mark.parametrize(("lat_deg", "inclination_deg"), [(0, 0), (0, 180), (90, 90), (40, 63)])
def test_extreme_orbits_pass_through_the_sighting(height_km, lat_deg, inclination_deg):
    orbit = orbit_from_sighting(Site(lat_deg, 0), START, 90, 0, height_km, inclination_deg)
    assert ephemeris(orbit, Site(lat_deg, 0), START, count=1)[0].alt_deg > 89.8
