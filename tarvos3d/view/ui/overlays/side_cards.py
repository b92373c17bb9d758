"""What lies at the scene's right edge for a while: the question after a pass, and the pass log."""

from collections.abc import Callable
from functools import partial

from tarvos3d.base.language import date_text, tr
from tarvos3d.passes.records import Pass
from tarvos3d.session.session import Session
from tarvos3d.sky.site import compass_text
from tarvos3d.sky.time import local
from tarvos3d.view.palette import QUIET, TEXT, VISIBLE
from tarvos3d.view.ui.toolkit.forms import Form
from tarvos3d.view.ui.toolkit.labels import Box
from tarvos3d.view.ui.toolkit.widgets import (
    HEADING_FONT,
    SMALL_FONT,
    at_the_right,
    floating,
    font,
    link,
    main_button,
    say,
    window_box,
)
from tarvos3d.wording.cards import day_and_clock
from tarvos3d.wording.logbook import did_you_see

_WIDTH, _PADDING = 280, (12, 10)


class Question:
    """Did you see it? `noted` shows the answer that follows, and `tell_more` the form for a whole sighting."""

    def __init__(self, session: Session, noted: Callable[[], None], tell_more: Callable[[], None]) -> None:
        self._session, self._noted, self._tell_more = session, noted, tell_more
        self._form = Form("follow-up", session.jobs)

    def draw(self, right: float, top: float) -> list[Box]:
        session, outcome = self._session, self._session.answers.outcome
        if not (outcome and (asked := outcome.pass_to_ask_about)) or session.modes.current:
            return []
        with floating("question", right, top, _PADDING, _WIDTH):
            with font(HEADING_FONT):
                say(did_you_see(outcome.match))
            say(day_and_clock(asked.first.time, outcome.zone), VISIBLE)
            if asked.peak.time == asked.culmination.time:  # or else its top was in the shadow
                self._draw_timing(asked)
            if link(tr("Yes, and I can say where")):
                self._tell_more()
            at_the_right(tr("No"))
            if link(tr("No") + "###not seen"):
                session.attempt(session.answers.dismiss_question)
            return [window_box()]

    def _draw_timing(self, asked: Pass) -> None:
        noting, form = self._session.noting, self._form
        if noting.is_under_way(asked):
            is_noted = main_button(tr("It is highest now!")) and form.submit(noting.note_the_top_now)
        else:
            entered = form.text("top", tr("Highest at"), tr("like {example}", example="21:27:30"))
            is_noted = (main_button(tr("Note it")) or entered) and form.submit(
                partial(form.read, "top", noting.note_the_top)
            )
        if is_noted:
            form.fill({})
            self._noted()


def draw_pass_log(session: Session, right: float, top: float) -> list[Box]:
    recorder = session.world.recorder
    if recorder.log is None:
        return []
    with floating("pass log", right, top, _PADDING, _WIDTH), font(SMALL_FONT):
        say(tr("Passes added to {name}: {added:,}", name=recorder.log.path.name, added=recorder.log.added), QUIET)
        if not recorder.logged:
            say(tr("Each one that the clock runs through is written down. L makes it run faster."))
        for pass_ in recorder.logged:
            peak, seen = pass_.peak, tr(", visible") if pass_.visible else ""
            when = date_text(local(peak.time, session.zone), "%a %d %b %H:%M:%S")
            say(
                f"{when}   {peak.alt_deg:z.0f}° {compass_text(peak.az_deg)}{seen}",
                VISIBLE if pass_.visible else TEXT,
                wrap=False,
            )
        return [window_box()]
