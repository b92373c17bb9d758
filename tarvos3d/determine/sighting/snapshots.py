"""The measurement model of one phone's snapshots of one pass, which share the error of its compass.

That error is a parameter of the fit, but it has a closed form for any orbit, and so is projected out of the residuals
(Golub and Pereyra's variable projection). Fitting and identifying share the model.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.base.earth import SPIN_RAD_S
from tarvos3d.determine.geometry import lengths
from tarvos3d.determine.sighting.model import (
    ANY_ALT_DEG,
    ANY_MOMENT_S_PER_KM,
    ANY_PLACE_DEG2,
    COLUMNS,
    GOING,
    SIDEWAYS,
    TIME,
    UPWARD,
    SightingModel,
)
from tarvos3d.determine.solver import heavy_tailed
from tarvos3d.measurements.track import PASS_GAP_S
from tarvos3d.sky.frames import cross, wrapped_deg

COMPASS = GOING  # a snapshot shows no direction of flight, so that column holds its share of the compass's error
_SAME_SPOT_KM = 0.2  # the scatter of a phone's position


class Misses(NamedTuple):
    """Computed less observed, for any number of satellites or moments on the leading axes."""

    sigmas: Floats  # (..., snapshots, COLUMNS)
    apart_deg: Floats  # (..., snapshots), once the compass is put right
    compass_errors_deg: Floats  # (..., snapshots), with any turn


class SnapshotPass:
    """`indices` are the places of its snapshots among `all_models`, in time order."""

    def __init__(self, all_models: Sequence[SightingModel], indices: Sequence[int]) -> None:
        self.indices, self.models = list(indices), [all_models[index] for index in indices]
        sightings = [model.sighting for model in self.models]
        self.times_s = np.array([model.time_s for model in self.models])
        self._sites_km = np.array([model.site_km for model in self.models])
        self._axes = np.array([model.north_east_up for model in self.models])
        self._alts_rad = np.radians([sighting.alt_deg or 0 for sighting in sightings])
        self._azs_rad = np.radians([sighting.az_deg or 0 for sighting in sightings])
        self._has_az = np.array([sighting.az_deg is not None for sighting in sightings])
        self._turns_rad = np.radians([sighting.compass_turn_deg or 360 for sighting in sightings])
        self._sigmas_s = np.array([sighting.sigma_s for sighting in sightings])

        self._upward_deg = np.array([sighting.alt_sigma_deg for sighting in sightings])
        self._sideways_deg = np.array([sighting.own_sideways_sigma_deg for sighting in sightings])
        self._has_compass = self._has_az & np.array([sighting.compass_doubt_deg > 0 for sighting in sightings])
        self._compass_deg = max(sighting.compass_doubt_deg for sighting in sightings) or 1.0
        self._weights = self._has_compass * np.cos(self._alts_rad) / self._sideways_deg**2

    @property
    def areas_deg2(self) -> Floats:
        """The part of the sky that each snapshot leaves open, were the compass right."""
        ellipses_deg2 = math.tau * self._upward_deg * self._sideways_deg * (math.tau / self._turns_rad)
        rings_deg2 = math.sqrt(math.tau) * self._upward_deg / ANY_ALT_DEG * ANY_PLACE_DEG2
        return np.where(self._has_az, ellipses_deg2, rings_deg2)

    @property
    def compass_narrowing(self) -> float:
        """By what factor the snapshots narrow the doubt of the compass down: the price of fitting it."""
        return math.sqrt(1 + self._compass_deg**2 * float(self._weights @ np.cos(self._alts_rad)))

    def watched_s(self, positions: Floats) -> Floats:
        """For how long satellites as high as these are in view, to be snapped at any moment."""
        return ANY_MOMENT_S_PER_KM * (lengths(positions) - lengths(self._sites_km[-1]))

    def seen(self, positions: Floats, velocities: Floats) -> tuple[Floats, Floats]:
        """What `misses` takes, from states (rows, all models, 3) at the noted times."""
        positions, velocities = positions[:, self.indices], velocities[:, self.indices]
        both = np.array([positions - self._sites_km, velocities - cross([0, 0, SPIN_RAD_S], positions)])
        offsets_km, motions = (both.swapaxes(1, 2) @ self._axes.swapaxes(1, 2)).swapaxes(1, 2)
        return offsets_km, motions

    def misses(self, offsets_km: Floats, motions: Floats) -> Misses:
        """Offsets from the site and velocities over the ground are (..., snapshots, 3), as north, east and up."""
        ranges_km = lengths(offsets_km)
        directions = offsets_km / ranges_km[..., None]
        north, east = directions[..., 0], directions[..., 1]
        # Of rival azimuths the nearest is taken, and where there is none, the satellite's own.
        apart_rad = np.arctan2(east, north) - self._azs_rad
        turns_rad = np.where(self._has_az, np.round(apart_rad / self._turns_rad) * self._turns_rad, apart_rad)
        # A weighted mean of directions, with the prior as one more. Unlike one of angles, it is smooth overhead.
        pulls = self._weights * np.hypot(north, east)
        across = (pulls * np.sin(apart_rad - turns_rad)).sum(axis=-1, keepdims=True)
        along = (pulls * np.cos(apart_rad - turns_rad)).sum(axis=-1, keepdims=True)
        shared_rad = np.arctan2(across, along + self._compass_deg**-2) * self._has_compass
        azs_rad = self._azs_rad + turns_rad + shared_rad

        towards, upward, sideways = self._on_the_sky(directions, azs_rad)
        _, climbing, drifting = self._on_the_sky(motions / ranges_km[..., None], azs_rad)
        scales = math.degrees(2) / (1 + towards)  # stereographic, so the opposite direction is not taken for a hit
        upward_scales, sideways_scales = scales / self._upward_deg, scales * self._has_az / self._sideways_deg
        upward, climbing = upward * upward_scales, climbing * upward_scales
        sideways, drifting = sideways * sideways_scales, drifting * sideways_scales
        # The time stamp is a little unsure too. Take the moment that fits best.
        shifts_s = -(upward * climbing + sideways * drifting) / (climbing**2 + drifting**2 + self._sigmas_s**-2)

        sigmas = np.zeros((*ranges_km.shape, COLUMNS))
        sigmas[..., TIME] = shifts_s / self._sigmas_s
        sigmas[..., UPWARD] = upward + climbing * shifts_s
        sigmas[..., SIDEWAYS] = sideways + drifting * shifts_s
        # A magnet or a car close by can throw a compass far out, hence the heavy tails.
        sharing = math.sqrt(max(self._has_compass.sum(), 1))
        sigmas[..., COMPASS] = heavy_tailed(np.degrees(shared_rad) / self._compass_deg) / sharing
        apart_deg = np.degrees(np.arccos(towards.clip(-1, 1)))
        return Misses(sigmas, apart_deg, wrapped_deg(-np.degrees(turns_rad + shared_rad)))

    def _on_the_sky(self, vectors: Floats, azs_rad: Floats) -> tuple[Floats, Floats, Floats]:
        """A vector's parts towards each snapshot's place at these azimuths, up the sky from there, and to the right."""
        north, east, up = np.moveaxis(vectors, -1, 0)
        cos_az, sin_az = np.cos(azs_rad), np.sin(azs_rad)
        cos_alt, sin_alt = np.cos(self._alts_rad), np.sin(self._alts_rad)
        ahead = north * cos_az + east * sin_az
        return ahead * cos_alt + up * sin_alt, up * cos_alt - ahead * sin_alt, east * cos_az - north * sin_az


def snapshot_passes(models: Sequence[SightingModel]) -> list[SnapshotPass]:
    """The measured snapshots among models in time order, by pass, phone and place."""
    groups: list[list[int]] = []
    for index, model in enumerate(models):
        if model.sighting.is_measured_snapshot:
            own = next((group for group in groups if _share_a_compass(models[group[-1]], model)), None)
            if own:
                own.append(index)
            else:
                groups.append([index])
    return [SnapshotPass(models, group) for group in groups]


def _share_a_compass(earlier: SightingModel, later: SightingModel) -> bool:
    is_same_spot = lengths(earlier.site.position_km - later.site.position_km) < _SAME_SPOT_KM
    is_same_pass = later.time_s - earlier.time_s <= PASS_GAP_S
    return bool(is_same_spot and is_same_pass and earlier.sighting.phone == later.sighting.phone)
