from dataclasses import replace
from datetime import UTC, datetime

import numpy as np
import pytest

from tarvos3d import Horizon, ephemeris, find_passes
from tarvos3d.passes.comparison import compare, passes_per_day
from tarvos3d.passes.records import Pass, Point
from tarvos3d.wording.advice import most_useful, watch_clock_times, watch_window
from tests.support import truth
from tests.support.satellites import ALPS, START, START_S, STATION, made_up


def is_sunlit(orbit, times_s):
    return truth.satellite(orbit).at(truth.moment(times_s)).is_sunlit(truth.planets())


@pytest.mark.parametrize("dark_deg", [-6, -15])
def test_the_visible_part_is_where_skyfield_has_it_sunlit_in_a_dark_sky(dark_deg):
    passes, cut_by_shadow = find_passes(STATION, ALPS, START, 3, max_sun_alt_deg=dark_deg), 0
    for one in passes:
        times_s = np.arange(one.rise.time.timestamp(), one.set.time.timestamp(), 3)
        seen_s = times_s[is_sunlit(STATION, times_s) & (truth.sun_alt_deg(ALPS, times_s) < dark_deg)]
        assert one.visible == bool(len(seen_s))
        if one.visible:
            assert -0.5 < seen_s[0] - one.visible_from.time.timestamp() < 3.5
            assert -0.5 < one.visible_until.time.timestamp() - seen_s[-1] < 3.5
            cut_by_shadow += len(seen_s) < len(times_s)
    assert cut_by_shadow and not all(one.visible for one in passes)


@pytest.mark.parametrize("horizon", [None, Horizon([(0, 25), (180, 15)])])
@pytest.mark.parametrize("name", ["STATION", "STARLINK-3100"])
def test_the_magnitude_is_the_brightest_on_the_way_through_the_air(name, horizon):
    orbit = made_up(name=name, norad_id=70001)
    passes = [one for one in find_passes(orbit, ALPS, START, 8, std_mag=-1.0, horizon=horizon) if one.visible]
    assert len(passes) > 3
    for one in passes:
        times_s = np.linspace(one.visible_from.time.timestamp(), one.visible_until.time.timestamp(), 100)
        sight = truth.seen(STATION, ALPS, times_s)
        sun = (truth.planets()["sun"] - truth.planets()["earth"]).at(truth.moment(times_s))
        phase_deg = 180 - sight.separation_from(sun).degrees
        by_phase = -2.5 * np.log10((180 - phase_deg) / 90)
        if name != "STATION":
            by_phase = np.polyval([-0.0004089, 0.06893, 3.944], phase_deg.clip(20, 150)) - 6.836
        magnitudes = -1.0 + 5 * np.log10(sight.distance().km / 1000) + by_phase
        alt_deg = sight.altaz()[0].degrees
        air_mass = 1 / (np.sin(np.radians(alt_deg)) + 0.50572 * (alt_deg + 6.07995) ** -1.6364)  # Kasten and Young
        magnitudes += 0.25 * (air_mass - 1)
        assert one.magnitude == pytest.approx(magnitudes.min(), abs=0.05)


def test_only_a_known_standard_magnitude_gives_a_magnitude():
    assert {one.magnitude for one in find_passes(STATION, ALPS, START)} == {None}
    assert all((one.magnitude is not None) == one.visible for one in find_passes(made_up(norad_id=25544), ALPS, START))


def test_the_ephemeris_is_skyfields():
    points, times_s = ephemeris(STATION, ALPS, START, 97, 200), START_S + 97 * np.arange(200)
    sight = truth.seen(STATION, ALPS, times_s)
    (alt, az, distance), (ra, dec, _) = sight.altaz(), sight.radec()
    expected = np.array([alt.degrees, az.degrees, ra.hours * 15, dec.degrees, distance.km]).T
    found = [(p.alt_deg, p.az_deg, p.ra_deg, p.dec_deg, p.range_km) for p in points]
    assert found == pytest.approx(expected, abs=1e-3)
    assert [point.sunlit for point in points] == is_sunlit(STATION, times_s).tolist()


def test_a_comparison_shows_a_known_delay():
    late = replace(STATION, elements=replace(STATION.elements, epoch_s=START_S + 5))
    pairs = compare(late, [STATION], ALPS, START, 2, 10)
    assert [pair.time_difference_s for pair in pairs] == pytest.approx([5] * len(pairs), abs=0.4)
    count = len(truth.culminations_s(truth.satellite(STATION), ALPS, START_S, 1))
    assert passes_per_day(pairs, START, 2)[0] == (count, count)


def test_a_comparison_takes_each_pass_from_the_set_nearest_in_time():
    moved = STATION.elements.moved_to(START_S + 2 * 86_400)
    after_a_boost = replace(STATION, elements=replace(moved, epoch_s=moved.epoch_s + 20))
    pairs = compare(STATION, [after_a_boost, STATION], ALPS, START, 2, 10)
    expected_s = [0 if pair.time.timestamp() < START_S + 86_400 else -20 for pair in pairs]
    assert set(expected_s) == {0, -20}
    assert [pair.time_difference_s for pair in pairs] == pytest.approx(expected_s, abs=1.5)


def test_advice_for_vague_passes():
    seen = [one for one in find_passes(STATION, ALPS, START) if one.visible and one.culmination.alt_deg > 20]
    sharp, vague, lost = (replace(one, time_sigma_s=s) for one, s in zip(seen, (2, 100, 900), strict=False))
    assert watch_window(sharp) is None
    assert (vague.visible_from.time - watch_window(vague)[0]).total_seconds() == 200
    assert most_useful([sharp, vague, lost]) == vague
    soon_in_shadow = replace(vague, visible_from=vague.rise, visible_until=replace(vague.rise, alt_deg=13))
    assert most_useful([sharp, soon_in_shadow, lost]) == sharp


def test_the_time_to_watch_is_rounded_outwards():
    rise, top, end = (Point(datetime(2024, 3, 9, 19, minute, 20, tzinfo=UTC), 10, 0) for minute in (30, 33, 36))
    assert watch_clock_times(Pass("A", 1, rise, top, end, time_sigma_s=60), UTC) == ("19:28", "19:39")
