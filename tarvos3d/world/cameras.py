"""Steering the free, surface and chase cameras."""

import math
from dataclasses import replace

import numpy as np

from tarvos3d.base.earth import EQUATOR_KM
from tarvos3d.sky.frames import angle_deg, lon_lat_deg, unit_vector, wrapped_deg
from tarvos3d.world.easing import clamped, closing_share
from tarvos3d.world.framing import frame_pass, keep_on_the_globe
from tarvos3d.world.poses import (
    FREE_FIELD_DEG,
    Pose,
    chasing_pose,
    descending_pose,
    free_place,
    free_pose,
    outside_earth,
    surface_pose,
    tilt_within_reach,
)
from tarvos3d.world.targets import Target, aim
from tarvos3d.world.viewpoint import (
    FARTHEST_KM,
    FARTHEST_RADII,
    NARROWEST_DEG,
    NEAREST_KM,
    NEAREST_RADII,
    STEEPEST_DEG,
    WIDEST_DEG,
    Viewpoint,
)
from tarvos3d.world.world import World

_EASE_S = 0.09
_GLIDE_S = 1.6
_HOME_ORBIT_HEIGHTS = 3.2  # from this far up, a whole orbit is in the picture
_ASIDE_LON_DEG, _ASIDE_LAT_SHARE = 18.0, 0.35
_SATELLITE_ABOVE_MIDDLE, _SATELLITE_BELOW_MIDDLE = 0.2, 0.3  # at most, in shares of the field
_NEAR_THE_MIDDLE_DEG = 40.0  # from the height of the whole globe
_LOWEST_LOOK_DEG = -30.0
_CHASE_PACE_DEG = 150.0  # for a drag across the picture
_GROUND_PACE, _FASTEST_PACE_DEG = 1.2, 180.0  # with which the ground stays under the hand
_LENS_STEP, _HEIGHT_STEP = 0.85, 0.82  # for one click of the wheel
_ANGLES = ("lon_deg", "lat_deg", "alt_deg", "az_deg", "chase_turn_deg", "chase_tilt_deg")


class Cameras:
    """`goal` is where the user has sent the camera. What is shown follows it smoothly."""

    def __init__(self, world: World, goal: Viewpoint | None) -> None:
        self._world = world
        self.start_at(goal)

    def start_at(self, goal: Viewpoint | None) -> None:
        """Be there at once. Without a goal, that is the whole globe."""
        self.goal, self._before_chase = goal or Viewpoint(), "free"
        self.target: Target | None = None  # followed in place of the satellite
        self._keeps_the_land = False  # in the picture, while it follows the satellite from the ground
        if goal is None:
            self.go_home()
            self.face_satellite()
        self.settle()

    @property
    def on_surface(self) -> bool:
        return self.goal.camera == "surface"

    @property
    def in_chase(self) -> bool:
        """Where the satellite has decayed, the free camera stands in."""
        return self.goal.camera == "chase" and self._world.satellite.exists

    @property
    def is_watching(self) -> bool:
        return self._keeps_the_land and self.goal.follow and self.on_surface

    def settle(self) -> None:
        """Be at the goal at once."""
        self._pivot_km = EQUATOR_KM
        self._shown, self._descent = replace(self.goal), float(self.on_surface)
        self._approach = float(self.in_chase)
        self.update(0.0)

    def switch(self) -> None:
        self.choose("free" if self.on_surface else "surface")

    def choose(self, camera: str) -> None:
        """Coming to the ground, face the satellite or its next pass."""
        if camera == "surface" and self.target and self.target.is_on_the_ground:
            self.goal.follow = False
        if camera == "surface" and not self.on_surface:
            frame_pass(self.goal, self._world)
        self.goal.camera = camera

    def track(self, target: Target | None) -> None:
        """Keep something in the middle of the picture; None is the satellite."""
        goal, self.target, self._keeps_the_land = self.goal, target, False
        goal.follow, self._shown.follow = True, False  # so that it turns there, and does not jump
        if target is None:
            return
        if target.is_on_the_ground or goal.camera == "chase":
            goal.camera = "free"
        if goal.camera == "free" and not target.is_on_the_ground:
            goal.height_km = max(goal.height_km, Viewpoint.height_km)

    def follow(self, follows: bool) -> None:
        self.goal.follow, self._keeps_the_land = follows, False

    def watch_satellite(self) -> None:
        """From the ground, turning with it as a head does: the land stays in the picture while that can be."""
        self.track(None)
        self.goal.camera, self.goal.field_deg, self._keeps_the_land = "surface", Viewpoint.field_deg, True

    def look(self, alt_deg: float, az_deg: float | None = None, field_deg: float = Viewpoint.field_deg) -> None:
        """Stand on the ground, and look there."""
        goal = self.goal
        goal.camera, goal.follow, goal.alt_deg, goal.field_deg = "surface", False, alt_deg, field_deg
        goal.az_deg = goal.az_deg if az_deg is None else az_deg

    def toggle_chase(self) -> None:
        if self.goal.camera == "chase":
            self.goal.camera = self._before_chase
        else:
            self._before_chase, self.goal.camera = self.goal.camera, "chase"

    def go_home(self) -> None:
        """The whole globe, from above the site. The chase camera goes back behind the satellite."""
        home, self.goal.follow = Viewpoint(), False
        self.goal.chase_turn_deg, self.goal.chase_tilt_deg = home.chase_turn_deg, home.chase_tilt_deg
        self.goal.chase_radii = home.chase_radii
        wanted_km = _HOME_ORBIT_HEIGHTS * self._world.satellite.orbit.height_km
        self.goal.height_km = clamped(wanted_km, home.height_km, FARTHEST_KM)
        self.goal.centre_km, self.goal.field_deg, self.goal.alt_deg = home.centre_km, home.field_deg, home.alt_deg
        self.face_site()

    def face_site(self) -> None:
        """Turn the free camera to the site, a little from the side so that heights show."""
        lon_deg, lat_deg = map(float, lon_lat_deg(self._world.observer.motion.position_km))
        aside = min(self.goal.height_km / Viewpoint.height_km, 1)
        self.goal.lon_deg = lon_deg - _ASIDE_LON_DEG * aside
        self.goal.lat_deg = lat_deg * (1 - _ASIDE_LAT_SHARE * aside)

    def face_satellite(self) -> None:
        """Turn the surface camera to the satellite, or else to the top of its next pass."""
        seen, coming = self._world.satellite.appearance, self._world.next_pass
        if seen.alt_deg > 0:
            self.goal.az_deg = seen.az_deg
        elif coming:
            self.goal.az_deg = coming.culmination.az_deg

    def frame_satellite(self) -> None:
        """Turn the surface camera to the satellite, and tilt it to show the horizon too if both fit."""
        if self.target:
            self.goal.follow, self.goal.field_deg = False, Viewpoint.field_deg
        self.face_satellite()
        goal, alt_deg = self.goal, self._world.satellite.appearance.alt_deg
        if alt_deg > 0:
            lowest_deg = alt_deg - _SATELLITE_ABOVE_MIDDLE * goal.field_deg
            highest_deg = alt_deg + _SATELLITE_BELOW_MIDDLE * goal.field_deg
            goal.alt_deg = clamped(Viewpoint.alt_deg, lowest_deg, highest_deg)

    def turn(self, right: float, up: float) -> None:
        """Look further right and up, by shares of the window's height."""
        goal = self.goal
        if self.in_chase:
            goal.chase_turn_deg = (goal.chase_turn_deg - right * _CHASE_PACE_DEG) % 360
            goal.chase_tilt_deg = tilt_within_reach(goal.chase_tilt_deg + up * _CHASE_PACE_DEG, self._world.satellite)
            return
        goal.follow = False
        if self.on_surface:
            goal.az_deg = (goal.az_deg + right * goal.field_deg) % 360
            goal.alt_deg = clamped(goal.alt_deg + up * goal.field_deg, _LOWEST_LOOK_DEG, STEEPEST_DEG)
        else:
            pace_deg = min(_GROUND_PACE * FREE_FIELD_DEG * goal.height_km / EQUATOR_KM, _FASTEST_PACE_DEG)
            goal.lon_deg = (goal.lon_deg + right * pace_deg) % 360
            goal.lat_deg = clamped(goal.lat_deg + up * pace_deg, -STEEPEST_DEG, STEEPEST_DEG)

    def zoom(self, steps: float) -> None:
        if self.on_surface:
            self.goal.field_deg = clamped(self.goal.field_deg * _LENS_STEP**steps, NARROWEST_DEG, WIDEST_DEG)
        elif self.in_chase:
            self.goal.chase_radii = clamped(self.goal.chase_radii * _LENS_STEP**steps, NEAREST_RADII, FARTHEST_RADII)
        else:
            self.goal.height_km = clamped(self.goal.height_km * _HEIGHT_STEP**steps, NEAREST_KM, FARTHEST_KM)

    def zoom_to(self, amount: float) -> None:
        """The field in degrees, the distance in the satellite's radii or the height in km, whichever camera it is."""
        setattr(self.goal, "field_deg" if self.on_surface else "chase_radii" if self.in_chase else "height_km", amount)

    def zoom_by_key(self, steps: float) -> None:
        """With no pointer to say where to, the free camera comes down on the site if that is near the middle."""
        goal, height_before_km, site_km = self.goal, self.goal.height_km, self._world.observer.motion.position_km
        self.zoom(steps)
        apart_deg = angle_deg(unit_vector(goal.lon_deg, goal.lat_deg), site_km)
        reach_deg = _NEAR_THE_MIDDLE_DEG * min(height_before_km / Viewpoint.height_km, 1)
        if not goal.follow and apart_deg < reach_deg:
            keep_on_the_globe(goal, height_before_km, site_km)

    def fly(self, right: float, forward: float, up: float) -> None:
        """Move the free camera, by shares of its height."""
        if not (self.on_surface or self.in_chase):
            centre_km = self.goal.centre_km + np.array([right, forward, up]) @ self.pose.axes * self.pose.height_km
            _, eye_km = free_place(replace(self.goal, centre_km=tuple(centre_km)), self._pivot_km)
            centre_km += outside_earth(eye_km) - eye_km
            self.goal.centre_km = tuple(np.clip(centre_km, -FARTHEST_KM, FARTHEST_KM).tolist())
            self.goal.follow = False

    def update(self, real_s: float) -> None:
        goal, shown, satellite = self.goal, self._shown, self._world.satellite
        if not goal.follow:
            self.target = None
        with_satellite = goal.follow and satellite.exists and self.target is None
        if with_satellite or self.target:
            # What is shown moves along with the goal, so that following never lags behind.
            before = replace(goal)
            self._aim()
            if shown.follow:
                for name in _ANGLES:
                    setattr(shown, name, getattr(shown, name) + getattr(goal, name) - getattr(before, name))
        shown.follow = goal.follow
        share = closing_share(real_s, _EASE_S)
        for name in _ANGLES:
            left_deg = float(wrapped_deg(getattr(goal, name) - getattr(shown, name)))
            setattr(shown, name, getattr(shown, name) + share * left_deg)
        pivot_km = math.hypot(*satellite.motion.position_km) if with_satellite else EQUATOR_KM
        self._pivot_km += share * (pivot_km - self._pivot_km)
        shown.height_km *= (goal.height_km / shown.height_km) ** share
        shown.field_deg *= (goal.field_deg / shown.field_deg) ** share
        shown.chase_radii *= (goal.chase_radii / shown.chase_radii) ** share
        shown.centre_km = tuple(a + share * (b - a) for a, b in zip(shown.centre_km, goal.centre_km, strict=True))
        self._glide(real_s / _GLIDE_S)
        self.pose = self._pose()

    def _pose(self) -> Pose:
        view, observer = self._shown, self._world.observer
        if self._descent == 1:
            pose = surface_pose(view, observer)
        else:
            pose = free_pose(view, self._pivot_km)
        if 0 < self._descent < 1:
            pose = descending_pose(pose, view, observer, self._descent)
        if self._approach > 0:
            pose = chasing_pose(pose, view, self._world.satellite, self._approach)
        return pose

    def _aim(self) -> None:
        goal, satellite = self.goal, self._world.satellite
        if self.target:
            aim(goal, self.target, self._world)
            return
        goal.lon_deg, goal.lat_deg = map(float, lon_lat_deg(satellite.motion.position_km))
        goal.alt_deg, goal.az_deg = max(satellite.appearance.alt_deg, 0.0), satellite.appearance.az_deg
        goal.centre_km = (0.0, 0.0, 0.0)
        if self._keeps_the_land:
            below_deg = goal.alt_deg - _SATELLITE_ABOVE_MIDDLE * goal.field_deg
            goal.alt_deg = max(below_deg, _SATELLITE_BELOW_MIDDLE * goal.field_deg)

    def _glide(self, step: float) -> None:
        if self._approach == 1:  # unseen, so that the way back leads straight to the camera chosen
            self._descent = float(self.on_surface)
        elif not self.in_chase:
            self._descent = clamped(self._descent + (step if self.on_surface else -step), 0, 1)
        self._approach = clamped(self._approach + (step if self.in_chase else -step), 0, 1)
        if not self._world.satellite.exists:
            self._approach = 0.0
