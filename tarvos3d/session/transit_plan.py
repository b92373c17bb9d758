"""The transits near the place shown, and watching one from its centre line."""

from functools import partial
from pathlib import Path

from tarvos3d.base.errors import collected_notices, notify
from tarvos3d.base.files import write_atomically
from tarvos3d.base.language import tr
from tarvos3d.base.progress import Progress
from tarvos3d.formats.results.transit_files import transits_ics
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.transits.finding import DAYS, WITHIN_KM, large_satellites, search_transits
from tarvos3d.passes.transits.records import SUN, Transit, TransitSearch
from tarvos3d.session.catalogue import OpenCatalogue
from tarvos3d.session.jobs import Jobs
from tarvos3d.session.modes import Mode, Modes
from tarvos3d.session.shown import Shown
from tarvos3d.session.transit_map import TransitMap, transit_map
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import to_datetime, to_seconds
from tarvos3d.world.targets import body_target, ground_target
from tarvos3d.world.viewpoint import NARROWEST_DEG, NEAREST_KM

FORM, _MAP_JOB = "transits", "map"
_CROSSING_S = 4.0  # how long it takes when it is played
_RUN_UP_S = 5.0  # in which the camera arrives, and the satellite flies into the picture
_MAP_WIDTHS = 12  # the globe is shown from this many times the strip's width, or its distance


class TransitPlan:
    def __init__(self, jobs: Jobs, catalogue: OpenCatalogue, shown: Shown, modes: Modes) -> None:
        self._jobs, self._catalogue, self._shown, self._modes = jobs, catalogue, shown, modes
        self.search: TransitSearch | None = None
        self.doubts: list[str] = []  # of that search
        self.chosen: Transit | None = None  # its strip is on the globe
        self.map: TransitMap | None = None  # while it is open
        self._site: Site | None = None  # that the list is for
        self._start_s: float | None = None
        self._large: tuple[object, list[Orbit]] = (None, [])
        self._asked_for: tuple[object, ...] = ()

    @property
    def large(self) -> list[Orbit]:
        published = self._catalogue.published
        if published is not self._large[0]:
            self._large = published, large_satellites(published.orbits)
        return self._large[1]

    def keep_current(self, wants_large: bool = True, within_km: float = WITHIN_KM) -> None:
        """For every frame in which the list is wanted. It keeps its days while the clock is within them.

        `wants_large` asks for the ISS, Tiangong and Hubble, and not the satellite shown.
        """
        shown = self._shown
        site = self._site if self._site and self._modes.current is Mode.CENTRE_LINE else shown.site
        orbits = tuple(self.large if wants_large and self.large else shown.subject.orbits)
        horizon, time_s = shown.horizon_at(site), shown.world.clock.time_s
        if (question := (orbits, site, horizon, within_km)) == self._asked_for:
            return
        self._modes.leave()
        if self._start_s is None or not (self.search and self.search.start_s <= time_s <= self.search.end_s):
            self._start_s = time_s
        self._asked_for, self._site, self.search, self.chosen = question, site, None, None
        start = to_datetime(self._start_s)

        def search(progress: Progress) -> tuple[TransitSearch, list[str]]:
            with collected_notices() as doubts:
                return search_transits(orbits, site, start, DAYS, within_km, horizon=horizon, progress=progress), doubts

        self._jobs.start(FORM, tr("Searching"), search, self._take)

    def _take(self, found: tuple[TransitSearch, list[str]]) -> None:
        self.search, self.doubts = found

    def search_from_the_clock(self) -> None:
        self._asked_for, self._start_s = (), None

    def put_away(self) -> None:
        self.chosen = None

    def show_strip(self, transit: Transit) -> None:
        """Opens a transit's map. Behind that, its strip is on the globe, at its time."""
        shown, line = self._shown, transit.centre_line
        self._modes.leave()
        self._go_to(transit, to_seconds(transit.time), paused=True)
        shown.cameras.choose("free")
        shown.cameras.track(ground_target(shown.world, transit.site))
        shown.cameras.goal.height_km = max(_MAP_WIDTHS * (line.width_km if line else 0), NEAREST_KM)
        if line is None:
            notify(tr("No place nearby sees it cross the centre, so there is no map."))
            return
        self._modes.enter(Mode.MAP, self._close_map)
        self._jobs.start(_MAP_JOB, tr("Drawing the map"), lambda _: transit_map(transit), self._take_map)

    def _take_map(self, chart: TransitMap | None) -> None:
        self.map = chart

    def _close_map(self) -> None:
        self._jobs.cancel(_MAP_JOB)
        self.map = None

    def play(self, transit: Transit) -> None:
        """From the centre line, or from the site if there is none, slowed down and through a telescope."""
        shown, world, seen = self._shown, self._shown.world, transit.centre_line or transit
        speed = _slowed(seen.duration_s)
        self._modes.enter(Mode.CENTRE_LINE, partial(self._come_back, shown.site))
        self._go_to(transit, to_seconds(seen.time) - seen.duration_s / 2 - _RUN_UP_S * speed)
        shown.look_from(seen.site, shown.zone)
        world.clock.run_at(speed)
        shown.cameras.choose("surface")
        shown.cameras.track(body_target(world.sun if transit.body == SUN else world.moon))
        shown.cameras.goal.field_deg = NARROWEST_DEG

    def _go_to(self, transit: Transit, time_s: float, paused: bool = False) -> None:
        self.chosen = transit
        self._shown.go_to(time_s, paused)
        if transit.orbit not in self._shown.subject.orbits:
            self._catalogue.choose(transit.orbit)

    def _come_back(self, site: Site) -> None:
        """Or else the other pages would answer for a centre line, and through a telescope."""
        shown = self._shown
        shown.look_from(site, shown.zone)
        shown.world.clock.run_at(1)
        shown.cameras.go_home()

    def save_event(self, transit: Transit, path: Path) -> None:
        write_atomically(path, transits_ics([transit], transit.site, zone=self._shown.zone))
        notify(tr("Saved {path}. Open it, and your calendar takes it in.", path=path))


def _slowed(duration_s: float) -> float:
    """The clock's speed, to one digit. A near miss has no duration, and runs in real time."""
    if not 0 < duration_s < _CROSSING_S:
        return 1.0
    return float(f"{duration_s / _CROSSING_S:.1g}")
