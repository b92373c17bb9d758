"""Logbooks for programs and for the terminal: read, pooled, and each satellite with its answer."""

import os
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import UTC, datetime, tzinfo
from pathlib import Path

from tarvos3d.base.files import PathLike
from tarvos3d.base.progress import Progress, no_progress
from tarvos3d.determine.estimates import Estimate
from tarvos3d.inputs.logbook.book import Logbook
from tarvos3d.inputs.logbook.entry import Entry
from tarvos3d.inputs.logbook.naming import with_finding
from tarvos3d.inputs.logbook.outcome import Outcome, Watcher, outcome_of
from tarvos3d.inputs.logbook.pooling import pooled
from tarvos3d.inputs.logbook.store import read_own_logbook, readable_part
from tarvos3d.inputs.sources import Published
from tarvos3d.inputs.zones import zone_named
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.sky.site import Site
from tarvos3d.sky.zones import parse_zone
from tarvos3d.wording.answers import Answer
from tarvos3d.wording.logbook import match_name
from tarvos3d.wording.sightings import understood


@dataclass(frozen=True)
class LoggedSatellite:
    """One satellite of a logbook, and what its entries come to. `read_logbook` makes them.

    Attributes:
        name, norad_id: Its everyday name and its number, if it is likelier to be that one than not; else None.
        entries: In time order. Each has a `kind` ("sighting", "photographs" or "table"), a `time`, a `site`, the name
            of its `zone`, and `measurements`, a list of `Sighting` and `Observation` as the fits take them.
        answer: An `Answer`: who it was, or else when it is back. Its `next_pass` is by `orbit`.
        site: The place that the answer is for.
        orbit: The best there is: the published one, improved where that helps, or else `own_orbit`. It may be None.
        own_orbit: From the entries of the last two weeks alone. None unless they tell when it is back.
        estimates: The elements of `own_orbit`, as in `Fit.estimates`.
        doubts: Sentences on what speaks against any of this.

    >>> (satellite,) = read_logbook("logbook.json")
    >>> [entry.kind for entry in satellite.entries], round(satellite.own_orbit.height_km, -1)
    (['sighting', 'sighting'], 420.0)
    """

    name: str | None
    norad_id: int | None
    entries: tuple[Entry, ...]
    answer: Answer
    site: Site
    orbit: Orbit | None
    own_orbit: Orbit | None
    estimates: dict[str, Estimate]
    doubts: tuple[str, ...]


def read_logbook(
    paths: PathLike | Iterable[PathLike] = (),
    orbits: Iterable[Orbit] = (),
    site: Site | None = None,
    *,
    zone: tzinfo | str | None = None,
    now: datetime | None = None,
    progress: Progress = no_progress,
) -> list[LoggedSatellite]:
    """The satellites of a logbook, each with its answer. Several logbooks are pooled. No file is changed.

    Args:
        paths: Logbooks or scenarios. Without any, the user's own logbook, which the window keeps.
        orbits: A catalogue, to name those that were seen within days of it.
        site: The place to predict for. By default, that of each satellite's last entry.
        zone: For the times in the answers, such as "Europe/Zurich". By default, that of the last entry.
        now: An aware time, from which the next pass is counted.
        progress: Called with the satellites done and those in all.

    Returns:
        A `LoggedSatellite` for each. The one that was seen last comes first.

    Raises:
        InputError: If a file cannot be read, or is no logbook.

    >>> from tarvos3d import read_elements
    >>> read_logbook("logbook.json", read_elements("stations.tle"))[0].name
    'ISS'
    """
    zone = zone_named(zone, site) if isinstance(zone, str) else zone
    watcher = Watcher(site, zone, stays_home=True, now=now or datetime.now(UTC))
    logbook = logbook_in([paths] if isinstance(paths, str | os.PathLike) else paths)
    return [logged(outcome) for outcome in outcomes_of(logbook, Published(tuple(orbits)), watcher, progress)]


def logbook_in(paths: Iterable[PathLike]) -> Logbook:
    """Those files pooled, or without any the user's own."""
    logbooks = [readable_part(Path(path)) for path in paths]
    if not logbooks:
        return read_own_logbook()
    logbook = logbooks[0]
    for other in logbooks[1:]:
        logbook = pooled(logbook, other)
    return logbook


def outcomes_of(logbook: Logbook, catalogue: Published, watcher: Watcher, progress: Progress) -> list[Outcome]:
    """Satellites that the catalogue shows to be the same are joined, and answered anew."""
    logbook, alone, named = logbook.with_namesakes_joined(), {}, []
    for done, entries in enumerate(logbook.satellites.values()):
        progress(done, len(logbook.satellites))
        alone[_keys(entries)] = outcome = outcome_of(entries, catalogue, watcher)
        named += with_finding(entries, outcome.naming)
    joined = logbook.with_entries(named).with_namesakes_joined()
    return [
        alone.get(_keys(entries)) or outcome_of(entries, catalogue, watcher) for entries in joined.satellites.values()
    ]


def _keys(entries: Iterable[Entry]) -> tuple[str, ...]:
    return tuple(entry.key for entry in entries)


def logged(outcome: Outcome) -> LoggedSatellite:
    match, own, entries = outcome.match, outcome.own, outcome.entries
    said_back = [understood(each, parse_zone(entry.zone)) for entry in entries for each in entry.sightings_now]
    answer = Answer(
        outcome.sentences, tuple(said_back), outcome.naming.matches, outcome.next_pass, outcome.naming.is_no_satellite
    )
    orbit = own.orbit
    if match and outcome.best:
        orbit = outcome.best.orbit_at(
            (outcome.next_pass.peak.time if outcome.next_pass else entries[-1].time).timestamp()
        )
    doubts = tuple(dict.fromkeys([*outcome.doubts, *own.objections, *outcome.naming.doubts]))
    name, norad_id = (match_name(match), match.norad_id) if match else (None, None)
    return LoggedSatellite(name, norad_id, entries, answer, outcome.site, orbit, own.orbit, own.estimates, doubts)
