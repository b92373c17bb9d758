"""How one sighting becomes an orbit, step by step, for a class. It runs the kernels that the real thing runs."""

import math
from contextlib import suppress
from enum import IntEnum
from functools import partial

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.base.earth import EQUATOR_KM, SGP4_RADIUS_KM
from tarvos3d.base.errors import InputError, collected_notices
from tarvos3d.base.language import tr
from tarvos3d.determine.geometry import on_sphere
from tarvos3d.determine.sighting.fit import SightingFit, fit_sightings
from tarvos3d.kernels.rotation import search_rotation_axes, turn_about_axis
from tarvos3d.measurements.sighting import Sighting, going_between
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.coming import next_to_watch
from tarvos3d.passes.search.finding import DARK_SKY_DEG, USUAL_FLOOR_DEG
from tarvos3d.session.jobs import Jobs
from tarvos3d.session.modes import Mode, Modes
from tarvos3d.session.shown import Shown
from tarvos3d.sky.frames import angle_deg, cross, lon_lat_deg, normalized, teme_from_fixed, unit_vector, wrapped_deg
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import DAY_S, to_datetime, to_seconds
from tarvos3d.world.cameras import Cameras
from tarvos3d.world.viewpoint import FARTHEST_KM, Viewpoint
from tarvos3d.world.world import World

_GROWING_S, _SWINGING_S = 2.0, 5.0
_SPEED = 600.0  # once round in ten seconds
_CLOSE_UP_RANGES = 5.5  # the camera's distance in the first steps, as a multiple of the satellite's
_ABOVE = 0.45  # how steeply it then looks down
_TINY = 1e-6  # gives a sighting straight overhead a side too
_OVERVIEW_RADII = 3.6
_ASIDE_DEG = 30.0
_NEXT_EVENING_S = 0.9 * DAY_S


class Step(IntEnum):
    SIGHT = 0
    SPHERE = 1
    AXIS = 2
    SECOND_AXIS = 3
    TURNING = 4
    FAN = 5
    SECOND_SIGHTING = 6


class Lesson:
    """Vectors are TEME. The world's orbit lends the height and the inclination, and says which of the two it is."""

    def __init__(self, sighting: Sighting, height_is_known: bool, world: World, cameras: Cameras) -> None:
        site, orbit, self.height_is_known = world.observer.site, world.satellite.orbit, height_is_known
        self._clock, self._cameras, self._time_s = world.clock, cameras, sighting.time_s
        self.height_km, self.inclination_deg, self.period_s = orbit.height_km, orbit.inclination_deg, orbit.period_s
        self.alt_deg, self.az_deg = sighting.alt_az_deg(site)
        self.radius_km = SGP4_RADIUS_KM + orbit.height_km
        self.site_km = teme_from_fixed(site.position_km, self._time_s)
        self.direction = site.direction(self.alt_deg, self.az_deg, self._time_s)
        self.position_km = on_sphere(self.site_km, self.direction, self.radius_km)
        self.axes = np.empty((2, 3))  # the true one first
        search_rotation_axes(self.position_km, math.radians(self.inclination_deg), self.axes)
        self.is_northbound = orbit.northbound is not False
        if not self.is_northbound:
            self.axes = self.axes[::-1].copy()
        self.go_to(Step.SIGHT)

    def go_to(self, step: Step) -> None:
        self.step, self._shown_s = step, 0.0
        self._clock.jump(self._time_s)
        self._clock.run_at(_SPEED if step is Step.TURNING else 1)
        self._clock.paused = step is not Step.TURNING
        goal = self._cameras.goal
        goal.camera, goal.follow = "free", False
        if step <= Step.SPHERE:
            self._look_from_the_side(goal)
        else:
            goal.lon_deg, lat_deg = map(float, lon_lat_deg(self.position_km))
            goal.lat_deg, goal.centre_km = math.copysign(_ASIDE_DEG, lat_deg), Viewpoint.centre_km
            goal.height_km = min(_OVERVIEW_RADII * self.radius_km, FARTHEST_KM)

    def _look_from_the_side(self, goal: Viewpoint) -> None:
        """Looks across the line of sight, so that the ground and the sphere show one above the other."""
        upward = normalized(self.site_km)
        across = normalized(cross(upward, self.direction) + _TINY * cross(upward, (0.0, 0.0, 1.0)))
        from_there = normalized(math.copysign(1, across[2] * -upward[2]) * across + _ABOVE * upward)
        goal.lon_deg, goal.lat_deg = map(float, lon_lat_deg(from_there))
        # The free camera turns round the point one Earth's radius out from its centre.
        goal.centre_km = tuple((self.position_km - EQUATOR_KM * from_there).tolist())
        goal.height_km = min(_CLOSE_UP_RANGES * math.dist(self.site_km, self.position_km), FARTHEST_KM)

    def update(self, real_s: float) -> None:
        self._shown_s += real_s

    def _done(self, step: Step, takes_s: float) -> float:
        """From 0 before a step to 1 once it has played, slowing towards its end."""
        if self.step is not step:
            return float(self.step > step)
        return math.sin(min(self._shown_s / takes_s, 1) * math.pi / 2)

    @property
    def sight_share(self) -> float:
        return self._done(Step.SIGHT, _GROWING_S)

    @property
    def sphere_share(self) -> float:
        return self._done(Step.SPHERE, _GROWING_S)

    @property
    def shown_axes(self) -> list[Floats]:
        """Each swings from the satellite's own longitude, one to the west and one to the east, until it fits."""
        start_deg, shown = float(lon_lat_deg(self.position_km)[0]), []
        for axis, step in zip(self.axes, (Step.AXIS, Step.SECOND_AXIS), strict=True):
            if self.step >= step:
                swing_deg = float(wrapped_deg(lon_lat_deg(axis)[0] - start_deg)) * self._done(step, _SWINGING_S)
                shown.append(unit_vector(start_deg + swing_deg, 90 - self.inclination_deg))
        return shown

    @property
    def angle_deg(self) -> float:
        """The angle between the axis that swings and the satellite. It fits at 90°."""
        return float(angle_deg(self.shown_axes[-1], self.position_km))

    @property
    def satellites_km(self) -> Floats:
        """The satellite's places on both orbits, at the clock's time."""
        elapsed_s, rate_rad_s = np.array([self._clock.time_s - self._time_s]), math.tau / self.period_s
        return np.vstack([turn_about_axis(self.position_km, axis, rate_rad_s, 0.0, elapsed_s) for axis in self.axes])


class Lessons:
    """The lesson as a mode. Its last two steps show the real fit, on one sighting by eye and then on two."""

    def __init__(self, jobs: Jobs, shown: Shown, modes: Modes) -> None:
        self._jobs, self._shown, self._modes = jobs, shown, modes
        self.current: Lesson | None = None
        self._fans: dict[Step, SightingFit] = {}

    def start(self, sighting: Sighting, height_is_known: bool) -> None:
        """The orbit shown is the one that the sighting gave."""
        shown = self._shown
        self._modes.enter(Mode.LESSON, self._end)
        self.current, self._fans = Lesson(sighting, height_is_known, shown.world, shown.cameras), {}
        work = partial(_fans, shown.world.satellite.orbit, shown.site, sighting.time_s)
        self._jobs.start("lesson", tr("Preparing"), lambda _: work(), partial(setattr, self, "_fans"))

    def _end(self) -> None:
        self.current = None
        self._shown.go_to(self._shown.world.satellite.orbit.epoch_s)
        self._shown.cameras.go_home()

    def update(self, real_s: float) -> None:
        if self.current:
            self.current.update(real_s)

    @property
    def fan(self) -> SightingFit | None:
        return self._fans.get(self.current.step) if self.current else None


def _fans(orbit: Orbit, site: Site, seen_s: float) -> dict[Step, SightingFit]:
    """The second sighting is made up: it is the top of the orbit's next good pass."""
    first, fans = _as_seen(orbit, site, seen_s), {}
    with collected_notices(), suppress(InputError):
        fans[Step.FAN] = fit_sightings([first], site)
        if coming := next_to_watch(orbit, seen_s + _NEXT_EVENING_S, site, USUAL_FLOOR_DEG, DARK_SKY_DEG):
            second = _as_seen(orbit, site, to_seconds(coming.peak.time))
            fans[Step.SECOND_SIGHTING] = fit_sightings([first, second], site)
    return fans


def _as_seen(orbit: Orbit, site: Site, time_s: float) -> Sighting:
    times_s = np.array([time_s, time_s + 1])
    sights_km = orbit.positions_at(times_s) - teme_from_fixed(site.position_km, times_s)
    here, next_ = np.transpose(site.alt_az_deg(sights_km, times_s)).tolist()
    going_deg = going_between(here, next_)
    return Sighting(to_datetime(time_s), max(here[0], 1.0), here[1], going_deg=going_deg, by_eye=True, at_top=False)
