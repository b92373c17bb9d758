"""A part of the picture that is drawn by itself with up to four samples for each pixel, and then laid into the scene.

Smoothing the whole window would be too slow in software, and only the satellite's thin struts need it.
"""

import math

import numpy as np
from panda3d.core import (
    Camera,
    FrameBufferProperties,
    GeomTriangles,
    NodePath,
    PerspectiveLens,
    SamplerState,
    Texture,
    TransparencyAttrib,
)

from tarvos3d.base.arrays import Floats
from tarvos3d.view.geometry import Shape, grid_triangles, never_cull, place, show_if
from tarvos3d.view.scene.brushes import Order, dress
from tarvos3d.view.scene.stage import Stage

_SIDE_PX, _SIDE_IN_SOFTWARE_PX = 2048, 1280
_FINENESS = 2.0
_MOST_SAMPLES_IN_SOFTWARE = 500_000  # what is large on the screen needs less smoothing
_MARGIN_PX = 2
_BEFORE_THE_FILM = -2
_DEPTH_RANGE = 6.0  # how many times nearer or farther than its distance a thing may be


class Inset:
    """What hangs under `root` is drawn. As in the scene, the camera stands at the origin."""

    def __init__(self, stage: Stage, software: bool) -> None:
        self._stage, self._lens = stage, PerspectiveLens()
        self._most_samples = _MOST_SAMPLES_IN_SOFTWARE if software else math.inf
        self._side_px = _SIDE_IN_SOFTWARE_PX if software else _SIDE_PX
        self.root = never_cull(NodePath("inset"))
        self._camera = self.root.attach_new_node(Camera("inset", self._lens))
        wanted, picture = FrameBufferProperties(), Texture("inset")
        wanted.set_rgba_bits(8, 8, 8, 8)
        wanted.depth_bits = 24
        picture.minfilter = picture.magfilter = SamplerState.FT_linear
        picture.wrap_u = picture.wrap_v = SamplerState.WM_clamp
        self._buffer = stage.window.make_texture_buffer("inset", self._side_px, self._side_px, picture, False, wanted)
        self._buffer.sort = stage.window.sort + _BEFORE_THE_FILM
        self._buffer.disable_clears()
        self._region = self._buffer.make_display_region()
        self._region.camera, self._region.clear_color = self._camera, (0, 0, 0, 0)
        self._region.set_clear_color_active(True)
        self._region.set_clear_depth_active(True)
        self._card = Shape(stage.root, GeomTriangles, vertex=3, color=4, texcoord=2)
        self.node = dress(self._card.node, Order.SATELLITES, ("panels", "textured"))
        self.node.set_transparency(TransparencyAttrib.M_premultiplied_alpha)
        self.node.set_texture(picture)

    def hide(self) -> None:
        self._buffer.active = show_if(self.node, False)

    def show(self, corners: Floats, distance: float, opacity: float) -> None:
        """The part of the picture that holds these points. With no opacity, it only adds its light."""
        stage = self._stage
        places_px = stage.project(corners)
        if np.isnan(places_px).any():
            places_px = np.array([(0, 0), stage.size_px])
        left, top = np.clip(np.floor(places_px.min(axis=0)) - _MARGIN_PX, 0, stage.size_px).tolist()
        right, bottom = np.clip(np.ceil(places_px.max(axis=0)) + _MARGIN_PX, 0, stage.size_px).tolist()
        self._buffer.active = show_if(self.node, left < right and top < bottom)
        if not self._buffer.active:
            return
        affordable = max(math.sqrt(self._most_samples * stage.share / (right - left) / (bottom - top)), 1)
        fineness = _FINENESS if stage.is_still else min(affordable, _FINENESS)
        wide, high = (min(round(fineness * side_px) / self._side_px, 1) for side_px in (right - left, bottom - top))
        self._region.set_dimensions(0, wide, 0, high)
        self._lens.set_film_size(right - left, bottom - top)
        self._lens.set_film_offset((left + right) / 2 - stage.centre_px[0], stage.centre_px[1] - (top + bottom) / 2)
        self._lens.set_focal_length(stage.focal_px)
        self._lens.set_near_far(distance / _DEPTH_RANGE, distance * _DEPTH_RANGE)
        place(self._camera, stage.pose.axes)
        # Nothing is in front of what the chase camera follows, so that stays sharp when the scene does not.
        self.node.reparent_to(stage.front if stage.pose.chasing == 1 else stage.root)
        rays = np.array([stage.ray_at(x, y) for y in (bottom, top) for x in (left, right)])
        self._card.write(
            grid_triangles(2, 2),
            vertex=rays * distance / stage.focal_px,
            color=[(1, 1, 1, opacity)] * len(rays),
            texcoord=[(0, 0), (wide, 0), (0, high), (wide, high)],
        )
