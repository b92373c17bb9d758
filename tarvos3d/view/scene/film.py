"""Draws the scene with fewer pixels and enlarges it. The panels and the labels are drawn over that, and stay sharp."""

import numpy as np
from panda3d.core import (
    Camera,
    FrameBufferProperties,
    GeomTriangles,
    GraphicsOutput,
    NodePath,
    OrthographicLens,
    SamplerState,
    Texture,
)

from tarvos3d.base.arrays import Floats
from tarvos3d.view.assets import load_shader
from tarvos3d.view.geometry import Shape, grid_triangles, never_cull

_AFTER_THE_BACKDROP, _BEFORE_THE_WINDOW = -5, -1
_CORNERS = [(-1, -1), (1, -1), (-1, 1), (1, 1)]


class Film:
    def __init__(self, window: GraphicsOutput, camera: NodePath) -> None:
        self._window, self._camera, self._direct = window, camera, camera.node().get_display_region(0)
        self._buffer: GraphicsOutput | None = None
        self._size_px = (0, 0)
        root = never_cull(NodePath("film"))
        root.set_depth_test(False)
        root.set_depth_write(False)
        root.set_two_sided(True)
        root.set_shader(load_shader("film", "film"))
        self._card = Shape(root, GeomTriangles, vertex=2)
        self._card.write(grid_triangles(2, 2), vertex=_CORNERS)
        self.confine_to(np.array([0.0, 1.0, 0.0, 1.0]))
        self._enlarged = window.make_display_region()
        self._enlarged.sort, self._enlarged.active = _AFTER_THE_BACKDROP, False
        self._enlarged.camera = root.attach_new_node(Camera("film", OrthographicLens()))

    def expose(self, size_px: tuple[int, int], share: float) -> float:
        """Sets up a frame with this share of the resolution, if the driver can. Returns the share that it gets."""
        wanted_px = max(round(size_px[0] * share), 1), max(round(size_px[1] * share), 1)
        if share < 1 and wanted_px != self._size_px:
            self._make_buffer(wanted_px)
        is_reduced = share < 1 and self._buffer is not None
        self._direct.active, self._enlarged.active = not is_reduced, is_reduced
        self._window.set_clear_depth_active(not is_reduced)
        if self._buffer is not None:
            self._buffer.active = is_reduced
        return share if is_reduced else 1.0

    def confine_to(self, box: Floats) -> None:
        left, right, bottom, top = box.tolist()
        self._card.node.set_shader_input("box", (left, bottom, right, top))

    def _make_buffer(self, size_px: tuple[int, int]) -> None:
        if self._buffer is not None:
            self._window.engine.remove_window(self._buffer)
        wanted, picture = FrameBufferProperties(), Texture("film")
        wanted.set_rgba_bits(8, 8, 8, 8)
        wanted.depth_bits = 24
        picture.minfilter = picture.magfilter = SamplerState.FT_linear
        picture.wrap_u = picture.wrap_v = SamplerState.WM_clamp
        self._size_px, self._buffer = (
            size_px,
            self._window.make_texture_buffer("film", *size_px, picture, False, wanted),
        )
        if self._buffer is not None:
            self._buffer.sort, self._buffer.clear_color = self._window.sort + _BEFORE_THE_WINDOW, (0, 0, 0, 1)
            self._buffer.make_display_region().camera = self._camera
            self._card.node.set_texture(picture)
