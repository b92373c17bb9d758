import numpy as np
import pytest

from tarvos3d.sky.frames import angle_deg, unit_vector
from tarvos3d.world.framing import keep_in_the_sky, keep_on_the_globe
from tarvos3d.world.rotations import facing
from tarvos3d.world.viewpoint import Viewpoint


def ray(view, right, up):
    return (right, 1 / np.tan(np.radians(view.field_deg / 2)), up) @ facing(90 - view.az_deg, view.alt_deg)


def test_the_star_under_the_pointer_stays_there():
    for alt_deg, az_deg, right, up in np.random.default_rng(2).uniform([0, 0, -1, -0.8], [35, 360, 1, 0.8], (50, 4)):
        view = Viewpoint("surface", alt_deg=alt_deg, az_deg=az_deg, field_deg=80)
        star = ray(view, right, up)
        view.field_deg = 60
        keep_in_the_sky(view, 80, right, up)
        assert angle_deg(star, ray(view, right, up)) < 1e-9


def test_coming_half_way_down_goes_half_way_to_the_town():
    view = Viewpoint(lon_deg=10, lat_deg=0, height_km=5000)
    keep_on_the_globe(view, 10_000, unit_vector(30, 0) * 6378)
    assert (view.lon_deg, view.lat_deg) == pytest.approx((20, 0))
