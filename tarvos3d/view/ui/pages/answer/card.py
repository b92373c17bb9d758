"""The large card: who it was, when it is back, and one button to watch."""

from collections.abc import Callable, Iterable
from functools import partial

from imgui_bundle import imgui

from tarvos3d.base.language import tr
from tarvos3d.inputs.logbook.entry import SIGHTING, Entry
from tarvos3d.inputs.logbook.outcome import Outcome
from tarvos3d.inputs.places import place_at
from tarvos3d.session.logbook.answers import FORM
from tarvos3d.session.session import Session
from tarvos3d.sky.time import duration_text
from tarvos3d.view.palette import DOUBT, QUIET, VISIBLE
from tarvos3d.view.ui.catalogue_offers import offer_download, offer_file
from tarvos3d.view.ui.handout_dialog import draw_answer_buttons
from tarvos3d.view.ui.reading_fields import in_window_words
from tarvos3d.view.ui.toolkit.file_dialog import FileDialog
from tarvos3d.view.ui.toolkit.portraits import Portraits, picture_for
from tarvos3d.view.ui.toolkit.widgets import (
    HEADING_FONT,
    LEAD_FONT,
    REST,
    SMALL_FONT,
    button,
    card_frame,
    font,
    link,
    main_button,
    say,
)
from tarvos3d.wording.cards import day_and_clock
from tarvos3d.wording.catch import earlier_clock_words

_LONGEST_LEAD = 60  # letters; a longer headline is set smaller


def draw_card(session: Session, files: FileDialog, portraits: Portraits, edit: Callable[[Entry], None]) -> None:
    outcome = session.answers.outcome
    with card_frame("answer", lit=bool(outcome and outcome.match)):
        if outcome is None:
            portraits.draw(picture_for(None))
            _draw_waiting(session)
            return
        match = outcome.match
        if not outcome.naming.is_no_satellite:
            portraits.draw(picture_for(match.orbit if match else None, bool(match and match.train_size)))
        with font(LEAD_FONT if len(outcome.headline) <= _LONGEST_LEAD else HEADING_FONT):
            say(outcome.headline)
        if outcome.back:
            with font(HEADING_FONT):
                say(outcome.back, VISIBLE)
        if outcome.next_pass and main_button(
            tr("Watch it come back") + "###watch", tr("See that pass now, from where you stand")
        ):
            session.attempt(partial(session.answers.watch, outcome.next_pass))
        draw_answer_buttons(session, outcome)
        # Beside a prediction, why it has no name is the lesser news.
        lesser = [
            each for each in outcome.remarks if each in outcome.naming.sentences and outcome.own.orbit and not match
        ]
        if main := [each for each in outcome.remarks if each not in lesser]:
            say(" ".join(main))
        if lesser:
            with font(SMALL_FONT):
                say(" ".join(lesser), QUIET)
        _draw_where(session, outcome, edit)
        draw_doubts(outcome.doubts)
        _draw_next_steps(session, outcome, files, edit)


def _draw_waiting(session: Session) -> None:
    with font(LEAD_FONT):
        say(tr("Working it out…") if FORM in session.jobs.running else tr("There is no answer yet."), QUIET)
    if FORM not in session.jobs.running and main_button(tr("Work it out")):
        session.answers.try_again()


def draw_doubts(doubts: Iterable[str]) -> None:
    with font(SMALL_FONT):
        for doubt in doubts:
            say(in_window_words(doubt), DOUBT)


def _draw_where(session: Session, outcome: Outcome, edit: Callable[[Entry], None]) -> None:
    """The place is the commonest thing to be wrong. A name proves it right."""
    last = outcome.entries[-1]
    if last.site_is_assumed and not outcome.match:
        draw_doubts([tr("The files name no place, so it is taken to be {name}.", name=place_at(last.site).name)])
        if button(tr("They were taken elsewhere…"), width=REST):
            edit(last)
    elif outcome.site != session.home.site and outcome.next_pass:
        with font(SMALL_FONT):
            say(
                tr("This is for {name}, with times in {zone}.", name=place_at(outcome.site).name, zone=outcome.zone),
                QUIET,
            )


def _draw_next_steps(session: Session, outcome: Outcome, files: FileDialog, edit: Callable[[Entry], None]) -> None:
    answers, last = session.answers, outcome.entries[-1]
    if last.kind == SIGHTING and any(remark.endswith("?") for remark in outcome.remarks) and link(tr("Tell more")):
        edit(last)
    if outcome.clock_offset_s:
        amount = duration_text(abs(outcome.clock_offset_s))
        if button(tr("Correct my clock by {amount}", amount=amount) + "###correct clock", width=REST):
            session.attempt(answers.correct_clock)
    elif earlier := session.photographs.clock_to_offer(last):
        with font(SMALL_FONT):
            say(earlier_clock_words(earlier.offset_s, earlier.time, outcome.zone), QUIET)
        if button(tr("Correct these times by as much") + "###earlier clock", width=REST):
            session.attempt(partial(session.photographs.take_earlier_clock, last))
    if others := answers.lookalike:
        imgui.separator()
        say(tr("Was it the same as on {when}?", when=day_and_clock(others[-1].time, outcome.zone)))
        if button(tr("Yes, take them together"), width=REST):
            session.attempt(partial(answers.join, others[-1].satellite))
    elif outcome.naming.lacks_a_catalogue and not (outcome.match or outcome.naming.is_no_satellite):
        if outcome.is_recent:
            offer_download(session, is_main=outcome.next_pass is None)
        else:
            offer_file(session, files)
