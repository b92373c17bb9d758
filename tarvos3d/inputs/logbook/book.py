"""The logbook as a value. Every change gives a new one, so undoing is going back to an earlier one."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

from tarvos3d.determine.identify.match import SURE, Match
from tarvos3d.inputs.logbook.entry import Entry, in_time_order, match_in
from tarvos3d.orbits.catalogue import is_real_number
from tarvos3d.passes.names import launch_of


@dataclass(frozen=True)
class Logbook:
    entries: tuple[Entry, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "entries", in_time_order(self.entries))

    @cached_property
    def by_key(self) -> dict[str, Entry]:
        return {entry.key: entry for entry in self.entries}

    @cached_property
    def satellites(self) -> dict[str, tuple[Entry, ...]]:
        """The entries of each satellite in time order. The one that was seen last comes first."""
        groups: dict[str, list[Entry]] = {}
        for entry in reversed(self.entries):
            groups.setdefault(entry.satellite, []).append(entry)
        return {satellite: tuple(reversed(entries)) for satellite, entries in groups.items()}

    def with_entries(self, entries: Iterable[Entry]) -> "Logbook":
        """Each takes the place of the one with its key, or is added."""
        return Logbook(tuple((self.by_key | {entry.key: entry for entry in entries}).values()))

    def with_newer(self, entries: Iterable[Entry]) -> "Logbook":
        """The same, but of two with one key the one that was changed later counts."""
        known = self.by_key
        return self.with_entries(
            new for new in entries if new.key not in known or new.changed_s > known[new.key].changed_s
        )

    def without(self, entries: Iterable[Entry]) -> "Logbook":
        keys = {entry.key for entry in entries}
        return Logbook(tuple(entry for entry in self.entries if entry.key not in keys))

    def twin_of(self, entry: Entry) -> Entry | None:
        """The entry that holds the same measurements already, as when a file is opened twice."""
        return self._by_content.get(_content(entry))

    @cached_property
    def _by_content(self) -> dict[object, Entry]:
        return {_content(entry): entry for entry in self.entries}

    def joined(self, satellite: str, into: str) -> "Logbook":
        return self.with_entries(replace(entry, satellite=into) for entry in self.satellites[satellite])

    def with_namesakes_joined(self) -> "Logbook":
        """The entries of satellites that have surely been found to be the same come together."""
        first_of: dict[object, str] = {}
        moved = []
        for satellite, entries in reversed(self.satellites.items()):
            identity = identity_of(entries)
            if identity is not None and first_of.setdefault(identity, satellite) != satellite:
                moved += [replace(entry, satellite=first_of[identity]) for entry in entries]
        return self.with_entries(moved) if moved else self

    def changes_to(self, other: "Logbook") -> set[str]:
        """The keys of the entries that are added, changed or removed in the other."""
        keys = self.by_key.keys() | other.by_key.keys()
        return {key for key in keys if not _are_same(self.by_key.get(key), other.by_key.get(key))}

    def with_changes(self, before: "Logbook", after: "Logbook") -> "Logbook":
        """This logbook with what changed between two others. All else stays, such as another window's work."""
        keys = before.changes_to(after)
        kept = [entry for entry in self.entries if entry.key not in keys]
        return Logbook((*kept, *(after.by_key[key] for key in keys if key in after.by_key)))


def _are_same(first: Entry | None, second: Entry | None) -> bool:
    return first is second or first == second


def _content(entry: Entry) -> object:
    return entry.site, entry.sightings, entry.observations, () if entry.is_measured else entry.files


def identity_of(entries: tuple[Entry, ...]) -> object:
    """What tells a satellite from all others, if it is surely known: its number, or for a train its launch."""
    match = match_in(entries)
    if match and match.probability >= SURE:
        return identity_of_match(match)
    numbers = {observation.norad_id for entry in entries for observation in entry.observations} - {None}
    return numbers.pop() if len(numbers) == 1 and is_real_number(*numbers) else None


def identity_of_match(match: Match) -> object:
    if match.train_size and (launch := launch_of(match.orbit)):
        return launch
    return match.norad_id if is_real_number(match.norad_id) else match.satellite
