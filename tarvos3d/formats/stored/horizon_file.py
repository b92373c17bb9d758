"""A horizon as rows of azimuth and altitude, which Stellarium, N.I.N.A. and PVGIS write."""

import csv
import math
import re
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from tarvos3d.base.errors import InputError, at_line, located, notify, quoted, require_between
from tarvos3d.base.files import PathLike, read_bytes, write_atomically
from tarvos3d.base.language import to_translate, tr
from tarvos3d.base.limits import MAX_ROWS
from tarvos3d.formats.stored.horizon_angles import FROM_NORTH, FROM_SOUTH, SOUTH_DEG, Angles, stated_angles
from tarvos3d.formats.stored.landscape import is_zipped_landscape, listing_in
from tarvos3d.formats.values.numbers import is_number, parse_number
from tarvos3d.sky.horizon import TURN_DEG, Horizon

_COMMENT = re.compile(r"#(?!N/?[AV]\b|NAME\?|[A-Z/0]+!).*|//.*")  # not a spreadsheet's #N/A or #VALUE!
_DEGREES = re.compile(r"(?<=\d) ?(°|º|deg\b)")
_UNIT = re.compile(r"\([^()]*\)|\[[^][]*\]")
_OTHER_UNIT = re.compile(r" ?[(\[](rad(?:ians?)?|gon|mils?|%|m|ft)[)\]]", re.IGNORECASE)
_UNIT_MARK = "~"  # ties such a unit to its heading
_AZIMUTH = re.compile(r"az|bearing|richtung", re.IGNORECASE)
_ALTITUDE = re.compile(r"alt|el(ev|\b|_)|h(ö|oe)he|height|horizon", re.IGNORECASE)
_STARTS_AS_NUMBER = re.compile(r"[-+.,]?\d")
_TWO_NUMBERS = re.compile(r"[-+]?\d{1,3}([.,]\d+)?[ \t,;°]+[-+]?\d{1,2}([.,]\d+)?[ \t,;°]*")
_LONGEST_LINE = 2000
_WIDE_GAP_DEG = 180.0
_LIKE_ZENITH_DISTANCE_DEG = 60.0  # no usable site has its whole skyline above this
_EXAMPLE = to_translate("Each row needs an azimuth and an altitude in degrees, such as: 135 12.5")

_SAY_WHICH = to_translate("To say which, begin the file with the line '# 0 = S' or '# 0 = N'.")

_PVGIS_HEADINGS = re.compile(r"""^[ \t"']*(A[ \t"',;|]+H_hor|H_hor[ \t"',;|]+A)\b""", re.MULTILINE | re.IGNORECASE)
_PVGIS_NAMES = {"a": "azimuth", "h_hor": "altitude"}
_PVGIS_REMARK = re.compile(r"""["']?(PVGIS|[^\W\d][^:]*:)""")  # the site above the rows, and the legend below
_PVGIS_COLUMNS = 6  # the horizon, and the Sun's path at both solstices
_PVGIS_JSON_ROW = re.compile(r'"A"\s*:\s*([^\s,]+)\s*,\s*"H_hor"\s*:\s*([^\s,{}]+)')


class _Written(NamedTuple):
    line: int
    azimuth: float
    altitude: float


class _Row(NamedTuple):
    line: int
    az_deg: float
    alt_deg: float


def is_horizon(path: Path, content: str | bytes) -> bool:
    """Of a text, by its name, PVGIS's headings, or rows of just two numbers, which no table of observations has.

    Of the bytes of an archive, by a Stellarium landscape in it.
    """
    if isinstance(content, bytes):
        return is_zipped_landscape(content)
    if path.suffix.lower() in (".hrz", ".ini") or _PVGIS_HEADINGS.search(content) or _PVGIS_JSON_ROW.search(content):
        return True
    lines = [_uncommented(line).strip() for line in content.splitlines()]
    rows = [line for line in lines if _STARTS_AS_NUMBER.match(line)]
    pairs = [row for row in rows if _TWO_NUMBERS.fullmatch(row)]
    return len(pairs) > len(rows) / 2


def read_horizon(path: PathLike) -> Horizon:
    """The skyline in a text file, as Stellarium, N.I.N.A. and PVGIS write it.

    Args:
        path: A row for each azimuth (from north through east) and its altitude, in degrees. Rows may be unsorted,
            with `#` comments, a header and decimal commas. Azimuths count from the south in PVGIS's files, and where
            a comment says "0 = S". It may also be a Stellarium landscape: its zip archive, its `landscape.ini` or
            the list that this names. The landscape's units and rotation then apply.

    Returns:
        A `Horizon` for `find_passes` and `find_transits`. Straight lines join its points, also across north.

    Raises:
        InputError: The file or one of its rows cannot be used. The message has the line and the cause.

    With the rows `0 10`, `120 30` and `240 10`:

    >>> float(read_horizon("garden.hrz").alt_deg(60))
    20.0
    """
    try:
        name, text, angles = listing_in(Path(path), read_bytes(path))
        lines = _lines(text, name)
        written = list(_written(lines, name))
        if len(written) < 2:
            raise InputError(
                tr("{name} holds no horizon, which takes at least two rows. {example}", name=name, example=tr(_EXAMPLE))
            )
        angles = angles or _angles_of(text, lines, written, name)
        rows = [_in_degrees(row, angles, name) for row in written]
        _judge(rows, name)
        return Horizon(tuple((row.az_deg, row.alt_deg) for row in _clockwise(rows, name)))
    except InputError as error:
        raise InputError(str(error), "horizon") from None


def write_horizon(path: PathLike, horizon: Horizon) -> None:
    """With rows at 0 and 360, where programs would otherwise close the ring each in its own way."""
    rows = [f"{az_deg:.10g} {alt_deg:z.10g}\n" for az_deg, alt_deg in horizon.ring.tolist()]
    write_atomically(path, ["# Azimuth from north through east, and altitude, in degrees\n", *rows])


def _lines(text: str, name: str) -> list[str]:
    """Without comments and degree signs. Of PVGIS's JSON, a line for each of its rows."""
    lines = [" ".join(pair) for pair in _PVGIS_JSON_ROW.findall(text)] or text.split("\n", MAX_ROWS + 1)
    if len(lines) > MAX_ROWS + 1:
        raise InputError(
            tr(
                "{name} has more than {max_rows:,} lines, the limit. Is it the right file?",
                name=name,
                max_rows=MAX_ROWS,
            )
        )
    lines = [_DEGREES.sub("", _uncommented(line)).strip() for line in lines]
    if _PVGIS_HEADINGS.search(text):
        return ["" if _PVGIS_REMARK.match(line) else line for line in lines]
    return lines


def _written(lines: list[str], name: str) -> Iterator[_Written]:
    # Among such rows, "12,5" is a row that has lost its altitude.
    has_decimal_commas = any(map(_has_decimal_comma, lines))
    headings = [*_PVGIS_NAMES.values(), *[""] * (_PVGIS_COLUMNS - 2)] if _is_bare_pvgis(lines) else []
    has_begun = False
    for number, line in enumerate(lines, 1):
        cells = _cells(line, has_decimal_commas)
        if not cells:
            continue
        with located(at_line(name, number)):
            if not has_begun and _is_heading(cells):
                headings = _headings(line) or headings
                continue
            has_begun = True
            yield _Written(number, *_pair(cells, headings, line))


def _headings(line: str) -> list[str]:
    """Empty unless one names the azimuth."""
    words = _cells(_UNIT.sub("", _OTHER_UNIT.sub(rf"{_UNIT_MARK}\1", line)), has_decimal_commas=False)
    if _PVGIS_HEADINGS.match(line):
        return [_PVGIS_NAMES.get(word.lower(), word) for word in words]
    if _column(_AZIMUTH, words) is None:
        return []
    for column in (_column(_AZIMUTH, words), _column(_ALTITUDE, words)):
        if column is not None and _UNIT_MARK in words[column]:
            word, _, unit = words[column].rpartition(_UNIT_MARK)
            raise InputError(
                tr("The column {word} is in {unit}. Give its angles in degrees.", word=quoted(word), unit=quoted(unit))
            )
    return words


def _is_bare_pvgis(lines: list[str]) -> bool:
    """Its "basic" layout has no headings."""
    rows = [_cells(line, has_decimal_commas=False) for line in lines if line]
    if not rows or not all(len(row) == _PVGIS_COLUMNS and all(map(is_number, row)) for row in rows):
        return False
    return (parse_number(rows[0][0]), parse_number(rows[-1][0])) == (-SOUTH_DEG, SOUTH_DEG)


def _angles_of(text: str, lines: list[str], written: list[_Written], name: str) -> Angles:
    """Of a list that no landscape explains. Where its azimuths may begin elsewhere than is taken, a notice says so."""
    least, most = min(row.azimuth for row in written), max(row.azimuth for row in written)
    if (farthest := max(most, -least)) < math.ceil(math.tau):
        raise InputError(
            tr(
                "{name}: no azimuth is beyond {farthest:g}. If these are radians, give degrees.",
                name=name,
                farthest=farthest,
            )
        )
    if "magnet" in text.lower():
        notify(
            tr(
                "{name} speaks of magnetic bearings. Its azimuths are taken as true ones, without any declination.",
                name=name,
            )
        )
    if stated := stated_angles(text):
        return stated
    is_signed = least < 0 and most <= SOUTH_DEG
    is_pvgis = _PVGIS_HEADINGS.search(text) or _PVGIS_JSON_ROW.search(text)
    if is_pvgis and is_signed:
        return FROM_SOUTH
    if _is_bare_pvgis(lines):
        notify(
            tr(
                "{name} has PVGIS's six columns, so its azimuths are taken from the south, not the north. {say_which}",
                name=name,
                say_which=tr(_SAY_WHICH),
            )
        )
        return FROM_SOUTH
    if is_pvgis or is_signed:
        doubt = tr("PVGIS and other solar tools count from the south, which would turn this horizon round")
        notify(
            tr(
                "{name} does not say where its azimuths begin, so north is taken. {doubt}. {say_which}",
                name=name,
                doubt=doubt,
                say_which=tr(_SAY_WHICH),
            )
        )
    return FROM_NORTH


def _in_degrees(row: _Written, angles: Angles, name: str) -> _Row:
    with located(at_line(name, row.line)):
        az_deg, alt_deg = angles.in_degrees(row.azimuth, row.altitude)
        return _Row(row.line, az_deg, require_between(alt_deg, -90, 90, to_translate("The altitude")))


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
        raise InputError(tr("{line} has only one value. {example}", line=quoted(line), example=tr(_EXAMPLE)))
    first, second = parse_number(cells[0]), parse_number(cells[1])
    if len(cells) > 2 and is_number(cells[2]):
        remedy = tr("Head the columns azimuth and altitude, and part numbers with decimal commas by a semicolon.")
        raise InputError(tr("{line} has more than two numbers. {remedy}", line=quoted(line), remedy=remedy))
    if is_altitude_first:
        return second, first
    return first, second


def _judge(rows: list[_Row], name: str) -> None:
    """What is no single row's fault."""
    in_order = sorted(rows, key=lambda row: row.az_deg)
    if min(row.alt_deg for row in rows) > _LIKE_ZENITH_DISTANCE_DEG:
        notify(
            tr(
                "{name} hides all the sky below {like_zenith_distance_deg:g}°. Are its altitudes zenith distances?",
                name=name,
                like_zenith_distance_deg=_LIKE_ZENITH_DISTANCE_DEG,
            )
        )
    round_again = in_order[0]._replace(az_deg=in_order[0].az_deg + TURN_DEG)
    for left, right in pairwise([*in_order, round_again]):
        if _WIDE_GAP_DEG < right.az_deg - left.az_deg < TURN_DEG:
            gap = tr(
                "from azimuth {az_deg:g}° clockwise to {other_az_deg:g}°",
                az_deg=left.az_deg,
                other_az_deg=right.az_deg % TURN_DEG,
            )
            notify(tr("{name} has no row {gap}. A straight line closes the horizon there.", name=name, gap=gap))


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
                tr(
                    "{name}, line {line}: azimuth {az_deg:g} has another altitude in line {other_line}. Remove one, or "
                    "for an upright wall, put all the rows in the order of their azimuths.",
                    name=name,
                    line=later.line,
                    az_deg=later.az_deg,
                    other_line=earlier.line,
                )
            )
    return in_order
