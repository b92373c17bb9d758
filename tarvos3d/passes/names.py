"""What people call satellites."""

import re
from collections import Counter
from collections.abc import Sequence

from tarvos3d.orbits.orbit import Orbit
from tarvos3d.orbits.sgp4_orbit import Sgp4Orbit
from tarvos3d.passes.records import Pass

ISS, TIANGONG, HUBBLE = 25544, 48274, 20580
_EVERYDAY_NAMES: dict[int | None, str] = {ISS: "ISS", TIANGONG: "Tiangong", HUBBLE: "Hubble"}
# As typed, in lower case and without spaces or dashes.
NICKNAMES = {
    "iss": ISS,
    "spacestation": ISS,
    "internationalspacestation": ISS,
    "tiangong": TIANGONG,
    "tiangongspacestation": TIANGONG,
    "chinesespacestation": TIANGONG,
    "hubble": HUBBLE,
    "hubbletelescope": HUBBLE,
    "hubblespacetelescope": HUBBLE,
}
_LEFT_OVER = re.compile(r"(.+?) (R/B|DEB)\b")
_KINDS = {"R/B": "rocket stage", "DEB": "debris"}
_ROCKETS = {
    "SL-3": "Vostok",
    "SL-4": "Soyuz",
    "SL-6": "Molniya",
    "SL-8": "Kosmos",
    "SL-12": "Proton",
    "SL-14": "Tsyklon",
    "SL-16": "Zenit",
}
_LONG_MARCH = "CZ-"
_LAUNCH_CHARACTERS = len("1998-067")


def everyday_name(orbit: Orbit) -> str:
    """ISS for ISS (ZARYA), and Zenit rocket stage 22220 for one of the many SL-16 R/B."""
    if orbit.norad_id in _EVERYDAY_NAMES:
        return _EVERYDAY_NAMES[orbit.norad_id]
    left_over = _LEFT_OVER.match(orbit.name)
    if left_over and "&" not in orbit.name:  # with &, a satellite that stayed on its rocket
        parent, kind = left_over.groups()
        parent = _ROCKETS.get(parent, parent).replace(_LONG_MARCH, "Long March ")
        return f"{parent} {_KINDS[kind]} {orbit.norad_id or ''}".strip()
    return orbit.name.replace("STARLINK-", "Starlink ").removesuffix(" [DTC]")


def told_apart(passes: Sequence[Pass]) -> list[str]:
    """Each pass's satellite by name, and with its number where several have that name."""
    namesakes = Counter(name for name, _ in {(pass_.satellite, pass_.norad_id) for pass_ in passes})
    names = []
    for pass_ in passes:
        if namesakes[pass_.satellite] > 1 and pass_.norad_id is not None:
            names.append(f"{pass_.satellite} ({pass_.norad_id})")
        else:
            names.append(pass_.satellite)
    return names


def launch_of(orbit: Orbit) -> str:
    """Such as 1998-067, or empty where it is not known."""
    return orbit.designator[:_LAUNCH_CHARACTERS] if isinstance(orbit, Sgp4Orbit) else ""
