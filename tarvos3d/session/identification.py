"""Which satellite of the open catalogue the user's own measurements show, and how far off their clock is."""

from dataclasses import replace
from datetime import timedelta
from typing import TYPE_CHECKING

from tarvos3d.base.errors import InputError
from tarvos3d.base.progress import Progress
from tarvos3d.determine.identify.match import LIKELY, Match
from tarvos3d.determine.identify.naming import identify
from tarvos3d.inputs.sources import Source
from tarvos3d.measurements.observation import Observation, are_sightings, from_sighting
from tarvos3d.measurements.track import with_sites
from tarvos3d.session.notebook import as_sightings
from tarvos3d.wording.answers import Answer, what_was_it

if TYPE_CHECKING:
    from tarvos3d.session.session import Session


class Identification:
    def __init__(self, session: "Session") -> None:
        self._session = session
        self.matches: list[Match] | None = None
        self.answer: Answer | None = None  # for sightings by eye

    def forget(self) -> None:
        self._session.jobs.cancel("identify")
        self.matches = self.answer = None

    def return_to_own(self) -> None:
        """Shows the user's own orbit again, with the satellite that was chosen meanwhile beside it."""
        session = self._session
        if session.own and session.subject.source is not session.own.source:
            chosen = session.world.satellite.orbit
            session.use(session.own)
            session.world.show_beside(chosen)

    def start(self) -> None:
        self.return_to_own()
        self._name(self._own_observations())

    def start_on(self, entries: Source) -> None:
        """Sightings need no orbit of their own to be named, nor a catalogue to be told from an aircraft."""
        observations = with_sites(entries.sightings, entries.site)
        if self._session.catalogue.is_open or are_sightings(observations):
            self._name(observations)

    def _name(self, observations: list[Observation]) -> None:
        session, site = self._session, observations[-1].site
        orbits = session.catalogue.published.orbits if session.catalogue.is_open else ()
        zone, horizon = session.zone, session.horizon.at(site) if site else None

        def work(progress: Progress) -> tuple[list[Match], Answer | None]:
            if not are_sightings(observations):
                return identify(observations, orbits, progress=progress), None
            answer = what_was_it(observations, orbits, zone=zone, horizon=horizon)
            return list(answer.matches), answer

        def show(found: tuple[list[Match], Answer | None]) -> None:
            matches, self.answer = found
            self.matches = matches if orbits else None
            self.show_likeliest()

        session.jobs.start("identify", "Matching", work, show)

    def show_likeliest(self) -> None:
        is_likely = self.matches and self.matches[0].probability >= LIKELY
        self._session.world.show_beside(self.matches[0].orbit if self.matches and is_likely else None)

    def watch_return(self) -> None:
        """Go to the next pass of the satellite that has been named, on its published orbit."""
        if self.answer and self.answer.next_pass:
            self._session.catalogue.choose(self.answer.matches[0].orbit)
            self._session.watch(self.answer.next_pass)

    def take_height_and_inclination(self, match: Match) -> None:
        """To the figures that a catalogue lists, and the orbit is then the user's own."""
        notebook, orbit = self._session.notebook, match.orbit
        known = round(orbit.height_km, 1), round(orbit.inclination_deg, 2)
        notebook.know(*known, notebook.entries.branch, notebook.entries.model)

    def improve(self, match: Match) -> None:
        """Bring the match's published orbit up to date with the user's measurements."""
        session, observations = self._session, self._own_observations()
        source = Source(session.catalogue.published.narrowed_to(match.orbit), tuple(observations))
        if self.answer:
            sightings = tuple(
                replace(observation.sighting, site=observation.site)
                for observation in observations
                if observation.sighting
            )
            source = Source(source.published, sightings=sightings)
        session.compute("identify", source, session.world.observer.site, beside=match.orbit)

    def correct_clock(self, match: Match) -> None:
        """Move the user's own times by the match's offset, and keep the published orbit beside the result."""
        self.return_to_own()
        session, offset = self._session, timedelta(seconds=match.clock_offset_s)
        measured = session.own.source if session.own else Source(observations=session.measurements.observations)
        source = measured.later(offset)
        if source.observations:
            session.measurements.clock_correction += offset
        if entries := as_sightings(source):
            session.notebook.take(entries)
        self.matches = [replace(match, clock_offset_s=0.0)]
        session.compute("identify", source, session.world.observer.site, beside=match.orbit)

    def _own_observations(self) -> list[Observation]:
        own, measured = self._session.own, self._session.measurements.observations
        if own is None and measured:  # too few for an orbit will do
            return list(measured)
        if own:
            source = own.source
            return [*source.observations, *(from_sighting(seen, seen.site or source.site) for seen in source.sightings)]
        raise InputError("There is nothing to identify. Open observations or enter a sighting first.")
