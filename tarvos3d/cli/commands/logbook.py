"""tarvos3d logbook"""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import click

from tarvos3d.base.language import tr, trn
from tarvos3d.base.text import one_line
from tarvos3d.cli import options
from tarvos3d.cli.output import emit, progress_bar, show
from tarvos3d.cli.request import Request
from tarvos3d.cli.tables import full_time, heading, site_text, table
from tarvos3d.formats.csv_text import csv_lines, number_cell, text_cell
from tarvos3d.formats.json_text import document, rounded
from tarvos3d.formats.results.pass_json import point_fields
from tarvos3d.inputs.logbook.entry import Entry, summary
from tarvos3d.inputs.logbook.outcome import Outcome, Watcher
from tarvos3d.inputs.logbook.reading import LoggedSatellite, logbook_in, logged, outcomes_of
from tarvos3d.inputs.logbook.store import logbook_path
from tarvos3d.inputs.places import place_at
from tarvos3d.inputs.sources import Published
from tarvos3d.inputs.zones import zone_name_at
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import iso
from tarvos3d.sky.zones import parse_zone
from tarvos3d.wording.fields import with_flags
from tarvos3d.wording.logbook import logged_name

_COLUMNS = ("kind", "time", "lat_deg", "lon_deg", "elevation_m", "zone", "satellite", "norad_id", "what", "answer")
_UNNAMED = "unnamed"


@click.command("logbook")
@options.files
@options.elements("TLE or OMM, to name the satellites.  [default: the stored catalogue]")
@options.site
@options.zone
@options.output("json", "csv")
def command(files: tuple[str, ...], style: str, output: Path | None, **flags: Any) -> None:
    """Show your logbook by satellite, each with its answer. Logbooks that are named are pooled."""
    request = Request(**flags)
    logbook, home = logbook_in(files), request.own_site
    catalogue = Published(request.catalogue_at_hand() if logbook.entries else ())
    zone = parse_zone(zone_name_at(home, request.settings)) if home and request.tz is None else request.zone
    stays_home = request.site is not None
    watcher = Watcher(home, zone, request.settings.horizon_at, request.settings.max_sun_alt_deg, stays_home)
    with progress_bar(tr("Answering")) as progress:
        outcomes = outcomes_of(logbook, catalogue, watcher, progress)
    satellites = list(map(logged, outcomes))
    labels = _labels(satellites)
    if style == "json":
        entries = (_entry_fields(entry, label) for entry, label, _ in _in_time_order(satellites, labels))
        emit(document(entries=entries, satellites=map(_satellite_fields, satellites, labels)), output)
    elif style == "csv":
        emit(csv_lines([_COLUMNS, *(_row(*each) for each in _in_time_order(satellites, labels))]), output)
    else:
        show(_lines(outcomes, satellites, files), output)


def _labels(satellites: Sequence[LoggedSatellite]) -> list[str]:
    """A name for each that no other has, so that an entry can point to its satellite."""
    labels, counts = [], dict[str, int]()
    for satellite in satellites:
        name = logged_name(satellite.answer.matches[0]) if satellite.name else _UNNAMED
        counts[name] = counts.get(name, 0) + 1
        labels.append(name if satellite.name and counts[name] == 1 else f"{name} {counts[name]}")
    return labels


def _in_time_order(
    satellites: Sequence[LoggedSatellite], labels: list[str]
) -> list[tuple[Entry, str, LoggedSatellite]]:
    each = [(entry, label, of) for of, label in zip(satellites, labels, strict=True) for entry in of.entries]
    return sorted(each, key=lambda listed: listed[0].time)


def _site_fields(site: Site) -> dict[str, float]:
    return {"lat_deg": site.lat_deg, "lon_deg": site.lon_deg, "elevation_m": site.elevation_m}


def _entry_fields(entry: Entry, label: str) -> dict[str, Any]:
    return {
        "kind": entry.kind,
        "time": iso(entry.time),
        "site": _site_fields(entry.site),
        "satellite": label,
        "zone": entry.zone,
        "what": summary(entry),
    }


def _satellite_fields(satellite: LoggedSatellite, label: str) -> dict[str, Any]:
    answer, coming = satellite.answer, satellite.answer.next_pass
    fields: dict[str, Any] = {
        "satellite": label,
        "norad_id": satellite.norad_id,
        "probability": rounded(answer.matches[0].probability, 4) if satellite.name else None,
        "answer": with_flags(str(answer)),
        "site": _site_fields(satellite.site),
        "next_pass": None,
        "doubts": list(map(with_flags, satellite.doubts)),
    }
    for key, sigma_key in (("height_km", "height_sigma_km"), ("inclination_deg", "inclination_sigma_deg")):
        estimate = satellite.estimates.get(key)
        fields[key], fields[sigma_key] = (
            (rounded(estimate.value, 3), rounded(estimate.sigma, 3)) if estimate else (None, None)
        )
    if coming:
        points = {"first": coming.first, "peak": coming.peak, "last": coming.last}
        fields["next_pass"] = {name: point_fields(point) for name, point in points.items()}
        fields["next_pass"]["time_sigma_s"] = rounded(coming.time_sigma_s, 1)
    return fields


def _row(entry: Entry, label: str, satellite: LoggedSatellite) -> list[str]:
    site = entry.site
    place = number_cell(site.lat_deg, 6), number_cell(site.lon_deg, 6), number_cell(site.elevation_m, 1)
    texts = entry.zone, label, str(satellite.norad_id or ""), summary(entry), with_flags(str(satellite.answer))
    return [entry.kind, iso(entry.time), *place, *map(text_cell, texts)]


def _lines(outcomes: Sequence[Outcome], satellites: Sequence[LoggedSatellite], files: Sequence[str]) -> Iterator[str]:
    for outcome, satellite in zip(outcomes, satellites, strict=True):
        yield heading(with_flags(outcome.headline))
        yield from (one_line(with_flags(sentence)) for sentence in outcome.sentences[1:])
        if outcome.match and outcome.own_remarks:
            yield tr("From your own measurements alone: {remarks}", remarks=" ".join(outcome.own_remarks))
        yield from (one_line(tr("Doubt: {doubt}", doubt=with_flags(doubt))) for doubt in outcome.doubts)
        yield one_line(tr("For {site}. Times in {zone}.", site=site_text(outcome.site), zone=outcome.zone))
        yield ""
        rows = [
            [full_time(entry.time, outcome.zone), place_at(entry.site).name, summary(entry)]
            for entry in satellite.entries
        ]
        yield from table((tr("When"), tr("Where"), tr("What")), rows)
        yield ""
    entries = trn("{count:,} entry", "{count:,} entries", sum(len(satellite.entries) for satellite in satellites))
    if files:
        yield trn(
            "{entries} of {count:,} satellite.", "{entries} of {count:,} satellites.", len(satellites), entries=entries
        )
    elif satellites:
        yield tr(
            "{entries} in {path}. That file holds the places you watched from.", entries=entries, path=logbook_path()
        )
    else:
        yield tr("Your logbook is empty. What you note in the window, under “I saw something”, is kept in it.")
