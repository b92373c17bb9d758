"""How well snapshots from a phone predict the next evening's passes."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import timedelta
from itertools import islice
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from scripts.simulations import eye, markdown, predictions
from scripts.simulations.catalogue import Catalogue, launch_of
from tarvos3d import InputError, Match, Orbit, Pass, Sighting, SightingFit, Site, fit_sightings, identify
from tarvos3d.photos.read.sensors import Sensors
from tarvos3d.photos.snapshots.attitude import attitude_of
from tests.support import truth
from tests.support.snapshots import Phone

CASES = 60
_SIZE, _FOCAL_LENGTH_MM = (3024, 4032), 26.0
# One standard deviation of each error.
_TILT_DEG, _COMPASS_DEG, _COMPASS_SCATTER_DEG = 1.0, 10.0, 3.0
_CLOCK_S, _STAMP_S, _FOCAL_SHARE = 0.3, 0.3, 0.02
_AIM_DEG, _ROLL_DEG = 6.0, 4.0
_TURNS_BETWEEN_DEG = 41, 45
_LOWEST_DEG = 15
_SURE = 0.9
_HEIGHTS_KM, _FAINTEST_MAG = (300, 1300), 3.0
_LATE_S = 2.0  # against its published elements


class Row(NamedTuple):
    title: str
    evenings: int
    taps: int = 4
    is_sideways: bool = False
    has_compass: bool = True


_ROWS = (
    Row("Four snapshots of one pass", 1),
    Row("Four on each of two evenings", 2),
    Row("Two on each of two evenings", 2, taps=2),
    Row("Four on each of two evenings, held sideways", 2, is_sideways=True),
    Row("Four on each of two evenings, no compass", 2, has_compass=False),
    Row("Four on each of three evenings", 3),
)
_HEADINGS = (
    "From",
    "Refused",
    "Median error of the pass a day later",
    "Of all that evening's passes",
    "Nine in ten within",
    "Median stated sigma",
    "Beyond three sigmas",
    "Median error of the height",
)
_NAMING_HEADINGS = "From one pass", "Named", "Surely another", "Surely another, if it is not listed"
_NAMING_ROWS = (
    Row("One snapshot", 1, taps=1),
    Row("Four", 1),
    Row("Four, held sideways", 1, is_sideways=True),
    Row("Four, no compass", 1, has_compass=False),
)


def report(catalogue: Catalogue, seed: int, cases: int) -> str:
    case_random, *randoms = np.random.default_rng(seed).spawn(1 + len(_ROWS) + len(_NAMING_ROWS))
    drawn = list(islice(eye.evenings_in_a_row(case_random, catalogue), cases))
    fits = [_cells(randoms.pop(), row, drawn) for row in _ROWS]
    bright = list(islice(_bright_passes(case_random, catalogue), cases))
    names = [_naming_cells(randoms.pop(), row, bright, catalogue) for row in _NAMING_ROWS]
    return f"{markdown.table(_HEADINGS, fits)}\n\n{markdown.table(_NAMING_HEADINGS, names)}"


def snapped(random: Generator, row: Row, orbit: Orbit, site: Site, found: Pass) -> list[Sighting]:
    """Taps while it is lit and clear of the roofs, one at any moment in each equal part of that time."""
    assert found.visible_from and found.visible_until
    lit_s = np.linspace(found.visible_from.time.timestamp(), found.visible_until.time.timestamp(), 200)
    first_s, *_, last_s = lit_s[truth.alt_az_deg(orbit, site, lit_s)[0] > _LOWEST_DEG]
    times_s = first_s + (last_s - first_s) * (np.arange(row.taps) + random.random(row.taps)) / row.taps
    compass_deg, clock_s = random.normal(0, [_COMPASS_DEG, _CLOCK_S])
    focal_length_mm = _FOCAL_LENGTH_MM * (1 + random.normal(0, _FOCAL_SHARE))
    # Which edge the compass follows in a phone held sideways is not known, so it is either.
    turns_from_deg, follows_the_picture = random.uniform(*_TURNS_BETWEEN_DEG), random.random() < 0.5
    sightings = []
    for time_s, alt_deg, az_deg in zip(times_s, *truth.alt_az_deg(orbit, site, times_s), strict=True):
        up_deg, aside_deg, roll_deg = random.normal(0, [_AIM_DEG, _AIM_DEG, _ROLL_DEG])
        aim = alt_deg + up_deg, az_deg + aside_deg
        phone = Phone(*aim, roll_deg, 1 if row.is_sideways else 6, focal_length_mm, _SIZE)
        gravity = phone.gravity + random.normal(0, math.radians(_TILT_DEG), 3)
        heading_deg = phone.heading_deg(turns_from_deg, follows_the_picture)
        heading_deg += compass_deg + random.normal(0, _COMPASS_SCATTER_DEG)
        sensors = Sensors(
            "Apple iPhone",
            tuple(gravity),
            heading_deg % 360 if row.has_compass else None,
            orientation=phone.orientation,
        )
        time = truth.at(time_s + clock_s + random.normal(0, _STAMP_S))
        attitude = attitude_of(sensors, phone.upright_size, _FOCAL_LENGTH_MM, site, time)
        sightings.append(
            attitude.placed(Sighting(time, site=site, from_snapshot=True), phone.pixel_of(alt_deg, az_deg))
        )
    return sightings


def _fit(random: Generator, row: Row, case: eye.Case) -> SightingFit | None:
    """None if it is refused."""
    passes = case.seen[-row.evenings :]
    try:
        return fit_sightings([tap for found in passes for tap in snapped(random, row, case.orbit, case.site, found)])
    except InputError:
        return None


def _cells(random: Generator, row: Row, cases: Sequence[eye.Case]) -> list[object]:
    fits = [(case, fit) for case in cases if (fit := _fit(random, row, case))]
    evenings = [predictions.misses(fit.orbit, case.orbit, case.site, case.coming) for case, fit in fits]
    misses = [miss for evening in evenings for miss in evening]
    errors_s = [miss.error_s for miss in misses]
    return [
        row.title,
        f"{len(cases) - len(fits)} of {len(cases)}",
        markdown.median([evening[0].error_s for evening in evenings], " s"),
        f"{markdown.median(errors_s, ' s')}, {markdown.median([miss.error_deg for miss in misses], '°')}",
        markdown.nine_in_ten(errors_s, " s"),
        markdown.median([miss.sigma_s for miss in misses], " s"),
        markdown.share([miss.is_beyond_sigmas for miss in misses]),
        markdown.median([abs(fit.orbit.height_km - case.orbit.height_km) for case, fit in fits], " km"),
    ]


def _bright_passes(random: Generator, catalogue: Catalogue) -> Iterator[eye.Case]:
    """Passes that would show in a snapshot."""
    for orbit, site in predictions.orbits_and_sites(random, predictions.round_orbits(catalogue.orbits, *_HEIGHTS_KM)):
        for found in predictions.whole_passes(orbit, site, catalogue.epoch_s, days=2):
            is_bright = found.visible and found.magnitude is not None and found.magnitude < _FAINTEST_MAG
            if is_bright and found.peak.alt_deg > 2 * _LOWEST_DEG:
                yield eye.Case(orbit, site, [found], [])
                break


def _is_right(match: Match, orbit: Orbit) -> bool:
    """Docked craft are one thing, and so is a train."""
    return match.orbit.elements == orbit.elements or (
        match.train_size > 0 and launch_of(match.orbit) == launch_of(orbit)
    )


def _naming_cells(random: Generator, row: Row, cases: Sequence[eye.Case], catalogue: Catalogue) -> list[object]:
    named, wrong, wrong_if_unlisted = [], [], []
    for case in cases:
        sightings = snapped(random, row, case.orbit, case.site, case.seen[0])
        late = timedelta(seconds=random.normal(0, _LATE_S))
        sightings = [replace(sighting, time=sighting.time + late) for sighting in sightings]
        others = [orbit for orbit in catalogue.orbits if orbit.elements != case.orbit.elements]
        matches = identify(sightings, catalogue.orbits)
        are_right = [_is_right(match, case.orbit) for match in matches]
        named.append(bool(matches) and are_right[0] and matches[0].probability > 0.5)
        wrong.append(bool(matches) and not are_right[0] and matches[0].probability > _SURE)
        sure = [match for match in identify(sightings, others) if match.probability > _SURE]
        wrong_if_unlisted.append(any(not _is_right(match, case.orbit) for match in sure))
    return [row.title, *map(markdown.share, (named, wrong, wrong_if_unlisted))]
