"""Entries in, an answer out: all that one satellite's entries come to. The terminal and the window only lay it out."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime, tzinfo

import numpy as np

from tarvos3d.base.errors import InputError, collected_notices
from tarvos3d.base.language import english_of, tr
from tarvos3d.base.progress import Progress, no_progress
from tarvos3d.determine.identify.match import SURE, Catch, Match
from tarvos3d.determine.identify.prior import timing_sigma_s
from tarvos3d.determine.sighting.watch_plan import WatchPlan, watch_plan
from tarvos3d.inputs.logbook.entry import Entry
from tarvos3d.inputs.logbook.fitting import (
    RECENT_S,
    OwnOrbit,
    is_height_known,
    last_seen_s,
    observations_in,
    own_orbit,
    recent,
)
from tarvos3d.inputs.logbook.follow_up import ASKED_AHEAD_S, earlier_passes, follow_up, pass_to_ask_about
from tarvos3d.inputs.logbook.naming import Naming, naming_of
from tarvos3d.inputs.sources import Published, Source, Subject, subject_of
from tarvos3d.measurements.observation import are_sightings, as_sighting, marked_as
from tarvos3d.measurements.track import PASS_GAP_S
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.coming import DAYS_AHEAD, Return, next_return, next_to_watch, rival_arrivals
from tarvos3d.passes.follow_up import FollowUp
from tarvos3d.passes.records import Pass
from tarvos3d.passes.search.finding import DARK_SKY_DEG, USUAL_FLOOR_DEG
from tarvos3d.passes.trust import why_meaningless
from tarvos3d.sky.horizon import Horizon
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import HOUR_S, to_datetime, to_seconds
from tarvos3d.sky.zones import parse_zone
from tarvos3d.wording import logbook as words
from tarvos3d.wording.advice import ONLY_TWO_PASSES, arrival_sentence
from tarvos3d.wording.answers import return_words
from tarvos3d.wording.catch import catch_sentences

_NEAR_HOME_KM = 300.0  # within this, much the same passes are seen
_NO_NAME = Source.name


@dataclass(frozen=True)
class Watcher:
    """For whom an answer is. Without a home near the entries, it is for the place of the last one."""

    home: Site | None = None
    zone: tzinfo | None = None  # of the home
    horizon_at: Callable[[Site], Horizon | None] = lambda _: None
    max_sun_alt_deg: float = DARK_SKY_DEG
    stays_home: bool = False  # however far away the entries are
    now: datetime = field(default_factory=lambda: datetime.now(UTC))

    def place_for(self, entries: Sequence[Entry]) -> tuple[Site, tzinfo]:
        zone = parse_zone(entries[-1].zone)
        if self.home is None:
            return entries[-1].site, self.zone or zone
        if self.stays_home or any(entry.site.distance_km(self.home) < _NEAR_HOME_KM for entry in entries):
            return self.home, self.zone or zone
        return entries[-1].site, zone


@dataclass(frozen=True, eq=False)
class Outcome:
    entries: tuple[Entry, ...]
    site: Site  # that is predicted for
    zone: tzinfo
    naming: Naming
    own: OwnOrbit
    headline: str  # the most that is known: who it was, or else when it is back
    back: str = ""  # when it is back, unless the headline says so
    remarks: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()  # about these sentences; `own.doubts` are about the user's own orbit
    best: Subject | None = None  # the published orbit, improved where that helps, or else the user's own
    next_pass: Pass | None = None
    plan: WatchPlan = field(default_factory=WatchPlan)
    own_remarks: tuple[str, ...] = ()  # of a named satellite: what the user's own orbit alone would say
    clock_offset_s: float = 0.0  # that the published orbit shows, if it is more than chance
    pass_to_ask_about: Pass | None = None
    holds_until_s: float = math.inf
    is_recent: bool = False  # so that today's catalogue could name it

    @property
    def match(self) -> Match | None:
        return self.naming.match

    @property
    def sentences(self) -> tuple[str, ...]:
        return tuple(filter(None, (self.headline, self.back, *self.remarks)))


def outcome_of(
    entries: Sequence[Entry], catalogue: Published, watcher: Watcher, progress: Progress = no_progress
) -> Outcome:
    """The entries are those of one satellite, in time order."""
    used = recent(entries)
    site, zone = watcher.place_for(used or entries)
    if not used:
        return Outcome(
            tuple(entries), site, zone, Naming((tr(words.NOT_MEASURED),)), OwnOrbit(None), tr(words.NOT_MEASURED)
        )
    naming = naming_of([entry for entry in entries if entry.is_measured], catalogue.orbits, zone, progress)
    own = OwnOrbit(None) if naming.is_no_satellite else _with_name(own_orbit(used, site, progress), naming, used)
    is_recent = abs(to_seconds(watcher.now) - last_seen_s(used)) < RECENT_S / 2
    outcome = Outcome(tuple(entries), site, zone, naming, own, naming.sentences[0], is_recent=is_recent)
    if naming.is_no_satellite:
        return replace(outcome, remarks=naming.sentences[1:])
    with collected_notices():  # what the searches would say of the orbits' age, the sentences say
        outcome = _unnamed(outcome, used, watcher)
        if naming.match:
            outcome = _named(outcome, naming.match, used, catalogue, watcher)
        return _with_question(outcome, used, watcher)


def _with_name(own: OwnOrbit, naming: Naming, entries: Sequence[Entry]) -> OwnOrbit:
    """The user's own orbit goes by the name that is known, in the sky and on every page."""
    number, _ = marked_as([observation for entry in entries for observation in entry.observations])
    name = f"{_NO_NAME} {number}" if number else _NO_NAME
    if (match := naming.match) and match.probability >= SURE and not naming.is_of_earlier_entries:
        name, number = match.satellite, match.norad_id
    if own.subject is None or name == _NO_NAME:
        return own
    orbits = tuple(replace(orbit, name=name, norad_id=number) for orbit in own.subject.orbits)
    return replace(own, subject=replace(own.subject, orbits=orbits))


def _unnamed(outcome: Outcome, used: list[Entry], watcher: Watcher) -> Outcome:
    """What the user's own orbit says."""
    own, (headline, *remarks) = outcome.own, outcome.naming.sentences
    outcome = replace(outcome, remarks=tuple(remarks), doubts=own.objections, best=own.subject)
    if own.problem and english_of(own.problem) == words.CANNOT_EXIST:
        return replace(
            outcome, headline=tr(words.CANNOT_EXIST), remarks=(tr(words.CHECK_THE_ENTRY),), doubts=own.doubts
        )
    if own.subject is None:
        return outcome
    seen_s, fit = last_seen_s(used), own.subject.sighting_fit
    if fit:
        start = watcher.now if outcome.is_recent else None
        outcome = replace(outcome, plan=watch_plan(fit, outcome.site, start, max_sun_alt_deg=watcher.max_sun_alt_deg))
    if own.orbit is None:
        return replace(
            outcome, back=words.window_sentence(outcome.plan.windows, used[-1].sightings, watcher.now, outcome.zone)
        )
    back, coming = _own_return(own.orbit, outcome, seen_s, watcher)
    height = own.estimates.get("height_km")
    remarks = [
        words.own_height(height, len({entry.site for entry in used})) if height and is_height_known(height) else "",
        *words.follow_up_sentences(_own_follow_up(own.orbit, used, outcome.site, coming), is_published=False),
    ]
    if fit and fit.pass_count == 2:
        outcome = replace(outcome, doubts=(*outcome.doubts, tr(ONLY_TWO_PASSES)))
    return replace(
        outcome,
        headline=back,
        remarks=(*filter(None, remarks), headline, *outcome.remarks),
        own_remarks=(back, *filter(None, remarks[1:])),
        next_pass=coming,
    )


def _own_return(orbit: Orbit, outcome: Outcome, seen_s: float, watcher: Watcher) -> tuple[str, Pass | None]:
    """From now on, or after the measurement if the orbit does not reach to now."""
    now_s, site = to_seconds(watcher.now), outcome.site
    start_s = max(seen_s if why_meaningless(orbit, now_s) else now_s, seen_s + PASS_GAP_S)
    coming = next_to_watch(orbit, start_s, site, USUAL_FLOOR_DEG, watcher.max_sun_alt_deg, watcher.horizon_at(site))
    if coming is None:
        return tr(words.NO_PASS_FORESEEN, days=DAYS_AHEAD), None
    if arrivals := rival_arrivals(orbit, coming, site):
        return arrival_sentence(arrivals, outcome.zone), coming
    is_past = to_seconds(coming.last.time) < now_s
    return words.own_return(Return(coming, DAYS_AHEAD, is_past), watcher.now, outcome.zone), coming


def _own_follow_up(orbit: Orbit, used: list[Entry], site: Site, coming: Pass | None) -> FollowUp | None:
    earlier = earlier_passes(used)
    before = own_orbit(earlier, site).orbit if earlier else None
    return follow_up(used[-1], before, orbit, coming) if before else None


def _named(outcome: Outcome, match: Match, used: list[Entry], catalogue: Published, watcher: Watcher) -> Outcome:
    """What the published orbit says. What the user's own said moves to `own_remarks`."""
    site, seen_s, now_s = outcome.site, last_seen_s(used), to_seconds(watcher.now)
    sets = dict.fromkeys([match.orbit, *catalogue.narrowed_to(match.orbit).orbits])
    published = Published(tuple(sets), catalogue.publisher if catalogue.orbits else Published.publisher)
    best, horizon = subject_of(Source(published), site), watcher.horizon_at(site)
    coming = next_return(match.orbit, published.orbits, site, seen_s + match.clock_offset_s, now_s, horizon)
    is_borne_out = match.probability >= SURE and not outcome.naming.is_of_earlier_entries
    improved = _improved(published, used, site) if is_borne_out else None
    if improved:
        sharper = next_return(improved.orbits[0], (), site, seen_s, now_s, horizon)
        if _sigma_s(sharper) < _sigma_s(coming) and sharper.is_past == coming.is_past:
            best, coming = improved, sharper
    remarks, clock_offset_s = _measured_against(match, outcome, used, watcher.now) if is_borne_out else ([], 0.0)
    own_doubts = outcome.own.doubts if remarks and outcome.own.orbit else ()  # they concern the height that is stated
    if is_borne_out and earlier_passes(used):
        before = best.improvement.published if best.improvement else best.orbit_at(seen_s)
        seen = follow_up(used[-1], before, best.orbits[0] if best.improvement else None, coming.pass_)
        remarks += words.follow_up_sentences(seen, is_published=True)
    return replace(
        outcome,
        headline=outcome.naming.sentences[0],
        back=return_words(coming, watcher.now, outcome.zone, is_sure=is_borne_out),
        remarks=(*remarks, *outcome.naming.sentences[1:]),
        doubts=tuple(dict.fromkeys([*outcome.naming.doubts, *own_doubts])),
        best=best,
        next_pass=coming.pass_,
        own_remarks=outcome.own_remarks or tuple(filter(None, [outcome.back])),
        clock_offset_s=clock_offset_s,
    )


def _sigma_s(coming: Return) -> float:
    return coming.pass_.time_sigma_s or math.inf if coming.pass_ else math.inf


def _improved(published: Published, used: list[Entry], site: Site) -> Subject | None:
    """None where the times are from memory, or look like a wrong clock: then they would only spoil the elements."""
    observations = observations_in([entry for entry in used if entry.kind == used[-1].kind])
    if any(each.sighting and each.sighting.from_memory for each in observations[-1:]):
        return None
    source = Source(published, tuple(observations))
    if are_sightings(observations):
        source = Source(published, sightings=tuple(map(as_sighting, observations)))
    try:
        subject = subject_of(source, site)
    except InputError:
        return None
    return subject if subject.improvement and not subject.improvement.doubt else None


def _measured_against(match: Match, outcome: Outcome, used: list[Entry], now: datetime) -> tuple[list[str], float]:
    """What the published orbit says of the user's height and clock, and the offset that would put the clock right."""
    observations, height = observations_in(recent(used, PASS_GAP_S)), outcome.own.estimates.get("height_km")
    if not is_height_known(height) or abs(match.clock_offset_s) > HOUR_S / 2:
        height = None
    if are_sightings(observations) or (outcome.naming.is_kept and used[-1].match is None):
        is_measured = height and used[-1].looked_up.height_km is None
        return [words.height_beside(height, match.orbit)] if height and is_measured else [], 0.0
    stated_s = float(np.median([observation.sigma_s or 0.0 for observation in observations]))
    sigma_s = math.hypot(stated_s, timing_sigma_s(match.orbit, last_seen_s(used)))
    catch = Catch(match.orbit, match.probability, match.clock_offset_s, sigma_s, now, height)
    if not catch.is_sure:
        return [], 0.0
    return catch_sentences(catch, outcome.zone)[1:], match.clock_offset_s if abs(match.clock_offset_s) > max(
        2 * sigma_s, 1
    ) else 0.0


def _with_question(outcome: Outcome, used: list[Entry], watcher: Watcher) -> Outcome:
    """Adds the pass to ask about, and the time from which there is something new to say."""
    now_s, site = to_seconds(watcher.now), outcome.site
    moments = [window.end for window in outcome.plan.windows]
    if outcome.next_pass:
        first = outcome.next_pass.first.time
        moments += [to_datetime(to_seconds(first) - ASKED_AHEAD_S + 1), outcome.next_pass.last.time]
    until_s = min([to_seconds(moment) for moment in moments if moment > watcher.now] + [now_s + HOUR_S])
    asked = None
    if outcome.best and (outcome.match or outcome.own.orbit):
        asked = pass_to_ask_about(used, outcome.best.orbit_at(now_s), site, watcher.horizon_at(site), now_s)
    return replace(outcome, pass_to_ask_about=asked, holds_until_s=until_s)
