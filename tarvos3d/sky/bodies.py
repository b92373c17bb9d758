"""The Sun and the Moon, from the Earth's centre, in TEME."""

import math
from functools import lru_cache

import erfa
import numpy as np
from numpy.typing import ArrayLike

from tarvos3d.base.arrays import Flags, Floats
from tarvos3d.base.earth import EQUATOR_KM
from tarvos3d.sky.frames import dot, normalized, teme_from_j2000, terrestrial_date
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import DAY_S

_AU_KM = erfa.DAU / 1000


@lru_cache(maxsize=2048)
def _sun_at_midnight(day: int) -> tuple[float, float, float, float]:
    time_s = day * DAY_S
    # The bare ufunc does not warn outside 1900 to 2100, where the series only grows slowly worse.
    earth, _, _ = erfa.ufunc.epv00(*terrestrial_date(time_s))
    light_time_days = np.linalg.norm(earth["p"]) / erfa.DC
    x, y, z = (teme_from_j2000(time_s) @ (earth["v"] * light_time_days - earth["p"]) * _AU_KM).tolist()
    return time_s, x, y, z


def sun_table(start_s: float, end_s: float) -> Floats:
    """The Sun's time, x, y and z at each midnight round a span.

    A straight line between them is good to an arcsecond.
    """
    return _sun_at_midnights(math.floor(start_s / DAY_S), math.floor(end_s / DAY_S) + 1).copy()


@lru_cache(maxsize=16)
def _sun_at_midnights(first_day: int, last_day: int) -> Floats:
    return np.array([_sun_at_midnight(day) for day in range(first_day, last_day + 1)])


def sun_km(time_s: ArrayLike) -> Floats:
    """Where the Sun appears."""
    days = np.asarray(time_s, dtype=float) / DAY_S
    midnights, which = np.unique(np.floor(days), return_inverse=True)
    ends = np.array([[_sun_at_midnight(int(day)), _sun_at_midnight(int(day) + 1)] for day in midnights])
    ends = ends.reshape(-1, 2, 4)[which.reshape(days.shape)]
    return ends[..., 0, 1:] + (days % 1)[..., None] * (ends[..., 1, 1:] - ends[..., 0, 1:])


def moon_km(time_s: ArrayLike) -> Floats:
    return erfa.rxp(teme_from_j2000(time_s), erfa.ufunc.moon98(*terrestrial_date(time_s))["p"]) * _AU_KM


def sun_alt_deg(site: Site, time_s: ArrayLike) -> Floats:
    return site.alt_az_deg(sun_km(time_s), time_s)[0]


def is_sunlit(position_km: Floats, sun_km: Floats) -> Flags:
    """Whether the Sun's centre is clear of the Earth, taken as a sphere."""
    clearance_km = np.sqrt(np.maximum(dot(position_km, position_km) - EQUATOR_KM**2, 0))
    return dot(position_km, normalized(sun_km)) + clearance_km > 0
