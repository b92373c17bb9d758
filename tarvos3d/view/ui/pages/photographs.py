"""I have photographs: who is in them and when it is back, or else the way to open them."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from imgui_bundle import imgui

from tarvos3d.base.language import to_translate, tr
from tarvos3d.inputs.logbook.entry import Entry
from tarvos3d.session.logbook.photographs import FORM
from tarvos3d.session.logbook.reading import FOR_PHOTOGRAPHS, FOR_TABLES, is_photographic
from tarvos3d.session.session import Session
from tarvos3d.view.palette import DOUBT, QUIET
from tarvos3d.view.ui.pages.answer.editor import draw_reading_fields
from tarvos3d.view.ui.pages.answer.view import AnswerView
from tarvos3d.view.ui.toolkit.canvas import Canvas
from tarvos3d.view.ui.toolkit.file_dialog import FileDialog
from tarvos3d.view.ui.toolkit.file_request import PHOTOGRAPHS, TABLES
from tarvos3d.view.ui.toolkit.forms import Form
from tarvos3d.view.ui.toolkit.portraits import Portraits, picture_for
from tarvos3d.view.ui.toolkit.widgets import (
    REST,
    at_the_right,
    button,
    buttons_in_a_row,
    link,
    main_button,
    note,
    say,
    section,
    title,
)
from tarvos3d.wording.fields import names_a_field

if TYPE_CHECKING:
    from tarvos3d.view.ui.pages.photo_review import PhotoReview

_MORE, _OTHERS = to_translate("More of this satellite"), to_translate("Other photographs")
_LOOK, _PLAY = to_translate("Look through them") + "###look", to_translate("Play it again")


class PhotographsPage:
    def __init__(
        self, session: Session, files: FileDialog, canvas: Canvas, portraits: Portraits, answer: AnswerView
    ) -> None:
        self._session, self._files, self._canvas, self._portraits = session, files, canvas, portraits
        self._answer, self._form = answer, Form(FORM, session.jobs)
        self._review: PhotoReview | None = None
        self._is_opening = self._is_again = False

    @property
    def is_reviewing(self) -> bool:
        return self._review is not None and self._review.is_open

    def draw_review(self) -> None:
        if self._review:
            self._review.draw()

    def _open_review(self, entry: Entry) -> None:
        from tarvos3d.view.ui.pages.photo_review import PhotoReview

        self._review = self._review or PhotoReview(self._session, self._canvas, self._files)
        self._review.open(entry)

    def open(self) -> None:
        self._is_opening = self._is_again = False

    def open_files(self, paths: list[Path], keeps_fields: bool = False) -> None:
        if not keeps_fields:
            self._form.fill({})
        self._is_opening = False
        self._form.submit(partial(self._session.photographs.open, paths, self._form.values, self._is_again))

    def draw(self) -> None:
        session = self._session
        is_reading = bool(session.photographs.unread) and (FORM in session.jobs.running or self._form.error is not None)
        if session.answers.entries and not (self._is_opening or is_reading):
            self._is_again = False
            self._answer.draw(self._draw_buttons)
            return
        title(tr("More photographs") if self._is_again else tr("I have photographs"))
        if session.answers.entries:
            at_the_right(tr("‹ Back"))
            if link(tr("‹ Back") + "###back to the answer"):
                self._is_opening = False
                self._form.forget_error()
        self._draw_openers()
        self._draw_what_is_lacking(session.photographs.unread)

    def _draw_openers(self) -> None:
        self._portraits.draw(picture_for(None))
        say(tr("Snapshots from your phone, or trails among the stars from a tripod. A few of one pass give its orbit."))
        if main_button(tr("Open a folder…")):
            self._files.open_folder(tr("Open a folder of photographs"), self.open_files)
        match buttons_in_a_row([to_translate("Some photographs…"), to_translate("A table…")]):
            case "Some photographs…":
                self._files.open(tr("Open photographs"), self.open_files, PHOTOGRAPHS, many=True)
            case "A table…":
                self._files.open(tr("Open a table or an observer's report"), self.open_files, TABLES, many=True)
        note(tr("Where they name no place, it is taken to be {name}.", name=self._session.home.place.name), 2)
        if link(tr("Try nine trails of the ISS"), tr("From 2021, by a clock 132 s fast")):
            self._is_opening = False
            self._form.submit(self._session.photographs.open_the_example)

    def _draw_what_is_lacking(self, paths: list[Path]) -> None:
        error = self._form.error
        fields = FOR_PHOTOGRAPHS if paths and all(map(is_photographic, paths)) else FOR_TABLES
        if paths and error and (error.field in fields or names_a_field(str(error))):
            section(tr("What the files do not say"))
            draw_reading_fields(self._form, fields)
            if button(tr("Read them again"), width=REST):
                self.open_files(paths, keeps_fields=True)

    def _draw_buttons(self) -> None:
        session = self._session
        if entry := session.photographs.entry:
            frames = session.photographs.frames_of(entry) or []
            if unmeasured := sum(frame.problem is not None for frame in frames):
                say(
                    tr(
                        "{unmeasured} of {frames_count} need your hand. Each says why.",
                        unmeasured=unmeasured,
                        frames_count=len(frames),
                    ),
                    DOUBT,
                )
            pressed = buttons_in_a_row([_LOOK, _PLAY], lit=_LOOK if unmeasured else "")
            if pressed == _LOOK:
                self._open_review(entry)
            elif pressed == _PLAY:
                session.attempt(session.gallery.play_again)
            if frames and not session.gallery.prints and session.photographs.are_gone(entry):
                say(tr("The photographs are no longer there. Their measurements are kept."), QUIET)
        if pressed := buttons_in_a_row([_MORE, _OTHERS]):
            self._is_opening, self._is_again = True, pressed == _MORE
        imgui.spacing()
