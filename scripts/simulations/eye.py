"""How well sightings by eye predict the next evening's passes."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import islice
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from scripts.simulations import markdown, predictions, watchers
from scripts.simulations.catalogue import DAY_S, MINUTE_S, Catalogue
from scripts.simulations.predictions import top_s
from scripts.simulations.sky import Light, Night
from tarvos3d import InputError, Orbit, Pass, SightingFit, Site, fit_sightings, parse_sighting, watch_plan

CASES = 60
_HEIGHTS_KM = 300, 1300
_EVENINGS, _SEARCHED_DAYS = 3, 5
_LOWEST_TOP_DEG = 20
_SAME_HEIGHT_KM = 50  # a revolution more in a day is some 300 km lower

Note = Callable[[Generator, Light], str]
_TO_THE_SECOND = partial(watchers.note_with_a_watch, to_the_second=True)
_TO_THE_MINUTE = partial(watchers.note_with_a_watch, to_the_second=False)
_WITH_A_FIST = partial(watchers.note_with_a_watch, to_the_second=True, times_a_fist=True)


class Row(NamedTuple):
    title: str
    evenings: int
    note: Note = _TO_THE_SECOND
    knows_height: bool = False
    knows_inclination: bool = False


class Case(NamedTuple):
    orbit: Orbit
    site: Site
    seen: list[Pass]  # on successive evenings
    coming: list[Pass]  # on the evening after


_ROWS = (
    Row("One sighting, height and inclination", 1, knows_height=True, knows_inclination=True),
    Row("One sighting and the height", 1, knows_height=True),
    Row("Two evenings", 2),
    Row("Two evenings, times to the minute", 2, _TO_THE_MINUTE),
    Row("Two evenings, each with a fist timed", 2, _WITH_A_FIST),
    Row("Three evenings", 3),
    Row("From memory: one sighting, height and inclination", 1, watchers.top_in_words, True, True),
    Row("From memory: two evenings", 2, watchers.top_in_words),
)
_HEADINGS = (
    "From",
    "Refused",
    "Median error",
    "Nine in ten within",
    "Median stated sigma",
    "Beyond three sigmas",
    "The likeliest height is right",
    "It or a rival is",
)


def report(catalogue: Catalogue, seed: int, cases: int) -> str:
    case_random, window_random, *row_randoms = np.random.default_rng(seed).spawn(2 + len(_ROWS))
    drawn = list(islice(evenings_in_a_row(case_random, catalogue), cases))
    rows = [_cells(random, row, drawn) for random, row in zip(row_randoms, _ROWS, strict=True)]
    return f"{markdown.table(_HEADINGS, rows)}\n\n{_window_text(window_random, drawn)}"


def evenings_in_a_row(random: Generator, catalogue: Catalogue) -> Iterator[Case]:
    for orbit, site in predictions.orbits_and_sites(random, predictions.round_orbits(catalogue.orbits, *_HEIGHTS_KM)):
        passes = predictions.whole_passes(orbit, site, catalogue.epoch_s, _SEARCHED_DAYS)
        visible = [found for found in passes if found.visible]
        good = [found for found in visible if found.peak == found.culmination and found.peak.alt_deg > _LOWEST_TOP_DEG]
        seen = good[:1]
        while 0 < len(seen) < _EVENINGS and (following := predictions.a_day_later(good, seen[-1])):
            seen.append(following[0])
        if len(seen) == _EVENINGS and (coming := predictions.a_day_later(visible, seen[-1])):
            yield Case(orbit, site, seen, coming)


def _fit(random: Generator, row: Row, case: Case) -> SightingFit | None:
    """None if it is refused."""
    notes = [row.note(random, _light(case, found)) for found in case.seen[-row.evenings :]]
    try:
        return fit_sightings(
            [parse_sighting(note, watchers.zone_of(case.site)) for note in notes],
            case.site,
            height_km=round(case.orbit.height_km, 1) if row.knows_height else None,
            inclination_deg=round(case.orbit.inclination_deg, 2) if row.knows_inclination else None,
        )
    except InputError:
        return None


def _light(case: Case, found: Pass) -> Light:
    first_s, last_s = found.first.time.timestamp(), found.last.time.timestamp()
    night, peak_s = Night(case.site, first_s, last_s), top_s(found)
    return Light(night, case.orbit, first_s, peak_s, last_s, peak_s, magnitude=0, late_s=0, is_listed=True)


def _cells(random: Generator, row: Row, cases: Sequence[Case]) -> list[object]:
    fits = [(case, fit) for case in cases if (fit := _fit(random, row, case))]
    misses = [miss for case, fit in fits for miss in predictions.misses(fit.orbit, case.orbit, case.site, case.coming)]
    errors_s = [miss.error_s for miss in misses]
    are_right = [
        [abs(orbit.height_km - case.orbit.height_km) < _SAME_HEIGHT_KM for orbit in _with_rivals(fit.orbit)]
        for case, fit in fits
        if not row.knows_height
    ]
    return [
        row.title,
        f"{len(cases) - len(fits)} of {len(cases)}",
        f"{markdown.median(errors_s, ' s')}, {markdown.median([miss.error_deg for miss in misses], '°')}",
        markdown.nine_in_ten(errors_s, " s"),
        markdown.median([miss.sigma_s for miss in misses], " s"),
        markdown.share([miss.is_beyond_sigmas for miss in misses]),
        markdown.share([flags[0] for flags in are_right]),
        markdown.share([any(flags) for flags in are_right]),
    ]


def _with_rivals(orbit: Orbit) -> list[Orbit]:
    return [orbit, *(rival.orbit for rival in orbit.rivals)]


def _window_text(random: Generator, cases: Sequence[Case]) -> str:
    lengths_min, hits = [], 0
    for case in cases:
        fit = _fit(random, Row("One sighting", 1), case)
        due_s = top_s(case.seen[-1]) + DAY_S
        for window in watch_plan(fit, case.site).windows if fit else ():
            start_s, end_s = window.start.timestamp(), window.end.timestamp()
            if start_s - predictions.SAME_HOURS_S < due_s < end_s + predictions.SAME_HOURS_S:
                lengths_min.append((end_s - start_s) / MINUTE_S)
                hits += any(window.start <= found.peak.time <= window.end for found in case.coming)
                break
    return (
        f"After one sighting with nothing looked up, {len(lengths_min)} of {len(cases)} cases got a window for the "
        f"next evening.\nIts median length was {markdown.median(lengths_min)} minutes, and {hits} held a visible pass."
    )
