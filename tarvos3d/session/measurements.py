"""The tables and photographs that a user opens in the window, the corrections made to them, and what they come to."""

from collections.abc import Callable, Sequence
from datetime import timedelta
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from tarvos3d.base.progress import Progress
from tarvos3d.formats.observations.options import ReadOptions
from tarvos3d.inputs.observations import joined, read_files_and_photos
from tarvos3d.inputs.satellites import observations_numbered
from tarvos3d.inputs.sources import Source, Subject, subject_of
from tarvos3d.measurements.observation import Observation, later
from tarvos3d.measurements.track import with_sites
from tarvos3d.session.gallery import FIT_FORM, Gallery

if TYPE_CHECKING:
    from tarvos3d.inputs.photographs.measure import Frame
    from tarvos3d.session.session import Session


class Measurements:
    def __init__(self, session: "Session") -> None:
        self._session = session
        self.frames: list[Frame] = []
        self.gallery = Gallery(session)
        self.observations: tuple[Observation, ...] = ()  # of all the files, whether or not they give an orbit
        self.known: tuple[float | None, float | None] = (None, None)  # height and inclination, if the user has them
        self.clock_correction = timedelta()  # made since the files were opened
        self._from_tables: list[Observation] = []

    def open(self, paths: Sequence[Path], options: ReadOptions, satellite: str | None = None) -> None:
        orbits = self._session.catalogue.published.orbits

        def read(progress: Progress) -> tuple[list[Observation], list["Frame"]]:
            tables, frames = read_files_and_photos(paths, options, progress, orbits)
            return observations_numbered(tables, satellite) if satellite and tables else tables, frames

        self._session.jobs.start(FIT_FORM, "Measuring", read, lambda found: self.take(*found, options.clock_offset_s))

    def take(self, from_tables: list[Observation], frames: list["Frame"], clock_offset_s: float = 0.0) -> None:
        """Takes measurements in place of those before. `clock_offset_s` has been added to their times."""
        self._from_tables, self.frames, self.clock_correction = from_tables, frames, timedelta()
        self.gallery.hang(frames, clock_offset_s)
        self._fit_all()

    def correct(self, index: int, change: Callable[["Frame"], "Frame"]) -> None:
        """Make one of the corrections of `photos.by_hand`. Some read the picture again, so it is a job."""
        frames = self.frames

        def corrected(frame: "Frame") -> None:
            frames[index] = frame
            if frames is self.frames:
                self.gallery.hang(frames)
                self._fit_all()

        self._session.jobs.start("correction", "Measuring", lambda _: change(frames[index]), corrected)

    def _fit_all(self) -> None:
        session = self._session
        session.identification.forget()
        self.observations = ()
        if session.own and session.own.source.own_observations:  # its orbit is that of other measurements now
            session.drop_own()
        self.gallery.go_there()
        found = [later(observation, self.clock_correction) for observation in joined(self._from_tables, self.frames)]
        self.observations = tuple(with_sites(found, session.world.observer.site))
        height_km, inclination_deg = self.known
        source = Source(observations=self.observations, height_km=height_km, inclination_deg=inclination_deg)
        work = partial(subject_of, source, None)
        session.jobs.start(FIT_FORM, "Computing the orbit", work, self._show)

    def _show(self, subject: Subject) -> None:
        self._session.go_to_subject(subject)
        self.gallery.go_there()
