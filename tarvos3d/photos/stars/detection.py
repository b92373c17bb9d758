"""Finds the points of light that may be stars."""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from tarvos3d.base.arrays import Flags, Floats, Indices
from tarvos3d.photos.read.picture import Pixels
from tarvos3d.photos.stars.flatten import Flat

LINE_MOMENT = 12  # an even line's second moment is its length squared over this

# Lengths are in binned pixels.
_THRESHOLD_SIGMAS = 4.5
_MOST_BLOBS = 1500
_MARGIN_PX = 2
_LARGEST_SHARE, _LARGEST_PX = 0.04, 16  # of the picture's longer side, or in a small picture
_MOST_CLUTTER = 2
_DASH_STRETCH, _DASH_PX = 2.5, 2  # a dash is drawn out so many times as far as the stars, and so much more
_DASH_SHARE = 0.8  # and that is most of its length
_HOT_SHARE = 0.5  # the four pixels beside a hot one have less than this of its light
_RING_GAP_PX, _RING_POINTS = 4, 24
_CROWD_SHARE, _LEAST_CROWD_PX = 0.05, 25  # the radius in which neighbours are counted
_CROWD = 2  # points in that radius that never make a crowd
_FEWEST_RIVALS = 30
_ROUGHEST_RING = 0.3  # of a star's peak; in the Milky Way it has other stars around it
_LEAST_SKY_SHARE = 0.6  # the stars gather in the part of the picture that is sky
_RING_PERCENTS = 10, 50, 90  # a neighbouring star on the ring takes less than a tenth of it
_PLAIN_RING_SHARE, _PLAIN_RING_SIGMAS = 0.1, 10  # a star's own wings, and a spread that no noise reaches


@dataclass(frozen=True)
class Stars:
    """The points of light in a picture, brightest first."""

    points_px: Floats  # (n, 2)
    moments_px2: Floats  # (n, 2, 2): the second moments of their light
    doubtful: Flags  # unlike a star, drawn out or in rough surroundings: left out of the first search
    unlike: Flags  # a hot pixel, or one of many leaves or lamps


def find_stars(pixels: Pixels, flat: Flat) -> Stars:
    points, moments = _blobs(flat)
    if not len(points):
        return Stars(points, moments, np.empty(0, bool), np.empty(0, bool))
    lengths, scale = _lengths(moments), flat.binning
    unlike = _is_hot(pixels, points * scale, scale) | _has_no_sky_around(flat, points, lengths / 2 + _RING_GAP_PX)
    unlike[~unlike] = _is_crowded(points[~unlike], flat.sigmas.shape)
    doubtful = unlike | (flat.clutter_at(points) > _MOST_CLUTTER)
    if not doubtful.all():  # an aircraft's dashes are longer than stars
        stretches = np.sqrt(LINE_MOMENT * np.ptp(np.linalg.eigvalsh(moments), axis=1))
        most_of_a_star = _DASH_STRETCH * np.median(stretches[~doubtful]) + _DASH_PX
        doubtful |= stretches > np.maximum(most_of_a_star, _DASH_SHARE * lengths)
    return Stars(points * scale, moments * scale**2, doubtful, unlike)


def _blobs(flat: Flat) -> tuple[Floats, Floats]:
    """The middles and second moments of the small patches of light, brightest first."""
    labels, count = ndimage.label(flat.sigmas > _THRESHOLD_SIGMAS, np.ones((3, 3)))
    if not count:
        return np.empty((0, 2)), np.empty((0, 2, 2))
    rows, columns = np.nonzero(labels)
    blob = labels[rows, columns] - 1
    light = np.maximum(flat.light[rows, columns], 0).astype(float) + 1e-30
    flux = np.bincount(blob, light).astype(float)

    def mean(values: Pixels) -> Floats:
        return np.bincount(blob, light * values) / flux

    points = np.stack([mean(columns + 0.5), mean(rows + 0.5)], axis=1)
    offsets = np.stack([columns + 0.5, rows + 0.5]) - points[blob].T
    moments = np.array([[mean(a * b) for a in offsets] for b in offsets]).transpose(2, 0, 1)
    size = np.array(labels.shape[::-1])
    is_inside = ((points > _MARGIN_PX) & (points < size - _MARGIN_PX)).all(axis=1)
    is_small = _lengths(moments) < max(_LARGEST_SHARE * size.max(), _LARGEST_PX)
    usable = np.flatnonzero(is_inside & is_small)
    order = usable[np.argsort(-flux[usable])][:_MOST_BLOBS]
    return points[order], moments[order]


def _lengths(moments: Floats) -> Floats:
    return np.sqrt(LINE_MOMENT * np.linalg.eigvalsh(moments)[:, 1].clip(0))


def _are_near(points: Floats, radius: float) -> Flags:
    """Whether the two of each pair of points are near each other."""
    x, y = points.T.astype(np.float32)
    return (x[:, None] - x) ** 2 + (y[:, None] - y) ** 2 < radius**2


def evenly_spread(points_px: Floats, radius_px: float) -> Indices:
    """An order for points that are given brightest first: the brightest of each neighbourhood, then the seconds.

    A wide lens swells the stars in its corners and haze dims the low ones, so only neighbours can be compared.
    """
    brighter_neighbours = np.tril(_are_near(points_px, radius_px), -1).sum(axis=1)
    return np.argsort(brighter_neighbours, kind="stable")


def _is_hot(pixels: Pixels, points_px: Floats, reach: int) -> Flags:
    """A lens spreads a star's light over the pixels beside its brightest; a hot pixel stands alone."""
    steps = np.arange(-reach - 3, reach + 4)
    height, width = pixels.shape
    x = (points_px[:, 0, None].astype(int) + steps).clip(0, width - 1)
    y = (points_px[:, 1, None].astype(int) + steps).clip(0, height - 1)
    patches = pixels[y[:, :, None], x[:, None, :]].astype(float)
    patches -= np.median(patches, axis=(1, 2), keepdims=True)
    inner = len(steps) - 2
    row, column = np.divmod(patches[:, 1:-1, 1:-1].reshape(-1, inner**2).argmax(axis=1), inner)
    each = np.arange(len(patches))
    beside = sum(patches[each, row + down, column + right] for down, right in ((0, 1), (2, 1), (1, 0), (1, 2)))
    return beside < _HOT_SHARE * patches[each, row + 1, column + 1]


def _has_no_sky_around(flat: Flat, points: Floats, radii: Floats) -> Flags:
    """Leaves and the corners of roofs have brighter and darker things all around them."""
    pixels = flat.pixels
    angles = np.linspace(0, 2 * np.pi, _RING_POINTS, endpoint=False)
    x, y = points.T[..., None] - 0.5 + radii[:, None] * np.array([np.cos(angles), np.sin(angles)])[:, None]
    rings = ndimage.map_coordinates(pixels, [y, x], order=1, mode="nearest")
    low, middle, high = np.percentile(rings, _RING_PERCENTS, axis=1)
    peak = pixels[points[:, 1].astype(int), points[:, 0].astype(int)] - middle
    return high - low > np.maximum(_PLAIN_RING_SHARE * peak + _PLAIN_RING_SIGMAS * flat.noise, _ROUGHEST_RING * peak)


def _is_crowded(points: Floats, shape: tuple[int, ...]) -> Flags:
    """Lit leaves and an aircraft's lights come in crowds of like brightness. The points are brightest first.

    A rich sky is crowded everywhere, so what counts is the excess over an even spread.
    """
    radius = max(_CROWD_SHARE * max(shape), _LEAST_CROWD_PX)
    ranks = np.arange(len(points))
    rivals = np.minimum(2 * ranks + _FEWEST_RIVALS, len(points))
    expected = rivals * np.pi * radius**2 / (_LEAST_SKY_SHARE * shape[0] * shape[1])
    near_rivals = (_are_near(points, radius) & (ranks < rivals[:, None])).sum(axis=1)
    return near_rivals > _CROWD + expected + 2 * np.sqrt(expected)
