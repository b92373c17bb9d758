"""The files that a user opens in the window: observations, photographs and a catalogue."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import timedelta
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from tarvos3d.base.arrays import Floats
from tarvos3d.base.errors import InputError
from tarvos3d.base.progress import Progress
from tarvos3d.determine.identify import Match, identify
from tarvos3d.determine.observation import Observation, from_alt_az
from tarvos3d.determine.track import with_sites
from tarvos3d.formats.elements import read_elements
from tarvos3d.formats.reading import ReadOptions
from tarvos3d.formats.scenario import Observed, Sighted
from tarvos3d.inputs.celestrak import download
from tarvos3d.inputs.observations import read_files_and_photos
from tarvos3d.inputs.satellites import observations_numbered
from tarvos3d.orbits.catalogue import Catalogue, nearest_in_time
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.orbits.sgp4_orbit import Sgp4Orbit
from tarvos3d.passes.records import Pass, Point
from tarvos3d.passes.search import PassSearch
from tarvos3d.passes.tonight import visible_passes
from tarvos3d.sky.frames import direction_of_ra_dec
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import to_seconds
from tarvos3d.world.entities import Swarm
from tarvos3d.world.session import Session
from tarvos3d.world.solution import Solution

if TYPE_CHECKING:
    from tarvos3d.photos.measure import Frame

Tonight = list[tuple[Point, Sgp4Orbit, Pass]]


class Sources:
    def __init__(self, session: Session) -> None:
        self._session = session
        self.frames: list[Frame] = []
        self.matches: list[Match] | None = None
        self.known: tuple[float | None, float | None] = (None, None)  # height and inclination, if the user has them
        self.catalogue_date_s = 0.0
        self._tonight: tuple[Site, Tonight] | None = None
        self._set_aside: Solution | None = None
        self._from_tables: list[Observation] = []
        self._clock_correction = timedelta()  # made since the files were opened
        self._published: Sequence[Orbit] = []  # every element set, also those far from the clock's time

    def open_observations(self, paths: Sequence[Path], options: ReadOptions, satellite: str | None = None) -> None:
        def opened(found: tuple[list[Observation], list["Frame"]]) -> None:
            (tables, self.frames), self._clock_correction = found, timedelta()
            self._from_tables = observations_numbered(tables, satellite) if satellite and tables else tables
            self._fit_all()

        self._session.jobs.start(
            "track", "Measuring", lambda progress: read_files_and_photos(paths, options, progress), opened
        )

    def move_ends(self, index: int, ends_px: Floats) -> None:
        from tarvos3d.photos.measure import with_ends

        self.frames[index] = with_ends(self.frames[index], ends_px)
        self._fit_all()

    def _fit_all(self) -> None:
        observations = list(self._from_tables)
        if self.frames:
            from tarvos3d.photos.measure import observations_of

            observations += observations_of(self.frames)
        self.fit([_later(one, self._clock_correction) for one in observations])

    def fit(self, observations: Sequence[Observation]) -> None:
        placed = with_sites(observations, self._session.world.observer.site)
        self.matches = None
        self._session.compute("track", Observed(tuple(placed), *self.known), placed[-1].site)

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
            source = replace(source, observations=tuple(_later(one, offset) for one in source.observations))
            self._clock_correction += offset
        self.matches = [replace(match, clock_offset_s=0.0)]
        self._session.compute("identify", source, beside=match.orbit)

    def _own_observations(self) -> list[Observation]:
        source = self._session.world.solution.source
        if isinstance(source, Observed):
            return list(source.observations)
        if isinstance(source, Sighted):
            return [from_alt_az(source.sighting.time, source.sighting.alt_deg, source.sighting.az_deg, source.site)]
        raise InputError("There is nothing to identify. Open observations or enter a sighting first.")


def _later(one: Observation, offset: timedelta) -> Observation:
    if not (offset and one.from_alt_az and one.site):
        return replace(one, time=one.time + offset)
    time_s = to_seconds(one.time)
    alt_deg, az_deg = one.site.alt_az_deg(direction_of_ra_dec(one.ra_deg, one.dec_deg, time_s), time_s)
    rest = one.site, one.sigma_deg, one.sigma_s, one.source, one.norad_id
    return from_alt_az(one.time + offset, float(alt_deg), float(az_deg), *rest)
