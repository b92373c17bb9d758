"""The search kernel's rows, and what is added to make passes of them: names, magnitudes and uncertainties."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tarvos3d.base.arrays import Floats, Indices
from tarvos3d.kernels.search.pass_columns import IS_PUBLISHED, fill_pass_columns
from tarvos3d.kernels.search.pass_search import CULMINATION
from tarvos3d.kernels.search.visibility import BEGINS, BRIGHTNESS, ENDS, PASS_ROW
from tarvos3d.orbits.ageing import PUBLISHED
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.brightness import standard_magnitude
from tarvos3d.passes.search.table import POINTS_SHAPE, PassColumns, PassTable, SpanColumns


class Rows(NamedTuple):
    """What the kernel found for a batch. Orbit k has the passes from `starts[k]` up to `starts[k + 1]`."""

    orbits: Sequence[Orbit]
    elements: Floats
    starts: Indices
    passes: Floats
    spans: Floats
    hidden: tuple[int, ...] = ()  # the passes of which a horizon has left no span

    @property
    def owners(self) -> Indices:
        """The orbit of each pass."""
        return np.arange(len(self.orbits)).repeat(self.starts[1:] - self.starts[:-1])

    @property
    def pass_rows(self) -> Indices:
        """The pass of each span."""
        return self.spans[:, PASS_ROW].astype(int)

    def only_visible(self) -> "Rows":
        spans = self.spans.copy()
        kept, spans[:, PASS_ROW] = np.unique(self.pass_rows, return_inverse=True)
        return Rows(self.orbits, self.elements, kept.searchsorted(self.starts), self.passes[kept], spans)


def tabulate(rows: Rows, std_mag: float | None) -> PassTable:
    """`std_mag` stands for every satellite's own standard magnitude."""
    count = len(rows.passes)
    passes = PassColumns(
        owner=np.zeros(count, np.int64),
        points=rows.passes.reshape(POINTS_SHAPE),
        time_sigma_s=np.zeros(count),
        time_sigma_is_typical=np.zeros(count, bool),
        magnitude_is_estimate=np.zeros(count, bool),
        behind_horizon=np.zeros(count, bool),
        span_count=np.zeros(count, np.int64),
    )
    spans = SpanColumns(
        points=rows.spans[:, :BRIGHTNESS].reshape(POINTS_SHAPE),
        magnitude=np.zeros(len(rows.spans)),
        begins=rows.spans[:, BEGINS],
        ends=rows.spans[:, ENDS],
    )
    known = [_known_of(orbit, std_mag) for orbit in rows.orbits]
    fill_pass_columns(
        rows.starts,
        rows.passes,
        rows.spans,
        rows.elements,
        np.array(known, float),
        tuple(PUBLISHED),
        passes.owner,
        passes.span_count,
        passes.time_sigma_s,
        passes.time_sigma_is_typical,
        passes.magnitude_is_estimate,
        spans.magnitude,
    )
    for row in rows.hidden:
        passes.behind_horizon[row] = True
    for index, facts in enumerate(known):
        if not facts[IS_PUBLISHED]:
            _fill_stated_sigmas(rows, index, passes.time_sigma_s)
    return PassTable([orbit.name for orbit in rows.orbits], [orbit.norad_id for orbit in rows.orbits], passes, spans)


def _known_of(orbit: Orbit, std_mag: float | None) -> tuple[float, bool, bool]:
    """A row of the kernel's `known`."""
    if std_mag is not None:
        return std_mag, False, orbit.is_published
    magnitude, is_estimate = standard_magnitude(orbit) or (math.nan, False)
    return magnitude, is_estimate, orbit.is_published


def _fill_stated_sigmas(rows: Rows, index: int, sigmas_s: Floats) -> None:
    """Fills in the uncertainties of the passes of one orbit, if it knows them."""
    own = slice(rows.starts[index], rows.starts[index + 1])
    if own.start < own.stop:
        stated_s = rows.orbits[index].time_sigmas_s(rows.passes[own, CULMINATION])
        if stated_s is not None:
            sigmas_s[own] = stated_s
