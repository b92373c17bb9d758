"""The catalogue that is open in the window: opening it, keeping it fresh, and choosing a satellite from it."""

import math
import time
from dataclasses import dataclass
from pathlib import Path

from tarvos3d.base.errors import InputError, notify
from tarvos3d.base.language import tr
from tarvos3d.formats.elements.file import read_elements
from tarvos3d.formats.stored.settings import CatalogueName
from tarvos3d.inputs import stored
from tarvos3d.inputs.sources import EXAMPLE, Published, Source, subject_of
from tarvos3d.orbits.catalogue import Catalogue, by_satellite, nearest_in_time, typical_epoch_s
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.trust import OLD_S
from tarvos3d.session.jobs import Jobs
from tarvos3d.session.preferences import Preferences
from tarvos3d.session.shown import Shown
from tarvos3d.world.entities import Swarm

FORM = "catalogue"
BRIGHT = CatalogueName(download=stored.BRIGHT)
_CHECK_EVERY_S = 3600.0  # also the wait after an update has failed
_FEWEST_FOR_A_CATALOGUE = 100  # satellites; a smaller file is an addition to one


@dataclass(frozen=True)
class _Loaded:
    name: CatalogueName | None
    published: Published
    problem: str | None = None  # why it could not be updated

    @property
    def is_old(self) -> bool:
        now_s = time.time()
        return abs(typical_epoch_s(nearest_in_time(self.published.orbits, now_s)) - now_s) > OLD_S


_NONE = _Loaded(None, Published(()))


class OpenCatalogue:
    """The user's own catalogue is remembered. A file of other weeks, or of few satellites, is only a guest."""

    def __init__(self, jobs: Jobs, preferences: Preferences, shown: Shown) -> None:
        self._jobs, self._preferences, self._shown = jobs, preferences, shown
        self.name: CatalogueName | None = None
        self.published = Published(())  # every element set that is shown, also those far from the clock's time
        self.at_hand = self.published  # with those of a guest or of the own catalogue, whichever is not shown
        self.date_s = 0.0
        self.problem: str | None = None
        self.is_offline = False  # then nothing is fetched unasked
        self.ignores_checksums = False  # in the files opened from now on
        self._own, self._guest = _NONE, _NONE
        self._checked_s = -math.inf

    @property
    def is_open(self) -> bool:
        return bool(self.published.orbits)

    def accept_wrong_checksums(self, accepts: bool) -> None:
        self.ignores_checksums = accepts

    def open_file(self, path: Path) -> None:
        name = CatalogueName(file=str(path.absolute()), ignore_checksums=self.ignores_checksums)
        self._jobs.start(FORM, tr("Reading"), lambda _: _read(name), self._opened_file)

    def download(self, name: CatalogueName) -> None:
        """The first download is the user's yes to keeping it fresh."""
        if not self._preferences.settings.may_download and not (self._own.name and self._own.name.download):
            self._preferences.remember(may_download=True)
        self._checked_s = time.monotonic()
        self._jobs.start(FORM, tr("Downloading"), lambda _: _renewed(name, at_once=True), self._take_as_own)

    def update(self) -> None:
        """A file cannot be renewed, so the bright satellites take its place."""
        name = self._own.name
        self.download(name if name and name.download else BRIGHT)

    def keep_fresh(self) -> None:
        """Renews the catalogue when it is due.

        It is called in every frame. It works in the background, and a failure is only noted.
        """
        name = self._own.name
        if self.is_offline or not (name and name.download and self._preferences.settings.may_download):
            return
        if time.monotonic() - self._checked_s < _CHECK_EVERY_S or FORM in self._jobs.running:
            return
        self._checked_s = time.monotonic()
        if stored.is_due(name.download):
            self._jobs.start(FORM, tr("Updating"), lambda _: _renewed(name, at_once=False), self._refreshed)

    def restore(self, name: CatalogueName) -> None:
        """Opens a scenario's catalogue at once, or the remembered one. One that has gone is no reason not to start."""
        try:
            loaded = _read(name)
        except InputError as error:
            notify(tr("The catalogue is not opened again: {error}", error=error))
            return
        self.show(name, loaded.published)

    def show(self, name: CatalogueName | None, published: Published) -> None:
        """Shows a catalogue without remembering it."""
        loaded = _Loaded(name, published)
        if name == self._preferences.settings.catalogue or not self._own.published.orbits:
            self._own, self._guest = loaded, _NONE
        else:
            self._guest = loaded
        self._display(loaded)

    def close(self) -> None:
        self._jobs.cancel(FORM)
        if self._guest is _NONE:
            self._own = _NONE
            self._preferences.remember(catalogue=None, satellite=None)
        self._guest = _NONE
        self._display(self._own)

    def return_to_own(self) -> None:
        """Tonight is not for a guest of other weeks. That goes on serving to name what was seen in them."""
        guest = self._guest
        if guest.published.orbits and self.published is guest.published and guest.is_old and not self._own.is_old:
            self._display(self._own)
            self.choose_number(self._preferences.settings.satellite)

    def _opened_file(self, loaded: _Loaded) -> None:
        own, is_old = self._own, loaded.is_old
        is_small = len(by_satellite(loaded.published.orbits)) < _FEWEST_FOR_A_CATALOGUE
        if not own.published.orbits or own.is_old or not (is_old or is_small):
            self._take_as_own(loaded)
            return
        self._guest = loaded
        self._display(loaded if is_old else self._with_guest(own))
        self._follow(loaded.published.orbits[0].norad_id if is_small else None)
        notify(
            tr(
                "{name} is open until you quit. Tonight keeps your usual satellites.",
                name=Path(loaded.published.publisher).name,
            )
        )

    def _with_guest(self, own: _Loaded) -> _Loaded:
        orbits = (*own.published.orbits, *self._guest.published.orbits)
        return _Loaded(own.name, Published(orbits, own.published.publisher), own.problem)

    def _take_as_own(self, loaded: _Loaded) -> None:
        self._own, self._guest = loaded, _NONE
        self._preferences.remember(catalogue=loaded.name)
        self._display(loaded)
        self._follow()

    def _refreshed(self, loaded: _Loaded) -> None:
        shows_a_guest, self._own = self.published is self._guest.published, loaded
        if shows_a_guest:
            self._display(self._guest)
            return
        self._display(loaded if self._guest is _NONE or self._guest.is_old else self._with_guest(loaded))
        self._follow()

    def _follow(self, norad_id: int | None = None) -> None:
        """The satellite shown takes its new elements. An orbit of the user's own stays."""
        shown = self._shown
        if shown.is_empty or not shown.subject.source.is_measured:
            self.choose_number(norad_id or shown.world.satellite.orbit.norad_id)

    def _display(self, loaded: _Loaded) -> None:
        world, orbits = self._shown.world, loaded.published.orbits
        self.name, self.published, self.problem = loaded.name, loaded.published, loaded.problem
        self.at_hand = self._with_guest(self._own).published if self._guest.published.orbits else loaded.published
        world.swarm = Swarm(Catalogue(nearest_in_time(orbits, world.clock.time_s))) if orbits else None
        self.date_s = typical_epoch_s(world.swarm.catalogue.orbits) if world.swarm else 0.0
        world.place_everything()

    def go_to_its_date(self) -> None:
        self._shown.world.clock.jump(self.date_s)
        # Of several sets for a satellite, another may now be the nearest.
        self._display(_Loaded(self.name, self.published, self.problem))

    def choose(self, orbit: Orbit) -> None:
        """Show one of its satellites, with its orbit and passes."""
        self._use(self.published.narrowed_to(orbit))
        if self.name == self._preferences.settings.catalogue:
            self._preferences.remember(satellite=orbit.norad_id)

    def choose_number(self, norad_id: int | None) -> None:
        """That satellite if it is there, and otherwise the ISS or the first."""
        if self.is_open:
            numbered = next((orbit for orbit in self.published.orbits if orbit.norad_id == norad_id), None)
            self._use(self.published.narrowed_to(numbered) if numbered else self.published)

    def choose_usual(self) -> None:
        """The satellite that the user chose last, or without a catalogue none."""
        self._shown.use(subject_of(EXAMPLE))
        self._shown.world.show_beside(None)
        self.choose_number(self._preferences.settings.satellite)

    def _use(self, published: Published) -> None:
        self._shown.use(subject_of(Source(published), self._shown.site))
        self._shown.world.show_beside(None)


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
