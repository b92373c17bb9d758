"""Picks satellites by number or name."""

import re
from collections.abc import Sequence

from tarvos3d.base.errors import InputError, quoted
from tarvos3d.determine.observation import Observation
from tarvos3d.formats.text import one_line
from tarvos3d.formats.tle import catalogue_number
from tarvos3d.orbits.orbit import Orbit


def _number_in(wanted: str) -> int | None:
    return catalogue_number(wanted.upper()) if re.fullmatch(r"[0-9]{1,9}|[A-HJ-NP-Z][0-9]{4}", wanted.upper()) else None


def orbits_named(orbits: Sequence[Orbit], wanted: str) -> list[Orbit]:
    """Those with this number; else with this name; else with it as a word in their name; else as any part of it."""
    wanted = wanted.strip()
    number, name = _number_in(wanted), wanted.casefold()
    word = re.compile(rf"(?<!\w){re.escape(name)}(?!\w)")
    for matches in (
        lambda orbit: number is not None and orbit.norad_id == number,
        lambda orbit: orbit.name.casefold() == name,
        # "ISS" means the station, which catalogues call ISS (ZARYA), and not its other modules or its debris.
        lambda orbit: name == "iss" and orbit.norad_id == 25544,
        lambda orbit: number is None and word.search(orbit.name.casefold()),
        lambda orbit: number is None and name in orbit.name.casefold(),
    ):
        if found := list(filter(matches, orbits)):
            return found
    raise InputError(
        f"No satellite in the file is called or numbered {quoted(wanted)}. Try a part of its name.", "satellite"
    )


def only_one(orbits: Sequence[Orbit]) -> Orbit:
    if len(orbits) > 1:
        names = ", ".join(f"{orbit.norad_id} {one_line(orbit.name)}" for orbit in orbits[:5])
        more = ", ..." if len(orbits) > 5 else ""
        raise InputError(
            f"This needs one satellite, not {len(orbits):,} ({names}{more}). Give its number.", "satellite"
        )
    return orbits[0]


def observations_numbered(observations: Sequence[Observation], wanted: str) -> list[Observation]:
    """Of IOD lines for several satellites, those for one. Observations without a number stay."""
    number = _number_in(wanted.strip())
    found = [one for one in observations if one.norad_id in (number, None)]
    if not found:
        raise InputError(f"No observation is of satellite {quoted(wanted)}. Give its catalogue number.", "satellite")
    return found
