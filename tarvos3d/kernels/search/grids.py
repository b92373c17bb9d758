"""The times at which a search looks at each satellite. They are fixed, so that any span finds the same passes."""

import math

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.base.earth import DAY_S
from tarvos3d.kernels.compiling import part
from tarvos3d.kernels.interpolation import NODES, NODES_AFTER, NODES_BEFORE
from tarvos3d.kernels.shapes import ECCENTRICITY, MOTION, node_step_s

# A grid is a row: the times at which the search begins and ends, the time at which the first interval opens, the length
# of an interval, their number, and how many of them make a group of about one revolution.
BEGIN, END, ORIGIN, STEP, INTERVALS, STRIDE, GRID_COLUMNS = range(7)
# A span is a column of three times. The birth is later than the start where the elements give out going back in time.
START, BIRTH, FINISH = range(3)


@part
def fill_grid(grid: Floats, elements: Floats, span_s: Floats) -> None:
    start_s, birth_s, end_s = span_s[START], span_s[BIRTH], span_s[FINISH]
    period_s = DAY_S / elements[MOTION]
    step_s = node_step_s(period_s, elements[ECCENTRICITY])
    if birth_s > start_s:  # stay well clear of where the elements give out
        start_s = birth_s + period_s + NODES_AFTER * step_s
    grid[BEGIN], grid[END], grid[STEP] = start_s, end_s, step_s
    grid[ORIGIN] = math.floor(start_s / step_s) * step_s
    grid[INTERVALS] = math.ceil((end_s - grid[ORIGIN]) / step_s) if start_s < end_s else 0
    grid[STRIDE] = max(round(min(period_s, DAY_S) / step_s), 1)


@part
def node_count(grid: Floats) -> int:
    """How many nodes it takes to search every interval."""
    return int(grid[INTERVALS]) + NODES - 1


def all_nodes_s(grid: Floats) -> Floats:
    return grid[ORIGIN] + np.arange(-NODES_BEFORE, node_count(grid) - NODES_BEFORE) * grid[STEP]


@part
def fill_middles(grid: Floats, times_s: Floats) -> int:
    """The middle of each group and of one more, where the screening needs a state. Returns their number."""
    middles = math.ceil(grid[INTERVALS] / grid[STRIDE]) + 1
    for group in range(middles):
        times_s[group] = grid[ORIGIN] + (group + 0.5) * grid[STRIDE] * grid[STEP]
    return middles
