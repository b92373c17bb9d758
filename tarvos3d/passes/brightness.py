"""How bright a satellite is, as a standard magnitude: at 1000 km, half lit and above the air.

docs/reference/method.md names the sources.
"""

import json
import re
from bisect import bisect
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from tarvos3d.base.arrays import Flags, Floats
from tarvos3d.base.folders import MODELS_DIR
from tarvos3d.kernels.phase import flat_light, usual_light
from tarvos3d.kernels.search.arc import STANDARD_RANGE_KM
from tarvos3d.kernels.shapes import ECCENTRICITY, MOTION, semi_major_axis_km
from tarvos3d.orbits.fleet import elements_table
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.names import TIANGONG
from tarvos3d.sky.frames import dot
from tarvos3d.sky.site import Site


class Standard(NamedTuple):
    magnitude: float
    is_estimate: bool  # taken from satellites of its kind, not measured on this one


_TIANGONG_MAG = 0.0  # newer than the table of measurements

# Published phase curves, at half phase.
_STARLINK_DIRECT_TO_CELL_MAG = 6.88
_STARLINK_MINI_MAG = 7.50
# Before it turns its bright side away. Only the mean is published, and the older designs are 0.4 fainter than theirs.
STARLINK_CLIMBING_MAG = 4.58 + 0.4
_STARLINK_LOW_KM = 350.0  # the direct-to-cell ones work just above this
# The number in a Starlink's name tells its design: the first number of each, and its magnitude.
_STARLINK_DESIGNS = {
    0: 6.19,
    1436: 7.64,  # with a visor
    3000: 6.84,  # version 1.5
    11_000: _STARLINK_DIRECT_TO_CELL_MAG,
    30_000: _STARLINK_MINI_MAG,
}
_STARLINK_FIRSTS = list(_STARLINK_DESIGNS)
_STARLINK_NUMBER = re.compile(r"STARLINK[- ](\d{1,6})\b")

# From size alone: a diffuse sphere that gives back a fifth of the light, with 0.1 m² or 1 m² of cross-section.
_CUBESAT_MAG, _SMALL_MAG = 10.5, 8.0
_EARTH_OBSERVER_MAG = 5.7  # the median of the measured Yaogan and Shijian
_ROCKET_BODY_MAG = 4.7  # the median of the measured ones
# By the first word of a name, less any number.
_FAMILIES = {
    # Published means over all phases, which are taken for half phase
    "ONEWEB": 7.18,
    "KUIPER AMAZON": 6.81,
    "QIANFAN": 5.24,
    "HULIANWANG GUOWANG": 4.21,
    "SPACEMOBILE BLUEBIRD BLUEWALKER": 3.84,
    # Medians of the measured satellites of that name
    "IRIDIUM": 6.2,
    "GLOBALSTAR": 5.2,
    "ORBCOMM": 8.2,
    "GONETS": 7.1,
    "YAOGAN SHIJIAN SJ SHIYAN GAOFEN HAIYANG TIANHUI YUNHAI ZIYUAN SUPERVIEW SENTINEL CARTOSAT": _EARTH_OBSERVER_MAG,
    "COSMOS": 6.2,
    "NOAA": 6.0,
    "METEOR FENGYUN": 5.2,
    # By size
    "GEESAT CENTISPACE ICEYE JILIN TIANQI NUSAT SKYSAT GLOBAL ION CAPELLA QPS STRIX UMBRA GRUS": _SMALL_MAG,
    "PRAETORIAN SDA CHECKMATE WILDFIRE RASSVET CHUANGXIN NINGXIA FORMOSAT IRIDE CYGFM YAM PELICAN": _SMALL_MAG,
    "FLOCK LEMUR SITRO KINEIS HAWK TIANMU YUNYAO CONNECTA BRO GHGSAT TOMORROW AEROCUBE ASTROCAST": _CUBESAT_MAG,
    "SATELIOT AETHER APRIZESAT SAUDICOMSAT TEVEL FOSSASAT SPACEBEE KEPLER TRANSPORTER BANDWAGON HEAD": _CUBESAT_MAG,
    "TYVAK": _CUBESAT_MAG,
}
_FAMILY_MAGS = {word: std_mag for words, std_mag in _FAMILIES.items() for word in words.split()}
_DEBRIS = re.compile(r"\bDEB\b")
_HIGH_KM = 7000.0  # from here up, nearly all are large: for communication or navigation
_HIGH_MAG = 4.7  # typical of the measured television satellites
_EVERY_PHASE_DEG = np.arange(181.0)
_LEAST_LIGHT = 1e-12  # keeps the shadow's magnitude finite
_SINKING_KM = 70.0  # room for what the Earth's shape and drag take from a perigee


def standard_magnitude(orbit: Orbit) -> Standard | None:
    """The measured one, or else that of the satellite's family. None if neither is known."""
    if orbit.norad_id in _measured():
        return Standard(_measured()[orbit.norad_id], is_estimate=False)
    estimate = _family_magnitude(orbit)
    if estimate is None:
        return None
    return Standard(estimate, is_estimate=True)


def is_flat(orbit: Orbit) -> bool:
    """Whether it follows the phase curve that was measured on Starlinks."""
    return orbit.name.upper().startswith("STARLINK")


def which_are_flat(orbits: Sequence[Orbit]) -> Flags:
    return np.array([is_flat(orbit) for orbit in orbits], bool)


def dimming_mag(offsets_km: Floats, sunward: Floats, are_flat: Flags | bool, light: Floats | float = 1.0) -> Floats:
    """What satellites at these offsets from the site add to their standard magnitudes, above the air.

    `sunward` is a unit vector, and `light` the share of the Sun that reaches the satellite.
    """
    ranges_km = np.sqrt(dot(offsets_km, offsets_km))
    phase_deg = np.degrees(np.arccos(np.clip(-(offsets_km @ sunward) / ranges_km, -1, 1)))
    return _added_mag(light * np.where(are_flat, flat_light(phase_deg), usual_light(phase_deg)), ranges_km)


def _added_mag(lit: Floats, ranges_km: Floats) -> Floats:
    return -2.5 * np.log10(np.maximum(lit * (STANDARD_RANGE_KM / ranges_km) ** 2, _LEAST_LIGHT))


def brightest_possible_mags(orbits: Sequence[Orbit], site: Site) -> Floats:
    """Each one's magnitude overhead, at its best phase, and well below its perigee. NaN where it is not known."""
    std_mags = np.array([standard.magnitude if standard else np.nan for standard in map(standard_magnitude, orbits)])
    elements = elements_table(orbits)
    perigees_km = semi_major_axis_km(elements[:, MOTION]) * (1 - elements[:, ECCENTRICITY])
    ranges_km = np.maximum(perigees_km - np.linalg.norm(site.position_km) - _SINKING_KM, 1)
    most_flat, most_usual = np.max(flat_light(_EVERY_PHASE_DEG)), np.max(usual_light(_EVERY_PHASE_DEG))
    return std_mags + _added_mag(np.where(which_are_flat(orbits), most_flat, most_usual), ranges_km)


@cache
def _measured() -> dict[int | None, float]:
    table = json.loads((MODELS_DIR / "magnitudes.json").read_text(encoding="utf-8"))
    to_half_phase_mag = float(2.5 * np.log10(usual_light(0.0)))  # the table is for full phase
    measured: dict[int | None, float] = {int(number): full + to_half_phase_mag for number, full in table.items()}
    measured[TIANGONG] = _TIANGONG_MAG
    return measured


def _family_magnitude(orbit: Orbit) -> float | None:
    name = orbit.name.upper()
    if "DEB" in name and _DEBRIS.search(name):  # a fragment bears its parent's name, and may have any size
        return None
    if name.startswith("STARLINK"):
        return _starlink_magnitude(orbit, name)
    if orbit.height_km > _HIGH_KM:
        return _HIGH_MAG
    if "R/B" in name:
        return _ROCKET_BODY_MAG
    if name.startswith("ISS OBJECT"):  # set free from the station
        return _CUBESAT_MAG
    first_word = name.replace("-", " ").replace("_", " ").partition(" ")[0]
    return _FAMILY_MAGS.get(first_word.rstrip("0123456789"))


def _starlink_magnitude(orbit: Orbit, name: str) -> float:
    if orbit.height_km < _STARLINK_LOW_KM:
        return STARLINK_CLIMBING_MAG
    if "DTC" in name:
        return _STARLINK_DIRECT_TO_CELL_MAG
    numbered = _STARLINK_NUMBER.match(name)
    if not numbered:
        return _STARLINK_MINI_MAG
    first = _STARLINK_FIRSTS[bisect(_STARLINK_FIRSTS, int(numbered[1])) - 1]
    return _STARLINK_DESIGNS[first]
