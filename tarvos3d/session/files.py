"""The files of a session: anything that can be opened, the pass log, and passes to take away."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path, PureWindowsPath

import platformdirs

from tarvos3d.base.errors import InputError, notify
from tarvos3d.base.files import PathLike, write_atomically
from tarvos3d.base.language import tr
from tarvos3d.formats.elements.omm import omm_fields
from tarvos3d.formats.elements.omm_encodings import omm_text
from tarvos3d.formats.elements.tle import tle_text
from tarvos3d.formats.results.ics import passes_ics
from tarvos3d.formats.results.pass_csv import passes_csv
from tarvos3d.formats.results.pass_json import passes_json
from tarvos3d.formats.stored.pass_log import PassLog
from tarvos3d.inputs.file_kinds import FileKind, file_kind
from tarvos3d.orbits.sgp4_orbit import Sgp4Orbit
from tarvos3d.passes.records import Pass
from tarvos3d.session.scenario import Scenario
from tarvos3d.session.shown import Shown


def users_folder() -> Path:
    """Where logs and screenshots go: the folder the program was started in, unless that is nobody's choice."""
    here = Path.cwd()
    documents = platformdirs.user_documents_path()
    return documents if here == Path(here.anchor) and documents.is_dir() else here


def sorted_by_kind(paths: Sequence[Path]) -> dict[FileKind, list[Path]]:
    """Files that can be open together: one scenario, or measurements and one catalogue."""
    kinds: dict[FileKind, list[Path]] = {}
    for path in paths:
        kinds.setdefault(file_kind(path), []).append(path)
    if FileKind.SCENARIO in kinds and len(paths) > 1:
        raise InputError(
            tr("{name} is a scenario, which has its own orbit. Open it alone.", name=kinds[FileKind.SCENARIO][0].name)
        )
    if len(kinds.get(FileKind.ELEMENTS, [])) > 1:
        raise InputError(tr("Several of these files are catalogues. Open one at a time."))
    if len(kinds.get(FileKind.HORIZON, [])) > 1:
        raise InputError(tr("Several of these files are horizons. Open one at a time."))
    return kinds


class Files:
    def __init__(self, shown: Shown) -> None:
        self._shown = shown
        self.log_path = users_folder() / "tarvos3d-passes.csv"

    def record(self, path: PathLike) -> None:
        self._shown.world.recorder.start(PassLog(path))
        self.log_path = Path(path)
        notify(tr("Logging passes to {log_path}", log_path=self.log_path))

    def toggle_recording(self) -> None:
        recorder = self._shown.world.recorder
        if log := recorder.log:
            recorder.log = None
            notify(tr("The log is stopped. Passes added to {path}: {added}", path=log.path, added=log.added))
        else:
            self.record(self.log_path)

    def export_passes(self, passes: Sequence[Pass], path: Path) -> None:
        """Saves the passes in the format that the name's suffix says."""
        site, suffix = self._shown.world.observer.site, path.suffix.lower()
        if suffix == ".ics":
            write_atomically(path, passes_ics(passes, site, zone=self._shown.zone))
            notify(tr("Saved {path}. Open it, and your calendar takes it in.", path=path))
            return
        if suffix not in (".csv", ".json"):
            raise InputError(tr("The name must end in .csv, .ics or .json."), "name")
        write_atomically(path, passes_json(passes, site) if suffix == ".json" else passes_csv(passes))
        notify(tr("Saved {path}", path=path))

    def export_orbit(self, orbit: Sgp4Orbit, path: Path) -> None:
        is_tle = path.suffix.lower() in (".tle", ".txt")
        write_atomically(path, tle_text(orbit) if is_tle else omm_text(omm_fields(orbit), path.suffix))
        notify(tr("Saved {path}", path=path))


def with_catalogue_beside(scenario: Scenario, path: Path) -> Scenario:
    """A scenario that has gone to another computer finds its catalogue in its own folder."""
    if not (scenario.catalogue and scenario.catalogue.file) or os.path.exists(scenario.catalogue.file):  # noqa: PTH110
        return scenario
    beside = path.parent / PureWindowsPath(scenario.catalogue.file).name  # which knows both kinds of slash
    if not os.path.exists(beside):  # noqa: PTH110 (it never raises)
        return scenario
    return replace(scenario, catalogue=replace(scenario.catalogue, file=str(beside.absolute())))
