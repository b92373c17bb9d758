"""The logbook as JSON. A scenario, which is also what the older list of sightings was, is read as entries too."""

import json
import re
import uuid
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

from tarvos3d.base.errors import InputError, require_between
from tarvos3d.base.files import PathLike, read_bytes
from tarvos3d.base.language import to_translate, tr
from tarvos3d.base.text import decode
from tarvos3d.determine.identify.match import Match
from tarvos3d.formats.elements.omm import omm_fields, orbit_from_fields
from tarvos3d.formats.json_text import parse_json, require_shallow
from tarvos3d.inputs.logbook.book import Logbook
from tarvos3d.inputs.logbook.entry import SIGHTING, TABLE, Correction, Entry, LookedUp, Pixel
from tarvos3d.inputs.places import place_at
from tarvos3d.inputs.source_fields import (
    DAMAGE,
    SCENARIO_VERSION,
    observation_from,
    sighting_from,
    source_from_fields,
    without_defaults,
)
from tarvos3d.inputs.sources import Source
from tarvos3d.orbits.sgp4_orbit import Sgp4Orbit
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import LATEST_S, require_in_calendar, to_seconds
from tarvos3d.sky.zones import parse_zone

FORMAT_VERSION = 1
HOLDS_YOUR_PLACE = to_translate("The file holds the places you watched from, and the names of your files.")
_MARK = "tarvos3d logbook"


class NewerVersionError(InputError):
    """The file is sound, but not for this release to read or to replace."""


@dataclass(frozen=True)
class Contents:
    logbook: Logbook
    damaged_count: int = 0  # of entries that are left out


def is_logbook(text: str) -> bool:
    return bool(re.search(rf'"format"\s*:\s*"{_MARK}"', text))


def is_scenario(text: str) -> bool:
    return bool(re.search(r'"orbit"\s*:', text) and re.search(r'"format_version"\s*:', text))


def logbook_text(logbook: Logbook) -> str:
    """An entry to a line, so that a class's logbook stays small and a person can still read it."""
    head = json.dumps({"format": _MARK, "format_version": FORMAT_VERSION, "note": HOLDS_YOUR_PLACE})
    lines = ",\n".join(map(_entry_line, logbook.entries))
    return f'{head.removesuffix("}")}, "entries": [\n{lines}\n]}}\n'


def _entry_line(entry: Entry) -> str:
    fields = without_defaults(entry, skipped="match")
    if entry.match and isinstance(entry.match.orbit, Sgp4Orbit):
        fields["match"] = without_defaults(entry.match, skipped="orbit") | {"orbit": omm_fields(entry.match.orbit)}
    return json.dumps(fields, allow_nan=False, default=datetime.isoformat)


def read_contents(path: PathLike) -> Contents:
    return parse_contents(read_bytes(path), str(path))


def parse_contents(data: bytes, name: str) -> Contents:
    """Raises InputError unless it is a logbook or a scenario. Of a damaged logbook, the whole entries are read."""
    text = decode(data, name)
    if not (is_logbook(text) or is_scenario(text)):
        raise InputError(tr("{name} is no logbook of tarvos3d, and no scenario.", name=name))
    try:
        fields = parse_json(text, name) if not is_logbook(text) else _leniently_parsed(text, name)
        if fields["format_version"] > (FORMAT_VERSION if is_logbook(text) else SCENARIO_VERSION):
            raise NewerVersionError(
                tr("{name} was saved by a newer tarvos3d. Update the program to open it.", name=name)
            )
        if not is_logbook(text):
            return Contents(Logbook(tuple(_entries_of_scenario(fields))))
        entries = [_entry_or_none(stored) for stored in fields["entries"]]
    except InputError:
        raise
    except DAMAGE as error:
        raise InputError(
            tr("{name} is damaged: a field is missing, unknown or wrong ({error}).", name=name, error=error)
        ) from None
    return Contents(Logbook().with_entries(filter(None, entries)), entries.count(None))


def _leniently_parsed(text: str, name: str) -> Any:
    require_shallow(text, name)
    try:
        return parse_json(text, name)
    except InputError:
        version = re.search(r'"format_version"\s*:\s*([0-9]{1,6})', text)
        if version is None:
            raise
    entries, decoder = [], json.JSONDecoder()
    for start in re.finditer(r'\{\s*"kind"', text):
        with suppress(ValueError):
            entries.append(decoder.raw_decode(text, start.start())[0])
    return {"format_version": int(version[1]), "entries": [*entries, None]}  # nobody knows what is missing


def _entry_or_none(stored: Any) -> Entry | None:
    try:
        entry = Entry(**{name: _READERS[name](value) for name, value in stored.items()})
        require_in_calendar(to_seconds(entry.time))
    except DAMAGE:
        return None
    return entry if {"key", "satellite"} <= stored.keys() else None


def _text(value: Any) -> str:
    if not isinstance(value, str):
        raise TypeError("a text is expected")
    return value


def _zone(name: Any) -> str:
    parse_zone(_text(name))
    return name


def _number(value: Any) -> float:
    return require_between(float(value), -LATEST_S, LATEST_S, to_translate("A number"))


def _optional_number(value: Any) -> float | None:
    return None if value is None else _number(value)


def _pixel(stored: Any) -> Pixel:
    x, y = map(_number, stored)
    return x, y


def _correction(stored: dict[str, Any]) -> Correction:
    ends, point, start = stored.get("ends_px"), stored.get("point_px"), stored.get("start")
    return Correction(
        int(stored["number"]),
        tuple((_pixel(pixel), _text(name)) for pixel, name in stored.get("stars", ())),
        _optional_number(stored.get("exposure_s")),
        datetime.fromisoformat(start) if start else None,
        (_pixel(ends[0]), _pixel(ends[1])) if ends else None,
        _pixel(point) if point else None,
        _text(stored.get("words", "")),
    )


def _looked_up(stored: dict[str, Any]) -> LookedUp:
    return LookedUp(
        _optional_number(stored.get("height_km")),
        _optional_number(stored.get("inclination_deg")),
        _text(stored.get("branch", LookedUp.branch)),
        _text(stored.get("model", LookedUp.model)),
    )


def _match(stored: dict[str, Any]) -> Match:
    return Match(
        orbit_from_fields(stored["orbit"]),
        _number(stored["clock_offset_s"]),
        _number(stored["rms_deg"]),
        require_between(stored["probability"], 0, 1, to_translate("A chance")),
        _optional_number(stored.get("magnitude")),
        int(stored.get("train_size", 0)),
    )


def _placed_observation(stored: dict[str, Any]) -> Any:
    if not stored["site"]:
        raise KeyError("site")
    return observation_from(stored)


_READERS: dict[str, Any] = {
    **dict.fromkeys(("kind", "camera", "satellite", "key"), _text),
    **dict.fromkeys(("zone", "read_zone"), _zone),
    **dict.fromkeys(("clock_offset_s", "asked_until_s", "changed_s"), _number),
    **dict.fromkeys(("files", "doubts"), lambda listed: tuple(map(_text, listed))),
    "site": lambda site: Site(**site),
    "site_is_assumed": bool,
    "sightings": lambda listed: tuple(map(sighting_from, listed)),
    "observations": lambda listed: tuple(map(_placed_observation, listed)),
    "reading": lambda listed: tuple((_text(field), _text(typed)) for field, typed in listed),
    "corrections": lambda listed: tuple(map(_correction, listed)),
    "looked_up": _looked_up,
    "match": _match,
}


def _entries_of_scenario(fields: dict[str, Any]) -> Iterator[Entry]:
    for stored in filter(None, (fields["orbit"], fields.get("sightings"))):
        yield from entries_of(source_from_fields(stored), Site(**fields["site"]), fields.get("zone"))


def entries_of(source: Source, site: Site, zone: str | None = None) -> list[Entry]:
    """The user's own measurements in a source. `zone` is that of `site`, where the source is looked at.

    Their keys follow from what they hold, so the same source gives the same entries on any computer.
    """
    if source.is_example or not source.is_measured:
        return []

    def zone_at(seen_from: Site) -> str:
        return _zone(zone) if zone and seen_from == site else place_at(seen_from).zone

    entries = []
    for sighting in source.sightings:
        seen_from = sighting.site or source.site or site
        entries.append(Entry(SIGHTING, seen_from, zone_at(seen_from), (replace(sighting, site=None),)))
    if observations := tuple(replace(each, site=each.site or site) for each in source.observations):
        seen_from = observations[-1].site or site
        entries.append(Entry(TABLE, seen_from, zone_at(seen_from), observations=observations))
    keys = [_key_of(entry) for entry in entries]
    looked_up = LookedUp(source.height_km, source.inclination_deg, source.branch, source.model)
    return [
        replace(entry, key=key, satellite=keys[0], looked_up=looked_up, changed_s=to_seconds(entry.time))
        for entry, key in zip(entries, keys, strict=True)
    ]


def _key_of(entry: Entry) -> str:
    return uuid.uuid5(uuid.NAMESPACE_OID, _entry_line(replace(entry, key="", satellite="", changed_s=0.0))).hex
