"""The logbook: every satellite that the user has noted, and pooling it with those of friends."""

from collections.abc import Callable
from datetime import UTC, datetime
from functools import partial

from imgui_bundle import imgui

from tarvos3d.base.language import to_translate, tr
from tarvos3d.inputs.logbook.entry import Entry, match_in, summary
from tarvos3d.inputs.places import place_at
from tarvos3d.session.session import Session
from tarvos3d.sky.zones import parse_zone
from tarvos3d.view.palette import QUIET
from tarvos3d.view.ui.toolkit.file_dialog import FileDialog
from tarvos3d.view.ui.toolkit.file_request import FileFilter
from tarvos3d.view.ui.toolkit.widgets import (
    at_the_right,
    buttons_in_a_row,
    link,
    list_row,
    main_button,
    note,
    rows_in_view,
    say,
    title,
)
from tarvos3d.wording.cards import logged_when
from tarvos3d.wording.logbook import logged_name

_LOGBOOKS = FileFilter(to_translate("Logbooks"), (".json",))
_POOL, _SHARE = to_translate("Add a friend's…"), to_translate("Save a copy…")


class LogbookPage:
    def __init__(
        self, session: Session, files: FileDialog, open_satellite: Callable[[tuple[Entry, ...]], None]
    ) -> None:
        self._session, self._files, self._open_satellite = session, files, open_satellite

    def draw(self) -> None:
        session, journal = self._session, self._session.journal
        title(tr("Logbook"))
        at_the_right(tr("Undo"), tr("Redo"))
        if link(
            tr("Undo"), tr("Undo {undoable} (Ctrl+Z)", undoable=journal.undoable), enabled=journal.undoable is not None
        ):
            session.attempt(session.answers.undo)
        imgui.same_line()
        if link(
            tr("Redo"),
            tr("Redo {redoable} (Ctrl+Shift+Z)", redoable=journal.redoable),
            enabled=journal.redoable is not None,
        ):
            session.attempt(session.answers.redo)
        pressed = buttons_in_a_row([_POOL, _SHARE])
        if pressed == _POOL:
            self._files.open(tr("Open your friends' logbooks"), session.answers.pool, _LOGBOOKS, many=True)
        elif pressed == _SHARE:
            self._files.save(tr("Save a copy of the logbook"), "my logbook.json", journal.save_copy)
        note(tr("A copy holds the places you watched from. Two towns that saw one pass give its height."), 2)
        satellites = list(journal.logbook.satellites.values())
        if not satellites:
            say(tr("Whatever you note or photograph is kept here, by satellite."), QUIET)
            if main_button(tr("Note a sighting")):
                self._open_satellite(())
        imgui.begin_child("satellites")
        for index in rows_in_view(len(satellites)):
            self._draw_satellite(index, satellites[index])
        imgui.end_child()

    def _draw_satellite(self, index: int, entries: tuple[Entry, ...]) -> None:
        last = entries[-1]
        what = summary(last) if len(entries) == 1 else tr("{entries_count:,} entries", entries_count=len(entries))
        below = f"{place_at(last.site).name} · {what}"
        when = logged_when(last.time, parse_zone(last.zone), datetime.now(UTC)) if last.is_measured else ""
        is_open = entries == self._session.answers.entries
        if list_row(f"satellite {index}", logged_name(match_in(entries)), below, when, is_open):
            self._session.attempt(partial(self._open_satellite, entries))
