"""Runs what a user asks for, at once or off the frame loop, and keeps what went wrong."""

import logging
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, TypeVar

from tarvos3d.base.errors import LOGGER, InputError
from tarvos3d.base.language import tr
from tarvos3d.base.progress import Progress
from tarvos3d.base.text import one_line

Result = TypeVar("Result")
NO_FORM = "anywhere"
_NOTICES_KEPT = 4


class _CancelledError(Exception):
    pass


@dataclass
class Job:
    label: str
    form: str
    then: Callable[[Any], None]
    future: Future[Any] = field(default_factory=Future)
    share: float | None = None
    cancelled: bool = False

    def report(self, done: int, total: int) -> None:
        if self.cancelled:
            raise _CancelledError
        self.share = done / max(total, 1)


class Jobs:
    """Each form has one job at a time, and one error: that of its last attempt."""

    def __init__(self) -> None:
        self.running: dict[str, Job] = {}
        self.errors: dict[str, InputError] = {}

    def attempt(self, form: str, action: Callable[[], object]) -> bool:
        self.errors.pop(form, None)
        try:
            action()
        except InputError as error:
            self.errors[form] = error
        except Exception as error:  # even a fault of ours must not cost the user the window
            logging.getLogger("tarvos3d.faults").error("Unexpected fault: %r", error, exc_info=True)
            self.errors[form] = InputError(
                tr("That did not work, through a fault in tarvos3d: {error}", error=repr(error))
            )
        return form not in self.errors

    def start(self, form: str, label: str, work: Callable[[Progress], Result], then: Callable[[Result], None]) -> None:
        """`work` runs in a thread and must change nothing; `then` gets its result in the frame loop."""
        self.cancel(form)
        self.errors.pop(form, None)
        job = self.running[form] = Job(label, form, then)

        def run() -> None:
            try:
                job.future.set_result(work(job.report))
            except Exception as error:
                job.future.set_exception(error)

        threading.Thread(target=run, daemon=True).start()

    def forget_errors(self, *forms: str) -> None:
        """Those of these forms, or without any, all."""
        for form in forms or list(self.errors):
            self.errors.pop(form, None)

    def cancel(self, form: str) -> None:
        if job := self.running.pop(form, None):
            job.cancelled = True

    def finish(self) -> None:
        """Wait for all of them, and for those that they start."""
        while self.running:
            wait([job.future for job in self.running.values()])
            self.collect()

    def collect(self) -> None:
        for job in [job for job in self.running.values() if job.future.done()]:
            if self.running.get(job.form) is not job:  # an earlier one's result has just replaced it
                continue
            del self.running[job.form]
            self.attempt(job.form, lambda job=job: job.then(job.future.result()))  # type: ignore[misc]


class Notices(logging.Handler):
    """The latest notices, each with the time at which it came and whether it is an error."""

    def __init__(self) -> None:
        super().__init__()
        self.recent: deque[tuple[float, str, bool]] = deque(maxlen=_NOTICES_KEPT)

    @contextmanager
    def listening(self) -> Iterator[None]:
        LOGGER.addHandler(self)
        try:
            yield
        finally:
            LOGGER.removeHandler(self)

    def emit(self, record: logging.LogRecord) -> None:
        if not getattr(record, "is_wait", False):
            self.add(record.getMessage())

    def forget(self) -> None:
        self.recent.clear()

    def add(self, text: str, is_error: bool = False) -> None:
        if self.recent and self.recent[-1][1] == one_line(text):
            self.recent.pop()
        self.recent.append((time.monotonic(), one_line(text), is_error))
