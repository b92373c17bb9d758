"""The likelihood of one phone's snapshots of one pass, summed over how early or late the satellite may have been."""

import math

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.determine.identify.flybys import Flybys
from tarvos3d.determine.identify.prior import PHONE, showing
from tarvos3d.determine.sighting.model import ANY_PLACE_DEG2, SightingModel
from tarvos3d.determine.sighting.snapshots import COMPASS, SnapshotPass
from tarvos3d.determine.solver import soft_l1

# An unlisted satellite would keep to its path too. So two snapshots tell the place, the heading and the pace, and a
# further one can do little more than contradict them.
_MOST_WEIGHED = 5
_USUAL_DEG_S = 0.5  # how far from one snapshot an unlisted thing is in another
_GAIN_OF_A_FURTHER = 3.0
_WRONG_DOT_COST = 18.0  # the chi-square from which a snapshot is rather of another light
# Offsets in time up to ten minutes, which are a third of a second apart in the middle.
_OFFSETS_S = 2 * np.sinh(np.linspace(-6.4, 6.4, 81))


def few_of(snapshots: SnapshotPass, finest_deg: float) -> SnapshotPass:
    """Some of them at even steps, with both ends."""
    indices = np.unique(np.linspace(0, len(snapshots.models) - 1, _MOST_WEIGHED).round().astype(int))
    return SnapshotPass([model.no_finer_than(finest_deg) for model in snapshots.models], indices.tolist())


def snapshot_densities(
    snapshots: SnapshotPass, flybys: Flybys, zenith: SightingModel, timing_s: Floats
) -> tuple[Floats, Floats, Floats]:
    """For each pass the density of the snapshots per second, and the offset and the miss that fit best.

    `zenith` is the model that the flybys were taken round, and `timing_s` the doubt of each one's timing.
    """
    each = np.arange(len(flybys))
    # The steps have to be fine both where the clock is right and where the places fit.
    near_s = np.repeat(_OFFSETS_S[:, None], len(flybys), axis=1)
    likelihoods, _ = _likelihoods(snapshots, flybys, zenith, near_s)
    offsets_s = np.sort(np.concatenate([near_s, near_s + _OFFSETS_S[likelihoods.argmax(axis=0)]]), axis=0)
    likelihoods, misses_deg = _likelihoods(snapshots, flybys, zenith, offsets_s)
    densities = likelihoods * PHONE.clock_density(offsets_s, timing_s)
    summed = ((densities[1:] + densities[:-1]) / 2 * np.diff(offsets_s, axis=0)).sum(axis=0)
    best = densities.argmax(axis=0)
    per_s = summed * _peak_ratio(snapshots) / snapshots.watched_s(flybys.positions)
    return per_s, offsets_s[best, each], misses_deg[best, each]


def _likelihoods(
    snapshots: SnapshotPass, flybys: Flybys, zenith: SightingModel, offsets_s: Floats
) -> tuple[Floats, Floats]:
    """For offsets (steps, passes): the likelihood as a share of a perfect hit's, and the miss in degrees."""
    late_s = (snapshots.times_s - zenith.time_s)[:, None, None] + offsets_s
    offsets_km, motions = (np.moveaxis(part, 0, 2) for part in zenith.seen(flybys.positions, flybys.velocities, late_s))
    misses = snapshots.misses(offsets_km @ zenith.north_east_up.T, motions @ zenith.north_east_up.T)
    own_costs = soft_l1(np.delete(misses.sigmas, COMPASS, axis=-1)).sum(axis=-1)
    costs = own_costs.sum(axis=-1) + (misses.sigmas[..., COMPASS] ** 2).sum(axis=-1)
    if len(snapshots.models) > 2:  # then the others can outvote one
        costs -= np.maximum(own_costs.max(axis=-1) - _WRONG_DOT_COST, 0)
    shows = showing(offsets_km + zenith.site_km, zenith.time_s).min(axis=-1)
    return np.nan_to_num(np.exp(-costs / 2) * shows), np.sqrt((misses.apart_deg**2).mean(axis=-1))


def _peak_ratio(snapshots: SnapshotPass) -> float:
    """How much likelier a perfect hit makes the snapshots than just any passing light would."""
    areas_deg2 = snapshots.areas_deg2
    ratio = ANY_PLACE_DEG2 / areas_deg2[-1] / snapshots.compass_narrowing
    if len(areas_deg2) > 1:
        reach_deg2 = min(math.tau * (_USUAL_DEG_S * float(np.ptp(snapshots.times_s))) ** 2, ANY_PLACE_DEG2)
        ratio *= (1 + reach_deg2 / areas_deg2[0]) * _GAIN_OF_A_FURTHER ** (len(areas_deg2) - 2)
    return float(ratio)
