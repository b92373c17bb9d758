"""tarvos3d reduce"""

from collections.abc import Iterator
from datetime import tzinfo
from pathlib import Path
from typing import Any

import click

from tarvos3d.base.language import to_translate, tr
from tarvos3d.cli import options
from tarvos3d.cli.output import emit, show
from tarvos3d.cli.records import ALT_AZ, RA_DEC, TIME, Field, as_csv, as_objects, as_table
from tarvos3d.cli.request import Request
from tarvos3d.cli.tables import full_time, observed_from
from tarvos3d.determine.track.reduction import Reduction, reduce_observations
from tarvos3d.formats.json_text import document
from tarvos3d.formats.results.pass_json import point_fields
from tarvos3d.sky.site import compass_text

_SPEEDS = (
    Field("speed_deg_s", to_translate(">Speed °/s"), 3),
    Field("expected_speed_deg_s", to_translate(">Expected °/s"), 3),
)
_FIELDS = (TIME, *RA_DEC, *ALT_AZ, *_SPEEDS)


@click.command("reduce")
@options.files
@options.sightings
@options.height
@options.satellite
@options.place_and_clock
@options.reading
@options.chart
@options.output("json", "csv")
def command(chart: Path | None, style: str, output: Path | None, **flags: Any) -> None:
    """Show observations in both systems, with speeds and the top."""
    request = Request(**flags)
    zone = request.shown_zone
    reduction = reduce_observations(request.observations, request.own_site, request.height_km)
    request.notify_if_site_is_idle()
    if chart:
        from tarvos3d.charts.track_chart import draw_reduction

        draw_reduction(chart, reduction, zone)
    if style == "table":
        show([*observed_from(request.observations, zone), "", *_lines(reduction, zone)], output)
    elif style == "csv":
        emit(as_csv(reduction.observations, _FIELDS), output)
    else:
        rows = as_objects(reduction.observations, _FIELDS)
        emit(document(observations=rows, culmination=point_fields(reduction.culmination)), output)


def _lines(reduction: Reduction, zone: tzinfo) -> Iterator[str]:
    yield from as_table(reduction.observations, _FIELDS, zone)
    yield ""
    if top := reduction.culmination:
        yield tr(
            "Culmination: {time}, altitude {alt_deg:.2f}°, azimuth {az_deg:.2f}° ({compass})",
            time=full_time(top.time, zone, 1),
            alt_deg=top.alt_deg,
            az_deg=top.az_deg,
            compass=compass_text(top.az_deg),
        )
    else:
        yield tr("No culmination: that needs three or more points, on both sides of the top of the pass.")
    if reduction.height_km is not None:
        yield tr(
            "Speeds are since the row before, and expected for a circular orbit {height_km:.0f} km high.",
            height_km=reduction.height_km,
        )
