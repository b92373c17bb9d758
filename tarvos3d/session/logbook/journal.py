"""The logbook while the window is open: every change is saved at once, and can be undone."""

import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from tarvos3d.base.errors import InputError, notify
from tarvos3d.base.files import write_atomically
from tarvos3d.base.language import tr
from tarvos3d.inputs.logbook.book import Logbook
from tarvos3d.inputs.logbook.entry import Entry, LookedUp, new_key
from tarvos3d.inputs.logbook.file import HOLDS_YOUR_PLACE, logbook_text
from tarvos3d.inputs.logbook.store import Store

_LOOK_EVERY_S, _RETRY_EVERY_S = 1.0, 5.0


@dataclass(frozen=True)
class _Step:
    what: str  # as in "Undone: ..."
    before: Logbook
    after: Logbook


class Journal:
    """Guests are the entries of a scenario, of flags or of the example. They are saved once the user changes them."""

    def __init__(self) -> None:
        self._store, self._guests = Store(), set[str]()
        self._store.refresh()
        self.logbook, self._looked_s = self._store.logbook, time.monotonic()
        self._done: list[_Step] = []
        self._undone: list[_Step] = []

    @property
    def problem(self) -> str | None:
        """Why the logbook is not saved just now."""
        return self._store.problem

    @property
    def path(self) -> Path:
        return self._store.path

    def keep_current(self) -> None:
        if time.monotonic() - self._looked_s >= (_RETRY_EVERY_S if self.problem else _LOOK_EVERY_S):
            self.refresh()

    def refresh(self) -> None:
        """Takes in what another window has noted."""
        before, self._looked_s = self._store.logbook, time.monotonic()
        self._store.refresh()
        if self._store.logbook is not before and before.changes_to(self._store.logbook):
            self.logbook = self.logbook.with_changes(before, self._store.logbook)

    # Changes that the user makes

    def change(self, what: str, changed: Logbook, stamps: bool = True) -> None:
        """Takes a logbook that was made from the present one. A friend's entries keep their own time stamps."""
        before, keys = self.logbook, self.logbook.changes_to(changed)
        if not keys:
            return
        stamped = [entry for entry in changed.entries if stamps and entry.key in keys]
        after = changed.with_entries(replace(entry, changed_s=time.time()) for entry in stamped)
        touched = {book.by_key[key].satellite for book in (before, after) for key in keys if key in book.by_key}
        self._guests -= keys | {entry.key for entry in after.entries if entry.satellite in touched}
        self._done.append(_Step(what, before, after))
        self._undone.clear()
        self._save(after)

    def add(self, what: str, entries: Sequence[Entry]) -> list[Entry]:
        """Returns them as the logbook has them, which for measurements that it held already is the earlier entry."""
        twins = [self.logbook.twin_of(entry) for entry in entries]
        if any(twins):
            notify(tr("That is in your logbook already."))
        self.change(what, self.logbook.with_entries(new for new, twin in zip(entries, twins, strict=True) if not twin))
        return [self.logbook.by_key[(twin or new).key] for new, twin in zip(entries, twins, strict=True)]

    def edit(self, entry: Entry) -> None:
        """Takes a changed entry. Who it was is then an open question again."""
        self.change(tr("a change to an entry"), self.logbook.with_entries([replace(entry, match=None)]))

    def remove(self, entry: Entry) -> None:
        self.change(tr("removing an entry"), self.logbook.without([entry]))
        notify(tr("Removed. Ctrl+Z brings it back."))

    def separate(self, entry: Entry) -> None:
        alone = replace(entry, satellite=new_key(), match=None, looked_up=LookedUp())
        self.change(tr("filing an entry by itself"), self.logbook.with_entries([alone]))

    def join(self, satellite: str, into: str) -> None:
        self.change(tr("joining two satellites"), self.logbook.joined(satellite, into))

    def look_up(self, entries: Iterable[Entry], looked_up: LookedUp) -> None:
        changed = (replace(entry, looked_up=looked_up) for entry in entries)
        self.change(tr("what you know of an orbit"), self.logbook.with_entries(changed))

    def keep(self, entries: Iterable[Entry]) -> None:
        """Saves guests as they are."""
        self._guests -= {entry.key for entry in entries}
        self._save(self.logbook)

    @property
    def undoable(self) -> str | None:
        return self._done[-1].what if self._done else None

    @property
    def redoable(self) -> str | None:
        return self._undone[-1].what if self._undone else None

    def undo(self) -> list[Entry]:
        """Returns the entries that have come back or changed. What another window has done meanwhile stays."""
        if not self._done:
            raise InputError(tr("There is nothing to undo."))
        self._undone.append(step := self._done.pop())
        notify(tr("Undone: {what}.", what=step.what))
        return self._go(step.after, step.before)

    def redo(self) -> list[Entry]:
        if not self._undone:
            raise InputError(tr("There is nothing to redo."))
        self._done.append(step := self._undone.pop())
        notify(tr("Redone: {what}.", what=step.what))
        return self._go(step.before, step.after)

    def _go(self, start: Logbook, end: Logbook) -> list[Entry]:
        keys = start.changes_to(end)
        self._save(self.logbook.with_changes(start, end))
        return [entry for entry in self.logbook.entries if entry.key in keys]

    # Changes that follow from those, and are no step of their own

    def amend(self, entries: Sequence[Entry]) -> None:
        """Takes what has been found out about entries. Satellites that have turned out to be the same are joined."""
        if not entries:
            return
        amended = self.logbook.with_entries(entries)
        guests = [entry for entry in amended.entries if entry.key in self._guests]
        self._save(amended.without(guests).with_namesakes_joined().with_entries(guests))

    def invite(self, entries: Sequence[Entry]) -> list[Entry]:
        """Shows entries as guests. Returns them as the logbook has them."""
        known = [self.logbook.twin_of(entry) for entry in entries]
        guests = [
            replace(new, key=new_key())
            if new.key in self.logbook.by_key
            else new  # its namesake has been changed since
            for new, twin in zip(entries, known, strict=True)
            if not twin
        ]
        self._guests |= {guest.key for guest in guests}
        self.logbook = self.logbook.with_entries(guests)
        return [*filter(None, known), *guests]

    def is_guest(self, entry: Entry) -> bool:
        return entry.key in self._guests

    def _save(self, logbook: Logbook) -> None:
        guests = [entry for entry in logbook.entries if entry.key in self._guests]
        self._store.save(logbook.without(guests))
        self.logbook = self._store.logbook.with_entries(guests)

    def save_copy(self, path: Path) -> None:
        if path.resolve() == self.path.resolve():
            raise InputError(tr("That is your logbook itself. Give the copy another name."), "name")
        write_atomically(path, logbook_text(Logbook(tuple(map(Entry.without_folders, self.logbook.entries)))))
        notify(tr("Saved {path}. {holds_your_place}", path=path, holds_your_place=tr(HOLDS_YOUR_PLACE)))
