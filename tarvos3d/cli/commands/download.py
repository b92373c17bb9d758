"""tarvos3d download"""

from collections.abc import Sequence
from pathlib import Path

import click

from tarvos3d.base.errors import InputError, notify
from tarvos3d.base.files import read_bytes, write_atomically
from tarvos3d.base.folders import cache_dir
from tarvos3d.cli import options
from tarvos3d.cli.output import emit, show
from tarvos3d.cli.tables import counted
from tarvos3d.formats.elements.file import read_elements
from tarvos3d.formats.elements.omm import omm_fields
from tarvos3d.formats.elements.omm_encodings import omm_list_text
from tarvos3d.formats.elements.tle import tle_text
from tarvos3d.formats.json_text import document
from tarvos3d.inputs import stored
from tarvos3d.inputs.celestrak import GROUPS, download
from tarvos3d.inputs.celestrak_query import query_for
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.orbits.sgp4_orbit import Sgp4Orbit

_TLE_SUFFIXES = (".tle", ".3le")
_OMM_SUFFIXES = (".csv", ".xml", ".kvn")
_MOST_NAMED = 5


@click.command("download", epilog=f"Some groups: {stored.BRIGHT}, {', '.join(GROUPS)}.")
@click.argument("wanted", metavar="GROUP|NUMBER|DESIGNATOR|NAME")
@options.output("json", by_suffix=False)
def command(wanted: str, style: str, output: Path | None) -> None:
    """Fetch current elements from CelesTrak.

    Give a group, a number such as 25544, a designator such as 1998-067A, a part of a name, or a supplemental set such
    as sup:starlink. It prints the name of the file, to give to --elements. With -o, that is a copy in a place of your
    choice: OMM as JSON, or what a name in .tle, .csv, .xml or .kvn asks for.
    """
    is_bright = wanted.strip().lower() == stored.BRIGHT
    path = _download_bright() if is_bright else download(wanted)
    orbits = read_elements(path)
    count = len({orbit.norad_id or orbit for orbit in orbits})  # a supplemental set may have several of each
    if not is_bright and query_for(wanted).key == "NAME":
        notify(f"The satellites whose names hold {query_for(wanted).value}: {_some_names(orbits)}.")
    if output:
        write_atomically(output, _converted(orbits, output.suffix.lower()) or read_bytes(path))
    if style == "json":
        emit(document(file=str(output or path), satellites=count), None)
    else:
        notify(f"The file holds {counted(count, 'satellite')}. Give it to --elements.")
        show([str(output or path)], None)


def _download_bright() -> Path:
    """Fetches the groups of bright satellites, and joins them in one file."""
    try:
        stored.renew(stored.BRIGHT, at_once=True)
    except InputError as error:
        if not stored.is_stored(stored.BRIGHT):
            raise
        notify(f"{error} Only what is already stored is used, which may be old or lack a group.")
    path = cache_dir() / f"{stored.BRIGHT}.json"
    write_atomically(path, _omm(stored.read_stored(stored.BRIGHT).orbits, path.suffix))
    return path


def _some_names(orbits: Sequence[Orbit]) -> str:
    names = [f"{orbit.norad_id} {orbit.name}" for orbit in orbits[:_MOST_NAMED]]
    if len(orbits) > _MOST_NAMED:
        names.append("and more")
    return ", ".join(names)


def _converted(orbits: Sequence[Orbit], suffix: str) -> str | None:
    """The text in the format of the suffix, or None if the suffix asks for no other format."""
    if suffix in _TLE_SUFFIXES:
        try:
            return "".join(tle_text(orbit) for orbit in orbits if isinstance(orbit, Sgp4Orbit))
        except InputError:
            cause = "Some of these satellites have numbers too long for a TLE."
            raise InputError(f"{cause} Let the name end in .json, .csv, .xml or .kvn.", "output") from None
    if suffix in _OMM_SUFFIXES:
        return _omm(orbits, suffix)
    return None


def _omm(orbits: Sequence[Orbit], suffix: str) -> str:
    return omm_list_text([omm_fields(orbit) for orbit in orbits if isinstance(orbit, Sgp4Orbit)], suffix)
