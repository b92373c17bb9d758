"""Five days as a strip of day, twilight and night, with the passes on it. Dragging moves the clock."""

from dataclasses import dataclass
from datetime import datetime, time, timedelta, tzinfo
from functools import lru_cache
from itertools import pairwise

import numpy as np
from imgui_bundle import imgui

from tarvos3d.base.language import date_text
from tarvos3d.session.session import Session
from tarvos3d.session.shown import TABLE_DAYS
from tarvos3d.sky.bodies import sun_alt_deg
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import DAY_S, to_datetime, to_seconds
from tarvos3d.view import palette
from tarvos3d.view.ui.toolkit.theme import packed
from tarvos3d.world.almanac import top_s
from tarvos3d.world.easing import clamped

_SPAN_S = TABLE_DAYS * DAY_S
_STRIP, _HEIGHT = 24, 42
_BAR_WIDTH, _LOWEST_BAR, _TALLEST_BAR = 2.5, 5, 22
_DATE_FONT, _DATE_WIDTH, _DATE_INDENT = 13, 72, 5
_LAST_SHARE = 0.9999  # at the very end, the strip would move on
_SAMPLES = 720
# Night, astronomical, nautical and civil twilight, and day.
_LIMITS_DEG = (-18, -12, -6, -0.8)
_SHADES = (
    (0.02, 0.03, 0.07, 1),
    (0.05, 0.08, 0.16, 1),
    (0.09, 0.14, 0.27, 1),
    (0.17, 0.23, 0.39, 1),
    (0.23, 0.36, 0.54, 1),
)


@lru_cache(maxsize=1)
def _bands(site: Site, start_s: float) -> list[tuple[float, float, int]]:
    """The strip's bands: where each begins and ends, as shares of the strip, and its shade."""
    shades = np.searchsorted(_LIMITS_DEG, sun_alt_deg(site, start_s + (np.arange(_SAMPLES) + 0.5) * _SPAN_S / _SAMPLES))
    cuts = [0, *(np.flatnonzero(np.diff(shades)) + 1).tolist(), _SAMPLES]
    return [(first / _SAMPLES, last / _SAMPLES, int(shades[first])) for first, last in pairwise(cuts)]


@dataclass(frozen=True)
class _Strip:
    left: float
    top: float
    width: float
    start_s: float

    def x_of(self, time_s: float) -> float:
        return self.left + (time_s - self.start_s) / _SPAN_S * self.width

    def time_s_at(self, x: float) -> float:
        return self.start_s + clamped((x - self.left) / self.width, 0, _LAST_SHARE) * _SPAN_S


def draw_timeline(session: Session) -> None:
    (left, top), width = imgui.get_cursor_screen_pos(), max(imgui.get_content_region_avail().x, 1)
    strip, drawing = _Strip(left, top, width, session.shown.table_start_s), imgui.get_window_draw_list()
    imgui.invisible_button("##timeline", (width, _HEIGHT))
    pointed_s = strip.time_s_at(imgui.get_mouse_pos().x)
    if imgui.is_item_active():
        session.world.clock.jump(pointed_s)
    elif imgui.is_item_hovered():
        imgui.set_tooltip(date_text(to_datetime(pointed_s).astimezone(session.zone), "%a %d %b, %H:%M"))
    bottom = top + _STRIP
    for first, last, shade in _bands(session.world.observer.site, strip.start_s):
        drawing.add_rect_filled((left + first * width, top), (left + last * width, bottom), packed(_SHADES[shade]))
    _draw_days(strip, session.zone)
    for pass_ in session.shown.passes:
        x = strip.x_of(top_s(pass_))
        tall = _LOWEST_BAR + (_TALLEST_BAR - _LOWEST_BAR) * max(pass_.culmination.alt_deg, 0) / 90
        colour = packed(palette.VISIBLE) if pass_.visible else packed(palette.TEXT, 0.45)
        drawing.add_rect_filled((x - _BAR_WIDTH / 2, bottom - tall), (x + _BAR_WIDTH / 2, bottom), colour)
    _draw_pointer(strip.x_of(session.world.clock.time_s), top)


def _draw_days(strip: _Strip, zone: tzinfo) -> None:
    drawing, right = imgui.get_window_draw_list(), strip.left + strip.width
    first_midnight = datetime.combine(to_datetime(strip.start_s).astimezone(zone).date(), time(), zone)
    midnights = [first_midnight + timedelta(days=days) for days in range(TABLE_DAYS + 2)]
    for midnight, next_midnight in pairwise(midnights):
        x, next_x = strip.x_of(to_seconds(midnight)), strip.x_of(to_seconds(next_midnight))
        if strip.left < x < right:
            drawing.add_line((x, strip.top), (x, strip.top + _HEIGHT - 2), packed(palette.QUIET, 0.45))
        shown_from = max(x, strip.left)
        if min(next_x, right) - shown_from > _DATE_WIDTH:
            place = shown_from + _DATE_INDENT, strip.top + _STRIP + 2
            drawing.add_text(
                imgui.get_font(), _DATE_FONT, place, packed(palette.QUIET), date_text(midnight, "%a %d %b")
            )


def _draw_pointer(x: float, top: float) -> None:
    drawing, colour = imgui.get_window_draw_list(), packed(palette.SATELLITE)
    drawing.add_line((x, top - 2), (x, top + _STRIP + 2), colour, 2)
    drawing.add_triangle_filled((x - 4.5, top - 4), (x + 5.5, top - 4), (x + 0.5, top + 3), colour)
