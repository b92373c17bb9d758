"""Passes as JSON. They are written from columns, which is many times as quick as the json module."""

import json
import math
from collections.abc import Iterable, Iterator
from dataclasses import asdict
from functools import partial
from typing import Any

import numpy as np

from tarvos3d.base.arrays import Flags, Floats, Indices
from tarvos3d.formats.json_text import NEXT_ITEM, Encoded, document, rounded
from tarvos3d.formats.results.point_texts import ANGLE_DECIMALS, point_texts
from tarvos3d.formats.results.text_columns import Column, Texts, joined
from tarvos3d.kernels.search.arc import ALT
from tarvos3d.kernels.threads import on_every_core
from tarvos3d.passes.records import Pass, Point
from tarvos3d.passes.search.table import EDGES, FIRST, HIGHEST, LAST, PassTable
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import iso

_MAGNITUDE_DECIMALS, _SIGMA_DECIMALS = 2, 3
_FLAG_TEXTS = Texts.of(["false", "true"])
_EDGE_TEXTS = Texts.of(json.dumps(EDGES[code].value) for code in range(len(EDGES)))
_PIECE = 5000  # passes for one thread at a time


def point_fields(point: Point | None) -> dict[str, Any] | None:
    if point is None:
        return None
    angles = {"alt_deg": rounded(point.alt_deg, ANGLE_DECIMALS), "az_deg": round(point.az_deg, ANGLE_DECIMALS) % 360}
    return {"time": iso(point.time), **angles, "compass": point.compass}


def passes_json(passes: Iterable[Pass], site: Site, **further_fields: Any) -> Iterator[str]:
    return document(site=asdict(site), passes=_encoded(PassTable.of(passes)), **further_fields)


def _encoded(table: PassTable) -> Iterator[Encoded]:
    names = Texts.of(map(json.dumps, table.names))
    norad_ids = Texts.of("null" if number is None else str(number) for number in table.norad_ids)
    return on_every_core(partial(_piece_text, names, norad_ids), list(table.pieces(_PIECE)))


def _piece_text(names: Texts, norad_ids: Texts, piece: PassTable) -> Encoded:
    passes = piece.passes
    points, picks = point_texts(passes.points)
    span_points, span_picks = point_texts(piece.spans.points)
    visible_picks = _visible_picks(piece, span_picks, null=len(span_points) - 1)
    fields = {
        "satellite": (names, passes.owner),
        "norad_id": (norad_ids, passes.owner),
        "rise": (points, picks[:, FIRST]),
        "culmination": (points, picks[:, HIGHEST]),
        "set": (points, picks[:, LAST]),
        "visible": _flags(passes.span_count > 0),
        "visible_from": (span_points, visible_picks[:, FIRST]),
        "visible_until": (span_points, visible_picks[:, LAST]),
        "magnitude": _numbers(piece.magnitudes, _MAGNITUDE_DECIMALS),
        "time_sigma_s": _numbers(passes.time_sigma_s, _SIGMA_DECIMALS),
        "visible_spans": _span_lists(piece, span_points, span_picks),
        "behind_horizon": _flags(passes.behind_horizon),
        "visible_peak": (span_points, visible_picks[:, HIGHEST]),
        "magnitude_is_estimate": _flags(passes.magnitude_is_estimate),
        "time_sigma_is_typical": _flags(passes.time_sigma_is_typical),
    }
    return Encoded(_items(fields, NEXT_ITEM, has_next=np.arange(len(piece)) < len(piece) - 1).whole())


def _items(fields: dict[str, Column], separator: str, has_next: Flags) -> Texts:
    """A JSON object for each row, with the separator after those that have a next one in their list."""
    columns: list[Column | str] = []
    for name, values in fields.items():
        columns += f'{", " if columns else "{"}"{name}": ', values
    return joined(len(has_next), *columns, (Texts.of(["}", "}" + separator]), has_next.astype(int)))


def _visible_picks(table: PassTable, span_picks: Indices, null: int) -> Indices:
    """Each pass's first, highest and last visible point, among those of the spans."""
    picks = np.full((len(table), 3), null)
    (visible,) = table.passes.span_count.nonzero()
    starts, ends = table.span_starts[visible], table.span_starts[visible + 1]
    highest_first = np.lexsort((-table.spans.points[:, HIGHEST, ALT], visible.repeat(ends - starts)))
    for point, spans in ((FIRST, starts), (HIGHEST, highest_first[starts]), (LAST, ends - 1)):
        picks[visible, point] = span_picks[spans, point]
    return picks


def _span_lists(table: PassTable, points: Texts, picks: Indices) -> Column:
    fields = {
        "from": (points, picks[:, FIRST]),
        "until": (points, picks[:, LAST]),
        "begins": (_EDGE_TEXTS, table.spans.begins.astype(int)),
        "ends": (_EDGE_TEXTS, table.spans.ends.astype(int)),
    }
    has_next = np.isin(np.arange(len(picks)) + 1, table.span_starts, invert=True)
    contents, each = _items(fields, ", ", has_next).grouped(table.span_starts), np.arange(len(table))
    return joined(len(table), "[", (contents, each), "]"), each


def _flags(flags: Flags) -> Column:
    return _FLAG_TEXTS, flags.astype(int)


def _numbers(numbers: Floats, decimals: int) -> Column:
    """Rounded numbers repeat, and each is written once."""
    distinct, which = np.unique(numbers.round(decimals) + 0.0, return_inverse=True)  # adding 0 makes -0.0 plain
    return Texts.of(repr(number) if math.isfinite(number) else "null" for number in distinct.tolist()), which
