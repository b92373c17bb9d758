"""Observations from whatever a user has: tables, IOD lines, photographs, or folders of photographs."""

import os
import re
from collections.abc import Iterable, Sequence
from datetime import datetime, tzinfo
from pathlib import Path
from typing import TYPE_CHECKING

from tarvos3d.base.errors import InputError, notify
from tarvos3d.base.files import PathLike, read_bytes
from tarvos3d.base.language import tr
from tarvos3d.base.progress import Progress, no_progress
from tarvos3d.formats.observations.file import parse_observations
from tarvos3d.formats.observations.options import ReadOptions
from tarvos3d.formats.observations.stations import read_stations
from tarvos3d.inputs.zones import zone_named
from tarvos3d.measurements.observation import ENOUGH_FOR_A_TRACK, Observation, from_sighting
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.photos.read.kinds import is_photo
from tarvos3d.sky.site import Site

if TYPE_CHECKING:
    from tarvos3d.inputs.photographs.measure import Frame

_STORED_JSON = re.compile(rb'\W{0,9}\{.*?"format_version"\s*:', re.DOTALL)  # a logbook or a scenario


def read_observations(
    paths: PathLike | Iterable[PathLike],
    site: Site | None = None,
    *,
    zone: tzinfo | str | None = None,
    clock_offset_s: float = 0.0,
    time_mark: str | None = None,
    exposure_s: float | None = None,
    ra_unit: str | None = None,
    date_order: str | None = None,
    stations: PathLike | None = None,
    by_eye: bool = False,
    progress: Progress = no_progress,
) -> list[Observation]:
    """The observations in one file or many. The site and the keywords supply what the files do not say.

    Args:
        paths: Tables (text or xlsx), IOD, UK or RDE reports, TDMs, photographs, snapshots or folders of them, or
            a logbook, for the satellite that was seen last. The content tells which. `measure_photos` has more options.
        site: The place of observations that name none.
        zone: For times that name none, such as "Europe/Zurich", or "site" for that of the site's nearest town.
            Without it that is UTC, with a warning.
        clock_offset_s: Seconds added to every time.
        time_mark: What a time means within its exposure: "start", "middle" or "end".
        exposure_s: Seconds, for trails that state none.
        ra_unit: "deg" or "hours", for a decimal RA that could be either.
        date_order: "dmy" or "mdy", for dates like 03/04/2021.
        stations: The file that lists the stations of reports.
        by_eye: Altitudes and azimuths are estimates. Such rows, and rows in words, are for `fit_sightings`.
        progress: Called with the photographs done and those in all.

    Returns:
        The observations in time order, each only once, with RA and Dec for J2000. Whatever is left out or assumed is
        named in a warning of the logger "tarvos3d".

    Raises:
        InputError: A file cannot be read, has a bad value, or is ambiguous, or there is no observation. The message
            has the line and the remedy.

    >>> first = read_observations("track.csv", Site(47.41116, 9.5424, 1100))[0]
    >>> print(first.time, first.ra_deg, first.dec_deg)
    2021-09-18 18:56:12+00:00 261.5 -5.64
    """
    options = ReadOptions(
        site=site,
        zone=_zone(zone, site),
        clock_offset_s=clock_offset_s,
        time_mark=time_mark,
        exposure_s=exposure_s,
        ra_unit=ra_unit,
        date_order=date_order,
        stations=None if stations is None else read_stations(stations),
        by_eye=by_eye,
    )
    return gather_observations(_listed(paths), options, progress)


def measure_photos(
    paths: PathLike | Iterable[PathLike],
    site: Site | None = None,
    *,
    zone: tzinfo | str | None = None,
    clock_offset_s: float = 0.0,
    time_mark: str | None = None,
    exposure_s: float | None = None,
    direction: str | None = None,
    focal_length_mm: float | None = None,
    first_time: datetime | None = None,
    interval_s: float | None = None,
    override: bool = False,
    point: tuple[float, float] | None = None,
    progress: Progress = no_progress,
) -> list[Observation]:
    """The ends of the satellite's trail in each photograph, or its dot in each snapshot from a phone.

    The site and the keywords supply what the files do not say.

    Args:
        paths: Photographs, snapshots and videos, or folders of them.
        site: Where they were taken.
        zone: That of the camera's clock, such as "Europe/Zurich", or "site" for that of the site's nearest town.
        clock_offset_s: Seconds added to every time.
        time_mark: What a file's time means within its exposure: "start", "middle" or "end".
        exposure_s: The seconds for which the shutter was open.
        direction: Where the satellite flies in the picture: "left", "right", "up" or "down". A single frame needs it.
        focal_length_mm: As on 35 mm film.
        first_time: The aware time of the first frame, for frames that carry none.
        interval_s: Seconds from one such frame to the next.
        override: Let the site and the keywords win over what the files say.
        point: Where the satellite is in a single snapshot: x and y in pixels, from the top left of the upright picture.
        progress: Called with the photographs done and those in all.

    Returns:
        An `Observation` for each end that the shutter made, in time order, with its uncertainties. A snapshot gives
        one whose `sighting` has all that it says, for `fit_sightings` and `what_was_it`. A frame that fails
        is named in a warning of the logger "tarvos3d", and left out.

    Raises:
        InputError: A keyword is out of range, or no frame can be measured. The message has the first one's cause.

    >>> ends = measure_photos("photos", Site(47.41116, 9.5424, 1100))
    >>> len(ends), ends[0].source
    (8, 'IMG_1.JPG')
    """
    from tarvos3d.inputs.photographs.measure import measure_frames, require_a_measurement

    options = ReadOptions(
        site=site,
        zone=_zone(zone, site),
        clock_offset_s=clock_offset_s,
        time_mark=time_mark,
        exposure_s=exposure_s,
        direction=direction,
        focal_length_mm=focal_length_mm,
        first_time=first_time,
        interval_s=interval_s,
        override=override,
    )
    frames = measure_frames(_listed(paths), options, progress, point_px=point)
    require_a_measurement(frames)
    return joined([], frames)


def gather_observations(
    paths: Iterable[PathLike], options: ReadOptions, progress: Progress = no_progress
) -> list[Observation]:
    return joined(*read_files_and_photos(paths, options, progress))


def joined(from_tables: Iterable[Observation], frames: list["Frame"]) -> list[Observation]:
    """All of them in time order, and each only once."""
    observations = list(from_tables)
    if frames:
        from tarvos3d.inputs.photographs.measure import observations_of

        observations += observations_of(frames)
        observations += _of_snapshots(frames, observations)
    if not observations:
        raise InputError(tr("There is no observation in these files."), "observations")
    once = list(dict.fromkeys(observations))
    if len(once) < len(observations):
        notify(
            tr(
                "{observations_count} observations are given twice, and count once.",
                observations_count=len(observations) - len(once),
            )
        )
    return sorted(once, key=lambda observation: observation.time)


def _of_snapshots(frames: list["Frame"], others: list[Observation]) -> list[Observation]:
    """The fit of a measured track takes places with one round error each, which a compass does not give."""
    snapped = [(sighting, frame.path.name) for frame in frames if (sighting := frame.sighting)]
    if sum(observation.sighting is None for observation in others) >= ENOUGH_FOR_A_TRACK:
        kept = [(sighting, name) for sighting, name in snapped if sighting.has_place and not sighting.compass_doubt_deg]
        if len(kept) < len(snapped):
            notify(
                tr(
                    "Snapshots that no star places are left out ({snapped_count}): the track is far finer.",
                    snapped_count=len(snapped) - len(kept),
                )
            )
        snapped = kept
    for sighting, name in snapped:
        if sighting.site is None:
            raise InputError(tr("{name} does not say where it was taken. Give `site`.", name=name), "site")
    return [from_sighting(sighting, None, name) for sighting, name in snapped]


def read_files_and_photos(
    paths: Iterable[PathLike], options: ReadOptions, progress: Progress = no_progress, orbits: Sequence[Orbit] = ()
) -> tuple[list[Observation], list["Frame"]]:
    """The observations in tables and IOD files, and the measured photographs, which the window lets a user correct."""
    photos, observations = [], []
    for path in map(Path, paths):
        if os.path.isdir(path) or is_photo(path):  # noqa: PTH112 (it never raises)
            photos.append(path)
        else:
            observations += _in_a_file(path, options)
    _report_idle_options(options, observations, bool(photos))
    if not photos:
        return observations, []
    from tarvos3d.inputs.photographs.measure import measure_frames

    return observations, measure_frames(photos, options, progress, orbits)


def _in_a_file(path: Path, options: ReadOptions) -> list[Observation]:
    data = read_bytes(path)
    if not _STORED_JSON.match(data.replace(b"\0", b"")):  # the zeros are those of UTF-16
        return parse_observations(data, str(path), options)
    from tarvos3d.inputs.logbook.observations import logbook_observations

    return logbook_observations(data, str(path), options)


def _report_idle_options(options: ReadOptions, from_tables: list[Observation], has_photos: bool) -> None:
    for_photos = options.given("direction", "focal_length_mm", "first_time", "interval_s", "override")
    if for_photos and not has_photos:
        notify(tr("{for_photos} cannot apply, as no file is a photograph.", for_photos=for_photos))
    for_tables = options.given("ra_unit", "date_order")
    if for_tables and not from_tables:
        notify(tr("{for_tables} cannot apply, as no file is a table.", for_tables=for_tables))
    if options.stations and {observation.site for observation in from_tables}.isdisjoint(options.stations.values()):
        notify(tr("`stations` is not used, as no IOD line comes from one of its stations."))


def _listed(paths: PathLike | Iterable[PathLike]) -> Iterable[PathLike]:
    return [paths] if isinstance(paths, str | os.PathLike) else paths


def _zone(zone: tzinfo | str | None, site: Site | None) -> tzinfo | None:
    return zone_named(zone, site) if isinstance(zone, str) else zone
