"""The small pieces that several kinds of sentence share."""

from datetime import datetime, tzinfo

from tarvos3d.base.language import tr
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.names import ISS, everyday_name
from tarvos3d.sky.time import local

_ONE_PERCENT = 0.01
_WEEK_DAYS = 7


def percent(chance: float) -> str:
    """Never a certainty."""
    if chance < _ONE_PERCENT:
        return tr("under 1%")
    if chance > 1 - _ONE_PERCENT:
        return tr("over 99%")
    return f"{chance:.0%}"


def spoken_name(orbit: Orbit) -> str:
    """A name as it stands in a sentence: the ISS, but Tiangong."""
    return tr("the ISS") if orbit.norad_id == ISS else everyday_name(orbit)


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
        return tr("tomorrow") if days else tr("today")
    if 0 < days < _WEEK_DAYS:
        return tr("on {day:%A}", day=day)
    return tr("on {day:%-d %B}", day=day) if days > 0 or day.year == today.year else tr("on {day:%-d %B %Y}", day=day)
