"""The pass log: one CSV that only ever grows, by whole rows, and loses no pass while it cannot be written."""

import csv
import io
import os
import re
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from tarvos3d.base.errors import InputError, notify
from tarvos3d.base.files import PathLike, read_bytes, require_folder_of, set_aside, write_atomically
from tarvos3d.base.language import tr
from tarvos3d.base.text import decode
from tarvos3d.formats.csv_text import csv_lines
from tarvos3d.formats.results.pass_csv import COLUMNS, FIRST_COLUMNS, pass_row
from tarvos3d.passes.records import Pass

Row = list[str]

_SATELLITE, _TIME = COLUMNS.index("satellite"), COLUMNS.index("culmination_time")
_ANGLES = [COLUMNS.index(f"{name}_deg") for name in ("culmination_alt", "culmination_az", "rise_az", "set_az")]
_OWN_TIME = re.compile(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z")
_TWO_DECIMALS = re.compile(r"-?\d+[.,]\d\d")


class PassLog:
    """Opens or starts a log.

    While Excel has it open, new rows wait in a file beside it, where they outlast the program. They move into the log
    as soon as it is free, or when it is next opened.
    """

    def __init__(self, path: PathLike) -> None:
        self.path = require_folder_of(path, "record")
        self.added = 0
        self._file = LogFile(self.path)
        self._spare = LogFile(self.path.with_name(f"{self.path.stem}.waiting{self.path.suffix}"))
        self._waiting: list[Row] = []
        self._last_notice: str | None = None
        with suppress(LockedError):
            self._file.add([])  # fails now, not at the first pass, if the file is no log or is read-only
        if not _is_missing(self._spare.path):
            self._waiting = self._spare.read()
            self.catch_up()

    @property
    def is_behind(self) -> bool:
        return bool(self._waiting)

    def add(self, passes: Iterable[Pass]) -> None:
        if rows := [pass_row(pass_) for pass_ in passes]:
            self._waiting += rows
            self.catch_up()

    def catch_up(self) -> None:
        """Write the rows that wait, if that can be done now."""
        try:
            self.added += self._file.add(self._waiting)
        except InputError as error:
            self._keep_waiting(str(error))
            return
        self._waiting = []
        if not _is_missing(self._spare.path):
            with suppress(InputError, OSError):  # if it stays, the log knows its rows the next time
                self._empty_spare()
        if self._last_notice:
            self._last_notice = None
            notify(tr("The passes that waited are now in {path}.", path=self.path))

    def _empty_spare(self) -> None:
        """It is read once more, as it may hold rows of another run. It goes only when all of it is in the log."""
        self.added += self._file.add(self._spare.read())
        if self._spare.is_whole:
            self._spare.path.unlink()
        else:
            kept = set_aside(self._spare.path)
            notify(
                tr(
                    "Some rows of {name} are damaged. It is kept as {other_name}.",
                    name=self._spare.path.name,
                    other_name=kept.name,
                )
            )

    def _keep_waiting(self, cause: str) -> None:
        try:
            self._spare.add(self._waiting)
            notice = tr(
                "{cause} New passes wait in {name} until they can be added.", cause=cause, name=self._spare.path.name
            )
        except InputError:
            notice = tr(
                "{cause} New passes wait until they can be added, but are lost if you quit before.", cause=cause
            )
        if notice != self._last_notice:
            self._last_notice = notice
            notify(notice)


class LockedError(InputError):
    """Another program has the file open. Windows then lets nobody else write to it."""


class LogFile:
    """A pass that the file holds already, from any run, is not added again."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._state_when_read: tuple[int, int] | None = None

    def read(self) -> list[Row]:
        """The log's rows, without the header. A missing or empty file is begun."""
        data = b"" if _is_missing(self.path) else read_bytes(self.path)
        if not data.strip():
            data = "".join(csv_lines([COLUMNS])).encode()
            write_atomically(self.path, data)
        header, *rows = self._parsed(data)
        self._width = len(header)
        self.is_whole = all(len(row) == self._width for row in rows if any(row))
        rows = [row for row in rows if len(row) == self._width and any(row)]
        self._known = {_identity(row) for row in rows}
        self._rewritten = self._tracks_of([row for row in rows if not _OWN_TIME.fullmatch(row[_TIME])])
        self._lacks_line_end = not data.endswith(b"\n")
        self._state_when_read = self._state()
        return rows

    def add(self, rows: Iterable[Row]) -> int:
        """Returns how many were new. Even without any, it fails if the file cannot be written."""
        if self._state_when_read is None or self._state() != self._state_when_read:  # saved by a spreadsheet, say
            self.read()
        new = {_identity(row): row[: self._width] for row in rows if not self._holds(row)}
        text = "".join(csv_lines(new.values()))
        if new and self._lacks_line_end:
            text = "\n" + text
        self._append(text)
        if new:
            self._known.update(new)
            self._lacks_line_end = False
            self._state_when_read = self._state()
        return len(new)

    def _state(self) -> tuple[int, int] | None:
        try:
            status = self.path.stat()
        except OSError:
            return None
        return status.st_size, status.st_mtime_ns

    def _parsed(self, data: bytes) -> list[Row]:
        with suppress(csv.Error, InputError):
            rows = list(csv.reader(io.StringIO(decode(data, str(self.path)))))
            if rows and tuple(rows[0]) in (COLUMNS, FIRST_COLUMNS) and b"\0" not in data:
                return rows
        cause = tr("is not a pass log, or a spreadsheet has changed its columns")
        raise InputError(
            tr("{path} {cause}. It is left as it is; choose another name.", path=self.path, cause=cause), "record"
        )

    def _tracks_of(self, rows: list[Row]) -> set[tuple[object, ...]]:
        """A spreadsheet rewrites times in its own way, and drops their seconds. The angles then tell the pass."""
        with suppress(ValueError):
            if not rows or any(_TWO_DECIMALS.fullmatch(row[index]) for row in rows for index in _ANGLES):
                return {_track(row) for row in rows}
        cause = tr("has had its times and angles rewritten, as by a spreadsheet, so its passes cannot be recognised")
        raise InputError(
            tr("{path} {cause}. It is left as it is; choose another name.", path=self.path, cause=cause), "record"
        )

    def _holds(self, row: Row) -> bool:
        try:
            return _identity(row) in self._known or _track(row) in self._rewritten
        except ValueError:  # its angles were edited while it waited
            return False

    def _append(self, text: str) -> None:
        """Appends in one write, which a kill cannot split. What a full disk cuts short is taken back."""
        data = text.encode(errors="replace")
        try:
            with self.path.open("ab", buffering=0) as file:
                size = file.seek(0, os.SEEK_END)
                if file.write(data) != len(data):
                    file.truncate(size)
                    raise OSError("the disk is full")
        except OSError as error:
            if isinstance(error, PermissionError) and os.access(self.path, os.W_OK):
                raise LockedError(tr("{path} is open in another program.", path=self.path), "record") from None
            remedy = tr("Check its permissions, or free some space.")
            raise InputError(
                tr(
                    "{path} cannot be written: {strerror}. {remedy}",
                    path=self.path,
                    strerror=error.strerror or error,
                    remedy=remedy,
                ),
                "record",
            ) from None


def _is_missing(path: Path) -> bool:
    """Not so of a file that only cannot be reached just now, which a new one would replace."""
    try:
        path.stat()
    except OSError as error:
        return isinstance(error, FileNotFoundError)
    return False


def _identity(row: Row) -> tuple[str, str]:
    return _name(row), row[_TIME]


def _track(row: Row) -> tuple[object, ...]:
    return _name(row), *(float(row[index].replace(",", ".")) if row[index] else None for index in _ANGLES)


def _name(row: Row) -> str:
    """A spreadsheet may drop the apostrophe that keeps a name from being run as a formula."""
    return row[_SATELLITE].removeprefix("'")
