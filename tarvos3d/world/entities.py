"""The entities, and the components that they are made of. All are plain data; vectors are TEME, in km."""

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from tarvos3d.base.arrays import Floats
from tarvos3d.orbits.catalogue import Catalogue
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.kinds import Kind, kind_of
from tarvos3d.sky.site import Site

HALF_LIGHT = 0.5  # where the table of passes has a satellite vanish


@dataclass
class Motion:
    position_km: Floats = field(default_factory=lambda: np.full(3, np.nan))
    velocity_km_s: Floats = field(default_factory=lambda: np.full(3, np.nan))


@dataclass
class Attitude:
    """Rows are the entity's own x, y and z axes."""

    axes: Floats = field(default_factory=lambda: np.eye(3))


@dataclass
class Appearance:
    """The satellite as seen from the site."""

    alt_deg: float = math.nan
    az_deg: float = math.nan
    range_km: float = math.nan
    light: float = 0.0  # 1 in sunlight, 0 in the Earth's shadow
    magnitude: float = math.nan  # of the Moon or a planet, above the air

    @property
    def is_sunlit(self) -> bool:
        return self.light >= HALF_LIGHT


@dataclass
class Trajectory:
    """An orbit, and its position at each second of a stretch of time around the clock."""

    orbit: Orbit
    start_s: float = math.inf
    positions_km: Floats = field(default_factory=lambda: np.empty((0, 3)))


@dataclass
class Earth:
    attitude: Attitude = field(default_factory=Attitude)


@dataclass
class Firmament:
    attitude: Attitude = field(default_factory=Attitude)  # of the J2000 frame
    valid_at_s: float = math.inf


@dataclass
class Body:
    """The Sun or the Moon."""

    motion: Motion = field(default_factory=Motion)
    appearance: Appearance = field(default_factory=Appearance)
    valid_at_s: float = math.inf
    anchor_km: Floats = field(default_factory=lambda: np.zeros(3))  # its position at that time


@dataclass
class Planet(Body):
    name: str = ""


@dataclass
class Sky:
    """How dark it is above the site."""

    in_town: bool = False
    moonlight: float = 0.0  # 1 under a full Moon high up
    limit_mag: float = math.nan  # of the faintest star that the eye sees overhead


@dataclass
class Observer:
    """The site, whose axes are east, north and up. Its axes are east, north and up."""

    site: Site
    motion: Motion = field(default_factory=Motion)
    attitude: Attitude = field(default_factory=Attitude)


@dataclass
class Satellite:
    trajectory: Trajectory
    motion: Motion = field(default_factory=Motion)
    appearance: Appearance = field(default_factory=Appearance)

    @property
    def orbit(self) -> Orbit:
        return self.trajectory.orbit

    @property
    def exists(self) -> bool:
        """False once it has decayed."""
        return not math.isnan(self.motion.position_km[0])


@dataclass
class Swarm:
    """A whole catalogue as one entity."""

    catalogue: Catalogue
    positions_km: Floats = field(default_factory=lambda: np.empty((0, 3)))
    valid_at_s: float = math.inf
    states: tuple[Floats, ...] = ()  # the positions and velocities at that time
    pull_km_s2: Floats | None = None  # the accelerations then, once they are needed

    @cached_property
    def kinds(self) -> NDArray[np.intp]:
        """Each satellite's kind, by its place in `Kind`."""
        places = {kind: place for place, kind in enumerate(Kind)}
        return np.array([places[kind_of(orbit)] for orbit in self.catalogue.orbits], dtype=np.intp)
