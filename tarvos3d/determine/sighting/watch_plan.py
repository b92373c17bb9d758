"""What to watch next, when sightings leave the orbit open."""

import math
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from tarvos3d.determine.sighting.fit import SightingFit
from tarvos3d.orbits.orbit import Rival
from tarvos3d.passes.coming import Arrival, next_to_watch, rival_arrivals
from tarvos3d.passes.records import Pass
from tarvos3d.passes.search.finding import DARK_SKY_DEG, USUAL_FLOOR_DEG, PassSearch
from tarvos3d.sky.frames import angle_deg, unit_vector
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import DAY_S, HOUR_S, to_datetime, to_seconds

_DAYS = 3
_WORTH_WATCHING_DEG = 15.0
_SAMPLES = 200
_SAME_TWILIGHT_S = 4 * HOUR_S  # either side of the time of day of the last sighting
_CAUGHT_SHARE = 0.9
_LEAST_CHANCE = 0.05
_MOST_CONTENDERS = 5
_WORTH_WAITING = 1.2  # how much better a later pass has to tell the contenders apart
_SAME_PASS_S = 45 * 60.0
# What a watcher can tell apart, beyond the doubt of the predictions themselves.
_TOLD_APART_SIGMAS, _TOLD_APART_S, _TOLD_APART_DEG = 2.5, 45.0, 35.0


@dataclass(frozen=True)
class WatchWindow:
    """From when to when to be outside, and the chance that the satellite then makes a pass that can be seen."""

    start: datetime
    end: datetime
    chance: float


@dataclass(frozen=True)
class WatchPlan:
    """What to watch in the next three days. `watch_plan` makes one. All is empty if the orbit is settled.

    Attributes:
        windows: Where the period is open, one for each evening, or morning, that is worth it. Each has a `start`, an
            `end`, and the `chance` of a pass that can be seen between them.
        contenders: Where a few orbits fit, up to five of them, each with its `orbit` and its `chance`.
        deciding_passes: The `Pass` of each contender on the occasion that best tells them apart; None for one that
            has no pass then. Empty if no visible pass tells them apart.
        arrivals: Where they disagree on the next pass to watch, the times at which its top may come, likeliest first.
            Each has a `time`, a `sigma_s` and a `chance`.

    >>> from tarvos3d import Site, fit_sightings, parse_sighting
    >>> site = Site(47.41, 9.54)
    >>> notes = "2021-09-18T18:55:20Z, 55, SSE, left", "2021-09-19T18:08:30Z, 40, SE, left"
    >>> plan = watch_plan(fit_sightings(map(parse_sighting, notes), site), site)
    >>> plan.windows, len(plan.contenders) == len(plan.deciding_passes) > 1
    ((), True)
    """

    windows: tuple[WatchWindow, ...] = ()
    contenders: tuple[Rival, ...] = ()
    deciding_passes: tuple[Pass | None, ...] = ()
    arrivals: tuple[Arrival, ...] = ()


def watch_plan(
    fit: SightingFit, site: Site, start: datetime | None = None, *, max_sun_alt_deg: float = DARK_SKY_DEG
) -> WatchPlan:
    """When to go out again, so as to settle an orbit from sightings.

    Args:
        fit: From `fit_sightings`.
        site: Where it will be watched from.
        start: An aware datetime from which to look three days ahead. By default, and at the earliest, the end of the
            pass that was seen last.
        max_sun_alt_deg: The Sun's altitude below which the sky is dark enough.

    Returns:
        A `WatchPlan`.

    Raises:
        InputError: If `start` has no zone, or the Sun's altitude is out of its range.

    >>> from tarvos3d import Site, fit_sightings, parse_sighting
    >>> site = Site(47.41, 9.54)
    >>> fit = fit_sightings([parse_sighting("2021-09-18T18:55:20Z, 55, SSE, left")], site)
    >>> [window.start.day for window in watch_plan(fit, site).windows]
    [18, 19, 20, 21]
    """
    seen_s = fit.sightings[-1].time_s
    # The pass that was seen is over.
    start_s = max(seen_s + _SAME_PASS_S / 2, to_seconds(start) if start else seen_s)
    search = PassSearch(site, start_s, _DAYS + _SAME_TWILIGHT_S / DAY_S, USUAL_FLOOR_DEG, max_sun_alt_deg)
    if not fit.knows_period:
        return WatchPlan(windows=_windows(fit, search, seen_s))
    contenders = tuple(fit.contenders[:_MOST_CONTENDERS])
    if not contenders:
        return WatchPlan()
    coming = next_to_watch(fit.orbit, start_s, site, USUAL_FLOOR_DEG, max_sun_alt_deg)
    arrivals = tuple(rival_arrivals(fit.orbit, coming, site)) if coming else ()
    return WatchPlan((), contenders, _deciding_passes(contenders, search), arrivals)


def _is_worth_watching(pass_: Pass) -> bool:
    return pass_.visible and pass_.peak.alt_deg >= _WORTH_WATCHING_DEG


def _windows(fit: SightingFit, search: PassSearch, seen_s: float) -> tuple[WatchWindow, ...]:
    """The plane of the orbit comes round at about the same hour. Where the satellite then is in it, nobody knows."""
    by_day: dict[int, list[list[Pass]]] = {}
    for passes in search.passes_of_each(fit.samples(_SAMPLES)):
        own: dict[int, list[Pass]] = {}
        for pass_ in filter(_is_worth_watching, passes):
            since_s = to_seconds(pass_.peak.time) - seen_s
            day = round(since_s / DAY_S)
            if abs(since_s - day * DAY_S) < _SAME_TWILIGHT_S:
                own.setdefault(day, []).append(pass_)
        for day, of_day in own.items():
            by_day.setdefault(day, []).append(of_day)
    windows = [_window(by_day[day]) for day in sorted(by_day)]
    return tuple(window for window in windows if window.chance >= _LEAST_CHANCE)


def _window(of_each: list[list[Pass]]) -> WatchWindow:
    """The shortest stretch that holds the best pass of nearly all the orbits that have one."""
    best = [max(passes, key=lambda pass_: pass_.peak.alt_deg) for passes in of_each]
    times_s = np.sort([to_seconds(pass_.peak.time) for pass_ in best])
    count = math.ceil(_CAUGHT_SHARE * len(best))
    stretches_s = times_s[count - 1 :] - times_s[: len(times_s) - count + 1]
    first = int(np.argmin(stretches_s))
    # Widened to whole minutes.
    start = to_datetime(math.floor(times_s[first] / 60) * 60)
    end = to_datetime(math.ceil(times_s[first + count - 1] / 60) * 60)
    caught = sum(any(start <= pass_.peak.time <= end for pass_ in passes) for passes in of_each)
    return WatchWindow(start, end, caught / _SAMPLES)


def _deciding_passes(contenders: tuple[Rival, ...], search: PassSearch) -> tuple[Pass | None, ...]:
    """Of the passes that some contender can be seen to make, the one at which the likely ones differ most."""
    of_each = list(search.passes_of_each([rival.orbit for rival in contenders]))
    occasions = sorted((pass_ for passes in of_each for pass_ in passes if _is_worth_watching(pass_)), key=_top_s)
    best: tuple[Pass | None, ...] = ()
    best_score = 0.0
    for occasion in occasions:
        row = tuple(_pass_near(passes, occasion) for passes in of_each)
        # The chance that the true orbit is seen there, and that another is ruled out by it.
        score = sum(
            possibility.chance * other.chance
            for possibility, own in zip(contenders, row, strict=True)
            for other, rival in zip(contenders, row, strict=True)
            if own and _is_worth_watching(own) and _are_told_apart(own, rival)
        )
        if score > best_score * _WORTH_WAITING:
            best_score, best = score, row
    return best


def _top_s(pass_: Pass) -> float:
    return to_seconds(pass_.culmination.time)


def _pass_near(passes: list[Pass], occasion: Pass) -> Pass | None:
    near = [pass_ for pass_ in passes if abs(_top_s(pass_) - _top_s(occasion)) < _SAME_PASS_S]
    return min(near, key=lambda pass_: abs(_top_s(pass_) - _top_s(occasion)), default=None)


def _are_told_apart(pass_: Pass, other: Pass | None) -> bool:
    if other is None:
        return True
    sigma_s = math.hypot(pass_.time_sigma_s or 0, other.time_sigma_s or 0)
    tops = (unit_vector(each.culmination.az_deg, each.culmination.alt_deg) for each in (pass_, other))
    is_other_time = abs(_top_s(pass_) - _top_s(other)) > _TOLD_APART_SIGMAS * sigma_s + _TOLD_APART_S
    return is_other_time or bool(angle_deg(*tops) > _TOLD_APART_DEG)
