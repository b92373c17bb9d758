"""Passes as JSON. They are written from columns, which is many times as quick as the json module."""

import json
import math
from collections.abc import Iterable, Iterator
from dataclasses import asdict
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np

from tarvos3d.base.arrays import Flags, Floats, Indices
from tarvos3d.base.language import english_of
from tarvos3d.formats.json_text import NEXT_ITEM, Encoded, document, rounded
from tarvos3d.formats.results.text_columns import Column, Texts, joined
from tarvos3d.kernels.search.arc import ALT, TIME
from tarvos3d.kernels.threads import on_every_core
from tarvos3d.passes.records import Pass, Point
from tarvos3d.passes.search.table import EDGES, FIRST, HIGHEST, LAST, PassTable
from tarvos3d.sky.site import COMPASS_POINTS, COMPASS_STEP_DEG, Site
from tarvos3d.sky.time import iso, to_microseconds

_MAGNITUDE_DECIMALS, _SIGMA_DECIMALS = 2, 3
_FLAG_TEXTS = Texts.of(["false", "true"])
_EDGE_TEXTS = Texts.of(json.dumps(EDGES[code].value) for code in range(len(EDGES)))
_PIECE = 5000  # passes for one thread at a time

ANGLE_DECIMALS = 4
_PARTS = 10**ANGLE_DECIMALS  # of a degree


def point_fields(point: Point | None) -> dict[str, Any] | None:
    if point is None:
        return None
    angles = {"alt_deg": rounded(point.alt_deg, ANGLE_DECIMALS), "az_deg": round(point.az_deg, ANGLE_DECIMALS) % 360}
    return {"time": iso(point.time), **angles, "compass": point.compass}


def passes_json(passes: Iterable[Pass], site: Site, **further_fields: Any) -> Iterator[str]:
    return document(site=asdict(site), passes=_encoded(PassTable.of(passes)), **further_fields)


def _encoded(table: PassTable) -> Iterator[Encoded]:
    names = Texts.of(json.dumps(english_of(name)) for name in table.names)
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


class _Tables(NamedTuple):
    """Each piece holds the punctuation up to the next."""

    seconds: Texts
    milliseconds: Texts
    signs: Texts
    alt_degrees: Texts
    az_degrees: Texts
    decimals: Texts
    compass: Texts


@cache
def _tables() -> _Tables:
    return _Tables(
        Texts.of(f":{second:02}." for second in range(60)),
        Texts.of(f'{millisecond:03}Z", "alt_deg": ' for millisecond in range(1000)),
        Texts.of(["", "-"]),
        Texts.of(f"{degree}." for degree in range(360)),
        Texts.of(f', "az_deg": {degree}.' for degree in range(360)),
        Texts.of(f"{part:0{ANGLE_DECIMALS}}".rstrip("0") or "0" for part in range(_PARTS)),
        Texts.of(f', "compass": "{name}"}}' for name in COMPASS_POINTS),
    )


def point_texts(points: Floats) -> tuple[Texts, Indices]:
    """For points (..., 3) of a `PassTable`, what `point_fields` gives once it is encoded, and which text each has.

    The last text is "null".
    """
    tables, is_there = _tables(), ~np.isnan(points[..., TIME])
    times_s, alts_deg, azs_deg = points[is_there].T
    alt_degrees, alt_parts = np.divmod(np.rint(abs(alts_deg) * _PARTS).astype(int), _PARTS)
    az_degrees, az_parts = np.divmod(np.rint(azs_deg * _PARTS).astype(int), _PARTS)
    texts = joined(
        len(times_s),
        *_time_columns(times_s),
        (tables.signs, (np.rint(alts_deg * _PARTS) < 0).astype(int)),
        (tables.alt_degrees, alt_degrees),
        (tables.decimals, alt_parts),
        (tables.az_degrees, az_degrees % 360),
        (tables.decimals, az_parts),
        (tables.compass, np.rint(azs_deg / COMPASS_STEP_DEG).astype(int) % len(COMPASS_POINTS)),
    )
    picks = np.full(is_there.shape, len(times_s))
    picks[is_there] = np.arange(len(times_s))
    return texts.with_last("null"), picks


def _time_columns(times_s: Floats) -> tuple[Column, Column, Column]:
    """To the nearest millisecond, as `iso` has it."""
    seconds, milliseconds = np.divmod((to_microseconds(times_s) + 500) // 1000, 1000)
    minutes, seconds = np.divmod(seconds, 60)
    distinct, which = np.unique(minutes, return_inverse=True)
    openings = Texts.of(f'{{"time": "{minute}' for minute in distinct.astype("datetime64[m]").astype(str).tolist())
    return (openings, which), (_tables().seconds, seconds), (_tables().milliseconds, milliseconds)
