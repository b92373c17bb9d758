"""Cuts a span where the satellite goes behind a skyline, and where it comes out again.

A skyline has rows of azimuth and altitude in degrees, in order, from a turn before north to two turns after it.
"""

import math

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.kernels.compiling import kernel, part
from tarvos3d.kernels.interpolation import NODES, NODES_AFTER, NODES_BEFORE
from tarvos3d.kernels.search.arc import ALT, ARC_ROWS, FIXED, IS_FLAT, SATELLITE, SUN, brightness, mark, vector_at
from tarvos3d.kernels.search.pass_search import SEEN_COLUMNS, fit_arc, seen_from_site, to_degrees
from tarvos3d.kernels.search.visibility import BEGINS, BRIGHTNESS, BY_HORIZON, ENDS, FIRST, LAST, PEAK

NO_ROOM = -1
_STEPS = 60  # in an interval: 4 s apart for a low orbit
_CLOSE_STEPS = 80  # in a step that comes near the skyline: 0.05 s, so that not even a mast is stepped over
_HALVINGS = 10
_SAG_DEG = 0.1  # how far a path may bend within a step


@part
def _alt_az_deg(arc: Floats, x: float) -> tuple[float, float]:
    east, north, up = vector_at(arc, SATELLITE, x)
    return math.degrees(math.atan2(up, math.sqrt(east**2 + north**2))), math.degrees(math.atan2(east, north))


@part
def _row_before(skyline: Floats, az_deg: float) -> int:
    low, high = 0, len(skyline) - 1
    while high - low > 1:
        middle = (low + high) // 2
        if skyline[middle, 0] <= az_deg:
            low = middle
        else:
            high = middle
    return low


@part
def _skyline_deg(skyline: Floats, az_deg: float) -> float:
    row = _row_before(skyline, az_deg)
    share = (az_deg - skyline[row, 0]) / (skyline[row + 1, 0] - skyline[row, 0])
    return skyline[row, 1] + share * (skyline[row + 1, 1] - skyline[row, 1])


@part
def _is_clear(arc: Floats, skyline: Floats, x: float) -> bool:
    alt_deg, az_deg = _alt_az_deg(arc, x)
    return alt_deg > _skyline_deg(skyline, az_deg)


@part
def _comes_near(arc: Floats, skyline: Floats, a: float, b: float) -> bool:
    """Whether the altitudes of a step overlap those of the skyline below it."""
    (alt_a, az_a), (alt_b, az_b) = _alt_az_deg(arc, a), _alt_az_deg(arc, b)
    az_b = az_a + (az_b - az_a + 180) % 360 - 180
    at_a, at_b = _skyline_deg(skyline, az_a), _skyline_deg(skyline, az_b)
    lowest, highest = min(at_a, at_b), max(at_a, at_b)
    for row in range(_row_before(skyline, min(az_a, az_b)) + 1, _row_before(skyline, max(az_a, az_b)) + 1):
        lowest, highest = min(lowest, skyline[row, 1]), max(highest, skyline[row, 1])
    return min(alt_a, alt_b) - _SAG_DEG < highest and max(alt_a, alt_b) + _SAG_DEG > lowest


@part
def _clear_edge(arc: Floats, skyline: Floats, clear: float, hidden: float) -> float:
    for _ in range(_HALVINGS):
        middle = (clear + hidden) / 2
        if _is_clear(arc, skyline, middle):
            clear = middle
        else:
            hidden = middle
    return clear


@part
def _begin(piece: Floats, arc: Floats, x: float, node_s: float, step_s: float) -> None:
    for column in (FIRST, PEAK, LAST):
        mark(piece, column, arc, x, node_s, step_s)
    piece[BRIGHTNESS], piece[BEGINS], piece[ENDS] = brightness(arc, x), BY_HORIZON, BY_HORIZON


@part
def _extend(piece: Floats, arc: Floats, x: float, node_s: float, step_s: float) -> None:
    mark(piece, LAST, arc, x, node_s, step_s)
    if piece[LAST + ALT] > piece[PEAK + ALT]:
        mark(piece, PEAK, arc, x, node_s, step_s)
    piece[BRIGHTNESS] = max(piece[BRIGHTNESS], brightness(arc, x))


@kernel
def clear_pieces(
    times_s: Floats,
    positions: Floats,
    span_s: tuple[float, float],
    sidereal_rad: float,
    frame: Floats,
    sun: Floats,
    skyline: Floats,
    is_flat: bool,
    pieces: Floats,
) -> int:
    """Fill rows of `pieces` as spans, with the stretches above the skyline. Returns their number, or NO_ROOM.

    The nodes are evenly spaced. The other arguments are those of `sweep`.
    """
    start_s, end_s = span_s
    step_s = times_s[1] - times_s[0]
    seen, arc = np.empty((len(times_s), SEEN_COLUMNS)), np.empty((ARC_ROWS, NODES))
    seen_from_site(times_s, positions, sun, frame, start_s, sidereal_rad, seen)
    arc[FIXED, IS_FLAT] = is_flat
    count, was_clear = 0, False
    for node in range(NODES_BEFORE, len(times_s) - NODES_AFTER):
        node_s = times_s[node]
        x, end = max((start_s - node_s) / step_s, 0.0), min((end_s - node_s) / step_s, 1.0)
        fit_arc(arc, seen, node, SATELLITE)
        fit_arc(arc, seen, node, SUN)
        if node == NODES_BEFORE and _is_clear(arc, skyline, x):
            count, was_clear = 1, True
            _begin(pieces[0], arc, x, node_s, step_s)
        while x < end:
            a, b = x, min(x + 1 / _STEPS, end)
            checks = _CLOSE_STEPS if _comes_near(arc, skyline, a, b) else 1
            for still_to_come in range(checks - 1, -1, -1):
                before, x = x, b - (b - a) * still_to_come / checks
                is_clear = _is_clear(arc, skyline, x)
                if is_clear and not was_clear:
                    if count == len(pieces):
                        return NO_ROOM
                    count += 1
                    _begin(pieces[count - 1], arc, _clear_edge(arc, skyline, x, before), node_s, step_s)
                elif was_clear and not is_clear:
                    _extend(pieces[count - 1], arc, _clear_edge(arc, skyline, before, x), node_s, step_s)
                was_clear = is_clear
            if was_clear:
                _extend(pieces[count - 1], arc, x, node_s, step_s)
    to_degrees(pieces[:count], BRIGHTNESS)
    return count
