"""The bar along the top, with its three doors, and the buttons that lie over the scene."""

from collections.abc import Callable
from enum import Enum
from functools import partial

from imgui_bundle import imgui

from tarvos3d.session.modes import Mode
from tarvos3d.session.session import Session
from tarvos3d.view.ui.toolkit.labels import Box
from tarvos3d.view.ui.toolkit.widgets import button, floating, quiet_button, say, window_box

HEIGHT = 43
_LONGEST_PLACE = 14
_GROUP_GAP = 14
_BANNER_WIDTH = 300


class PageName(Enum):
    TONIGHT = "Tonight"
    SIGHTING = "I saw something"
    PHOTOGRAPHS = "I have photographs"
    LOGBOOK = "Logbook"
    PASSES = "Passes"
    TRANSITS = "Transits"
    SATELLITES = "Satellites"
    DISPLAY = "View"
    HELP = "Help"
    PLACE = "Place"
    LESSON = "How it works"


DOORS = (PageName.TONIGHT, PageName.SIGHTING, PageName.PHOTOGRAPHS)
_SIDE_PAGES = (
    PageName.LOGBOOK,
    PageName.PASSES,
    PageName.TRANSITS,
    PageName.SATELLITES,
    PageName.DISPLAY,
    PageName.HELP,
)


def draw_top_bar(
    session: Session,
    shown: PageName | None,
    toggle: Callable[[PageName], None],
    open_files: Callable[[], None],
    save: Callable[[], None],
) -> None:
    for page in DOORS:
        if button(page.value, lit=page is shown):
            session.attempt(partial(toggle, page))
        imgui.same_line()
    imgui.same_line(0, _GROUP_GAP)
    for page in _SIDE_PAGES:
        if quiet_button(page.value, lit=page is shown):
            session.attempt(partial(toggle, page))
        imgui.same_line(0, 2)
    place = _place_label(session)
    style = imgui.get_style()
    needed = sum(imgui.calc_text_size(text).x + 2 * style.frame_padding.x for text in ("Open", "Save", place))
    imgui.same_line(imgui.get_window_width() - needed - 2 * style.item_spacing.x - style.window_padding.x)
    if quiet_button("Open", "Photographs, a table, a logbook, a catalogue or a scenario (Ctrl+O)"):
        open_files()
    imgui.same_line()
    if quiet_button(
        "Save", "A scenario: the place, orbit, catalogue, time and view (Ctrl+S). The logbook saves itself"
    ):
        save()
    imgui.same_line()
    tip = f"{session.shown.place.label}. Click to change it" if session.home.is_known else ""
    if button(f"{place}###Place", tip, lit=shown is PageName.PLACE or not session.home.is_known):
        session.attempt(partial(toggle, PageName.PLACE))


def _place_label(session: Session) -> str:
    """The place that the scene is seen from."""
    if not session.home.is_known:
        return "Where are you?"
    name = session.shown.place.name
    return name if len(name) <= _LONGEST_PLACE else f"{name[: _LONGEST_PLACE - 1]}…"


def draw_scene_buttons(session: Session, right: float, top: float) -> Box:
    cameras, goal = session.cameras, session.cameras.goal
    with floating("scene buttons", right, top):
        for camera, label in (("free", "Space"), ("surface", "Ground")):
            if button(label, "From space or from the ground (C)", lit=goal.camera == camera):
                cameras.choose(camera)
            imgui.same_line(0, 2)
        if button("Chase", "Ride with the satellite (X)", lit=goal.camera == "chase"):
            cameras.toggle_chase()
        imgui.same_line(0, 8)
        if button("Follow", "Follow the satellite (F)", lit=goal.follow):
            cameras.follow(not goal.follow)
        imgui.same_line(0, 8)
        if button(
            "Log passes", "Write down each pass that the clock runs through (R)", lit=bool(session.world.recorder.log)
        ):
            session.attempt(session.files.toggle_recording)
        return window_box()


def draw_way_out(session: Session, right: float, top: float) -> list[Box]:
    """What the scene is doing that is out of the ordinary, with the button that ends it."""
    mode, home = session.modes.current, session.home
    is_away = mode is None and home.is_known and home.site != session.shown.site
    if mode is Mode.LESSON or not (mode or is_away):
        return []
    with floating("way out", right, top, (10, 8), _BANNER_WIDTH):
        if mode:
            say(mode.value)
            if button("Done  (Esc)###leave mode", lit=True):
                session.attempt(session.modes.leave)
        else:
            say(f"This is seen from {session.shown.place.name}.")
            if button(f"Back to {home.place.name}###come back"):
                session.attempt(session.go_to_own_sky)
        return [window_box()]
