"""What one picture shows once its stars are known: the sky, and the lines or the dots in it."""

from dataclasses import replace

import numpy as np

from tarvos3d.base.arrays import Floats, Indices
from tarvos3d.photos.frame import FASTEST_DEG_S, LONGEST_SNAP_S, Frame, with_candidates
from tarvos3d.photos.read.picture import Picture
from tarvos3d.photos.snapshots.dot import find_dots
from tarvos3d.photos.snapshots.snapshot import Snapshot
from tarvos3d.photos.stars.detection import Stars
from tarvos3d.photos.stars.drift import star_length_px
from tarvos3d.photos.stars.flatten import Flat
from tarvos3d.photos.stars.sky_map import SkyMap, find_sky
from tarvos3d.photos.trails.lookalikes import TOO_WIDE, Scene
from tarvos3d.photos.trails.trail import find_trails
from tarvos3d.sky.frames import teme_from_j2000

_SHAPELY_STARS = 60  # the brightest, whose shapes tell how the camera moved
_HORIZON_DEG = -2.0  # refraction and a view from a hill show a little of what is below it
_STRAY_SHARE, _MOST_STRAYS = 0.05, 2  # of the matched stars, which may be lamps or the letters of a watermark
_WIDEST_FIELD_DEG = 70.0  # of a phone's main lens


def surveyed(frame: Frame, picture: Picture, flat: Flat, stars: Stars, matched: Indices | None) -> Frame:
    """The frame with its sky and its candidates. Without matched stars, the points that look like stars serve."""
    sure = np.flatnonzero(~stars.doubtful) if matched is None else matched
    bright = sure[:_SHAPELY_STARS]
    frame = replace(frame, star_shapes=(stars.points_px[bright], stars.moments_px2[bright]))
    if frame.plate:
        frame = replace(frame, sky=_above_the_horizon(find_sky(flat, frame.plate, frame.size), frame))
    sky = frame.sky or SkyMap.everywhere(frame.size)
    length_px = star_length_px(frame.plate, stars.points_px[bright], stars.moments_px2[bright])
    is_composite = picture.tags.composite is not None
    scene = Scene(picture.pixels, flat, sky, stars.points_px[sure], length_px, frame.plate, is_composite)
    return with_candidates(frame, find_trails(scene))


def as_snapshot(frame: Frame, picture: Picture, flat: Flat, stars: Stars) -> Frame:
    """With its dots, not yet judged, if its stars are unknown, or it is too short an exposure for a trail."""
    length_s = frame.exposure.length_s if frame.exposure else LONGEST_SNAP_S
    if frame.plate and (frame.trails or length_s > LONGEST_SNAP_S or not frame.exposure):
        return frame
    longest_px = FASTEST_DEG_S * length_s / _WIDEST_FIELD_DEG * max(frame.size)
    # Unknown stars may be mere noise, beside which any line is wide.
    lines = [trail for trail in frame.candidates if trail.doubt in (None, TOO_WIDE) and not frame.plate]
    whole = [trail for trail in lines if not any(end.flaw for end in trail.ends)]
    streaks = [trail for trail in whole if np.hypot(*trail.course_px) < longest_px]
    return replace(frame, snapshot=Snapshot(find_dots(picture, flat, stars, streaks)))


def stars_are_below_the_horizon(frame: Frame) -> bool:
    """Then the frame's time or site is wrong."""
    altitudes_deg = _altitudes_deg(frame, frame.stars_px)
    if altitudes_deg is None:
        return False
    return bool((altitudes_deg < _HORIZON_DEG).sum() > max(_STRAY_SHARE * len(altitudes_deg), _MOST_STRAYS))


def _above_the_horizon(sky: SkyMap, frame: Frame) -> SkyMap:
    """This also takes out the stars that a lake mirrors."""
    altitudes_deg = _altitudes_deg(frame, sky.middles_px.reshape(-1, 2))
    if altitudes_deg is None or not len(frame.stars_px) or stars_are_below_the_horizon(frame):
        return sky
    return replace(sky, cells=sky.cells & (altitudes_deg > _HORIZON_DEG).reshape(sky.cells.shape))


def _altitudes_deg(frame: Frame, points_px: Floats) -> Floats | None:
    if not (frame.plate and frame.exposure and frame.site and len(points_px)):
        return None
    time_s = frame.exposure.middle_s
    directions = frame.plate.directions(points_px) @ teme_from_j2000(time_s).T
    altitudes_deg, _ = frame.site.alt_az_deg(directions, time_s)
    return altitudes_deg
