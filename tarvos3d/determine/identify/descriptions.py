"""How likely a watcher is to describe a pass as they did, as a ratio to the same for just any passing light."""

import math

import numpy as np

from tarvos3d.base.arrays import Flags, Floats
from tarvos3d.determine.identify.flybys import Paths
from tarvos3d.determine.identify.prior import DAZZLING_MAG
from tarvos3d.determine.sighting.model import ANY_PLACE_DEG2, SightingModel
from tarvos3d.measurements.sighting import ANY_AZIMUTH_DEG, Sighting
from tarvos3d.sky.frames import angle_deg, unit_vector, wrapped_deg

# How often a statement has nothing to do with the pass. "Low" can mean low-flying, and north is often misplaced.
_WRONG_PLACE, _WRONG_HEADING = 0.05, 0.007
_LOST_SHARE, _LOST_SIGMA_DEG = 0.05, 70.0  # of those who are unsure where north is
# The altitudes at which passing lights are noticed, and their shares.
_ANY_ALTS_DEG, _ANY_ALT_SHARES = np.array([15, 30, 45, 60, 75, 85]), np.array([0.24, 0.3, 0.23, 0.14, 0.07, 0.02])
_ANY_TURNS_DEG = np.arange(-175.0, 180, 10)
_SIGMAS_TABLED_DEG = np.geomspace(5, 1000, 30)
_AT_TOP_SIGMA_S = 30.0
_ARC_LOG_SIGMA = 0.35  # of a timed arc from memory

_STATED_MAG_SIGMA = 1.8
_WRONG_MAGNITUDE = 0.03
# It was watched for longer than it was up in one real report of ten, so a time is a soft lower limit.
_OVERSTATED, _OVERSTATED_LOG_SIGMA, _WRONG_DURATION = 1.2, 0.5, 0.05
_FLASH_S, GLIMPSE_S = 1.5, 8.0
_OVER_IN_A_FLASH = 0.003  # a satellite's glint can be, and nearly all such things are meteors
_FADES_ABOVE_DEG = 12.0
_FADED_IF_SO, _FADED_IF_NOT = 1.6, 0.5  # a satellite that sinks into the haze fades too
_BLINKING, _STANDING_STILL = 0.01, 0.003  # a tumbling rocket stage flashes


def along_the_way(model: SightingModel, paths: Paths) -> Floats:
    """The likelihood of each step of each pass, by the place, the direction of flight and the pace."""
    sighting, ratios = model.sighting, np.ones_like(paths.times_s)
    blur_deg = paths.rates_deg_s * paths.steps_s[:, None] / 2  # so that no place falls between two steps
    if sighting.beside is not None or not sighting.by_eye:
        sigma_deg = np.hypot(max(sighting.place_sigmas_deg), blur_deg)
        cosines = np.tensordot(unit_vector(model.az_deg, model.alt_deg), paths.directions, axes=1)
        apart_deg = np.degrees(np.arccos(cosines.clip(-1, 1)))
        ratios *= _or_wrong(_bell(apart_deg, sigma_deg) * ANY_PLACE_DEG2 / (math.tau * sigma_deg**2), _WRONG_PLACE)
    else:
        ratios *= _by_altitude(sighting, paths) * _by_azimuth(sighting, paths)
    if sighting.heading_deg is not None:
        turns_deg = paths.headings_deg - sighting.heading_deg
        sigmas_deg = sighting.going_sigma_deg, max(sighting.going_sigma_deg, _LOST_SIGMA_DEG)
        usual, lost = (_by_direction(turns_deg, sigma_deg, _WRONG_HEADING) for sigma_deg in sigmas_deg)
        ratios *= (1 - _LOST_SHARE) * usual + _LOST_SHARE * lost
    if sighting.going_deg is not None:
        ratios *= _by_direction(paths.goings_deg - sighting.going_deg, sighting.going_sigma_deg, _WRONG_PLACE)
    if sighting.crossing_deg is not None and sighting.crossing_s is not None:
        log_paces = np.log(paths.rates_deg_s * sighting.crossing_s / sighting.crossing_deg)
        ratios *= _or_wrong(_bell(log_paces, _ARC_LOG_SIGMA), _WRONG_PLACE)
    return ratios


def near_the_top(paths: Paths) -> Floats:
    """A weight for each step, for someone who says that it was the top: the highest that they could see."""
    highest = np.argmax(paths.alts_deg * paths.is_sunlit, axis=1)
    return _bell(paths.times_s - paths.at(paths.times_s, highest)[:, None], _AT_TOP_SIGMA_S)


def by_brightness(sighting: Sighting, magnitudes: Floats) -> Floats:
    """Not a ratio but a plain likelihood, since it is worked out for unlisted things in the same way."""
    if sighting.magnitude is None:
        return np.ones_like(magnitudes)
    misses = np.maximum(magnitudes, DAZZLING_MAG) - max(sighting.magnitude, DAZZLING_MAG)
    return _or_wrong(_bell(misses, _STATED_MAG_SIGMA), _WRONG_MAGNITUDE)


def as_a_whole(sighting: Sighting, paths: Paths, up_s: Floats) -> Floats:
    """For each pass, which can be seen for `up_s`: by how long it was watched, and how it ended."""
    ratios = np.full(len(up_s), by_behaviour(sighting))
    watched_s = sighting.watched_s or (sighting.crossing_s if sighting.crossing_deg is None else None)
    if watched_s and not sighting.train:  # a train takes as long as its row is
        overstated = np.maximum(np.log(watched_s / (_OVERSTATED * np.maximum(up_s, 1))), 0)
        ratios *= _or_wrong(_bell(overstated, _OVERSTATED_LOG_SIGMA), _WRONG_DURATION)
    if sighting.faded:
        ratios *= np.where(_fades(paths), _FADED_IF_SO, _FADED_IF_NOT)
    return ratios


def by_behaviour(sighting: Sighting) -> float:
    """What speaks against any satellite."""
    ratio = (_BLINKING if sighting.blinking else 1.0) * (_STANDING_STILL if sighting.still else 1.0)
    if sighting.watched_s is not None:
        ratio *= _OVER_IN_A_FLASH ** float(np.interp(sighting.watched_s, [_FLASH_S, GLIMPSE_S], [1, 0]))
    return ratio


def _fades(paths: Paths) -> Flags:
    """Whether each pass goes into the Earth's shadow in the open sky."""
    goes_out = paths.is_sunlit[:, :-1] & ~paths.is_sunlit[:, 1:]
    return np.asarray((goes_out & (paths.alts_deg[:, 1:] > _FADES_ABOVE_DEG)).any(axis=1))


def _by_altitude(sighting: Sighting, paths: Paths) -> Floats | float:
    if sighting.alt_deg is None:
        return 1.0
    of_any = _ANY_ALT_SHARES @ _bell(_ANY_ALTS_DEG - sighting.alt_deg, sighting.alt_sigma_deg)
    return _or_wrong(_bell(paths.alts_deg - sighting.alt_deg, sighting.alt_sigma_deg) / of_any, _WRONG_PLACE)


def _by_azimuth(sighting: Sighting, paths: Paths) -> Floats | float:
    """Near the zenith, a small error of the place is a large one of the azimuth."""
    if sighting.az_deg is None or sighting.az_doubt_deg == ANY_AZIMUTH_DEG:
        return 1.0
    sigmas_deg = np.hypot(sighting.az_sigma_deg, sighting.alt_sigma_deg * np.tan(np.radians(paths.alts_deg)))
    return _by_direction(paths.azs_deg - sighting.az_deg, sigmas_deg, _WRONG_PLACE)


def _by_direction(turns_deg: Floats, sigmas_deg: Floats | float, wrong_share: float) -> Floats:
    """A bell that is cut at half a turn, and so becomes even when it is wide."""
    means = _bell(_ANY_TURNS_DEG, _SIGMAS_TABLED_DEG[:, None]).mean(axis=1)
    of_any = np.exp(np.interp(np.log(sigmas_deg), np.log(_SIGMAS_TABLED_DEG), np.log(means)))
    return _or_wrong(_bell(wrapped_deg(turns_deg), sigmas_deg) / of_any, wrong_share)


def _bell(misses: Floats, sigmas: Floats | float) -> Floats:
    return np.exp(-((misses / sigmas) ** 2) / 2)


def _or_wrong(ratios: Floats, wrong_share: float) -> Floats:
    return (1 - wrong_share) * ratios + wrong_share


def miss_deg(model: SightingModel, alts_deg: Floats, azs_deg: Floats) -> Floats:
    """How far these places are from as much as was said of the place."""
    sighting = model.sighting
    if sighting.has_place:
        return angle_deg(unit_vector(azs_deg, alts_deg), unit_vector(model.az_deg, model.alt_deg))
    said_alts_deg = alts_deg if sighting.alt_deg is None else sighting.alt_deg
    said_azs_deg = azs_deg if sighting.az_deg is None else sighting.az_deg
    return angle_deg(unit_vector(azs_deg, alts_deg), unit_vector(said_azs_deg, said_alts_deg))
