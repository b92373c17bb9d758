"""When a satellite is back."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from tarvos3d.orbits.catalogue import nearest_in_time
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.records import Pass
from tarvos3d.passes.search.finding import DARK_SKY_DEG, USUAL_FLOOR_DEG, PassSearch
from tarvos3d.passes.trust import OLD_S, useful_for_s, why_meaningless
from tarvos3d.passes.visible import visible_parts
from tarvos3d.sky.horizon import Horizon
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import DAY_S, HOUR_S, to_seconds

DAYS_AHEAD = 10
_GOOD_PEAK_DEG = 20.0
_WORTH_WAITING_S = 36 * HOUR_S  # for a good pass, after a poor one
_PASS_IS_OVER_S = 1200.0
_SAME_PASS_S = 2700.0
_APART_SIGMAS, _APART_S = 2.0, 90.0  # from here on, two rival times are two things to wait for
_WORTH_NAMING, _MOST_ARRIVALS = 0.03, 3
_MOST_RIVALS_ASKED = 12


@dataclass(frozen=True)
class Return:
    pass_: Pass | None  # that can be seen
    searched_days: float  # for it; 0 where the elements are too old to say
    is_past: bool  # the elements do not reach to now, so it is the first after the satellite was seen


@dataclass(frozen=True)
class Arrival:
    """One of the times at which the top of a pass may come."""

    time: datetime
    sigma_s: float
    chance: float


def next_to_watch(
    orbit: Orbit, start_s: float, site: Site, min_alt_deg: float, max_sun_alt_deg: float, horizon: Horizon | None = None
) -> Pass | None:
    """The first visible one that the orbit can foresee, or a high one soon after it."""
    search = PassSearch(site, start_s, DAYS_AHEAD, min_alt_deg, max_sun_alt_deg, horizon=horizon)
    found = visible_parts(search.passes_of(orbit))
    passes = [pass_ for pass_ in found if why_meaningless(orbit, to_seconds(pass_.peak.time)) is None]
    if not passes:
        return None
    soon = (pass_ for pass_ in passes if (pass_.first.time - passes[0].first.time).total_seconds() < _WORTH_WAITING_S)
    return next((pass_ for pass_ in soon if pass_.peak.alt_deg >= _GOOD_PEAK_DEG), passes[0])


def next_return(
    orbit: Orbit, catalogue: Sequence[Orbit], site: Site, seen_s: float, now_s: float, horizon: Horizon | None = None
) -> Return:
    """The very next visible pass of a satellite that has been named, however low, by its nearest element set."""
    sets = [orbit, *(other for other in catalogue if orbit.norad_id and other.norad_id == orbit.norad_id)]
    over_s = seen_s + _PASS_IS_OVER_S
    for after_s in (max(now_s, over_s), over_s):
        nearest = nearest_in_time(sets, after_s)[0]
        days = min((nearest.epoch_s + min(OLD_S, useful_for_s(nearest)) - after_s) / DAY_S, DAYS_AHEAD)
        if days >= 1:
            found = PassSearch(site, after_s, days, USUAL_FLOOR_DEG, horizon=horizon).passes_of(nearest)
            pass_ = next(iter(visible_parts(found)), None)
            is_past = to_seconds(pass_.last.time) < now_s if pass_ else after_s < now_s
            return Return(pass_, days, is_past)
    return Return(None, 0.0, is_past=False)


def rival_arrivals(orbit: Orbit, pass_: Pass, site: Site) -> list[Arrival]:
    """When the top of this pass comes by the orbit and by its rivals, likeliest first. Empty if they all agree."""
    if not orbit.rivals:
        return []
    top_s, possibilities = to_seconds(pass_.culmination.time), orbit.possibilities[:_MOST_RIVALS_ASKED]
    search = PassSearch(site, top_s - _SAME_PASS_S, 2 * _SAME_PASS_S / DAY_S, 0.0, DARK_SKY_DEG)
    arrivals: list[Arrival] = []
    for rival, passes in zip(possibilities, search.passes_of_each([each.orbit for each in possibilities]), strict=True):
        if own := min(passes, key=lambda other: abs(to_seconds(other.culmination.time) - top_s), default=None):
            _join(arrivals, Arrival(own.culmination.time, own.time_sigma_s or 0.0, rival.chance))
    named = sorted((each for each in arrivals if each.chance >= _WORTH_NAMING), key=lambda each: -each.chance)
    return named[:_MOST_ARRIVALS] if len(named) > 1 else []


def _join(arrivals: list[Arrival], new: Arrival) -> None:
    """Joins an arrival to an earlier one that it cannot be told from, which becomes that much wider.

    Otherwise it is added.
    """
    for index, old in enumerate(arrivals):
        apart_s = abs((new.time - old.time).total_seconds())
        if apart_s < max(_APART_SIGMAS * math.hypot(old.sigma_s, new.sigma_s), _APART_S):
            chance = old.chance + new.chance
            variance_s2 = (old.chance * old.sigma_s**2 + new.chance * (new.sigma_s**2 + apart_s**2)) / chance
            arrivals[index] = replace(old, sigma_s=math.sqrt(variance_s2), chance=chance)
            return
    arrivals.append(new)
