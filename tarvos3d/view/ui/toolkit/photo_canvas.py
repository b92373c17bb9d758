"""A photograph on the screen: zooming and moving it, and where the pointer is in it."""

import numpy as np
from imgui_bundle import imgui
from numpy.typing import ArrayLike

from tarvos3d.base.arrays import Floats

_ZOOM_STEP, _MOST_ZOOM = 1.3, 30


class PhotoCanvas:
    def __init__(self) -> None:
        self._zoom, self._centre = 1.0, np.array([0.5, 0.5])

    def begin(self, picture: imgui.ImTextureRef, size_px: tuple[int, int]) -> None:
        """Fills the rest of the dialog. It is then the last item, and what is drawn until `end` is cut to it."""
        corner, room = np.array([*imgui.get_cursor_screen_pos()]), np.maximum([*imgui.get_content_region_avail()], 1)
        imgui.invisible_button("##photograph", tuple(room))
        size, pointer, wheel = np.array(size_px), np.array([*imgui.get_mouse_pos()]), imgui.get_io().mouse_wheel
        self._extent = size * (room / size).min() * self._zoom
        if imgui.is_item_hovered() and wheel:
            factor = min(max(self._zoom * _ZOOM_STEP**wheel, 1), _MOST_ZOOM) / self._zoom
            self._centre += (pointer - corner - room / 2) / self._extent * (1 - 1 / factor)
            self._zoom, self._extent = self._zoom * factor, self._extent * factor
        self._origin, self.scale = corner + room / 2 - self._centre * self._extent, self._extent[0] / size[0]
        self.pointed_px: Floats = np.clip((pointer - self._origin) / self.scale, 0, size)
        drawing = imgui.get_window_draw_list()
        drawing.push_clip_rect(tuple(corner), tuple(corner + room), True)
        drawing.add_image(picture, tuple(self._origin), tuple(self._origin + self._extent))

    def follow_the_hand(self) -> None:
        self._centre = np.clip(self._centre - np.array([*imgui.get_io().mouse_delta]) / self._extent, 0, 1)

    def on_screen(self, points_px: ArrayLike) -> list:
        return (self._origin + np.asarray(points_px) * self.scale).tolist()

    def end(self) -> None:
        imgui.get_window_draw_list().pop_clip_rect()
