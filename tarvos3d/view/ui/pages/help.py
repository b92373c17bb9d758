"""The three doors, the example, and the keys."""

from collections.abc import Callable

from imgui_bundle import imgui

from tarvos3d.session.session import Session
from tarvos3d.view.keys import HELP
from tarvos3d.view.palette import QUIET, SATELLITE
from tarvos3d.view.ui.toolkit.widgets import REST, SMALL_FONT, button, font, say, section, title

_KEYS_WIDTH = 104
_DOORS = {
    "Tonight": "What crosses your sky, and when. A satellite looks like a star that glides and does not blink.",
    "I saw something": "Say when, and whatever else you noticed. Two evenings give its orbit.",
    "I have photographs": "Snapshots from a phone, or trails from a tripod. Set a camera's clock first.",
}


def draw_example(session: Session) -> None:
    say(
        "This is the ISS as a student photographed it over Switzerland on 18 September 2021. "
        "That one sighting gives this orbit, and days of passes.",
        QUIET,
    )
    if button("Watch it from the ground", width=REST):
        session.cameras.choose("surface")


class HelpPage:
    def __init__(self, session: Session, show_example: Callable[[], None]) -> None:
        self._session, self._show_example = session, show_example

    def draw(self) -> None:
        title("Help")
        for door, words in _DOORS.items():
            say(door)
            with font(SMALL_FONT):
                say(words, QUIET)
        if button("Show the example", "The ISS from one sighting, over Switzerland in 2021", width=REST):
            self._session.attempt(self._show_example)
        section("Keys")
        imgui.push_style_var(imgui.StyleVar_.item_spacing, (6, 3))
        with font(SMALL_FONT):
            for keys, action in HELP.items():
                say(keys, SATELLITE, wrap=False)
                imgui.same_line(_KEYS_WIDTH)
                say(action, QUIET)
        imgui.pop_style_var()
