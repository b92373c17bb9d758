"""Keeps the ridges that are slender, even lines of light with plain sky on both sides."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from tarvos3d.base.arrays import Floats
from tarvos3d.photos.stars.flatten import Flat, binned
from tarvos3d.photos.stars.sky_map import SkyMap
from tarvos3d.photos.trails.curve import Curve, Limit, Reach
from tarvos3d.photos.trails.ridges import CAP_SIGMAS, brightest_run, find_ridges, followed

# Lengths are in binned pixels.
SURE_SIGMAS = 10.5  # the evidence for a whole trail
_SHOWN_SIGMAS = 8.5  # from here on a line is worth the user's look
_FORETOLD_SIGMAS = 6.0  # where an orbit says that it lies, chance has few places to try
_SLENDERNESS = 6  # the least length, in widths
_SHORTEST_PX = 18
_NARROWEST_PX, _WIDEST_PX = 1.5, 16
_TIED_PX = 2.8  # smoothing makes so many pixels along a line one independent value

# Wide trails are looked for again in a coarser picture, whose noise is brought back to about 1.
_COARSE, _COARSE_CAP_SIGMAS, _COARSE_GAIN = 3, 8, 0.4
_PARALLEL_COSINE, _SAME_LINE_SHARE = 0.97, 0.4
_CORE_SHARE = 0.4  # of its brightest stretch, down to which a ridge is one line
_OUTGROWN = 0.85  # a ridge whose bright part is a smaller share of it has run on into something else

_CUT_STEP_PX, _MOST_CUTS = 0.5, 400
_CUT_PX = np.arange(-24, 24.1, _CUT_STEP_PX)
_NEAR_THE_MIDDLE = np.flatnonzero(np.abs(_CUT_PX) <= 2)  # where a cut's peak may be
_SIDE_STEPS_PX = np.arange(0, 10, 1.5)  # beyond the flank
_LEAST_NOISE = 0.8  # as a multiple of the sky's

_CLEAR_SIGMAS, _DIMMEST_PERCENT, _LONG_WIDTHS = 6, 25, 20
_TWINKLING_WIDTHS = 25  # from this length on, a line that never goes dark is no row of stars
_OPEN_CLUTTER = 1.5
_LOPSIDED = 0.25  # of its brightness; a line whose sides differ more is an edge

_FLANK, _SAME_LINE = Reach(1.3, 2), Reach(2, 4)  # where the sky begins; within which two ridges are one
_BLUR_WIDTHS = 1.5  # points so far apart share no blur
_COMPARED_POINTS, _TRIMMED_SHARE = 20, 0.2  # the second, at either extreme of a section, is stars and gaps
_ONE_SIGMA_PERCENT = 68
_SECOND_LINE = Limit(0.25, 5)  # in the median of one side, as beside a roof's edge or a double wire
_ROUGH_SIDES = Limit(0.03, 2)  # twice the sky's noise is foliage; compression rings beside a bright line
_SPOT = Limit(0.1, 4)  # a star or a leaf beside it
_MOST_SPOTTED, _MOST_SPOTTED_IF_SHORT = 0.2, 0.1  # the Milky Way stays below the first; a short line needs better
_LUMPS = Limit(0.25, 1.25)  # they add as squares: a satellite's own slow change, and a little more than the noise
_STILL_LIT, _DARKEST_PERCENT = Limit(0.25, 3), 10  # the dimmest part has to top both
_STEADY = Limit(0.3, 2)  # by which a short line may change
_PIECES, _DIMMER_PIECES = 7, 4
_DIMMER_BIAS = 0.8  # in errors of a piece, by which the dimmer ones of an even line fall short
_MOST_LIT_SIGMAS = 3  # that a line gains by never going dark
_USUAL_LUMPINESS, _LUMP_SIGMAS = 0.7, 3  # as a share of the limit; what a whole share more would cost
_USUAL_WIDTH_PX = 2.5


@dataclass(frozen=True)
class Line:
    curve: Curve  # like the width, in binned pixels
    width: float  # at half its brightness
    strength: float  # in sigmas, with no pixel counting for more than a faint one
    noise: float  # beside it, as a multiple of the sky's
    level: float  # its usual brightness, in the same unit
    evidence: float = math.inf  # in sigmas, that it is one line and no row of stars or of noise

    @property
    def flank(self) -> float:
        """How far aside the sky begins."""
        return _FLANK(self.width)

    @property
    def clarity(self) -> float:
        """How clearly the line stands out, in sigmas, with all of its light."""
        return self.strength * max(self.level / (CAP_SIGMAS * self.noise), 1)


class _Light:
    """The light on a ridge and beside it, as multiples of the sky's noise."""

    def __init__(self, curve: Curve, width: float, flat: Flat) -> None:
        along, offsets = np.arange(curve.length), _FLANK(width) + _SIDE_STEPS_PX
        self._core = curve.strip(flat.smooth, along, np.zeros(1))[:, 0]
        self._sides = curve.strip(flat.smooth, along, np.r_[-offsets, offsets])
        self._beside = np.median(self._sides, axis=0)
        self._clutter = float(np.median(flat.clutter_at(curve.at(along))))
        self._lag = round(_BLUR_WIDTHS * width)
        self._widths = curve.length / width
        self.level = float(np.median(self._core))
        self.noise = max(_scatter(self._sides), _LEAST_NOISE)

    @property
    def strength(self) -> float:
        cap = CAP_SIGMAS * self.noise
        contrast = min(self._core.clip(-cap, cap).mean(), self.level) - max(self._beside.mean(), 0)
        return float(contrast / self.noise * np.sqrt(len(self._core) / _TIED_PX))

    @property
    def evidence(self) -> float:
        """Its strength, less what rests on a few bright stretches or on lumps, and more if it never goes dark."""
        pieces = np.sort([np.median(piece) for piece in np.array_split(self._core, _PIECES)]) / self.noise
        values = len(self._core) / _TIED_PX
        by_dimmer = pieces[:_DIMMER_PIECES].mean() * np.sqrt(values) + _DIMMER_BIAS * np.sqrt(_PIECES)
        lit = np.clip(np.percentile(self._core, _DARKEST_PERCENT) / self.noise, 0, _MOST_LIT_SIGMAS)
        lit *= np.clip(self._widths / _SLENDERNESS - 1, 0, 1)  # a few stars that touch never go dark either
        lumps = _LUMP_SIGMAS * np.clip(self._lumpiness - _USUAL_LUMPINESS, 0, 1 - _USUAL_LUMPINESS)
        return float((self.strength + min(self.strength, by_dimmer)) / 2 + lit - lumps)

    @property
    def _lumpiness(self) -> float:
        """As a share of what a trail may have."""
        core, lag = self._core, self._lag
        allowed = np.hypot(_LUMPS.sigmas * self.noise, _LUMPS.share * self.level)
        return float(_scatter(core[lag:] - core[:-lag]) / np.sqrt(2) / allowed)

    @property
    def has_plain_sides(self) -> bool:
        """Whether no other line runs there, and they are neither rough nor spotted."""
        level, noise = self.level, self.noise
        is_plain = np.abs(self._beside).max() < _SECOND_LINE(level, noise / np.sqrt(len(self._core)))
        is_quiet = noise < _ROUGH_SIDES(level)
        spotted_share = (np.abs(self._sides) > _SPOT(level, noise)).mean()
        return bool(is_plain and is_quiet and spotted_share < _MOST_SPOTTED)

    @property
    def is_even(self) -> bool:
        """Stars that happen to stand in a row are lumpy. A trail's brightness changes slowly, or it twinkles."""
        if self._lumpiness < 1:
            return True
        still_lit = max(_STILL_LIT.share * self.level, _STILL_LIT.sigmas * self.noise)
        never_goes_dark = np.percentile(self._core, _DARKEST_PERCENT) > still_lit
        return bool(self._widths > _TWINKLING_WIDTHS and never_goes_dark)

    @property
    def is_unbroken(self) -> bool:
        """Whether it is bright and steady all along, in open sky. Then it may be short."""
        level, noise = self.level, self.noise
        spotted_share = (np.abs(self._sides) > _SPOT(level)).mean()
        is_open = self._clutter < _OPEN_CLUTTER and spotted_share < _MOST_SPOTTED_IF_SHORT
        if level <= _CLEAR_SIGMAS * noise or not is_open:
            return False
        worst_change = np.abs(self._core[self._lag : -self._lag] - level).max()
        return bool(worst_change < _STEADY(level, noise))


def find_lines(flat: Flat, sky: SkyMap) -> list[Line]:
    """The lines of a picture, strongest first."""
    coarse = binned(flat.sigmas.clip(-_COARSE_CAP_SIGMAS, _COARSE_CAP_SIGMAS), _COARSE) * np.float32(_COARSE_GAIN)
    ridges = find_ridges(flat.sigmas, lambda points: sky.covers(points * flat.binning))
    wide = find_ridges(coarse, lambda points: sky.covers(points * flat.binning * _COARSE))
    ridges += [ridge.scaled(_COARSE) for ridge in wide]
    found = (_line(ridge, flat) or _bright_part(ridge, flat) for ridge in ridges)
    lines: list[Line] = []
    for line in sorted(filter(None, found), key=lambda line: -line.strength):
        if not any(_is_part_of(line, other) for other in lines):
            lines.append(line)
    return lines


def line_near(curve: Curve, flat: Flat, along_px: float, across_px: float) -> Line | None:
    """The line of this shape and length, if the picture has one no further than so from where it is expected."""
    length, slack, flank = round(curve.length), round(along_px), round(_FLANK(_USUAL_WIDTH_PX))
    if length < _SHORTEST_PX:
        return None
    across = np.arange(-round(across_px) - flank, round(across_px) + flank + 1.0)
    strip = curve.strip(flat.sigmas, np.arange(-slack, length + slack + 1.0), across).clip(-CAP_SIGMAS, CAP_SIGMAS)
    totals = np.cumsum(strip, axis=0)
    sums = totals[length:] - totals[:-length]
    ridges = sums[:, flank:-flank] - (sums[:, : -2 * flank] + sums[:, 2 * flank :]) / 2
    row, column = np.unravel_index(ridges.argmax(), ridges.shape)
    moved = Curve(curve.ends + np.array([row - slack, across[flank + column]]) @ curve.axes, curve.bend)
    section = np.median(moved.strip(flat.light, np.arange(moved.length), _CUT_PX), axis=0)
    width = min(_width(section, len(_CUT_PX) // 2) or _USUAL_WIDTH_PX, 2 * _USUAL_WIDTH_PX)
    light = _Light(moved, width, flat)
    if min(light.strength, light.evidence) < _FORETOLD_SIGMAS:
        return None
    return Line(moved, width, light.strength, light.noise, light.level)


def _is_part_of(line: Line, other: Line) -> bool:
    points = line.curve.at(np.linspace(0, line.curve.length, _COMPARED_POINTS))
    is_parallel = abs(line.curve.axes[0] @ other.curve.axes[0]) > _PARALLEL_COSINE
    covered_share = other.curve.covers(points, reach=_SAME_LINE(other.width)).mean()
    return bool(is_parallel and covered_share >= _SAME_LINE_SHARE)


def _bright_part(ridge: Curve, flat: Flat) -> Line | None:
    """Ridges are followed in a capped picture, where a bright trail and the cloud that it points at look alike."""
    along = np.arange(ridge.length)
    core = ridge.strip(flat.smooth, along, np.arange(-1.0, 2)).max(axis=1)
    level = float(ndimage.median_filter(core, 2 * _SHORTEST_PX, mode="constant").max())
    first, last = brightest_run(np.minimum(core, level) - _CORE_SHARE * level)
    if not _SHORTEST_PX < last - first < _OUTGROWN * len(along):
        return None
    part = followed(Curve(ridge.at(along[[first, last - 1]])), flat.smooth, level)
    return _line(part, flat) if part else None


def _line(curve: Curve, flat: Flat) -> Line | None:
    """The ridge, if it is slender and has plain sky on both sides, as a roof's edge or a twig has not."""
    along = np.arange(curve.length)
    sparse = along[:: len(along) // _MOST_CUTS + 1]
    cuts = np.sort(curve.strip(flat.light, sparse, _CUT_PX), axis=0)
    trimmed = int(len(cuts) * _TRIMMED_SHARE)
    section = cuts[trimmed:-trimmed].mean(axis=0)
    middle = int(_NEAR_THE_MIDDLE[section[_NEAR_THE_MIDDLE].argmax()])
    width = _width(section, middle)
    if width is None or width > _WIDEST_PX or curve.length < max(_SLENDERNESS * width, _SHORTEST_PX):
        return None
    # Beside a sharp edge the background is wrong, and leaves a false ridge. The pixels themselves show none.
    across = _CUT_PX[middle] + np.array([-1, 0, 1]) * _FLANK(width)
    left, top, right = curve.strip(flat.pixels, sparse, across).T
    if min(np.median(top - left), np.median(top - right)) < section[middle] / 2:
        return None
    light = _Light(curve, width, flat)
    line = None
    if light.has_plain_sides and light.is_unbroken:
        line = Line(curve, width, light.strength, light.noise, light.level)
    elif light.has_plain_sides and light.is_even and max(light.strength, light.evidence) > _SHOWN_SIGMAS:
        line = Line(curve, width, light.strength, light.noise, light.level, light.evidence)
    if line and line.evidence > SURE_SIGMAS:
        return line
    return _over_cloud(curve, width, rise=top - np.maximum(left, right), tilt=left - right, flat=flat) or line


def _width(section: Floats, middle: int) -> float | None:
    """The line's width at half of the light in the middle. None if it does not fall so far on both sides."""
    dim = np.flatnonzero(section < section[middle] / 2)
    before, after = dim[dim < middle], dim[dim > middle]
    if section[middle] <= 0 or not len(before) or not len(after):
        return None
    return max((after[0] - before[-1] - 1) * _CUT_STEP_PX, _NARROWEST_PX)


def _over_cloud(curve: Curve, width: float, rise: Floats, tilt: Floats, flat: Flat) -> Line | None:
    """A line that clearly tops both its sides nearly all the way needs no plain sky: it may cross thin cloud."""
    level = float(np.median(rise))
    noise = max(_scatter(np.diff(tilt)) / 2, flat.noise)
    is_clear = level > _CLEAR_SIGMAS * noise and np.percentile(rise, _DIMMEST_PERCENT) > _CORE_SHARE * level
    if not is_clear or curve.length < _LONG_WIDTHS * width or np.median(np.abs(tilt)) > _LOPSIDED * level:
        return None
    strength = CAP_SIGMAS * float(np.sqrt(curve.length / _TIED_PX))
    return Line(curve, width, strength, noise / flat.noise, level / flat.noise)


def _scatter(values: Floats) -> float:
    """A standard deviation that a few stars do not raise."""
    return float(np.percentile(np.abs(values - np.median(values)), _ONE_SIGMA_PERCENT))
