"""Many orbits of any kind, each asked about times of its own."""

from collections.abc import Sequence
from itertools import chain

import numpy as np

from tarvos3d.base.arrays import Floats, Indices
from tarvos3d.kernels.shapes import ELEMENT_COLUMNS
from tarvos3d.orbits.elements import MeanElements, table_row
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.orbits.propagator import Propagator
from tarvos3d.orbits.sgp4_orbit import Sgp4Orbit
from tarvos3d.sky.time import DAY_S


def elements_of(orbit: Orbit) -> MeanElements:
    """For an orbit of another kind than SGP4's, they have only its epoch, size and shape."""
    if isinstance(orbit, Sgp4Orbit):
        return orbit.elements
    return MeanElements(orbit.epoch_s, DAY_S / orbit.period_s, orbit.eccentricity, orbit.inclination_deg, 0, 0, 0)


def elements_table(orbits: Sequence[Orbit]) -> Floats:
    """A row for each orbit, as the kernels take it."""
    numbers = chain.from_iterable(map(table_row, map(elements_of, orbits)))
    return np.fromiter(numbers, float, len(orbits) * ELEMENT_COLUMNS).reshape(-1, ELEMENT_COLUMNS)


class Fleet:
    """The near-Earth ones are worked out in one call, and the rest one by one."""

    def __init__(self, orbits: Sequence[Orbit]) -> None:
        self.orbits, self.elements = orbits, elements_table(orbits)
        self._propagator = Propagator(self.elements)
        self.plausible_km = self._propagator.plausible_km
        self._apart: list[int] = []  # those that the kernel cannot propagate
        for index, (orbit, is_near) in enumerate(zip(orbits, self._propagator.is_near.tolist(), strict=True)):
            if not (is_near and isinstance(orbit, Sgp4Orbit)):
                self._apart.append(index)
                self.plausible_km[index] = orbit.plausible_km

    def unchecked_states_along(self, starts: Indices, times_s: Floats) -> tuple[Floats, Floats]:
        """Positions and velocities, each (times, 3). Orbit k has the times from `starts[k]` up to `starts[k + 1]`."""
        positions, velocities = self._propagator.near_states_along(starts, times_s)
        for index in self._apart:
            own = slice(starts[index], starts[index + 1])
            positions[own], velocities[own] = self.orbits[index].unchecked_states_at(times_s[own])
        return positions, velocities

    def lifetimes_within(self, starts_s: Floats, ends_s: Floats) -> tuple[Floats, Floats]:
        """As `Orbit.lifetime_within`, for a span each."""
        firsts_s, lasts_s = starts_s.copy(), ends_s.copy()
        are_lasting = self._propagator.surely_lasting(starts_s, ends_s).tolist()
        doubtful = {*self._apart, *(index for index, is_lasting in enumerate(are_lasting) if not is_lasting)}
        for index in doubtful:
            span_s = float(starts_s[index]), float(ends_s[index])
            firsts_s[index], lasts_s[index] = self.orbits[index].lifetime_within(*span_s)
        return firsts_s, lasts_s
