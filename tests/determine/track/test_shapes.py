"""Orbits of every shape from short arcs, with nothing looked up, and what is said where they stay open."""

from dataclasses import replace

import numpy as np
import pytest
from skyfield.elementslib import OsculatingElements
from skyfield.units import Distance, Velocity

from tarvos3d import fit_orbit
from tarvos3d.determine.equinoctial import as_elements, rows_through
from tarvos3d.kernels.sgp4.drag import lead_s_per_s2
from tarvos3d.orbits.sgp4_orbit import Sgp4Orbit
from tarvos3d.passes.patch import sky_patch
from tests.support import truth
from tests.support.satellites import ALPS, KINDS, START_S, STATION, made_up
from tests.support.tracks import glimpses, miss_and_sigma_deg, tops_s, track, well_up_s

SHAPES = KINDS | {
    "drifting": made_up(0.993, 0.09, 14, node=130, bstar=0),
    "transfer": made_up(2.28, 0.725, 27, perigee=250, bstar=1e-5),
}


@pytest.mark.parametrize("kind", ["navigation", "molniya", "transfer", "geostationary", "drifting"])
def test_three_short_arcs_over_two_weeks_give_any_shape(kind):
    orbit = SHAPES[kind]
    fit = fit_orbit(glimpses(orbit, [0, 5, 13]))
    assert fit.orbit.height_km == pytest.approx(orbit.elements.moved_to(fit.orbit.epoch_s).height_km, abs=3)
    assert fit.orbit.eccentricity == pytest.approx(orbit.eccentricity, abs=0.01)
    miss_deg, sigma_deg = miss_and_sigma_deg(fit.orbit, orbit, well_up_s(orbit, 18))
    assert miss_deg < 3 * sigma_deg < 3


@pytest.mark.parametrize("kind", ["molniya", "transfer"])
def test_one_short_arc_of_an_ellipse_is_never_a_confident_circle(kind):
    orbit = SHAPES[kind]
    for day in range(3):
        fit = fit_orbit(glimpses(orbit, [day], span_s=60))
        height = fit.estimates["height_km"]
        assert abs(height.value - orbit.height_km) < 3 * height.sigma
        miss_deg, sigma_deg = miss_and_sigma_deg(fit.orbit, orbit, well_up_s(orbit, day + 4))
        assert miss_deg < 3 * sigma_deg


def test_rivals_are_kept_and_widen_the_patch(notices):
    orbit = SHAPES["transfer"]
    fit = fit_orbit(glimpses(orbit, [0, 20], points=2, span_s=40))
    assert fit.orbit.rivals and any("ambiguous" in notice for notice in notices)
    patch = sky_patch(fit.orbit, ALPS, well_up_s(orbit, 27))
    assert sum(oval.chance for oval in patch.ovals) == pytest.approx(1)
    assert len(patch.ovals) > 1 and patch.sigma_deg > 10


def test_a_low_orbit_over_months_follows_its_latest_passes(notices):
    """The air is thicker in the last month, so no one set of elements fits all."""
    before = made_up(15.3, bstar=1e-4)
    after = Sgp4Orbit(replace(before.elements.moved_to(START_S + 60 * 86_400), bstar=5e-4))
    points = []
    for orbit, days in ((before, (0, 1, 3, 30)), (after, (80, 86, 89, 90))):
        for day in days:
            top_s = truth.culminations_s(truth.satellite(orbit), ALPS, START_S + day * 86_400, 1, 25)[0]
            points += track(orbit, top_s, points=8 if day == 0 else 4)
    fit = fit_orbit(points)
    miss_deg, sigma_deg = miss_and_sigma_deg(fit.orbit, after, well_up_s(after, 91))
    assert miss_deg < min(1, 3 * sigma_deg)
    assert [one.too_old for one in fit.residuals] == [True] * 20 + [False] * 16
    assert any("too old" in notice for notice in notices) and not any("Set aside" in notice for notice in notices)


def test_a_manoeuvre_among_the_passes_is_said_and_is_in_the_sigma(notices):
    before = KINDS["sun-synchronous"]
    then = before.elements.moved_to(START_S + 4 * 86_400)
    after = Sgp4Orbit(replace(then, revolutions_per_day=then.revolutions_per_day - 0.004))
    points = []
    for orbit, day in ((before, 0), (before, 1), (before, 3), (after, 6), (after, 7)):
        points += track(orbit, truth.culminations_s(truth.satellite(orbit), ALPS, START_S + day * 86_400, 1, 25)[0])
    miss_deg, sigma_deg = miss_and_sigma_deg(fit_orbit(points).orbit, after, well_up_s(after, 9))
    assert miss_deg < 3 * sigma_deg and any("manoeuvre" in notice for notice in notices)


def test_a_fit_goes_on_from_after_a_high_satellite_was_moved():
    before = KINDS["geostationary"]
    then = before.elements.moved_to(START_S + 14 * 86_400)
    after = Sgp4Orbit(replace(then, revolutions_per_day=then.revolutions_per_day - 0.004))
    fit = fit_orbit(glimpses(before, [0, 2, 5, 9, 12], span_s=400) + glimpses(after, [19, 22], span_s=400))
    miss_deg, sigma_deg = miss_and_sigma_deg(fit.orbit, after, well_up_s(after, 26))
    assert miss_deg < min(0.5, 3 * sigma_deg)


def test_misses_far_beyond_the_stated_accuracy_are_said(notices):
    points = track(STATION, tops_s(STATION)[0], noise_deg=0.1)
    fit_orbit([replace(one, sigma_deg=0.003) for one in points])
    assert any("far more than their accuracy" in notice for notice in notices)


def test_the_patch_lies_along_the_track_and_is_as_long_as_the_timing_says():
    top_s = tops_s(STATION)[0]
    orbit, time_s = fit_orbit(track(STATION, top_s)).orbit, top_s + 100
    (oval,) = sky_patch(orbit, ALPS, time_s).ovals
    here, ahead = (truth.seen(STATION, ALPS, time_s + step_s) for step_s in (0, orbit.time_sigmas_s([time_s])[0]))
    assert oval.long_deg == pytest.approx(here.separation_from(ahead).degrees, rel=0.7)
    edge_deg = np.degrees(np.arccos(oval.outline(2, 49) @ oval.centre))
    assert (edge_deg.max(), edge_deg.min()) == pytest.approx((2 * oval.long_deg, 2 * oval.short_deg))
    assert sky_patch(orbit, ALPS, top_s + 40 * 86_400).is_lost
    assert sky_patch(STATION, ALPS, time_s) is None


def test_the_ellipse_through_a_state_is_skyfields():

    position, velocity = np.array([9000.0, -4000, 3000]), np.array([3.0, 5.5, -2.5])
    true = OsculatingElements(Distance(km=position), Velocity(km_per_s=velocity), truth.moment(START_S), 398_600.8)
    found = as_elements(rows_through(position[None], velocity[None], 0.0)[0], START_S)
    angles = true.inclination, true.longitude_of_ascending_node, true.argument_of_periapsis, true.mean_anomaly
    assert (found.semi_major_axis_km, found.eccentricity) == pytest.approx((true.semi_major_axis.km, true.eccentricity))
    assert (found.inclination_deg, found.node_deg, found.perigee_deg, found.mean_anomaly_deg) == pytest.approx(
        [angle.degrees for angle in angles]
    )


@pytest.mark.parametrize(("motion", "e"), [(15.5, 0.0005), (14.5, 0.04), (2.28, 0.72)])
def test_the_lead_from_drag_is_sgp4s(motion, e):
    free, dragged = (made_up(motion, e, bstar=bstar) for bstar in (0, 1e-4))
    age_s = 3 * 86_400
    then = [one.elements.moved_to(START_S + age_s) for one in (free, dragged)]
    apart_deg = np.diff([one.perigee_deg + one.mean_anomaly_deg for one in then])[0]
    lead_s = lead_s_per_s2(free.elements.semi_major_axis_km, e) * 1e-4 * age_s**2
    assert lead_s == pytest.approx(apart_deg / 360 * free.period_s, rel=0.2)
