"""Hands keys and the mouse to the panels, or else to the clock and the cameras."""

import math
from collections.abc import Callable

import numpy as np
from direct.showbase.DirectObject import DirectObject
from direct.showbase.ShowBase import ShowBase
from imgui_bundle import imgui
from panda3d.core import ModifierButtons

from tarvos3d.session.session import Session
from tarvos3d.view.keys import EVERYWHERE, FLIGHTS, REPEATING, TURNS, TYPED, key_of_label, key_of_place
from tarvos3d.view.ui.panels import Panels
from tarvos3d.view.ui.toolkit import input_bridge

_TURNING_BUTTONS = ("mouse1", "mouse3")  # the right one also while the left one points at the sky
_WHEEL_STEPS = {"wheel_up": 1, "wheel_down": -1}
_CLICK_PX = 4  # a press that moves further is a drag
# A trackpad sends a stream of the clicks that a wheel sends singly. Beyond a first few, they count at this pace.
_BURST_STEPS, _STEPS_PER_S = 3.0, 9.0
_TURN_PACE, _FLIGHT_PACE = 0.5, 0.7  # a second: of the field, and of the camera's height


class Controls(DirectObject):
    def __init__(
        self, base: ShowBase, session: Session, actions: dict[str, Callable[[], object]], panels: Panels
    ) -> None:
        self._base, self._session, self._actions, self._panels = base, session, actions, panels
        self._held: set[str] = set()
        self._flying: set[str] = set()  # those of the held keys that were pressed for the scene
        self._by_place: set[str] = set()  # the held keys that are known by their place
        self._pressed_at: tuple[float, float] | None = None
        self._dragged_to: tuple[float, float] | None = None
        self._steps_left = _BURST_STEPS
        thrower = base.buttonThrowers[0].node()
        thrower.modifier_buttons = ModifierButtons()  # so that names come without prefixes
        thrower.button_down_event, thrower.button_up_event = "down", "up"
        thrower.raw_button_down_event, thrower.raw_button_up_event = "place down", "place up"
        thrower.button_repeat_event, thrower.keystroke_event = "repeat", "typed"
        self.accept("down", self._label_down)
        self.accept("up", lambda label: self.release(key_of_label(label, with_shift=False) or label))
        self.accept("place down", self._place_down)
        self.accept("place up", self._place_up)
        self.accept("repeat", self._repeat)
        self.accept("typed", self.type)

    def pointer(self) -> tuple[float, float] | None:
        pointer = self._base.win.get_pointer(0)
        return (pointer.x, pointer.y) if pointer.in_window else None

    def _label_down(self, label: str) -> None:
        if key := key_of_label(label, "shift" in self._held):
            self.press(key)

    def _place_down(self, place: str) -> None:
        button = self._base.win.get_keyboard_map().get_mapped_button(place)  # the layout can change at any time
        label = button.name if button else None
        if place not in self._by_place and (key := key_of_place(place, label, "shift" in self._held)):
            self._by_place.add(key)
            self.press(key)

    def _place_up(self, place: str) -> None:
        if place in self._by_place:
            self._by_place.discard(place)
            self.release(place)

    def _repeat(self, label: str) -> None:
        if (key := key_of_label(label, with_shift=False)) in REPEATING:
            self.press(key)

    def type(self, text: str) -> None:
        input_bridge.type_character(text)
        if text in TYPED:
            self._act(text)

    def press(self, name: str) -> None:
        self._held.add(name)
        input_bridge.move_pointer(self.pointer())
        input_bridge.set_button(name, True)
        if not name.startswith(("mouse", "wheel")):
            self._act(name)
            return
        if imgui.get_io().want_capture_mouse:
            return
        if name == "mouse1" and self._panels.pointer.is_active and (at := self.pointer()):
            self._panels.pointer.press(at)
        elif name in _TURNING_BUTTONS:
            self._pressed_at = self.pointer()
        elif name in _WHEEL_STEPS:
            share = min(self._steps_left, 1.0)
            self._steps_left -= share
            self._panels.zoom_scene(share * _WHEEL_STEPS[name], self.pointer())

    def _act(self, name: str) -> None:
        meanings = [f"shift-{name}", name] if "shift" in self._held else [name]
        if self._held & {"control", "meta"}:  # Cmd on a Mac
            meanings = [f"control-{meaning}" for meaning in meanings]
        is_taken = imgui.get_io().want_text_input or self._panels.takes_keys
        if is_taken and meanings[-1] not in EVERYWHERE:
            return
        if action := next(filter(None, map(self._actions.get, meanings)), None):
            self._session.attempt(action)
        elif name in meanings:
            self._flying.add(name)

    def release(self, name: str) -> None:
        self._held.discard(name)
        self._flying.discard(name)
        input_bridge.set_button(name, False)
        if name == "mouse1":
            self._panels.pointer.release(self.pointer())
        if name in _TURNING_BUTTONS:
            if name == "mouse1" and (at := self._pressed_at) and not self._dragged_to:
                self._session.attempt(lambda: self._panels.click_scene(*at))
            self._pressed_at = self._dragged_to = None

    def update(self, real_s: float) -> None:
        pointer, cameras = self.pointer(), self._session.cameras
        input_bridge.move_pointer(pointer)
        self._steps_left = min(self._steps_left + _STEPS_PER_S * real_s, _BURST_STEPS)
        if self._pressed_at and pointer and (self._dragged_to or math.dist(pointer, self._pressed_at) > _CLICK_PX):
            (x, y), side_px = self._dragged_to or self._pressed_at, self._panels.scene_side_px
            cameras.turn((x - pointer[0]) / side_px, (pointer[1] - y) / side_px)
            self._dragged_to = pointer
        for keys, move, pace in ((TURNS, cameras.turn, _TURN_PACE), (FLIGHTS, cameras.fly, _FLIGHT_PACE)):
            if held := [way for name, way in keys.items() if name in self._flying]:
                move(*(np.sum(held, axis=0) * pace * real_s).tolist())
