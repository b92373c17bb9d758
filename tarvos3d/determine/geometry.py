"""Lines of sight, and motion on a circle."""

import math

import numpy as np
from numpy.typing import ArrayLike

from tarvos3d.base.arrays import Floats
from tarvos3d.base.earth import GM_KM3_S2
from tarvos3d.kernels.rotation import search_rotation_axes
from tarvos3d.sky.frames import cross, dot, normalized


def on_sphere(sites_km: Floats, directions: Floats, radius_km: ArrayLike) -> Floats:
    """Where lines of sight leave a sphere round the Earth's centre."""
    outward_km = dot(sites_km, directions)
    range_km = np.sqrt(outward_km**2 + np.square(radius_km) - dot(sites_km, sites_km)) - outward_km
    return sites_km + range_km[..., None] * directions


def normals_through(position_km: Floats, inclination_deg: float) -> Floats:
    """The normals of the northbound and the southbound orbit through a position, or as near to it as they get."""
    normals = np.empty((2, 3))
    search_rotation_axes(position_km, math.radians(inclination_deg), normals)
    return normals


def residuals_deg(offsets_km: Floats, directions: Floats, axes: Floats) -> Floats:
    """How far computed offsets from the site (..., n, 3) are from observed directions, along axes (2, n, 3).

    The result is (..., 2, n). The projection is stereographic, so the opposite direction is not taken for a hit.
    """
    computed = normalized(offsets_km)[..., None, :, :]
    return np.degrees(2 * dot(computed, axes) / (1 + dot(computed, directions)))


def track_axes(directions: Floats, motion: Floats) -> Floats:
    """Unit vectors (2, n, 3) on the sky: along a motion, and across it."""
    across = normalized(cross(directions, motion))
    return np.array([cross(across, directions), across])


def circle_rate_rad_s(radius_km: ArrayLike) -> Floats:
    """Kepler's third law. It holds for an ellipse's semi-major axis and mean motion too."""
    return np.sqrt(GM_KM3_S2 / np.asarray(radius_km) ** 3)


def lengths(vectors: Floats) -> Floats:
    """The lengths of vectors along the last axis. For small arrays it is far quicker than numpy's norm."""
    return np.sqrt(dot(vectors, vectors))
