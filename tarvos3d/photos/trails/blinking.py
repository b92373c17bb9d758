"""Tells an aircraft's dots, dashes and flashes from a steady light."""

import math
from itertools import combinations

import numpy as np
from scipy import ndimage

from tarvos3d.base.arrays import Flags, Floats, Indices
from tarvos3d.photos.stars.flatten import Flat
from tarvos3d.photos.trails.lines import Line

# The strip that is looked at, in binned pixels. It runs on past both ends, where further dashes would be.
_MIDDLE = 12  # the column of the line itself
_REACH_LENGTHS, _LONGEST_REACH_PX = 12, 1000
_SMOOTHING_PX, _MOST_SMOOTHING_PX = 150, 60  # the first is for a line as faint as the noise
_BRIGHT_SIGMAS = 6
_LIT_SHARE = 0.4  # of the line's own brightness
_FEWEST_DOTS, _LEAST_GAPS = 4, 0.12  # the gaps as a share of the length
_FEWEST_DASHES, _SHORTEST_DASH, _LONGEST_DASH = 3, 0.7, 1.4  # in lengths of the line
_FEWEST_BEADS, _FINER_WAVES = 4, 4
_BEAD_DEPTH, _BEAD_VARIANCE = 0.25, 0.4  # as shares of the light's mean, and of its variance
_STAR_PERCENT = 5  # of the light at either extreme is stars and tips
_CHIRPS = np.linspace(-0.15, 0.15, 13)  # by which perspective widens the beads' step from the middle to an end
_SHALLOWEST = 0.5  # of the usual depth, for a pure wave; a thin line's steps from pixel to pixel make less
_LUCKY_WAVE = 55  # over the length in pixels, it is the share of the variance that noise may put into one wave
_STEADY_WIDTHS = 10  # the steady light is the median over so long a stretch
_FLASH_SIGMAS, _FLASH_SHARE = 5, 0.5
_FIRST_FLASHES = 12  # a rhythm starts with two of these
_LATEST_FIRST_STEPS = 1.3
_BEAT_SLACK_PX, _BEAT_SLACK_SHARE = 1.5, 0.04
_MOST_LUCK = 0.05
_FEWEST_BEATS = 3  # along the line, or any two stars would be a rhythm
_HITS_PER_MISS, _HITS_PER_MISS_ON_THE_WAY = 3, 4  # some flashes fall on a star or into the noise
_FAINTEST_SECTION = 0.1  # keeps a line that is all noise out of a division


def blinking(line: Line, flat: Flat) -> float:
    """How beaded it is, as a share of the limit. Dots, dashes and an aircraft's flashes are past all limits."""
    length = line.curve.length
    reach = round(min(_REACH_LENGTHS * length, _LONGEST_REACH_PX))
    across = np.arange(-_MIDDLE, _MIDDLE + 1.0)
    strip = line.curve.strip(flat.smooth, np.arange(-reach, length + reach), across)
    own = strip[reach:-reach]
    level = float(np.median(own[:, _MIDDLE]))
    lit = _lit_runs(strip, level, line.noise) - reach
    if _is_dotted(lit, length) or _is_one_of_a_row(lit, line, flat) or _is_strobed(own, level, line):
        return math.inf
    tip = round(line.width)
    return _beading(own[tip:-tip, _MIDDLE - 2 : _MIDDLE + 3].sum(axis=1))


def _lit_runs(strip: Floats, level: float, noise: float) -> Indices:
    """A bright line may wander by a pixel. A faint one is smoothed until noise makes no gap in it."""
    if level > _BRIGHT_SIGMAS * noise:
        core = strip[:, _MIDDLE - 1 : _MIDDLE + 2].max(axis=1)
    else:
        core = strip[:, _MIDDLE]
    span = int(np.clip(_SMOOTHING_PX * (noise / level) ** 2, 1, _MOST_SMOOTHING_PX))
    return _runs(ndimage.uniform_filter1d(core, span) > _LIT_SHARE * level)


def _is_dotted(lit: Indices, length: float) -> bool:
    starts, stops = lit[(lit[:, 1] > 0) & (lit[:, 0] < length)].T
    gaps = starts[1:] - stops[:-1]
    return bool(len(starts) >= _FEWEST_DOTS and gaps.sum() > _LEAST_GAPS * length)


def _is_one_of_a_row(lit: Indices, line: Line, flat: Flat) -> bool:
    """Whether three of these stretches are lines, and not the Milky Way or a cloud, which also light their flanks."""
    sizes, length = lit[:, 1] - lit[:, 0], line.curve.length
    across = np.array([-line.flank, 0, line.flank])
    dashes = 0
    for first, last in lit[(sizes > _SHORTEST_DASH * length) & (sizes < _LONGEST_DASH * length)]:
        left, core, right = line.curve.strip(flat.smooth, np.arange(first, last, dtype=float), across).T
        if np.median(core - np.maximum(left, right)) > _LIT_SHARE * line.level:
            dashes += 1
    return dashes >= _FEWEST_DASHES


def _beading(light: Floats) -> float:
    """Dots that run into each other still leave one strong wave. A very pure one may be shallow."""
    mean, places = float(light.mean()), np.linspace(-1, 1, len(light))
    starless = light.clip(*np.percentile(light, [_STAR_PERCENT, 100 - _STAR_PERCENT]))
    if mean <= 0 or not starless.var():
        return 0.0
    plain = _strongest_wave(light - mean)
    deep = min(plain / mean / _BEAD_DEPTH, plain**2 / 2 / float(light.var()) / _BEAD_VARIANCE)
    ripple = starless - np.polyval(np.polyfit(places, starless, 2), places)
    best = max(_strongest_wave(np.interp(places, places + chirp * (places**2 - 1) / 2, ripple)) for chirp in _CHIRPS)
    depth = best / mean / _BEAD_DEPTH
    purity = best**2 / 2 / float(ripple.var()) / max(_BEAD_VARIANCE, _LUCKY_WAVE / len(light))
    return max(deep, min(purity, math.sqrt(depth * purity), depth / _SHALLOWEST))


def _strongest_wave(ripple: Floats) -> float:
    """Its amplitude."""
    spectrum = np.fft.rfft(ripple, _FINER_WAVES * len(ripple))
    return float(np.abs(spectrum[_FINER_WAVES * _FEWEST_BEADS :]).max() * 2 / len(ripple))


def _is_strobed(strip: Floats, level: float, line: Line) -> bool:
    section = np.median(strip, axis=0)
    shape = section / max(section[_MIDDLE], _FAINTEST_SECTION)
    steady = ndimage.median_filter(strip[:, _MIDDLE], _STEADY_WIDTHS * round(line.width) + 1)
    is_flash = strip - steady[:, None] * shape > max(_FLASH_SIGMAS * line.noise, _FLASH_SHARE * level)
    # In a rich sky, the stars beside the line drown the rhythm of the flashes on it.
    on_or_beside, on_it = is_flash.any(axis=1), is_flash[:, _MIDDLE]
    flashes = [_runs(lit_up).mean(axis=1) for lit_up in (on_or_beside, on_it)]
    return any(_is_regular(places, line.curve.length, line.width) for places in flashes)


def _runs(flags: Flags) -> Indices:
    """The start and stop of each run of true values."""
    return np.flatnonzero(np.diff(np.r_[0, flags, 0])).reshape(-1, 2)


def _is_regular(places: Floats, length: float, width: float) -> bool:
    """Stars beside a trail lie at random. Flashes keep time along all of it, better than chance allows."""
    for first, second in combinations(places[:_FIRST_FLASHES], 2):
        step = second - first
        could_be_a_rhythm = first <= _LATEST_FIRST_STEPS * step and 2 * width < step < length / _FEWEST_BEATS
        if could_be_a_rhythm and _keeps_time(places, second, step, length):
            return True
    return False


def _keeps_time(places: Floats, place: float, step: float, length: float) -> bool:
    """Whether flashes go on from this place to the end, with a step that may change slowly."""
    slack = _BEAT_SLACK_PX + _BEAT_SLACK_SHARE * step
    hits = misses = 0
    place += step
    while place < length - slack:
        if misses > 1 + hits // _HITS_PER_MISS_ON_THE_WAY:
            return False
        nearest = places[np.abs(places - place).argmin()]
        if abs(nearest - place) < slack:
            step += (nearest - place) / 2
            place = nearest
            hits += 1
        else:
            misses += 1
        place += step
    chance_of_a_hit = min(2 * slack * len(places) / length, 1)
    by_luck = min(len(places), _FIRST_FLASHES) * math.comb(hits + misses, hits) * chance_of_a_hit**hits
    return bool(hits >= 2 and misses <= hits // _HITS_PER_MISS and by_luck < _MOST_LUCK)
