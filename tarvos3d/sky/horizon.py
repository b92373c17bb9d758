"""The skyline of one site: the roofs, trees and hills that hide the sky."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tarvos3d.base.arrays import Floats
from tarvos3d.base.errors import InputError, require_between
from tarvos3d.base.language import to_translate, tr
from tarvos3d.base.limits import MAX_ROWS

TURN_DEG = 360.0
_STROKE_DECIMALS = 2  # finer than any hand, and it keeps the files short

Corner = tuple[float, float]  # azimuth and altitude in degrees


@dataclass(frozen=True)
class Horizon:
    """The skyline of a site, which hides satellites in `find_passes` and `find_transits`. See also `read_horizon`.

    Args:
        points: Pairs of azimuth (0 to 360, from north through east) and altitude (-90 to 90), in degrees and in any
            order. Straight lines join them, also across north. Two with one azimuth make an upright wall: give first
            the one that is met first when turning clockwise. One pair alone is a level horizon.

    Raises:
        InputError: There is no pair, or one is not two numbers within these ranges.

    >>> Horizon([(0, 5), (170, 5), (170, 30), (200, 30), (200, 5)]).alt_deg([90, 180])
    array([ 5., 30.])
    """

    points: tuple[Corner, ...]

    def __post_init__(self) -> None:
        try:
            points = [(float(az_deg), float(alt_deg)) for az_deg, alt_deg in self.points]
        except (TypeError, ValueError):
            raise InputError(tr("A horizon is made of pairs of numbers: azimuth and altitude."), "horizon") from None
        require_between(len(points), 1, MAX_ROWS, to_translate("The number of a horizon's points"), "horizon")
        for az_deg, alt_deg in points:
            require_between(az_deg, 0, TURN_DEG, to_translate("A horizon's azimuth"), "horizon")
            require_between(alt_deg, -90, 90, to_translate("A horizon's altitude"), "horizon")
        object.__setattr__(self, "points", tuple(sorted(points, key=lambda point: point[0])))

    def alt_deg(self, az_deg: ArrayLike) -> Floats:
        """The skyline's altitude at one azimuth or an array of them, all in degrees."""
        return np.interp(np.asarray(az_deg, dtype=float) % TURN_DEG, self.ring[:, 0], self.ring[:, 1])

    @cached_property
    def ring(self) -> Floats:
        """The points as rows (n, 2), with a first at azimuth 0 and a last at 360."""
        points = list(self.points)
        (first_az_deg, first_alt_deg), (last_az_deg, last_alt_deg) = points[0], points[-1]
        across_north = [last_az_deg - TURN_DEG, first_az_deg], [last_alt_deg, first_alt_deg]
        north_alt_deg = float(np.interp(0, *across_north))
        if first_az_deg > 0:
            points.insert(0, (0.0, north_alt_deg))
        if last_az_deg < TURN_DEG:
            points.append((TURN_DEG, north_alt_deg))
        return np.array(points)

    def outline(self, step_deg: float = 1.0) -> tuple[Floats, Floats]:
        """Azimuths from 0 to 360 and their altitudes, for drawing: every corner, and at most `step_deg` apart."""
        between_deg = np.setdiff1d(np.arange(0, TURN_DEG, step_deg), self.ring[:, 0])
        rows = np.vstack([self.ring, np.column_stack([between_deg, self.alt_deg(between_deg)])])
        rows = rows[np.argsort(rows[:, 0], kind="stable")]
        return rows[:, 0], rows[:, 1]

    def with_stroke(self, start: Corner, end: Corner) -> "Horizon":
        """A new horizon with a straight line drawn in, the shorter way round. All beside it stays as it was."""
        left, right = _tidied(start), _tidied(end)
        if (right[0] - left[0]) % TURN_DEG > TURN_DEG / 2:
            left, right = right, left
        if left[0] <= right[0]:
            return self._with_line(left, right)
        north_alt_deg = float(np.interp(0, [left[0] - TURN_DEG, right[0]], [left[1], right[1]]))
        return self._with_line(left, (TURN_DEG, north_alt_deg))._with_line((0.0, north_alt_deg), right)

    def _with_line(self, left: Corner, right: Corner) -> "Horizon":
        if left[0] == right[0]:
            return self
        azs_deg, alts_deg = self.ring.T
        before, after = self.ring[azs_deg < left[0]].tolist(), self.ring[azs_deg > right[0]].tolist()
        # Walls join the line to the old skyline. At a wall, `interp` gives the altitude on its far side.
        if before:
            before.append([left[0], np.interp(-left[0], -azs_deg[::-1], alts_deg[::-1])])
        if after:
            after.insert(0, [right[0], np.interp(right[0], azs_deg, alts_deg)])
        points = [(az_deg, alt_deg) for az_deg, alt_deg in (*before, left, right, *after)]
        return Horizon(tuple(dict.fromkeys(points)))


LEVEL = Horizon(((0.0, 0.0),))  # to draw the first stroke on


def _tidied(corner: Corner) -> Corner:
    az_deg, alt_deg = corner
    return round(az_deg % TURN_DEG, _STROKE_DECIMALS) % TURN_DEG, round(alt_deg, _STROKE_DECIMALS)


def horizon_from(fields: dict[str, Any] | None) -> Horizon | None:
    """The way back from `dataclasses.asdict`."""
    return None if fields is None else Horizon(**fields)
