"""The whole search for a batch of satellites in one call: a grid of times, screening, SGP4 at the nodes, the passes."""

import numpy as np

from tarvos3d.base.arrays import Flags, Floats, Indices
from tarvos3d.kernels.compiling import kernel, part
from tarvos3d.kernels.interpolation import NODES
from tarvos3d.kernels.search.arc import ARC_ROWS, FIXED, IS_FLAT
from tarvos3d.kernels.search.grids import STEP, fill_grid, fill_middles, node_count
from tarvos3d.kernels.search.pass_search import (
    NONE_YET,
    PASS_COLUMNS,
    SEEN_COLUMNS,
    fix_limits,
    seen_from_site,
    strike_implausible,
    to_degrees,
    walk,
)
from tarvos3d.kernels.search.screening import screen
from tarvos3d.kernels.search.visibility import BRIGHTNESS, SPAN_COLUMNS
from tarvos3d.kernels.sgp4.motion import STATE
from tarvos3d.kernels.sgp4.states import fill_along, spread_terms
from tarvos3d.kernels.sgp4.terms import TERMS, Blocks

_SPANS_PER_NODE = 2  # an interval is too short to hold more than one dusk and one shadow


@kernel
def sweep(
    elements: Floats,
    blocks: Blocks,
    plausible_km: Floats,
    spans_s: Floats,
    grids: Floats,
    nodes_apart: Floats,
    sidereal: tuple[float, float],
    frame: Floats,
    sun: Floats,
    limits: tuple[float, float, float],
    shadow: bool,
    are_flat: Flags,
) -> tuple[Indices, Floats, Floats, Floats]:
    """Where each satellite's passes start, the passes, their visible spans, and the time at which each search ended.

    Each satellite has a column of `spans_s` for `fill_grid`, and a row of zeros in `grids` to be filled. One that our
    SGP4 cannot propagate brings its grid, and all of its nodes as the next rows of time, x, y, z in `nodes_apart`.
    A search ends early at the first node that is NaN or implausible.

    `sidereal` is a time and the angle then. `frame` has the site's east, north and up in Earth-fixed axes, then the
    Earth's centre as the site sees it. `sun` has rows of time, x, y, z. `limits` are those of `fix_limits`.
    """
    is_apart = np.empty(len(grids), np.bool_)
    all_nodes = most_nodes = NONE_YET
    for satellite in range(len(grids)):
        is_apart[satellite] = grids[satellite, STEP] > 0
        if not is_apart[satellite]:
            fill_grid(grids[satellite], elements[satellite], spans_s[:, satellite])
        all_nodes += node_count(grids[satellite])
        most_nodes = max(most_nodes, node_count(grids[satellite]))

    times_s, positions, velocities = np.empty(most_nodes), np.empty((most_nodes, 3)), np.empty((most_nodes, 3))
    terms, state = np.empty(1, TERMS), np.empty(1, STATE)
    seen, arc = np.empty((most_nodes, SEEN_COLUMNS)), np.empty((ARC_ROWS, NODES))
    fix_limits(arc, frame, limits)
    passes, spans = np.empty((all_nodes, PASS_COLUMNS)), np.empty((_SPANS_PER_NODE * all_nodes, SPAN_COLUMNS))
    starts, ends_s = np.empty(len(grids) + 1, np.int64), np.empty(len(grids))
    count = span_count = used_apart = starts[0] = NONE_YET

    for satellite in range(len(grids)):
        grid, arc[FIXED, IS_FLAT] = grids[satellite], are_flat[satellite]
        if is_apart[satellite]:
            nodes = _take_nodes(nodes_apart[used_apart:], grid, times_s, positions)
            used_apart += nodes
        else:
            spread_terms(blocks, satellite, terms)
            middles = fill_middles(grid, times_s)
            fill_along(terms[0], state[0], times_s[:middles], positions, velocities)
            nodes = screen(positions[:middles], velocities, grid, sidereal, frame, limits[0], times_s)
            fill_along(terms[0], state[0], times_s[:nodes], positions, velocities)
        seen_from_site(times_s[:nodes], positions, sun, frame, sidereal[0], sidereal[1], seen)
        strike_implausible(positions[:nodes], plausible_km[satellite], seen)
        count, new_spans, ends_s[satellite] = walk(
            times_s[:nodes], seen, grid, shadow, arc, passes, count, spans[span_count:]
        )
        starts[satellite + 1] = count
        span_count += new_spans

    to_degrees(passes[:count], PASS_COLUMNS)
    to_degrees(spans[:span_count], BRIGHTNESS)
    return starts, passes[:count], spans[:span_count], ends_s


@part
def _take_nodes(rows: Floats, grid: Floats, times_s: Floats, positions: Floats) -> int:
    nodes = node_count(grid)
    for node in range(nodes):
        times_s[node] = rows[node, 0]
        for axis in range(3):
            positions[node, axis] = rows[node, 1 + axis]
    return nodes
