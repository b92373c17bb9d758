"""Robust least squares from many starts at once, which shares numpy's overhead among them.

Short arcs leave long, bent valleys. Each damped step is therefore followed by a second one that undoes its bend
(geodesic acceleration, after Transtrum and Sethna).
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from tarvos3d.base.arrays import Floats, Indices
from tarvos3d.determine.least_squares import probes_of, softened, softening_weights

# Parameters (starts, rows, n) and the numbers of those starts in, residuals (starts, rows, m) in sigmas out.
ManyResiduals = Callable[[Floats, Indices], Floats]

_FIRST_DAMPING, _DAMPING_FACTOR = 0.3, 8.0
_TRIES_A_ROUND = 5
_WEAKEST_STRENGTH = 0.1  # nothing is less sure than ten reaches
_SETTLED_COST, _SETTLED_SHARE = 0.02, 1e-3


@dataclass(frozen=True)
class Shapes:
    """Of the cost round several points, with a row for each."""

    residuals: Floats
    leverages: Floats  # the share of each residual that the parameters can absorb
    log_sharpness: Floats  # the log determinant of the information, in units of the reaches
    covariances: Floats


class Descent:
    """The first `measured` residuals may hold outliers. `steps` are for derivatives; `reaches` scale the damping."""

    def __init__(self, residuals: ManyResiduals, measured: int, steps: Floats, reaches: Floats) -> None:
        self._residuals, self._measured = residuals, measured
        self._steps, self._reaches = steps, reaches

    def minimised(self, starts: Floats, rounds: int) -> Floats:
        parameters, damping = starts.copy(), np.full(len(starts), _FIRST_DAMPING)
        active = np.arange(len(starts))
        for _ in range(rounds):
            if not len(active):
                break
            active = self._round(parameters, damping, active)
        return parameters

    def shapes_at(self, parameters: Floats) -> Shapes:
        residuals, _, jacobians = self._linearised(parameters, np.arange(len(parameters)))
        left, strengths, right = np.linalg.svd(jacobians * self._reaches, full_matrices=False)
        strengths = np.maximum(strengths, _WEAKEST_STRENGTH)
        errors = right / strengths[..., None] * self._reaches
        log_sharpness = 2 * np.log(strengths).sum(axis=1)
        return Shapes(residuals, (left**2).sum(axis=2), log_sharpness, errors.transpose(0, 2, 1) @ errors)

    def _linearised(self, parameters: Floats, which: Indices) -> tuple[Floats, Floats, Floats]:
        """Residuals, their weights and the weighted Jacobian. All are 0 but the first for a start that is no orbit."""
        rows = self._residuals(parameters[:, None] + probes_of(self._steps), which)
        weights = np.ones(rows[:, 0].shape)
        weights[:, : self._measured] = softening_weights(rows[:, 0, : self._measured])
        jacobians = (rows[:, 1:] - rows[:, :1]).transpose(0, 2, 1) * weights[..., None] / self._steps
        unsound = ~np.isfinite(jacobians).all(axis=(1, 2))
        rows[unsound], weights[unsound], jacobians[unsound] = np.nan, 0, 0
        return rows[:, 0], weights, jacobians

    def _round(self, parameters: Floats, damping: Floats, active: Indices) -> Indices:
        """Moves the active starts downhill, and returns those that are still on their way."""
        residuals, weights, jacobians = self._linearised(parameters[active], active)
        left, strengths, right = np.linalg.svd(jacobians * self._reaches, full_matrices=False)
        costs = self._costs(residuals)
        pulls = _along_columns(left, residuals * weights)
        has_way_to_go = (pulls**2).sum(axis=1) > _SETTLED_COST + _SETTLED_SHARE * costs
        trying = np.flatnonzero(has_way_to_go)
        for _ in range(_TRIES_A_ROUND):
            if not len(trying):
                break
            which = active[trying]
            gains = strengths[trying] / (strengths[trying] ** 2 + damping[which, None] ** 2)
            to_step = -right[trying].transpose(0, 2, 1) * gains[:, None] * self._reaches[:, None]
            step = _applied(to_step, pulls[trying])
            straight = parameters[which] + step
            there = self._residuals(straight[:, None], which)[:, 0]
            # What the Jacobian did not foresee of the step is its bend.
            bend = (there - residuals[trying]) * weights[trying] - _applied(jacobians[trying], step)
            bent = straight + _applied(to_step, _along_columns(left[trying], bend))
            straight_costs = self._costs(there)
            bent_costs = self._costs(self._residuals(bent[:, None], which)[:, 0])
            best = np.where((bent_costs < straight_costs)[:, None], bent, straight)
            gained = costs[trying] - np.minimum(straight_costs, bent_costs)
            is_better = gained > 0
            parameters[which[is_better]] = best[is_better]
            damping[which[is_better]] /= _DAMPING_FACTOR
            has_way_to_go[trying[is_better & (gained < _SETTLED_COST)]] = False
            # Damping acts on a direction only once it has grown to that direction's strength.
            trying, failed = trying[~is_better], which[~is_better]
            damping[failed] = np.maximum(damping[failed] * _DAMPING_FACTOR, strengths[trying, -1])
        has_way_to_go[trying] = False
        return active[has_way_to_go]

    def _costs(self, residuals: Floats) -> Floats:
        measured, believed = residuals[:, : self._measured], residuals[:, self._measured :]
        costs = softened(measured).sum(axis=1) + (believed**2).sum(axis=1)
        return np.where(np.isnan(costs), np.inf, costs)


def _applied(matrices: Floats, vectors: Floats) -> Floats:
    """Each start's matrix times its vector."""
    return np.einsum("kij,kj->ki", matrices, vectors)


def _along_columns(matrices: Floats, vectors: Floats) -> Floats:
    """The same with each matrix transposed."""
    return np.einsum("kmn,km->kn", matrices, vectors)
