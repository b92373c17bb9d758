"""Where to look from the ground, to see a satellite and what is left of its pass."""

from tarvos3d.sky.frames import wrapped_deg
from tarvos3d.world.almanac import top_s
from tarvos3d.world.viewpoint import Viewpoint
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
