"""The polar chart of the chosen pass."""

from functools import lru_cache
from itertools import pairwise

import numpy as np
from imgui_bundle import imgui
from numpy.typing import ArrayLike

from tarvos3d.base.arrays import Floats
from tarvos3d.passes.chart import beside_marks, chart_moon, chart_planets, chart_stars, flight_arrows, on_chart
from tarvos3d.passes.path import SkyPath
from tarvos3d.session.session import Session
from tarvos3d.sky.horizon import Horizon
from tarvos3d.sky.landmarks import landmark_text
from tarvos3d.sky.site import Site, compass_text
from tarvos3d.view import palette
from tarvos3d.view.palette import Colour
from tarvos3d.view.ui.toolkit.labels import Box, overlaps, text_width
from tarvos3d.view.ui.toolkit.theme import packed
from tarvos3d.world.almanac import top_s

_stars_at = lru_cache(maxsize=1)(chart_stars)
_planets_at = lru_cache(maxsize=1)(chart_planets)
_moon_at = lru_cache(maxsize=1)(chart_moon)
_beside_marks = lru_cache(maxsize=1)(beside_marks)
_flight_arrows = lru_cache(maxsize=1)(flight_arrows)
_FAINTEST_MAG = 3.8
_STRIDE = 5  # of the path's points
_NIGHT, _FIGURES, _DARK_MOON = (0.025, 0.04, 0.09, 1.0), (0.42, 0.58, 0.9, 0.42), (0.2, 0.23, 0.32, 1.0)
_MOON_RADIUS, _ARROW_SIZE, _TIME_FONT, _NAME_FONT = 6.0, 5.5, 12, 11
_LOWEST_TIME_DEG, _TIME_OFFSET = 8, (25, -14)
_RIM, _LETTERS_OUT, _SMALLEST_RADIUS = 13, 8, 20
_FLICKER_SPEED = 10_000  # beyond this, the chart would be a flicker of different skies
_STAR_RADIUS, _STAR_RADIUS_PER_MAG = 1.9, 0.36
_PLANET_RADIUS, _PLANET_RADIUS_PER_MAG = 2.4, 0.2
_HORIZON_STEPS, _HIDDEN = 180, (0.17, 0.2, 0.25, 1.0)


def draw_sky_chart(session: Session, side: float) -> None:
    world = session.world
    left, top = imgui.get_cursor_screen_pos()
    chart = _Chart((left + imgui.get_content_region_avail().x / 2, top + side / 2), side / 2 - _RIM)
    if chart.radius < _SMALLEST_RADIUS:
        return
    imgui.dummy((side, side))
    chart.draw_frame()
    if world.next_pass is None or world.clock.is_faster_than(_FLICKER_SPEED) or not (path := session.path):
        return
    chart.draw_stars(world.observer.site, top_s(world.next_pass))
    chart.draw_moon_and_planets(world.observer.site, top_s(world.next_pass))
    if world.almanac.horizon:
        chart.draw_horizon(world.almanac.horizon)
    chart.draw_path(path, session)
    if (seen := world.satellite.appearance).alt_deg > 0:
        chart.drawing.add_circle_filled(chart.at(seen.alt_deg, seen.az_deg), 4, packed(palette.SATELLITE))


class _Chart:
    """Draws the chart in one frame."""

    def __init__(self, centre: tuple[float, float], radius: float) -> None:
        self.centre, self.radius, self.drawing = centre, radius, imgui.get_window_draw_list()
        self._taken: list[Box] = []

    def placed(self, places: Floats) -> list:
        return (places * (self.radius, -self.radius) + self.centre).tolist()

    def at(self, alt_deg: ArrayLike, az_deg: ArrayLike) -> list:
        return self.placed(on_chart(alt_deg, az_deg))

    def write(self, text: str, x: float, y: float, colour: Colour, size: float) -> bool:
        """Centred on a place, unless something is written there."""
        half_width = text_width(text, size) / 2
        box = x - half_width - 1, y - size / 2, x + half_width + 1, y + size / 2
        if overlaps(box, self._taken):
            return False
        self._taken.append(box)
        self.drawing.add_text(imgui.get_font(), size, (x - half_width, box[1]), packed(colour), text)
        return True

    def draw_frame(self) -> None:
        self.drawing.add_circle_filled(self.centre, self.radius, packed(_NIGHT))
        for share, opacity in ((1, 0.6), (2 / 3, 0.14), (1 / 3, 0.14)):
            self.drawing.add_circle(self.centre, self.radius * share, packed(palette.QUIET, opacity))
        for letter, (x, y) in zip(
            map(compass_text, (0, 90, 180, 270)),
            self.at(-90 * _LETTERS_OUT / self.radius, [0, 90, 180, 270]),
            strict=True,
        ):
            self.write(letter, x, y, palette.QUIET, 13)

    def draw_stars(self, site: Site, time_s: float) -> None:
        sky = _stars_at(site, time_s, _FAINTEST_MAG)
        line_colour, star_colour = packed(_FIGURES), packed(palette.TEXT, 0.8)
        for start, end in self.placed(sky.figures):
            self.drawing.add_line(start, end, line_colour)
        for place, magnitude in zip(self.placed(sky.places), sky.magnitudes.tolist(), strict=True):
            self.drawing.add_circle_filled(place, _STAR_RADIUS - _STAR_RADIUS_PER_MAG * magnitude, star_colour, 6)

    def draw_moon_and_planets(self, site: Site, time_s: float) -> None:
        if moon := _moon_at(site, time_s):
            x, y = self.placed(moon.place)
            self.drawing.add_circle_filled((x, y), _MOON_RADIUS, packed(_DARK_MOON))
            outline = self.placed(moon.place + moon.lit[::-1] * _MOON_RADIUS / self.radius)
            self.drawing.add_concave_poly_filled([imgui.ImVec2(*corner) for corner in outline], packed(palette.TEXT))
            self._taken.append((x - _MOON_RADIUS, y - _MOON_RADIUS, x + _MOON_RADIUS, y + _MOON_RADIUS))
        for planet in _planets_at(site, time_s):
            (x, y), colour = self.placed(planet.place), palette.PLANET_COLOURS[planet.name]
            radius = _PLANET_RADIUS - _PLANET_RADIUS_PER_MAG * planet.magnitude
            self.drawing.add_circle_filled((x, y), radius, packed(colour))
            if not self.write(landmark_text(planet.name), x, y + _NAME_FONT - 2, colour, _NAME_FONT):
                self.write(landmark_text(planet.name), x, y - _NAME_FONT + 1, colour, _NAME_FONT)

    def draw_horizon(self, horizon: Horizon) -> None:
        azs_deg = np.linspace(0, 360, _HORIZON_STEPS + 1)
        rim, tops = self.at(np.zeros_like(azs_deg), azs_deg), self.at(horizon.alt_deg(azs_deg).clip(0), azs_deg)
        flags = self.drawing.flags
        self.drawing.flags = flags & ~imgui.ImDrawListFlags_.anti_aliased_fill.value  # which would show the seams
        for start, end in pairwise(range(len(azs_deg))):
            self.drawing.add_quad_filled(rim[start], tops[start], tops[end], rim[end], packed(_HIDDEN))
        self.drawing.flags = flags

    def draw_path(self, path: SkyPath, session: Session) -> None:
        drawing, amber = self.drawing, packed(palette.VISIBLE)
        places = self.at(path.alt_deg[::_STRIDE].clip(0), path.az_deg[::_STRIDE])
        sunlit = path.sunlit[::_STRIDE].tolist()
        for start, end, is_lit in zip(places, places[1:], sunlit, strict=False):
            drawing.add_line(start, end, amber if is_lit else packed(palette.SHADOW), 1.8 if is_lit else 1.2)
        for tip, one_side, other_side in self.placed(_flight_arrows(path, _ARROW_SIZE / self.radius)):
            drawing.add_triangle_filled(tip, other_side, one_side, amber)
        for point, _ in path.shadow_edges:
            drawing.add_circle(self.at(point.alt_deg, point.az_deg), 4.5, packed(palette.TEXT), 0, 1.3)
        places = self.at([mark.alt_deg for mark in path.marks], [mark.az_deg for mark in path.marks])
        offsets = (_beside_marks(path) * _TIME_OFFSET).tolist()
        for mark, (x, y), (right, down) in zip(path.marks, places, offsets, strict=True):
            drawing.add_circle_filled((x, y), 2.2, amber)
            if mark.alt_deg > _LOWEST_TIME_DEG:
                text = f"{mark.time.astimezone(session.zone):%H:%M}"
                self.write(text, x + right, y + down, palette.VISIBLE, _TIME_FONT)
