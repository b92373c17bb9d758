"""The world: its entities, its clock, and the order in which the systems run."""

from collections.abc import Callable, Sequence

from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.records import Pass
from tarvos3d.passes.search.finding import DARK_SKY_DEG, USUAL_FLOOR_DEG
from tarvos3d.sky.horizon import Horizon
from tarvos3d.sky.planets import PLANETS
from tarvos3d.sky.site import Site
from tarvos3d.world import systems
from tarvos3d.world.almanac import Almanac
from tarvos3d.world.clock import Clock
from tarvos3d.world.entities import Body, Earth, Firmament, Observer, Planet, Satellite, Sky, Swarm, Trajectory
from tarvos3d.world.recorder import Recorder


class World:
    def __init__(
        self,
        site: Site,
        sets: Sequence[Orbit],
        time_s: float,
        announce: Callable[[str], None],
        max_sun_alt_deg: float = DARK_SKY_DEG,
    ) -> None:
        self.clock = Clock(time_s)
        self.recorder = Recorder(announce)
        self.earth, self.firmament, self.sun, self.moon = Earth(), Firmament(), Body(), Body()
        self.planets, self.sky = [Planet(name=name) for name in PLANETS], Sky()
        self.swarm: Swarm | None = None
        self.published: Satellite | None = None  # a catalogue's orbit, shown beside the user's own
        self.max_sun_alt_deg = max_sun_alt_deg
        self.other: Satellite | None = None  # the second orbit that fits a sighting
        self.predict(site, sets, min_alt_deg=USUAL_FLOOR_DEG)

    def predict(self, site: Site, sets: Sequence[Orbit], min_alt_deg: float, horizon: Horizon | None = None) -> None:
        """Change the site, the orbit or the floor, and renew the passes. Bad input leaves everything as it was."""
        almanac = Almanac(sets, site, min_alt_deg, self.max_sun_alt_deg, horizon)
        self.next_pass: Pass | None = almanac.current_or_next(self.clock.time_s)
        self.almanac, self.observer = almanac, Observer(site)
        self.satellite = Satellite(Trajectory(almanac.orbit_at(self.clock.time_s)))
        self.place_everything()

    def show_other(self, orbit: Orbit | None) -> None:
        self.other = Satellite(Trajectory(orbit)) if orbit else None
        self.place_everything()

    def show_beside(self, orbit: Orbit | None) -> None:
        self.published = Satellite(Trajectory(orbit)) if orbit else None
        self.place_everything()

    def update(self, real_s: float) -> None:
        """Takes one step. Only time that is run through counts for the recorder; a jump does not."""
        before_s = self.clock.time_s
        self.clock.advance(real_s)
        self.recorder.update(real_s)
        self.place_everything()
        if self.clock.time_s != before_s:
            first_s, last_s = sorted((before_s, self.clock.time_s))
            passes = self.almanac.between(first_s, last_s, with_meaningless=self.recorder.log is not None)
            self.recorder.run_through(passes if self.clock.speed > 0 else passes[::-1])

    def place_everything(self) -> None:
        time_s = self.clock.time_s
        if (orbit := self.almanac.orbit_at(time_s)) is not self.satellite.orbit:
            self.satellite = Satellite(Trajectory(orbit))
        systems.turn_earth(self.earth, time_s)
        systems.precess_firmament(self.firmament, time_s)
        systems.move_sun_and_moon(self.sun, self.moon, time_s)
        systems.carry_observer(self.observer, self.earth, self.satellite)
        for satellite in filter(None, (self.satellite, self.other, self.published)):
            systems.move_satellite(satellite, time_s)
            systems.light_satellite(satellite, self.sun)
            systems.observe(satellite, self.observer)
        for planet in self.planets:
            systems.move_planet(planet, time_s)
        for body in (self.sun, self.moon, *self.planets):
            systems.observe(body, self.observer)
        systems.light_sky(self.sky, self.sun, self.moon)
        if self.swarm:
            systems.move_swarm(self.swarm, time_s)
        self.next_pass = self.almanac.current_or_next(time_s)
