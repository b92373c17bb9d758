"""tarvos3d passes"""

from pathlib import Path
from typing import Any

import click

from tarvos3d.cli import options
from tarvos3d.cli.output import emit, progress_bar, show
from tarvos3d.cli.pass_table import pass_table
from tarvos3d.cli.request import Request
from tarvos3d.formats.ics import passes_ics
from tarvos3d.formats.original_log import original_log
from tarvos3d.formats.pass_csv import passes_csv
from tarvos3d.formats.pass_json import passes_json
from tarvos3d.inputs.satellites import only_one
from tarvos3d.orbits.catalogue import nearest_in_time
from tarvos3d.passes.search import PassSearch, find_passes
from tarvos3d.sky.time import to_seconds


@click.command("passes")
@options.orbit
@options.span
@click.option("--visible", is_flag=True, help="Only passes that can be seen: sunlit, in a dark sky.")
@options.max_sun_alt
@options.number("--std-mag", "std_mag", "MAG", "The magnitude at 1000 km and half phase.")
@options.chart
@options.output("json", "csv", "ics", "log")
def command(
    start: str | None,
    days: float,
    min_alt_deg: float,
    visible: bool,
    max_sun_alt_deg: float | None,
    std_mag: float | None,
    chart: Path | None,
    style: str,
    output: Path | None,
    **flags: Any,
) -> None:
    """List the passes of the next days."""
    request = Request(**flags)
    subject, zone = request.subject, request.shown_zone
    site, first = subject.site, request.time(start, subject.start)
    dark_deg = request.settings.max_sun_alt_deg if max_sun_alt_deg is None else max_sun_alt_deg
    orbits = nearest_in_time(subject.orbits, to_seconds(first))
    with progress_bar("Searching") as progress:
        found = find_passes(
            orbits, site, first, days, min_alt_deg, max_sun_alt_deg=dark_deg, std_mag=std_mag, progress=progress
        )
    passes = [one for one in found if one.visible or not visible]
    if chart:
        from tarvos3d.charts.sky_charts import draw_passes

        draw_passes(chart, passes, orbits, site, zone)
    if style == "table":
        show(pass_table(passes, subject, orbits, first, days, min_alt_deg, zone, len(found) - len(passes)), output)
    elif style == "log":
        both = [only_one(orbits), *filter(None, [subject.other])]
        lines = original_log(both, PassSearch(site, to_seconds(first), days, min_alt_deg), dark_deg, zone)
        emit((line for line in lines if not visible or line.startswith(("SimMode", "VISIBLE"))), output)
    elif style == "csv":
        emit(passes_csv(passes), output)
    else:
        emit((passes_json if style == "json" else passes_ics)(passes, site), output)
