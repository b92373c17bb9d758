from dataclasses import replace
from datetime import timedelta
from functools import cache

import numpy as np
import pytest

from tarvos3d import (
    InputError,
    Sighting,
    Site,
    find_passes,
    fit_sightings,
    orbit_from_sighting,
    parse_sighting,
    watch_plan,
)
from tarvos3d.orbits.orbit import sigma_of_rivals
from tarvos3d.sky.frames import angle_deg, unit_vector
from tests.support import truth
from tests.support.satellites import ALPS, made_up
from tests.support.sightings import is_seen, noted, on_successive_days, seen_tops_s, sighted

LOW = made_up(node=20.0)
HIGH = made_up(14.3, 0.001, 98.5, node=100.0, bstar=3e-5)


@cache
def evenings_s(orbit):
    return on_successive_days(seen_tops_s(orbit), 3)


@cache
def two_evenings(orbit):
    return fit_sightings([sighted(orbit, top_s) for top_s in evenings_s(orbit)[:2]], ALPS)


def miss(orbit, top_s, site=ALPS):
    """Seconds by which the nearest predicted pass is off, and its stated sigma."""
    passes = find_passes(orbit, site, truth.at(top_s - 4000), 0.1, 0)
    one = min(passes, key=lambda one: abs(one.culmination.time.timestamp() - top_s))
    return abs(one.culmination.time.timestamp() - top_s), one.time_sigma_s


@pytest.mark.parametrize("orbit", [LOW, HIGH], ids=["low", "high"])
def test_two_evenings_give_the_third_with_nothing_looked_up(orbit):
    fit = two_evenings(orbit)
    assert fit.knows_period and fit.pass_count == 2
    assert min(abs(one.orbit.height_km - orbit.height_km) for one in fit.orbit.possibilities[:2]) < 3
    miss_s, sigma_s = miss(fit.orbit, evenings_s(orbit)[2])
    assert miss_s < 2 * sigma_s < 1200


@pytest.mark.parametrize("known", ["height_km inclination_deg", "height_km"])
def test_the_errors_of_an_eye_stay_within_the_stated_sigmas(known):
    random, sigmas = np.random.default_rng(1), []
    for orbit in (LOW, HIGH):
        first_s, second_s, _ = evenings_s(orbit)
        looked_up = {name: round(getattr(orbit, name), 1) for name in known.split()}
        for _ in range(12):
            fit = fit_sightings([sighted(orbit, first_s, random=random)], ALPS, **looked_up)
            sigmas.append(np.divide(*miss(fit.orbit, second_s)))
    assert max(sigmas) < 3.5
    assert 0.25 < np.median(sigmas) < 1.1


def test_rivals_are_whole_revolutions_apart_and_the_deciding_pass_decides():
    fit = two_evenings(LOW)
    span_s = fit.sightings[1].time_s - fit.sightings[0].time_s
    first, second = (one.orbit for one in fit.contenders[:2])
    assert abs(span_s / first.period_s - span_s / second.period_s) == pytest.approx(1, abs=0.02)
    assert sum(one.chance for one in fit.orbit.possibilities) == pytest.approx(1)

    deciding = next(one for one in watch_plan(fit, ALPS).deciding_passes if one and one.visible)
    tops_s = truth.culminations_s(truth.satellite(LOW), ALPS, deciding.culmination.time.timestamp() - 2700, 0.06, 5)
    settled = fit_sightings([*fit.sightings, sighted(LOW, tops_s[0])], ALPS)
    assert settled.contenders == []
    assert settled.orbit.height_km == pytest.approx(LOW.height_km, abs=2)


def test_a_rival_widens_the_timing_where_it_differs():
    orbit = two_evenings(LOW).orbit
    time_s = orbit.epoch_s + orbit.period_s
    assert replace(orbit, rivals=()).time_sigmas_s([time_s])[0] < 30 < 100 < orbit.time_sigmas_s([time_s])[0]


def test_two_sigmas_hold_a_rival_with_one_chance_in_five():
    apart, sigmas = np.array([[0.0], [100.0]]), np.zeros((2, 1))
    assert sigma_of_rivals(np.array([0.8, 0.2]), apart, sigmas) == pytest.approx([50])
    assert sigma_of_rivals(np.array([0.99, 0.01]), apart, sigmas) == pytest.approx([10])


def test_a_timed_crossing_tells_the_height():
    def chance_of_truth(more_of):
        fit = fit_sightings([sighted(HIGH, top_s, more=more_of(top_s)) for top_s in evenings_s(HIGH)[:2]], ALPS)
        return sum(one.chance for one in fit.orbit.possibilities if abs(one.orbit.height_km - HIGH.height_km) < 20)

    def crossing(top_s):
        alts_deg, azs_deg = truth.alt_az_deg(HIGH, ALPS, top_s + np.array([-20, 20]))
        return f", {angle_deg(*unit_vector(azs_deg, alts_deg)):.0f}° in 40 s"

    def odds(chance):
        return chance / (1 - chance)

    assert odds(chance_of_truth(crossing)) > 2 * odds(chance_of_truth(lambda top_s: ""))


def test_points_off_the_top_of_one_pass_give_the_height():
    times_s = evenings_s(HIGH)[0] + np.array([-150, -40])
    places = zip(times_s, *truth.alt_az_deg(HIGH, ALPS, times_s), strict=True)
    doubts = {"time_doubt_s": 1, "alt_doubt_deg": 0.5, "az_doubt_deg": 0.5}
    fit = fit_sightings([Sighting(truth.at(s), alt, az, **doubts) for s, alt, az in places], ALPS)
    height = fit.estimates["height_km"]
    assert abs(height.value - HIGH.height_km) < height.sigma < 60


def test_a_place_beside_a_star_is_where_the_orbit_passes():
    time = truth.at(evenings_s(LOW)[0])
    sighting = Sighting(time, beside="Capella", going_deg=0, going_doubt_deg=35)
    orbit = fit_sightings([sighting], ALPS, height_km=420, inclination_deg=51.6).orbit
    ra, dec, _ = truth.seen(orbit, ALPS, time.timestamp()).radec()
    assert angle_deg(unit_vector(ra.hours * 15, dec.degrees), unit_vector(79.172, 45.998)) < 1
    before_deg, after_deg = truth.alt_az_deg(orbit, ALPS, time.timestamp() + np.array([0, 1]))[0]
    assert after_deg > before_deg


@pytest.mark.parametrize("orbit", [LOW, HIGH], ids=["low", "high"])
@pytest.mark.parametrize("inclination", [False, True])
def test_one_sighting_says_when_to_watch(orbit, inclination, notices):
    first_s, second_s, _ = evenings_s(orbit)
    fit = fit_sightings([sighted(orbit, first_s)], ALPS, inclination_deg=orbit.inclination_deg if inclination else None)
    assert not fit.knows_period and "one guess" in notices[0]
    assert miss(fit.orbit, second_s)[1] > 900
    window = watch_plan(fit, ALPS, truth.at(first_s + 43_200)).windows[0]
    times_s = np.arange(window.start.timestamp(), window.end.timestamp(), 30)
    assert any(is_seen(orbit, ALPS, time_s) for time_s in times_s[truth.alt_az_deg(orbit, ALPS, times_s)[0] > 15])
    assert window.end - window.start < timedelta(hours=3)


def test_the_fan_passes_through_the_sighting_and_narrows():
    first_s, _, third_s = evenings_s(LOW)
    one, two = fit_sightings([sighted(LOW, first_s)], ALPS), two_evenings(LOW)
    true_km = LOW.positions_at([first_s, third_s])
    apart_deg = [
        np.array([angle_deg(o.positions_at([first_s, third_s]), true_km) for o in f.samples(100)]) for f in (one, two)
    ]
    assert np.median(apart_deg[0][:, 0]) < 3
    assert np.median(apart_deg[1][:, 1]) < 10 < 45 < np.median(apart_deg[0][:, 1])
    heights_km = [orbit.height_km for orbit in two.samples(200, seed=4)]
    assert heights_km == [orbit.height_km for orbit in two.samples(200, seed=4)]
    share = np.mean(np.abs(np.array(heights_km) - two.orbit.height_km) < 30)
    assert share == pytest.approx(two.contenders[0].chance, abs=0.02)


def test_a_precise_sighting_gives_the_original_construction():
    time = truth.at(evenings_s(LOW)[0])
    for model in ("precise", "classic"):
        fit = fit_sightings([Sighting(time, 57.4, 148.4)], ALPS, height_km=421.4, inclination_deg=51.64, model=model)
        original = orbit_from_sighting(ALPS, time, 57.4, 148.4, 421.4, 51.64, model=model)
        assert (fit.orbit.positions(time, 9000, 5) == original.positions(time, 9000, 5)).all()


@pytest.mark.parametrize("model", ["precise", "classic"])
@pytest.mark.parametrize(("heading_deg", "northbound"), [(45, True), (135, False)])
def test_overhead_the_heading_picks_the_branch(heading_deg, northbound, model):
    sighting = Sighting(truth.at(evenings_s(LOW)[0]), 90, 0, heading_deg=heading_deg, by_eye=True)
    fit = fit_sightings([sighting], Site(30, 9), height_km=420, inclination_deg=51.6, model=model)
    assert fit.orbit.northbound == northbound and fit.contenders == []


def test_sightings_of_different_satellites_are_refused():
    first, second = two_evenings(LOW).sightings
    with pytest.raises(InputError, match="different satellites"):
        fit_sightings([first, replace(second, going_deg=360 - second.going_deg)], ALPS)


def test_sightings_that_contradict_each_other_get_a_notice(notices):
    lines = "2021-09-18T18:55:20Z, 55, SSE, left", "2021-09-18T18:56:00Z, 20, NW, left"
    fit_sightings(map(parse_sighting, lines), ALPS)
    assert "misses the sighting of 2021-09-18 18:56:00" in notices[0] and "different satellites" in notices[0]


def test_the_errors_of_an_eye_are_not_taken_for_a_contradiction(notices):
    random = np.random.default_rng(2)
    for orbit in (LOW, HIGH):
        for _ in range(5):
            seen = [sighted(orbit, top_s, random=random) for top_s in evenings_s(orbit)]
            assert fit_sightings(seen, ALPS, height_km=round(orbit.height_km, 1)).pass_count == 3
    assert not any("different satellites" in notice for notice in notices)


def test_a_wrong_height_gives_way_to_the_sightings(notices):
    fit = fit_sightings(two_evenings(LOW).sightings, ALPS, height_km=560.5)
    assert any("left out" in notice for notice in notices)
    assert fit.orbit.height_km == pytest.approx(two_evenings(LOW).orbit.height_km)


@pytest.mark.parametrize(("clock", "words"), [("12:00", "daylight"), ("23:30", "shadow")])
def test_what_could_not_be_seen_gets_a_notice(clock, words, notices):
    place = noted(LOW, evenings_s(LOW)[0]).split(",", 1)[1]
    fit_sightings([parse_sighting(f"2024-03-10T{clock}Z,{place}")], ALPS, height_km=420)
    assert [words in notice for notice in notices] == [True]


def test_a_round_height_is_not_believed_to_the_kilometre():
    first_s, second_s, _ = evenings_s(LOW)
    miss_s, sigma_s = miss(fit_sightings([sighted(LOW, first_s)], ALPS, height_km=400).orbit, second_s)
    assert 250 < miss_s < sigma_s


def test_evenings_far_apart_leave_the_period_open():
    tops_s = seen_tops_s(HIGH, days=6)
    assert not fit_sightings([sighted(HIGH, tops_s[0]), sighted(HIGH, tops_s[-1])], ALPS).knows_period
