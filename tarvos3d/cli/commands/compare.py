"""tarvos3d compare"""

from collections.abc import Iterator, Sequence
from datetime import timedelta, tzinfo
from pathlib import Path
from typing import Any

import click

from tarvos3d.base.language import to_translate, tr
from tarvos3d.cli import options
from tarvos3d.cli.output import emit, show
from tarvos3d.cli.pass_table import introduction
from tarvos3d.cli.records import Field, as_csv, as_objects, as_table
from tarvos3d.cli.request import Request
from tarvos3d.cli.tables import table
from tarvos3d.formats.json_text import document
from tarvos3d.inputs.satellites import only_one
from tarvos3d.orbits.catalogue import is_real_number, nearest_in_time
from tarvos3d.passes.comparison import Pair, compare, passes_per_day
from tarvos3d.sky.time import to_seconds
from tarvos3d.wording.clock_changes import clock_changes

_FIELDS = (
    Field("time", to_translate("Culmination"), 0),
    Field("alt_deg", to_translate(">Alt °"), 1, 3),
    Field("az_deg", to_translate(">Az °"), 1, 3),
    Field("time_difference_s", to_translate(">Δ time s"), 1, 3),
    Field("alt_difference_deg", to_translate(">Δ alt °"), 2, 3),
    Field("az_difference_deg", to_translate(">Δ az °"), 2, 3),
    Field("only_in", to_translate("Only in"), words=(to_translate("prediction"), to_translate("reference"))),
)


@click.command("compare")
@click.option("--reference", metavar="FILE", required=True, help="Published elements. The set nearest in time is used.")
@options.orbit
@options.span
@options.chart
@options.output("json", "csv")
def command(
    reference: str,
    start: str | None,
    days: float,
    min_alt_deg: float,
    chart: Path | None,
    style: str,
    output: Path | None,
    **flags: Any,
) -> None:
    """Set a prediction beside published elements, pass by pass."""
    request = Request(reference=reference, **flags)
    subject, zone = request.subject, request.shown_zone
    published = request.read_elements(reference)
    first = request.time(start, subject.start)
    orbit = only_one(nearest_in_time(subject.orbits, to_seconds(first)))
    if request.satellites:
        published = list(request.named_in(published))
    elif is_real_number(orbit.norad_id):
        published = [element_set for element_set in published if element_set.norad_id == orbit.norad_id] or published
    pairs = compare(subject.orbits, published, subject.site, first, days, min_alt_deg)
    counts = passes_per_day(pairs, first, days)
    if chart:
        from tarvos3d.charts.comparison_chart import draw_comparison

        draw_comparison(chart, pairs, counts, first)
    if style == "table":
        changes = clock_changes(first, first + timedelta(days=days), zone)
        above = [*introduction(subject, [orbit], first, zone), *changes]
        show([*above, "", *_lines(pairs, counts, zone)], output)
    elif style == "csv":
        emit(as_csv(pairs, _FIELDS), output)
    else:
        emit(document(passes=as_objects(pairs, _FIELDS), passes_per_day=_days(counts)), output)


def _days(counts: list[tuple[int, int]]) -> Iterator[dict[str, int]]:
    for day, (predicted, reference) in enumerate(counts, 1):
        yield {"day": day, "predicted": predicted, "reference": reference}


def _lines(pairs: Sequence[Pair], counts: list[tuple[int, int]], zone: tzinfo) -> Iterator[str]:
    if pairs:
        yield from as_table(pairs, _FIELDS, zone)
        yield ""
    rows = [[str(number) for number in day.values()] for day in _days(counts)]
    yield from table((tr(">Day"), tr(">Predicted passes"), tr(">Reference passes")), rows)
    if shared := [pair for pair in pairs if not pair.only_in]:
        seconds = max(abs(pair.time_difference_s or 0) for pair in shared)
        degrees = max(abs(pair.alt_difference_deg or 0) for pair in shared)
        yield ""
        yield tr(
            "Δ is predicted less reference: at most {seconds:.1f} s and {degrees:.2f}° in altitude.",
            seconds=seconds,
            degrees=degrees,
        )
