"""The orbits that are still in the running, and how they are fitted and thinned out."""

from dataclasses import dataclass, replace

import numpy as np

from tarvos3d.base.arrays import Flags, Floats, Indices
from tarvos3d.determine.equinoctial import STEPS, differences, is_orbit, moved
from tarvos3d.determine.population import Beliefs
from tarvos3d.determine.track.problem import TrackProblem
from tarvos3d.measurements.track import Track

_SAME_SIGMAS = 1.0  # nearer than this in every parameter, two orbits of one kind are one
_MOST_VALUES = 400_000  # orbits times points in one batch, which bounds the memory


@dataclass(frozen=True)
class Stage:
    """Some rounds of fitting, and who goes on after them."""

    rounds: int
    most: int
    margin: float = np.inf  # of the score behind the best
    learns_noise: bool = True


@dataclass(frozen=True)
class Candidates:
    """With a row for each orbit. Once fitted, the best comes first."""

    epoch_s: float
    rows: Floats  # of equinoctial elements
    kinds: Indices  # under which each is judged: see `Beliefs`
    noise: Floats
    scores: Floats  # minus twice the log of the evidence
    covariances: Floats

    @classmethod
    def starting(cls, epoch_s: float, rows: Floats, kinds: Indices, noise: Floats) -> "Candidates":
        count, size = len(rows), len(STEPS)
        each_noise = np.broadcast_to(noise, (count, noise.shape[-1]))
        unfitted = cls(epoch_s, rows, kinds, each_noise, np.zeros(count), np.zeros((count, size, size)))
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
        return self.rows, self.kinds, self.noise, self.scores, self.covariances

    @property
    def chances(self) -> Floats:
        weights = np.exp((self.scores.min() - self.scores) / 2) + np.finfo(float).tiny
        return weights / weights.sum()

    def moved_to(self, epoch_s: float) -> "Candidates":
        """As starts for a fit at another epoch."""
        return Candidates.starting(epoch_s, moved(self.rows, self.epoch_s, epoch_s), self.kinds, self.noise)

    def problem(self, track: Track, beliefs: Beliefs) -> TrackProblem:
        return TrackProblem(track, self.epoch_s, beliefs, self.rows, self.kinds, self.noise)

    def fitted(self, track: Track, beliefs: Beliefs, stages: tuple[Stage, ...]) -> "Candidates":
        """Each keeps its own noise, so that a wrong orbit pays for the excuse that it needs."""
        current, better_noise = self, self.noise
        for stage in stages:
            if not len(current):
                break
            if stage.learns_noise:
                current = replace(current, noise=better_noise)
            current, better_noise = current._descended(track, beliefs, stage.rounds)
            kept = current._worth_keeping(stage)
            current, better_noise = current[kept], better_noise[kept]
        return current

    def _descended(self, track: Track, beliefs: Beliefs, rounds: int) -> tuple["Candidates", Floats]:
        """The same candidates further downhill, and a better estimate of each one's noise."""
        size = max(_MOST_VALUES // (len(track) * len(STEPS)), 1)
        batches = []
        for first in range(0, len(self), size):
            batch = self[first : first + size]
            problem = batch.problem(track, beliefs)
            rows = problem.descent.minimised(batch.rows, rounds)
            batches.append((rows, *problem.judged(rows)))
        rows, scores, covariances, better_noise = map(np.concatenate, zip(*batches, strict=True))
        return replace(self, rows=rows, scores=scores, covariances=covariances), better_noise

    def _worth_keeping(self, stage: Stage) -> Indices:
        order = np.argsort(self.scores)
        scores = self.scores[order]
        order = order[np.isfinite(scores) & (scores <= scores[0] + stage.margin)]
        sigmas = np.sqrt(np.einsum("kii->ki", self.covariances))
        kept: list[int] = []
        while len(order) and len(kept) < stage.most:
            best, order = order[0], order[1:]
            kept.append(best)
            apart = np.abs(differences(self.rows[order], self.rows[best]))
            is_near = (apart < _SAME_SIGMAS * np.minimum(sigmas[best], sigmas[order])).all(axis=1)
            order = order[~(is_near & (self.kinds[order] == self.kinds[best]))]
        return np.array(kept, dtype=int)
