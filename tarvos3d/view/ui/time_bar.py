"""The bar along the bottom: the clock's controls, over the timeline."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

from imgui_bundle import imgui

from tarvos3d.base.errors import require_between
from tarvos3d.base.language import to_translate, tr
from tarvos3d.formats.values.numbers import parse_quantity
from tarvos3d.formats.values.times import parse_time
from tarvos3d.session.session import Session
from tarvos3d.sky.time import to_datetime, to_seconds
from tarvos3d.view.palette import TEXT
from tarvos3d.view.ui.timeline import draw_timeline
from tarvos3d.view.ui.toolkit.theme import packed
from tarvos3d.view.ui.toolkit.widgets import REST, button, shown_time
from tarvos3d.world.clock import TOP_SPEED

HEIGHT = 90
_GROUP_GAP, _ICON_GAP, _OBSERVATION_WIDTH = 16, 2, 150
_DECADES = math.log10(TOP_SPEED)

Shape = tuple[tuple[float, float], ...]  # a convex outline, in a square from -1 to 1
_WIDTH, _HALF_SIDE = 34, 5.5


class TimeBar:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._typed: dict[str, str] = {}

    def draw(self) -> None:
        session, clock = self._session, self._session.world.clock
        shown = to_datetime(clock.time_s)
        if text := self._live_field(
            "time", shown_time(shown, session.zone), 162, tr("Type a date and time, or just 21:00")
        ):
            session.attempt(lambda: clock.jump(to_seconds(parse_time(text, session.zone, today=shown))))
        imgui.same_line()
        if button(f"{to_datetime(clock.time_s).astimezone(session.zone):%Z}###zone", tr("UTC or local time"), width=58):
            session.shown.switch_zone()
        imgui.same_line(0, _GROUP_GAP)
        if button(tr("Now"), tr("The real time (N)"), lit=session.shown.is_at_now and not clock.paused):
            session.shown.go_to_now()
        is_running = not clock.paused
        controls: tuple[tuple[str, str, Callable[[], object], bool], ...] = (
            ("previous pass", tr("The previous pass (Page Up)"), session.shown.previous_pass, False),
            ("slower", tr("Slower, and on into reverse (J)"), clock.slower, is_running and clock.speed < 1),
            ("real time", tr("At the real pace (K)"), partial(clock.run_at, 1), is_running and clock.speed == 1),
            ("pause", tr("Pause or run (Space)"), partial(clock.pause, is_running), clock.paused),
            ("faster", tr("Ten times faster (L)"), clock.faster, is_running and clock.speed > 1),
            ("next pass", tr("The next pass (Page Down)"), session.shown.next_pass, False),
        )
        for index, (icon, tip, action, is_lit) in enumerate(controls):
            imgui.same_line(0, _ICON_GAP if index else _GROUP_GAP)
            if icon_button(icon, tip, is_lit):
                session.attempt(action)
        self._speed()
        if session.shown.subject.source.is_measured and not session.shown.is_empty:
            imgui.same_line()
            if button(tr("When it was seen"), tr("The time of the observation (O)"), width=REST):
                session.shown.go_to_observation()
        draw_timeline(session)

    def _speed(self) -> None:
        clock = self._session.world.clock
        imgui.same_line(0, _GROUP_GAP)
        if text := self._live_field("speed", f"{clock.speed:.6g}×", 84, tr("The speed of time")):
            self._session.attempt(lambda: clock.run_at(_parse_speed(text)))
        imgui.same_line()
        imgui.set_next_item_width(-_OBSERVATION_WIDTH)
        place = math.copysign(math.log10(max(abs(clock.speed), 1)), clock.speed)
        moved, place = imgui.slider_float("##speed slider", place, -_DECADES, _DECADES, "", imgui.SliderFlags_.no_input)
        if moved:
            clock.run_at(math.copysign(float(f"{10 ** abs(place):.2g}"), place))

    def _live_field(self, name: str, current: str, width: float, tip: str) -> str | None:
        """Shows a changing value until it is clicked, and returns what was typed when it is left."""
        imgui.set_next_item_width(width)
        _, text = imgui.input_text(f"##{name}", self._typed.get(name, current), imgui.InputTextFlags_.auto_select_all)
        imgui.set_item_tooltip(tip)
        if imgui.is_item_active():
            self._typed[name] = text
            return None
        self._typed.pop(name, None)
        return text if imgui.is_item_deactivated_after_edit() and not imgui.is_key_pressed(imgui.Key.escape) else None


def _parse_speed(text: str) -> float:
    return require_between(parse_quantity(text, {"×": 1, "x": 1}), -TOP_SPEED, TOP_SPEED, to_translate("The speed"))


def _triangle(base: float, tip: float) -> Shape:
    """Clockwise, which is how ImGui smooths an edge."""
    outline = (base, -1.0), (tip, 0.0), (base, 1.0)
    return outline if tip > base else outline[::-1]


def _bar(left: float, right: float) -> Shape:
    return (left, -1.0), (right, -1.0), (right, 1.0), (left, 1.0)


ICONS: dict[str, tuple[Shape, ...]] = {
    "previous pass": (_bar(-1.1, -0.7), _triangle(1, -0.6)),
    "slower": (_triangle(0, -1.3), _triangle(1.3, 0)),
    "real time": (_triangle(-0.7, 1),),
    "pause": (_bar(-0.85, -0.25), _bar(0.25, 0.85)),
    "faster": (_triangle(-1.3, 0), _triangle(0, 1.3)),
    "next pass": (_triangle(-1, 0.6), _bar(0.7, 1.1)),
}


def icon_button(name: str, tip: str, lit: bool = False) -> bool:
    pressed = button(f"###{name}", tip, lit, _WIDTH)
    low, high = imgui.get_item_rect_min(), imgui.get_item_rect_max()
    middle_x, middle_y = (low.x + high.x) / 2, (low.y + high.y) / 2
    for shape in ICONS[name]:
        corners: list[Any] = [(middle_x + x * _HALF_SIDE, middle_y + y * _HALF_SIDE) for x, y in shape]
        imgui.get_window_draw_list().add_convex_poly_filled(corners, packed(TEXT))
    return pressed
