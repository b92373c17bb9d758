"""Names and markers over the scene. They keep their size at any distance."""

import math

import numpy as np
from imgui_bundle import imgui
from numpy.typing import ArrayLike

from tarvos3d.base.earth import RADII_KM
from tarvos3d.base.text import one_line
from tarvos3d.view.palette import Colour
from tarvos3d.view.scene.stage import Stage
from tarvos3d.view.ui.toolkit.theme import packed

_TO_UNIT_SPHERE = 1 / np.array(RADII_KM)
_ARROW_HEAD, _ARROW_SPREAD_RAD = 10, 0.45
_PAD_X, _PAD_Y = 4, 2
_LONGEST_LABEL = 40
_ABOVE_THE_GROUND = 0.005  # the sine of an altitude
_INSIDE_THE_GLOBE = 0.997  # of its radius squared, so that what stands on it is not hidden
_PLATE = (0.02, 0.04, 0.1, 0.55)


Box = tuple[float, float, float, float]  # left, top, right, bottom


def overlaps(box: Box, others: list[Box]) -> bool:
    left, top, right, bottom = box
    return any(
        left < other_right and other_left < right and top < other_bottom and other_top < bottom
        for other_left, other_top, other_right, other_bottom in others
    )


def text_width(text: str, size: float) -> float:
    return imgui.calc_text_size(text).x * size / imgui.get_font_size()


class Labels:
    """The labels of one frame. Of two labels that would overlap, the first stays."""

    def __init__(self, stage: Stage, taken: list[Box] | None = None) -> None:
        """`taken` is where something stands already. The labels add themselves to it."""
        self._stage = stage
        self.on_plates = False  # dark ones, against a bright sky or map
        self._taken = [] if taken is None else taken

    def in_view(self, directions: ArrayLike, lowest: float = _ABOVE_THE_GROUND) -> list[tuple[int, float, float]]:
        """The index and place on the screen of each TEME direction that is in the picture and above the ground."""
        rays = np.reshape(directions, (-1, 3))
        places = self._stage.project(rays)
        inside = ((places > 0) & (places < self._stage.size_px)).all(axis=1)
        if self._stage.pose.is_on_the_ground:
            inside &= rays @ self._stage.zenith > lowest * np.linalg.norm(rays, axis=1)
            if lowest > 0:  # the compass and the chosen satellite show through a roof
                inside &= ~self._stage.is_behind_horizon(rays)
        return [(index, *(places[index] / self._stage.scale).tolist()) for index in np.flatnonzero(inside).tolist()]

    def in_sight(self, positions_km: ArrayLike) -> list[tuple[int, float, float]]:
        """The same for positions, which the Earth can hide."""
        offsets_km = np.reshape(positions_km, (-1, 3)) - self._stage.pose.eye_km
        if not self._stage.pose.is_on_the_ground:
            eye, rays = self._stage.pose.eye_km * _TO_UNIT_SPHERE, offsets_km * _TO_UNIT_SPHERE
            share = np.clip(-(rays @ eye) / (rays**2).sum(axis=1), 0, 1)[:, None]
            offsets_km[((eye + share * rays) ** 2).sum(axis=1) < _INSIDE_THE_GLOBE] = np.nan
        return self.in_view(offsets_km, lowest=0)

    def write(
        self, text: str, x: float, y: float, colour: Colour, size: float = 13, gap: float | None = 7, opacity: float = 1
    ) -> None:
        """To the right of a place by `gap`, or centred on it if that is None."""
        text, opacity = one_line(text)[:_LONGEST_LABEL], round(opacity, 1)
        width = text_width(text, size)
        left, top = math.floor(x - width / 2 if gap is None else x + gap), math.floor(y - size / 2)
        box = left - _PAD_X, top - _PAD_Y, left + width + _PAD_X, top + size + _PAD_Y
        if opacity > 0 and not overlaps(box, self._taken):
            self._taken.append(box)
            drawing = imgui.get_background_draw_list()
            if self.on_plates:
                drawing.add_rect_filled(box[:2], box[2:], packed(_PLATE, opacity), 4)
            drawing.add_text(imgui.get_font(), size, (left, top), packed(colour, opacity), text)

    def ring(self, x: float, y: float, radius: float, colour: Colour) -> None:
        imgui.get_background_draw_list().add_circle((x, y), radius, packed(colour), 0, 1.4)

    def dot(self, x: float, y: float, radius: float, colour: Colour) -> None:
        imgui.get_background_draw_list().add_circle_filled((x, y), radius, packed(colour))

    def arrow(self, start: tuple[float, float], end: tuple[float, float], colour: Colour) -> None:
        drawing, way_rad = imgui.get_background_draw_list(), math.atan2(end[1] - start[1], end[0] - start[0])
        self.dot(*start, 4, colour)
        if math.dist(start, end) > _ARROW_HEAD:
            drawing.add_line(start, end, packed(colour), 2)
            for side_rad in (way_rad - _ARROW_SPREAD_RAD, way_rad + _ARROW_SPREAD_RAD):
                barb = end[0] - _ARROW_HEAD * math.cos(side_rad), end[1] - _ARROW_HEAD * math.sin(side_rad)
                drawing.add_line(end, barb, packed(colour), 2)
