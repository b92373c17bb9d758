"""The rows of a table that are sightings: words, compass points, stars, or times to the minute."""

import re
from collections.abc import Mapping
from dataclasses import replace
from datetime import UTC, datetime

from tarvos3d.base.errors import InputError, notify, quoted
from tarvos3d.base.language import to_translate, tr
from tarvos3d.base.text import single_spaced
from tarvos3d.formats.sentences.account import Account
from tarvos3d.formats.sentences.days import Day
from tarvos3d.formats.sentences.grammar import read_into
from tarvos3d.formats.sentences.reading import looks_guessed, reading_of
from tarvos3d.formats.sentences.route import Fields
from tarvos3d.formats.sentences.when import When, find_when, recalled_doubt_s
from tarvos3d.formats.values.numbers import is_number
from tarvos3d.measurements.observation import ENOUGH_FOR_A_TRACK
from tarvos3d.measurements.sighting import Sighting
from tarvos3d.sky.landmarks import landmark_named

Cells = Mapping[str, str]  # by role
# What to say of a cell that says nothing of the kind.
_NO_PLACE = to_translate("is no place in the sky.")
_EXPECTED = {
    "alt": to_translate("is not an altitude. Give degrees, or low, half way up, high or overhead."),
    "az": to_translate("is not an azimuth. Give degrees, or a compass point such as SE."),
    "going": to_translate(
        "is not a direction of flight. Write left or right as you faced it, or the compass point it flew towards."
    ),
    "crossing": to_translate("is not a timed crossing. Write it with units, like 20° in 25 s, or crossed in 4 min."),
}
_ROLES = ("alt", "az", "beside", "going", "crossing", "looks", "story")
_ANY_TIME = datetime(2000, 1, 1, tzinfo=UTC)
_DECIMALS = re.compile(r"\d+[.,]\d+")


def when_in(cell: str) -> tuple[str, When]:
    """The time as the reader of a column takes it, and what the way it is written says of its doubt."""
    as_written = cell, When(Day(), "")
    if _DECIMALS.fullmatch(cell) and not re.fullmatch(r"[12]\d\.\d\d", cell):  # a count of days
        return as_written
    try:
        when = find_when(f"{single_spaced(cell)};")  # which allows decimal commas
    except InputError:
        return as_written
    if when.rest.strip(" ,;") or not when.clock:
        return as_written
    if when.day.is_relative:
        raise InputError(
            tr("{cell} would mean another time on another day. Write the date with its year.", cell=quoted(cell))
        )
    if not (when.doubt_s or when.shift_s):
        return as_written
    return f"{when.day.whole} {when.clock}".strip(), when


def with_seconds_doubted(when: When, time: datetime) -> When:
    """A spreadsheet writes 21:04 as 21:04:00."""
    if when.doubt_s or time.second or time.microsecond:
        return when
    return replace(when, doubt_s=recalled_doubt_s(time.minute), from_memory=True)


def has_words(row: Cells, among_rows: int) -> bool:
    """Whether a row says something that only a sighting can. Beside the numbers of a track, words are mere notes."""
    if all(_DECIMALS.fullmatch(row.get(role, "")) for role in ("alt", "az")) and among_rows >= ENOUGH_FOR_A_TRACK:
        return False
    fields = _angles(row)
    if fields.get("by_eye") or "±" in row.get("alt", "") + row.get("az", ""):
        return True
    if "alt_deg" not in fields or "az_deg" not in fields:
        return bool(row.get("beside")) or not (row.get("alt") and row.get("az"))
    is_measured = not (fields["alt_doubt_deg"] and fields["az_doubt_deg"]) and among_rows >= ENOUGH_FOR_A_TRACK
    return not is_measured and any(row.get(role) for role in ("going", "crossing", "looks"))


def is_in_fives(row: Cells) -> bool:
    return looks_guessed(_angles(row))


def tells_of_something(row: Cells) -> bool:
    """Whether a row without two numbers is a sighting all the same. A fault in it is then an error, not a note."""
    has_clock = any(re.search(r"\d", row.get(role, "")) for role in ("time", "date", "jd"))
    if not has_clock or row.get("beside"):
        return has_clock
    return bool(_angles(row).get("by_eye")) or any(_says_something(row.get(role, ""), role) for role in _ROLES[3:])


def sighting_in(row: Cells, when: When, known: Fields, by_eye: bool, source: str) -> Sighting:
    """`known` has the time, and the doubts that have columns of their own."""
    account = Account(known["time"])
    has_angles = row.get("alt") and row.get("az")  # a star beside them is a note on how they were found
    for role in _ROLES:
        if row.get(role) and not (role == "beside" and has_angles):
            _read_cell(account, row[role], role)
    reading = reading_of(account, when, known, by_eye)
    for notice in reading.notices:
        notify(f"{source}: {notice}")
    return reading.sighting


def _read_cell(account: Account, cell: str, role: str) -> None:
    text = f"{single_spaced(cell)};" if _DECIMALS.search(cell) else single_spaced(cell)
    if role in (*_EXPECTED, "beside") and not _fields_in(text, role):
        if role == "beside":
            landmark_named(cell)
        raise InputError(f"{quoted(cell)} {tr(_EXPECTED.get(role, _NO_PLACE))}")
    read_into(account, text, role)


def _fields_in(text: str, role: str) -> Fields:
    account = Account(_ANY_TIME)
    read_into(account, text, role)
    return account.concluded()[0]


def _says_something(cell: str, role: str) -> bool:
    """A remark such as "cloudy" does not. One that cannot be understood might."""
    try:
        return bool(cell) and not is_number(cell) and bool(_fields_in(single_spaced(cell), role))
    except InputError:
        return True


def _angles(row: Cells) -> Fields:
    """What can be read of the altitude and the azimuth."""
    fields: Fields = {}
    for role in ("alt", "az"):
        try:
            fields |= _fields_in(f"{single_spaced(row.get(role, ''))};", role)
        except InputError:
            continue
    return fields
