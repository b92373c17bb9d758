"""The satellite of the logbook that is open, its answer, and how the scene follows that."""

import time
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from tarvos3d.base.errors import notify
from tarvos3d.base.language import tr
from tarvos3d.base.progress import Progress
from tarvos3d.inputs.logbook.book import Logbook, identity_of
from tarvos3d.inputs.logbook.entry import SIGHTING, Entry, LookedUp
from tarvos3d.inputs.logbook.fitting import last_seen_s, recent
from tarvos3d.inputs.logbook.naming import with_finding
from tarvos3d.inputs.logbook.outcome import Outcome, Watcher, outcome_of
from tarvos3d.inputs.logbook.pooling import pooled
from tarvos3d.inputs.logbook.store import readable_part
from tarvos3d.inputs.sources import Subject
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.records import Pass
from tarvos3d.session.catalogue import OpenCatalogue
from tarvos3d.session.home import Home
from tarvos3d.session.jobs import Jobs
from tarvos3d.session.logbook.journal import Journal
from tarvos3d.session.modes import Modes
from tarvos3d.session.preferences import Preferences
from tarvos3d.session.shown import Shown
from tarvos3d.sky.time import DAY_S, HOUR_S, to_datetime

FORM = "answer"
# An orbit's plane comes round at about the same hour, so one that is seen then, days later, may be the same.
_LOOKALIKE_S, _SAME_TWILIGHT_S = 4 * DAY_S, 3 * HOUR_S


class Answers:
    def __init__(
        self,
        jobs: Jobs,
        journal: Journal,
        catalogue: OpenCatalogue,
        preferences: Preferences,
        shown: Shown,
        home: Home,
        modes: Modes,
    ) -> None:
        self._jobs, self._journal, self._catalogue, self._preferences = jobs, journal, catalogue, preferences
        self._shown, self._home, self._modes = shown, home, modes
        self.outcome: Outcome | None = None  # None while it is worked out
        self.shows_own = False  # the user's own orbit, with the published one beside it
        self._keys: list[str] = []  # of its entries, which may move to another satellite or be removed
        self._asked: tuple[object, ...] = ()
        self._asked_entries: tuple[Entry, ...] = ()
        self._in_scene: Subject | None = None
        self._goes_there = False  # once the answer is there
        self._is_wanted_in_scene = False

    @property
    def entries(self) -> tuple[Entry, ...]:
        logbook = self._journal.logbook
        last = next((logbook.by_key[key] for key in reversed(self._keys) if key in logbook.by_key), None)
        return logbook.satellites[last.satellite] if last else ()

    def open(self, entries: Sequence[Entry], goes_there: bool = True) -> None:
        """Opens the satellite of the last of these entries."""
        self._keys, self._goes_there = [entry.key for entry in entries], goes_there
        if self.entries != self._asked_entries:
            self.shows_own = self.shows_own and bool(set(self._keys) & {entry.key for entry in self._asked_entries})
        elif self.outcome:
            self._show(self.outcome)
        self.keep_current()

    def open_for_scene(self, entries: Sequence[Entry]) -> None:
        """The same for the entries of the orbit that is shown already. The scene stays, but will learn their name."""
        self.open(entries, goes_there=False)
        source = self._shown.subject.source
        if source.is_measured and not (source.published or source.swapped):
            self._in_scene, self.shows_own = self._shown.subject, True

    def keep_current(self) -> None:
        entries, home, now_s = self.entries, self._home, time.time()
        self._keys = [entry.key for entry in entries] if len(entries) > len(self._keys) else self._keys
        horizon = self._preferences.horizon_at(home.site) if home.site else None
        # The catalogue by its identity: comparing its thousands of orbits would cost each frame.
        question = id(self._catalogue.at_hand), home.site, str(home.zone), horizon
        is_due = self.outcome is not None and now_s > self.outcome.holds_until_s and FORM not in self._jobs.running
        if entries == self._asked_entries and question == self._asked[1:] and not is_due:
            return
        if entries != self._asked_entries:
            self.outcome = None
        self._asked_entries, self._asked = entries, (self._catalogue.at_hand, *question)
        if not entries:
            self._jobs.cancel(FORM)
            self._leave_scene()
            return
        dark_deg = self._preferences.settings.max_sun_alt_deg
        zone = home.zone if home.site else None
        watcher = Watcher(home.site, zone, self._preferences.horizon_at, dark_deg, now=to_datetime(now_s))
        work = partial(outcome_of, entries, self._catalogue.at_hand, watcher)
        self._jobs.start(FORM, tr("Working it out"), work, self._answered)

    def try_again(self) -> None:
        self._asked = ()

    def _answered(self, outcome: Outcome) -> None:
        if outcome.entries != self.entries:  # they were changed in this very frame
            return
        self._journal.amend(with_finding(outcome.entries, outcome.naming))
        if [entry.key for entry in self.entries] == [entry.key for entry in outcome.entries]:
            self._asked_entries, self.outcome = self.entries, outcome
            self._show(outcome)

    # The scene

    @property
    def is_in_scene(self) -> bool:
        return self._in_scene is not None and self._shown.subject.orbits == self._in_scene.orbits

    def _show(self, outcome: Outcome) -> None:
        goes_there, self._goes_there = self._goes_there and self._modes.current is None, False
        used = recent(outcome.entries)
        if goes_there and used:
            self._shown.look_from(outcome.site, outcome.zone)
            offset_s = outcome.match.clock_offset_s if outcome.match and used[-1].kind == SIGHTING else 0.0
            self._shown.go_to(last_seen_s(used) + offset_s)
        if goes_there or self.is_in_scene or self._is_wanted_in_scene:
            self.bring_to_scene()
        if goes_there and used:
            self._turn_cameras(outcome)

    def _turn_cameras(self, outcome: Outcome) -> None:
        """To a named satellite as it was seen, and else to the globe, where the orbits that fit are."""
        cameras = self._shown.cameras
        cameras.go_home()
        if outcome.match and self._shown.world.satellite.appearance.alt_deg > 0:
            cameras.watch_satellite()
        elif outcome.best:
            cameras.choose("free")
            cameras.face_satellite()

    def _put_in_scene(self, outcome: Outcome) -> None:
        own = outcome.own.subject if self.shows_own else None
        subject = own or outcome.best
        if subject is None:
            self._leave_scene()
            return
        self._shown.use(subject)
        self._shown.world.show_beside(outcome.match.orbit if own and outcome.match else None)
        self._in_scene = self._shown.subject

    def _leave_scene(self) -> None:
        if self.is_in_scene:
            self._catalogue.choose_usual()
        self._in_scene = None

    def bring_to_scene(self) -> None:
        """Shows its orbit at the time and the place that are shown, as soon as that is known."""
        self._is_wanted_in_scene = self.outcome is None and bool(self.entries)
        if self.outcome:
            self._put_in_scene(self.outcome)

    def show_candidate(self, orbit: Orbit | None) -> None:
        self._shown.world.show_beside(orbit)

    def show_own(self, shows_own: bool) -> None:
        self.shows_own = shows_own
        self.bring_to_scene()

    def watch(self, pass_: Pass) -> None:
        """By the orbit that has predicted it, from where that is for."""
        if self.outcome:
            self._modes.leave()
            self._shown.look_from(self.outcome.site, self.outcome.zone)
            self.show_own(False)
            self._shown.watch(pass_)

    # What the user can do with it

    def correct_clock(self) -> None:
        """Moves the times of the last entry by the offset that the published orbit shows."""
        if self.outcome and (used := recent(self.entries)):
            self.edit(replace(used[-1], clock_offset_s=round(used[-1].clock_offset_s + self.outcome.clock_offset_s, 2)))

    def edit(self, entry: Entry) -> None:
        self._journal.edit(entry)
        self.open([*self.entries, entry])

    def look_up(self, looked_up: LookedUp) -> None:
        self._journal.look_up(self.entries, looked_up)
        self.open(self.entries)

    def separate(self, entry: Entry) -> None:
        self._journal.separate(entry)
        self.open([entry])

    def join(self, into: str) -> None:
        entries = self.entries
        self._journal.join(entries[-1].satellite, into)
        self.open(entries)

    def undo(self) -> None:
        self._open_changed(self._journal.undo())

    def redo(self) -> None:
        self._open_changed(self._journal.redo())

    def _open_changed(self, entries: Sequence[Entry]) -> None:
        if entries:
            self.open(entries)
        else:
            self.keep_current()

    @property
    def lookalike(self) -> tuple[Entry, ...]:
        """The entries of an earlier satellite that this one may be. Only the user can say so."""
        entries, outcome = self.entries, self.outcome
        if not outcome or outcome.match or outcome.naming.is_no_satellite or len(entries) > 1:
            return ()
        for others in self._journal.logbook.satellites.values():
            apart_s = abs((entries[0].time - others[-1].time).total_seconds())
            is_near = apart_s < _LOOKALIKE_S and abs((apart_s + DAY_S / 2) % DAY_S - DAY_S / 2) < _SAME_TWILIGHT_S
            if is_near and others != entries and (outcome.naming.lacks_a_catalogue or identity_of(others) is None):
                return others
        return ()

    def dismiss_question(self) -> None:
        """The user has not seen the pass that was asked about."""
        if self.outcome and (asked := self.outcome.pass_to_ask_about):
            until_s = max(time.time(), asked.last.time.timestamp())
            self._journal.amend([replace(recent(self.entries)[-1], asked_until_s=until_s)])
            self._asked_entries, self.outcome = self.entries, replace(self.outcome, pass_to_ask_about=None)

    def pool(self, paths: Sequence[Path]) -> None:
        """Takes in the logbooks of friends."""
        before = self._journal.logbook

        def work(progress: Progress) -> Logbook:
            logbook = before
            for path in paths:
                logbook = pooled(logbook, readable_part(path), progress)
            return logbook

        def take(after: Logbook) -> None:
            new = [entry for entry in after.entries if entry.key not in before.by_key]
            self._journal.change(
                tr("taking in a logbook"), self._journal.logbook.with_changes(before, after), stamps=False
            )
            notify(tr("New entries in your logbook: {new_count:,}.", new_count=len(new)))
            self._open_changed(new)

        self._jobs.start("pool", tr("Joining the logbooks"), work, take)
