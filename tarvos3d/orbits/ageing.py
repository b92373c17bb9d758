"""How elements age: how far the satellite strays from them, and when they are of no more use."""

from bisect import bisect
from typing import NamedTuple

import numpy as np

from tarvos3d.base.arrays import Floats, Numbers
from tarvos3d.base.earth import DAY_S, SGP4_RADIUS_KM
from tarvos3d.kernels.sgp4.drag import drag_sigma, lead_s_per_s2, steady_sigma_s, timing_sigma_s
from tarvos3d.kernels.shapes import BSTAR, ECCENTRICITY, MOTION, semi_major_axis_km
from tarvos3d.orbits.elements import MeanElements

LOST_REVOLUTIONS = 0.25  # this early or late, a satellite is over another continent
# An orbit serves for so many days with its perigee below each of these heights, and for longest above them all.
_PERIGEE_STEPS_KM = 250, 300, 350, 500, 700
_USEFUL_DAYS = 2, 5, 10, 30, 60, 180
_GEOSTATIONARY_DAYS = 90  # they are steered against a drift that the elements go on with
_GEOSTATIONARY_WITHIN_S = 0.02 * DAY_S
_ROUND = 0.05  # an ellipse with a greater eccentricity meets the air only briefly
_ELLIPSE_DAYS = 30
_NO_DRAG = 1e-30  # keeps a B* of 0 out of a division


class Ageing(NamedTuple):
    """The errors of a set of elements, as standard deviations that add as squares.

    Angles are at the Earth's centre: in a low orbit, 0.008° is a kilometre.
    """

    at_epoch_deg: float
    along_deg_per_day: float
    across_deg_per_day: float
    drag_share: float  # of B*, by which it is off over the days that follow
    least_drag: float

    def drag_sigma(self, bstar: Numbers) -> Numbers:
        return drag_sigma(self.drag_share, self.least_drag, bstar)

    def across_sigma_deg(self, age_s: Numbers) -> Numbers:
        return (self.at_epoch_deg**2 + (self.across_deg_per_day * age_s / DAY_S) ** 2) ** 0.5

    def steady_sigma_s(self, motion: Numbers, age_s: Numbers) -> Numbers:
        """How early or late the satellite is without the drag. `motion` is in revolutions a day."""
        return steady_sigma_s(self.at_epoch_deg, self.along_deg_per_day, motion, age_s)

    def timing_sigma_s(self, elements: MeanElements, time_s: float) -> float:
        """How early or late it is in all."""
        shape = elements.revolutions_per_day, elements.eccentricity, elements.bstar
        return timing_sigma_s(self, *shape, time_s - elements.epoch_s)


# Any set out of a catalogue, which states no errors, if the satellite has not manoeuvred.
PUBLISHED = Ageing(0.008, 0.015, 0.003, drag_share=0.5, least_drag=7e-5)
# A good fit, ours or a catalogue's, on its way into the future: what SGP4 leaves out, and the air's change in a week.
PREDICTED = Ageing(0.009, 0.01, 0.0007, drag_share=0.3, least_drag=4.5e-5)
# The same among the passes that it was fitted to, where the elements have absorbed most of that.
FITTED = Ageing(0.0045, 0.0012, 0.0004, drag_share=0.1, least_drag=1.5e-5)


def useful_age_s(elements: MeanElements) -> float:
    """How far from their epoch elements still tell one pass from the next."""
    period_s, axis_km = DAY_S / elements.revolutions_per_day, elements.semi_major_axis_km
    if abs(period_s - DAY_S) < _GEOSTATIONARY_WITHIN_S:
        return _GEOSTATIONARY_DAYS * DAY_S
    perigee_km = axis_km * (1 - elements.eccentricity) - SGP4_RADIUS_KM
    by_height_s = _USEFUL_DAYS[bisect(_PERIGEE_STEPS_KM, perigee_km)] * DAY_S
    if elements.eccentricity > _ROUND:
        return max(by_height_s, _ELLIPSE_DAYS * DAY_S)
    return min(by_height_s, _lost_by_drag_s(period_s, axis_km, elements.bstar))


def useful_ages_s(elements: Floats) -> Floats:
    """The same for each row of a table. For one row, numpy would take a tenth of the time of a whole search."""
    motions, eccentricities, bstars = elements.T[MOTION], elements.T[ECCENTRICITY], elements.T[BSTAR]
    periods_s, axes_km = DAY_S / motions, semi_major_axis_km(motions)
    perigees_km = axes_km * (1 - eccentricities) - SGP4_RADIUS_KM
    by_height_s = np.take(_USEFUL_DAYS, np.searchsorted(_PERIGEE_STEPS_KM, perigees_km, side="right")) * DAY_S
    by_drag_s = _lost_by_drag_s(periods_s, axes_km, bstars)
    is_ellipse = eccentricities > _ROUND
    ages_s = np.where(is_ellipse, np.maximum(by_height_s, _ELLIPSE_DAYS * DAY_S), np.minimum(by_height_s, by_drag_s))
    return np.where(abs(periods_s - DAY_S) < _GEOSTATIONARY_WITHIN_S, _GEOSTATIONARY_DAYS * DAY_S, ages_s)


def _lost_by_drag_s(period_s: Numbers, axis_km: Numbers, bstar: Numbers) -> Numbers:
    """The drag term can be wrong by all of its size: the air changes with the Sun, and thrust is fitted as drag."""
    lead_per_s = (abs(bstar) + _NO_DRAG) * lead_s_per_s2(axis_km, 0 * axis_km)
    return (LOST_REVOLUTIONS * period_s / lead_per_s) ** 0.5
