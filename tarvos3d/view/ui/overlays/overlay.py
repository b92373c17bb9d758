"""Which labels and markers go over the scene."""

import math
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from tarvos3d.base.arrays import Floats
from tarvos3d.base.language import to_translate, tr
from tarvos3d.inputs.logbook.entry import ONE_PLACE_KM, SIGHTING
from tarvos3d.inputs.logbook.fitting import recent
from tarvos3d.inputs.logbook.outcome import Outcome
from tarvos3d.measurements.sighting import Sighting
from tarvos3d.measurements.track import Track
from tarvos3d.passes.names import everyday_name
from tarvos3d.passes.records import Point
from tarvos3d.session.lesson import Lesson, Step
from tarvos3d.session.session import Session
from tarvos3d.sky.frames import unit_vector
from tarvos3d.sky.landmarks import landmark_text
from tarvos3d.sky.site import COMPASS_STEP_DEG, Site, compass_text
from tarvos3d.view import palette
from tarvos3d.view.palette import Colour, faded
from tarvos3d.view.scene.globe.lesson import AXIS_COLOURS, AXIS_RADII
from tarvos3d.view.scene.globe.planes import AXIS_KM, ECLIPTIC_AXES, PLANE_KM
from tarvos3d.view.scene.spacecraft import is_plain_to_see
from tarvos3d.view.scene.stage import Stage
from tarvos3d.view.ui.overlays.edge_arrow import draw_edge_arrow
from tarvos3d.view.ui.overlays.readout import shown_name
from tarvos3d.view.ui.overlays.sky_names import name_bright_satellites, name_constellations, name_planets, name_stars
from tarvos3d.view.ui.overlays.town_names import draw_town_names
from tarvos3d.view.ui.toolkit.labels import Box, Labels
from tarvos3d.world.entities import Satellite
from tarvos3d.world.rotations import east_north_up

_AXIS_NAMES = (to_translate("X  vernal equinox"), "Y", to_translate("Z  north pole"))
_GRADUATION = unit_vector(np.arange(0, 360, 30), 0)
_GRADUATION_KM = 1.04 * PLANE_KM
_HOURS, _LONGITUDES = [f"{hour} h" for hour in range(0, 24, 2)], [f"{angle}°" for angle in range(0, 360, 30)]
_COMPASS_STYLES = {1: (22, 1.0), 2: (16, 0.9), 3: (12, 0.6)}  # size and opacity, by the number of letters
_GRID_ALTS_DEG = np.arange(15, 90, 15)
_ALTITUDE, _ALTITUDE_ON_PLATE = (0.65, 0.85, 0.88, 0.55), (0.65, 0.85, 0.88, 1.0)
_BRIGHT_SKY_DEG = -4  # with the Sun above this, labels need plates
_FLICKER_SPEED = 1000
_STEEP = 0.6  # on a steeper path, a time stands beside the line and not below it
_BELOW, _RAISED = 18, 10
_DISC_RAD, _SMALLEST_DISC, _DISC_GAP = 0.005, 9, 6
_RING_RADIUS = 10
_ARROW_RAD = 0.15
_NAME_SHIFT = 9  # up for one satellite and down for the other, as they may coincide
_OBSERVATIONS_SHOWN_S = 1800  # before and after the clock's time


def draw_overlay(session: Session, stage: Stage, taken: list[Box]) -> None:
    draw_edge_arrow(session, stage, taken)
    labels = Labels(stage, taken)
    on_ground = stage.pose.is_on_the_ground
    labels.on_plates = not on_ground or session.world.sun.appearance.alt_deg > _BRIGHT_SKY_DEG
    if session.shows_predictions and not is_plain_to_see(session.world, stage):
        _satellites(labels, session, on_ground)
    if session.clicked and session.clicked.target:
        for _, x, y in labels.in_sight(session.clicked.target.position_km()):
            labels.ring(x, y, _RING_RADIUS, faded(palette.TEXT, 0.7))
    if (lesson := session.lessons.current) and lesson.step < Step.FAN:
        _lesson(labels, lesson)
    _sun_and_moon(labels, session, stage)
    name_planets(labels, session.world, stage.pose)
    if on_ground:
        _path(labels, session)
        if session.shows_the_catalogue:
            name_bright_satellites(labels, session, stage.pose)
        _altitudes(labels, session)
        _compass(labels, session)
        labels.on_plates = False
        _observations(labels, session)
        _sightings(labels, session)
        name_stars(labels, session.world, stage.pose)
        if session.layers.firmament:
            name_constellations(labels, session.world, stage.pose)
    else:
        _site(labels, session)
        if session.layers.axes:
            for index, x, y in labels.in_sight(np.eye(3) * AXIS_KM):
                labels.write(tr(_AXIS_NAMES[index]), x, y, palette.AXES)
    labels.on_plates = False
    _graduations(labels, session, on_ground)
    draw_town_names(labels, session, stage)


def _sun_and_moon(labels: Labels, session: Session, stage: Stage) -> None:
    radius = max(_SMALLEST_DISC, _DISC_RAD * stage.focal_px / stage.scale)
    for name, body in (("Sun", session.world.sun), ("Moon", session.world.moon)):
        for _, x, y in labels.in_sight(body.motion.position_km):
            labels.write(landmark_text(name), x, y, palette.TEXT, gap=radius + _DISC_GAP, opacity=0.8)


def _site(labels: Labels, session: Session) -> None:
    for _, x, y in labels.in_sight(session.world.observer.motion.position_km):
        labels.dot(x, y, radius=5, colour=(1, 1, 1, 0.9))
        labels.dot(x, y, radius=3.8, colour=palette.SITE)
        labels.write(session.shown.place.name, x, y + _BELOW, palette.SITE, gap=None)


def _satellites(labels: Labels, session: Session, on_ground: bool) -> None:
    world = session.world
    name = shown_name(world.satellite.orbit)
    if not session.shown.doubt:
        _satellite(labels, world.satellite, name, palette.SATELLITE, -_NAME_SHIFT, on_ground)
    elif not on_ground:
        _satellite(
            labels, world.satellite, tr("{name} (place not known)", name=name), palette.SHADOW, -_NAME_SHIFT, on_ground
        )
    if world.published:
        name = tr("{name}, published", name=everyday_name(world.published.orbit))
        _satellite(labels, world.published, name, palette.PUBLISHED, _NAME_SHIFT, on_ground)


def _satellite(labels: Labels, satellite: Satellite, name: str, colour: Colour, down: float, on_ground: bool) -> None:
    is_dark = not satellite.appearance.is_sunlit
    for _, x, y in labels.in_sight(satellite.motion.position_km):
        labels.ring(x, y, _RING_RADIUS, faded(colour, 0.5 if is_dark else 0.9))
        labels.write(
            tr("{name} (in shadow)", name=name) if is_dark and on_ground else name, x, y + down, colour, 15, gap=13
        )


def _from_site(session: Session, alt_deg: ArrayLike, az_deg: ArrayLike) -> Floats:
    return east_north_up(alt_deg, az_deg) @ session.world.observer.attitude.axes


def _compass(labels: Labels, session: Session) -> None:
    azs_deg = np.arange(0, 360, COMPASS_STEP_DEG)
    for index, x, y in labels.in_view(_from_site(session, 0, azs_deg), lowest=-1):
        name = compass_text(azs_deg[index])
        size, opacity = _COMPASS_STYLES[len(name)]
        colour = palette.SITE if name == "N" else palette.TEXT
        labels.write(name, x, y + _BELOW, colour, size, gap=None, opacity=1.0 if labels.on_plates else opacity)


def _altitudes(labels: Labels, session: Session) -> None:
    if not session.layers.grid:
        return
    spoke_deg = round(session.cameras.goal.az_deg / COMPASS_STEP_DEG) * COMPASS_STEP_DEG
    colour = _ALTITUDE_ON_PLATE if labels.on_plates else _ALTITUDE
    for index, x, y in labels.in_view(_from_site(session, _GRID_ALTS_DEG, spoke_deg)):
        labels.write(f"{_GRID_ALTS_DEG[index]}°", x, y - 8, colour, size=12)


def _path(labels: Labels, session: Session) -> None:
    is_fast = session.world.clock.is_faster_than(_FLICKER_SPEED)
    if is_fast or not session.layers.track or not (path := session.path):
        return

    def placed(points: list[Point]) -> list[tuple[int, float, float]]:
        return labels.in_view(_from_site(session, [p.alt_deg for p in points], [p.az_deg for p in points]))

    for index, x, y in placed([point for point, _ in path.shadow_edges]):
        labels.ring(x, y, 4, palette.SHADOW)
        labels.write(
            tr("into shadow") if path.shadow_edges[index][1] else tr("out of shadow"), x, y - 12, palette.SHADOW
        )
    marks = placed(path.marks)
    for place, (index, x, y) in enumerate(marks):
        labels.dot(x, y, 2.4, palette.VISIBLE)
        neighbour = place - 1 if place > 0 else min(1, len(marks) - 1)
        _, other_x, other_y = marks[neighbour]
        text = f"{path.marks[index].time.astimezone(session.zone):%H:%M}"
        if abs(other_y - y) > _STEEP * abs(other_x - x):
            labels.write(text, x, y, palette.VISIBLE, gap=9, opacity=0.9)
        else:
            labels.write(text, x, y + _BELOW, palette.VISIBLE, gap=None, opacity=0.9)


@lru_cache(maxsize=1)
def _seen_from(site: Site, outcome: Outcome) -> tuple[Floats, Floats, Floats]:
    """The time, altitude and azimuth of each observation made at a site."""
    measured = (each for entry in recent(outcome.entries) for each in entry.observations_now if not each.sighting)
    here = [each for each in measured if each.site and each.site.distance_km(site) < ONE_PLACE_KM]
    if not here:
        return np.empty(0), np.empty(0), np.empty(0)
    track = Track.of(here)
    return track.times_s, *site.alt_az_deg(track.directions, track.times_s)


def _observations(labels: Labels, session: Session) -> None:
    if session.answers.outcome is None:
        return
    times_s, alt_deg, az_deg = _seen_from(session.world.observer.site, session.answers.outcome)
    if (near := np.abs(times_s - session.world.clock.time_s) < _OBSERVATIONS_SHOWN_S).any():
        for _, x, y in labels.in_view(_from_site(session, alt_deg[near], az_deg[near])):
            labels.ring(x, y, 4.5, palette.OBSERVED)


@lru_cache(maxsize=32)
def _flight(sighting: Sighting, site: Site) -> Floats:
    """The place of a sighting and a point ahead of it, as east, north and up. They coincide if its way is not known."""
    alt_deg, az_deg = sighting.alt_az_deg(site)
    place, right, up = east_north_up([alt_deg, 0, alt_deg + 90], [az_deg, az_deg + 90, az_deg])
    way = np.zeros(3)
    if sighting.going_deg is not None:
        way = right * math.sin(math.radians(sighting.going_deg)) + up * math.cos(math.radians(sighting.going_deg))
    elif sighting.heading_deg is not None:
        way = east_north_up(0, sighting.heading_deg)
    return np.array([place, place + _ARROW_RAD * way])


def _sightings(labels: Labels, session: Session) -> None:
    observer, time_s = session.world.observer, session.world.clock.time_s
    near = [entry for entry in session.answers.entries if abs(entry.time.timestamp() - time_s) < _OBSERVATIONS_SHOWN_S]
    for sighting in (sighting for entry in near if entry.kind == SIGHTING for sighting in entry.sightings_now):
        if sighting.has_place and sighting.site == observer.site:
            ends = [(x, y) for _, x, y in labels.in_view(_flight(sighting, observer.site) @ observer.attitude.axes)]
            if len(ends) == 2:
                labels.arrow(ends[0], ends[1], palette.OBSERVED)


def _lesson(labels: Labels, lesson: Lesson) -> None:
    length_km = AXIS_RADII * lesson.radius_km
    if Step.SIGHT < lesson.step < Step.TURNING:
        for _, x, y in labels.in_sight(lesson.position_km):
            labels.write(tr("where it was"), x, y - _NAME_SHIFT, palette.SATELLITE, 15, gap=13)
    for axis, colour in zip(lesson.shown_axes, AXIS_COLOURS, strict=False):
        for _, x, y in labels.in_sight(axis * length_km):
            labels.write(tr("the orbit's axis"), x, y, colour, 15)
    if lesson.shown_axes:
        for _, x, y in labels.in_sight((0, 0, length_km)):
            labels.write(tr("the Earth's axis"), x, y, palette.AXES, 15)


def _graduations(labels: Labels, session: Session, on_ground: bool) -> None:
    planes = (
        (session.layers.equator, np.eye(3), palette.EQUATOR, _HOURS),
        (session.layers.ecliptic, ECLIPTIC_AXES, palette.ECLIPTIC, _LONGITUDES),
    )
    for is_shown, axes, colour, names in planes:
        if not is_shown:
            continue
        if on_ground:
            marks = [(index, x, y - _RAISED) for index, x, y in labels.in_view(_GRADUATION @ axes)]
        else:
            marks = labels.in_sight(_GRADUATION @ axes * _GRADUATION_KM)
        for index, x, y in marks:
            labels.write(names[index], x, y, colour, gap=None, opacity=0.8)
