"""A satellite as a body: its build, how it is turned, and how its wings follow the Sun.

Its own axes are x forward, y to starboard and z towards the Earth.
"""

from dataclasses import dataclass
from enum import Enum
from functools import lru_cache

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.kinds import Kind, kind_of
from tarvos3d.passes.names import everyday_name
from tarvos3d.world.entities import Body, Satellite
from tarvos3d.world.rotations import axes_along


class Build(Enum):
    """The value is the radius in km of a sphere that holds it."""

    ISS = 0.066
    TIANGONG = 0.035
    HUBBLE = 0.0105
    PLAIN = 0.0062
    ROCKET_STAGE = 0.0056


_OWN_BUILDS = {"ISS": Build.ISS, "Tiangong": Build.TIANGONG, "Hubble": Build.HUBBLE}
_POLE = np.array([0.0, 0.0, 1.0])


@dataclass(frozen=True)
class Posture:
    """Rows are each part's x, y and z axes, in TEME."""

    body: Floats
    drive: Floats  # turned about the body's y, with z as near to the Sun as that allows
    wings: Floats  # then tilted about the drive's x, with z to the Sun


@lru_cache(maxsize=4)
def build_of(orbit: Orbit) -> Build:
    if own := _OWN_BUILDS.get(everyday_name(orbit)):
        return own
    if kind_of(orbit) in (Kind.ROCKET_BODIES, Kind.DEBRIS):
        return Build.ROCKET_STAGE
    return Build.PLAIN


def posture_of(satellite: Satellite, sun: Body) -> Posture:
    """The ISS and Tiangong fly level, with the truss or the laboratories across their path.

    Elements do not tell how another one is turned. One with wings is taken to face the Earth, and to yaw so that a
    single joint keeps them square to the Sun, as navigation satellites do. Hubble holds still among the stars
    with its side to the Sun; what it looks at is made up.
    """
    position_km = satellite.motion.position_km
    to_sun_km = sun.motion.position_km - position_km
    if build_of(satellite.orbit) is Build.HUBBLE:
        sunward, port, line_of_sight = axes_along(to_sun_km, _POLE)
        axes = np.array([line_of_sight, -port, sunward])
        return Posture(axes, axes, axes)
    ahead = to_sun_km if build_of(satellite.orbit) is Build.PLAIN else satellite.motion.velocity_km_s
    down, port, forward = axes_along(-position_km, ahead)
    starboard, mast, sunward = axes_along(-port, to_sun_km)
    facing, across, _ = axes_along(to_sun_km, mast)
    return Posture(
        body=np.array([forward, starboard, down]),
        drive=np.array([-mast, starboard, sunward]),
        wings=np.array([-mast, across, facing]),
    )
