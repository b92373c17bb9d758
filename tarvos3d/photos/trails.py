"""Tells which of a picture's bright lines may be a satellite's trail."""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from tarvos3d.base.arrays import Floats
from tarvos3d.photos.curve import Curve
from tarvos3d.photos.flatten import Flat, binned
from tarvos3d.photos.picture import Pixels
from tarvos3d.photos.ridges import CAP_SIGMAS, find_ridges
from tarvos3d.photos.trail_ends import End, measure_end

_LEAST_SIGMAS = 8.0  # of a whole trail
_SLENDERNESS = 7  # the least length, in widths
_COARSE = 3  # wide trails are looked for again, binned by this


@dataclass(frozen=True)
class Trail:
    ends: tuple[End, End]
    strength: float = 0.0  # in sigmas

    @property
    def ends_px(self) -> Floats:
        return np.array([end.point_px for end in self.ends])

    @property
    def reversed(self) -> "Trail":
        return Trail((self.ends[1], self.ends[0]), self.strength)


@dataclass(frozen=True)
class _Line:
    curve: Curve  # like the width, in binned pixels
    width: float  # at half its brightness
    strength: float


def find_trails(pixels: Pixels, flat: Flat, star_length_px: float = 0.0) -> list[Trail]:
    """Strongest first. `star_length_px` is how far the stars themselves are drawn out."""
    coarse = binned(flat.sigmas, _COARSE) * np.float32(0.8)
    ridges = find_ridges(flat.sigmas) + [ridge.scaled(_COARSE) for ridge in find_ridges(coarse)]
    lines: list[_Line] = []
    for line in sorted(filter(None, (_line(ridge, flat) for ridge in ridges)), key=lambda one: -one.strength):
        points = line.curve.at(np.linspace(0, line.curve.length, 20))
        if all(other.curve.covers(points, 2 * other.width + 4).mean() < 0.4 for other in lines):
            lines.append(line)
    trails = []
    for line in lines:
        if line.curve.length * flat.binning > 2.5 * star_length_px and not _blinks(line, flat):
            curve, width_px = line.curve.scaled(flat.binning), line.width * flat.binning
            ends = measure_end(pixels, curve, width_px, False), measure_end(pixels, curve, width_px, True)
            trails.append(Trail(ends, line.strength))
    return trails


def _line(curve: Curve, flat: Flat) -> _Line | None:
    """The ridge, if it is slender and has plain sky on both sides, as a roof's edge or a twig has not."""
    along, across = np.arange(curve.length), np.arange(-24, 24.1, 0.5)
    sparse = along[:: len(along) // 400 + 1]
    strip = np.sort(curve.strip(flat.light, sparse, across), axis=0)
    section = strip[len(strip) // 5 : -(len(strip) // 5)].mean(axis=0)
    middle = 44 + int(section[44:53].argmax())
    peak = section[middle]
    dim = np.flatnonzero(section < peak / 2)
    if peak <= 0 or not (dim < middle).any() or not (dim > middle).any():
        return None
    width = max((dim[dim > middle][0] - dim[dim < middle][-1] - 1) / 2, 1.5)
    if width > 10 or curve.length < max(_SLENDERNESS * width, 18):
        return None
    offsets = (1.5 * width + 2) + np.arange(0, 10, 1.5)
    sides = [curve.strip(flat.sigmas, along, sign * offsets) for sign in (-1, 1)]
    light = curve.strip(flat.sigmas, along, np.zeros(1))[:, 0]
    level = float(np.median(light))
    beside = np.median(np.hstack(sides), axis=0)
    is_plain = np.abs(beside).max() < 0.3 * level + 5 / np.sqrt(len(along))
    is_quiet = np.median(flat.clutter_at(curve.at(along))) < 2.5 or level > 15
    contrast = light.clip(-CAP_SIGMAS, CAP_SIGMAS).mean() - max(0, *(side.clip(-2, 2).mean() for side in sides))
    strength = float(min(contrast, 1.2 * level) * np.sqrt(len(along) / 2.8))
    least = _LEAST_SIGMAS - (1.5 if level > CAP_SIGMAS else 0)
    return _Line(curve, width, strength) if is_plain and is_quiet and strength > least else None


def _blinks(line: _Line, flat: Flat) -> bool:
    """Whether it is dotted, is one dash of several, or has an aircraft's flashes on or beside it."""
    length, width = line.curve.length, line.width
    reach = round(min(4 * length, 250))
    along = np.arange(-reach, length + reach)
    strip = line.curve.strip(flat.sigmas, along, np.arange(-12.0, 13))
    own = slice(reach, -reach)
    level = float(np.median(strip[own, 12]))
    span = int(np.clip(150 / level**2, 1, 60))  # long enough for noise to make no gap
    core = ndimage.uniform_filter1d(strip[:, 11:14].max(axis=1) if level > 6 else strip[:, 12], span)
    lit = _runs(core > 0.4 * level)
    inside = lit[(lit[:, 1] > reach) & (lit[:, 0] < reach + length)]
    is_dotted = len(inside) > 3 and (inside[1:, 0] - inside[:-1, 1]).sum() > 0.12 * length
    sizes = lit[:, 1] - lit[:, 0]
    is_dash = ((sizes > 0.6 * length) & (sizes < 1.6 * length)).sum() >= 3
    excess = strip[own] - np.median(strip[own], axis=0)
    flashes = _runs(excess.max(axis=1) > max(5, 0.6 * level)).mean(axis=1)
    return bool(is_dotted or is_dash or _is_regular(flashes, length, width))


def _runs(flags: Pixels) -> Pixels:
    """The start and stop of each run of true values."""
    return np.flatnonzero(np.diff(np.r_[0, flags, 0])).reshape(-1, 2)


def _is_regular(places: Floats, length: float, width: float) -> bool:
    """Stars beside a trail lie at random; flashes keep time, singly or in pairs, along all of it."""
    for stride in (1, 2):
        steps = places[stride:] - places[:-stride]
        if len(steps) >= 3 * stride:
            usual = np.median(steps)
            in_time = np.abs(steps - usual) < 0.12 * usual + 0.5
            count = in_time.sum() / stride
            if count >= 3 and in_time.mean() > 0.65 and usual > 2 * width and (count + 1) * usual > 0.6 * length:
                return True
    return False
