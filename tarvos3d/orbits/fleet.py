"""Many orbits of any kind, as the kernels take them."""

from collections.abc import Sequence
from itertools import chain

import numpy as np
from numpy.typing import ArrayLike

from tarvos3d.base.arrays import Floats
from tarvos3d.kernels.search.grids import BIRTH
from tarvos3d.kernels.search.lasting import find_doubtful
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
    """Orbits with a span each. The birth and the finish in `spans_s` are those of `Orbit.lifetime_within`.

    An orbit is `apart` if our SGP4 cannot propagate it: it is in deep space, or of another kind.
    """

    def __init__(self, orbits: Sequence[Orbit], elements: Floats, starts_s: ArrayLike, ends_s: ArrayLike) -> None:
        self.orbits, self.elements = orbits, elements
        self.spans_s = np.array([starts_s, starts_s, ends_s], float)
        propagator = Propagator(elements)
        self.blocks, self.plausible_km = propagator.blocks, propagator.plausible_km
        self.apart: list[int] = []
        for index, (orbit, is_near) in enumerate(zip(orbits, propagator.is_near.tolist(), strict=True)):
            if not (is_near and isinstance(orbit, Sgp4Orbit)):
                self.apart.append(index)
                self.plausible_km[index] = orbit.plausible_km
        self._cut_to_lifetimes()

    def _cut_to_lifetimes(self) -> None:
        doubtful = np.empty(len(self.orbits), np.int64)
        count = find_doubtful(self.blocks, self.plausible_km, self.spans_s, doubtful)
        for index in {*self.apart, *doubtful[:count].tolist()}:
            start_s, _, end_s = self.spans_s[:, index].tolist()
            self.spans_s[BIRTH:, index] = self.orbits[index].lifetime_within(start_s, end_s)
