"""Published elements, held against sightings. These mostly tell how early or late the satellite is."""

from dataclasses import replace

import numpy as np

from tarvos3d.base.arrays import Floats, Indices
from tarvos3d.determine.candidates import Candidates
from tarvos3d.determine.element_prior import Heritage
from tarvos3d.determine.equinoctial import REACHES, STEPS, states_of_rows
from tarvos3d.determine.sighting.model import SightingGauge, could_be_the_one, misses_of_all
from tarvos3d.determine.solver import Descent
from tarvos3d.determine.track.noise import USUAL_NOISE

_ROUNDS = 15


def sighted_candidates(heritage: Heritage, gauges: list[SightingGauge]) -> Candidates:
    """One for each fate under which the satellite could be the one seen, best first."""
    before = heritage.candidates(USUAL_NOISE)
    times_s = np.array([gauge.time_s for gauge in gauges])

    def misses_of(rows: Floats) -> tuple[Floats, Floats]:
        return misses_of_all(gauges, *states_of_rows(rows, heritage.epoch_s, times_s))

    def residuals(rows: Floats, which: Indices) -> Floats:
        sigmas, _ = misses_of(rows.reshape(-1, len(STEPS)))
        return np.concatenate([sigmas.reshape(*rows.shape[:2], -1), heritage.residuals(rows, which)], axis=2)

    descent = Descent(residuals, 0, STEPS, REACHES)
    rows = descent.minimised(before.rows, _ROUNDS)
    shapes = descent.shapes_at(rows)
    sigmas, log_sharpness = misses_of(rows)
    costs = (shapes.residuals**2).sum(axis=1)
    scores = costs + shapes.log_sharpness + heritage.rarity(rows, before.kinds) - 2 * log_sharpness
    fitted = replace(before, rows=rows, scores=scores, covariances=shapes.covariances)
    found = fitted[could_be_the_one(sigmas, costs)]
    return found[np.argsort(found.scores)]
