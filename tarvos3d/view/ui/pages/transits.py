"""When a satellite crosses the Sun or the Moon, and where to stand."""

from functools import lru_cache, partial

from imgui_bundle import imgui

from tarvos3d.passes.names import everyday_name
from tarvos3d.passes.transits.finding import DAYS
from tarvos3d.passes.transits.records import Transit
from tarvos3d.session.session import Session
from tarvos3d.sky.time import local, to_datetime
from tarvos3d.view.palette import ERROR, QUIET, VISIBLE
from tarvos3d.view.ui.catalogue_offers import offer_download
from tarvos3d.view.ui.toolkit.file_dialog import FileDialog
from tarvos3d.view.ui.toolkit.widgets import REST, SMALL_FONT, Form, button, card_frame, font, say, title
from tarvos3d.wording.transits import describe_transit, transit_brief, transit_heading, transit_warning

_DISTANCES = {"50": "Up to 50 km away", "10": "Up to 10 km away", "200": "Up to 200 km away", "0": "Only from here"}
_CARDS_AT_ONCE = 25
_describe = lru_cache(maxsize=1)(describe_transit)
_warning = lru_cache(maxsize=256)(transit_warning)


class TransitsPage:
    def __init__(self, session: Session, files: FileDialog) -> None:
        self._session, self._files, self._form = session, files, Form("transits", session.jobs)
        self._most = _CARDS_AT_ONCE

    def draw(self) -> None:
        session, plan = self._session, self._session.transits
        title("Across the Sun and the Moon")
        self._draw_choices()
        plan.keep_current()
        self._form.status()
        if not plan.large or self._form.error:
            say("For the ISS, Tiangong and Hubble it needs today's orbits.", QUIET)
            offer_download(session)
        if plan.is_on_a_centre_line and button("Back to where I was", width=REST):
            plan.go_back()
            session.cameras.go_home()
        if self._form.name not in session.jobs.running:
            start = local(to_datetime(plan.start_s), session.zone)
            span = f"{DAYS} days from {start.day} {start:%b %Y}"
            if button(f"{span}###again", "Search from the clock's time", width=REST):
                plan.search_again()
        if plan.found == []:
            say("None found. Go further, or look again in a week.")
        imgui.begin_child("transits")
        for index, transit in enumerate((plan.found or [])[: self._most]):
            self._draw_card(index, transit)
        if len(plan.found or []) > self._most and button("More", width=REST):
            self._most += _CARDS_AT_ONCE
        imgui.end_child()

    def _draw_choices(self) -> None:
        plan, form = self._session.transits, self._form
        satellites = {"shown": everyday_name(self._session.world.satellite.orbit)}
        if plan.large:
            form.choice("satellite", "Satellites", {"large": "ISS, Tiangong, Hubble"} | satellites)
            plan.wants_large = form.values["satellite"] == "large"
        else:
            say(f"For {satellites['shown']}, the satellite shown.")
        form.choice("within", "Where", _DISTANCES)
        plan.within_km = float(form.values["within"])

    def _draw_card(self, index: int, transit: Transit) -> None:
        session, plan = self._session, self._session.transits
        with card_frame(index, transit is plan.chosen):
            say(transit_heading(transit, session.zone), VISIBLE)
            with font(SMALL_FONT):
                for paragraph in (
                    _describe(transit, session.zone) if transit is plan.chosen else [transit_brief(transit)]
                ):
                    say(paragraph)
                if warning := _warning(transit):
                    say(warning, ERROR)
            if button(f"Watch###play {index}", "From the centre line, slowed down", lit=True):
                session.attempt(partial(plan.play, transit))
            imgui.same_line()
            if button(f"Where to stand###strip {index}", "The strip on the globe, and how sure it is"):
                session.attempt(partial(plan.show_strip, transit))
            imgui.same_line()
            if button(f"Calendar###calendar {index}"):
                name = f"Transit {local(transit.time, session.zone):%Y-%m-%d %H%M}.ics"
                self._files.save("Save the event for your calendar", name, partial(plan.save_event, transit))
