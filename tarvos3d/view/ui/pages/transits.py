"""When a satellite crosses the Sun or the Moon, and where to stand."""

from functools import partial

from imgui_bundle import imgui

from tarvos3d.base.language import cached_per_language, to_translate, tr, trc
from tarvos3d.passes.names import everyday_name
from tarvos3d.passes.transits.finding import DAYS
from tarvos3d.passes.transits.records import Transit, TransitSearch
from tarvos3d.session.session import Session
from tarvos3d.session.transit_plan import FORM
from tarvos3d.sky.time import local, to_datetime
from tarvos3d.view.palette import DOUBT, ERROR, QUIET, VISIBLE
from tarvos3d.view.ui.catalogue_offers import offer_download
from tarvos3d.view.ui.handout_dialog import take_along_button
from tarvos3d.view.ui.reading_fields import in_window_words
from tarvos3d.view.ui.toolkit.file_dialog import FileDialog
from tarvos3d.view.ui.toolkit.forms import Form
from tarvos3d.view.ui.toolkit.widgets import (
    HEADING_FONT,
    SMALL_FONT,
    button,
    card_frame,
    details,
    font,
    link,
    say,
    title,
)
from tarvos3d.wording.cards import day_text, transit_when
from tarvos3d.wording.transits import describe_transit, transit_brief, transit_title, transit_warning, why_not_searched

_DISTANCES = {
    "50": to_translate("Up to 50 km away"),
    "10": to_translate("Up to 10 km away"),
    "200": to_translate("Up to 200 km away"),
    "0": to_translate("Only from here"),
}
_CARDS_AT_ONCE = 25
_describe = cached_per_language(8)(describe_transit)
_warning = cached_per_language(256)(transit_warning)


class TransitsPage:
    def __init__(self, session: Session, files: FileDialog) -> None:
        self._session, self._files, self._form = session, files, Form(FORM, session.jobs)
        self._most = _CARDS_AT_ONCE

    def draw(self) -> None:
        session, plan, form = self._session, self._session.transits, self._form
        title(tr("Across the Sun and the Moon"))
        if not plan.large and session.shown.is_empty:
            say(tr("That needs today's orbits of the ISS, Tiangong and Hubble."))
            offer_download(session)
            return
        choices = {"large": "ISS, Tiangong, Hubble"} if plan.large else {}
        form.choice("satellite", tr("Satellites"), choices | {"shown": everyday_name(session.world.satellite.orbit)})
        form.choice("within", tr("Where"), _DISTANCES)
        plan.keep_current(form.values["satellite"] == "large", float(form.values["within"]))
        imgui.begin_child("transits")
        if plan.search:
            self._draw_list(plan.search)
        if form.error or (plan.search and not plan.search.transits and plan.search.gaps):
            offer_download(session)
        if FORM not in session.jobs.running and link(tr("Search from the clock's time") + "###again"):
            plan.search_from_the_clock()
        imgui.end_child()

    def _draw_list(self, search: TransitSearch) -> None:
        session = self._session
        if not search.transits:
            with font(HEADING_FONT):
                say(
                    tr("None in the days that could be searched.")
                    if search.gaps
                    else tr("None. Go further, or look next week.")
                )
        for index, transit in enumerate(search.transits[: self._most]):
            self._draw_card(index, transit)
        if len(search.transits) > self._most and link(tr("More")):
            self._most += _CARDS_AT_ONCE
        with font(SMALL_FONT):
            say(
                tr("{days} days from {day}.", days=DAYS, day=day_text(to_datetime(search.start_s), session.zone)), QUIET
            )
            if gaps := why_not_searched(search, session.zone):
                say(gaps, DOUBT)
            for doubt in session.transits.doubts:
                say(in_window_words(doubt), QUIET)

    def _draw_card(self, index: int, transit: Transit) -> None:
        session, plan = self._session, self._session.transits
        with card_frame(index, transit is plan.chosen):
            with font(HEADING_FONT):
                say(transit_title(transit))
            say(transit_when(transit, session.zone), VISIBLE)
            with font(SMALL_FONT):
                say(transit_brief(transit), QUIET)
                if warning := _warning(transit):
                    say(warning, ERROR)
            if button(trc("a button", "Watch") + f"###play {index}", tr("From the centre line, slowed down"), lit=True):
                session.attempt(partial(plan.play, transit))
            imgui.same_line()
            if button(tr("Where to stand") + f"###strip {index}", tr("A map of the strip, and how sure it is")):
                session.attempt(partial(plan.show_strip, transit))
            imgui.same_line()
            if button(tr("Calendar") + f"###calendar {index}"):
                name = f"Transit {local(transit.time, session.zone):%Y-%m-%d %H%M}.ics"
                self._files.save(tr("Save the event for your calendar"), name, partial(plan.save_event, transit))
            take_along_button(session, partial(session.handouts.offer_transit, transit), index)
            with font(SMALL_FONT):
                if details(tr("Details") + f"###details {index}"):
                    for paragraph in _describe(transit, session.zone):
                        say(paragraph)
