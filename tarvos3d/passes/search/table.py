"""Many passes as columns. Five days of a catalogue are sorted and written out this way, without a record for each."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import repeat
from typing import Any, NamedTuple

import numpy as np

from tarvos3d.base.arrays import Flags, Floats, Indices
from tarvos3d.kernels.search.arc import ALT, AZ, POINT_COLUMNS, TIME
from tarvos3d.kernels.search.visibility import BY_FLOOR, BY_HORIZON, BY_SEARCH, BY_SHADOW, BY_TWILIGHT
from tarvos3d.passes.records import Edge, Pass, Point, VisibleSpan
from tarvos3d.sky.time import to_datetimes, to_seconds

EDGES = {
    BY_FLOOR: Edge.FLOOR,
    BY_TWILIGHT: Edge.TWILIGHT,
    BY_SHADOW: Edge.SHADOW,
    BY_SEARCH: Edge.SEARCH,
    BY_HORIZON: Edge.HORIZON,
}
_EDGE_CODES = {edge: code for code, edge in EDGES.items()}
# Points are an array (rows, 3, 3): the first, the highest and the last, each as time, altitude and azimuth.
POINTS_SHAPE = (-1, 3, 3)
FIRST, HIGHEST, LAST = range(3)
_PIECE = 2000  # passes whose records stay in the processor's cache


class PassColumns(NamedTuple):
    """Named after the fields of `Pass`. NaN stands for None."""

    owner: Indices  # the place of its satellite in the table's names and numbers
    points: Floats  # rise, culmination and set
    time_sigma_s: Floats
    time_sigma_is_typical: Flags
    magnitude_is_estimate: Flags
    behind_horizon: Flags
    span_count: Indices


class SpanColumns(NamedTuple):
    """Named after the fields of `VisibleSpan`. The edges are keys of EDGES."""

    points: Floats  # first, peak and last
    magnitude: Floats
    begins: Floats
    ends: Floats


@dataclass(eq=False)
class PassTable:
    """The spans are in the order of their passes. Iterating gives `Pass` records."""

    names: list[str]
    norad_ids: list[int | None]
    passes: PassColumns
    spans: SpanColumns

    @classmethod
    def of(cls, records: Iterable[Pass]) -> "PassTable":
        if isinstance(records, PassTable):
            return records
        passes = list(records)
        spans = [span for pass_ in passes for span in pass_.visible_spans]
        names, norad_ids = [pass_.satellite for pass_ in passes], [pass_.norad_id for pass_ in passes]
        return cls(names, norad_ids, _pass_columns(passes), _span_columns(spans))

    @classmethod
    def chained(cls, tables: Sequence["PassTable"]) -> "PassTable":
        """One after the other."""
        if not tables:
            return cls.of([])
        if len(tables) == 1:
            return tables[0]
        names: list[str] = []
        norad_ids, passes = [], []
        for table in tables:
            passes.append(table.passes._replace(owner=table.passes.owner + len(names)))
            names += table.names
            norad_ids += table.norad_ids
        return cls(
            names,
            norad_ids,
            PassColumns._make(map(np.concatenate, zip(*passes, strict=True))),
            SpanColumns._make(map(np.concatenate, zip(*(table.spans for table in tables), strict=True))),
        )

    def __len__(self) -> int:
        return len(self.passes.points)

    def __iter__(self) -> Iterator[Pass]:
        for piece in self.pieces():
            yield from piece.records()

    @cached_property
    def span_starts(self) -> Indices:
        """Pass k has the spans from `span_starts[k]` up to `span_starts[k + 1]`."""
        return np.append(0, self.passes.span_count.cumsum())

    @property
    def magnitudes(self) -> Floats:
        """The magnitude of each pass: that of its brightest span, or NaN."""
        magnitudes = np.full(len(self), np.nan)
        (visible,) = self.passes.span_count.nonzero()
        magnitudes[visible] = np.fmin.reduceat(self.spans.magnitude, self.span_starts[visible])
        return magnitudes

    def only(self, is_kept: Flags) -> "PassTable":
        return self._part(is_kept.nonzero()[0], is_kept.repeat(self.passes.span_count).nonzero()[0])

    def pieces(self, size: int = _PIECE) -> Iterator["PassTable"]:
        for first in range(0, len(self), size):
            end = min(first + size, len(self))
            yield self._part(slice(first, end), slice(self.span_starts[first], self.span_starts[end]))

    def by_culmination(self) -> "PassTable":
        order = self.passes.points[:, HIGHEST, TIME].argsort(kind="stable")
        new_rows = order.argsort()
        return self._part(order, new_rows.repeat(self.passes.span_count).argsort(kind="stable"))

    def _part(self, rows: slice | Indices, span_rows: slice | Indices) -> "PassTable":
        passes = PassColumns._make(column[rows] for column in self.passes)
        spans = SpanColumns._make(column[span_rows] for column in self.spans)
        return PassTable(self.names, self.norad_ids, passes, spans)

    def records(self) -> list[Pass]:
        passes, owners = self.passes, self.passes.owner.tolist()
        # Whole columns in the order of the fields, which is twice as quick as naming them for each pass.
        records = list(
            map(
                Pass,
                map(self.names.__getitem__, owners),
                map(self.norad_ids.__getitem__, owners),
                *_point_records(passes.points),
                repeat(None),  # visible_from
                repeat(None),  # visible_until
                repeat(None),  # magnitude
                _or_none(passes.time_sigma_s),
                passes.magnitude_is_estimate.tolist(),
                repeat(()),  # visible_spans
                repeat(None),  # visible_peak
                passes.time_sigma_is_typical.tolist(),
                passes.behind_horizon.tolist(),
            )
        )
        if len(self.spans.points):
            spans = self._span_records()
            for pass_, count in zip(records, passes.span_count.tolist(), strict=True):
                while len(pass_.visible_spans) < count:
                    _add_span(pass_, next(spans))
        return records

    def _span_records(self) -> Iterator[VisibleSpan]:
        spans = self.spans
        firsts, peaks, lasts = _point_records(spans.points)
        begins, ends = map(EDGES.__getitem__, spans.begins.tolist()), map(EDGES.__getitem__, spans.ends.tolist())
        return map(VisibleSpan, firsts, lasts, peaks, _or_none(spans.magnitude), begins, ends)


def _add_span(pass_: Pass, span: VisibleSpan) -> None:
    pass_.visible_spans += (span,)
    pass_.visible_from, pass_.visible_until = pass_.visible_from or span.first, span.last
    if pass_.visible_peak is None or span.peak.alt_deg > pass_.visible_peak.alt_deg:
        pass_.visible_peak = span.peak
    if span.magnitude is not None and (pass_.magnitude is None or span.magnitude < pass_.magnitude):
        pass_.magnitude = span.magnitude


def _point_records(points: Floats) -> tuple[list[Any], list[Any], list[Any]]:
    """The first, the highest and the last `Point` of each row, with None where one is missing."""
    numbers = points.reshape(-1, POINT_COLUMNS)
    columns = to_datetimes(numbers[:, TIME]), numbers[:, ALT].tolist(), numbers[:, AZ].tolist()
    records = [None if time is None else Point(time, alt, az) for time, alt, az in zip(*columns, strict=True)]
    return records[::3], records[1::3], records[2::3]


def _or_none(numbers: Floats) -> list[float | None]:
    return [None if math.isnan(number) else number for number in numbers.tolist()]


def _pass_columns(passes: Sequence[Pass]) -> PassColumns:
    return PassColumns(
        np.arange(len(passes)),
        _point_rows(point for pass_ in passes for point in (pass_.rise, pass_.culmination, pass_.set)),
        np.array([pass_.time_sigma_s for pass_ in passes], float),
        np.array([pass_.time_sigma_is_typical for pass_ in passes], bool),
        np.array([pass_.magnitude_is_estimate for pass_ in passes], bool),
        np.array([pass_.behind_horizon for pass_ in passes], bool),
        np.array([len(pass_.visible_spans) for pass_ in passes], int),
    )


def _span_columns(spans: Sequence[VisibleSpan]) -> SpanColumns:
    return SpanColumns(
        _point_rows(point for span in spans for point in (span.first, span.peak, span.last)),
        np.array([span.magnitude for span in spans], float),
        np.array([_EDGE_CODES[span.begins] for span in spans], float),
        np.array([_EDGE_CODES[span.ends] for span in spans], float),
    )


def _point_rows(points: Iterable[Point | None]) -> Floats:
    numbers: list[float] = []
    for point in points:
        if point is None:
            numbers += np.nan, np.nan, np.nan
        else:
            numbers += to_seconds(point.time), point.alt_deg, point.az_deg
    return np.array(numbers, float).reshape(POINTS_SHAPE)
