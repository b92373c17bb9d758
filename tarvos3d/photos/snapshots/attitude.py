"""Where a phone pointed, by its gravity sensor and its compass.

A vector in the picture is right, up and forward; one at the site is north, east and up.
"""

import math
from dataclasses import dataclass, replace
from datetime import datetime

import numpy as np
from numpy.typing import ArrayLike

from tarvos3d.base.arrays import Floats
from tarvos3d.measurements.sighting import Sighting
from tarvos3d.photos.read.sensors import Sensors
from tarvos3d.photos.read.tags import FILM_DIAGONAL_MM
from tarvos3d.sky.frames import angle_deg, cross, lon_lat_deg, normalized
from tarvos3d.sky.site import Site

_UP, _FORWARD = np.eye(3)[1:]
# For each Exif orientation, the picture's right and up along the phone's own right and top. A sensor lies on its side.
_PORTRAIT, _UPSIDE_DOWN, _TOP_TO_THE_LEFT, _TOP_TO_THE_RIGHT = 6, 8, 1, 3
_PICTURE_AXES = {
    _PORTRAIT: ((1, 0), (0, 1)),
    _UPSIDE_DOWN: ((-1, 0), (0, -1)),
    _TOP_TO_THE_LEFT: ((0, -1), (1, 0)),
    _TOP_TO_THE_RIGHT: ((0, 1), (-1, 0)),
}
_HABIT_G = {_PORTRAIT: 0.8, _TOP_TO_THE_LEFT: 0.5}  # for the usual ways to hold it, where gravity says little

_SENSOR_ASPECT = 4 / 3  # other formats are cut from it
_UNCUT_ASPECTS, _ASPECT_SLACK = (1, 4 / 3, 3 / 2, 16 / 9), 0.01
_USUAL_FOCAL_LENGTH_MM = 26.0
# All doubts are one standard deviation. These are shares of the focal length, of which a stated one is rounded.
_STATED_FOCAL_DOUBT, _UNKNOWN_FOCAL_DOUBT = 0.03, 0.5
_CROPPED_DEG = 10.0  # the middle of the picture is then no longer where the lens pointed

_HAND_TILT_DEG = 1.0
USUAL_TILT_DEG, USUAL_TILT_DOUBT_DEG, USUAL_ROLL_DOUBT_DEG = 40.0, 20.0, 8.0  # of a phone that notes none

_COMPASS_DEG, _COMPASS_SCATTER_DEG = 10.0, 4.0  # shared by a pass, and from picture to picture
_UNTRIED_SCATTER_DEG = 28.0  # without the tilt, on which the heading's meaning may depend
_ANY_DECLINATION_DEG = 12.0
_MODELLED_YEARS = 2010, 2029  # of the World Magnetic Model's editions; the nearest serves for any other
# An iPhone's heading was that of its lens at a tilt of 41°, and that of its top edge at 45°.
_TURNS_AT_DEG, _TURNS_WITHIN_DEG = 43.0, 6.0


@dataclass(frozen=True, eq=False)
class Attitude:
    """What is not known of it is filled in with the usual."""

    size: tuple[int, int]
    focal_px: float
    focal_doubt: float  # as a share
    axes: Floats  # rows: north, east and up in the picture
    has_alt: bool
    has_az: bool
    # The point at which it is known best, the doubt there, and that of a turn round it.
    pivot_px: Floats
    pivot_doubt_deg: float
    roll_doubt_deg: float = 0.0
    compass_doubt_deg: float = 0.0
    compass_scatter_deg: float = 0.0
    compass_turn_deg: float = 0.0

    def rays(self, points_px: ArrayLike) -> Floats:
        """Unit vectors in the picture towards points (..., 2)."""
        plane = (np.asarray(points_px) - np.array(self.size) / 2) * [1, -1] / self.focal_px
        return normalized(np.concatenate([plane, np.ones_like(plane[..., :1])], axis=-1))

    def directions(self, points_px: ArrayLike) -> Floats:
        """The same at the site."""
        return self.rays(points_px) @ self.axes.T

    def shows(self, directions: Floats) -> np.ndarray:
        """Which of these directions at the site are within the picture."""
        rays = directions @ self.axes
        return (np.abs(rays[:, :2]) * self.focal_px < rays[:, 2:] * np.array(self.size) / 2).all(axis=1)

    def doubt_deg(self, point_px: ArrayLike) -> float:
        """Of a point's place, apart from the compass."""
        away_deg = float(angle_deg(self.rays(point_px), self.rays(self.pivot_px)))
        return math.hypot(
            self.pivot_doubt_deg, away_deg * self.focal_doubt, away_deg * math.radians(self.roll_doubt_deg)
        )

    def placed(self, timed: Sighting, point_px: ArrayLike, more_doubt_deg: float = 0.0) -> Sighting:
        """The sighting with as much of a point's place as is known. Below the horizon it has none."""
        az_deg, alt_deg = map(float, lon_lat_deg(self.directions(point_px)))
        if self.has_alt and alt_deg <= 0:
            return timed
        doubt_deg = min(math.hypot(self.doubt_deg(point_px), more_doubt_deg), 90.0)
        if self.has_alt:
            timed = replace(timed, alt_deg=alt_deg, alt_doubt_deg=doubt_deg, by_eye=False)
        if not self.has_az:
            return timed
        return replace(
            timed,
            az_deg=az_deg,
            az_doubt_deg=math.hypot(doubt_deg, self.compass_scatter_deg),
            compass_doubt_deg=self.compass_doubt_deg,
            compass_turn_deg=self.compass_turn_deg,
        )


def attitude_of(
    sensors: Sensors, size: tuple[int, int], focal_length_mm: float | None, site: Site | None, time: datetime
) -> Attitude:
    """`size` is that of the upright picture, and the focal length is as on 35 mm film."""
    focal_px, focal_doubt = _focal_px_and_doubt(sensors, size, focal_length_mm)
    is_cropped = min(abs(max(size) / min(size) - aspect) for aspect in _UNCUT_ASPECTS) > _ASPECT_SLACK
    doubt_deg, reference, turn_deg = _CROPPED_DEG * is_cropped, _FORWARD, 0.0
    if sensors.gravity is None:
        zenith, scatter_deg = level_zenith(USUAL_TILT_DEG), _UNTRIED_SCATTER_DEG
        turn_deg = 180.0 if sensors.is_apple else 0.0
    else:
        gravity, orientation = np.array(sensors.gravity), _orientation(sensors, size)
        zenith = normalized(np.append(np.dot(_PICTURE_AXES[orientation], -gravity[:2]), gravity[2]))
        # A shake shows only along gravity, and is taken to be as strong across it.
        shake_deg = math.degrees(abs(math.hypot(*gravity) - 1))
        doubt_deg, scatter_deg = math.hypot(doubt_deg, _HAND_TILT_DEG, shake_deg), _COMPASS_SCATTER_DEG
        tilt_deg = math.degrees(math.asin(zenith[2]))
        reference = _UP if tilt_deg > _TURNS_AT_DEG else _FORWARD
        turn_deg = _turn_deg(tilt_deg, orientation)
    heading_deg, compass_deg = sensors.heading_deg or 0.0, _COMPASS_DEG
    if sensors.is_magnetic and site:
        heading_deg += declination_deg(site, time)
    elif sensors.is_magnetic:
        compass_deg = math.hypot(compass_deg, _ANY_DECLINATION_DEG)
    return Attitude(
        size,
        focal_px,
        focal_doubt,
        axes_of(zenith, reference, heading_deg),
        has_alt=sensors.gravity is not None,
        has_az=sensors.heading_deg is not None,
        pivot_px=np.array(size) / 2,
        pivot_doubt_deg=doubt_deg,
        compass_doubt_deg=compass_deg,
        compass_scatter_deg=scatter_deg,
        compass_turn_deg=turn_deg,
    )


def level_zenith(tilt_deg: float) -> Floats:
    """The zenith in a picture that is tilted up by this much, and not to either side."""
    return np.array([0, math.cos(math.radians(tilt_deg)), math.sin(math.radians(tilt_deg))])


def axes_of(zenith: Floats, reference: Floats, az_deg: float) -> Floats:
    """North, east and up, given the zenith and one other vector with its azimuth."""
    right = cross(zenith, reference)
    right = normalized(right) if right.any() else np.array([1.0, 0, 0])
    ahead, cos, sin = cross(right, zenith), math.cos(math.radians(az_deg)), math.sin(math.radians(az_deg))
    return np.array([ahead * cos - right * sin, ahead * sin + right * cos, zenith])


def declination_deg(site: Site, time: datetime) -> float:
    """How far east of true north a compass points, by the World Magnetic Model."""
    from pygeomag import GeoMag

    year = float(np.clip(time.year + time.month / 12, *_MODELLED_YEARS))
    field = GeoMag(base_year=int(year)).calculate(site.lat_deg, site.lon_deg, 0, year, allow_date_outside_lifespan=True)
    return float(field.d)


def _turn_deg(tilt_deg: float, orientation: int) -> float:
    """The step between rival headings. No phone was tried sideways, so high up its compass may follow any edge."""
    if tilt_deg < _TURNS_AT_DEG - _TURNS_WITHIN_DEG:
        return 0.0
    if orientation in (_TOP_TO_THE_LEFT, _TOP_TO_THE_RIGHT):
        return 90.0
    return 180.0 if orientation == _UPSIDE_DOWN or tilt_deg < _TURNS_AT_DEG + _TURNS_WITHIN_DEG else 0.0


def _orientation(sensors: Sensors, size: tuple[int, int]) -> int:
    """A program that turns the pixels upright resets the tag to 1. Then the shape and gravity have to tell."""
    assert sensors.gravity
    if sensors.orientation != _TOP_TO_THE_LEFT:
        return sensors.orientation
    width, height = size
    possible = [_PORTRAIT, _UPSIDE_DOWN] * (height >= width) + [_TOP_TO_THE_LEFT, _TOP_TO_THE_RIGHT] * (width >= height)
    gravity = sensors.gravity[:2]
    return max(possible, key=lambda way: _HABIT_G.get(way, 0) - float(np.dot(_PICTURE_AXES[way][1], gravity)))


def _focal_px_and_doubt(sensors: Sensors, size: tuple[int, int], stated_mm: float | None) -> tuple[float, float]:
    long_side_px = max(max(size), _SENSOR_ASPECT * min(size))
    px_per_mm = math.hypot(long_side_px, long_side_px / _SENSOR_ASPECT) / FILM_DIAGONAL_MM
    if stated_mm is None:
        return _USUAL_FOCAL_LENGTH_MM * sensors.zoom * px_per_mm, _UNKNOWN_FOCAL_DOUBT
    # An iPhone counts its digital zoom into the focal length. Of other makes that is not known, so take the middle.
    open_zoom = 1.0 if sensors.is_apple else math.sqrt(sensors.zoom)
    return stated_mm * open_zoom * px_per_mm, math.hypot(_STATED_FOCAL_DOUBT, math.log(open_zoom))
