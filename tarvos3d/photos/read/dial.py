"""The figures on a camera's dial are rounded. The shutter itself mostly keeps to powers of two: "6" is 6.35 s."""

import math

_DIAL_S = (1.3, 1.6, 2.5, 3, 3.2, 5, 6, 10, 13, 15, 20, 25, 30, 40, 50, 60)  # those that are no powers of two
_THIRDS, _HALVES = 3, 2  # steps to a stop
_ON_A_STEP = 0.005  # as a share. Canon counts in eighths of a stop, which is coarser than the dial
_MOST_ROUNDING = 0.15  # as a share: "10" is 11.3 s in half stops
_LARGEST_STOPS = 20


def unrounded_s(stated_s: float, steps_per_stop: int = _THIRDS) -> float:
    return float(2 ** (round(steps_per_stop * math.log2(stated_s)) / steps_per_stop))


def exposure_and_sigma_s(stated_s: float, shutter_speed: float | None) -> tuple[float, float]:
    """From Exif's ExposureTime and its ShutterSpeedValue, which counts stops below a second."""
    if stated_s not in _DIAL_S:
        return stated_s, 0.0
    if shutter_speed is not None and abs(shutter_speed) < _LARGEST_STOPS:
        finer_s = 2**-shutter_speed
        is_on_a_step = any(abs(finer_s / unrounded_s(finer_s, steps) - 1) < _ON_A_STEP for steps in (_THIRDS, _HALVES))
        if is_on_a_step and _ON_A_STEP < abs(finer_s / stated_s - 1) < _MOST_ROUNDING:
            return round(finer_s, 2), 0.0
    return stated_s, round(abs(unrounded_s(stated_s) - stated_s), 2)
