"""One interval between nodes, as seen from the site: polynomials in x from 0 to 1, and what can be asked of them.

An arc is an array (7, NODES). Rows 0 to 2 hold the satellite's east, north and up in km, and rows 3 to 5 the Sun's
direction. Row 6 holds what stays fixed: the Earth's centre as seen from the site, the limits and the shape.
"""

import math

from tarvos3d.base.arrays import Floats
from tarvos3d.base.earth import EQUATOR_KM
from tarvos3d.kernels.compiling import constants, inlined, part
from tarvos3d.kernels.extinction import extinction_mag
from tarvos3d.kernels.interpolation import NODES
from tarvos3d.kernels.phase import flat_light, usual_light

SATELLITE, SUN, FIXED, ARC_ROWS = constants(0, 3, 6, 7)
EAST, NORTH, UP = range(3)  # the rows of a vector
CENTRE = 3  # the row of a site's frame that follows its three axes
TIME, ALT, AZ, POINT_COLUMNS = range(4)  # the columns of a point
SIN_FLOOR, SIN_SUN_LOW, SIN_SUN_HIGH = 3, 4, 5  # columns of row FIXED, after the Earth's centre
IS_FLAT = 6  # the next column: 1 for a satellite that shines by `flat_light`
ABOVE_FLOOR, CLIMBING, SUNLIT, DARK = constants(0, 1, 2, 3)  # questions for `margin`
_MOST_STEPS, _SOLVED = 40, 1e-8  # of an interval: a few microseconds
_NOWHERE = 2.0, -1.0  # a stretch that ends before it starts
STANDARD_RANGE_KM = 1000.0
_FADING_PER_MAG = 0.4 * math.log(10)  # five magnitudes are a factor of 100


@inlined
def vector_at(arc: Floats, row: int, x: float) -> tuple[float, float, float]:
    east = north = up = 0.0
    for power in range(NODES - 1, -1, -1):
        east = east * x + arc[row + EAST, power]
        north = north * x + arc[row + NORTH, power]
        up = up * x + arc[row + UP, power]
    return east, north, up


@inlined
def sin_alt_at(arc: Floats, x: float) -> float:
    east, north, up = vector_at(arc, SATELLITE, x)
    return up / math.sqrt(east**2 + north**2 + up**2)


@part
def margin(arc: Floats, question: int, x: float) -> float:
    """A smooth number that is positive while the answer is yes."""
    if question == ABOVE_FLOOR:
        return sin_alt_at(arc, x) - arc[FIXED, SIN_FLOOR]
    if question == CLIMBING:
        return _climb(arc, x)
    if question == DARK:
        _, _, sun_up = vector_at(arc, SUN, x)
        return min(arc[FIXED, SIN_SUN_HIGH] - sun_up, sun_up - arc[FIXED, SIN_SUN_LOW])
    return _before_shadow_km(arc, x)


@inlined
def _climb(arc: Floats, x: float) -> float:
    """The derivative of the sine of the altitude."""
    east, north, up = vector_at(arc, SATELLITE, x)
    d_east = d_north = d_up = 0.0
    for power in range(NODES - 1, 0, -1):
        d_east = d_east * x + power * arc[SATELLITE + EAST, power]
        d_north = d_north * x + power * arc[SATELLITE + NORTH, power]
        d_up = d_up * x + power * arc[SATELLITE + UP, power]
    squared = east**2 + north**2 + up**2
    return (d_up - up * (east * d_east + north * d_north + up * d_up) / squared) / math.sqrt(squared)


@inlined
def _before_shadow_km(arc: Floats, x: float) -> float:
    """How much farther from the Sun the satellite could be, at its height, before the Earth's shadow has it."""
    east, north, up = vector_at(arc, SATELLITE, x)
    sun_east, sun_north, sun_up = vector_at(arc, SUN, x)
    east, north, up = east - arc[FIXED, EAST], north - arc[FIXED, NORTH], up - arc[FIXED, UP]  # from the Earth's centre
    sunward_km = east * sun_east + north * sun_north + up * sun_up
    return sunward_km + math.sqrt(max(east**2 + north**2 + up**2 - EQUATOR_KM**2, 0.0))


@part
def turning_point(arc: Floats, question: int, a: float, b: float, at_a: float, at_b: float) -> float:
    """Where the answer changes between a and b, given the margins there (regula falsi, Illinois variant)."""
    for _ in range(_MOST_STEPS):
        x = (a * at_b - b * at_a) / (at_b - at_a) if at_b != at_a else b
        if abs(x - b) < _SOLVED:
            break
        at_x = margin(arc, question, x)
        if (at_x > 0) == (at_b > 0):
            at_a /= 2
        else:
            a, at_a = b, at_b
        b, at_b = x, at_x
    return x


@part
def stretch_where(arc: Floats, question: int, a: float, b: float) -> tuple[float, float]:
    """The part of a short stretch in which the answer is yes. It ends before it starts if there is none."""
    at_a, at_b = margin(arc, question, a), margin(arc, question, b)
    if (at_a > 0) == (at_b > 0):
        return (a, b) if at_a > 0 else _NOWHERE
    x = min(max(turning_point(arc, question, a, b, at_a, at_b), a), b)
    return (a, x) if at_a > 0 else (x, b)


@part
def mark(row: Floats, column: int, arc: Floats, x: float, node_s: float, step_s: float) -> None:
    """Note a point: its time, the sine of its altitude, and its azimuth in radians. Most are overwritten."""
    east, north, up = vector_at(arc, SATELLITE, x)
    row[column + TIME] = node_s + x * step_s
    row[column + ALT] = up / math.sqrt(east**2 + north**2 + up**2)
    row[column + AZ] = math.atan2(east, north)


@part
def brightness(arc: Floats, x: float) -> float:
    """The satellite's light, as a multiple of its light overhead at 1000 km and half phase."""
    east, north, up = vector_at(arc, SATELLITE, x)
    sun_east, sun_north, sun_up = vector_at(arc, SUN, x)
    range_km = math.sqrt(east**2 + north**2 + up**2)
    cos_phase = min(max(-(east * sun_east + north * sun_north + up * sun_up) / range_km, -1.0), 1.0)
    phase_deg = math.degrees(math.acos(cos_phase))
    lit = flat_light(phase_deg) if arc[FIXED, IS_FLAT] else usual_light(phase_deg)
    through_air = math.exp(-_FADING_PER_MAG * extinction_mag(up / range_km))
    return lit * (STANDARD_RANGE_KM / range_km) ** 2 * through_air
