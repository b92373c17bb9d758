"""Opening photographs and tables, and correcting the photographs of an entry.

An entry holds its measurements. Its frames are only needed to look at, and are measured again when that is asked for.
"""

from collections import deque
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import tzinfo
from functools import partial
from pathlib import Path, PureWindowsPath
from typing import TYPE_CHECKING, Any

from tarvos3d.base.errors import InputError
from tarvos3d.base.language import tr
from tarvos3d.base.progress import Progress, no_progress
from tarvos3d.inputs import examples
from tarvos3d.inputs.logbook.clocks import EarlierClock, clock_to_offer
from tarvos3d.inputs.logbook.entry import PHOTOGRAPHS, Correction, Entry
from tarvos3d.inputs.logbook.file import entries_of
from tarvos3d.inputs.sources import Source
from tarvos3d.session.catalogue import OpenCatalogue
from tarvos3d.session.home import Home
from tarvos3d.session.jobs import Jobs
from tarvos3d.session.logbook.answers import Answers
from tarvos3d.session.logbook.journal import Journal
from tarvos3d.session.logbook.reading import GONE, is_photographic, table_entries
from tarvos3d.sky.site import Site
from tarvos3d.sky.zones import parse_zone

if TYPE_CHECKING:
    from tarvos3d.photos.frame import Frame

FORM, CORRECTION_FORM = "reading", "correction"
_Series = tuple[object, ...]  # what the frames follow from, before any correction


def _series_of(entry: Entry) -> _Series:
    return entry.files, entry.reading, entry.read_zone


class Photographs:
    def __init__(self, jobs: Jobs, journal: Journal, answers: Answers, catalogue: OpenCatalogue, home: Home) -> None:
        self._jobs, self._journal, self._answers, self._catalogue, self._home = jobs, journal, answers, catalogue, home
        self.unread: list[Path] = []  # the files that were opened last, until they have made entries
        self._wants_to_go_there = False  # to the photographs that were opened last, once they are answered
        self._as_read: dict[_Series, list[Frame]] = {}
        self._corrected: dict[tuple[_Series, Correction], Frame] = {}
        self._shown: tuple[Entry | None, list[Frame] | None] = None, None
        self._waiting: deque[tuple[str, int, dict[str, Any]]] = deque()  # corrections, each with its entry's key

    @property
    def entry(self) -> Entry | None:
        """The open satellite's latest photographs."""
        return next((entry for entry in reversed(self._answers.entries) if entry.kind == PHOTOGRAPHS), None)

    # Opening

    def open(self, paths: Sequence[Path], typed: Mapping[str, str], is_again: bool = False) -> None:
        """`typed` has what the files do not say, by field. `is_again` adds them to the satellite that is open."""
        self.unread, earlier = list(paths), self._answers.entries
        work = partial(self._read, list(paths), dict(typed), self._home.place.site, self._home.zone)
        satellite = earlier[-1].satellite if is_again and earlier else None
        self._jobs.start(FORM, tr("Measuring"), work, partial(self._add, satellite))

    def _read(
        self, paths: list[Path], typed: dict[str, str], site: Site, zone: tzinfo, progress: Progress
    ) -> tuple[list[Entry], list["Frame"]]:
        pictures = [path for path in paths if is_photographic(path)]
        entries = [entry for path in paths if path not in pictures for entry in table_entries(path, typed, site, zone)]
        if not pictures:
            return entries, []
        from tarvos3d.session.logbook.frames import new_entry

        entry, frames = new_entry(pictures, typed, site, zone, self._catalogue.at_hand.orbits, progress)
        return [*entries, entry], frames

    def _add(self, satellite: str | None, found: tuple[list[Entry], list["Frame"]]) -> None:
        """What is opened together is of one satellite, but for the rows that name theirs."""
        entries, frames = found
        unnamed = [
            entry for entry in entries if not any(each.norad_id or each.designator for each in entry.observations)
        ]
        together = entries if len(entries) == 1 else unnamed
        entries = [
            replace(entry, satellite=satellite or together[0].satellite) if entry in together else entry
            for entry in entries
        ]
        added = self._journal.add(tr("opening files"), entries)
        if frames:
            self._as_read[_series_of(entries[-1])] = frames
        self._journal.amend(added)  # joins the numbers that the logbook has already
        self.unread, self._wants_to_go_there = [], bool(frames)
        self._answers.open(sorted(added, key=lambda entry: entry.time))

    def take_wish_to_go_there(self) -> bool:
        """True once, after photographs have been opened."""
        wished, self._wants_to_go_there = self._wants_to_go_there, False
        return wished

    def open_the_example(self) -> None:
        source = Source(observations=tuple(examples.measurements()))
        self._answers.open(self._journal.invite(entries_of(source, examples.SITE)))

    def read_again(self, entry: Entry, typed: Mapping[str, str]) -> None:
        """The same files with other fields. The entry keeps its place, its clock and its corrections."""
        paths, zone = [Path(file) for file in entry.files], parse_zone(entry.read_zone or entry.zone)
        if missing := [path for path in paths if not path.is_file()]:
            raise InputError(tr("{missing} is no longer there, so it cannot be read again.", missing=missing[0]))

        def work(progress: Progress) -> Entry:
            found, frames = self._read(paths, dict(typed), entry.site, zone, progress)
            numbers = {observation.norad_id for observation in entry.observations}
            new = next((new for new in found if numbers & {each.norad_id for each in new.observations}), found[-1])
            again = replace(entry, reading=new.reading, read_zone=new.read_zone, camera=new.camera, doubts=new.doubts)
            if not frames:
                placed = new.moved_to(entry.site, entry.zone) if new.has_one_place else new
                return replace(again, observations=placed.observations)
            from tarvos3d.session.logbook.frames import measured_anew

            self._as_read[_series_of(again)] = frames
            return measured_anew(again, self.replayed(again, progress))

        self._jobs.start(FORM, tr("Measuring"), work, self._answers.edit)

    def clock_to_offer(self, entry: Entry) -> EarlierClock | None:
        return clock_to_offer(self._journal.logbook.entries, entry) if entry.camera else None

    def take_earlier_clock(self, entry: Entry) -> None:
        if earlier := self.clock_to_offer(entry):
            self._answers.edit(replace(entry, clock_offset_s=earlier.offset_s))

    def are_gone(self, entry: Entry) -> bool:
        frames = self.frames_of(entry)
        return bool(frames) and all(frame.file_problem == GONE for frame in frames or ())

    def relocate(self, entry: Entry, folder: Path) -> None:
        """The photographs have moved there."""
        folder = folder if folder.is_dir() else folder.parent
        files = [folder.absolute() / PureWindowsPath(file).name for file in entry.files]
        if not any(file.is_file() for file in files):
            raise InputError(tr("{name} is not in {folder}.", name=files[0].name, folder=folder))
        moved = replace(entry, files=tuple(map(str, files)))
        self._journal.change(tr("finding photographs again"), self._journal.logbook.with_entries([moved]))

    # Frames

    def frames_of(self, entry: Entry) -> list["Frame"] | None:
        """By the entry's place and clock, with its corrections. None until `load` has measured them."""
        if self._shown[0] is entry and self._shown[1] is not None:
            return self._shown[1]
        series = _series_of(entry)
        if series not in self._as_read or any((series, each) not in self._corrected for each in entry.corrections):
            return None
        from tarvos3d.session.logbook.frames import as_shown

        self._shown = entry, [as_shown(frame, entry) for frame in self.replayed(entry)]
        return self._shown[1]

    def load(self, entry: Entry) -> None:
        if self.frames_of(entry) is None and FORM not in self._jobs.running:
            self._jobs.start(FORM, tr("Reading the photographs"), partial(self.replayed, entry), lambda _: None)

    def replayed(self, entry: Entry, progress: Progress = no_progress) -> list["Frame"]:
        """The frames with their corrections. A job may call this: it only adds to what is known."""
        from tarvos3d.session.logbook import frames as steps

        series = _series_of(entry)
        if series not in self._as_read:
            self._as_read[series] = steps.frames_as_read(entry, self._catalogue.at_hand.orbits, progress)
        frames = list(self._as_read[series])
        for correction in entry.corrections:
            frame, only_stars = frames[correction.number], Correction(correction.number, correction.stars)
            if (series, only_stars) not in self._corrected:
                self._corrected[series, only_stars] = (
                    frame if frame.file_problem else steps.with_stars(frame, correction)
                )
            if (series, correction) not in self._corrected:
                frame = self._corrected[series, only_stars]
                self._corrected[series, correction] = (
                    frame if frame.file_problem else steps.corrected(frame, correction)
                )
            frames[correction.number] = self._corrected[series, correction]
        return frames

    def correct(self, entry: Entry, number: int, **changes: Any) -> None:
        """Sets fields of one photograph's `Correction`. Some take a while, so they queue, and each one holds."""
        self._waiting.append((entry.key, number, changes))
        self.keep_correcting()

    def keep_correcting(self) -> None:
        if not self._waiting or CORRECTION_FORM in self._jobs.running:
            return
        from tarvos3d.session.logbook.frames import measured_anew

        key, number, changes = self._waiting.popleft()

        def changed() -> Entry | None:
            entry = self._journal.logbook.by_key.get(key)
            return entry and entry.with_correction(number, **changes)

        def take(frames: list["Frame"]) -> None:
            if entry := changed():  # as it is now: its place or its clock may have been changed meanwhile
                self._journal.edit(measured_anew(entry, frames, number))
                self._answers.keep_current()

        if entry := changed():
            self._jobs.start(CORRECTION_FORM, tr("Measuring"), partial(self.replayed, entry), take)

    @property
    def is_correcting(self) -> bool:
        return bool(self._waiting) or CORRECTION_FORM in self._jobs.running
