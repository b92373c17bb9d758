"""Where the land meets the sky, and the user's own horizon as a ridge that rises from the haze behind the scenery."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike
from panda3d.core import GeomTriangles

from tarvos3d.base.arrays import Floats
from tarvos3d.base.folders import MODELS_DIR
from tarvos3d.sky.horizon import TURN_DEG, Horizon
from tarvos3d.view.assets import load_map, sampled
from tarvos3d.view.geometry import Shape, grid_triangles, segments_along, show_if
from tarvos3d.view.palette import SITE, faded
from tarvos3d.view.scene.brushes import WHITE, Lines, Order, dress, has_shaders
from tarvos3d.view.scene.lighting import Lighting
from tarvos3d.view.scene.stage import Stage
from tarvos3d.world.rotations import east_north_up

Skyline = Callable[[ArrayLike], Floats]  # its altitude at azimuths, both in degrees

_FOOT_DEG = -1.0
_ROWS = 12
_WOODS = np.array([0.15, 0.23, 0.19])
_HAZE_SHARES = {0: 0.95, 3: 0.8, 8: 0.52, 16: 0.33, 30: 0.2}  # by altitude: it lies in the valley
_HAZE_LIFT = np.array([0.9, 0.93, 0.93])  # of the sky's colour, which darkens the ridge against it
_HAZE_FROM_DEG = (3.0, 9.0)  # the altitudes between which the sky lends its colour
_DUSK_DIMS = 0.7  # at night it is a silhouette, darker than the darkest sky
_SLOPE_DEG = 45.0
_SHADING_BY_DAY, _SHADING_BY_NIGHT = np.array([0.75, 0.35, 0.3]), np.array([0.3, 0.15, 0.2])
_OPACITY_WHILE_DRAWN = 0.7  # the stars behind it help to find the right height
_RIM_BY_NIGHT = np.array([0.1, 0.12, 0.16, 0.0])  # which shows where the ridge ends against a black sky
_EDGE_WHILE_DRAWN = faded(SITE, 0.95)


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
    """Whichever is higher, the scenery or the user's own."""
    if horizon is None:
        return scenery_skyline_deg
    return lambda az_deg: np.maximum(horizon.alt_deg(az_deg), scenery_skyline_deg(az_deg))


class Ridge:
    """Its edge is exactly the user's line, since that decides what is hidden. Its face is made up."""

    def __init__(self, stage: Stage, software: bool) -> None:
        self._software = software
        self._face = Shape(stage.horizon, GeomTriangles, vertex=3, texcoord=2, color=4)
        dress(self._face.node, Order.RIDGE, ("surface", "skyline")).hide()
        self._edge = Lines(stage.horizon, WHITE, 1.4, Order.RIDGE)  # which also smooths it
        self._pen = Lines(stage.horizon, _EDGE_WHILE_DRAWN, 1.4, Order.LAMPS)

    def show(self, horizon: Horizon | None, lighting: Lighting, is_being_drawn: bool) -> None:
        face = self._face.node
        show_if(self._edge.node, horizon)
        show_if(self._pen.node, horizon and is_being_drawn)
        if not (show_if(face, horizon) and horizon):
            return
        if has_shaders(face) and not face.has_texture():
            face.set_texture(sampled(load_map("grain.png"), self._software, is_reduced=False, repeats=True))
        azs_deg, tops_deg = horizon.outline()
        alts_deg = np.linspace(tops_deg.clip(_FOOT_DEG), _FOOT_DEG, _ROWS)
        directions, colours = east_north_up(alts_deg, azs_deg), _ridge_colours(alts_deg, azs_deg, lighting)
        colours[..., 3] = _OPACITY_WHILE_DRAWN if is_being_drawn else 1.0
        turns = np.stack(np.broadcast_arrays(azs_deg, alts_deg), axis=-1) / TURN_DEG
        self._face.write(grid_triangles(*alts_deg.shape), vertex=directions, texcoord=turns, color=colours)
        shading = _SHADING_BY_DAY + lighting.darkness * (_SHADING_BY_NIGHT - _SHADING_BY_DAY)
        face.set_shader_input("shading", tuple(shading.tolist()))
        edge = segments_along(directions[0])
        self._edge.draw(edge, segments_along((colours[0] + lighting.darkness * _RIM_BY_NIGHT).clip(0, 1)))
        if is_being_drawn:
            self._pen.draw(edge)


def _ridge_colours(alts_deg: Floats, azs_deg: Floats, lighting: Lighting) -> Floats:
    """Wooded slopes that face the watcher, in the landscape's own light and haze."""
    normals = east_north_up(_SLOPE_DEG, azs_deg + TURN_DEG / 2)
    woods = _WOODS + lighting.greyness * (_WOODS.mean() - _WOODS)
    lit = woods * (lighting.ambient + (normals @ lighting.beams).clip(0))
    behind = east_north_up(alts_deg.clip(*_HAZE_FROM_DEG), azs_deg)
    haze = _HAZE_LIFT * lighting.sky_colours(behind.reshape(-1, 3)).reshape(behind.shape)
    shares = np.interp(alts_deg, list(_HAZE_SHARES), list(_HAZE_SHARES.values()))[..., None]
    colours = np.ones((*alts_deg.shape, 4))
    colours[..., :3] = (1 - shares) * lit * (1 - _DUSK_DIMS * lighting.darkness) + shares * haze
    return colours
