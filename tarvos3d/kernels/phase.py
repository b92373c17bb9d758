"""How a satellite's light changes with the phase angle, as a multiple of its light at half phase.

The phase angle is 0° with the Sun behind the watcher, and 180° with the Sun behind the satellite. Python calls these
too, for one angle or many.
"""

import numpy as np

from tarvos3d.base.arrays import Numbers
from tarvos3d.kernels.compiling import part

HALF_PHASE_DEG = 90.0
# Mallama and Respler's curve for Starlink 1.5 (arXiv:2210.17268), in magnitudes per degree and per degree squared.
_FLAT_LINEAR, _FLAT_SQUARE = 0.06893, -0.0004089
_FLAT_FROM_DEG, _FLAT_TO_DEG = 20.0, 150.0  # few measurements lie beyond, where the curve would run away


@part
def usual_light(phase_deg: Numbers) -> Numbers:
    """In proportion to how much of the side that faces the watcher is lit: twice as much at full phase."""
    return 2 - phase_deg / HALF_PHASE_DEG


@part
def flat_light(phase_deg: Numbers) -> Numbers:
    """A Starlink is faintest near half phase. From behind it scatters sunlight forwards, off its flat underside."""
    held_deg = np.minimum(np.maximum(phase_deg, _FLAT_FROM_DEG), _FLAT_TO_DEG)
    added_mag = _FLAT_LINEAR * (held_deg - HALF_PHASE_DEG) + _FLAT_SQUARE * (held_deg**2 - HALF_PHASE_DEG**2)
    return np.exp(-0.4 * np.log(10.0) * added_mag)
