"""OMM as JSON, CSV, XML and KVN. Each reader yields a line number and that entry's fields, or what is wrong there."""

import csv
import io
import json
import re
from collections.abc import Iterator
from typing import Any
from xml.parsers import expat

from tarvos3d.base.errors import InputError
from tarvos3d.base.limits import MAX_NESTING
from tarvos3d.formats.json_text import require_shallow

Record = tuple[int, dict[str, Any] | InputError]


def json_records(text: str, name: str) -> Iterator[Record]:
    """Object by object, so that one damaged entry, or a cut end, does not cost the others."""
    require_shallow(text, name)
    decoder, line, counted, resume = json.JSONDecoder(), 1, 0, 0
    for opening in re.finditer(r'\{(?=\s*"[A-Z_]+")', text):
        if opening.start() < resume:
            continue
        line, counted = line + text.count("\n", counted, opening.start()), opening.start()
        try:
            # An entry is short. The slice keeps an error from counting the lines of the whole file.
            fields, length = decoder.raw_decode(text[counted : counted + 8000])
            resume = counted + length
            yield line, fields
        except ValueError:
            yield line, InputError("the entry that starts here is not valid JSON.")


def csv_records(text: str, name: str) -> Iterator[Record]:
    lines = text.split("\n")
    skipped = next(index for index, line in enumerate(lines) if "MEAN_MOTION" in line.upper())
    reader = csv.reader(io.StringIO("\n".join(lines[skipped:])), delimiter=max(",;\t|", key=lines[skipped].count))
    try:
        keys = [key.strip().upper() for key in next(reader)]
        for cells in reader:
            if not any(cell.strip() for cell in cells) or cells[0].startswith("#") or cells == keys:
                continue
            is_whole = len(cells) >= len(keys) - keys.count("") and not any(cells[len(keys) :])
            problem = InputError(f"it has {len(cells)} values under {len(keys)} headings.")
            yield skipped + reader.line_num, dict(zip(keys, cells, strict=False)) if is_whole else problem
    except csv.Error:
        yield skipped + reader.line_num, InputError("a quotation mark is not closed, so nothing below can be read.")


def kvn_records(text: str, name: str) -> Iterator[Record]:
    first_line, fields = 0, dict[str, Any]()
    for number, line in enumerate(text.split("\n"), 1):
        key, equals, value = (part.strip() for part in line.partition("="))
        key = key.upper()
        if not equals or not re.fullmatch(r"\w+", key) or key == "COMMENT":
            continue
        if fields and (key in fields or key == "CCSDS_OMM_VERS"):
            yield first_line, fields
            fields = {}
        first_line = first_line if fields else number
        fields[key] = value
    if fields:
        yield first_line, fields


def xml_records(text: str, name: str) -> Iterator[Record]:
    """Message by message, as with JSON. Only those pieces reach the parser, so no entity can be declared."""
    if re.search("<!(DOCTYPE|ENTITY)", text, re.IGNORECASE):
        raise InputError(f"{name} is a web page or declares XML entities; an OMM file does neither.")
    starts = [found.start() for found in re.finditer(r"<(\w+:)?omm[\s>]", text)]
    line = 1
    for before, start, end in zip([0, *starts], starts, [*starts[1:], len(text)], strict=False):
        line += text.count("\n", before, start)
        closing = re.search(r"</(\w+:)?omm\s*>", text[start:end])
        try:
            yield line, _xml_fields(text[start : start + closing.end() if closing else end])
        except expat.ExpatError as error:
            yield line + error.lineno - 1, InputError(f"the XML is damaged ({expat.ErrorString(error.code)}).")
        except InputError as error:
            yield line, error


def _xml_fields(message: str) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    contents: list[list[str]] = []  # of the elements that are open

    def opened(tag: str, attributes: dict[str, str]) -> None:
        if len(contents) >= MAX_NESTING:
            raise InputError(f"it is nested more than {MAX_NESTING} levels deep, the limit.")
        contents.append([])

    def closed(tag: str) -> None:
        fields[tag.rpartition(":")[2]] = "".join(contents.pop())

    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = opened, closed
    parser.CharacterDataHandler = lambda data: contents[-1].append(data)
    parser.Parse(message, True)
    return fields
