"""The card of what was clicked in the scene."""

from functools import partial

from imgui_bundle import imgui

from tarvos3d.base.language import tr
from tarvos3d.session.session import Session
from tarvos3d.session.things import Thing
from tarvos3d.view.palette import QUIET
from tarvos3d.view.ui.toolkit.labels import Box
from tarvos3d.view.ui.toolkit.widgets import HEADING_FONT, button, floating, font, quiet_button, say, window_box


def draw_thing_card(session: Session, thing: Thing, right: float, top: float) -> Box:
    cameras = session.cameras
    with floating("thing", right, top, padding=(10, 8)):
        with font(HEADING_FONT):
            say(thing.name(), wrap=False)
        for fact in thing.facts():
            say(fact, QUIET, wrap=False)
        is_followed = cameras.goal.follow and cameras.target is thing.target
        if button(tr("Centre and follow"), lit=is_followed):
            if is_followed:
                cameras.follow(False)
            else:
                cameras.track(thing.target)
        if thing.site:
            imgui.same_line()
            if button(tr("Stand here"), tr("See its sky. Your home stays remembered")):
                session.attempt(partial(session.home.visit, thing.site))
                cameras.choose("surface")
        imgui.same_line()
        if quiet_button(tr("Close") + "###close card"):
            session.click(None)
        return window_box()
