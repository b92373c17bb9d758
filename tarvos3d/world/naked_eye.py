"""How bright the satellites are from the site, by the same law as the table of passes."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from tarvos3d.base.arrays import Flags, Floats, Indices
from tarvos3d.kernels.extinction import extinction_mag
from tarvos3d.orbits.catalogue import Catalogue, is_real_number
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.brightness import dimming_mag, is_flat, standard_magnitude, which_are_flat
from tarvos3d.sky.frames import normalized
from tarvos3d.world.entities import Satellite
from tarvos3d.world.systems import sunlight
from tarvos3d.world.world import World

# Where no standard magnitude is known: a catalogue's satellite is most likely small, and the user's own was seen.
_UNKNOWN_MAG, _OWN_MAG = 8.0, 3.0


@dataclass(frozen=True)
class Overhead:
    """The satellites of the catalogue that are above the horizon."""

    indices: Indices  # in the catalogue
    directions: Floats  # TEME unit vectors from the site
    magnitudes: Floats  # above the air
    seen_mags: Floats  # through it
    light: Floats  # 1 in sunlight, 0 in the Earth's shadow


def overhead(world: World) -> Overhead | None:
    if world.swarm is None:
        return None
    site_km, zenith = world.observer.motion.position_km, world.observer.attitude.axes[2]
    indices = np.flatnonzero(world.swarm.positions_km @ zenith > site_km @ zenith)
    positions_km = world.swarm.positions_km[indices]
    directions, light = normalized(positions_km - site_km), sunlight(positions_km, world.sun.motion.position_km)
    std_mags, are_flat = _shining(world.swarm.catalogue)
    magnitudes = std_mags[indices] + _dimming_mag(world, positions_km, are_flat[indices], light)
    return Overhead(indices, directions, magnitudes, magnitudes + extinction_mag(directions @ zenith), light)


def satellite_magnitude(world: World, satellite: Satellite) -> float:
    """Above the air."""
    position_km, light = satellite.motion.position_km, satellite.appearance.light
    dimming_mag = _dimming_mag(world, position_km, is_flat(satellite.orbit), light)
    return _standard_mag(satellite.orbit) + float(dimming_mag)


def _dimming_mag(world: World, positions_km: Floats, are_flat: Flags | bool, light: Floats | float) -> Floats:
    offsets_km = positions_km - world.observer.motion.position_km
    return dimming_mag(offsets_km, normalized(world.sun.motion.position_km), are_flat, light)


@lru_cache(maxsize=1)
def _shining(catalogue: Catalogue) -> tuple[Floats, Flags]:
    return np.array([_standard_mag(orbit) for orbit in catalogue.orbits]), which_are_flat(catalogue.orbits)


def _standard_mag(orbit: Orbit) -> float:
    if standard := standard_magnitude(orbit):
        return standard.magnitude
    return _UNKNOWN_MAG if is_real_number(orbit.norad_id) else _OWN_MAG
