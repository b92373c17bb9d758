"""The last fit of the passes that were joined: with every point, less the outliers, at the latest epoch."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from tarvos3d.base.arrays import Flags
from tarvos3d.base.progress import Progress
from tarvos3d.determine.candidates import Candidates, Prior, Stage
from tarvos3d.determine.element_prior import ElementPrior
from tarvos3d.determine.equinoctial import as_elements, as_row
from tarvos3d.determine.estimates import estimates_of
from tarvos3d.determine.track.linking import Linked, Linker
from tarvos3d.determine.track.noise import ANGLE, MODEL, TIMING, expected_noise
from tarvos3d.determine.track.problem import TrackProblem, fitted_to_track
from tarvos3d.determine.track.result import Fit, Residual
from tarvos3d.determine.uncertainty import WORTH_A_WORD, possibilities_of
from tarvos3d.measurements.observation import Observation
from tarvos3d.measurements.track import PASS_GAP_S, Track
from tarvos3d.orbits.orbit import Rival
from tarvos3d.orbits.sgp4_orbit import Sgp4Orbit

_CONTENDING = 16.0  # a score this far behind the best
_STAGES = (Stage(rounds=8, most=60, margin=_CONTENDING), Stage(rounds=4, most=60, margin=_CONTENDING))
_OUTLIER_SIGMAS = 4.5
_LEAST_POINTS_TO_SPARE, _MOST_SPARED = 6, 1 / 3
_MOST_TURNS = 4

_MOST_MANOEUVRES = 4


@dataclass(frozen=True)
class Settled:
    track: Track
    prior: Prior
    candidates: Candidates
    used: Flags
    too_old: Flags

    @cached_property
    def possibilities(self) -> list[Rival]:
        return possibilities_of(self.candidates, max(self.track[self.used].span_s, PASS_GAP_S))

    @property
    def pass_count(self) -> int:
        return len(self.track[self.used].passes())

    def as_fit(self, placed: list[Observation], orbit: Sgp4Orbit) -> Fit:
        """`orbit` is the first of the possibilities, with its name and its rivals."""
        used, noise = self.track[self.used], self.candidates.noise[0]
        stated_deg, stated_s = float(np.median(used.sigmas_deg)), float(np.median(used.sigmas_s))
        noise_deg = math.hypot(noise[ANGLE], stated_deg)
        expected_deg = math.hypot(expected_noise(used)[ANGLE], stated_deg)
        rivals = [rival for rival in self.possibilities[1:] if rival.chance >= WORTH_A_WORD]
        return Fit(
            orbit=orbit,
            estimates=estimates_of(orbit),
            residuals=self._residuals(placed, orbit),
            noise_deg=noise_deg,
            noise_s=math.hypot(noise[TIMING], stated_s),
            pass_count=self.pass_count,
            rival_heights_km=[rival.orbit.height_km for rival in rivals],
            misfit=max(noise_deg / expected_deg, float(noise[MODEL])),
        )

    def _residuals(self, placed: list[Observation], orbit: Sgp4Orbit) -> list[Residual]:
        best = replace(self.candidates[:1], rows=as_row(orbit.elements)[None])
        problem = TrackProblem(self.track, self.prior, best)
        projected_deg = -problem.first_residuals_deg[0]
        # Far from the orbit, the projection stretches an angle past all measure.
        half_rad = np.radians(np.hypot(*projected_deg)) / 2 + 1e-12
        along_deg, across_deg = np.nan_to_num(projected_deg * np.arctan(half_rad) / half_rad, nan=180.0)
        along_s = np.nan_to_num(along_deg / problem.first_rates_deg_s[0])
        return [
            Residual(
                observation,
                along_deg=float(along_deg[row]),
                across_deg=float(across_deg[row]),
                along_s=float(along_s[row]),
                outlier=not self.used[row],
                too_old=bool(self.too_old[row]),
            )
            for row, observation in enumerate(placed)
        ]


def settle(track: Track, linked: Linked, prior: Prior) -> Settled | None:
    joined, too_old = np.zeros(len(track), dtype=bool), np.ones(len(track), dtype=bool)
    for number, rows in enumerate(track.passes()):
        joined[rows] = number in linked.joined
        too_old[rows] = number not in linked.joined + linked.strays
    contending = linked.candidates[linked.candidates.scores < linked.candidates.scores[0] + _CONTENDING]
    # Predictions go on from the last observation, so that is where the drag must start from.
    candidates, used = contending.moved_to(float(track.times_s[joined][-1])), joined
    for turn in range(_MOST_TURNS):
        candidates = fitted_to_track(candidates, track[used], prior, _STAGES)
        if not len(candidates):
            return None
        sound = joined.copy()
        sound[joined] = ~_outliers(track[joined], candidates[:1], prior)
        if (sound == used).all() or turn == _MOST_TURNS - 1:
            break
        used = sound
    return Settled(track, prior, candidates, used, too_old)


def _outliers(track: Track, best: Candidates, prior: Prior) -> Flags:
    is_far = TrackProblem(track, prior, best).scatter_sigmas()[0] > _OUTLIER_SIGMAS
    if len(track) < _LEAST_POINTS_TO_SPARE or is_far.mean() > _MOST_SPARED:
        return np.zeros(len(track), dtype=bool)
    return is_far


def after_manoeuvres(track: Track, linked: Linked, progress: Progress) -> Settled | None:
    """The latest orbit, if the last passes were shut out, but fit a likely change of the one before."""
    settled, passes = None, track.passes()
    for _ in range(_MOST_MANOEUVRES):
        later = [number for number in linked.strays if number > linked.joined[-1]]
        if not later:
            break
        before = linked.candidates
        first_later_s = float(track.times_s[passes[later[0]][0]])
        prior = ElementPrior(as_elements(before.rows[0], before.epoch_s), first_later_s)
        unmeasured = Linked(prior.candidates(expected_noise(track)), ())
        linked = Linker(track, prior, progress, later).extended(unmeasured)
        if not linked.joined:
            break
        settled = settle(track, linked, prior) or settled
    return settled
