"""A made-up catalogue in the proportions of the real one of 2026, and the dead satellites that such a one lacks."""

import math
import statistics
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from itertools import count
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from tarvos3d import Orbit, read_elements
from tarvos3d.orbits.elements import MeanElements
from tarvos3d.orbits.sgp4_orbit import Sgp4Orbit

MINUTE_S, HOUR_S, DAY_S = 60, 3600, 86_400
TURN_DEG = 360
EARTH_KM = 6378.135
ISS, TIANGONG = 25544, 48274

_GRAVITY_KM3_S2 = 398_600.8
_EPOCH = datetime(2026, 3, 20, tzinfo=UTC)
_EPOCH_SCATTER_S = 0.2 * DAY_S
# Far from the numbers of real satellites, whose measured magnitudes would apply.
_FIRST_NUMBER, _FIRST_UNLISTED_NUMBER = 500_000, 600_000
_OLD_YEARS = range(2019, 2025)
_USUAL_BSTAR = 1e-4
_ROUND = 0.0002, 0.002
_PLANE_SIZE, _SLOT_SCATTER_DEG = 25, 2.0
_PLANE_SCATTER_KM, _PLANE_SCATTER_DEG = 1.0, 0.03  # the program takes a round height or inclination for a rough one
_LAUNCH_LETTERS = "ABCDEFGHJKLMNPQRSTUVWXYZ"


class _Shell(NamedTuple):
    """Satellites that follow one another round their planes. Each plane is one launch."""

    name: str
    size: int
    height_km: float
    inclination_deg: float
    first_in_name: int = 1  # tells a Starlink's design


class _Scattered(NamedTuple):
    name: str
    size: int
    heights_km: tuple[float, float]
    inclinations_deg: tuple[float, float]
    eccentricities: tuple[float, float] = _ROUND


class _Train(NamedTuple):
    size: int
    height_km: float
    inclination_deg: float
    gap_s: float


_SHELLS = (
    _Shell("STARLINK-{}", 3300, 483, 43, 30_000),
    _Shell("STARLINK-{}", 2900, 475, 53.2, 33_300),
    _Shell("STARLINK-{}", 500, 465, 97.3, 36_200),
    _Shell("STARLINK-{}", 500, 547, 53.05, 1500),
    _Shell("STARLINK-{}", 1100, 540, 53.2, 3000),
    _Shell("STARLINK-{}", 700, 572, 70, 4100),
    _Shell("STARLINK-{}", 500, 550, 97.6, 4800),
    _Shell("STARLINK-{} [DTC]", 350, 360, 53.2, 11_000),
    _Shell("STARLINK-{} [DTC]", 325, 358, 43, 11_350),
    _Shell("ONEWEB-{}", 650, 1200, 87.9),
    _Shell("KUIPER-{}", 300, 630, 51.9),
    _Shell("HULIANWANG-{}", 175, 1150, 50),
    _Shell("QIANFAN-{}", 125, 1070, 89),
    _Shell("IRIDIUM {}", 75, 778, 86.4),
    _Shell("GLOBALSTAR M{}", 25, 1414, 52),
)
_SUN_SYNCHRONOUS_DEG = 97.2, 98.6
_SCATTERED = (
    _Scattered("YAOGAN-{}", 100, (480, 620), (35, 35.1)),
    _Scattered("SHIJIAN-{}", 70, (600, 1100), (63.3, 63.5), (0.001, 0.03)),
    _Scattered("GAOFEN-{}", 130, (450, 800), _SUN_SYNCHRONOUS_DEG),
    _Scattered("SENTINEL-{}", 20, (690, 820), _SUN_SYNCHRONOUS_DEG),
    _Scattered("FENGYUN {}", 20, (800, 860), _SUN_SYNCHRONOUS_DEG),
    _Scattered("COSMOS {}", 100, (400, 1500), (65, 98)),
    _Scattered("SPACEMOBILE-{}", 6, (500, 520), (53, 53.1)),
    _Scattered("JILIN-{}", 300, (430, 600), _SUN_SYNCHRONOUS_DEG),
    _Scattered("GEESAT-{}", 100, (580, 900), (45, 55)),
    _Scattered("FLOCK {}", 350, (400, 530), _SUN_SYNCHRONOUS_DEG),
    _Scattered("LEMUR-{}", 300, (420, 610), _SUN_SYNCHRONOUS_DEG),
    # Nothing is known of the brightness of these.
    _Scattered("SMALLSAT {}", 950, (400, 750), _SUN_SYNCHRONOUS_DEG),
    _Scattered("RESEARCH {}", 250, (400, 900), (20, 90)),
    _Scattered("PROBE {}", 30, (900, 1500), (30, 100), (0.01, 0.06)),
    _Scattered("NAVIGATION {}", 170, (19_100, 23_300), (54, 65), (0.0002, 0.015)),
    _Scattered("RELAY {}", 30, (8060, 8070), (0, 0.1)),
    _Scattered("TELEVISION {}", 470, (35_784, 35_788), (0, 0.1), (0.0001, 0.0004)),
    _Scattered("INCLINED {}", 110, (35_770, 35_800), (1, 15)),
    _Scattered("MOLNIYA {}", 30, (20_170, 20_200), (62, 65), (0.66, 0.72)),
)
# The older a train, the higher and the longer.
_TRAINS = _Train(28, 285, 53.2, 2.0), _Train(28, 310, 43, 5.0), _Train(24, 335, 70, 12.0)
_FIRST_IN_TRAIN_NAME = 37_000
_GAP_SCATTER = 0.3
# A name, number, designator, height and inclination, and the craft that are docked to it.
_STATIONS = (
    ("ISS (ZARYA)", ISS, "1998-067A", 421.4, 51.64, ("ISS (NAUKA)", "CREW DRAGON 1", "PROGRESS-MS 1")),
    ("CSS (TIANHE)", TIANGONG, "2021-035A", 386.2, 41.47, ("CSS (WENTIAN)", "SHENZHOU-1")),
)
_UNLISTED = _Scattered("UNLISTED {}", 1500, (500, 1000), (65, 99), (0.0005, 0.01))


@dataclass(frozen=True)
class Catalogue:
    """One element set for each satellite, and the time that they are of."""

    orbits: list[Orbit]
    epoch_s: float


def load_catalogue(path: Path | None) -> Catalogue:
    """That of a file, or else the made-up one, which is the same for every seed."""
    if path is None:
        return Catalogue(_made_up_orbits(), _EPOCH.timestamp())
    newest = {orbit.norad_id: orbit for orbit in sorted(read_elements(path), key=lambda orbit: orbit.epoch)}
    return Catalogue(list(newest.values()), statistics.median(orbit.epoch.timestamp() for orbit in newest.values()))


def unlisted_orbits(random: Generator, epoch_s: float) -> list[Orbit]:
    """Spent stages and dead satellites."""
    return list(_scattered(random, _UNLISTED, epoch_s, count(_FIRST_UNLISTED_NUMBER)))


def orbit_of_shape(
    random: Generator, epoch_s: float, height_km: float, inclination_deg: float, eccentricity: float
) -> Sgp4Orbit:
    """It is turned at random. The height is the mean of perigee and apogee."""
    period_s = math.tau * math.sqrt((EARTH_KM + height_km) ** 3 / _GRAVITY_KM3_S2)
    angles_deg = random.uniform(0, TURN_DEG, 3).tolist()
    return Sgp4Orbit(MeanElements(epoch_s, DAY_S / period_s, eccentricity, inclination_deg, *angles_deg, _USUAL_BSTAR))


def changed(orbit: Orbit, **elements: float) -> Orbit:
    """The same satellite with some other elements."""
    return replace(orbit, elements=replace(orbit.elements, **elements))


def launch_of(orbit: Orbit) -> str:
    """Such as 1998-067, or nothing if the catalogue does not say."""
    return orbit.designator.rstrip(_LAUNCH_LETTERS)


def _made_up_orbits() -> list[Orbit]:
    random, numbers, epoch_s = np.random.default_rng(0), count(_FIRST_NUMBER), _EPOCH.timestamp()
    old_launches = (f"{year}-{launch:03}" for launch in count(1) for year in _OLD_YEARS)
    orbits = list(_stations(random, epoch_s, numbers))
    for shell in _SHELLS:
        for first in range(0, shell.size, _PLANE_SIZE):
            slots_deg = np.linspace(0, TURN_DEG, _PLANE_SIZE, endpoint=False)
            behind_deg = random.normal(slots_deg, _SLOT_SCATTER_DEG)
            plane = shell._replace(first_in_name=shell.first_in_name + first)
            orbits += _launched(random, plane, next(old_launches), behind_deg, numbers)
    first_in_name = _FIRST_IN_TRAIN_NAME
    for launch, train in enumerate(_TRAINS, 1):
        period_s = orbit_of_shape(random, epoch_s, train.height_km, train.inclination_deg, 0).period_s
        gaps_s = train.gap_s * random.lognormal(0, _GAP_SCATTER, train.size)
        plane = _Shell("STARLINK-{}", train.size, train.height_km, train.inclination_deg, first_in_name)
        orbits += _launched(random, plane, f"{_EPOCH.year}-{launch:03}", gaps_s.cumsum() / period_s * TURN_DEG, numbers)
        first_in_name += train.size
    for family in _SCATTERED:
        orbits += _scattered(random, family, epoch_s, numbers)
    return orbits


def _stations(random: Generator, epoch_s: float, numbers: Iterator[int]) -> Iterator[Orbit]:
    for name, number, designator, height_km, inclination_deg, docked in _STATIONS:
        orbit = orbit_of_shape(random, epoch_s, height_km, inclination_deg, min(_ROUND))
        yield replace(orbit, name=name, norad_id=number, designator=designator)
        yield from (replace(orbit, name=craft, norad_id=next(numbers)) for craft in docked)


def _launched(
    random: Generator, plane: _Shell, launch: str, behind_deg: np.ndarray, numbers: Iterator[int]
) -> Iterator[Orbit]:
    epoch_s = random.normal(_EPOCH.timestamp(), _EPOCH_SCATTER_S)
    shape = random.normal([plane.height_km, plane.inclination_deg], [_PLANE_SCATTER_KM, _PLANE_SCATTER_DEG]).tolist()
    lead = orbit_of_shape(random, epoch_s, *shape, min(_ROUND))
    pieces = [*_LAUNCH_LETTERS, *(f"A{letter}" for letter in _LAUNCH_LETTERS)]
    for place, own_deg in enumerate(behind_deg.tolist()):
        orbit = changed(lead, mean_anomaly_deg=(lead.elements.mean_anomaly_deg - own_deg) % TURN_DEG)
        name = plane.name.format(plane.first_in_name + place)
        yield replace(orbit, name=name, norad_id=next(numbers), designator=launch + pieces[place])


def _scattered(random: Generator, family: _Scattered, epoch_s: float, numbers: Iterator[int]) -> Iterator[Orbit]:
    for place in range(1, family.size + 1):
        limits = family.heights_km, family.inclinations_deg, family.eccentricities
        shape = [random.uniform(*pair) for pair in limits]
        orbit = orbit_of_shape(random, random.normal(epoch_s, _EPOCH_SCATTER_S), *shape)
        yield replace(orbit, name=family.name.format(place), norad_id=next(numbers))
