"""How the program tells its user that something is wrong, or worth knowing."""

import logging
import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar

from tarvos3d.base.language import tr

LOGGER = logging.getLogger("tarvos3d")

MOST_NAMED = 20
_COLLECTED: ContextVar[list[str] | None] = ContextVar("collected notices", default=None)


class InputError(ValueError):
    """Input that cannot be used. The message gives the cause and the remedy.

    `field` names the setting at fault, as its flag without the dashes, so that the terminal can name the flag and
    the window can show the message beside the right field. A message names a setting by its keyword, in backticks.
    """

    def __init__(self, message: str, field: str | None = None) -> None:
        super().__init__(message)
        self.field = field


class InputErrors(InputError):
    """All that is wrong with a form, so that it can be mended in one go."""

    def __init__(self, each: Sequence[InputError]) -> None:
        super().__init__(" ".join(map(str, each)), each[0].field)
        self.each = list(each)


def notify(message: str) -> None:
    """Tell the user something that does not stop the work."""
    # A damaged file or a file's name can hold what is no character, and no log could write that.
    printable, collected = message.encode(errors="replace").decode(), _COLLECTED.get()
    message = message if printable == message else printable
    if collected is None:
        LOGGER.warning(message)
    elif message not in collected:
        collected.append(message)


@contextmanager
def collected_notices() -> Iterator[list[str]]:
    """This thread's notices go into a list instead, so that they can stay beside the result that they concern."""
    collected: list[str] = []
    token = _COLLECTED.set(collected)
    try:
        yield collected
    finally:
        _COLLECTED.reset(token)


def notify_of_wait(message: str) -> None:
    """The same for a delay that begins now, which is no news afterwards."""
    LOGGER.warning(message, extra={"is_wait": True})


def at_line(name: object, number: int) -> str:
    return tr("{name}, line {line}", name=name, line=number)


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put a place, such as a file and line, in front of any input error."""
    try:
        yield
    except InputError as error:
        raise InputError(tr("{name}: {text}", name=place, text=error), error.field) from None


def require_between(value: float, low: float, high: float, what: str, field: str | None = None) -> float:
    """The value, if it is a number in the closed range."""
    if not math.isfinite(value):
        raise InputError(
            tr("{what} is not a number; give one from {low:,.10g} to {high:,.10g}.", what=tr(what), low=low, high=high),
            field,
        )
    if not low <= value <= high:
        raise InputError(
            tr(
                "{what} must be from {low:,.10g} to {high:,.10g}, not {value:.10g}.",
                what=tr(what),
                low=low,
                high=high,
                value=value,
            ),
            field,
        )
    return value


def quoted(text: str) -> str:
    """A user's text as a message shows it: short, and with control characters spelled out."""
    return repr(text if len(text) <= 60 else text[:57] + "...")


def notify_of_left_out(messages: Sequence[str], name: str, plural: str) -> None:
    """The first messages, and a count of the rest. `plural` says what they are about, such as "lines"."""
    for message in messages[:MOST_NAMED]:
        notify(message)
    if len(messages) > MOST_NAMED:
        notify(
            tr(
                "{name}: {messages_count:,} more {plural} are left out.",
                name=name,
                messages_count=len(messages) - MOST_NAMED,
                plural=plural,
            )
        )
