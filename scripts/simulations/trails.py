"""Whether a single trail in a photograph gets the right name, and none when its satellite is not in the catalogue."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import timedelta
from itertools import islice
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from scripts.simulations import markdown
from scripts.simulations.catalogue import Catalogue
from scripts.simulations.naming import calibration_table
from scripts.simulations.sky import Light, Sky
from tarvos3d import Observation, Orbit
from tarvos3d.determine.identify.prior import catalogue_for
from tarvos3d.determine.identify.tracks import Way, name_track
from tests.support import truth

CASES = 300
_CASES_PER_NIGHT = 10
_FAINTEST_MAG, _LOWEST_DEG = 7, 20
_EXPOSURE_S, _NOISE_DEG = 8, 0.02
_CLOCK_SIGMAS_S = 2, 60
_NAMED_FROM = 0.99  # the chance from which the program writes a name beside a trail
_SEEDS = 2**32


class Trail(NamedTuple):
    orbit: Orbit
    ways: list[list[Observation]]  # its two ends, for either direction of flight


def likeliest(ways: Sequence[Sequence[Observation]], orbits: Sequence[Orbit]) -> tuple[Orbit, float] | None:
    """The satellite that the program takes a trail for, and its chance."""
    names = name_track([Way(ends) for ends in ways], catalogue_for(orbits, ways[0][0].time.timestamp()))
    return next(((match.orbit, match.probability) for match in names.matches), None)


def report(catalogue: Catalogue, seed: int, cases: int) -> str:
    sky_random, random = np.random.default_rng(seed).spawn(2)
    sky, lights, nights = Sky(catalogue, sky_random), [], 0
    while nights * _CASES_PER_NIGHT < cases or not lights:
        lights += filter(_shows, sky.lights(sky.random_night()))
        nights += 1
    trails = list(islice(_trails(random, lights), cases))
    rows, every_answer = [], []
    for title, is_listed in (("In the catalogue", True), ("Taken out of it", False)):
        answers = [answer for trail in trails if (answer := _chance_and_hit(sky, trail, is_listed))]
        hits = [is_right for chance, is_right in answers if chance >= _NAMED_FROM]
        rows.append((title, cases, sum(hits), len(hits) - sum(hits), cases - len(hits)))
        every_answer += answers
    headings = "The true satellite is", "Trails", "Named rightly", "Named wrongly", "Not named"
    return f"{markdown.table(headings, rows)}\n\n{calibration_table(every_answer)}"


def _shows(light: Light) -> bool:
    return light.is_listed and light.magnitude <= _FAINTEST_MAG and light.last_s - light.first_s > _EXPOSURE_S


def _trails(random: Generator, lights: Sequence[Light]) -> Iterator[Trail]:
    """The longer a satellite is in view, the likelier it is to be in a frame."""
    spans_s = np.array([light.last_s - light.first_s - _EXPOSURE_S for light in lights])
    while True:
        light = lights[random.choice(len(lights), p=spans_s / spans_s.sum())]
        orbit, site, start_s = light.orbit, light.night.site, random.uniform(light.first_s, light.last_s - _EXPOSURE_S)
        if truth.alt_az_deg(orbit, site, start_s)[0] < _LOWEST_DEG:
            continue
        late = timedelta(seconds=light.late_s + random.normal(0, random.choice(_CLOCK_SIGMAS_S)))
        ends = truth.observed(orbit, site, [start_s, start_s + _EXPOSURE_S], _NOISE_DEG, seed=random.integers(_SEEDS))
        first, last = (replace(end, time=end.time + late, sigma_deg=_NOISE_DEG) for end in ends)
        ways = [[first, last], [replace(last, time=first.time), replace(first, time=last.time)]]
        yield Trail(orbit, ways[:: random.choice([1, -1])])


def _chance_and_hit(sky: Sky, trail: Trail, is_listed: bool) -> tuple[float, bool] | None:
    orbits, number = sky.catalogue.orbits, trail.orbit.norad_id
    found = likeliest(
        trail.ways, orbits if is_listed else [orbit for orbit in orbits if sky.number_seen(orbit) != number]
    )
    if found is None:
        return None
    orbit, chance = found
    return chance, sky.number_seen(orbit) == number
