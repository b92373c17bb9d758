"""A photograph made ready to hang in the drawn sky, so that its stars lie on those of the 3D world."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageFilter

from tarvos3d.base.arrays import Flags, Floats
from tarvos3d.photos.drawing import preview
from tarvos3d.photos.frame import Frame
from tarvos3d.photos.stars.sky_map import SkyMap
from tarvos3d.sky.frames import lon_lat_deg, teme_from_j2000
from tarvos3d.sky.site import Site

_GRID_POINTS = 17  # along each side

_SOFT_EDGE = 0.012  # of the side
_GLOW_PX, _GLOW_MEDIAN_PX = 64, 5  # the sky's glow is taken from a copy this small
_CONTRAST, _PAPER = 2.0, 26  # an even grey shows how far the picture reaches
_WHITE = 255


@dataclass(frozen=True, eq=False)
class Hanging:
    """Arrays have their first row at the picture's top, as `preview` has."""

    shares: Floats  # (rows, columns, 2): x and y of a grid, from 0 to 1 over the picture
    directions: Floats  # (rows, columns, 3): J2000 unit vectors
    time_s: float | None  # mid-exposure, for which the directions hold
    site: Site | None
    is_sky: Flags  # cells over the whole picture, finer than the grid


def hanging_of(frame: Frame, points: int = _GRID_POINTS, compass_error_deg: float = 0.0) -> Hanging | None:
    """None for a frame of which it is not known where it pointed. A fit tells a snapshot's `compass_error_deg`."""
    shares = np.stack(np.meshgrid(np.linspace(0, 1, points), np.linspace(0, 1, points)), axis=-1)
    time_s = frame.exposure.middle_s if frame.exposure else None
    if frame.plate and frame.sky:
        directions = frame.plate.directions(shares.reshape(-1, 2) * frame.size).reshape(points, points, 3)
        return Hanging(shares, directions, time_s, frame.site, frame.sky.cells)
    attitude = frame.snapshot.attitude if frame.snapshot else None
    if not (attitude and attitude.has_alt and attitude.has_az and frame.site and time_s):
        return None
    azs_deg, alts_deg = lon_lat_deg(attitude.directions(shares * frame.size))
    directions = frame.site.direction(alts_deg, azs_deg - compass_error_deg, time_s) @ teme_from_j2000(time_s)
    is_above_the_horizon = attitude.directions(SkyMap.everywhere(frame.size).middles_px)[..., 2] > 0
    return Hanging(shares, directions, time_s, frame.site, is_above_the_horizon)


def print_of(frame: Frame, side_px: int) -> NDArray[np.uint8]:
    """Grey and square, without the sky's glow, and black where it shows no sky."""
    picture = Image.fromarray(preview(frame, side_px)[..., 0]).resize((side_px, side_px), Image.Resampling.BICUBIC)
    glow = picture.resize((_GLOW_PX, _GLOW_PX), Image.Resampling.BOX).filter(ImageFilter.MedianFilter(_GLOW_MEDIAN_PX))
    above_glow = np.asarray(picture, float) - np.asarray(glow.resize(picture.size, Image.Resampling.BILINEAR))
    shades = np.clip(_PAPER + _CONTRAST * above_glow, 0, _WHITE)
    if frame.sky is not None:
        sky = Image.fromarray(frame.sky.cells.astype(np.uint8) * _WHITE).resize(picture.size, Image.Resampling.BILINEAR)
        shades *= np.asarray(sky.filter(ImageFilter.BoxBlur(_SOFT_EDGE * side_px))) / _WHITE
    return shades.astype(np.uint8)
