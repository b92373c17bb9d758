"""The cells of a table whose columns are parted only by spaces, though its values may have spaces of their own."""

import re

from tarvos3d.formats.observations.table.headings import Column, column_of
from tarvos3d.formats.values.numbers import starts_as_number
from tarvos3d.sky.zones import zone_as_written

_WIDE_GAP = re.compile(r"\s{2,}|\t")
_HEADING = re.compile(r"\S+(?:\s[(\[][^)\]]*[)\]]|\s°)?")  # a word, perhaps with its unit
_DATE = re.compile(r"\d+([-./:])\d+\1\d+")
_CLOCK = re.compile(r"\d\d?:\d\d")
_MARKED_PART = re.compile(r"[\d.,]+(?:[ms′″'\"]|'')")  # the minutes or seconds of an angle
_PARTS = 3  # of a sexagesimal angle


def aligned_headings(line: str) -> list[str]:
    if line.lstrip().startswith("#"):
        first, *rest = aligned_headings(line.lstrip("# \t"))
        return ["#" + first, *rest]
    wide = _WIDE_GAP.split(line.strip())
    if len(wide) > 2:
        return wide
    return _HEADING.findall(line) or [""]


def aligned_values(line: str, headings: list[str]) -> list[str]:
    wide = _WIDE_GAP.split(line.strip())
    is_note = len(wide) == 1 and not starts_as_number(wide[0])
    if len(wide) == len(headings) or is_note:
        return wide
    columns = [column_of(heading) for heading in headings]
    has_date_column = {"date", "time"} <= {column.role for column in columns if column}
    cells: list[str] = []
    for word in line.split():
        if cells and _continues(cells[-1], word, has_date_column):
            cells[-1] += " " + word
        else:
            cells.append(word)
    _join_sexagesimals(cells, columns)
    _join_closing_remark(cells, columns)
    return cells


def _continues(cell: str, word: str, has_date_column: bool) -> bool:
    """A time of day goes on from its date, a zone from its time, and minutes from their degrees."""
    is_date = _DATE.fullmatch(cell) and re.search(r"\d{4}", cell)
    if is_date and not has_date_column and _CLOCK.match(word):
        return True
    if _CLOCK.search(cell) and word.isalpha() and (word.upper() in ("AM", "PM") or zone_as_written(word)):
        return True
    return bool(_MARKED_PART.fullmatch(word)) and cell[-1] in "h°m′'"


def _join_sexagesimals(cells: list[str], columns: list[Column | None]) -> None:
    """Where each RA and Dec is three bare numbers, as in 17 26 00.0."""
    angles = [index for index, column in enumerate(columns) if column and column.role.rstrip("2") in ("ra", "dec")]
    spare = _PARTS - 1
    if len(cells) != len(columns) + spare * len(angles):
        return
    first_parts = [cells[index + spare * before] for before, index in enumerate(angles)]
    if all(re.fullmatch(r"[+-]?\d+", part) for part in first_parts):
        for index in angles:
            cells[index : index + _PARTS] = [" ".join(cells[index : index + _PARTS])]


def _join_closing_remark(cells: list[str], columns: list[Column | None]) -> None:
    last = len(columns) - 1
    if len(cells) > len(columns) and columns[last] is None and not starts_as_number(cells[last]):
        cells[last:] = [" ".join(cells[last:])]
