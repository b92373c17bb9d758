"""Satellites that the eye takes for one thing: a station with its visitors, and a train of Starlinks."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import compress

import numpy as np

from tarvos3d.base.arrays import Flags
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.names import ISS, TIANGONG, launch_of
from tarvos3d.passes.records import Pass
from tarvos3d.sky.frames import unit_vector

Seen = tuple[Orbit, Pass]

_DOCKED_PERIOD_S, _DOCKED_TILT_DEG = 5.0, 0.1
_DOCKED_KM = 30.0  # element sets of different days disagree by this much
_TRAIN_GAP_S = 90.0  # working Starlinks follow one another by minutes
_TRAIN_TRACK_DEG = 20.0
_TRAIN_LAST_YEAR = 1  # older launches than last year's have long spread out
_SHORTEST_TRAIN = 4
_LEAD_MAG = 1.0  # the lead is the first that is within this of the brightest


def without_docked(orbits: Sequence[Orbit]) -> list[Orbit]:
    """Catalogues list a station's modules and visiting craft apart, each with the station's orbit."""
    stations = [orbit for orbit in orbits if orbit.norad_id in (ISS, TIANGONG)]
    periods_s = np.array([orbit.period_s for orbit in orbits])
    docked = set()
    for station in stations:
        alike = compress(orbits, (abs(periods_s - station.period_s) <= _DOCKED_PERIOD_S).tolist())
        docked |= {orbit for orbit in alike if orbit is not station and _is_beside(orbit, station)}
    return [orbit for orbit in orbits if orbit not in docked]


def _is_beside(orbit: Orbit, station: Orbit) -> bool:
    if abs(orbit.inclination_deg - station.inclination_deg) > _DOCKED_TILT_DEG:
        return False
    apart_km = np.linalg.norm(orbit.positions_at(orbit.epoch_s) - station.positions_at(orbit.epoch_s))
    return bool(apart_km < _DOCKED_KM)


def in_trains(seen: Sequence[Seen]) -> Iterator[list[Seen]]:
    """Every pass once: in a list of its own, or with the rest of its train, which has its lead first."""
    launches = defaultdict(list)
    new_starlinks = set(filter(_is_new_starlink, {orbit for orbit, _ in seen}))
    for orbit, one in seen:
        if orbit in new_starlinks:
            launches[launch_of(orbit)].append((orbit, one))
        else:
            yield [(orbit, one)]
    for launched in launches.values():
        for row in _rows(launched):
            if len(row) >= _SHORTEST_TRAIN:
                yield _lead_first(row)
            else:
                yield from ([member] for member in row)


def with_their_trains(orbits: Sequence[Orbit], is_chosen: Flags) -> Flags:
    """The chosen orbits, and all that could be in a train with one of them."""
    one_of_each = {launch_of(orbit): orbit for orbit in compress(orbits, is_chosen.tolist()) if _is_starlink(orbit)}
    launches = {launch for launch, orbit in one_of_each.items() if _is_new_starlink(orbit)}
    return is_chosen | np.array([launch_of(orbit) in launches for orbit in orbits], bool)


def _is_starlink(orbit: Orbit) -> bool:
    return orbit.name.upper().startswith("STARLINK")


def _is_new_starlink(orbit: Orbit) -> bool:
    year = launch_of(orbit).partition("-")[0]
    if not _is_starlink(orbit) or not year.isdecimal():
        return False
    return orbit.epoch.year - int(year) <= _TRAIN_LAST_YEAR


def _rows(launched: list[Seen]) -> list[list[Seen]]:
    """One launch may fill several planes, whose rows can cross the sky at the same time."""
    rows: list[list[Seen]] = []
    open_rows: list[list[Seen]] = []
    for orbit, one in sorted(launched, key=lambda member: member[1].culmination.time):
        open_rows = [row for row in open_rows if _seconds_behind(one, row[-1][1]) <= _TRAIN_GAP_S]
        row = next((row for row in open_rows if _is_on_track(one, row[-1][1])), [])
        if not row:
            rows.append(row)
            open_rows.append(row)
        row.append((orbit, one))
    return rows


def _seconds_behind(one: Pass, ahead: Pass) -> float:
    return (one.culmination.time - ahead.culmination.time).total_seconds()


def _is_on_track(one: Pass, ahead: Pass) -> bool:
    ours, theirs = (unit_vector(top.az_deg, top.alt_deg) for top in (one.culmination, ahead.culmination))
    return bool(ours @ theirs > math.cos(math.radians(_TRAIN_TRACK_DEG)))


def _lead_first(train: list[Seen]) -> list[Seen]:
    """The very first may show for a moment only, at the edge of dusk or of the shadow."""
    magnitudes = [math.inf if one.magnitude is None else one.magnitude for _, one in train]
    lead = next(index for index, own in enumerate(magnitudes) if own <= min(magnitudes) + _LEAD_MAG)
    return [train[lead], *train[:lead], *train[lead + 1 :]]
