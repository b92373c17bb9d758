"""The stretches of a pass in which the satellite is sunlit in a dark sky."""

import math

from tarvos3d.base.arrays import Floats
from tarvos3d.base.earth import SPIN_RAD_S
from tarvos3d.kernels.compiling import constants, part
from tarvos3d.kernels.search.arc import (
    ABOVE_FLOOR,
    ALT,
    DARK,
    FIXED,
    POINT_COLUMNS,
    SIN_SUN_HIGH,
    SUNLIT,
    brightness,
    margin,
    mark,
    stretch_where,
)

# A span is a row of three points (time, altitude, azimuth), its greatest brightness, what begins it and what ends
# it, and the row of its pass.
FIRST, PEAK, LAST, BRIGHTNESS, BEGINS, ENDS, PASS_ROW, SPAN_COLUMNS = constants(0, 3, 6, 9, 10, 11, 12, 13)
BY_FLOOR, BY_TWILIGHT, BY_SHADOW, BY_SEARCH, BY_HORIZON = 0, 1, 2, 3, 4
_LIGHT_CHECKS = 12  # in an interval: 20 s apart for a low orbit
_SUN_SPEED_RAD_S = 1.01 * SPIN_RAD_S  # the Sun never climbs or sinks faster
_UNBROKEN_S = 1e-3
_AT_LIMIT_SINE, _AT_SHADOW_KM = 1e-6, 0.01  # far more than `turning_point` leaves


@part
def _edge(arc: Floats, x: float) -> int:
    """Which limit a span meets at one of its ends."""
    if abs(margin(arc, ABOVE_FLOOR, x)) < _AT_LIMIT_SINE:
        return BY_FLOOR
    if abs(margin(arc, DARK, x)) < _AT_LIMIT_SINE:
        return BY_TWILIGHT
    if abs(margin(arc, SUNLIT, x)) < _AT_SHADOW_KM:
        return BY_SHADOW
    return BY_SEARCH


@part
def _extend(span: Floats, arc: Floats, x: float, node_s: float, step_s: float) -> None:
    mark(span, LAST, arc, x, node_s, step_s)
    span[ENDS] = _edge(arc, x)
    if span[LAST + ALT] > span[PEAK + ALT]:
        for column in range(POINT_COLUMNS):
            span[PEAK + column] = span[LAST + column]


@part
def may_be_dark(arc: Floats, sin_sun_alt: float, step_s: float) -> bool:
    """Whether the Sun can sink low enough within an interval, given where it stands as that opens."""
    return sin_sun_alt - _SUN_SPEED_RAD_S * step_s <= arc[FIXED, SIN_SUN_HIGH]


@part
def follow_light(
    spans: Floats,
    count: int,
    pass_row: int,
    arc: Floats,
    a: float,
    b: float,
    node_s: float,
    step_s: float,
    shadow: bool,
) -> int:
    """Add what can be seen of a stretch that only climbs or only sinks. Returns the new number of spans."""
    darkness, leeway = margin(arc, DARK, a), _SUN_SPEED_RAD_S * (b - a) * step_s
    if darkness < -leeway:
        return count
    unmarked = math.nan  # how far the latest span has come, where its row does not say so yet
    for check in range(int(a * _LIGHT_CHECKS), min(int(b * _LIGHT_CHECKS) + 1, _LIGHT_CHECKS)):
        begin, end = max(a, check / _LIGHT_CHECKS), min(b, (check + 1) / _LIGHT_CHECKS)
        if darkness <= leeway:
            begin, end = stretch_where(arc, DARK, begin, end)
        if shadow and begin < end:
            begin, end = stretch_where(arc, SUNLIT, begin, end)
        if begin >= end:
            continue
        if begin != unmarked:
            if not math.isnan(unmarked):
                _extend(spans[count - 1], arc, unmarked, node_s, step_s)
            goes_on = count > 0 and node_s + begin * step_s - spans[count - 1, LAST] < _UNBROKEN_S
            if not goes_on and count < len(spans):
                span = spans[count]
                count += 1
                mark(span, FIRST, arc, begin, node_s, step_s)
                mark(span, PEAK, arc, begin, node_s, step_s)
                span[BRIGHTNESS], span[BEGINS], span[PASS_ROW] = brightness(arc, begin), _edge(arc, begin), pass_row
        spans[count - 1, BRIGHTNESS] = max(spans[count - 1, BRIGHTNESS], brightness(arc, end))
        unmarked = end
    if not math.isnan(unmarked):
        _extend(spans[count - 1], arc, unmarked, node_s, step_s)
    return count
