"""Catalogues exactly as their publishers write them, read a column at a time, which is several times as quick.

Only a file with nothing to remark on is taken. Any other is left to the readers that go entry by entry and name faults.
"""

import json
import re
from collections.abc import Iterable, Sequence
from operator import itemgetter

import numpy as np

from tarvos3d.base.arrays import Bytes, Floats
from tarvos3d.formats.elements import omm, tle
from tarvos3d.formats.elements.bookkeeping import BOOKKEEPING_KEYS
from tarvos3d.formats.values.identifiers import catalogue_number, full_year
from tarvos3d.orbits.elements import MeanElements
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.orbits.sgp4_orbit import Sgp4Orbit
from tarvos3d.sky.time import DAY_S, require_in_calendar

_NUMBER = r"[A-Z\d]\d{4}"
_LAUNCH = r"(?:\d{5}(?:[A-Z]{3}|[A-Z]{2} |[A-Z]  )| {8})"
_POWER = r"[ +-]\d{5}[+-]\d"
_ANGLE = r"(?:\d{3}| \d\d|  \d)\.\d{4}"
_PAIR = (
    rf"1 {_NUMBER}[UCS] {_LAUNCH} \d{{5}}\.\d{{8}} [ +-]\.\d{{8}} {_POWER} {_POWER} 0 [ \d]{{4}}\d\n"
    rf"2 {_NUMBER} {_ANGLE} {_ANGLE} \d{{7}} {_ANGLE} {_ANGLE} [ \d]\d\.\d{{8}}[ \d]{{5}}\d\n"
)
_TITLE = r"(?![12] )[\w(\[][ -~]*\n"  # plain characters that begin as no comment, quoted mail or damaged line does
_NAMED_SET = re.compile(f"^{_TITLE}{_PAIR}", re.ASCII | re.MULTILINE)
_BARE_SET = re.compile(f"^{_PAIR}", re.ASCII | re.MULTILINE)
_LINE_CHARACTERS = 69
_DIGIT_VALUES = np.array([max("0123456789".find(chr(byte)), 0) for byte in range(256)])  # a space or a sign is 0
# The columns of the fields, counted from 0.
_SATELLITE, _DESIGNATOR, _YEAR, _DAY = slice(2, 7), slice(9, 17), slice(18, 20), slice(20, 32)
_DRAG, _DRAG_POWER = slice(53, 59), slice(59, 61)
_INCLINATION, _NODE, _ECCENTRICITY = slice(8, 16), slice(17, 25), slice(26, 33)
_PERIGEE, _ANOMALY, _MOTION = slice(34, 42), slice(43, 51), slice(52, 63)

_CELESTRAK_JSON = re.compile(r'\s*\[\s*\{\s*"OBJECT_NAME"')
_NUMBER_KEYS = (*omm.ELEMENT_KEYS, "BSTAR")
_OTHER_KEYS = ("OBJECT_NAME", "OBJECT_ID", "EPOCH", "NORAD_CAT_ID", "EPHEMERIS_TYPE")
_KEYS = {*_NUMBER_KEYS, *_OTHER_KEYS, *BOOKKEEPING_KEYS}
_EPOCH = re.compile(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d{1,6})?", re.ASCII)
_LARGEST_NUMBER = 999_999_999
_MICROSECONDS = 1e6  # in a second


def intact_orbits(text: str) -> list[Orbit] | None:
    """The orbits of TLEs in their columns, or of CelesTrak's JSON. None for any other text."""
    try:
        return _from_json(text) if _CELESTRAK_JSON.match(text) else _from_tles(text)
    except (ValueError, OverflowError, RecursionError):  # an `InputError` is a ValueError too
        return None


def _from_tles(text: str) -> list[Orbit] | None:
    text = text.strip() + "\n"
    if _is_all(text, _NAMED_SET):
        lines = text.splitlines()
        titles, firsts, seconds = lines[::3], lines[1::3], lines[2::3]
    elif _is_all(text, _BARE_SET):
        lines = text.splitlines()
        titles, firsts, seconds = [], lines[::2], lines[1::2]
    else:
        return None
    first, second = _characters(firsts), _characters(seconds)
    is_sound = _checksums_hold(first) and _checksums_hold(second)
    if not is_sound or not np.array_equal(first[:, _SATELLITE], second[:, _SATELLITE]):
        return None
    days = _numbers(first, _DAY)
    if days.max() >= tle.MOST_DAYS + 1:
        return None

    years, which = np.unique(_numbers(first, _YEAR), return_inverse=True)
    new_years_s = np.array([tle.new_year_s(full_year(f"{year:02.0f}")) for year in years])
    columns = (
        new_years_s[which] + (days - 1) * DAY_S,
        _numbers(second, _MOTION),
        _numbers(second, _ECCENTRICITY) / 10**tle.ECCENTRICITY_DIGITS,
        *(_numbers(second, angle) for angle in (_INCLINATION, _NODE, _PERIGEE, _ANOMALY)),
        _numbers(first, _DRAG) / 10 ** (tle.DRAG_DIGITS - _numbers(first, _DRAG_POWER).astype(int)),
    )
    norad_ids = [catalogue_number(line[_SATELLITE]) for line in firsts]
    # Space-Track puts "0 " before a name.
    names = [title.rstrip().removeprefix("0 ").lstrip() for title in titles] or map(str, norad_ids)
    return _orbits(np.array(columns), names, norad_ids, [tle.designator(line[_DESIGNATOR]) for line in firsts])


def _is_all(text: str, one_set: re.Pattern[str]) -> bool:
    return bool(one_set.match(text)) and not one_set.sub("", text)


def _characters(lines: list[str]) -> Bytes:
    """A row for each line."""
    return np.frombuffer("".join(lines).encode(), np.uint8).reshape(-1, _LINE_CHARACTERS)


def _checksums_hold(lines: Bytes) -> bool:
    counted = np.frombuffer(lines.tobytes().translate(tle.CHECK_VALUES), np.uint8).reshape(lines.shape)
    return np.array_equal(counted[:, :-1].sum(axis=1) % 10, counted[:, -1])


def _numbers(lines: Bytes, columns: slice) -> Floats:
    """Of a field whose decimal point, if it has one, is in the same column of every line."""
    field = lines[:, columns]
    _, _, decimals = field[0].tobytes().partition(b".")
    digits = _DIGIT_VALUES[field[:, field[0] != ord(".")]]
    sizes = digits @ 10 ** np.arange(digits.shape[1], dtype=np.int64)[::-1] / 10 ** len(decimals)
    return np.where(field[:, 0] == ord("-"), -sizes, sizes)


def _from_json(text: str) -> list[Orbit] | None:
    entries = json.loads(text)
    if not all(isinstance(entry, dict) and entry.keys() == _KEYS for entry in entries):
        return None
    numbers = list(zip(*map(itemgetter(*_NUMBER_KEYS), entries), strict=True))
    names, designators, epochs, norad_ids, ephemeris_types = zip(*map(itemgetter(*_OTHER_KEYS), entries), strict=True)
    has_its_types = (
        all(_are_all(column, int, float) for column in numbers)
        and _are_all(names + designators + epochs, str)
        and _are_all(norad_ids + ephemeris_types, int)
    )
    if not has_its_types or any(ephemeris_types) or not all(map(_EPOCH.fullmatch, epochs)):
        return None
    if not all(map(str.strip, names)) or min(norad_ids) <= 0 or max(norad_ids) > _LARGEST_NUMBER:
        return None
    epochs_s = np.array(epochs, "datetime64[us]").astype(np.int64) / _MICROSECONDS
    table = np.array([epochs_s, *numbers], float)
    return _orbits(table, map(str.strip, names), norad_ids, map(omm.designator, designators))


def _are_all(values: Iterable[object], *types: type) -> bool:
    """A truth value does not count as an int."""
    return set(map(type, values)).issubset(types)


def _orbits(columns: Floats, names: Iterable[str], norad_ids: Sequence[int], designators: Iterable[str]) -> list[Orbit]:
    """`columns` has a row for each field of `MeanElements`."""
    for extremes in (columns.min(axis=1), columns.max(axis=1)):
        require_in_calendar(MeanElements(*extremes).checked().epoch_s)
    each = zip(map(MeanElements, *columns.tolist()), designators, names, norad_ids, strict=True)
    return [
        Sgp4Orbit(elements, designator=designator, name=name, norad_id=norad_id)
        for elements, designator, name, norad_id in each
    ]
