"""Finds the time in a text, and judges from its form how far it is to be believed."""

import math
import re
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta, tzinfo

from tarvos3d.base.errors import InputError, quoted, require_between
from tarvos3d.base.language import to_translate, tr
from tarvos3d.formats.sentences import clocks
from tarvos3d.formats.sentences.clocks import Clock
from tarvos3d.formats.sentences.days import Day, find_date, find_day_words, time_on
from tarvos3d.formats.sentences.lexicon import ABOUT_WORDS, spelled_out
from tarvos3d.formats.sentences.numerals import COUNT, SPOKEN_NUMBER, count_of
from tarvos3d.formats.values.numbers import parse_number
from tarvos3d.formats.values.times import parse_time
from tarvos3d.measurements.sighting import LONGEST_DOUBT_S
from tarvos3d.sky.time import HOUR_S, MINUTE_S
from tarvos3d.sky.zones import zone_as_written
from tarvos3d.wording.vocabulary import rounding_doubt

# The doubt of a time in seconds, by the number of minutes that it is a multiple of. In real reports from memory, two of
# three were right to 5 minutes, or to 2 where the minute was not in fives.
_RECALLED_S = {30: 420.0, 5: 300.0, 1: 120.0}
_ABOUT_RECALLED_S = {30: 600.0, 5: 360.0, 1: 180.0}
_READ_S = {1: 30.0}
_ABOUT_READ_S = {30: 420.0, 5: 180.0, 1: 90.0}
_ABOUT_SECONDS_DOUBT_S = 15.0
_SHORTLY_S, _SOME_TIME_S = 300.0, 900.0  # "just after 10", and "after 10"
_AGO_DOUBT_SHARE, _LEAST_AGO_DOUBT_S = 0.3, 60.0
_LONGEST_WATCHED_RANGE_S = 1800.0


def _pattern(*parts: str) -> re.Pattern[str]:
    return re.compile("".join(parts), re.I)


_ABOUT = "|".join(map(re.escape, [*spelled_out(ABOUT_WORDS), "so um", "so gegen", "gegen", "maybe", "sometime"]))
_UNIT = r"(?P<unit>s(?:e[ck](?:onds?|unden)?)?|min(?:ute)?[sn]?|h(?:ours?)?|stunden?)\b"
_SPAN = rf"(?P<count>{COUNT}) ?{_UNIT}(?P<half> and a half)?"
_AGO = (_pattern(rf"\b{_SPAN} ago\b"), _pattern(rf"\bvor (?:(?:{_ABOUT})\.? )?{_SPAN}"))
_JUST_NOW = _pattern(r"\b(?:just now|a moment ago|moments ago|gerade eben|soeben|eben gerade)\b")
_NOW = _pattern(r"\b(?:right now|now|jetzt)\b")
_COUNTED = _pattern(r"(?:\d{5,7}|\d{9,10})(?:\.\d+|,\d+(?=;))?(?=[,;]|$)")  # such as a Julian date

_BEFORE = _pattern(
    rf"(?:(?<![a-z])(?:(?P<about>{_ABOUT})\.?|(?P<exactly>exactly|precisely|genau|punkt)|at|um|from|von",
    r"|(?P<between>between|zwischen)|(?P<later>after|past|nach)|(?P<earlier>before|vor)",
    r"|(?P<shortly>just|shortly|soon|right|kurz|a (?:bit|little)|(?:a few|a couple of|ein paar) minute[sn])) ?)+$",
)
_ABOUT_AFTER = _pattern(rf"-?ish\b| or so\b| (?:{_ABOUT})\.?(?= ?(?:[,;(±+-]|$)| (?:(?-i:[A-Z]{{2,4}})|utc|\w+/\w+)\b)")
_LINK = r" ?(?P<link>-|to|until|till|and|or|bis|und|oder) ?"
_HOUR_BEFORE = _pattern(rf"(?<![\d.:-])\b(?P<hour>\d\d?|{SPOKEN_NUMBER}){_LINK}$")
_LINK_AFTER = _pattern(_LINK)
_OFFSET = r"(?:UTC?|GMT)? ?[+-] ?\d\d?(?::?\d\d)?(?: ?h\b)?"
_ZONE = _pattern(rf" ?[(\[]?(?P<zone>{_OFFSET}|[a-z]+(?:/[\w+-]+)+|[a-z]{{1,4}}\b)[)\]]?")
_AMERICAN_ZONES = {
    "eastern": "New_York",
    "central": "Chicago",
    "mountain": "Denver",
    "pacific": "Los_Angeles",
}
_AMERICAN_ZONE = _pattern(rf" \(?(?P<name>{'|'.join(_AMERICAN_ZONES)}) (?:standard |daylight )?time\)?")
_LIKE_A_ZONE = re.compile(r"(?:[CIAHN]|AK|AC)[SD]T|[ECMP]T|MSK")  # most have several meanings
_STATED_DOUBT = _pattern(
    r"(?:,? \(?(?:give or take|plus (?:or )?minus) | ?(?:±|\+/?-) ?)",
    rf"(?P<count>\d+(?:\.\d+|,\d+(?=[^,]*;))?|{COUNT})(?: ?{_UNIT})?",
)
_TIMEPIECE = r"(?:wrist ?watch|watch|clock|phone|mobile|time ?stamp|uhr|handy)"
_CLOCK_WAS_READ = _pattern(
    r"(?P<denied>(?:not|n['’]?t|never|nicht|ohne)(?: \w+)? )?\b(?:",
    rf"(?:by|on|from|per|according to|check(?:ed)?|look(?:ed)? at|read|glanced at) (?:my|the|a|our) {_TIMEPIECE}",
    rf"|(?:my|the) {_TIMEPIECE} (?:said|showed|read)|(?:check(?:ed)?|noted|wrote down) the time|sharp|on the dot",
    rf"|(?:laut|nach|aufs?)(?: die| der| meine[rm]?)? {_TIMEPIECE}(?: geschaut| gesehen| geguckt)?|abgelesen)\b",
)
_CLOCK_IS_WRONG = _pattern(
    rf"{_TIMEPIECE} (?:is|was|runs|geht|ging) .{{1,25}}\b(?:fast|slow|ahead|behind|off|vor|nach)\b"
)
_FROM_MEMORY = _pattern(r"\b(?:from memory|aus der erinnerung|aus dem gedächtnis)\b")
_NOT_SURE = _pattern(
    r"(?:\b\w+n['’]?t|\bnot) (?:\w+ )?(?:sure|certain|remember) (?:about |of )?the (?:exact )?time\b",
    r"|\b(?:uhr)?zeit (?:ist )?unsicher\b",
)


@dataclass(frozen=True)
class When:
    """A time as it was said. `clock` is in a form that `parse_time` reads, and empty for a time counted from now."""

    day: Day
    clock: str
    shift_s: float = 0.0
    doubt_s: float = 0.0
    from_memory: bool = False
    watched_s: float | None = None  # of "21:54 to 21:58"
    remark: str = ""
    rest: str = ""  # the text without it, and of the same length

    def time(self, zone: tzinfo | None, now: datetime | None) -> datetime:
        if not self.clock:
            start = now or datetime.now(UTC)
        elif ":" not in self.clock:
            start = parse_time(self.clock, zone)
        else:
            start = time_on(self.day, self.clock, zone, now)
        return start + timedelta(seconds=self.shift_s)

    def remarks(self, time: datetime, zone: tzinfo | None) -> list[str]:
        """On what could have been meant otherwise."""
        said = (time - timedelta(seconds=self.shift_s)).astimezone(zone or UTC)
        has_date = (self.day.whole or self.day.yearless) and " " not in self.clock
        is_other_day = has_date and self.day.weekday not in (None, said.weekday())
        other_day = tr("{said:%d %B %Y} is a {said:%A}. The date is taken, and not the day of the week.", said=said)
        return [remark for remark in (self.remark, other_day if is_other_day else "") if remark]


def recalled_doubt_s(minute: int) -> float:
    """The uncertainty of a time to the minute, from memory."""
    return _by_roundness(_RECALLED_S, minute)


def find_when(text: str, zone: tzinfo | None = None) -> When:
    """`zone` only helps to tell an offset from the end of a range."""
    return _Finder(text, zone).when()


class _Finder:
    """Takes each part of the time out of the text as it is found."""

    def __init__(self, text: str, zone: tzinfo | None) -> None:
        self._whole, self._text, self._zone = text, text, zone
        self._gap = ";" if ";" in text else ","  # what is taken out still parts the words round it
        self._end = 0  # of the clock, with all that has been found to follow it
        self._is_about = self._is_read = False

    def when(self) -> When:
        if wrong := _CLOCK_IS_WRONG.search(self._text):
            raise InputError(
                tr("{wrong} changes the time. Give the true time, and leave that out.", wrong=quoted(wrong[0]))
            )
        is_recalled = bool(self._take(_FROM_MEMORY))
        read = self._take(_CLOCK_WAS_READ)
        self._is_read, self._is_about = bool(read and not read["denied"]), bool(self._take(_NOT_SURE))
        counted = self._take_next(_COUNTED)
        when = When(Day(), counted[0]) if counted else self._on_a_day()
        if stated := self._take_next(_STATED_DOUBT):
            when = replace(when, doubt_s=_span_s(stated), from_memory=False)
        require_between(when.doubt_s, 0, LONGEST_DOUBT_S, to_translate("The uncertainty of the time in seconds"))
        return replace(when, from_memory=is_recalled or (when.from_memory and not self._is_read), rest=self._text)

    def _remove(self, start: int, end: int) -> None:
        if end > start:
            self._text = self._text[:start] + self._gap.ljust(end - start) + self._text[end:]

    def _take(self, pattern: re.Pattern[str], before: int | None = None) -> re.Match[str] | None:
        if found := pattern.search(self._text, 0, len(self._text) if before is None else before):
            self._remove(*found.span())
        return found

    def _take_next(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if found := pattern.match(self._text, self._end):
            self._remove(*found.span())
            self._end = found.end()
        return found

    def _take_qualifiers(self, before: int) -> set[str]:
        """The names of the groups of `_BEFORE` that stand there."""
        found = self._take(_BEFORE, before)
        said = {name for name, word in found.groupdict().items() if word} if found else set()
        self._is_about |= "about" in said
        self._is_read |= "exactly" in said
        return said

    def _on_a_day(self) -> When:
        day, date_span = find_date(self._text)
        clock = None
        if date_span:
            start, end = date_span
            if re.match(r"[Tt_]\d", self._text[end:]):
                self._text = f"{self._text[:end]} {self._text[end + 1 :]}"
            clock = clocks.clock_after_date(self._text, end) if day.whole else None
            self._remove(start, end)
        day, spans = find_day_words(self._text, day)
        for start, end in spans:
            self._remove(start, end)
        for start, _ in filter(None, [date_span, *spans]):
            if (before := _BEFORE.search(self._text, 0, start)) and before["about"]:
                self._take_qualifiers(start)
        clock = clock or clocks.plain_clock(self._text)
        if ago := self._ago(clock):
            return ago
        if clock := clock or clocks.doubtful_clock(self._text):
            return self._at(clock, day)
        remedy = tr("That is all it needs, like 21:40 or last night at 9:40.")
        raise InputError(
            tr("{text} has no time of day by the clock. {remedy}", text=quoted(self._whole), remedy=remedy)
        )

    def _ago(self, clock: Clock | None) -> When | None:
        """A time that is counted from now, unless a clock comes first."""
        found = next(filter(None, (pattern.search(self._text) for pattern in (*_AGO, _JUST_NOW, _NOW))), None)
        if found is None or (clock and clock.start < found.start()):
            return None
        if found.re is _NOW and found.start() and (clock or clocks.doubtful_clock(self._text)):
            return None
        self._end = found.start()
        self._take_next(found.re)
        self._take_qualifiers(found.start())
        if found.re is _NOW:
            return When(Day(), "")
        ago_s = _LEAST_AGO_DOUBT_S if found.re is _JUST_NOW else _span_s(found)
        return When(Day(), "", -ago_s, max(_AGO_DOUBT_SHARE * ago_s, _LEAST_AGO_DOUBT_S), from_memory=True)

    def _at(self, clock: Clock, day: Day) -> When:
        self._remove(clock.start, clock.end)
        self._end = clock.end
        first, last, link, remark = self._range(clock)
        self._is_about |= bool(self._take_next(_ABOUT_AFTER))
        zone = self._take_zone()
        self._is_about |= bool(self._take_next(_ABOUT_AFTER))
        said = self._take_qualifiers(first.start)
        if last is None and link == "" and not first.second:
            last = self._later_clock(first)
        first = first.with_half_of(last or first).of_24_hours(day.part, self._whole)
        doubt_s = self._doubt_s(first)
        if first.is_midnight and "later" not in said and first.shift_s <= 0:  # it ends the day that is named
            first = replace(first, hour=23, minute=59, shift_s=first.shift_s + MINUTE_S)
        when = When(day, first.text + zone, first.shift_s, doubt_s, from_memory=not first.second, remark=remark)
        if last and (range_s := first.until_s(last)):
            is_watched = link not in ("and", "or", "und", "oder") and range_s <= _LONGEST_WATCHED_RANGE_S
            when = replace(when, watched_s=range_s if is_watched else None)
            return _shifted(when, range_s / 2, rounding_doubt(range_s))
        if said & {"later", "earlier"}:
            shift_s = _SHORTLY_S if "shortly" in said else _SOME_TIME_S
            return _shifted(when, shift_s if "later" in said else -shift_s, shift_s)
        return when

    def _doubt_s(self, clock: Clock) -> float:
        if clock.second:
            return _ABOUT_SECONDS_DOUBT_S if self._is_about else 0.0
        plain_s, about_s = (_READ_S, _ABOUT_READ_S) if self._is_read else (_RECALLED_S, _ABOUT_RECALLED_S)
        return _by_roundness(about_s if self._is_about else plain_s, round(clock.since_midnight_s / MINUTE_S))

    def _range(self, clock: Clock) -> tuple[Clock, Clock | None, str, str]:
        """A range's first and last time, the word between them, and a remark if it could be a time with its offset."""
        if (hour := _HOUR_BEFORE.search(self._text, 0, clock.start)) and clocks.clock_of(hour).until_s(clock):
            self._remove(*hour.span())
            return replace(clocks.clock_of(hour), end=hour.end("hour")), clock, hour["link"].lower(), ""
        link = _LINK_AFTER.match(self._text, clock.end)
        last = clocks.clock_at(self._text, link.end()) if link else None
        if not (link and last and (range_s := clock.until_s(last))):
            return clock, None, "", ""
        remark = ""
        if link["link"] == "-" and not last.half and zone_as_written(self._text[clock.end : last.end]):
            both = quoted(self._whole[clock.start : last.end])
            is_stamp = clock.second or self._whole[clock.start - 1 : clock.start] in ("T", "t")
            if is_stamp or range_s > _LONGEST_WATCHED_RANGE_S:
                return clock, None, "-", ""
            if self._zone is None:
                return (
                    clock,
                    None,
                    "-",
                    tr("{both} is taken for a time and its offset from UTC. For a range, write 'to'.", both=both),
                )
            remark = tr("{both} is taken for a range. For an offset from UTC, put UTC before the sign.", both=both)
        self._remove(link.start(), last.end)
        self._end = last.end
        return clock, last, link["link"].lower(), remark

    def _later_clock(self, first: Clock) -> Clock | None:
        """A second time, as in "appeared at 21:54, gone by 21:58".

        Alone between commas, it would be an angle with its minutes.
        """
        found = clocks.WRITTEN.search(self._text, self._end)
        if not found or self._text[: found.start()].rstrip().endswith(self._gap):
            return None
        last = clocks.clock_of(found)
        if not first.until_s(last):
            if re.search(r"cross|last", self._text[: found.start()], re.I):  # minutes and seconds
                return None
            raise InputError(tr("{found} is a second time. Give each sighting by itself.", found=quoted(found[0])))
        self._remove(*found.span())
        return last

    def _take_zone(self) -> str:
        """Takes the zone that follows the clock, if any, and returns it with a space before it."""
        if american := self._take_next(_AMERICAN_ZONE):
            return f" America/{_AMERICAN_ZONES[american['name'].lower()]}"
        found = _ZONE.match(self._text, self._end)
        if not found or _STATED_DOUBT.match(self._text, self._end):
            return ""
        name = found["zone"].strip()
        ends_its_part = self._text[found.end() :].lstrip()[:1] in ("", ",", ";", "±", "+")
        is_dash_and_number = re.fullmatch(r"[+-] ?\d\d?", name)  # "21:40 - 3 lights"
        if name in ("west", "West", "wet") or ((is_dash_and_number or name == "WEST") and not ends_its_part):
            return ""
        if zone_as_written(name):
            self._take_next(_ZONE)
            return f" {name}"
        if "/" in name or _LIKE_A_ZONE.fullmatch(name):
            raise InputError(
                tr(
                    "The time zone {name} is not known, or has several meanings. Write it like UTC-6.",
                    name=quoted(name),
                )
            )
        return ""


def _by_roundness(doubts_s: dict[int, float], minute: int) -> float:
    return next(doubt_s for step, doubt_s in doubts_s.items() if minute % step == 0)


def _span_s(found: re.Match[str]) -> float:
    """The length of a count with its unit. Without one, it is in seconds."""
    unit, count = (found["unit"] or "s").lower(), found["count"]
    unit_s = MINUTE_S if unit.startswith("m") else HOUR_S if unit.startswith(("h", "st")) else 1.0
    number = parse_number(count) if count[0].isdecimal() else count_of(count)
    return (number + (0.5 if found.groupdict().get("half") else 0)) * unit_s


def _shifted(when: When, shift_s: float, doubt_s: float) -> When:
    return replace(when, shift_s=when.shift_s + shift_s, doubt_s=float(round(math.hypot(when.doubt_s, doubt_s))))
