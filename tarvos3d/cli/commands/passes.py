"""tarvos3d passes"""

from collections import Counter
from collections.abc import Sequence
from datetime import time
from pathlib import Path
from typing import Any

import click

from tarvos3d.base.errors import InputError, notify
from tarvos3d.base.language import to_translate, tr
from tarvos3d.cli import options, page_options, pass_options
from tarvos3d.cli.flag_checks import notify_of_idle
from tarvos3d.cli.output import emit, progress_bar, show
from tarvos3d.cli.pass_table import pass_table, span_text
from tarvos3d.cli.request import Request
from tarvos3d.formats.results.ics import passes_ics
from tarvos3d.formats.results.original_log import original_log
from tarvos3d.formats.results.pass_csv import passes_csv
from tarvos3d.formats.results.pass_json import passes_json
from tarvos3d.inputs.satellites import only_one
from tarvos3d.orbits.catalogue import nearest_in_time
from tarvos3d.passes.filters import PassFilter
from tarvos3d.passes.records import Pass
from tarvos3d.passes.search.finding import PassSearch, find_table
from tarvos3d.passes.search.table import PassTable
from tarvos3d.passes.visible import split_by_span
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import to_seconds
from tarvos3d.wording.reasons import unseen_causes, why_no_passes

_WHERE_HIDDEN = {
    "daylight": to_translate("{count:,} in daylight"),
    "twilight": to_translate("{count:,} in twilight"),
    "shadow": to_translate("{count:,} in shadow"),
    "horizon": to_translate("{count:,} behind your horizon"),
}


@click.command("passes")
@options.orbit
@options.span
@click.option("--visible", is_flag=True, help="Only passes that can be seen: sunlit, in a dark sky.")
@pass_options.filters()
@options.max_sun_alt
@options.horizon
@options.number("--std-mag", "std_mag", "MAG", "The magnitude at 1000 km and half phase.")
@pass_options.alarm
@options.chart
@page_options.sheet
@options.output("json", "csv", "ics", "log", "html")
def command(
    start: str | None,
    days: float,
    min_alt_deg: float,
    visible: bool,
    max_mag: float | None,
    min_peak_deg: float | None,
    between: tuple[time, time] | None,
    max_sun_alt_deg: float | None,
    std_mag: float | None,
    alarm_min: float | None,
    chart: Path | None,
    no_coordinates: bool,
    red: bool,
    style: str,
    output: Path | None,
    **flags: Any,
) -> None:
    """List the passes of the next days."""
    alarm_min = pass_options.alarm_for(style, alarm_min)
    page_options.notify_if_no_sheet(style, no_coordinates, red)
    if style == "log":
        _refuse_in_log({"max-mag": max_mag, "min-peak": min_peak_deg, "between": between, "std-mag": std_mag})
        _refuse_in_log({"horizon": flags["horizon_file"]})
    request = Request(**flags)
    subject, zone = request.subject, request.shown_zone
    site, first = subject.site, request.time(start, subject.start)
    dark_deg = request.settings.max_sun_alt_deg if max_sun_alt_deg is None else max_sun_alt_deg
    horizon = request.horizon_at(site)
    if request.model == "classic":
        notify_of_idle({"max-sun-alt": max_sun_alt_deg}, tr("the classic model has its own rule for darkness"))
    limits = PassFilter(max_mag, min_peak_deg, between, zone)
    if between and request.zone is None:
        notify(tr("--between is taken in UTC. For your own clock, add --tz."))
    search = PassSearch(site, to_seconds(first), days, min_alt_deg, dark_deg, horizon=horizon)
    with progress_bar(tr("Searching")) as progress:
        found = find_table(subject.orbits, search, std_mag, progress)
    passes = _chosen(found, visible, limits)
    orbits = nearest_in_time(subject.orbits, to_seconds(first))
    why_none = ""
    if not found:
        reason = why_no_passes(subject.orbits, site, to_seconds(first), days, min_alt_deg)
        none = tr("No pass {span}.", span=span_text(days, min_alt_deg))
        why_none = " ".join([none, reason or tr("Try more --days or a lower --min-alt.")])
    elif not passes:
        why_none = _why_all_left_out(
            list(found), visible or max_mag is not None, site, dark_deg, span_text(days, min_alt_deg)
        )
    if why_none and style != "table":
        notify(why_none)
    if chart:
        from tarvos3d.charts.sky_charts import draw_passes

        draw_passes(chart, list(passes), subject.orbits, site, zone, horizon)
    report = None
    if subject.sighting_fit and style in ("table", "json"):
        from tarvos3d.cli.sighting_report import SightingReport

        report = SightingReport.of(request, None if start is None else first, dark_deg)
    if style == "table":
        rows = pass_table(list(passes), subject, orbits, first, days, min_alt_deg, zone, dark_deg, why_none)
        show(report.with_table(rows) if report else rows, output)
    elif report:
        emit(report.passes_json(list(passes)), output)
    elif style == "log":
        both = [only_one(orbits), *filter(None, [subject.other])]
        if len(subject.orbits) > 1:
            notify(tr("This format takes one element set for all its days: the nearest to the start."))
        lines = original_log(both, PassSearch(site, to_seconds(first), days, min_alt_deg), dark_deg, zone)
        emit((line for line in lines if not visible or line.startswith(("SimMode", "VISIBLE"))), output)
    elif style == "csv":
        emit(passes_csv(passes), output)
    elif style == "json":
        emit(passes_json(passes, site), output)
    elif style == "html":
        from tarvos3d.cli.sheets import sheet_of_passes
        from tarvos3d.handouts.sheet import Setting

        setting = Setting(site, page_options.local_zone(request, site), horizon, not no_coordinates, red)
        emit([sheet_of_passes(list(passes), subject, None if start is None else first, setting)], output)
    else:
        emit(passes_ics(passes, site, alarm_min, page_options.local_zone(request, site)), output)


def _refuse_in_log(flags: dict[str, object]) -> None:
    for flag, value in flags.items():
        if value is not None:
            raise InputError(
                tr("--format log lists moments, not passes, so --{flag} does nothing there. Leave it out.", flag=flag)
            )


def _chosen(found: PassTable, only_visible: bool, limits: PassFilter) -> PassTable | list[Pass]:
    """Whoever chooses among passes chooses among the nights of a satellite that stays up, too."""
    if not only_visible and limits == PassFilter(zone=limits.zone):
        return found
    parts = [pass_ for pass_ in split_by_span(found) if pass_.visible or not only_visible]
    pass_options.notify_of_unknown_brightness(limits, parts)
    return sorted(filter(limits.keeps, parts), key=lambda pass_: pass_.culmination.time)


def _why_all_left_out(found: Sequence[Pass], needs_visible: bool, site: Site, dark_deg: float, span: str) -> str:
    if needs_visible and not any(pass_.visible for pass_ in found):
        causes = Counter(unseen_causes(found, site, dark_deg))
        hidden = ", ".join(tr(_WHERE_HIDDEN[cause], count=count) for cause, count in causes.most_common())
        return tr("No visible pass {span}: {hidden}. Try more --days or a later --start.", span=span, hidden=hidden)
    return tr(
        "No pass {span} meets --max-mag, --min-peak and --between as given. Without them, there are some.", span=span
    )
