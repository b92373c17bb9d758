"""Tells a satellite's trail from the other lines of a night photograph, and says what speaks against each."""

from dataclasses import dataclass

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.photos.read.picture import Pixels
from tarvos3d.photos.stars.drift import drift_px_s
from tarvos3d.photos.stars.flatten import Flat
from tarvos3d.photos.stars.plate import Plate, pixel_deg
from tarvos3d.photos.stars.sky_map import SkyMap
from tarvos3d.photos.trails.blinking import blinks
from tarvos3d.photos.trails.curve import Curve
from tarvos3d.photos.trails.lines import Line
from tarvos3d.photos.trails.section import Section, section_of, star_width_px
from tarvos3d.photos.trails.taper import Profile, profile_of
from tarvos3d.sky.frames import angle_deg, normalized

TOO_WIDE = "is wider than the stars, as cloud and aurora are"
NOT_IN_THE_SKY = "lies where no stars show, on the ground or in cloud"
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


def doubt_about(line: Line, scene: Scene) -> str | None:
    """Why it is no satellite's trail, as in "the line ...". None if nothing speaks against it."""
    curve = line.curve.scaled(scene.flat.binning)
    width_px = line.width * scene.flat.binning
    points_px = curve.at(_SHARES * curve.length)
    if scene.sky.covers(points_px).mean() < _LEAST_IN_SKY:
        return NOT_IN_THE_SKY
    profile = profile_of(line, scene.flat)
    if scene.plate and _runs_with_the_stars(curve, width_px, profile, scene.plate, scene.star_length_px):
        return "runs with the stars' own trails"
    section = section_of(scene.pixels, curve, width_px)
    if section is None:
        return "runs along an edge"
    if _is_too_wide(curve, section, scene):
        return TOO_WIDE
    if section.unrest > _MOST_UNREST or runs_with_the_grain(line, scene.flat):
        return "is one of many streaks, as in cloud, aurora or banding"
    if np.ptp(points_px, axis=0).min() < width_px and not profile.is_unbroken:
        return "is faint and follows a row of pixels, as a sensor's banding does"
    if section.twin > max(_LEAST_TWIN, _TWIN_SIGMAS * section.unrest):
        return "has a twin beside it, as an aircraft's lights and wires have"
    if scene.plate and _bend(points_px, width_px, scene.plate) > _tightest_bend(points_px, scene.plate, scene.sky):
        return "bends as no orbit does, but as a wire may"
    if not scene.is_composite and blinks(line, scene.flat):
        return "blinks, as an aircraft does"
    if profile.is_spindle:
        return "swells and fades, as a meteor does"
    if _skirts_the_ground(curve, points_px, scene):
        return "runs level below the lowest stars, as wires and banks of cloud do"
    return None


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


def _is_too_wide(curve: Curve, section: Section, scene: Scene) -> bool:
    star_px = star_width_px(scene.pixels, scene.stars_px, curve, section)
    if star_px is None:
        return False
    widest = _WIDEST_SATURATED if section.peak > _SATURATED_SIGMAS * scene.flat.noise else _WIDEST
    return section.width_px > widest * star_px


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
