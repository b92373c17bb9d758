from datetime import timedelta

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tarvos3d import InputError, Site, find_passes
from tests.support import truth
from tests.support.satellites import ALPS, KINDS, START, START_S, STATION, made_up
from tests.support.scan import altitudes_deg, assert_like_a_scan


def tops_s(passes):
    return [one.culmination.time.timestamp() for one in passes]


def test_passes_are_skyfields():
    passes = find_passes(STATION, ALPS, START)
    assert len(passes) > 20
    assert tops_s(passes) == pytest.approx(truth.culminations_s(truth.satellite(STATION), ALPS, START_S, 5), abs=0.3)
    points = [point for one in passes for point in (one.rise, one.culmination, one.set)]
    alt_deg, az_deg = truth.alt_az_deg(STATION, ALPS, np.array([point.time.timestamp() for point in points]))
    assert [point.alt_deg for point in points] == pytest.approx(alt_deg, abs=0.001)
    assert [point.az_deg for point in points] == pytest.approx(az_deg, abs=0.01)


@settings(max_examples=60)
@given(st.integers(0, 2**32))
def test_any_orbit_from_any_site_is_like_a_one_second_scan(seed):
    random = np.random.default_rng(seed)
    perigee_km = 6378 + 250 * 150 ** random.random() ** 2
    e = random.choice([0.002, 0.05, 0.25, 0.8]) * random.random()
    motion = 86_400 / (2 * np.pi) * np.sqrt(398_600 * ((1 - e) / perigee_km) ** 3)
    orbit = made_up(motion, e, *random.uniform(0, [180, 360, 360, 360]), bstar=1e-5)
    site = Site(*random.uniform([-90, -180, -400], [90, 180, 5000]))
    floor_deg, start_s = random.choice([-5, 0, 10, 10, 30, 70]), START_S + random.integers(-200_000, 200_000)
    passes = find_passes(orbit, site, truth.at(start_s), 0.5, floor_deg)
    assert_like_a_scan(passes, orbit, site, start_s, 0.5, floor_deg)


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_of_orbit(kind):
    site = Site(25, 9.5)
    passes = find_passes(KINDS[kind], site, START, 1, 5)
    assert passes
    assert_like_a_scan(passes, KINDS[kind], site, START_S, 1, 5)


@pytest.mark.parametrize("site", [Site(90, 0), Site(-90, 0), Site(10, 180), Site(10, -180), Site(31.5, 35.5, -430)])
def test_sites_at_the_poles_on_the_date_line_and_below_the_sea(site):
    passes = find_passes(KINDS["polar"], site, START, 0.75)
    assert passes
    assert_like_a_scan(passes, KINDS["polar"], site, START_S, 0.75, 10)


def test_a_pass_with_two_peaks_is_one_pass_with_the_higher():
    orbit, peaks = KINDS["e = 0.8"], []
    for one in find_passes(orbit, ALPS, START, 6)[1:-1]:
        alt_deg = altitudes_deg(orbit, ALPS, np.arange(one.rise.time.timestamp(), one.set.time.timestamp(), 10))
        peaks.append((np.diff(np.sign(np.diff(alt_deg))) < 0).sum())
        assert one.culmination.alt_deg == pytest.approx(alt_deg.max(), abs=0.02)
    assert max(peaks) == 2


def test_a_window_that_cuts_a_pass():
    whole = find_passes(STATION, ALPS, START, 1)[0]
    minute, top = timedelta(minutes=1), whole.culmination.time
    (opened,) = find_passes(STATION, ALPS, top - minute, 0.02)
    assert (opened.rise, opened.set.time.timestamp()) == (None, pytest.approx(whole.set.time.timestamp(), abs=1e-3))
    (closed,) = find_passes(STATION, ALPS, top - 31 * minute, 30 / 1440)
    assert closed.rise and closed.set is None
    assert abs(closed.culmination.time - (top - minute)) < timedelta(milliseconds=1)
    (sinking,) = find_passes(STATION, ALPS, top + minute / 6, 10 / 86_400)
    assert (sinking.rise, sinking.set, sinking.culmination.time) == (None, None, top + minute / 6)


@pytest.mark.parametrize("kind", ["station", "sun-synchronous", "molniya", "ellipse"])
def test_the_same_passes_however_the_days_are_cut(kind):
    def edges_s(*spans):
        passes = [one for start, days in spans for one in find_passes(KINDS[kind], ALPS, start, days)]
        return [point.time.timestamp() for one in passes for point in (one.rise, one.set) if point]

    whole = edges_s((START, 4))
    assert edges_s((START, 2), (START + timedelta(days=2), 2)) == pytest.approx(whole, abs=1e-3)
    assert edges_s((START + timedelta(seconds=1), 4)) == pytest.approx(whole, abs=1e-3)
    assert edges_s(*[(START + timedelta(hours=hour), 1 / 24) for hour in range(96)]) == pytest.approx(whole, abs=1e-3)


def test_a_peak_a_hair_above_the_floor():
    for one in find_passes(STATION, ALPS, START, 3):
        start = one.rise.time - timedelta(minutes=20)
        (grazing,) = find_passes(STATION, ALPS, start, 0.03, one.culmination.alt_deg - 1e-5)
        assert grazing.rise.time <= grazing.culmination.time <= grazing.set.time
        assert not find_passes(STATION, ALPS, start, 0.03, one.culmination.alt_deg + 1e-5)


def test_a_floor_of_70_degrees():
    expected_s = truth.culminations_s(truth.satellite(STATION), ALPS, START_S, 5, 70)
    assert len(expected_s)
    assert tops_s(find_passes(STATION, ALPS, START, 5, 70)) == pytest.approx(expected_s, abs=0.3)


def test_a_geostationary_satellite_makes_one_endless_pass_or_none():
    (endless,) = find_passes(KINDS["geostationary"], ALPS, START, 30)
    assert (endless.rise, endless.set) == (None, None)
    assert find_passes(KINDS["geostationary"], Site(47, -170), START, 30) == []


def test_decay_ends_one_satellite_and_the_others_go_on(notices):
    falling = made_up(16.2, bstar=3e-3, name="FALLING", norad_id=1)
    passes = find_passes([falling, STATION], ALPS, START, 12)
    assert 0 < max(tops_s(one for one in passes if one.norad_id == 1)) - START_S < 10 * 86_400
    assert [one for one in passes if one.norad_id != 1] == find_passes(STATION, ALPS, START, 12)
    assert "Decayed" in notices[-1] and "FALLING" in notices[-1] and "STATION" not in notices[-1]


@pytest.mark.parametrize("days", [60, 200, 1000, 20_000, -2000])
def test_nonsense_long_after_a_decay_gives_no_passes(days, notices):
    assert find_passes(made_up(16.2, bstar=3e-3), ALPS, START + timedelta(days=days)) == []
    assert "Decayed" in notices[-1]


def test_age_only_warns(notices):
    assert len(find_passes(STATION, ALPS, START + timedelta(days=100))) > 20
    assert len(notices) == 1 and "100 days" in notices[0]


def test_many_orbits_give_one_list_in_time_order():
    steps = []
    passes = find_passes(iter(KINDS.values()), ALPS, START, 1, progress=lambda *step: steps.append(step))
    assert tops_s(passes) == sorted(
        top for orbit in KINDS.values() for top in tops_s(find_passes(orbit, ALPS, START, 1))
    )
    assert steps[0] == (0, len(KINDS))
    assert find_passes([], ALPS, START) == []


@pytest.mark.parametrize(("days", "floor_deg"), [(0, 10), (-1, 10), (367, 10), (np.nan, 10), (5, 91), (5, np.nan)])
def test_spans_and_floors_past_the_limits_are_refused(days, floor_deg):
    with pytest.raises(InputError):
        find_passes(STATION, ALPS, START, days, floor_deg)


def test_too_many_satellite_days_are_refused_at_once():
    with pytest.raises(InputError, match="limit is 250 days"):
        find_passes([made_up() for _ in range(2000)], ALPS, START, 300)
