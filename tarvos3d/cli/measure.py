"""tarvos3d measure"""

from pathlib import Path
from typing import Any

import click

from tarvos3d.base.errors import InputError
from tarvos3d.cli import options
from tarvos3d.cli.output import emit, progress_bar, show
from tarvos3d.cli.records import RA_DEC, TIME, Field, as_objects, as_table
from tarvos3d.cli.request import Request
from tarvos3d.cli.tables import observed_from
from tarvos3d.formats.iod import UNLISTED_STATION, iod_lines
from tarvos3d.formats.json_text import document
from tarvos3d.formats.observation_csv import observations_csv
from tarvos3d.photos.kinds import is_photo

_FIELDS = (TIME, *RA_DEC, Field("sigma_deg", ">± °", 3), Field("sigma_s", ">± s"), Field("source", "Photograph"))


@click.command("measure")
@click.argument("files", nargs=-1, metavar="PHOTO...")
@options.place_and_clock
@options.photo_reading
@click.option("--annotate", "folder", metavar="FOLDER", help="Write each frame with its stars and the trail's ends.")
@click.option("--station", type=click.IntRange(0, 9999), default=UNLISTED_STATION, help="Your number, for IOD lines.")
@click.option("--norad-id", type=click.IntRange(1, 339_999), help="The satellite's number, for IOD lines.")
@options.output("json", "csv", "iod")
def command(
    folder: str | None, station: int, norad_id: int | None, style: str, output: Path | None, **flags: Any
) -> None:
    """Measure satellite trails in photographs, or in a folder."""
    from tarvos3d.photos.drawing import annotate
    from tarvos3d.photos.measure import measure_frames, observations_of, require_a_measurement

    request = Request(**flags)
    reading = request.read_options
    if output and output.exists() and is_photo(output):
        raise InputError(f"{output} is a photograph, and would be lost. Choose another name.", "output")
    if folder is not None:
        _make_folder(folder)
    with progress_bar("Measuring") as progress:
        frames = measure_frames(request.files, reading, progress)
    if folder is not None:
        with progress_bar("Drawing") as progress:
            annotate(frames, Path(folder), progress)
    require_a_measurement(frames)
    observations, zone = observations_of(frames), request.shown_zone
    if style == "table":
        show([*observed_from(observations, zone), "", *as_table(observations, _FIELDS, zone)], output)
    elif style == "csv":
        emit(observations_csv(observations), output)
    elif style == "iod":
        emit(iod_lines(observations, station, norad_id), output)
    else:
        emit(document(observations=as_objects(observations, _FIELDS)), output)


def _make_folder(folder: str) -> None:
    try:
        Path(folder).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        cause = error.strerror or error
        raise InputError(f"The folder {folder} cannot be made: {cause}. Choose another.", "annotate") from None
