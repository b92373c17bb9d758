"""The search that every fit runs: many starts go downhill in stages, and are thinned out by their evidence."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple, Protocol

import numpy as np

from tarvos3d.base.arrays import Flags, Floats, Indices
from tarvos3d.determine.equinoctial import STEPS, P, Q, differences, is_orbit, moved
from tarvos3d.determine.solver import LevenbergMarquardt

NO_NOISE = np.zeros(0)  # for measurements whose errors are taken as stated
_SAME_SIGMAS = 1.0  # nearer than this in every parameter, two orbits of one component are the same
_MOST_VALUES = 400_000  # orbits times measurements in one batch, which bounds the memory


class Prior(Protocol):
    """What is expected of an orbit before any measurement, as a mixture of components that are each nearly normal."""

    def residuals(self, rows: Floats, components: Indices) -> Floats:
        """How many sigmas (orbits, rows, m) the rows (orbits, rows, 7) are from the middles of their components."""

    def neg2_log_peaks(self, rows: Floats, components: Indices) -> Floats:
        """What has to be added to the squares of the residuals to give −2 log density at the rows (orbits, 7)."""

    def at(self, epoch_s: float) -> "Prior":
        """The same prior, for elements of that epoch."""

    def likeliest_components(self, rows: Floats, components: Indices) -> Indices:
        """The component that suits each row best, where an orbit may change it."""


class Verdict(NamedTuple):
    """What the measurements and the prior say of each candidate."""

    scores: Floats
    covariances: Floats
    noise: Floats  # a better estimate


class Problem(Protocol):
    """The posterior of some candidates. Each kind of measurement has its own residuals."""

    solver: LevenbergMarquardt

    def judged(self, rows: Floats) -> Verdict: ...


@dataclass(frozen=True)
class Stage:
    """Some rounds of fitting, and who goes on after them."""

    rounds: int
    most: int
    margin: float = np.inf  # of the score behind the best
    learns_noise: bool = True


@dataclass(frozen=True)
class Candidates:
    """Orbits that are still in the running, with a row for each. Once fitted, the best comes first."""

    epoch_s: float
    rows: Floats  # of equinoctial elements
    components: Indices  # of the prior, under which each is judged
    noise: Floats
    scores: Floats  # minus twice the log of the evidence
    covariances: Floats

    @classmethod
    def starting(cls, epoch_s: float, rows: Floats, components: Indices, noise: Floats) -> "Candidates":
        count, size = len(rows), len(STEPS)
        each_noise = np.broadcast_to(noise, (count, noise.shape[-1]))
        unfitted = cls(epoch_s, rows, components, each_noise, np.zeros(count), np.zeros((count, size, size)))
        return unfitted[is_orbit(rows)]

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, which: Indices | Flags | slice) -> "Candidates":
        return Candidates(self.epoch_s, *(array[which] for array in self._arrays))

    def __add__(self, other: "Candidates") -> "Candidates":
        pairs = zip(self._arrays, other._arrays, strict=True)
        return Candidates(self.epoch_s, *(np.concatenate(pair) for pair in pairs))

    @property
    def _arrays(self) -> tuple[np.ndarray, ...]:
        return self.rows, self.components, self.noise, self.scores, self.covariances

    @property
    def chances(self) -> Floats:
        """The posterior probability of each."""
        weights = np.exp((self.scores.min() - self.scores) / 2) + np.finfo(float).tiny
        return weights / weights.sum()

    def moved_to(self, epoch_s: float) -> "Candidates":
        """The same orbits, as starts for a fit at another epoch."""
        return Candidates.starting(epoch_s, moved(self.rows, self.epoch_s, epoch_s), self.components, self.noise)

    def fitted(
        self, problem_of: Callable[["Candidates"], Problem], measurement_count: int, stages: tuple[Stage, ...]
    ) -> "Candidates":
        """Each keeps its own noise, so that a wrong orbit pays for the excuse that it needs."""
        batch_size = max(_MOST_VALUES // (measurement_count * len(STEPS)), 1)
        current, better_noise = self, self.noise
        for stage in stages:
            if not len(current):
                break
            if stage.learns_noise:
                current = replace(current, noise=better_noise)
            results = []
            for first in range(0, len(current), batch_size):
                batch = current[first : first + batch_size]
                problem = problem_of(batch)
                rows = problem.solver.minimised(batch.rows, stage.rounds)
                results.append((rows, *problem.judged(rows)))
            rows, scores, covariances, better_noise = map(np.concatenate, zip(*results, strict=True))
            current = replace(current, rows=rows, scores=scores, covariances=covariances)
            kept = current._worth_keeping(stage)
            current, better_noise = current[kept], better_noise[kept]
        return current

    def _worth_keeping(self, stage: Stage) -> Indices:
        order = np.argsort(self.scores)
        scores = self.scores[order]
        order = order[np.isfinite(scores) & (scores <= scores[0] + stage.margin)]
        sigmas = np.sqrt(np.einsum("kii->ki", self.covariances))
        # A plane that is free to turn moves on a curve through (q, p), so it is unsure in both.
        sigmas[:, [Q, P]] = np.hypot(sigmas[:, [Q]], sigmas[:, [P]])
        kept: list[int] = []
        while len(order) and len(kept) < stage.most:
            best, order = order[0], order[1:]
            kept.append(best)
            apart = np.abs(differences(self.rows[order], self.rows[best]))
            is_near = (apart < _SAME_SIGMAS * np.minimum(sigmas[best], sigmas[order])).all(axis=1)
            order = order[~(is_near & (self.components[order] == self.components[best]))]
        return np.array(kept, dtype=int)
