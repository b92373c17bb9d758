"""The day of a sighting, as people write or say it: 18.09.2021, 19 Dec, last night, on Saturday, vorgestern."""

import re
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, timedelta, tzinfo

from tarvos3d.base.errors import InputError, quoted
from tarvos3d.base.language import tr
from tarvos3d.formats.sentences.numerals import COUNT, count_of
from tarvos3d.formats.values.times import parse_time

Span = tuple[int, int]

_MONTH = (
    r"(?:jan(?:uary?)?|jän(?:ner)?|feb(?:ruary?)?|mar(?:ch)?|märz?|mrz|apr(?:il)?|ma[yi]|jun[ei]?|jul[yi]?"
    r"|aug(?:ust)?|sep(?:t|tember)?|o[ck]t(?:ober)?|nov(?:ember)?|de[cz](?:ember)?)\b\.?"
)
_DAY = r"\d\d?(?:st|nd|rd|th|\.)?"
_MONTH_NUMBER = r"(?:0?[1-9]|1[0-2])"
_YEAR = r"(?:19|20)\d\d(?!\d)"
_STARTS_NOTHING = r"(?![\d:h]|\.\d| ?[ap]\.?m\b| ?uhr| ?min| ?sec| ?°| lights)"  # no clock and no quantity
_WHOLE_DATES = (
    r"\d{4}(?P<mark>[-/.:])\d\d?(?P=mark)\d\d?(?!\d)",  # 2021-09-18
    r"(?:19|20)\d{6}(?![\d.])",  # 20210918
    rf"\d\d?\. ?{_MONTH_NUMBER}\. ?(?:\d{{4}}(?!\d)|\d\d{_STARTS_NOTHING})",  # 18.9.21
    r"\d\d?[/-]\d\d?[/-](?:\d{4}|\d\d)(?![\d:])",  # 9/18/2021
    rf"\d{{4}}[ -]{_MONTH}[ -]\d\d?(?![\d:])",  # 2021 Sep 18
    rf"{_DAY}(?: of)?[ -]?{_MONTH},?[ -]?{_YEAR}",  # 18 Sep 2021
    rf"{_DAY}[ -]?{_MONTH}(?:-\d\d(?![\d:])| ?\d\d(?=,? (?:at |um |about )?\d\d?[:.h]\d\d))",  # 18-Sep-21
    rf"\b{_MONTH} (?:the )?{_DAY},? {_YEAR}",  # Sep 18, 2021
)
_YEARLESS_DATES = (
    rf"{_DAY}(?: of)? ?{_MONTH}",
    rf"\b{_MONTH} (?:the )?\d\d?(?:st|nd|rd|th)?{_STARTS_NOTHING}",
    rf"\d\d?\.{_MONTH_NUMBER}\.(?!\d)",
    r"(?!1/[234]\b|2/3\b|3/4\b)\d\d?/\d\d?(?![\d/])",  # those are shares
)
_DATE = re.compile(
    rf"(?:\b(?:on|am|den|dem|the) )*(?<![\d.:])(?:(?P<whole>{'|'.join(_WHOLE_DATES)})"
    rf"|(?P<yearless>{'|'.join(_YEARLESS_DATES)})|(?<=the )(?P<of_month>\d\d?)(?:st|nd|rd|th)\b)",
    re.I,
)

_WEEKDAYS = (
    "monday|montag|mon?",
    "tuesday|dienstag|tues?|di",
    "wednesday|mittwoch|wed|mi",
    "thursday|donnerstag|thu(?:rs?)?|do",
    "friday|freitag|fri?",
    "saturday|samstag|sonnabend|sat?",
    "sunday|sonntag|sun|so",
)
_ALSO_WORDS = ("sun", "sat", "mon", "wed")
_DAYS_BACK = {
    "(?:the )?(?:day|night) before (?:yesterday|last)|vorgestern": 2,
    "yesterday|yest|yday|gestern": 1,
    "today|heute?": 0,
    "tomorrow|morgen": -1,
}
_LAST, _THIS = "last|letzte[nr]?|vergangene[nr]?", "this|diese[nr]?|to(?=night|nite)"
_PARTS = {
    "night": "night|nite|nachts?",
    "evening": "evening|eve|afternoon|abends?|nachmittags?|dusk|sunset|sonnenuntergang|abenddämmerung",
    "morning": "morning|morgens?|früh|dawn|sunrise|sonnenaufgang|morgendämmerung",
}
_PART = rf"(?P<part>{'|'.join(_PARTS.values())})\b(?! sky| star)"
_SPAN_OF_DAYS = r"(?P<unit>day|night|week|tag|nächt|woche)(?:s|en|n)?"
_NAMED_DAY = re.compile(
    r"(?P<denied>\b(?:not|nicht) )?\b(?:(?:on|am|early|late) "
    r"|(?P<eve>(?:in der )?nacht (?:vo[nm] \w+ )?(?:auf|zum?)(?: den)? ))?"
    rf"(?:(?P<last>{_LAST}) )?(?P<day>{'|'.join([*_DAYS_BACK, *_WEEKDAYS, _LAST, _THIS])})(?:\.?,? ?{_PART}|\b\.?)",
    re.I,
)
_DAYS_AGO = [
    re.compile(rf"\b(?P<count>{COUNT}) {_SPAN_OF_DAYS} ago\b", re.I),
    re.compile(rf"\bvor (?P<count>{COUNT}) {_SPAN_OF_DAYS}\b", re.I),
]
_PART_OF_DAY = re.compile(
    r"\b(?:(?:in the|at|am|in der|(?:just |shortly )?(?:after|before)|(?:kurz )?(?:nach|vor)) (?:early |late )?"
    rf"|(?=abends|nachts|morgens|früh|evening|morning)){_PART}",
    re.I,
)
_OTHER_WEEK = re.compile(
    rf"\b(?:(?:{_LAST}) (?:week(?:end)?|month|year|woche|monat|jahr)|the other (?:day|night))\b", re.I
)
_NOON_HOUR = 12
_TWO_MONTHS_DAYS = 62


@dataclass(frozen=True)
class Day:
    """What was said of the day."""

    whole: str = ""  # a date with its year
    yearless: str = ""
    of_month: int = 0
    weekday: int | None = None  # from 0 for Monday
    days_back: int | None = None
    is_last: bool = False  # "last Friday", "last night"
    part: str = ""  # night, evening or morning

    @property
    def is_relative(self) -> bool:
        """Whether its meaning changes from day to day."""
        return not self.whole and self != Day(part=self.part)


def find_date(text: str) -> tuple[Day, Span | None]:
    """A day of the calendar, and where in the text it stands."""
    found = _DATE.search(text)
    if not found:
        return Day(), None
    whole, yearless = (re.sub(" of| the", "", found[name] or "", flags=re.I) for name in ("whole", "yearless"))
    return Day(whole, yearless, int(found["of_month"] or 0)), found.span()


def find_day_words(text: str, day: Day) -> tuple[Day, list[Span]]:
    """Adds what is said of the day in words. Two days that are said are a question."""
    spans, said = [], []
    for found in _NAMED_DAY.finditer(text):
        if _is_a_day(found, text, has_date=day != Day()):
            spans.append(found.span())
            if not found["denied"]:
                said.append((found[0].strip(), _named(found, day)))
    for found in filter(None, (pattern.search(text) for pattern in _DAYS_AGO)):
        unit = found["unit"].lower()
        days = round(count_of(found["count"]) * (len(_WEEKDAYS) if unit.startswith("w") else 1))
        spans.append(found.span())
        said.append((found[0], replace(day, days_back=days, part="night" if unit.startswith("n") else "")))
    if len({named for _, named in said}) > 1 and not (day.whole or day.yearless):
        raise InputError(
            tr("Was it {said} or {other_said}? Keep one.", said=quoted(said[0][0]), other_said=quoted(said[1][0]))
        )
    if said:
        day = said[0][1]
    elif day == Day() and (vague := _OTHER_WEEK.search(text)):
        raise InputError(tr("On which day was {vague}? Give its name or its date.", vague=quoted(vague[0])))
    if not day.part and (apart := _PART_OF_DAY.search(text)):
        spans.append(apart.span())
        day = replace(day, part=_meaning_of(apart["part"], _PARTS))
    return day, spans


def _is_a_day(found: re.Match[str], text: str, has_date: bool) -> bool:
    """Many of these are other words too: "last", "sun", "do", and the German "am Morgen"."""
    word = found["day"]
    if re.fullmatch(f"{_LAST}|{_THIS}|to", word, re.I):
        return bool(found["part"])
    if word.lower() in _ALSO_WORDS or len(word) == 2:
        leads_a_time = re.match(r"\.?[,;]? +(?:at |um )?\d\d?(?:[:.h]| ?[apu])", text[found.end("day") :], re.I)
        leads_the_date = has_date and not text[: found.start()].strip(" ,;")
        is_spelt_so = len(word) > 2 or word.istitle()
        return is_spelt_so and bool(found["part"] or leads_a_time or leads_the_date)
    return not (word.lower() == "morgen" and found[0].lower().startswith("am"))


def _named(found: re.Match[str], day: Day) -> Day:
    word = found["day"]
    part = "night" if found["eve"] or "night" in word.lower() else _meaning_of(found["part"] or "", _PARTS)
    day = replace(day, part=part, is_last=bool(found["last"] or re.fullmatch(_LAST, word, re.I)))
    earlier = 1 if found["eve"] else 0  # "die Nacht auf Samstag" is Friday night
    for weekday, words in enumerate(_WEEKDAYS):
        if re.fullmatch(words, word, re.I):
            return replace(day, weekday=(weekday - earlier) % len(_WEEKDAYS))
    for words, days in _DAYS_BACK.items():
        if re.fullmatch(words, word, re.I) and not (days == 0 and part == "night" and not earlier):
            return replace(day, days_back=days + earlier)
    return day


def _meaning_of(word: str, meanings: dict[str, str]) -> str:
    return next((name for name, words in meanings.items() if re.fullmatch(words, word, re.I)), "")


def time_on(day: Day, clock: str, zone: tzinfo | None, now: datetime | None) -> datetime:
    """The moment that a time of day means on this day.

    Without a year or a date it is the last such time. A night that is named goes on past midnight.
    """
    if day.whole:
        return parse_time(f"{day.whole} {clock}", zone, needs_clock=True)
    if not day.is_relative:
        return parse_time(clock, zone, needs_clock=True, today=now)
    now = (now or datetime.now(UTC)).astimezone(zone or UTC)
    if day.yearless:
        return _last_of_year(day.yearless, clock, zone, now)
    noon = now.replace(hour=_NOON_HOUR, minute=0, second=0, microsecond=0)
    days_back = _days_back(day, now.date())
    if days_back is None:
        return parse_time(clock, zone, needs_clock=True, today=min(noon, now) if day.is_last else now)
    noon -= timedelta(days=days_back)
    if day.part == "night":
        time = parse_time(clock, zone, needs_clock=True, today=noon + timedelta(days=1))
    else:
        time = parse_time(f"today {clock}", zone, needs_clock=True, today=noon)
    if day.weekday is not None and time > now and not day.is_last:  # it is Sunday, but not yet that late
        return time_on(replace(day, is_last=True), clock, zone, now)
    return time


def _last_of_year(yearless: str, clock: str, zone: tzinfo | None, now: datetime) -> datetime:
    mark = "/" if "/" in yearless else " "
    time = parse_time(f"{yearless}{mark}{now.year} {clock}", zone)
    if time > now + timedelta(days=1):
        return parse_time(f"{yearless}{mark}{now.year - 1} {clock}", zone)
    return time


def _days_back(day: Day, today: date) -> int | None:
    """How many days ago it was. None for "this evening" and "last night", which go by the clock."""
    if day.of_month:
        for days in range(_TWO_MONTHS_DAYS):
            if (today - timedelta(days=days)).day == day.of_month:
                return days
        raise InputError(tr("No month has a day {of_month}.", of_month=day.of_month))
    if day.weekday is not None:
        days = (today.weekday() - day.weekday) % len(_WEEKDAYS)
        return len(_WEEKDAYS) if days == 0 and day.is_last else days
    return day.days_back
