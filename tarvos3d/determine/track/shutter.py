"""What the steady flight of a satellite says about a camera's shutter: how long it is open, and if its times hold.

A pass is laid on the circular orbit that suits it. The time of each end is then nearly linear in the angle flown.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import linalg, optimize

from tarvos3d.base.arrays import Flags, Floats, Indices
from tarvos3d.base.earth import SGP4_RADIUS_KM
from tarvos3d.determine.geometry import circle_rate_rad_s, lengths, on_sphere
from tarvos3d.measurements.track import Track
from tarvos3d.sky.frames import angle_deg, normalized

_HEIGHTS_KM = 120.0, 40_000.0
_UNEVENNESS = 0.05  # of the pace, for each radian on the sky: what an ellipse adds to a circle
_BENDS = 3  # powers of the angle above the first
_FREE_S = 1e3  # the prior of what the pass alone decides
_LENGTH_SHARE = 0.07  # the prior of a stated exposure's error
_LEAST_SIGMA_S = 0.005
_STRAY_SIGMAS, _MOST_STRAYS = 4.0, 0.25  # the second as a share of the ends


@dataclass(frozen=True)
class Ends:
    """The ends of one pass's trails. Each array has a row for each point of the track."""

    track: Track
    frames: Indices  # ends of one frame share the error of its stamp
    stamp_sigmas_s: Floats
    lengths_s: Floats  # of their exposures, as stated
    from_stamp: Floats  # how far each lies after its stamp, in exposures


@dataclass(frozen=True)
class ShutterFit:
    score: float  # -2 log evidence
    misfit: float  # the scatter of the times, in their sigmas
    longer_s: dict[float, tuple[float, float]]  # for each stated exposure, what it lacks and the sigma of that


def fit_shutter(passes: Sequence[Ends], least_stamp_sigma_s: float = 0.0) -> ShutterFit | None:
    """None if no pass could be an orbit's."""
    laid = [(ends, *parts) for ends in passes if (parts := _on_a_circle(ends, least_stamp_sigma_s))]
    if not laid:
        return None
    misses_s = np.concatenate([misses for _, misses, _ in laid])
    lengths_s = np.concatenate([ends.lengths_s for ends, _, _ in laid])
    stated_s = np.unique(lengths_s)
    levers = (lengths_s[:, None] == stated_s) * np.concatenate([ends.from_stamp for ends, _, _ in laid])[:, None]
    priors_s2 = (_LENGTH_SHARE * stated_s) ** 2
    covariance = linalg.block_diag(*(own for _, _, own in laid)) + levers * priors_s2 @ levers.T
    is_kept = _without_strays(misses_s, covariance)
    misses_s, levers, covariance = misses_s[is_kept], levers[is_kept], covariance[np.ix_(is_kept, is_kept)]
    weights = np.linalg.inv(covariance)
    chi2 = float(misses_s @ weights @ misses_s)
    misfit = float(np.sqrt(chi2 / max(len(misses_s) - 2 * len(laid), 1)))
    gains = (levers * priors_s2).T @ weights
    sigmas_s = np.sqrt(np.maximum(priors_s2 - np.diag(gains @ levers) * priors_s2, 0)) * max(misfit, 1)
    found = zip(stated_s.tolist(), (gains @ misses_s).tolist(), sigmas_s.tolist(), strict=True)
    lost = sum(len(ends.track) for ends in passes) - len(misses_s)
    score = chi2 + float(np.linalg.slogdet(covariance)[1]) + _STRAY_SIGMAS**2 * lost
    return ShutterFit(score, misfit, {length_s: (lacks_s, sigma_s) for length_s, lacks_s, sigma_s in found})


def _without_strays(misses_s: Floats, covariance: Floats) -> Flags:
    """An end that was cut short must not decide."""
    is_kept = np.ones(len(misses_s), dtype=bool)
    for _ in range(int(_MOST_STRAYS * len(misses_s))):
        weights = np.linalg.inv(covariance[np.ix_(is_kept, is_kept)])
        sigmas = np.abs(weights @ misses_s[is_kept]) / np.sqrt(np.diag(weights))
        if sigmas.max() < _STRAY_SIGMAS:
            break
        is_kept[np.flatnonzero(is_kept)[sigmas.argmax()]] = False
    return is_kept


def _on_a_circle(ends: Ends, least_stamp_sigma_s: float) -> tuple[Floats, Floats] | None:
    """How much later than stated the satellite was at each end, and the covariance of that."""
    track = ends.track
    times_s = track.times_s - track.times_s.mean()

    def flown_rad(radius_km: float) -> Floats:
        outward = normalized(on_sphere(track.sites_km, track.directions, radius_km))
        angles_rad = np.radians(angle_deg(outward[0], outward))
        return angles_rad - angles_rad.mean()

    def excess(radius_km: float) -> float:
        return float(flown_rad(radius_km) @ times_s / (times_s @ times_s) - circle_rate_rad_s(radius_km))

    lowest_km, highest_km = (SGP4_RADIUS_KM + height_km for height_km in _HEIGHTS_KM)
    if not (track.shows_motion and excess(lowest_km) < 0 < excess(highest_km)):
        return None
    radius_km = optimize.brentq(excess, lowest_km, highest_km, xtol=0.01)
    due_s = flown_rad(radius_km) / circle_rate_rad_s(radius_km)
    places_km = on_sphere(track.sites_km, track.directions, radius_km)
    sights_km, ahead = places_km - track.sites_km, normalized(places_km[-1] - places_km[0])
    across_sight = lengths(np.cross(track.directions, ahead))
    rates_deg_s = np.degrees(radius_km * circle_rate_rad_s(radius_km) * across_sight / lengths(sights_km))
    half_s, half_rad = np.ptp(due_s) / 2, np.radians(angle_deg(track.directions[0], track.directions[-1])) / 2
    sizes_s = np.r_[_FREE_S, _FREE_S, _UNEVENNESS * half_s * half_rad ** np.arange(1, _BENDS + 1)]
    shapes = np.vander(due_s / half_s, len(sizes_s), increasing=True) * sizes_s
    stamps_s2 = (ends.frames[:, None] == ends.frames) * np.maximum(ends.stamp_sigmas_s, least_stamp_sigma_s) ** 2
    own_s2 = (track.sigmas_deg / rates_deg_s) ** 2 + _LEAST_SIGMA_S**2
    return due_s - times_s, shapes @ shapes.T + stamps_s2 + np.diag(own_s2)
