"""Fits an SGP4 orbit to a track from a given start, and finds how noisy the track is."""

from dataclasses import dataclass

import numpy as np

from tarvos3d.base.arrays import Flags, Floats
from tarvos3d.determine.geometry import misses_deg, track_axes
from tarvos3d.determine.least_squares import Solution, solve
from tarvos3d.determine.parameters import STEPS, Priors, states_of
from tarvos3d.determine.track import Track
from tarvos3d.sky.frames import dot

_OUTLIER_SIGMAS = 4.5
_MEDIAN_SIGMAS = 0.6745  # of a normal distribution's absolute value


@dataclass(frozen=True)
class Noise:
    """A timing error acts only along the track, so it is kept apart from the error in direction."""

    deg: float
    s: float


USUAL_NOISE = Noise(0.05, 0.3)
_LEAST_NOISE = Noise(0.001, 0.005)


class TrackProblem:
    """The residuals of a track, weighted for the way the satellite moves in a first orbit."""

    def __init__(self, track: Track, epoch_s: float, start: Floats, noise: Noise) -> None:
        self.track, self.epoch_s, self._start, self._noise = track, epoch_s, start, noise
        (positions,), (velocities,) = states_of(start[None], epoch_s, track.times_s)
        motion = velocities - track.site_velocities
        self._axes = track_axes(track.directions, motion)
        self.rates_deg_s = np.degrees(dot(motion, self._axes[0]) / np.linalg.norm(positions - track.sites_km, axis=1))
        # A stated sigma counts until the residuals show it to be too small.
        across_deg = np.maximum(track.sigmas_deg, noise.deg)
        along_deg = np.hypot(across_deg, np.maximum(track.sigmas_s, noise.s) * self.rates_deg_s)
        self.sigmas_deg = np.array([along_deg, across_deg])

    def misses_deg(self, rows: Floats) -> Floats:
        """Computed less observed, (rows, 2, points): along the track, and across it."""
        offsets_km = states_of(rows, self.epoch_s, self.track.times_s)[0] - self.track.sites_km
        return misses_deg(offsets_km, self.track.directions, self._axes)

    def solve(self, priors: Priors, rounds: int = 30) -> Solution | None:
        def residuals(rows: Floats) -> Floats:
            measured = (self.misses_deg(rows) / self.sigmas_deg).reshape(len(rows), -1)
            return np.hstack([measured, priors.residuals(rows, self._start)])

        return solve(residuals, self._start, STEPS, 2 * len(self.track), rounds)

    def noise_left_by(self, solution: Solution, robust: bool) -> Noise:
        """A better estimate of the noise. With few points to spare, it leans on what is stated or usual."""
        sigmas = self.misses_deg(solution.parameters[None])[0] / self.sigmas_deg
        jacobian = solution.jacobian[: sigmas.size]
        spare = np.clip(1 - (jacobian @ solution.covariance * jacobian).sum(axis=1), 1e-3, 1).reshape(2, -1)
        freedom = spare.sum(axis=1)
        if robust:
            too_small = np.median(np.abs(sigmas) / np.sqrt(spare), axis=1) / _MEDIAN_SIGMAS
        else:
            too_small = np.sqrt((sigmas**2).sum(axis=1) / freedom)
        expected = Noise(
            *(_typical(*pair) for pair in zip(self._stated, (USUAL_NOISE.deg, USUAL_NOISE.s), strict=True))
        )
        across_deg = _blend(self._noise.deg * too_small[1], freedom[1], expected.deg, _LEAST_NOISE.deg)
        # Where the error in direction explains the scatter along the track, a smaller timing error cannot show.
        hidden_s = 0.4 * across_deg / max(float(np.median(np.abs(self.rates_deg_s))), 0.05)
        along_s = _blend(self._noise.s * too_small[0], freedom[0], expected.s, max(_LEAST_NOISE.s, min(hidden_s, 0.1)))
        return Noise(across_deg, along_s)

    def outliers(self, parameters: Floats) -> Flags:
        return np.hypot(*(self.misses_deg(parameters[None])[0] / self.sigmas_deg)) > _OUTLIER_SIGMAS

    @property
    def _stated(self) -> tuple[Floats, Floats]:
        return self.track.sigmas_deg, self.track.sigmas_s


def _typical(stated: Floats, usual: float) -> float:
    return float(stated.min()) if stated.all() else usual


def _blend(found: float, freedom: float, expected: float, least: float) -> float:
    share = freedom / (freedom + 0.5)
    return float(max(max(found, least) ** share * expected ** (1 - share), least))


@dataclass(frozen=True)
class Settled:
    solution: Solution
    noise: Noise
    kept: Flags  # False for outliers


def settle(track: Track, epoch_s: float, start: Floats, priors: Priors, noise: Noise) -> Settled | None:
    """Fit, estimate the noise and set outliers aside, in turns. Medians first, so that outliers cannot hide."""
    kept, settled = np.ones(len(track), dtype=bool), None
    can_spare_points = len(track) >= 6
    for turn in range(9):
        problem = TrackProblem(track[kept], epoch_s, start, noise)
        solution = problem.solve(priors)
        if solution is None:
            break
        start, settled = solution.parameters, Settled(solution, noise, kept)
        noise = problem.noise_left_by(solution, robust=can_spare_points and turn < 4)
        if can_spare_points and turn >= 3:
            # A median of few points is rough, so the first verdict is a mild one.
            judged_by = Noise(1.5 * noise.deg, 1.5 * noise.s) if turn == 3 else noise
            outliers = TrackProblem(track, epoch_s, start, judged_by).outliers(start)
            kept = ~outliers if outliers.sum() <= len(track) // 3 else kept
        change = max(abs(noise.deg / settled.noise.deg - 1), abs(noise.s / settled.noise.s - 1))
        if turn > 4 and change < 0.03 and (kept == settled.kept).all():
            break
    return settled
