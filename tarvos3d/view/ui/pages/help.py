"""The three doors, the example, and the keys."""

from imgui_bundle import imgui

from tarvos3d.session.session import Session
from tarvos3d.view.keys import HELP
from tarvos3d.view.palette import QUIET, SATELLITE
from tarvos3d.view.ui.toolkit.widgets import REST, SMALL_FONT, button, font, say, title

_KEYS_WIDTH = 104
_DOORS = {
    "Tonight": "What crosses your sky, brightest first. A satellite looks like a star that glides and does not blink.",
    "I saw something": "Note the time, where it was highest and which way it flew. Two evenings give its orbit.",
    "I have photographs": "From a tripod, a few seconds each, with stars in them. Set the camera's clock first.",
}


def draw_example(session: Session) -> None:
    say(
        "This is the ISS as a student photographed it over Switzerland on 18 September 2021. "
        "That one sighting gives this orbit, and days of passes.",
        QUIET,
    )
    if button("Watch it from the ground", width=REST):
        session.cameras.goal.camera = "surface"


class HelpPage:
    def __init__(self, session: Session) -> None:
        self._session = session

    def draw(self) -> None:
        title("Help")
        for door, words in _DOORS.items():
            say(door)
            with font(SMALL_FONT):
                say(words, QUIET)
        if self._session.shows_the_example and not self._session.doubt:
            imgui.separator_text("The example")
            draw_example(self._session)
        imgui.separator_text("Keys")
        imgui.push_style_var(imgui.StyleVar_.item_spacing, (6, 3))
        with font(SMALL_FONT):
            for keys, action in HELP.items():
                say(keys, SATELLITE, wrap=False)
                imgui.same_line(_KEYS_WIDTH)
                say(action, QUIET)
        imgui.pop_style_var()
