"""The user's own horizon, as a dark wall behind the scenery."""

import numpy as np

from tarvos3d.sky.horizon import Horizon
from tarvos3d.view.geometry import grid_triangles, segments_along, show_if
from tarvos3d.view.palette import SITE, faded
from tarvos3d.view.scene.brushes import Lines, Order, gradient
from tarvos3d.view.scene.lighting import Lighting
from tarvos3d.view.scene.stage import Stage
from tarvos3d.world.directions import east_north_up

_FOOT_DEG = -1.0
_COLOUR = np.array([0.17, 0.21, 0.19])
_OPACITY_WHILE_DRAWN = 0.7  # the stars behind it help to find the right height
_EDGE, _EDGE_WHILE_DRAWN = (0.6, 0.68, 0.75, 0.35), faded(SITE, 0.95)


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
