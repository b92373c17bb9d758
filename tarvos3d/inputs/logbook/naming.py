"""Who a satellite of the logbook is: by the catalogue at hand, or else as was found while its catalogue was fresh."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import tzinfo

from tarvos3d.base.errors import InputError, collected_notices
from tarvos3d.base.language import tr
from tarvos3d.base.progress import Progress
from tarvos3d.determine.identify.findings import findings_of
from tarvos3d.determine.identify.match import LIKELY, SURE, Match
from tarvos3d.determine.identify.naming import epoch_in_other_weeks_s, identify
from tarvos3d.determine.sighting.model import models_of
from tarvos3d.inputs.logbook.book import identity_of, identity_of_match
from tarvos3d.inputs.logbook.entry import Entry, match_in, new_key
from tarvos3d.inputs.logbook.fitting import observations_in, recent
from tarvos3d.measurements.observation import Observation, are_sightings, marked_as
from tarvos3d.measurements.track import PASS_GAP_S, Track
from tarvos3d.orbits.catalogue import nearest_in_time
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.sky.time import DAY_S, to_seconds
from tarvos3d.wording.answers import finding_sentences, verdict
from tarvos3d.wording.logbook import NEEDS_A_CATALOGUE, catalogue_is_of_other_weeks, only_the_earlier_entries

_NAMED_TOGETHER_S = 3 * DAY_S  # one catalogue serves the entries of so long
_AS_GOOD_S = DAY_S  # elements that are this much farther from an entry than those which named it are as good


@dataclass(frozen=True)
class Naming:
    sentences: tuple[str, ...]  # the first says what it was, or that this cannot be told
    matches: tuple[Match, ...] = ()
    match: Match | None = None  # the first of them, if that is taken to be the one
    doubts: tuple[str, ...] = ()
    is_no_satellite: bool = False
    lacks_a_catalogue: bool = False  # from those days
    is_kept: bool = False  # it is the match that an entry has kept, and no new finding
    is_of_earlier_entries: bool = False  # and the last one does not bear it out


def naming_of(entries: Sequence[Entry], orbits: Sequence[Orbit], zone: tzinfo, progress: Progress) -> Naming:
    """The entries are in time order, and each has measurements."""
    kept, last = match_in(entries), entries[-1]
    if last.match and not _is_as_good(orbits, last.match, to_seconds(last.time)):
        return _as_kept(last.match)
    with collected_notices() as doubts:
        try:
            observations = observations_in(_named_together(entries))
            if are_sightings(observations):
                fresh = _of_sightings(observations, orbits, zone)
            else:
                fresh = _of_track(observations, orbits, zone, progress)
        except InputError as error:
            return Naming((str(error),))
    if fresh.match or last.match or kept is None:
        return replace(fresh, doubts=() if fresh.lacks_a_catalogue else tuple(doubts))
    if fresh.lacks_a_catalogue and _fits(observations, kept.orbit):
        return _as_kept(kept)
    return replace(_as_kept(kept), sentences=(only_the_earlier_entries(kept),), is_of_earlier_entries=True)


def _fits(observations: list[Observation], orbit: Orbit) -> bool:
    """With no catalogue at hand, the kept elements can still tell whether their satellite was there."""
    with collected_notices():
        matches = identify(observations, [orbit])
    return bool(matches) and matches[0].probability >= LIKELY


def _named_together(entries: Sequence[Entry]) -> list[Entry]:
    """A measured pass speaks for itself. Anything less needs the entries of the days before."""
    last_pass = recent(entries, PASS_GAP_S)
    return recent(entries, _NAMED_TOGETHER_S) if are_sightings(observations_in(last_pass)) else last_pass


def _as_kept(match: Match) -> Naming:
    return Naming((verdict([match]),), (match,), match, is_kept=True)


def _is_as_good(orbits: Sequence[Orbit], kept: Match, time_s: float) -> bool:
    """Whether a catalogue has that satellite, by elements about as near to a time as the kept ones."""
    sets = [orbit for orbit in orbits if orbit.norad_id == kept.norad_id]
    if not sets:
        return False
    nearest_s = min(abs(orbit.epoch_s - time_s) for orbit in sets)
    return nearest_s <= abs(kept.orbit.epoch_s - time_s) + _AS_GOOD_S


def _of_sightings(observations: list[Observation], orbits: Sequence[Orbit], zone: tzinfo) -> Naming:
    findings = findings_of(models_of(observations, None), list(orbits))
    return Naming(
        tuple(finding_sentences(findings, zone)),
        tuple(findings.matches),
        findings.matches[0] if findings.chance >= LIKELY else None,
        is_no_satellite=findings.cause is not None,
        lacks_a_catalogue=not findings.has_catalogue or findings.catalogue_epoch_s is not None,
    )


def _of_track(observations: list[Observation], orbits: Sequence[Orbit], zone: tzinfo, progress: Progress) -> Naming:
    time_s = to_seconds(observations[-1].time)
    if not orbits:
        return Naming((tr(NEEDS_A_CATALOGUE),), lacks_a_catalogue=True)
    number, _ = marked_as(observations)
    reported = [orbit for orbit in orbits if number and orbit.norad_id == number]
    observations = [observations[row] for row in Track.of(observations).best_pass()]
    matches = identify(observations, nearest_in_time(reported or orbits, time_s), progress=progress)
    # Below this, the chances of trails have proved too high to build on.
    if matches and matches[0].probability >= SURE:
        return Naming((verdict(matches),), tuple(matches), matches[0])
    if (epoch_s := epoch_in_other_weeks_s(orbits, time_s)) is not None:
        return Naming((catalogue_is_of_other_weeks(epoch_s, time_s, zone),), lacks_a_catalogue=True)
    return Naming((verdict(matches),), tuple(matches))


def with_finding(entries: Sequence[Entry], naming: Naming) -> list[Entry]:
    """The entries that change if a new finding is kept. The last one holds it.

    Where earlier entries were surely of another satellite, the entries that were named now leave them.
    """
    last = next((entry for entry in reversed(entries) if entry.is_measured), None)
    if last is None or naming.is_kept or naming.lacks_a_catalogue or _are_alike(last.match, naming.match):
        return []
    named = _named_together(entries)
    earlier = identity_of(tuple(entry for entry in entries if entry not in named))
    is_another = naming.match is not None and earlier not in (None, identity_of_match(naming.match))
    satellite = new_key() if is_another else last.satellite
    changed = [replace(entry, satellite=satellite, match=None) for entry in named[:-1]] if is_another else []
    return [*changed, replace(last, satellite=satellite, match=naming.match)]


def _are_alike(first: Match | None, second: Match | None) -> bool:
    if first is None or second is None:
        return first is second
    is_as_sure = (first.probability >= SURE) == (second.probability >= SURE)
    return is_as_sure and identity_of_match(first) == identity_of_match(second)
