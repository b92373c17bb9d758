"""A pass as a line across the sky, for charts and for the window."""

from dataclasses import dataclass

import numpy as np

from tarvos3d.base.arrays import Flags, Floats
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.pointing import look
from tarvos3d.passes.records import Pass, Point
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import DAY_S, to_datetime, to_seconds

_POINTS = 300
_MARK_STEPS_S = (60, 120, 300, 600, 1800, 3600, 7200, 14_400)
_MOST_MARKS = 14
_MARGIN_SHARE = 1 / 8  # of half a revolution: time enough to get from the floor down to the horizon


@dataclass(frozen=True, eq=False)
class SkyPath:
    alt_deg: Floats
    az_deg: Floats
    sunlit: Flags
    marks: list[Point]  # at whole minutes, or longer steps for a slow pass
    shadow_edges: list[tuple[Point, bool]]  # with True where it enters the shadow


def sky_path(orbit: Orbit, site: Site, pass_: Pass) -> SkyPath:
    """The pass's path from horizon to horizon, so a little more than the pass."""
    top_s, half_s = to_seconds(pass_.culmination.time), min(orbit.period_s, DAY_S) / 2
    first_s = to_seconds(pass_.rise.time) if pass_.rise else top_s - half_s
    last_s = to_seconds(pass_.set.time) if pass_.set else top_s + half_s
    margin_s = _MARGIN_SHARE * half_s
    times_s = np.linspace(first_s - margin_s, last_s + margin_s, _POINTS)
    below = ~(look(orbit, site, times_s).alt_deg > 0)  # or decayed
    first_s = max(times_s[below & (times_s < top_s)], default=times_s[0])
    last_s = min(times_s[below & (times_s > top_s)], default=times_s[-1])
    times_s = np.linspace(first_s, last_s, _POINTS)
    looks = look(orbit, site, times_s)
    step_s = next((step for step in _MARK_STEPS_S if (last_s - first_s) / step <= _MOST_MARKS), DAY_S)
    edges = np.flatnonzero(np.diff(looks.sunlit))
    return SkyPath(
        looks.alt_deg,
        looks.az_deg,
        looks.sunlit,
        _points(orbit, site, np.arange(np.ceil(first_s / step_s) * step_s, last_s, step_s)),
        [(point, bool(looks.sunlit[at])) for at in edges for point in _points(orbit, site, times_s[at : at + 1])],
    )


def _points(orbit: Orbit, site: Site, times_s: Floats) -> list[Point]:
    looks = look(orbit, site, times_s)
    rows = zip(times_s.tolist(), looks.alt_deg.tolist(), looks.az_deg.tolist(), strict=True)
    return [Point(to_datetime(time_s), alt_deg, az_deg) for time_s, alt_deg, az_deg in rows if alt_deg > 0]
