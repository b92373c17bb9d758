"""Smooth changes, for the cameras and the scene."""

import math


def clamped(value: float, low: float, high: float) -> float:
    return min(max(value, low), high)


def eased(share: float, start: float = 0.0, end: float = 1.0) -> float:
    """Goes from 0 to 1 as a share goes from `start` to `end`, with no jolt at either."""
    part = clamped((share - start) / (end - start), 0, 1)
    return part * part * (3 - 2 * part)


def closing_share(real_s: float, ease_s: float) -> float:
    """How much of its way something closes in a frame, if it closes two thirds in `ease_s`. All of it in a still."""
    if real_s == 0:
        return 1.0
    return 1 - math.exp(-real_s / ease_s)
