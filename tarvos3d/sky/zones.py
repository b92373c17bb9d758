"""Time zones, and local times that a change of the clocks makes unclear."""

import re
import zoneinfo
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from functools import cache

from tarvos3d.base.errors import InputError, quoted
from tarvos3d.base.language import tr
from tarvos3d.base.text import tidy

# Only those with one meaning: CST, IST and AST each have several.
_ABBREVIATIONS = {
    **{"WET": 0, "WEZ": 0, "WEST": 1, "WESZ": 1, "BST": 1, "CET": 1, "MEZ": 1, "CEST": 2, "MESZ": 2},
    **{"EET": 2, "OEZ": 2, "EEST": 3, "OESZ": 3, "SAST": 2, "JST": 9, "AWST": 8, "AEST": 10, "AEDT": 11},
    **{"NZST": 12, "NZDT": 13, "EST": -5, "EDT": -4, "CDT": -5, "MST": -7, "MDT": -6, "PST": -8, "PDT": -7},
}
_OFFSET = re.compile(r"(?:UTC|UT|GMT)?\s?([+-])\s?(\d{1,2})(?::?([0-5]\d))?\s?H?")
_FARTHEST_OFFSET_H = 14


def zone_as_written(text: str) -> tzinfo | None:
    """The zone that a value or a heading names, if it names one."""
    name = text.strip().upper()
    if name in ("Z", "UTC", "UT", "GMT"):
        return UTC
    if name in _ABBREVIATIONS:
        return timezone(timedelta(hours=_ABBREVIATIONS[name]), name)
    if (offset := _OFFSET.fullmatch(name)) and int(offset[2]) <= _FARTHEST_OFFSET_H:
        sign, hours, minutes = offset.groups()
        size = timedelta(hours=int(hours), minutes=int(minutes or 0))
        return timezone(-size if sign == "-" else size)
    return _named_zone(text.strip()) if "/" in name else None


def parse_zone(text: str) -> tzinfo:
    """A zone such as Europe/Zurich, +02:00 or UTC, or "local" for this computer's."""
    name = tidy(text).strip()
    if name.lower() == "local":
        return local_zone()
    # Chosen as a zone, CET is the region with its summer time; written after a time, it is the winter offset.
    is_region = name.upper() in ("CET", "EET", "WET")
    offset = None if is_region else zone_as_written(name)
    zone = offset or _named_zone(name)
    if zone is None:
        raise InputError(
            tr("{text} is no known time zone. Write one like Europe/Zurich, +02:00 or UTC.", text=quoted(text)), "tz"
        )
    return zone


def local_zone() -> tzinfo:
    import tzlocal

    try:
        return tzlocal.get_localzone()
    except (LookupError, ValueError, OSError):  # a system that cannot name its zone still knows its offset
        return timezone(datetime.now().astimezone().utcoffset() or timedelta())


def _named_zone(name: str) -> tzinfo | None:
    if not re.fullmatch(r"[A-Za-z][\w+\-/ ]{1,40}", name, re.ASCII):
        return None
    try:
        return zoneinfo.ZoneInfo(name)
    except (zoneinfo.ZoneInfoNotFoundError, ValueError, OSError):
        key = _zone_keys().get(name.lower().replace(" ", "_"))
        return zoneinfo.ZoneInfo(key) if key else None


@cache
def _zone_keys() -> dict[str, str]:
    return {key.lower(): key for key in zoneinfo.available_timezones()}


def in_zone(wall: datetime, zone: tzinfo, field: str | None = None) -> datetime:
    """The UTC time at which a zone's clocks showed this."""
    first, second = wall.replace(tzinfo=zone, fold=0), wall.replace(tzinfo=zone, fold=1)
    if first.utcoffset() == second.utcoffset():
        return first.astimezone(UTC)
    if first.timestamp() < second.timestamp():
        cause = tr("{wall} is ambiguous in {zone}: it came twice, as the clocks went back.", wall=wall, zone=zone)
    else:
        cause = tr(
            "{wall} does not exist in {zone}: the clocks skipped it, so what is meant is ambiguous.",
            wall=wall,
            zone=zone,
        )
    raise InputError(
        tr(
            "{cause} Write it with its offset: {first} or {second}.",
            cause=cause,
            first=first.isoformat(),
            second=second.isoformat(),
        ),
        field,
    )
