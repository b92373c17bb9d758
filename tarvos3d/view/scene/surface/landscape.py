"""What surrounds the surface camera: the sky's colour, the ground, and the grid of altitude and azimuth."""

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.session.modes import Mode
from tarvos3d.session.session import Session
from tarvos3d.sky.frames import unit_vector
from tarvos3d.view.geometry import grid_triangles, segments_along, show_if
from tarvos3d.view.palette import faded
from tarvos3d.view.scene.brushes import Lines, Order, gradient, has_shaders
from tarvos3d.view.scene.close_up import KEPT_S
from tarvos3d.view.scene.lighting import Lighting, along, filter_strength
from tarvos3d.view.scene.stage import Stage
from tarvos3d.view.scene.surface.ground import Ground
from tarvos3d.view.scene.surface.skyline import Ridge

_SKY_ALTS_DEG = np.array([-1, 1, 2, 3, 4.5, 6, 8, 10, 12.5, 15, 18, 21, 25, 29, 34, 39, 45, 52, 60, 68, 78, 90])
_SKY_SIDES_DEG = np.linspace(0, 360, 61)
_GRID = (0.75, 0.92, 0.95, 1.0)
_GRID_OPACITIES = {-8: 0.1, 4: 0.3}  # by the Sun's altitude: a bright sky would swallow a faint grid
_FILTER_TAKES = 0.93  # of the light of the sky
_REPAINT_S = 4.0  # the Sun moves by an arcminute


def _grid() -> Floats:
    circles = unit_vector(np.linspace(0, 360, 121), np.arange(15.0, 90, 15)[:, None])
    spokes = unit_vector(np.arange(0.0, 360, 22.5)[:, None], np.linspace(0, 75, 3))
    return np.vstack([segments_along(lines).reshape(-1, 2, 3) for lines in (circles, spokes)])


class Landscape:
    def __init__(self, stage: Stage, software: bool) -> None:
        self._stage, self._software, self._ridge = stage, software, Ridge(stage, software)
        self._grid = Lines(stage.horizon, _GRID, 1, Order.SKY_LINES).draw(_grid())
        if has_shaders(stage.horizon):
            self._sky = gradient(stage.horizon, Order.SKY, glowing=True)
        else:  # there, adding light would show the triangles' edges, which are drawn twice
            self._sky = gradient(stage.horizon, Order.PLAIN_SKY)
        directions = unit_vector(_SKY_SIDES_DEG, _SKY_ALTS_DEG[:, None])
        self._sky.write(grid_triangles(*directions.shape[:2]), vertex=directions)
        self._directions = directions.reshape(-1, 3)
        self._ground: Ground | None = None  # its pictures are loaded while they are needed
        self._unused_s = 0.0
        self._painted_for: tuple[object, ...] = ()

    def sync(self, session: Session) -> None:
        if self._stage.pose.grounded == 0:
            self._unused_s += self._stage.real_s
            if self._ground and self._unused_s > KEPT_S:
                self._ground.remove()
                self._ground, self._painted_for = None, ()
            return
        self._unused_s = 0.0
        world = session.world
        show_if(self._grid.node, session.layers.grid)
        left = 1 - _FILTER_TAKES * filter_strength(world, self._stage.pose)
        self._sky.node.set_color_scale(left, left, left, 1)
        self._ground = self._ground or Ground(self._stage, self._software)
        moment = world.clock.time_s // _REPAINT_S, world.observer.site, world.sky.in_town, session.layers.night_mode
        horizon = session.horizon.drawn, session.modes.current is Mode.DRAWING
        if (moment, horizon) != self._painted_for:
            self._painted_for, lighting = (moment, horizon), Lighting(world, session.layers.night_mode)
            self._ridge.show(session.horizon.drawn, lighting, session.modes.current is Mode.DRAWING)
            self._grid.tint(faded(_GRID, along(_GRID_OPACITIES, world.sun.appearance.alt_deg)))
            colours = np.ones((len(self._directions), 4))
            colours[:, :3] = lighting.sky_colours(self._directions)
            self._sky.write(color=colours)
            self._ground.light(lighting, world.sky.in_town)
