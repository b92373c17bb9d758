"""Fits of orbits of every shape, from few and short arcs."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from scripts.simulations import markdown, predictions
from scripts.simulations.catalogue import DAY_S, EARTH_KM, MINUTE_S, TURN_DEG, Catalogue, changed, orbit_of_shape
from tarvos3d import InputError, Observation, Orbit, Site, find_passes, fit_orbit, improve_orbit
from tests.support import tracks, truth

CASES = 12
_LOW_KM, _LOWEST_KM, _GEOSTATIONARY_KM, _NEAR_GEOSTATIONARY_KM = 2000, 400, 35_786, 2000
_ROUND, _ELONGATED = 0.005, 0.25
_ADDED_ORBITS = 30  # of each kind
_TRANSFER_PERIGEES_KM, _TRANSFER_INCLINATIONS_DEG = (300, 700), (5, 30)
_DRIFTING_ABOVE_KM, _DRIFTING_INCLINATIONS_DEG, _DRIFTING_ECCENTRICITIES = (-300, 500), (0, 15), (0.0005, 0.01)

_PASSES = {"One pass": 1, "Two": 2, "Four": 4}
_LOW_GAPS_DAYS, _HIGH_GAPS_DAYS, _WAITED_DAYS = (1, 5), (1, 20), 1
_FLOOR_DEG = 20
_POINTS, _ARCS_S, _NOISES_DEG, _NOISE_S = (3, 6), (20, 13 * MINUTE_S), (0.002, 0.05), 0.05
_DRAG_SWING, _SOLAR_ROTATION_S = 0.15, 27 * DAY_S
# How far published elements are from the truth at their epoch.
_PUBLISHED_SIGMA_DEG, _PUBLISHED_SIGMA_REVOLUTIONS_PER_DAY = 0.008, 2e-5
_NEAR_DEG, _GRACE_DEG = 0.5, 0.05
_SEEDS = 2**32


def _is_near_geostationary(orbit: Orbit) -> bool:
    return abs(orbit.height_km - _GEOSTATIONARY_KM) < _NEAR_GEOSTATIONARY_KM and orbit.eccentricity <= _ELONGATED


def _is_low(orbit: Orbit) -> bool:
    return _LOWEST_KM < orbit.height_km < _LOW_KM


def _is_medium(orbit: Orbit) -> bool:
    return _LOW_KM <= orbit.height_km <= _GEOSTATIONARY_KM - _NEAR_GEOSTATIONARY_KM and orbit.eccentricity <= _ELONGATED


_KINDS: dict[str, Callable[[Orbit], bool]] = {
    f"Low, eccentricity under {_ROUND}": lambda orbit: _is_low(orbit) and orbit.eccentricity < _ROUND,
    "Low, more eccentric": lambda orbit: _is_low(orbit) and orbit.eccentricity >= _ROUND,
    "Medium height": _is_medium,
    "Near-geostationary": _is_near_geostationary,
    f"Eccentricity over {_ELONGATED}": lambda orbit: orbit.eccentricity > _ELONGATED,
}


class Arc(NamedTuple):
    orbit: Orbit  # the truth at that time
    observations: list[Observation]


class Case(NamedTuple):
    published: Orbit
    site: Site
    arcs: list[Arc]


class Outcome(NamedTuple):
    is_refused: bool
    is_near: bool = False
    is_beyond_sigmas: bool = False


def report(catalogue: Catalogue, seed: int, cases: int) -> str:
    added_random, *randoms = np.random.default_rng(seed).spawn(1 + len(_KINDS))
    orbits, rows = [*catalogue.orbits, *_added_orbits(added_random, catalogue.epoch_s)], []
    for random, (title, is_of_kind) in zip(randoms, _KINDS.items(), strict=True):
        drawn = list(islice(_cases(random, list(filter(is_of_kind, orbits)), catalogue.epoch_s), cases))
        columns = [[_fitted(case, passes) for case in drawn] for passes in _PASSES.values()]
        columns.append([_improved(case, is_one_point=place % 2 == 0) for place, case in enumerate(drawn)])
        rows.append((title, *map(_cell, columns)))
    return markdown.table(("Orbit", *_PASSES, "Old elements, and one point or pass"), rows)


def _added_orbits(random: Generator, epoch_s: float) -> Iterator[Orbit]:
    """Transfer orbits and drifting geostationary ones, which a catalogue of working satellites hardly has."""
    for _ in range(_ADDED_ORBITS):
        perigee_km = random.uniform(*_TRANSFER_PERIGEES_KM)
        height_km = (perigee_km + _GEOSTATIONARY_KM) / 2
        eccentricity = (height_km - perigee_km) / (EARTH_KM + height_km)
        yield orbit_of_shape(random, epoch_s, height_km, random.uniform(*_TRANSFER_INCLINATIONS_DEG), eccentricity)
        height_km = _GEOSTATIONARY_KM + random.uniform(*_DRIFTING_ABOVE_KM)
        shape = random.uniform(*_DRIFTING_INCLINATIONS_DEG), random.uniform(*_DRIFTING_ECCENTRICITIES)
        yield orbit_of_shape(random, epoch_s, height_km, *shape)


def _cases(random: Generator, orbits: Sequence[Orbit], epoch_s: float) -> Iterator[Case]:
    needed = max(_PASSES.values()) + 1
    for orbit, site in predictions.orbits_and_sites(random, orbits):
        arcs = list(islice(_arcs(random, orbit, site, epoch_s), needed))
        if len(arcs) == needed:
            elements = orbit.elements
            published = changed(
                orbit,
                mean_anomaly_deg=random.normal(elements.mean_anomaly_deg, _PUBLISHED_SIGMA_DEG) % TURN_DEG,
                node_deg=random.normal(elements.node_deg, _PUBLISHED_SIGMA_DEG) % TURN_DEG,
                revolutions_per_day=random.normal(elements.revolutions_per_day, _PUBLISHED_SIGMA_REVOLUTIONS_PER_DAY),
            )
            yield Case(published, site, arcs)


def _arcs(random: Generator, orbit: Orbit, site: Site, time_s: float) -> Iterator[Arc]:
    """By day or night, until the satellite fails to come up."""
    gaps_days = _LOW_GAPS_DAYS if _is_low(orbit) else _HIGH_GAPS_DAYS
    noise_deg, phase_rad = _log_uniform(random, _NOISES_DEG), random.uniform(0, math.tau)
    while True:
        time_s += random.uniform(*gaps_days) * DAY_S
        swing = _DRAG_SWING * math.sin(phase_rad + math.tau * time_s / _SOLAR_ROTATION_S)
        true = changed(orbit, bstar=orbit.elements.bstar * (1 + swing))
        passes = find_passes(true, site, truth.at(time_s), _WAITED_DAYS, _FLOOR_DEG)
        if not passes:
            return
        rise_s = passes[0].rise.time.timestamp() if passes[0].rise else time_s
        set_s = passes[0].set.time.timestamp() if passes[0].set else time_s + _WAITED_DAYS * DAY_S
        if set_s - rise_s < min(_ARCS_S):
            return
        arc_s = min(_log_uniform(random, _ARCS_S), set_s - rise_s)
        time_s = rise_s + random.random() * (set_s - rise_s - arc_s)
        times_s = time_s + np.linspace(0, arc_s, random.integers(*_POINTS, endpoint=True))
        yield Arc(true, truth.observed(true, site, times_s, noise_deg, _NOISE_S, random.integers(_SEEDS)))


def _log_uniform(random: Generator, limits: tuple[float, float]) -> float:
    return math.exp(random.uniform(*np.log(limits)))


def _fitted(case: Case, passes: int) -> Outcome:
    observations = [observation for arc in case.arcs[:passes] for observation in arc.observations]
    return _outcome(lambda: fit_orbit(observations).orbit, case.arcs[passes], case.site)


def _improved(case: Case, is_one_point: bool) -> Outcome:
    measured, predicted, *_ = case.arcs
    observations = measured.observations[:1] if is_one_point else measured.observations
    return _outcome(lambda: improve_orbit(case.published, observations).orbit, predicted, case.site)


def _outcome(fit: Callable[[], Orbit], predicted: Arc, site: Site) -> Outcome:
    try:
        fitted = fit()
    except InputError:
        return Outcome(is_refused=True)
    time = predicted.observations[0].time
    if np.isnan(fitted.positions(time, 1, 1)).any():  # it is said to have decayed, and is still there
        return Outcome(is_refused=False, is_beyond_sigmas=True)
    miss_deg, sigma_deg = tracks.miss_and_sigma_deg(fitted, predicted.orbit, time.timestamp(), site)
    return Outcome(False, miss_deg < _NEAR_DEG, miss_deg > predictions.WRONG_SIGMAS * sigma_deg + _GRACE_DEG)


def _cell(outcomes: Sequence[Outcome]) -> str:
    refused, near, beyond = np.sum(outcomes, axis=0)
    return f"{near} ({beyond}), {refused} refused" if refused else f"{near} ({beyond})"
