"""The light across a line or a star, in the picture's own pixels."""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from tarvos3d.base.arrays import Floats
from tarvos3d.photos.read.picture import Pixels
from tarvos3d.photos.trails.curve import Curve

_REACH_WIDTHS = 7  # to either side
_FLANK_WIDTHS = 1.5  # from here on there should be only sky
_STEPS_PER_WIDTH = 8
_FEWEST_CUTS, _MOST_CUTS = 5, 600
_TRIMMED = 0.2  # of the cuts at either extreme: stars and twigs
_NEAREST_STARS = 24
_ALIKE_STARS = 9
_STAR_STEP_PX = 0.25
_UNREST_PERCENT, _UNREST_SIGMAS = 80, 1.28  # so many of normal errors are within so many standard deviations
_LEAST_INSIDE = 1 / 3  # of the cuts; with fewer in the picture, their mean is mostly noise


@dataclass(frozen=True)
class Section:
    """Apart from the width, in shares of the line's own brightness."""

    width_px: float  # at half of it
    peak: float  # in the picture's counts
    unrest: float  # the scatter of lines that run beside it
    twin: float  # the brightest of them, if that stands out from the others; else 0


def centred(pixels: Pixels, curve: Curve, width_px: float) -> Curve:
    """The curve on the middle of its light. The stars beside it, which drew it aside in the search, do not count."""
    across = np.linspace(-2 * width_px, 2 * width_px, 4 * _STEPS_PER_WIDTH + 1)
    along = np.linspace(0, curve.length, min(int(curve.length), _MOST_CUTS))
    cuts = curve.strip(pixels, along, across, np.nan)
    is_inside = np.isfinite(cuts).all(axis=1)
    along, cuts = along[is_inside], cuts[is_inside]
    pieces = len(curve.bend) + 2
    if len(along) < pieces * _FEWEST_CUTS:
        return curve
    cuts -= np.median(cuts, axis=1, keepdims=True)
    light = np.array([_trimmed_mean(piece) for piece in np.array_split(cuts, pieces)])
    light *= np.exp(-0.5 * (across / (2 * width_px)) ** 2)
    peaks = light.max(axis=1)
    if peaks.min() <= 0:
        return curve
    upper = (light - peaks[:, None] / 2).clip(0)
    places = np.array([piece.mean() for piece in np.array_split(along, pieces)])
    shift = np.polyfit(places, upper @ across / upper.sum(axis=1), 1, w=peaks)
    return Curve(curve.ends, tuple(np.polyadd(curve.bend, shift)))


def section_of(pixels: Pixels, curve: Curve, rough_width_px: float) -> Section | None:
    """None for a line that runs along the picture's edge, or is no brighter than what is beside it."""
    across = _steps(rough_width_px)
    along = np.linspace(0, curve.length, min(int(curve.length), _MOST_CUTS))
    cuts = curve.strip(pixels, along, across, np.nan)
    is_core = np.abs(across) <= 2 * _FLANK_WIDTHS * rough_width_px
    cuts = cuts[np.isfinite(cuts[:, is_core]).all(axis=1)]
    if len(cuts) < _LEAST_INSIDE * len(along):
        return None
    cuts = np.nan_to_num(cuts - np.nanmedian(cuts, axis=1, keepdims=True))
    light = _trimmed_mean(cuts)
    is_flank = np.abs(across) > _FLANK_WIDTHS * rough_width_px
    light -= np.polyval(np.polyfit(across[is_flank], light[is_flank], 1), across)
    light -= np.median(light[is_flank])
    top = _top(light)
    if light[top] <= 0:
        return None
    shares = light / light[top]
    unrest = float(np.percentile(np.abs(shares[is_flank]), _UNREST_PERCENT)) / _UNREST_SIGMAS
    width_px = _width(shares, top) * float(across[1] - across[0])
    return Section(width_px, float(light[top]), unrest, _twin(shares, top))


def star_width_px(pixels: Pixels, stars_px: Floats, curve: Curve, section: Section) -> float | None:
    """That of the nearby stars which are most like the line in brightness, cut the same way."""
    if not len(stars_px):
        return None
    distances_px = np.hypot(*(stars_px - curve.at(curve.length / 2)).T)
    near_px = stars_px[np.argsort(distances_px)[:_NEAREST_STARS]]
    reach_px = _REACH_WIDTHS * section.width_px
    across = np.arange(-reach_px, reach_px, _STAR_STEP_PX)
    top = len(across) // 2
    x, y = np.moveaxis(near_px[:, None] + across[:, None] * curve.axes[1] - 0.5, -1, 0)
    cuts = ndimage.map_coordinates(pixels, [y, x], output=float, order=1, mode="nearest")
    cuts -= np.median(cuts, axis=1, keepdims=True)
    peaks = cuts[:, top].clip(np.finfo(float).eps)
    alike = np.argsort(np.abs(np.log(peaks / section.peak)))[:_ALIKE_STARS]
    shares = np.median(cuts[alike] / peaks[alike, None], axis=0)
    return _width(shares, top) * _STAR_STEP_PX if shares[top] > 0 else None


def _trimmed_mean(cuts: Floats) -> Floats:
    skipped = int(_TRIMMED * len(cuts))
    return np.sort(cuts, axis=0)[skipped : len(cuts) - skipped].mean(axis=0)


def _steps(width_px: float) -> Floats:
    return np.linspace(-_REACH_WIDTHS, _REACH_WIDTHS, 2 * _REACH_WIDTHS * _STEPS_PER_WIDTH + 1) * width_px


def _top(light: Floats) -> int:
    first = len(light) // 2 - _STEPS_PER_WIDTH
    return first + int(light[first:-first].argmax())


def _width(shares: Floats, top: int) -> float:
    """The width of the section, in steps."""
    dim = np.r_[-1, np.flatnonzero(shares < 0.5), len(shares)]
    return float(max(dim[dim > top][0] - dim[dim < top][-1] - 1, 1))


def _twin(shares: Floats, top: int) -> float:
    """How far the light climbs again beyond a dip, on the way out from the top."""
    climbs = [side - np.minimum.accumulate(side).clip(0) for side in (shares[top:], shares[top::-1])]
    return float(max(climb.max() for climb in climbs))
