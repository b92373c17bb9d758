"""Where a camera has to look: to have a pass in the picture, or to keep what is under the pointer there."""

import math

from tarvos3d.base.arrays import Floats
from tarvos3d.sky.frames import lon_lat_deg, unit_vector, wrapped_deg
from tarvos3d.world.almanac import top_s
from tarvos3d.world.easing import clamped
from tarvos3d.world.rotations import facing, turn_between
from tarvos3d.world.viewpoint import STEEPEST_DEG, Viewpoint
from tarvos3d.world.world import World

_WIDEST_DEG = 105.0  # a wider view is too distorted
_LAND_DEG, _HEADROOM_DEG = 12.5, 14.0  # in the picture below the horizon, and above the highest point
_LEAD_DEG = 25.0  # the camera looks at most this far ahead of the satellite


def frame_pass(goal: Viewpoint, world: World) -> None:
    """The satellite if it is up, the top of its pass if that is still to come, and the horizon if it fits."""
    seen, pass_ = world.satellite.appearance, world.next_pass
    if seen.alt_deg > 0:
        goal.az_deg, highest_deg = seen.az_deg, seen.alt_deg
        if pass_ and 0 < top_s(pass_) - world.clock.time_s < world.satellite.orbit.period_s / 4:
            ahead_deg = float(wrapped_deg(pass_.culmination.az_deg - seen.az_deg))
            goal.az_deg = (seen.az_deg + min(max(ahead_deg, -_LEAD_DEG), _LEAD_DEG)) % 360
            highest_deg = max(pass_.culmination.alt_deg, seen.alt_deg)
    elif pass_:
        goal.az_deg, highest_deg = pass_.culmination.az_deg, pass_.culmination.alt_deg
    else:
        highest_deg = 0.0
    goal.field_deg = min(max(highest_deg + _HEADROOM_DEG + _LAND_DEG, Viewpoint.field_deg), _WIDEST_DEG)
    goal.alt_deg = max(goal.field_deg / 2 - _LAND_DEG, highest_deg + _HEADROOM_DEG - goal.field_deg / 2)


def keep_in_the_sky(goal: Viewpoint, field_before_deg: float, right: float, up: float) -> None:
    """Turn the surface camera, whose field has just changed. The pointer is at shares of half the field."""
    ahead_before, ahead = (1 / math.tan(math.radians(field) / 2) for field in (field_before_deg, goal.field_deg))
    east, north, zenith = (right, ahead_before, up) @ facing(90 - goal.az_deg, goal.alt_deg)
    sin_alt = zenith / math.hypot(east, north, zenith)
    # For a level camera tilted by t, the ray rises by ahead sin t + up cos t.
    sin_sum = sin_alt * math.hypot(right, ahead, up) / math.hypot(ahead, up)
    if abs(sin_sum) >= 1:  # so near the zenith, no level camera has it there
        return
    tilt_rad = math.asin(sin_sum) - math.atan2(up, ahead)
    forward = ahead * math.cos(tilt_rad) - up * math.sin(tilt_rad)
    if forward > 0 and abs(math.degrees(tilt_rad)) < STEEPEST_DEG:
        goal.alt_deg = math.degrees(tilt_rad)
        goal.az_deg = math.degrees(math.atan2(east, north) - math.atan2(right, forward)) % 360


def keep_on_the_globe(goal: Viewpoint, height_before_km: float, ground_km: Floats) -> None:
    """Move the free camera, which has just come down, by the same share towards a point on the ground."""
    share = 1 - goal.height_km / height_before_km
    if share > 0:
        below = unit_vector(goal.lon_deg, goal.lat_deg)
        lon_deg, lat_deg = lon_lat_deg(turn_between(below, ground_km, share) @ below)
        goal.lon_deg, goal.lat_deg = float(lon_deg), clamped(float(lat_deg), -STEEPEST_DEG, STEEPEST_DEG)
