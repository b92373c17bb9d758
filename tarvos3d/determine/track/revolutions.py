"""Brings orbits to another pass on time, for every number of revolutions that could lie between."""

import math

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.base.earth import GM_KM3_S2
from tarvos3d.determine.candidates import Candidates
from tarvos3d.determine.equinoctial import MOTION, STEPS, states_of_rows
from tarvos3d.determine.geometry import circle_rate_rad_s, lengths
from tarvos3d.determine.solver import probes_of
from tarvos3d.determine.track.problem import drag_shifts_s
from tarvos3d.measurements.track import Track
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.sky.frames import angle_deg, dot
from tarvos3d.sky.time import DAY_S

_REACH_SIGMAS = 4.5
_MOST_EITHER_WAY = 150
_CORRECTIONS = 3  # as the change is not quite linear
_STEPS_IN_TIME, _FINEST_S = 200, 0.1
_SEARCH_STEPS = (48, 12, 12)  # round the orbit, and then twice round the best place


def starts_through(new_pass: Track, known: Candidates, most: int) -> Candidates:
    """The likeliest change to each known orbit, for each count of revolutions. Of those, the `most` likeliest."""
    time_s = new_pass.middle_s
    probed = known.rows[:, None] + probes_of(STEPS)
    positions, velocities = states_of_rows(probed, known.epoch_s, np.array([time_s]))
    velocities = velocities[:, 0]
    # How many seconds early a unit of each parameter makes the satellite, and from that the cheapest way to gain one.
    sensitivities_s = dot(positions[:, 1:, 0] - positions[:, :1, 0], velocities) / dot(velocities, velocities) / STEPS
    covariances_s = np.einsum("kij,kj->ki", known.covariances, sensitivities_s)
    variances_s2 = (covariances_s * sensitivities_s).sum(axis=1)
    changes_per_s = covariances_s / variances_s2[:, None]
    by_drag_s = drag_shifts_s(known.rows, np.array([time_s - known.epoch_s]))[:, 0]
    sigmas_s = np.sqrt(variances_s2 + by_drag_s**2)

    counts = np.arange(-_MOST_EITHER_WAY, _MOST_EITHER_WAY + 1)
    periods_s = DAY_S / known.rows[:, MOTION, None]
    delays_s = seconds_behind(new_pass, known.epoch_s, known.rows)[:, None] + counts * periods_s
    sigmas = delays_s / sigmas_s[:, None]
    # The nearest count is always tried, as the satellite may have been moved.
    parents, columns = np.nonzero((np.abs(sigmas) < _REACH_SIGMAS) | (counts == 0))
    scores = known.scores[parents] + np.minimum(sigmas[parents, columns] ** 2, _REACH_SIGMAS**2)
    likeliest = np.argsort(scores)[:most]
    parents, columns = parents[likeliest], columns[likeliest]
    rows = known.rows[parents] + changes_per_s[parents] * delays_s[parents, columns, None]
    rows = _on_time(new_pass, known.epoch_s, rows, changes_per_s[parents])
    return Candidates.starting(known.epoch_s, rows, known.components[parents], known.noise[parents])


def retimed(new_pass: Track, epoch_s: float, rows: Floats) -> Floats:
    """Each orbit with the least change of its period that brings it there on time."""
    changes_per_s = np.zeros(rows.shape)
    changes_per_s[:, MOTION] = rows[:, MOTION] / (new_pass.middle_s - epoch_s)
    return _on_time(new_pass, epoch_s, rows, changes_per_s)


def _on_time(new_pass: Track, epoch_s: float, rows: Floats, changes_per_s: Floats) -> Floats:
    for _ in range(_CORRECTIONS):
        rows = rows + changes_per_s * seconds_behind(new_pass, epoch_s, rows)[:, None]
    return rows


def seconds_behind(one_pass: Track, epoch_s: float, rows: Floats) -> Floats:
    """How long after the pass's middle each orbit comes nearest to that line of sight, within half a revolution."""
    middle = len(one_pass) // 2
    site_km = one_pass.sites_km[middle]
    positions, velocities = (states[:, 0] for states in states_of_rows(rows, epoch_s, one_pass.times_s[[middle]]))
    # For one revolution, Kepler's ellipse will do. Places on it are counted in eccentric anomaly from the satellite.
    radii_km = lengths(positions)[:, None]
    axes_km = 1 / (2 / radii_km - dot(velocities, velocities)[:, None] / GM_KM3_S2)
    rates_rad_s = circle_rate_rad_s(axes_km)
    e_cos, e_sin = 1 - radii_km / axes_km, dot(positions, velocities)[:, None] / np.sqrt(GM_KM3_S2 * axes_km)
    best_rad, span_rad = np.zeros((len(rows), 1)), math.tau
    for steps in _SEARCH_STEPS:
        turns_rad = best_rad + np.linspace(-span_rad / 2, span_rad / 2, steps + 1)
        sin, versine = np.sin(turns_rad), 1 - np.cos(turns_rad)
        # Lagrange's coefficients
        f = 1 - axes_km / radii_km * versine
        g_s = ((1 - e_cos) * sin + e_sin * versine) / rates_rad_s
        offsets_km = f[..., None] * positions[:, None] + g_s[..., None] * velocities[:, None] - site_km
        # The distance from the line, not the angle: a satellite on the far side is never near.
        distances = lengths(offsets_km) * angle_deg(offsets_km, one_pass.directions[middle])
        best_rad = np.take_along_axis(turns_rad, np.argmin(distances, axis=1)[:, None], axis=1)
        span_rad = 2 * span_rad / steps
    mean_rad = best_rad - e_cos * np.sin(best_rad) + e_sin * (1 - np.cos(best_rad))
    return (((mean_rad + math.pi) % math.tau - math.pi) / rates_rad_s)[:, 0]


def seconds_ahead(orbit: Orbit, other: Orbit, time_s: float) -> float:
    """How much later the other orbit passes the place where this one is, within half a revolution."""
    position, best_s, span_s = orbit.positions_at(time_s)[0], 0.0, other.period_s
    while span_s > _FINEST_S:
        delays_s = best_s + np.linspace(-span_s / 2, span_s / 2, _STEPS_IN_TIME + 1)
        apart_deg = angle_deg(other.positions_at(time_s + delays_s), position)
        best_s = delays_s[np.argmin(np.nan_to_num(apart_deg, nan=180))]
        span_s = 2 * span_s / _STEPS_IN_TIME
    return float(best_s)
