"""Directions in a site's own axes (east, north and up), and rotations for the cameras and the scene."""

import math

import numpy as np
from numpy.typing import ArrayLike

from tarvos3d.base.arrays import Floats
from tarvos3d.sky.frames import cross, lon_lat_deg, unit_vector


def east_north_up(alt_deg: ArrayLike, az_deg: ArrayLike) -> Floats:
    return unit_vector(90 - np.asarray(az_deg), alt_deg)


def alt_az_of(vectors: Floats) -> tuple[Floats, Floats]:
    north_east_up = vectors[..., [1, 0, 2]]
    az_deg, alt_deg = lon_lat_deg(north_east_up)
    return alt_deg, az_deg


def facing(lon_deg: float, lat_deg: float) -> Floats:
    """Right, forward and up of a level camera."""
    cos_lon, sin_lon = math.cos(math.radians(lon_deg)), math.sin(math.radians(lon_deg))
    cos, sin = math.cos(math.radians(lat_deg)), math.sin(math.radians(lat_deg))
    return np.array(
        [[sin_lon, -cos_lon, 0], [cos * cos_lon, cos * sin_lon, sin], [-sin * cos_lon, -sin * sin_lon, cos]]
    )


def axes_along(x: Floats, towards_z: Floats) -> Floats:
    """Unit axes with this x, and z as near as can be to another direction."""
    x = x / math.hypot(*x)
    y = cross(towards_z, x)
    y /= math.hypot(*y) or 1.0
    return np.array([x, y, cross(x, y)])


def turn_between(a: Floats, b: Floats, share: float) -> Floats:
    """A share of the shortest turn from one direction to another."""
    across = cross(a, b)
    length = math.hypot(*across)
    return rotation_about(across / length if length else np.array([0, 0, 1.0]), share * math.atan2(length, a @ b))


def partial_turn(rotation: Floats, share: float) -> Floats:
    across = (rotation - rotation.T)[[2, 0, 1], [1, 2, 0]]
    length = math.hypot(*across)
    return rotation_about(across / length, share * math.atan2(length, np.trace(rotation) - 1)) if length else np.eye(3)


def rotation_about(axis: Floats, angle_rad: float) -> Floats:
    x, y, z = axis.tolist()
    skew = np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]])
    return np.eye(3) + math.sin(angle_rad) * skew + (1 - math.cos(angle_rad)) * skew @ skew
