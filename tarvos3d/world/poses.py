"""Where a camera stands and how it is turned: in space, on the ground, beside the satellite, and in between."""

import math
from dataclasses import dataclass

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.base.earth import EQUATOR_KM
from tarvos3d.world.easing import eased
from tarvos3d.world.entities import Observer, Satellite
from tarvos3d.world.rotations import axes_along, facing, partial_turn, rotation_about, turn_between
from tarvos3d.world.spacecraft import build_of
from tarvos3d.world.viewpoint import NEAREST_KM, Viewpoint

FREE_FIELD_DEG = 42.0
_LEAN_DEG, _LEAN_FROM_KM = 68.0, 9000.0
_HALF_WAY = 0.5
_AIR_FADES_KM = (5.0, 125.0)
_LANDING_KM = 3.0  # the height falls by equal factors, and below this by equal steps
# The parts of a glide in which each movement takes place.
_ROUND_THE_GLOBE, _DOWN, _RAISING_THE_HEAD = (0.0, 0.55), (0.2, 1.0), (0.45, 1.0)
_TURNING_TO_THE_SATELLITE = (0.0, 0.6)
_FORWARD = np.array([0.0, 1.0, 0.0])
_TINY_KM = 1e-9

CHASE_FIELD_DEG = 50.0
_STEEPEST_DEG = 89.0


@dataclass(frozen=True)
class Pose:
    eye_km: Floats
    axes: Floats  # rows: right, forward, up
    field_deg: float  # from top to bottom
    height_km: float
    grounded: float  # 0 in space, 1 with the ground and the sky drawn in full
    chasing: float = 0.0  # 1 beside the satellite

    @property
    def is_on_the_ground(self) -> bool:
        """Whether the camera counts as landed, for what cannot fade and so changes half way down."""
        return self.grounded > _HALF_WAY


def free_place(view: Viewpoint, pivot_km: float) -> tuple[Floats, Floats]:
    """The axes and the eye. Close to its pivot, on the ground or at the satellite, the camera leans to the horizon."""
    down = facing(view.lon_deg + 180, -view.lat_deg)
    closeness = math.log(_LEAN_FROM_KM / view.height_km) / math.log(_LEAN_FROM_KM / NEAREST_KM)
    lean_rad = math.radians(_LEAN_DEG) * eased(closeness)
    axes = down @ rotation_about(down[0], lean_rad).T
    looked_at_km = view.centre_km - down[1] * pivot_km
    return axes, looked_at_km - axes[1] * view.height_km / math.cos(lean_rad)


def outside_earth(eye_km: Floats) -> Floats:
    radius_km = max(math.hypot(*eye_km), _TINY_KM)
    return eye_km * max((EQUATOR_KM + NEAREST_KM) / radius_km, 1.0)


def free_pose(view: Viewpoint, pivot_km: float) -> Pose:
    axes, eye_km = free_place(view, pivot_km)
    eye_km = outside_earth(eye_km)
    return Pose(eye_km, axes, FREE_FIELD_DEG, math.hypot(*eye_km) - EQUATOR_KM, grounded=0.0)


def surface_pose(view: Viewpoint, observer: Observer) -> Pose:
    axes = facing(90 - view.az_deg, view.alt_deg) @ observer.attitude.axes
    return Pose(observer.motion.position_km, axes, view.field_deg, height_km=0.0, grounded=1.0)


def descending_pose(free: Pose, view: Viewpoint, observer: Observer, share: float) -> Pose:
    """A pose on the way round the globe to above the site, then down, raising the head on the way."""
    over, down, raised = eased(share, *_ROUND_THE_GLOBE), eased(share, *_DOWN), eased(share, *_RAISING_THE_HEAD)
    site_km = observer.motion.position_km
    site_radius_km, start_radius_km = math.hypot(*site_km), math.hypot(*free.eye_km)
    start_landings = (start_radius_km - site_radius_km) / _LANDING_KM
    height_km = _LANDING_KM * ((start_landings + 1) ** (1 - down) - 1)
    swing = turn_between(free.eye_km, site_km, over)
    eye_km = swing @ free.eye_km / start_radius_km * (site_radius_km + height_km)
    # The heading turns while the camera looks down, so that the horizon comes up level.
    alt_deg = -90 + (view.alt_deg + 90) * raised
    target = facing(90 - view.az_deg, alt_deg) @ observer.attitude.axes
    axes = free.axes @ swing.T
    axes = axes @ partial_turn(target.T @ axes, over).T
    field_deg = free.field_deg + (view.field_deg - free.field_deg) * raised
    return Pose(eye_km, axes, field_deg, height_km, _air_left(height_km))


def chasing_pose(start: Pose, view: Viewpoint, satellite: Satellite, share: float) -> Pose:
    """Beside the satellite, or on the way there: the camera turns to it and closes in by equal factors."""
    position_km = satellite.motion.position_km
    axes, distance_km = chase_place(view, satellite)
    if share == 1:
        eye_km = position_km - axes[1] * distance_km
        return Pose(eye_km, axes, CHASE_FIELD_DEG, math.hypot(*eye_km) - EQUATOR_KM, grounded=0.0, chasing=1.0)
    turned, closed = eased(share, *_TURNING_TO_THE_SATELLITE), eased(share)
    axes = start.axes @ partial_turn(axes.T @ start.axes, turned).T
    seen_km = start.axes @ (position_km - start.eye_km)
    seen_km = turn_between(seen_km, _FORWARD, turned) @ seen_km
    eye_km = position_km - seen_km @ axes * (distance_km / math.hypot(*seen_km)) ** closed
    lowest_km = min(math.hypot(*start.eye_km), math.hypot(*position_km) - distance_km, EQUATOR_KM + NEAREST_KM)
    eye_km *= max(lowest_km / math.hypot(*eye_km), 1.0)
    field_deg = start.field_deg + (CHASE_FIELD_DEG - start.field_deg) * turned
    height_km = max(math.hypot(*eye_km) - EQUATOR_KM, 0.0)
    return Pose(eye_km, axes, field_deg, height_km, start.grounded * _air_left(height_km), share)


def _air_left(height_km: float) -> float:
    """How much of the ground's own sky is drawn."""
    return 1 - eased(height_km, *_AIR_FADES_KM)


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
