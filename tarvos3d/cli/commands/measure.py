"""tarvos3d measure"""

from collections.abc import Sequence
from dataclasses import replace
from datetime import tzinfo
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from tarvos3d.base.errors import InputError, collected_notices, notify, quoted
from tarvos3d.base.language import to_translate, tr
from tarvos3d.base.text import one_line
from tarvos3d.cli import options
from tarvos3d.cli.output import emit, progress_bar, show
from tarvos3d.cli.records import RA_DEC, TIME, Field, as_objects, as_table
from tarvos3d.cli.request import Request
from tarvos3d.cli.tables import observed_from
from tarvos3d.formats.json_text import document
from tarvos3d.formats.observations.file import observations_csv
from tarvos3d.formats.observations.iod import UNLISTED_STATION, iod_lines
from tarvos3d.formats.observations.options import ReadOptions
from tarvos3d.formats.values.identifiers import LARGEST_ALPHA_5, designator_in
from tarvos3d.inputs.designators import completed
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.photos.read.kinds import is_photo

if TYPE_CHECKING:
    from tarvos3d.photos.frame import Frame

_FIELDS = (
    TIME,
    *RA_DEC,
    Field("sigma_deg", ">± °", 3),
    Field("sigma_s", ">± s"),
    Field("source", to_translate("Photograph")),
)


@click.command("measure")
@click.argument("files", nargs=-1, metavar="PHOTO...", callback=options.readable)
@options.place_and_clock
@options.photo_reading
@click.option("--override", is_flag=True, help="Let the flags win over what the photographs state.")
@click.option("--trail", type=click.IntRange(1), metavar="N", help="Which trail of a single photograph to take.")
@click.option(
    "--point", metavar="X,Y", help="Where the satellite is in a single snapshot, in pixels from the top left."
)
@options.elements("To name the trails.  [default: the stored catalogue]")
@click.option("--annotate", "folder", metavar="FOLDER", help="Write each frame with its sky, stars and trails.")
@click.option("--station", type=click.IntRange(0, UNLISTED_STATION), help="Your number, for IOD lines.")
@click.option("--norad-id", type=click.IntRange(1, LARGEST_ALPHA_5), help="The satellite's number, for IOD lines.")
@click.option("--designator", metavar="1998-067A", help="For IOD lines.  [default: from the stored catalogue]")
@options.output("json", "csv", "iod")
def command(
    override: bool,
    trail: int | None,
    point: str | None,
    folder: str | None,
    station: int | None,
    norad_id: int | None,
    designator: str | None,
    style: str,
    output: Path | None,
    **flags: Any,
) -> None:
    """Measure trails in photographs, or the dot in snapshots from a phone."""
    from tarvos3d.cli.frame_records import catch_record, frame_record, sighting_lines, sighting_records, trail_lines
    from tarvos3d.inputs.photographs.measure import measure_frames, observations_of, require_a_measurement, sightings_of
    from tarvos3d.inputs.photographs.naming import catch_of, why_unnamed
    from tarvos3d.photos.drawing import annotate
    from tarvos3d.wording.catch import catch_words

    request = Request(**flags)
    reading = replace(_read_options(request, override), trail=trail)
    point_px = None if point is None else _parse_point(point)
    if designator is not None:
        designator = _parse_designator(designator)
    if style == "iod":
        norad_id, designator = completed(norad_id, designator)
        if station is None:
            notify(
                tr(
                    "IOD lines hold a station's number and no site. Without --station it is {unlisted_station}.",
                    unlisted_station=UNLISTED_STATION,
                )
            )
    elif (station, norad_id, designator) != (None, None, None):
        notify(tr("--station, --norad-id and --designator only go into IOD lines. Add --format iod."))
    if output and output.exists() and is_photo(output):
        raise InputError(
            tr("{output} is a photograph, and would be lost. Choose another name.", output=output), "output"
        )
    if folder is not None:
        _make_folder(folder)
    orbits = _catalogue(request)
    with progress_bar(tr("Measuring")) as progress:
        frames = measure_frames(request.files, reading, progress, orbits, point_px)
    if folder is not None:
        with progress_bar(tr("Drawing")) as progress:
            annotate(frames, Path(folder), progress)
    observations, zone = observations_of(frames), request.shown_zone
    catch = None
    if style in ("table", "json"):
        catch = catch_of(frames, orbits, clock_offset_s=reading.clock_offset_s, horizon_at=request.horizon_at)
        if catch is None and (why := why_unnamed(frames, orbits, zone)):
            notify(why)
    is_named = (catch and catch.is_sure) or any(frame.trail and frame.trail.name for frame in frames)
    if not (is_named or reading.clock_offset_s):
        _offer_earlier_clock(frames, zone)
    if style == "json" and frames:  # also without an observation, since it tells what was found
        found = {
            "frames": map(frame_record, frames),
            "catch": catch and catch_record(catch, zone),
            "sightings": sighting_records(frames),
        }
        emit(document(observations=as_objects(observations, _FIELDS), **found), output)
    elif not observations:
        for line in trail_lines(frames):
            notify(line)
    require_a_measurement(frames)
    has_snapshots = bool(sightings_of(frames))
    if has_snapshots and style in ("csv", "iod"):
        cause = tr("{style} has no room for what a snapshot says", style=style.upper())
        if not observations:
            raise InputError(
                tr("{cause}. Use --format json, or give the pictures themselves to the other commands.", cause=cause)
            )
        notify(tr("{cause}, so only the trails are written.", cause=cause))
    if style == "table":
        lines = []
        if observations:
            lines += [*observed_from(observations, zone), "", *as_table(observations, _FIELDS, zone)]
            if trails := list(trail_lines(frames)):
                lines += ["", *map(one_line, trails)]
        if catch:
            lines += ["", one_line(catch_words(catch, zone))]
        if has_snapshots:
            lines += [*[""] * bool(lines), *sighting_lines(frames, zone)]
        show(lines, output)
    elif style == "csv":
        emit(observations_csv(observations), output)
    elif style == "iod":
        number = UNLISTED_STATION if station is None else station
        emit(iod_lines(observations, number, norad_id, designator or ""), output)


def _offer_earlier_clock(frames: Sequence["Frame"], zone: tzinfo) -> None:
    starts = {frame.camera: frame.exposure.start for frame in reversed(frames) if frame.camera and frame.exposure}
    if not starts:
        return
    from tarvos3d.inputs.logbook.clocks import earlier_clock
    from tarvos3d.inputs.logbook.store import read_own_logbook
    from tarvos3d.wording.catch import earlier_clock_words

    try:
        with collected_notices():
            entries = read_own_logbook().entries
    except InputError:  # which must not stop a measurement
        return
    for camera, start in starts.items():
        if earlier := earlier_clock(entries, camera, start):
            was = earlier_clock_words(earlier.offset_s, earlier.time, zone)
            notify(
                tr(
                    "{was} Unless it has been set since, give `clock_offset_s={offset_s:g}`.",
                    was=was,
                    offset_s=earlier.offset_s,
                )
            )


def _catalogue(request: Request) -> tuple[Orbit, ...]:
    try:
        return request.catalogue_at_hand()
    except InputError as error:
        if request.element_files is not None:
            raise
        notify(
            tr("The stored catalogue cannot name the trails. {error}", error=error)
        )  # which must not stop a measurement
        return ()


def _read_options(request: Request, override: bool) -> ReadOptions:
    reading = replace(request.read_options, override=override)
    has_rival = request.site or request.tz or reading.given("time_mark", "exposure_s", "focal_length_mm", "first_time")
    if override and not has_rival:
        notify(tr("--override has no flag to let win. Saved settings never override a photograph."))
    return reading


def _parse_point(text: str) -> tuple[float, float]:
    try:
        x, y = map(float, text.strip("() ").split(","))
    except ValueError:
        raise InputError(
            tr("{text} is no point. Write two numbers of pixels, like 1512,980.", text=quoted(text)), "point"
        ) from None
    return x, y


def _parse_designator(text: str) -> str:
    designator = designator_in(text)
    if designator is None or not designator[-1].isalpha():
        raise InputError(
            tr("{text} is no satellite's designator. Write one like 1998-067A.", text=quoted(text)), "designator"
        )
    return designator


def _make_folder(folder: str) -> None:
    try:
        Path(folder).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        cause = error.strerror or error
        raise InputError(
            tr("The folder {folder} cannot be made: {cause}. Choose another.", folder=folder, cause=cause), "annotate"
        ) from None
