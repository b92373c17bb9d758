"""Picks satellites by number or name."""

import re
from collections.abc import Sequence
from functools import lru_cache

from tarvos3d.base.errors import InputError, notify, quoted
from tarvos3d.base.language import tr
from tarvos3d.base.text import one_line
from tarvos3d.formats.values.identifiers import full_year, number_in
from tarvos3d.measurements.observation import Observation
from tarvos3d.orbits.catalogue import by_satellite
from tarvos3d.orbits.orbit import PLACEHOLDER_NUMBERS, Orbit
from tarvos3d.orbits.sgp4_orbit import Sgp4Orbit
from tarvos3d.passes.names import NICKNAMES, launch_of

_NOT_LETTER_OR_DIGIT = re.compile(r"[\W_]+")
_DESIGNATOR = re.compile(r"([0-9]{4}|[0-9]{2})[- ]?([0-9]{3}) ?([A-Z]{0,3})")
_MOST_NAMED = 5
_REMEMBERED_NAMES = 100_000  # more than any catalogue, so that a keystroke does not work them out again


def squeezed_name(text: str) -> str:
    """So that NOAA-20, NOAA 20 and noaa20 are the same."""
    return _NOT_LETTER_OR_DIGIT.sub("", text.casefold())


def _designator_in(wanted: str) -> str | None:
    """1998-067A from that or from 98067A, and a whole launch, 1998-067, from that."""
    found = _DESIGNATOR.fullmatch(wanted.upper())
    if not found or wanted.isdigit():
        return None
    year, launch, piece = found.groups()
    if len(year) == 2:
        year = str(full_year(year))
    return f"{year}-{launch}{piece}"


def _has_designator(orbit: Orbit, designator: str) -> bool:
    return isinstance(orbit, Sgp4Orbit) and designator in (orbit.designator, launch_of(orbit))


def _squeezed_names(name: str) -> list[str]:
    """The whole name, and its parts: NOAA 20 (JPSS-1) is also NOAA 20 and JPSS-1."""
    return [squeezed_name(part) for part in (name, *name.split("("))]


def orbits_named(orbits: Sequence[Orbit], wanted: str) -> list[Orbit]:
    """The orbits that the text means, by the first of these that finds any.

    The number; the name; the everyday name; a word of the name; the designator; any part of the name; the name with
    other spacing.
    """
    wanted = wanted.strip()
    number, name, designator = number_in(wanted), wanted.casefold(), _designator_in(wanted)
    squeezed = squeezed_name(wanted)
    word = re.compile(rf"(?<!\w){re.escape(name)}(?!\w)")
    for matches in (
        lambda orbit: number is not None and orbit.norad_id == number,
        lambda orbit: orbit.name.casefold() == name,
        # "ISS" means the station, which catalogues call ISS (ZARYA), and not its other modules or its debris.
        lambda orbit: squeezed in NICKNAMES and orbit.norad_id == NICKNAMES[squeezed],
        lambda orbit: number is None and word.search(orbit.name.casefold()),
        lambda orbit: designator is not None and _has_designator(orbit, designator),
        lambda orbit: number is None and name in orbit.name.casefold(),
        lambda orbit: number is None and squeezed and squeezed in _squeezed_names(orbit.name),
    ):
        if found := list(filter(matches, orbits)):
            _notify_if_mere_namesakes(found, wanted)
            return found
    raise InputError(
        tr("No satellite in the file is called or numbered {wanted}. Try a part of its name.", wanted=quoted(wanted)),
        "satellite",
    )


def _notify_if_mere_namesakes(found: Sequence[Orbit], wanted: str) -> None:
    """The CubeSats called HUBBLE are not the telescope."""
    meant = NICKNAMES.get(squeezed_name(wanted))
    if meant is None or any(orbit.norad_id == meant or orbit.norad_id in PLACEHOLDER_NUMBERS for orbit in found):
        return
    notify(
        tr(
            "{wanted} usually means satellite {meant}, which is not among these. Download it by that number. "
            "Others with that name are taken: {found}.",
            wanted=quoted(wanted),
            meant=meant,
            found=some_names(found),
        )
    )


def some_names(orbits: Sequence[Orbit]) -> str:
    names = ", ".join(f"{orbit.norad_id} {one_line(orbit.name)}" for orbit in orbits[:_MOST_NAMED])
    return names + tr(", and more") if len(orbits) > _MOST_NAMED else names


def search_orbits(orbits: Sequence[Orbit], text: str) -> list[Orbit]:
    """Those that fit what has been typed so far, the likeliest first. An empty text gives them all."""
    text = text.strip()
    if not text:
        return list(orbits)
    typed, number, designator = squeezed_name(text), number_in(text), _designator_in(text)
    if not typed:
        return []
    famous = {norad_id for nickname, norad_id in NICKNAMES.items() if nickname.startswith(typed)}
    exact, known, starting, containing = [], [], [], []
    for orbit in orbits:
        names = _searchable(orbit.name)
        if orbit.norad_id in famous or (number is not None and orbit.norad_id == number):
            exact.append(orbit)
        elif f"|{typed}|" in names or (designator and _has_designator(orbit, designator)):
            known.append(orbit)
        elif f"|{typed}" in names:
            starting.append(orbit)
        elif typed in names or (number is not None and str(orbit.norad_id).startswith(typed)):
            containing.append(orbit)
    return exact + known + starting + containing


@lru_cache(maxsize=_REMEMBERED_NAMES)
def _searchable(name: str) -> str:
    """The name with a bar on either side of each part, so that one search tells a whole part from a piece of it."""
    return f"|{'|'.join(_squeezed_names(name))}|"


def only_one(orbits: Sequence[Orbit]) -> Orbit:
    if len(orbits) > 1:
        cause = tr(
            "This needs one satellite, not {orbits_count:,} ({orbits}).",
            orbits_count=len(orbits),
            orbits=some_names(orbits),
        )
        raise InputError(tr("{cause} Give its number.", cause=cause), "satellite")
    return orbits[0]


def observations_numbered(observations: Sequence[Observation], wanted: str) -> list[Observation]:
    """The observations of one satellite, by its number or designator. Those that name none stay."""
    wanted = wanted.strip()
    number = NICKNAMES.get(squeezed_name(wanted), number_in(wanted))
    found = _observations_of(observations, number, _designator_in(wanted) or wanted)
    if not found:
        remedy = tr("Give its catalogue number or its designator, as the report does.")
        raise InputError(
            tr("No observation is of satellite {wanted}. {remedy}", wanted=quoted(wanted), remedy=remedy), "satellite"
        )
    return found


def measured_satellite(
    orbits: Sequence[Orbit], observations: Sequence[Observation]
) -> tuple[list[Orbit], list[Observation]]:
    """The element sets and the observations of the one satellite that both have, as far as the reports say."""
    numbers = {observation.norad_id for observation in observations} - {None}
    designators = {observation.designator for observation in observations} - {""}
    named = [orbit for orbit in orbits if orbit.norad_id in numbers or _designator_of(orbit) in designators]
    satellites = by_satellite(named or orbits)
    orbit = only_one([sets[0] for sets in satellites])
    if not named:
        return satellites[0], list(observations)
    return satellites[0], _observations_of(observations, orbit.norad_id, _designator_of(orbit))


def _designator_of(orbit: Orbit) -> str:
    return orbit.designator if isinstance(orbit, Sgp4Orbit) else ""


def _observations_of(observations: Sequence[Observation], number: int | None, designator: str) -> list[Observation]:
    return [
        observation
        for observation in observations
        if observation.norad_id in (number, None) and observation.designator in (designator, "")
    ]
