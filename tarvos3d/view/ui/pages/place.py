"""Where are you? A town, coordinates, a locator, a map link, or a click on the globe."""

from collections.abc import Callable
from functools import partial

from imgui_bundle import imgui

from tarvos3d.base.errors import InputError
from tarvos3d.formats.values.numbers import parse_quantity
from tarvos3d.inputs.places import Place, find_places
from tarvos3d.session.session import Session
from tarvos3d.sky.site import Site
from tarvos3d.view.palette import QUIET
from tarvos3d.view.ui.overlays.horizon_pen import draw_horizon_buttons
from tarvos3d.view.ui.pages.help import draw_example
from tarvos3d.view.ui.toolkit.file_dialog import FileDialog
from tarvos3d.view.ui.toolkit.widgets import REST, Form, button, details, say, title, two_line_row

_MOST_FOUND = 6


class PlacePage:
    def __init__(self, session: Session, files: FileDialog, settled: Callable[[], None]) -> None:
        self._session, self._files, self._settled = session, files, settled
        self.picking = False  # the next click on the globe moves the site
        self.wants_typing = False
        self._search, self._exact = Form("place", session.jobs), Form("site", session.jobs)
        self._searched, self._found = "", list[Place]()
        self._filled_from: tuple[Site, str] | None = None

    def draw(self) -> None:
        session = self._session
        title("Where are you?")
        self._draw_search()
        if not session.home.is_known:
            say("It is remembered on this computer, and goes nowhere else.", QUIET)
        else:
            self._draw_shown()
            draw_horizon_buttons(session, self._files)
        self._draw_remembered()
        if button("Choose on the globe", lit=self.picking, width=REST):
            self.picking, session.cameras.goal.camera = not self.picking, "free"
        if session.shows_the_example and not session.doubt:
            imgui.separator_text("Meanwhile")
            draw_example(session)

    def _draw_search(self) -> None:
        form = self._search
        if self.wants_typing:
            imgui.set_keyboard_focus_here()
            self.wants_typing = False
        entered = form.text("site", "", "Your town, coordinates or a map link")
        typed = form.values["site"].strip()
        if typed != self._searched:
            self._searched, self._found = typed, []
            # Coordinates are wrong until they are typed to the end, so only Enter brings the message.
            if not form.submit(partial(self._find, typed)):
                self._session.jobs.errors.pop(form.name)
        if entered and typed:
            form.submit(partial(self._take_first, typed))
        for index, place in enumerate(self._found):
            if two_line_row(f"place {index}", place.label, f"{place.site.elevation_m:,.0f} m · {place.zone}"):
                form.submit(partial(self._settle, place))
        if typed and not self._found and not form.error:
            say("Nothing found yet. Try a larger town nearby, or paste coordinates from a map.", QUIET)

    def _find(self, typed: str) -> None:
        self._found = find_places(typed, _MOST_FOUND) if typed else []

    def _take_first(self, typed: str) -> None:
        self._find(typed)
        if not self._found:
            raise InputError("No town has this name. Try a larger one nearby, or paste coordinates.", "site")
        self._settle(self._found[0])

    def _settle(self, place: Place) -> None:
        self._session.home.settle(place)
        self._search.values["site"], self.picking = "", False
        self._session.cameras.face_site()
        self._settled()

    def _draw_shown(self) -> None:
        session, form, place = self._session, self._exact, self._session.home.shown
        imgui.separator_text("Your place" if session.home.is_there else "Shown now")
        say(place.label)
        say(str(place.site), QUIET)
        if not session.home.is_there and button("Make this my place", width=REST):
            form.submit(partial(self._settle, place))
        if self._filled_from != (place.site, str(session.zone)):
            self._filled_from = place.site, str(session.zone)
            form.values = {"elevation": f"{place.site.elevation_m:g}", "tz": str(session.zone)}
        if details("Elevation and time zone"):
            entered = [form.text("elevation", "Elevation m"), form.text("tz", "Time zone", "like Europe/Zurich")]
            if button("Use these", width=REST) or any(entered):
                form.submit(self._adjust)
        form.status()

    def _adjust(self) -> None:
        home, form, old = self._session.home, self._exact, self._session.world.observer.site
        site = form.read("elevation", lambda text: Site(old.lat_deg, old.lon_deg, parse_quantity(text, {"m": 1})))
        home.set_elevation(site)
        form.read("tz", home.set_zone)

    def _draw_remembered(self) -> None:
        site = self._session.world.observer.site
        others = [place for place in self._session.home.remembered if place.site != site]
        if self._session.home.is_known or others:
            imgui.separator_text("Your places" if others else "Elsewhere")
        for index, place in enumerate(others):
            if two_line_row(f"home {index}", place.label, str(place.site)):
                self._search.submit(partial(self._settle, place))
        imgui.spacing()
