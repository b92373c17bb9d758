"""The bar along the top, with its three doors, and the buttons that lie over the scene."""

from collections.abc import Callable
from enum import Enum
from functools import partial

from imgui_bundle import imgui

from tarvos3d.base.language import to_translate, tr
from tarvos3d.session.modes import Mode
from tarvos3d.session.session import Session
from tarvos3d.view.ui.toolkit.labels import Box
from tarvos3d.view.ui.toolkit.widgets import button, floating, quiet_button, say, window_box

HEIGHT = 43
_LONGEST_PLACE = 14
_GROUP_GAP = 14
_BANNER_WIDTH = 300


class PageName(Enum):
    TONIGHT = to_translate("Tonight")
    SIGHTING = to_translate("I saw something")
    PHOTOGRAPHS = to_translate("I have photographs")
    LOGBOOK = to_translate("Logbook")
    PASSES = to_translate("Passes")
    TRANSITS = to_translate("Transits")
    SATELLITES = to_translate("Satellites")
    DISPLAY = to_translate("View")
    HELP = to_translate("Help")
    PLACE = to_translate("Place")
    LESSON = to_translate("How it works")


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
        if button(tr(page.value), lit=page is shown):
            session.attempt(partial(toggle, page))
        imgui.same_line()
    imgui.same_line(0, _GROUP_GAP)
    for page in _SIDE_PAGES:
        if quiet_button(tr(page.value), lit=page is shown):
            session.attempt(partial(toggle, page))
        imgui.same_line(0, 2)
    place = _place_label(session)
    style = imgui.get_style()
    needed = sum(imgui.calc_text_size(text).x + 2 * style.frame_padding.x for text in (tr("Open"), tr("Save"), place))
    imgui.same_line(imgui.get_window_width() - needed - 2 * style.item_spacing.x - style.window_padding.x)
    if quiet_button(tr("Open"), tr("Photographs, a table, a logbook, a catalogue or a scenario (Ctrl+O)")):
        open_files()
    imgui.same_line()
    if quiet_button(
        tr("Save"), tr("A scenario: the place, orbit, catalogue, time and view (Ctrl+S). The logbook saves itself")
    ):
        save()
    imgui.same_line()
    tip = tr("{label}. Click to change it", label=session.shown.place.label) if session.home.is_known else ""
    if button(f"{place}###Place", tip, lit=shown is PageName.PLACE or not session.home.is_known):
        session.attempt(partial(toggle, PageName.PLACE))


def _place_label(session: Session) -> str:
    """The place that the scene is seen from."""
    if not session.home.is_known:
        return tr("Where are you?")
    name = session.shown.place.name
    return name if len(name) <= _LONGEST_PLACE else f"{name[: _LONGEST_PLACE - 1]}…"


def draw_scene_buttons(session: Session, right: float, top: float) -> Box:
    cameras, goal = session.cameras, session.cameras.goal
    with floating("scene buttons", right, top):
        for camera, label in (("free", tr("Space")), ("surface", tr("Ground"))):
            if button(label, tr("From space or from the ground (C)"), lit=goal.camera == camera):
                cameras.choose(camera)
            imgui.same_line(0, 2)
        if button(tr("Chase"), tr("Ride with the satellite (X)"), lit=goal.camera == "chase"):
            cameras.toggle_chase()
        imgui.same_line(0, 8)
        if button(tr("Follow"), tr("Follow the satellite (F)"), lit=goal.follow):
            cameras.follow(not goal.follow)
        imgui.same_line(0, 8)
        if button(
            tr("Log passes"),
            tr("Write down each pass that the clock runs through (R)"),
            lit=bool(session.world.recorder.log),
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
            say(tr(mode.value))
            if button(tr("Done  (Esc)") + "###leave mode", lit=True):
                session.attempt(session.modes.leave)
        else:
            say(tr("This is seen from {name}.", name=session.shown.place.name))
            if button(tr("Back to {name}", name=home.place.name) + "###come back"):
                session.attempt(session.go_to_own_sky)
        return [window_box()]
