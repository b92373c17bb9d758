"""One photograph as measured, and the observations that it gives."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import timedelta
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from tarvos3d.base.arrays import Floats
from tarvos3d.base.errors import InputError
from tarvos3d.determine.observation import Observation
from tarvos3d.photos.plate import Plate, pixel_deg
from tarvos3d.photos.timing import Exposure
from tarvos3d.photos.trail_ends import End, leaves_the_frame
from tarvos3d.photos.trails import Trail
from tarvos3d.sky.frames import fixed_from_teme, lon_lat_deg, ra_dec_deg, teme_from_fixed, teme_from_j2000
from tarvos3d.sky.site import Site

_DRAGGED_SIGMA_PX = 2.0


@dataclass(frozen=True, eq=False)
class Frame:
    """Points are in pixels of the upright picture: x right and y down, from its top left corner."""

    path: Path
    size: tuple[int, int] = (0, 0)  # width and height; zero for a file that cannot be read
    stars_px: Floats = field(default_factory=lambda: np.empty((0, 2)))  # those matched
    plate: Plate | None = None
    exposure: Exposure | None = None
    site: Site | None = None
    is_tracked: bool = False  # the camera followed the stars
    trail: Trail | None = None  # in the direction of flight
    frame_problem: str | None = None  # with the file, its time or its stars
    trail_problem: str | None = None  # which drawing the trail cures

    @property
    def problem(self) -> str | None:
        """Why the frame gives no observation."""
        return self.frame_problem or self.trail_problem

    @property
    def ends_px(self) -> Floats | None:
        """Start, then end."""
        return None if self.trail is None else self.trail.ends_px


def with_ends(frame: Frame, ends_px: ArrayLike) -> Frame:
    """The frame with its trail where the user puts it. An end that was not moved stays what it was."""
    points = np.array(ends_px, dtype=float)
    if points.shape != (2, 2) or not np.isfinite(points).all() or np.array_equal(*points):
        raise InputError("A trail needs two different ends, each with x and y.")

    def end_at(point: Floats) -> End:
        for end in frame.trail.ends if frame.trail else ():
            if np.allclose(end.point_px, point, rtol=0, atol=0.01):
                return end
        return End(point, _DRAGGED_SIGMA_PX, "leaves the frame" if leaves_the_frame(point, frame.size, 1) else None)

    return with_trail(frame, Trail((end_at(points[0]), end_at(points[1]))))


def with_trail(frame: Frame, trail: Trail) -> Frame:
    flaws = [end.flaw for end in trail.ends if end.flaw]
    problem = f"Neither end can be measured: the trail {' and '.join(dict.fromkeys(flaws))}."
    return replace(frame, trail=trail, trail_problem=problem if len(flaws) == 2 else None)


def observations_of(frames: Iterable[Frame]) -> list[Observation]:
    """One for each end that the shutter made, in time order."""
    found = []
    for frame in frames:
        if frame.problem or not (frame.trail and frame.plate and frame.exposure):
            continue
        exposure = frame.exposure
        for end, after_s in zip(frame.trail.ends, (0, exposure.length_s), strict=True):
            if end.flaw is None:
                direction = frame.plate.directions(end.point_px[None])[0]
                turn_s = 0 if frame.is_tracked else after_s - exposure.length_s / 2
                ra_deg, dec_deg = map(float, _after_the_turn(direction, exposure.middle_s, turn_s))
                sigma_px = math.hypot(end.sigma_px, frame.plate.sigmas_px(end.point_px[None])[0])
                sigmas = sigma_px * pixel_deg(frame.plate, end.point_px), exposure.sigma_s
                time = exposure.start + timedelta(seconds=after_s)
                found.append(Observation(time, ra_deg, dec_deg, frame.site, *sigmas, source=frame.path.name))
    return sorted(found, key=lambda one: one.time)


def _after_the_turn(direction: Floats, middle_s: float, turn_s: float) -> tuple[Floats, Floats]:
    """The stars' centres show the sky at mid-exposure. Before and after, a fixed camera's pixel sees another place."""
    if not turn_s:
        return lon_lat_deg(direction)
    fixed = fixed_from_teme(teme_from_j2000(middle_s) @ direction, middle_s)
    return ra_dec_deg(teme_from_fixed(fixed, middle_s + turn_s), middle_s + turn_s)
