"""The pass log, which loses no pass while its file cannot be written."""

import os
from collections.abc import Iterable
from contextlib import suppress

from tarvos3d.base.errors import InputError, notify
from tarvos3d.base.files import PathLike, require_folder_of
from tarvos3d.formats.results.pass_csv import pass_row
from tarvos3d.formats.stored.pass_log_file import LockedError, LogFile, Row
from tarvos3d.passes.records import Pass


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
        self._uses_spare = os.path.exists(self._spare.path)  # noqa: PTH110 (it never raises)
        if self._uses_spare:
            self._waiting = self._spare.read()
            self.catch_up()

    @property
    def is_behind(self) -> bool:
        return bool(self._waiting)

    def add(self, passes: Iterable[Pass]) -> None:
        if rows := [pass_row(one) for one in passes]:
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
        if self._uses_spare:
            self._uses_spare = False
            with suppress(OSError):  # if it stays, the log knows its rows the next time
                self._spare.path.unlink()
        if self._last_notice:
            self._last_notice = None
            notify(f"The passes that waited are now in {self.path}.")

    def _keep_waiting(self, cause: str) -> None:
        try:
            self._spare.add(self._waiting)
            self._uses_spare = True
            notice = f"{cause} New passes wait in {self._spare.path.name} until they can be added."
        except InputError:
            notice = f"{cause} New passes wait until they can be added, but are lost if you quit before."
        if notice != self._last_notice:
            self._last_notice = notice
            notify(notice)
