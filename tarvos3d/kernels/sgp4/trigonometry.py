"""Sine and cosine in plain arithmetic, which a loop can do for several angles at once."""

import math

import numpy as np

from tarvos3d.kernels.compiling import inlined

_TERMS = 9  # of each Taylor series: good to 1e-12 within a quarter turn
_SINE = np.array([(-1) ** term / math.factorial(2 * term + 1) for term in range(_TERMS)])
_COSINE = np.array([(-1) ** term / math.factorial(2 * term) for term in range(_TERMS)])


@inlined
def within_half_turn(angle_rad: float) -> float:
    return angle_rad - math.tau * np.rint(angle_rad * (1 / math.tau))


@inlined
def sin_cos(angle_rad: float) -> tuple[float, float]:
    """The sine and cosine, by the series for half the angle, less its whole turns, and the double-angle formulas."""
    half = within_half_turn(angle_rad) / 2
    squared = half * half
    sin, cos = _SINE[_TERMS - 1], _COSINE[_TERMS - 1]
    for term in range(_TERMS - 2, -1, -1):
        sin = sin * squared + _SINE[term]
        cos = cos * squared + _COSINE[term]
    sin *= half
    return 2 * sin * cos, 1 - 2 * sin * sin
