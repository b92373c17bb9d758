"""Passes behind a made-up horizon, against Skyfield at every second."""

from datetime import UTC

import numpy as np
import pytest

from tarvos3d import Horizon, InputError, find_passes
from tarvos3d.passes.coming import next_to_watch
from tarvos3d.passes.records import Edge
from tarvos3d.passes.tonight import find_tonight
from tarvos3d.passes.visible import hidden_stretches, visible_parts
from tarvos3d.sky.horizon import LEVEL
from tarvos3d.wording.passes import describe, why_unseen
from tests.support import truth
from tests.support.satellites import ALPS, KINDS, START, START_S, STATION

# A hill across north, a chimney 1.5° wide, a roof and a tree.
AZS_DEG = [20, 60, 119.999, 120, 121.5, 121.501, 170, 185, 200, 215, 260, 275, 290, 335]
ALTS_DEG = [28, 6, 6, 75, 75, 6, 6, 33, 33, 8, 8, 48, 14, 19]
GARDEN = Horizon(list(zip(AZS_DEG, ALTS_DEG, strict=True)))
WALL = Horizon([(0, 89.9)])
ANY_SKY = {"max_sun_alt_deg": 90, "std_mag": 0}


def seconds(point):
    return point.time.timestamp()


@pytest.mark.parametrize("kind", ["station", "sun-synchronous", "ellipse"])
def test_spans_agree_with_a_scan(kind):
    orbit = KINDS[kind]
    open_sky = find_passes(orbit, ALPS, START, 1.5, **ANY_SKY)
    passes = find_passes(orbit, ALPS, START, 1.5, horizon=GARDEN, **ANY_SKY)
    chimneys = 0
    for whole, cut in zip(open_sky, passes, strict=True):
        assert (cut.rise, cut.culmination, cut.set) == (whole.rise, whole.culmination, whole.set)
        if not whole.visible:
            assert not cut.visible and not cut.behind_horizon
            continue
        times_s = np.concatenate([np.arange(seconds(s.first) + 0.01, seconds(s.last)) for s in whole.visible_spans])
        alt_deg, az_deg = truth.alt_az_deg(orbit, ALPS, times_s)
        is_clear = alt_deg > np.interp(az_deg, AZS_DEG, ALTS_DEG, period=360)
        inside, at_edge = np.zeros((2, len(times_s)), dtype=bool)
        for span in cut.visible_spans:
            during = (seconds(span.first) <= times_s) & (times_s <= seconds(span.last))
            assert span.peak.alt_deg > alt_deg[during].max(initial=0) - 0.01
            assert span.first.time <= span.peak.time <= span.last.time
            inside |= during
            at_edge |= np.minimum(abs(times_s - seconds(span.first)), abs(times_s - seconds(span.last))) < 0.005
            chimneys += span.ends is Edge.HORIZON and 119.9 < span.last.az_deg < 121.6
        assert (inside == is_clear)[~at_edge].all()
        assert cut.behind_horizon == (not is_clear.any()) != cut.visible
    assert chimneys


def high_pass():
    passes = find_passes(STATION, ALPS, START, 2, **ANY_SKY)
    return next(one for one in passes if one.visible_from == one.rise and 35 < one.peak.alt_deg < 75)


def behind(horizon, whole):
    (one,) = find_passes(STATION, ALPS, whole.rise.time.replace(second=0), 0.02, horizon=horizon, **ANY_SKY)
    return one


def test_a_mast_crossed_in_a_fifth_of_a_second_is_found_and_stays_one_card():
    whole = high_pass()
    az_deg = whole.culmination.az_deg
    one = behind(LEVEL.with_stroke((az_deg - 0.1, 85), (az_deg + 0.1, 85)), whole)
    ((gone, back),) = hidden_stretches(one)
    assert gone.time < whole.culmination.time < back.time
    assert seconds(back) - seconds(gone) < 0.5
    assert visible_parts([one]) == [one]
    assert "On the way, your horizon hides it for 0." in describe(one, UTC)


def test_a_fence_gives_as_many_spans_as_it_has_gaps():
    slats = [(az + step, alt) for az in range(0, 360, 2) for step, alt in ((0, 0), (0, 89), (1, 89), (1, 0))]
    one = behind(Horizon(slats), high_pass())
    assert len(one.visible_spans) > 50
    assert all(round(span.first.az_deg, 2) % 1 == 0 for span in one.visible_spans[1:])


def test_the_peak_and_the_magnitude_are_those_of_what_is_left():
    whole = high_pass()
    az_deg = whole.culmination.az_deg
    one = behind(LEVEL.with_stroke((az_deg - 65, 89), (az_deg + 65, 89)), whole)
    assert one.peak.alt_deg < whole.peak.alt_deg - 10
    assert one.magnitude > whole.magnitude + 0.3


def test_a_horizon_below_the_floor_changes_nothing():
    assert find_passes(STATION, ALPS, START, horizon=LEVEL) == find_passes(STATION, ALPS, START)


def test_a_pass_that_stays_hidden_is_not_visible_and_says_why():
    open_sky, passes = find_passes(STATION, ALPS, START), find_passes(STATION, ALPS, START, horizon=WALL)
    assert any(one.visible for one in open_sky)
    for whole, one in zip(open_sky, passes, strict=True):
        assert not one.visible and one.magnitude is None
        assert ("behind your horizon" in why_unseen(one, ALPS)) == whole.visible
    assert next_to_watch(STATION, START_S, ALPS, 10, -6, horizon=WALL) is None
    before_s = seconds(next(one for one in open_sky if one.visible).first) - 600
    assert find_tonight([STATION], ALPS, before_s).cards
    assert not find_tonight([STATION], ALPS, before_s, horizon=WALL).cards


def test_strokes_change_only_what_they_cover():
    random, azs_deg, horizon = np.random.default_rng(1), np.arange(0.003, 360, 0.25), GARDEN
    strokes = [(350, 20), (10, -30), (0, 5), (340, 20), (0, -5)]
    for az_deg, turn_deg in [*strokes, *random.integers((0, -60), (360, 60), (60, 2)).tolist()]:
        first_deg, last_deg = random.integers(0, 60, 2).tolist()
        drawn = horizon.with_stroke((az_deg, first_deg), (az_deg + turn_deg, last_deg))
        share = ((azs_deg - az_deg + 180) % 360 - 180) / (turn_deg or 1e-9)
        line_deg = first_deg + share * (last_deg - first_deg)
        expected_deg = np.where((share > 0) & (share < 1), line_deg, horizon.alt_deg(azs_deg))
        assert drawn.alt_deg(azs_deg) == pytest.approx(expected_deg, abs=1e-6)
        horizon = drawn
    assert hash(horizon) == hash(Horizon(horizon.points))


@pytest.mark.parametrize("points", [[], [(10,)], [(400, 5)], [(10, 91)], [(10, float("nan"))], "file.hrz", None])
def test_what_is_no_horizon_is_refused(points):
    with pytest.raises(InputError, match="horizon"):
        Horizon(points)
