"""tarvos3d identify"""

from pathlib import Path
from typing import Any

import click

from tarvos3d.cli import options
from tarvos3d.cli.output import emit, progress_bar, show
from tarvos3d.cli.records import Field, as_csv, as_objects, as_table
from tarvos3d.cli.request import Request
from tarvos3d.cli.tables import observed_from
from tarvos3d.determine.identify import Match, identify
from tarvos3d.formats.elements import read_elements
from tarvos3d.formats.json_text import document
from tarvos3d.formats.text import one_line

_FIELDS = (
    Field("norad_id", ">Number"),
    Field("satellite", "Satellite"),
    Field("clock_offset_s", ">Clock offset s", 1, 2),
    Field("rms_deg", ">Miss °", 2, 4),
)


@click.command("identify")
@options.files
@click.option("--elements", metavar="CATALOGUE", required=True, help="TLE or OMM, from within days of the track.")
@click.option("--sighting", metavar="TIME,ALT,AZ", help="A single sighting instead of a file.")
@options.satellite
@options.place_and_clock
@options.reading
@options.output("json", "csv")
def command(elements: str, style: str, output: Path | None, **flags: Any) -> None:
    """Find which satellite it was, and how far off the clock is."""
    request = Request(**flags)
    observations, orbits = request.observations, read_elements(elements)
    with progress_bar("Matching") as progress:
        found = identify(observations, orbits, request.own_site, progress=progress)
    # What to give to --clock-offset includes what was given to it this time.
    matches = [Match(one.orbit, one.clock_offset_s + request.clock_offset_s, one.rms_deg) for one in found]
    if style == "csv":
        emit(as_csv(matches, _FIELDS), output)
    elif style == "json":
        emit(document(matches=as_objects(matches, _FIELDS)), output)
    elif matches:
        zone, best = request.shown_zone, matches[0]
        offset_s = round(best.clock_offset_s, 1)
        clock = f"with --clock-offset {offset_s}" if offset_s else "and your clock is right"
        verdict = f"Best fit: {one_line(best.satellite)}, {clock}"
        show([next(observed_from(observations, zone)), "", *as_table(matches, _FIELDS, zone), "", verdict], output)
    else:
        show(["No satellite fits."], output)
