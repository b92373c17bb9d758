"""Robust nonlinear least squares from many starts at once, which shares numpy's overhead among them.

The method is Levenberg-Marquardt (Nocedal and Wright, Numerical Optimization, section 10.3). Short arcs leave long,
bent valleys, so each step is followed by a second one that undoes its bend: geodesic acceleration, after Transtrum and
Sethna (arXiv:1201.5885).
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from tarvos3d.base.arrays import Floats, Indices

# Parameters (starts, rows, n) and the indices of those starts in, residuals (starts, rows, m) in sigmas out.
ResidualFunction = Callable[[Floats, Indices], Floats]

_FIRST_DAMPING, _DAMPING_FACTOR = 0.3, 8.0
_TRIES_A_ROUND = 5
_LEAST_SINGULAR_VALUE = 0.1  # so no parameter is less sure than ten times its scale
_SETTLED_COST, _SETTLED_SHARE = 0.02, 1e-3  # a step that would gain less is not taken
_SOFT_SIGMAS = 2.0  # from here on, a measurement's pull stops growing
_TAIL_FREEDOM = 3.0


@dataclass(frozen=True)
class Laplace:
    """Laplace's approximation of the posterior: a normal distribution round each minimum, with a row for each.

    Minus twice the log of the evidence is the cost plus `log_determinants`, up to a constant (MacKay, Information
    Theory, Inference, and Learning Algorithms, chapters 27 and 28).
    """

    residuals: Floats
    costs: Floats  # chi-square, with the soft L1 loss for the measurements; infinite for what is no orbit
    leverages: Floats  # the diagonal of the hat matrix: the share of each residual that the parameters can absorb
    log_determinants: Floats  # of the information matrix, in units of the scales
    covariances: Floats


class LevenbergMarquardt:
    """The first `measured` residuals may hold outliers, and get the soft L1 loss. The others are the prior's.

    `steps` are for finite differences. `scales` are changes of the parameters that are about equally bold.
    """

    def __init__(self, residuals: ResidualFunction, measured: int, steps: Floats, scales: Floats) -> None:
        self._residuals, self._measured = residuals, measured
        self._steps, self._scales = steps, scales

    def minimised(self, starts: Floats, rounds: int) -> Floats:
        parameters, damping = starts.copy(), np.full(len(starts), _FIRST_DAMPING)
        active = np.arange(len(starts))
        for _ in range(rounds):
            if not len(active):
                break
            active = self._round(parameters, damping, active)
        return parameters

    def laplace_at(self, parameters: Floats) -> Laplace:
        residuals, _, jacobians = self._linearised(parameters, np.arange(len(parameters)))
        left, singular_values, right = np.linalg.svd(jacobians * self._scales, full_matrices=False)
        singular_values = np.maximum(singular_values, _LEAST_SINGULAR_VALUE)
        errors = right / singular_values[..., None] * self._scales
        return Laplace(
            residuals,
            costs=self._costs(residuals),
            leverages=(left**2).sum(axis=2),
            log_determinants=2 * np.log(singular_values).sum(axis=1),
            covariances=errors.transpose(0, 2, 1) @ errors,
        )

    def _linearised(self, parameters: Floats, which: Indices) -> tuple[Floats, Floats, Floats]:
        """Residuals, their weights and the weighted Jacobian. For a start that is no orbit they are NaN, 0 and 0."""
        rows = self._residuals(parameters[:, None] + probes_of(self._steps), which)
        weights = np.ones(rows[:, 0].shape)
        # With these weights, plain least squares has the slope of the soft L1 loss.
        weights[:, : self._measured] = (1 + (rows[:, 0, : self._measured] / _SOFT_SIGMAS) ** 2) ** -0.25
        jacobians = (rows[:, 1:] - rows[:, :1]).transpose(0, 2, 1) * weights[..., None] / self._steps
        unsound = ~np.isfinite(jacobians).all(axis=(1, 2))
        rows[unsound], weights[unsound], jacobians[unsound] = np.nan, 0, 0
        return rows[:, 0], weights, jacobians

    def _round(self, parameters: Floats, damping: Floats, active: Indices) -> Indices:
        """Moves the active starts downhill, and returns those that are still on their way.

        With the scaled Jacobian U S Vᵀ and the damping λ, the step is −V S / (S² + λ²) Uᵀ r.
        """
        residuals, weights, jacobians = self._linearised(parameters[active], active)
        left, singular_values, right = np.linalg.svd(jacobians * self._scales, full_matrices=False)
        costs = self._costs(residuals)
        projections = _transposed_times(left, residuals * weights)
        has_way_to_go = (projections**2).sum(axis=1) > _SETTLED_COST + _SETTLED_SHARE * costs
        trying = np.flatnonzero(has_way_to_go)
        for _ in range(_TRIES_A_ROUND):
            if not len(trying):
                break
            which = active[trying]
            gains = singular_values[trying] / (singular_values[trying] ** 2 + damping[which, None] ** 2)
            to_step = -right[trying].transpose(0, 2, 1) * gains[:, None] * self._scales[:, None]
            step = _times(to_step, projections[trying])
            straight = parameters[which] + step
            there = self._residuals(straight[:, None], which)[:, 0]
            # What the Jacobian did not foresee of the step is its bend.
            bend = (there - residuals[trying]) * weights[trying] - _times(jacobians[trying], step)
            bent = straight + _times(to_step, _transposed_times(left[trying], bend))
            straight_costs = self._costs(there)
            bent_costs = self._costs(self._residuals(bent[:, None], which)[:, 0])
            best = np.where((bent_costs < straight_costs)[:, None], bent, straight)
            gained = costs[trying] - np.minimum(straight_costs, bent_costs)
            is_better = gained > 0
            parameters[which[is_better]] = best[is_better]
            damping[which[is_better]] /= _DAMPING_FACTOR
            has_way_to_go[trying[is_better & (gained < _SETTLED_COST)]] = False
            # Damping acts on a direction only once it has grown to that direction's singular value.
            trying, failed = trying[~is_better], which[~is_better]
            damping[failed] = np.maximum(damping[failed] * _DAMPING_FACTOR, singular_values[trying, -1])
        has_way_to_go[trying] = False
        return active[has_way_to_go]

    def _costs(self, residuals: Floats) -> Floats:
        measured, prior = residuals[:, : self._measured], residuals[:, self._measured :]
        costs = soft_l1(measured).sum(axis=1) + (prior**2).sum(axis=1)
        return np.where(np.isnan(costs), np.inf, costs)


def probes_of(steps: Floats) -> Floats:
    """Rows to add to parameters for their derivatives: no change, and then each step alone."""
    return np.vstack([np.zeros(len(steps)), np.diag(steps)])


def soft_l1(sigmas: Floats) -> Floats:
    """The soft L1, or pseudo-Huber, loss: the square of each, except that far out it grows only in proportion."""
    return 2 * _SOFT_SIGMAS**2 * (np.sqrt(1 + (sigmas / _SOFT_SIGMAS) ** 2) - 1)


def heavy_tailed(sigmas: Floats) -> Floats:
    """A residual whose square is −2 log of Student's t density, so that it gives way when the data insist."""
    return np.sign(sigmas) * np.sqrt((_TAIL_FREEDOM + 1) * np.log1p(sigmas**2 / _TAIL_FREEDOM))


def _times(matrices: Floats, vectors: Floats) -> Floats:
    """Each start's matrix times its vector."""
    return np.einsum("kij,kj->ki", matrices, vectors)


def _transposed_times(matrices: Floats, vectors: Floats) -> Floats:
    return np.einsum("kmn,km->kn", matrices, vectors)
