"""A report for programs and for the terminal: from measurements, by way of the entries that the window would keep."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import tzinfo
from typing import TYPE_CHECKING

from tarvos3d.base.errors import notify
from tarvos3d.base.files import PathLike, require_folder_of, write_atomically
from tarvos3d.base.language import tr
from tarvos3d.base.progress import Progress, no_progress
from tarvos3d.formats.observations.options import ReadOptions
from tarvos3d.inputs.logbook.entry import in_time_order
from tarvos3d.inputs.logbook.file import entries_of
from tarvos3d.inputs.logbook.outcome import Watcher, outcome_of
from tarvos3d.inputs.observations import joined, read_files_and_photos
from tarvos3d.inputs.sources import Published, Source
from tarvos3d.inputs.zones import zone_named
from tarvos3d.measurements.observation import Observation
from tarvos3d.measurements.sighting import Sighting
from tarvos3d.measurements.track import with_sites
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.sky.horizon import Horizon
from tarvos3d.sky.site import Site

if TYPE_CHECKING:
    from tarvos3d.photos.frame import Frame

_LOOKED_UP_FIELDS = ("height", "inclination", "branch", "model", "satellite")


def write_report(
    path: PathLike,
    measurements: PathLike | Iterable[Observation | Sighting | PathLike],
    site: Site | None = None,
    *,
    orbits: Iterable[Orbit] = (),
    zone: tzinfo | str | None = None,
    height_km: float | None = None,
    inclination_deg: float | None = None,
    horizon: Horizon | None = None,
    coordinates: bool = True,
    progress: Progress = no_progress,
) -> None:
    """Writes the report on one satellite's measurements, as a single HTML file that loads nothing.

    Args:
        path: The file to write.
        measurements: Observations, sightings, or files as `read_observations` takes them. Photographs that are given
            as files are shown, with what was measured in them.
        site: The place of the measurements that name none, and the place to predict for.
        orbits: Published elements from those days. If one satellite of them fits, the report compares with it.
        zone: For the report's times, such as "Europe/Zurich", and for times in the files that name none. By default
            the report goes by the site's clocks.
        height_km, inclination_deg: What has been looked up, if anything.
        horizon: That of the site. A pass behind it is not listed.
        coordinates: Whether the report gives the coordinates of the places.
        progress: Called with the steps done and the steps in all, anew for each stage.

    Raises:
        InputError: A file cannot be read or written, there is no measurement, or they give neither an orbit nor a name.

    >>> from tarvos3d import read_elements
    >>> write_report("report.html", "track.csv", Site(47.41116, 9.5424, 1100), orbits=read_elements("stations.tle"))
    """
    require_folder_of(path)
    zone = zone_named(zone, site) if isinstance(zone, str) else zone
    given = [measurements] if isinstance(measurements, str | os.PathLike) else list(measurements)
    records = [each for each in given if isinstance(each, Observation | Sighting)]
    frames: list[Frame] = []
    if files := [each for each in given if not isinstance(each, Observation | Sighting)]:
        from_tables, frames = read_files_and_photos(files, ReadOptions(site=site, zone=zone), progress)
        records += joined(from_tables, frames)
    observations = with_sites(records, site)
    source = Source(observations=tuple(observations), height_km=height_km, inclination_deg=inclination_deg)
    sightings = [each for each in records if isinstance(each, Sighting)]
    if len(sightings) == len(records):
        source = replace(source, observations=(), sightings=tuple(sightings), site=site)
    watcher = Watcher(site, zone, lambda _: horizon, stays_home=True)
    write_atomically(path, report_of(source, Published(tuple(orbits)), watcher, frames, coordinates, progress))


def report_of(
    source: Source,
    catalogue: Published,
    watcher: Watcher,
    frames: Sequence["Frame"],
    coordinates: bool,
    progress: Progress,
) -> str:
    """Each of the source's measurements has a site, or else the watcher has a home."""
    from tarvos3d.handouts.report.document import report_html  # with matplotlib

    site = watcher.home or with_sites([*source.observations, *source.sightings], source.site)[-1].site
    assert site is not None
    outcome = outcome_of(in_time_order(entries_of(source, site)), catalogue, watcher, progress)
    problem = outcome.own.problem
    if problem and (outcome.match is None or problem.field in _LOOKED_UP_FIELDS):
        raise problem
    for doubt in dict.fromkeys([*outcome.own.objections, *outcome.doubts]):
        notify(doubt)
    if catalogue.orbits and not outcome.match:
        notify(tr("The report compares with no published orbit. {reason}", reason=outcome.naming.sentences[0]))
    return report_html(outcome, watcher, frames, coordinates, progress)
