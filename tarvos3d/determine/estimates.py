"""An orbit's elements as people quote them, each with its uncertainty."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from tarvos3d.base.language import to_translate
from tarvos3d.orbits.elements import MeanElements
from tarvos3d.orbits.orbit import sigma_of_rivals
from tarvos3d.orbits.sgp4_orbit import NEIGHBOUR_SIGMAS, Sgp4Orbit
from tarvos3d.sky.frames import wrapped_deg

_MOST_DECIMALS, _EXACT_DECIMALS = 8, 4


@dataclass(frozen=True)
class Estimate:
    """A `value` and its `sigma`, one standard deviation, both in the unit that the estimate's name gives.

    As text, both are rounded to the sigma's second digit.

    >>> print(Estimate(421.3721, 1.52))
    421.4 ± 1.5
    """

    value: float
    sigma: float

    @property
    def decimals(self) -> int:
        """How many decimals to show: down to the sigma's second digit."""
        if self.sigma > 0:
            second_digit = 1 - math.floor(math.log10(self.sigma))
            return min(max(second_digit, 0), _MOST_DECIMALS)
        return _EXACT_DECIMALS

    def __str__(self) -> str:
        return f"{self.value:.{self.decimals}f} ± {self.sigma:.{self.decimals}f}"


@dataclass(frozen=True)
class Quantity:
    label: str
    unit: str
    of: Callable[[MeanElements], float]
    model_sigma: float = 0.0  # below this, SGP4's mean elements say nothing of the real orbit

    @property
    def is_angle(self) -> bool:
        return self.unit == "°"


QUANTITIES = {
    "height_km": Quantity(to_translate("Height"), "km", lambda e: e.height_km, model_sigma=0.01),
    "inclination_deg": Quantity(to_translate("Inclination"), "°", lambda e: e.inclination_deg),
    "period_min": Quantity(
        to_translate("Period"), "min", lambda e: 24 * 60 / e.revolutions_per_day, model_sigma=0.0002
    ),
    "eccentricity": Quantity(to_translate("Eccentricity"), "", lambda e: e.eccentricity),
    "node_deg": Quantity(to_translate("Ascending node"), "°", lambda e: e.node_deg),
    "perigee_deg": Quantity(to_translate("Argument of perigee"), "°", lambda e: e.perigee_deg),
    "mean_arg_of_lat_deg": Quantity(
        to_translate("Angle from the node"), "°", lambda e: (e.perigee_deg + e.mean_anomaly_deg) % 360
    ),
    "bstar": Quantity(to_translate("Drag B*"), "", lambda e: e.bstar),
}
_ANY_ANGLE_DEG = 360 / math.sqrt(12)  # the sigma of an angle about which nothing is known


def estimates_of(orbit: Sgp4Orbit) -> dict[str, Estimate]:
    """The values of the likeliest orbit. The sigmas take in its rivals."""
    if not orbit.rivals:
        return _own_estimates(orbit)
    possibilities = orbit.possibilities
    chances = np.array([rival.chance for rival in possibilities])
    each = [_own_estimates(rival.orbit) for rival in possibilities if isinstance(rival.orbit, Sgp4Orbit)]
    estimates = {}
    for key, quantity in QUANTITIES.items():
        value = each[0][key].value
        apart = np.array([[of_rival[key].value - value] for of_rival in each])
        if quantity.is_angle:
            apart = wrapped_deg(apart)
        sigmas = np.array([[of_rival[key].sigma] for of_rival in each])
        estimates[key] = Estimate(value, float(sigma_of_rivals(chances, np.abs(apart), sigmas)[0]))
    return estimates


def _own_estimates(orbit: Sgp4Orbit) -> dict[str, Estimate]:
    estimates = {}
    for key, quantity in QUANTITIES.items():
        value = quantity.of(orbit.elements)
        changes = [quantity.of(neighbour) - value for neighbour in orbit.neighbours]
        if quantity.is_angle:
            sigma = min(math.hypot(*wrapped_deg(changes)) / NEIGHBOUR_SIGMAS, _ANY_ANGLE_DEG)
        else:
            sigma = math.hypot(math.hypot(*changes) / NEIGHBOUR_SIGMAS, quantity.model_sigma)
        estimates[key] = Estimate(value, sigma)
    return estimates
