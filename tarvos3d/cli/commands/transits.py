"""tarvos3d transits"""

import textwrap
from collections.abc import Iterator, Sequence
from datetime import datetime, tzinfo
from pathlib import Path
from typing import Any

import click

from tarvos3d.base.errors import InputError, notify
from tarvos3d.base.language import tr, trc, trn
from tarvos3d.base.text import one_line
from tarvos3d.cli import options, page_options, pass_options
from tarvos3d.cli.flag_checks import refuse_beside
from tarvos3d.cli.output import emit, progress_bar, show
from tarvos3d.cli.request import Request
from tarvos3d.cli.tables import full_time, heading, site_text
from tarvos3d.formats.results.transit_files import transits_csv, transits_ics, transits_json
from tarvos3d.formats.values.times import parse_time
from tarvos3d.inputs.sources import Published, Source, Subject, subject_of
from tarvos3d.orbits.catalogue import nearest_in_time
from tarvos3d.passes.names import everyday_name
from tarvos3d.passes.transits.finding import DAYS, WITHIN_KM, large_satellites, search_transits
from tarvos3d.passes.transits.records import Transit, TransitSearch
from tarvos3d.sky.time import to_seconds
from tarvos3d.wording.transits import describe_transit, transit_heading, transit_warning, why_not_searched

_TEXT_WIDTH = 100
_NAMED = 3  # satellites in the heading


@click.command("transits")
@options.orbit
@options.start
@options.number("--days", "days", "DAYS", "How far ahead to look.", DAYS)
@options.number("--within", "within_km", "KM", "How far you would go to the centre line.", WITHIN_KM, "km")
@options.number("--min-alt", "min_alt_deg", "DEG", "The lowest Sun or Moon.", 0, "°")
@options.horizon
@pass_options.alarm
@options.chart
@page_options.sheet
@options.output("json", "csv", "ics", "html")
def command(
    start: str | None,
    days: float,
    within_km: float,
    min_alt_deg: float,
    alarm_min: float | None,
    chart: Path | None,
    no_coordinates: bool,
    red: bool,
    style: str,
    output: Path | None,
    **flags: Any,
) -> None:
    """When a satellite crosses the Sun or the Moon, and where to stand.

    Without an orbit it takes the ISS, Tiangong and Hubble from the stored satellites, and fetches those when there are
    none or they are a day old. Looking at the Sun needs a proper solar filter.
    """
    alarm_min = pass_options.alarm_for(style, alarm_min)
    page_options.notify_if_no_sheet(style, no_coordinates, red)
    request = Request(**flags)
    subject = _large_stored(request) if request.is_example else request.subject
    site = subject.site
    zone = page_options.local_zone(request, site)
    first = subject.start if start is None else parse_time(start, zone, "start")
    horizon = request.horizon_at(site)
    with progress_bar(tr("Searching")) as progress:
        search = search_transits(
            subject.orbits, site, first, days, within_km, min_alt_deg=min_alt_deg, horizon=horizon, progress=progress
        )
    transits = search.transits
    if chart:
        from tarvos3d.charts.transit_charts import draw_transits

        draw_transits(chart, transits, site, zone)
    summary = _summary(search, days, within_km, zone)
    if style == "table":
        show(_lines(transits, subject, first, zone, summary), output)
        return
    if search.gaps or not transits:
        notify(summary)
    if style == "html":
        from tarvos3d.cli.sheets import sheet_of_transits
        from tarvos3d.handouts.sheet import Setting

        emit([sheet_of_transits(search, Setting(site, zone, coordinates=not no_coordinates, red=red))], output)
    elif style == "ics":
        emit(transits_ics(transits, site, alarm_min, zone), output)
    elif style == "csv":
        emit(transits_csv(transits), output)
    else:
        emit(transits_json(transits, site, search.gaps), output)


def _large_stored(request: Request) -> Subject:
    method_flags = {"branch": request.branch, "model": request.model}
    refuse_beside(trc("does not go with", "the stored satellites"), request.looked_up_flags | method_flags)
    site, catalogue = request.required_site(), request.stored(may_renew=True)
    orbits = large_satellites(catalogue.orbits)
    if not orbits:
        raise InputError(
            tr(
                "The ISS, Tiangong and Hubble are not among the stored satellites. Fetch them with 'tarvos3d download "
                "bright', or name another with --satellite."
            )
        )
    return subject_of(Source(Published(tuple(orbits), catalogue.publisher)), site)


def _summary(search: TransitSearch, days: float, within_km: float, zone: tzinfo) -> str:
    if search.gaps:
        reach = tr("within {within_km:g} km in the time that could be searched", within_km=within_km)
    elif days == 1:
        reach = tr("within {within_km:g} km in 1 day", within_km=within_km)
    else:
        reach = tr("within {within_km:g} km in {days:g} days", within_km=within_km, days=days)
    if search.transits:
        seen = [transit for transit in search.transits if transit.crosses and not transit.behind_horizon]
        found = trn(
            "{count:,} transit {reach}, {seen:,} to be seen from here.",
            "{count:,} transits {reach}, {seen:,} to be seen from here.",
            len(search.transits),
            reach=reach,
            seen=len(seen),
        )
        return f"{found} {why_not_searched(search, zone)}".strip()
    if search.gaps:
        return " ".join([why_not_searched(search, zone), tr("There is no transit {reach}.", reach=reach)])
    return tr("No transit found {reach}. Try a larger --within, or look again in a week.", reach=reach)


def _lines(transits: Sequence[Transit], subject: Subject, first: datetime, zone: tzinfo, summary: str) -> Iterator[str]:
    orbits = nearest_in_time(subject.orbits, to_seconds(first))
    names = trn("{count:,} satellite", "{count:,} satellites", len(orbits))
    if len(orbits) <= _NAMED:
        names = ", ".join(map(everyday_name, orbits))
    yield heading(tr("Transits of the Sun and the Moon, from {site}", site=site_text(subject.site)))
    yield one_line(tr("Orbits: {names}, {origin}", names=names, origin=subject.origin))
    yield tr("Times in {zone}, from {time}", zone=zone, time=full_time(first, zone))
    for transit in transits:
        yield ""
        yield heading(transit_heading(transit, zone))
        for paragraph in describe_transit(transit, zone):
            yield from _wrapped(paragraph)
        for line in _wrapped(transit_warning(transit)):
            yield click.style(line, fg="red")
    yield ""
    yield from textwrap.wrap(summary, _TEXT_WIDTH, break_on_hyphens=False)


def _wrapped(text: str) -> list[str]:
    return textwrap.wrap(text, _TEXT_WIDTH, initial_indent="  ", subsequent_indent="  ")
