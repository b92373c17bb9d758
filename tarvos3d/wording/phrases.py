"""The small pieces that several kinds of sentence share."""

from datetime import datetime, tzinfo

from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.names import ISS, everyday_name
from tarvos3d.sky.time import local

_ONE_PERCENT = 0.01
_WEEK_DAYS = 7


def percent(chance: float) -> str:
    """Never a certainty."""
    if chance < _ONE_PERCENT:
        return "under 1%"
    if chance > 1 - _ONE_PERCENT:
        return "over 99%"
    return f"{chance:.0%}"


def spoken_name(orbit: Orbit) -> str:
    """A name as it stands in a sentence: the ISS, but Tiangong."""
    name = everyday_name(orbit)
    return f"the {name}" if orbit.norad_id == ISS else name


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def clock_words(time: datetime, zone: tzinfo) -> str:
    """The minute that has begun, so that nobody comes out late."""
    shown = local(time, zone)
    return f"{shown:%H:%M}{' UTC' if shown.tzname() == 'UTC' else ''}"


def day_words(time: datetime, now: datetime, zone: tzinfo) -> str:
    """A day in words, such as "tomorrow", "on Friday" or "on 19 September 2021"."""
    day, today = local(time, zone).date(), now.astimezone(zone).date()
    days = (day - today).days
    if days in (0, 1):
        return "tomorrow" if days else "today"
    if 0 < days < _WEEK_DAYS:
        return f"on {day:%A}"
    return f"on {day.day} {day:%B}" if days > 0 or day.year == today.year else f"on {day.day} {day:%B %Y}"
