"""Finds every orbit that fits some sightings, and weighs them against each other."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.base.earth import SGP4_RADIUS_KM
from tarvos3d.base.progress import Progress
from tarvos3d.determine import seen_population as population
from tarvos3d.determine.geometry import on_sphere
from tarvos3d.determine.least_squares import minimise, probes_of
from tarvos3d.determine.parameters import (
    INCLINATION,
    MOTION,
    STEPS,
    Priors,
    circle_through,
    elements_of,
    neighbours_of,
    states_of,
)
from tarvos3d.determine.sighting.model import COLUMNS, GOING, SIDEWAYS, TOP, SightingGauge, misses_of_all
from tarvos3d.determine.turning import ABOUT_SATELLITE, axes_of, changed
from tarvos3d.kernels.rotation import search_rotation_axes
from tarvos3d.measurements.track import PASS_GAP_S
from tarvos3d.orbits.elements import revolutions_per_day, semi_major_axis_km
from tarvos3d.orbits.sgp4_orbit import Sgp4Orbit
from tarvos3d.sky.frames import angle_deg, cross, normalized, wrapped_deg
from tarvos3d.sky.time import DAY_S

_HEADING_STEP_DEG = 30.0
_HEADING_HOLD_DEG = 90.0  # something has to hold a heading that no sighting tells
_HOPELESS_HEADING_SIGMAS = 3.5  # beyond the best of the headings tried
_USUAL_HEIGHT_KM = 550.0
# One pass says little of the height. It is tried rung by rung, each held loosely enough to overlap the next.
_RUNG_RATIO, _RUNG_HOLD = 1.12, 0.07
_HEIGHT_HOLD = 1.0  # of the logarithm, where the revolutions set the height
_SCAN_STEP_REVOLUTIONS = 0.2
_TYPED_HEIGHT_WITHIN_KM, _TYPED_HEIGHT_WITHIN_SIGMAS = 15.0, 3.0
# A round number is remembered rather than looked up: "400 km" is said of the ISS at 420. The keys are steps.
_ROUND_HEIGHT_SIGMAS_KM = {100: 25.0, 50: 12.0, 10: 5.0}
_ROUND_INCLINATION_SIGMAS_DEG = {5: 2.0}
# How far a circle through the first and last sighting may be from one between them.
_HOPELESS_LATE_S, _HOPELESS_LATE_S_PER_DAY = 400.0, 40.0
_HOPELESS_WATCH_SIGMAS = 4
# Two candidates this near are one.
_SAME_PLANE_DEG, _SAME_HEADING_SIGMAS = 5.0, 1.0
# A heading that is hardly measured is tried step by step, and those steps stay apart.
_OPEN_HEADING_SIGMA_DEG, _SAME_OPEN_HEADING_SIGMAS = 55.0, 0.25
_SAME_LOG_HEIGHT = _RUNG_HOLD / 10
_LEAST_CROWDING = 0.1


@dataclass(frozen=True)
class Candidate:
    """One orbit that fits better than those round it."""

    orbit: Sgp4Orbit
    log_weight: float
    cost: float  # chi-square, with far measurements softened
    sigmas: Floats  # (sightings, 6), as in `Misses`
    normal: Floats
    heading_sigma_deg: float


class SightingSearch:
    """The sightings are in time order. The orbits have the epoch of the last."""

    def __init__(self, gauges: Sequence[SightingGauge], priors: Priors) -> None:
        self._gauges, self._priors, self._last = gauges, priors, gauges[-1]
        self._times_s = np.array([gauge.time_s for gauge in gauges])
        self._epoch_s, self._span_s = self._last.time_s, float(np.ptp(self._times_s))
        self.is_one_pass = self._span_s <= PASS_GAP_S

    def candidates(self, progress: Progress) -> list[Candidate]:
        """Likeliest first."""
        with np.errstate(invalid="ignore", divide="ignore"):
            starts = [start for course in self._courses() for start in self._starts(course)]
            found = []
            for done, start in enumerate(starts):
                progress(done, len(starts))
                if candidate := self._refined(start):
                    found.append(candidate)
        distinct: list[Candidate] = []
        for candidate in sorted(found, key=lambda one: one.cost):
            if not any(self._are_alike(candidate, other) for other in distinct):
                distinct.append(candidate)
        return sorted(distinct, key=lambda one: -one.log_weight)

    def _courses(self) -> list[float]:
        """The ways to fly through the last sighting: headings in degrees or, with an inclination, its two branches."""
        if self._priors.inclination_deg is not None:
            return [0, 1]
        headings_deg = (self._last.az_deg + 90 + np.arange(0, 360, _HEADING_STEP_DEG)).tolist()
        height_km = self._priors.height_km or _USUAL_HEIGHT_KM
        rows = np.array([self._circle(heading_deg, height_km) for heading_deg in headings_deg])
        positions, velocities = states_of(rows, self._epoch_s, self._times_s[-1:])
        sigmas = self._last.misses(positions[:, 0], velocities[:, 0]).sigmas
        misses = np.linalg.norm(sigmas[:, [TOP, SIDEWAYS, GOING]], axis=1)
        return list(compress(headings_deg, misses < misses.min() + _HOPELESS_HEADING_SIGMAS))

    def _circle(self, course: float, height_km: float) -> Floats:
        position_km = on_sphere(self._last.site_km, self._last.direction, SGP4_RADIUS_KM + height_km)
        if self._priors.inclination_deg is None:
            normal = normalized(cross(position_km, self._last.site.direction(0, course, self._epoch_s)))
        else:
            normals = np.empty((2, 3))
            search_rotation_axes(position_km, math.radians(self._priors.inclination_deg), normals)
            normal = normals[int(course)]
        return circle_through(position_km, normal, height_km, self._priors.drag)

    def _starts(self, course: float) -> Iterator[Floats]:
        if not self.is_one_pass:
            heights_km = self._heights_in_step_km(course)
        elif self._priors.height_km is not None:
            heights_km = [self._priors.height_km]
        else:
            rungs = math.log(population.HIGHEST_SEEN_KM / population.LOWEST_SEEN_KM, _RUNG_RATIO)
            heights_km = (population.LOWEST_SEEN_KM * _RUNG_RATIO ** np.arange(0.5, rungs)).tolist()
        for height_km in heights_km:
            start = self._circle(course, height_km)
            if self.is_one_pass or self._could_meet_all(start):
                yield start

    def _heights_in_step_km(self, course: float) -> list[float]:
        """For each count of revolutions, the height at which a circle through the last sighting meets the first."""
        days, typed_km = self._span_s / DAY_S, self._priors.height_km
        if typed_km is None:
            slowest, fastest = map(revolutions_per_day, (population.HIGHEST_SEEN_KM, population.LOWEST_SEEN_KM))
        else:
            round_km = _TYPED_HEIGHT_WITHIN_SIGMAS * _round_sigma(typed_km, _ROUND_HEIGHT_SIGMAS_KM)
            within_km = max(_TYPED_HEIGHT_WITHIN_KM, round_km)
            slowest, fastest = revolutions_per_day(typed_km + within_km), revolutions_per_day(typed_km - within_km)
        steps = math.ceil((fastest - slowest) * days / _SCAN_STEP_REVOLUTIONS)
        motions = np.linspace(slowest, fastest, steps + 2)
        heights_km = _height_km(motions)
        rows = np.array([self._circle(course, height_km) for height_km in heights_km])
        positions, velocities = states_of(rows, self._epoch_s, self._times_s[:1])
        late = self._gauges[0].late_s(positions[:, 0], velocities[:, 0]) * motions / DAY_S  # in revolutions
        # A quicker satellite was further back at the first sighting, so `late` rises through 0 and then wraps.
        (before,) = np.nonzero((late[:-1] <= 0) & (late[1:] > 0) & (np.diff(late) < 0.5))
        shares = late[before] / (late[before] - late[before + 1])
        in_step_km = (heights_km[before] + shares * np.diff(heights_km)[before]).tolist()
        if not in_step_km and typed_km is not None:
            return [typed_km]
        return in_step_km

    def _could_meet_all(self, start: Floats) -> bool:
        positions, velocities = states_of(start[None], self._epoch_s, self._times_s)
        allowed_s = _HOPELESS_LATE_S + _HOPELESS_LATE_S_PER_DAY * self._span_s / DAY_S
        allowed_s += _HOPELESS_WATCH_SIGMAS * max(gauge.sighting.sigma_s for gauge in self._gauges)
        return all(
            abs(gauge.late_s(positions[:, index], velocities[:, index])[0]) < allowed_s
            for index, gauge in enumerate(self._gauges)
        )

    def _changed(self, start: Floats, changes: Floats) -> Floats:
        """A typed inclination is held best as a parameter of its own. A free one would bend the valley of good fits."""
        return changed(start, changes) if self._priors.inclination_deg is None else start + changes

    def _misses(self, rows: Floats) -> tuple[Floats, Floats]:
        return misses_of_all(self._gauges, *states_of(rows, self._epoch_s, self._times_s))

    def _prior_sigmas(self, rows: Floats, start: Floats) -> Floats:
        """As in any fit, except that a round height or inclination is held more loosely."""
        priors, columns = self._priors, []
        if priors.height_km is not None and (sigma_km := _round_sigma(priors.height_km, _ROUND_HEIGHT_SIGMAS_KM)):
            columns.append((_height_km(rows[:, [MOTION]]) - priors.height_km) / sigma_km)
            priors = replace(priors, height_km=None)
        typed_deg = priors.inclination_deg
        if typed_deg is not None and (sigma_deg := _round_sigma(typed_deg, _ROUND_INCLINATION_SIGMAS_DEG)):
            columns.append((rows[:, [INCLINATION]] - typed_deg) / sigma_deg)
            priors = replace(priors, inclination_deg=None)
        return np.hstack([priors.residuals(rows, start), *columns])

    def _refined(self, start: Floats) -> Candidate | None:
        def residuals(changes: Floats) -> Floats:
            rows = self._changed(start, changes)
            columns = [self._misses(rows)[0].reshape(len(rows), -1), self._prior_sigmas(rows, start)]
            if self._priors.height_km is None:
                hold = _RUNG_HOLD if self.is_one_pass else _HEIGHT_HOLD
                columns.append(np.log(_height_km(rows[:, [MOTION]]) / _height_km(start[[MOTION]])) / hold)
            if self._priors.inclination_deg is None:
                columns.append(changes[:, [ABOUT_SATELLITE]] / _HEADING_HOLD_DEG)
            return np.hstack(columns)

        found = minimise(residuals, np.zeros(len(STEPS)), STEPS, measured=len(self._gauges) * COLUMNS)
        if found is None:
            return None
        rows = self._changed(start, found.parameters + probes_of(STEPS))
        parameters = rows[0]
        sigmas, log_sharpness = self._misses(rows[:1])
        slopes = (wrapped_deg(rows[1:] - parameters) / STEPS[:, None]).T  # of the parameters by the changes
        # Sightings that disagree more than they should are believed that much less.
        widening = max(found.cost / (len(self._gauges) + 2), 1.0)
        covariance = slopes @ found.covariance @ slopes.T * widening
        neighbours = neighbours_of(parameters, covariance, self._epoch_s)
        log_evidence = float(log_sharpness[0]) - (found.cost + found.log_sharpness) / 2
        return Candidate(
            orbit=Sgp4Orbit(elements_of(parameters, self._epoch_s), neighbours),
            log_weight=log_evidence + self._log_prior(parameters),
            cost=found.cost,
            sigmas=sigmas[0],
            normal=axes_of(parameters)[2],
            heading_sigma_deg=math.sqrt(found.covariance[ABOUT_SATELLITE, ABOUT_SATELLITE]),
        )

    def _log_prior(self, parameters: Floats) -> float:
        """How common such orbits are, for each unit of the parameters that were adjusted."""
        log_prior = 0.0
        if self._priors.height_km is None:
            height_km = float(_height_km(parameters[[MOTION]])[0])
            km_per_motion = (SGP4_RADIUS_KM + height_km) / parameters[MOTION]
            log_prior += population.log_share_at_height(height_km) + math.log(km_per_motion)
        if self._priors.inclination_deg is None:
            # Turning an orbit at random would make polar ones the commonest, by the sine of the inclination.
            crowding = max(math.sin(math.radians(parameters[INCLINATION])), _LEAST_CROWDING)
            log_prior += population.log_share_at_inclination(parameters[INCLINATION]) - math.log(crowding)
        return log_prior

    def _are_alike(self, one: Candidate, other: Candidate) -> bool:
        is_open = other.heading_sigma_deg > _OPEN_HEADING_SIGMA_DEG
        same_sigmas = _SAME_OPEN_HEADING_SIGMAS if is_open else _SAME_HEADING_SIGMAS
        same_plane_deg = max(_SAME_PLANE_DEG, same_sigmas * other.heading_sigma_deg)
        if angle_deg(one.normal, other.normal) > same_plane_deg:
            return False
        if self.is_one_pass:
            return abs(math.log(one.orbit.height_km / other.orbit.height_km)) < _SAME_LOG_HEIGHT
        revolutions_apart = self._span_s / one.orbit.period_s - self._span_s / other.orbit.period_s
        return abs(revolutions_apart) < _SCAN_STEP_REVOLUTIONS


def _round_sigma(typed: float, sigmas_by_step: dict[int, float]) -> float:
    """0 for a number that is not round."""
    return next((sigma for step, sigma in sigmas_by_step.items() if typed % step == 0), 0.0)


def _height_km(motions: Floats) -> Floats:
    return semi_major_axis_km(motions) - SGP4_RADIUS_KM
