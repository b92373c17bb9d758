"""The map of a transit, from above and with north up. It takes the place of the scene."""

import math
from functools import lru_cache
from itertools import pairwise

import numpy as np
from imgui_bundle import imgui
from numpy.typing import NDArray
from PIL import Image

from tarvos3d.base.arrays import Floats
from tarvos3d.base.language import tr
from tarvos3d.inputs.places.table import town_at
from tarvos3d.session.session import Session
from tarvos3d.session.transit_map import DOUBT_SIGMAS, REACH_KM, TransitMap
from tarvos3d.view.palette import DOUBT, OBSERVED, PANEL, QUIET, SITE, TEXT, VISIBLE, Colour, faded
from tarvos3d.view.ui.toolkit.canvas import MAP, Canvas
from tarvos3d.view.ui.toolkit.labels import Box, overlaps, text_width
from tarvos3d.view.ui.toolkit.theme import packed
from tarvos3d.view.ui.toolkit.widgets import HEADING_FONT, SMALL_FONT, button, font, panel, say
from tarvos3d.wording.transits import distance_text

_LAND, _WATER, _SHORE = np.array([(44, 54, 52), (20, 42, 76), (96, 130, 160)])
_SHORE_SHADES, _SHORE_REACH_PX = 8, 1.2  # to either side of the shore
_SHADES = np.vstack([np.linspace(*ends, _SHORE_SHADES) for ends in ((_WATER, _SHORE), (_SHORE, _LAND))]).astype(
    np.uint8
)
_STRIP, _DOUBT, _BORDER = faded(VISIBLE, 0.3), faded(OBSERVED, 0.15), faded(TEXT, 0.4)
_PICTURE_PX = 1024
_SPARE_ROOM, _LEAST_FIRST_KM, _NEAREST_KM = 1.35, 12.0, 2.0  # the last two from the spot to the map's nearer edge
_ZOOM_STEP = 1.4
_MOST_TRIED, _MOST_NAMED, _LARGE_TOWNS = 400, 45, 6
_LONGEST_SCALE, _ROUND_STEPS = 170, (1, 2, 5)
_MARGIN, _PAD, _ROUNDING = 12, 4, 5
_MARK_GAP, _TOWN_GAP = 16, 7  # from a place to its name
_FOOT_HEIGHT, _SWATCH = 146, 14
_town_at = lru_cache(maxsize=1024)(town_at)


class WhereToStand:
    def __init__(self, session: Session, canvas: Canvas) -> None:
        self._session, self._canvas = session, canvas
        self._map: TransitMap | None = None
        self._radius_km, self._is_copied = _LEAST_FIRST_KM, False
        self._painted: tuple[object, imgui.ImTextureRef] | None = None
        self._middle, self._per_km = np.zeros(2), 1.0
        self._box: Box = (0, 0, 0, 0)

    def draw(self, chart: TransitMap, box: Box) -> None:
        if chart is not self._map:
            self._map, self._radius_km, self._is_copied = chart, _first_radius_km(chart), False
        left, top, right, bottom = box
        foot = max(bottom - _FOOT_HEIGHT, top + 1)
        imgui.set_next_window_bg_alpha(1.0)
        with panel("map", left, top, right - left, foot - top):
            self._draw_map(chart, (left, top, max(right, left + 1), foot))
        imgui.set_next_window_bg_alpha(1.0)
        with panel("spot", left, foot, right - left, bottom - foot, scrolls=True):
            self._draw_foot(chart)

    def on_screen(self, places_km: Floats) -> Floats:
        """In units of the interface."""
        return self._middle + places_km * (self._per_km, -self._per_km)

    def _draw_map(self, chart: TransitMap, box: Box) -> None:
        left, top, right, bottom = self._box = box
        shorter, longer = sorted((right - left, bottom - top))
        steps = imgui.get_io().mouse_wheel if imgui.is_window_hovered() else 0.0
        farthest_km = REACH_KM * shorter / math.hypot(shorter, longer)
        self._radius_km = min(max(self._radius_km / _ZOOM_STEP**steps, _NEAREST_KM), farthest_km)
        self._middle, self._per_km = np.array([left + right, top + bottom]) / 2, shorter / 2 / self._radius_km
        drawing = imgui.get_window_draw_list()
        drawing.push_clip_rect((left, top), (right, bottom))
        half_km = longer / 2 / self._per_km
        if self._painted is None or self._painted[0] != (chart, half_km):
            self._painted = (chart, half_km), self._canvas.load_picture(MAP, _land_and_water(chart, half_km))
        spare = (1 - np.array([right - left, bottom - top]) / longer) / 2  # of the square picture
        drawing.add_image(self._painted[1], box[:2], box[2:], spare.tolist(), (1 - spare).tolist())
        for start, end in self.on_screen(chart.borders_km[np.abs(chart.borders_km).min(axis=1).max(axis=1) < half_km]):
            drawing.add_line(start.tolist(), end.tolist(), packed(_BORDER))
        if chart.doubt_km is not None:
            for inner_km, outer_km in zip(chart.strip_km, chart.doubt_km, strict=True):
                self._fill_between(inner_km, outer_km, _DOUBT)
                self._line(outer_km, faded(OBSERVED, 0.5), 1)
        self._fill_between(chart.strip_km[0], chart.strip_km[1], _STRIP)
        for edge_km in chart.strip_km:
            self._line(edge_km, faded(VISIBLE, 0.6), 1)
        self._line(chart.centre_km, VISIBLE, 2)
        taken = [self._draw_scale(left + _MARGIN, bottom - _MARGIN), _draw_north(right - _MARGIN, top + _MARGIN)]
        for label, tip, factor in (
            ("+###map closer", tr("Closer"), 1 / _ZOOM_STEP),
            ("−###map further", tr("Further"), _ZOOM_STEP),
        ):
            if button(label, tip, width=2 * _SWATCH):
                self._radius_km *= factor
        taken.append((left, top, imgui.get_item_rect_max().x, imgui.get_item_rect_max().y))
        self._draw_places(chart, box, taken)
        drawing.pop_clip_rect()

    def _line(self, places_km: Floats, colour: Colour, width: float) -> None:
        drawing, points = imgui.get_window_draw_list(), self.on_screen(places_km).tolist()
        for start, end in pairwise(points):
            if inside := _clipped([start, end], self._box):
                drawing.add_line(min(inside), max(inside), packed(colour), width)

    def _fill_between(self, first_km: Floats, second_km: Floats, colour: Colour) -> None:
        drawing = imgui.get_window_draw_list()
        flags = drawing.flags
        drawing.flags = flags & ~imgui.ImDrawListFlags_.anti_aliased_fill.value  # or the joins would show
        rungs = zip(self.on_screen(first_km).tolist(), self.on_screen(second_km).tolist(), strict=True)
        for (a, b), (d, c) in pairwise(rungs):
            inside = _clipped([a, b, c, d], self._box)
            for second, third in pairwise(inside[1:]):
                drawing.add_triangle_filled(inside[0], second, third, packed(colour))
        drawing.flags = flags

    def _draw_places(self, chart: TransitMap, box: Box, taken: list[Box]) -> None:
        drawing, spot, site = (
            imgui.get_window_draw_list(),
            self._middle.tolist(),
            self.on_screen(chart.site_km).tolist(),
        )
        drawing.add_line(site, spot, packed(SITE, 0.7), 1.5)
        for place, colour in ((site, SITE), (spot, TEXT)):
            drawing.add_circle_filled(place, 7, packed(PANEL))
            drawing.add_circle_filled(place, 5, packed(colour))
        drawing.add_circle(spot, 10, packed(TEXT), 0, 1.5)
        dots: list[Box] = [(x - 10, y - 10, x + 10, y + 10) for x, y in (spot, site)]
        taken += dots
        _name(
            tr("Centre line") if _is_too_rough(chart) else tr("Stand here"),
            spot,
            _MARK_GAP,
            HEADING_FONT,
            TEXT,
            box,
            taken,
            on_plate=True,
        )
        _name(tr("Your place"), site, _MARK_GAP, SMALL_FONT, SITE, box, taken, on_plate=True)
        places, named = self.on_screen(chart.towns_km), 0
        for index in np.flatnonzero(((places > box[:2]) & (places < box[2:])).all(axis=1))[:_MOST_TRIED]:
            (x, y), is_large = places[index].tolist(), named < _LARGE_TOWNS
            name, dot = _town_at(int(chart.town_rows[index])).name, (x - 2, y - 2, x + 2, y + 2)
            size, colour = (SMALL_FONT + 1, TEXT) if is_large else (SMALL_FONT - 1, faded(TEXT, 0.78))
            if not overlaps(dot, taken) and _name(name, [x, y], _TOWN_GAP, size, colour, box, taken):
                drawing.add_circle_filled((x, y), 3.2 if is_large else 2.2, packed(colour))
                taken.append(dot)
                named += 1
            if named == _MOST_NAMED:
                break

    def _draw_scale(self, left: float, bottom: float) -> Box:
        drawing, length_km = imgui.get_window_draw_list(), round_length_km(_LONGEST_SCALE / self._per_km)
        start, level = left + 2 * _PAD, bottom - 2 * _PAD
        end = start + length_km * self._per_km
        box = left, bottom - SMALL_FONT - 5 * _PAD, end + 2 * _PAD, bottom
        drawing.add_rect_filled(box[:2], box[2:], packed(PANEL, 0.8), _ROUNDING)
        drawing.add_line((start, level), (end, level), packed(TEXT), 2)
        for x in (start, end):
            drawing.add_line((x, level - _PAD), (x, level + _PAD), packed(TEXT), 1.5)
        drawing.add_text(imgui.get_font(), SMALL_FONT, (start + _PAD, box[1] + _PAD), packed(TEXT), f"{length_km:g} km")
        return box

    def _draw_foot(self, chart: TransitMap) -> None:
        session, line = self._session, chart.line
        imgui.align_text_to_frame_padding()
        with font(HEADING_FONT):
            say(chart.coordinates, wrap=False)
        imgui.same_line()
        if button(
            (tr("Copied") if self._is_copied else tr("Copy")) + "###copy spot",
            tr("To paste into a street map"),
            lit=True,
        ):
            imgui.set_clipboard_text(chart.coordinates)
            self._is_copied = True
        imgui.same_line()
        if button(tr("Close the map  (Esc)") + "###leave mode"):
            session.attempt(session.modes.leave)
        with font(SMALL_FONT):
            say(
                tr(
                    "This spot on the centre line is {distance_km} from your place.",
                    distance_km=distance_text(line.distance_km),
                )
            )
            _swatch(
                _STRIP,
                tr("From the amber strip, {width} wide, it is seen on the disc.", width=distance_text(line.width_km)),
            )
            if line.sigma_km is None:
                say(tr("How far the strip may yet move is not known."), DOUBT)
            else:
                off = distance_text(DOUBT_SIGMAS * line.sigma_km)
                _swatch(
                    _DOUBT,
                    tr("The strip may yet move into the pink, by {off}, and further after a manoeuvre.", off=off),
                )
                if _is_too_rough(chart):
                    say(
                        tr("That is too rough to choose a place by. Look again with a fresh orbit nearer the day."),
                        DOUBT,
                    )
            say(tr("Shores and borders may be off by 5 km, and small lakes are missing. Check on a street map."), QUIET)


def round_length_km(longest_km: float) -> float:
    decade_km = 10.0 ** math.floor(math.log10(longest_km))
    return decade_km * max(step for step in _ROUND_STEPS if step == 1 or step * decade_km <= longest_km)


def _clipped(corners: list[list[float]], box: Box) -> list[list[float]]:
    """What lies in a box, by the method of Sutherland and Hodgman. The renderer without shaders cuts nothing."""
    for (axis, inwards), edge in zip(((0, 1), (1, 1), (0, -1), (1, -1)), box, strict=True):
        kept = []
        for start, end in pairwise(corners + corners[:1]):
            before, after = inwards * (start[axis] - edge), inwards * (end[axis] - edge)
            if before >= 0:
                kept.append(start)
            if before * after < 0:
                kept.append([a + (b - a) * before / (before - after) for a, b in zip(start, end, strict=True)])
        corners = kept
    return corners


def _is_too_rough(chart: TransitMap) -> bool:
    """Whether the spot itself may end up outside the strip."""
    return DOUBT_SIGMAS * (chart.line.sigma_km or 0) > chart.line.width_km / 2


def _first_radius_km(chart: TransitMap) -> float:
    """With room for the user's place, and for the strip wherever it may move."""
    line = chart.line
    half_width_km = line.width_km / 2 + DOUBT_SIGMAS * (line.sigma_km or 0)
    return max(_SPARE_ROOM * max(line.distance_km, half_width_km), _LEAST_FIRST_KM)


def _land_and_water(chart: TransitMap, half_km: float) -> NDArray[np.uint8]:
    """A square round the spot. The shore is cut after enlarging, so it is sharp at any scale."""
    near, far = (len(chart.inland) / 2 * (1 + side * half_km / REACH_KM) for side in (-1, 1))
    enlarged = Image.fromarray(chart.inland).resize(
        (_PICTURE_PX,) * 2, Image.Resampling.BICUBIC, (near, near, far, far)
    )
    inland = np.asarray(enlarged)
    inland_px = inland / (np.hypot(*np.gradient(inland)) + 1e-3)
    shade = _SHORE_SHADES * (1 + inland_px / _SHORE_REACH_PX)
    return _SHADES[shade.clip(0, len(_SHADES) - 1).astype(int)]


def _name(
    text: str,
    place: list[float],
    gap: float,
    size: float,
    colour: Colour,
    within: Box,
    taken: list[Box],
    on_plate: bool = False,
) -> bool:
    """Writes to the right of a place, or else to its left. False if there is no room."""
    x, y = place
    drawing, width, top = imgui.get_window_draw_list(), text_width(text, size), math.floor(y - size / 2)
    for left in (math.floor(x + gap), math.floor(x - gap - width)):
        box = left - _PAD, top - _PAD, left + width + _PAD, top + size + _PAD
        is_inside = within[0] < box[0] and box[2] < within[2] and within[1] < box[1] and box[3] < within[3]
        if is_inside and not overlaps(box, taken):
            if on_plate:
                drawing.add_rect_filled(box[:2], box[2:], packed(PANEL, 0.8), _ROUNDING)
            drawing.add_text(imgui.get_font(), size, (left, top), packed(colour), text)
            taken.append(box)
            return True
    return False


def _draw_north(right: float, top: float) -> Box:
    drawing, x = imgui.get_window_draw_list(), right - _SWATCH
    box = right - 2 * _SWATCH, top, right, top + 3 * _SWATCH
    drawing.add_rect_filled(box[:2], box[2:], packed(PANEL, 0.8), _ROUNDING)
    base = top + _PAD + _SWATCH
    drawing.add_triangle_filled((x, top + _PAD), (x + _PAD + 1, base), (x - _PAD - 1, base), packed(TEXT))
    drawing.add_text((x - imgui.calc_text_size("N").x / 2, base + _PAD), packed(TEXT), "N")
    return box


def _swatch(colour: Colour, meaning: str) -> None:
    x, y = imgui.get_cursor_screen_pos()
    imgui.get_window_draw_list().add_rect_filled((x, y), (x + _SWATCH, y + _SWATCH), packed(colour, 2))
    imgui.dummy((_SWATCH, _SWATCH))
    imgui.same_line()
    say(meaning)
