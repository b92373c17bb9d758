"""Transits as JSON, CSV and a calendar."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict
from datetime import UTC, timedelta, tzinfo
from typing import Any

from tarvos3d.base.language import english_of, in_english, tr
from tarvos3d.formats.csv_text import csv_lines, flag_cell, text_cell
from tarvos3d.formats.json_text import document, rounded
from tarvos3d.formats.results.ics import ALARM_MIN, Event, calendar, zone_sentence
from tarvos3d.formats.results.pass_json import point_fields
from tarvos3d.formats.results.pass_uids import event_uids
from tarvos3d.passes.records import Pass, Point
from tarvos3d.passes.transits.records import SUN, CentreLine, Gap, Transit
from tarvos3d.sky.site import Site, compass_text
from tarvos3d.sky.time import iso, to_datetime
from tarvos3d.wording.cards import transit_when
from tarvos3d.wording.transits import (
    describe_transit,
    distance_text,
    transit_brief,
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


def transits_json(transits: Iterable[Transit], site: Site, gaps: Iterable[Gap] = ()) -> Iterator[str]:
    return document(site=asdict(site), transits=map(_fields, transits), not_searched=map(_gap_fields, gaps))


def transits_csv(transits: Iterable[Transit]) -> Iterator[str]:
    return csv_lines([_COLUMNS, *map(_row, transits)])


def transits_ics(
    transits: Sequence[Transit], site: Site, alarm_min: float = ALARM_MIN, zone: tzinfo = UTC
) -> Iterator[str]:
    return calendar(transit_events(transits, site, zone), site, alarm_min)


def transit_events(transits: Sequence[Transit], site: Site, zone: tzinfo) -> list[Event]:
    """An event keeps its identity while newer elements move it, as that of a pass does."""
    uids = event_uids([_as_pass(transit) for transit in transits], site)
    return [_event(transit, uid, zone) for transit, uid in zip(transits, uids, strict=True)]


@in_english()
def _fields(transit: Transit) -> dict[str, Any]:
    return {
        "satellite": english_of(transit.satellite),
        "norad_id": transit.norad_id,
        "body": transit.body,
        "time": iso(transit.time),
        "alt_deg": rounded(transit.alt_deg, 4),
        "az_deg": round(transit.az_deg, 4) % 360,
        "separation_deg": rounded(transit.separation_deg, 4),
        "crosses": transit.crosses,
        "duration_s": rounded(transit.duration_s, 3),
        "size_arcsec": rounded(transit.size_arcsec, 1),
        "time_sigma_s": rounded(transit.time_sigma_s, 3),
        "centre_line": transit.centre_line and _line_fields(transit.centre_line),
        "range_km": rounded(transit.range_km, 1),
        "body_radius_deg": rounded(transit.body_radius_deg, 4),
        "sunlit": transit.sunlit,
        "moon_phase": rounded(transit.moon_phase, 3),
        "behind_horizon": transit.behind_horizon,
        "clears_horizon": point_fields(transit.clears_horizon),
        "goes_behind_horizon": point_fields(transit.goes_behind_horizon),
        "warning": transit_warning(transit) or None,
    }


def _gap_fields(gap: Gap) -> dict[str, Any]:
    first, last = iso(to_datetime(gap.first_s)), iso(to_datetime(gap.last_s))
    return {"satellite": english_of(gap.orbit.name), "norad_id": gap.orbit.norad_id, "from": first, "until": last}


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


def _row(transit: Transit) -> list[object]:
    cells: dict[str, object] = {}
    for name, value in _fields(transit).items():
        if isinstance(value, dict):
            cells |= {f"{name}_{part}": inner for part, inner in value.items()}
        elif isinstance(value, bool):
            cells[name] = flag_cell(value)
        else:
            cells[name] = value
    cells["satellite"] = text_cell(english_of(transit.satellite))
    return [cells.get(name) for name in _COLUMNS]


def _as_pass(transit: Transit) -> Pass:
    """Under a name of its own, so that it never takes the identity of the pass that it is part of."""
    name = f"{transit.norad_id or english_of(transit.satellite)} and the {transit.body}"
    return Pass(name, norad_id=None, rise=None, culmination=Point(transit.time, 0, 0), set=None)


def _event(transit: Transit, uid: str, zone: tzinfo) -> Event:
    summary = f"{transit_title(transit)}, {transit_when(transit, zone)}"
    if not transit.crosses and (line := transit.centre_line):
        summary = tr(
            "{summary}, centre line {distance} {compass}",
            summary=summary,
            distance=distance_text(line.distance_km),
            compass=compass_text(line.az_deg),
        )
    if transit.behind_horizon:
        summary = tr("{summary} (behind your horizon)", summary=summary)
    if transit.body == SUN:
        summary = tr("{summary} (needs a solar filter)", summary=summary)
    notes = [note for note in (transit_warning(transit), transit_brief(transit), zone_sentence(zone)) if note]
    details = [transit_heading(transit, zone), *describe_transit(transit, zone)]
    doubt_s = _MARGIN_SIGMAS * (transit.time_sigma_s or 0)
    margin = timedelta(seconds=max(_LEAST_MARGIN_S, transit.duration_s / 2 + doubt_s))
    return Event(uid, transit.time - margin, transit.time + margin, summary, notes, details)
