import math

import numpy as np
import pytest

from tarvos3d import find_passes
from tarvos3d.orbits.catalogue import Catalogue
from tarvos3d.sky.frames import unit_vector
from tarvos3d.world.cameras import Cameras
from tarvos3d.world.entities import Swarm
from tarvos3d.world.naked_eye import overhead
from tarvos3d.world.viewpoint import Viewpoint
from tarvos3d.world.world import World
from tests.support import truth
from tests.support.satellites import ALPS, KINDS, START, START_S, made_up

ISS = made_up(name="ISS", norad_id=25544)


def go_to(world, time_s):
    world.clock.jump(time_s)
    world.place_everything()


@pytest.mark.parametrize("orbit", [ISS, made_up(name="STARLINK-3100", norad_id=60_100)])
def test_a_satellite_gets_as_bright_as_the_table_says(orbit):
    world = World(ALPS, [orbit], START_S, print)
    world.swarm = Swarm(Catalogue([orbit]))
    passes = [one for one in find_passes(orbit, ALPS, START, 20) if one.visible and one.visible_until == one.set]
    passes = [one for one in passes if one.visible_from == one.rise][:3]  # the shadow's edge is soft only in the scene
    assert passes
    for one in passes:
        magnitudes = []
        for time_s in np.linspace(one.rise.time.timestamp(), one.set.time.timestamp(), 40):
            go_to(world, time_s)
            magnitudes += overhead(world).seen_mags.tolist()
        assert min(magnitudes) == pytest.approx(one.magnitude, abs=0.1)


@pytest.mark.parametrize("kind", ["station", "molniya", "geostationary"])
def test_coming_to_the_ground_frames_the_satellite_or_its_next_pass(kind):
    world = World(ALPS, [KINDS[kind]], START_S, print)
    for one in find_passes(KINDS[kind], ALPS, START, 2):
        top_s = one.culmination.time.timestamp()
        for time_s in top_s + np.array([-900, -280, -60, 0, 40, 150]):
            go_to(world, time_s)
            cameras = Cameras(world, Viewpoint(alt_deg=-20, field_deg=2))
            cameras.switch()
            cameras.settle()
            alt_deg, az_deg = truth.alt_az_deg(KINDS[kind], ALPS, time_s)
            if alt_deg <= 0:
                alt_deg, az_deg = world.next_pass.culmination.alt_deg, world.next_pass.culmination.az_deg
            right, ahead, up = cameras.pose.axes @ (unit_vector(90 - az_deg, alt_deg) @ world.observer.attitude.axes)
            assert max(abs(right), abs(up)) < 0.95 * ahead * math.tan(math.radians(cameras.pose.field_deg / 2))
