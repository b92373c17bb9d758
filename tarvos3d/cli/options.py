"""The flags that several commands share."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from tarvos3d.base.errors import InputError, notify, quoted
from tarvos3d.base.files import files_matching, require_folder_of
from tarvos3d.base.language import to_translate, tr
from tarvos3d.determine.sighting.construction import BRANCHES, MODELS
from tarvos3d.formats.observations.options import DATE_ORDERS, DIRECTIONS, RA_UNITS, TIME_MARKS
from tarvos3d.formats.values.numbers import parse_quantity
from tarvos3d.passes.search.finding import USUAL_FLOOR_DEG

Decorator = Callable[[Any], Any]
_FORMATS_OF_SUFFIX = {  # the first that a command offers is taken
    ".json": ("json",),
    ".csv": ("csv", "omm"),
    ".ics": ("ics",),
    **dict.fromkeys((".html", ".htm"), ("html",)),
    ".tle": ("tle",),
    ".iod": ("iod",),
    ".xlsx": ("xlsx",),
    **dict.fromkeys((".omm", ".xml", ".kvn"), ("omm",)),
}
HOW_TO_GIVE_A_FILE = to_translate("Put --observations before a table or photographs, and --elements before TLE or OMM.")


def together(*decorators: Decorator) -> Decorator:
    def apply(command: Any) -> Any:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return apply


def number(flag: str, name: str, metavar: str, help: str, default: float | None = None, unit: str = "") -> Decorator:
    """A number flag that takes a decimal comma and its own unit, and refuses NaN."""

    def parsed(context: click.Context, parameter: click.Parameter, text: str | None) -> float | None:
        if text is None:
            return default
        units = {unit: 1.0} if unit else {}
        return parse_quantity(text, units, flag.lstrip("-"))

    shown = "" if default is None else f"  [default: {default:g}]"
    return click.option(flag, name, metavar=metavar, help=help + shown, callback=parsed)


def readable(context: click.Context, parameter: click.Parameter, names: tuple[str, ...]) -> tuple[str, ...]:
    """The callback for files to read. Only these may have wildcards."""
    return tuple(file for name in names for file in files_matching(name))


def writable(context: click.Context, parameter: click.Parameter, text: str | None) -> Path | None:
    """The callback for a file to write: it fails before the work, not after."""
    return None if text is None else require_folder_of(text, parameter.opts[-1].lstrip("-"))


def picture(*suffixes: str) -> Callable[[click.Context, click.Parameter, str | None], Path | None]:
    """The callback for a picture to write."""

    def checked(context: click.Context, parameter: click.Parameter, text: str | None) -> Path | None:
        if text is not None and Path(text).suffix.lower() not in suffixes:
            raise InputError(
                tr("The name must end in {suffixes}.", suffixes=tr(" or ").join(suffixes)),
                parameter.opts[-1].lstrip("-"),
            )
        return writable(context, parameter, text)

    return checked


def _refuse_stray(context: click.Context, parameter: click.Parameter, words: tuple[str, ...]) -> None:
    if words:
        remedy = tr(HOW_TO_GIVE_A_FILE)
        raise InputError(
            tr(
                "{word} follows no flag. {remedy} A value with spaces needs quotes.",
                word=quoted(words[0]),
                remedy=remedy,
            )
        )


def output(*formats: str, by_suffix: bool = True) -> Decorator:
    """`--format` and `-o`, as the arguments `style` and `output`. Without the first, the file's suffix decides."""

    def chosen(context: click.Context, parameter: click.Parameter, style: str | None) -> str:
        file = context.params["output"]
        if style or not (file and by_suffix):
            return style or "table"
        named = _FORMATS_OF_SUFFIX.get(file.suffix.lower(), ())
        offered = [text for text in named if text in formats]
        if offered:
            return offered[0]
        if named:
            notify(
                tr(
                    "This command writes no {suffix} files, so {file} gets the table for people.",
                    suffix=file.suffix,
                    file=file,
                )
            )
        return "table"

    default = "as the name after -o ends, or table" if by_suffix else "table"
    styles = click.Choice(["table", *formats])
    return together(
        click.option("--format", "style", type=styles, callback=chosen, help=f"[default: {default}]"),
        click.option("-o", "--output", metavar="FILE", callback=writable, is_eager=True, help="Write to a file."),
    )


def elements(help: str) -> Decorator:
    return together(
        click.option("--elements", "element_files", metavar="FILE", multiple=True, callback=readable, help=help),
        click.option("--ignore-checksums", is_flag=True, help="Accept element sets that have been edited by hand."),
    )


chart = click.option(
    "--chart", metavar="OUT.png", callback=picture(".png", ".jpg", ".svg", ".pdf"), help="Also draw a chart."
)
files = click.argument("files", nargs=-1, metavar="FILE...", callback=readable)
satellite = click.option(
    "--satellite", "satellites", metavar="NUMBER|NAME", multiple=True, help="Of a file, or of the stored catalogue."
)
offline = click.option("--offline", is_flag=True, help="Use the stored catalogue as it is, and fetch nothing.")
height = number("--height", "height_km", "KM", "The mean of perigee and apogee, as catalogues list them.", unit="km")
inclination = number("--inclination", "inclination_deg", "DEG", "The orbit's inclination.", unit="°")
sightings = click.option(
    "--sighting",
    "sighting_texts",
    metavar="TEXT",
    multiple=True,
    help="What you saw, in your own words: '9:40 last night, really bright, from the northwest'. Only the time is "
    "needed. Or TIME,ALT,AZ in numbers. Repeat it for more.",
)
start = click.option("--start", metavar="TIME", help="[default: the last observation; now for --elements]")
min_alt = number("--min-alt", "min_alt_deg", "DEG", "The altitude floor.", USUAL_FLOOR_DEG, "°")
span = together(
    start,
    number("--days", "days", "DAYS", "How far ahead to look.", 5),
    min_alt,
)
site = click.option("--site", metavar="LAT,LON[,M]", help="North and east positive, or a town's name.")
zone = click.option("--tz", metavar="ZONE", help="For tables, and times that name none: Europe/Oslo, local, site.")
horizon = click.option(
    "--horizon", "horizon_file", metavar="FILE", help="Your skyline, as rows of azimuth and altitude; or none."
)
max_sun_alt = number("--max-sun-alt", "max_sun_alt_deg", "DEG", "The sky is dark with the Sun below this.", unit="°")

# What follows goes to `Request` as it is.
place_and_clock = together(
    site, zone, number("--clock-offset", "clock_offset_s", "SECONDS", "Added to every observed time.", 0, "s")
)
photo_reading = together(
    click.option("--time-mark", type=click.Choice(list(TIME_MARKS)), help="What a time means within its exposure."),
    number("--exposure", "exposure_s", "SECONDS", "For trails that state none.", unit="s"),
    click.option(
        "--direction", type=click.Choice(DIRECTIONS), help="Where the satellite flies in a single photograph."
    ),
    number("--focal-length", "focal_length_mm", "MM", "As on 35 mm film, for photographs that state none.", unit="mm"),
    click.option("--first-time", metavar="TIME", help="Of the first photograph, if they carry no time."),
    number("--interval", "interval_s", "SECONDS", "From one such photograph to the next.", unit="s"),
)
reading = together(
    click.option("--sites", metavar="STATIONS", help="The station list for IOD lines."),
    click.option("--ra-unit", type=click.Choice(RA_UNITS), help="For a decimal RA with no unit."),
    click.option("--date-order", type=click.Choice(DATE_ORDERS), help="For dates like 03/04/2021."),
    click.option("--by-eye", is_flag=True, help="Altitudes and azimuths are estimates. Compass points say so too."),
    photo_reading,
)
orbit_flags = together(
    sightings,
    height,
    inclination,
    click.option("--branch", type=click.Choice(BRANCHES), help="Which way it was heading.  [default: auto]"),
    click.option("--model", type=click.Choice(MODELS), help="classic is the 2021 method.  [default: precise]"),
    click.option(
        "--observations",
        "files",
        metavar="FILE",
        multiple=True,
        callback=readable,
        help="A table, IOD lines or photographs.",
    ),
    elements("Published elements: TLE or OMM. Measurements improve them."),
    satellite,
    offline,
    place_and_clock,
    reading,
)
no_stray_words = click.argument("stray", nargs=-1, metavar="", expose_value=False, callback=_refuse_stray)
orbit = together(no_stray_words, orbit_flags)
