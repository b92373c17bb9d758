"""SGP4 for many satellites at the same times, or for one at many times."""

import math

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.kernels.compiling import inlined, kernel, part
from tarvos3d.kernels.sgp4.motion import STATE, advance
from tarvos3d.kernels.sgp4.terms import LANES, TERMS, Block, Blocks

_TERM_COUNT = TERMS.itemsize // np.zeros(LANES).nbytes


@inlined
def _store(state: Block, lane: int, positions: Floats, velocities: Floats, row: int) -> None:
    positions[row, 0], positions[row, 1], positions[row, 2] = state.x[lane], state.y[lane], state.z[lane]
    velocities[row, 0], velocities[row, 1], velocities[row, 2] = state.vx[lane], state.vy[lane], state.vz[lane]


@kernel
def fill_at_shared_times(
    blocks: Blocks, plausible_km: Floats, times_s: Floats, positions: Floats, velocities: Floats
) -> None:
    """Fill arrays (times, satellites, 3). A position is NaN outside its satellite's row of `plausible_km`."""
    state = np.empty(1, STATE)
    for moment in range(len(times_s)):
        places, speeds = positions[moment], velocities[moment]
        for lane in range(LANES):
            state[0].time_s[lane] = times_s[moment]
        for block in range(len(blocks)):
            advance(blocks[block], state[0])
            for row in range(block * LANES, min((block + 1) * LANES, len(places))):
                _store(state[0], row % LANES, places, speeds, row)
                squared_km2 = places[row, 0] ** 2 + places[row, 1] ** 2 + places[row, 2] ** 2
                nearest_km, farthest_km = plausible_km[row, 0], plausible_km[row, 1]
                if squared_km2 < nearest_km**2 or squared_km2 > farthest_km**2:
                    places[row, 0] = places[row, 1] = places[row, 2] = math.nan


@inlined
def spread_terms(blocks: Blocks, satellite: int, spread: Blocks) -> None:
    """Put one satellite into every lane of the one block of `spread`, so that the lanes can be times."""
    all_numbers, spread_numbers = blocks.view(np.float64), spread.view(np.float64)
    first_term = satellite // LANES * _TERM_COUNT * LANES + satellite % LANES
    for term in range(_TERM_COUNT):
        value = all_numbers[first_term + term * LANES]
        for lane in range(LANES):
            spread_numbers[term * LANES + lane] = value


@part
def fill_along(spread: Block, state: Block, times_s: Floats, positions: Floats, velocities: Floats) -> None:
    """Fill a row for each time, unchecked."""
    for first in range(0, len(times_s), LANES):
        for lane in range(LANES):
            state.time_s[lane] = times_s[min(first + lane, len(times_s) - 1)]
        advance(spread, state)
        for row in range(first, min(first + LANES, len(times_s))):
            _store(state, row - first, positions, velocities, row)
