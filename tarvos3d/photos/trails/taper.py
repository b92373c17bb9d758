"""How a line's brightness runs along it. A shutter cuts a trail off; a meteor or the Earth's shadow lets it taper."""

from dataclasses import dataclass

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.photos.stars.flatten import Flat
from tarvos3d.photos.trails.lines import Line

_PIECES = 7
_FAR_PIECES = 3
_NEAR_END = 2  # pieces: the last one, and the one beyond it
_CLOUD_SIGMAS = 6
# Shares of the brightest pieces.
_UNLIT = 0.2  # the ridge has run on past the light
_SPINDLE_EACH, _SPINDLE_BOTH = 0.85, 0.7  # each end of a meteor is below the one, and their mean below the other
_DIM = 0.5  # an end below this may not be the last of the trail
_CLEAR_SIGMAS = 5  # a pixel this bright leaves no doubt where the trail stops
_AFTERGLOW = 0.15  # of the end's light; with more than this beyond it, the trail goes on
_SURE_SIGMAS = 3
_BELOW_TOP_SIGMAS = 4  # the top is the luckiest of the pieces
_TIP_WIDTHS = 1.0  # the blur of a tip, to either side
_TIED_PX = 6.0  # so many pixels along a line make one independent value for a median
_FLANKS = np.array([-2, -1.5, -1, 1, 1.5, 2])


@dataclass(frozen=True)
class Profile:
    """Light in units of the sky's noise."""

    pieces: Floats  # of equal length
    before: Floats  # some more before the start, the nearest first
    after: Floats  # and past the end
    skies: Floats  # the brightness beside the pieces, and beside one more at each end
    error: float  # of one piece
    noise: float  # of one pixel

    @property
    def top(self) -> float:
        return float(np.sort(self.pieces)[-2:].mean())

    @property
    def spindle(self) -> float:
        """How much it swells and fades, as a share of the limit."""
        lit = self.pieces[self.pieces >= min(_UNLIT * self.top, self.top)]
        ends = float(lit[0] + lit[-1]) / 2
        # A tumbling satellite dips and brightens again. A meteor has one summit.
        hull = np.minimum(np.maximum.accumulate(lit), np.maximum.accumulate(lit[::-1])[::-1])
        has_one_summit = (hull - lit).max() < max(_UNLIT * self.top, 2 * self.error)
        if ends <= 0 or not (has_one_summit and self._is_below_top(ends)):
            return 0.0
        each = (1 - max(lit[0], lit[-1]) / self.top) / (1 - _SPINDLE_EACH)
        return float(min(each, (1 - ends / self.top) / (1 - _SPINDLE_BOTH)))

    @property
    def is_unbroken(self) -> bool:
        """Whether every piece is clearly lit."""
        return bool(self.pieces.min() > max(_UNLIT * self.top, _SURE_SIGMAS * self.noise))

    def tapers(self, is_last: bool, is_sharp: bool) -> bool:
        """Whether an end sinks into the noise, so slowly that a close look at the tip misses it."""
        end = float(self.pieces[-1] if is_last else self.pieces[0])
        is_dim = not is_sharp and end < min(_DIM * self.top, _CLEAR_SIGMAS * self.noise) and self._is_below_top(end)
        beyond = self.after if is_last else self.before
        goes_on = beyond[0] > max(_AFTERGLOW * end, _SURE_SIGMAS * self.error)
        goes_on_far = beyond.mean() > max(_AFTERGLOW * end, _SURE_SIGMAS * self.error / _FAR_PIECES**0.5)
        return bool(is_dim or goes_on or goes_on_far)

    def meets_cloud(self, is_last: bool) -> bool:
        """Whether the sky at an end leaves the trend along the trail by more than the trail's own light."""
        skies = self.skies[1:] if is_last else self.skies[-2::-1]
        places = np.arange(len(skies))
        trend = np.polyval(np.polyfit(places[:-_NEAR_END], skies[:-_NEAR_END], 1), places[-_NEAR_END:])
        change = np.abs(skies[-_NEAR_END:] - trend).max()
        return bool(change > max(self.top, _CLOUD_SIGMAS * self.error))

    def _is_below_top(self, level: float) -> bool:
        return self.top - level > _BELOW_TOP_SIGMAS * self.error


def profile_of(line: Line, flat: Flat, ends: Floats | None = None) -> Profile:
    """The brightness between two points on the line, in binned pixels; by default its own ends."""
    (first, last), _ = line.curve.along_and_across(line.curve.ends if ends is None else ends)
    tip = _TIP_WIDTHS * line.width
    piece = max((last - first - 2 * tip) / _PIECES, 1)
    outwards = 2 * tip + np.arange(_FAR_PIECES) * piece
    starts = np.r_[first - piece - outwards[::-1], first + tip + np.arange(_PIECES) * piece, last + outwards]
    along = (starts[:, None] + np.arange(round(piece))).ravel()
    core = line.curve.strip(flat.smooth, along, np.zeros(1)).reshape(len(starts), -1)
    flanks = line.curve.strip(flat.smooth, along, line.flank * _FLANKS).reshape(len(starts), -1)
    levels = np.median(core, axis=1) - np.median(flanks, axis=1)
    error = line.noise * float(np.sqrt(_TIED_PX / max(piece, _TIED_PX)))
    before, own, after = np.split(levels, [_FAR_PIECES, -_FAR_PIECES])
    beside = line.curve.strip(flat.pixels, along, line.flank * _FLANKS, mode="nearest").reshape(len(starts), -1)
    skies = np.median(beside, axis=1)[_FAR_PIECES - 1 : 1 - _FAR_PIECES] / flat.noise
    return Profile(own, before[::-1], after, skies, error, line.noise)
