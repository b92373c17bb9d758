"""Splits a text table into cells, whatever separates them, and finds its header."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice, zip_longest
from typing import NamedTuple

from tarvos3d.base.errors import InputError
from tarvos3d.base.language import tr
from tarvos3d.base.limits import MAX_COLUMNS, MAX_ROWS
from tarvos3d.formats.observations.table.headings import Column, column_of, is_header
from tarvos3d.formats.values.numbers import starts_as_number
from tarvos3d.sky.zones import zone_as_written

_HEADER_WITHIN = 200  # lines
_LONGEST_HEAD_LINE = 20_000
_FEWEST_VALUES = 3  # a time and two angles

_WIDE_GAP = re.compile(r"\s{2,}|\t")
_HEADING = re.compile(r"\S+(?:\s[(\[][^)\]]*[)\]]|\s°)?")  # a word, perhaps with its unit
_DATE = re.compile(r"\d+([-./:])\d+\1\d+")
_CLOCK = re.compile(r"\d\d?:\d\d")
_MARKED_PART = re.compile(r"[\d.,]+(?:[ms′″'\"]|'')")  # the minutes or seconds of an angle
_PARTS = 3  # of a sexagesimal angle


class Row(NamedTuple):
    line: int
    cells: list[str]


@dataclass(frozen=True)
class Table:
    name: str
    header: Row
    rows: list[Row]  # below the header, without empty ones and comments
    skipped: list[int]  # lines above the header that look like data


def table_of(rows: Iterable[Row], name: str) -> Table | None:
    """The table among rows of cells. None if they have no header."""
    filled = _filled(rows, name)
    like_data = []
    for row in islice(filled, _HEADER_WITHIN):
        if is_header(row.cells):
            header = Row(row.line, [cell.lstrip("#% ") for cell in row.cells])
            break
        if sum(map(starts_as_number, row.cells)) >= _FEWEST_VALUES:
            like_data.append(row.line)
    else:
        return None
    below: list[Row] = []
    for row in filled:
        if not below and is_header(row.cells):
            if not row.cells[0].startswith("#"):  # the first was a title that names the columns
                header = row
        elif not below and _is_units(row.cells):
            header = _with_units(header, row.cells)
        elif row.cells != header.cells and not _is_comment(row.cells):
            below.append(row)
    return Table(name, header, below, like_data)


def _with_units(header: Row, units: list[str]) -> Row:
    pairs = zip_longest(header.cells, units[: len(header.cells)], fillvalue="")
    return Row(header.line, [f"{heading} {unit}".strip() for heading, unit in pairs])


def _filled(rows: Iterable[Row], name: str) -> Iterator[Row]:
    count = 0
    for line, cells in rows:
        if len(cells) > MAX_COLUMNS and any(cells[MAX_COLUMNS:]):
            raise InputError(
                tr(
                    "{name}, line {line}: more than {max_columns:,} columns, the limit.",
                    name=name,
                    line=line,
                    max_columns=MAX_COLUMNS,
                )
            )
        cleaned = [_unguarded(cell.strip()) for cell in cells[:MAX_COLUMNS]]
        if any(cell.strip("-=_:+ ") for cell in cleaned):
            count += 1
            if count > MAX_ROWS + _HEADER_WITHIN:
                raise InputError(
                    tr("{name} has more than {max_rows:,} rows, the limit. Split it.", name=name, max_rows=MAX_ROWS)
                )
            yield Row(line, cleaned)


def _unguarded(cell: str) -> str:
    """The cell without the ="..." or leading apostrophe by which spreadsheets keep a value as text."""
    if cell.startswith('="') and cell.endswith('"'):
        return cell[2:-1]
    return cell.removeprefix("'")


def _is_comment(cells: list[str]) -> bool:
    """Errors such as #VALUE! and #N/A are cells, and so is a row number such as #3."""
    return bool(re.match(r"#(?![A-Z/0]+[!?]|N/A|NV\b|\d+$|#+$)|//", cells[0]))


def _is_units(cells: list[str]) -> bool:
    """Whether this is a second row of the header, with the units of at least both angles."""
    if any(re.search(r"\d", cell) for cell in cells):
        return False
    as_headings = [column_of(f"ra {cell}") for cell in cells if cell]
    return len([column for column in as_headings if column and column.unit]) >= 2


def text_table(text: str, name: str) -> Table | None:
    declared = re.match(r'"?sep=(.)"?[;,\t]*\n', text, re.IGNORECASE)
    if declared:
        text = "\n" + text[declared.end() :]
    separator = _best_separator(text, declared[1] if declared else "\t;,|", name)
    if separator is None:
        return _aligned_table(text, name)
    return table_of(_delimited(text, separator, name), name)


def _best_separator(text: str, separators: str, name: str) -> str | None:
    """The one that gives the most rows, and then the most columns: a title may hold another than the table."""
    first_lines = text.split("\n", _HEADER_WITHIN)[:_HEADER_WITHIN]
    head = "\n".join(line[:_LONGEST_HEAD_LINE] for line in first_lines)
    scores = {}
    for separator in separators:
        if separator in head and (table := table_of(_delimited(head, separator, name), name)):
            full_rows = [row for row in table.rows if len(row.cells) >= _FEWEST_VALUES]
            scores[separator] = len(full_rows), len(table.header.cells)
    return max(scores, key=lambda separator: (scores[separator], separator), default=None)


def _delimited(text: str, separator: str, name: str) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=separator != " ")
    line = 1
    try:
        for cells in reader:
            if any(_holds_rows(cell, separator) for cell in cells):
                raise csv.Error("it swallows the rows below")
            # A row that was pasted into one cell of a spreadsheet comes back quoted as a whole.
            if len(cells) == 1 and cells[0].count(separator) > 1 and "\n" not in cells[0]:
                cells = next(csv.reader(cells, delimiter=separator))
            yield Row(line, cells)
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(
            tr(
                "{name}, line {line}: a quotation mark is not closed, or a cell is huge ({error}).",
                name=name,
                line=line,
                error=error,
            )
        ) from None


def _holds_rows(cell: str, separator: str) -> bool:
    """Rather than a remark of several lines."""
    return cell.count("\n") > 1 and separator in cell and bool(re.search(r"\n\S*\d\d:\d\d", cell))


def _aligned_table(text: str, name: str) -> Table | None:
    lines = text.split("\n")
    table = table_of((Row(number, aligned_headings(line)) for number, line in enumerate(lines, 1)), name)
    if table is None:
        return None
    # Only the headings tell how a row is to be split.
    rows = [Row(row.line, aligned_values(lines[row.line - 1], table.header.cells)) for row in table.rows]
    return replace(table, rows=rows)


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
