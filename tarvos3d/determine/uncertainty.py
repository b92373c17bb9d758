"""Turns the candidates of a fit into one orbit with its uncertainty and its rivals."""

import math
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.determine.candidates import Candidates
from tarvos3d.determine.equinoctial import DRAG, MOTION, STEPS, as_elements, differences, eccentricity_of
from tarvos3d.orbits.ageing import PREDICTED
from tarvos3d.orbits.orbit import Rival
from tarvos3d.orbits.sgp4_orbit import NEIGHBOUR_SIGMAS, Sgp4Orbit
from tarvos3d.sky.time import DAY_S

# The chance that the error bars cover. The few far-off orbits beyond would swell every bar and describe none of them.
_COVERED = 0.95
WORTH_A_WORD = 0.02  # the chance from which a rival is kept in any case, and mentioned
_MOST_AIR_DRAG = 7e-4
_ALIKE_REVOLUTIONS, _ALIKE_MOTION, _ALIKE_ECCENTRICITY = 0.3, 0.1, 0.05


@dataclass(frozen=True)
class Group:
    """Candidates with one count of revolutions and much the same shape, under the likeliest of them."""

    row: Floats
    covariance: Floats
    chance: float


def groups_of(candidates: Candidates, span_s: float) -> list[Group]:
    """The likeliest group comes first. `span_s` is the time over which revolutions have been counted."""
    chances = candidates.chances
    waiting, groups = np.arange(len(chances)), []
    while len(waiting):
        leader = candidates.rows[waiting[0]]
        apart = differences(candidates.rows[waiting], leader)
        most_motion = min(_ALIKE_REVOLUTIONS * DAY_S / span_s, _ALIKE_MOTION * leader[MOTION])
        is_alike = (np.abs(apart[:, MOTION]) < most_motion) & (eccentricity_of(apart) < _ALIKE_ECCENTRICITY)
        members, apart, waiting = waiting[is_alike], apart[is_alike], waiting[~is_alike]
        spreads = candidates.covariances[members] + apart[:, :, None] * apart[:, None, :]
        covariance = np.average(spreads, axis=0, weights=_covered(chances[members]))
        groups.append(Group(leader, covariance, float(chances[members].sum())))
    groups.sort(key=lambda group: -group.chance)
    chances = np.array([group.chance for group in groups])
    kept = list(compress(groups, (_covered(chances) > 0) | (chances >= WORTH_A_WORD)))
    total = sum(group.chance for group in kept)
    return [replace(group, chance=group.chance / total) for group in kept]


def _covered(chances: Floats) -> Floats:
    """The part of each of the falling chances that lies within the first _COVERED of their sum."""
    return np.diff(np.minimum(np.cumsum(chances), _COVERED * chances.sum()), prepend=0)


def possibilities_of(candidates: Candidates, span_s: float) -> list[Rival]:
    groups = groups_of(candidates, span_s)
    return [Rival(uncertain_orbit(group.row, group.covariance, candidates.epoch_s), group.chance) for group in groups]


def uncertain_orbit(row: Floats, covariance: Floats, epoch_s: float) -> Sgp4Orbit:
    """The orbit gets one neighbour for each independent error, and one for the drag that is still to change."""
    wander = np.eye(len(STEPS))[DRAG] * _drag_change(float(row[DRAG]))
    errors = (*_independent_errors(covariance), wander)
    neighbours = tuple(as_elements(row + NEIGHBOUR_SIGMAS * error, epoch_s) for error in errors)
    return Sgp4Orbit(as_elements(row, epoch_s), neighbours)


def _independent_errors(covariance: Floats) -> Floats:
    """One sigma along each principal axis, in rows. The covariance is scaled first, as its units are far apart."""
    sigmas = np.sqrt(np.diag(covariance))
    variances, axes = np.linalg.eigh(covariance / np.outer(sigmas, sigmas))
    return (axes * np.sqrt(np.maximum(variances, 0))).T * sigmas


def _drag_change(drag: float) -> float:
    """A manoeuvre among the passes is fitted as drag, and unlike the air it does not go on."""
    beyond_air = max(-drag, drag - _MOST_AIR_DRAG, 0.0)
    return math.hypot(PREDICTED.drag_sigma(drag), beyond_air)


def as_one_orbit(possibilities: list[Rival], name: str, norad_id: int | None, designator: str = "") -> Sgp4Orbit:
    """The first possibility, with the others as its rivals."""
    orbits = []
    for possibility in possibilities:
        assert isinstance(possibility.orbit, Sgp4Orbit)
        orbits.append(replace(possibility.orbit, name=name, norad_id=norad_id, designator=designator))
    rivals = [Rival(orbit, rival.chance) for orbit, rival in zip(orbits[1:], possibilities[1:], strict=True)]
    return replace(orbits[0], rivals=tuple(sorted(rivals, key=lambda rival: -rival.chance)))
