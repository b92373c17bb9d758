"""A list of like records as JSON, CSV or a table, from one description of its fields."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, tzinfo
from itertools import chain
from typing import Any

from tarvos3d.base.language import to_translate, tr
from tarvos3d.cli.tables import full_time, table
from tarvos3d.formats.csv_text import csv_lines, flag_cell, number_cell, text_cell
from tarvos3d.formats.json_text import rounded
from tarvos3d.sky.time import iso


@dataclass(frozen=True)
class Field:
    key: str  # the record's attribute, and its name in JSON and CSV
    title: str  # in the table, which translates it
    shown_decimals: int = 2
    decimals: int = 5  # in JSON and CSV
    words: tuple[str, ...] = ()  # those of its values that the table translates


TIME = Field("time", to_translate("Time"), 1)
ALT_AZ = (Field("alt_deg", to_translate(">Alt °")), Field("az_deg", to_translate(">Az °")))
RA_DEC = (Field("ra_deg", to_translate(">RA °"), 3), Field("dec_deg", to_translate(">Dec °"), 3))


def as_objects(records: Iterable[object], fields: Sequence[Field]) -> Iterator[dict[str, Any]]:
    for record in records:
        yield {field.key: _plain(getattr(record, field.key), field) for field in fields}


def as_csv(records: Iterable[object], fields: Sequence[Field]) -> Iterator[str]:
    def cell(value: Any, field: Field) -> object:
        if isinstance(value, float):
            return number_cell(value, field.decimals)
        if isinstance(value, str):
            return text_cell(value)
        if isinstance(value, bool):
            return flag_cell(value)
        return value

    def row(values: dict[str, Any]) -> list[object]:
        return [cell(values[field.key], field) for field in fields]

    header = [field.key for field in fields]
    return csv_lines(chain([header], map(row, as_objects(records, fields))))


def as_table(records: Iterable[object], fields: Sequence[Field], zone: tzinfo) -> Iterator[str]:
    def cell(value: Any, field: Field) -> str:
        if isinstance(value, datetime):
            return full_time(value, zone, field.shown_decimals)
        if isinstance(value, bool):
            return tr("yes") if value else tr("no")
        if value is None or isinstance(value, float):
            return number_cell(value, field.shown_decimals)
        return tr(value) if value in field.words else str(value)

    rows = [[cell(getattr(record, field.key), field) for field in fields] for record in records]
    return table([tr(field.title) for field in fields], rows)


def _plain(value: Any, field: Field) -> Any:
    if isinstance(value, datetime):
        return iso(value)
    return rounded(float(value), field.decimals) if isinstance(value, float) else value
