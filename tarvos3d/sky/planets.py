"""The planets that the eye can see: where they appear from the Earth's centre, in TEME, and how bright they are."""

import math

import erfa
import numpy as np
from numpy.typing import ArrayLike

from tarvos3d.base.arrays import Floats
from tarvos3d.sky.frames import angle_deg, normalized, teme_from_j2000, terrestrial_date, unit_vector

PLANETS = {"Mercury": 1, "Venus": 2, "Mars": 4, "Jupiter": 5, "Saturn": 6}  # with ERFA's numbers
_AU_KM = erfa.DAU / 1000

# Mallama and Hilton's (2018) magnitudes at 1 au from both the Sun and the Earth, as polynomials in the phase angle in
# degrees, highest power first.
_PHASE_CURVES = {
    "Mercury": (-3.0334e-12, 1.6893e-9, -3.4265e-7, 3.3644e-5, -1.6336e-3, 6.3280e-2, -0.613),
    "Venus": (8.938e-9, -2.814e-6, 3.687e-4, -1.044e-3, -4.384),
    "Mars": (-1.302e-4, 2.267e-2, -1.601),
    "Jupiter": (6.16e-4, -3.7e-4, -9.395),
    "Saturn": (0.026, -8.914),
}
# As a thin crescent, Venus brightens again: its clouds scatter light forwards.
_THIN_VENUS_DEG, _THIN_VENUS_CURVE = 163.7, (8.39034e-3, -2.81914, 236.05828)
# Saturn's rings add this for each unit of the sine of their tilt, and a surge that fades away from opposition.
_RINGS_MAG, _SURGE_MAG, _SURGE_FADING_PER_DEG = -1.825, -0.378, 2.25
_SATURNS_POLE = unit_vector(40.589, 83.537)


def planet_km(name: str, time_s: ArrayLike) -> Floats:
    """Where one of PLANETS appears, to about an arcminute."""
    _, from_earth_au = _from_sun_and_earth_au(name, time_s)
    return erfa.rxp(teme_from_j2000(time_s), from_earth_au) * _AU_KM


def planet_magnitude(name: str, time_s: float) -> float:
    """Above the air."""
    from_sun_au, from_earth_au = _from_sun_and_earth_au(name, time_s)
    phase_deg = float(angle_deg(from_sun_au, from_earth_au))
    curve: tuple[float, ...] = _PHASE_CURVES[name]
    if name == "Venus" and phase_deg > _THIN_VENUS_DEG:
        curve = _THIN_VENUS_CURVE
    magnitude = float(np.polyval(curve, phase_deg))
    if name == "Saturn":
        sin_tilt = abs(float(normalized(from_earth_au) @ _SATURNS_POLE))
        magnitude += sin_tilt * (_RINGS_MAG + _SURGE_MAG * math.exp(-_SURGE_FADING_PER_DEG * phase_deg))
    return magnitude + 5 * math.log10(math.hypot(*from_sun_au) * math.hypot(*from_earth_au))


def _from_sun_and_earth_au(name: str, time_s: ArrayLike) -> tuple[Floats, Floats]:
    """The planet's place from the Sun and from the Earth, in J2000.

    Going back along the relative velocity accounts for both light time and aberration.
    """
    date = terrestrial_date(time_s)
    # The bare ufuncs do not warn outside the years they were fitted for, where they only grow slowly worse.
    planet, _ = erfa.ufunc.plan94(*date, PLANETS[name])
    earth, _, _ = erfa.ufunc.epv00(*date)
    offset_au = planet["p"] - earth["p"]
    light_time_days = np.linalg.norm(offset_au, axis=-1, keepdims=True) / erfa.DC
    return planet["p"], offset_au - (planet["v"] - earth["v"]) * light_time_days
