"""What a user can correct in a frame. Each function returns a new frame, and leaves the old one as it was."""

import math
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

import numpy as np
from numpy.typing import ArrayLike

from tarvos3d.base.arrays import Floats
from tarvos3d.base.errors import InputError, require_between
from tarvos3d.base.language import to_translate, tr
from tarvos3d.formats.observations.options import LONGEST_EXPOSURE_S, SHORTEST_EXPOSURE_S
from tarvos3d.photos.choice import by_itself
from tarvos3d.photos.dots import placed
from tarvos3d.photos.frame import Frame, with_candidates, with_trail
from tarvos3d.photos.read.picture import read_picture
from tarvos3d.photos.read.timing import exposure_of
from tarvos3d.photos.snapshots.dot import Dot
from tarvos3d.photos.snapshots.snapshot import Snapshot
from tarvos3d.photos.stars.detection import find_stars
from tarvos3d.photos.stars.flatten import flatten
from tarvos3d.photos.stars.named_stars import solve_from_names
from tarvos3d.photos.survey import as_snapshot, surveyed
from tarvos3d.photos.trails.ends import LEAVES, End, leaves_the_frame
from tarvos3d.photos.trails.trail import Trail

_DRAGGED_SIGMA_PX = 2.0
_UNMOVED_PX = 0.01
_SNAP_SHARE = 0.008  # of the longer side: a click this near to a dot means that dot


def with_point(frame: Frame, x: float, y: float) -> Frame:
    """The frame as a snapshot, with the satellite at this pixel of the upright picture."""
    if not all(frame.size):
        problem = frame.file_problem or tr("A video has no picture to point into.")
        raise InputError(f"{frame.path}: {problem}", "point")
    width, height = frame.size
    if not (0 <= x <= width and 0 <= y <= height):
        raise InputError(
            tr(
                "The point {x:g},{y:g} is outside the upright picture of {width} × {height} pixels.",
                x=x,
                y=y,
                width=width,
                height=height,
            ),
            "point",
        )
    snapshot = frame.snapshot or Snapshot()
    dot = min(snapshot.dots, key=lambda dot: math.dist(dot.point_px, (x, y)), default=None)
    if dot is None or math.dist(dot.point_px, (x, y)) > _SNAP_SHARE * max(frame.size):
        dot = Dot(np.array([x, y], dtype=float))
    pointed = placed(replace(frame, snapshot=snapshot, trail=None), dot)
    sighting, attitude = pointed.sighting, pointed.snapshot and pointed.snapshot.attitude
    if sighting and sighting.alt_deg is None and (frame.plate or (attitude and attitude.has_alt)):
        raise InputError(
            tr("The point {x:g},{y:g} is below the horizon. Count from the top left corner.", x=x, y=y), "point"
        )
    return pointed


def with_candidate(frame: Frame, place: int) -> Frame:
    """The frame with `frame.candidates[place]` as its trail, also if that was set aside.

    Unless a catalogue has named it, it flies the way that is nearer to the trail it replaces, or else as listed.
    The user should see that way, and be able to reverse it.
    """
    if not 0 <= place < len(frame.candidates):
        raise InputError(
            tr(
                "There is no trail {place}: {candidates_count} were found.",
                place=place + 1,
                candidates_count=len(frame.candidates),
            ),
            "trail",
        )
    trail = frame.candidates[place]
    if frame.trail and not trail.name and trail.course_px @ frame.trail.course_px < 0:
        trail = trail.reversed
    return with_trail(frame, trail)


def with_ends(frame: Frame, ends_px: ArrayLike) -> Frame:
    """The frame with its trail where the user draws it: start, then end.

    An end that was not moved stays what it was.
    """
    points = np.array(ends_px, dtype=float)
    if points.shape != (2, 2) or not np.isfinite(points).all() or np.array_equal(*points):
        raise InputError(tr("A trail needs two different ends, each with x and y."))

    old_ends = frame.trail.ends if frame.trail else ()

    def end_at(point: Floats) -> End:
        for end in old_ends:
            if np.allclose(end.point_px, point, rtol=0, atol=_UNMOVED_PX):
                return end
        flaw = LEAVES if leaves_the_frame(point, frame.size, margin_px=1) else None
        return End(point, _DRAGGED_SIGMA_PX, flaw)

    return with_trail(frame, Trail((end_at(points[0]), end_at(points[1]))))


def with_trail_reversed(frame: Frame) -> Frame:
    if frame.trail is None:
        raise InputError(tr("There is no trail to reverse. Choose or draw one first."))
    return with_trail(frame, frame.trail.reversed)


def with_trail_as_marked(frame: Frame) -> Frame:
    """The user says that the trail shown is the satellite's, and that it flew that way."""
    return with_trail(frame, frame.trail) if frame.trail else frame


def would_be_measured(frame: Frame) -> bool:
    """Whether that is all that its trail lacks."""
    return with_trail_as_marked(frame).trail_problem is None


def with_exposure(frame: Frame, length_s: float, start: datetime | None = None) -> Frame:
    """The frame with the shutter open for so long.

    `start` replaces the frame's own time, or supplies one that is missing.
    """
    require_between(
        length_s, SHORTEST_EXPOSURE_S, LONGEST_EXPOSURE_S, to_translate("The exposure in seconds"), "exposure"
    )
    if frame.stated is None:
        raise InputError(f"{frame.path}: {frame.problem}")
    tags, options = frame.stated.tags.with_exposure(length_s), frame.stated.options
    if start is not None:
        tags = replace(tags, time=start, has_fraction=bool(start.microsecond), time_mark="start")
        options = replace(options, clock_offset_s=0.0)
    stated = replace(frame.stated, tags=tags, options=options)
    timed = replace(frame, stated=stated, exposure=exposure_of(tags, options, stated.number), time_problem=None)
    if timed.snapshot:  # the planets stood elsewhere then, but the dot is still the one
        timed = placed(timed, timed.snapshot.chosen)
    # The names rested on the old timing.
    timed = with_candidates(timed, [trail.nameless for trail in timed.candidates])
    if frame.trail is None and timed.snapshot:
        return timed
    if frame.trail is None:
        return by_itself(timed, options.direction)
    return replace(timed, trail=frame.trail.nameless)


def with_named_stars(frame: Frame, named: Sequence[tuple[ArrayLike, str]]) -> Frame:
    """Solved from three or more stars, each a clicked pixel and a name. This reads the picture again."""
    if frame.stated is None:
        raise InputError(f"{frame.path}: {frame.problem}")
    picture = read_picture(frame.path)
    flat = flatten(picture.pixels)
    stars = find_stars(picture.pixels, flat)
    plate, stars_px, matched = solve_from_names(named, stars, frame.size)
    solved = replace(frame, plate=plate, stars_px=stars_px, stars_problem=None, snapshot=None)
    solved = surveyed(solved, picture, flat, stars, matched)
    if not frame.trail and (snapped := as_snapshot(solved, picture, flat, stars)).snapshot:
        chosen = frame.snapshot and frame.snapshot.chosen
        return with_point(snapped, *chosen.point_px) if chosen else placed(snapped)
    was_drawn, is_found_again = frame.chosen is None, solved.chosen is not None
    if frame.trail and not frame.trail_problem and (was_drawn or is_found_again):
        return solved
    return by_itself(solved, frame.stated.options.direction)
