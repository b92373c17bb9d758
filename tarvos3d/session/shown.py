"""What the scene shows: one satellite's orbit, from one site, at the clock's time."""

import time
from collections.abc import Callable
from dataclasses import replace
from datetime import UTC, tzinfo
from functools import lru_cache

from tarvos3d.base.errors import notify
from tarvos3d.base.language import cached_per_language, tr
from tarvos3d.inputs.places import Place, place_at
from tarvos3d.inputs.sources import Source, Subject, subject_of
from tarvos3d.inputs.zones import zone_name_at
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.records import Pass
from tarvos3d.passes.trust import why_meaningless
from tarvos3d.session.preferences import Preferences
from tarvos3d.sky.horizon import Horizon
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import DAY_S, to_seconds
from tarvos3d.sky.zones import parse_zone
from tarvos3d.world.cameras import Cameras
from tarvos3d.world.world import World

TABLE_DAYS = 5
_TABLE_LEAD_S = 3 * 3600  # of the table's days, how much lies before the clock
_REWINDING_SPEED = -100  # from here on, the table looks back instead
_RUN_UP_S = 45.0  # a pass is joined this long before its best moment
_JUST_AFTER_S = 0.01
_NEAR_NOW_S = 60.0


@lru_cache(maxsize=2)
def _time_sigma_s(orbit: Orbit, minute: int) -> float | None:
    sigmas_s = orbit.time_sigmas_s([minute * 60.0])
    return float(sigmas_s[0]) if sigmas_s is not None and sigmas_s[0] > 0 else None


@cached_per_language(maxsize=4)
def _doubt(orbit: Orbit, minute: int) -> str | None:
    return why_meaningless(orbit, minute * 60.0)


class Shown:
    def __init__(
        self, subject: Subject, time_s: float, preferences: Preferences, announce: Callable[[str], None]
    ) -> None:
        self._preferences, self.subject = preferences, subject
        dark_deg = preferences.settings.max_sun_alt_deg
        self.world = World(subject.site, [subject.orbit_at(time_s)], time_s, announce, dark_deg)
        self.cameras = Cameras(self.world, None)
        self.zone: tzinfo = UTC
        self._logged_in_doubt = False
        self._start_table()

    def update(self, real_s: float) -> None:
        world = self.world
        world.recorder.zone, world.sky.in_town = self.zone, self._preferences.settings.town_sky
        world.update(real_s)
        self.cameras.update(real_s)
        if not self.table_start_s <= world.clock.time_s <= self.table_end_s:
            self._start_table()
        logs_in_doubt = world.recorder.log is not None and self.doubt is not None
        if logs_in_doubt and not self._logged_in_doubt:
            notify(tr("The log goes on, but only as a simulation. {doubt}", doubt=self.doubt))
        self._logged_in_doubt = logs_in_doubt

    # The orbit and the site

    @property
    def site(self) -> Site:
        return self.world.observer.site

    @property
    def place(self) -> Place:
        return place_at(self.site)

    def use(self, subject: Subject, site: Site | None = None, min_alt_deg: float | None = None) -> None:
        """Show an orbit. The site and the floor stay unless others are given."""
        world, site, published = self.world, site or self.site, subject.source.published
        if published and not subject.source.is_measured:  # of a whole catalogue, only one satellite is shown
            subject = subject_of(Source(published.narrowed_to(subject.orbit_at(world.clock.time_s))), site)
        floor_deg = world.almanac.min_alt_deg if min_alt_deg is None else min_alt_deg
        world.predict(site, subject.orbits, floor_deg, self._preferences.horizon_at(site))
        world.show_other(subject.other)
        self.subject = subject

    def look_from(self, site: Site, zone: tzinfo | None = None) -> None:
        """The orbit stays. Without a zone, the site's own is taken."""
        self.use(self.subject, site)
        self.zone = zone or parse_zone(zone_name_at(site, self._preferences.settings))

    def horizon_at(self, site: Site) -> Horizon | None:
        return self._preferences.horizon_at(site)

    def switch_zone(self) -> None:
        """Between UTC and the site's clocks."""
        saved = parse_zone(zone_name_at(self.site, self._preferences.settings))
        local = parse_zone(self.place.zone) if str(saved) == "UTC" else saved
        self.zone = local if str(self.zone) == "UTC" else UTC

    def set_floor(self, min_alt_deg: float) -> None:
        self.use(self.subject, min_alt_deg=min_alt_deg)

    def swap_orbits(self) -> None:
        source, orbit = self.subject.source, self.world.satellite.orbit
        if source.is_construction:
            self.use(subject_of(replace(source, swapped=not source.swapped, name=orbit.name, norad_id=orbit.norad_id)))
        else:
            notify(tr("Only an orbit from a single sighting has a second one."))

    @property
    def is_the_example(self) -> bool:
        return self.subject.source.is_example and not self.doubt

    @property
    def is_empty(self) -> bool:
        """The world always has an orbit. While the user has none, the example's stands in, far from its own days."""
        return self.subject.source.is_example and self.doubt is not None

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
    def time_sigma_s(self) -> float | None:
        """How early or late the satellite may be just now."""
        return _time_sigma_s(self.world.satellite.orbit, round(self.world.clock.time_s / 60))

    @property
    def doubt(self) -> str | None:
        """Why the orbit does not say where the satellite is just now."""
        return self.doubt_at(self.world.clock.time_s)

    def doubt_at(self, time_s: float) -> str | None:
        return _doubt(self.world.almanac.orbit_at(time_s), round(time_s / 60))

    # Time

    @property
    def is_at_now(self) -> bool:
        return abs(self.world.clock.time_s - time.time()) < _NEAR_NOW_S

    def go_to(self, time_s: float, paused: bool = False) -> None:
        """At the real pace, with the table from there on."""
        clock = self.world.clock
        clock.jump(time_s)
        clock.speed, clock.paused = 1.0, paused
        self.world.place_everything()
        self._start_table()

    def go_to_now(self) -> None:
        self.go_to(time.time())

    def go_to_observation(self) -> None:
        self.world.clock.jump(self.world.satellite.orbit.epoch_s)

    def go_to_pass(self, pass_: Pass | None) -> None:
        """To shortly before the best that can be seen of it, in real time and facing it."""
        if pass_ is None:
            notify(self.doubt or tr("There is no such pass within twelve days."))
            return
        first_s, peak_s = to_seconds(pass_.first.time), to_seconds(pass_.peak.time)
        self.world.clock.jump(max(peak_s - _RUN_UP_S, first_s + _JUST_AFTER_S))
        self.world.clock.speed = 1.0
        self.world.place_everything()
        self.cameras.frame_satellite()
        self.cameras.face_site()

    def watch(self, pass_: Pass) -> None:
        """Stand on the ground and see all of it, from the moment at which it appears."""
        self.go_to(to_seconds(pass_.first.time) + _JUST_AFTER_S)
        self.cameras.face_site()
        self.cameras.watch_satellite()

    def next_pass(self) -> None:
        self.go_to_pass(self.world.almanac.after(self.world.clock.time_s))

    def previous_pass(self) -> None:
        self.go_to_pass(self.world.almanac.before(self.world.clock.time_s))
