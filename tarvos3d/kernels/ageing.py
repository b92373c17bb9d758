"""How an orbit ages: how early or late it typically is, and when it is of no more use.

Python calls the parts for one orbit, as plain functions.
"""

import math

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.base.earth import DAY_S, SGP4_RADIUS_KM
from tarvos3d.kernels.compiling import kernel, part
from tarvos3d.kernels.sgp4.drag import lead_s_per_s2
from tarvos3d.kernels.shapes import BSTAR, ECCENTRICITY, MOTION, semi_major_axis_km

# As angles at the Earth's centre: a kilometre in a low orbit, and two more each day.
_FRESH_DEG, _DEG_PER_DAY = 0.008, 0.015
_DRAG_SHARE, _LEAST_DRAG = 0.5, 7e-5  # by which B* is off over the days that follow
_ASIDE_KM, _ASIDE_KM_PER_DAY = 1.0, 0.3

LOST_REVOLUTIONS = 0.25  # this early or late, a satellite is over another continent
# Below each height of the perigee in km, the days for which an orbit serves. The thinner the air, the longer.
_DAYS_BELOW_KM = ((250, 2), (300, 5), (350, 10), (500, 30), (700, 60))
_DAYS_ABOVE_THE_AIR = 180
_GEOSTATIONARY_DAYS = 90  # they are steered against a drift that the elements go on with
_GEOSTATIONARY_WITHIN_S = 0.02 * DAY_S
_ROUND = 0.05  # an ellipse beyond this meets the air only briefly
_ELLIPSE_DAYS = 30


@part
def typical_time_sigma_s(revolutions_per_day: float, eccentricity: float, bstar: float, age_s: float) -> float:
    """One standard deviation for published elements, which state none, if the satellite has not manoeuvred."""
    without_drag_deg = math.hypot(_FRESH_DEG, _DEG_PER_DAY / DAY_S * age_s)
    without_drag_s = without_drag_deg / 360 * DAY_S / revolutions_per_day
    drag_error = math.hypot(_DRAG_SHARE * bstar, _LEAST_DRAG)
    by_drag_s = drag_error * lead_s_per_s2(semi_major_axis_km(revolutions_per_day), eccentricity) * age_s**2
    return math.hypot(without_drag_s, by_drag_s)


def typical_aside_km(age_s: float) -> float:
    """One standard deviation of how far published elements are from the path itself."""
    return _ASIDE_KM + _ASIDE_KM_PER_DAY * abs(age_s) / DAY_S


@kernel
def useful_ages_s(elements: Floats) -> Floats:
    ages_s = np.empty(len(elements))
    for row in range(len(elements)):
        ages_s[row] = useful_age_s(elements[row, MOTION], elements[row, ECCENTRICITY], elements[row, BSTAR])
    return ages_s


@part
def useful_age_s(revolutions_per_day: float, eccentricity: float, bstar: float) -> float:
    """How far from its epoch an orbit still tells one pass from the next."""
    period_s, axis_km = DAY_S / revolutions_per_day, semi_major_axis_km(revolutions_per_day)
    if abs(period_s - DAY_S) < _GEOSTATIONARY_WITHIN_S:
        return _GEOSTATIONARY_DAYS * DAY_S
    by_height_s = _days_by_height(axis_km * (1 - eccentricity) - SGP4_RADIUS_KM) * DAY_S
    if eccentricity > _ROUND:
        return max(by_height_s, _ELLIPSE_DAYS * DAY_S)
    if bstar == 0:
        return by_height_s
    # The drag term can be wrong by all of its size: the air changes with the Sun, and thrust is fitted as drag.
    lost_to_drag_s = math.sqrt(LOST_REVOLUTIONS * period_s / abs(bstar) / lead_s_per_s2(axis_km, 0.0))
    return min(by_height_s, lost_to_drag_s)


@part
def _days_by_height(perigee_km: float) -> int:
    for below_km, days in _DAYS_BELOW_KM:
        if perigee_km < below_km:
            return days
    return _DAYS_ABOVE_THE_AIR
