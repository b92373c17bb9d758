"""A horizon as rows of azimuth and altitude, which Stellarium and N.I.N.A. read and write."""

import csv
import math
import os
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from tarvos3d.base.errors import InputError, located, notify, quoted, require_between
from tarvos3d.base.files import PathLike, write_atomically
from tarvos3d.base.limits import MAX_ROWS
from tarvos3d.base.text import read_text
from tarvos3d.formats.values.numbers import is_number, parse_number
from tarvos3d.sky.horizon import TURN_DEG, Horizon

_INI_NAME = "landscape.ini"
_LIST = "polygonal_horizon_list"
_MODE = re.compile(r"az(Deg|Rad|Grad)_(alt|zd)\1")
_UNITS_DEG = {"Deg": 1.0, "Rad": math.degrees(1), "Grad": 0.9}
_ROUNDING_DEG = 0.3  # 2π to two decimals

_COMMENT = re.compile(r"#(?!N/?[AV]\b|NAME\?|[A-Z/0]+!).*|//.*")  # not a spreadsheet's #N/A or #VALUE!
_DEGREES = re.compile(r"(?<=\d) ?(°|º|deg\b)")
_UNIT = re.compile(r"\([^()]*\)|\[[^][]*\]")
_AZIMUTH = re.compile(r"az|bearing|richtung", re.IGNORECASE)
_ALTITUDE = re.compile(r"alt|el(ev|\b|_)|h(ö|oe)he|height|horizon", re.IGNORECASE)
_STARTS_AS_NUMBER = re.compile(r"[-+.,]?\d")
_TWO_NUMBERS = re.compile(r"[-+]?\d{1,3}([.,]\d+)?[ \t,;°]+[-+]?\d{1,2}([.,]\d+)?[ \t,;°]*")
_LONGEST_LINE = 2000
_WIDE_GAP_DEG = 180.0
_LIKE_ZENITH_DISTANCE_DEG = 60.0  # no usable site has its whole skyline above this
_EXAMPLE = "Each row needs an azimuth and an altitude in degrees, such as: 135 12.5"


@dataclass(frozen=True)
class Angles:
    """How the rows of a list are meant."""

    unit_deg: float = 1.0
    is_from_zenith: bool = False
    rotation_deg: float = 0.0

    def in_degrees(self, azimuth: float, altitude: float) -> tuple[float, float]:
        az_deg, alt_deg = azimuth * self.unit_deg, altitude * self.unit_deg
        if abs(az_deg) > TURN_DEG + _ROUNDING_DEG:
            require_between(az_deg, 0, TURN_DEG, "The azimuth")
        az_deg += self.rotation_deg
        if az_deg != TURN_DEG:  # which stays, as the near side of a wall in the north
            az_deg %= TURN_DEG
        if self.is_from_zenith:
            alt_deg = 90 - alt_deg
        return az_deg, alt_deg


def listed_file(path: Path, text: str) -> Path:
    """The list that a landscape names. Any other file is its own list."""
    if not re.search(r"^\s*\[landscape\]", text, re.MULTILINE | re.IGNORECASE):
        return path
    name = _value(text, _LIST)
    if not name:
        raise InputError(f"{path} is a landscape of pictures only: it has no {_LIST}. Draw the horizon instead.")
    if path.name != _INI_NAME:
        raise InputError(f"{path} is a Stellarium landscape. Name it {_INI_NAME}, as Stellarium does.")
    return path.parent / Path(name).name


def angles_of(path: Path) -> Angles:
    """Degrees of azimuth and altitude, unless a landscape beside the file names it and says otherwise."""
    ini = path.with_name(_INI_NAME)
    text = read_text(ini) if os.path.isfile(ini) else ""  # noqa: PTH113 (it never raises)
    if Path(_value(text, _LIST)).name.casefold() != path.name.casefold():
        return Angles()
    with located(str(ini)):
        mode_text = _value(text, f"{_LIST}_mode") or "azDeg_altDeg"
        mode = _MODE.fullmatch(mode_text)
        if not mode:
            raise InputError(f"{quoted(mode_text)} is not a known {_LIST}_mode, such as azDeg_altDeg.")
        unit, second_angle = mode.groups()
        rotation_deg = parse_number(_value(text, "polygonal_angle_rotatez") or "0")
        return Angles(_UNITS_DEG[unit], is_from_zenith=second_angle == "zd", rotation_deg=rotation_deg)


def _value(text: str, key: str) -> str:
    found = re.search(rf"^[ \t]*{key}[ \t]*=([^;\n]*)", text, re.MULTILINE | re.IGNORECASE)
    return found[1].strip().strip('"') if found else ""


class _Row(NamedTuple):
    line: int
    az_deg: float
    alt_deg: float


def is_horizon(path: Path, text: str) -> bool:
    """By its name, or by rows of just two numbers, which no table of observations has."""
    if path.suffix.lower() in (".hrz", ".ini"):
        return True
    lines = [_uncommented(line).strip() for line in text.splitlines()]
    rows = [line for line in lines if _STARTS_AS_NUMBER.match(line)]
    pairs = [row for row in rows if _TWO_NUMBERS.fullmatch(row)]
    return len(pairs) > len(rows) / 2


def read_horizon(path: PathLike) -> Horizon:
    """The skyline in a text file, as Stellarium and N.I.N.A. write it.

    Args:
        path: A row for each azimuth (from north through east) and its altitude, in degrees. Rows may be unsorted,
            with `#` comments, a header and decimal commas. It may also be a Stellarium landscape's `landscape.ini`,
            whose units and rotation apply to the list that it names, whichever of the two is given.

    Returns:
        A `Horizon` for `find_passes` and `find_transits`. Straight lines join its points, also across north.

    Raises:
        InputError: The file or one of its rows cannot be used. The message has the line and the cause.

    With the rows `0 10`, `120 30` and `240 10`:

    >>> float(read_horizon("garden.hrz").alt_deg(60))
    20.0
    """
    try:
        text = read_text(path)
        file = listed_file(Path(path), text)
        if file != Path(path):
            text = read_text(file)
        rows = list(_rows(text, str(file), angles_of(file)))
        _judge(rows, str(file))
        return Horizon(tuple((row.az_deg, row.alt_deg) for row in _clockwise(rows, str(file))))
    except InputError as error:
        raise InputError(str(error), "horizon") from None


def write_horizon(path: PathLike, horizon: Horizon) -> None:
    """With rows at 0 and 360, where programs would otherwise close the ring each in its own way."""
    rows = [f"{az_deg:.10g} {alt_deg:z.10g}\n" for az_deg, alt_deg in horizon.ring.tolist()]
    write_atomically(path, ["# Azimuth from north through east, and altitude, in degrees\n", *rows])


def _rows(text: str, name: str, angles: Angles) -> Iterator[_Row]:
    if text.count("\n") > MAX_ROWS:
        raise InputError(f"{name} has more than {MAX_ROWS:,} lines, the limit. Is it the right file?")
    lines = [_DEGREES.sub("", _uncommented(line)).strip() for line in text.split("\n")]
    # Among such rows, "12,5" is a row that has lost its altitude.
    has_decimal_commas = any(map(_has_decimal_comma, lines))
    headings: list[str] = []
    has_begun = False
    for number, line in enumerate(lines, 1):
        cells = _cells(line, has_decimal_commas)
        if not cells:
            continue
        if not has_begun and _is_heading(cells):
            words = _cells(_UNIT.sub("", line), has_decimal_commas=False)
            if _column(_AZIMUTH, words) is not None:
                headings = words
            continue
        has_begun = True
        with located(f"{name}, line {number}"):
            az_deg, alt_deg = angles.in_degrees(*_pair(cells, headings, line))
            yield _Row(number, az_deg, require_between(alt_deg, -90, 90, "The altitude"))


def _uncommented(line: str) -> str:
    return _COMMENT.sub("", line[:_LONGEST_LINE])


def _cells(line: str, has_decimal_commas: bool) -> list[str]:
    for mark in ";\t|":
        if mark in line:
            return _split(line, mark)
    words = [word.strip("\"'") for word in re.split(r" *, +| +,?", line) if word]
    if len(words) > 1 and is_number(words[0]):
        return words
    if "," in line and not (has_decimal_commas and is_number(line)):
        return _split(line, ",")
    return words


def _split(line: str, mark: str) -> list[str]:
    cells = [cell.strip(" '") for cell in next(csv.reader([line], delimiter=mark, skipinitialspace=True))]
    if mark == "\t":  # several in a row only align the columns
        return [cell for cell in cells if cell]
    return cells if any(cells) else []


def _has_decimal_comma(line: str) -> bool:
    if '"' in line:
        return False
    cells = _cells(line, has_decimal_commas=True)
    return len(cells) > 1 and any("," in cell and is_number(cell) for cell in cells)


def _is_heading(cells: list[str]) -> bool:
    """A first row with a slip in its azimuth must not pass for one."""
    if _STARTS_AS_NUMBER.match(cells[0]):
        return False
    filled = [cell for cell in cells if cell]
    if sum(map(is_number, filled)) > 1 and len(filled) <= len(("name", "azimuth", "altitude")):
        return False
    ends_in_altitude = len(cells) == 2 and is_number(cells[1]) and abs(parse_number(cells[1])) <= 90
    return not ends_in_altitude


def _column(name: re.Pattern[str], headings: list[str]) -> int | None:
    return next((index for index, heading in enumerate(headings) if name.match(heading)), None)


def _pair(cells: list[str], headings: list[str], line: str) -> tuple[float, float]:
    """The azimuth and the altitude, as they are written."""
    az_column, alt_column = _column(_AZIMUTH, headings), _column(_ALTITUDE, headings)
    is_altitude_first = False
    if az_column is not None and alt_column is not None:
        if len(cells) == len(headings):
            return parse_number(cells[az_column]), parse_number(cells[alt_column])
        is_altitude_first = alt_column < az_column
    cells = [cell for cell in cells if cell]
    if len(cells) < 2:
        raise InputError(f"{quoted(line)} has only one value. {_EXAMPLE}")
    first, second = parse_number(cells[0]), parse_number(cells[1])
    if len(cells) > 2 and is_number(cells[2]):
        remedy = "Head the columns azimuth and altitude, and part numbers with decimal commas by a semicolon."
        raise InputError(f"{quoted(line)} has more than two numbers. {remedy}")
    if is_altitude_first:
        return second, first
    return first, second


def _judge(rows: list[_Row], name: str) -> None:
    """What is no single row's fault."""
    if len(rows) < 2:
        raise InputError(f"{name} holds no horizon, which takes at least two rows. {_EXAMPLE}")
    in_order = sorted(rows, key=lambda row: row.az_deg)
    if in_order[-1].az_deg < math.ceil(math.tau):
        raise InputError(f"{name}: no azimuth is beyond {in_order[-1].az_deg:g}. If these are radians, give degrees.")
    if min(row.alt_deg for row in rows) > _LIKE_ZENITH_DISTANCE_DEG:
        notify(f"{name} hides all the sky below {_LIKE_ZENITH_DISTANCE_DEG:g}°. Are its altitudes zenith distances?")
    round_again = in_order[0]._replace(az_deg=in_order[0].az_deg + TURN_DEG)
    for left, right in pairwise([*in_order, round_again]):
        if _WIDE_GAP_DEG < right.az_deg - left.az_deg < TURN_DEG:
            gap = f"from azimuth {left.az_deg:g}° clockwise to {right.az_deg % TURN_DEG:g}°"
            notify(f"{name} has no row {gap}. A straight line closes the horizon there.")


def _clockwise(rows: list[_Row], name: str) -> list[_Row]:
    """Only the order of the rows tells which side of an upright wall is the high one."""
    for ring in (rows, rows[::-1]):
        turns_back = [index for index in range(len(ring)) if ring[index].az_deg < ring[index - 1].az_deg]
        if len(turns_back) == 1:
            return ring[turns_back[0] :] + ring[: turns_back[0]]
    in_order = sorted(rows, key=lambda row: row.az_deg)
    for earlier, later in pairwise(in_order):
        if earlier.az_deg == later.az_deg and earlier.alt_deg != later.alt_deg:
            raise InputError(
                f"{name}, line {later.line}: azimuth {later.az_deg:g} has another altitude in line {earlier.line}. "
                "Remove one, or for an upright wall, put all the rows in the order of their azimuths."
            )
    return in_order
