import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from tarvos3d.kernels.rotation import search_rotation_axes, turn_about_axis


@given(st.floats(1, 179), st.floats(-0.999, 0.999), st.floats(-math.pi, math.pi))
def test_both_axes_are_the_closed_form(inclination_deg, share_of_reach, lon):
    tilt = math.radians(inclination_deg)
    lat = share_of_reach * min(tilt, math.pi - tilt)
    position = 6800 * np.array([math.cos(lat) * math.cos(lon), math.cos(lat) * math.sin(lon), math.sin(lat)])
    axes = np.empty((2, 3))
    search_rotation_axes(position, tilt, axes)
    from_node = math.asin(math.tan(lat) / math.tan(tilt))
    for axis, node in zip(axes, (lon - from_node, lon + from_node + math.pi), strict=True):
        expected = math.sin(tilt) * math.sin(node), -math.sin(tilt) * math.cos(node), math.cos(tilt)
        assert axis == pytest.approx(expected, abs=1e-9)
    assert np.cross(axes[0], position)[2] > 0 > np.cross(axes[1], position)[2]


def test_turning_is_scipys_rotation():
    axis, first, elapsed_s = np.array([0.36, 0.48, 0.8]), np.array([5600.0, -4200, 0]), np.arange(0, 432_000, 997.0)
    in_plane = Rotation.from_rotvec(np.outer(elapsed_s * 1e-3, axis))
    expected = (Rotation.from_rotvec(np.outer(elapsed_s * 1e-7, [0, 0, 1])) * in_plane).apply(first)
    assert turn_about_axis(first, axis, 1e-3, 1e-7, elapsed_s) == pytest.approx(expected, abs=1e-6)
