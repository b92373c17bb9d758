"""The lights of a snapshot, one of which may be the satellite."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
from scipy import ndimage

from tarvos3d.base.arrays import Floats
from tarvos3d.base.language import to_translate
from tarvos3d.photos.read.picture import Picture
from tarvos3d.photos.stars.detection import LINE_MOMENT, Stars
from tarvos3d.photos.stars.flatten import Flat
from tarvos3d.photos.trails.trail import Trail

_MOST_DOTS = 30
# Compression makes noise lumpy, so a dot is held against the dips that it really has: those of the darkest hundredth.
_LEAST_SIGMAS, _LEAST_DIPS = 8.0, 4.0
_LEAST_REACH_PX, _REACH_WIDTHS = 2, 2.5  # of the square in which a dot's light is summed
# A large light is nearly white over a square of this share of the longer side, which at the usual lens is 0.3°.
_NEARLY_WHITE, _LARGE_SHARE = 0.75, 0.004
_LARGEST_SHARE = 0.3  # beyond it, that is the dusk or a wall
_HALO_WIDTHS = 6.0
_GHOST_SHARE = 0.02  # of the longer side
_WIDTHS_PER_DISC = 4
_SAMPLING = 7
_LARGE = to_translate("is too large, like a lamp")
_GHOST = to_translate("lies opposite a large light, where the lens reflects that")


@dataclass(frozen=True, eq=False)
class Dot:
    """The doubts say why it is set aside, as in "the light ..."."""

    point_px: Floats
    flux: float = 0.0
    width_px: float = 0.0  # the standard deviation of its light, where that is widest
    is_large: bool = False
    look_doubt: str | None = None  # from the pixels, of this picture or of others
    sky_doubt: str | None = None  # from what is known to stand there
    weight: float = 0.0  # in proportion to the chance that it is the satellite

    @property
    def doubt(self) -> str | None:
        return self.sky_doubt or self.look_doubt

    @property
    def diameter_px(self) -> float:
        return _WIDTHS_PER_DISC * self.width_px


def find_dots(picture: Picture, flat: Flat, stars: Stars, streaks: Iterable[Trail] = ()) -> tuple[Dot, ...]:
    """The brightest first, without hot pixels, leaves and crowds of lamps. A streak counts as a dot at its middle."""
    large = _large_lights(picture, flat)
    drawn_out = [_streak(trail, flat) for trail in streaks]
    least_sigmas = max(_LEAST_SIGMAS, -_LEAST_DIPS * float(np.percentile(flat.sigmas[::_SAMPLING, ::_SAMPLING], 1)))
    small = []
    for point_px, moments_px2 in zip(stars.points_px[~stars.unlike], stars.moments_px2[~stars.unlike], strict=True):
        dot = _measured(point_px, math.sqrt(max(np.linalg.eigvalsh(moments_px2)[1], 0)), flat, least_sigmas)
        if dot and not any(_is_within(dot, streak, math.sqrt(LINE_MOMENT) / 2) for streak in drawn_out):
            small.append(dot)
        if len(small) == _MOST_DOTS:
            break
    clear = [dot for dot in (*drawn_out, *small) if not any(_is_within(dot, light, _HALO_WIDTHS) for light in large)]
    ghosts_px = [picture.size - light.point_px for light in large]
    for place, dot in enumerate(clear):
        if any(math.dist(dot.point_px, ghost_px) < _GHOST_SHARE * max(picture.size) for ghost_px in ghosts_px):
            clear[place] = replace(dot, look_doubt=_GHOST)
    return (*large, *sorted(clear, key=lambda dot: -dot.flux))


def _is_within(dot: Dot, other: Dot, widths: float) -> bool:
    return math.dist(dot.point_px, other.point_px) < widths * other.width_px


def _measured(point_px: Floats, width_px: float, flat: Flat, least_sigmas: float) -> Dot | None:
    """None for what may be noise."""
    x, y = (point_px / flat.binning).astype(int)
    reach = max(round(_REACH_WIDTHS * width_px / flat.binning), _LEAST_REACH_PX)
    patch = slice(max(y - reach, 0), y + reach + 1), slice(max(x - reach, 0), x + reach + 1)
    flux = float(flat.light[patch].sum())
    return Dot(point_px, flux, width_px) if flux > 0 and flat.sigmas[patch].max() >= least_sigmas else None


def _streak(trail: Trail, flat: Flat) -> Dot:
    length_px = float(np.hypot(*trail.course_px))
    start, end = trail.ends_px / flat.binning - 0.5
    x, y = np.linspace(start, end, math.ceil(length_px / flat.binning)).T
    across = 2 * _LEAST_REACH_PX
    flux = across * float(ndimage.map_coordinates(flat.light, [y, x], order=1).clip(min=1e-30).sum())
    return Dot(trail.ends_px.mean(axis=0), flux, length_px / math.sqrt(LINE_MOMENT))


def _large_lights(picture: Picture, flat: Flat) -> list[Dot]:
    """The Moon and near lamps, the largest first."""
    pixels, side_px = flat.pixels, max(flat.pixels.shape)
    white = np.iinfo(np.uint8).max if picture.pixels.dtype == np.uint8 else float(pixels.max())
    sky = float(np.median(pixels[::_SAMPLING, ::_SAMPLING]))
    is_white = pixels > sky + _NEARLY_WHITE * (white - sky)
    cores = ndimage.minimum_filter(is_white, max(round(_LARGE_SHARE * side_px), 2 * _LEAST_REACH_PX + 1))
    if not cores.any():
        return []
    labels, _ = ndimage.label(is_white)
    boxes, lights = ndimage.find_objects(labels), []
    for label in np.unique(labels[cores]).tolist():
        rows, columns = boxes[label - 1]
        points = np.argwhere(labels[rows, columns] == label)[:, ::-1] + [columns.start + 0.5, rows.start + 0.5]
        if np.ptp(points, axis=0).max() < _LARGEST_SHARE * side_px:
            middle_px, width_px = points.mean(axis=0) * flat.binning, float(points.std(axis=0).max()) * flat.binning
            lights.append(Dot(middle_px, len(points) * (white - sky), width_px, is_large=True, look_doubt=_LARGE))
    return sorted(lights, key=lambda light: -light.flux)[:_MOST_DOTS]
