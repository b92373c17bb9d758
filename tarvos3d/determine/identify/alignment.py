"""Slides a track in time against published orbits, to find the clock offset at which each fits best."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from tarvos3d.base.arrays import Flags, Floats
from tarvos3d.base.earth import SPIN_RAD_S
from tarvos3d.determine.geometry import lengths, on_sphere, residuals_deg, track_axes
from tarvos3d.measurements.observation import Observation
from tarvos3d.measurements.track import Track
from tarvos3d.orbits.catalogue import Catalogue
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.sky.frames import dot, normalized, turned_about_pole
from tarvos3d.sky.time import HOUR_S

CLOCK_ERROR_S = 900.0
ZONE_HOURS = range(-14, 15)  # by which a wrong time zone can move the times

_ROUGH_MISS_DEG = 6.0  # what is worth a closer look
_MOST_ALIGNED = 40  # at one offset
_ANY_MOTION = np.array([0.36, 0.48, 0.8])  # only the size of a miss counts, so any two axes will do
_LOWEST_SIN_ALT = -0.1
_FAR_SIDE_COS = -0.2  # of the angle from the site at the Earth's centre; from further, none arrives in time
_LONGEST_DELAY_S = CLOCK_ERROR_S + 60
_ROUGH_ROUNDS = 3
# An ellipse strays from a circle, so the few of them get more room.
_ROOM_DEG_PER_ECCENTRICITY, _MOST_ROOM_DEG = 300, 40
_NEWTON_ROUNDS = 6
_PROBE_S, _LONGEST_STEP_S, _SETTLED_S = 0.1, 300, 0.01
_LEAST_SLOPE2 = 1e-9  # holds a satellite that stands still, and so tells nothing of the clock


def hours_and_rest_s(offset_s: float) -> tuple[int, float]:
    """What of an offset is put down to the time zone, and what to the clock."""
    hours = round(offset_s / HOUR_S)
    return hours, offset_s - hours * HOUR_S


@dataclass(frozen=True)
class Alignment:
    orbit: Orbit
    offset_s: float
    residuals_deg: Floats  # (2, points)
    drifts_deg_s: Floats  # how the misses change with the offset, which is the satellite's own motion
    position_km: Floats  # of the satellite at the middle point
    site_km: Floats

    @property
    def range_km(self) -> float:
        return float(lengths(self.position_km - self.site_km))

    @property
    def rms_deg(self) -> float:
        return math.sqrt((self.residuals_deg**2).sum(axis=0).mean())


class MovableTrack:
    """One pass whose times may all be off by the same amount."""

    def __init__(self, observed: Track, from_alt_az: Flags) -> None:
        self.observed, self._from_alt_az = observed, from_alt_az
        self._middle = len(observed) // 2
        self.middle_s, self.shows_motion = observed.middle_s, observed.shows_motion
        self._axes = track_axes(observed.directions, _ANY_MOTION)

    @classmethod
    def of(cls, one_pass: list[Observation]) -> "MovableTrack":
        return cls(Track.of(one_pass), np.array([observation.from_alt_az for observation in one_pass]))

    def alignments(self, catalogue: Catalogue, near_s: float) -> list[Alignment]:
        """The satellites that come near the track at an offset within CLOCK_ERROR_S of the one given."""
        site_km, direction = self._sight(self._middle, near_s)
        if direction @ normalized(site_km) < _LOWEST_SIN_ALT:  # at this hour, that part of the sky is down
            return []
        with np.errstate(invalid="ignore", divide="ignore"):
            indices, offsets_s = self._rough(catalogue, near_s)
            found = [self._aligned(catalogue.orbits[index], s) for index, s in zip(indices, offsets_s, strict=True)]
        return [
            alignment
            for alignment in found
            if alignment.rms_deg < _ROUGH_MISS_DEG and abs(alignment.offset_s - near_s) <= CLOCK_ERROR_S
        ]

    def _sight(self, rows: int | slice, offset_s: ArrayLike) -> tuple[Floats, Floats]:
        """Sites and directions, had the clock been right. The site turns with the Earth; the stars do not."""
        turn_rad = SPIN_RAD_S * np.asarray(offset_s)
        own_turn_rad = np.where(self._from_alt_az[rows], turn_rad, 0)
        directions = turned_about_pole(self.observed.directions[rows], own_turn_rad)
        return turned_about_pole(self.observed.sites_km[rows], turn_rad), directions

    def _rough(self, catalogue: Catalogue, near_s: float) -> tuple[list[int], list[float]]:
        """Screens the whole catalogue from one state each, taking every satellite to circle evenly."""
        positions, velocities = catalogue.states_at(self.middle_s + near_s)
        radii_km = lengths(positions)
        outward, climbs = positions / radii_km[:, None], dot(positions, velocities) / radii_km
        site_km, _ = self._sight(self._middle, near_s)
        near = np.flatnonzero(dot(outward, normalized(site_km)) > _FAR_SIDE_COS)
        radii_km, outward, climbs = radii_km[near], outward[near], climbs[near]
        level = velocities[near] - outward * climbs[:, None]
        ahead, rates_rad_s = normalized(level), lengths(level) / radii_km
        delays_s = np.zeros(len(near))
        for _ in range(_ROUGH_ROUNDS):
            point = on_sphere(*self._sight(self._middle, near_s + delays_s), radii_km + climbs * delays_s)
            delays_s = np.arctan2(dot(point, ahead), dot(point, outward)) / rates_rad_s
            delays_s = np.clip(np.nan_to_num(delays_s), -_LONGEST_DELAY_S, _LONGEST_DELAY_S)
        worst_cos = np.ones(len(near))
        for row in {0, len(self.observed) - 1}:
            elapsed_s = (delays_s + self.observed.times_s[row] - self.middle_s)[:, None]
            angle_rad = rates_rad_s[:, None] * elapsed_s
            towards = outward * np.cos(angle_rad) + ahead * np.sin(angle_rad)
            there_km = towards * (radii_km[:, None] + climbs[:, None] * elapsed_s)
            sites_km, directions = self._sight(row, near_s + delays_s)
            worst_cos = np.minimum(worst_cos, dot(normalized(there_km - sites_km), directions))
        room_deg = np.minimum(_ROOM_DEG_PER_ECCENTRICITY * catalogue.eccentricities[near], _MOST_ROOM_DEG)
        share = np.degrees(np.arccos(np.minimum(worst_cos, 1))) / (_ROUGH_MISS_DEG + room_deg)
        best = np.argsort(share)
        if self.shows_motion:  # a single point is met by all alike, so there is no ranking them yet
            best = best[:_MOST_ALIGNED]
        best = best[share[best] < 1]
        return near[best].tolist(), (near_s + delays_s[best]).tolist()

    def _aligned(self, orbit: Orbit, offset_s: float) -> Alignment:
        """Newton's method on the offset, with the satellite's true motion."""
        for _ in range(_NEWTON_ROUNDS):
            offsets_s = np.array([[offset_s], [offset_s + _PROBE_S]])
            positions = orbit.positions_at((self.observed.times_s + offsets_s).ravel()).reshape(2, -1, 3)
            sites_km, _ = self._sight(slice(None), offsets_s)
            sights_km = positions - sites_km
            sights_km = turned_about_pole(sights_km, np.where(self._from_alt_az, -SPIN_RAD_S * offsets_s, 0))
            misses, later = residuals_deg(sights_km, self.observed.directions, self._axes)
            slope = (later - misses) / _PROBE_S
            step_s = -float((slope * misses).sum() / ((slope**2).sum() + _LEAST_SLOPE2))
            if math.isnan(step_s) or abs(step_s) <= _SETTLED_S:
                break
            offset_s += min(max(step_s, -_LONGEST_STEP_S), _LONGEST_STEP_S)
        return Alignment(
            orbit, float(offsets_s[0, 0]), misses, slope, positions[0, self._middle], sites_km[0, self._middle]
        )
