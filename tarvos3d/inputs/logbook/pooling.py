"""A class pools its logbooks: each entry counts once, and the entries of one satellite come together."""

from collections.abc import Iterator
from dataclasses import replace

from tarvos3d.base.progress import Progress, no_progress
from tarvos3d.inputs.logbook.book import Logbook, identity_of
from tarvos3d.inputs.logbook.entry import Entry, LookedUp
from tarvos3d.inputs.logbook.fitting import observations_in, own_orbit
from tarvos3d.sky.time import MINUTE_S

_SAME_PASS_S = 5 * MINUTE_S
_FITS_SIGMAS, _FITS_MISFIT = 3.0, 3.0


def pooled(own: Logbook, other: Logbook, progress: Progress = no_progress) -> Logbook:
    """Both logbooks as one.

    Satellites join if they have surely been named alike, or else if one orbit fits what both saw at the same time.
    """
    arriving = [
        _with_own_files(entry, own) for entry in other.entries if entry.key in own.by_key or not own.twin_of(entry)
    ]
    logbook = own.with_newer(arriving).with_namesakes_joined()
    new_keys = logbook.by_key.keys() - own.by_key.keys()
    pairs = list(_seen_together(logbook, new_keys))
    for done, keys in enumerate(pairs):
        progress(done, len(pairs))
        first, second = (logbook.by_key[key] for key in keys)
        if first.satellite != second.satellite and _are_of_one_satellite(logbook, first, second):
            logbook = logbook.joined(second.satellite, into=first.satellite)
    return logbook


def _with_own_files(entry: Entry, own: Logbook) -> Entry:
    """Only the user's own logbook says where on this computer a file is."""
    known, entry = own.by_key.get(entry.key), entry.without_folders()
    return replace(entry, files=known.files) if known and known.without_folders().files == entry.files else entry


def _seen_together(logbook: Logbook, new_keys: set[str]) -> Iterator[tuple[str, str]]:
    """The keys of an old entry and a new one, for each such pair within one pass."""
    placed = [entry for entry in logbook.entries if entry.is_measured]
    for index, entry in enumerate(placed):
        for later in placed[index + 1 :]:
            if (later.time - entry.time).total_seconds() > _SAME_PASS_S:
                break
            if (entry.key in new_keys) != (later.key in new_keys):
                yield (later.key, entry.key) if entry.key in new_keys else (entry.key, later.key)


def _are_of_one_satellite(logbook: Logbook, first: Entry, second: Entry) -> bool:
    if all(identity_of(logbook.satellites[entry.satellite]) is not None for entry in (first, second)):
        return False  # named alike, they would have joined
    together = [_in_that_pass(logbook, entry) for entry in (first, second)]
    if not all(map(_says_where_and_when, together)):
        return False
    both = sorted([*together[0], *together[1]], key=lambda entry: entry.time)
    subject = own_orbit([replace(entry, looked_up=LookedUp()) for entry in both], first.site).subject
    if subject and subject.fit:
        return subject.fit.misfit < _FITS_MISFIT and not any(residual.outlier for residual in subject.fit.residuals)
    return bool(subject and subject.sighting_fit and max(subject.sighting_fit.worst_sigmas, default=0) < _FITS_SIGMAS)


def _in_that_pass(logbook: Logbook, entry: Entry) -> list[Entry]:
    same = [other for other in logbook.satellites[entry.satellite] if other.is_measured]
    return [other for other in same if abs((other.time - entry.time).total_seconds()) <= _SAME_PASS_S]


def _says_where_and_when(entries: list[Entry]) -> bool:
    """Some orbit fits any two vague sightings, so that shows nothing."""
    sightings = [observation.sighting for observation in observations_in(entries)]
    return any(sighting is None or (sighting.has_place and not sighting.from_memory) for sighting in sightings)
