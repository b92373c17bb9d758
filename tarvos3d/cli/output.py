"""Results to standard output or a file, and progress to standard error."""

import codecs
import errno
import io
import os
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

import click

from tarvos3d.base.errors import InputError
from tarvos3d.base.files import write_atomically
from tarvos3d.base.language import tr
from tarvos3d.base.progress import Progress

_QUIET_S = 0.7  # work that ends sooner needs no bar
_BAR_STEPS = 100  # the work's own count may change on the way
_IN_ASCII = {"°": "d", "±": "+/-", "×": "x", "–": "-", "─": "-", "·": "|", "Δ": "d", "σ": "s"}
_IN_ASCII |= {"ä": "ae", "ö": "oe", "ü": "ue", "Ä": "Ae", "Ö": "Oe", "Ü": "Ue", "ß": "ss"}
_IN_ASCII |= {"„": '"', "“": '"', "”": '"', "\N{NO-BREAK SPACE}": " "}


def use_safe_streams() -> None:
    """Without a console, write to nowhere. On one that is not UTF-8, spell out what it cannot show."""
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:  # as under pythonw.exe
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: PTH123, SIM115 (it stays open)

    def spell_out(error: UnicodeError) -> tuple[str, int]:
        assert isinstance(error, UnicodeEncodeError)
        return _IN_ASCII.get(error.object[error.start], "?"), error.start + 1

    codecs.register_error("tarvos3d", spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="tarvos3d")


def emit(pieces: Iterable[str], output: Path | None) -> None:
    """Write data: always UTF-8, and with the format's own line ends."""
    if output:
        write_atomically(output, pieces)
    else:
        with _until_the_reader_leaves():
            sys.stdout.flush()
            sys.stdout.buffer.writelines(piece.encode(errors="replace") for piece in pieces)


def show(lines: Iterable[str], output: Path | None) -> None:
    """Write lines for people to read. Only a terminal gets their colours."""
    if output:
        write_atomically(output, (click.unstyle(line) + "\n" for line in lines))
    else:
        with _until_the_reader_leaves():
            for line in lines:
                click.echo(line, file=sys.stdout)


def announce(line: str) -> None:
    """A line from the window, which goes on even if nobody can be told."""
    with suppress(InputError):
        show([line], None)


@contextmanager
def _until_the_reader_leaves() -> Iterator[None]:
    """A closed pipe, as after `head`, is a normal end. Windows reports it as an invalid argument."""
    try:
        yield
        sys.stdout.flush()
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python tries again on its way out
        if error.errno not in (errno.EPIPE, errno.EINVAL):
            raise InputError(tr("The output cannot be written: {reason}.", reason=error.strerror)) from None


@contextmanager
def progress_bar(label: str) -> Iterator[Progress]:
    """A bar that appears, in a terminal, once the work has taken a while."""
    started_s = time.monotonic()
    bars: list[Any] = []

    def advance(done: int, total: int) -> None:
        if not bars and time.monotonic() - started_s > _QUIET_S and sys.stderr.isatty():
            bars.append(stack.enter_context(click.progressbar(length=_BAR_STEPS, label=label, file=sys.stderr)))
        for bar in bars:
            steps = _BAR_STEPS * done // max(total, 1) - bar.pos
            bar.update(max(steps, 0))  # work that begins again leaves the bar standing, as it cannot go back

    with ExitStack() as stack:
        yield advance
        if bars:
            advance(1, 1)
