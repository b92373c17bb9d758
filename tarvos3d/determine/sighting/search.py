"""Finds every orbit that fits some sightings. The starts are circles through one of the last pass."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from tarvos3d.base.arrays import Flags, Floats
from tarvos3d.base.earth import SGP4_RADIUS_KM
from tarvos3d.base.progress import Progress
from tarvos3d.determine.candidates import NO_NOISE, Candidates, Stage
from tarvos3d.determine.equinoctial import circles_through, states_of_rows
from tarvos3d.determine.geometry import normals_through, on_sphere
from tarvos3d.determine.population import HIGHEST_SEEN_KM, LOWEST_SEEN_KM, Known, Population, seen_heights_km
from tarvos3d.determine.sighting.model import GOING, SIDEWAYS, TOP, SightingModel
from tarvos3d.determine.sighting.problem import fitted_to_sightings
from tarvos3d.measurements.track import PASS_GAP_S, rows_of_passes
from tarvos3d.orbits.elements import revolutions_per_day, semi_major_axis_km
from tarvos3d.sky.frames import cross, normalized
from tarvos3d.sky.time import DAY_S

_HEADING_STEP_DEG = 30.0
_HOPELESS_HEADING_SIGMAS = 3.5  # beyond the best of the headings tried
_USUAL_HEIGHT_KM = 550.0
_SCAN_STEP_REVOLUTIONS = 0.2
_KNOWN_HEIGHT_WITHIN_KM, _KNOWN_HEIGHT_WITHIN_SIGMAS = 15.0, 3.0
# How far a circle through the first and last sighting may be from a sighting between them.
_HOPELESS_LATE_S, _HOPELESS_LATE_S_PER_DAY = 400.0, 40.0
_HOPELESS_WATCH_SIGMAS = 4
_MOST_CANDIDATES = 1000
_STAGES = (Stage(rounds=30, most=_MOST_CANDIDATES),)
# Several sightings of one pass soon bring most starts to the same few orbits, which need be followed only once.
_THINNING = Stage(rounds=6, most=_MOST_CANDIDATES, margin=200.0)
_ANY_AZS_DEG = range(0, 360, 45)


def sighted_candidates(models: Sequence[SightingModel], population: Population, progress: Progress) -> Candidates:
    """The sightings are in time order, and the orbits have the epoch of the last. The likeliest comes first."""
    passes = [[models[row] for row in rows] for rows in rows_of_passes(np.array([model.time_s for model in models]))]
    first, last = _best_placed(passes[0]), _best_placed(passes[-1][::-1])
    rows = np.concatenate([_starts(models, first, place, population.known) for place in _possible_places(last)])
    candidates = Candidates.starting(last.time_s, rows, np.zeros(len(rows), int), NO_NOISE)
    candidates = candidates.moved_to(models[-1].time_s)
    stages = (_THINNING, *_STAGES) if len(models) > len(passes) else _STAGES
    # A family is only a rung of heights. Fits that have come to the same orbit meet once each has chosen its rung.
    turns = 1 if is_one_pass(models) else 2
    for turn in range(turns):
        progress(turn, turns)
        components = population.likeliest_components(candidates.rows, candidates.components)
        candidates = fitted_to_sightings(replace(candidates, components=components), models, population, stages)
    return candidates


def is_one_pass(models: Sequence[SightingModel]) -> bool:
    return models[-1].time_s - models[0].time_s <= PASS_GAP_S


def _best_placed(models: Sequence[SightingModel]) -> SightingModel:
    """The first of those that say most of where it was."""

    def vagueness(model: SightingModel) -> tuple[bool, float]:
        sighting = model.sighting
        if sighting.has_place:
            return False, len(sighting.rival_azs_deg)
        return True, -(sighting.alt_deg or 0)  # the higher, the smaller the ring on which it lies

    return min(models, key=vagueness)


def _possible_places(model: SightingModel) -> list[SightingModel]:
    """The sighting at each azimuth that a phone leaves open."""
    sighting = model.sighting
    if not sighting.is_measured_snapshot:
        return [model]
    azs_deg = _ANY_AZS_DEG if sighting.az_deg is None else (sighting.az_deg, *sighting.rival_azs_deg)
    return [SightingModel(replace(sighting, az_deg=az_deg), model.site) for az_deg in azs_deg]


def _starts(models: Sequence[SightingModel], first: SightingModel, last: SightingModel, known: Known) -> Floats:
    """Circles through `last`, with its epoch. If there are several passes, they meet `first` too."""
    each = []
    for course in _courses(last, known):
        heights_km = seen_heights_km(known) if is_one_pass(models) else _heights_in_step_km(first, last, known, course)
        each.append(_circles(last, known, course, np.array(heights_km)))
    rows = np.concatenate(each)
    return rows if is_one_pass(models) else rows[_could_meet_all(models, rows, last.time_s)]


def _courses(last: SightingModel, known: Known) -> list[float]:
    """The ways to fly through the last sighting: headings in degrees or, with an inclination, its two branches."""
    if known.inclination_deg is not None:
        return [0, 1]
    headings_deg = last.az_deg + 90 + np.arange(0, 360, _HEADING_STEP_DEG)
    height_km = np.array([known.height_km or _USUAL_HEIGHT_KM])
    rows = np.concatenate([_circles(last, known, heading_deg, height_km) for heading_deg in headings_deg])
    sigmas = last.residuals(*_states_at(last, rows, last.time_s)).sigmas
    misfits = np.linalg.norm(sigmas[:, [TOP, SIDEWAYS, GOING]], axis=1)
    return headings_deg[misfits < misfits.min() + _HOPELESS_HEADING_SIGMAS].tolist()


def _circles(last: SightingModel, known: Known, course: float, heights_km: Floats) -> Floats:
    positions_km = on_sphere(last.site_km, last.direction, SGP4_RADIUS_KM + heights_km)
    if known.inclination_deg is None:
        normals = normalized(cross(positions_km, last.site.direction(0, course, last.time_s)))
    else:
        normals = np.array([normals_through(place_km, known.inclination_deg)[int(course)] for place_km in positions_km])
    return circles_through(positions_km, normals.reshape(-1, 3), known.drag)


def _heights_in_step_km(first: SightingModel, last: SightingModel, known: Known, course: float) -> list[float]:
    """The heights at which a circle through the last sighting meets the first, one for each count of revolutions."""
    lowest_km, highest_km = LOWEST_SEEN_KM, HIGHEST_SEEN_KM
    if known.height_km is not None:
        within_km = max(_KNOWN_HEIGHT_WITHIN_KM, _KNOWN_HEIGHT_WITHIN_SIGMAS * known.height_sigma_km(known.height_km))
        lowest_km, highest_km = known.height_km - within_km, known.height_km + within_km
    slowest, fastest = revolutions_per_day(highest_km), revolutions_per_day(lowest_km)
    steps = math.ceil((fastest - slowest) * (last.time_s - first.time_s) / DAY_S / _SCAN_STEP_REVOLUTIONS)
    motions = np.linspace(slowest, fastest, steps + 2)
    heights_km = semi_major_axis_km(motions) - SGP4_RADIUS_KM
    rows = _circles(last, known, course, heights_km)
    late = first.late_s(*_states_at(first, rows, last.time_s)) * motions / DAY_S  # in revolutions
    # A quicker satellite was further back at the first sighting, so `late` rises through 0 and then wraps.
    (before,) = np.nonzero((late[:-1] <= 0) & (late[1:] > 0) & (np.diff(late) < 0.5))
    shares = late[before] / (late[before] - late[before + 1])
    in_step_km = (heights_km[before] + shares * np.diff(heights_km)[before]).tolist()
    return [known.height_km] if not in_step_km and known.height_km is not None else in_step_km


def _could_meet_all(models: Sequence[SightingModel], rows: Floats, epoch_s: float) -> Flags:
    allowed_s = _HOPELESS_LATE_S + _HOPELESS_LATE_S_PER_DAY * (epoch_s - models[0].time_s) / DAY_S
    allowed_s += _HOPELESS_WATCH_SIGMAS * max(model.sighting.sigma_s for model in models)
    return np.all([abs(model.late_s(*_states_at(model, rows, epoch_s))) < allowed_s for model in models], axis=0)


def _states_at(model: SightingModel, rows: Floats, epoch_s: float) -> tuple[Floats, Floats]:
    positions, velocities = states_of_rows(rows, epoch_s, np.array([model.time_s]))
    return positions[:, 0], velocities[:, 0]
