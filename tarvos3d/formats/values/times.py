"""Dates and times in the many ways they are written."""

import re
from collections.abc import Iterable
from datetime import UTC, datetime, timedelta, tzinfo

from tarvos3d.base.errors import InputError, notify, quoted
from tarvos3d.base.language import to_translate, tr
from tarvos3d.base.text import single_spaced
from tarvos3d.formats.values.identifiers import full_year
from tarvos3d.formats.values.numbers import is_number, parse_number
from tarvos3d.sky.time import DAY_S, JULIAN_DATE_1970, require_in_calendar, to_datetime, to_seconds
from tarvos3d.sky.zones import in_zone, zone_as_written

_MONTHS = ("jan|jän", "feb", "mar|mär|mrz", "apr", "may|mai", "jun", "jul", "aug", "sep", "oct|okt", "nov", "dec|dez")
_NAME = r"[^\W\d_]{3,9}"
_WEEKDAY = r"(?:(?:mo|tu|di|we|mi|th|do|fr|sa|su|so)[a-z]*\.?,? )?"


def _date_pattern(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"{_WEEKDAY}{pattern}(?!\d)", re.IGNORECASE)


_COMPACT_DATE = _date_pattern(r"(?P<year>(?:19|20)\d\d)(?P<month>\d\d)(?P<day>\d\d)")
_SAY_THE_ORDER = to_translate("Say which with `date_order=dmy` or `date_order=mdy`.")
_EITHER_WAY_DATE = _date_pattern(r"(?P<first>\d\d?)[/-](?P<second>\d\d?)[/-](?P<year>\d{4}|\d\d)")
_DATES = (
    _date_pattern(r"(?P<year>\d{4})(?P<mark>[-/.:])(?P<month>\d\d?)(?P=mark)(?P<day>\d\d?)"),
    _COMPACT_DATE,
    _date_pattern(r"(?P<day>\d\d?)\. ?(?P<month>\d\d?)\. ?(?P<year>\d{4}|\d\d)"),
    _EITHER_WAY_DATE,
    _date_pattern(rf"(?P<day>\d\d?)(?:st|nd|rd|th)?\.?[ -]?(?P<month>{_NAME})\.?,?[ -]?(?P<year>\d{{4}}|\d\d)"),
    _date_pattern(rf"(?P<month>{_NAME})\.? (?P<day>\d\d?)(?:st|nd|rd|th)?,? (?P<year>\d{{4}})"),
    _date_pattern(rf"(?P<year>\d{{4}})[ -](?P<month>{_NAME})[ -](?P<day>\d\d?)"),
)
_BEFORE_CLOCK = re.compile(r"^(?:[Tt_]|,? ?(?:um |at )?)")
_CLOCK = re.compile(
    r"(?:(?P<hours>\d\d?)[:.h] ?(?P<minutes>\d\d)(?:(?:[:.]|m ?)(?P<seconds>\d\d(?:[.,]\d+)?)s?|m)?"
    r"|(?P<hh>\d\d)(?P<mm>\d\d)(?P<ss>\d\d(?:[.,]\d+)?))"
    r" ?(?:(?P<half>[ap])\.?m\b\.?|uhr)? ?(?P<zone>.*)",
    re.IGNORECASE,
)
_DAY_WORDS = {"yesterday": -1, "today": 0, "tomorrow": 1}
_UNDATED = re.compile(
    rf"(?:(?P<word>{'|'.join(_DAY_WORDS)}),? )?(?:at )?(?P<clock>\d\d?(?:[:h] ?\d\d|\.\d\d ?[apu]).*)", re.IGNORECASE
)
_WHOLE_HOUR = re.compile(r"(?<![\d:.h/-])(\d\d?) ?([ap]\.?m\b|uhr)", re.IGNORECASE)  # 9 pm
JULIAN_ORIGINS = {"jd": 0.0, "mjd": 2_400_000.5, "rjd": 2_400_000.0}
_SPREADSHEET_DAY_0 = datetime(1899, 12, 30)
_LONGEST_TEXT = 100
# What a bare number can be.
_LEAST_JD, _MOST_JD = 2_400_000, 2_600_000
_MJD_OF_2000, _MJD_OF_2100 = 51_544, 88_069
_SPREADSHEET_DAY_OF_2000 = 36_526
_LEAST_SECONDS, _MOST_SECONDS = 9e8, 4.2e9  # 1998 to 2103


def parse_time(
    text: str,
    zone: tzinfo | None = None,
    field: str | None = None,
    needs_clock: bool = False,
    today: datetime | None = None,
) -> datetime:
    """One typed time, or "now". Unless it needs a clock, a day alone, such as a date or "tomorrow", is its midnight.

    A time of day alone is on the date of `today`. Without that it is on this day, and a notice says so; if it needs
    a clock, as the time of an observation does, it is the last that has passed.
    """
    typed = _WHOLE_HOUR.sub(r"\1:00 \2", single_spaced(text))
    if typed.lower() == "now":
        return datetime.now(UTC)
    if typed.lower() in _DAY_WORDS and not needs_clock:
        day = (today or datetime.now(UTC)).astimezone(zone or UTC).date()
        typed = str(day + timedelta(days=_DAY_WORDS[typed.lower()]))
    reader = TimeReader(zone, field=field, order_remedy=tr("Write it as YYYY-MM-DD."), is_typed=True)
    reader.learn_date_order([typed])
    undated = _UNDATED.fullmatch(typed)
    if undated is None:
        time = reader.read(typed, needs_clock=needs_clock)
    else:
        reference = today or datetime.now(UTC)
        day = reference.astimezone(zone or UTC).date()
        if undated["word"]:
            day += timedelta(days=_DAY_WORDS[undated["word"].lower()])
        time = reader.read(f"{day} {undated['clock']}")
        if needs_clock and not undated["word"] and time > reference:
            day -= timedelta(days=1)
            time = reader.read(f"{day} {undated['clock']}")
        if today is None and not undated["word"]:
            notify(tr("{text} has no date, so {day} is taken.", text=quoted(text), day=day))
    reader.notify_of_guesses(quoted(text))
    return time


def is_day_alone(text: str) -> bool:
    """Whether a typed time is a date or a word such as "tomorrow", without a time of day."""
    typed = single_spaced(text)
    return typed.lower() in _DAY_WORDS or any(pattern.fullmatch(typed) for pattern in _DATES)


class TimeReader:
    """Reads the times of one column. It remembers what it had to assume, to say so once."""

    def __init__(
        self,
        zone: tzinfo | None,
        date_order: str | None = None,
        julian: str | None = None,
        field: str | None = None,
        order_remedy: str = _SAY_THE_ORDER,
        is_typed: bool = False,
    ) -> None:
        self._zone, self._date_order, self._julian, self._field = zone, date_order, julian, field
        self._order_remedy, self._is_typed = order_remedy, is_typed
        self._guesses: set[str] = set()

    def learn_date_order(self, texts: Iterable[str]) -> None:
        """One date such as 18/09/2021 settles the order for all."""
        orders = set()
        for text in texts:
            if found := _EITHER_WAY_DATE.match(text.strip()):
                if int(found["first"]) > len(_MONTHS):
                    orders.add("dmy")
                if int(found["second"]) > len(_MONTHS):
                    orders.add("mdy")
        if self._date_order is None and len(orders) == 1:
            (self._date_order,) = orders

    def notify_of_guesses(self, subject: str) -> None:
        for guess in sorted(self._guesses):
            notify(tr("{subject} {guess}", subject=subject, guess=guess))

    def read(self, text: str, date_text: str = "", zone: tzinfo | None = None, needs_clock: bool = True) -> datetime:
        """The time in UTC. `date_text` is a separate date, and `zone` one named beside the value."""
        text, date_text = single_spaced(text), single_spaced(date_text)
        try:
            if len(text) + len(date_text) > _LONGEST_TEXT:
                raise self._unreadable(text)
            time = self._written(text, date_text, needs_clock)
            if time.tzinfo is None:
                if not (zone or self._zone):
                    self._guesses.add(
                        tr("names no time zone, so UTC is taken. If that is wrong, give the zone (`zone`).")
                    )
                if not date_text and is_day_alone(text):  # some zones change their clocks at midnight
                    time = time.replace(tzinfo=zone or self._zone or UTC)
                else:
                    time = in_zone(time, zone or self._zone or UTC, self._field)
            require_in_calendar(to_seconds(time), self._field)
            return time.astimezone(UTC)
        except InputError:
            raise
        except (ValueError, OverflowError) as error:
            whole = f"{date_text} {text}".strip()
            raise InputError(
                tr("{whole} is no real time: {error}.", whole=quoted(whole), error=error), self._field
            ) from None

    def _written(self, text: str, date_text: str, needs_clock: bool) -> datetime:
        if not date_text and _is_count(text):
            return self._counted(text)
        day, clock = self._date(text)
        if date_text:
            day = self._counted(date_text) if _is_count(date_text) else self._date(date_text)[0]
            if day is None:
                raise self._unreadable(date_text)
            if is_number(clock) and 0 <= parse_number(clock) < 1:  # a spreadsheet's time is a share of the day
                return day + _days(parse_number(clock))
        if day is None:
            if _CLOCK.fullmatch(text):
                raise InputError(
                    tr("{text} has no date. Write it in front, like 2021-09-18.", text=quoted(text)), self._field
                )
            raise self._unreadable(text)
        if not clock and needs_clock:
            raise InputError(tr("{text} has no time of day. Add it, like 18:57:46.", text=quoted(text)), self._field)
        return self._at_clock(day, clock, needs_clock) if clock else day

    def _date(self, text: str) -> tuple[datetime | None, str]:
        """The date at the start of a text, and what follows."""
        found = next(filter(None, (pattern.match(text) for pattern in _DATES)), None)
        if not found:
            return None, text
        day, month = self._day_and_month(found) if found.re is _EITHER_WAY_DATE else found.group("day", "month")
        year = full_year(found["year"]) if len(found["year"]) == 2 else int(found["year"])
        rest = _BEFORE_CLOCK.sub("", text[found.end() :])
        return datetime(year, _month_number(month), int(day)), rest

    def _day_and_month(self, found: re.Match[str]) -> tuple[str, str]:
        first, second = found.group("first", "second")
        if self._date_order is None and int(first) != int(second):
            message = tr(
                "{found} is ambiguous: day/month or month/day? {remedy}",
                found=quoted(found[0]),
                remedy=tr(self._order_remedy),
            )
            raise InputError(message, self._field or "date-order")
        if len(first) == len(found["year"]) and int(second) <= len(_MONTHS):  # 26/05/08
            self._guesses.add(tr("has years of two digits, which are taken to stand last in a date."))
        return (second, first) if self._date_order == "mdy" else (first, second)

    def _at_clock(self, day: datetime, clock: str, needs_seconds: bool) -> datetime:
        found = _CLOCK.fullmatch(clock)
        if not found:
            raise self._unreadable(clock)
        zone = zone_as_written(found["zone"].strip("()[]"))
        if found["zone"] and not zone:
            raise self._unreadable(clock)
        groups = ("hours", "minutes", "seconds") if found["hours"] else ("hh", "mm", "ss")
        hours, minutes, seconds = found.group(*groups)
        hour, second = int(hours), parse_number(seconds or "0")
        if found["half"] and 1 <= hour <= 12:
            hour %= 12
            if found["half"].lower() == "p":
                hour += 12
        if second >= 61:
            raise ValueError("second must be in 0..60")
        if needs_seconds and not seconds and not self._is_typed:
            self._guesses.add(
                tr("has times without seconds. A spreadsheet may have dropped them when it saved the file.")
            )
        return day.replace(hour=hour, minute=int(minutes), tzinfo=zone or day.tzinfo) + timedelta(seconds=second)

    def _counted(self, text: str) -> datetime:
        """A count of days or seconds. Without a heading to say which, the ranges for this century are far apart."""
        number = parse_number(text)
        kind = "jd" if _LEAST_JD < number < _MOST_JD else self._julian
        if kind == "jd" and number < _LEAST_JD:
            raise InputError(
                tr("{text} is too small for a Julian date. If it is one, head the column MJD.", text=quoted(text))
            )
        if kind is None and _MJD_OF_2000 <= number < _MJD_OF_2100:
            kind = "mjd"
            self._guesses.add(tr("gives times as bare numbers, which are taken as MJD."))
        if kind:
            return to_datetime(round((number + JULIAN_ORIGINS[kind] - JULIAN_DATE_1970) * DAY_S, 4))
        if _SPREADSHEET_DAY_OF_2000 <= number < _MJD_OF_2000:
            self._guesses.add(tr("gives times as bare numbers, which are taken as a spreadsheet's count of days."))
            return _SPREADSHEET_DAY_0 + _days(number)
        if _LEAST_SECONDS < number < _MOST_SECONDS:
            self._guesses.add(tr("gives times as bare numbers, which are taken as seconds since 1970."))
            return to_datetime(number)
        raise self._unreadable(text)

    def _unreadable(self, text: str) -> InputError:
        remedy = tr("Write one like 2021-09-18T18:57:46Z or 18.09.2021 20:57:46.")
        return InputError(tr("{text} is not a date and time. {remedy}", text=quoted(text), remedy=remedy), self._field)


def _is_count(text: str) -> bool:
    return is_number(text) and not _COMPACT_DATE.fullmatch(text)


def _days(count: float) -> timedelta:
    """A span of days to the millisecond, as a spreadsheet keeps them."""
    return timedelta(milliseconds=round(count * DAY_S * 1000))


def _month_number(text: str) -> int:
    """The number of a month, or 0 for an unknown name, which no date takes."""
    if text.isdigit():
        return int(text)
    for number, names in enumerate(_MONTHS, 1):
        if re.match(names, text.lower()):
            return number
    return 0
