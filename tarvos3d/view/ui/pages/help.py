"""The three doors, the example, and the keys."""

from collections.abc import Callable

from imgui_bundle import imgui

from tarvos3d.base.language import to_translate, tr
from tarvos3d.session.session import Session
from tarvos3d.view.keys import HELP
from tarvos3d.view.palette import QUIET, SATELLITE
from tarvos3d.view.ui.toolkit.widgets import REST, SMALL_FONT, button, font, say, section, title

_KEYS_WIDTH = 104
_DOORS = {
    to_translate("Tonight"): to_translate(
        "What crosses your sky, and when. A satellite looks like a star that glides and does not blink."
    ),
    to_translate("I saw something"): to_translate(
        "Say when, and whatever else you noticed. Two evenings give its orbit."
    ),
    to_translate("I have photographs"): to_translate(
        "Snapshots from a phone, or trails from a tripod. Set a camera's clock first."
    ),
}


def draw_example(session: Session) -> None:
    say(
        tr(
            "This is the ISS as a student photographed it over Switzerland on 18 September 2021. That one "
            "sighting gives this orbit, and days of passes."
        ),
        QUIET,
    )
    if button(tr("Watch it from the ground"), width=REST):
        session.cameras.choose("surface")


class HelpPage:
    def __init__(self, session: Session, show_example: Callable[[], None]) -> None:
        self._session, self._show_example = session, show_example

    def draw(self) -> None:
        title(tr("Help"))
        for door, words in _DOORS.items():
            say(tr(door))
            with font(SMALL_FONT):
                say(tr(words), QUIET)
        if button(tr("Show the example"), tr("The ISS from one sighting, over Switzerland in 2021"), width=REST):
            self._session.attempt(self._show_example)
        section(tr("Keys"))
        imgui.push_style_var(imgui.StyleVar_.item_spacing, (6, 3))
        with font(SMALL_FONT):
            for keys, action in HELP.items():
                say(tr(keys), SATELLITE, wrap=False)
                imgui.same_line(_KEYS_WIDTH)
                say(tr(action), QUIET)
        imgui.pop_style_var()
