"""Transits as JSON, CSV and a calendar."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict
from datetime import UTC, timedelta
from typing import Any

from tarvos3d.formats.csv_text import csv_lines, flag_cell, text_cell
from tarvos3d.formats.json_text import document, rounded
from tarvos3d.formats.results.ics import ALARM_MIN, Event, calendar
from tarvos3d.formats.results.pass_json import point_fields
from tarvos3d.formats.results.pass_uids import event_uids
from tarvos3d.passes.records import Pass, Point
from tarvos3d.passes.transits.records import SUN, CentreLine, Transit
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import iso
from tarvos3d.wording.transits import (
    describe_transit,
    distance_text,
    transit_heading,
    transit_title,
    transit_warning,
)

_LEAST_MARGIN_S = 60.0  # of an event, on either side
_MARGIN_SIGMAS = 2
_COLUMNS = (
    *("satellite", "norad_id", "body", "time", "alt_deg", "az_deg", "separation_deg", "crosses", "duration_s"),
    *("size_arcsec", "time_sigma_s", "range_km", "body_radius_deg", "sunlit", "moon_phase", "behind_horizon"),
    *(f"centre_line_{name}" for name in ("lat_deg", "lon_deg", "distance_km", "az_deg", "time", "duration_s")),
    *("centre_line_width_km", "centre_line_sigma_km", "clears_horizon_time", "goes_behind_horizon_time", "warning"),
)


def transits_json(transits: Iterable[Transit], site: Site) -> Iterator[str]:
    return document(site=asdict(site), transits=map(_fields, transits))


def transits_csv(transits: Iterable[Transit]) -> Iterator[str]:
    return csv_lines([_COLUMNS, *map(_row, transits)])


def transits_ics(transits: Sequence[Transit], site: Site, alarm_min: float = ALARM_MIN) -> Iterator[str]:
    """An event keeps its identity while newer elements move it, as that of a pass does."""
    uids = event_uids([_as_pass(one) for one in transits], site)
    return calendar([_event(one, uid) for one, uid in zip(transits, uids, strict=True)], site, alarm_min)


def _fields(one: Transit) -> dict[str, Any]:
    return {
        "satellite": one.satellite,
        "norad_id": one.norad_id,
        "body": one.body,
        "time": iso(one.time),
        "alt_deg": rounded(one.alt_deg, 4),
        "az_deg": round(one.az_deg, 4) % 360,
        "separation_deg": rounded(one.separation_deg, 4),
        "crosses": one.crosses,
        "duration_s": rounded(one.duration_s, 3),
        "size_arcsec": rounded(one.size_arcsec, 1),
        "time_sigma_s": rounded(one.time_sigma_s, 3),
        "centre_line": one.centre_line and _line_fields(one.centre_line),
        "range_km": rounded(one.range_km, 1),
        "body_radius_deg": rounded(one.body_radius_deg, 4),
        "sunlit": one.sunlit,
        "moon_phase": rounded(one.moon_phase, 3),
        "behind_horizon": one.behind_horizon,
        "clears_horizon": point_fields(one.clears_horizon),
        "goes_behind_horizon": point_fields(one.goes_behind_horizon),
        "warning": transit_warning(one) or None,
    }


def _line_fields(line: CentreLine) -> dict[str, Any]:
    return {
        "lat_deg": rounded(line.lat_deg, 5),
        "lon_deg": rounded(line.lon_deg, 5),
        "distance_km": rounded(line.distance_km, 3),
        "az_deg": round(line.az_deg, 1) % 360,
        "time": iso(line.time),
        "duration_s": rounded(line.duration_s, 3),
        "width_km": rounded(line.width_km, 2),
        "sigma_km": rounded(line.sigma_km, 2),
    }


def _row(one: Transit) -> list[object]:
    cells: dict[str, object] = {}
    for name, value in _fields(one).items():
        if isinstance(value, dict):
            cells |= {f"{name}_{part}": inner for part, inner in value.items()}
        elif isinstance(value, bool):
            cells[name] = flag_cell(value)
        else:
            cells[name] = value
    cells["satellite"] = text_cell(one.satellite)
    return [cells.get(name) for name in _COLUMNS]


def _as_pass(one: Transit) -> Pass:
    """Under a name of its own, so that it never takes the identity of the pass that it is part of."""
    name = f"{one.norad_id or one.satellite} and the {one.body}"
    return Pass(name, norad_id=None, rise=None, culmination=Point(one.time, 0, 0), set=None)


def _event(one: Transit, uid: str) -> Event:
    summary = transit_title(one)
    if not one.crosses and one.centre_line:
        summary += f", centre line {distance_text(one.centre_line.distance_km)} {one.centre_line.compass}"
    if one.behind_horizon:
        summary += " (behind your horizon)"
    if one.body == SUN:
        summary += " (needs a solar filter)"
    notes = [f"{transit_heading(one, UTC)} UTC", transit_warning(one), *describe_transit(one, UTC), "Times are UTC."]
    doubt_s = _MARGIN_SIGMAS * (one.time_sigma_s or 0)
    margin = timedelta(seconds=max(_LEAST_MARGIN_S, one.duration_s / 2 + doubt_s))
    return Event(uid, one.time - margin, one.time + margin, summary, [note for note in notes if note])
