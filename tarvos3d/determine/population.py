"""The kinds of orbit that satellites are in. They decide what the measurements leave open."""

import math
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from tarvos3d.base.arrays import Floats, Indices
from tarvos3d.base.earth import SGP4_RADIUS_KM
from tarvos3d.determine.equinoctial import (
    DRAG,
    MOTION,
    OVAL_X,
    OVAL_Y,
    axis_km_of,
    eccentricity_of,
    inclination_deg_of,
    perigee_km_of,
)
from tarvos3d.determine.parameters import LOWEST_KM, Priors


class Beliefs(Protocol):
    """What is expected of an orbit before any measurement: one of several kinds, each with its own spreads."""

    def residuals(self, rows: Floats, kinds: Indices) -> Floats:
        """How many sigmas (orbits, rows, m) the rows (orbits, rows, 7) are from what is expected of their kinds."""

    def rarity(self, rows: Floats, kinds: Indices) -> Floats:
        """With the squares of the residuals, minus twice the log of the density at the rows (orbits, 7)."""

    def at(self, epoch_s: float) -> "Beliefs":
        """The same, for elements of that epoch."""

    def likeliest_kinds(self, rows: Floats, kinds: Indices) -> Indices:
        """The kind that suits each row best, where an orbit may change its kind."""


@dataclass(frozen=True)
class Family:
    """A spread of infinity means no preference. A family has a spread either of the eccentricity or of the perigee."""

    share: float
    motion: float  # revolutions a day
    log_motion_sigma: float
    eccentricity_sigma: float = math.inf  # of each component
    perigee_km: float = 1.0
    log_perigee_sigma: float = math.inf
    inclination_deg: float = 60.0
    inclination_sigma_deg: float = 45.0


# The shares are of what people measure, which is what is bright: more spent stages, and fewer satellites of the large
# fleets, than the catalogue has. In CelesTrak's "visual" group, one in seven has an eccentricity above 0.005.
FAMILIES = {
    "low, kept round": Family(0.2, 15.0, 0.06, 0.0003),
    "low": Family(0.36, 14.6, 0.08, 0.0014),
    "low, a little oval": Family(0.07, 14.4, 0.08, 0.005),
    "low, oval": Family(0.03, 14.0, 0.08, 0.02),
    "low ellipse": Family(0.015, 12.5, 0.15, perigee_km=500, log_perigee_sigma=0.7),
    "navigation": Family(0.03, 1.95, 0.08, 0.005, inclination_deg=57, inclination_sigma_deg=6),
    "geostationary": Family(0.07, 1.0027, 0.0005, 0.0004, inclination_deg=0, inclination_sigma_deg=8),
    "drifting": Family(0.06, 1.0, 0.012, 0.003, inclination_deg=0, inclination_sigma_deg=10),
    "synchronous, oval": Family(0.02, 1.0027, 0.015, 0.06, inclination_deg=0, inclination_sigma_deg=25),
    "transfer": Family(
        0.06, 2.5, 0.3, perigee_km=450, log_perigee_sigma=0.9, inclination_deg=15, inclination_sigma_deg=18
    ),
    "molniya": Family(
        0.03, 2.006, 0.02, perigee_km=1300, log_perigee_sigma=0.7, inclination_deg=63.4, inclination_sigma_deg=2.5
    ),
    "any circle": Family(0.015, 4.0, 1.2, 0.004),
    "any ellipse": Family(0.025, 4.0, 0.9, perigee_km=800, log_perigee_sigma=1.2),
    "anything": Family(0.015, 2.5, 1.2, 0.3),
}
ALL_KINDS = np.arange(len(FAMILIES))
ANYTHING = list(FAMILIES).index("anything")

# Each field as an array, to be indexed by kinds.
_SHARE = np.array([one.share for one in FAMILIES.values()])
_MOTION = np.array([one.motion for one in FAMILIES.values()])
_LOG_MOTION_SIGMA = np.array([one.log_motion_sigma for one in FAMILIES.values()])
_ECCENTRICITY_SIGMA = np.array([one.eccentricity_sigma for one in FAMILIES.values()])
_PERIGEE_KM = np.array([one.perigee_km for one in FAMILIES.values()])
_LOG_PERIGEE_SIGMA = np.array([one.log_perigee_sigma for one in FAMILIES.values()])
_TILT_DEG = np.array([one.inclination_deg for one in FAMILIES.values()])
_TILT_SIGMA_DEG = np.array([one.inclination_sigma_deg for one in FAMILIES.values()])

_WIDEST_ROUND_SIGMA = 0.1
IS_ROUND = _ECCENTRICITY_SIGMA < _WIDEST_ROUND_SIGMA
# Densities that are even in the inclination or the perigee pile up at the origin of their vector. These level them off.
_LEAST_TILT, _LEAST_ECCENTRICITY = 0.01, 0.02


@dataclass(frozen=True)
class Population:
    """Beliefs about a satellite of which at most the height and the inclination are known."""

    known: Priors

    def at(self, epoch_s: float) -> "Population":
        return self

    def residuals(self, rows: Floats, kinds: Indices) -> Floats:
        kinds = kinds[:, None]
        perigees_km, inclinations_deg = perigee_km_of(rows), inclination_deg_of(rows)
        columns = [
            np.log(rows[..., MOTION] / _MOTION[kinds]) / _LOG_MOTION_SIGMA[kinds],
            rows[..., OVAL_X] / _ECCENTRICITY_SIGMA[kinds],
            rows[..., OVAL_Y] / _ECCENTRICITY_SIGMA[kinds],
            _log_of_perigee(perigees_km, _PERIGEE_KM[kinds]) / _LOG_PERIGEE_SIGMA[kinds],
            (inclinations_deg - _TILT_DEG[kinds]) / _TILT_SIGMA_DEG[kinds],
            *self.known.air_residuals(rows[..., DRAG], perigees_km),
            *self.known.typed_residuals(axis_km_of(rows) - SGP4_RADIUS_KM, inclinations_deg),
        ]
        return np.stack(columns, axis=-1)

    def rarity(self, rows: Floats, kinds: Indices) -> Floats:
        """A family's density is its share over the room that it fills in the motion, the tilt and the eccentricity."""
        motion_widths = _LOG_MOTION_SIGMA[kinds] * rows[:, MOTION]
        tilts = np.hypot(np.tan(np.radians(inclination_deg_of(rows)) / 2), _LEAST_TILT)
        tilt_areas = _TILT_SIGMA_DEG[kinds] * tilts * (1 + tilts**2)
        tilt_areas *= np.where(_TILT_DEG[kinds] == 0, 0.5, 1)  # over the equator, only half of the bell exists
        # A spread of the perigee is a ring of eccentricities; a spread of the eccentricity is a disc.
        ring_widths = _LOG_PERIGEE_SIGMA[kinds] * np.maximum(perigee_km_of(rows), LOWEST_KM) / axis_km_of(rows)
        ring_areas = math.sqrt(math.tau) * ring_widths * np.hypot(eccentricity_of(rows), _LEAST_ECCENTRICITY)
        oval_areas = np.where(np.isfinite(ring_areas), ring_areas, _ECCENTRICITY_SIGMA[kinds] ** 2)
        return 2 * np.log(motion_widths * tilt_areas * oval_areas / _SHARE[kinds])

    def oddness(self, rows: Floats) -> Floats:
        """Minus twice the log of the density (rows, families)."""
        every_row, kinds = np.repeat(rows, len(ALL_KINDS), axis=0), np.tile(ALL_KINDS, len(rows))
        squares = (self.residuals(every_row[:, None], kinds)[:, 0] ** 2).sum(axis=1)
        oddness = np.nan_to_num(squares + self.rarity(every_row, kinds), nan=np.inf)
        return oddness.reshape(len(rows), len(ALL_KINDS))

    def likeliest_kinds(self, rows: Floats, kinds: Indices) -> Indices:
        return np.argmin(self.oddness(rows), axis=1)


def _log_of_perigee(perigees_km: Floats, usual_km: Floats) -> Floats:
    """The log of their ratio. Below the lowest perigee it stays level, as another residual takes over."""
    return np.log(np.maximum(perigees_km, LOWEST_KM) / usual_km)
