"""What a satellite is for, as far as its name and its orbit tell."""

import re
from enum import Enum

from tarvos3d.base.language import to_translate
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.names import ISS, TIANGONG


class Kind(Enum):
    STATIONS = to_translate("Stations")
    STARLINK = "Starlink"
    CONSTELLATIONS = to_translate("Other constellations")
    NAVIGATION = to_translate("Navigation")
    GEOSTATIONARY = to_translate("Geostationary")
    EARTH_OBSERVERS = to_translate("Weather and Earth")
    ROCKET_BODIES = to_translate("Rocket bodies")
    DEBRIS = to_translate("Debris")
    OTHERS = to_translate("Other")


_SIDEREAL_DAY_S = 86_164.0
_SYNCHRONOUS_WITHIN_S = 2600.0  # takes in those retired to 300 km above the ring
_RING_INCLINATION_DEG, _RING_ECCENTRICITY = 16.0, 0.05  # left alone, an orbit there tilts by up to 15°
_LEFT_OVER = re.compile(r"\b(?:(?P<DEBRIS>DEB|COOLANT)|(?P<ROCKET_BODIES>R/B|AKM|PKM))\b")
_FAMILIES = {
    Kind.STARLINK: r"STARLINK",
    Kind.STATIONS: r"ISS$|ISS \(|CSS|TIANGONG|TIANZHOU|SHENZHOU|SZ-\d+ MODULE|SOYUZ-MS|PROGRESS-MS|POISK"
    r"|(?:CREW |CARGO )?DRAGON\b|CYGNUS|HTV",
    Kind.NAVIGATION: r"GPS|NAVSTAR|GSAT0\d{3}|GALILEO|BEIDOU|GLONASS|IRNSS|NVS-|QZS",
    Kind.CONSTELLATIONS: r"ONEWEB|KUIPER|AMAZON LEO|QIANFAN|HULIANWANG|GUOWANG|IRIDIUM|GLOBALSTAR|ORBCOMM|GONETS|O3B"
    r"|SPACEMOBILE|BLUEBIRD|GEESAT|TIANQI|KINEIS|CONNECTA|SPACEBEE|KEPLER-|ASTROCAST|RASSVET|SITRO|CENTISPACE"
    r"|PRAETORIAN|SDA_|LYNK",
    Kind.EARTH_OBSERVERS: r"NOAA|METOP|METEOR|FENGYUN|DMSP|SUOMI|JPSS|TERRA|AQUA|AURA|LANDSAT|SENTINEL|SPOT|PLEIADES"
    r"|WORLDVIEW|GEOEYE|LEGION|FLOCK|SKYSAT|PELICAN|LEMUR|ICEYE|CAPELLA|UMBRA|NUSAT|JILIN|GAOFEN|YAOGAN|HAIYANG|ZIYUAN"
    r"|YUNHAI|YUNYAO|TIANMU|TIANHUI|SUPERVIEW|CARTOSAT|RESOURCESAT|OCEANSAT|RADARSAT|RCM-|COSMO-SKYMED|TANDEM|ALOS"
    r"|KANOPUS|RESURS|KOMPSAT|ARIRANG|CBERS|SAOCOM|CRYOSAT|ICESAT|JASON|SWOT|SMOS|SMAP|GRACE|GOSAT|GCOM|GPM|CYGFM"
    r"|GHGSAT|FORMOSAT|GRUS|STRIX|QPS-SAR|IRIDE|ENVISAT|ERS-|EARTHCARE|ARKTIKA|GLOBAL-",
}
_FAMILY = re.compile("|".join(f"(?P<{kind.name}>{pattern})" for kind, pattern in _FAMILIES.items()))
# GLONASS flies under the name Cosmos, on circles at this height.
_GLONASS_KM, _GLONASS_WITHIN_KM, _GLONASS_ECCENTRICITY = 19_130.0, 200.0, 0.02


def kind_of(orbit: Orbit) -> Kind:
    """A weather satellite in the geostationary ring counts to the ring; one for navigation does not."""
    name = orbit.name.upper()
    if "&" not in name and (left_over := list(_LEFT_OVER.finditer(name))):  # with &, it stayed on its rocket
        return Kind[str(left_over[-1].lastgroup)]
    if orbit.norad_id in (ISS, TIANGONG):
        return Kind.STATIONS
    family = _FAMILY.match(name)
    kind = Kind[str(family.lastgroup)] if family else Kind.OTHERS
    if kind in (Kind.STARLINK, Kind.NAVIGATION):
        return kind
    if _is_in_the_ring(orbit):
        return Kind.GEOSTATIONARY
    if name.startswith("COSMOS") and _is_among_glonass(orbit):
        return Kind.NAVIGATION
    return kind


def _is_in_the_ring(orbit: Orbit) -> bool:
    is_synchronous = abs(orbit.period_s - _SIDEREAL_DAY_S) < _SYNCHRONOUS_WITHIN_S
    return is_synchronous and orbit.inclination_deg < _RING_INCLINATION_DEG and orbit.eccentricity < _RING_ECCENTRICITY


def _is_among_glonass(orbit: Orbit) -> bool:
    return abs(orbit.height_km - _GLONASS_KM) < _GLONASS_WITHIN_KM and orbit.eccentricity < _GLONASS_ECCENTRICITY
