from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest

from tarvos3d import identify, orbit_from_sighting
from tarvos3d.measurements.observation import from_alt_az
from tests.support import truth
from tests.support.satellites import ALPS, KINDS, STATION, made_up
from tests.support.tracks import night_top_s, tops_s, track

_DRAWS = np.random.default_rng(3).uniform([13, 0, 45, 0, 0, 0], [15.6, 0.003, 100, 360, 360, 360], (1500, 6))
OTHERS = [made_up(*row, name=f"OTHER {number}", norad_id=number) for number, row in enumerate(_DRAWS.tolist(), 1)]


def with_clock(points, offset_s):
    return [replace(one, time=one.time - timedelta(seconds=offset_s)) for one in points]


@pytest.mark.parametrize("offset_s", [0, -132, 700, 3600, -7200 - 45, 8 * 3600 + 20])
def test_the_satellite_and_the_clock_offset_are_found(offset_s, notices):
    best = identify(with_clock(track(STATION, night_top_s(STATION)), offset_s), [*OTHERS, STATION])[0]
    assert (best.satellite, best.norad_id) == ("STATION", 70001)
    assert best.clock_offset_s == pytest.approx(offset_s, abs=0.3)
    assert best.rms_deg < 0.15 and 0.9 < best.probability < 1
    assert ["time zone" in notice for notice in notices] == [True] * (abs(offset_s) > 3000)


def test_a_track_in_altitude_and_azimuth_with_a_wrong_zone():
    times_s = night_top_s(STATION) + np.arange(-60, 61, 20)
    rows = zip(times_s - 7230, *truth.alt_az_deg(STATION, ALPS, times_s), strict=True)
    best = identify([from_alt_az(truth.at(s), alt, az, ALPS) for s, alt, az in rows], [*OTHERS, STATION])[0]
    assert (best.orbit, best.clock_offset_s) == (STATION, pytest.approx(7230, abs=0.1))


@pytest.mark.parametrize("kind", ["ellipse", "molniya", "navigation"])
def test_high_and_elliptical_orbits(kind):
    points = track(KINDS[kind], tops_s(KINDS[kind])[0], span_s=300, noise_deg=0.003)
    assert identify(with_clock(points, 200), [*OTHERS, KINDS[kind]])[0].orbit is KINDS[kind]


@pytest.mark.parametrize("catalogue", [OTHERS, []], ids=["others", "empty"])
def test_it_says_when_nothing_fits(catalogue, notices):
    assert identify(track(STATION, night_top_s(STATION)), catalogue) == []
    assert "No satellite" in notices[0]


def test_it_says_when_several_fit_alike(notices):
    twin = made_up(anomaly=10.05, name="TWIN", norad_id=70002)
    matches = identify(track(STATION, night_top_s(STATION), noise_deg=0.1), [twin, STATION, *OTHERS])
    assert {one.satellite for one in matches[:2]} == {"STATION", "TWIN"}
    assert "Several" in notices[0] and all(0.3 < match.probability < 0.7 for match in matches[:2])


def test_a_single_sighting_gives_candidates(notices):
    point = truth.observed(STATION, ALPS, [night_top_s(STATION)], noise_deg=0.3)
    assert STATION in [one.orbit for one in identify(with_clock(point, 20), [*OTHERS, STATION])]
    assert "candidates" in notices[0]


def test_of_two_in_the_same_direction_the_eye_has_seen_the_nearer():
    time = truth.at(night_top_s(STATION) - 120)
    far, near = (orbit_from_sighting(ALPS, time, 60, 250, height_km, 55) for height_km in (20_200, 900))
    assert [one.orbit for one in identify([from_alt_az(time, 60.2, 250, ALPS)], [far, near])] == [near, far]
