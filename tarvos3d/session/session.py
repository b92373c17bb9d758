"""Everything that is open in the window. Each part takes only the parts that it needs; this puts them together."""

import time
from collections.abc import Callable
from dataclasses import replace
from datetime import tzinfo
from functools import lru_cache, partial
from pathlib import Path

from tarvos3d.base.errors import notify
from tarvos3d.base.files import PathLike
from tarvos3d.base.language import tr, use_language
from tarvos3d.determine.sighting.fit import SightingFit
from tarvos3d.formats.stored.settings import Settings
from tarvos3d.inputs import examples
from tarvos3d.inputs.logbook.entry import SIGHTING, Entry
from tarvos3d.inputs.logbook.file import entries_of
from tarvos3d.inputs.logbook.fitting import RECENT_S, recent, source_of
from tarvos3d.inputs.sources import EXAMPLE, Subject, subject_of
from tarvos3d.passes.path import SkyPath, sky_path
from tarvos3d.session.catalogue import OpenCatalogue
from tarvos3d.session.files import Files, with_catalogue_beside
from tarvos3d.session.handouts import Handouts
from tarvos3d.session.home import Home
from tarvos3d.session.horizon import OwnHorizon
from tarvos3d.session.jobs import NO_FORM, Jobs, Notices
from tarvos3d.session.lesson import Lessons
from tarvos3d.session.logbook.answers import Answers
from tarvos3d.session.logbook.gallery import Gallery
from tarvos3d.session.logbook.journal import Journal
from tarvos3d.session.logbook.noting import Noting
from tarvos3d.session.logbook.photographs import Photographs
from tarvos3d.session.modes import Mode, Modes
from tarvos3d.session.preferences import Preferences
from tarvos3d.session.scenario import Scenario, open_scenario, save_scenario
from tarvos3d.session.shown import Shown
from tarvos3d.session.things import Thing
from tarvos3d.session.tonight import TonightsCards
from tarvos3d.session.transit_plan import TransitPlan
from tarvos3d.session.warming import warm_horizon
from tarvos3d.sky.time import to_datetime, to_seconds
from tarvos3d.sky.zones import parse_zone
from tarvos3d.world.almanac import top_s

_sky_path = lru_cache(maxsize=2)(sky_path)


class Session:
    def __init__(
        self, scenario: Scenario, subject: Subject, announce: Callable[[str], None], settings: Settings | None = None
    ) -> None:
        self.jobs, self.notices, self.modes = Jobs(), Notices(), Modes()
        self.preferences, self.journal = Preferences(settings or Settings()), Journal()
        jobs, modes, preferences, journal = self.jobs, self.modes, self.preferences, self.journal
        self.shown = shown = Shown(
            replace(subject, site=scenario.site), to_seconds(scenario.time), preferences, announce
        )
        self.world, self.cameras = shown.world, shown.cameras
        self.home = home = Home(preferences, shown)
        self.catalogue = catalogue = OpenCatalogue(jobs, preferences, shown)
        self.answers = answers = Answers(jobs, journal, catalogue, preferences, shown, home, modes)
        self.noting = Noting(journal, answers, shown, home, modes)
        self.photographs = Photographs(jobs, journal, answers, catalogue, home)
        self.gallery = Gallery(jobs, answers, self.photographs, shown)
        self.tonight, self.transits = TonightsCards(jobs, catalogue, shown), TransitPlan(jobs, catalogue, shown, modes)
        self.horizon, self.lessons = OwnHorizon(jobs, preferences, shown, modes), Lessons(jobs, shown, modes)
        self.files, self.handouts = Files(shown), Handouts(jobs, preferences, shown, self.photographs)
        self.clicked: Thing | None = None  # in the scene
        self.show(scenario, subject)
        if not answers.entries:  # so that its pass can be asked about
            answers.open(self.latest_entries(), goes_there=False)

    def update(self, real_s: float) -> None:
        self.jobs.collect()
        self.attempt(self._keep_current)
        self.shown.update(real_s)
        self.lessons.update(real_s)

    def _keep_current(self) -> None:
        self.journal.keep_current()
        self.photographs.keep_correcting()
        self.answers.keep_current()
        self.gallery.keep_current()

    def finish(self) -> None:
        """Waits for all work, and for the work that follows from it."""
        self.update(0.0)
        while self.jobs.running:
            self.jobs.finish()
            self.update(0.0)

    def attempt(self, action: Callable[[], object]) -> None:
        """For what has no form to show its error in: that becomes a notice."""
        self.jobs.attempt(NO_FORM, action)
        if error := self.jobs.errors.pop(NO_FORM, None):
            self.notices.add(str(error), is_error=True)

    @property
    def settings(self) -> Settings:
        return self.preferences.settings

    @property
    def zone(self) -> tzinfo:
        return self.shown.zone

    # What the scene draws

    @property
    def shows_the_catalogue(self) -> bool:
        """While the user points, no satellite may lead the hand."""
        return self.modes.current not in (Mode.POINTING, Mode.LESSON)

    @property
    def shows_predictions(self) -> bool:
        return self.shows_the_catalogue and not self.shown.is_empty

    @property
    def path(self) -> SkyPath | None:
        """The path of the pass under way, or else the next."""
        world = self.world
        if world.next_pass is None or not self.shows_predictions:
            return None
        return _sky_path(world.almanac.orbit_at(top_s(world.next_pass)), world.observer.site, world.next_pass)

    @property
    def fan(self) -> SightingFit | None:
        """The fit whose possible orbits are drawn."""
        if self.lessons.current:
            return self.lessons.fan
        return self.shown.subject.sighting_fit if self.shows_predictions and self.layers.track else None

    def click(self, thing: Thing | None) -> None:
        self.clicked = thing

    # Ways through it

    def latest_entries(self, of_sightings: bool | None = None) -> tuple[Entry, ...]:
        """Of the satellite that was noted last in these two weeks: by eye, otherwise, or either way."""
        entries = [entry for entry in self.journal.logbook.entries if time.time() - entry.changed_s < RECENT_S]
        of_kind = [entry for entry in entries if of_sightings in (None, entry.kind == SIGHTING)]
        latest = max(of_kind, key=lambda entry: entry.changed_s, default=None)
        return self.journal.logbook.satellites[latest.satellite] if latest else ()

    def open_latest(self, of_sightings: bool) -> None:
        """For a door: the satellite that is open if it has such entries, or else the latest that has."""
        if not any(of_sightings == (entry.kind == SIGHTING) for entry in self.answers.entries):
            self.answers.open(self.latest_entries(of_sightings), goes_there=False)
        self.answers.bring_to_scene()

    def go_to_tonight(self) -> None:
        self.home.come_back()
        self.catalogue.return_to_own()
        if not self.tonight.suits_the_clock:
            self.go_to_own_sky()

    def undo(self) -> None:
        (self.horizon if self.modes.current is Mode.DRAWING else self.answers).undo()

    def speak(self, code: str) -> None:
        """From now on, in this language. What is already worded is worked out again."""
        use_language(code)
        self.preferences.remember(language=code)
        self.answers.try_again()

    def show_example(self) -> None:
        shown = self.shown
        self.modes.leave()
        shown.go_to(examples.SIGHTING.time_s)
        shown.use(subject_of(EXAMPLE))
        shown.look_from(examples.SITE)
        self.world.show_beside(None)
        self.cameras.go_home()
        self.cameras.face_satellite()

    def leave_the_example(self) -> None:
        """Its place and its time are not the user's, whichever of them is still shown."""
        if self.shown.subject.source.is_example and self.home.is_known and not self.shown.is_empty:
            self.go_to_own_sky()
        elif self.shown.site == examples.SITE:
            self.home.come_back()

    def go_to_own_sky(self) -> None:
        """The user's own place, now, with their own catalogue."""
        self.modes.leave()
        self.home.come_back()
        self.shown.go_to_now()
        self.catalogue.return_to_own()
        if self.shown.doubt:
            self.catalogue.choose_usual()
        self.cameras.face_site()

    def start_lesson(self) -> None:
        """On the user's last sighting, or else on the example's."""
        outcome = self.answers.outcome
        subject = outcome and outcome.own.subject
        if subject and subject.source.sightings and (sighting := subject.source.sightings[-1]).has_place:
            self.modes.leave()
            self.answers.show_own(True)
            self.shown.look_from(sighting.site or subject.source.site or subject.site)
            self.lessons.start(sighting, height_is_known=subject.source.height_km is not None)
        else:
            self.show_example()
            self.lessons.start(examples.SIGHTING, height_is_known=True)

    # Scenarios

    def show(self, scenario: Scenario, subject: Subject) -> None:
        shown = self.shown
        self.modes.leave()
        if scenario.horizon:
            self.preferences.lend_horizon(scenario.site, scenario.horizon)
        shown.go_to(to_seconds(scenario.time), paused=self.world.clock.paused)
        shown.use(subject, scenario.site, scenario.min_alt_deg)
        shown.look_from(scenario.site, parse_zone(scenario.zone) if scenario.zone else None)
        self.world.show_beside(None)
        self.cameras.start_at(scenario.viewpoint)
        self.layers = replace(scenario.layers)
        if not self.home.is_known and scenario.site != examples.SITE:
            self.home.visit(scenario.site, shown.zone)
        if scenario.catalogue:
            self.catalogue.restore(scenario.catalogue)
        if scenario.sightings:
            entries = entries_of(scenario.sightings, scenario.site, scenario.zone)
            self.answers.open(self.journal.invite(entries), goes_there=False)
        if entries := entries_of(scenario.source, scenario.site, scenario.zone):
            self.answers.open_for_scene(self.journal.invite(entries))

    def open_scenario(self, path: Path) -> None:
        scenario = with_catalogue_beside(open_scenario(path), path)

        def work(_: object) -> Subject:
            if scenario.horizon:
                warm_horizon()
            return subject_of(scenario.source, scenario.site)

        self.jobs.start("file", tr("Opening"), work, partial(self.show, scenario))

    def save_scenario(self, path: PathLike) -> None:
        """With the orbit shown, and the measurements of the satellite that is open if that is another."""
        world, source, entries = self.world, self.shown.subject.source, recent(self.answers.entries)
        noted = source_of(entries) if entries else None
        scenario = Scenario(
            world.observer.site,
            source,
            to_datetime(world.clock.time_s),
            replace(self.cameras.goal, follow=False) if self.cameras.target else self.cameras.goal,
            self.layers,
            world.almanac.min_alt_deg,
            str(self.zone),
            self.catalogue.name,
            None if self.answers.is_in_scene and source.is_measured else noted,
            world.almanac.horizon,
        )
        save_scenario(path, scenario)
        notify(tr("Saved {path}", path=path))
