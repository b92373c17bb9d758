"""From the files that a user opens to entries, with what they have typed for whatever the files do not say."""

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import timedelta, timezone, tzinfo
from pathlib import Path
from typing import Any

from tarvos3d.base.errors import InputError, InputErrors, collected_notices
from tarvos3d.base.language import english_of, to_translate
from tarvos3d.formats.observations.file import read_observation_file
from tarvos3d.formats.observations.options import ReadOptions
from tarvos3d.formats.observations.stations import read_stations
from tarvos3d.formats.values.numbers import parse_number
from tarvos3d.formats.values.times import parse_time
from tarvos3d.inputs.logbook.entry import ONE_PLACE_KM, TABLE, Entry
from tarvos3d.inputs.places import place_at
from tarvos3d.measurements.observation import Observation
from tarvos3d.photos.read.kinds import is_photo
from tarvos3d.sky.site import Site

# The fields, by the name that an error gives them.
FOR_PHOTOGRAPHS = ("direction", "time-mark", "override", "exposure", "focal-length", "first-time", "interval")
FOR_TABLES = ("ra-unit", "date-order", "time-mark", "exposure", "sites")
GONE = to_translate("This file is no longer there. What was measured in it is kept.")
_NO_REAL_ZONE = timezone(timedelta(minutes=7))
_NO_REAL_SITE = Site(0.123456, 0.123456)


def is_photographic(path: Path) -> bool:
    return os.path.isdir(path) or is_photo(path)  # noqa: PTH112 (it never raises)


def read_options(typed: Mapping[str, str], site: Site, zone: tzinfo, folder: Path) -> ReadOptions:
    """A list of stations is looked for in `folder`."""
    readers: dict[str, Callable[[str], Any]] = {
        **dict.fromkeys(("exposure", "focal-length", "interval"), parse_number),
        "sites": lambda text: read_stations(folder / text.strip('" ')),
        "first-time": lambda text: parse_time(text, zone),
    }
    given, errors = {}, []
    for field, text in typed.items():
        try:
            given[field] = readers.get(field, str)(text) if text.strip() else None
        except InputError as error:
            errors.append(InputError(str(error), field))
    if errors:
        raise InputErrors(errors)
    return ReadOptions(
        site=site,
        zone=zone,
        time_mark=given.get("time-mark"),
        exposure_s=given.get("exposure"),
        ra_unit=given.get("ra-unit"),
        date_order=given.get("date-order"),
        stations=given.get("sites"),
        direction=given.get("direction"),
        focal_length_mm=given.get("focal-length"),
        first_time=given.get("first-time"),
        interval_s=given.get("interval"),
        override=bool(given.get("override")),
        saved=frozenset({"site", "tz"}),
    )


def kept_fields(typed: Mapping[str, str], fields: Sequence[str]) -> tuple[tuple[str, str], ...]:
    return tuple((field, typed[field]) for field in fields if typed.get(field, "").strip())


def table_entries(path: Path, typed: Mapping[str, str], site: Site, zone: tzinfo) -> list[Entry]:
    """An entry for each satellite that the file reports."""
    reading = kept_fields(typed, FOR_TABLES)
    options = read_options(dict(reading), site, zone, path.parent)
    with collected_notices() as doubts:
        observations = read_observation_file(path, options)
    names_its_zone, names_its_site = _what_it_names(path, options, observations)
    by_satellite: dict[object, list[Observation]] = {}
    for observation in dict.fromkeys(observations):
        placed = replace(observation, site=observation.site or site)
        by_satellite.setdefault(observation.norad_id or observation.designator, []).append(placed)
    entries = []
    for rows in by_satellite.values():
        seen_from = rows[-1].site or site
        entries.append(
            Entry(
                TABLE,
                seen_from,
                zone_of(seen_from, site, zone),
                observations=tuple(rows),
                read_zone=None if names_its_zone else str(zone),
                site_is_assumed=not names_its_site,
                files=(str(path.absolute()),),
                reading=reading,
                doubts=tuple(map(english_of, doubts)),
            )
        )
    return entries


def _what_it_names(path: Path, options: ReadOptions, observations: list[Observation]) -> tuple[bool, bool]:
    """Whether a file names its own zone, and its own site: then it reads the same with any other."""
    try:
        with collected_notices():
            elsewhere = read_observation_file(path, replace(options, zone=_NO_REAL_ZONE, site=_NO_REAL_SITE))
    except InputError:
        return False, False
    return (
        [each.time for each in elsewhere] == [each.time for each in observations],
        all(each.site not in (None, _NO_REAL_SITE) for each in elsewhere),
    )


def zone_of(seen_from: Site, site: Site, zone: tzinfo) -> str:
    """The user's zone at their own site, and elsewhere that place's."""
    return str(zone) if seen_from.distance_km(site) < ONE_PLACE_KM else place_at(seen_from).zone
