"""Satellites and sites to predict for, and how far a predicted pass is from Skyfield's."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from scripts.simulations.catalogue import DAY_S, HOUR_S
from scripts.simulations.sky import random_site
from tarvos3d import InputError, Orbit, Pass, Site, find_passes
from tests.support import truth

SAME_HOURS_S = 3 * HOUR_S  # a pass that is this near to a day later is the next evening's
WRONG_SIGMAS = 3
_MOST_DRAWS = 100_000
_MOST_ECCENTRIC = 0.02
_PARABOLA_STEP_S = 2.0
_LOWEST_FLOOR_DEG = -10


class Miss(NamedTuple):
    """Of a predicted culmination. It is infinite where no pass is predicted at all."""

    true_s: float
    error_s: float
    error_deg: float
    sigma_s: float

    @property
    def is_beyond_sigmas(self) -> bool:
        return self.error_s > WRONG_SIGMAS * self.sigma_s


def round_orbits(orbits: Sequence[Orbit], lowest_km: float, highest_km: float) -> list[Orbit]:
    return [
        orbit for orbit in orbits if lowest_km <= orbit.height_km <= highest_km and orbit.eccentricity < _MOST_ECCENTRIC
    ]


def orbits_and_sites(random: Generator, orbits: Sequence[Orbit]) -> Iterator[tuple[Orbit, Site]]:
    """As many as are asked for. A fleet counts by the root of its size, or nearly all would be Starlinks."""
    fleets = [re.split(r"[^A-Z]", orbit.name)[0] for orbit in orbits]
    sizes = Counter(fleets)
    weights = np.array([sizes[fleet] for fleet in fleets]) ** -0.5
    if orbits:
        for place in random.choice(len(orbits), _MOST_DRAWS, p=weights / weights.sum()):
            yield orbits[place], random_site(random)
    raise InputError("The catalogue has too few satellites of a kind that this table needs.")


def top_s(found: Pass) -> float:
    return found.culmination.time.timestamp()


def whole_passes(orbit: Orbit, site: Site, start_s: float, days: float) -> list[Pass]:
    return [found for found in find_passes(orbit, site, truth.at(start_s), days) if found.rise and found.set]


def a_day_later(passes: Sequence[Pass], earlier: Pass) -> list[Pass]:
    """The next evening's passes, the nearest to a whole day first."""

    def off_s(found: Pass) -> float:
        return abs(top_s(found) - top_s(earlier) - DAY_S)

    return sorted((found for found in passes if off_s(found) < SAME_HOURS_S), key=off_s)


def true_tops_s(orbit: Orbit, site: Site, passes: Sequence[Pass]) -> np.ndarray:
    """Skyfield's culminations, from a parabola round ours. Its own search stops at half a second."""
    near_s = np.array([top_s(found) for found in passes])
    times_s = np.add.outer([-_PARABOLA_STEP_S, 0, _PARABOLA_STEP_S], near_s)
    before, middle, after = np.sin(np.radians(truth.alt_az_deg(orbit, site, times_s.ravel())[0])).reshape(times_s.shape)
    return near_s + _PARABOLA_STEP_S * (before - after) / (2 * (before - 2 * middle + after))


def misses(fitted: Orbit, orbit: Orbit, site: Site, passes: Sequence[Pass]) -> list[Miss]:
    """For each true pass, that of the predicted one which is nearest in time, however low."""
    tops_s = true_tops_s(orbit, site, passes)
    start_s, end_s = tops_s.min() - SAME_HOURS_S, tops_s.max() + SAME_HOURS_S
    predicted = find_passes(fitted, site, truth.at(start_s), (end_s - start_s) / DAY_S, _LOWEST_FLOOR_DEG)
    if not predicted:
        return [Miss(true_s, math.inf, math.inf, 0) for true_s in tops_s]
    found = []
    for true_s, alt_deg, az_deg in zip(tops_s, *truth.alt_az_deg(orbit, site, tops_s), strict=True):
        nearest = min(predicted, key=lambda candidate: abs(top_s(candidate) - true_s))
        error_deg = _apart_deg(alt_deg, az_deg, nearest.culmination.alt_deg, nearest.culmination.az_deg)
        found.append(Miss(true_s, abs(top_s(nearest) - true_s), error_deg, nearest.time_sigma_s or 0))
    return found


def _apart_deg(alt_deg: float, az_deg: float, other_alt_deg: float, other_az_deg: float) -> float:
    alt, other_alt, turn = np.radians([alt_deg, other_alt_deg, az_deg - other_az_deg])
    cosine = math.sin(alt) * math.sin(other_alt) + math.cos(alt) * math.cos(other_alt) * math.cos(turn)
    return math.degrees(math.acos(min(cosine, 1)))
