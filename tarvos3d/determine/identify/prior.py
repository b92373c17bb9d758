"""What is believed before any measurement: how clocks err, how elements age, and what an eye or a camera picks up.

The rates and limits are judgements. `scripts/accuracy.py naming` shows whether the chances that follow are right.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np
from numpy.typing import ArrayLike

from tarvos3d.base.arrays import Floats
from tarvos3d.determine.sighting.light import shadow_depths
from tarvos3d.kernels.shapes import EPOCH
from tarvos3d.orbits.ageing import PUBLISHED, useful_ages_s
from tarvos3d.orbits.catalogue import Catalogue, nearest_in_time
from tarvos3d.orbits.fleet import elements_of, elements_table
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.brightness import standard_magnitude

DAZZLING_MAG = -2.0  # no eye can tell how much brighter than this something is
_SHOWS_IN_SHADOW = 0.003  # by the Moon's light, or because the place or the time is wrong
# A tabled standard magnitude is off by a sigma of 1. These are the nodes and weights of Gauss-Hermite quadrature.
_SCATTER_MAGS, _SCATTER_SHARES = np.sqrt(3) * np.array([-1, 0, 1]), np.array([1, 4, 1]) / 6
# Of the satellites whose brightness nobody has measured, most are small.
_UNKNOWN_STD_MAGS, _UNKNOWN_SHARES = np.array([4.5, 7.0, 9.5]), np.array([0.1, 0.25, 0.65])


@dataclass(frozen=True)
class Instrument:
    """An eye with its watch or its memory, or a camera."""

    limit_mag: float  # half of the satellites of this magnitude are picked up
    softness_mag: float  # of that limit, as the scale of a logistic curve
    favour_per_mag: float  # how much likelier one that is a magnitude brighter than the limit is to be asked about
    least_chance: float  # however faint it is
    clocks: tuple[tuple[float, float], ...]  # the share of each kind of clock, and its usual error in seconds
    clock_freedom: float  # the degrees of freedom of that error in Student's t distribution
    surest: float  # no model of it is better than this

    def noticing(self, magnitudes: Floats, sky_limit_mag: float = math.inf) -> Floats:
        """A weight in proportion to the chance of being picked up and asked about.

        A bright sky may set a lower limit.
        """
        margins_mag = min(self.limit_mag, sky_limit_mag) - magnitudes
        chances = (1 + np.tanh(margins_mag / self.softness_mag / 2)) / 2
        favour = self.favour_per_mag ** np.clip(margins_mag, 0, self.limit_mag - DAZZLING_MAG)
        return np.maximum(chances * favour, self.least_chance)

    def clock_density(self, offsets_s: ArrayLike, other_sigmas_s: ArrayLike) -> Floats:
        """The density of these clock offsets, per second.

        `other_sigmas_s` are the doubts that come on top of the clock's.
        """
        scales_s = (np.hypot(error_s, other_sigmas_s) for _, error_s in self.clocks)
        densities = [student_density(offsets_s, scale_s, self.clock_freedom) for scale_s in scales_s]
        return np.tensordot([share for share, _ in self.clocks], densities, axes=1)


# Someone who went out to look. Three watches in a hundred are a minute or two off.
WATCHER = Instrument(3.5, 0.5, 1.2, 0.0, clocks=((0.97, 0.0), (0.03, 90.0)), clock_freedom=3, surest=0.99)
# Such a watcher with a phone, which in the hand shows less than the eye does.
PHONE = replace(WATCHER, limit_mag=2.0, softness_mag=0.4)
# Someone who happened to look up, and tells it afterwards. The sighting itself carries the doubt of its time.
PASSER_BY = Instrument(1.5, 0.6, 1.6, 0.0, clocks=((1.0, 0.0),), clock_freedom=3, surest=0.99)
# The lens is not known, so nothing is ruled out. A phone's clock is right to a second or two, a camera's to a minute.
CAMERA = Instrument(6.0, 1.2, 1.0, 0.05, clocks=((0.5, 2.0), (0.5, 60.0)), clock_freedom=1, surest=0.9999)


def student_density(misses: ArrayLike, scale: ArrayLike, freedom: float) -> Floats:
    """Student's t distribution, which forgives a rare large miss."""
    peak = math.gamma((freedom + 1) / 2) / math.gamma(freedom / 2) / math.sqrt(freedom * math.pi)
    return peak / np.asarray(scale) * (1 + np.square(np.divide(misses, scale)) / freedom) ** (-(freedom + 1) / 2)


def catalogue_for(orbits: Iterable[Orbit], time_s: float) -> Catalogue:
    """Each satellite's nearest element set, unless that is too old to tell one pass from the next."""
    nearest = nearest_in_time(orbits, time_s)
    elements = elements_table(nearest)
    is_useful = np.abs(elements[:, EPOCH] - time_s) < useful_ages_s(elements)
    return Catalogue(compress(nearest, is_useful.tolist()))


def timing_sigma_s(orbit: Orbit, time_s: float) -> float:
    """How early or late published elements typically are."""
    return PUBLISHED.timing_sigma_s(elements_of(orbit), time_s)


def showing(places_km: Floats, time_s: float) -> Floats:
    """The chance that a satellite at these TEME places shows at all: 1 in sunlight, and little in the shadow."""
    return _SHOWS_IN_SHADOW ** shadow_depths(places_km, time_s)


@dataclass(frozen=True)
class Magnitudes:
    """Three standard magnitudes that each satellite may have, and their chances."""

    tabled: Floats  # (satellites,); NaN where none is known
    possible: Floats  # (satellites, 3)
    shares: Floats

    @classmethod
    def of(cls, orbits: Sequence[Orbit]) -> "Magnitudes":
        tabled = np.array([known.magnitude if known else np.nan for known in map(standard_magnitude, orbits)])
        is_known = np.isfinite(tabled)[:, None]
        possible = np.where(is_known, tabled[:, None] + _SCATTER_MAGS, _UNKNOWN_STD_MAGS)
        return cls(tabled, possible, np.where(is_known, _SCATTER_SHARES, _UNKNOWN_SHARES))

    def __getitem__(self, rows: ArrayLike) -> "Magnitudes":
        rows = np.asarray(rows)
        return Magnitudes(self.tabled[rows], self.possible[rows], self.shares[rows])
