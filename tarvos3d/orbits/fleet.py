"""Many orbits of any kind, as the kernels take them."""

from collections.abc import Sequence
from itertools import chain

import numpy as np

from tarvos3d.base.arrays import Floats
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
    """An orbit is apart if our SGP4 cannot propagate it: it is in deep space, or of another kind."""

    def __init__(self, orbits: Sequence[Orbit]) -> None:
        self.orbits, self.elements = orbits, elements_table(orbits)
        self._propagator = Propagator(self.elements)
        self.blocks, self.plausible_km = self._propagator.blocks, self._propagator.plausible_km
        self.apart: list[int] = []
        for index, (orbit, is_near) in enumerate(zip(orbits, self._propagator.is_near.tolist(), strict=True)):
            if not (is_near and isinstance(orbit, Sgp4Orbit)):
                self.apart.append(index)
                self.plausible_km[index] = orbit.plausible_km

    def lifetimes_within(self, starts_s: Floats, ends_s: Floats) -> tuple[Floats, Floats]:
        """As `Orbit.lifetime_within`, for a span each."""
        firsts_s, lasts_s = starts_s.copy(), ends_s.copy()
        are_lasting = self._propagator.surely_lasting(starts_s, ends_s).tolist()
        doubtful = {*self.apart, *(index for index, is_lasting in enumerate(are_lasting) if not is_lasting)}
        for index in doubtful:
            span_s = float(starts_s[index]), float(ends_s[index])
            firsts_s[index], lasts_s[index] = self.orbits[index].lifetime_within(*span_s)
        return firsts_s, lasts_s
