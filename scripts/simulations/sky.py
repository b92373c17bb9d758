"""What really crosses the sky: the catalogue and what it lacks, each with a true brightness, over random sites."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.random import Generator

from scripts.simulations.catalogue import (
    DAY_S,
    HOUR_S,
    ISS,
    MINUTE_S,
    TIANGONG,
    TURN_DEG,
    Catalogue,
    launch_of,
    unlisted_orbits,
)
from tarvos3d import Match, Orbit, Pass, Site, find_passes
from tests.support import truth

DARK_SKY_DEG = -6
_FURTHEST_LAT_DEG = 60
_WATCH_S = 2.5 * HOUR_S  # after dusk, or before dawn
_LONGEST_PASS_S = 20 * MINUTE_S
_SUN_STEP_S = 10 * MINUTE_S
_DAYS_FROM_EPOCH = -0.5, 1.0  # where the day begins whose dusk or dawn is watched

_SCATTER_MAG = 1.0
_FAINTEST_MAG = 8  # half of all passes are fainter, and neither an eye nor a wide lens catches those
_UNLISTED_STD_MAG, _UNLISTED_SCATTER_MAG = 5.3, 1.2
# Of satellites without a tabled magnitude, most are cubesats.
_UNTABLED_STD_MAGS, _UNTABLED_SHARES = (5.5, 8.0, 10.5), (0.15, 0.3, 0.55)

# How far a satellite is behind its elements. Drag makes that grow with the square of their age.
_LATE_S, _LATE_S_PER_DAY2, _LATE_TAIL = 0.2, 0.5, 3
_THICK_AIR_KM, _THICK_AIR_FACTOR = 350, 10

_DOCKED_KM, _DOCKED_PERIOD_S = 50, 10
_FRESH_BELOW_KM, _ROW_GAP_S, _SHORTEST_ROW = 400, 30, 5
_MAG_PER_TENFOLD = 2.5


@dataclass(frozen=True)
class Night:
    """The hours after one dusk or before one dawn, at one site."""

    site: Site
    start_s: float
    end_s: float


@dataclass(frozen=True, slots=True)
class Light:
    """One visible pass. Its times are those of the elements, and the real satellite comes `late_s` later."""

    night: Night
    orbit: Orbit
    first_s: float
    peak_s: float
    last_s: float
    top_s: float
    magnitude: float
    late_s: float
    is_listed: bool
    row_size: int = 0

    @property
    def striking_mag(self) -> float:
        """A row catches the eye as all of its light would in one place."""
        return self.magnitude - _MAG_PER_TENFOLD * math.log10(self.row_size or 1)


class Sky:
    """Each satellite keeps its true brightness and its lateness from night to night."""

    def __init__(self, catalogue: Catalogue, random: Generator) -> None:
        self.catalogue, self._random = catalogue, random
        self._stations = stations_of_docked(catalogue.orbits)
        self._listed = [orbit for orbit in catalogue.orbits if orbit.norad_id not in self._stations]
        self._unlisted = unlisted_orbits(random, catalogue.epoch_s)
        self._orbits = {orbit.norad_id: orbit for orbit in self._listed + self._unlisted}
        self._offsets_mag = {orbit.norad_id: random.normal(0, _SCATTER_MAG) for orbit in self._listed}
        self._untabled_std_mags = dict(
            zip(
                self._offsets_mag, random.choice(_UNTABLED_STD_MAGS, len(self._listed), p=_UNTABLED_SHARES), strict=True
            )
        )
        self._unlisted_std_mags = {
            orbit.norad_id: random.normal(_UNLISTED_STD_MAG, _UNLISTED_SCATTER_MAG) for orbit in self._unlisted
        }
        self._lateness = dict(zip(self._orbits, random.standard_t(_LATE_TAIL, len(self._orbits)), strict=True))

    def random_night(self) -> Night:
        return random_night(self._random, self.catalogue.epoch_s)

    def lights(self, night: Night) -> list[Light]:
        """Every pass of that night that could be seen, with each member of a train by itself."""
        lights, untabled = [], {}
        for found in _visible_passes(self._listed, night):
            if found.magnitude is None:
                untabled[found.norad_id] = self._orbits[found.norad_id]
            else:
                lights.append(self._light(night, found, self._offsets_mag[found.norad_id]))
        for found in _visible_passes([*untabled.values(), *self._unlisted], night, std_mag=0):
            number = found.norad_id
            if number in untabled:
                lights.append(self._light(night, found, self._untabled_std_mags[number] + self._offsets_mag[number]))
            else:
                lights.append(self._light(night, found, self._unlisted_std_mags[number]))
        return [light for light in lights if light.magnitude < _FAINTEST_MAG]

    def is_named_by(self, match: Match, light: Light | None) -> bool:
        """Docked craft are their station, and a train is any satellite of its launch."""
        if light is None or not light.is_listed:
            return False
        if (light.row_size or match.train_size) and launch_of(light.orbit):
            return launch_of(match.orbit) == launch_of(light.orbit)
        return self.number_seen(match.orbit) == light.orbit.norad_id

    def number_seen(self, orbit: Orbit) -> int | None:
        """A satellite's own number, or that of the station to which it is docked."""
        return self._stations.get(orbit.norad_id, orbit.norad_id)

    def _light(self, night: Night, found: Pass, added_mag: float) -> Light:
        orbit, span = self._orbits[found.norad_id], min(found.visible_spans, key=lambda span: span.magnitude)
        times_s = [point.time.timestamp() for point in (span.first, span.peak, span.last, found.culmination)]
        age_days = (times_s[0] - orbit.epoch.timestamp()) / DAY_S
        late_s = self._lateness[orbit.norad_id] * (_LATE_S + _LATE_S_PER_DAY2 * age_days**2)
        if orbit.height_km < _THICK_AIR_KM:
            late_s *= _THICK_AIR_FACTOR
        is_listed = orbit.norad_id not in self._unlisted_std_mags
        return Light(night, orbit, *times_s, span.magnitude + added_mag, late_s, is_listed)


def random_site(random: Generator) -> Site:
    return Site(random.uniform(-_FURTHEST_LAT_DEG, _FURTHEST_LAT_DEG), random.uniform(-TURN_DEG, TURN_DEG) / 2)


def random_night(random: Generator, epoch_s: float) -> Night:
    while True:
        site, is_dusk = random_site(random), bool(random.integers(2))
        times_s = epoch_s + random.uniform(*_DAYS_FROM_EPOCH) * DAY_S + np.arange(0, DAY_S + _SUN_STEP_S, _SUN_STEP_S)
        is_dark = truth.sun_alt_deg(site, times_s) < DARK_SKY_DEG
        (changes,) = np.nonzero((is_dark[1:] != is_dark[:-1]) & (is_dark[1:] == is_dusk))
        if len(changes):
            start_s = times_s[changes[0]] if is_dusk else times_s[changes[0] + 1] - _WATCH_S
            return Night(site, start_s, start_s + _WATCH_S)


def stations_of_docked(orbits: Sequence[Orbit]) -> dict[int | None, int | None]:
    """The station's number for each module or craft that a catalogue lists apart."""
    return {
        orbit.norad_id: station.norad_id
        for station in orbits
        if station.norad_id in (ISS, TIANGONG)
        for orbit in orbits
        if orbit is not station
        and abs(orbit.period_s - station.period_s) < _DOCKED_PERIOD_S
        and math.dist(orbit.positions(orbit.epoch, 1, 1)[0], station.positions(orbit.epoch, 1, 1)[0]) < _DOCKED_KM
    }


def with_rows_joined(lights: Sequence[Light]) -> Iterator[Light]:
    """The lights of one night as the eye counts them: a fresh train is one, which its middle member stands for."""
    launches = defaultdict(list)
    for light in lights:
        orbit = light.orbit
        is_of_this_year = launch_of(orbit).startswith(str(orbit.epoch.year))
        if orbit.name.startswith("STARLINK") and orbit.height_km < _FRESH_BELOW_KM and is_of_this_year:
            launches[launch_of(orbit)].append(light)
        else:
            yield light
    for launched in launches.values():
        launched.sort(key=lambda light: light.top_s)
        (gaps,) = np.nonzero(np.diff([light.top_s for light in launched]) > _ROW_GAP_S)
        for places in np.split(np.arange(len(launched)), gaps + 1):
            row = [launched[place] for place in places]
            if len(row) < _SHORTEST_ROW:
                yield from row
            else:
                magnitude = float(np.median([light.magnitude for light in row]))
                yield replace(row[len(row) // 2], magnitude=magnitude, row_size=len(row))


def draw_lights(
    random: Generator, lights: Sequence[Light], weight_of: Callable[[np.ndarray], np.ndarray], cases: int
) -> list[Light]:
    """From all the nights together, in proportion to a weight by magnitude. A light may be drawn more than once."""
    weights = weight_of(np.array([light.striking_mag for light in lights]))
    return [lights[place] for place in random.choice(len(lights), cases, p=weights / weights.sum())]


def _visible_passes(orbits: Sequence[Orbit], night: Night, std_mag: float | None = None) -> list[Pass]:
    """The search reaches past both ends of the night, so that no pass is cut short."""
    start, days = truth.at(night.start_s - _LONGEST_PASS_S), (_WATCH_S + 2 * _LONGEST_PASS_S) / DAY_S
    passes = find_passes(orbits, night.site, start, days, std_mag=std_mag)
    return [
        found
        for found in passes
        if found.visible and found.rise and found.set and night.start_s <= found.peak.time.timestamp() < night.end_s
    ]
