"""Holds photographs against a catalogue: a name for each trail, and what the whole series comes to."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import UTC, datetime, timedelta, tzinfo

import numpy as np

from tarvos3d.base.language import tr
from tarvos3d.determine.estimates import Estimate
from tarvos3d.determine.identify.alignment import ZONE_HOURS
from tarvos3d.determine.identify.match import SURE_OF_A_TRAIL, Catch, Match
from tarvos3d.determine.identify.naming import epoch_in_other_weeks_s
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
from tarvos3d.photos.frame import Frame, observation_at, observations_along, observations_of, with_candidates
from tarvos3d.photos.series import passes_in
from tarvos3d.photos.trails.trail import Guess, Trail
from tarvos3d.sky.frames import direction_of_ra_dec
from tarvos3d.sky.horizon import Horizon
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import DAY_S, HOUR_S, to_seconds
from tarvos3d.wording import catch as words
from tarvos3d.wording.logbook import catalogue_is_of_other_weeks
from tarvos3d.wording.phrases import spoken_name

_LIKELY = 0.8  # below this, no name is given
_WORTH_A_MENTION = 0.2
_CLOCK_HOLDS = timedelta(hours=12)  # a camera's clock drifts by about a second a day
_FEWEST_TO_FIT = 4  # observations: two whole trails
_LOOSEST_HEIGHT = 0.25  # as a share; a vaguer height is no measurement


def with_names(
    frames: Sequence[Frame], orbits: Sequence[Orbit], clock: tuple[datetime, float] | None = None
) -> list[Frame]:
    """Each candidate that is surely one satellite's gets its name, and runs the way that it flew.

    `clock` is a time, and the offset that the camera's clock was found to need then.
    """
    catalogues: dict[int, Catalogue] = {}  # by day
    named = []
    for frame in frames:
        if orbits and any(map(_wants_a_name, frame.candidates)) and frame.plate and frame.exposure and frame.site:
            day = round(frame.exposure.middle_s / DAY_S)
            if day not in catalogues:
                catalogues[day] = catalogue_for(orbits, frame.exposure.middle_s)
            offset_s = clock[1] if clock and abs(frame.exposure.start - clock[0]) < _CLOCK_HOLDS else 0.0
            frame = with_candidates(
                frame, [_named(trail, frame, catalogues[day], offset_s) for trail in frame.candidates]
            )
        named.append(frame)
    return named


def _wants_a_name(trail: Trail) -> bool:
    is_in_question = trail.doubt is None or trail.is_doubtful
    return is_in_question and trail.name is None and not all(end.flaw for end in trail.ends)


def _named(trail: Trail, frame: Frame, catalogue: Catalogue, offset_s: float) -> Trail:
    if not (_wants_a_name(trail) and frame.exposure):
        return trail
    frame = replace(frame, exposure=replace(frame.exposure, start=frame.exposure.start + timedelta(seconds=offset_s)))
    both = trail.nameless, trail.reversed
    names = name_track([way_of(frame, trail) for trail in both], catalogue)
    if names.way is None or (best := names.matches[0]).probability < _WORTH_A_MENTION:
        return trail.nameless
    if best.probability < SURE_OF_A_TRAIL:
        guess = Guess(spoken_name(best.orbit), best.probability, best.clock_offset_s + offset_s)
        return replace(both[names.way], guess=guess)
    return replace(both[names.way].cleared, name=everyday_name(best.orbit), norad_id=best.norad_id)


def sure_match(frames: Sequence[Frame], orbits: Sequence[Orbit]) -> Match | None:
    """Who the measured frames of one pass surely show, with the clock no more than minutes off."""
    named = {frame.trail.norad_id for frame in frames if frame.trail and frame.trail.name}
    if named:  # their rivals have been weighed already
        orbits = [orbit for orbit in orbits if orbit.norad_id in named]
    if not (orbits and all(frame.site for frame in frames) and (named or len(frames) > 1)):
        return None
    observations = observations_of(frames)
    way, _ = _way_and_hours(observations, frames)
    found = name_track([way], catalogue_for(orbits, to_seconds(observations[0].time))).matches
    return found[0] if found and found[0].probability >= (_LIKELY if named else SURE_OF_A_TRAIL) else None


def why_unnamed(frames: Sequence[Frame], orbits: Sequence[Orbit], zone: tzinfo) -> str | None:
    """For frames that give no catch. None if they show no trail that could have had a name."""
    shown = [frame for frame in frames if frame.plate and frame.exposure and frame.trails and not frame.snapshot]
    if not shown or any(trail.name for frame in shown for trail in frame.trails):
        return None
    if not orbits:
        return tr(words.NO_CATALOGUE)
    placed = [frame for frame in shown if frame.site]
    if not (placed and placed[0].exposure):
        return tr(words.NO_SITE)
    time_s, sentences = placed[0].exposure.middle_s, []
    if observations_of(placed) and (found := _likeliest(placed, orbits)[0]) and found.probability >= _WORTH_A_MENTION:
        sentences.append(words.only_possible(found))
    if (epoch_s := epoch_in_other_weeks_s(orbits, time_s)) is not None:
        sentences.append(catalogue_is_of_other_weeks(epoch_s, time_s, zone))
    if not sentences and any(trail.guess for frame in placed for trail in frame.trails):
        return None  # the frame's own problem names it
    return " ".join(sentences) or tr(words.NOTHING_LISTED)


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
    if not frames or not orbits:
        return None
    found, one_pass = _likeliest(frames, orbits)
    track = Track.of(one_pass)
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


def _likeliest(frames: Sequence[Frame], orbits: Sequence[Orbit]) -> tuple[Match | None, list[Observation]]:
    """The best match for the best pass, and that pass."""
    observations = observations_of(frames)
    one_pass = [observations[row] for row in Track.of(observations).best_pass()]
    runs = [observations_of(frames[number] for number in numbers) for numbers in passes_in(frames)]
    own_runs = [run for run in runs if run[0] in one_pass]
    if len(own_runs) > 1:  # other satellites crossed within minutes
        one_pass = max(own_runs, key=len)
    way, hours = _way_and_hours(one_pass, frames)
    catalogue = catalogue_for(orbits, Track.of(one_pass).middle_s)
    found = next(iter(name_track([way], catalogue).matches), None)
    if hours and not (found and found.probability >= SURE_OF_A_TRAIL):
        found = next(iter(name_track([way], catalogue, hours).matches), None)
    return found, one_pass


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
