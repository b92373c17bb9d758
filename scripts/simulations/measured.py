"""How well measured positions predict passes, and name their satellite."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from datetime import timedelta
from itertools import islice
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from scripts.simulations import markdown, predictions
from scripts.simulations.catalogue import DAY_S, EARTH_KM, Catalogue
from scripts.simulations.naming import calibration_table
from scripts.simulations.predictions import Miss, top_s
from scripts.simulations.sky import stations_of_docked
from scripts.simulations.watchers import turn_deg
from tarvos3d import InputError, Observation, Orbit, Pass, Site, ephemeris, fit_orbit, identify, orbit_from_sighting
from tests.support import truth

CASES = 24
_HEIGHTS_KM = 420, 850
_LOWEST_TOP_DEG, _FLOOR_DEG = 30, 10
_PREDICTED_DAYS, _MEASURED_DAYS = 5, 3
_NEXT_DAY_S = DAY_S + predictions.SAME_HOURS_S
_POINTS, _TRACK_S, _NOISE_DEG, _NOISE_S = 10, 160, 0.02, 0.1
_BASELINE_KM = 100
_CLOCK_WITHIN_S = 180
_SAME_PASS_S = 5
_SEEDS = 2**32


class Case(NamedTuple):
    orbit: Orbit
    site: Site
    first: Pass
    second: Pass  # a day later


def report(catalogue: Catalogue, seed: int, cases: int) -> str:
    case_random, random = np.random.default_rng(seed).spawn(2)
    drawn = list(islice(_cases(case_random, catalogue), cases))
    sighted = _predict(drawn, _from_a_sighting, lambda case: case.first)
    single = _predict(drawn, lambda case: fit_orbit(_track(random, case, case.first)).orbit, lambda case: case.first)
    double = _predict(drawn, lambda case: _from_two_passes(random, case), lambda case: case.second)
    listed, unlisted, chances = _identify_texts(random, catalogue, drawn)
    rows = (
        ("One precise sighting, with height and inclination", _errors_text(sighted, cases)),
        (f"One pass of {_POINTS} points in {_TRACK_S} s", _errors_text(single, cases)),
        (f"One pass from two sites, {_BASELINE_KM} km apart", _range_text(random, drawn)),
        ("Two passes, a day apart", _errors_text(double, cases)),
        ("Published elements, against Skyfield", _search_text(drawn, catalogue.epoch_s)),
        (f"`identify` among {len(catalogue.orbits):,} satellites, clocks up to 3 minutes off", listed),
        ("The same, with the true satellite taken out", unlisted),
    )
    honesty = ("One precise sighting", sighted), ("One pass", single), ("Two passes", double)
    tables = [
        markdown.table(("From", "Cases", "Result"), [(title, cases, result) for title, result in rows]),
        markdown.table(
            ("The last pass, from", "Median sigma over error", "Beyond three sigmas"),
            [(title, *_honesty_cells(each_misses)) for title, each_misses in honesty],
        ),
    ]
    return "\n\n".join([*tables, calibration_table(chances)] if chances else tables)


def _cases(random: Generator, catalogue: Catalogue) -> Iterator[Case]:
    for orbit, site in predictions.orbits_and_sites(random, predictions.round_orbits(catalogue.orbits, *_HEIGHTS_KM)):
        passes = predictions.whole_passes(orbit, site, catalogue.epoch_s, _MEASURED_DAYS)
        good = [found for found in passes if found.visible and found.peak.alt_deg > _LOWEST_TOP_DEG]
        if good and (following := predictions.a_day_later(good, good[0])):
            yield Case(orbit, site, good[0], following[0])


def _track(random: Generator, case: Case, found: Pass) -> list[Observation]:
    times_s = top_s(found) + np.linspace(-_TRACK_S / 2, _TRACK_S / 2, _POINTS)
    return truth.observed(case.orbit, case.site, times_s, _NOISE_DEG, _NOISE_S, random.integers(_SEEDS))


def _from_a_sighting(case: Case) -> Orbit:
    """The time is right to the second, the angles and the height to a tenth, and the inclination to a hundredth."""
    time_s, orbit = round(top_s(case.first)), case.orbit
    alt_deg, az_deg = (round(float(angle_deg), 1) for angle_deg in truth.alt_az_deg(orbit, case.site, time_s))
    looked_up = round(orbit.height_km, 1), round(orbit.inclination_deg, 2)
    return orbit_from_sighting(case.site, truth.at(time_s), alt_deg, az_deg, *looked_up)


def _from_two_passes(random: Generator, case: Case) -> Orbit:
    return fit_orbit(_track(random, case, case.first) + _track(random, case, case.second)).orbit


def _predict(
    cases: Sequence[Case], fit: Callable[[Case], Orbit], last_measured: Callable[[Case], Pass]
) -> list[list[Miss]]:
    """The misses of each case that is not refused, with their times counted from the last measured pass."""
    each_misses = []
    for case in cases:
        try:
            fitted = fit(case)
        except InputError:
            continue
        start_s = top_s(last_measured(case))
        coming = predictions.whole_passes(case.orbit, case.site, start_s, _PREDICTED_DAYS)
        misses = predictions.misses(fitted, case.orbit, case.site, coming)
        each_misses.append([miss._replace(true_s=miss.true_s - start_s) for miss in misses])
    return each_misses


def _errors_text(each_misses: Sequence[Sequence[Miss]], cases: int) -> str:
    each_next_day_s = [[miss.error_s for miss in misses if miss.true_s < _NEXT_DAY_S] for misses in each_misses]
    next_day_s = [max(errors_s) for errors_s in each_next_day_s if errors_s]
    worst_s = [max(miss.error_s for miss in misses) for misses in each_misses]
    worst_deg = [max(miss.error_deg for miss in misses) for misses in each_misses]
    return (
        f"Median {markdown.median(next_day_s, ' s')} the next day; {markdown.median(worst_s, ' s')} and "
        f"{markdown.median(worst_deg, '°')} over five days; nine in ten within {markdown.nine_in_ten(worst_s, ' s')}"
        f"{_refusals_text(cases - len(each_misses))}"
    )


def _refusals_text(refused: int) -> str:
    return f"; {refused} refused" if refused else ""


def _honesty_cells(each_misses: Sequence[Sequence[Miss]]) -> tuple[str, str]:
    lasts = [misses[-1] for misses in each_misses]
    beyond = sum(miss.is_beyond_sigmas for miss in lasts)
    return markdown.median([miss.sigma_s / miss.error_s for miss in lasts]), f"{beyond} of {len(lasts)}"


def _range_text(random: Generator, cases: Sequence[Case]) -> str:
    errors_km = []
    for case in cases:
        site, bearing_rad = case.site, random.uniform(0, math.tau)
        apart_deg = math.degrees(_BASELINE_KM / EARTH_KM)
        lon_deg = site.lon_deg + apart_deg * math.sin(bearing_rad) / math.cos(math.radians(site.lat_deg))
        other = Site(site.lat_deg + apart_deg * math.cos(bearing_rad), turn_deg(lon_deg))
        try:
            fit = fit_orbit(_track(random, case, case.first) + _track(random, case._replace(site=other), case.first))
        except InputError:
            continue
        (point,) = ephemeris(fit.orbit, site, case.first.culmination.time, count=1)
        errors_km.append(abs(point.range_km - truth.seen(case.orbit, site, top_s(case.first)).distance().km))
    refusals = _refusals_text(len(cases) - len(errors_km))
    return f"The range has a median error of {markdown.median(errors_km, ' km')}{refusals}"


def _search_text(cases: Sequence[Case], start_s: float) -> str:
    total = missed = added = 0
    for orbit, site, *_ in cases:
        true_s = truth.culminations_s(truth.satellite(orbit), site, start_s, _PREDICTED_DAYS, _FLOOR_DEG)
        # Ours begin earlier and end later, as a pass that an end cuts has no true culmination.
        margin_s = predictions.SAME_HOURS_S
        passes = predictions.whole_passes(orbit, site, start_s - margin_s, _PREDICTED_DAYS + 2 * margin_s / DAY_S)
        ours_s = [top_s(found) for found in passes if 0 < top_s(found) - start_s < _PREDICTED_DAYS * DAY_S]
        are_same = abs(np.subtract.outer(true_s, ours_s)) < _SAME_PASS_S
        total += len(true_s)
        missed += (~are_same.any(axis=1)).sum()
        added += (~are_same.any(axis=0)).sum()
    return f"Of {total} passes, {missed} missed and {added} added"


def _identify_texts(
    random: Generator, catalogue: Catalogue, cases: Sequence[Case]
) -> tuple[str, str, list[tuple[float, bool]]]:
    """With the true satellite and without it, and each stated chance of a first match with whether that is right."""
    stations = stations_of_docked(catalogue.orbits)

    def number_seen(orbit: Orbit) -> int | None:
        return stations.get(orbit.norad_id, orbit.norad_id)

    offset_errors_s, wrongly_named, chances = [], 0, []
    for case in cases:
        fast_s, number = random.uniform(-_CLOCK_WITHIN_S, _CLOCK_WITHIN_S), number_seen(case.orbit)
        track = [replace(seen, time=seen.time + timedelta(seconds=fast_s)) for seen in _track(random, case, case.first)]
        others = [orbit for orbit in catalogue.orbits if number_seen(orbit) != number]
        for orbits in (catalogue.orbits, others):
            for match in identify(track, orbits)[:1]:
                is_right = number_seen(match.orbit) == number
                if is_right:
                    offset_errors_s.append(abs(match.clock_offset_s + fast_s))
                wrongly_named += orbits is others
                if match.probability is not None:
                    chances.append((match.probability, is_right))
    worst = markdown.figure(max(offset_errors_s), " s") if offset_errors_s else markdown.NOTHING
    listed = f"{len(offset_errors_s)} named first, with the offset within {worst}"
    return listed, f"{wrongly_named} matched with another", chances
