"""Keeps the ridges that are slender, even lines of light with plain sky on both sides."""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from tarvos3d.base.arrays import Floats
from tarvos3d.photos.stars.flatten import Flat, binned
from tarvos3d.photos.stars.sky_map import SkyMap
from tarvos3d.photos.trails.curve import Curve
from tarvos3d.photos.trails.ridges import CAP_SIGMAS, brightest_run, find_ridges, followed

# Lengths are in binned pixels.
_LEAST_SIGMAS = 10.0  # of a whole trail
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


@dataclass(frozen=True)
class Line:
    curve: Curve  # like the width, in binned pixels
    width: float  # at half its brightness
    strength: float  # in sigmas, with no pixel counting for more than a faint one
    noise: float  # beside it, as a multiple of the sky's
    level: float  # its usual brightness, in the same unit

    @property
    def flank(self) -> float:
        """How far aside the sky begins."""
        return _flank(self.width)

    @property
    def clarity(self) -> float:
        """In sigmas, with all of its light."""
        return self.strength * max(self.level / (CAP_SIGMAS * self.noise), 1)


class _Light:
    """On a ridge and beside it, as multiples of the sky's noise.

    Each test allows so much for the noise, and so much more for a share of the line's own brightness.
    """

    def __init__(self, curve: Curve, width: float, flat: Flat) -> None:
        along, offsets = np.arange(curve.length), _flank(width) + _SIDE_STEPS_PX
        self._core = curve.strip(flat.smooth, along, np.zeros(1))[:, 0]
        self._sides = curve.strip(flat.smooth, along, np.r_[-offsets, offsets])
        self._beside = np.median(self._sides, axis=0)
        self._clutter = float(np.median(flat.clutter_at(curve.at(along))))
        self._lag = round(1.5 * width)  # points so far apart share no blur
        self._widths = curve.length / width
        self.level = float(np.median(self._core))
        self.noise = max(_scatter(self._sides), _LEAST_NOISE)

    @property
    def strength(self) -> float:
        cap = CAP_SIGMAS * self.noise
        contrast = min(self._core.clip(-cap, cap).mean(), self.level) - max(self._beside.mean(), 0)
        return float(contrast / self.noise * np.sqrt(len(self._core) / _TIED_PX))

    @property
    def has_plain_sides(self) -> bool:
        """Whether no other line runs there, and they are neither rough nor spotted."""
        level, noise = self.level, self.noise
        is_plain = np.abs(self._beside).max() < 0.25 * level + 5 * noise / np.sqrt(len(self._core))
        is_quiet = noise < 2 + 0.03 * level
        spotted_share = (np.abs(self._sides) > 4 * noise + 0.1 * level).mean()
        return bool(is_plain and is_quiet and spotted_share < 0.2)

    @property
    def is_even(self) -> bool:
        """Stars that happen to stand in a row are lumpy. A trail's brightness changes slowly, or it twinkles."""
        core, lag = self._core, self._lag
        lumpiness = _scatter(core[lag:] - core[:-lag]) / np.sqrt(2)
        if lumpiness < np.hypot(1.25 * self.noise, 0.25 * self.level):
            return True
        never_goes_dark = np.percentile(core, 10) > max(0.25 * self.level, 3 * self.noise)
        return bool(self._widths > _TWINKLING_WIDTHS and never_goes_dark)

    @property
    def is_unbroken(self) -> bool:
        """Whether it is bright and steady all along, in open sky. Then it may be short."""
        level, noise = self.level, self.noise
        spotted_share = (np.abs(self._sides) > 4 + 0.1 * level).mean()
        is_open = self._clutter < _OPEN_CLUTTER and spotted_share < 0.1
        if level <= _CLEAR_SIGMAS * noise or not is_open:
            return False
        worst_change = np.abs(self._core[self._lag : -self._lag] - level).max()
        return bool(worst_change < 0.3 * level + 2 * noise)


def find_lines(flat: Flat, sky: SkyMap) -> list[Line]:
    """Strongest first."""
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


def _is_part_of(line: Line, other: Line) -> bool:
    points = line.curve.at(np.linspace(0, line.curve.length, 20))
    is_parallel = abs(line.curve.axes[0] @ other.curve.axes[0]) > _PARALLEL_COSINE
    covered_share = other.curve.covers(points, reach=2 * other.width + 4).mean()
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
    section = cuts[len(cuts) // 5 : -(len(cuts) // 5)].mean(axis=0)  # without the stars and the gaps
    middle = int(_NEAR_THE_MIDDLE[section[_NEAR_THE_MIDDLE].argmax()])
    width = _width(section, middle)
    if width is None or width > _WIDEST_PX or curve.length < max(_SLENDERNESS * width, _SHORTEST_PX):
        return None
    # Beside a sharp edge the background is wrong, and leaves a false ridge. The pixels themselves show none.
    across = _CUT_PX[middle] + np.array([-1, 0, 1]) * _flank(width)
    left, top, right = curve.strip(flat.pixels, sparse, across).T
    if min(np.median(top - left), np.median(top - right)) < section[middle] / 2:
        return None
    light = _Light(curve, width, flat)
    if light.has_plain_sides and (light.is_unbroken or (light.is_even and light.strength > _LEAST_SIGMAS)):
        return Line(curve, width, light.strength, light.noise, light.level)
    return _over_cloud(curve, width, rise=top - np.maximum(left, right), tilt=left - right, flat=flat)


def _width(section: Floats, middle: int) -> float | None:
    """At half of the light in the middle. None if it does not fall so far on both sides."""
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


def _flank(width: float) -> float:
    return 1.3 * width + 2


def _scatter(values: Floats) -> float:
    """A standard deviation that a few stars do not raise."""
    return float(np.percentile(np.abs(values - np.median(values)), 68))
