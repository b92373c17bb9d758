"""Several element sets of one satellite: each serves the time nearest to it."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.records import Edge, Pass, VisibleSpan
from tarvos3d.passes.visible import brightest_of, highest_of
from tarvos3d.sky.frames import teme_from_fixed
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import DAY_S, to_seconds

_TRIED_TIMES = 25  # in one revolution, for a change of sets
_NADIR_DEG = -90.0


class Turn(NamedTuple):
    """The time in which one element set serves."""

    orbit: Orbit
    first_s: float
    last_s: float


def turns_of(sets: Sequence[Orbit], site: Site, start_s: float, end_s: float) -> list[Turn]:
    """A span, shared out without gap or overlap among a satellite's sets, which are in order of their epochs."""
    if len(sets) == 1:
        return [Turn(sets[0], start_s, end_s)]
    turns: list[Turn] = []
    first_s = start_s
    for earlier, later in pairwise(sets):
        change_s = (earlier.epoch_s + later.epoch_s) / 2
        reach_s = min(earlier.period_s, DAY_S) / 2
        if start_s - reach_s < change_s < end_s + reach_s:
            change_s = _between_passes_s(earlier, later, site, change_s, reach_s)
        if change_s >= end_s:
            return [*turns, Turn(earlier, first_s, end_s)]
        if change_s > first_s:
            turns.append(Turn(earlier, first_s, change_s))
            first_s = change_s
    return [*turns, Turn(sets[-1], first_s, end_s)]


def _between_passes_s(earlier: Orbit, later: Orbit, site: Site, middle_s: float, reach_s: float) -> float:
    """When both have the satellite farthest below the horizon, so that no pass can slip across the change."""
    times_s = middle_s + np.linspace(-reach_s, reach_s, _TRIED_TIMES)
    alts_deg = np.maximum(_alts_deg(earlier, site, times_s), _alts_deg(later, site, times_s))
    if alts_deg.min() > 0:  # it never sets
        return middle_s
    return float(times_s[alts_deg.argmin()])


def _alts_deg(orbit: Orbit, site: Site, times_s: Floats) -> Floats:
    offsets = orbit.positions_at(times_s) - teme_from_fixed(site.position_km, times_s)
    with np.errstate(invalid="ignore"):
        return np.nan_to_num(site.alt_az_deg(offsets, times_s)[0], nan=_NADIR_DEG)


def joined(each_turn: Iterable[list[Pass]]) -> list[Pass]:
    """The passes of one satellite's turns. One that is under way at a change comes in two halves, and is made one."""
    passes: list[Pass] = []
    is_up = False
    for own in each_turn:
        if is_up and own and own[0].rise is None:
            passes[-1:] = [_one_pass(passes[-1], own[0]), *own[1:]]
        else:
            passes += own
        is_up = bool(own) and own[-1].set is None
    return passes


def _one_pass(before: Pass, after: Pass) -> Pass:
    higher = max(before, after, key=lambda half: half.culmination.alt_deg)
    whole = replace(higher, rise=before.rise, set=after.set, behind_horizon=False)
    spans = [*before.visible_spans, *after.visible_spans]
    if not spans:
        return replace(whole, behind_horizon=before.behind_horizon or after.behind_horizon)
    change = len(before.visible_spans)
    if 0 < change < len(spans) and spans[change - 1].ends is spans[change].begins is Edge.SEARCH:
        spans[change - 1 : change + 1] = [_one_span(spans[change - 1], spans[change])]
    return replace(
        whole,
        visible_from=spans[0].first,
        visible_until=spans[-1].last,
        magnitude=brightest_of(spans),
        magnitude_is_estimate=before.magnitude_is_estimate or after.magnitude_is_estimate,
        visible_spans=tuple(spans),
        visible_peak=highest_of(spans),
    )


def _one_span(before: VisibleSpan, after: VisibleSpan) -> VisibleSpan:
    both = [before, after]
    return VisibleSpan(before.first, after.last, highest_of(both), brightest_of(both), before.begins, after.ends)


def orbit_of(pass_: Pass, orbits: Iterable[Orbit], site: Site) -> Orbit:
    """The element set that a pass was found from, among those searched. Names and numbers may repeat."""
    top_s = np.array([to_seconds(pass_.culmination.time)])
    direction = site.direction(pass_.culmination.alt_deg, pass_.culmination.az_deg, top_s[0])

    def miss(orbit: Orbit) -> float:
        offset = orbit.positions_at(top_s)[0] - teme_from_fixed(orbit.site_position_km(site), top_s[0])
        return float(np.nan_to_num(np.linalg.norm(offset / np.linalg.norm(offset) - direction), nan=np.inf))

    return min(
        (orbit for orbit in orbits if (orbit.name, orbit.norad_id) == (pass_.satellite, pass_.norad_id)), key=miss
    )
