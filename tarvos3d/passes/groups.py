"""Satellites that the eye takes for one thing: a station with its visitors, and the train of a fresh launch."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import compress

import numpy as np

from tarvos3d.base.arrays import Flags, Floats
from tarvos3d.base.language import tr
from tarvos3d.orbits.catalogue import Catalogue, typical_epoch_s
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.orbits.sgp4_orbit import Sgp4Orbit
from tarvos3d.passes.names import ISS, TIANGONG, launch_of
from tarvos3d.passes.records import Pass
from tarvos3d.sky.frames import cross, normalized, unit_vector

Seen = tuple[Orbit, Pass]

_DOCKED_PERIOD_S, _DOCKED_TILT_DEG = 5.0, 0.1
_DOCKED_KM = 30.0  # element sets of different days disagree by this much
_TRAIN_GAP_S = 90.0  # working Starlinks follow one another by minutes
_TRAIN_TRACK_CHORD = 2 * math.sin(math.radians(20 / 2))  # between the tops of two passes that are 20° apart
_LAUNCHED_IN_TRAINS = ("STARLINK", "KUIPER", "QIANFAN", "HULIANWANG", "GUOWANG")
_TRAIN_LAST_YEAR = 1  # older launches than last year's have long spread out
_FIRST_NEW_NUMBER = 70_000  # from here on, catalogue numbers are provisional or recent
_CLIMBING_BELOW_KM = 350.0  # the lowest working shell lies just above
_ONE_PLANE_COSINE = math.cos(math.radians(1.0))  # more than a launch spreads while it is a train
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
    tops = [pass_.culmination for _, pass_ in seen]
    directions = unit_vector([top.az_deg for top in tops], [top.alt_deg for top in tops])
    trains = trains_among([orbit for orbit, _ in seen], np.array([top.time.timestamp() for top in tops]), directions)
    in_a_train = {index for train in trains for index in train}
    yield from ([single] for index, single in enumerate(seen) if index not in in_a_train)
    yield from (_lead_first([seen[index] for index in train]) for train in trains)


def trains_among(orbits: Sequence[Orbit], tops_s: Floats, top_directions: Floats) -> list[list[int]]:
    """The passes that make trains, by their indices and in the order of their coming.

    A train is several satellites of one recent launch, each close behind the one ahead and on the same track. A pass
    is given by its orbit, and the time and the unit vector of its top.
    """
    indices = [index for index in np.argsort(tops_s, kind="stable").tolist() if _may_be_in_a_train(orbits[index])]
    launches = defaultdict(list)
    for index, launch in zip(indices, _launches([orbits[index] for index in indices]), strict=True):
        launches[launch].append(index)
    times_s, directions = tops_s.tolist(), top_directions.tolist()
    rows = (row for launched in launches.values() for row in _rows(launched, times_s, directions))
    return [row for row in rows if len(row) >= _SHORTEST_TRAIN]


def with_their_trains(orbits: Sequence[Orbit], is_chosen: Flags) -> Flags:
    """The chosen orbits, and all that could be in a train with one of them."""
    chosen = [orbit for orbit in compress(orbits, is_chosen.tolist()) if _may_be_in_a_train(orbit)]
    launches, families = {_known_launch(orbit) for orbit in chosen}, set(map(_family, chosen))
    open_families = {_family(orbit) for orbit in chosen if not _known_launch(orbit)}

    def may_join(orbit: Orbit) -> bool:
        if not _may_be_in_a_train(orbit):
            return False
        if launch := _known_launch(orbit):
            return launch in launches or _family(orbit) in open_families
        return _family(orbit) in families

    return is_chosen | np.array([bool(chosen) and may_join(orbit) for orbit in orbits], bool)


def train_name(orbit: Orbit, size: int) -> str:
    """A train's name, such as "Starlink train of 24"."""
    return tr("{family} train of {size}", family=_family(orbit).title(), size=size)


def _family(orbit: Orbit) -> str:
    return orbit.name.upper().replace("-", " ").partition(" ")[0]


def _known_launch(orbit: Orbit) -> str:
    """Empty without a designator, or with a word such as UNKNOWN in its place."""
    launch = launch_of(orbit)
    return launch if launch.partition("-")[0].isdecimal() else ""


def _may_be_in_a_train(orbit: Orbit) -> bool:
    if not isinstance(orbit, Sgp4Orbit) or not orbit.name.upper().startswith(_LAUNCHED_IN_TRAINS):
        return False
    if year := _known_launch(orbit).partition("-")[0]:
        return orbit.epoch.year - int(year) <= _TRAIN_LAST_YEAR
    # A file may lack every designator, and the satellites of a working shell often bunch.
    return not 0 < (orbit.norad_id or 0) < _FIRST_NEW_NUMBER or orbit.height_km < _CLIMBING_BELOW_KM


def _launches(orbits: Sequence[Orbit]) -> list[str]:
    """A name for each one's launch. New satellites can lack a designator, and go with the nearest in their plane."""
    launches = list(map(_known_launch, orbits))
    if all(launches):
        return launches
    positions, velocities = Catalogue(orbits).states_at(typical_epoch_s(orbits))
    poles, families = np.nan_to_num(normalized(cross(positions, velocities))), np.array(list(map(_family, orbits)))
    has_launch = np.array(list(map(bool, launches)))
    for index in np.flatnonzero(~has_launch).tolist():
        (others,) = np.nonzero(has_launch & (poles @ poles[index] > _ONE_PLANE_COSINE))
        others = others[families[others] == families[index]]
        if len(others):
            launches[index] = launches[others[np.argmin(np.linalg.norm(positions[others] - positions[index], axis=1))]]
        else:
            launches[index], has_launch[index] = f"plane {index}", True
    return launches


def _rows(launched: list[int], times_s: list[float], directions: list[list[float]]) -> list[list[int]]:
    """One launch may fill several planes, whose rows can cross the sky at the same time."""
    rows: list[list[int]] = []
    open_rows: list[list[int]] = []
    for index in launched:
        open_rows = [row for row in open_rows if times_s[index] - times_s[row[-1]] <= _TRAIN_GAP_S]
        on_track = (row for row in open_rows if math.dist(directions[index], directions[row[-1]]) < _TRAIN_TRACK_CHORD)
        row = next(on_track, [])
        if not row:
            rows.append(row)
            open_rows.append(row)
        row.append(index)
    return rows


def _lead_first(train: list[Seen]) -> list[Seen]:
    """The very first may show for a moment only, at the edge of dusk or of the shadow."""
    magnitudes = [math.inf if pass_.magnitude is None else pass_.magnitude for _, pass_ in train]
    lead = next(index for index, own in enumerate(magnitudes) if own <= min(magnitudes) + _LEAD_MAG)
    return [train[lead], *train[:lead], *train[lead + 1 :]]
