"""Catches the nonsense that SGP4 returns, often with no error code, far from its epoch."""

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.kernels.compiling import kernel


@kernel
def blank_outside(positions: Floats, nearest_km: float, farthest_km: float) -> None:
    """Set to NaN each position (n, 3) whose distance from the origin is out of range."""
    for row in range(len(positions)):
        squared = positions[row, 0] ** 2 + positions[row, 1] ** 2 + positions[row, 2] ** 2
        if not nearest_km**2 <= squared <= farthest_km**2:
            positions[row, 0] = positions[row, 1] = positions[row, 2] = np.nan
