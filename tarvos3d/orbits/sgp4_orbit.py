"""The precise model: mean elements, propagated by SGP4."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from sgp4.api import Satrec

from tarvos3d.base.arrays import Floats
from tarvos3d.kernels.interpolation import NODES_AFTER, NODES_BEFORE, fill_between_nodes, weights_between_nodes
from tarvos3d.kernels.search.lasting import FIRST_PROBE_S
from tarvos3d.kernels.shapes import plausible_km
from tarvos3d.orbits.ageing import PREDICTED, PUBLISHED
from tarvos3d.orbits.elements import MeanElements
from tarvos3d.orbits.orbit import PLACEHOLDER_NUMBERS, Orbit, sigma_of_rivals
from tarvos3d.sky.frames import angle_deg, cross, dot, normalized
from tarvos3d.sky.time import DAY_S, JULIAN_DATE_1970, MINUTE_S

NEIGHBOUR_SIGMAS = 0.01  # near enough for a neighbour's distance to grow in proportion
_FEWEST_STEPS = 3  # between two nodes, for interpolation to pay


def propagate(record: Satrec, times_s: ArrayLike) -> tuple[Floats, Floats]:
    """Positions and velocities straight from SGP4, unchecked."""
    days = np.array(times_s, dtype=float, ndmin=1) / DAY_S
    _, positions, velocities = record.sgp4_array(np.full(len(days), JULIAN_DATE_1970), days)
    return positions, velocities


@dataclass(frozen=True, eq=False)
class Sgp4Orbit(Orbit):
    """An orbit from a sighting, a fit or a file.

    `neighbours` carry its uncertainty: one orbit for each independent error, NEIGHBOUR_SIGMAS away from this one.
    Published elements have none.
    """

    elements: MeanElements
    neighbours: tuple[MeanElements, ...] = ()
    designator: str = ""  # such as 1998-067A

    @property
    def epoch_s(self) -> float:
        return self.elements.epoch_s

    @property
    def period_s(self) -> float:
        return DAY_S / self.elements.revolutions_per_day

    @property
    def height_km(self) -> float:
        return self.elements.height_km

    @property
    def inclination_deg(self) -> float:
        return self.elements.inclination_deg

    @property
    def eccentricity(self) -> float:
        return self.elements.eccentricity

    @cached_property
    def record(self) -> Satrec:
        return self.elements.satrec()

    def __getstate__(self) -> dict[str, object]:
        """Records cannot be pickled or copied, and are quickly made again."""
        return {name: value for name, value in vars(self).items() if name not in ("record", "_neighbour_records")}

    @cached_property
    def plausible_km(self) -> tuple[float, float]:
        return plausible_km(self.elements.semi_major_axis_km, self.eccentricity)

    def states_at(self, times_s: ArrayLike) -> tuple[Floats, Floats]:
        times = np.array(times_s, dtype=float, ndmin=1)
        positions, velocities = propagate(self.record, times)
        if len(times):
            first_s, last_s = self.lifetime_within(times.min(), times.max())
            (nearest_km, farthest_km), radii_km = self.plausible_km, np.sqrt(dot(positions, positions))
            gone = (times < first_s) | (times > last_s) | (radii_km < nearest_km) | (radii_km > farthest_km)
            positions[gone] = np.nan
        return positions, velocities

    def unchecked_states_at(self, times_s: Floats) -> tuple[Floats, Floats]:
        return propagate(self.record, times_s)

    def _even_positions(self, start_s: float, step_s: float, count: int) -> Floats:
        """Where many steps lie between two nodes, interpolating is quicker than SGP4."""
        spans_a_node = abs(step_s) * count > self.node_step_s
        if spans_a_node and self.node_step_s >= _FEWEST_STEPS * abs(step_s):
            steps = int(self.node_step_s / abs(step_s))
            intervals = math.ceil(count / steps)
            nodes = self.positions_at(start_s + steps * step_s * np.arange(-NODES_BEFORE, intervals + NODES_AFTER))
            if not np.isnan(nodes).any():
                positions = np.empty((count, 3))
                fill_between_nodes(nodes, weights_between_nodes(steps), positions)
                return positions
        return super()._even_positions(start_s, step_s, count)

    def lifetime_within(self, start_s: float, end_s: float) -> tuple[float, float]:
        return max(start_s, self._holds_until(start_s, -1)), min(end_s, self._holds_until(end_s, 1))

    def _holds_until(self, time_s: float, sense: int) -> float:
        """When the orbit fails on the way from the epoch to a time; infinity if it does not.

        Long after a decay, SGP4 gives sound-looking positions again. The gap between lasts longer than the life
        before it, so probes at doubling ages cannot miss it. The probes do not depend on the time asked for.
        """
        good_s, age_s = 0.0, FIRST_PROBE_S
        while good_s < sense * (time_s - self.epoch_s):
            if not self._is_sound(sense * age_s):
                return self.epoch_s + sense * self._last_sound_age_s(good_s, age_s, sense)
            good_s, age_s = age_s, 2 * age_s
        return sense * math.inf

    def _last_sound_age_s(self, good_s: float, failed_s: float, sense: int) -> float:
        """The age at which it fails, to a second, by halving."""
        while failed_s - good_s > 1:
            middle_s = (good_s + failed_s) / 2
            if self._is_sound(sense * middle_s):
                good_s = middle_s
            else:
                failed_s = middle_s
        return good_s

    def _is_sound(self, age_s: float) -> bool:
        error, position, _ = self.record.sgp4_tsince(age_s / MINUTE_S)
        nearest_km, farthest_km = self.plausible_km
        return not error and nearest_km <= math.hypot(*position) <= farthest_km

    def time_sigmas_s(self, times_s: ArrayLike) -> Floats | None:
        if not self.neighbours:
            return None
        if self.rivals:
            return self._time_sigmas_with_rivals_s(times_s)
        _, velocities = propagate(self.record, times_s)
        return np.linalg.norm(dot(self.errors_km(times_s), velocities), axis=0) / dot(velocities, velocities)

    @property
    def is_published(self) -> bool:
        # Elements without a number are someone's own fit, which may be far rougher than a catalogue's.
        return not self.neighbours and self.norad_id not in PLACEHOLDER_NUMBERS

    def typical_sigmas_s(self, times_s: list[float]) -> list[float] | None:
        if not self.is_published:
            return None
        return [PUBLISHED.timing_sigma_s(self.elements, time_s) for time_s in times_s]

    @property
    def states_uncertainty(self) -> bool:
        return bool(self.neighbours)

    def errors_km(self, times_s: ArrayLike) -> Floats:
        positions, velocities = propagate(self.record, times_s)
        fitted_km = [
            (propagate(record, times_s)[0] - positions) / NEIGHBOUR_SIGMAS for record in self._neighbour_records
        ]
        ages_s = np.array(times_s, dtype=float, ndmin=1)[:, None] - self.epoch_s
        late_s = PREDICTED.steady_sigma_s(np.array(self.elements.revolutions_per_day), ages_s)
        aside_rad = np.radians(PREDICTED.across_sigma_deg(ages_s))
        return np.array([*fitted_km, velocities * late_s, cross(positions, normalized(velocities)) * aside_rad])

    @cached_property
    def _neighbour_records(self) -> list[Satrec]:
        return [neighbour.satrec() for neighbour in self.neighbours]

    def _time_sigmas_with_rivals_s(self, times_s: ArrayLike) -> Floats:
        """A rival counts by the time that the satellite would take to fly from the one place to the other."""
        positions, _ = propagate(self.record, times_s)
        possibilities = self.possibilities
        apart_s, sigmas_s = np.zeros((2, len(possibilities), len(positions)))
        for row, rival in enumerate(possibilities):
            with np.errstate(invalid="ignore"):
                apart_s[row] = angle_deg(positions, rival.orbit.positions_at(times_s)) / 360 * self.period_s
            own_s = rival.orbit.time_sigmas_s(times_s)
            if own_s is not None:
                sigmas_s[row] = own_s
        # A rival that has come down by then is as wrong as can be.
        apart_s = np.nan_to_num(apart_s, nan=self.period_s / 2)
        sigmas_s[1:] = np.fmin(sigmas_s[1:], self.period_s / 2)
        return sigma_of_rivals(np.array([rival.chance for rival in possibilities]), apart_s, sigmas_s)
