"""What a horizon leaves of the spans that a search has found. It is a step of its own, after the search."""

import math

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.base.errors import InputError
from tarvos3d.base.language import tr
from tarvos3d.kernels.interpolation import NODES_AFTER, NODES_BEFORE
from tarvos3d.kernels.search.skyline import NO_ROOM, clear_pieces
from tarvos3d.kernels.search.visibility import BEGINS, BRIGHTNESS, ENDS, FIRST, LAST, PASS_ROW, PEAK, SPAN_COLUMNS
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.brightness import is_flat
from tarvos3d.passes.search.rows import Rows
from tarvos3d.sky.frames import sidereal_angle_rad
from tarvos3d.sky.horizon import TURN_DEG, Horizon
from tarvos3d.sky.site import Site

_USUAL_PIECES = 16
_SAME_S = 1e-5  # what rounding does to a time


class Skyline:
    """A horizon at its site. `sun` is a `sun_table` for the times that will be asked about."""

    def __init__(self, horizon: Horizon, site: Site, sun: Floats) -> None:
        if not isinstance(horizon, Horizon):
            raise InputError(tr("The horizon must be a Horizon. For a file, call read_horizon."), "horizon")
        self._site, self._sun = site, sun
        self._rows = np.vstack([np.add(horizon.ring, (turns * TURN_DEG, 0)) for turns in (-1, 0, 1)])

    def cut(self, rows: Rows) -> Rows:
        """The same passes, with only those parts of their spans that stand above the horizon."""
        if not len(rows.spans):
            return rows
        orbits = [rows.orbits[owner] for owner in rows.owners[rows.pass_rows].tolist()]
        spans = np.vstack(list(map(self._cut_span, orbits, rows.spans)))
        hidden = set(rows.spans[:, PASS_ROW].tolist()) - set(spans[:, PASS_ROW].tolist())
        return rows._replace(spans=spans, hidden=tuple(map(int, hidden)))

    def clear_between(self, orbit: Orbit, first_s: float, last_s: float) -> Floats:
        """Rows of spans for the stretches above the horizon, whether sunlit or not."""
        step_s = orbit.node_step_s
        nodes = np.arange(math.floor(first_s / step_s) - NODES_BEFORE, math.ceil(last_s / step_s) + NODES_AFTER)
        times_s = nodes.astype(float) * step_s
        positions, _ = orbit.unchecked_states_at(times_s)
        sidereal_rad, frame = float(sidereal_angle_rad(first_s)), orbit.site_frame(self._site)
        room = _USUAL_PIECES
        while True:
            pieces = np.zeros((room, SPAN_COLUMNS))
            count = clear_pieces(
                times_s,
                positions,
                (first_s, last_s),
                sidereal_rad,
                frame,
                self._sun,
                self._rows,
                is_flat(orbit),
                pieces,
            )
            if count != NO_ROOM:
                return pieces[:count]
            room *= 4

    def _cut_span(self, orbit: Orbit, span: Floats) -> Floats:
        """What the horizon has not touched stays as the search found it."""
        pieces = self.clear_between(orbit, float(span[FIRST]), float(span[LAST]))
        for piece in pieces:
            keeps_first, keeps_last = piece[FIRST] < span[FIRST] + _SAME_S, piece[LAST] > span[LAST] - _SAME_S
            if keeps_first and keeps_last:
                return span[None]
            if keeps_first:
                piece[FIRST:PEAK], piece[BEGINS] = span[FIRST:PEAK], span[BEGINS]
            if keeps_last:
                piece[LAST:BRIGHTNESS], piece[ENDS] = span[LAST:BRIGHTNESS], span[ENDS]
            if piece[FIRST] <= span[PEAK] <= piece[LAST]:
                piece[PEAK:LAST] = span[PEAK:LAST]
            piece[BRIGHTNESS], piece[PASS_ROW] = min(piece[BRIGHTNESS], span[BRIGHTNESS]), span[PASS_ROW]
        return pieces
