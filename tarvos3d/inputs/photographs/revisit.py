"""Goes back to the frames of a pass once its orbit or its name is known, and looks where the satellite was."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.base.errors import InputError, notify
from tarvos3d.base.language import tr
from tarvos3d.determine.identify.match import Match
from tarvos3d.determine.population import Known
from tarvos3d.determine.track.fit import quiet_fit
from tarvos3d.measurements.observation import Observation
from tarvos3d.measurements.track import Track
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.photos.frame import Frame, observations_of, with_candidates, with_trail
from tarvos3d.photos.read.picture import read_picture
from tarvos3d.photos.stars.flatten import flatten
from tarvos3d.photos.stars.plate import pixel_deg, slopes_of
from tarvos3d.photos.trails.curve import Curve
from tarvos3d.photos.trails.ends import FADES, leaves_the_frame
from tarvos3d.photos.trails.trail import Trail, trail_near
from tarvos3d.sky.frames import angle_deg, fixed_from_teme, normalized, teme_from_fixed, teme_from_j2000
from tarvos3d.sky.time import to_seconds

_AROUND_S = 120  # before and after what is measured
_FEWEST_TO_FIT = 4
_POINTS = 33  # along an exposure
_NEWTON_ROUNDS, _SETTLED_PX = 8, 0.1
_SIGMAS = 3
# How far a trail may lie from where it is due: in pixels, and as shares of the way beyond what is measured.
_ACROSS_PX, _ACROSS_SHARE, _ALONG_SHARE = 4.0, 0.01, 0.05
_WORST_MISS_PX = 10  # an orbit that misses the measured ends by more foretells nothing
_LEAST_SHARE = 0.3  # of what is due, that a trail must cover
_LENGTH_PX, _LENGTH_SHARE = 2.0, 0.015  # by which a whole trail's length may be off


@dataclass(frozen=True)
class _Due:
    """Where a trail should lie, as far as that is inside the picture."""

    curve: Curve
    is_whole: bool
    along_px: float
    across_px: float
    length_slack_px: float


def revisited(frames: Sequence[Frame], numbers: Sequence[int], match: Match | None) -> list[Frame]:
    """The frames of one camera, of which these `numbers` show one pass. `match` is sure."""
    frames, observations = list(frames), observations_of(frames[number] for number in numbers)
    first_s, last_s = to_seconds(observations[0].time), to_seconds(observations[-1].time)
    wanting = [
        number
        for number, frame in enumerate(frames)
        if frame.exposure
        and first_s - _AROUND_S < frame.exposure.middle_s < last_s + _AROUND_S
        and _is_wanting(frame, number in numbers)
    ]
    if not wanting or not all(observation.site for observation in observations):
        return frames
    if match:
        orbit, offset_s = match.orbit, match.clock_offset_s
    elif len(observations) >= _FEWEST_TO_FIT and (fit := quiet_fit(observations, Known())):
        orbit, offset_s = fit.orbit, 0.0
    else:
        return frames
    miss_deg, regained = _miss_deg(observations, orbit, offset_s), []
    for number in wanting:
        frame = frames[number]
        due = _due(frame, orbit, offset_s, (first_s, last_s), miss_deg)
        if due and (better := _with_due_trail(frame, due, may_search=number not in numbers)):
            frames[number] = better
            if number not in numbers:
                regained.append(frame.path.name)
    if regained:
        notify(
            tr(
                "Found where the other frames show that the satellite flew: the trail in {regained}.",
                regained=", ".join(regained),
            )
        )
    return frames


def _is_wanting(frame: Frame, is_in_the_pass: bool) -> bool:
    if not (frame.plate and frame.site and frame.stated) or frame.snapshot or frame.stated.tags.composite:
        return False
    if is_in_the_pass and frame.trail:
        return any(end.flaw == FADES for end in frame.trail.ends)
    return not observations_of([frame])


def _miss_deg(observations: list[Observation], orbit: Orbit, offset_s: float) -> float:
    """How far the measured ends usually lie beside the orbit's path."""
    track, site = Track.of(observations), observations[0].site
    assert site
    here, later = (
        orbit.positions_at(times_s) - teme_from_fixed(site.position_km, times_s)
        for times_s in (track.times_s + offset_s, track.times_s + offset_s + 1)
    )
    return float(np.degrees(np.median(np.abs((normalized(np.cross(here, later)) * track.directions).sum(axis=1)))))


def _due(frame: Frame, orbit: Orbit, offset_s: float, measured_s: tuple[float, float], miss_deg: float) -> _Due | None:
    plate, exposure, site = frame.plate, frame.exposure, frame.site
    assert plate and exposure and site
    middle_s = exposure.middle_s + offset_s
    times_s = middle_s + np.linspace(-0.5, 0.5, _POINTS) * exposure.length_s
    sights = normalized(orbit.positions_at(times_s) - teme_from_fixed(site.position_km, times_s))
    if not frame.is_tracked:  # the stars' centres show the sky at mid-exposure
        sights = teme_from_fixed(fixed_from_teme(sights, times_s), middle_s)
    points_px = _pixels_of(frame, sights @ teme_from_j2000(middle_s))
    inside_px = points_px[
        [not np.isnan(point[0]) and not leaves_the_frame(point, frame.size, 0) for point in points_px]
    ]
    if len(inside_px) < _LEAST_SHARE * _POINTS:
        return None
    curve = Curve.through(inside_px, inside_px[[0, -1]], degree=3)
    miss_px = miss_deg / pixel_deg(plate, inside_px[0])
    if miss_px > _WORST_MISS_PX:
        return None
    speed_px_s = curve.length / (exposure.length_s * (len(inside_px) - 1) / (_POINTS - 1))
    beyond_px = speed_px_s * max(measured_s[0] - exposure.middle_s, exposure.middle_s - measured_s[1], 0)
    across_px = _ACROSS_PX + _SIGMAS * miss_px + _ACROSS_SHARE * beyond_px
    unsure_px = speed_px_s * exposure.length_sigma_s
    along_px = across_px + _SIGMAS * speed_px_s * exposure.sigma_s + unsure_px + _ALONG_SHARE * beyond_px
    slack_px = _LENGTH_PX + _LENGTH_SHARE * curve.length + unsure_px
    return _Due(curve, len(inside_px) == _POINTS, along_px, across_px, slack_px)


def _pixels_of(frame: Frame, directions: Floats) -> Floats:
    """NaN for those that the picture does not show."""
    plate, size = frame.plate, np.array(frame.size)
    assert plate
    points_px = np.tile(size / 2, (len(directions), 1))
    if not np.isfinite(directions).all():
        return points_px * np.nan
    for _ in range(_NEWTON_ROUNDS):
        misses = directions - plate.directions(points_px)
        points_px = (points_px + (np.linalg.pinv(slopes_of(plate, points_px)) @ misses[..., None])[..., 0]).clip(
            0, size
        )
    is_met = angle_deg(plate.directions(points_px), directions) < _SETTLED_PX * pixel_deg(plate, size / 2)
    return np.where(is_met[:, None], points_px, np.nan)


def _with_due_trail(frame: Frame, due: _Due, may_search: bool) -> Frame | None:
    """None if the frame has nothing there that can be measured."""
    lines = frame.candidates if may_search else filter(None, [frame.trail])
    found = next((line for line in lines if not line.motion_doubt and _lies_on(line, due)), None)
    if found is None and may_search:
        found = _searched(frame, due)
    if found is None:
        return None
    trail = _with_true_ends(found if found.course_px @ due.curve.axes[0] > 0 else found.reversed, due).cleared
    if all(end.flaw for end in trail.ends):
        return None
    others = [line for line in frame.candidates if not line.is_same_line(found)]
    return with_trail(with_candidates(frame, [trail, *others]), trail)


def _searched(frame: Frame, due: _Due) -> Trail | None:
    try:
        pixels = read_picture(frame.path).pixels
    except InputError:  # it has gone since it was first read
        return None
    trail = trail_near(pixels, flatten(pixels), due.curve, due.along_px, due.across_px)
    return trail if trail and _lies_on(trail, due) else None


def _lies_on(trail: Trail, due: _Due) -> bool:
    curve = due.curve
    along, across = curve.along_and_across(trail.ends_px)
    aside_px = across - np.polyval(curve.bend, along)
    is_within = along.min() > -due.along_px and along.max() < curve.length + due.along_px
    is_parallel = np.ptp(aside_px) < _ACROSS_PX + _ACROSS_SHARE * curve.length
    is_near = np.abs(aside_px).max() < due.across_px
    return bool(is_within and is_parallel and is_near and np.ptp(along) > _LEAST_SHARE * curve.length)


def _with_true_ends(trail: Trail, due: _Due) -> Trail:
    """A trail that is as long as is due was ended by the shutter, however dim. A shorter one has lost an end."""
    if not due.is_whole or any(end.flaw not in (None, FADES) for end in trail.ends):
        return trail
    lacks_px = due.curve.length - float(np.hypot(*trail.course_px))
    start, end = trail.ends
    if abs(lacks_px) < due.length_slack_px:
        start, end = (
            replace(each, flaw=None, sigma_px=max(each.sigma_px, due.length_slack_px)) if each.flaw else each
            for each in trail.ends
        )
    elif not (start.flaw or end.flaw) and abs(lacks_px) > due.length_slack_px + _SIGMAS * max(
        start.sigma_px, end.sigma_px
    ):
        start, end = (replace(each, sigma_px=max(each.sigma_px, abs(lacks_px))) for each in trail.ends)
    return replace(trail, ends=(start, end))
