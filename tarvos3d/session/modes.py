"""The states in which the scene answers the pointer differently, or shows something else. One holds at a time."""

from collections.abc import Callable
from enum import Enum

from tarvos3d.base.language import to_translate


class Mode(Enum):
    """The value is what the user is told while it lasts."""

    POINTING = to_translate("Press in the sky where it was, and drag the way it flew.")
    DRAWING = to_translate("Drag along the tops of your roofs and trees. The right button turns the view.")
    PICKING = to_translate("Click a place on the globe.")
    LESSON = to_translate("How it works")
    MAP = to_translate("Where to stand")
    CENTRE_LINE = to_translate("You are standing on the centre line.")


class Modes:
    def __init__(self) -> None:
        self.current: Mode | None = None
        self._way_out: Callable[[], object] | None = None

    def enter(self, mode: Mode, way_out: Callable[[], object] | None = None) -> None:
        """`way_out` undoes what the mode has set up. It is called once, however the mode ends."""
        if mode is not self.current:
            self.leave()
            self.current, self._way_out = mode, way_out

    def leave(self) -> None:
        way_out, self.current, self._way_out = self._way_out, None, None
        if way_out:
            way_out()
