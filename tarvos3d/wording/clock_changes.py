"""When a zone's clocks are put forward or back."""

from bisect import bisect_left
from collections.abc import Iterator
from datetime import datetime, timedelta, tzinfo

from tarvos3d.base.language import date_text, tr
from tarvos3d.sky.time import DAY_S, to_datetime, to_seconds


def clock_changes(start: datetime, end: datetime, zone: tzinfo) -> Iterator[str]:
    """A sentence for each change in a span."""

    def offset(time_s: int) -> timedelta:
        return to_datetime(time_s).astimezone(zone).utcoffset() or timedelta()

    end_s = round(to_seconds(end))
    for day_s in range(round(to_seconds(start)), end_s, int(DAY_S)):
        seconds = range(day_s, min(day_s + int(DAY_S), end_s) + 1)
        before, after = offset(seconds[0]), offset(seconds[-1])
        if before != after:
            first_changed = bisect_left(seconds, True, key=lambda time_s: offset(time_s) == after)
            change = to_datetime(seconds[first_changed])
            old, new = change + before, change.astimezone(zone)
            if after > before:
                yield tr(
                    "On {old:%a %d %b} the clocks go forward from {old:%H:%M} to {new:%H:%M %Z}.", old=old, new=new
                )
            else:
                yield tr("On {old:%a %d %b} the clocks go back from {old:%H:%M} to {new:%H:%M %Z}.", old=old, new=new)


def clock_text(shown: datetime, layout: str = "%H:%M") -> str:
    """A local time, with its zone's name if the clocks show it twice: 02:30 CEST."""
    return date_text(shown, layout) + repeat_mark(shown)


def repeat_mark(shown: datetime) -> str:
    is_repeated = shown.replace(fold=0).utcoffset() != shown.replace(fold=1).utcoffset()
    return f" {shown:%Z}" if is_repeated else ""
