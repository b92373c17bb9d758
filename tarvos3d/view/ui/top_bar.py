"""The bar along the top, with its three doors, and the buttons that lie over the scene."""

from collections.abc import Callable
from enum import Enum
from functools import partial

from imgui_bundle import imgui

from tarvos3d.session.session import Session
from tarvos3d.view.ui.toolkit.labels import Box
from tarvos3d.view.ui.toolkit.widgets import button, floating, quiet_button, window_box

HEIGHT = 43
_LONGEST_PLACE = 16
_GROUP_GAP = 14


class PageName(Enum):
    TONIGHT = "Tonight"
    SIGHTING = "I saw something"
    PHOTOGRAPHS = "I have photographs"
    PASSES = "Passes"
    TRANSITS = "Transits"
    SATELLITES = "Satellites"
    DISPLAY = "View"
    HELP = "Help"
    PLACE = "Place"
    LESSON = "How it works"


DOORS = (PageName.TONIGHT, PageName.SIGHTING, PageName.PHOTOGRAPHS)
_SIDE_PAGES = (PageName.PASSES, PageName.TRANSITS, PageName.SATELLITES, PageName.DISPLAY, PageName.HELP)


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
            toggle(page)
        imgui.same_line(0, 2)
    if quiet_button("Example", "The ISS from one sighting, over Switzerland in 2021"):
        session.attempt(session.show_example)
        if shown is not PageName.PASSES:
            toggle(PageName.PASSES)
    place = _place_label(session)
    style = imgui.get_style()
    needed = sum(imgui.calc_text_size(text).x + 2 * style.frame_padding.x for text in ("Open", "Save", place))
    imgui.same_line(imgui.get_window_width() - needed - 2 * style.item_spacing.x - style.window_padding.x)
    if quiet_button("Open", "Photographs, a table, a catalogue or a scenario (Ctrl+O)"):
        open_files()
    imgui.same_line()
    if quiet_button("Save", "A scenario: the place, orbit, catalogue, time and view (Ctrl+S)"):
        save()
    imgui.same_line()
    if button(f"{place}###Place", "Change the place", lit=shown is PageName.PLACE):
        toggle(PageName.PLACE)


def _place_label(session: Session) -> str:
    if not session.home.is_known:
        return "Where are you?"
    name = session.home.shown.name
    return name if len(name) <= _LONGEST_PLACE else "Place"  # the scene's readout has the whole of it


def draw_scene_buttons(session: Session, right: float, top: float) -> Box:
    goal, log = session.cameras.goal, session.world.recorder.log
    with floating("scene buttons", right, top):
        for camera, label in (("free", "Space"), ("surface", "Ground")):
            if button(label, "Switch the camera (C)", lit=goal.camera == camera):
                session.cameras.choose(camera)
            imgui.same_line(0, 2)
        if button("Chase", "Ride with the satellite (X)", lit=goal.camera == "chase"):
            session.cameras.toggle_chase()
        imgui.same_line(0, 8)
        if button("Follow", "Follow the satellite (F)", lit=goal.follow):
            goal.follow = not goal.follow
        imgui.same_line(0, 8)
        label = f"Log: {log.added}" if log else "Record"
        if button(f"{label}###record", "The pass log (R)", lit=bool(log)):
            session.attempt(session.files.toggle_recording)
        return window_box()
