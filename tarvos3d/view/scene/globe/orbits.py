"""The satellites and their orbits: the user's, the other candidate and a published one."""

import math

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.base.earth import GM_KM3_S2
from tarvos3d.session.session import Session
from tarvos3d.view.assets import load_segments
from tarvos3d.view.geometry import place, show_if
from tarvos3d.view.palette import OTHER_ORBIT, PUBLISHED, SATELLITE, Colour, faded
from tarvos3d.view.scene.brushes import Lines, Order, Points
from tarvos3d.view.scene.globe.planes import disc
from tarvos3d.view.scene.spacecraft import point_opacity
from tarvos3d.view.scene.stage import Stage
from tarvos3d.world.entities import Motion, Satellite
from tarvos3d.world.rotations import axes_along

_TINY = 1e-12  # gives a circle a perigee too
_PLANE_RADII = 1.3


def ellipse(motion: Motion) -> tuple[Floats, Floats]:
    """The axes and the centre that turn a unit circle into the ellipse on which a satellite is just now."""
    position, velocity = motion.position_km, motion.velocity_km_s
    radius_km, speed_squared = math.hypot(*position), float(velocity @ velocity)
    to_perigee = (position * (speed_squared - GM_KM3_S2 / radius_km) - velocity * (position @ velocity)) / GM_KM3_S2
    eccentricity = math.hypot(*to_perigee)
    major_km = abs(1 / (2 / radius_km - speed_squared / GM_KM3_S2))  # the vis-viva equation
    minor_km = major_km * math.sqrt(abs(1 - eccentricity**2))
    normal = axes_along(position, velocity)[1]
    axes = axes_along(to_perigee + position * _TINY, normal)
    return axes * [[major_km], [minor_km], [major_km]], -major_km * to_perigee


class _Flyer:
    """One satellite and its track."""

    def __init__(self, stage: Stage, colour: Colour, width: float, magnitude: float) -> None:
        self._stage = stage
        self.track = Lines(stage.overview, colour, width, shadow=0.85).draw(load_segments("orbit_track")).node
        self._point = Points(stage.root, Order.SATELLITES, shadow=0.9, plain_px=6)
        self._point.draw(np.zeros((1, 3)), (*colour[:3], 1), magnitude)

    def sync(self, satellite: Satellite | None, with_track: bool, with_point: bool = True) -> None:
        pose, there = self._stage.pose, satellite is not None and satellite.exists
        if show_if(self.track, there and with_track and pose.grounded < 1) and satellite:
            place(self.track, *ellipse(satellite.motion))
        if show_if(self._point.node, there and with_point) and satellite:
            self._point.node.set_pos(*satellite.motion.position_km - pose.eye_km)

    def fade_point(self, opacity: float) -> None:
        self._point.node.set_alpha_scale(opacity)
        if opacity == 0:
            self._point.node.hide()


class Orbits:
    def __init__(self, stage: Stage) -> None:
        self._stage = stage
        self._own = _Flyer(stage, faded(SATELLITE, 0.9), width=1.8, magnitude=-2.5)
        self._other = _Flyer(stage, faded(OTHER_ORBIT, 0.3), width=1.0, magnitude=3)
        self._published = _Flyer(stage, faded(PUBLISHED, 0.8), width=1.3, magnitude=-1)
        self._plane = disc(stage.overview, faded(SATELLITE, 0.16))

    def sync(self, session: Session) -> None:
        world, layers, pose = session.world, session.layers, self._stage.pose
        in_space = not pose.is_on_the_ground  # sky_satellites.py draws them from the ground
        own: Satellite | None = world.satellite
        other, published = world.other, world.published
        if not session.shows_predictions:
            own = other = published = None
        self._own.sync(own, layers.track and pose.chasing < 1, with_point=in_space)
        if own and own.exists:
            self._own.fade_point(point_opacity(world, self._stage))
        self._other.sync(other, layers.track, with_point=layers.track and pose.grounded == 0)
        self._published.sync(published, layers.track, with_point=in_space)
        if show_if(self._plane, layers.orbital_plane and own and own.exists):
            axes, centre_km = ellipse(world.satellite.motion)
            place(self._plane, axes * _PLANE_RADII, centre_km)
