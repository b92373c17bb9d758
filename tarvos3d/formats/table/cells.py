"""Splits a text table into cells, whatever separates them, and finds its header."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice

from tarvos3d.base.errors import InputError
from tarvos3d.base.limits import MAX_COLUMNS, MAX_ROWS
from tarvos3d.formats.table.headings import column_of, is_header
from tarvos3d.formats.values.zones import zone_as_written

Row = tuple[int, list[str]]  # the line's number, and its cells
_HEADER_WITHIN = 200  # lines
_CLOCK = re.compile(r"\d\d?:\d\d")
_MARKED_PART = re.compile(r"[\d.,]+(?:[ms′″'\"]|'')")


@dataclass(frozen=True)
class Table:
    name: str
    header: Row
    rows: list[Row]  # below the header, without empty ones and comments
    skipped: list[int]  # lines above the header that look like data


def table_of(rows: Iterable[Row], name: str) -> Table | None:
    """The table among rows of cells. None if they have no header."""
    filled = _filled(rows, name)
    above: list[Row] = []
    for line, cells in islice(filled, _HEADER_WITHIN):
        if is_header(cells):
            header = line, [cell.lstrip("#% ") for cell in cells]
            break
        above.append((line, cells))
    else:
        return None
    below: list[Row] = []
    for line, cells in filled:
        if is_header(cells) and not below:  # the first was a title that names the columns
            header = header if cells[0].startswith("#") else (line, cells)
        elif not below and _is_units(cells):
            header = (
                header[0],
                [f"{a} {b}".strip() for a, b in zip(header[1], cells + [""] * len(header[1]), strict=False)],
            )
        elif cells != header[1] and not _is_comment(cells):
            below.append((line, cells))
    like_data = [line for line, cells in above if sum(bool(re.match(r"[+-]?\d", cell)) for cell in cells) >= 3]
    return Table(name, header, below, like_data)


def _filled(rows: Iterable[Row], name: str) -> Iterator[Row]:
    count = 0
    for line, cells in rows:
        if len(cells) > MAX_COLUMNS and any(cells[MAX_COLUMNS:]):
            raise InputError(f"{name}, line {line}: more than {MAX_COLUMNS:,} columns, the limit.")
        cleaned = [_unguarded(cell.strip()) for cell in cells[:MAX_COLUMNS]]
        if any(cell.strip("-=_:+ ") for cell in cleaned):
            count += 1
            if count > MAX_ROWS + _HEADER_WITHIN:
                raise InputError(f"{name} has more than {MAX_ROWS:,} rows, the limit. Split it.")
            yield line, cleaned


def _unguarded(cell: str) -> str:
    """Without the ="..." or leading apostrophe by which spreadsheets keep a value as text."""
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell.removeprefix("'")


def _is_comment(cells: list[str]) -> bool:
    """Errors such as #VALUE! and #N/A are cells, and so is a row number such as #3."""
    return bool(re.match(r"#(?![A-Z/0]+[!?]|N/A|NV\b|\d+$|#+$)|//", cells[0]))


def _is_units(cells: list[str]) -> bool:
    units = [column_of(f"ra {cell}") for cell in cells if cell]
    return not any(re.search(r"\d", cell) for cell in cells) and sum(bool(one and one.unit) for one in units) >= 2


def text_table(text: str, name: str) -> Table | None:
    declared = re.match(r'"?sep=(.)"?[;,\t]*\n', text, re.IGNORECASE)
    if declared:
        text = "\n" + text[declared.end() :]
    head = "\n".join(line[:20_000] for line in text.split("\n", _HEADER_WITHIN)[:_HEADER_WITHIN])
    found = []
    for separator in declared[1] if declared else "\t;,|":
        table = table_of(_delimited(head, separator, name), name) if separator in head else None
        if table:
            found.append((sum(len(cells) > 2 for _, cells in table.rows), len(table.header[1]), separator))
    if found:  # a title may hold another separator than the table
        return table_of(_delimited(text, max(found)[2], name), name)
    return _table_in_columns(text, name)


def _delimited(text: str, separator: str, name: str) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=separator != " ")
    line = 1
    try:
        for cells in reader:
            if any(cell.count("\n") > 1 and separator in cell and re.search(r"\n\S*\d\d:\d\d", cell) for cell in cells):
                raise csv.Error("it swallows the rows below")
            # A row that was pasted into one cell of a spreadsheet comes back quoted as a whole.
            whole = len(cells) == 1 and cells[0].count(separator) > 1 and "\n" not in cells[0]
            yield line, next(csv.reader(cells, delimiter=separator)) if whole else cells
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{name}, line {line}: a quotation mark is not closed, or a cell is huge ({error}).") from None


def _table_in_columns(text: str, name: str) -> Table | None:
    lines = text.split("\n")
    table = table_of(((number, _headings(line)) for number, line in enumerate(lines, 1)), name)
    if table is None:
        return None
    headings = table.header[1]
    return Table(name, table.header, [(n, _values(lines[n - 1], headings)) for n, _ in table.rows], table.skipped)


def _headings(line: str) -> list[str]:
    wide = re.split(r"\s{2,}|\t", line.strip())
    if line.lstrip().startswith("#"):
        bare = _headings(line.lstrip("# \t"))
        return ["#" + bare[0], *bare[1:]]
    if len(wide) > 2:
        return wide
    return re.findall(r"\S+(?:\s[(\[][^)\]]*[)\]]|\s°)?", line) or [""]


def _values(line: str, headings: list[str]) -> list[str]:
    """A row in columns, whose values may have spaces of their own."""
    wide = re.split(r"\s{2,}|\t", line.strip())
    if len(wide) == len(headings) or (not re.match(r"[+-]?\d", wide[0]) and len(wide) == 1):
        return wide
    columns = [column_of(heading) for heading in headings]
    has_date_column = {"date", "time"} <= {column.role for column in columns if column}
    cells: list[str] = []
    for word in line.split():
        after_date = bool(cells and not has_date_column and re.fullmatch(r"\d+([-./:])\d+\1\d+", cells[-1]))
        after_clock = bool(cells and _CLOCK.search(cells[-1]) and word.isalpha())
        if (
            (after_date and _CLOCK.match(word) and re.search(r"\d{4}", cells[-1]))
            or (after_clock and (word.upper() in ("AM", "PM") or zone_as_written(word)))
            or (cells and _MARKED_PART.fullmatch(word) and cells[-1][-1] in "h°m′'")
        ):
            cells[-1] += " " + word
        else:
            cells.append(word)
    angles = [index for index, column in enumerate(columns) if column and column.role.rstrip("2") in ("ra", "dec")]
    if (
        angles
        and len(cells) == len(headings) + 2 * len(angles)
        and all(re.fullmatch(r"[+-]?\d+", cells[i + 2 * k]) for k, i in enumerate(angles))
    ):
        for index in angles:
            cells[index : index + 3] = [" ".join(cells[index : index + 3])]
    if len(cells) > len(headings) and columns[-1] is None and not re.match(r"[+-]?\d", cells[len(headings) - 1]):
        cells[len(headings) - 1 :] = [" ".join(cells[len(headings) - 1 :])]  # a closing remark of several words
    return cells
