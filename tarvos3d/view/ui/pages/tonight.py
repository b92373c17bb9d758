"""A plan for the evening: the best pass on a card, and under it all of them in order of time."""

import re
from datetime import time as clock_time
from functools import partial

from imgui_bundle import imgui

from tarvos3d.base.language import to_translate, tr, trc
from tarvos3d.formats.values.clock_span import parse_clock_span
from tarvos3d.passes.filters import NAKED_EYE_MAG, PassFilter
from tarvos3d.passes.records import Pass
from tarvos3d.passes.tonight import Card, Tonight
from tarvos3d.session.session import Session
from tarvos3d.session.tonight import FORM, Plan, end_s, start_s
from tarvos3d.sky.time import local, to_datetime
from tarvos3d.view.palette import DOUBT, QUIET, SATELLITE, VISIBLE, faded
from tarvos3d.view.ui.catalogue_offers import catalogue_words, draw_download_problem, offer_download, offer_file
from tarvos3d.view.ui.handout_dialog import take_along_button
from tarvos3d.view.ui.toolkit.file_dialog import FileDialog
from tarvos3d.view.ui.toolkit.forms import Form
from tarvos3d.view.ui.toolkit.portraits import Portraits, picture_for
from tarvos3d.view.ui.toolkit.theme import packed
from tarvos3d.view.ui.toolkit.widgets import (
    HEADING_FONT,
    LEAD_FONT,
    SMALL_FONT,
    at_the_right,
    button,
    card_frame,
    details,
    font,
    lines_of_room,
    link,
    list_row,
    main_button,
    rows_in_view,
    say,
    section,
    title,
)
from tarvos3d.wording.cards import (
    BRIGHTNESS_STEPS,
    brightness_step,
    brightness_tip,
    day_and_clock,
    day_text,
    next_night_sentence,
    way_words,
)
from tarvos3d.wording.clock_changes import clock_text
from tarvos3d.wording.passes import describe_card, why_no_cards

_BRIGHTNESSES = {
    f"{NAKED_EYE_MAG}": to_translate("For the naked eye"),
    "2": to_translate("Bright, even in a city"),
    "7": to_translate("For binoculars"),
    "": to_translate("All, also unknown"),
}
_USUALLY_LISTED = 12  # a whole catalogue has hundreds of faint passes in an evening
_PEAKS = {"": to_translate("Any height"), "30": to_translate("Above 30°"), "60": to_translate("Above 60°")}
_DESCRIPTION_LINES, _CALENDAR_WIDTH = 3, 96
_DOT_STEP, _FIRST_DOT_RADIUS, _DOT_GROWTH, _DOTS_FROM_TOP = 11.5, 1.7, 0.65, 11


def countdown(seconds: float) -> str:
    minutes, second = divmod(int(seconds), 60)
    hours, minute = divmod(minutes, 60)
    return f"{hours}:{minute:02}:{second:02}"


def _draw_brightness(pass_: Pass, right: float, y: float) -> None:
    """A row of dots that grow. The more of them are lit, the brighter it is."""
    drawing, lit = imgui.get_window_draw_list(), brightness_step(pass_.magnitude)
    for step in range(BRIGHTNESS_STEPS):
        centre, radius = (
            (right - _DOT_STEP * (BRIGHTNESS_STEPS - step - 0.5), y),
            _FIRST_DOT_RADIUS + _DOT_GROWTH * step,
        )
        drawing.add_circle_filled(centre, radius, packed(VISIBLE if step < lit else faded(QUIET, 0.25)))


class TonightPage:
    def __init__(self, session: Session, files: FileDialog, portraits: Portraits) -> None:
        self._session, self._files, self._portraits = session, files, portraits
        self._form = Form("filter", session.jobs)
        self._between: tuple[clock_time, clock_time] | None = None
        self._chosen: Card | None = None  # or else the best is on the card
        self._is_filtering = False
        self._most: int | None = _USUALLY_LISTED

    def draw(self) -> None:
        session = self._session
        if not session.catalogue.is_open:
            title(tr("Tonight"))
            self._portraits.draw(picture_for(None, is_train=True))
            say(tr("To say what crosses your sky, it needs today's orbits of the satellites."))
            offer_download(session)
            offer_file(session, self._files)
            return
        session.tonight.keep_current()
        night = session.tonight.found
        self._draw_title(night)
        if night is None:
            if FORM not in session.jobs.running and main_button(tr("Search the night")):
                session.tonight.search_again()
            return
        plan = session.tonight.plan(self._draw_filters(), self._form.values.get("name", "").strip(), self._most)
        if night.stale_count * 2 > night.orbit_count:
            self._draw_too_old(night)
        elif plan.best is None:
            self._draw_empty(night)
        if plan.best:
            is_listed = any(card is self._chosen for card in plan.cards)
            self._draw_card(self._chosen if self._chosen and is_listed else plan.best, plan)
        imgui.begin_child("plan")
        self._draw_plan(plan)
        if plan.fainter_count and link(
            tr("And the fainter ones ({fainter_count:,})", fainter_count=plan.fainter_count) + "###fainter"
        ):
            self._most = None
        self._draw_small_print(night, len(plan.cards) + plan.fainter_count)
        imgui.end_child()

    def _draw_title(self, night: Tonight | None) -> None:
        session = self._session
        if night is None or session.tonight.is_really_tonight:
            title(tr("Tonight"))
        else:
            morning = to_datetime(night.end_s).astimezone(session.zone)
            title(tr("The night to {morning:%-d %b %Y}", morning=morning))
        at_the_right(tr("Filter"))
        if link(tr("Filter")):
            self._is_filtering = not self._is_filtering

    def _draw_too_old(self, night: Tonight) -> None:
        session = self._session
        if night.stale_count == night.orbit_count:
            say(tr("These orbits are too far from this night to say where the satellites are."), DOUBT)
        else:
            say(tr("Most of these orbits are too far from this night to say where the satellites are."), DOUBT)
        if session.tonight.is_really_tonight:
            offer_download(session)
        if link(tr("Go to their date")):
            session.catalogue.go_to_its_date()

    def _draw_empty(self, night: Tonight) -> None:
        session, coming = self._session, self._session.tonight.next_night
        with card_frame("empty"):
            with font(LEAD_FONT):
                say(tr("Nothing to see tonight."))
            say(
                why_no_cards(night) if not night.cards else tr("What passes is over, too faint or filtered out."), QUIET
            )
            if coming:
                with font(HEADING_FONT):
                    say(next_night_sentence(coming, session.zone), VISIBLE)
            if coming and coming.card and main_button(tr("Watch it") + "###watch next night"):
                session.attempt(partial(session.tonight.watch, coming.card))

    def _draw_filters(self) -> PassFilter:
        form = self._form
        if self._is_filtering:
            form.text("name", tr("Name"), tr("like Hubble or Starlink"))
            form.choice("max-mag", tr("Brightness"), _BRIGHTNESSES)
            form.choice("min-peak", tr("Height"), _PEAKS)
            before = form.values.get("between", "")
            if form.text("between", tr("Between"), tr("like {example}", example="18:00-23:00")) or (
                before and not form.values["between"]
            ):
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

    def _draw_card(self, card: Card, plan: Plan) -> None:
        """It keeps its height whichever pass it shows, so the list below stays where it is."""
        session, time_s = self._session, self._session.world.clock.time_s
        with card_frame("tonight", lit=True):
            self._portraits.draw(picture_for(card.orbit, is_train=len(card.passes) > 1))
            with font(LEAD_FONT):
                say(card.name, wrap=False)
            with font(HEADING_FONT):
                say(day_and_clock(card.lead.first.time, session.zone), VISIBLE, wrap=False)
            wait_s = start_s(card) - time_s
            words = (
                tr("in {wait}", wait=countdown(wait_s)) if wait_s > 0 else tr("up now") if time_s < end_s(card) else ""
            )
            at_the_right(words)
            say(words, SATELLITE, wrap=False)
            with font(SMALL_FONT), lines_of_room("description", _DESCRIPTION_LINES):
                say(describe_card(card, session.zone))
            if main_button(
                trc("a button", "Watch") + "###watch",
                tr("See it now, from where you stand"),
                width=-2 * _CALENDAR_WIDTH,
            ):
                session.attempt(partial(session.tonight.watch, card))
            imgui.same_line()
            if button(tr("Calendar"), tr("Save it as an event"), height=imgui.get_item_rect_size().y):
                self._add_to_calendar(card)
            imgui.same_line()
            offer = partial(session.handouts.offer_card, card, plan.cards)
            take_along_button(session, offer, height=imgui.get_item_rect_size().y)

    def _draw_plan(self, plan: Plan) -> None:
        zone, late = self._session.zone, plan.small_hours
        if plan.evening:
            section(tr("The evening of {day}", day=day_text(plan.evening[0].lead.first.time, zone)))
            self._draw_rows(plan.evening, plan, "evening")
        if late and not plan.evening:
            section(tr("Before dawn on {day}", day=day_text(late[0].lead.first.time, zone)))
        if late and (
            not plan.evening or details(tr("After midnight ({late_count:,})", late_count=len(late)) + "###late")
        ):
            self._draw_rows(late, plan, "late")

    def _draw_rows(self, cards: list[Card], plan: Plan, part: str) -> None:
        for index in rows_in_view(len(cards)):
            card = cards[index]
            clock = clock_text(local(card.lead.first.time, self._session.zone))
            best = tr("  ·  the best") if card is plan.best else ""
            is_chosen = card is (self._chosen or plan.best)
            right, top = imgui.get_cursor_screen_pos() + imgui.ImVec2(imgui.get_content_region_avail().x, 0)
            below, tip = tr("From the {way}{best}", way=way_words(card.lead), best=best), brightness_tip(card.brightest)
            if list_row(f"{part} {index}", card.name, below, selected=is_chosen, lead=clock, tip=tip):
                self._chosen = card
            _draw_brightness(card.brightest, right, top + _DOTS_FROM_TOP)

    def _add_to_calendar(self, card: Card) -> None:
        session = self._session
        plain_name = re.sub(r"[^\w ]+", " ", card.name).strip()  # as a file's name, on any system
        name = f"{plain_name} {local(card.lead.first.time, session.zone):%Y-%m-%d %H%M}.ics"
        self._files.save(
            tr("Save the event for your calendar"), name, partial(session.files.export_passes, [card.event])
        )

    def _draw_small_print(self, night: Tonight, listed: int) -> None:
        imgui.spacing()
        with font(SMALL_FONT):
            draw_download_problem(self._session)
            sentences = [f"{catalogue_words(self._session)}."]
            if listed and (hidden := len(night.cards) - listed):
                sentences.append(tr("Over, too faint or filtered out: {hidden:,}.", hidden=hidden))
            if night.stale_count:
                sentences.append(tr("Left out as too old: {stale_count:,}.", stale_count=night.stale_count))
            say(" ".join(sentences), QUIET)
