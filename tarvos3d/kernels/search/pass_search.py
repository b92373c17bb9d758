"""The search for passes: walks the intervals between nodes and cuts each where altitude turns or meets the floor."""

import math

from tarvos3d.base.arrays import Floats
from tarvos3d.base.earth import SPIN_RAD_S
from tarvos3d.kernels.compiling import constants, inlined, part
from tarvos3d.kernels.interpolation import BASIS, NODES, NODES_AFTER, NODES_BEFORE
from tarvos3d.kernels.search.arc import (
    ABOVE_FLOOR,
    ALT,
    AZ,
    CENTRE,
    CLIMBING,
    FIXED,
    POINT_COLUMNS,
    SATELLITE,
    SIN_FLOOR,
    SUN,
    UP,
    margin,
    mark,
    sin_alt_at,
    stretch_where,
    turning_point,
)
from tarvos3d.kernels.search.grids import BEGIN, END, STEP
from tarvos3d.kernels.search.visibility import follow_light, may_be_dark
from tarvos3d.kernels.sgp4.trigonometry import sin_cos

# A pass is a row of three points (time, altitude, azimuth), NaN where one is missing.
RISE, CULMINATION, SET, PASS_COLUMNS = constants(0, 3, 6, 9)
SEEN_COLUMNS = 6  # as the first rows of an arc
(NONE_YET,) = constants(0)
_UNDER_WAY_S = 1e-4  # a pass that begins within this of the start has risen before it


@part
def seen_from_site(
    times_s: Floats, positions: Floats, sun: Floats, frame: Floats, start_s: float, sidereal_rad: float, seen: Floats
) -> None:
    """Fill rows of `seen` with east, north and up of the satellite and of the Sun's direction at each node."""
    for node in range(len(times_s)):
        sin, cos = sin_cos(sidereal_rad + SPIN_RAD_S * (times_s[node] - start_s))
        x, y, z = positions[node, 0], positions[node, 1], positions[node, 2]
        sun_x, sun_y, sun_z = _towards_sun(sun, times_s[node])
        for axis in range(3):
            # The site's axis, turned with the Earth into TEME.
            axis_x, axis_y = frame[axis, 0] * cos - frame[axis, 1] * sin, frame[axis, 0] * sin + frame[axis, 1] * cos
            axis_z = frame[axis, 2]
            seen[node, SATELLITE + axis] = axis_x * x + axis_y * y + axis_z * z + frame[CENTRE, axis]
            seen[node, SUN + axis] = axis_x * sun_x + axis_y * sun_y + axis_z * sun_z


@inlined
def _towards_sun(sun: Floats, time_s: float) -> tuple[float, float, float]:
    """A unit vector, from the straight line between two rows of time, x, y, z."""
    place = (time_s - sun[0, 0]) / (sun[1, 0] - sun[0, 0])
    row = min(max(int(place), 0), len(sun) - 2)
    x = sun[row, 1] + (place - row) * (sun[row + 1, 1] - sun[row, 1])
    y = sun[row, 2] + (place - row) * (sun[row + 1, 2] - sun[row, 2])
    z = sun[row, 3] + (place - row) * (sun[row + 1, 3] - sun[row, 3])
    shrink = 1 / math.sqrt(x**2 + y**2 + z**2)
    return x * shrink, y * shrink, z * shrink


@part
def fit_arc(arc: Floats, seen: Floats, node: int, first_row: int) -> None:
    """Fit the three rows of SATELLITE or of SUN to the nodes round the interval that `node` opens."""
    for row in range(first_row, first_row + 3):
        at = seen[node - NODES_BEFORE :, row]
        values = (at[0], at[1], at[2], at[3], at[4], at[5], at[6], at[7])  # a tuple stays in registers
        for power in range(NODES):
            total = 0.0
            for other in range(NODES):
                total += BASIS[other, power] * values[other]
            arc[row, power] = total


@part
def _turn(arc: Floats, a: float, b: float) -> float:
    """Where the altitude is highest or lowest between a and b, or b if it only climbs or only sinks."""
    climb_a, climb_b = margin(arc, CLIMBING, a), margin(arc, CLIMBING, b)
    if (climb_a > 0) == (climb_b > 0):
        return b
    return min(max(turning_point(arc, CLIMBING, a, b, climb_a, climb_b), a), b)


@part
def _begin_pass(found: Floats, arc: Floats, x: float, node_s: float, step_s: float, start_s: float) -> None:
    for column in range(PASS_COLUMNS):
        found[column] = math.nan
    if node_s + x * step_s > start_s + _UNDER_WAY_S:
        mark(found, RISE, arc, x, node_s, step_s)


@part
def _follow(found: Floats, arc: Floats, a: float, b: float, node_s: float, step_s: float) -> None:
    """Extend a pass by a stretch above the floor in which the satellite only climbs or only sinks."""
    for x in (a, b):
        highest = found[CULMINATION + ALT]
        if math.isnan(highest) or sin_alt_at(arc, x) > highest:
            mark(found, CULMINATION, arc, x, node_s, step_s)


@part
def to_degrees(rows: Floats, point_columns: int) -> None:
    """Finish the points that `mark` has left in the first columns."""
    for row in range(len(rows)):
        for column in range(0, point_columns, POINT_COLUMNS):
            rows[row, column + ALT] = math.degrees(math.asin(rows[row, column + ALT]))
            rows[row, column + AZ] = math.degrees(rows[row, column + AZ]) % 360


@part
def fix_limits(arc: Floats, frame: Floats, limits: tuple[float, float, float]) -> None:
    """`limits` are the sines of the floor and of the Sun's lowest and highest altitude."""
    for column in range(3):
        arc[FIXED, column], arc[FIXED, SIN_FLOOR + column] = frame[CENTRE, column], limits[column]


@part
def strike_implausible(positions: Floats, plausible_km: Floats, seen: Floats) -> None:
    nearest_km, farthest_km = plausible_km[0], plausible_km[1]
    for node in range(len(positions)):
        radius_km = math.sqrt(positions[node, 0] ** 2 + positions[node, 1] ** 2 + positions[node, 2] ** 2)
        if not nearest_km <= radius_km <= farthest_km:
            seen[node, SATELLITE] = math.nan


@part
def walk(
    times_s: Floats,
    seen: Floats,
    grid: Floats,
    shadow: bool,
    arc: Floats,
    passes: Floats,
    count: int,
    spans: Floats,
) -> tuple[int, int, float]:
    """Add one satellite's passes after the first `count`. Returns the new count, its spans' and when it ended.

    The nodes lie on its grid, with gaps only where it is below the floor.
    """
    start_s, end_s, step_s = grid[BEGIN], grid[END], grid[STEP]
    span_count, is_up = NONE_YET, False
    for node in range(NODES_BEFORE, len(times_s) - NODES_AFTER):
        node_s = times_s[node]
        a, end = max((start_s - node_s) / step_s, 0.0), min((end_s - node_s) / step_s, 1.0)
        has_gap = times_s[node + NODES_AFTER] - times_s[node - NODES_BEFORE] > (NODES - 0.5) * step_s
        if a >= end or has_gap:
            continue
        fit_arc(arc, seen, node, SATELLITE)
        if math.isnan(arc[SATELLITE, 1]):
            return count, span_count, min(node_s, end_s)
        for b in (_turn(arc, a, end), end):
            if a >= b:
                continue
            begin, finish = stretch_where(arc, ABOVE_FLOOR, a, b)
            if begin <= finish:
                if not is_up:
                    _begin_pass(passes[count], arc, begin, node_s, step_s, start_s)
                    count += 1
                _follow(passes[count - 1], arc, begin, finish, node_s, step_s)
                if may_be_dark(arc, seen[node, SUN + UP], step_s):
                    fit_arc(arc, seen, node, SUN)
                    span_count = follow_light(spans, span_count, count - 1, arc, begin, finish, node_s, step_s, shadow)
                is_up = finish == b
                if not is_up:
                    mark(passes[count - 1], SET, arc, finish, node_s, step_s)
            elif is_up:  # it set exactly on the boundary
                mark(passes[count - 1], SET, arc, a, node_s, step_s)
                is_up = False
            a = b
    return count, span_count, end_s
