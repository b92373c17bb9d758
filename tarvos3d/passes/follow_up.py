"""A pass that was seen, beside its prediction."""

from dataclasses import dataclass

from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.records import Pass
from tarvos3d.passes.search.finding import PassSearch
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import DAY_S, to_seconds

_SAME_PASS_S = 2700.0  # half a low orbit's period


@dataclass(frozen=True)
class FollowUp:
    late_s: float  # negative if it was early
    sigma_s: float  # of the watcher's timing
    # The next pass's sigma, by the orbit that predicted this one and by the orbit that has taken it in.
    sigma_before_s: float | None = None
    sigma_after_s: float | None = None


def pass_near(orbit: Orbit, site: Site, time_s: float) -> Pass | None:
    """The pass above the horizon whose top is nearest to a time, if one is within half a revolution."""
    passes = PassSearch(site, time_s - _SAME_PASS_S, 2 * _SAME_PASS_S / DAY_S, 0.0).passes_of(orbit)
    return min(passes, key=lambda pass_: abs(to_seconds(pass_.culmination.time) - time_s), default=None)
