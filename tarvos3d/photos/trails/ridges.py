"""Finds thin bright lines, also those too faint to show in any one pixel."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from tarvos3d.base.arrays import Flags, Floats
from tarvos3d.photos.read.picture import Pixels
from tarvos3d.photos.trails.curve import Curve

CAP_SIGMAS = 3.0  # no pixel counts for more, so that a star cannot pass for a line
_FLANK_PX = 5  # a ridge is brighter than the sky this far to either side; an edge is not

# Seeds are short straight stretches that are brighter than chance.
_SEED_SIGMAS = 5.2
_SEED_LENGTHS_PX = (16, 32, 64, 128)
_SEED_SPACING_PX = 8  # of seeds with their middles this near, only the best is kept
_STEPS_PER_SIGMA = 32  # sums are kept in 16 bits, for speed
_TIED_PX = 2.6  # smoothing ties neighbouring pixels together, so a sum scatters more than the root of its length
_MOST_SEEDS = 60  # in the sky
_MOST_OTHER_SEEDS = 6  # on the ground and in cloud, for the user to choose from
_SHARES = np.linspace(0, 1, 7)  # where a stretch is tested for lying on a ridge already found
_ON_A_RIDGE_PX = 6

# Each is followed to its ends.
_MOST_TURNS = 12
_REACH_SHARE, _REACH_PX = 0.3, 24  # how far past its ends one turn looks
_DARKEST_SIGMAS = 0.5  # a darker flank makes no ridge
_END_SHARE, _FAINTEST_SIGMAS = 0.45, 0.5  # it ends where its light falls below this share
_SHORTEST_PX = 10
_SHORTEST_JOINED_PX, _JOINED_COSINE, _JOINED_PX = 80, 0.99, 3

# And it is bent through the middles of its pieces.
_FAINT_PIECE_PX = 30  # for a ridge as faint as the noise; a brighter one needs less
_FEWEST_PIECES, _MOST_PIECES = 2, 24
_TOP_SHARE = 0.4  # only the light above this share of a piece's peak places it
_DRAWN_FROM_PX, _DOUBTED_PX = 4, 2
_STRAIGHT_PX, _PARABOLA_PX = 90, 400
_COMPARED_POINTS = 30
_SETTLED_PX = 2, 3  # by which the start and the end may still move
_LEAST_TRUST = 0.05  # so that a gap in the line still holds the curve a little
_FEWEST_TO_BEND, _MOST_FOR_A_CUBIC = 5, 15  # pieces: several for each coefficient, or the curve follows the noise


class _Seeds(NamedTuple):
    strengths: Floats  # in sigmas
    ends: Floats  # (seeds, 2, 2): x and y of each end


def find_ridges(sigmas: Pixels, is_sky: Callable[[Floats], Flags]) -> list[Curve]:
    """In a picture that is scaled to its noise. The ground's many lines do not use up the sky's share of the search."""
    capped = sigmas.clip(-CAP_SIGMAS, CAP_SIGMAS)
    steep = list(_seeds(capped))
    shallow = [_Seeds(seeds.strengths, seeds.ends[..., ::-1]) for seeds in _seeds(capped.T)]
    strengths = np.concatenate([seeds.strengths for seeds in steep + shallow])
    ends = np.concatenate([seeds.ends for seeds in steep + shallow])[np.argsort(-strengths)]
    in_sky = is_sky(ends.mean(axis=1))
    return _grown(ends[in_sky], capped, _MOST_SEEDS) + _grown(ends[~in_sky], capped, _MOST_OTHER_SEEDS)


def followed(curve: Curve, sigmas: Pixels, level: float) -> Curve | None:
    """A line of this brightness, to where it ends. Much fainter light does not prolong it."""
    scale = min(CAP_SIGMAS / level, 1)
    return _followed(curve, sigmas, scale)


def _grown(ends: Floats, capped: Pixels, most: int) -> list[Curve]:
    ridges: list[Curve] = []
    for _ in range(most):
        if not len(ends):
            break
        seed, ends = Curve(ends[0]), ends[1:]
        ridge = _followed(seed, capped)
        if ridge:
            for place, other in enumerate(ridges):
                if joined := _joined(ridge, other, capped):
                    ridges[place] = ridge = joined
                    break
            else:
                ridges.append(ridge)
        ends = _elsewhere(ends, ridge or seed)
    return ridges


def _elsewhere(ends: Floats, done: Curve) -> Floats:
    """The seeds that do not lie along a line that has been followed."""
    is_on_it = [done.covers(ends[:, 0] * share + ends[:, 1] * (1 - share), _ON_A_RIDGE_PX) for share in _SHARES]
    return ends[np.sum(is_on_it, axis=0) <= 1]  # at one point, it only crosses


def _joined(first: Curve, second: Curve, capped: Pixels) -> Curve | None:
    """A faint line can be lost halfway and found again from its other end. Then the two pieces overlap."""
    if min(first.length, second.length) < _SHORTEST_JOINED_PX or abs(first.axes[0] @ second.axes[0]) < _JOINED_COSINE:
        return None
    points = [curve.at(np.linspace(0, curve.length, _COMPARED_POINTS)) for curve in (first, second)]
    if not second.covers(points[0], _JOINED_PX).any():
        return None
    both = np.concatenate(points)
    along = both @ first.axes[0]
    return _followed(Curve.through(both, both[[along.argmin(), along.argmax()]], degree=2), capped)


def _seeds(capped: Pixels) -> Iterator[_Seeds]:
    """The bright stretches of each length that lie within 45° of upright.

    The sums along all stretches of one length come from those of half the length (a fast Radon transform).
    """
    height, width = capped.shape
    longest, length = _SEED_LENGTHS_PX[-1], 1
    sums = np.zeros((1, height + -height % longest, width), np.int16)  # by slant, band of rows and first column
    sums[0, :height] = capped * _STEPS_PER_SIGMA
    while length < longest:
        upper, lower = sums[:, ::2], np.pad(sums[:, 1::2], ((0, 0), (0, 0), (length, length)))
        slants = np.arange(1 - 2 * length, 2 * length)
        sums = np.empty((len(slants), *upper.shape[1:]), np.int16)
        for row, slant in zip(sums, slants, strict=True):
            half = int(slant / 2)
            start = length + slant - half
            np.add(upper[half + length - 1], lower[half + length - 1, :, start : start + width], out=row)
        length *= 2
        if length in _SEED_LENGTHS_PX:
            yield _brightest(sums, length)


def _brightest(sums: Pixels, length: int) -> _Seeds:
    noise, gap = _STEPS_PER_SIGMA * np.sqrt(_TIED_PX * length), _FLANK_PX + 1
    width = sums.shape[2]
    slant, band, column = np.unravel_index(np.flatnonzero(sums > int(_SEED_SIGMAS * noise)), sums.shape)
    left, middle, right = (sums[slant, band, (column + step).clip(0, width - 1)] for step in (-gap, 0, gap))
    strengths = (middle - np.maximum(np.maximum(left, right), 0).astype(float)) / noise
    # A ridge keeps most of its light once the brighter flank is taken off.
    kept = np.flatnonzero(strengths > np.maximum(_SEED_SIGMAS - 1, middle / noise / 2))
    kept = kept[np.argsort(-strengths[kept])]
    top_x, top_y = column[kept], band[kept] * length
    foot_x, foot_y = top_x + slant[kept] - length + 1, top_y + length - 1
    _, best = np.unique(top_y * width + (top_x + foot_x) // (2 * _SEED_SPACING_PX), return_index=True)
    ends = np.column_stack([top_x, top_y, foot_x, foot_y]).reshape(-1, 2, 2) + 0.5
    return _Seeds(strengths[kept][best], ends[best])


def _followed(curve: Curve, sigmas: Pixels, scale: float = 1.0) -> Curve | None:
    """Lengthen or shorten a stretch to where its light ends, and bend it to follow."""
    across = np.arange(-_FLANK_PX - 2.0, _FLANK_PX + 3)
    for turn in range(_MOST_TURNS):
        reach = round(_REACH_SHARE * curve.length) + _REACH_PX
        along = np.arange(-reach, curve.length + reach)
        strip = (scale * curve.strip(sigmas, along, across)).clip(-CAP_SIGMAS, CAP_SIGMAS)
        flanks = (strip[:, :2].mean(axis=1) + strip[:, -2:].mean(axis=1)) / 2
        core = strip[:, np.abs(across) <= 1] @ [0.25, 0.5, 0.25]
        light = core - np.maximum(flanks, -_DARKEST_SIGMAS)
        level = max(light[reach:-reach].mean(), _FAINTEST_SIGMAS)
        first, last = brightest_run(light - _END_SHARE * level)
        if last - first < _SHORTEST_PX:
            return None
        is_settled = abs(first - reach) < _SETTLED_PX[0] and abs(len(along) - reach - last) < _SETTLED_PX[1]
        curve = _centred(curve, along[first:last], strip[first:last], across, float(light[first:last].mean()))
        if is_settled and turn:
            break
    return curve


def brightest_run(values: Floats) -> tuple[int, int]:
    """The slice with the largest sum."""
    totals = np.r_[0, np.cumsum(values)]
    last = int(np.argmax(totals - np.minimum.accumulate(totals)))
    return int(np.argmin(totals[: last + 1])), last


def _centred(curve: Curve, along: Floats, strip: Floats, across: Floats, level: float) -> Curve:
    """The curve through the middle of the light in each of its pieces.

    Faint ones, and those that stand aside, count less.
    """
    pieces = int(np.clip(len(along) * min(level, 2) ** 2 / _FAINT_PIECE_PX, _FEWEST_PIECES, _MOST_PIECES))
    profiles = np.array([piece.mean(axis=0) for piece in np.array_split(strip, pieces)])
    places = np.array([piece.mean() for piece in np.array_split(along, pieces)])
    peaks = sliding_window_view(profiles, 3, axis=1).mean(axis=2).max(axis=1, keepdims=True)
    nearness = np.exp(-0.5 * (across / _DRAWN_FROM_PX) ** 2)
    light = (profiles - _TOP_SHARE * peaks).clip(0) * nearness + 1e-9
    offsets = light @ across / light.sum(axis=1)
    trust = peaks[:, 0].clip(_LEAST_TRUST, level) / (1 + ((offsets - np.median(offsets)) / _DOUBTED_PX) ** 2)
    return Curve.through(curve.at(places, offsets), curve.at(along[[0, -1]]), _degree(len(along), pieces), trust)


def _degree(length_px: int, pieces: int) -> int:
    """A lens bends a long line more, and it takes more pieces to show that."""
    if length_px < _STRAIGHT_PX or pieces < _FEWEST_TO_BEND:
        return 1
    if length_px < _PARABOLA_PX:
        return 2
    return 3 if pieces <= _MOST_FOR_A_CUBIC else 4
