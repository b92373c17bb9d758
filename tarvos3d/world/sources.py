"""The catalogue that is open in the window, and how it meets the user's own measurements."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import timedelta
from functools import partial
from pathlib import Path

from tarvos3d.base.errors import InputError
from tarvos3d.base.progress import Progress
from tarvos3d.determine.identify import Match, identify
from tarvos3d.determine.observation import Observation, from_alt_az
from tarvos3d.formats.elements import read_elements
from tarvos3d.formats.scenario import Observed, Sighted
from tarvos3d.inputs.celestrak import download
from tarvos3d.orbits.catalogue import Catalogue, nearest_in_time
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.orbits.sgp4_orbit import Sgp4Orbit
from tarvos3d.passes.records import Pass, Point
from tarvos3d.passes.search import PassSearch
from tarvos3d.passes.tonight import visible_passes
from tarvos3d.sky.site import Site
from tarvos3d.world.entities import Swarm
from tarvos3d.world.measurements import Measurements, later
from tarvos3d.world.session import Session
from tarvos3d.world.solution import Solution

Tonight = list[tuple[Point, Sgp4Orbit, Pass]]


class Sources:
    def __init__(self, session: Session) -> None:
        self._session = session
        self.measurements = Measurements(session, self._forget_matches)
        self.matches: list[Match] | None = None
        self.catalogue_date_s = 0.0
        self._tonight: tuple[Site, Tonight] | None = None
        self._set_aside: Solution | None = None
        self._published: Sequence[Orbit] = []  # every element set, also those far from the clock's time

    def _forget_matches(self) -> None:
        self.matches = None

    def open_catalogue(self, path: Path) -> None:
        self._load_catalogue("Reading", lambda: path)

    def download_catalogue(self, group: str) -> None:
        self._load_catalogue("Downloading", lambda: download(group))

    def _load_catalogue(self, label: str, locate: Callable[[], Path]) -> None:
        time_s = self._session.world.clock.time_s

        def load(progress: Progress) -> list[Orbit]:
            orbits = read_elements(locate())
            Catalogue(nearest_in_time(orbits, time_s))  # sets up their SGP4 records here, not in the frame loop
            return orbits

        self._session.jobs.start("catalogue", label, load, self.show_catalogue)

    def show_catalogue(self, orbits: Sequence[Orbit]) -> None:
        world = self._session.world
        self._published, self.matches = orbits, None
        self.forget_tonight()
        world.swarm = Swarm(Catalogue(nearest_in_time(orbits, world.clock.time_s))) if orbits else None
        self.catalogue_date_s = sorted(orbit.epoch_s for orbit in orbits)[len(orbits) // 2] if orbits else 0.0
        world.show_beside(None)

    def go_to_catalogue_date(self) -> None:
        self._session.world.clock.jump(self.catalogue_date_s)
        self.show_catalogue(self._published)  # of several sets for a satellite, another may now be the nearest

    def choose(self, orbit: Sgp4Orbit) -> None:
        """Show a catalogue's satellite, with its orbit and passes."""
        self._set_aside = self.own
        self._session.use(Solution(orbit, orbit))
        self._session.world.show_beside(None)

    @property
    def tonight(self) -> Tonight | None:
        """What `find_tonight` found, as long as the site stays."""
        return self._tonight[1] if self._tonight and self._tonight[0] == self._session.world.observer.site else None

    def find_tonight(self) -> None:
        """The catalogue's visible passes in the 24 hours from the clock's time."""
        world = self._session.world
        orbits, site = world.swarm.catalogue.orbits if world.swarm else [], world.observer.site
        search = PassSearch(site, world.clock.time_s, 1, world.almanac.min_alt_deg, world.max_sun_alt_deg)

        def found(passes: Tonight) -> None:
            self._tonight = site, passes

        self._session.jobs.start("tonight", "Searching", partial(visible_passes, orbits, search), found)

    def forget_tonight(self) -> None:
        self._session.jobs.cancel("tonight")
        self._tonight = None

    def watch(self, orbit: Sgp4Orbit, one: Pass) -> None:
        self.choose(orbit)
        self._session.go_to_pass(one)

    @property
    def own(self) -> Solution | None:
        """The user's own orbit. A click on a catalogue's satellite does not lose it."""
        shown = self._session.world.solution
        return self._set_aside if isinstance(shown.source, Sgp4Orbit) else shown

    def return_to_own(self) -> None:
        """With the satellite that was chosen meanwhile beside it."""
        if (own := self.own) and own is not self._session.world.solution:
            chosen = self._session.world.solution.orbit
            self._session.use(own)
            self._session.world.show_beside(chosen)

    def identify(self) -> None:
        self.return_to_own()
        observations, orbits = self._own_observations(), self._published

        def found(matches: list[Match]) -> None:
            self.matches = matches
            self._session.world.show_beside(matches[0].orbit if matches else None)

        self._session.jobs.start(
            "identify", "Matching", lambda progress: identify(observations, orbits, progress=progress), found
        )

    def correct_clock(self, match: Match) -> None:
        """Move the user's own times by the match's offset, and keep the published orbit beside the result."""
        self.return_to_own()
        source, offset = self._session.world.solution.source, timedelta(seconds=match.clock_offset_s)
        if isinstance(source, Sighted):
            source = replace(source, sighting=replace(source.sighting, time=source.sighting.time + offset))
        elif isinstance(source, Observed):
            source = replace(source, observations=tuple(later(one, offset) for one in source.observations))
            self.measurements.clock_correction += offset
        self.matches = [replace(match, clock_offset_s=0.0)]
        self._session.compute("identify", source, beside=match.orbit)

    def _own_observations(self) -> list[Observation]:
        source = self._session.world.solution.source
        if isinstance(source, Observed):
            return list(source.observations)
        if isinstance(source, Sighted):
            return [from_alt_az(source.sighting.time, source.sighting.alt_deg, source.sighting.az_deg, source.site)]
        raise InputError("There is nothing to identify. Open observations or enter a sighting first.")
