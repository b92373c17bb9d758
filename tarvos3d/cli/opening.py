"""What `tarvos3d view` opens on, and what it prints where no window opens."""

from dataclasses import dataclass, replace
from datetime import UTC, datetime, tzinfo
from pathlib import Path
from typing import Any

from tarvos3d.base.errors import InputError, notify, quoted
from tarvos3d.base.language import tr
from tarvos3d.cli import options
from tarvos3d.cli.output import announce, show
from tarvos3d.cli.pass_table import pass_table
from tarvos3d.cli.request import Request
from tarvos3d.formats.stored.settings import CatalogueName
from tarvos3d.inputs.file_kinds import FileKind
from tarvos3d.inputs.sources import EXAMPLE, subject_of
from tarvos3d.inputs.zones import zone_named
from tarvos3d.passes.search.finding import find_passes
from tarvos3d.passes.trust import why_meaningless
from tarvos3d.session.files import sorted_by_kind, with_catalogue_beside
from tarvos3d.session.jobs import Notices
from tarvos3d.session.scenario import Scenario, open_scenario
from tarvos3d.session.session import Session
from tarvos3d.session.shown import TABLE_DAYS
from tarvos3d.sky.horizon import Horizon
from tarvos3d.sky.time import to_datetime, to_seconds


@dataclass(frozen=True)
class Opening:
    request: Request
    session: Session
    dropped: dict[FileKind, list[Path]]

    def do_without_window(self, reason: str) -> None:
        if self.dropped:
            raise InputError(
                tr(
                    "No window opened: {reason}. In the terminal: {how}",
                    reason=reason,
                    how=tr(options.HOW_TO_GIVE_A_FILE),
                )
            ) from None
        _print_passes(self.session, self.request.shown_zone, self.request.horizon_at(self.session.world.observer.site))
        notify(
            tr(
                "No window opened: {reason}. These are the passes; --screenshot draws a picture without a display.",
                reason=reason,
            )
        )


def open_session(
    flags: dict[str, Any], dropped: tuple[str, ...], time: str | None, camera: str | None, saved: str | None
) -> Opening:
    request = Request(**flags)
    if dropped and (saved or not _names_only_a_place(request)):
        raise InputError(
            tr("{word} follows no flag. {how}", word=quoted(dropped[0]), how=tr(options.HOW_TO_GIVE_A_FILE))
        )
    dropped_kinds = sorted_by_kind([Path(name) for name in dropped])
    early = Notices()
    with early.listening():
        session = start_session(request, time, camera, saved)
    session.notices.recent.extend(early.recent)
    return Opening(request, session, dropped_kinds)


def start_session(request: Request, time: str | None, camera: str | None, saved: str | None) -> Session:
    if saved is None:
        subject = request.subject
        scenario = Scenario(subject.site, subject.source, request.time(time, subject.start, "time"))
    elif request.is_example:
        if not _names_only_a_place(request):
            notify(tr("A scenario has its own orbit, so the flags that make or read one do nothing here."))
        scenario = with_catalogue_beside(open_scenario(saved), Path(saved))
        if request.site is not None:
            site = request.required_site()
            scenario = replace(
                scenario, site=site, zone=None, horizon=scenario.horizon if site == scenario.site else None
            )
        scenario = replace(scenario, time=request.time(time, scenario.time, "time"))
        subject = subject_of(scenario.source, scenario.site)
    else:
        raise InputError(tr("A scenario has its own orbit. Give either --open or an orbit."))
    at_home = saved is None and _opens_at_home(request, time, scenario)
    if at_home:
        start = request.time(time, datetime.now(UTC), "time")
        scenario = Scenario(request.required_site(), EXAMPLE, start, catalogue=request.settings.catalogue)
    if request.tz is not None:
        scenario = replace(scenario, zone=str(zone_named(request.tz, scenario.site)))
    if request.horizon_file is not None or scenario.horizon is None:
        scenario = replace(scenario, horizon=request.horizon_at(scenario.site))
    session = Session(scenario, subject, announce, request.settings)
    if scenario.horizon is None and session.horizon.drawn:  # the saved one was switched off
        session.preferences.lend_horizon(scenario.site, None)
        session.shown.use(session.shown.subject)
    if request.site is not None or (request.tz is not None and session.home.site == scenario.site):
        session.home.visit(scenario.site, session.zone)
    session.catalogue.is_offline = request.offline
    if at_home:
        session.catalogue.choose_number(request.settings.satellite)
        session.cameras.face_satellite()
        camera = camera or "surface"
    elif request.element_files:
        last = str(Path(request.element_files[-1]).absolute())
        session.catalogue.show(CatalogueName(file=last, ignore_checksums=request.ignore_checksums), request.catalogue)
        if len(request.element_files) > 1:
            notify(
                tr(
                    "All the files are open, but a scenario remembers only {element_files}.",
                    element_files=request.element_files[-1],
                )
            )
    elif not subject.source.is_measured and saved is None:
        session.catalogue.show(CatalogueName(download=request.stored_name), request.catalogue)
    is_own = subject.source.is_sighted or subject.source.own_observations
    if is_own and request.settings.catalogue and not session.catalogue.is_open:
        session.catalogue.restore(request.settings.catalogue)  # to name what was measured
    if len(request.satellites) > 1:
        notify(tr("The window follows one satellite at a time, now {name}.", name=session.world.satellite.orbit.name))
    if camera:
        session.cameras.choose(camera)
    session.cameras.settle()
    return session


def _names_only_a_place(request: Request) -> bool:
    kept = {name: getattr(request, name) for name in ("site", "tz", "offline", "horizon_file", "settings")}
    return request == Request(**kept)


def _opens_at_home(request: Request, time: str | None, scenario: Scenario) -> bool:
    """Whether there is a home and no orbit is named. A time within the example's own days names the example."""
    if request.settings.home is None or scenario.source != EXAMPLE:
        return False
    return time is None or why_meaningless(request.subject.orbits[0], to_seconds(scenario.time)) is not None


def _print_passes(session: Session, zone: tzinfo, horizon: Horizon | None) -> None:
    world = session.world
    if session.shown.doubt:
        show(
            [tr("No passes are listed. {doubt} For current ones, run: tarvos3d tonight", doubt=session.shown.doubt)],
            None,
        )
        return
    orbit, site, start = world.satellite.orbit, world.observer.site, to_datetime(world.clock.time_s)
    floor_deg = world.almanac.min_alt_deg
    passes = find_passes(
        session.shown.subject.orbits,
        site,
        start,
        TABLE_DAYS,
        floor_deg,
        max_sun_alt_deg=world.max_sun_alt_deg,
        horizon=horizon,
    )
    show(pass_table(passes, session.shown.subject, [orbit], start, TABLE_DAYS, floor_deg, zone), None)
