"""The chase camera, which rides with the satellite."""

import math

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.base.earth import EQUATOR_KM
from tarvos3d.world.entities import Satellite
from tarvos3d.world.rotations import axes_along, facing
from tarvos3d.world.spacecraft import build_of
from tarvos3d.world.viewpoint import Viewpoint

CHASE_FIELD_DEG = 50.0
_STEEPEST_DEG = 89.0


def chase_place(view: Viewpoint, satellite: Satellite) -> tuple[Floats, float]:
    """The camera's axes, and its distance in km. It looks at the satellite, with the Earth's edge level."""
    up, right, forward = axes_along(satellite.motion.position_km, satellite.motion.velocity_km_s)
    alt_deg = -horizon_dip_deg(satellite) - tilt_within_reach(view.chase_tilt_deg, satellite)
    axes = facing(90 - view.chase_turn_deg, alt_deg) @ np.array([right, forward, up])
    return axes, view.chase_radii * build_of(satellite.orbit).value


def horizon_dip_deg(satellite: Satellite) -> float:
    return math.degrees(math.acos(min(EQUATOR_KM / math.hypot(*satellite.motion.position_km), 1)))


def tilt_within_reach(tilt_deg: float, satellite: Satellite) -> float:
    """The tilt, kept between looking straight up and straight down."""
    dip_deg = horizon_dip_deg(satellite)
    return min(max(tilt_deg, -_STEEPEST_DEG - dip_deg), _STEEPEST_DEG - dip_deg)
