"""The satellite that is open: its card, the door's own buttons, its entries, and the folds."""

from collections.abc import Callable
from datetime import UTC, datetime
from functools import partial

from imgui_bundle import imgui

from tarvos3d.base.language import from_english, tr
from tarvos3d.inputs.logbook.entry import Entry, summary
from tarvos3d.inputs.places import place_at
from tarvos3d.session.session import Session
from tarvos3d.sky.zones import parse_zone
from tarvos3d.view.palette import OBSERVED, QUIET
from tarvos3d.view.ui.pages.answer.card import draw_card, draw_doubts
from tarvos3d.view.ui.pages.answer.editor import EntryEditor
from tarvos3d.view.ui.pages.answer.folds import Folds
from tarvos3d.view.ui.toolkit.file_dialog import FileDialog
from tarvos3d.view.ui.toolkit.portraits import Portraits
from tarvos3d.view.ui.toolkit.widgets import SMALL_FONT, at_the_right, card_frame, details, font, link, say, section
from tarvos3d.wording.cards import logged_when

_ENTRIES_AT_ONCE = 5


class AnswerView:
    def __init__(
        self, session: Session, files: FileDialog, portraits: Portraits, start_lesson: Callable[[], None]
    ) -> None:
        self._session, self._files, self._portraits, self._start_lesson = session, files, portraits, start_lesson
        self.editor, self._folds = EntryEditor(session, files), Folds(session, files)
        self._most = _ENTRIES_AT_ONCE

    def draw(self, draw_buttons: Callable[[], None]) -> None:
        session = self._session
        if edited := self.editor.entry:
            self.editor.draw(edited)
            return
        draw_card(session, self._files, self._portraits, self.editor.open)
        draw_buttons()
        self._folds.draw(session.answers.outcome)
        self._draw_entries(session.answers.entries)
        if link(tr("How it works"), tr("From a line of sight to an orbit, step by step")):
            session.attempt(self._start_lesson)

    def _draw_entries(self, entries: tuple[Entry, ...]) -> None:
        journal = self._session.journal
        is_guest = any(map(journal.is_guest, entries))
        section(tr("Not yet in your logbook") if is_guest else tr("In your logbook"))
        if is_guest and link(tr("Keep it")):
            self._session.attempt(partial(journal.keep, entries))
        for index, entry in list(enumerate(entries))[::-1][: self._most]:
            self._draw_entry(index, entry)
        if len(entries) > self._most and link(
            tr("Earlier ones ({entries_count:,})", entries_count=len(entries) - self._most) + "###earlier"
        ):
            self._most *= 4

    def _draw_entry(self, index: int, entry: Entry) -> None:
        session = self._session
        with card_frame(f"entry {index}"):
            when = (
                logged_when(entry.time, parse_zone(entry.zone), datetime.now(UTC))
                if entry.is_measured
                else tr("Not measured")
            )
            say(when, OBSERVED, wrap=False)
            at_the_right(tr("Change"), tr("Remove"))
            if link(tr("Change") + f"###change {index}"):
                self.editor.open(entry)
            imgui.same_line()
            if link(tr("Remove") + f"###remove {index}"):
                session.attempt(partial(session.journal.remove, entry))
            with font(SMALL_FONT):
                place = place_at(entry.site).name if entry.has_one_place else tr("Several places")
                say(f"{place} · {summary(entry)}", QUIET)
                if entry.doubts and details(
                    tr("Notes on reading it ({doubts_count})", doubts_count=len(entry.doubts)) + f"###doubts {index}"
                ):
                    draw_doubts([*map(from_english, entry.doubts)])
