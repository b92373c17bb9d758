"""tarvos3d ephemeris"""

from collections.abc import Iterator
from datetime import timedelta
from pathlib import Path
from typing import Any

import click

from tarvos3d.base.language import to_translate, tr
from tarvos3d.cli import options
from tarvos3d.cli.output import emit, show
from tarvos3d.cli.pass_table import introduction
from tarvos3d.cli.records import ALT_AZ, RA_DEC, TIME, Field, as_csv, as_objects, as_table
from tarvos3d.cli.request import Request
from tarvos3d.formats.json_text import document
from tarvos3d.inputs.satellites import only_one
from tarvos3d.orbits.catalogue import nearest_in_time
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.patch import LOST_DEG
from tarvos3d.passes.pointing import EphemerisPoint, ephemeris
from tarvos3d.sky.time import duration_text, to_seconds
from tarvos3d.wording.clock_changes import clock_changes

_FIELDS = (
    TIME,
    *ALT_AZ,
    *RA_DEC,
    Field("range_km", to_translate(">Range km"), 1, 3),
    Field("sunlit", to_translate("Sunlit")),
    Field("sigma_deg", ">± °", 2, 4),
)


@click.command("ephemeris")
@options.orbit
@options.start
@options.number("--step", "step_s", "SECONDS", "From one point to the next.", 10, "s")
@click.option("--count", type=int, default=20, show_default=True, help="How many points.")
@options.output("json", "csv")
def command(start: str | None, step_s: float, count: int, style: str, output: Path | None, **flags: Any) -> None:
    """Say where to point, step by step."""
    request = Request(**flags)
    subject, zone = request.subject, request.shown_zone
    first = request.time(start, subject.start)
    orbit = only_one(nearest_in_time(subject.orbits, to_seconds(first)))
    points = ephemeris(subject.orbits, subject.site, first, step_s, count)
    if style == "table":
        changes = clock_changes(first, first + timedelta(seconds=step_s * (count - 1)), zone)
        rows = [*as_table(points, _FIELDS, zone), *_on_doubts(points, orbit)]
        show([*introduction(subject, [orbit], first, zone), *changes, "", *rows], output)
    elif style == "csv":
        emit(as_csv(points, _FIELDS), output)
    else:
        emit(document(points=as_objects(points, _FIELDS)), output)


def _on_doubts(points: list[EphemerisPoint], orbit: Orbit) -> Iterator[str]:
    if not points:
        return
    if typical_s := orbit.typical_sigmas_s([to_seconds(points[0].time)]):
        yield ""
        yield tr(
            "By elements of this age and drag, a satellite is typically {duration} early or late.",
            duration=duration_text(typical_s[0]),
        )
    elif points[0].sigma_deg is not None:
        yield ""
        yield tr("± is one standard deviation of the direction, with every orbit that fits in it.")
        if any((point.sigma_deg or 0) >= LOST_DEG for point in points):
            yield tr(
                "From ±{lost_deg:.0f}° on, the satellite is lost: it could be anywhere, also below the horizon.",
                lost_deg=LOST_DEG,
            )
