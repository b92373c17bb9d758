"""What every kind of orbit can do."""

import math
import operator
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from tarvos3d.base.arrays import Floats
from tarvos3d.base.errors import require_between
from tarvos3d.base.language import to_translate
from tarvos3d.base.limits import MAX_POSITIONS
from tarvos3d.kernels.shapes import node_step_s
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import require_in_calendar, to_datetime, to_seconds

PLACEHOLDER_NUMBERS = (None, 0, 99_999)  # what files give a satellite that has no number
_LONGEST_STEP_S = 1e10  # three centuries

_WITHIN_TWO_SIGMAS = 0.95
_OWN_REACH_SIGMAS = 1.5  # how far beyond its middle a rival has to be covered


class Daylight(NamedTuple):
    """When a satellite counts as visible."""

    min_sun_alt_deg: float
    max_sun_alt_deg: float
    shadow_hides: bool


@dataclass(frozen=True)
class Rival:
    """Another orbit that fits the same measurements, and the chance, from 0 to 1, that it is the true one."""

    orbit: "Orbit"
    chance: float


@dataclass(frozen=True, kw_only=True, eq=False)
class Orbit(ABC):
    """A satellite's motion, for `find_passes`, `ephemeris` and `find_transits`.

    It is not made directly. `read_elements` and `orbit_from_sighting` return orbits, and each fit has one.

    Attributes:
        name, norad_id: The satellite's name, and its catalogue number or None.
        epoch: When the orbit is known best, in UTC.
        height_km: The mean of perigee and apogee.
        inclination_deg, eccentricity, period_s: Its tilt against the equator, its shape, and one revolution.
        rivals: Where the measurements allow several orbits, this is the likeliest and these are the others, likeliest
            first. Each has an `orbit`, and a `chance` from 0 to 1.

    >>> iss = read_elements("stations.tle")[0]
    >>> print(f"{iss.name}: {iss.height_km:.0f} km high, once round in {iss.period_s / 60:.0f} minutes")
    """

    name: str = "Satellite"
    norad_id: int | None = None
    northbound: bool | None = None  # at the sighting, for an orbit made from one
    rivals: tuple[Rival, ...] = ()

    @property
    def possibilities(self) -> list[Rival]:
        """This orbit on its own, and then its rivals. The chances add up to 1."""
        if not self.rivals:
            return [Rival(self, 1.0)]
        own_chance = 1 - sum(rival.chance for rival in self.rivals)
        return [Rival(replace(self, rivals=()), own_chance), *self.rivals]

    @property
    @abstractmethod
    def epoch_s(self) -> float:
        """When the orbit is known best."""

    @property
    @abstractmethod
    def period_s(self) -> float: ...

    @property
    @abstractmethod
    def height_km(self) -> float:
        """The mean of perigee and apogee."""

    @property
    @abstractmethod
    def inclination_deg(self) -> float: ...

    @property
    def eccentricity(self) -> float:
        return 0.0

    @property
    def epoch(self) -> datetime:
        return to_datetime(self.epoch_s)

    @abstractmethod
    def states_at(self, times_s: ArrayLike) -> tuple[Floats, Floats]:
        """Positions (km) and velocities (km/s) in TEME, each (n, 3). A position is NaN where it has decayed."""

    def unchecked_states_at(self, times_s: Floats) -> tuple[Floats, Floats]:
        """A quicker `states_at`, for a caller that heeds `lifetime_within` and `plausible_km` itself."""
        return self.states_at(times_s)

    @property
    def plausible_km(self) -> tuple[float, float]:
        """The distances from the Earth's centre outside which the satellite has decayed, or its model has run wild."""
        return 0.0, math.inf

    def positions_at(self, times_s: ArrayLike) -> Floats:
        return self.states_at(times_s)[0]

    def positions(self, start: datetime, step_s: float = 1, count: int = 1) -> Floats:
        """Where the satellite is, at even steps.

        Args:
            start: The first time, as an aware datetime.
            step_s: The seconds from one time to the next. They may be negative.
            count: How many times, up to 100 million.

        Returns:
            An array (count, 3) of x, y and z in km from the Earth's centre, in SGP4's frame, TEME. A row is NaN where
            the satellite has decayed. Close steps are interpolated, to within 2 m.

        Raises:
            InputError: `start` has no zone, or a number is out of range.

        >>> iss.positions(iss.epoch, step_s=60, count=90).shape
        (90, 3)
        """
        require_between(operator.index(count), 0, MAX_POSITIONS, to_translate("The count"), "count")
        require_between(step_s, -_LONGEST_STEP_S, _LONGEST_STEP_S, to_translate("The step in seconds"), "step")
        start_s = to_seconds(start)
        require_in_calendar(start_s + step_s * count, "count")
        return self._even_positions(start_s, float(step_s), count)

    def _even_positions(self, start_s: float, step_s: float, count: int) -> Floats:
        return self.positions_at(start_s + step_s * np.arange(count))

    @cached_property
    def node_step_s(self) -> float:
        return node_step_s(self.period_s, self.eccentricity)

    def lifetime_within(self, start_s: float, end_s: float) -> tuple[float, float]:
        """The part of a span in which the orbit holds. It ends before it starts if there is none."""
        return start_s, end_s

    def site_position_km(self, site: Site) -> Floats:
        """Where this orbit's model of the Earth puts a site, in the Earth-fixed frame."""
        return site.position_km

    def site_frame(self, site: Site) -> Floats:
        """`Site.frame`, at that position."""
        return site.frame

    def daylight(self, max_sun_alt_deg: float) -> Daylight:
        """This orbit's model of visibility, given the user's idea of a dark sky."""
        return Daylight(-90.0, max_sun_alt_deg, shadow_hides=True)

    def time_sigmas_s(self, times_s: ArrayLike) -> Floats | None:
        """One standard deviation of how early or late the satellite is at each time, where that is known."""
        return None

    @property
    def states_uncertainty(self) -> bool:
        """Whether it comes from measurements, and so knows its own errors."""
        return False

    def errors_km(self, times_s: ArrayLike) -> Floats:
        """How far (errors, n, 3) one sigma of each independent error moves the satellite. Rivals are not in it."""
        return np.zeros((0, np.size(times_s), 3))

    @property
    def is_published(self) -> bool:
        """Whether it is from a catalogue, and so has `typical_sigmas_s`."""
        return False

    def typical_sigmas_s(self, times_s: list[float]) -> list[float] | None:
        """How early or late published elements typically are. It stands in for their `time_sigmas_s`."""
        return None


def sigma_of_rivals(chances: Floats, apart: Floats, sigmas: Floats) -> Floats:
    """One standard deviation of any quantity about the likeliest orbit's value.

    `apart` and `sigmas` are (orbits, cases): how far each orbit is from that value, and its own uncertainty. The root
    mean square alone would leave a rival with one chance in five outside two sigmas, which people rely on to hold 19
    cases in 20. So the result is widened until they do.
    """
    root_mean_square = np.sqrt(chances @ (apart**2 + sigmas**2))
    reaches = apart + _OWN_REACH_SIGMAS * sigmas
    order = np.argsort(reaches, axis=0)
    enough = np.argmax(np.cumsum(chances[order], axis=0) >= _WITHIN_TWO_SIGMAS, axis=0)
    reach = np.take_along_axis(reaches, order, axis=0)[enough, np.arange(len(enough))]
    return np.maximum(root_mean_square, reach / 2)
