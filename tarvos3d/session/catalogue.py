"""The catalogue that is open in the window: opening it, keeping it fresh, and choosing a satellite from it."""

import math
import time
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from tarvos3d.base.errors import InputError, notify
from tarvos3d.formats.elements.file import read_elements
from tarvos3d.formats.stored.settings import CatalogueName
from tarvos3d.inputs import stored
from tarvos3d.inputs.sources import Published, Source, subject_of
from tarvos3d.orbits.catalogue import Catalogue, nearest_in_time, typical_epoch_s
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.world.entities import Swarm

if TYPE_CHECKING:
    from tarvos3d.session.session import Session

BRIGHT = CatalogueName(download=stored.BRIGHT)
_CHECK_EVERY_S = 3600.0  # also the wait after an update has failed


@dataclass(frozen=True)
class _Loaded:
    name: CatalogueName
    published: Published
    problem: str | None = None  # why it could not be updated


class OpenCatalogue:
    def __init__(self, session: "Session") -> None:
        self._session = session
        self.name: CatalogueName | None = None
        self.published = Published(())  # every element set, also those far from the clock's time
        self.date_s = 0.0
        self.problem: str | None = None
        self.is_offline = False  # then nothing is fetched unasked
        self.ignores_checksums = False  # in the files opened from now on
        self._checked_s = -math.inf

    @property
    def is_open(self) -> bool:
        return bool(self.published.orbits)

    def open_file(self, path: Path) -> None:
        self.open(CatalogueName(file=str(path.absolute()), ignore_checksums=self.ignores_checksums))

    def open(self, name: CatalogueName) -> None:
        """Read it as it is stored."""
        self._session.jobs.start("catalogue", "Reading", lambda _: _read(name), self._opened)

    def download(self, name: CatalogueName) -> None:
        """The first download is the user's yes to keeping it fresh."""
        if not self._session.settings.may_download and not (self.name and self.name.download):
            self._session.remember(may_download=True)
        self._checked_s = time.monotonic()
        self._session.jobs.start("catalogue", "Downloading", lambda _: _renewed(name, at_once=True), self._opened)

    def update(self) -> None:
        """A file cannot be renewed, so the bright satellites take its place."""
        self.download(self.name if self.name and self.name.download else BRIGHT)

    def keep_fresh(self) -> None:
        """Renews the catalogue when it is due.

        It is called in every frame. It works in the background, and a failure is only noted.
        """
        session, name = self._session, self.name
        if self.is_offline or not (name and name.download and session.settings.may_download):
            return
        if time.monotonic() - self._checked_s < _CHECK_EVERY_S or "catalogue" in session.jobs.running:
            return
        self._checked_s = time.monotonic()
        if stored.is_due(name.download):
            session.jobs.start("catalogue", "Updating", lambda _: _renewed(name, at_once=False), self._show_loaded)

    def restore(self, name: CatalogueName | None) -> None:
        """Opens the catalogue at once, as it was left. One that has gone is no reason not to start."""
        try:
            self.show(name, _read(name).published if name else Published(()))
        except InputError as error:
            self.show(None, Published(()))
            notify(f"The catalogue is not opened again: {error}")

    def close(self) -> None:
        self._session.jobs.cancel("catalogue")
        self.show(None, Published(()))
        self._session.remember(catalogue=None, satellite=None)

    def _opened(self, loaded: _Loaded) -> None:
        self._show_loaded(loaded)
        self._session.remember(catalogue=loaded.name)
        if self._session.notebook.subject:
            self._session.identification.start_on(self._session.notebook.entries)

    def _show_loaded(self, loaded: _Loaded) -> None:
        session = self._session
        self.show(loaded.name, loaded.published)
        self.problem = loaded.problem
        if not session.subject.source.is_measured or (session.shows_the_example and session.doubt):
            self.choose_number(session.world.satellite.orbit.norad_id)

    def show(self, name: CatalogueName | None, published: Published) -> None:
        world, orbits = self._session.world, published.orbits
        self.name, self.published, self.problem = name, published, None
        self._session.identification.forget()
        world.swarm = Swarm(Catalogue(nearest_in_time(orbits, world.clock.time_s))) if orbits else None
        self.date_s = typical_epoch_s(world.swarm.catalogue.orbits) if world.swarm else 0.0
        world.show_beside(None)

    def go_to_its_date(self) -> None:
        self._session.world.clock.jump(self.date_s)
        self.show(self.name, self.published)  # of several sets for a satellite, another may now be the nearest

    def choose(self, orbit: Orbit) -> None:
        """Show one of its satellites, with its orbit and passes."""
        session = self._session
        session.use(subject_of(Source(self.published.narrowed_to(orbit)), session.world.observer.site))
        session.world.show_beside(None)
        if self.name == session.settings.catalogue:
            session.remember(satellite=orbit.norad_id)

    def choose_number(self, norad_id: int | None) -> None:
        """That satellite if it is there, and otherwise the ISS or the first."""
        if not self.is_open:
            return
        session = self._session
        numbered = next((orbit for orbit in self.published.orbits if orbit.norad_id == norad_id), None)
        published = self.published.narrowed_to(numbered) if numbered else self.published
        session.use(subject_of(Source(published), session.world.observer.site))


def _read(name: CatalogueName, problem: str | None = None) -> _Loaded:
    if name.download:
        published = stored.read_stored(name.download)
    else:
        assert name.file
        published = Published(tuple(read_elements(name.file, ignore_checksums=name.ignore_checksums)), name.file)
    Catalogue(published.orbits)  # sets up their SGP4 records here, not in the frame loop
    return _Loaded(name, published, problem)


def _renewed(name: CatalogueName, at_once: bool) -> _Loaded:
    """If that fails, what is stored serves."""
    assert name.download
    try:
        stored.renew(name.download, at_once)
    except InputError as error:
        if not stored.is_stored(name.download):
            raise
        return _read(name, str(error))
    return _read(name)
