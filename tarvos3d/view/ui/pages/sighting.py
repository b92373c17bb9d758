"""I saw something: what it was and when it is back, or else the way to say what you saw."""

from collections.abc import Callable

from imgui_bundle import imgui

from tarvos3d.base.language import to_translate, tr
from tarvos3d.session.session import Session
from tarvos3d.view.ui.pages.answer.view import AnswerView
from tarvos3d.view.ui.pages.sighting_form import SightingForm
from tarvos3d.view.ui.toolkit.widgets import at_the_right, buttons_in_a_row, link, title

_AGAIN, _ANOTHER = to_translate("I saw it again"), to_translate("I saw something else")


class SightingPage:
    def __init__(self, session: Session, answer: AnswerView, start_lesson: Callable[[], None]) -> None:
        self._session, self._answer, self._start_lesson = session, answer, start_lesson
        self.form, self._is_noting = SightingForm(session, self._noted), False

    def open(self) -> None:
        """With the answer first, unless something is half noted."""
        self._is_noting = self.form.is_begun
        if self._session.noting.marks_s:
            self.form.take_mark()

    def start_noting(self, is_again: bool) -> None:
        self._session.noting.start(is_again)
        self._is_noting = True
        self.form.focus()

    def take_mark(self) -> None:
        self._is_noting = True
        self.form.take_mark()

    def _noted(self) -> None:
        self._is_noting = bool(self._session.noting.marks_s)

    def draw(self) -> None:
        session = self._session
        if session.answers.entries and not self._is_noting:
            self._answer.draw(self._draw_buttons)
            return
        title(tr("I saw it again") if session.noting.is_again else tr("What did you see?"))
        if session.answers.entries:
            at_the_right(tr("‹ Back"))
            if link(tr("‹ Back") + "###back to the answer"):
                self.form.clear()
                self._is_noting = False
        self.form.draw()
        imgui.spacing()
        if link(tr("How it works"), tr("From a line of sight to an orbit, step by step")):
            session.attempt(self._start_lesson)

    def _draw_buttons(self) -> None:
        outcome = self._session.answers.outcome
        is_no_satellite = outcome is not None and outcome.naming.is_no_satellite
        if pressed := buttons_in_a_row([_ANOTHER] if is_no_satellite else [_AGAIN, _ANOTHER]):
            self.start_noting(is_again=pressed == _AGAIN)
