"""The three frames: J2000 for the stars, TEME for orbits, and the Earth-fixed one. UT1 is taken as UTC."""

from functools import lru_cache

import erfa
import numpy as np
from numpy.typing import ArrayLike

from tarvos3d.base.arrays import Floats
from tarvos3d.sky.time import DAY_S, JULIAN_DATE_1970

# Terrestrial time less UTC since 2017. A minute's error in it moves the Moon by half an arcminute.
_TERRESTRIAL_AHEAD_S = 69.184


def terrestrial_date(time_s: ArrayLike) -> tuple[float, Floats]:
    """The two-part Julian date in terrestrial time that ERFA takes."""
    return JULIAN_DATE_1970, (np.asarray(time_s, dtype=float) + _TERRESTRIAL_AHEAD_S) / DAY_S


def sidereal_angle_rad(time_s: ArrayLike) -> Floats:
    """Greenwich mean sidereal time (IAU 1982): the angle from TEME to the Earth-fixed frame."""
    return erfa.ufunc.gmst82(JULIAN_DATE_1970, np.asarray(time_s, dtype=float) / DAY_S)


@lru_cache(maxsize=1024)
def sidereal_at_midnight(day: int) -> tuple[float, float]:
    """The time at which a day since 1970 begins, and the sidereal angle then."""
    return day * DAY_S, float(sidereal_angle_rad(day * DAY_S))


def teme_from_j2000(time_s: ArrayLike) -> Floats:
    """The matrix (..., 3, 3) of precession and nutation."""
    universal = JULIAN_DATE_1970, np.asarray(time_s, dtype=float) / DAY_S
    return erfa.rz(-sidereal_angle_rad(time_s), erfa.c2t00b(*terrestrial_date(time_s), *universal, 0.0, 0.0))


def fixed_from_teme(vectors: ArrayLike, time_s: ArrayLike) -> Floats:
    return turned_about_pole(vectors, -sidereal_angle_rad(time_s))


def teme_from_fixed(vectors: ArrayLike, time_s: ArrayLike) -> Floats:
    return turned_about_pole(vectors, sidereal_angle_rad(time_s))


def turned_about_pole(vectors: ArrayLike, angle_rad: Floats) -> Floats:
    points, cos, sin = np.asarray(vectors, dtype=float), np.cos(angle_rad), np.sin(angle_rad)
    x = points[..., 0] * cos - points[..., 1] * sin
    turned = np.empty((*np.shape(x), 3))
    turned[..., 0], turned[..., 1], turned[..., 2] = x, points[..., 0] * sin + points[..., 1] * cos, points[..., 2]
    return turned


def direction_of_ra_dec(ra_deg: ArrayLike, dec_deg: ArrayLike, time_s: ArrayLike) -> Floats:
    """The TEME unit vector towards a J2000 place."""
    return erfa.rxp(teme_from_j2000(time_s), unit_vector(ra_deg, dec_deg))


def ra_dec_deg(directions: ArrayLike, time_s: ArrayLike) -> tuple[Floats, Floats]:
    """The J2000 place of a TEME direction."""
    return lon_lat_deg(erfa.trxp(teme_from_j2000(time_s), directions))


def unit_vector(lon_deg: ArrayLike, lat_deg: ArrayLike) -> Floats:
    return erfa.ufunc.s2c(np.radians(lon_deg), np.radians(lat_deg))


def lon_lat_deg(vectors: ArrayLike) -> tuple[Floats, Floats]:
    """Longitude from 0 to 360, and latitude."""
    lon_rad, lat_rad = erfa.ufunc.c2s(vectors)
    return np.degrees(lon_rad) % 360, np.degrees(lat_rad)


def normalized(vectors: Floats) -> Floats:
    return vectors / np.sqrt(dot(vectors, vectors))[..., None]


def dot(a: ArrayLike, b: ArrayLike) -> Floats:
    """The dot product along the last axis."""
    return erfa.ufunc.pdp(a, b)


def cross(a: ArrayLike, b: ArrayLike) -> Floats:
    """The cross product along the last axis; for small arrays far quicker than numpy's."""
    return erfa.ufunc.pxp(a, b)


def angle_deg(a: ArrayLike, b: ArrayLike) -> Floats:
    """The angle between vectors of any length."""
    return np.degrees(erfa.ufunc.sepp(a, b))


def wrapped_deg(angle: ArrayLike) -> Floats:
    """The same angle, from -180 to 180."""
    return (np.asarray(angle, dtype=float) + 180) % 360 - 180
