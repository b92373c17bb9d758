"""The user's sightings: a list that can be edited, is kept from one evening to the next, and gives an orbit."""

import time
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from tarvos3d.base.errors import InputError, notify
from tarvos3d.base.files import set_aside
from tarvos3d.base.folders import settings_dir
from tarvos3d.base.progress import Progress
from tarvos3d.determine.sighting.watch_plan import WatchPlan, watch_plan
from tarvos3d.inputs.sources import Source, Subject, subject_of
from tarvos3d.measurements.sighting import Sighting
from tarvos3d.session.scenario import Scenario, open_scenario, save_scenario
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import DAY_S, to_datetime

if TYPE_CHECKING:
    from tarvos3d.session.session import Session

FORM = "sightings"
_RECENT_S = 7 * DAY_S  # then the plan is for the coming evenings, and otherwise for those after the sighting


def notebook_path() -> Path:
    """A scenario like any other."""
    return settings_dir() / "sightings.json"


def as_sightings(source: Source) -> Source | None:
    """The user's own, as the list has them."""
    return replace(source, swapped=False) if source.is_sighted else None


class Notebook:
    def __init__(self, session: "Session") -> None:
        self._session = session
        self.entries = Source(site=session.world.observer.site)
        self.plan: WatchPlan | None = None
        self.marks_s: list[float] = []  # moments noted outdoors that still lack their place
        self.is_pointing = False  # the user is showing where it was, and no prediction may lead the hand
        self._is_the_stored_one = False

    @property
    def sightings(self) -> tuple[Sighting, ...]:
        return self.entries.sightings

    @property
    def site(self) -> Site:
        """That of the sightings which name none."""
        return self.entries.site or self._session.world.observer.site

    @property
    def subject(self) -> Subject | None:
        """The orbit of the list as it stands, once it has been worked out."""
        own = self._session.own
        return own if own and as_sightings(own.source) == self.entries else None

    def take(self, entries: Source) -> None:
        """Takes the sightings of a scenario or of flags. The stored list stays as it is until these are changed."""
        self.entries, self.plan, self._is_the_stored_one = entries, None, False

    def restore(self) -> None:
        """The list of an earlier start, unless there is one already."""
        if self.sightings or not notebook_path().is_file():
            return
        try:
            self.entries = as_sightings(open_scenario(notebook_path()).source) or self.entries
            self._is_the_stored_one = True
        except InputError as error:
            notify(f"Your earlier sightings cannot be read: {error}")

    def mark_now(self) -> None:
        self.marks_s.append(time.time())

    def add(self, sighting: Sighting) -> None:
        site = self._session.world.observer.site
        sighting.alt_az_deg(site)  # refuses a star that was below the horizon
        if not self.sightings:
            self.entries = replace(self.entries, site=site)
        if site != self.entries.site:
            sighting = replace(sighting, site=site)
        if sighting not in self.sightings:
            self._list([*self.sightings, sighting])

    def change(self, old: Sighting, new: Sighting) -> None:
        new.alt_az_deg(old.site or self.site)
        self._list([replace(new, site=old.site) if sighting == old else sighting for sighting in self.sightings])

    def remove(self, old: Sighting) -> None:
        self._list([sighting for sighting in self.sightings if sighting != old])

    def start_afresh(self) -> None:
        """Empties the list for another satellite. The old list is kept as a scenario."""
        self._store()
        notify(f"The earlier sightings are kept in {set_aside(notebook_path())}.")
        self._list([])

    def know(self, height_km: float | None, inclination_deg: float | None, branch: str, model: str) -> None:
        self.entries = replace(
            self.entries, height_km=height_km, inclination_deg=inclination_deg, branch=branch, model=model
        )
        if self.sightings:
            self._list(list(self.sightings))

    def _list(self, sightings: list[Sighting]) -> None:
        session, was_own = self._session, self.subject is not None
        self.entries = replace(self.entries, sightings=tuple(sorted(sightings, key=lambda sighting: sighting.time)))
        session.identification.forget()
        if sightings:
            self._store()
            self.work_out()
            return
        session.jobs.cancel(FORM)
        self.entries, self.plan = Source(site=self.site), None
        if self._is_the_stored_one:
            notebook_path().unlink(missing_ok=True)
        if was_own:
            session.drop_own()

    def _store(self) -> None:
        path, entries = notebook_path(), self.entries
        try:
            if not self._is_the_stored_one and path.is_file():
                notify(f"Your earlier sightings are kept in {set_aside(path)}.")
            path.parent.mkdir(parents=True, exist_ok=True)
            save_scenario(path, Scenario(self.site, entries, entries.sightings[-1].time))
            self._is_the_stored_one = True
        except (InputError, OSError) as error:
            notify(f"The sightings are not kept for the next start; save them yourself. {error}")

    def work_out(self) -> None:
        """The orbit, what to watch next and, with a catalogue, what it was."""
        session, source = self._session, self.entries
        site, dark_deg = session.world.observer.site, session.world.max_sun_alt_deg
        is_recent = time.time() - self.sightings[-1].time_s < _RECENT_S
        start = to_datetime(time.time()) if is_recent else None

        def work(progress: Progress) -> tuple[Subject, WatchPlan]:
            subject = subject_of(source, site, progress)
            if subject.sighting_fit is None:
                return subject, WatchPlan()
            return subject, watch_plan(subject.sighting_fit, site, start, max_sun_alt_deg=dark_deg)

        def show(result: tuple[Subject, WatchPlan]) -> None:
            subject, self.plan = result
            if self.is_pointing:  # the next one is being entered, at its own time
                session.use(subject)
            else:
                session.go_to_subject(subject)
            session.identification.show_likeliest()

        self.plan = None
        session.identification.start_on(self.entries)
        session.jobs.start(FORM, "Working out the orbit", work, show)
