"""The passes of a whole catalogue round one time, sampled along their way across the sky.

Each satellite is taken to circle evenly from one state, which is good to seconds and far quicker than a search.
"""

import math
from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np

from tarvos3d.base.arrays import Flags, Floats, Indices
from tarvos3d.base.earth import SPIN_RAD_S
from tarvos3d.determine.geometry import circle_rate_rad_s, lengths
from tarvos3d.determine.identify.prior import showing
from tarvos3d.determine.sighting.model import SightingModel
from tarvos3d.kernels.extinction import extinction_mag
from tarvos3d.measurements.sighting import Sighting
from tarvos3d.orbits.catalogue import Catalogue
from tarvos3d.passes.brightness import dimming_mag, which_are_flat
from tarvos3d.sky.bodies import sun_km
from tarvos3d.sky.frames import cross, dot, normalized, turned_about_pole
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import to_datetime

REACH_S = 2600.0  # of the tops from the time: half of the shortest revolution
_FLOOR_DEG = 5.0
_HIGHEST_RADIUS_KM = 12_000.0  # no eye sees one that is further out
_SUNLIT = 0.5


@dataclass(frozen=True)
class Flybys:
    """A row for each pass that gets above the horizon."""

    indices: Indices  # in the catalogue
    positions: Floats  # at the time that they are taken round
    velocities: Floats
    tops_s: Floats  # counted from that time
    halves_s: Floats  # half of how long each is up
    are_flat: Flags

    @classmethod
    def near(cls, catalogue: Catalogue, zenith: SightingModel) -> "Flybys":
        positions, velocities = catalogue.states_at(zenith.time_s)
        (indices,) = np.nonzero(lengths(positions) < _HIGHEST_RADIUS_KM)
        positions, velocities = positions[indices], velocities[indices]
        tops_s = zenith.late_s(positions, velocities)
        offsets_km, motions = zenith.seen(positions, velocities, tops_s)
        radii_km, floor_rad = lengths(positions), math.radians(_FLOOR_DEG)
        # The pass is the chord of a cap round the site, on the sphere of the orbit.
        cap_rad = np.arccos(lengths(zenith.site_km) / radii_km * math.cos(floor_rad)) - floor_rad
        poles = normalized(cross(offsets_km + zenith.site_km, motions))
        aside_rad = np.arcsin(dot(poles, normalized(zenith.site_km)))
        halves_s = np.arccos(np.cos(cap_rad) / np.cos(aside_rad)) / circle_rate_rad_s(radii_km)
        are_flat = which_are_flat([catalogue.orbits[index] for index in indices.tolist()])
        return cls(indices, positions, velocities, tops_s, halves_s, are_flat)[halves_s > 0]

    def __getitem__(self, rows: Indices | Flags) -> "Flybys":
        return Flybys(*(getattr(self, field.name)[rows] for field in fields(self)))

    def __len__(self) -> int:
        return len(self.indices)


def zenith_model(site: Site, time_s: float) -> SightingModel:
    return SightingModel(Sighting(to_datetime(time_s)), site)


class Paths:
    """Passes at even steps. Each array is (passes, steps), and a vector adds north, east and up as its first axis."""

    def __init__(self, flybys: Flybys, zenith: SightingModel, steps: int) -> None:
        self.steps_s = 2 * flybys.halves_s / steps
        self.times_s = flybys.tops_s[:, None] + self.steps_s[:, None] * (np.arange(steps) - (steps - 1) / 2)
        offsets_km, motions = zenith.seen(flybys.positions, flybys.velocities, self.times_s.T)
        offsets_km, motions = offsets_km.swapaxes(0, 1), motions.swapaxes(0, 1)
        self.ranges_km = lengths(offsets_km)
        self.directions = np.moveaxis(offsets_km @ zenith.north_east_up.T, -1, 0) / self.ranges_km
        self._motions = np.moveaxis(motions @ zenith.north_east_up.T, -1, 0)
        turns_rad = SPIN_RAD_S * self.times_s  # of the Earth, which `seen` holds still, against the Sun
        self.showing = showing(turned_about_pole(offsets_km + zenith.site_km, turns_rad), zenith.time_s)
        sunward = normalized(sun_km(zenith.time_s))
        above_air_mag = dimming_mag(turned_about_pole(offsets_km, turns_rad), sunward, flybys.are_flat[:, None])
        self.dimming_mag = above_air_mag + extinction_mag(self.directions[2])

    @cached_property
    def alts_deg(self) -> Floats:
        return np.degrees(np.arcsin(self.directions[2].clip(-1, 1)))

    @cached_property
    def azs_deg(self) -> Floats:
        return np.degrees(np.arctan2(self.directions[1], self.directions[0]))

    @cached_property
    def headings_deg(self) -> Floats:
        """The direction of flight over the ground."""
        return np.degrees(np.arctan2(self._motions[1], self._motions[0]))

    @cached_property
    def rates_deg_s(self) -> Floats:
        return np.degrees(np.sqrt((self._across_sight**2).sum(axis=0)) / self.ranges_km)

    @cached_property
    def goings_deg(self) -> Floats:
        """The direction of flight on the sky, clockwise from up."""
        north, east, _ = self.directions
        return np.degrees(
            np.arctan2(north * self._across_sight[1] - east * self._across_sight[0], self._across_sight[2])
        )

    @cached_property
    def _across_sight(self) -> Floats:
        return self._motions - self.directions * (self._motions * self.directions).sum(axis=0)

    @cached_property
    def is_sunlit(self) -> Flags:
        return self.showing > _SUNLIT

    @cached_property
    def brightest(self) -> Indices:
        """The step of each pass at which it shows best. One that is all in the shadow has its highest."""
        return np.argmin(self.dimming_mag - 2.5 * np.log10(self.showing), axis=1)

    def at(self, values: Floats, steps: Indices) -> Floats:
        return np.take_along_axis(values, steps[:, None], axis=1)[:, 0]
