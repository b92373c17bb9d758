"""One photograph as measured, and the observations or the sighting that it gives."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import timedelta
from pathlib import Path
from typing import Any

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.base.language import to_translate, tr
from tarvos3d.measurements.observation import Observation
from tarvos3d.measurements.sighting import LONGEST_DOUBT_S, Sighting
from tarvos3d.photos.read.timing import Exposure, Stated, exposure_of
from tarvos3d.photos.snapshots.dot import Dot
from tarvos3d.photos.snapshots.snapshot import BY_TIME, Snapshot, aim_doubt_px, placed_by_plate
from tarvos3d.photos.stars.drift import follows_the_stars
from tarvos3d.photos.stars.plate import Plate, pixel_deg
from tarvos3d.photos.stars.sky_map import SkyMap
from tarvos3d.photos.trails.ends import End
from tarvos3d.photos.trails.trail import Trail
from tarvos3d.sky.frames import (
    angle_deg,
    fixed_from_teme,
    lon_lat_deg,
    ra_dec_deg,
    teme_from_fixed,
    teme_from_j2000,
)
from tarvos3d.sky.site import Site

FASTEST_DEG_S = 2.8  # 7.8 km/s, overhead at 160 km, where an orbit lasts for hours
_FASTEST_MEASURED_DEG_S = 6.0  # up to here, an exposure stated a few times too short would explain it
_USUAL_DEG_S = 1.0
LONGEST_SNAP_S = 2.0  # a longer exposure was meant to show stars and a trail
_NO_SITE = to_translate("Its stars are known, but not where it was taken. Give `site`.")


@dataclass(frozen=True, eq=False)
class Frame:
    """Points are in pixels of the upright picture: x right and y down, from its top left corner."""

    path: Path
    size: tuple[int, int] = (0, 0)  # width and height; zero for a video, or a file that cannot be read
    stars_px: Floats = field(default_factory=lambda: np.empty((0, 2)))  # those matched
    plate: Plate | None = None
    exposure: Exposure | None = None
    site: Site | None = None
    sky: SkyMap | None = None
    candidates: tuple[Trail, ...] = ()  # the likeliest first, and those set aside last
    trail: Trail | None = None  # in the direction of flight
    stated: Stated | None = None  # what the exposure follows from
    star_shapes: tuple[Floats, Floats] | None = None  # points and second moments of some bright stars
    file_problem: str | None = None
    time_problem: str | None = None
    stars_problem: str | None = None
    trail_problem: str | None = None  # which choosing or drawing the trail cures
    snapshot: Snapshot | None = None  # if it is taken for a dot at one moment, and not for a trail

    @property
    def camera(self) -> str:
        """Make, model and serial number, as far as the file tells."""
        return self.stated.tags.camera if self.stated else ""

    def timed_as(self, other: "Frame") -> "Frame":
        return replace(self, stated=other.stated, exposure=other.exposure)

    @property
    def frame_problem(self) -> str | None:
        """What is wrong with the file, its time or its stars."""
        return " ".join(map(tr, filter(None, (self.file_problem, self.time_problem, self.stars_problem)))) or None

    @property
    def problem(self) -> str | None:
        """Why the frame gives no observation, or what keeps a snapshot's sighting vague."""
        if not (self.snapshot and self.exposure):
            return self.frame_problem or self._speed_problem or self.trail_problem
        if self.plate and not self.site:
            return tr(_NO_SITE)
        if self.snapshot.placed_by == BY_TIME and self.stars_problem and self.exposure.length_s > LONGEST_SNAP_S:
            return tr("{stars_problem} Only its time is used.", stars_problem=self.stars_problem)
        return self.snapshot.question

    @property
    def sighting(self) -> Sighting | None:
        """What a snapshot says. While its dot is open, that is where the phone was aimed, with a wide doubt."""
        return self.sighting_at(self.snapshot.chosen) if self.snapshot else None

    def sighting_at(self, dot: Dot | None) -> Sighting | None:
        """The same, if that dot were the satellite."""
        snapshot, exposure = self.snapshot, self.exposure
        if not (snapshot and exposure and self.stated) or (self.plate and not self.site):
            return None
        timed = Sighting(
            exposure.start + timedelta(seconds=exposure.length_s / 2),
            site=self.site,
            time_doubt_s=min(math.hypot(exposure.sigma_s, exposure.length_s / math.sqrt(12)), LONGEST_DOUBT_S),
            from_snapshot=True,
            phone=self.stated.tags.sensors.phone,
        )
        point_px, doubt_px = (dot.point_px, 0.0) if dot else (np.array(self.size) / 2, aim_doubt_px(self.size))
        if self.plate:
            return placed_by_plate(timed, self.plate, point_px, doubt_px)
        if snapshot.attitude:
            return snapshot.attitude.placed(timed, point_px, math.degrees(doubt_px / snapshot.attitude.focal_px))
        return timed

    @property
    def ends_px(self) -> Floats | None:
        """Start, then end."""
        return None if self.trail is None else self.trail.ends_px

    @property
    def trails(self) -> tuple[Trail, ...]:
        """The candidates that are taken for satellites."""
        return tuple(trail for trail in self.candidates if trail.doubt is None)

    @property
    def chosen(self) -> int | None:
        """The trail's place among the candidates. None if there is no trail, or it was drawn."""
        for place, candidate in enumerate(self.candidates):
            if self.trail and self.trail.is_same_line(candidate):
                return place
        return None

    @property
    def centre(self) -> Floats | None:
        """The J2000 direction of the picture's middle."""
        return self.plate.directions(np.array([self.size]) / 2)[0] if self.plate else None

    @property
    def is_tracked(self) -> bool:
        """Whether the camera followed the stars."""
        if not (self.plate and self.exposure and self.star_shapes and len(self.star_shapes[0])):
            return False
        return follows_the_stars(self.plate, *self.star_shapes, self.exposure.length_s)

    def speed_deg_s(self, trail: Trail) -> float | None:
        """One that is cut off was faster."""
        if not (self.plate and self.exposure):
            return None
        return float(angle_deg(*self.plate.directions(trail.ends_px))) / self.exposure.length_s

    def is_measurable(self, trail: Trail) -> bool:
        """Whether the trail could be a satellite's, by its speed alone."""
        return (self.speed_deg_s(trail) or 0) <= _FASTEST_MEASURED_DEG_S

    @property
    def speed_doubt(self) -> str | None:
        speed_deg_s = self.trail and self.speed_deg_s(self.trail)
        if not speed_deg_s or speed_deg_s <= FASTEST_DEG_S:
            return None
        return tr(
            "Its trail would cross {speed_deg_s:.1f}° a second, faster than any satellite. If the picture took "
            "longer than it states, give the true `exposure_s` with `override`.",
            speed_deg_s=speed_deg_s,
        )

    @property
    def _speed_problem(self) -> str | None:
        return self.speed_doubt if self.trail and not self.is_measurable(self.trail) else None

    @property
    def time_sigma_s(self) -> float:
        """The uncertainty of the times of the trail's ends.

        If it is too fast, they may be off by as long as a satellite would take.
        """
        assert self.exposure
        if not (self.trail and self.speed_doubt):
            return self.exposure.sigma_s
        length_deg = (self.speed_deg_s(self.trail) or 0) * self.exposure.length_s
        return max(self.exposure.sigma_s, length_deg / _USUAL_DEG_S)


def retimed(frame: Frame, **tags: Any) -> Frame:
    """The frame as if its file had stated these tags."""
    if not (frame.stated and frame.exposure and frame.plate):
        return frame
    stated = replace(frame.stated, tags=replace(frame.stated.tags, **tags))
    return replace(frame, stated=stated, exposure=exposure_of(stated.tags, stated.options, stated.number))


def with_candidates(frame: Frame, candidates: Iterable[Trail]) -> Frame:
    """Each is judged by its speed, as far as the exposure is known, and those set aside go last."""
    knows_exposure = frame.exposure is not None and not frame.exposure.may_be_longer
    judged = []
    for trail in candidates:
        speed_deg_s, doubt = frame.speed_deg_s(trail) or 0, None
        if knows_exposure and speed_deg_s > FASTEST_DEG_S:
            doubt = tr(
                "would cross {speed_deg_s:.1f}° a second in the exposure stated, faster than any satellite",
                speed_deg_s=speed_deg_s,
            )
        judged.append(replace(trail, motion_doubt=doubt))
    return replace(
        frame, candidates=tuple(sorted(judged, key=lambda trail: (trail.doubt is not None, not trail.is_doubtful)))
    )


def with_trail(frame: Frame, trail: Trail) -> Frame:
    # A candidate's name holds only for the way that it runs.
    trail = next(
        (candidate for candidate in frame.candidates if np.array_equal(candidate.ends_px, trail.ends_px)), trail
    )
    flaws = [end.flaw for end in trail.ends if end.flaw]
    problem = None
    if len(flaws) == len(trail.ends):
        problem = tr(
            "Neither end can be measured: the trail {flaws}.", flaws=tr(" and ").join(map(tr, dict.fromkeys(flaws)))
        )
    # Among known stars, a trail says more than a dot.
    return replace(frame, trail=trail, trail_problem=problem, snapshot=None if frame.plate else frame.snapshot)


def observations_of(frames: Iterable[Frame]) -> list[Observation]:
    """An observation for each end that the shutter made, in time order."""
    found = []
    for frame in frames:
        if frame.trail and not (frame.problem or frame.snapshot):
            found += observations_along(frame, frame.trail)
    return sorted(found, key=lambda observation: observation.time)


def sightings_of(frames: Iterable[Frame]) -> list[Sighting]:
    """Those of the snapshots, in time order."""
    return sorted(filter(None, (frame.sighting for frame in frames)), key=lambda sighting: sighting.time)


def observations_along(frame: Frame, trail: Trail) -> list[Observation]:
    if frame.exposure is None:
        return []
    timed = zip(trail.ends, (0, frame.exposure.length_s), strict=True)
    found = (observation_at(frame, end, after_s) for end, after_s in timed if end.flaw is None)
    return list(filter(None, found))


def observation_at(frame: Frame, end: End, after_s: float) -> Observation | None:
    """What a point showed so long after the shutter opened."""
    plate, exposure = frame.plate, frame.exposure
    if not (plate and exposure):
        return None
    direction = plate.directions(end.point_px[None])[0]
    turn_s = 0 if frame.is_tracked else after_s - exposure.length_s / 2
    ra_deg, dec_deg = map(float, _after_the_turn(direction, exposure.middle_s, turn_s))
    sigma_px = math.hypot(end.sigma_px, plate.sigmas_px(end.point_px[None])[0])
    sigma_deg = sigma_px * pixel_deg(plate, end.point_px)
    time = exposure.start + timedelta(seconds=after_s)
    sigma_s = max(frame.time_sigma_s, exposure.dial_sigma_s(after_s))
    return Observation(time, ra_deg, dec_deg, frame.site, sigma_deg, sigma_s, source=frame.path.name)


def _after_the_turn(direction: Floats, middle_s: float, turn_s: float) -> tuple[Floats, Floats]:
    """The stars' centres show the sky at mid-exposure. Before and after, a fixed camera's pixel sees another place."""
    if not turn_s:
        return lon_lat_deg(direction)
    fixed = fixed_from_teme(teme_from_j2000(middle_s) @ direction, middle_s)
    return ra_dec_deg(teme_from_fixed(fixed, middle_s + turn_s), middle_s + turn_s)
