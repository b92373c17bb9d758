"""Where to stand for a transit, and how sure that is."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from tarvos3d.base.arrays import Floats
from tarvos3d.base.earth import EQUATOR_KM
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.transits.geometry import Alignment, View
from tarvos3d.passes.transits.records import CentreLine
from tarvos3d.sky.frames import dot
from tarvos3d.sky.site import Site, geodetic
from tarvos3d.sky.time import DAY_S, to_datetime

MAX_WITHIN_KM = 500.0
_FIRST_SAMPLES, _SAMPLES, _ROUNDS = 65, 9, 7  # to two millionths of the time searched
_LONGEST_REVOLUTIONS = 0.125  # to either side; a slow satellite that hardly moves against the body turns back by then
# How far published elements put a low satellite beside its true path, measured on successive sets of the ISS.
_ASIDE_KM, _ASIDE_KM_PER_DAY = 0.2, 0.05
_LOW_RADIUS_KM = EQUATOR_KM + 420


class Nearest(NamedTuple):
    """Where the centre line comes nearest to the site. The place and the distance are NaN if it misses the Earth."""

    time_s: float
    place_km: Floats
    distance_km: float


def least_s(
    cost: Callable[[Floats], Floats], middles_s: Floats, reach_s: ArrayLike, samples: int, rounds: int
) -> Floats:
    """Where a cost with one dip is least, within reach of each middle. Each round looks closer at the best sample."""
    offsets_s = np.multiply.outer(reach_s, np.linspace(-1, 1, samples))
    for _ in range(rounds):
        times_s = middles_s[:, None] + offsets_s
        costs = cost(times_s)
        middles_s = times_s[np.arange(len(times_s)), np.where(np.isnan(costs), np.inf, costs).argmin(axis=1)]
        offsets_s = offsets_s * 2 / (samples - 1)
    return middles_s


def nearest_places(alignment: Alignment, times_s: Floats, views: Sequence[View]) -> list[Nearest]:
    """The nearest place on each centre line, for times of least separation, and the views then."""

    def chords_km(times_s: Floats) -> Floats:
        return np.linalg.norm(alignment.centre_line_km(times_s) - alignment.site.position_km, axis=-1)

    # The axis is never farther from the site than the place where it meets the ground.
    reach_deg = [2 * view.separation_deg + math.degrees(MAX_WITHIN_KM / view.range_km) for view in views]
    reach_s = np.divide(reach_deg, [view.speed_deg_s for view in views])
    reach_s = np.minimum(reach_s, _LONGEST_REVOLUTIONS * alignment.orbit.period_s)
    # The first look is the closest, since a line that grazes the Earth is short.
    times_s = least_s(chords_km, times_s, reach_s, _FIRST_SAMPLES, 1)
    times_s = least_s(chords_km, times_s, reach_s * 2 / (_FIRST_SAMPLES - 1), _SAMPLES, _ROUNDS)
    distances_km = 2 * EQUATOR_KM * np.arcsin(np.minimum(chords_km(times_s) / (2 * EQUATOR_KM), 1))
    return list(map(Nearest, times_s.tolist(), alignment.centre_line_km(times_s), distances_km.tolist()))


def centre_line_at(alignment: Alignment, nearest: Nearest) -> CentreLine | None:
    site, (there_s, place_km, distance_km) = alignment.site, nearest
    if math.isnan(distance_km):
        return None
    lat_deg, lon_deg, _ = geodetic(place_km)
    there = Site(float(lat_deg), float(lon_deg), site.elevation_m)
    east_km, north_km, _ = site.axes @ (place_km - site.position_km)
    central = replace(alignment, site=there).view_at(there_s)
    # A step across the line of sight is a longer one on the ground, the more it points upwards.
    stretch = 1 / math.sqrt(1 - float(dot(central.across, there.direction(90, 0, there_s))) ** 2)
    aside_km = _sigma_across_km(alignment.orbit, there_s, central.across)
    return CentreLine(
        site=there,
        distance_km=distance_km,
        az_deg=math.degrees(math.atan2(east_km, north_km)) % 360,
        time=to_datetime(there_s),
        duration_s=central.crossing_s,
        width_km=2 * central.range_km * math.radians(central.body_radius_deg) * stretch,
        sigma_km=None if aside_km is None else aside_km * stretch,
    )


def time_sigma_s(orbit: Orbit, time_s: float) -> float | None:
    """The orbit's own, or else what is typical of published elements."""
    sigmas_s = orbit.time_sigmas_s([time_s])
    if sigmas_s is not None:
        return float(sigmas_s[0])
    typical_s = orbit.typical_sigmas_s([time_s])
    return typical_s[0] if typical_s else None


def _sigma_across_km(orbit: Orbit, time_s: float, across: Floats) -> float | None:
    """A late satellite keeps to its path, but the Earth has turned on under it. And the path itself may be off."""
    sigma_s = time_sigma_s(orbit, time_s)
    if sigma_s is None:
        return None
    (position_km,), (velocity_km_s,) = orbit.states_at([time_s])
    late_km = sigma_s * abs(float(dot(velocity_km_s, across)))
    age_days = abs(time_s - orbit.epoch_s) / DAY_S
    aside_km = (_ASIDE_KM + _ASIDE_KM_PER_DAY * age_days) * math.hypot(*position_km) / _LOW_RADIUS_KM
    fitted_km = float(np.linalg.norm(dot(orbit.errors_km([time_s]), across))) if orbit.states_uncertainty else 0.0
    return math.hypot(max(late_km, fitted_km), aside_km)
