"""The likelihood of measured places: a track, a single point, or the trail in a photograph.

Each satellite is slid in time until it fits best. What is left is a miss across its path, in heading and in pace.
"""

import math
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.base.earth import SGP4_RADIUS_KM, SPIN_RAD_S
from tarvos3d.base.progress import Progress, no_progress
from tarvos3d.determine.identify.alignment import CLOCK_ERROR_S, Alignment, MovableTrack, hours_and_rest_s
from tarvos3d.determine.identify.match import Match, posterior
from tarvos3d.determine.identify.prior import CAMERA, Magnitudes, showing, student_density, timing_sigma_s
from tarvos3d.measurements.observation import Observation
from tarvos3d.measurements.track import Track
from tarvos3d.orbits.ageing import PUBLISHED
from tarvos3d.orbits.catalogue import Catalogue
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.brightness import dimming_mag, is_flat
from tarvos3d.passes.groups import without_docked
from tarvos3d.sky.bodies import sun_km
from tarvos3d.sky.frames import angle_deg, cross, normalized, turned_about_pole
from tarvos3d.sky.time import HOUR_S

_POINTS_SHOWING_SCATTER = 5
_CURVE_TERMS = 3  # a parabola
# How well fewer points are taken to be measured, unless they say.
_SHORT_TRACK_SIGMA_DEG, _SINGLE_POINT_SIGMA_DEG = 0.15, 1.0
_HEADING_SIGMA_RAD = 0.003  # of published elements
_PACE_SIGMA, _ONE_FRAME_PACE_SIGMA = 0.005, 0.03  # as shares; a stated exposure is a nominal one
_MISS_FREEDOM = 5.0
_WRONG_ZONE = 0.005  # the chance of each other hour
# About 200 aircraft and unlisted satellites show in a sky of 15,000 square degrees.
_UNLISTED_PER_DEG2 = 200 / 15_000
# A constellation's satellites move alike, and some of them are missing from a catalogue or have left its orbit.
_MISSING_SHARE = 0.1
_SEARCHED_DEG_S = 4.0 * 2 * CLOCK_ERROR_S  # the band in which the search finds such neighbours
_ANY_HEADING_RAD, _ANY_LOG_PACE = 2 * math.pi, 1.5  # the ranges over which unlisted things are spread
_STEP_S = 0.1
_SLOWEST_DEG_S = 1e-6


@dataclass(frozen=True)
class Way:
    """One reading of what was seen: the places of one pass and, for a cut trail, a place passed at some time."""

    observations: Sequence[Observation]  # each with its site, in time order
    passed: Floats | None = None  # a TEME direction
    passed_later: bool = True


@dataclass(frozen=True)
class TrackNames:
    matches: list[Match]  # likeliest first
    way: int | None  # which of the ways the first of them flew
    nearest: Alignment | None  # whether it fits or not


@dataclass(frozen=True)
class _Weighed:
    alignment: Alignment
    way: int
    density: float  # of such a track by this satellite, per square degree, relative to any heading and pace
    likeness: float  # the same per degree of its path and per second, but for its heading and pace alone
    magnitude: float | None


def name_track(
    ways: Sequence[Way], catalogue: Catalogue, hours: Iterable[int] = (0,), progress: Progress = no_progress
) -> TrackNames:
    """Names a track, with the clock up to a quarter of an hour from any of these `hours` off."""
    hours, weighed = list(hours), []
    for number, way in enumerate(ways):
        track, alignments = MovableTrack.of(list(way.observations)), []
        for done, hour in enumerate(hours):
            progress(done, len(hours))
            alignments += track.alignments(catalogue, hour * HOUR_S)
        weighed += _weighed(alignments, track.observed, way, number)
    if not weighed:
        return TrackNames([], None, None)
    undocked = set(without_docked(list({candidate.alignment.orbit: None for candidate in weighed})))
    weighed = sorted(
        (candidate for candidate in weighed if candidate.alignment.orbit in undocked),
        key=lambda candidate: -candidate.density,
    )
    best, *others = weighed
    neighbours = sum(candidate.likeness for candidate in others if _is_same_hour(candidate.alignment, best.alignment))
    unlisted = len(ways) * _UNLISTED_PER_DEG2 + _MISSING_SHARE * neighbours / _SEARCHED_DEG_S
    odds: dict[tuple[Orbit, int], tuple[float, Match]] = {}
    for candidate in weighed:
        orbit, key = candidate.alignment.orbit, (candidate.alignment.orbit, candidate.way)
        own = Match(orbit, candidate.alignment.offset_s, candidate.alignment.rms_deg, magnitude=candidate.magnitude)
        earlier_odds, match = odds.get(key, (0.0, own))
        odds[key] = earlier_odds + candidate.density / unlisted, match
    matches = posterior(odds, CAMERA.surest)
    nearest = min((candidate.alignment for candidate in weighed), key=lambda alignment: alignment.rms_deg)
    return TrackNames(list(matches.values()), next((way for _, way in matches), None), nearest)


def _is_same_hour(first: Alignment, second: Alignment) -> bool:
    return abs(first.offset_s - second.offset_s) < HOUR_S / 2


def _weighed(alignments: list[Alignment], track: Track, way: Way, number: int) -> list[_Weighed]:
    if not alignments:
        return []
    scatter_deg = min(_scatter_deg(alignment.residuals_deg, track.times_s) for alignment in alignments)
    magnitudes = Magnitudes.of([alignment.orbit for alignment in alignments])
    weighed = []
    for row, alignment in enumerate(alignments):
        time_s = track.middle_s + alignment.offset_s
        sight_km, sunward = alignment.position_km - alignment.site_km, normalized(sun_km(time_s))
        dimming = float(dimming_mag(sight_km, sunward, is_flat(alignment.orbit)))
        shows = float(showing(alignment.position_km, time_s))
        picked_up = shows * float(magnitudes.shares[row] @ CAMERA.noticing(magnitudes.possible[row] + dimming))
        place, motion = _likelihoods(alignment, track, way, scatter_deg)
        magnitude = float(magnitudes.tabled[row] + dimming)
        density = picked_up * motion * place
        if math.isfinite(density):
            is_known = math.isfinite(magnitude) and shows == 1
            weighed.append(_Weighed(alignment, number, density, picked_up * motion, magnitude if is_known else None))
    return weighed


def _likelihoods(alignment: Alignment, track: Track, way: Way, scatter_deg: float) -> tuple[float, float]:
    """The density of the place per square degree, and how much likelier the motion is than by chance."""
    rates_deg_s = np.maximum(np.hypot(*alignment.drifts_deg_s), _SLOWEST_DEG_S)
    onwards, rate_deg_s = alignment.drifts_deg_s / rates_deg_s, float(rates_deg_s.mean())
    along_deg = (alignment.residuals_deg * onwards).sum(axis=0)
    across_deg = alignment.residuals_deg[0] * onwards[1] - alignment.residuals_deg[1] * onwards[0]
    point_sigma_deg = _point_sigma_deg(track, way, scatter_deg)
    # Twice the error of the mean, since a track's errors are not all independent.
    mean_sigma_deg = point_sigma_deg
    if scatter_deg:
        mean_sigma_deg = max(2 * scatter_deg / math.sqrt(len(track)), float(np.median(track.sigmas_deg)))
    age_s = track.middle_s - alignment.orbit.epoch_s
    nearness = (SGP4_RADIUS_KM + alignment.orbit.height_km) / alignment.range_km
    sigma_deg = math.hypot(mean_sigma_deg, PUBLISHED.across_sigma_deg(age_s) * nearness)
    unexplained_deg2 = np.mean(across_deg**2) + along_deg.mean() ** 2 - scatter_deg**2 / 2
    miss_deg = math.sqrt(max(unexplained_deg2, 0))

    hours, clock_error_s = hours_and_rest_s(alignment.offset_s)
    timing_s = math.hypot(sigma_deg / rate_deg_s, timing_sigma_s(alignment.orbit, track.middle_s))
    per_deg_along = float(CAMERA.clock_density(clock_error_s, timing_s)) / rate_deg_s * (_WRONG_ZONE if hours else 1)
    place = per_deg_along * float(student_density(miss_deg, sigma_deg, _MISS_FREEDOM))

    # What shifts a path aside, such as a site that is a little off, also tilts and stretches it that much.
    parallax_rad = math.radians(miss_deg)
    if way.passed is not None:
        arc_deg = float(angle_deg(track.directions[0], way.passed))
        heading_sigma_rad = math.hypot(_HEADING_SIGMA_RAD, parallax_rad, math.sqrt(2) * point_sigma_deg / arc_deg)
        return place, _ratio(_miss_towards_cut_rad(alignment, track, way), heading_sigma_rad, _ANY_HEADING_RAD)
    if not track.shows_motion:
        return place, 1.0
    due_deg = rate_deg_s * (track.times_s - track.times_s.mean())
    lever_deg = math.sqrt(due_deg @ due_deg)
    seen = complex(1 - along_deg @ due_deg / lever_deg**2, across_deg @ due_deg / lever_deg**2)  # as a share of due
    slope_sigma = math.hypot(parallax_rad, point_sigma_deg / lever_deg)
    heading = _ratio(math.atan2(seen.imag, seen.real), math.hypot(_HEADING_SIGMA_RAD, slope_sigma), _ANY_HEADING_RAD)
    pace_sigma = math.hypot(_pace_sigma(track, way), slope_sigma)
    return place, heading * _ratio(math.log(max(abs(seen), np.finfo(float).eps)), pace_sigma, _ANY_LOG_PACE)


def _ratio(miss: float, sigma: float, any_range: float) -> float:
    """The ratio of the likelihood to that of an even spread.

    A measurement that is as vague as that spread tells nothing.
    """
    if student_density(0.0, sigma, _MISS_FREEDOM) * any_range <= 1:
        return 1.0
    return float(student_density(miss, sigma, _MISS_FREEDOM)) * any_range


def _point_sigma_deg(track: Track, way: Way, scatter_deg: float) -> float:
    sigma_deg = max(scatter_deg / math.sqrt(2), float(np.median(track.sigmas_deg)))
    if sigma_deg or len(track) >= _POINTS_SHOWING_SCATTER:
        return sigma_deg
    return _SHORT_TRACK_SIGMA_DEG if track.shows_motion or way.passed is not None else _SINGLE_POINT_SIGMA_DEG


def _pace_sigma(track: Track, way: Way) -> float:
    """The uncertainty of the speed, as a share of it.

    The two ends of one frame share their time stamp, and two frames do not.
    """
    sources: set[Hashable] = {observation.source for observation in way.observations}
    if len(track) == 2 and len(sources) == 1:
        unshared_s = math.sqrt(float(np.ptp(track.sigmas_s**2)))  # the doubt of the exposure's length
        return max(_ONE_FRAME_PACE_SIGMA, unshared_s / track.span_s)
    return math.hypot(_PACE_SIGMA, math.sqrt(2) * float(track.sigmas_s.max()) / track.span_s)


def _scatter_deg(residuals_deg: Floats, times_s: Floats) -> float:
    """What is left of the misses once a smooth curve is taken out. It is 0 if there are too few to tell."""
    if len(np.unique(times_s)) < _POINTS_SHOWING_SCATTER:
        return 0.0
    powers = np.vander((times_s - times_s.mean()) / np.ptp(times_s), _CURVE_TERMS)
    left = residuals_deg.T - powers @ np.linalg.lstsq(powers, residuals_deg.T, rcond=None)[0]
    return math.sqrt((left**2).sum() / (len(times_s) - _CURVE_TERMS))


def _miss_towards_cut_rad(alignment: Alignment, track: Track, way: Way) -> float:
    """By how much the satellite's path leaves the line from the measured end to the cut one."""
    assert way.passed is not None
    seen, (due, onwards) = track.directions[0], _sight_and_step(alignment, track, 0.0)
    arc_rad, sign = math.radians(angle_deg(seen, way.passed)), 1 if way.passed_later else -1
    if sign * float(onwards @ (way.passed - seen)) <= 0:
        return math.pi
    there, further = _sight_and_step(alignment, track, sign * _STEP_S * arc_rad / float(np.linalg.norm(onwards)))
    return float(way.passed @ normalized(cross(there, further)) - seen @ normalized(cross(due, onwards))) / arc_rad


def _sight_and_step(alignment: Alignment, track: Track, after_s: float) -> tuple[Floats, Floats]:
    """Where the satellite stood so long after the first point, and how it moved in the next `_STEP_S`."""
    offsets_s = alignment.offset_s + after_s + np.array([0, _STEP_S])
    sites_km = turned_about_pole(track.sites_km[0], SPIN_RAD_S * offsets_s)
    now, then = normalized(alignment.orbit.positions_at(track.times_s[0] + offsets_s) - sites_km)
    return now, then - now
