"""Everything that is open in the window, and what the user can do to the clock and the orbit."""

import time
from collections.abc import Callable
from dataclasses import replace
from datetime import tzinfo
from functools import lru_cache, partial
from typing import Any

from tarvos3d.base.errors import InputError, notify
from tarvos3d.formats.stored.settings import Settings, load_settings, save_settings
from tarvos3d.inputs import examples
from tarvos3d.inputs.sources import EXAMPLE, Source, Subject, subject_of
from tarvos3d.inputs.zones import zone_name_at
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.path import SkyPath, sky_path
from tarvos3d.passes.records import Pass
from tarvos3d.passes.trust import why_meaningless
from tarvos3d.session.catalogue import OpenCatalogue
from tarvos3d.session.files import Files
from tarvos3d.session.home import Home
from tarvos3d.session.horizon import OwnHorizon
from tarvos3d.session.identification import Identification
from tarvos3d.session.jobs import NO_FORM, Jobs, Notices
from tarvos3d.session.lesson import Lesson
from tarvos3d.session.measurements import Measurements
from tarvos3d.session.notebook import Notebook, as_sightings
from tarvos3d.session.scenario import Scenario
from tarvos3d.session.things import Thing
from tarvos3d.session.tonight import TonightsCards
from tarvos3d.session.transit_plan import TransitPlan
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import DAY_S, to_seconds
from tarvos3d.sky.zones import parse_zone
from tarvos3d.world.almanac import top_s
from tarvos3d.world.cameras import Cameras
from tarvos3d.world.world import World

TABLE_DAYS = 5
_TABLE_LEAD_S = 3 * 3600  # of the table's days, how much lies before the clock
_REWINDING_SPEED = -100  # from here on, the table looks back instead
_RUN_UP_S = 45.0  # a pass is joined this long before its best moment
_JUST_AFTER_S = 0.01
_NEAR_NOW_S = 60.0
_PASS_IS_OVER_S = 1200.0
_sky_path = lru_cache(maxsize=2)(sky_path)


@lru_cache(maxsize=2)
def _time_sigma_s(orbit: Orbit, minute: int) -> float | None:
    sigmas_s = orbit.time_sigmas_s([minute * 60.0])
    return float(sigmas_s[0]) if sigmas_s is not None and sigmas_s[0] > 0 else None


@lru_cache(maxsize=4)
def _doubt(orbit: Orbit, minute: int) -> str | None:
    return why_meaningless(orbit, minute * 60.0)


class Session:
    def __init__(
        self, scenario: Scenario, subject: Subject, announce: Callable[[str], None], settings: Settings | None = None
    ) -> None:
        self.jobs, self.notices, self.settings = Jobs(), Notices(), settings or Settings()
        time_s = to_seconds(scenario.time)
        self.world = World(scenario.site, [subject.orbit_at(time_s)], time_s, announce, self.settings.max_sun_alt_deg)
        self.home, self.files = Home(self), Files(self)
        self.catalogue, self.tonight = OpenCatalogue(self), TonightsCards(self)
        self.measurements, self.identification = Measurements(self), Identification(self)
        self.notebook, self.horizon, self.transits = Notebook(self), OwnHorizon(self), TransitPlan(self)
        self.clicked: Thing | None = None  # in the scene
        self.lesson: Lesson | None = None
        self.own: Subject | None = None  # the user's own orbit, which a click on another satellite does not lose
        self._logged_in_doubt = False
        self.show(scenario, subject)

    def show(self, scenario: Scenario, subject: Subject) -> None:
        self.world.clock.jump(to_seconds(scenario.time))
        if scenario.horizon:
            self.horizon.lend(scenario.site, scenario.horizon)
        self.use(subject, scenario.site, scenario.min_alt_deg)
        self.world.show_beside(None)
        self.zone: tzinfo = parse_zone(scenario.zone or zone_name_at(scenario.site, self.settings))
        self.cameras, self.layers = Cameras(self.world, scenario.viewpoint), replace(scenario.layers)
        self.lesson = None
        if entries := as_sightings(scenario.sightings or scenario.source):
            self.notebook.take(entries)
        self.home.is_known |= scenario.site != examples.SITE
        if scenario.catalogue:
            self.catalogue.restore(scenario.catalogue)
        self._start_table()

    def attempt(self, action: Callable[[], object]) -> None:
        """For what has no form to show its error in: that becomes a notice."""
        self.jobs.attempt(NO_FORM, action)

    def remember(self, **changes: Any) -> None:
        """Change the settings, here and on the disk. What another program saved meanwhile stays."""
        changed = replace(self.settings, **changes)
        if changed == self.settings:
            return
        self.settings = changed
        try:
            save_settings(replace(load_settings(), **changes))
        except InputError as error:
            notify(f"That holds only until you quit. {error}")

    def update(self, real_s: float) -> None:
        self.jobs.collect()
        self.world.recorder.zone = self.zone
        self.world.sky.in_town = self.settings.town_sky
        self.world.update(real_s)
        self.cameras.update(real_s)
        if self.lesson:
            self.lesson.update(real_s)
        if not 0 <= self.world.clock.time_s - self.table_start_s <= TABLE_DAYS * DAY_S:
            self._start_table()
        logs_in_doubt = self.world.recorder.log is not None and self.doubt is not None
        if logs_in_doubt and not self._logged_in_doubt:
            notify(f"The log goes on, but only as a simulation. {self.doubt}")
        self._logged_in_doubt = logs_in_doubt

    # What is predicted

    def _start_table(self) -> None:
        """The table and the timeline stay put until the clock leaves them."""
        clock = self.world.clock
        if clock.speed < _REWINDING_SPEED:
            self.table_start_s = clock.time_s + _TABLE_LEAD_S - TABLE_DAYS * DAY_S
        else:
            self.table_start_s = clock.time_s - _TABLE_LEAD_S

    @property
    def table_end_s(self) -> float:
        return self.table_start_s + TABLE_DAYS * DAY_S

    @property
    def passes(self) -> list[Pass]:
        """The passes of the table's days that mean something."""
        return self.world.almanac.between(self.table_start_s, self.table_end_s)

    @property
    def path(self) -> SkyPath | None:
        """The path of the pass under way, or else the next."""
        world = self.world
        if world.next_pass is None or not self.shows_predictions:
            return None
        return _sky_path(world.almanac.orbit_at(top_s(world.next_pass)), world.observer.site, world.next_pass)

    @property
    def time_sigma_s(self) -> float | None:
        """How early or late the satellite may be just now."""
        return _time_sigma_s(self.world.satellite.orbit, round(self.world.clock.time_s / 60))

    @property
    def doubt(self) -> str | None:
        """Why the orbit does not say where the satellite is just now."""
        return self.doubt_at(self.world.clock.time_s)

    def doubt_at(self, time_s: float) -> str | None:
        return _doubt(self.world.almanac.orbit_at(time_s), round(time_s / 60))

    @property
    def shows_the_example(self) -> bool:
        return self.subject.source.is_example

    @property
    def shows_predictions(self) -> bool:
        return self.lesson is None and not self.notebook.is_pointing

    def from_when_s(self, subject: Subject) -> float:
        """Where "the next pass" is counted from: now, or after the measurement if that is from other days."""
        seen_s, now_s = to_seconds(subject.start), time.time() // _NEAR_NOW_S * _NEAR_NOW_S
        is_recent = seen_s < now_s and _doubt(subject.orbits[0], round(now_s / 60)) is None
        return max(now_s if is_recent else seen_s, seen_s + _PASS_IS_OVER_S)

    # Time

    @property
    def is_at_now(self) -> bool:
        return abs(self.world.clock.time_s - time.time()) < _NEAR_NOW_S

    def go_to_now(self) -> None:
        self.world.clock.jump(time.time())
        self.world.clock.run_at(1)

    def go_to_observation(self) -> None:
        self.world.clock.jump(self.world.satellite.orbit.epoch_s)

    def go_to_pass(self, pass_: Pass | None) -> None:
        """To shortly before the best that can be seen of it, in real time and facing it."""
        if pass_ is None:
            notify(self.doubt or "There is no such pass within twelve days.")
            return
        first_s, peak_s = to_seconds(pass_.first.time), to_seconds(pass_.peak.time)
        self.world.clock.jump(max(peak_s - _RUN_UP_S, first_s + _JUST_AFTER_S))
        self.world.clock.speed = 1.0
        self.world.place_everything()
        self.cameras.frame_satellite()
        self.cameras.face_site()

    def watch(self, pass_: Pass) -> None:
        """Stand on the ground and see it come."""
        self.go_to_pass(pass_)
        self.cameras.choose("surface")
        self.world.clock.paused = False

    def next_pass(self) -> None:
        self.go_to_pass(self.world.almanac.after(self.world.clock.time_s))

    def previous_pass(self) -> None:
        self.go_to_pass(self.world.almanac.before(self.world.clock.time_s))

    # The orbit

    def set_floor(self, min_alt_deg: float) -> None:
        self.use(self.subject, min_alt_deg=min_alt_deg)

    def use(self, subject: Subject, site: Site | None = None, min_alt_deg: float | None = None) -> None:
        """Show an orbit. The site and the floor stay unless others are given."""
        world = self.world
        site = site or world.observer.site
        published = subject.source.published
        if published and not subject.source.is_measured:  # of a whole catalogue, only one satellite is shown
            subject = subject_of(Source(published.narrowed_to(subject.orbit_at(world.clock.time_s))), site)
        floor_deg = world.almanac.min_alt_deg if min_alt_deg is None else min_alt_deg
        world.predict(site, subject.orbits, floor_deg, self.horizon.at(site))
        world.show_other(subject.other)
        self.subject = replace(subject, site=site)
        if self.shows_the_example:  # it stands in while the user has no orbit, and never displaces one
            if self.own is None or self.own.source.is_example:
                self.own = None if self.doubt else self.subject
        elif not published:
            self.own = self.subject

    def swap_orbits(self) -> None:
        source = self.subject.source
        if source.is_construction:
            self.use(subject_of(replace(source, swapped=not source.swapped)))
        else:
            notify("Only an orbit from a single sighting has a second one.")

    def compute(self, form: str, source: Source, site: Site | None = None, beside: Orbit | None = None) -> None:
        """Work out an orbit, and go to when it was seen, and to where unless a site is given."""
        work = partial(subject_of, source, site)
        self.jobs.start(form, "Computing the orbit", work, partial(self.go_to_subject, beside=beside))

    def show_example(self) -> None:
        self.go_to_subject(subject_of(EXAMPLE))
        self.zone = parse_zone(zone_name_at(examples.SITE, self.settings))
        self.world.clock.run_at(1)

    def go_to_subject(self, subject: Subject, beside: Orbit | None = None) -> None:
        self.world.clock.jump(subject.orbits[0].epoch_s)
        self.use(subject, subject.site)
        self._start_table()
        self.world.show_beside(beside)
        self.cameras.go_home()
        self.cameras.face_satellite()

    def drop_own(self) -> None:
        self.own = None
        self.world.clock.jump(time.time())
        self.use(subject_of(EXAMPLE))  # which stands in until there is a catalogue
        self.go_to_own_sky()

    def start_lesson(self) -> None:
        """Starts the lesson on the user's last sighting, or else on the example's."""
        subject = self.notebook.subject
        entries = subject and as_sightings(subject.source)
        if subject and entries and entries.sightings[-1].has_place:
            self.use(subject, entries.sightings[-1].site or entries.site)
            sighting, height_is_known = entries.sightings[-1], entries.height_km is not None
        else:
            self.show_example()
            sighting, height_is_known = EXAMPLE.sightings[0], True
        self.notebook.is_pointing = False
        self.lesson = Lesson(sighting, height_is_known, self.world, self.cameras)

    def end_lesson(self) -> None:
        if self.lesson:
            self.lesson = None
            self.go_to_observation()
            self.world.clock.run_at(1)
            self.cameras.go_home()

    def go_to_own_sky(self) -> None:
        """Leave the example's site, time and orbit for the user's own."""
        if self.world.observer.site == examples.SITE:
            self.home.go_back()
        self.go_to_now()
        if self.own and self.own.source.is_example:
            self.own = None
        if self.shows_the_example:
            self.catalogue.choose_number(self.settings.satellite)
        self.world.place_everything()
        self.cameras.face_site()
