"""Several element sets, their age, and the reasons for an empty list."""

from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest

from tarvos3d import InputError, Site, ephemeris, find_passes
from tarvos3d.orbits.catalogue import nearest_in_time
from tarvos3d.passes.history import orbit_of
from tarvos3d.wording.reasons import why_no_passes
from tests.support import truth
from tests.support.satellites import ALPS, KINDS, START, START_S, STATION, made_up

DAY_S = 86_400


def later_set(orbit, after_s, late_s):
    """The orbit as published after a manoeuvre that has delayed it."""
    moved = orbit.elements.moved_to(START_S + after_s - late_s)
    return replace(orbit, elements=replace(moved, epoch_s=START_S + after_s))


def tops_s(passes):
    return [one.culmination.time.timestamp() for one in passes]


def test_each_pass_is_skyfields_from_the_nearest_set(notices):
    sets = [STATION, later_set(STATION, 20 * DAY_S, 300), later_set(STATION, 22 * DAY_S, 400)]
    expected_s = []
    for orbit, first_day, days in zip(sets, (0, 10, 21), (10, 11, 2), strict=True):
        expected_s += list(truth.culminations_s(truth.satellite(orbit), ALPS, START_S + first_day * DAY_S, days))
    passes = find_passes(sets[::-1] + sets, ALPS, START, 23)
    assert tops_s(passes) == pytest.approx(expected_s, abs=0.5)
    assert [orbit_of(one, sets, ALPS) for one in (passes[0], passes[-1])] == [sets[0], sets[-1]]
    assert not notices


@pytest.mark.parametrize("late_s", [-600, -20, 20, 600])
@pytest.mark.parametrize("change_after_top_s", [-400, -100, -10, 0, 10, 100, 400])
def test_no_pass_is_lost_doubled_or_cut_at_a_change_of_sets(late_s, change_after_top_s):
    expected_s = tops_s(find_passes(STATION, ALPS, START, 0.43))
    later = later_set(STATION, 2 * (expected_s[1] + change_after_top_s - START_S), late_s)
    passes = find_passes([STATION, later], ALPS, START, 0.43)
    assert tops_s(passes) == pytest.approx(expected_s, abs=abs(late_s) + 30)
    assert all(one.rise and one.set for one in passes)


def test_a_satellite_that_never_sets_has_one_pass_through_all_its_sets():
    first = replace(KINDS["geostationary"], norad_id=70002)
    (alone,) = find_passes(first, ALPS, START, 3)
    (one,) = find_passes([later_set(first, days * 0.7 * DAY_S, 0) for days in range(5)], ALPS, START, 3)
    assert [(span.begins, span.ends) for span in one.visible_spans] == [
        (span.begins, span.ends) for span in alone.visible_spans
    ]
    assert one.magnitude == pytest.approx(alone.magnitude, abs=0.05)


def test_an_ephemeris_takes_the_nearest_set_too():
    later = later_set(STATION, 2 * DAY_S, 300)
    points = ephemeris([later, STATION], ALPS, START, 0.4 * DAY_S, 6)
    for point, orbit in zip(points, [STATION] * 3 + [later] * 3, strict=True):
        alt, _, _ = truth.seen(orbit, ALPS, np.array([point.time.timestamp()])).altaz()
        assert point.alt_deg == pytest.approx(alt.degrees[0], abs=0.01)
    with pytest.raises(InputError, match="one satellite"):
        ephemeris([STATION, made_up(norad_id=70002)], ALPS, START)


@pytest.mark.parametrize("placeholder", [None, 0, 99_999])
def test_a_placeholder_number_identifies_nothing(placeholder):
    two = [made_up(norad_id=placeholder), made_up(14.3, inclination=98.5, norad_id=placeholder)]
    assert nearest_in_time(two, START_S) == two
    passes = find_passes(two, ALPS, START, 1)
    for orbit in two:
        assert [one for one in passes if orbit_of(one, two, ALPS) is orbit] == find_passes(orbit, ALPS, START, 1)


@pytest.mark.parametrize(
    "predict",
    [
        lambda days: find_passes(STATION, ALPS, START, days),
        lambda days: find_passes([STATION, made_up(norad_id=70002)], ALPS, START, days),
        lambda days: ephemeris(STATION, ALPS, START, days * DAY_S, 2),
    ],
)
def test_the_notice_of_age_names_the_day(predict, notices):
    predict(13)
    assert not notices
    predict(15)
    assert len(notices) == 1 and "2024-03-24 on" in notices[0]


def test_a_very_low_orbit_is_too_old_sooner(notices):
    find_passes(KINDS["very low"], ALPS, START, 8)
    assert "From 2024-03-12 on" in notices[0] and "mean nothing" in notices[0]


@pytest.mark.parametrize(
    ("orbit", "site", "later_days", "words"),
    [
        (made_up(16.2, bstar=3e-3), ALPS, 30, "re-enters the atmosphere about 2024-03-1"),
        (STATION, Site(-80, 0), 0, "never rises here"),
        (STATION, Site(68, 0), 0, "never gets higher than"),
        (KINDS["geostationary"], Site(0, -150), 0, "keeps its place"),
    ],
)
def test_the_real_reason_for_no_passes(orbit, site, later_days, words):
    start = START + timedelta(days=later_days)
    assert find_passes(orbit, site, start) == []
    assert words in why_no_passes([orbit], site, start.timestamp(), 5, 10)


@pytest.mark.parametrize("kind", KINDS)
def test_never_is_not_said_of_a_satellite_that_comes(kind):
    for lat_deg in range(-85, 90, 10):
        if why_no_passes([KINDS[kind]], Site(lat_deg, 9.5), START_S, 1, 10):
            assert find_passes(KINDS[kind], Site(lat_deg, 9.5), START, 30) == []
