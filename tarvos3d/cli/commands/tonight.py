"""tarvos3d tonight"""

import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import UTC, datetime, time, tzinfo
from pathlib import Path
from typing import Any

import click

from tarvos3d.base.collector import CollectorPaused
from tarvos3d.base.errors import InputError, collected_notices, notify
from tarvos3d.base.language import date_text, tr, trc, trn
from tarvos3d.base.text import one_line
from tarvos3d.cli import options, page_options, pass_options
from tarvos3d.cli.output import emit, progress_bar, show
from tarvos3d.cli.request import Request
from tarvos3d.cli.tables import heading, site_text
from tarvos3d.formats.results.ics import passes_ics
from tarvos3d.formats.results.pass_csv import passes_csv
from tarvos3d.formats.results.pass_json import passes_json
from tarvos3d.formats.values.times import is_day_alone, parse_time
from tarvos3d.inputs.sources import Published
from tarvos3d.inputs.zones import zone_name_at, zone_named
from tarvos3d.orbits.catalogue import nearest_in_time, typical_epoch_s
from tarvos3d.passes.filters import NAKED_EYE_MAG, PassFilter
from tarvos3d.passes.next_night import next_good_night
from tarvos3d.passes.tonight import Card, Tonight, find_tonight
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import DAY_S, local, to_datetime, to_seconds
from tarvos3d.sky.zones import parse_zone
from tarvos3d.wording.cards import next_night_sentence
from tarvos3d.wording.clock_changes import clock_changes, clock_text
from tarvos3d.wording.passes import age_words, card_heading, describe_card, magnitude_words, why_no_cards

_TEXT_WIDTH = 100


@click.command("tonight")
@options.no_stray_words
@options.site
@click.option("--tz", metavar="ZONE", help="For --start, --between and the list.  [default: the site's]")
@click.option("--start", metavar="TIME", help="A day alone is its morning and its night.  [default: now]")
@options.elements("TLE or OMM.  [default: the stored catalogue]")
@options.satellite
@options.offline
@options.min_alt
@pass_options.filters(NAKED_EYE_MAG)
@options.max_sun_alt
@options.horizon
@pass_options.alarm
@options.chart
@page_options.sheet
@options.output("json", "csv", "ics", "html")
@CollectorPaused()
def command(
    start: str | None,
    min_alt_deg: float,
    max_mag: float,
    min_peak_deg: float | None,
    between: tuple[time, time] | None,
    max_sun_alt_deg: float | None,
    alarm_min: float | None,
    chart: Path | None,
    no_coordinates: bool,
    red: bool,
    style: str,
    output: Path | None,
    **flags: Any,
) -> None:
    """What can be seen until sunrise, brightest first.

    Without --elements it takes the stored satellites, and fetches the bright ones from CelesTrak when there are none or
    they are a day old.
    """
    alarm_min = pass_options.alarm_for(style, alarm_min)
    page_options.notify_if_no_sheet(style, no_coordinates, red)
    request = Request(**flags)
    site = request.required_site()
    zone = zone_named(request.tz, site) if request.tz else parse_zone(zone_name_at(site, request.settings))
    first = datetime.now(UTC) if start is None else parse_time(start, zone, "start")
    limits = PassFilter(max_mag, min_peak_deg, between, zone)
    horizon = request.horizon_at(site)
    catalogue = _catalogue(request)
    dark_deg = request.settings.max_sun_alt_deg if max_sun_alt_deg is None else max_sun_alt_deg
    with progress_bar(tr("Searching")) as progress:
        night = find_tonight(
            catalogue.orbits,
            site,
            to_seconds(first),
            min_alt_deg=min_alt_deg,
            max_sun_alt_deg=dark_deg,
            horizon=horizon,
            max_mag=max_mag,
            whole_day=start is not None and is_day_alone(start),
            progress=progress,
        )
    _judge_age(night, catalogue)
    cards = [card for card in night.cards if card.is_within(limits)]
    if chart:
        from tarvos3d.charts.sky_charts import draw_passes

        draw_passes(chart, [card.lead for card in cards], catalogue.orbits, site, zone, horizon)
    if style == "table":
        outlook = ""
        if not cards:
            # What those searches would say of the orbits' age is not about this night.
            with progress_bar(tr("Searching the next nights")) as progress, collected_notices():
                coming = next_good_night(
                    catalogue.orbits,
                    site,
                    night.end_s,
                    limits,
                    min_alt_deg=min_alt_deg,
                    max_sun_alt_deg=dark_deg,
                    horizon=horizon,
                    progress=progress,
                )
            outlook = one_line(next_night_sentence(coming, zone))
        show(_lines(night, cards, catalogue, site, zone, outlook), output)
        return
    if not cards:
        notify(_left_out(night, cards))
    if style == "html":
        from tarvos3d.cli.sheets import sheet_of_night
        from tarvos3d.handouts.sheet import Setting

        setting = Setting(site, zone, horizon, not no_coordinates, red)
        emit([sheet_of_night(cards, setting)], output)
    elif style == "ics":  # a train is one event
        emit(passes_ics([card.event for card in cards], site, alarm_min, zone), output)
    else:
        passes = [pass_ for card in cards for pass_ in card.passes]
        emit(passes_csv(passes) if style == "csv" else passes_json(passes, site), output)


def _catalogue(request: Request) -> Published:
    catalogue = request.catalogue if request.element_files else request.stored(may_renew=True)
    return replace(catalogue, orbits=request.named_in(catalogue.orbits))


def _age(catalogue: Published, night: Tonight) -> str:
    return age_words(typical_epoch_s(nearest_in_time(catalogue.orbits, night.start_s)), night.start_s)


def _judge_age(night: Tonight, catalogue: Published) -> None:
    if night.stale_count == night.orbit_count:
        age = _age(catalogue, night)
        raise InputError(
            tr(
                "The orbits from {publisher} are {age} on that night, and cannot say where the satellites are. Fetch "
                "current ones, or give a --start near their date.",
                publisher=catalogue.publisher,
                age=age,
            )
        )
    if night.stale_count:
        notify(
            tr(
                "Left out for orbits that are too old: {stale_count:,} of {orbit_count:,} satellites.",
                stale_count=night.stale_count,
                orbit_count=night.orbit_count,
            )
        )


def _lines(
    night: Tonight, cards: Sequence[Card], catalogue: Published, site: Site, zone: tzinfo, outlook: str
) -> Iterator[str]:
    start, end = to_datetime(night.start_s), to_datetime(night.end_s)
    shown = start.astimezone(zone), end.astimezone(zone)
    first, last = (f"{date_text(time, '%a %d %b %Y')}, {clock_text(time)}" for time in shown)
    yield heading(tr("The night's satellites, from {site}", site=site_text(site)))
    yield tr("Times in {zone}, from {first} to {last}", zone=zone, first=first, last=last)
    yield from clock_changes(start, end, zone)
    yield one_line(
        tr(
            "Orbits: {orbit_count:,} from {publisher}, {age}",
            orbit_count=night.orbit_count,
            publisher=catalogue.publisher,
            age=_age(catalogue, night),
        )
    )
    has_two_mornings = night.end_s - night.start_s > DAY_S
    for card in cards:
        yield ""
        title = card_heading(card, zone)
        if has_two_mornings:
            title = trc("a heading", "{title} on {day:%a %d %b}", title=title, day=local(card.lead.first.time, zone))
        highest, magnitude = clock_text(local(card.lead.peak.time, zone)), magnitude_words(card.brightest)
        yield (
            heading(title)
            + "  "
            + tr("(highest at {highest}, magnitude {magnitude})", highest=highest, magnitude=magnitude)
        )
        yield from textwrap.wrap(describe_card(card, zone), _TEXT_WIDTH, initial_indent="  ", subsequent_indent="  ")
    if left_out := _left_out(night, cards, outlook):
        yield ""
        yield from textwrap.wrap(left_out, _TEXT_WIDTH, break_on_hyphens=False)


def _left_out(night: Tonight, cards: Sequence[Card], outlook: str = "") -> str:
    """Empty if there are cards, and nothing else. `outlook` follows the sentence that says there are none."""
    pass_count = night.faint_pass_count + len(night.cards) - len(cards)
    counts = {
        trn(
            "{count:,} pass (too faint, too low or at other hours)",
            "{count:,} passes (too faint, too low or at other hours)",
            pass_count,
        ): pass_count,
        trn(
            "{count:,} satellite (expected to stay too faint)",
            "{count:,} satellites (expected to stay too faint)",
            night.faint_count,
        ): night.faint_count,
        trn(
            "{count:,} satellite (brightness unknown)", "{count:,} satellites (brightness unknown)", night.unknown_count
        ): night.unknown_count,
    }
    groups = ", ".join(text for text, count in counts.items() if count)
    if not groups:
        return "" if cards else f"{why_no_cards(night)} {outlook}".strip()
    not_listed = tr("Not listed: {groups}. See --max-mag, --min-peak and --between.", groups=groups)
    opening = "" if cards else tr("No pass is known to be within the limits.")
    return " ".join(filter(None, [opening, outlook, not_listed]))
