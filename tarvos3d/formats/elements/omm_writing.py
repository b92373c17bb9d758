"""Writes OMM in any of its four encodings."""

import json
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Any
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from tarvos3d.formats.csv_text import csv_lines, text_cell


def omm_text(fields: dict[str, Any], suffix: str) -> str:
    return omm_list_text([fields], suffix)


def omm_list_text(messages: Sequence[dict[str, Any]], suffix: str) -> str:
    """As a file's suffix asks; otherwise JSON, a list as CelesTrak serves it."""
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
