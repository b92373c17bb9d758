"""Holds photographs against a catalogue: a name for each trail, and what the whole series comes to."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import UTC, datetime

import numpy as np

from tarvos3d.determine.estimates import Estimate
from tarvos3d.determine.identify.alignment import ZONE_HOURS
from tarvos3d.determine.identify.match import SURE_OF_A_TRAIL, Catch
from tarvos3d.determine.identify.prior import catalogue_for, timing_sigma_s
from tarvos3d.determine.identify.tracks import Way, name_track
from tarvos3d.determine.population import Known
from tarvos3d.determine.track.fit import quiet_fit
from tarvos3d.determine.track.result import Fit
from tarvos3d.measurements.observation import Observation
from tarvos3d.measurements.track import Track
from tarvos3d.orbits.catalogue import Catalogue
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.coming import next_return
from tarvos3d.passes.names import everyday_name
from tarvos3d.photos.frame import Frame, observation_at, observations_along, observations_of
from tarvos3d.photos.trails.trail import Trail
from tarvos3d.sky.frames import direction_of_ra_dec
from tarvos3d.sky.horizon import Horizon
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import DAY_S, HOUR_S, to_seconds

_LIKELY = 0.8  # below this, no name is given
_FEWEST_TO_FIT = 4  # observations: two whole trails
_LOOSEST_HEIGHT = 0.25  # as a share; a vaguer height is no measurement


def with_names(frames: Sequence[Frame], orbits: Sequence[Orbit]) -> list[Frame]:
    """Each candidate that is surely one satellite's gets its name, and runs the way that it flew."""
    catalogues: dict[int, Catalogue] = {}  # by day
    named = []
    for frame in frames:
        if orbits and frame.trails and frame.plate and frame.exposure and frame.site:
            day = round(frame.exposure.middle_s / DAY_S)
            if day not in catalogues:
                catalogues[day] = catalogue_for(orbits, frame.exposure.middle_s)
            frame = replace(
                frame, candidates=tuple(_named(trail, frame, catalogues[day]) for trail in frame.candidates)
            )
        named.append(frame)
    return named


def _named(trail: Trail, frame: Frame, catalogue: Catalogue) -> Trail:
    if trail.doubt or all(end.flaw for end in trail.ends):
        return trail
    both = trail, trail.reversed
    names = name_track([way_of(frame, trail) for trail in both], catalogue)
    if names.way is None or (best := names.matches[0]).probability < SURE_OF_A_TRAIL:
        return trail
    return replace(both[names.way], name=everyday_name(best.orbit), norad_id=best.norad_id)


def way_of(frame: Frame, trail: Trail) -> Way:
    """The measured places of a trail with at least one measured end, in a frame with its time and stars."""
    observations = observations_along(frame, trail)
    start, end = trail.ends
    cut_end = start if start.flaw else end
    if cut_end.flaw and frame.exposure:
        cut = observation_at(frame, cut_end, frame.exposure.length_s / 2)
        if cut:
            passed = direction_of_ra_dec(cut.ra_deg, cut.dec_deg, frame.exposure.middle_s)
            return Way(observations, passed, passed_later=cut_end is end)
    return Way(observations)


def catch_of(
    frames: Sequence[Frame],
    orbits: Sequence[Orbit],
    site: Site | None = None,
    *,
    fit: Fit | None = None,
    clock_offset_s: float = 0.0,
    horizon_at: Callable[[Site], Horizon | None] | None = None,
    now: datetime | None = None,
) -> Catch | None:
    """Who was caught, or None unless elements from within days make one satellite likely.

    Of several passes, the best one names it.

    `site` is for frames that name none. `fit` saves fitting again; it must not rest on a known height.
    `clock_offset_s` is what has already been added to the frames' times. `horizon_at` gives the user's own horizon at
    the frames' site: a pass behind it is no return.
    """
    placed = [replace(frame, site=frame.site or site) for frame in frames]
    frames = [frame for frame in placed if frame.site and observations_of([frame])]
    observations = observations_of(frames)
    if not observations or not orbits:
        return None
    one_pass = [observations[row] for row in Track.of(observations).best_pass()]
    way, hours = _way_and_hours(one_pass, frames)
    track = Track.of(one_pass)
    catalogue = catalogue_for(orbits, track.middle_s)
    found = next(iter(name_track([way], catalogue).matches), None)
    if hours and not (found and found.probability >= SURE_OF_A_TRAIL):
        found = next(iter(name_track([way], catalogue, hours).matches), None)
    if found is None or found.probability < _LIKELY:
        return None
    now = now or datetime.now(UTC)
    offset_s = found.clock_offset_s + clock_offset_s
    sigma_s = math.hypot(float(np.median(track.sigmas_s)), timing_sigma_s(found.orbit, track.middle_s))
    catch = Catch(found.orbit, found.probability, offset_s, sigma_s, now)
    if not catch.is_sure:
        return catch
    # With the clock far off, the site is not where the fit takes it to be.
    if abs(found.clock_offset_s) < HOUR_S / 2:
        catch = replace(catch, measured_height_km=_measured_height_km(one_pass, fit))
    seen_from, seen_s = one_pass[-1].site, to_seconds(one_pass[-1].time) + found.clock_offset_s
    assert seen_from is not None
    horizon = horizon_at(seen_from) if horizon_at else None
    coming = next_return(found.orbit, orbits, seen_from, seen_s, to_seconds(now), horizon)
    return catch if coming.is_past else replace(catch, coming=coming)


def _way_and_hours(one_pass: list[Observation], frames: Sequence[Frame]) -> tuple[Way, range | None]:
    """The track to name, and the hours to try.

    Within a day, some satellite fits any single trail. Only a series can tell that the zone is wrong.
    """
    own = [frame for frame in frames if set(observations_of([frame])) & set(one_pass)]
    if len(own) == 1 and own[0].trail:
        return way_of(own[0], own[0].trail), None
    return Way(one_pass), ZONE_HOURS


def _measured_height_km(one_pass: list[Observation], fit: Fit | None) -> Estimate | None:
    if fit is None and len(one_pass) >= _FEWEST_TO_FIT:
        fit = quiet_fit(one_pass, Known())
    if fit is None:
        return None
    height = fit.estimates["height_km"]
    return height if np.isfinite(height.sigma) and height.sigma < _LOOSEST_HEIGHT * height.value else None
