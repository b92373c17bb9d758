"""Where the land meets the sky, and the user's own horizon as a dark wall behind the scenery."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from tarvos3d.base.arrays import Floats
from tarvos3d.base.folders import MODELS_DIR
from tarvos3d.sky.horizon import Horizon
from tarvos3d.view.geometry import grid_triangles, segments_along, show_if
from tarvos3d.view.palette import SITE, faded
from tarvos3d.view.scene.brushes import Lines, Order, gradient
from tarvos3d.view.scene.lighting import Lighting
from tarvos3d.view.scene.stage import Stage
from tarvos3d.world.rotations import east_north_up

Skyline = Callable[[ArrayLike], Floats]  # its altitude at azimuths, both in degrees

_FOOT_DEG = -1.0
_COLOUR = np.array([0.17, 0.21, 0.19])
_OPACITY_WHILE_DRAWN = 0.7  # the stars behind it help to find the right height
_EDGE, _EDGE_WHILE_DRAWN = (0.6, 0.68, 0.75, 0.35), faded(SITE, 0.95)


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


class Wall:
    def __init__(self, stage: Stage) -> None:
        self._face = gradient(stage.horizon, Order.WALL)
        self._edge = Lines(stage.horizon, _EDGE, 1.4, Order.LAMPS)

    def show(self, horizon: Horizon | None, lighting: Lighting, is_being_drawn: bool) -> None:
        show_if(self._edge.node, horizon)
        if not (show_if(self._face.node, horizon) and horizon):
            return
        azs_deg, alts_deg = horizon.outline()
        directions = east_north_up(np.linspace(alts_deg.clip(_FOOT_DEG), _FOOT_DEG, 3), azs_deg)
        colour = (*(_COLOUR * lighting.ambient).clip(0, 1), _OPACITY_WHILE_DRAWN if is_being_drawn else 1.0)
        colours = np.tile(colour, (directions[..., 0].size, 1))
        self._face.write(grid_triangles(*directions.shape[:2]), vertex=directions, color=colours)
        self._edge.draw(segments_along(directions[0])).tint(_EDGE_WHILE_DRAWN if is_being_drawn else _EDGE)
