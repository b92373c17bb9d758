"""Joins passes into one orbit, by trying every number of revolutions that could lie between them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from tarvos3d.base.arrays import Flags, Floats, Indices
from tarvos3d.base.progress import Progress
from tarvos3d.determine.first_orbit import circular_starts, middle_s
from tarvos3d.determine.least_squares import Solution
from tarvos3d.determine.parameters import MOTION, STEPS, Priors, states_of
from tarvos3d.determine.track import Track
from tarvos3d.determine.track_problem import USUAL_NOISE, Noise, TrackProblem, settle
from tarvos3d.sky.frames import angle_deg, dot
from tarvos3d.sky.time import DAY_S

# One pass barely shows the eccentricity. Each spread is tried, with the share of satellites that it stands for.
# People measure what is bright, which is often a spent rocket stage: of 95 objects in CelesTrak's "visual" group,
# one in seven has an eccentricity above 0.005. Working satellites are rounder.
_SHAPES = {0.0013: 0.85, 0.005: 0.1, 0.025: 0.035, 0.3: 0.015}
_MOST_CANDIDATES = 16
_MOST_COUNTS = 41  # of revolutions, tried for one candidate and pass
_STRAY_DEG = 1.5  # a miss, beyond the noise, that neither drag nor SGP4 explains
_HOPELESS = 40.0  # a score this far behind the best
# Between passes SGP4's own errors count too, however good the measurements are.
_LEAST_NOISE_BETWEEN_PASSES = Noise(0.03, 0.2)


@dataclass(frozen=True)
class Candidate:
    solution: Solution
    priors: Priors

    @property
    def score(self) -> float:
        """Minus twice the log of the evidence. A freer orbit has to earn its freedom with a better fit."""
        spread = self.priors.eccentricity_sigma
        return self.solution.cost + self.solution.log_sharpness + 4 * math.log(spread) - 2 * math.log(_SHAPES[spread])

    def revolutions_apart(self, other: "Candidate", span_s: float) -> float:
        return abs(self.solution.parameters[MOTION] - other.solution.parameters[MOTION]) * span_s / DAY_S


@dataclass(frozen=True)
class Linked:
    candidates: list[Candidate]  # best first
    epoch_s: float
    noise: Noise  # by which they were judged
    joined: Flags  # False for the rows of a pass that no orbit shares with the others


def link_passes(track: Track, priors: Priors, progress: Progress) -> Linked:
    """The orbits that could explain the track. One night with a wrong date or zone must not cost the others."""
    joined = np.ones(len(track), dtype=bool)
    first = track.best_pass()
    epoch_s = middle_s(track[first])
    candidates, noise, rows = _from_one_pass(track, first, priors)
    waiting = [group for group in track.passes() if group[0] != first[0]]
    if waiting:
        noise = Noise(max(noise.deg, _LEAST_NOISE_BETWEEN_PASSES.deg), max(noise.s, _LEAST_NOISE_BETWEEN_PASSES.s))
        candidates = [new for old in candidates if (new := refit(track[rows], epoch_s, old, noise))]
    for done in range(passes := len(waiting)):
        progress(done, passes)
        gaps_s = [np.abs(track.times_s[rows] - track.times_s[group[0]]).min() for group in waiting]
        group = waiting.pop(int(np.argmin(gaps_s)))
        more_rows = np.union1d(rows, group)
        extended = [
            _solved(track[more_rows], epoch_s, start, old.priors, noise)
            for old in candidates
            for start in _starts_through(track[group], epoch_s, old.solution)
        ]
        better = best_of([new for new in extended if new], np.ptp(track.times_s[more_rows]))
        if better and all(_meets(track[part], epoch_s, better[0], noise) for part in (rows, group)):
            candidates, rows = better, more_rows
        else:
            joined[group] = False
    return Linked(candidates, epoch_s, noise, joined)


def _meets(track: Track, epoch_s: float, candidate: Candidate, noise: Noise) -> bool:
    parameters = candidate.solution.parameters
    problem = TrackProblem(track, epoch_s, parameters, noise)
    misses_deg = np.hypot(*problem.misses_deg(parameters[None])[0])
    return bool(np.median(misses_deg - 5 * problem.sigmas_deg[0]) < _STRAY_DEG)


def best_of(candidates: list[Candidate], span_s: float) -> list[Candidate]:
    """Those worth going on with, best first, and each only once."""
    kept: list[Candidate] = []
    for new in sorted(candidates, key=lambda candidate: candidate.score):
        if kept and new.score > kept[0].score + _HOPELESS + kept[0].solution.cost:
            break
        if not any(new.priors == old.priors and new.revolutions_apart(old, span_s) < 0.01 for old in kept):
            kept.append(new)
    return kept[:_MOST_CANDIDATES]


def refit(track: Track, epoch_s: float, old: Candidate, noise: Noise) -> Candidate | None:
    return _solved(track, epoch_s, old.solution.parameters, old.priors, noise)


def _solved(track: Track, epoch_s: float, start: Floats, priors: Priors, noise: Noise) -> Candidate | None:
    # The weights depend on how the satellite moves, which a rough start gets wrong: so a few rounds, then anew.
    rough = TrackProblem(track, epoch_s, start, noise).solve(priors, rounds=4)
    solution = rough and TrackProblem(track, epoch_s, rough.parameters, noise).solve(priors)
    return Candidate(solution, priors) if solution else None


def _from_one_pass(track: Track, rows: Indices, priors: Priors) -> tuple[list[Candidate], Noise, Indices]:
    """Candidates of every shape, the pass's noise, and its rows without the outliers."""
    one_pass, epoch_s = track[rows], middle_s(track[rows])
    shapes = [replace(priors, eccentricity_sigma=spread) for spread in _SHAPES]
    starts = circular_starts(one_pass, priors)
    tried = [_solved(one_pass, epoch_s, start, shape, USUAL_NOISE) for start in starts for shape in shapes]
    candidates = sorted(filter(None, tried), key=lambda candidate: candidate.score)
    if not candidates:
        return [], USUAL_NOISE, rows
    # The noise comes from the freest shape, or an ellipse would pass for a noisy circle.
    settled = settle(one_pass, epoch_s, candidates[0].solution.parameters, shapes[-1], USUAL_NOISE)
    if settled is None:
        return candidates, USUAL_NOISE, rows
    refits = [refit(one_pass[settled.kept], epoch_s, old, settled.noise) for old in candidates]
    return best_of([new for new in refits if new], DAY_S / 24), settled.noise, rows[settled.kept]


def _starts_through(new_pass: Track, epoch_s: float, known: Solution) -> Iterator[Floats]:
    """The likeliest change to a known orbit that brings it to a new pass on time, for each count of revolutions."""
    time_s = middle_s(new_pass)
    positions, velocities = states_of(
        known.parameters + np.vstack([0 * STEPS, np.diag(STEPS)]), epoch_s, np.array([time_s])
    )
    velocity = velocities[0, 0]
    gain_s = dot(positions[1:, 0] - positions[0, 0], velocity) / (velocity @ velocity) / STEPS
    sigma_s = math.sqrt(max(gain_s @ known.covariance @ gain_s, 1e-12))
    if not np.isfinite(gain_s).all():
        return
    change_per_s = known.covariance @ gain_s / sigma_s**2
    period_s = DAY_S / known.parameters[MOTION]
    behind_s = _seconds_behind(new_pass, epoch_s, known.parameters)
    either_way = min(int(5 * sigma_s / period_s + 0.7), _MOST_COUNTS // 2)
    for count in range(-either_way, either_way + 1):
        start = known.parameters + change_per_s * (behind_s + count * period_s)
        for _ in range(2):  # the change is not quite linear
            start = start + change_per_s * _seconds_behind(new_pass, epoch_s, start)
        yield start


def _seconds_behind(new_pass: Track, epoch_s: float, parameters: Floats) -> float:
    """How long after the pass's middle the orbit comes nearest to that line of sight, within half a revolution."""
    row, best_s = len(new_pass) // 2, 0.0
    span_s = DAY_S / max(parameters[MOTION], 0.05)
    for count in (120, 24):
        delays_s = best_s + np.linspace(-span_s / 2, span_s / 2, count + 1)
        offsets_km = (
            states_of(parameters[None], epoch_s, new_pass.times_s[row] + delays_s)[0][0] - new_pass.sites_km[row]
        )
        ranges_km = np.linalg.norm(offsets_km, axis=1)
        # The distance from the line, not the angle: a satellite on the far side is never near.
        with np.errstate(invalid="ignore"):
            distances_km = ranges_km * np.radians(angle_deg(offsets_km, new_pass.directions[row]))
        best_s, span_s = delays_s[np.argmin(np.where(np.isnan(ranges_km), np.inf, distances_km))], 2 * span_s / count
    return float(best_s)
