"""The catalogues that have been downloaded: they serve offline, and are renewed when they are a day old."""

import time
from collections.abc import Iterable
from pathlib import Path

from tarvos3d.base.errors import InputError, notify
from tarvos3d.base.language import tr
from tarvos3d.inputs import celestrak
from tarvos3d.inputs.sources import Published
from tarvos3d.orbits.catalogue import nearest_in_time
from tarvos3d.sky.time import DAY_S, duration_text

PUBLISHER = "CelesTrak"
BRIGHT = "bright"
# The classic bright objects, the space stations, and new launches: a Starlink train is only days old.
_BRIGHT_GROUPS = ("visual", "stations", "last-30-days")
_RENEW_AFTER_S = DAY_S
_FORGET_AFTER_S = 30 * DAY_S  # a download that nobody has asked for since


def _groups_of(name: str) -> tuple[str, ...]:
    return _BRIGHT_GROUPS if name == BRIGHT else (name,)


def is_stored(name: str) -> bool:
    """Whether any part of a catalogue is."""
    return any(path.is_file() for path in paths_of(name))


def is_due(name: str) -> bool:
    return bool(_due_groups(name))


def _due_groups(name: str) -> list[str]:
    return [group for group in _groups_of(name) if _age_s(group) > _RENEW_AFTER_S]


def _age_s(group: str) -> float:
    return celestrak.age_s(celestrak.stored_path(group))


def renew(name: str, at_once: bool = False) -> None:
    """Fetch the parts that are a day old, or with `at_once` all that the service may have updated.

    The first failure ends it, so that a service that is down or has refused is left alone.
    """
    groups = _groups_of(name) if at_once else _due_groups(name)
    if groups and not at_once and celestrak.stored_paths():  # with nothing to fall back on, waiting is worth it
        celestrak.require_no_recent_hang()
    for group in groups:
        celestrak.renew(group)


def paths_of(name: str) -> list[Path]:
    """The files of a catalogue's parts, which may not exist."""
    return [celestrak.stored_path(group) for group in _groups_of(name)]


def read_stored(name: str) -> Published:
    """Empty if nothing is stored."""
    return _newest_sets(paths_of(name))


def stored_catalogue(name: str, may_renew: bool) -> Published:
    """A catalogue, with whatever else has been downloaded lately. If it cannot be renewed, it serves as it is."""
    own = paths_of(name)
    recent = [path for path in celestrak.stored_paths() if celestrak.age_s(path) < _FORGET_AFTER_S]
    others = [path for path in recent if path not in own]
    if may_renew:
        try:
            renew(name)
        except InputError as error:
            ages_s = [celestrak.age_s(path) for path in (*own, *others) if path.is_file()]
            if not ages_s:
                raise
            notify(
                tr("{error} The satellites stored {ages} ago are used.", error=error, ages=duration_text(min(ages_s)))
            )
    return _newest_sets([*own, *others])


def _newest_sets(paths: Iterable[Path]) -> Published:
    from tarvos3d.formats.elements.file import read_elements  # with a reader for every format

    orbits = [orbit for path in paths if path.is_file() for orbit in read_elements(path)]
    return Published(tuple(nearest_in_time(orbits, time.time())), PUBLISHER)
