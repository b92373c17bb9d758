"""The posterior of orbits that were sighted by eye or with a phone, under any prior."""

from collections.abc import Sequence

import numpy as np

from tarvos3d.base.arrays import Flags, Floats, Indices
from tarvos3d.determine.candidates import Candidates, Prior, Stage, Verdict
from tarvos3d.determine.equinoctial import SCALES, STEPS, states_of_rows
from tarvos3d.determine.sighting.model import COLUMNS, TOP, SightingModel
from tarvos3d.determine.sighting.snapshots import snapshot_passes
from tarvos3d.determine.solver import LevenbergMarquardt

# From here on an orbit is not that of the satellite seen: by its worst residual, or by the chi-square of all.
_MISFIT_SIGMAS = 4.5
_MISFIT_COST, _MISFIT_COST_EACH = 12.0, 5.0
_EXPECTED_COST = 3  # of the prior; each sighting adds 1, and a snapshot with both angles 2


class SightingProblem:
    """A `Problem`. The errors of sightings are taken as stated, so there is no noise to learn."""

    def __init__(self, models: Sequence[SightingModel], prior: Prior, candidates: Candidates) -> None:
        self._models, self._prior, self._candidates = models, prior.at(candidates.epoch_s), candidates
        self._times_s = np.array([model.time_s for model in models])
        self._snapshot_passes = snapshot_passes(models)
        self._by_eye = [index for index, model in enumerate(models) if not model.sighting.is_measured_snapshot]
        whole_snapshots = sum(model.sighting.is_measured_snapshot and model.sighting.has_place for model in models)
        self._expected_cost = _EXPECTED_COST + len(models) + whole_snapshots
        self.solver = LevenbergMarquardt(self._residuals, len(models) * COLUMNS, STEPS, SCALES)

    def judged(self, rows: Floats) -> Verdict:
        laplace = self.solver.laplace_at(rows)
        _, log_peaks = self._of_sightings(rows)
        neg2_log_peaks = self._prior.neg2_log_peaks(rows, self._candidates.components) - 2 * log_peaks
        scores = np.nan_to_num(laplace.costs + laplace.log_determinants + neg2_log_peaks, nan=np.inf, posinf=np.inf)
        # Sightings that disagree more than they should are believed that much less.
        widening = np.nan_to_num(np.maximum(laplace.costs / self._expected_cost, 1), posinf=1)
        return Verdict(scores, laplace.covariances * widening[:, None, None], self._candidates.noise)

    def sigmas(self) -> Floats:
        """The residuals of the candidates, as (orbits, sightings, COLUMNS)."""
        return self._of_sightings(self._candidates.rows)[0]

    def compass_errors_deg(self) -> list[float | None]:
        """By how much each azimuth is too large, if the first candidate is right. None where no compass gave it."""
        states = states_of_rows(self._candidates.rows[:1], self._candidates.epoch_s, self._times_s)
        errors_deg: list[float | None] = [None] * len(self._models)
        for snapshots in self._snapshot_passes:
            misses = snapshots.misses(*snapshots.seen(*states))
            for index, error_deg in zip(snapshots.indices, misses.compass_errors_deg[0].tolist(), strict=True):
                if self._models[index].sighting.compass_doubt_deg:
                    errors_deg[index] = error_deg
        return errors_deg

    def could_be_right(self) -> Flags:
        """Which of the candidates fit the sightings at all."""
        costs = self.solver.laplace_at(self._candidates.rows).costs
        most_cost = _MISFIT_COST + _MISFIT_COST_EACH * len(self._models)
        return (worst_sigmas(self.sigmas()).max(axis=-1) < _MISFIT_SIGMAS) & (costs < most_cost)

    def _of_sightings(self, rows: Floats) -> tuple[Floats, Floats]:
        """The residuals, and the log of the likelihood that they would have if all were 0."""
        positions, velocities = states_of_rows(rows, self._candidates.epoch_s, self._times_s)
        sigmas, log_peaks = np.empty((len(rows), len(self._models), COLUMNS)), np.zeros(len(rows))
        for index in self._by_eye:
            residuals = self._models[index].residuals(positions[:, index], velocities[:, index])
            sigmas[:, index] = residuals.sigmas
            log_peaks += residuals.log_peak
        for snapshots in self._snapshot_passes:
            sigmas[:, snapshots.indices] = snapshots.misses(*snapshots.seen(positions, velocities)).sigmas
            log_peaks -= np.log(snapshots.watched_s(positions[:, snapshots.indices[-1]]))
        return sigmas, log_peaks

    def _residuals(self, rows: Floats, which: Indices) -> Floats:
        sigmas, _ = self._of_sightings(rows.reshape(-1, len(STEPS)))
        of_prior = self._prior.residuals(rows, self._candidates.components[which])
        return np.concatenate([sigmas.reshape(*rows.shape[:2], -1), of_prior], axis=2)


def fitted_to_sightings(
    starts: Candidates, models: Sequence[SightingModel], prior: Prior, stages: tuple[Stage, ...]
) -> Candidates:
    return starts.fitted(lambda batch: SightingProblem(models, prior, batch), len(models) * COLUMNS, stages)


def worst_sigmas(sigmas: Floats) -> Floats:
    """The largest residual of each sighting. Not being at the top of its pass says nothing against a satellite."""
    return np.abs(np.delete(sigmas, TOP, axis=-1)).max(axis=-1)
