"""Measures where a trail ends, in the picture's own pixels, and whether the exposure ended it."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import ndimage, optimize, special

from tarvos3d.base.arrays import Flags, Floats
from tarvos3d.base.language import to_translate
from tarvos3d.photos.read.picture import Pixels
from tarvos3d.photos.trails.curve import Curve, Limit, Reach

FADES, HIDDEN, LEAVES = (
    to_translate("fades out"),
    to_translate("goes behind something"),
    to_translate("leaves the frame"),
)
# Real stars are no Gaussians, and a camera's tone curve is unknown.
_LEAST_SIGMA_PX, _LEAST_SIGMA_WIDTHS = 0.4, 0.1
_WORST_SIGMA_WIDTHS = 4
_MOST_INSIDE = 0.7  # of the trail's length is looked at for one end
_NOISE_FACTOR = 1.2  # interpolating and clipping hide some of it
_NOISE_OF_THE_PEAK = 1e-3  # where compression has left the sky none
_TIED_PX = 2.2  # interpolation and compression tie neighbours together
_SHAPELY_SIGMAS = 4  # from here on, the rounding of a tip shows
_MODEL_SHARE = 0.03  # of the peak, by which a real tip may differ from the model
_LEAF_SIGMAS, _LEAF_SHARE = 4, 0.02  # so many pixels so much darker than the sky are foliage
_SHUTTER_DROP = 0.6  # of the trail's light, which a true end loses at once

# The strip round an end is long enough to show the trail's level, and to hold an end that the search fell short of.
_INSIDE, _BEYOND, _ASIDE = Reach(30, 50), Reach(12, 40), Reach(3, 4)
_FLANK = Reach(1.6, 1)  # from here on, a Gaussian section has under a thousandth of its light
_SIGMA_PER_WIDTH = 0.4  # of a Gaussian, whose width is taken at half its height
_STAR_PERCENT = 1  # of the sky's pixels, at either extreme, are left out of its noise
_FAINTEST_LEVEL = 0.1  # in sigmas; keeps a trail that is all noise out of a division
_STAR_ON_IT, _BRIGHTEST_KEPT = Limit(1.4, 2.5), Limit(1.2, 2)  # brighter than the trail twinkles; the cap on the rest
_LAST_STRETCH = Reach(8, 1)  # whose brightness says whether the tip's shape shows
_TIP, _TIP_CORE = Reach(4), Reach(0.6)  # the blur of a tip reaches this far along, and a star spoils it this far aside
_STAR_ON_TIP = Limit(0.2, 1.8)  # more light than the model of the tip explains
_LEAST_BLUR_PX, _HEIGHTS, _LOG_FLATTENINGS = 0.3, (0.3, 3), (-2, 6)  # from a sharp tip to a wholly saturated one
# What lies just past an end is held against the sky beside its last stretch.
_JUST_PAST, _JUST_BEFORE = Reach(3, 4), Reach(8, 8)
_UNEVEN_SKY_SIGMAS, _MEDIAN_SIGMAS = 0.6, 8  # the second is divided by the root of the number of pixels
_GLOW_SHARE = 0.05  # of the peak, which the trail itself spills past its end
_ROUGH = Limit(0.1, 3.5)  # between the quartiles; plain sky has 1.35 sigmas
_BEFORE_THE_DROP, _PAST_THE_DROP = (1, 5), (1.5, 6)  # in widths from the end, and clear of its blur
_TRENDS = ((1, 5), (5, 10)), ((1, 3), (3, 5))  # pairs of stretches that show how the light was changing
_SHARP_ERRORS = 4  # a drop of so many is no noise
_SHARP_KEPT, _SHARP_LEFT = 0.7, 0.2  # of its last light, a sharp end keeps so much up to the tip, and leaves so little
_MOST_TAILS, _TAIL_ROOT = 3, (0, 3.5)  # in widths: a tail is lit all along so much
_TIED_MEDIAN_ERROR = 1.5  # as a multiple of that of a mean of independent pixels


@dataclass(frozen=True)
class End:
    point_px: Floats
    sigma_px: float = 1.0
    flaw: str | None = None  # why it is no measurement, as in "the trail ..."
    is_sharp: bool = False  # its light clearly stops at once, however dim it has become


@dataclass(frozen=True)
class _Strip:
    """The picture round one end, straightened so that its rows run outwards. Light is in units of the noise."""

    along: Floats  # pixels from where the search put the end
    across: Floats
    width_px: float  # of the trail
    is_flank: Flags  # the columns that show only sky
    pixels: Floats  # above the sky beside the trail as a whole
    light: Floats  # above the sky beside each row
    profile: Floats  # the trail's light in each row, in units of that sum's noise


class _Step(NamedTuple):
    place: float
    sigma_px: float
    is_sharp: bool = False
    goes_on: bool = False  # dimmer light follows it, and tapers


def measure_end(pixels: Pixels, curve: Curve, width_px: float, is_last: bool) -> End:
    outward, tip = (1, curve.length) if is_last else (-1, 0.0)
    size = pixels.shape[::-1]
    if leaves_the_frame(curve.at(tip), size, margin_px=2 * width_px + 2):
        return End(curve.at(tip), flaw=LEAVES)
    strip = _strip_round(pixels, curve, tip, outward, width_px)
    place, sigma_px, is_sharp, goes_on = _last_step(strip)
    offset = 0.0
    is_just_before = (strip.along < place) & (strip.along > place - _LAST_STRETCH(width_px))
    if np.median(strip.profile[is_just_before]) > _SHAPELY_SIGMAS and sigma_px < width_px / 2:
        place, offset, sigma_px = _rounded_tip(strip, place)
    point = curve.at(tip + outward * place, offset)
    flaw, tapers = None, not is_sharp and _fades(strip.along - place, strip.profile, width_px)
    if leaves_the_frame(point, size, margin_px=width_px + 2):
        flaw = LEAVES
    elif _is_covered(strip, place):
        flaw = HIDDEN
    elif goes_on or sigma_px > _WORST_SIGMA_WIDTHS * width_px or tapers:
        flaw = FADES
    least_px = max(_LEAST_SIGMA_PX, _LEAST_SIGMA_WIDTHS * width_px)
    return End(point, float(np.hypot(np.hypot(sigma_px, least_px), _by_dimming_px(strip, place))), flaw, is_sharp)


def _strip_round(pixels: Pixels, curve: Curve, tip: float, outward: int, width_px: float) -> _Strip:
    inside_px = round(min(_MOST_INSIDE * curve.length, _INSIDE(width_px)))
    beyond_px = _BEYOND(width_px)
    aside_px = round(_ASIDE(width_px))
    along, across = np.arange(-inside_px, beyond_px), np.arange(-aside_px, aside_px + 1.0)
    raw = curve.strip(pixels, tip + outward * along, across, np.nan)
    is_flank = np.abs(across) > _FLANK(width_px)
    sky = raw[along < -width_px][:, is_flank]
    level = float(np.nanmedian(sky))
    without_stars = sky.clip(*np.nanpercentile(sky, [_STAR_PERCENT, 100 - _STAR_PERCENT]))
    noise = _NOISE_FACTOR * float(np.nanstd(without_stars)) + _NOISE_OF_THE_PEAK * float(np.nanmax(raw) - level)
    sigmas = np.nan_to_num(raw - level) / (noise + 1e-30)
    light = sigmas - np.median(sigmas[:, is_flank], axis=1, keepdims=True)
    weights = np.exp(-0.5 * (across / (_SIGMA_PER_WIDTH * width_px)) ** 2)  # a bell as wide as the trail
    profile = light @ weights / np.sqrt(weights @ weights)
    return _Strip(along, across, width_px, is_flank, sigmas, light, profile)


def leaves_the_frame(point_px: Floats, size: tuple[int, ...], margin_px: float) -> bool:
    return bool(min(*point_px, *(size - point_px)) < margin_px)


def _step(along: Floats, profile: Floats, width_px: float) -> tuple[float, float]:
    """Where the light most likely stops, and the scatter of that. The profile is in units of its noise."""
    level = max(float(np.median(profile[along < 0])), _FAINTEST_LEVEL)
    smooth = ndimage.uniform_filter1d(profile, max(round(width_px), 1))
    is_too_bright = smooth > _STAR_ON_IT(level)
    is_star = ndimage.maximum_filter1d(is_too_bright, 2 * round(width_px / 2) + 1)
    # Light above half of the level speaks for the trail's going on, and below it against. A star tells nothing.
    kept = np.where(is_star, level / 2, profile.clip(-level - 2, _BRIGHTEST_KEPT(level)))
    evidence = np.cumsum(kept - level / 2) * level / _TIED_PX
    evidence[along < along[0] + width_px] = -np.inf
    chance = np.exp(evidence - evidence.max())
    place = float(chance @ along / chance.sum())
    variance = chance @ (along - place) ** 2 / chance.sum()
    by_blur_px = width_px / 2 / level
    return place + 0.5, float(np.sqrt(variance + by_blur_px**2))


def _last_step(strip: _Strip) -> _Step:
    """A satellite dims as it turns, so its light may fall to half well before the shutter closes."""
    along, profile, width_px = strip.along, strip.profile, strip.width_px
    first = place, sigma_px = _step(along, profile, width_px)
    for tails in range(_MOST_TAILS):
        last = _stretch(place - along, profile, width_px, _BEFORE_THE_DROP)
        past = _stretch(along - place, profile, width_px, _PAST_THE_DROP)
        if not (last.size and past.size):
            break
        level, left = float(np.median(last)), float(np.median(past))
        if left < max(_SHARP_ERRORS * _TIED_MEDIAN_ERROR / np.sqrt(len(past)), _GLOW_SHARE * level):
            if _is_sharp(strip, place):
                return _Step(place, sigma_px, is_sharp=True)
            return _Step(*first, goes_on=tails > 0)
        has_gap = _stretch(along - place, profile, width_px, _TAIL_ROOT).min() < left / 2
        if has_gap or past.max() > level:  # stars lie ahead
            break
        is_tail, shift = along > place, place + _PAST_THE_DROP[1] * width_px
        beyond, sigma_px = _step(along[is_tail] - shift, profile[is_tail], width_px)
        place = beyond + shift
    return _Step(*first, goes_on=(place, sigma_px) != first)


def _is_sharp(strip: _Strip, place: float) -> bool:
    """Whether the light holds up to this place, by its trend over a long or a short stretch, and is gone past it."""
    before, profile, width_px = place - strip.along, strip.profile, strip.width_px
    past = _stretch(-before, profile, width_px, _PAST_THE_DROP)
    for spans in _TRENDS:
        near, far = (_stretch(before, profile, width_px, span) for span in spans)
        if not (near.size and far.size):
            continue
        level, left = float(np.median(near)), float(np.median(past))
        near_widths, far_widths = np.mean(spans, axis=1)
        at_the_tip = level - near_widths / (far_widths - near_widths) * max(float(np.median(far)) - level, 0)
        error = _TIED_MEDIAN_ERROR * np.sqrt(1 / len(near) + 1 / len(past))
        if at_the_tip > max(left + _SHARP_ERRORS * error, _SHARP_KEPT * level, left / _SHARP_LEFT):
            return True
    return False


def _by_dimming_px(strip: _Strip, place: float) -> float:
    """A tip towards which the light falls seems shorter than it is."""
    near, far = (_stretch(place - strip.along, strip.profile, strip.width_px, span) for span in _TRENDS[0])
    if not (near.size and far.size) or np.median(far) < _SHAPELY_SIGMAS:
        return 0.0
    return float(strip.width_px * np.clip(1 - np.median(near) / np.median(far), 0, 1))


def _stretch(distances: Floats, profile: Floats, width_px: float, span_widths: tuple[float, float]) -> Floats:
    nearest, farthest = span_widths
    return profile[(distances > nearest * width_px) & (distances < farthest * width_px)]


def _rounded_tip(strip: _Strip, place: float) -> tuple[float, float, float]:
    """Fits a blurred line that stops. Its top may be flattened, as saturation makes a trail look longer.

    The result is the tip's place along and across, and the sigma of the first.
    """
    across, width_px = strip.across, strip.width_px
    is_close = np.abs(strip.along - place + width_px) < _TIP(width_px)
    along, light = strip.along[is_close], strip.light[is_close]
    peak = float(np.median(light[along < place].max(axis=1)))
    allowed = 1 + _MODEL_SHARE * peak

    def residuals(values: Floats) -> Floats:
        end, offset, blur, height, flattening = values
        line = special.ndtr((end - along[:, None]) / blur) * np.exp(-0.5 * ((across - offset) / blur) ** 2)
        model = height * peak * np.tanh(np.exp(flattening) * line) / np.tanh(np.exp(flattening))
        towards_unflattened = 0.5 * (flattening + 0.5)
        return np.r_[(model - light).ravel() / allowed, towards_unflattened]

    start, low, high = np.transpose(
        [
            (place, place - 2 * width_px, place + 2 * width_px),  # end
            (0, -width_px, width_px),  # offset
            (width_px / 3, _LEAST_BLUR_PX, width_px),  # blur
            (1, *_HEIGHTS),  # height
            (0, *_LOG_FLATTENINGS),  # flattening
        ]
    )
    fit = optimize.least_squares(
        residuals, start, bounds=(low, high), loss="soft_l1", f_scale=2, max_nfev=30, ftol=1e-4
    )
    variance = np.linalg.pinv(fit.jac.T @ fit.jac)[0, 0] * 2
    unexplained = ndimage.uniform_filter(fit.fun[:-1].reshape(light.shape), 3) * allowed
    has_star_on_it = np.abs(unexplained[:, np.abs(across) <= _TIP_CORE(width_px)]).max() > _STAR_ON_TIP(peak)
    if has_star_on_it:
        variance += (width_px / 2) ** 2
    return float(fit.x[0]), float(fit.x[1]), float(np.sqrt(variance))


def _is_covered(strip: _Strip, place: float) -> bool:
    """Whether what lies just past the end is darker, brighter or rougher than the sky beside the trail."""
    from_end, width_px = strip.along - place, strip.width_px
    after = strip.pixels[(from_end > width_px) & (from_end < _JUST_PAST(width_px))]
    ahead = after[:, np.abs(strip.across) <= width_px]
    if not ahead.size:
        return False
    before = strip.pixels[(from_end < 0) & (from_end > -_JUST_BEFORE(width_px))][:, strip.is_flank]
    sky = np.median(before) if before.size else 0.0
    peak = float(np.median(strip.light[from_end < 0].max(axis=1)))
    least_change = _UNEVEN_SKY_SIGMAS + _MEDIAN_SIGMAS / np.sqrt(ahead.size)
    is_darker = np.median(ahead) < sky - least_change
    is_brighter = np.median(after) > sky + least_change + _GLOW_SHARE * peak  # a star ahead fills less than half of it
    lower_quartile, upper_quartile = np.percentile(after, [25, 75])
    is_rougher = upper_quartile - lower_quartile > _ROUGH(peak)
    around = strip.pixels[np.abs(from_end - width_px) < _TIP(width_px)]
    is_among_leaves = (around < sky - _LEAF_SIGMAS).mean() > _LEAF_SHARE
    return bool(is_among_leaves or is_darker or is_brighter or is_rougher)


def _fades(from_end: Floats, profile: Floats, width_px: float) -> bool:
    """A shutter cuts a trail off at once. The Earth's shadow, a cloud or a meteor's death let it taper."""
    last = _stretch(-from_end, profile, width_px, _BEFORE_THE_DROP)
    past = _stretch(from_end, profile, width_px, _PAST_THE_DROP)
    body = profile[from_end < -width_px]
    if not last.size or not past.size:
        return True
    level = float(np.median(body[: len(body) // 2 + 1]))
    drop = np.median(last) - np.median(past)
    error = _TIED_MEDIAN_ERROR * np.sqrt(1 / len(last) + 1 / len(past))
    return bool(drop < _SHUTTER_DROP * level - 2 * error)
