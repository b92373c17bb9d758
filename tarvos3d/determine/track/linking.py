"""Joins passes into one orbit, one by one, keeping every orbit that could still be the right one."""

import math
from dataclasses import dataclass, replace

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.base.limits import MAX_DAYS
from tarvos3d.base.progress import Progress
from tarvos3d.determine.candidates import Candidates, Prior, Stage
from tarvos3d.determine.population import ANYTHING, Known, Population
from tarvos3d.determine.track.first_orbit import first_starts, ladder
from tarvos3d.determine.track.noise import ANGLE, MODEL, TIMING, USUAL_NOISE, expected_noise, noise_neg2_log_density
from tarvos3d.determine.track.problem import LONGEST_SHIFT_S, TrackProblem, drag_shifts_s, fitted_to_track
from tarvos3d.determine.track.revolutions import retimed, starts_through
from tarvos3d.measurements.track import Track
from tarvos3d.sky.frames import angle_deg
from tarvos3d.sky.time import DAY_S

_POINTS_A_PASS = 12  # enough for the search. The last fit takes them all
_MOST_PASSES = 40
_HOPELESS = 30.0  # a score this far behind the best
_ONE_PASS_STAGES = (
    Stage(rounds=5, most=16, learns_noise=False),
    Stage(rounds=8, most=16, margin=3 * _HOPELESS),
    Stage(rounds=8, most=16, margin=_HOPELESS),
)
_LINK_STAGES = (
    Stage(rounds=4, most=150, learns_noise=False),
    Stage(rounds=8, most=80, learns_noise=False),
    Stage(rounds=8, most=60, margin=2 * _HOPELESS),
)
_SETTLING_STAGES = (
    Stage(rounds=5, most=60, margin=2 * _HOPELESS),
    Stage(rounds=5, most=60, margin=_HOPELESS),
)
_MOST_STARTS, _MOST_FROM_LADDER = 500, 250
_LADDER_MISFIT = 15.0

_MOST_ANCHORS, _LATEST_FOR_ANCHOR, _MOST_REBUFFS = 3, 6, 4
_ENOUGH_PASSES = 3  # with as many, older ones that drag has blurred are not needed
_PROVING_PASSES = 5  # a wrong orbit does not meet so many
_STRAY_SCORE = -2 * math.log(0.01)  # for the chance that a pass has a wrong date, or is of another satellite
_POINTS_SHOWING_NOISE = 4
_SKY_DEG2 = 3000.0  # in which such a pass could be anywhere
_POOR_NOISE_FACTOR, _TORN_FACTOR = 4.0, 6.0


@dataclass(frozen=True)
class Linked:
    """Passes are numbered as in `Track.passes`. The candidates' epoch is in the latest that is joined."""

    candidates: Candidates
    joined: tuple[int, ...]
    strays: tuple[int, ...] = ()  # no orbit was found that these share with the others
    stray_score: float = 0.0

    @property
    def score(self) -> float:
        return float(self.candidates.scores[0]) + self.stray_score


class Linker:
    def __init__(self, track: Track, prior: Prior, progress: Progress, wanted: list[int] | None = None) -> None:
        """`wanted` are the numbers of the passes to join; by default the latest ones."""
        self._prior, self._progress = prior, progress
        self._passes = [track[rows].thinned(_POINTS_A_PASS) for rows in track.passes()]
        self._times_s = np.array([one_pass.middle_s for one_pass in self._passes])
        self._wanted = wanted or list(range(len(self._passes)))[-_MOST_PASSES:]

    def blind(self, population: Population) -> list[Linked]:
        """What comes of beginning at different passes, best first. A convincing one ends the search."""
        attempts: list[Linked] = []
        anchors = self._anchors()
        while anchors and len(attempts) < _MOST_ANCHORS:
            anchor = anchors.pop(0)
            first = self._alone(anchor, population)
            if not len(first):
                continue
            linked = self.extended(Linked(first, (anchor,)))
            attempts.append(linked)
            if self._is_convincing(linked):
                break
            # The pass begun at may be the wrong one, so one that it shut out comes next.
            shut_out = [number for number in linked.strays if self._passes[number].shows_motion]
            if len(attempts) == 1 and shut_out:
                anchors = [shut_out[-1], *(number for number in anchors if number != shut_out[-1])]
        return sorted(attempts, key=lambda attempt: attempt.score)

    def extended(self, linked: Linked) -> Linked:
        """Tries to join the other passes, nearest first."""
        waiting = [number for number in self._wanted if number not in linked.joined]
        count = len(waiting)
        for done in range(count):
            self._progress(done, count)
            known_s = self._times_s[list(linked.joined)] if linked.joined else np.array([linked.candidates.epoch_s])
            number = min(waiting, key=lambda index: np.abs(known_s - self._times_s[index]).min())
            waiting.remove(number)
            linked = self._with_pass(number, linked)
        return linked

    def _with_pass(self, number: int, linked: Linked) -> Linked:
        """Takes one more pass, which is joined, set aside as a stray, or left out as too old."""
        noise = linked.candidates.noise[0]
        if self._is_too_old(number, linked):
            return replace(linked, stray_score=linked.stray_score + self._score_alone(number, noise))
        joined = tuple(sorted([*linked.joined, number]))
        # A pass that shares no orbit with any of its neighbours is not worth trying with all the others.
        is_alone = len(linked.joined) == 1 and len(linked.strays) >= _MOST_REBUFFS
        found = linked.candidates[:0] if is_alone else self._through(number, joined, linked)
        as_joined = found.scores[0] - linked.candidates.scores[0] if len(found) else math.inf
        as_stray = self._score_alone(number, noise) + _STRAY_SCORE
        if as_joined > as_stray:  # it may only be noisier than was thought
            noisier = np.maximum(noise, self._own_noise(number))
            as_stray = (
                self._score_alone(number, noisier) + _STRAY_SCORE + noise_neg2_log_density(noisier[None], noise)[0]
            )
        if as_joined < as_stray and not self._is_torn(found, linked):
            return replace(linked, candidates=found, joined=joined)
        strays = tuple(sorted([*linked.strays, number]))
        return replace(linked, strays=strays, stray_score=linked.stray_score + as_stray)

    def _is_convincing(self, linked: Linked) -> bool:
        """Whether many passes agree, the latest among them, or else all of them, and well."""
        is_proven = len(linked.joined) >= max(_PROVING_PASSES, len(linked.strays))
        if is_proven and linked.joined[-1] == self._wanted[-1]:
            return True
        return not linked.strays and not self._is_poor(linked)

    def _alone(self, number: int, population: Population) -> Candidates:
        one_pass = self._passes[number]
        return fitted_to_track(first_starts(one_pass, population), one_pass, population, _ONE_PASS_STAGES)

    def _own_noise(self, number: int) -> Floats:
        """What a pass shows when it is fitted alone. 0 if it cannot tell."""
        if len(self._passes[number]) >= _POINTS_SHOWING_NOISE and self._passes[number].shows_motion:
            alone = self._alone(number, Population.measured(Known()))
            if len(alone):
                return alone.noise[0]
        return np.zeros(len(USUAL_NOISE))

    def _through(self, number: int, joined: tuple[int, ...], linked: Linked) -> Candidates:
        known, new_pass = linked.candidates, self._passes[number]
        starts = starts_through(new_pass, known, _MOST_STARTS)
        if len(linked.joined) == 1 and isinstance(self._prior, Population):
            starts += self._from_ladder(self._passes[linked.joined[0]], new_pass, known, self._prior)
        track = Track.joining([self._passes[index] for index in joined])
        found = fitted_to_track(starts.moved_to(self._times_s[joined[-1]]), track, self._prior, _LINK_STAGES)
        if len(found):
            components = self._prior.likeliest_components(found.rows, found.components)
            found += replace(found, components=components)[components != found.components]
        return fitted_to_track(found, track, self._prior, _SETTLING_STAGES)

    def _from_ladder(self, anchor: Track, new_pass: Track, known: Candidates, population: Population) -> Candidates:
        """What one pass allows is too bent a region for a covariance to describe, so starts are spread all over it."""
        rows, misfits, _ = ladder(anchor, population.known)
        rows = retimed(new_pass, known.epoch_s, rows[misfits < misfits.min(initial=np.inf) + _LADDER_MISFIT])
        starts = Candidates.starting(known.epoch_s, rows, np.full(len(rows), ANYTHING), known.noise[0])
        if len(starts) <= _MOST_FROM_LADDER:
            return starts
        residuals_deg = TrackProblem(new_pass, population, starts).first_residuals_deg
        return starts[np.argsort((residuals_deg**2).sum(axis=(1, 2)))[:_MOST_FROM_LADDER]]

    def _anchors(self) -> list[int]:
        """The passes to begin at, best first: late, long, and near another."""

        def promise(number: int) -> float:
            gaps_days = np.abs(np.delete(self._times_s, number) - self._times_s[number]) / DAY_S
            return float(self._passes[number].worth / (1 + gaps_days.min(initial=MAX_DAYS)))

        moving = [number for number in range(len(self._passes)) if self._passes[number].shows_motion]
        return sorted(moving[-_LATEST_FOR_ANCHOR:], key=promise, reverse=True)

    def _is_too_old(self, number: int, linked: Linked) -> bool:
        age_s = linked.candidates.epoch_s - self._times_s[number]
        if age_s < 0 or len(linked.joined) < _ENOUGH_PASSES:
            return False
        return bool(drag_shifts_s(linked.candidates.rows[:1], np.array([age_s]))[0, 0] > LONGEST_SHIFT_S)

    def _is_torn(self, found: Candidates, linked: Linked) -> bool:
        """Whether a pass joins several others only at the price of them all, as it does across a manoeuvre."""
        before = max(linked.candidates.noise[0, MODEL], 1)
        return len(linked.joined) > 1 and bool(found.noise[0, MODEL] > _TORN_FACTOR * before)

    def _is_poor(self, linked: Linked) -> bool:
        """Whether the passes need far more noise than expected to go together."""
        expected = expected_noise(Track.joining([self._passes[number] for number in linked.joined]))
        excess = linked.candidates.noise[0] / expected
        return len(linked.joined) > 1 and bool(excess[[ANGLE, MODEL]].max() > _POOR_NOISE_FACTOR)

    def _score_alone(self, number: int, noise: Floats) -> float:
        """The score of a pass as that of any satellite at all, anywhere in the sky and moving any way."""
        one_pass = self._passes[number]
        arc_deg = float(angle_deg(one_pass.directions[0], one_pass.directions[-1]))
        rate_deg_s = arc_deg / one_pass.span_s if one_pass.shows_motion else 0.0
        across_deg = np.hypot(one_pass.sigmas_deg, noise[ANGLE])
        along_deg = np.hypot(across_deg, np.hypot(one_pass.sigmas_s, noise[TIMING]) * rate_deg_s)
        areas_deg2 = across_deg * along_deg
        area_deg2 = float(np.median(areas_deg2))
        scatter = 2 * np.log(areas_deg2).sum() + 2 * len(one_pass)  # each point is one sigma off in both directions
        # How many places and motions could be told apart: one of each has to be picked by luck.
        any_place = _SKY_DEG2 / (math.tau * area_deg2)
        any_motion = 1 + arc_deg**2 / area_deg2
        return float(scatter + 2 * math.log(any_place * any_motion))
