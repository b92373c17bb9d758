"""tarvos3d report"""

from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from tarvos3d.base.errors import notify
from tarvos3d.base.language import tr, trc
from tarvos3d.cli import options, page_options
from tarvos3d.cli.flag_checks import notify_of_idle, refuse_beside
from tarvos3d.cli.output import emit, progress_bar
from tarvos3d.cli.request import Request
from tarvos3d.handouts.report.writing import report_of
from tarvos3d.inputs.logbook.outcome import Watcher
from tarvos3d.inputs.observations import joined, read_files_and_photos
from tarvos3d.inputs.sources import Published, Source
from tarvos3d.measurements.observation import Observation, marked_as
from tarvos3d.measurements.track import with_sites

if TYPE_CHECKING:
    from tarvos3d.photos.frame import Frame


class _Request(Request):
    """Here published elements never give the orbit. They are what the user's own is held against."""

    @cached_property
    def read(self) -> tuple[list[Observation], list["Frame"]]:
        with progress_bar(tr("Measuring")) as progress:
            return read_files_and_photos(self.files, self.read_options, progress) if self.files else ([], [])

    @cached_property
    def all_observations(self) -> list[Observation]:
        return joined(*self.read) if self.files and not self.sighting_texts else super().all_observations

    @cached_property
    def source(self) -> Source:
        if self.sighting_texts and not self.files:
            return self._sighted()
        refuse_beside(trc("does not go with", "measured positions"), self._method_flags)
        observations = self.observations if any(marked_as(self.all_observations)) else self.all_observations
        placed = tuple(with_sites(observations, self.own_site))
        return Source(observations=placed, height_km=self.height_km, inclination_deg=self.inclination_deg)

    @property
    def published(self) -> Published:
        if self.element_files:
            return replace(self.catalogue, orbits=self.named_in(self.catalogue.orbits))
        if not self.files:
            notify_of_idle({"satellite": bool(self.satellites)}, tr("no file is given to pick from"))
        return self.stored(may_renew=False) if self.catalogue_is_at_hand else Published(())


@click.command("report")
@click.option(
    "--reference", metavar="FILE", help="Published elements to compare with.  [default: the stored catalogue]"
)
@options.orbit
@options.horizon
@page_options.no_coordinates
@click.option("-o", "--output", metavar="FILE.html", callback=options.writable, help="Write to a file.")
def command(
    reference: str | None, element_files: tuple[str, ...], no_coordinates: bool, output: Path | None, **flags: Any
) -> None:
    """Write a report on your measurements, to hand in.

    It is one HTML file, with the measurements, the method, the orbit, its predictions and the sources of error. Without
    measurements it is of the example's nine trails. Here --elements means the same as --reference.
    """
    request = _Request(element_files=(*element_files, *filter(None, [reference])), **flags)
    source = request.source
    # The example and reports that name their stations are predicted for those, unless a site is given.
    last_site = source.observations[-1].site if source.observations and request.site is None else None
    site = last_site or request.required_site()
    horizon, zone = request.horizon_at(site), page_options.local_zone(request, site)
    watcher = Watcher(site, zone, lambda _: horizon, request.settings.max_sun_alt_deg, stays_home=True)
    with progress_bar(tr("Writing")) as progress:
        page = report_of(source, request.published, watcher, request.read[1], not no_coordinates, progress)
    emit([page], output)
    if output and not no_coordinates:
        notify(tr("{output} holds the coordinates of the place. --no-coordinates leaves them out.", output=output))
