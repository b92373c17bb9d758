"""Takes a batch of orbits through the search kernel. Any thread may run it."""

import math
from collections.abc import Sequence

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.kernels.search.grids import BEGIN, GRID_COLUMNS, all_nodes_s, fill_grid
from tarvos3d.kernels.search.sweep import sweep
from tarvos3d.orbits.fleet import Fleet, elements_table
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.brightness import which_are_flat
from tarvos3d.passes.history import Turn
from tarvos3d.passes.search.rows import Rows
from tarvos3d.sky.frames import sidereal_at_midnight
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import DAY_S

Failure = tuple[Orbit, float]  # and the time at which it gives out
_NO_NODES = np.empty((0, 4))


class Sweep:
    """`sun` is a `sun_table` for the times that will be searched, from `start_s` on."""

    def __init__(self, site: Site, start_s: float, floor_rad: float, max_sun_alt_deg: float, sun: Floats) -> None:
        self._site, self._floor_rad, self._max_sun_alt_deg, self._sun = site, floor_rad, max_sun_alt_deg, sun
        self._sidereal = sidereal_at_midnight(math.floor(start_s / DAY_S))

    def rows_of(self, turns: Sequence[Turn]) -> tuple[Rows, list[Failure]]:
        """The orbits must be of one kind, and so share their model of the site and of daylight."""
        orbits, starts_s, ends_s = zip(*turns, strict=True)
        fleet = Fleet(orbits, elements_table(orbits), starts_s, ends_s)
        grids = np.zeros((len(orbits), GRID_COLUMNS))
        nodes_apart = _nodes_apart(fleet, grids) if fleet.apart else _NO_NODES
        daylight = orbits[0].daylight(self._max_sun_alt_deg)
        limits = (
            math.sin(self._floor_rad),
            math.sin(math.radians(daylight.min_sun_alt_deg)),
            math.sin(math.radians(daylight.max_sun_alt_deg)),
        )
        pass_starts, passes, spans, deaths_s = sweep(
            fleet.elements,
            fleet.blocks,
            fleet.plausible_km,
            fleet.spans_s,
            grids,
            nodes_apart,
            self._sidereal,
            orbits[0].site_frame(self._site),
            self._sun,
            limits,
            daylight.shadow_hides,
            which_are_flat(orbits),
        )

        failures = []
        _, births_s, lasts_s = fleet.spans_s.tolist()
        for index, (turn, birth_s, death_s) in enumerate(zip(turns, births_s, deaths_s.tolist(), strict=True)):
            if birth_s > turn.first_s or death_s < turn.last_s:
                failure_s = _failure_s(turn, (birth_s, lasts_s[index]), searched_s=(grids[index, BEGIN], death_s))
                failures.append((turn.orbit, float(failure_s)))
        # Copies, which give back the room that the kernel did not need.
        return Rows(orbits, fleet.elements, pass_starts, passes.copy(), spans.copy()), failures


def _nodes_apart(fleet: Fleet, grids: Floats) -> Floats:
    """Lay the grids of the orbits that the kernel cannot propagate, and return their nodes."""
    times_s, positions = [], []
    for index in fleet.apart:
        fill_grid(grids[index], fleet.elements[index], fleet.spans_s[:, index])
        times_s.append(all_nodes_s(grids[index]))
        positions.append(fleet.orbits[index].unchecked_states_at(times_s[-1])[0])
    return np.column_stack([np.concatenate(times_s), np.concatenate(positions)])


def _failure_s(turn: Turn, life_s: tuple[float, float], searched_s: tuple[float, float]) -> float:
    """The time to name for an orbit that does not last through its turn."""
    birth_s, last_s = life_s
    if birth_s < last_s:
        return searched_s[0] if birth_s > turn.first_s else searched_s[1]
    # No part of the turn is left.
    return last_s if last_s < turn.last_s else min(birth_s, turn.last_s)
