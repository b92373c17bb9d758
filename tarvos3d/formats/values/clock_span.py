"""Two times of day, such as 18:00-23:00."""

import re
from datetime import time

from tarvos3d.base.errors import InputError, notify, quoted
from tarvos3d.base.language import tr

_CLOCK = re.compile(r"\s*([0-9]{1,2})(?:[:.h]([0-5][0-9]))?\s*(am|pm)?\s*", re.IGNORECASE)
_WITHOUT_HALF = re.compile(r"\s*(?:[1-9]|1[0-2])(?:[:.h][0-5][0-9])?\s*")  # as a clock of twelve hours shows it too
_NOON_H, _DAY_H = 12, 24


def parse_clock_span(text: str) -> tuple[time, time]:
    first, _, last = text.replace("–", "-").partition("-")
    opens, closes = _time_of_day(first), _time_of_day(last)
    # 6-11pm could mean from the morning or from the evening.
    is_unclear = first.strip().lower().endswith("m") != last.strip().lower().endswith("m")
    if opens is None or closes is None or is_unclear:
        raise InputError(
            tr("{text} is not two times of day. Write it like 18:00-23:00 or 6pm-1am.", text=quoted(text)), "between"
        )
    if _WITHOUT_HALF.fullmatch(first) and _WITHOUT_HALF.fullmatch(last):
        notify(
            tr(
                "{text} is taken as {opens:%H:%M} to {closes:%H:%M}. For the evening, write it like 8pm-11pm.",
                text=quoted(text),
                opens=opens,
                closes=closes,
            )
        )
    return opens, closes


def _time_of_day(text: str) -> time | None:
    found = _CLOCK.fullmatch(text)
    if not found:
        return None
    hour, minute, half = int(found[1]), int(found[2] or 0), (found[3] or "").lower()
    if half and not 1 <= hour <= _NOON_H:
        return None
    if half:
        hour %= _NOON_H
    if half == "pm":
        hour += _NOON_H
    if (hour, minute) > (_DAY_H, 0):
        return None
    return time(hour % _DAY_H, minute)
