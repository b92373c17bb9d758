"""Two-line element sets, with or without a line for the name."""

import re
from collections.abc import Iterator
from datetime import UTC, datetime
from functools import cache

from tarvos3d.base.errors import InputError, quoted
from tarvos3d.base.language import to_translate, tr
from tarvos3d.base.text import one_line
from tarvos3d.formats.elements.bookkeeping import NO_BOOKKEEPING, Bookkeeping
from tarvos3d.formats.elements.theories import UnusableSet, doubt_about, require_sgp4
from tarvos3d.formats.values.identifiers import (
    FIRST_LAUNCH_YEAR,
    LAST_TWO_DIGIT_YEAR,
    NUMBER_CHARACTERS,
    UNKNOWN_SATELLITE,
    catalogue_number,
    five_characters,
    full_year,
)
from tarvos3d.orbits.elements import MeanElements
from tarvos3d.orbits.sgp4_orbit import Sgp4Orbit
from tarvos3d.sky.time import DAY_S, to_datetime, to_seconds

# A line's number, and what stands there: an orbit, why there is none, or a doubt about the orbit before.
Entry = tuple[int, Sgp4Orbit | InputError | str]

_START = re.compile(r"1 [A-Z\d]\d{4}[UCS]\b|2 [A-Z\d]\d{4} [ \d]|[12]\s+[A-Za-z]?\d{1,9}[A-Za-z]?\s.*\d\.\d{4}")
# Not by columns, so that lines whose spaces were squeezed by a web page or a mail are read too.
_POWER = r"([+-]?\d{1,5}) ?([+-]?\d)"
_LINE_1 = re.compile(
    rf"1\s+([A-Z]?\d+)[A-Z]?\s+(?:(\w{{1,5}} ?\w{{0,6}})\s+)??(\d\d)([ \d]{{3}}\.\d+)\s+[+-]?\d?\.\d+"
    rf"\s+{_POWER}\s+{_POWER}(?:\s+(?P<type>\w)(?!\w))?(?P<tail>\s+\d+)?",
    re.ASCII,
)
_DAY = re.compile(r" *\d+\.\d+")
_ANGLE = r"\s+(\d{0,3}\.\d{4})"
_LINE_2 = re.compile(
    rf"2\s+([A-Z]?\d+){_ANGLE}{_ANGLE}\s+(\d{{1,7}}){_ANGLE}{_ANGLE}\s+(\d{{0,2}}\.\d{{8}})(?P<tail>\s*\d+)?",
    re.ASCII,
)
# The decimal points and gaps of either line, where the format puts them.
_IN_COLUMNS = re.compile(r"1.{22}\..{10}\..{8} .{8} .{8}(?: |$)|2.{10}\..{8}\..{16}\..{8}\..{7}\.")
_TYPE_COLUMN, _CHECKSUM_COLUMN = 62, 68  # counted from 0
ECCENTRICITY_DIGITS = 7
_LONGEST_LINE = 200
HEAD_CHARACTERS = 100_000  # enough to tell a file's format
_WRONG_CHECKSUM = to_translate(
    "its checksum is wrong, so a digit has changed. If that was meant, give `ignore_checksums`."
)
_IGNORED_CHECKSUM = to_translate("the checksum is wrong, and the set is read as it stands.")
# In the checksum, a digit counts as itself, a minus sign as 1, and all else as 0.
_COUNTED = {"-": 1, **{str(digit): digit for digit in range(10)}}
CHECK_VALUES = bytes(_COUNTED.get(chr(byte), 0) for byte in range(256))
DRAG_DIGITS = 5  # after a decimal point that is not written
_LEAST_DRAG = 1e-10  # the exponent has one digit
MOST_DAYS = 366
_SET_NUMBERS, _REVOLUTIONS = 10_000, 100_000  # these counts start again when their columns are full


def is_tle(text: str) -> bool:
    return any(is_tle_line(_unquoted(line)) for line in text[:HEAD_CHARACTERS].split("\n"))


def is_tle_line(line: str) -> bool:
    """Whether this is a line of a TLE, even a damaged one."""
    return len(line) < _LONGEST_LINE and bool(_START.match(line))


def _unquoted(line: str) -> str:
    """The text without the marks of a reply to a mail."""
    return line.lstrip("> \t").strip()


def tle_entries(text: str, ignore_checksums: bool = False) -> Iterator[Entry]:
    numbered = enumerate(map(_unquoted, text.split("\n")), 1)
    lines = [(number, line) for number, line in numbered if line]
    # A letter for each line: 1, 2, or t for any other text.
    kinds = "".join(line[0] if is_tle_line(line) else "t" for _, line in lines)
    # In a file without names, the line above the first set is a heading.
    has_names = kinds.count("t1") > 1 or kinds.count("1") == 1
    for found in re.finditer("12?|2", kinds):
        at = found.start()
        first_number, line = lines[at]
        number = first_number  # of the line that an error is about
        if found[0] != "12":
            missing = "2" if found[0] == "1" else "1"
            yield number, InputError(tr("line {missing} of this element set is missing or damaged.", missing=missing))
            continue
        has_title = has_names and at > 0 and kinds[at - 1] == "t"
        title = lines[at - 1][1] if has_title else ""
        try:
            first = _checked(line, _LINE_1, ignore_checksums)
            ephemeris_type = _ephemeris_type(first)
            require_sgp4(ephemeris_type)
            number, line = lines[at + 1]
            second = _checked(line, _LINE_2, ignore_checksums)
            yield number, _orbit(title, first, second)
        except InputError as error:
            yield number, error
            continue
        if doubt := doubt_about(ephemeris_type):
            yield first_number, doubt
        if ignore_checksums and (_fails_checksum(first) or _fails_checksum(second)):
            yield first_number, tr(_IGNORED_CHECKSUM)


def _checked(line: str, pattern: re.Pattern[str], ignore_checksums: bool) -> re.Match[str]:
    found = pattern.match(line)
    if not found:
        raise InputError(tr("{line} is cut short or has a wrong character.", line=quoted(line)))
    if len(found[1]) > NUMBER_CHARACTERS:
        raise UnusableSet(
            tr(
                "the number {found} has more than five digits, for which a TLE has no room. Get this satellite as "
                "OMM (JSON, CSV, XML or KVN), or write its number in the Alpha-5 form, in which 100001 is A0001.",
                found=found[1],
            )
        )
    if not ignore_checksums and _fails_checksum(found):
        raise InputError(tr(_WRONG_CHECKSUM))
    return found


def _fails_checksum(found: re.Match[str]) -> bool:
    """Spaces do not count, so a respaced line is checked too: it may as well have lost a digit."""
    if _IN_COLUMNS.match(found.string):
        line = found.string[: _CHECKSUM_COLUMN + 1]
        has_checksum = line[_CHECKSUM_COLUMN:].isdigit()
    else:
        line = found[0]
        has_checksum = bool(found["tail"])
    return has_checksum and line[-1] != _checksum(line[:-1])


def _checksum(line: str) -> str:
    return str(sum(line.encode(errors="replace").translate(CHECK_VALUES)) % 10)


def _ephemeris_type(first: re.Match[str]) -> str:
    if _IN_COLUMNS.match(first.string):
        return first.string[_TYPE_COLUMN : _TYPE_COLUMN + 1].strip()
    return first["type"] or ""


def _orbit(title: str, first: re.Match[str], second: re.Match[str]) -> Sgp4Orbit:
    number, launch, year, day, _, _, drag, drag_power, _, _ = first.groups()
    other_number, inclination, node, eccentricity, perigee, anomaly, motion, _ = second.groups()
    norad_id = catalogue_number(number)
    if norad_id != catalogue_number(other_number):
        raise InputError(tr("its two lines are of different satellites."))
    if len(eccentricity) < ECCENTRICITY_DIGITS and not _IN_COLUMNS.match(second.string):
        raise InputError(tr("its eccentricity has lost a digit."))  # a lost zero passes the checksum
    if not _DAY.fullmatch(day) or float(day) >= MOST_DAYS + 1:
        raise InputError(tr("day {day} is not in the year.", day=day))
    elements = MeanElements(
        new_year_s(full_year(year)) + (float(day) - 1) * DAY_S,
        float(motion),
        int(eccentricity) / 10**ECCENTRICITY_DIGITS,
        float(inclination),
        float(node),
        float(perigee),
        float(anomaly),
        float(f"{drag}e{int(drag_power) - DRAG_DIGITS}"),
    ).checked()
    name = "" if title.startswith("#") else one_line(title.removeprefix("0 "))
    return Sgp4Orbit(elements, designator=designator(launch), name=name or str(norad_id), norad_id=norad_id)


def designator(launch: str | None) -> str:
    """1998-067A from 98067A. Empty where the columns hold something else."""
    if not launch or not launch[:5].isdigit():
        return ""
    return f"{full_year(launch[:2])}-{launch[2:].replace(' ', '')}"


@cache
def new_year_s(year: int) -> float:
    return to_seconds(datetime(year, 1, 1, tzinfo=UTC))


def tle_text(orbit: Sgp4Orbit, kept: Bookkeeping = NO_BOOKKEEPING) -> str:
    """The orbit as three lines. A satellite without a number gets 99999."""
    e, number = orbit.elements, five_characters(orbit.norad_id or UNKNOWN_SATELLITE)
    year = to_datetime(e.epoch_s).year
    if not FIRST_LAUNCH_YEAR <= year <= LAST_TWO_DIGIT_YEAR:
        raise InputError(tr("A TLE holds only the years 1957 to 2056. Choose OMM."), "format")
    day = (e.epoch_s - new_year_s(year)) / DAY_S + 1
    motion_dot = f"{kept.motion_dot: z.8f}".replace("0.", ".", 1)
    launch = orbit.designator[2:].replace("-", "")[:8]
    first = (
        f"1 {number}{kept.classification} {launch:8} {year % 100:02d}{day:012.8f} {motion_dot} "
        f"{_power_text(kept.motion_ddot)} {_power_text(e.bstar)} 0 {kept.set_number % _SET_NUMBERS:4d}"
    )
    second = (
        f"2 {number} {e.inclination_deg:8.4f} {e.node_deg:8.4f} {round(e.eccentricity * 1e7):07d} "
        f"{e.perigee_deg:8.4f} {e.mean_anomaly_deg:8.4f} {e.revolutions_per_day:11.8f}"
        f"{kept.revolution % _REVOLUTIONS:5d}"
    )
    return f"{one_line(orbit.name)}\n{first}{_checksum(first)}\n{second}{_checksum(second)}\n"


def _power_text(value: float) -> str:
    """The drag term or the second derivative as a TLE has it, such as " 15000-3" for 0.15000e-3."""
    if abs(value) <= _LEAST_DRAG:
        return " 00000+0"
    mantissa, power = f"{value: .{DRAG_DIGITS - 1}e}".split("e")
    return f"{mantissa.replace('.', '')}{int(power) + 1:+d}"
