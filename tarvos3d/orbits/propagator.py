"""SGP4 for a table of elements: our kernel near the Earth, and the sgp4 library in deep space."""

import math
from functools import cached_property

import numpy as np
from sgp4.api import SatrecArray

from tarvos3d.base.arrays import Floats, Indices
from tarvos3d.kernels.sgp4.states import fill_at_shared_times
from tarvos3d.kernels.sgp4.terms import fill_terms, zeroed_blocks
from tarvos3d.kernels.shapes import EPOCH
from tarvos3d.kernels.threads import meanwhile, on_every_core
from tarvos3d.orbits.elements import satrec_of
from tarvos3d.sky.time import DAY_S, JULIAN_DATE_1970

_PIECE = 200_000  # states for one thread at a time: some ten milliseconds
_WORTH_A_THREAD = 5000  # states


class Propagator:
    """`table` has a row for each satellite, with the fields of `MeanElements`.

    A position is NaN where SGP4 fails. With `checked`, it is also NaN outside the satellite's row of `plausible_km`:
    nearest and farthest.
    """

    def __init__(self, table: Floats, *, checked: bool = False) -> None:
        self._table = np.ascontiguousarray(table)
        self._is_checked = checked
        self.blocks = zeroed_blocks(len(table))
        self.is_near = np.empty(len(table), dtype=bool)
        self.plausible_km = np.empty((len(table), 2))
        fill_terms(self._table, self.blocks, self.is_near, self.plausible_km)

    def states_at(self, times_s: Floats) -> tuple[Floats, Floats]:
        """Positions and velocities, each (times, satellites, 3)."""
        times_s = np.array(times_s, dtype=float)
        positions, velocities = np.empty((2, len(times_s), len(self._table), 3))
        moments = math.ceil(_PIECE / max(len(self._table), 1))

        pieces = [slice(first, first + moments) for first in range(0, max(len(times_s), 1), moments)]

        def fill_piece(piece: slice) -> None:
            fill_at_shared_times(self.blocks, self._limits_km, times_s[piece], positions[piece], velocities[piece])

        def fill_near() -> None:
            list(on_every_core(fill_piece, pieces))

        if not len(self._deep):
            fill_near()
            return positions, velocities
        # The library holds the interpreter's lock and the kernel does not, so the two can work at once.
        with meanwhile(fill_near, is_long=len(times_s) * (len(self._table) - len(self._deep)) > _WORTH_A_THREAD):
            deep = [self._deep_states(times_s[piece]) for piece in pieces]
        for piece, (places, speeds) in zip(pieces, deep, strict=True):
            positions[piece, self._deep], velocities[piece, self._deep] = places, speeds
        return positions, velocities

    @cached_property
    def _limits_km(self) -> Floats:
        return self.plausible_km if self._is_checked else np.full((len(self._table), 2), (0.0, math.inf))

    @cached_property
    def _deep(self) -> Indices:
        return np.flatnonzero(~self.is_near)

    @cached_property
    def _deep_records(self) -> SatrecArray:
        return SatrecArray([satrec_of(*row) for row in self._table[self._deep].tolist()])

    def _deep_states(self, times_s: Floats) -> tuple[Floats, Floats]:
        # SGP4 integrates resonant orbits outward from the epoch, and starts afresh for each step back towards it.
        order = np.argsort(np.abs(times_s - self._table[self._deep[0], EPOCH]))
        _, places, speeds = self._deep_records.sgp4(np.full(len(order), JULIAN_DATE_1970), times_s[order] / DAY_S)
        if self._is_checked:
            radii_km, limits_km = np.sqrt(np.einsum("stk,stk->st", places, places)), self.plausible_km[self._deep]
            places[(radii_km < limits_km[:, :1]) | (radii_km > limits_km[:, 1:])] = np.nan
        back = np.argsort(order)
        return places.swapaxes(0, 1)[back], speeds.swapaxes(0, 1)[back]
