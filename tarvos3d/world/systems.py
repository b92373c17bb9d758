"""The systems: each brings one kind of component up to the clock's time."""

import math

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.base.earth import EQUATOR_KM, GM_KM3_S2
from tarvos3d.sky.bodies import moon_km, sun_km
from tarvos3d.sky.darkness import limiting_magnitude, moon_magnitude, moonlight
from tarvos3d.sky.frames import angle_deg, dot, sidereal_angle_rad, teme_from_j2000
from tarvos3d.sky.planets import planet_km, planet_magnitude
from tarvos3d.sky.time import DAY_S, to_datetime
from tarvos3d.world.entities import Body, Earth, Firmament, Observer, Planet, Satellite, Sky, Swarm

_TRAJECTORY_S = 86_400  # seconds in a position array; a refill takes about a millisecond
_BEHIND_S = 3600  # of them, so that the clock can turn round
_BODY_VALID_S = 7200.0  # the Moon leaves its tangent by 70 km in this time
_PLANET_VALID_S = 28_800.0  # Mercury leaves its tangent by half an arcminute in this time
_SWARM_VALID_S = 20.0  # a low satellite leaves its parabola by 13 m in this time
_RATE_STEP_S = 60.0  # over which a velocity is taken
_PENUMBRA_KM = 35.0  # half the width of the shadow's soft edge, from the Sun's disc and the air


def turn_earth(earth: Earth, time_s: float) -> None:
    angle_rad = float(sidereal_angle_rad(time_s))
    cos, sin = math.cos(angle_rad), math.sin(angle_rad)
    earth.attitude.axes = np.array([[cos, sin, 0.0], [-sin, cos, 0.0], [0.0, 0.0, 1.0]])


def precess_firmament(firmament: Firmament, time_s: float) -> None:
    if abs(time_s - firmament.valid_at_s) > DAY_S:
        firmament.attitude.axes, firmament.valid_at_s = teme_from_j2000(time_s).T, time_s


def move_sun_and_moon(sun: Body, moon: Body, time_s: float) -> None:
    for body, position_at in ((sun, sun_km), (moon, moon_km)):
        if abs(time_s - body.valid_at_s) > _BODY_VALID_S:
            now, later = position_at([time_s, time_s + _RATE_STEP_S])
            body.anchor_km, body.motion.velocity_km_s, body.valid_at_s = now, (later - now) / _RATE_STEP_S, time_s
        body.motion.position_km = body.anchor_km + body.motion.velocity_km_s * (time_s - body.valid_at_s)


def move_planet(planet: Planet, time_s: float) -> None:
    if abs(time_s - planet.valid_at_s) > _PLANET_VALID_S:
        now, later = planet_km(planet.name, [time_s, time_s + _RATE_STEP_S])
        planet.anchor_km, planet.motion.velocity_km_s, planet.valid_at_s = now, (later - now) / _RATE_STEP_S, time_s
        planet.appearance.magnitude = planet_magnitude(planet.name, time_s)
    planet.motion.position_km = planet.anchor_km + planet.motion.velocity_km_s * (time_s - planet.valid_at_s)


def light_sky(sky: Sky, sun: Body, moon: Body) -> None:
    phase_deg = float(angle_deg(sun.motion.position_km - moon.motion.position_km, -moon.motion.position_km))
    moon.appearance.magnitude = moon_magnitude(phase_deg)
    sky.moonlight = moonlight(moon.appearance.magnitude, moon.appearance.alt_deg)
    sky.limit_mag = limiting_magnitude(sun.appearance.alt_deg, sky.moonlight, sky.in_town)


def carry_observer(observer: Observer, earth: Earth, satellite: Satellite) -> None:
    observer.motion.position_km = satellite.orbit.site_position_km(observer.site) @ earth.attitude.axes
    observer.attitude.axes = observer.site.axes @ earth.attitude.axes


def move_satellite(satellite: Satellite, time_s: float) -> None:
    trajectory = satellite.trajectory
    if not 1 <= time_s - trajectory.start_s < _TRAJECTORY_S - 2:
        is_going_back = time_s < trajectory.start_s + 1 < math.inf
        trajectory.start_s = float(math.floor(time_s) - (_TRAJECTORY_S - _BEHIND_S if is_going_back else _BEHIND_S))
        first_s, last_s = trajectory.orbit.lifetime_within(trajectory.start_s, trajectory.start_s + _TRAJECTORY_S)
        if first_s < last_s:
            trajectory.positions_km = trajectory.orbit.positions(to_datetime(trajectory.start_s), 1, _TRAJECTORY_S)
        else:
            trajectory.positions_km = np.full((_TRAJECTORY_S, 3), np.nan)
    second, share = divmod(time_s - trajectory.start_s, 1)
    before, now, after = trajectory.positions_km[int(second) - 1 : int(second) + 2]
    velocity, bend = (after - before) / 2, after - 2 * now + before
    satellite.motion.position_km = now + (velocity + bend * share / 2) * share
    satellite.motion.velocity_km_s = velocity + bend * share


def move_swarm(swarm: Swarm, time_s: float) -> None:
    if abs(time_s - swarm.valid_at_s) > _SWARM_VALID_S:
        swarm.states, swarm.valid_at_s, swarm.pull_km_s2 = swarm.catalogue.states_at(time_s), time_s, None
    positions, velocities = swarm.states
    elapsed_s = time_s - swarm.valid_at_s
    if not elapsed_s:  # as in every frame at high speed
        swarm.positions_km = positions
        return
    if swarm.pull_km_s2 is None:
        swarm.pull_km_s2 = positions * (-GM_KM3_S2 * dot(positions, positions) ** -1.5)[:, None]
    swarm.positions_km = positions + (velocities + swarm.pull_km_s2 * (elapsed_s / 2)) * elapsed_s


def observe(seen: Body | Satellite, observer: Observer) -> None:
    east, north, up = (observer.attitude.axes @ (seen.motion.position_km - observer.motion.position_km)).tolist()
    seen.appearance.alt_deg = math.degrees(math.atan2(up, math.hypot(east, north)))
    seen.appearance.az_deg = math.degrees(math.atan2(east, north)) % 360
    seen.appearance.range_km = math.hypot(east, north, up)


def light_satellite(satellite: Satellite, sun: Body) -> None:
    satellite.appearance.light = float(sunlight(satellite.motion.position_km, sun.motion.position_km))


def sunlight(positions_km: Floats, sun_position_km: Floats) -> Floats:
    """The light on a satellite, from 1 in sunlight to 0 in the shadow.

    It is one half where the pass table has the satellite vanish.
    """
    behind_km = np.minimum(positions_km @ sun_position_km / math.hypot(*sun_position_km), 0)
    clearance_km = np.sqrt(np.abs((positions_km**2).sum(axis=-1) - behind_km**2)) - EQUATOR_KM
    return np.clip(0.5 + clearance_km / (2 * _PENUMBRA_KM), 0, 1)
