"""How noisy a track is, as three numbers: in direction (degrees), in time (seconds), and a factor on SGP4's errors."""

from collections.abc import Callable

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.measurements.track import Track

ANGLE, TIMING, MODEL = range(3)

USUAL_NOISE = np.array([0.04, 0.2, 1.0])  # where nothing is stated
# Observers state the best that their means allow. This much comes on top, unless the residuals say otherwise.
_BEYOND_STATED = np.array([0.002, 0.05, 1.0])
_SHARE_OF_STATED = 0.5
_LOG_SIGMAS = np.array([1.2, 1.0, 0.7])  # how far from what is expected each may be
_LEVELS = np.geomspace([0.0002, 0.003, 0.5], [10.0, 100.0, 100.0], 31)
_LEAST_SPARE = 0.05
_TAIL_FREEDOM = 6.0  # of Student's distribution: real errors have more far ones than a normal distribution


def expected_noise(track: Track) -> Floats:
    expected = USUAL_NOISE.copy()
    for part, stated in ((ANGLE, track.sigmas_deg), (TIMING, track.sigmas_s)):
        if stated.all():
            expected[part] = max(_BEYOND_STATED[part], _SHARE_OF_STATED * stated.min())
    return expected


def noise_neg2_log_density(noise: Floats, expected: Floats) -> Floats:
    """Minus twice the log of the chance of each row of noise."""
    return ((np.log(noise / expected) / _LOG_SIGMAS) ** 2).sum(axis=1)


def student_neg2_log_density(sigmas: Floats) -> Floats:
    """Minus twice the log of the chance of a residual."""
    return (_TAIL_FREEDOM + 1) * np.log1p(sigmas**2 / (_TAIL_FREEDOM + 1))


def likeliest_level(
    part: int, expected: Floats, misses: Floats, spare: Floats, variances_at: Callable[[Floats], Floats]
) -> Floats:
    """One part of the noise, for each orbit. With few points to spare, it leans on what is expected.

    `misses` are (orbits, 2, n), and `spare` is the share of each that the fit could not absorb. `variances_at` gives
    their variances for levels (levels, 1, 1).
    """
    levels = _LEVELS[:, part]
    variances = variances_at(levels[:, None, None])
    # What the fit absorbs in part looks smaller than it is.
    sigmas = misses / np.sqrt(variances * np.maximum(spare, _LEAST_SPARE))
    costs = (spare * (np.log(variances) + student_neg2_log_density(sigmas))).sum(axis=(2, 3))
    costs += (np.log(levels / expected[part])[:, None] / _LOG_SIGMAS[part]) ** 2
    weights = np.exp((costs.min(axis=0) - costs) / 2)
    return np.exp(np.log(levels) @ weights / weights.sum(axis=0))
