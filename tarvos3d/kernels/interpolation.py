"""Eight-point Lagrange interpolation between evenly spaced nodes."""

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.kernels.compiling import kernel

NODES = 8
NODES_BEFORE = 3  # an interval's nodes stand at -3 ... 4, and the interval runs from 0 to 1
NODES_AFTER = 4


def _basis() -> Floats:
    places = np.arange(-NODES_BEFORE, NODES_AFTER + 1.0)
    others = [np.delete(places, node) for node in range(NODES)]
    return np.array([np.poly(rest)[::-1] / np.prod(place - rest) for place, rest in zip(places, others, strict=True)])


BASIS = _basis()  # [node, power]: the polynomial that is 1 at that node and 0 at the others


def weights_between_nodes(steps: int) -> Floats:
    """Each node's weight, (NODES, steps), at the even steps of one interval."""
    return BASIS @ (np.arange(steps) / steps) ** np.arange(NODES)[:, None]


@kernel
def fill_between_nodes(nodes: Floats, weights: Floats, positions: Floats) -> None:
    """Fill `positions` (n, 3), which start at node NODES_BEFORE, with a row for each column of weights."""
    steps = weights.shape[1]
    for interval in range((len(positions) + steps - 1) // steps):
        rows = positions[interval * steps : (interval + 1) * steps].reshape(-1)
        x, y, z = nodes[interval:, 0], nodes[interval:, 1], nodes[interval:, 2]
        # Tuples stay in registers, which lets the loop below use vector instructions.
        xs = (x[0], x[1], x[2], x[3], x[4], x[5], x[6], x[7])
        ys = (y[0], y[1], y[2], y[3], y[4], y[5], y[6], y[7])
        zs = (z[0], z[1], z[2], z[3], z[4], z[5], z[6], z[7])
        for step in range(len(rows) // 3):
            sum_x = sum_y = sum_z = 0.0
            for node in range(NODES):
                weight = weights[node, step]
                sum_x += weight * xs[node]
                sum_y += weight * ys[node]
                sum_z += weight * zs[node]
            rows[3 * step], rows[3 * step + 1], rows[3 * step + 2] = sum_x, sum_y, sum_z
