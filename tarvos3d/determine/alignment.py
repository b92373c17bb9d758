"""Slides a track in time against published orbits, to find the clock offset at which each fits best."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from tarvos3d.base.arrays import Flags, Floats
from tarvos3d.base.earth import SPIN_RAD_S
from tarvos3d.determine.geometry import misses_deg, on_sphere, track_axes
from tarvos3d.determine.track import Track
from tarvos3d.orbits.catalogue import Catalogue
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.sky.frames import dot, normalized, turned_about_pole

CLOCK_ERROR_S = 900.0
_ROUGH_MISS_DEG = 6.0  # what is worth a closer look
_MOST_ALIGNED = 40  # at one offset


@dataclass(frozen=True)
class Alignment:
    orbit: Orbit
    offset_s: float
    misses_deg: Floats  # (2, points)
    range_km: float

    @property
    def rms_deg(self) -> float:
        return math.sqrt((self.misses_deg**2).sum(axis=0).mean())


class MovableTrack:
    """One pass whose times may all be off by the same amount."""

    def __init__(self, observed: Track, from_alt_az: Flags) -> None:
        self.observed, self._from_alt_az = observed, from_alt_az
        self._middle = len(observed) // 2
        self.middle_s = float(observed.times_s[self._middle])
        self.shows_motion = bool(np.ptp(observed.times_s) > 0)
        self._axes = track_axes(observed.directions, np.array([0.36, 0.48, 0.8]))  # any two axes will do

    def alignments(self, catalogue: Catalogue, near_s: float) -> list[Alignment]:
        """The satellites that come near the track at an offset within CLOCK_ERROR_S of the one given."""
        site_km, direction = self._sight(self._middle, near_s)
        if direction @ normalized(site_km) < -0.1:  # at this hour, that part of the sky is below the horizon
            return []
        with np.errstate(invalid="ignore", divide="ignore"):
            indices, offsets_s = self._rough(catalogue, near_s)
            found = [self._aligned(catalogue.orbits[index], s) for index, s in zip(indices, offsets_s, strict=True)]
        return [one for one in found if one.rms_deg < _ROUGH_MISS_DEG and abs(one.offset_s - near_s) <= CLOCK_ERROR_S]

    def _sight(self, rows: int | slice, offset_s: ArrayLike) -> tuple[Floats, Floats]:
        """Sites and directions, had the clock been right. The site turns with the Earth; the stars do not."""
        turn_rad = SPIN_RAD_S * np.asarray(offset_s)
        directions = turned_about_pole(self.observed.directions[rows], turn_rad * self._from_alt_az[rows])
        return turned_about_pole(self.observed.sites_km[rows], turn_rad), directions

    def _rough(self, catalogue: Catalogue, near_s: float) -> tuple[list[int], list[float]]:
        """Screens the whole catalogue from one state each, taking every satellite to circle evenly."""
        positions, velocities = catalogue.states_at(self.middle_s + near_s)
        radii_km = np.sqrt(dot(positions, positions))
        outward, climbs = positions / radii_km[:, None], dot(positions, velocities) / radii_km
        # Those over the far side of the Earth cannot arrive in time.
        near = np.flatnonzero(dot(outward, normalized(self._sight(self._middle, near_s)[0])) > -0.2)
        radii_km, outward, climbs = radii_km[near], outward[near], climbs[near]
        level = velocities[near] - outward * climbs[:, None]
        ahead, rates_rad_s = normalized(level), np.sqrt(dot(level, level)) / radii_km
        delays_s = np.zeros(len(near))
        for _ in range(3):
            point = on_sphere(*self._sight(self._middle, near_s + delays_s), radii_km + climbs * delays_s)
            delays_s = np.arctan2(dot(point, ahead), dot(point, outward)) / rates_rad_s
            delays_s = np.clip(np.nan_to_num(delays_s), -CLOCK_ERROR_S - 60, CLOCK_ERROR_S + 60)
        worst_cos = np.ones(len(near))
        for row in {0, len(self.observed) - 1}:
            elapsed_s = (delays_s + self.observed.times_s[row] - self.middle_s)[:, None]
            angle_rad = rates_rad_s[:, None] * elapsed_s
            there = (outward * np.cos(angle_rad) + ahead * np.sin(angle_rad)) * (
                radii_km[:, None] + climbs[:, None] * elapsed_s
            )
            sites_km, directions = self._sight(row, near_s + delays_s)
            worst_cos = np.minimum(worst_cos, dot(normalized(there - sites_km), directions))
        # An ellipse strays from that circle, so the few of them get more room.
        allowed_deg = _ROUGH_MISS_DEG + np.minimum(300 * catalogue.eccentricities[near], 40)
        share = np.degrees(np.arccos(np.minimum(worst_cos, 1))) / allowed_deg
        best = np.argsort(share)[: _MOST_ALIGNED if self.shows_motion else None]
        best = best[share[best] < 1]
        return near[best].tolist(), (near_s + delays_s[best]).tolist()

    def _aligned(self, orbit: Orbit, offset_s: float) -> Alignment:
        """Newton's method on the offset, with the satellite's true motion."""
        for _ in range(6):
            offsets_s = np.array([[offset_s], [offset_s + 0.1]])
            positions = orbit.positions_at((self.observed.times_s + offsets_s).ravel()).reshape(2, -1, 3)
            sights_km = positions - self._sight(slice(None), offsets_s)[0]
            sights_km = turned_about_pole(sights_km, -SPIN_RAD_S * offsets_s * self._from_alt_az)
            misses, later = misses_deg(sights_km, self.observed.directions, self._axes)
            slope = (later - misses) / 0.1
            # The small constant holds a satellite that stands still, and so tells nothing of the clock.
            step_s = float(np.clip(-(slope * misses).sum() / ((slope**2).sum() + 1e-9), -300, 300))
            if not abs(step_s) > 0.01:
                break
            offset_s += step_s
        return Alignment(orbit, float(offsets_s[0, 0]), misses, float(np.linalg.norm(sights_km[0, self._middle])))
