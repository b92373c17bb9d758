"""The user's own logbook on the disk. Several windows may keep it at once, and nothing unread is written over."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from tarvos3d.base.errors import InputError, collected_notices, notify
from tarvos3d.base.files import is_there, read_bytes, set_aside, write_atomically
from tarvos3d.base.folders import settings_dir
from tarvos3d.base.language import tr
from tarvos3d.inputs.logbook.book import Logbook
from tarvos3d.inputs.logbook.entry import Entry, new_key
from tarvos3d.inputs.logbook.file import Contents, NewerVersionError, logbook_text, parse_contents, read_contents

_LOCK_WAIT_S = 1.0  # another window holds it for hundredths of a second
_WAITING = "logbook.waiting-*.json"
_OLDER_LISTS = "sightings*.json"  # of releases before the logbook, with those that they had set aside


def logbook_path() -> Path:
    return settings_dir() / "logbook.json"


class Store:
    """`logbook` is what the file holds, with the changes that it could not take yet."""

    def __init__(self) -> None:
        self.path = logbook_path()
        self.logbook = self._on_disk = Logbook()
        self.problem: str | None = None  # why it is not saved
        self._state_when_read: object = ()
        self._waiting_path = self.path.with_name(_WAITING.replace("*", new_key()))

    def save(self, logbook: Logbook) -> None:
        self.logbook = logbook
        self._synchronize()

    def refresh(self) -> None:
        """Takes in what another window has saved, and tries again to save what is waiting."""
        if self.problem or self._state() != self._state_when_read:
            self._synchronize()

    def _state(self) -> object:
        try:
            status = self.path.stat()
        except OSError:
            return None
        return status.st_mtime_ns, status.st_size, status.st_ino

    def _synchronize(self) -> None:
        try:
            if self.logbook.entries or any(self.path.parent.glob("logbook*.json")) or older_lists():
                with self._locked():
                    self._merge_and_write()
            self.problem = None
        except InputError as error:
            self.problem = f"{error} {self._keep_waiting()}"
            self._take_what_can_be_read()

    def _take_what_can_be_read(self) -> None:
        """A folder that cannot be written to still has a logbook to show."""
        with suppress(InputError), collected_notices():
            stored = readable_part(self.path)
            self.logbook, self._on_disk = stored.with_changes(self._on_disk, self.logbook), stored

    @contextmanager
    def _locked(self) -> Iterator[None]:
        import filelock

        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            held = filelock.FileLock(self.path.with_suffix(".lock")).acquire(_LOCK_WAIT_S)
        except filelock.Timeout:
            raise InputError(tr("Another window is saving the logbook.")) from None
        except OSError as error:
            raise InputError(
                tr(
                    "The logbook cannot be saved in {parent}: {strerror}.",
                    parent=self.path.parent,
                    strerror=error.strerror,
                )
            ) from None
        with held:
            yield

    def _merge_and_write(self) -> None:
        is_as_read = self._state() is not None and self._state() == self._state_when_read
        stored, is_whole = (self._on_disk, True) if is_as_read else self._read()
        waiting = _waiting_entries()
        self.logbook = _with_newer(stored, waiting).with_changes(self._on_disk, self.logbook)
        self._on_disk = stored if is_whole else Logbook()
        if not is_whole or stored.changes_to(self.logbook):
            write_atomically(self.path, logbook_text(self.logbook))
        self._on_disk, self._state_when_read = self.logbook, self._state()
        for path in waiting:
            with suppress(OSError):
                path.unlink()

    def _read(self) -> tuple[Logbook, bool]:
        """What the disk has, and whether the file holds just that. Any failure but damage raises."""
        if not is_there(self.path):
            return self._on_disk if self._on_disk.entries else older_entries(), False
        data = read_bytes(self.path)
        try:
            contents = parse_contents(data, self.path.name)
        except NewerVersionError:
            raise
        except InputError:
            contents = Contents(Logbook(), damaged_count=1)
        if not contents.damaged_count:
            return contents.logbook, True
        aside, rescued = set_aside(self.path), self._on_disk.with_entries(contents.logbook.entries)
        notify(
            tr(
                "The logbook was damaged, and is kept as {aside}. Entries that could be read: {entries_count:,}.",
                aside=aside,
                entries_count=len(rescued.entries),
            )
        )
        return rescued, False

    def _keep_waiting(self) -> str:
        """Puts the unsaved entries in a file that any later save takes in. Returns what to tell the user."""
        keys = self._on_disk.changes_to(self.logbook)
        unsaved = Logbook(tuple(entry for entry in self.logbook.entries if entry.key in keys))
        try:
            if unsaved.entries or self._waiting_path.exists():
                write_atomically(self._waiting_path, logbook_text(unsaved))
        except (InputError, OSError):
            return tr("New entries are lost when you quit, unless you save a copy.")
        return tr("New entries wait in a file beside it.")


def read_own_logbook() -> Logbook:
    """The logbook as the window would open it, without changing any file."""
    stored = readable_part(logbook_path()) if is_there(logbook_path()) else older_entries()
    return _with_newer(stored, _waiting_entries())


def readable_part(path: Path) -> Logbook:
    contents = read_contents(path)
    if contents.damaged_count:
        notify(
            tr(
                "{path} is damaged. Entries that could be read: {entries_count:,}.",
                path=path,
                entries_count=len(contents.logbook.entries),
            )
        )
    return contents.logbook


def older_lists() -> list[Path]:
    return sorted(settings_dir().glob(_OLDER_LISTS))


def older_entries() -> Logbook:
    """The lists of sightings that earlier releases kept. Their files stay as they are."""
    logbook = Logbook()
    for path in older_lists():
        data = read_bytes(path)  # one that is only locked must not be passed over for good
        try:
            logbook = logbook.with_entries(parse_contents(data, str(path)).logbook.entries)
        except InputError as error:
            notify(tr("Your earlier sightings cannot be read: {error}", error=error))
    return logbook


def _waiting_entries() -> dict[Path, tuple[Entry, ...]]:
    found = {}
    for path in settings_dir().glob(_WAITING):
        with suppress(InputError):  # then it stays, and is tried again
            if not (contents := read_contents(path)).damaged_count:
                found[path] = contents.logbook.entries
    return found


def _with_newer(logbook: Logbook, waiting: dict[Path, tuple[Entry, ...]]) -> Logbook:
    for entries in waiting.values():
        logbook = logbook.with_newer(entries)
    return logbook
