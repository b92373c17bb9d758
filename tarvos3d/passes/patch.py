"""The patch of sky in which a satellite is to be expected."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from tarvos3d.base.arrays import Floats
from tarvos3d.orbits.ageing import LOST_REVOLUTIONS
from tarvos3d.orbits.orbit import Orbit, sigma_of_rivals
from tarvos3d.sky.frames import angle_deg, cross, dot, normalized, teme_from_fixed
from tarvos3d.sky.site import Site

LOST_DEG = 60.0  # from this sigma on, the satellite could be anywhere in the sky, or below it
_MOST_SIGMA_DEG = 180.0
_MOST_AT_ONCE = 100_000  # orbits times moments, which bounds the memory
_LINEAR_REVOLUTIONS = 0.001  # less early or late than this, it moves on a straight line


@dataclass(frozen=True)
class Oval:
    """Where one of the possible orbits puts the satellite. Directions are TEME unit vectors from the site.

    `long_axis` and `short_axis` stand at right angles to `centre`, and the sizes are one standard deviation.
    """

    chance: float
    centre: Floats
    long_axis: Floats
    short_axis: Floats
    long_deg: float
    short_deg: float

    def outline(self, sigmas: float = 2.0, count: int = 48) -> Floats:
        """Directions (count, 3) round its edge. The last is the first again."""
        turns_rad = np.linspace(0, math.tau, count)[:, None]
        long_rad, short_rad = np.radians(np.minimum([sigmas * self.long_deg, sigmas * self.short_deg], 90))
        offsets = long_rad * np.cos(turns_rad) * self.long_axis + short_rad * np.sin(turns_rad) * self.short_axis
        angles_rad = np.linalg.norm(offsets, axis=1, keepdims=True)
        return self.centre * np.cos(angles_rad) + offsets * np.sinc(angles_rad / math.pi)


@dataclass(frozen=True)
class SkyPatch:
    """An oval for each possible orbit, the likeliest first, and the one sigma that takes them all in."""

    ovals: list[Oval]
    sigma_deg: float

    @property
    def is_lost(self) -> bool:
        return self.sigma_deg >= LOST_DEG


def sky_patch(orbit: Orbit, site: Site, time_s: float) -> SkyPatch | None:
    """None if the orbit has no stated uncertainty, or has decayed."""
    spreads = _spreads_of(orbit, site, np.array([time_s]))
    if not spreads or np.isnan(spreads[0].centres).any():
        return None
    ovals = [spread.first_oval() for spread in spreads if np.isfinite(spread.centres).all()]
    return SkyPatch(ovals, float(_joint_sigmas_deg(spreads)[0]))


def direction_sigmas_deg(orbit: Orbit, site: Site, times_s: ArrayLike) -> Floats | None:
    """One standard deviation of the direction along its worst axis, with every rival in it."""
    times = np.array(times_s, dtype=float, ndmin=1)
    if not (orbit.states_uncertainty and len(times)):
        return None
    batches = np.array_split(times, math.ceil(len(times) * len(orbit.possibilities) / _MOST_AT_ONCE))
    return np.concatenate([_joint_sigmas_deg(_spreads_of(orbit, site, batch)) for batch in batches])


@dataclass(frozen=True)
class _Spread:
    """An `Oval` for each of many times."""

    chance: float
    centres: Floats
    long_axes: Floats
    long_deg: Floats
    short_deg: Floats

    def first_oval(self) -> Oval:
        centre, long_axis = self.centres[0], self.long_axes[0]
        sizes_deg = float(self.long_deg[0]), float(self.short_deg[0])
        return Oval(self.chance, centre, long_axis, cross(centre, long_axis), *sizes_deg)


def _spreads_of(orbit: Orbit, site: Site, times_s: Floats) -> list[_Spread]:
    if not orbit.states_uncertainty:
        return []
    sites_km = teme_from_fixed(orbit.site_position_km(site), times_s)
    with np.errstate(invalid="ignore"):
        return [_spread(rival.orbit, rival.chance, sites_km, times_s) for rival in orbit.possibilities]


def _spread(orbit: Orbit, chance: float, sites_km: Floats, times_s: Floats) -> _Spread:
    positions, velocities = orbit.states_at(times_s)
    offsets_km = positions - sites_km
    centres = normalized(offsets_km)
    sideways = normalized(cross(centres, velocities))
    ahead = cross(sideways, centres)
    errors_km = orbit.errors_km(times_s)
    errors_deg = np.degrees(errors_km / np.sqrt(dot(offsets_km, offsets_km))[:, None])
    along_deg, across_deg = dot(errors_deg, ahead), dot(errors_deg, sideways)
    long_deg, short_deg, turns_rad = _main_axes(along_deg, across_deg)

    sigmas_s = np.linalg.norm(dot(errors_km, velocities), axis=0) / dot(velocities, velocities)
    bent = sigmas_s > _LINEAR_REVOLUTIONS * orbit.period_s
    if bent.any():
        swing_deg = _swing_deg(orbit, sites_km[bent], centres[bent], times_s[bent], sigmas_s[bent])
        long_deg[bent] = np.fmax(long_deg[bent], swing_deg)
    long_deg[sigmas_s > LOST_REVOLUTIONS * orbit.period_s] = _MOST_SIGMA_DEG
    long_axes = ahead * np.cos(turns_rad) + sideways * np.sin(turns_rad)
    return _Spread(chance, centres, long_axes, np.fmin(long_deg, _MOST_SIGMA_DEG), np.fmin(short_deg, _MOST_SIGMA_DEG))


def _main_axes(along_deg: Floats, across_deg: Floats) -> tuple[Floats, Floats, Floats]:
    """The long and the short sigma of independent errors (errors, n), and how far the long axis is turned across."""
    along, across = (along_deg**2).sum(axis=0), (across_deg**2).sum(axis=0)
    covariance = (along_deg * across_deg).sum(axis=0)
    # The eigenvalues of the covariance matrix lie half a gap to either side of their mean.
    mean, half_gap = (along + across) / 2, np.hypot((along - across) / 2, covariance)
    turns_rad = np.arctan2(2 * covariance, along - across)[:, None] / 2
    return np.sqrt(mean + half_gap), np.sqrt(np.maximum(mean - half_gap, 0)), turns_rad


def _swing_deg(orbit: Orbit, sites_km: Floats, centres: Floats, times_s: Floats, sigmas_s: Floats) -> Floats:
    """Half the angle to where it is if two sigmas early or late. One that comes head on seems still only briefly."""
    earlier, later = (orbit.positions_at(times_s + sigmas * sigmas_s) - sites_km for sigmas in (-2, 2))
    return np.fmax(angle_deg(earlier, centres), angle_deg(later, centres)) / 2


def _joint_sigmas_deg(spreads: list[_Spread]) -> Floats:
    if len(spreads) == 1:
        return spreads[0].long_deg
    with np.errstate(invalid="ignore"):
        apart_deg = np.array([angle_deg(spreads[0].centres, spread.centres) for spread in spreads])
    # A rival that has come down by then is as wrong as can be.
    apart_deg[np.isnan([spread.centres[:, 0] for spread in spreads])] = _MOST_SIGMA_DEG
    chances, own_deg = (
        np.array([spread.chance for spread in spreads]),
        np.array([spread.long_deg for spread in spreads]),
    )
    return np.minimum(sigma_of_rivals(chances, apart_deg, own_deg), _MOST_SIGMA_DEG)
