"""What lies under the pointer."""

import math

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.base.earth import RADII_KM
from tarvos3d.inputs.places import on_the_ground
from tarvos3d.orbits.sgp4_orbit import Sgp4Orbit
from tarvos3d.session.session import Session
from tarvos3d.session.things import Thing, body_thing, satellite_thing, star_thing, town_thing
from tarvos3d.sky.site import Site, geodetic
from tarvos3d.sky.stars import stars
from tarvos3d.view.scene.globe.swarm import unfiltered
from tarvos3d.view.scene.spacecraft import model_radius_px
from tarvos3d.view.scene.stage import Stage
from tarvos3d.view.scene.starlight import faintest_shown_mag
from tarvos3d.view.scene.surface.sky_satellites import shown_from_the_ground
from tarvos3d.view.ui.overlays.sky_names import shown_planets
from tarvos3d.view.ui.overlays.town_names import named_towns
from tarvos3d.view.ui.toolkit.labels import Labels
from tarvos3d.world.rotations import alt_az_of
from tarvos3d.world.world import World

_REACH, _REACH_PER_MAG, _LETTER_WIDTH = 10, 2.0, 6  # units of the interface
_DISC_RAD = math.radians(0.27)


def ground_at(x_px: float, y_px: float, stage: Stage) -> Floats | None:
    """The TEME position of the globe's surface under a pixel."""
    pose, ray = stage.pose, stage.ray_at(x_px, y_px)
    eye, way = pose.eye_km / RADII_KM, ray / RADII_KM
    room = (eye @ way) ** 2 - (way @ way) * (eye @ eye - 1)
    if pose.grounded > 0 or room < 0 or eye @ way > 0:
        return None
    return pose.eye_km - ray * (eye @ way + np.sqrt(room)) / (way @ way)


def site_at(x_px: float, y_px: float, stage: Stage, world: World) -> Site | None:
    ground_km = ground_at(x_px, y_px, stage)
    if ground_km is None:
        return None
    lat_deg, lon_deg, _ = geodetic(world.earth.attitude.axes @ ground_km)
    return on_the_ground(round(float(lat_deg), 4), round(float(lon_deg), 4))


def sky_at(x_px: float, y_px: float, stage: Stage, world: World) -> tuple[float, float]:
    """The altitude and azimuth under a pixel, from the ground."""
    alt_deg, az_deg = alt_az_of(world.observer.attitude.axes @ stage.ray_at(x_px, y_px))
    return float(alt_deg), float(az_deg)


def thing_at(x_px: float, y_px: float, stage: Stage, session: Session) -> Thing | None:
    """The satellite shown, the Sun, the Moon, a planet or a named town."""
    world, at = session.world, (x_px / stage.scale, y_px / stage.scale)
    labels = Labels(stage)

    def is_hit(position_km: Floats, radius_px: float = 0) -> bool:
        reach = max(_REACH, radius_px / stage.scale)
        return any(math.dist(at, place) <= reach for _, *place in labels.in_sight(position_km))

    satellite = world.satellite
    if session.shows_predictions and is_hit(satellite.motion.position_km, model_radius_px(satellite, stage)):
        return satellite_thing(session.shown)
    for name, body in (("Moon", world.moon), ("Sun", world.sun)):
        if is_hit(body.motion.position_km, _DISC_RAD * stage.focal_px):
            return body_thing(world, body, name)
    for planet in shown_planets(world, stage.pose):
        if is_hit(planet.motion.position_km):
            return body_thing(world, planet, planet.name)
    for town in named_towns(session, stage):
        if -_REACH <= at[0] - town.x <= _REACH + _LETTER_WIDTH * len(town.town.name) and abs(at[1] - town.y) <= _REACH:
            return town_thing(world, town.town, town.people)
    return None


def star_at(x_px: float, y_px: float, stage: Stage, world: World) -> Thing | None:
    """Of those that are drawn, the nearest; a bright one reaches further."""
    if ground_at(x_px, y_px, stage) is not None:
        return None
    catalogue = stars()
    count = np.searchsorted(catalogue.magnitudes, faintest_shown_mag(world.sky, stage.pose))
    directions = catalogue.directions[:count] @ world.firmament.attitude.axes
    scores = {
        index: distance + _REACH_PER_MAG * catalogue.magnitudes[index]
        for index, x, y in Labels(stage).in_view(directions)
        if (distance := math.dist((x, y), (x_px / stage.scale, y_px / stage.scale))) <= _REACH
    }
    return star_thing(world, min(scores, key=scores.__getitem__)) if scores else None


def satellite_at(x_px: float, y_px: float, stage: Stage, session: Session) -> Sgp4Orbit | None:
    world = session.world
    if world.swarm is None:
        return None
    positions_km = world.swarm.positions_km
    distances = np.hypot(*(stage.project(positions_km - stage.pose.eye_km) - (x_px, y_px)).T) / stage.scale
    near = np.flatnonzero(distances < _REACH)
    if stage.pose.is_on_the_ground:
        near = np.intersect1d(near, shown_from_the_ground(session, stage.pose))
    else:
        near = near[unfiltered(world.swarm, session.layers)[near]]
    in_sight = [near[index] for index, _, _ in Labels(stage).in_sight(positions_km[near])]
    return world.swarm.catalogue.orbits[min(in_sight, key=lambda index: distances[index])] if in_sight else None
