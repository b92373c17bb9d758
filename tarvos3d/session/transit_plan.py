"""The transits near the place shown, and watching one from its centre line."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from tarvos3d.base.errors import notify
from tarvos3d.base.files import write_atomically
from tarvos3d.base.progress import Progress
from tarvos3d.formats.results.transit_files import transits_ics
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.transits.finding import DAYS, WITHIN_KM, find_transits, large_satellites
from tarvos3d.passes.transits.records import SUN, Transit
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import to_datetime, to_seconds
from tarvos3d.world.targets import body_target, ground_target
from tarvos3d.world.viewpoint import NARROWEST_DEG, NEAREST_KM

if TYPE_CHECKING:
    from tarvos3d.session.session import Session

_CROSSING_S = 4.0  # how long it takes when it is played
_RUN_UP_S = 5.0  # in which the camera arrives, and the satellite flies into the picture
_MAP_WIDTHS = 12  # the globe is shown from this many times the strip's width, or its distance


class TransitPlan:
    def __init__(self, session: "Session") -> None:
        self._session = session
        self.found: list[Transit] | None = None
        self.chosen: Transit | None = None  # its strip is on the globe
        self.site: Site | None = None  # that the list is for
        self.start_s = 0.0
        self.within_km: float = WITHIN_KM
        self.wants_large = True  # the ISS, Tiangong and Hubble, and not the satellite shown
        self._large: tuple[object, list[Orbit]] = (None, [])
        self._asked_for: tuple[object, ...] = ()

    @property
    def large(self) -> list[Orbit]:
        published = self._session.catalogue.published
        if published is not self._large[0]:
            self._large = published, large_satellites(published.orbits)
        return self._large[1]

    @property
    def is_on_a_centre_line(self) -> bool:
        site = self._session.world.observer.site
        return site != self.site and any(
            transit.centre_line and transit.centre_line.site == site for transit in self.found or ()
        )

    def keep_current(self) -> None:
        """For every frame in which the list is wanted. A visit to one of its centre lines leaves it as it is."""
        session = self._session
        site = self.site if self.site and self.is_on_a_centre_line else session.world.observer.site
        orbits = tuple(self.large if self.wants_large and self.large else session.subject.orbits)
        horizon, within_km = session.horizon.at(site), self.within_km
        if (question := (orbits, site, horizon, within_km)) == self._asked_for:
            return
        self.go_back()
        self._asked_for, self.site, self.found, self.chosen = question, site, None, None
        self.start_s = session.world.clock.time_s
        start = to_datetime(self.start_s)

        def search(progress: Progress) -> list[Transit]:
            return find_transits(orbits, site, start, DAYS, within_km, horizon=horizon, progress=progress)

        session.jobs.start("transits", "Searching", search, partial(setattr, self, "found"))

    def search_again(self) -> None:
        self._asked_for = ()

    def show_strip(self, transit: Transit) -> None:
        """Shows a transit's strip on the globe, at its time."""
        session, line = self._session, transit.centre_line
        self._go_to(transit, to_seconds(transit.time))
        session.world.clock.speed, session.world.clock.paused = 1.0, True
        session.cameras.choose("free")
        session.cameras.track(ground_target(session.world, transit.site))
        session.cameras.goal.height_km = max(_MAP_WIDTHS * (line.width_km if line else 0), NEAREST_KM)

    def play(self, transit: Transit) -> None:
        """From the centre line, or from the site if there is none, slowed down and through a telescope."""
        session, world, seen = self._session, self._session.world, transit.centre_line or transit
        speed = _slowed(seen.duration_s)
        self._go_to(transit, to_seconds(seen.time) - seen.duration_s / 2 - _RUN_UP_S * speed)
        session.home.visit(seen.site)
        world.clock.run_at(speed)
        session.cameras.choose("surface")
        session.cameras.track(body_target(world.sun if transit.body == SUN else world.moon))
        session.cameras.goal.field_deg = NARROWEST_DEG

    def _go_to(self, transit: Transit, time_s: float) -> None:
        session, self.chosen = self._session, transit
        session.world.clock.jump(time_s)
        if transit.orbit not in session.subject.orbits:
            session.catalogue.choose(transit.orbit)
        session.world.place_everything()

    def go_back(self) -> None:
        """Goes from a centre line to the list's own site."""
        if self.site and self.is_on_a_centre_line:
            self._session.home.visit(self.site)

    def save_event(self, transit: Transit, path: Path) -> None:
        write_atomically(path, transits_ics([transit], transit.site))
        notify(f"Saved {path}. Open it, and your calendar takes it in.")


def _slowed(duration_s: float) -> float:
    """The clock's speed, to one digit. A near miss has no duration, and runs in real time."""
    if not 0 < duration_s < _CROSSING_S:
        return 1.0
    return float(f"{duration_s / _CROSSING_S:.1g}")
