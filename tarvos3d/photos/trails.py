"""Tells which of a picture's bright lines may be a satellite's trail."""

import math
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy import ndimage

from tarvos3d.base.arrays import Floats
from tarvos3d.photos.curve import Curve
from tarvos3d.photos.flatten import Flat, binned
from tarvos3d.photos.picture import Pixels
from tarvos3d.photos.ridges import CAP_SIGMAS, find_ridges
from tarvos3d.photos.trail_ends import End, measure_end

_LEAST_SIGMAS = 10.0  # of a whole trail
_SLENDERNESS = 6  # the least length, in widths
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
    coarse = binned(flat.sigmas.clip(-8, 8), _COARSE) * np.float32(0.4)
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
    if width > 16 or curve.length < max(_SLENDERNESS * width, 18):
        return None
    # Beside a sharp edge the background is wrong, and leaves a false ridge. The pixels themselves show none.
    left, top, right = curve.strip(flat.pixels, sparse, across[middle] + np.array([-1, 0, 1]) * (1.3 * width + 2)).T
    if min(np.median(top - left), np.median(top - right)) < 0.5 * peak:
        return None
    offsets = (1.3 * width + 2) + np.arange(0, 10, 1.5)
    sides = np.hstack([curve.strip(flat.smooth, along, sign * offsets) for sign in (-1, 1)])
    core = curve.strip(flat.smooth, along, np.zeros(1))[:, 0]
    level, noise = float(np.median(core)), max(_scatter(sides), 0.8)
    beside = np.median(sides, axis=0)
    contrast = min(core.clip(-CAP_SIGMAS * noise, CAP_SIGMAS * noise).mean(), level) - max(beside.mean(), 0)
    strength = float(contrast / noise * np.sqrt(len(along) / 2.8))
    is_plain = np.abs(beside).max() < 0.25 * level + 5 * noise / np.sqrt(len(along))
    is_quiet = noise < 2 + 0.03 * level and (np.abs(sides) > 4 * noise + 0.1 * level).mean() < 0.2
    # Stars that happen to stand in a row are lumpy. A trail's brightness changes slowly.
    lag = round(1.5 * width)
    is_even = _scatter(core[lag:] - core[:-lag]) / np.sqrt(2) < np.hypot(1.25 * noise, 0.25 * level)
    is_even |= curve.length > 25 * width and np.percentile(core, 10) > max(0.25 * level, 3 * noise)  # it twinkles
    is_open = np.median(flat.clutter_at(curve.at(along))) < 1.5 and (np.abs(sides) > 4 + 0.1 * level).mean() < 0.1
    is_unbroken = level > 6 * noise and is_open and np.abs(core[lag:-lag] / level - 1).max() < 0.3 + 2 * noise / level
    is_trail = is_plain and is_quiet and (is_unbroken or (is_even and strength > _LEAST_SIGMAS))
    return _Line(curve, width, strength) if is_trail else None


def _scatter(values: Floats) -> float:
    """A standard deviation that a few stars do not raise."""
    return float(np.percentile(np.abs(values - np.median(values)), 68))


def _blinks(line: _Line, flat: Flat) -> bool:
    """Whether it is dotted, is one dash of several, or has an aircraft's flashes on or beside it."""
    length, width = line.curve.length, line.width
    reach = round(min(12 * length, 1000))
    along = np.arange(-reach, length + reach)
    strip = line.curve.strip(flat.smooth, along, np.arange(-12.0, 13))
    own = slice(reach, -reach)
    level = float(np.median(strip[own, 12]))
    span = int(np.clip(150 / level**2, 1, 60))  # long enough for noise to make no gap
    core = ndimage.uniform_filter1d(strip[:, 11:14].max(axis=1) if level > 6 else strip[:, 12], span)
    lit = _runs(core > 0.4 * level)
    inside = lit[(lit[:, 1] > reach) & (lit[:, 0] < reach + length)]
    is_dotted = len(inside) > 3 and (inside[1:, 0] - inside[:-1, 1]).sum() > 0.12 * length
    sizes = lit[:, 1] - lit[:, 0]
    is_dash = ((sizes > 0.7 * length) & (sizes < 1.4 * length)).sum() >= 3
    excess = strip[own] - ndimage.median_filter(strip[own][:, 12], 10 * round(width) + 1)[:, None] * _shape(strip[own])
    flashes = _runs(excess.max(axis=1) > max(5, 0.5 * level)).mean(axis=1)
    return bool(
        is_dotted or is_dash or _is_beaded(strip[own, 10:15].sum(axis=1)) or _is_regular(flashes, length, width)
    )


def _is_beaded(light: Floats) -> bool:
    """Dots that run into each other still leave one strong wave."""
    wave = np.abs(np.fft.rfft(light - light.mean(), 4 * len(light))[16:]).max() * 2 / len(light)
    return bool(wave > 0.25 * light.mean() and wave**2 / 2 > 0.4 * light.var())


def _shape(strip: Floats) -> Floats:
    section = np.median(strip, axis=0)
    return section / max(section[len(section) // 2], 0.1)


def _runs(flags: Pixels) -> Pixels:
    """The start and stop of each run of true values."""
    return np.flatnonzero(np.diff(np.r_[0, flags, 0])).reshape(-1, 2)


def _is_regular(places: Floats, length: float, width: float) -> bool:
    """Stars beside a trail lie at random. Flashes keep time along all of it, better than chance allows."""
    for first, second in combinations(places[:12], 2):
        step = second - first
        if first > 1.3 * step or not 2 * width < step < length / 3:
            continue
        reach, place, hits, misses = 1.5 + 0.04 * step, second, 0, 0
        while (place := place + step) < length - reach and misses <= 1 + hits // 4:
            nearest = places[np.abs(places - place).argmin()]
            if abs(nearest - place) < reach:
                step, place, hits = step + (nearest - place) / 2, nearest, hits + 1
            else:
                misses += 1
        chance = min(2 * reach * len(places) / length, 1)
        by_luck = min(len(places), 12) * math.comb(hits + misses, hits) * chance**hits
        if hits >= 2 and misses <= hits // 3 and place >= length - reach and by_luck < 0.05:
            return True
    return False
