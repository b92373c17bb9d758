"""Tells a satellite's trail from the other lines of a night photograph, and says what speaks against each."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.base.language import to_translate, tr
from tarvos3d.photos.read.picture import Pixels
from tarvos3d.photos.stars.drift import drift_px_s
from tarvos3d.photos.stars.flatten import Flat
from tarvos3d.photos.stars.plate import Plate, pixel_deg
from tarvos3d.photos.stars.sky_map import SkyMap
from tarvos3d.photos.trails.blinking import blinking
from tarvos3d.photos.trails.curve import Curve
from tarvos3d.photos.trails.lines import SURE_SIGMAS, Line
from tarvos3d.photos.trails.section import Section, section_of, star_width_px
from tarvos3d.photos.trails.taper import Profile, profile_of
from tarvos3d.sky.frames import angle_deg, normalized

TOO_WIDE = to_translate("is wider than the stars, as cloud and aurora are")
NOT_IN_THE_SKY = to_translate("lies where no stars show, on the ground or in cloud")
_SHARES = np.linspace(0, 1, 21)  # of a line's length, where it is tested
_LEAST_IN_SKY = 0.5
_WIDEST = 2.0  # in widths of a star: compression and a phone's denoising smear faint lines more than stars
_WIDEST_SATURATED = 3.0
_SATURATED_SIGMAS = 40  # a line this far above the noise may have swollen
_MOST_UNREST = 0.2  # a line must be five times as bright as the streaks beside it
_LEAST_TWIN, _TWIN_SIGMAS = 0.25, 4
_TIGHTEST_BEND = 1.0  # per radian of arc. A low orbit, seen from beside its plane, reaches a third of this
_TIGHTEST_SAG = 0.05  # an orbit arches over the horizon, and only a wire hangs towards it
_GROUND_AT_THE_FOOT = 0.8  # a picture with so much of its lowest row off the sky is known to be upright
_STAR_TRAIL_SINE = 0.1  # of the angle within which a line runs with the stars
_STAR_TRAIL_WIDTHS = 3  # stars this much longer than wide are lines themselves
_LONGEST_STAR_CHAIN = 5  # so many star trails in a row may leave no gap
_LEVEL_SINE = 0.34  # wires, banks of cloud and the skyline run within 20° of level
_FEWEST_STARS_BELOW = 2
_BELOW_REACH = 0.15  # of the picture's width, to either side of a line
_BAND_SINE, _BAND_SHARE = 0.026, 0.2  # within 1.5° of a row; so much of the line's light in the rest of the row
_BAND_WIDTHS = 2  # by which the search may wander off a band

_HARMLESS_SHARE = 0.8  # of a limit
_DOUBTFUL_WEIGHT, _RULED_OUT_WEIGHT = 0.85, 2.0  # by itself, an objection has them at 0.97 and 1.2 of its limit
_FAINTEST_SHARE = 0.9  # faintness alone rules nothing out

_REACH_SHARE = 0.07  # of the picture's longer side: how far around the line is looked at
_CELLS = 9  # to either side
_SAMPLES = 4  # along each side of a cell, whose median is free of stars
_GRAIN = 2.0  # streaks make the steps across them so much larger than those along them
_OUTSHONE = 0.5  # of the line's brightness; fainter streaks do not explain it


@dataclass(frozen=True)
class Scene:
    """A picture, and what its stars have told about it."""

    pixels: Pixels
    flat: Flat
    sky: SkyMap
    stars_px: Floats
    star_length_px: float = 0.0  # how far the stars are drawn out
    plate: Plate | None = None
    is_composite: bool = False  # of several exposures, whose gaps make dashes of any trail


class Objection(NamedTuple):
    words: str  # as in "the line ..."
    share: float = math.inf  # of its limit

    @property
    def weight(self) -> float:
        """0 while it is well within its limit, and 1 at the limit."""
        return max(self.share - _HARMLESS_SHARE, 0) / (1 - _HARMLESS_SHARE)


class Verdict(NamedTuple):
    doubt: str | None = None  # what speaks most against it, as in "the line ..."
    is_doubtful: bool = False  # that is too little to rule it out


def verdict_on(line: Line, scene: Scene) -> Verdict:
    """The objections are weighed together: one near its limit leaves a line doubtful, and several rule it out."""
    weight, objections = 0.0, []
    for objection in _objections(line, scene):
        objections.append(objection)
        weight += objection.weight
        if weight >= _RULED_OUT_WEIGHT and objection.share >= 1:
            break
    if weight < _DOUBTFUL_WEIGHT:
        return Verdict()
    return Verdict(max(objections, key=lambda objection: objection.share).words, weight < _RULED_OUT_WEIGHT)


def _objections(line: Line, scene: Scene) -> Iterator[Objection]:
    curve = line.curve.scaled(scene.flat.binning)
    width_px = line.width * scene.flat.binning
    points_px = curve.at(_SHARES * curve.length)
    if scene.sky.covers(points_px).mean() < _LEAST_IN_SKY:
        yield Objection(NOT_IN_THE_SKY)
    profile = profile_of(line, scene.flat)
    if scene.plate and _runs_with_the_stars(curve, width_px, profile, scene.plate, scene.star_length_px):
        yield Objection(tr("runs with the stars' own trails"))
    section = section_of(scene.pixels, curve, width_px)
    if section is None:
        yield Objection(tr("runs along an edge"))
        return
    yield Objection(TOO_WIDE, _wideness(curve, section, scene))
    streaks = math.inf if runs_with_the_grain(line, scene.flat) else section.unrest / _MOST_UNREST
    yield Objection(tr("is one of many streaks, as in cloud, aurora or banding"), streaks)
    if np.ptp(points_px, axis=0).min() < _BAND_WIDTHS * width_px and not profile.is_unbroken:
        yield Objection(
            tr("is faint and follows a row of pixels, as a sensor's banding does"), _banding(line, scene.flat)
        )
    twin = section.twin / max(_LEAST_TWIN, _TWIN_SIGMAS * section.unrest)
    yield Objection(tr("has a twin beside it, as an aircraft's lights and wires have"), twin)
    if scene.plate and _bend(points_px, width_px, scene.plate) > _tightest_bend(points_px, scene.plate, scene.sky):
        yield Objection(tr("bends as no orbit does, but as a wire may"))
    if not scene.is_composite:
        yield Objection(tr("blinks, as an aircraft does"), blinking(line, scene.flat))
    yield Objection(tr("swells and fades, as a meteor does"), profile.spindle)
    if _skirts_the_ground(curve, points_px, scene):
        yield Objection(tr("runs level below the lowest stars, as wires and banks of cloud do"))
    faintness = SURE_SIGMAS / max(line.evidence, _FAINTEST_SHARE * SURE_SIGMAS)
    yield Objection(tr("is faint or uneven, as a chance row of stars is"), faintness)


def _banding(line: Line, flat: Flat) -> float:
    """As a share of the limit. A sensor's band keeps to its row, and lights that row all across the picture."""
    is_level = abs(line.curve.axes[0, 0]) > abs(line.curve.axes[0, 1])
    rows, ends = (flat.smooth, line.curve.ends) if is_level else (flat.smooth.T, line.curve.ends[:, ::-1])
    (left, top), (right, foot) = np.sort(ends, axis=0).clip(0).astype(int)
    elsewhere = np.delete(rows[max(top - 1, 0) : foot + 2], np.s_[left:right], axis=1)
    if not elsewhere.size or line.level <= 0:
        return math.inf
    lit = float(np.median(elsewhere, axis=1).max()) / (_BAND_SHARE * line.level)
    keeps_to_its_row = np.abs(line.curve.axes[0]).min() < _BAND_SINE
    return max(lit, float(keeps_to_its_row))


def _skirts_the_ground(curve: Curve, points_px: Floats, scene: Scene) -> bool:
    """Whether the line runs between the last stars and the ground, where nothing vouches for the sky."""
    if abs(curve.axes[0, 1]) > _LEVEL_SINE:
        return False
    width_px, height_px = scene.sky.size
    line_x, line_y = points_px.T
    if scene.sky.covers(np.column_stack([line_x, np.full(len(line_x), height_px)])).any():
        return False  # the sky reaches the picture's foot
    x, y = scene.stars_px.T
    reach_px = _BELOW_REACH * width_px
    is_below = (y > line_y.max()) & (x > line_x.min() - reach_px) & (x < line_x.max() + reach_px)
    return bool(is_below.sum() < _FEWEST_STARS_BELOW)


def _wideness(curve: Curve, section: Section, scene: Scene) -> float:
    """As a share of the limit."""
    star_px = star_width_px(scene.pixels, scene.stars_px, curve, section)
    if star_px is None:
        return 0.0
    widest = _WIDEST_SATURATED if section.peak > _SATURATED_SIGMAS * scene.flat.noise else _WIDEST
    return section.width_px / (widest * star_px)


def _runs_with_the_stars(curve: Curve, width_px: float, profile: Profile, plate: Plate, star_length_px: float) -> bool:
    if star_length_px < _STAR_TRAIL_WIDTHS * width_px:
        return False
    if profile.is_unbroken and curve.length > _LONGEST_STAR_CHAIN * star_length_px:
        return False
    drift_px = drift_px_s(plate, curve.at([curve.length / 2]))[0]
    return bool(abs(drift_px @ curve.axes[1]) < _STAR_TRAIL_SINE * np.hypot(*drift_px))


def _tightest_bend(points_px: Floats, plate: Plate, sky: SkyMap) -> float:
    chord_px = points_px[-1] - points_px[0]
    is_upright = sky.cells[-1].mean() <= 1 - _GROUND_AT_THE_FOOT
    is_steep = abs(chord_px[1]) > abs(chord_px[0])
    if is_steep or not is_upright:
        return _TIGHTEST_BEND
    middle_px = points_px[len(points_px) // 2]
    below_px = middle_px + np.array([0, 1])
    first, last, middle, below = plate.directions(np.array([points_px[0], points_px[-1], middle_px, below_px]))
    pole = np.cross(first, last)
    sags = (middle @ pole) * ((below - middle) @ pole) > 0
    return _TIGHTEST_SAG if sags else _TIGHTEST_BEND


def _bend(points_px: Floats, width_px: float, plate: Plate) -> float:
    """The curvature on the sky that is needed to leave a great circle so far, beyond the line's own width."""
    directions = plate.directions(points_px)
    pole = normalized(np.cross(directions[0], directions[-1]))
    arc_rad = np.radians(angle_deg(directions[0], directions[-1]))
    slack_px = width_px + plate.sigmas_px(points_px).max()
    slack_rad = np.radians(slack_px * pixel_deg(plate, points_px[len(points_px) // 2]))
    sagitta_rad = np.abs(directions @ pole).max() - slack_rad
    return float(8 * sagitta_rad / arc_rad**2)  # as for a flat arc of a circle


def runs_with_the_grain(line: Line, flat: Flat) -> bool:
    """Whether the sky around it has streaks that run its way, and are about as bright."""
    reach = _REACH_SHARE * max(flat.pixels.shape)
    step = reach / _CELLS / _SAMPLES
    rows = round((line.curve.length + 2 * reach) / step / _SAMPLES)
    along = np.arange(rows * _SAMPLES) * step - reach
    across = np.arange(-_CELLS * _SAMPLES, _CELLS * _SAMPLES) * step
    strip = Curve(line.curve.ends).strip(flat.pixels, along, across, mode="nearest")
    cells = np.median(strip.reshape(rows, _SAMPLES, 2 * _CELLS, _SAMPLES), axis=(1, 3)) / flat.noise
    # Second differences leave out the even slope of twilight.
    lengthwise, crosswise = (np.abs(np.diff(cells, 2, axis=axis)) for axis in (0, 1))
    crosswise = np.delete(crosswise, np.arange(_CELLS - 3, _CELLS + 1), axis=1)  # without the line itself
    along_step, across_step = (float(np.sqrt(np.mean(steps**2))) for steps in (lengthwise, crosswise))
    return across_step > max(_GRAIN * along_step, _OUTSHONE * line.level)
