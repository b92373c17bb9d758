"""Many satellites at once, as arrays."""

from collections.abc import Iterable

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.kernels.shapes import ECCENTRICITY
from tarvos3d.orbits.fleet import elements_table
from tarvos3d.orbits.orbit import PLACEHOLDER_NUMBERS, Orbit
from tarvos3d.orbits.propagator import Propagator
from tarvos3d.orbits.sgp4_orbit import Sgp4Orbit


class Catalogue:
    """Published orbits, propagated in one call."""

    def __init__(self, orbits: Iterable[Orbit]) -> None:
        self.orbits = [orbit for orbit in orbits if isinstance(orbit, Sgp4Orbit)]
        elements = elements_table(self.orbits)
        self.eccentricities = elements[:, ECCENTRICITY]
        self._propagator = Propagator(elements, checked=True)
        self.states_at_each(np.empty(0))  # so that any compiling is done now, and not in a frame

    def states_at(self, time_s: float) -> tuple[Floats, Floats]:
        """Positions and velocities, each (satellites, 3). The position of a decayed satellite is NaN."""
        (positions,), (velocities,) = self.states_at_each(np.array([time_s]))
        return positions, velocities

    def states_at_each(self, times_s: Floats) -> tuple[Floats, Floats]:
        """Positions and velocities at many times, as (times, satellites, 3)."""
        return self._propagator.states_at(times_s)


def is_real_number(norad_id: int | None) -> bool:
    """Whether two orbits with this number are of one satellite."""
    return norad_id not in PLACEHOLDER_NUMBERS


def _satellite_key(orbit: Orbit) -> object:
    return orbit.norad_id if is_real_number(orbit.norad_id) else orbit


def by_satellite(orbits: Iterable[Orbit]) -> list[list[Orbit]]:
    """The element sets of each satellite, in order of their epochs. Of several with one epoch, the first counts."""
    satellites: dict[object, dict[float, Orbit]] = {}
    for orbit in orbits:
        satellites.setdefault(_satellite_key(orbit), {}).setdefault(orbit.epoch_s, orbit)
    return [[sets[epoch_s] for epoch_s in sorted(sets)] for sets in satellites.values()]


def nearest_in_time(orbits: Iterable[Orbit], time_s: float) -> list[Orbit]:
    """One orbit for each satellite: of several element sets, the one whose epoch is nearest."""
    best: dict[object, Orbit] = {}
    for orbit in orbits:
        key = _satellite_key(orbit)
        if key not in best or abs(orbit.epoch_s - time_s) < abs(best[key].epoch_s - time_s):
            best[key] = orbit
    return list(best.values())


def typical_epoch_s(orbits: Iterable[Orbit]) -> float:
    """The median of the epochs."""
    epochs_s = sorted(orbit.epoch_s for orbit in orbits)
    return epochs_s[len(epochs_s) // 2]
