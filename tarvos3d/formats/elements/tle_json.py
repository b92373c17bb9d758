"""The lines of TLEs as strings in JSON, as many web services give them, each under its own keys."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from tarvos3d.base.text import tidy
from tarvos3d.formats.elements.tle import Entry, is_tle, is_tle_line, tle_entries
from tarvos3d.formats.json_text import parse_json

_QUOTED_LINE = re.compile(r'(?:"|\\n)\s*1 +[A-Z]?\d{1,9}[A-Z]? ')
# What comes along when JSON is pasted or edited: a code fence, a comment line, a comma after the last item.
_NOT_JSON = re.compile(r"^(?:```|//).*|,(?=\s*[\]}])", re.MULTILINE)
# Without underscores and case, best first.
_NAME_KEYS = ("objectname", "name", "satname", "satellitename", "tle0", "tleline0", "line0", "header", "title")


@dataclass
class _Lines:
    """The TLE lines of one object or list."""

    lines: list[str]
    name: str = ""


def is_tle_json(text: str) -> bool:
    if not _QUOTED_LINE.search(text) or is_tle(text):
        return False
    return _NOT_JSON.sub("", text).lstrip().startswith(("[", "{"))


def tle_json_entries(text: str, name: str, ignore_checksums: bool) -> Iterator[Entry]:
    line_number, position = 1, 0
    for found in _lines_in(_parsed(text, name)):
        first_line = next(filter(is_tle_line, found.lines))
        start = max(text.find(first_line, position), position)
        line_number += text.count("\n", position, start)
        position = start
        for _, entry in tle_entries("\n".join([found.name, *found.lines]), ignore_checksums):
            yield line_number, entry


def _parsed(text: str, name: str) -> Any:
    text = _NOT_JSON.sub("", text)
    rows = text.strip().split("\n")
    is_object_per_line = all(row.startswith("{") and row.endswith("}") for row in rows)
    if is_object_per_line:
        text = "[" + ",\n".join(rows) + "]"
    return parse_json(text, name)


def _lines_in(value: Any) -> list[_Lines]:
    if isinstance(value, list):
        return _lines_in_list(value)
    if isinstance(value, dict):
        return _lines_in_object(value)
    return []


def _lines_in_list(items: list[Any]) -> list[_Lines]:
    """Its strings are read like the lines of a file."""
    lines = [line for item in items for line in _split(item)]
    found = [_Lines(lines)] if any(map(is_tle_line, lines)) else []
    return found + [lines for item in items for lines in _lines_in(item)]


def _lines_in_object(fields: dict[str, Any]) -> list[_Lines]:
    found: list[_Lines] = []
    single_lines: list[str] = []
    for value in fields.values():
        lines = _split(value)
        count = sum(map(is_tle_line, lines))
        if count == 1:
            single_lines += filter(is_tle_line, lines)
        elif count > 1:
            found.append(_Lines(lines))
        found += _lines_in(value)
    if _is_one_set(single_lines):
        single_lines.sort()  # keys come in any order
    if single_lines:
        found.append(_Lines(single_lines))
    # A name over several sets is that of the list.
    if len(found) == 1 and _is_one_set(found[0].lines) and not found[0].name:
        found[0].name = _name_in(fields)
    return found


def _is_one_set(lines: list[str]) -> bool:
    return sorted(line[0] for line in lines) == ["1", "2"]


def _split(value: Any) -> list[str]:
    if not isinstance(value, str):
        return []
    return [line.strip() for line in tidy(value).split("\n") if line.strip()]


def _name_in(fields: dict[str, Any]) -> str:
    for holder in (fields, fields.get("info")):
        if isinstance(holder, dict):
            plain = {key.lower().replace("_", ""): value for key, value in holder.items()}
            for key in _NAME_KEYS:
                if lines := _split(plain.get(key)):
                    return lines[0]
    return ""
