"""Places each snapshot by the best that it offers, and picks its dot. In doubt it picks none."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.base.earth import EQUATOR_KM
from tarvos3d.base.language import to_translate, tr
from tarvos3d.determine.geometry import on_sphere
from tarvos3d.measurements.sighting import Sighting
from tarvos3d.measurements.track import PASS_GAP_S
from tarvos3d.photos.frame import Frame
from tarvos3d.photos.snapshots.attitude import Attitude, attitude_of
from tarvos3d.photos.snapshots.dot import Dot
from tarvos3d.photos.snapshots.landmarks import SURE_ODDS, alignments, landmarks_up
from tarvos3d.photos.snapshots.snapshot import BY_STARS, BY_TIME, Snapshot, aim_doubt_px
from tarvos3d.photos.stars.star_index import star_index
from tarvos3d.sky.frames import angle_deg, lon_lat_deg, teme_from_j2000, unit_vector, wrapped_deg
from tarvos3d.sky.landmarks import landmark_text

_SURE = 0.9
_NOT_SHOWN = 0.004  # the weight of its being none of the dots, where the brightest has 1 in the picture's middle
_BADLY_AIMED = 0.1  # the least weight, far from the middle
_FLUX_POWER = 1.5  # what was pointed at is mostly the brightest thing that is not known
_LOWEST_DEG = 4.0
_ON_A_STAR_DEG, _ON_THE_MOON_DEG = 0.12, 0.5
_BY_SENSORS = {
    (True, True): to_translate("tilt and compass"),
    (True, False): to_translate("tilt"),
    (False, True): to_translate("compass"),
}

_SAME_PIXEL_PX, _SHARP_PX, _SAME_MOMENT_S = 1.5, 1.2, 1.0
_SAME_PLACE_SIGMAS = 2.0
_ALIKE_FLUX = 4.0  # a light that is brighter than another by more is not that one
# Half the pace of a satellite 1000 km up: on the horizon, and what comes on top overhead.
_SLOWEST_LOW_DEG_S, _SLOWEST_MORE_DEG_S = 0.025, 0.18
_PATH_HEIGHT_KM, _PATH_DOUBT_DEG = 500.0, 1.0
_OFF_THE_PATH = 0.003  # the dots that the path rests on may be wrong
_LONGEST_PASS_S = 600.0
_HOT = to_translate("is in the same pixel in another snapshot, like a flaw of the sensor")
_STANDING = to_translate("is in the same place in another snapshot, like a lamp or a star")


def placed(frame: Frame, clicked: Dot | None = None) -> Frame:
    """The frame with its snapshot's attitude, and its dots weighed. One that was clicked is the satellite."""
    if not (frame.snapshot and frame.exposure and frame.stated):
        return frame
    unweighed = (replace(dot, sky_doubt=None, weight=1.0) for dot in frame.snapshot.dots if dot is not clicked)
    dots = sorted(unweighed, key=lambda dot: (not dot.is_large, -dot.flux))
    if frame.plate:
        snapshot = Snapshot(_without_stars(frame, dots), placed_by=BY_STARS)
    else:
        snapshot = _by_landmarks_or_sensors(frame, dots)
    if clicked:
        clicked = replace(clicked, look_doubt=None, sky_doubt=None)
        snapshot = _weighed(frame, snapshot)
        return replace(frame, snapshot=replace(snapshot, dots=(clicked, *snapshot.dots), chosen=clicked))
    return replace(frame, snapshot=_chosen(_weighed(frame, snapshot)))


def with_chosen_dots(frames: Sequence[Frame]) -> list[Frame]:
    """The frames, with each snapshot placed, and its dots held against those of the others."""
    alone = [placed(frame) for frame in frames]
    places = {frame: _places(frame) for frame in alone if frame.snapshot and frame.exposure and frame.snapshot.dots}
    moving = [_without_what_stays(frame, places) if frame in places else frame for frame in alone]
    sure = [frame.sighting for frame in moving if frame.snapshot and frame.snapshot.chosen]
    marks = [sighting for sighting in sure if sighting and sighting.has_place and not sighting.rival_azs_deg]
    return [_along_the_path(frame, marks) for frame in moving]


def _without_stars(frame: Frame, dots: Sequence[Dot]) -> tuple[Dot, ...]:
    """In a solved picture, a light that no catalogue has must also be as bright as most of the stars."""
    assert frame.plate and frame.exposure
    if not dots:
        return ()
    points_px, time_s = np.array([dot.point_px for dot in dots]), frame.exposure.middle_s
    directions = frame.plate.directions(points_px)
    are_stars = (directions @ star_index().directions.T).max(axis=1) > math.cos(math.radians(_ON_A_STAR_DEG))
    star_fluxes = [dot.flux for dot, is_star in zip(dots, are_stars, strict=True) if is_star]
    doubts: list[str | None] = [None] * len(dots)
    for place, dot in enumerate(dots):
        if are_stars[place]:
            doubts[place] = tr("is a star")
        elif frame.sky and not frame.sky.covers(dot.point_px[None])[0]:
            doubts[place] = tr("is not in the open sky")
        elif star_fluxes and dot.flux < np.median(star_fluxes):
            doubts[place] = tr("is fainter than the stars round it")
    if frame.site:
        alts_deg, azs_deg = frame.site.alt_az_deg(directions @ teme_from_j2000(time_s).T, time_s)
        for landmark in landmarks_up(frame.site, time_s):
            within_deg = _ON_THE_MOON_DEG if landmark.is_moon else _ON_A_STAR_DEG
            are_near = angle_deg(unit_vector(azs_deg, alts_deg), landmark.direction) < within_deg
            for place in np.flatnonzero(are_near).tolist():
                doubts[place] = tr("is where {name} stands", name=landmark_text(tr(landmark.name)))
    return tuple(replace(dot, sky_doubt=doubt) for dot, doubt in zip(dots, doubts, strict=True))


def _by_landmarks_or_sensors(frame: Frame, dots: Sequence[Dot]) -> Snapshot:
    assert frame.stated and frame.exposure
    if not all(frame.size):  # a video
        return Snapshot()
    tags, exposure = frame.stated.tags, frame.exposure
    focal_length_mm = tags.focal_length_mm or frame.stated.options.focal_length_mm
    attitude = attitude_of(tags.sensors, frame.size, focal_length_mm, frame.site, exposure.start)
    placed_by = _BY_SENSORS.get((attitude.has_alt, attitude.has_az), BY_TIME)
    found = []
    if frame.site and focal_length_mm and dots:
        found = alignments(attitude, dots, landmarks_up(frame.site, exposure.middle_s))
    # For each light, its likeliest name and the odds that it has one.
    named: dict[Dot, tuple[str, float]] = {}
    for alignment in reversed(found):
        for dot, (name, own_odds) in alignment.named.items():
            named[dot] = name, min(own_odds, alignment.odds)
    best = found[0] if found else None
    rivals = sum(other.odds for other in found[1:] if best and not best.agrees_with(other))
    if best and best.odds >= SURE_ODDS * (1 + rivals):
        attitude, placed_by, named = best.attitude, best.anchor, best.named
    judged = tuple(_judged(dot, attitude, *named.get(dot, ("", 0.0))) for dot in dots)
    return Snapshot(judged, attitude=None if placed_by == BY_TIME else attitude, placed_by=placed_by)


def _judged(dot: Dot, attitude: Attitude, name: str, odds: float) -> Dot:
    if odds >= SURE_ODDS:
        return replace(dot, sky_doubt=tr("is where {name} stands", name=landmark_text(tr(name))))
    if attitude.has_alt and lon_lat_deg(attitude.directions(dot.point_px))[1] < _LOWEST_DEG:
        return replace(dot, sky_doubt=tr("is on the horizon or below it"))
    return replace(dot, weight=1 / (1 + odds))


def _weighed(frame: Frame, snapshot: Snapshot) -> Snapshot:
    """By how bright each candidate is, and how near to the middle."""
    brightest = max((dot.flux * dot.weight for dot in snapshot.candidates), default=0) or 1
    dots = []
    for dot in snapshot.dots:
        off_centre = math.dist(dot.point_px, np.array(frame.size) / 2) / aim_doubt_px(frame.size)
        aim = max(math.exp(-(off_centre**2) / 2), _BADLY_AIMED)
        weight = 0.0 if dot.doubt else dot.weight * aim * min(dot.flux / brightest, 1) ** _FLUX_POWER
        dots.append(replace(dot, weight=weight))
    return replace(snapshot, dots=tuple(sorted(dots, key=lambda dot: -dot.weight)))


def _chosen(snapshot: Snapshot) -> Snapshot:
    dots = tuple(sorted(snapshot.dots, key=lambda dot: -dot.weight))
    is_sure = bool(dots) and dots[0].weight >= _SURE * (_NOT_SHOWN + sum(dot.weight for dot in dots))
    return replace(snapshot, dots=dots, chosen=dots[0] if is_sure else None)


def _places(frame: Frame) -> dict[Dot, Sighting]:
    """Where the dots of a snapshot are, if that is known."""
    assert frame.snapshot
    return {dot: place for dot in frame.snapshot.dots if (place := frame.sighting_at(dot)) and place.has_place}


def _without_what_stays(frame: Frame, places: dict[Frame, dict[Dot, Sighting]]) -> Frame:
    """A satellite is never twice in the same pixel, or in the same place."""
    assert frame.snapshot and frame.exposure
    time_s = frame.exposure.middle_s
    gaps_s = {other: abs(other.exposure.middle_s - time_s) for other in places if other.exposure}
    others = [other for other, gap_s in gaps_s.items() if _SAME_MOMENT_S < gap_s < PASS_GAP_S]
    elsewhere = [pair for other in others for pair in places[other].items()]
    pixels = [
        dot.point_px for other in others if other.snapshot and other.size == frame.size for dot in other.snapshot.dots
    ]
    points_px = np.array(pixels).reshape(-1, 2)
    dots = list(frame.snapshot.dots)
    recurring = [dot for dot in dots if (np.hypot(*(points_px - dot.point_px).T) < _SAME_PIXEL_PX).any()]
    # A mount that follows the satellite keeps it in one pixel, but then it is alone there, and as blurred as any light.
    has_another = any(dot not in recurring for dot in frame.snapshot.candidates)
    for index, dot in enumerate(frame.snapshot.dots):
        if dot.doubt:
            continue
        alike = (place for other, place in elsewhere if dot.flux < _ALIKE_FLUX * other.flux)
        if dot in places[frame] and any(_stands_still(places[frame][dot], place) for place in alike):
            dots[index] = replace(dot, look_doubt=_STANDING)
        elif dot in recurring and (has_another or dot.width_px < _SHARP_PX):
            dots[index] = replace(dot, look_doubt=_HOT)
    if tuple(dots) == frame.snapshot.dots:
        return frame
    return placed(replace(frame, snapshot=replace(frame.snapshot, dots=tuple(dots))))


def _stands_still(first: Sighting, second: Sighting) -> bool:
    """Whether the two places agree, and are nearer than any satellite's would be."""
    assert first.alt_deg and second.alt_deg and second.az_deg is not None
    if abs(first.alt_deg - second.alt_deg) > _SAME_PLACE_SIGMAS * math.hypot(first.alt_sigma_deg, second.alt_sigma_deg):
        return False
    upward_deg, sideways_deg = _apart_deg(first, second.alt_deg, second.az_deg)
    slowest_deg_s = _SLOWEST_LOW_DEG_S + _SLOWEST_MORE_DEG_S * math.sin(math.radians(first.alt_deg)) ** 2
    is_slow = math.hypot(upward_deg, sideways_deg) < slowest_deg_s * abs(first.time_s - second.time_s)
    return is_slow and abs(sideways_deg) < _SAME_PLACE_SIGMAS * math.hypot(
        first.own_sideways_sigma_deg, second.own_sideways_sigma_deg
    )


def _along_the_path(frame: Frame, marks: Sequence[Sighting]) -> Frame:
    """A doubt is settled by where the sure dots of the two nearest snapshots lead."""
    snapshot, exposure = frame.snapshot, frame.exposure
    if not (snapshot and exposure and snapshot.candidates) or snapshot.chosen:
        return frame
    nearest = sorted(marks, key=lambda mark: abs(mark.time_s - exposure.middle_s))[:2]
    if len(nearest) < 2 or abs(nearest[1].time_s - exposure.middle_s) > _LONGEST_PASS_S:
        return frame
    first, second = nearest
    if abs(second.time_s - first.time_s) < _SAME_MOMENT_S:
        return frame
    # On a sphere at about its height, a satellite flies nearly straight and evenly.
    share = (exposure.middle_s - first.time_s) / (second.time_s - first.time_s)
    az_deg, alt_deg = map(float, lon_lat_deg((1 - share) * _offset_km(first) + share * _offset_km(second)))
    dots = []
    for dot in snapshot.dots:
        place, factor = frame.sighting_at(dot), 1.0
        if dot.weight and place and place.has_place:
            weighted = (place, 1.0), (first, 1 - share), (second, share)
            upward_doubt_deg = math.hypot(_PATH_DOUBT_DEG, *(weight * each.alt_sigma_deg for each, weight in weighted))
            sideways_doubt_deg = math.hypot(
                _PATH_DOUBT_DEG, *(weight * each.own_sideways_sigma_deg for each, weight in weighted)
            )
            upward_deg, sideways_deg = _apart_deg(place, alt_deg, az_deg)
            sigmas = math.hypot(upward_deg / upward_doubt_deg, sideways_deg / sideways_doubt_deg)
            factor = _OFF_THE_PATH + math.exp(-(sigmas**2) / 2)
        dots.append(replace(dot, weight=dot.weight * factor))
    return replace(frame, snapshot=_chosen(replace(snapshot, dots=tuple(dots))))


def _offset_km(sighting: Sighting) -> Floats:
    site_km = np.array([0, 0, EQUATOR_KM])
    assert sighting.alt_deg and sighting.az_deg is not None
    return on_sphere(site_km, unit_vector(sighting.az_deg, sighting.alt_deg), EQUATOR_KM + _PATH_HEIGHT_KM) - site_km


def _apart_deg(sighting: Sighting, alt_deg: float, az_deg: float) -> tuple[float, float]:
    """Up and sideways from a sighting's place, at the nearest of its rival azimuths."""
    assert sighting.alt_deg and sighting.az_deg is not None
    turn_deg = float(np.abs(wrapped_deg(az_deg - np.array([sighting.az_deg, *sighting.rival_azs_deg]))).min())
    return alt_deg - sighting.alt_deg, turn_deg * math.cos(math.radians((alt_deg + sighting.alt_deg) / 2))
