"""Passes as CSV. The pass log has the same columns."""

from collections.abc import Iterable, Iterator
from itertools import chain

from tarvos3d.base.language import english_of
from tarvos3d.formats.csv_text import csv_lines, flag_cell, number_cell, text_cell
from tarvos3d.passes.records import Pass, Point
from tarvos3d.sky.time import iso

_POINT_PARTS = ("time", "alt_deg", "az_deg", "compass")


def _point_columns(*names: str) -> list[str]:
    return [f"{name}_{part}" for name in names for part in _POINT_PARTS]


FIRST_COLUMNS = (
    "satellite",
    "norad_id",
    *_point_columns("rise", "culmination", "set"),
    "visible",
    *_point_columns("visible_from", "visible_until"),
    "magnitude",
    "time_sigma_s",
    "format_version",
)
# A log that was begun with the first columns keeps to them.
COLUMNS = (*FIRST_COLUMNS, *_point_columns("visible_peak"), "magnitude_is_estimate", "time_sigma_is_typical")
FORMAT_VERSION = 1


def _point_cells(*points: Point | None) -> Iterator[str]:
    for point in points:
        if point is None:
            yield from [""] * len(_POINT_PARTS)
        else:
            yield from (iso(point.time), f"{point.alt_deg:z.2f}", f"{point.az_deg:.2f}", point.compass)


def pass_row(pass_: Pass) -> list[str]:
    return [
        text_cell(english_of(pass_.satellite)),
        number_cell(pass_.norad_id, 0),
        *_point_cells(pass_.rise, pass_.culmination, pass_.set),
        flag_cell(pass_.visible),
        *_point_cells(pass_.visible_from, pass_.visible_until),
        number_cell(pass_.magnitude, 1),
        number_cell(pass_.time_sigma_s, 2),
        str(FORMAT_VERSION),
        *_point_cells(pass_.visible_peak),
        flag_cell(pass_.magnitude_is_estimate),
        flag_cell(pass_.time_sigma_is_typical),
    ]


def passes_csv(passes: Iterable[Pass]) -> Iterator[str]:
    """Lines of CSV, the header first."""
    return csv_lines(chain([COLUMNS], map(pass_row, passes)))
