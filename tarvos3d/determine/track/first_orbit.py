"""First orbits from one pass. It shows a direction and how that moves, but barely the range and how that changes."""

from typing import NamedTuple

import numpy as np

from tarvos3d.base.arrays import Flags, Floats, Indices
from tarvos3d.base.earth import SGP4_RADIUS_KM
from tarvos3d.determine.candidates import Candidates
from tarvos3d.determine.equinoctial import is_orbit, perigee_km_of, rows_through
from tarvos3d.determine.geometry import circle_rate_rad_s, on_sphere
from tarvos3d.determine.population import HIGHEST_KM, LOWEST_KM, Known, Population
from tarvos3d.determine.track.noise import ANGLE, expected_noise, student_neg2_log_density
from tarvos3d.measurements.track import Track
from tarvos3d.sky.frames import angle_deg, cross, dot, normalized

_MOST_POINTS, _MOST_CIRCLES = 40, 3
_CIRCLE_HEIGHTS_KM = np.geomspace(LOWEST_KM + 30, HIGHEST_KM, 400)
_LADDER_HEIGHTS_KM = np.geomspace(LOWEST_KM + 30, HIGHEST_KM, 90)
_CLIMBS = np.linspace(-0.9, 0.9, 25)  # as shares of a circle's speed at that height
_LONGEST_ARC_S = 3600.0  # for which an ellipse is near enough to a plain oscillation
_ROUGHNESS = 0.003  # the share of the arc by which it is not


class Ladder(NamedTuple):
    rows: Floats
    misfits: Floats  # how badly each meets the points between the ends, as a score
    is_rising: Flags


def first_starts(one_pass: Track, population: Population) -> Candidates:
    """The starts for each family: the circles, or else the best rising and the best falling ellipse."""
    rows, components, families = [], [], np.arange(len(population.families))
    circles = _circles(one_pass, population.known)
    ellipses, misfits, is_rising = ladder(one_pass, population.known)
    for circle in circles:
        rows += [circle] * len(families)
        components += list(families)
    scores = population.neg2_log_densities(ellipses) + misfits[:, None]
    for side in (is_rising, ~is_rising):
        if not side.any():
            continue
        best_of_each_family = ellipses[side][np.argmin(scores[side], axis=0)]
        rows += list(best_of_each_family[~population.is_round])
        components += list(families[~population.is_round])
    all_rows, all_components = np.reshape(rows, (len(rows), circles.shape[1])), np.array(components, dtype=int)
    return Candidates.starting(one_pass.middle_s, all_rows, all_components, expected_noise(one_pass))


def ladder(one_pass: Track, known: Known) -> Ladder:
    """Orbits through both ends of a pass, for a grid of heights and rates of climb, at the pass's `middle_s`."""
    epoch_s = one_pass.middle_s
    track = one_pass[np.abs(one_pass.times_s - epoch_s) <= _LONGEST_ARC_S / 2].thinned(_MOST_POINTS)
    radii_km, climbs = (grid.ravel() for grid in np.meshgrid(SGP4_RADIUS_KM + _LADDER_HEIGHTS_KM, _CLIMBS))
    rates_rad_s = circle_rate_rad_s(radii_km)[:, None]
    turns_rad = rates_rad_s * (track.times_s - epoch_s)
    first_rad, last_rad = turns_rad[:, :1], turns_rad[:, -1:]
    first_km = on_sphere(track.sites_km[0], track.directions[0], radii_km * (1 + climbs * first_rad[:, 0]))
    last_km = on_sphere(track.sites_km[-1], track.directions[-1], radii_km * (1 + climbs * last_rad[:, 0]))
    # The oscillation, position × cos(turn) + ahead × sin(turn), that goes through both.
    positions = (first_km * np.sin(last_rad) - last_km * np.sin(first_rad)) / np.sin(last_rad - first_rad)
    aheads_km = (last_km * np.cos(first_rad) - first_km * np.cos(last_rad)) / np.sin(last_rad - first_rad)
    rows = rows_through(positions, aheads_km * rates_rad_s, known.drag)
    lasting = is_orbit(rows) & (perigee_km_of(rows) > 0)

    turns_rad = turns_rad[lasting, :, None]
    paths_km = positions[lasting, None] * np.cos(turns_rad) + aheads_km[lasting, None] * np.sin(turns_rad)
    rough_deg = _ROUGHNESS * angle_deg(track.directions[0], track.directions[-1])
    sigmas_deg = np.sqrt(track.sigmas_deg**2 + expected_noise(track)[ANGLE] ** 2 + rough_deg**2)
    misfits = student_neg2_log_density(angle_deg(paths_km - track.sites_km, track.directions) / sigmas_deg).sum(axis=1)
    return Ladder(rows[lasting], misfits, climbs[lasting] > 0)


def _circles(one_pass: Track, known: Known) -> Floats:
    """Those on which the motion seen is the one that Kepler's law gives. Medians over pairs keep outliers out."""
    epoch_s, track = one_pass.middle_s, one_pass.thinned(_MOST_POINTS)
    early = np.arange((len(track) + 1) // 2)
    late = early + len(track) // 2
    heights_km = _CIRCLE_HEIGHTS_KM if known.height_km is None else np.array([known.height_km])
    radii_km = SGP4_RADIUS_KM + heights_km
    points = on_sphere(track.sites_km, track.directions, radii_km[:, None])
    rates_rad_s = circle_rate_rad_s(radii_km)
    swept_rad = np.radians(angle_deg(points[:, early], points[:, late]))
    kepler_rad = rates_rad_s[:, None] * (track.times_s[late] - track.times_s[early])
    misfits = np.median(np.abs(swept_rad - kepler_rad) / (swept_rad + kepler_rad + 1e-12), axis=1)
    dips = _dips(misfits)[:_MOST_CIRCLES]

    points, rates_rad_s = points[dips], rates_rad_s[dips, None]
    normals = normalized(np.median(cross(points[:, early], points[:, late]), axis=1))
    turns_rad = (rates_rad_s * (epoch_s - track.times_s))[..., None]
    each_at_epoch = points * np.cos(turns_rad) + cross(normals[:, None], points) * np.sin(turns_rad)
    positions = np.median(each_at_epoch, axis=1)
    positions = normalized(positions - normals * dot(positions, normals)[:, None]) * radii_km[dips, None]
    return rows_through(positions, cross(normals, positions) * rates_rad_s, known.drag)


def _dips(values: Floats) -> Indices:
    """The places of the local minima, lowest first. The ends may be among them."""
    padded = np.pad(values, 1, "maximum")
    dips = np.flatnonzero((values <= padded[:-2]) & (values <= padded[2:]))
    return dips[np.argsort(values[dips])]
