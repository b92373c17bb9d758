"""OMM as JSON, CSV, XML and KVN. Each reader yields a line number and that entry's fields, or what is wrong there."""

import csv
import json
import re
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from typing import Any
from xml.etree.ElementTree import Element, SubElement, indent, tostring
from xml.parsers import expat

from tarvos3d.base.errors import InputError
from tarvos3d.base.language import to_translate, tr
from tarvos3d.base.limits import MAX_NESTING
from tarvos3d.formats.csv_text import csv_lines, text_cell
from tarvos3d.formats.json_text import require_shallow

Record = tuple[int, dict[str, Any] | InputError]
# An epoch outside every entry belongs to one whose start is damaged.
_JSON_MARK = re.compile(r'\{(?=\s*"[A-Z_]+")|"EPOCH"')
_NO_START = to_translate("the start of this entry is missing.")
_MOST_LINES_IN_A_ROW = 5  # a quoted name may hold line breaks
_LONGEST_JSON_ENTRY = 8000  # characters


def json_records(text: str, name: str) -> Iterator[Record]:
    """Object by object, so that one damaged entry, or a cut end, does not cost the others."""
    require_shallow(text, name)
    decoder = json.JSONDecoder()
    line, start, search_from = 1, 0, 0
    is_in_reported_entry = False
    while mark := _JSON_MARK.search(text, search_from):
        line += text.count("\n", start, mark.start())
        start, search_from = mark.span()
        if mark[0] != "{":
            if not is_in_reported_entry:
                yield line, InputError(tr(_NO_START))
            is_in_reported_entry = False
            continue
        try:
            # The slice keeps an error from counting the lines of the whole file.
            fields, length = decoder.raw_decode(text[start : start + _LONGEST_JSON_ENTRY])
        except ValueError:
            is_in_reported_entry = True
            yield line, InputError(tr("the entry that starts here is not valid JSON."))
        else:
            is_in_reported_entry = False
            search_from = start + length
            yield line, fields


def csv_records(text: str) -> Iterator[Record]:
    """Row by row, so that a stray quotation mark does not swallow the rows below."""
    lines = [line + "\n" for line in text.split("\n")]
    done = next(index for index, line in enumerate(lines) if "MEAN_MOTION" in line.upper())
    separator = max(",;\t|", key=lines[done].count)
    header, _ = _csv_row([lines[done]], separator)
    keys = [key.strip().upper() for key in header]
    while done < len(lines):
        cells, length = _csv_row(lines[done : done + _MOST_LINES_IN_A_ROW], separator)
        is_whole = len(cells) >= len(keys) - keys.count("") and not any(cells[len(keys) :])
        is_filler = not lines[done].strip(f'{separator}" \t\n') or lines[done].startswith("#")
        is_header = [cell.strip().upper() for cell in cells] == keys
        is_entry = not (is_filler or is_header)
        if is_entry and is_whole:
            yield done + 1, dict(zip(keys, cells, strict=False))
        elif is_entry:
            yield (
                done + 1,
                InputError(
                    tr(
                        "it has {cells_count} values under {keys_count} headings.",
                        cells_count=len(cells),
                        keys_count=len(keys),
                    )
                ),
            )
        done += length if is_whole else 1


def _csv_row(lines: list[str], separator: str) -> tuple[list[str], int]:
    """The first row's cells, and how many lines it takes."""
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    try:
        return next(reader), reader.line_num
    except csv.Error:
        return [], 1


def kvn_records(text: str) -> Iterator[Record]:
    first_line, fields = 0, dict[str, Any]()
    for number, line in enumerate(text.split("\n"), 1):
        key, equals, value = (part.strip() for part in line.partition("="))
        key = key.upper()
        if not equals or not re.fullmatch(r"\w+", key) or key == "COMMENT":
            continue
        if fields and (key in fields or key == "CCSDS_OMM_VERS"):
            yield first_line, fields
            fields = {}
        if not fields:
            first_line = number
        fields[key] = value
    if fields:
        yield first_line, fields


def xml_records(text: str, name: str) -> Iterator[Record]:
    """Message by message, as with JSON. Only those pieces reach the parser, so no entity can be declared."""
    if re.search("<!(DOCTYPE|ENTITY)", text, re.IGNORECASE):
        raise InputError(tr("{name} is a web page or declares XML entities; an OMM file does neither.", name=name))
    line = 1
    for piece in re.split(r"(?=<(?:\w+:)?omm[\s>])", text):
        end = 0
        if re.match(r"<(\w+:)?omm[\s>]", piece):
            closing = re.search(r"</(\w+:)?omm\s*>", piece)
            end = closing.end() if closing else len(piece)
            try:
                yield line, _xml_fields(piece[:end])
            except expat.ExpatError as error:
                yield (
                    line + error.lineno - 1,
                    InputError(tr("the XML is damaged ({code}).", code=expat.ErrorString(error.code))),
                )
            except InputError as error:
                yield line, error
        if stray := re.search(r"<(\w+:)?EPOCH>", piece[end:]):
            yield line + piece.count("\n", 0, end + stray.start()), InputError(tr(_NO_START))
        line += piece.count("\n")


def _xml_fields(message: str) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    contents: list[list[str]] = []  # of the elements that are open
    units: list[str | None] = []

    def opened(tag: str, attributes: dict[str, str]) -> None:
        if len(contents) >= MAX_NESTING:
            raise InputError(
                tr("it is nested more than {max_nesting} levels deep, the limit.", max_nesting=MAX_NESTING)
            )
        contents.append([])
        units.append(attributes.get("units"))

    def closed(tag: str) -> None:
        key, unit = tag.rpartition(":")[2], units.pop()
        if key == "MEAN_MOTION" and key in fields:
            raise InputError(tr("it holds several element sets, and each needs an <omm> of its own."))
        fields[key] = "".join(contents.pop())
        if unit and key != "EPOCH":
            fields[key] += f" [{unit}]"  # as KVN writes it

    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = opened, closed
    parser.CharacterDataHandler = lambda data: contents[-1].append(data)
    parser.Parse(message, True)
    return fields


def omm_text(fields: dict[str, Any], suffix: str) -> str:
    return omm_list_text([fields], suffix)


def omm_list_text(messages: Sequence[dict[str, Any]], suffix: str) -> str:
    """The orbits in the encoding that a file's suffix asks for, and otherwise as a JSON list like CelesTrak's."""
    header = {"CREATION_DATE": f"{datetime.now(UTC):%Y-%m-%dT%H:%M:%S}", "ORIGINATOR": "tarvos3d"}
    match suffix.lower():
        case ".csv":
            return "".join(csv_lines([list(messages[0]), *map(_cells, messages)]))
        case ".kvn":
            return "\n".join(_kvn(header, fields) for fields in messages)
        case ".xml":
            return _xml(header, messages)
    return json.dumps(messages, indent=2) + "\n"


def _cells(fields: dict[str, Any]) -> list[Any]:
    return [text_cell(value) if isinstance(value, str) else value for value in fields.values()]


def _kvn(header: dict[str, str], fields: dict[str, Any]) -> str:
    message = {"CCSDS_OMM_VERS": "2.0", **header, **fields}
    return "".join(f"{key} = {value}\n" for key, value in message.items())


def _xml(header: dict[str, str], messages: Sequence[dict[str, Any]]) -> str:
    root = Element("ndm")
    for fields in messages:
        _add_message(root, header, fields)
    indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, encoding="unicode")}\n'


def _add_message(root: Element, header: dict[str, str], fields: dict[str, Any]) -> None:
    message = SubElement(root, "omm", id="CCSDS_OMM_VERS", version="2.0")
    section = SubElement(message, "header")
    segment = SubElement(SubElement(message, "body"), "segment")
    metadata, data = SubElement(segment, "metadata"), SubElement(segment, "data")
    opened_by = {
        "OBJECT_NAME": metadata,
        "EPOCH": SubElement(data, "meanElements"),
        "EPHEMERIS_TYPE": SubElement(data, "tleParameters"),
    }
    for key, value in {**header, **fields}.items():
        section = opened_by.get(key, section)
        SubElement(section, key).text = str(value)
