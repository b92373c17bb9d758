"""Where are you? A town, coordinates, a locator, a map link, or a click on the globe."""

from collections.abc import Callable
from functools import partial

from imgui_bundle import imgui

from tarvos3d.base.errors import InputError
from tarvos3d.base.language import to_translate, tr
from tarvos3d.inputs.places import Place, find_places, similar_places
from tarvos3d.inputs.places.coordinates import parse_elevation_m
from tarvos3d.session.modes import Mode
from tarvos3d.session.session import Session
from tarvos3d.sky.site import Site
from tarvos3d.sky.zones import parse_zone
from tarvos3d.view.palette import QUIET
from tarvos3d.view.ui.overlays.horizon_pen import draw_horizon_buttons
from tarvos3d.view.ui.pages.help import draw_example
from tarvos3d.view.ui.toolkit.file_dialog import FileDialog
from tarvos3d.view.ui.toolkit.forms import Form
from tarvos3d.view.ui.toolkit.widgets import (
    HEADING_FONT,
    REST,
    SMALL_FONT,
    button,
    card_frame,
    details,
    font,
    link,
    main_button,
    note,
    say,
    section,
    title,
    two_line_row,
)

_MOST_FOUND = 6
_OTHER_WAYS = to_translate("Click it on the globe, or find the spot on a map in your browser and paste its link here.")


class PlacePage:
    def __init__(self, session: Session, files: FileDialog, settled: Callable[[], None]) -> None:
        self._session, self._files, self._settled = session, files, settled
        self._wants_typing = False
        self._search, self._exact = Form("place", session.jobs), Form("site", session.jobs)
        self._searched, self._found = "", list[Place]()
        self._similar = list[Place]()  # offered where nothing is found; Enter takes none of them
        self._filled_from: tuple[Site, str] | None = None

    def focus(self) -> None:
        self._wants_typing = True

    def draw(self) -> None:
        session = self._session
        title(tr("Where are you?"))
        if self._draw_search():
            return
        if link(tr("Or click it on the globe")):
            session.modes.enter(Mode.PICKING)
            session.cameras.choose("free")
        if session.home.is_known:
            self._draw_place()
            draw_horizon_buttons(session, self._files)
            self._draw_remembered()
        else:
            say(tr("It is remembered on this computer, and goes nowhere else."), QUIET)
        if session.shown.is_the_example:
            section(tr("Meanwhile"))
            draw_example(session)

    def _draw_search(self) -> bool:
        """True while something is typed. Then the page is its list."""
        form = self._search
        if self._wants_typing:
            imgui.set_keyboard_focus_here()
            self._wants_typing = False
        with font(HEADING_FONT):
            entered = form.text("site", "", tr("Your town, coordinates or a map link"))
        typed = form.values["site"].strip()
        if typed != self._searched:
            self._searched, self._found, self._similar = typed, [], []
            # Coordinates are wrong until they are typed to the end, so only Enter brings the message.
            if not form.submit(partial(self._find, typed)):
                form.forget_error()
        if entered and typed:
            form.submit(partial(self._take_first, typed))
        if self._similar:
            section(tr("Did you mean one of these?"))
        for index, place in enumerate(self._found or self._similar):
            if two_line_row(f"place {index}", place.label, f"{place.site.elevation_m:,.0f} m · {place.zone}"):
                form.submit(partial(self._choose, place))
        if typed and not (self._found or self._similar):
            say(tr("Nothing found yet. {other_ways}", other_ways=tr(_OTHER_WAYS)), QUIET)
        return bool(self._found or self._similar)

    def _find(self, typed: str) -> None:
        self._found = find_places(typed, _MOST_FOUND) if typed else []
        self._similar = similar_places(typed) if typed and not self._found else []

    def _take_first(self, typed: str) -> None:
        self._find(typed)
        if not self._found:
            raise InputError(tr("No town in the list has this name. {other_ways}", other_ways=tr(_OTHER_WAYS)), "site")
        self._choose(self._found[0])

    def _choose(self, place: Place) -> None:
        """The first one is the home, and leads on. After a later one the page stays, to ask what it is."""
        session, is_first = self._session, self._session.settings.home is None
        session.home.choose(place)
        self._search.fill({})
        session.modes.leave()
        session.cameras.face_site()
        if is_first:
            self._settled()

    def _draw_place(self) -> None:
        home, place = self._session.home, self._session.home.place
        with card_frame("place", lit=True):
            with font(SMALL_FONT):
                say(tr("You are visiting") if home.is_visiting else tr("Your home"), QUIET)
            with font(HEADING_FONT):
                say(place.label)
            with font(SMALL_FONT):
                say(f"{place.site} · {home.zone}", QUIET)
            if home.is_visiting and main_button(tr("Make this my home")):
                self._exact.submit(partial(home.settle, place))
                self._settled()
            self._draw_exact(place)

    def _draw_exact(self, place: Place) -> None:
        form, zone = self._exact, str(self._session.home.zone)
        if self._filled_from != (place.site, zone):
            self._filled_from = place.site, zone
            form.fill({"elevation": f"{place.site.elevation_m:g}", "tz": zone})
        if details(tr("Elevation and time zone")):
            note(tr("Unless you gave it, the elevation is that of the nearest town."), 2)
            entered = [
                form.text("elevation", tr("Elevation m")),
                form.text("tz", tr("Time zone"), tr("like {example}", example="Europe/Zurich")),
            ]
            if button(tr("Use these"), width=REST) or any(entered):
                form.submit(self._adjust)

    def _adjust(self) -> None:
        form = self._exact
        site = form.read("elevation", lambda text: Site(0, 0, parse_elevation_m(text)))
        form.read("tz", parse_zone)
        self._session.home.adjust(site.elevation_m, form.values["tz"].strip())

    def _draw_remembered(self) -> None:
        home = self._session.home
        others = [place for place in home.remembered if place.site != home.site]
        if others:
            section(tr("Your other places"))
        for index, place in enumerate(others):
            below = tr("Your home") if place.site == self._session.settings.home else str(place.site)
            if two_line_row(f"home {index}", place.label, below):
                self._search.submit(partial(self._choose, place))
