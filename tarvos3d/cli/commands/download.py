"""tarvos3d download"""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path

import click

from tarvos3d.base.errors import InputError, notify
from tarvos3d.base.files import read_bytes, write_atomically
from tarvos3d.base.folders import cache_dir
from tarvos3d.base.language import tr, trn
from tarvos3d.base.text import read_text
from tarvos3d.cli import options
from tarvos3d.cli.output import emit, show
from tarvos3d.formats.elements.bookkeeping import NO_BOOKKEEPING, Bookkeeping, bookkeeping_of
from tarvos3d.formats.elements.file import read_elements
from tarvos3d.formats.elements.omm import omm_fields, orbit_from_fields
from tarvos3d.formats.elements.omm_encodings import json_records, omm_list_text
from tarvos3d.formats.elements.tle import tle_text
from tarvos3d.formats.json_text import document
from tarvos3d.inputs import stored
from tarvos3d.inputs.celestrak import GROUPS, download
from tarvos3d.inputs.celestrak_query import query_for
from tarvos3d.inputs.satellites import some_names
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.orbits.sgp4_orbit import Sgp4Orbit

_TLE_SUFFIXES = (".tle", ".3le")
_OMM_SUFFIXES = (".csv", ".xml", ".kvn")
_SetName = tuple[int | None, float]  # the satellite's number and the epoch


@click.command("download", epilog=f"Some groups: {stored.BRIGHT}, {', '.join(GROUPS)}.")
@click.argument("wanted", metavar="GROUP|NUMBER|DESIGNATOR|NAME")
@options.output("json", by_suffix=False)
def command(wanted: str, style: str, output: Path | None) -> None:
    """Fetch current elements from CelesTrak.

    Give a group, a number such as 25544, a designator such as 1998-067A, iss, tiangong, hubble, a part of a name, or
    a supplemental set such as sup:starlink. It prints the name of the file, to give to --elements. With -o, that is a
    copy in a place of your choice: OMM as JSON, or what a name in .tle, .csv, .xml or .kvn asks for.
    """
    is_bright = wanted.strip().lower() == stored.BRIGHT
    path = _download_bright() if is_bright else download(wanted)
    orbits = read_elements(path)
    count = len({orbit.norad_id or orbit for orbit in orbits})  # a supplemental set may have several of each
    if not is_bright and query_for(wanted).key == "NAME":
        notify(
            tr(
                "The satellites whose names hold {part}: {names}.",
                part=query_for(wanted).value,
                names=some_names(orbits),
            )
        )
    if output:
        suffix = output.suffix.lower()
        asks_for_another_format = suffix in (*_TLE_SUFFIXES, *_OMM_SUFFIXES)
        write_atomically(output, _converted(orbits, [path], suffix) if asks_for_another_format else read_bytes(path))
    if style == "json":
        emit(document(file=str(output or path), satellites=count), None)
    else:
        notify(
            trn(
                "The file holds {count:,} satellite. Give it to --elements.",
                "The file holds {count:,} satellites. Give it to --elements.",
                count,
            )
        )
        show([str(output or path)], None)


def _download_bright() -> Path:
    """Fetches the groups of bright satellites, and joins them in one file."""
    try:
        stored.renew(stored.BRIGHT, at_once=True)
    except InputError as error:
        if not stored.is_stored(stored.BRIGHT):
            raise
        notify(tr("{error} Only what is already stored is used, which may be old or lack a group.", error=error))
    path = cache_dir() / f"{stored.BRIGHT}.json"
    orbits = stored.read_stored(stored.BRIGHT).orbits
    write_atomically(path, _converted(orbits, stored.paths_of(stored.BRIGHT), path.suffix))
    return path


def _published_sets(paths: Iterable[Path]) -> dict[_SetName, Bookkeeping]:
    """What the stored files say of each set beyond its orbit."""
    kept = {}
    for path in filter(Path.is_file, paths):
        for _, fields in json_records(read_text(path), str(path)):
            with suppress(InputError):  # reading the orbits has named each damaged entry
                if not isinstance(fields, InputError):
                    kept[_set_name(orbit_from_fields(fields))] = bookkeeping_of(fields)
    return kept


def _set_name(orbit: Orbit) -> _SetName:
    return orbit.norad_id, orbit.epoch_s


def _converted(orbits: Sequence[Orbit], sources: Iterable[Path], suffix: str) -> str:
    """The text in the format of the suffix. `sources` are the files that the orbits were read from."""
    kept = _published_sets(sources)
    sets = [(orbit, kept.get(_set_name(orbit), NO_BOOKKEEPING)) for orbit in orbits if isinstance(orbit, Sgp4Orbit)]
    if suffix not in _TLE_SUFFIXES:
        return omm_list_text([omm_fields(*each) for each in sets], suffix)
    try:
        return "".join(tle_text(*each) for each in sets)
    except InputError:
        raise InputError(
            tr(
                "Some of these satellites have numbers too long for a TLE. Let the name end in .json, .csv, .xml or "
                ".kvn."
            ),
            "output",
        ) from None
