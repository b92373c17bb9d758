"""Passes as JSON. They are written from columns, which is many times as quick as the json module."""

import json
import math
from collections.abc import Iterable, Iterator
from dataclasses import asdict
from typing import Any

import numpy as np

from tarvos3d.base.arrays import Flags, Floats, Objects
from tarvos3d.formats.json_text import NEXT_ITEM, Encoded, document, rounded
from tarvos3d.formats.point_texts import ANGLE_DECIMALS, point_texts
from tarvos3d.kernels.arc import ALT
from tarvos3d.passes.records import Pass, Point
from tarvos3d.passes.table import EDGES, HIGHEST, PassTable, SpanColumns
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import iso

_MAGNITUDE_DECIMALS, _SIGMA_DECIMALS = 2, 3
_FLAG_TEXTS = np.array(["false", "true"], object)
_EDGE_TEXTS = {code: json.dumps(edge.value) for code, edge in EDGES.items()}


def point_fields(point: Point | None) -> dict[str, Any] | None:
    if point is None:
        return None
    angles = {"alt_deg": rounded(point.alt_deg, ANGLE_DECIMALS), "az_deg": round(point.az_deg, ANGLE_DECIMALS) % 360}
    return {"time": iso(point.time), **angles, "compass": point.compass}


def passes_json(passes: Iterable[Pass], site: Site, **further_fields: Any) -> Iterator[str]:
    return document(site=asdict(site), passes=_encoded(PassTable.of(passes)), **further_fields)


def _encoded(table: PassTable) -> Iterator[Encoded]:
    names = np.fromiter(map(json.dumps, table.names), object)
    norad_ids = np.array(["null" if number is None else str(number) for number in table.norad_ids], object)
    sigmas = iter(_number_texts(table.passes.time_sigma_s, _SIGMA_DECIMALS))
    for piece in table.pieces():
        passes = piece.passes
        rises, culminations, sets = point_texts(passes.points).T
        visible_from, visible_until, visible_peak, magnitude, visible_spans = _visible_texts(piece)
        fields = {
            "satellite": names[passes.owner],
            "norad_id": norad_ids[passes.owner],
            "rise": rises,
            "culmination": culminations,
            "set": sets,
            "visible": _flag_texts(passes.span_count > 0),
            "visible_from": visible_from,
            "visible_until": visible_until,
            "magnitude": magnitude,
            "time_sigma_s": np.fromiter(sigmas, object, count=len(piece)),
            "visible_spans": visible_spans,
            "behind_horizon": _flag_texts(passes.behind_horizon),
            "visible_peak": visible_peak,
            "magnitude_is_estimate": _flag_texts(passes.magnitude_is_estimate),
            "time_sigma_is_typical": _flag_texts(passes.time_sigma_is_typical),
        }
        yield _objects_text(fields, len(piece))


def _objects_text(fields: dict[str, Objects], count: int) -> Encoded:
    """`count` JSON objects, given the text of each field in each of them."""
    row = []
    for name in fields:
        row += [f', "{name}": ', ""]
    row[0] = "}" + NEXT_ITEM + "{" + row[0].removeprefix(", ")  # it closes the object before
    pieces = row * count
    for place, texts in enumerate(fields.values()):
        pieces[2 * place + 1 :: len(row)] = texts.tolist()
    pieces[0] = pieces[0].removeprefix("}" + NEXT_ITEM)
    pieces.append("}")
    return Encoded("".join(pieces))


def _visible_texts(table: PassTable) -> Objects:
    """Five columns: each pass's first, last and highest visible point, its magnitude, and its list of spans."""
    texts = np.empty((5, len(table)), object)
    texts[:-1], texts[-1] = "null", "[]"
    (visible,) = table.passes.span_count.nonzero()
    spans, starts, ends = table.spans, table.span_starts[visible], table.span_starts[visible + 1]
    firsts, peaks, lasts = point_texts(spans.points).T
    rows = visible.repeat(ends - starts)
    highest_first = np.lexsort((-spans.points[:, HIGHEST, ALT], rows))
    span_texts = _span_texts(spans, firsts, lasts)
    texts[:, visible] = (
        firsts[starts],
        lasts[ends - 1],
        peaks[highest_first[starts]],
        _number_texts(table.magnitudes[visible], _MAGNITUDE_DECIMALS),
        [f"[{', '.join(span_texts[start:end])}]" for start, end in zip(starts.tolist(), ends.tolist(), strict=True)],
    )
    return texts


def _span_texts(spans: SpanColumns, firsts: Objects, lasts: Objects) -> list[str]:
    return [
        f'{{"from": {first}, "until": {last}, "begins": {_EDGE_TEXTS[begins]}, "ends": {_EDGE_TEXTS[ends]}}}'
        for first, last, begins, ends in zip(firsts, lasts, spans.begins.tolist(), spans.ends.tolist(), strict=True)
    ]


def _flag_texts(flags: Flags) -> Objects:
    return _FLAG_TEXTS[flags.astype(int)]


def _number_texts(numbers: Floats, decimals: int) -> Objects:
    """Rounded numbers repeat, and each is written once."""
    distinct, which = np.unique(numbers.round(decimals) + 0.0, return_inverse=True)  # adding 0 makes -0.0 plain
    return np.array([repr(number) if math.isfinite(number) else "null" for number in distinct.tolist()], object)[which]
