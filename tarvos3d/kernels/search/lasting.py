"""Which satellites drag cannot bring down in a span, by a bound on SGP4's terms. Only the others need to be probed."""

from tarvos3d.base.arrays import Floats, Indices
from tarvos3d.base.earth import DAY_S, SGP4_RADIUS_KM
from tarvos3d.kernels.compiling import kernel
from tarvos3d.kernels.search.grids import FINISH, START
from tarvos3d.kernels.sgp4.motion import FAILING_E
from tarvos3d.kernels.sgp4.terms import LANES, MINUTE_S, Blocks

FIRST_PROBE_S = DAY_S  # the age at which an orbit is first tested for decay; each further probe is twice as old
_PERIODIC = 0.005  # more than the periodic terms add to the distance or take from it, as a share of the axis


@kernel
def find_doubtful(blocks: Blocks, plausible_km: Floats, spans_s: Floats, doubtful: Indices) -> int:
    """List the satellites that may not stay plausible from their epoch to the last probe, and return their number.

    Each has a column of `spans_s`. Those in deep space are always listed.
    """
    count = 0
    for row in range(len(plausible_km)):
        terms, lane = blocks[row // LANES], row % LANES
        age_s = max(terms.epoch_s[lane] - spans_s[START, row], spans_s[FINISH, row] - terms.epoch_s[lane])
        t = max(2 * age_s, FIRST_PROBE_S) / MINUTE_S
        c1, d2, d3, d4 = abs(terms.c1[lane]), abs(terms.d2[lane]), abs(terms.d3[lane]), abs(terms.d4[lane])
        shrink = t * (c1 + t * (d2 + t * (d3 + t * d4)))
        e_change = abs(terms.bstar_c4[lane]) * t + 2 * abs(terms.bstar_c5[lane])
        swing = terms.e0[lane] + e_change + _PERIODIC
        axis_km = terms.a0[lane] * SGP4_RADIUS_KM
        nearest_km, farthest_km = axis_km * (1 - shrink) ** 2 * (1 - swing), axis_km * (1 + shrink) ** 2 * (1 + swing)
        has_ellipse = shrink < 1 and terms.e0[lane] - e_change > FAILING_E
        if not (has_ellipse and plausible_km[row, 0] < nearest_km and farthest_km < plausible_km[row, 1]):
            doubtful[count] = row
            count += 1
    return count
