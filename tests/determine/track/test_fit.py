from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest

from tarvos3d import InputError, Site, find_passes, fit_orbit
from tarvos3d.determine.estimates import QUANTITIES
from tarvos3d.determine.track.reduction import reduce_observations
from tarvos3d.inputs import examples
from tests.support import truth
from tests.support.satellites import ALPS, KINDS, STATION, made_up
from tests.support.tracks import night_top_s, tops_s, track


def assert_true_within_sigmas(fit, orbit, **largest_sigmas):
    elements = orbit.elements.moved_to(fit.orbit.epoch_s)
    for key, largest in largest_sigmas.items():
        estimate = fit.estimates[key]
        assert abs(estimate.value - QUANTITIES[key].of(elements)) < 3.5 * estimate.sigma < 3.5 * largest, key


def timing_errors(fit, orbit, days):
    """For each pass after the fit, the error in seconds and its stated sigma."""
    true_s = truth.culminations_s(truth.satellite(orbit), ALPS, fit.orbit.epoch_s, days + 0.2, 0)
    passes = find_passes(fit.orbit, ALPS, fit.orbit.epoch + timedelta(hours=1), days, 20)
    return np.array([(np.abs(true_s - p.culmination.time.timestamp()).min(), p.time_sigma_s) for p in passes]).T


def nights(orbit, days, points=6, **noise):
    tops = tops_s(orbit, days=max(days) + 1.5, min_alt_deg=25)
    chosen = [tops[np.argmin(np.abs(tops - tops[0] - day * 86_400))] for day in days]
    return [one for top_s in chosen for one in track(orbit, top_s, points=points, **noise)]


def test_the_nine_measurements_alone_give_the_iss(notices):
    fit = fit_orbit(examples.measurements())
    assert fit.orbit.inclination_deg == pytest.approx(51.6, abs=0.3)
    assert fit.orbit.height_km == pytest.approx(421, abs=15)
    assert fit.pass_count == 1 and len(fit.residuals) == 9
    assert not [notice for notice in notices if "outlier" not in notice]


@pytest.mark.parametrize("kind", ["station", "sun-synchronous", "polar"])
def test_one_pass_gives_height_inclination_and_period(kind):
    orbit = KINDS[kind]
    fit = fit_orbit(track(orbit, tops_s(orbit)[0]))
    assert_true_within_sigmas(fit, orbit, height_km=25, inclination_deg=0.1, period_min=0.5)
    assert 0.007 < fit.noise_deg < 0.05
    assert fit.rms_deg < 0.15


def test_the_sigmas_from_one_pass_cover_the_errors_without_padding():
    random, sigmas_off = np.random.default_rng(4), []
    for _ in range(20):
        orbit = made_up(random.uniform(14, 15.5), random.rayleigh(0.002), *random.uniform([50, 0, 0], [99, 360, 360]))
        height = fit_orbit(track(orbit, tops_s(orbit)[0])).estimates["height_km"]
        sigmas_off.append(abs(height.value - orbit.height_km) / height.sigma)
    assert max(sigmas_off) < 3 and np.median(sigmas_off) > 0.3


def test_a_known_height_and_inclination_sharpen_one_pass():
    points = track(STATION, tops_s(STATION)[0])
    known = fit_orbit(points, height_km=round(STATION.height_km, 1), inclination_deg=51.64)
    errors_s, sigmas_s = timing_errors(known, STATION, 1)
    assert (errors_s < 3 * sigmas_s).all() and sigmas_s.max() < 6
    assert timing_errors(fit_orbit(points), STATION, 1)[1].max() > 30


def test_two_weeks_give_the_drag():
    orbit = made_up(bstar=5e-4)
    fit = fit_orbit(nights(orbit, [0, 1, 4, 9, 14]))
    assert_true_within_sigmas(fit, orbit, height_km=0.1, inclination_deg=0.02, eccentricity=3e-4)
    assert fit.estimates["bstar"].value == pytest.approx(5e-4, rel=0.01)
    errors_s, sigmas_s = timing_errors(fit, orbit, 3)
    assert errors_s.max() < 1.5 and (errors_s < 3 * sigmas_s).all()
    assert (fit.pass_count, fit.rival_heights_km) == (5, [])


@pytest.mark.parametrize("orbit", [KINDS["ellipse"], KINDS["sun-synchronous"], made_up(14.6, 0.03, 74, bstar=5e-5)])
def test_several_nights_of_elliptical_and_sun_synchronous_orbits(orbit):
    fit = fit_orbit(nights(orbit, [0, 1, 3, 6], points=8))
    assert_true_within_sigmas(fit, orbit, height_km=0.2, inclination_deg=0.02, eccentricity=1e-3)
    assert timing_errors(fit, orbit, 2)[0].max() < 3


def test_two_sites_give_the_height_by_parallax():
    orbit, other = made_up(14.6, 0.04, 74, bstar=0), Site(48.3, 11, 500)
    top_s = tops_s(orbit)[0]
    fit = fit_orbit([one for site in (ALPS, other) for one in track(orbit, top_s, site, 4, 30, 0.005, 0.01)])
    radius_km = truth.satellite(orbit).at(truth.moment(top_s)).distance().km
    assert np.linalg.norm(fit.orbit.positions_at(top_s)) == pytest.approx(radius_km, abs=1.5)


def test_outliers_are_named_and_set_aside(notices):
    points = track(STATION, night_top_s(STATION), points=14)
    points[3] = replace(points[3], dec_deg=points[3].dec_deg - 2, source="line 5")
    points[9] = replace(points[9], time=points[9].time + timedelta(seconds=5), source="line 11")
    fit = fit_orbit(points)
    assert [row for row, one in enumerate(fit.residuals) if one.outlier] == [3, 9]
    assert fit.residuals[9].along_s == pytest.approx(-5, abs=0.5)
    assert len(notices) == 2 and "line 5" in notices[0] and "line 11" in notices[1]
    assert_true_within_sigmas(fit, STATION, height_km=25, inclination_deg=0.1)


@pytest.mark.parametrize(("wrong", "hours"), [(slice(12, 18), 1), (slice(17, 18), 24 * 30)], ids=["zone", "date"])
def test_a_night_with_a_wrong_time_is_set_aside_whole(wrong, hours, notices):
    points = nights(STATION, [0, 1, 3])
    points[wrong] = strays = [replace(one, time=one.time + timedelta(hours=hours)) for one in points[wrong]]
    fit = fit_orbit(points)
    assert [one.observation for one in fit.residuals if one.outlier] == strays
    assert all(np.hypot(one.along_deg, one.across_deg) <= 180 for one in fit.residuals)
    assert sum("the whole pass" in notice for notice in notices) == 1
    assert_true_within_sigmas(fit, STATION, height_km=0.5, inclination_deg=0.03)


def test_an_open_count_of_revolutions_is_said(notices):
    fit = fit_orbit(nights(STATION, [0, 24], points=3, span_s=20, noise_deg=0.1, noise_s=0.5))
    assert any("revolutions" in notice and "ambiguous" in notice for notice in notices)
    assert fit.rival_heights_km


@pytest.mark.parametrize(
    ("offsets_s", "remedy"),
    [([], "Give a table"), ([0], "as a sighting"), ([0, 30], "Add points"), ([0, 6000, 12_000], "second point")],
)
def test_too_few_points_say_what_to_add(offsets_s, remedy):
    points = truth.observed(STATION, ALPS, tops_s(STATION)[0] + np.array(offsets_s)) if offsets_s else []
    with pytest.raises(InputError, match=remedy):
        fit_orbit(points)


def test_two_points_and_a_height_are_enough():
    fit = fit_orbit(track(STATION, tops_s(STATION)[0], points=2, span_s=60), height_km=round(STATION.height_km))
    assert_true_within_sigmas(fit, STATION, inclination_deg=0.5)


@pytest.mark.parametrize(("hours", "warning"), [(-4, "in daylight"), (9, "below the horizon")])
def test_a_wrong_zone_is_suspected(hours, warning, notices):
    reduce_observations(examples.measurements(hours * 3600))
    assert any(warning in notice and "zone" in notice for notice in notices)


def test_a_track_through_the_zenith_north_ra_zero_and_midnight_has_no_jump():
    midnight_s = STATION.epoch_s
    orbit = made_up(inclination=90, node=0, perigee=0, anomaly=30)
    below = truth.wgs84.subpoint_of(truth.satellite(orbit).at(truth.moment(midnight_s)))
    site = Site(below.latitude.degrees, below.longitude.degrees)
    points = track(orbit, midnight_s, site, 11, 100, 0.002, 0.002)
    assert np.ptp([one.ra_deg for one in points]) > 300
    assert fit_orbit(points).rms_deg < 0.01
    reduction = reduce_observations(points)
    assert reduction.culmination.alt_deg > 89.9
    assert reduction.culmination.time.timestamp() == pytest.approx(midnight_s, abs=0.1)
    for row in reduction.observations[1:]:
        assert row.speed_deg_s == pytest.approx(row.expected_speed_deg_s, rel=0.02)


def test_the_reduction_is_the_thesis_but_for_its_sidereal_time_and_precession():
    reduction = reduce_observations(examples.measurements())
    first, last = reduction.observations[0], reduction.observations[-1]
    assert (first.alt_deg, first.az_deg, last.alt_deg, last.az_deg) == pytest.approx(
        (30.55, 215.63, 40.44, 94.67), abs=0.8
    )
    assert (reduction.culmination.alt_deg, reduction.culmination.az_deg) == pytest.approx((57.1, 149), abs=1.5)
    assert reduce_observations(examples.measurements()[:4]).culmination is None


@pytest.mark.parametrize("seed", range(12))
def test_points_that_are_no_orbit_end_in_a_message(seed, notices):
    random = np.random.default_rng(seed)
    places = random.uniform([0, -90], [360, 90], (9, 2)) if seed % 3 else np.tile([300.0, 8 * seed], (9, 1))
    points = [
        replace(one, ra_deg=ra, dec_deg=dec) for one, (ra, dec) in zip(examples.measurements(), places, strict=True)
    ]
    reduce_observations(points)
    notices.clear()
    try:
        fit = fit_orbit(points)
    except InputError as error:
        assert "No orbit" in str(error)
    else:
        assert any("misses" in notice for notice in notices) or fit.orbit.height_km > 30_000
        assert np.isfinite([(one.value, one.sigma) for one in fit.estimates.values()]).all()
