"""What follows from the size and the shape of an orbit. Python calls the parts for one orbit, as plain functions."""

import math

from tarvos3d.base.arrays import Numbers
from tarvos3d.base.earth import DAY_S, GM_KM3_S2, SGP4_RADIUS_KM
from tarvos3d.kernels.compiling import part

# A table of elements has a row for each orbit, with the fields of `MeanElements` in their order and units.
EPOCH, MOTION, ECCENTRICITY, INCLINATION, NODE, PERIGEE, ANOMALY, BSTAR, ELEMENT_COLUMNS = range(9)

_REENTRY_KM = SGP4_RADIUS_KM + 60
_WILD_APOGEES = 1.3
_NODES_A_CIRCLE = 18
_USUAL_STEP_S, _MOST_HALVINGS, _MOST_DOUBLINGS = 240.0, 5, 2


@part
def semi_major_axis_km(revolutions_per_day: Numbers) -> Numbers:
    """Kepler's third law."""
    return (GM_KM3_S2 * (DAY_S / (math.tau * revolutions_per_day)) ** 2) ** (1 / 3)


@part
def plausible_km(axis_km: float, eccentricity: float) -> tuple[float, float]:
    """The distances from the Earth's centre below which a satellite has decayed, and beyond which SGP4 runs wild."""
    return _REENTRY_KM, _WILD_APOGEES * axis_km * (1 + eccentricity)


@part
def node_step_s(period_s: float, eccentricity: float) -> float:
    """How far apart nodes may lie for interpolation to be good to a metre or two.

    Steps are halves and doubles of one another, so that searches of different spans share their nodes.
    """
    perigee_rate = (1 + eccentricity) ** 0.5 / (1 - eccentricity) ** 1.5  # as a multiple of the mean motion
    overtones = 1 + 3 * eccentricity**0.5  # an ellipse has them, and they need closer nodes still
    longest_s = period_s / (_NODES_A_CIRCLE * perigee_rate * overtones)
    doublings = math.floor(math.log2(longest_s / _USUAL_STEP_S))
    return _USUAL_STEP_S * 2.0 ** min(max(doublings, -_MOST_HALVINGS), _MOST_DOUBLINGS)
