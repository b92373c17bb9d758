"""Whether the chances that `identify` states for a sighting come true."""

import math
from bisect import bisect
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from scripts.simulations import markdown, watchers
from scripts.simulations.catalogue import ISS, TIANGONG, Catalogue
from scripts.simulations.sky import Light, Night, Sky, draw_lights, with_rows_joined
from tarvos3d import InputError, Site, identify, parse_sighting

CASES = 400
_CASES_PER_NIGHT = 5
_SURE = 0.9
_BIN_EDGES, _BIN_NAMES = (0.2, 0.5, _SURE), ("Under 20%", "20% to 50%", "50% to 90%", "90% or more")
_SHORT_LIST = 5
_STATION, _TRAIN, _OTHER, _UNLISTED, _AIRCRAFT = _KINDS = (
    "A station",
    "A train",
    "Another listed satellite",
    "An unlisted satellite",
    "An aircraft",
)


class Report(NamedTuple):
    """What a watcher wrote, and the light that it was of. An aircraft has none."""

    text: str
    site: Site
    light: Light | None


@dataclass(frozen=True)
class Outcome:
    kind: str
    is_refused: bool = False
    stated: float | None = None  # the chance of the first match, if there is one
    right_place: float = math.inf  # in the list of matches, from 0

    @property
    def is_right(self) -> bool:
        return self.right_place == 0

    @property
    def is_sure_and_wrong(self) -> bool:
        return (self.stated or 0) >= _SURE and not self.is_right


def report(catalogue: Catalogue, seed: int, cases: int) -> str:
    sky, with_a_watch, from_memory = draw_reports(catalogue, seed, cases)
    sections = []
    for title, reports in (("With a watch", with_a_watch), ("From memory", from_memory)):
        outcomes = [judge(sky, told) for told in reports]
        sections += f"### {title}", calibration_table(_first_chances(outcomes)), _kinds_table(outcomes)
    return "\n\n".join(sections)


def draw_reports(catalogue: Catalogue, seed: int, cases: int) -> tuple[Sky, list[Report], list[Report]]:
    """The sky, the reports of the watcher with a watch, and those from memory. Both watch the same nights."""
    sky_random, watch_random, memory_random = np.random.default_rng(seed).spawn(3)
    sky = Sky(catalogue, sky_random)
    nights, lights = [], []
    while len(nights) * _CASES_PER_NIGHT < cases or not lights:
        nights.append(sky.random_night())
        lights += with_rows_joined(sky.lights(nights[-1]))
    with_a_watch = list(_with_a_watch(watch_random, lights, cases))
    return sky, with_a_watch, list(_from_memory(memory_random, nights, lights, cases))


def judge(sky: Sky, told: Report) -> Outcome:
    kind = _kind(told.light)
    try:
        sighting = parse_sighting(told.text, watchers.zone_of(told.site))
        matches = identify([sighting], sky.catalogue.orbits, told.site)
    except InputError:
        return Outcome(kind, is_refused=True)
    if not matches:
        return Outcome(kind)
    right_places = (place for place, match in enumerate(matches) if sky.is_named_by(match, told.light))
    return Outcome(kind, stated=matches[0].probability, right_place=next(right_places, math.inf))


def calibration_table(chances_and_hits: Sequence[tuple[float, bool]]) -> str:
    """The sampling error is one standard deviation of the share that is right, if the stated chances are true."""
    rows = []
    for place, name in enumerate(_BIN_NAMES):
        in_bin = [(chance, hit) for chance, hit in chances_and_hits if bisect(_BIN_EDGES, chance) == place]
        chances, hits = [chance for chance, _ in in_bin], [hit for _, hit in in_bin]
        sigma = math.sqrt(sum(chance * (1 - chance) for chance in chances))
        error = f"±{sigma / len(in_bin):.1%}" if in_bin else markdown.NOTHING
        rows.append((name, len(in_bin), markdown.share(chances), markdown.share(hits), error))
    return markdown.table(("Stated chance of the first", "Cases", "Mean stated", "Right", "Sampling error"), rows)


def _with_a_watch(random: Generator, lights: Sequence[Light], cases: int) -> Iterator[Report]:
    for case, light in enumerate(draw_lights(random, lights, watchers.noticed_with_a_watch, cases)):
        yield Report(watchers.note_with_a_watch(random, light, to_the_second=case % 2 == 0), light.night.site, light)


def _from_memory(random: Generator, nights: Sequence[Night], lights: Sequence[Light], cases: int) -> Iterator[Report]:
    for light in draw_lights(random, lights, watchers.asked_about_from_memory, cases):
        if random.random() < watchers.AIRCRAFT_SHARE:
            night = nights[random.integers(len(nights))]
            yield Report(watchers.memory_of_aircraft(random, night).sentence(night.site), night.site, None)
        else:
            site = light.night.site
            yield Report(watchers.memory_of_light(random, light).sentence(site), site, light)


def _kind(light: Light | None) -> str:
    if light is None:
        return _AIRCRAFT
    if not light.is_listed:
        return _UNLISTED
    if light.row_size:
        return _TRAIN
    return _STATION if light.orbit.norad_id in (ISS, TIANGONG) else _OTHER


def _first_chances(outcomes: Sequence[Outcome]) -> list[tuple[float, bool]]:
    return [(outcome.stated, outcome.is_right) for outcome in outcomes if outcome.stated is not None]


def _kinds_table(outcomes: Sequence[Outcome]) -> str:
    groups = {kind: [outcome for outcome in outcomes if outcome.kind == kind] for kind in _KINDS} | {"All": outcomes}
    rows = []
    for name, group in groups.items():
        listed = [outcome for outcome in group if outcome.kind not in (_UNLISTED, _AIRCRAFT)]
        columns = (
            [outcome.is_refused for outcome in group],
            [outcome.stated is None and not outcome.is_refused for outcome in group],
            [outcome.is_right for outcome in listed],
            [outcome.right_place < _SHORT_LIST for outcome in listed],
        )
        if group:
            wrong = markdown.count_and_share([outcome.is_sure_and_wrong for outcome in group])
            rows.append((name, len(group), *map(markdown.share, columns), wrong))
    headings = "It was", "Cases", "Refused", "No match", "Named first", "Among five", "Wrong at 90% or more"
    return markdown.table(headings, rows)
