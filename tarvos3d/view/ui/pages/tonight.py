"""What can I see tonight, and where do I look?"""

import re
from datetime import time as clock_time
from functools import partial

from imgui_bundle import imgui

from tarvos3d.formats.values.clock_span import parse_clock_span
from tarvos3d.passes.filters import NAKED_EYE_MAG, PassFilter
from tarvos3d.passes.tonight import Card, Tonight
from tarvos3d.session.session import Session
from tarvos3d.session.tonight import start_s
from tarvos3d.sky.time import local, to_datetime
from tarvos3d.view.palette import QUIET, SATELLITE, TEXT, VISIBLE
from tarvos3d.view.ui.catalogue_offers import catalogue_words, draw_download_status, offer_download, offer_file
from tarvos3d.view.ui.pages.sky_chart import draw_sky_chart
from tarvos3d.view.ui.toolkit.file_dialog import FileDialog
from tarvos3d.view.ui.toolkit.widgets import (
    HEADING_FONT,
    REST,
    SMALL_FONT,
    Form,
    button,
    card_frame,
    details,
    font,
    say,
    title,
)
from tarvos3d.wording.passes import card_heading, describe_card, magnitude_words, why_no_cards

_BRIGHTNESSES = {
    f"{NAKED_EYE_MAG}": "For the naked eye",
    "2": "Bright, even in a city",
    "7": "For binoculars",
    "": "All, also unknown",
}
_PEAKS = {"": "Any height", "30": "Above 30°", "60": "Above 60°"}
_CARDS_AT_ONCE = 25
_CHART_SIDE = 210


def countdown(seconds: float) -> str:
    minutes, second = divmod(int(seconds), 60)
    hours, minute = divmod(minutes, 60)
    return f"{hours}:{minute:02}:{second:02}"


class TonightPage:
    def __init__(self, session: Session, files: FileDialog) -> None:
        self._session, self._files = session, files
        self._form, self._search = Form("filter", session.jobs), Form("tonight", session.jobs)
        self._between: tuple[clock_time, clock_time] | None = None
        self._most = _CARDS_AT_ONCE

    def draw(self) -> None:
        session = self._session
        if not session.catalogue.is_open:
            self._draw_title(None)
            say("To say what crosses your sky, it needs today's orbits of the satellites.")
            offer_download(session)
            offer_file(session, self._files)
            return
        session.tonight.keep_current()
        night = session.tonight.found
        self._draw_title(night)
        with font(SMALL_FONT):
            say(catalogue_words(session), QUIET)
        if not session.is_at_now and button("Back to now", width=REST):
            session.go_to_own_sky()
        if night is None:
            self._search.status()
            if "tonight" not in session.jobs.running and button("Search the night", width=REST):
                session.tonight.search_again()
            return
        self._draw_age(night)
        cards = session.tonight.cards(self._draw_filters(), self._form.values.get("name", "").strip())
        self._draw_countdown(cards)
        imgui.begin_child("cards")
        for index, card in enumerate(cards[: self._most]):
            self._draw_card(index, card)
        if len(cards) > self._most and button(f"More ({len(cards) - self._most:,})###more", width=REST):
            self._most += _CARDS_AT_ONCE
        self._draw_what_is_missing(night, len(cards))
        imgui.end_child()

    def _draw_title(self, night: Tonight | None) -> None:
        session = self._session
        if night is None or session.tonight.is_really_tonight:
            title("Tonight")
        else:
            morning = to_datetime(night.end_s).astimezone(session.zone)
            title(f"The night before {morning.day} {morning:%b %Y}")

    def _draw_age(self, night: Tonight) -> None:
        session = self._session
        if night.stale_count * 2 <= night.orbit_count:
            draw_download_status(session)
            return
        share = "These orbits are" if night.stale_count == night.orbit_count else "Most of these orbits are"
        say(f"{share} too far from this night to say where the satellites are.", VISIBLE)
        if session.tonight.is_really_tonight:
            offer_download(session)
        if button("Go to their date", width=REST):
            session.catalogue.go_to_its_date()

    def _draw_filters(self) -> PassFilter:
        form = self._form
        if details("Search and filter"):
            form.text("name", "Name", "like Hubble or Starlink")
            form.choice("max-mag", "Brightness", _BRIGHTNESSES)
            form.choice("min-peak", "Height", _PEAKS)
            before = form.values.get("between", "")
            if form.text("between", "Between", "like 18:00-23:00") or (before and not form.values["between"]):
                form.submit(self._read_between)
        max_mag, min_peak = form.values.get("max-mag", next(iter(_BRIGHTNESSES))), form.values.get("min-peak")
        return PassFilter(
            float(max_mag) if max_mag else None,
            float(min_peak) if min_peak else None,
            self._between,
            self._session.zone,
        )

    def _read_between(self) -> None:
        self._between = self._form.read_optional("between", parse_clock_span)

    def _draw_countdown(self, cards: list[Card]) -> None:
        if coming := self._session.tonight.next_of(cards):
            wait_s = start_s(coming) - self._session.world.clock.time_s
            say(f"Next in {countdown(wait_s)}: {coming.name}" if wait_s > 0 else f"Up now: {coming.name}", SATELLITE)

    def _draw_card(self, index: int, card: Card) -> None:
        session, shown = self._session, self._session.world.next_pass
        is_shown = (
            shown is not None
            and session.world.satellite.orbit is card.orbit
            and shown.first.time <= card.lead.peak.time <= shown.last.time
        )
        with card_frame(index, is_shown):
            with font(HEADING_FONT):
                say(card_heading(card, session.zone), VISIBLE)
            say(describe_card(card, session.zone), TEXT)
            if button(f"Watch###watch {index}", "See it now, from where you stand", lit=True):
                session.attempt(partial(session.tonight.watch, card))
            imgui.same_line()
            if button(f"Add to calendar###calendar {index}"):
                self._add_to_calendar(card)
            if card.lead.magnitude is not None:
                imgui.same_line()
                with font(SMALL_FONT):
                    say(f"mag {magnitude_words(card.lead)}", QUIET)
            if is_shown and session.cameras.on_surface:
                draw_sky_chart(session, _CHART_SIDE)

    def _add_to_calendar(self, card: Card) -> None:
        session = self._session
        plain_name = re.sub(r"[^\w ]+", " ", card.name).strip()  # as a file's name, on any system
        name = f"{plain_name} {local(card.lead.first.time, session.zone):%Y-%m-%d %H%M}.ics"
        self._files.save("Save the event for your calendar", name, partial(session.files.export_passes, [card.event]))

    def _draw_what_is_missing(self, night: Tonight, shown: int) -> None:
        hidden = len(night.cards) - shown
        if not night.cards:
            say(why_no_cards(night))
        elif hidden:
            more = "more " if shown else ""
            say(f"{hidden:,} {more}passes are over, too faint, or hidden by “Search and filter”.", QUIET)
        if night.stale_count:
            say(f"Left out for orbits that are too old: {night.stale_count:,}.", QUIET)
