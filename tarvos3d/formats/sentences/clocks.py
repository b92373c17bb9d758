"""A time of day, as people write or say it: 21:40, 9.40 pm, 2140, a quarter to ten, halb zehn."""

import re
from dataclasses import dataclass, replace

from tarvos3d.base.errors import InputError, quoted
from tarvos3d.base.language import tr
from tarvos3d.formats.sentences.numerals import SPOKEN_NUMBER, count_of
from tarvos3d.sky.time import HOUR_S, MINUTE_S

_DIAL_H = 12
_FIRST_PM_HOURS = {"night": 5, "evening": 3}  # "last night at 4:45" is in the morning, "at 5:45" in the evening
_EITHER_HALF_HOURS = range(4, 8)  # satellites are seen at these hours of the morning and of the evening
_LONGEST_RANGE_S = 3 * HOUR_S

_HOUR = rf"(?P<hour>\d\d?|{SPOKEN_NUMBER}|midnight|mitternacht)"
_AM_OR_PM = r"(?P<half>[ap])\.?m\b\.?(?! (?:abend|morgen|\w*himmel|horizont|mond))"  # a German "am" is a preposition
_ENDING = rf"(?: ?(?:{_AM_OR_PM}|(?:uhr|o['’ ]?clock|hrs|hours|h)(?=z?\b)))"
_SECONDS = r"(?P<second>\d\d(?:\.\d+|,\d+(?=[^,]*;))?)"  # a decimal comma needs semicolons between the parts
_NO_UNIT = r"(?!\d| ?(?:[°%/]|[.,:]\d|deg|grad|fist|min|se[ck]|[sm]\b|ft|feet|km|mile|met|li[gc]ht|star|of|up|above))"
_FREE = r"(?<![\d.:±+])"  # of the digits before it


def _pattern(*parts: str) -> re.Pattern[str]:
    return re.compile("".join(parts), re.I)


WRITTEN = _pattern(
    rf"{_FREE}(?<!\bin )(?<!\bfor )(?<!\btook )(?P<hour>\d\d?)",
    r"(?:[:h] ?| uhr |\.(?=\d\d(?:\.\d\d| ?(?:[ap]\.?m|uhr|h\b))))(?P<minute>\d\d)",
    rf"(?:(?:[:.]|m ?){_SECONDS}s?|m\b)?(?!\d){_ENDING}?",
)
# After a date no other number is to be expected, so 20.55 and 205520 will do.
_AFTER_A_DATE = _pattern(
    r"(?P<lead>,? ?(?:(?:um|at|about) )*)(?P<hour>\d\d?(?=\.)|\d\d(?=\d{4}))\.?(?P<minute>\d\d)",
    rf"(?:\.?{_SECONDS})?(?!\d){_ENDING}?",
)
_WHOLE_HOUR = _pattern(
    rf"{_FREE}\b{_HOUR}(?:[ -]?(?P<minute>[0-5]\d|{SPOKEN_NUMBER}))?(?= ?(?:[ap]\.?m\b|uhr|o['’ ]?clock)){_ENDING}"
)
_SPOKEN = _pattern(
    r"(?<!from )(?<!between )\b(?:(?:a )?(?P<share>half|quarter|viertel|five|ten|twenty(?:[ -]five)?|fünf|zehn|zwanzig",
    r"|5|10|2[05]|\d\d?(?= minut| past| nach| vor))(?: minute[ns])? (?P<side>past|after|nach|ab|über|to|before|vor) ",
    r"(?P<halb>halb )?|(?P<german>halb|viertel|dreiviertel) |(?P<british>half) )",
    rf"{_HOUR}\b{_NO_UNIT}{_ENDING}?",
)
_FOUR_DIGITS = _pattern(rf"{_FREE}(?P<hour>[01]\d|2[0-3])(?P<minute>[0-5]\d){_NO_UNIT}{_ENDING}?")
_WITH_A_POINT = _pattern(rf"{_FREE}(?P<hour>[01]?\d|2[0-3])\.(?P<minute>[0-5]\d){_NO_UNIT}{_ENDING}?")
_PREPOSITIONS = ("at", "um", "gegen", "around", "about", "after", "before", "nach", "vor", "between", "zwischen")
_AFTER_A_PREPOSITION = "|".join(rf"(?<=\b{word} )" for word in _PREPOSITIONS)
_HOUR_AND_MINUTE = rf"{_HOUR}(?:[ -](?P<minute>{SPOKEN_NUMBER}))?"
# These could be other numbers, and are tried in this order when nothing plainer is there.
_LAST_RESORTS = (
    _FOUR_DIGITS,
    _WITH_A_POINT,
    _pattern(rf"(?:{_AFTER_A_PREPOSITION}){_HOUR_AND_MINUTE}\b{_NO_UNIT}{_ENDING}?"),
    _pattern(rf"{_FREE}\b{_HOUR}(?:(?=-?ish\b)|(?=h\b){_ENDING}|(?<=night|nacht))"),
    _pattern(rf"\b(?P<hour>{SPOKEN_NUMBER})[ -](?P<minute>{SPOKEN_NUMBER})\b{_NO_UNIT}"),
)
_BARE_HOUR = _pattern(rf"{_HOUR}\b{_NO_UNIT}{_ENDING}?")


@dataclass(frozen=True)
class Clock:
    start: int  # in the text
    end: int
    hour: int
    minute: int
    second: str = ""
    half: str = ""  # a or p
    shift_s: float = 0.0  # of "a quarter to ten"
    is_spoken: bool = False  # and so of a dial with twelve hours
    is_padded: bool = False  # with a zero in front, and so of 24 hours
    is_midnight: bool = False  # by that word

    @property
    def since_midnight_s(self) -> float:
        return self.hour * HOUR_S + self.minute * MINUTE_S + float(self.second or 0) + self.shift_s

    @property
    def text(self) -> str:
        """The time of day as text, without the shift."""
        return ":".join(filter(None, [f"{self.hour:02}", f"{self.minute:02}", self.second]))

    def until_s(self, later: "Clock") -> float | None:
        """None unless the two can be the ends of a range."""
        range_s = (later.since_midnight_s - self.since_midnight_s) % (_DIAL_H * HOUR_S)
        return range_s if 0 < range_s <= _LONGEST_RANGE_S else None

    def with_half_of(self, later: "Clock") -> "Clock":
        """This time with the other's am or pm, as for the start of "9 to 9:30 pm".

        In "11:50 to 12:05 am" it is of the other half.
        """
        if self.half or not later.half:
            return self
        is_across_twelve = self.hour % _DIAL_H > later.hour % _DIAL_H
        return replace(self, half={"a": "p", "p": "a"}[later.half] if is_across_twelve else later.half)

    def of_24_hours(self, part_of_day: str, text: str) -> "Clock":
        """A written time with nothing to say which half of the day it is in stays as it is."""
        if not 1 <= self.hour <= _DIAL_H:
            return self
        if self.half:
            is_pm = self.half == "p"
        elif part_of_day:
            is_dawn = part_of_day == "night" and self.is_padded and self.hour in _EITHER_HALF_HOURS
            is_pm = _FIRST_PM_HOURS.get(part_of_day, _DIAL_H) <= self.hour < _DIAL_H and not is_dawn
        elif not self.is_spoken or self.is_padded:
            return self
        elif self.hour in _EITHER_HALF_HOURS:
            said = quoted(text[self.start : self.end])
            raise InputError(tr("Was {said} in the morning or in the evening? Add which, or am or pm.", said=said))
        else:
            is_pm = _EITHER_HALF_HOURS.stop <= self.hour < _DIAL_H
        return replace(self, hour=self.hour % _DIAL_H + (_DIAL_H if is_pm else 0))


def clock_after_date(text: str, at: int) -> Clock | None:
    found = _AFTER_A_DATE.match(text, at)
    return replace(clock_of(found), start=found.end("lead")) if found else None


def plain_clock(text: str) -> Clock | None:
    """The first that can be nothing else."""
    found = filter(None, (pattern.search(text) for pattern in (WRITTEN, _WHOLE_HOUR)))
    first, spoken = min(found, key=lambda match: match.start(), default=None), _SPOKEN.search(text)
    if spoken and (first is None or spoken.start() <= first.start() < spoken.end()):
        first = spoken
    return clock_of(first) if first else None


def doubtful_clock(text: str) -> Clock | None:
    found = next(filter(None, (pattern.search(text) for pattern in _LAST_RESORTS)), None)
    return clock_of(found) if found else None


def clock_at(text: str, at: int) -> Clock | None:
    """Reads a time of day in any form, as at the end of a range."""
    patterns = (WRITTEN, _WHOLE_HOUR, _FOUR_DIGITS, _WITH_A_POINT, _BARE_HOUR)
    found = next(filter(None, (pattern.match(text, at) for pattern in patterns)), None)
    return clock_of(found) if found else None


def clock_of(found: re.Match[str]) -> Clock:
    said = {name: word.lower() for name, word in found.groupdict().items() if word}
    is_midnight = said["hour"].startswith("mi")
    has_digits = said["hour"].isdecimal() and (said.get("minute", "").isdecimal() or found[0].lower().endswith("uhr"))
    return Clock(
        found.start(),
        found.end(),
        hour=0 if is_midnight else round(count_of(said["hour"])),
        minute=round(count_of(said.get("minute", "0"))),
        second=said.get("second", "").replace(",", "."),
        half=said.get("half", ""),
        shift_s=_spoken_minutes(said) * MINUTE_S,
        is_spoken=not (has_digits or is_midnight),
        is_padded=said["hour"].startswith("0"),
        is_midnight=is_midnight,
    )


def _spoken_minutes(said: dict[str, str]) -> float:
    """From the hour that is named. The German "halb zehn" is half an hour before ten, and "half ten" after it."""
    if "german" in said:
        return {"viertel": -45, "halb": -30, "dreiviertel": -15}[said["german"]]
    if "british" in said:
        return 30
    if "share" not in said:
        return 0
    minutes = {"half": 30, "quarter": 15, "viertel": 15}.get(said["share"]) or count_of(said["share"])
    return (-minutes if said["side"] in ("to", "before", "vor") else minutes) - (30 if "halb" in said else 0)
