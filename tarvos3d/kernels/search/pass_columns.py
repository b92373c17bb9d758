"""What is added to the search's rows to make passes of them: magnitudes and uncertainties."""

import math

from tarvos3d.base.arrays import Flags, Floats, Indices
from tarvos3d.kernels.compiling import kernel, part
from tarvos3d.kernels.search.pass_search import CULMINATION
from tarvos3d.kernels.search.visibility import BRIGHTNESS, PASS_ROW
from tarvos3d.kernels.sgp4.drag import timing_sigma_s
from tarvos3d.kernels.shapes import BSTAR, ECCENTRICITY, EPOCH, MOTION

# What is known of each satellite: its standard magnitude or NaN, and two flags as 0 or 1.
STD_MAG, IS_ESTIMATE, IS_PUBLISHED = range(3)


@kernel
def fill_pass_columns(
    starts: Indices,
    passes: Floats,
    spans: Floats,
    elements: Floats,
    known: Floats,
    ageing: tuple[float, ...],
    owners: Indices,
    span_counts: Indices,
    sigmas_s: Floats,
    are_typical: Flags,
    are_estimates: Flags,
    span_magnitudes: Floats,
) -> None:
    """Fill the last six, which are zeroed. Satellite k has the passes from `starts[k]` up to `starts[k + 1]`."""
    for owner in range(len(elements)):
        motion, eccentricity, bstar = elements[owner, MOTION], elements[owner, ECCENTRICITY], elements[owner, BSTAR]
        for row in range(starts[owner], starts[owner + 1]):
            owners[row], are_typical[row] = owner, known[owner, IS_PUBLISHED] > 0
            age_s = passes[row, CULMINATION] - elements[owner, EPOCH]
            sigmas_s[row] = timing_sigma_s(ageing, motion, eccentricity, bstar, age_s) if are_typical[row] else math.nan
    for span in range(len(spans)):
        row = int(spans[span, PASS_ROW])
        span_counts[row] += 1
        span_magnitudes[span] = _magnitude(known[owners[row], STD_MAG], spans[span, BRIGHTNESS])
        if not math.isnan(span_magnitudes[span]):
            are_estimates[row] = known[owners[row], IS_ESTIMATE] > 0


@part
def _magnitude(std_mag: float, brightness: float) -> float:
    """The magnitude at a multiple of the standard brightness. NaN where no light comes."""
    return std_mag - 2.5 * math.log10(brightness) if brightness > 0 else math.nan
