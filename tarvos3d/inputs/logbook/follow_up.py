"""Closing the loop: which predicted pass to ask about, and how the one that was seen compares with its prediction."""

from collections.abc import Sequence

import numpy as np

from tarvos3d.inputs.logbook.entry import Entry
from tarvos3d.inputs.logbook.fitting import RECENT_S, last_seen_s, observations_in
from tarvos3d.measurements.observation import Observation
from tarvos3d.measurements.track import PASS_GAP_S, Track
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.follow_up import FollowUp, pass_near
from tarvos3d.passes.records import Pass
from tarvos3d.passes.search.finding import USUAL_FLOOR_DEG, PassSearch
from tarvos3d.passes.trust import why_meaningless
from tarvos3d.passes.visible import visible_parts
from tarvos3d.sky.frames import angle_deg, teme_from_fixed
from tarvos3d.sky.horizon import Horizon
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import DAY_S, to_seconds

ASKED_AHEAD_S = 120.0  # the question is up before the satellite is
_LONGEST_PASS_S = 1800.0
_HALF_A_PASS_S, _STEP_S = 450.0, 0.1
_EYE_SIGMA_S = 10.0  # of when it was highest, or at a place that is guessed or from a compass
_LEAST_SIGMA_S = 1.0  # a camera's clock shows no less


def pass_to_ask_about(
    entries: Sequence[Entry], orbit: Orbit, site: Site, horizon: Horizon | None, now_s: float
) -> Pass | None:
    """The first visible pass of the last day that has come since the user was told of it."""
    told_s = max(max(entry.changed_s, entry.asked_until_s) for entry in entries)
    start_s = max(told_s, last_seen_s(entries) + PASS_GAP_S, now_s - DAY_S)
    if start_s >= now_s + ASKED_AHEAD_S or now_s - last_seen_s(entries) > RECENT_S or why_meaningless(orbit, now_s):
        return None
    search = PassSearch(site, start_s, (now_s + _LONGEST_PASS_S - start_s) / DAY_S, USUAL_FLOOR_DEG, horizon=horizon)
    passes = [pass_ for pass_ in visible_parts(search.passes_of(orbit)) if pass_.rise]
    return passes[0] if passes and to_seconds(passes[0].first.time) <= now_s + ASKED_AHEAD_S else None


def earlier_passes(entries: Sequence[Entry]) -> list[Entry]:
    """The entries from before the last one's pass."""
    return [entry for entry in entries if to_seconds(entries[-1].time) - last_seen_s([entry]) > PASS_GAP_S]


def follow_up(entry: Entry, before: Orbit, after: Orbit | None, coming: Pass | None) -> FollowUp | None:
    """How an entry compares with what an orbit had predicted. None if it says too little of where it was when."""
    observations = observations_in([entry])
    seen = observations[len(observations) // 2]
    if (expected_s := _expected_s(seen, before)) is None:
        return None
    sigma_s = max(seen.sigma_s or 0.0, _EYE_SIGMA_S if seen.sighting else _LEAST_SIGMA_S)
    late_s = to_seconds(seen.time) - expected_s
    if not (after and coming):
        return FollowUp(late_s, sigma_s)
    return FollowUp(late_s, sigma_s, _sigma_s(before, coming), _sigma_s(after, coming))


def _expected_s(seen: Observation, orbit: Orbit) -> float | None:
    """When the orbit has the satellite at the top of that pass, or nearest to the place that was noted."""
    assert seen.site is not None
    pass_ = pass_near(orbit, seen.site, to_seconds(seen.time))
    if pass_ is None:
        return None
    top_s = to_seconds(pass_.culmination.time)
    if seen.sighting and seen.sighting.is_top:
        return top_s
    if seen.sighting and not seen.sighting.has_place:
        return None
    times_s = top_s + np.arange(-_HALF_A_PASS_S, _HALF_A_PASS_S, _STEP_S)
    sights_km = orbit.positions_at(times_s) - teme_from_fixed(seen.site.position_km, times_s)
    return float(times_s[np.nanargmin(angle_deg(sights_km, Track.of([seen]).directions[0]))])


def _sigma_s(orbit: Orbit, pass_: Pass) -> float | None:
    top_s = to_seconds(pass_.culmination.time)
    sigmas_s = orbit.time_sigmas_s([top_s]) if orbit.states_uncertainty else orbit.typical_sigmas_s([top_s])
    return None if sigmas_s is None else float(sigmas_s[0])
