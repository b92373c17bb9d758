"""Where the land meets the sky."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from tarvos3d.base.arrays import Floats
from tarvos3d.base.folders import MODELS_DIR
from tarvos3d.sky.horizon import Horizon

Skyline = Callable[[ArrayLike], Floats]  # its altitude at azimuths, both in degrees


@dataclass(frozen=True)
class Scenery:
    """What scripts/assets/landscape.py says about its panorama."""

    top_deg: float
    bottom_deg: float
    skyline_deg: list[float]  # at each degree of azimuth
    lamps: list[list[float]]  # azimuth and altitude, those of the country first


@cache
def scenery() -> Scenery:
    return Scenery(**json.loads((MODELS_DIR / "landscape.json").read_bytes()))


def scenery_skyline_deg(az_deg: ArrayLike) -> Floats:
    return np.interp(np.asarray(az_deg, dtype=float), np.arange(360), scenery().skyline_deg, period=360)


def skyline_of(horizon: Horizon | None) -> Skyline:
    return horizon.alt_deg if horizon else scenery_skyline_deg
