"""Zoomed in on the Sun, the picture is the one through a filter: a crisp disc on a dark sky."""

import numpy as np

from tarvos3d.sky.frames import angle_deg
from tarvos3d.world.poses import Pose
from tarvos3d.world.world import World

_FIELDS_DEG = (2.5, 7.0)  # between these it fades in
_FIELDS_AWAY = (1.2, 2.0)  # and as the Sun nears the picture


def filter_strength(world: World, pose: Pose) -> float:
    """How far the filter is on, from 0 to 1."""
    if pose.field_deg >= _FIELDS_DEG[1] or pose.grounded < 1 or world.sun.appearance.alt_deg < 0:
        return 0.0
    fields_away = angle_deg(world.sun.motion.position_km - pose.eye_km, pose.axes[1]) / pose.field_deg
    return float(np.interp(pose.field_deg, _FIELDS_DEG, (1, 0)) * np.interp(fields_away, _FIELDS_AWAY, (1, 0)))
