"""The prior for a satellite without published elements: a mixture of the families of orbits, and what was looked up."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tarvos3d.base.arrays import Floats, Indices
from tarvos3d.base.earth import SGP4_RADIUS_KM
from tarvos3d.base.errors import InputError, require_between
from tarvos3d.base.language import to_translate, tr
from tarvos3d.determine.equinoctial import (
    DRAG,
    MOTION,
    H,
    K,
    axis_km_of,
    eccentricity_of,
    inclination_deg_of,
    perigee_km_of,
)
from tarvos3d.determine.solver import heavy_tailed
from tarvos3d.orbits.elements import revolutions_per_day

LOWEST_KM, HIGHEST_KM = 120.0, 100_000.0
_SOFT_FLOOR_KM = 10.0  # by which a perigee may be below the lowest
# Half of all low satellites have a B* between about 1e-4 and 3e-4; a few have ten times that.
USUAL_DRAG, _DRAG_SIGMA = 1.5e-4, 2.5e-4
# What a watcher gives as a round number is remembered rather than looked up: "400 km" is said of the ISS at 420.
_REMEMBERED_SIGMAS_KM, _REMEMBERED_SIGMAS_DEG = {100: 25.0, 50: 12.0, 10: 5.0}, {5: 2.0}  # by the number's step
# Densities that are even in the inclination or the perigee pile up at the origin of their vector. These level them off.
_LEAST_TILT, _LEAST_ECCENTRICITY = 0.01, 0.02
_WIDEST_ROUND_SIGMA = 0.1  # of the eccentricity


@dataclass(frozen=True)
class Known:
    """What a user knows beside the measurements."""

    height_km: float | None = None
    inclination_deg: float | None = None
    drag: float = USUAL_DRAG
    may_be_remembered: bool = False

    def __post_init__(self) -> None:
        if self.height_km is not None:
            require_height(self.height_km)
        if self.inclination_deg is not None:
            require_between(self.inclination_deg, 0, 180, to_translate("The inclination in degrees"), "inclination")

    def height_sigma_km(self, typed_km: float) -> float:
        return self._remembered_sigma(typed_km, _REMEMBERED_SIGMAS_KM) or _rounding_sigma(typed_km, 10, least=0.04)

    def inclination_sigma_deg(self, typed_deg: float) -> float:
        return self._remembered_sigma(typed_deg, _REMEMBERED_SIGMAS_DEG) or _rounding_sigma(typed_deg, 1, least=0.003)

    def _remembered_sigma(self, typed: float, sigmas_by_step: dict[int, float]) -> float | None:
        if not self.may_be_remembered:
            return None
        return next((sigma for step, sigma in sigmas_by_step.items() if typed % step == 0), None)


def require_height(height_km: float) -> None:
    if_metres_km = height_km / 1000
    if height_km > HIGHEST_KM and LOWEST_KM <= if_metres_km <= HIGHEST_KM:
        raise InputError(
            tr(
                "A height of {height_km:.10g} looks like metres. Give km: {if_metres_km:.10g}.",
                height_km=height_km,
                if_metres_km=if_metres_km,
            ),
            "height",
        )
    require_between(height_km, LOWEST_KM, HIGHEST_KM, to_translate("The height in km"), "height")


def _rounding_sigma(typed: float, coarsest_step: float, least: float) -> float:
    """The error in a number that was rounded to its last digit: 421 is less sure than 421.4."""
    step = coarsest_step
    while step > least and abs(typed / step - round(typed / step)) > 1e-6:
        step /= 10
    even_spread_sigma = step / math.sqrt(12)
    return math.hypot(even_spread_sigma, least)


class Family(NamedTuple):
    """A component of the mixture. It has a spread either of the eccentricity or of the perigee; infinity means none."""

    share: float
    motion: float  # revolutions a day
    log_motion_sigma: float
    eccentricity_sigma: float = math.inf  # of h and of k
    perigee_km: float = 1.0
    log_perigee_sigma: float = math.inf
    inclination_deg: float = 60.0
    inclination_sigma_deg: float = 45.0


# The shares are of what people measure, which is what is bright: more spent stages, and fewer satellites of the large
# fleets, than the catalogue has. In CelesTrak's "visual" group, one in seven has an eccentricity above 0.005.
MEASURED_FAMILIES = {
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
ANYTHING = list(MEASURED_FAMILIES).index("anything")

# What the naked eye sees is low and nearly round. The table has relative numbers for each kilometre of height.
LOWEST_SEEN_KM, HIGHEST_SEEN_KM = 200.0, 2000.0
_SEEN_BY_KM = {200: 0.03, 300: 0.3, 400: 1.0, 560: 1.0, 650: 0.5, 850: 0.35, 1000: 0.08, 1500: 0.02, 2000: 0.003}
_SEEN_ECCENTRICITY_SIGMA = 0.003
_SEEN_INCLINATION_DEG, _SEEN_INCLINATION_SIGMA_DEG = 72.0, 26.0
# One pass says so little of the height that no single normal distribution describes what is left. So these families
# are rungs of a ladder of heights, each wide enough to overlap the next: a Gaussian sum (Alspach and Sorenson, 1972).
_RUNG_RATIO, _RUNG_LOG_SIGMA = 1.12, 0.07
_RUNGS_KM = LOWEST_SEEN_KM * _RUNG_RATIO ** np.arange(0.5, math.log(HIGHEST_SEEN_KM / LOWEST_SEEN_KM, _RUNG_RATIO))
_KNOWN_LOG_SIGMA = 1.0  # of the one family round a known height, which has a residual of its own


def seen_heights_km(known: Known) -> list[float]:
    """The middle of each family of `Population.seen`."""
    return _RUNGS_KM.tolist() if known.height_km is None else [known.height_km]


def _seen_family(height_km: float, known: Known) -> Family:
    per_km = math.exp(np.interp(height_km, list(_SEEN_BY_KM), np.log(list(_SEEN_BY_KM.values()))))
    log_height_sigma = _RUNG_LOG_SIGMA if known.height_km is None else _KNOWN_LOG_SIGMA
    return Family(
        share=per_km * height_km,
        motion=revolutions_per_day(height_km),
        log_motion_sigma=1.5 * log_height_sigma * height_km / (SGP4_RADIUS_KM + height_km),  # by Kepler's third law
        eccentricity_sigma=_SEEN_ECCENTRICITY_SIGMA,
        inclination_deg=_SEEN_INCLINATION_DEG if known.inclination_deg is None else known.inclination_deg,
        inclination_sigma_deg=_SEEN_INCLINATION_SIGMA_DEG,
    )


@dataclass(frozen=True)
class Population:
    """A `Prior` whose components are families of orbits."""

    known: Known
    families: Floats  # a `Family` in each row

    @classmethod
    def measured(cls, known: Known) -> "Population":
        """What people point a camera or a telescope at."""
        return cls(known, np.array(list(MEASURED_FAMILIES.values())))

    @classmethod
    def seen(cls, known: Known) -> "Population":
        """What people see with the naked eye."""
        return cls(known, np.array([_seen_family(height_km, known) for height_km in seen_heights_km(known)]))

    @property
    def is_round(self) -> np.ndarray:
        return np.less(Family(*self.families.T).eccentricity_sigma, _WIDEST_ROUND_SIGMA)

    def at(self, epoch_s: float) -> "Population":
        return self

    def residuals(self, rows: Floats, components: Indices) -> Floats:
        family, known = Family(*self.families[components].T[..., None]), self.known
        perigees_km, inclinations_deg = perigee_km_of(rows), inclination_deg_of(rows)
        columns = [
            np.log(rows[..., MOTION] / family.motion) / family.log_motion_sigma,
            rows[..., K] / family.eccentricity_sigma,
            rows[..., H] / family.eccentricity_sigma,
            np.log(np.maximum(perigees_km, LOWEST_KM) / family.perigee_km) / family.log_perigee_sigma,
            np.maximum(LOWEST_KM - perigees_km, 0) / _SOFT_FLOOR_KM,
            (inclinations_deg - family.inclination_deg) / family.inclination_sigma_deg,
            heavy_tailed((rows[..., DRAG] - known.drag) / _DRAG_SIGMA),
        ]
        if known.height_km is not None:
            heights_km = axis_km_of(rows) - SGP4_RADIUS_KM
            columns.append((heights_km - known.height_km) / known.height_sigma_km(known.height_km))
        if known.inclination_deg is not None:
            sigma_deg = known.inclination_sigma_deg(known.inclination_deg)
            columns.append((inclinations_deg - known.inclination_deg) / sigma_deg)
        return np.stack(columns, axis=-1)

    def neg2_log_peaks(self, rows: Floats, components: Indices) -> Floats:
        """A family's density is its share over the room that it fills in the mean motion, in (p, q) and in (h, k)."""
        family = Family(*self.families[components].T)
        motion_widths = family.log_motion_sigma * rows[:, MOTION]
        tilts = np.hypot(np.tan(np.radians(inclination_deg_of(rows)) / 2), _LEAST_TILT)
        pq_areas = family.inclination_sigma_deg * tilts * (1 + tilts**2)
        pq_areas *= np.where(family.inclination_deg == 0, 0.5, 1)  # over the equator, only half of the bell exists
        # A spread of the perigee is a ring of eccentricities; a spread of the eccentricity is a disc.
        ring_widths = family.log_perigee_sigma * np.maximum(perigee_km_of(rows), LOWEST_KM) / axis_km_of(rows)
        ring_areas = math.sqrt(math.tau) * ring_widths * np.hypot(eccentricity_of(rows), _LEAST_ECCENTRICITY)
        hk_areas = np.where(np.isfinite(ring_areas), ring_areas, family.eccentricity_sigma**2)
        return 2 * np.log(motion_widths * pq_areas * hk_areas / family.share)

    def neg2_log_densities(self, rows: Floats) -> Floats:
        """Minus twice the log of each family's density at each row, as (rows, families)."""
        count = len(self.families)
        every_row, components = np.repeat(rows, count, axis=0), np.tile(np.arange(count), len(rows))
        squares = (self.residuals(every_row[:, None], components)[:, 0] ** 2).sum(axis=1)
        return np.nan_to_num(squares + self.neg2_log_peaks(every_row, components), nan=np.inf).reshape(-1, count)

    def likeliest_components(self, rows: Floats, components: Indices) -> Indices:
        return np.argmin(self.neg2_log_densities(rows), axis=1)
