"""Passes as a calendar (RFC 5545)."""

import re
from collections.abc import Iterable, Iterator
from datetime import UTC, datetime, timedelta, tzinfo
from typing import NamedTuple

from tarvos3d.base.errors import require_between
from tarvos3d.base.language import to_translate, tr
from tarvos3d.base.text import one_line
from tarvos3d.formats.results.pass_uids import event_uids
from tarvos3d.passes.names import told_apart
from tarvos3d.passes.records import Edge, Pass, Point, TrainPass
from tarvos3d.passes.visible import hidden_stretches, split_by_span
from tarvos3d.sky.site import Site, compass_text
from tarvos3d.sky.time import iso, local, to_seconds
from tarvos3d.wording.advice import VAGUE_S, timing_words, watch_window
from tarvos3d.wording.cards import way_words
from tarvos3d.wording.clock_changes import clock_text
from tarvos3d.wording.passes import describe, row_words

ALARM_MIN = 10
_LONGEST_ALARM_MIN = 7 * 24 * 60
_LINE_BYTES = 75
_LONGEST_SCANNED_TITLE = 160  # letters; a name of any length must leave the code coarse enough for a camera
# A fold inside an escape is legal, but Google's calendar is reported to drop the event.
_UNBROKEN = re.compile(r"\\?.", re.DOTALL)
_HEADER = ("BEGIN:VCALENDAR", "VERSION:2.0", "PRODID:-//tarvos3d//passes//EN")
# A calendar must hold at least one component. This one shows nothing.
_NO_EVENTS = (
    "BEGIN:VTIMEZONE",
    "TZID:UTC",
    "BEGIN:STANDARD",
    "DTSTART:19700101T000000",
    "TZOFFSETFROM:+0000",
    "TZOFFSETTO:+0000",
    "END:STANDARD",
    "END:VTIMEZONE",
)


class Event(NamedTuple):
    uid: str
    start: datetime
    end: datetime
    summary: str
    notes: list[str]  # what its card says
    details: list[str]  # what only a file has room for


def passes_ics(passes: Iterable[Pass], site: Site, alarm_min: float = ALARM_MIN, zone: tzinfo = UTC) -> Iterator[str]:
    return calendar(pass_events(passes, site, zone), site, alarm_min)


def pass_events(passes: Iterable[Pass], site: Site, zone: tzinfo) -> Iterator[Event]:
    """Each visible span is an event. The zone is that of its words."""
    parts = split_by_span(passes)
    each = zip(parts, told_apart(parts), event_uids(parts, site), strict=True)
    return (_pass_event(pass_, name, uid, zone) for pass_, name, uid in each)


def scannable(event: Event) -> str:
    """An event for a QR code: bare, short and unfolded, as the readers of such codes expect it."""
    brief = event._replace(summary=event.summary[:_LONGEST_SCANNED_TITLE], details=[])
    return "".join(f"{line}\r\n" for line in (*_opening_lines(brief, datetime.now(UTC)), "END:VEVENT"))


def calendar(events: Iterable[Event], site: Site, alarm_min: float) -> Iterator[str]:
    """Lines, with the CRLF that the standard asks for. An `alarm_min` of 0 sets none."""
    require_between(alarm_min, 0, _LONGEST_ALARM_MIN, to_translate("The alarm in minutes"), "alarm")
    now = datetime.now(UTC)
    is_empty = True
    yield from map(_folded, _HEADER)
    for event in events:
        is_empty = False
        yield from map(_folded, _event_lines(event, site, now, alarm_min))
    if is_empty:
        yield from map(_folded, _NO_EVENTS)
    yield _folded("END:VCALENDAR")


def _pass_event(pass_: Pass, name: str, uid: str, zone: tzinfo) -> Event:
    members = pass_.members if isinstance(pass_, TrainPass) else (pass_,)
    starts, ends = zip(*(watch_window(own) or (own.first.time, own.last.time) for own in members), strict=True)
    notes = [describe(pass_, zone), zone_sentence(zone)]
    if isinstance(pass_, TrainPass):
        notes.insert(0, f"{row_words(pass_.members, zone)}.")
    return Event(uid, min(starts), max(ends), _title(pass_, name, zone), notes, list(_details(pass_, zone)))


def zone_sentence(zone: tzinfo) -> str:
    return tr("Times are in {zone}.", zone=zone)


def _title(pass_: Pass, name: str, zone: tzinfo) -> str:
    clock, way = clock_text(local(pass_.first.time, zone)), way_words(pass_)
    if not pass_.visible:
        return tr("{name} at {clock}, from the {way} (not visible)", name=name, clock=clock, way=way)
    if (pass_.time_sigma_s or 0) >= VAGUE_S:
        return tr("{name} at about {clock}, from the {way}", name=name, clock=clock, way=way)
    return tr("{name} at {clock}, from the {way}", name=name, clock=clock, way=way)


def _opening_lines(event: Event, now: datetime) -> Iterator[str]:
    uid, start, end, summary, notes, details = event
    summary, description = one_line(summary), "\n".join(map(one_line, [*notes, *details]))
    yield "BEGIN:VEVENT"
    yield f"UID:{uid}@tarvos3d"
    yield f"DTSTAMP:{_stamp(now)}"
    yield f"SEQUENCE:{int(to_seconds(now) // 60)}"  # a calendar takes an event's new times only with a higher number
    yield f"DTSTART:{_stamp(start)}"
    yield f"DTEND:{_stamp(max(end, start + timedelta(seconds=1)))}"
    yield f"SUMMARY:{_escaped(summary)}"
    yield f"DESCRIPTION:{_escaped(description)}"


def _event_lines(event: Event, site: Site, now: datetime, alarm_min: float) -> Iterator[str]:
    yield from _opening_lines(event, now)
    yield f"LOCATION:{_escaped(str(site))}"
    if alarm_min:
        yield from ("BEGIN:VALARM", "ACTION:DISPLAY", f"DESCRIPTION:{_escaped(one_line(event.summary))}")
        yield f"TRIGGER:-{_duration(alarm_min)}"
        yield "END:VALARM"
    yield "END:VEVENT"


def _details(pass_: Pass, zone: tzinfo) -> Iterator[str]:
    """What can be seen comes first."""

    def moment(point: Point) -> str:
        return f"{clock_text(local(point.time, zone), '%H:%M:%S')}, {point.alt_deg:z.0f}° {compass_text(point.az_deg)}"

    if isinstance(pass_, TrainPass):
        yield tr("These times are those of the first bright one.")
    if pass_.visible:
        clears = any(span.begins is Edge.HORIZON for span in pass_.visible_spans[:1])
        goes_behind = any(span.ends is Edge.HORIZON for span in pass_.visible_spans[-1:])
        first, last = moment(pass_.first), moment(pass_.last)
        yield tr("Clears your horizon {first}", first=first) if clears else tr("Visible from {first}", first=first)
        yield tr("Highest seen {moment}", moment=moment(pass_.peak))
        for gone, back in hidden_stretches(pass_):
            yield tr("Behind your horizon from {gone}, until {back}", gone=moment(gone), back=moment(back))
        yield tr("Goes behind your horizon {last}", last=last) if goes_behind else tr("Visible until {last}", last=last)
    if pass_.behind_horizon:
        yield tr("It stays behind your horizon.")
    if pass_.magnitude is not None:
        magnitude = pass_.magnitude
        yield (
            tr("Magnitude about {magnitude:z.1f}", magnitude=magnitude)
            if pass_.magnitude_is_estimate
            else tr("Magnitude {magnitude:z.1f}", magnitude=magnitude)
        )
    if pass_.time_sigma_s is not None:
        yield tr("Times {timing}", timing=timing_words(pass_))
    seen = (pass_.visible_from, pass_.visible_peak, pass_.visible_until)
    whole = (
        (to_translate("Rises {moment}"), pass_.rise),
        (to_translate("Highest {moment}"), pass_.culmination),
        (to_translate("Sets {moment}"), pass_.set),
    )
    for text, point in whole:
        if point and point not in seen:
            yield tr(text, moment=moment(point))


def _duration(minutes: float) -> str:
    whole_min, seconds = divmod(round(minutes * 60), 60)
    return f"PT{whole_min}M{seconds}S" if seconds else f"PT{whole_min}M"


def _stamp(time: datetime) -> str:
    return re.sub(r"[-:]|\.\d+", "", iso(time))


def _escaped(text: str) -> str:
    return re.sub(r"([\\;,])", r"\\\1", text).replace("\n", "\\n")


def _folded(line: str) -> str:
    pieces, size = [], 0
    for piece in _UNBROKEN.findall(line):
        width = len(piece.encode())
        if size + width > _LINE_BYTES:
            pieces.append("\r\n ")
            size = 1
        pieces.append(piece)
        size += width
    return "".join(pieces) + "\r\n"
