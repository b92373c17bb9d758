"""Any file of element sets, told apart by its content."""

import re
from collections.abc import Iterable, Iterator

from tarvos3d.base.collector import CollectorPaused
from tarvos3d.base.errors import InputError, notify, notify_of_left_out
from tarvos3d.base.files import PathLike, read_bytes
from tarvos3d.base.language import to_translate, tr
from tarvos3d.base.limits import MAX_ELEMENT_SETS
from tarvos3d.base.text import decode, is_unicode
from tarvos3d.formats.elements.archives import ARCHIVE_SUFFIXES, is_archive, unpacked
from tarvos3d.formats.elements.intact_catalogues import intact_orbits
from tarvos3d.formats.elements.omm import ephemeris_type, orbit_from_fields
from tarvos3d.formats.elements.omm_encodings import Record, csv_records, json_records, kvn_records, xml_records
from tarvos3d.formats.elements.theories import UnusableSet, doubt_about
from tarvos3d.formats.elements.tle import HEAD_CHARACTERS, Entry, is_tle, tle_entries
from tarvos3d.formats.elements.tle_json import is_tle_json, tle_json_entries
from tarvos3d.orbits.orbit import Orbit

# For dialogs. The content tells the format, whatever the name.
ELEMENT_SUFFIXES = (".tle", ".3le", ".2le", ".txt", ".json", ".csv", ".xml", ".kvn", ".omm", *ARCHIVE_SUFFIXES)
_REMEDY = to_translate("Give a TLE file, or OMM as JSON, CSV, XML or KVN.")


def read_elements(path: PathLike, *, ignore_checksums: bool = False) -> list[Orbit]:
    """The orbits in a file of element sets.

    Args:
        path: TLEs, with or without names, or OMM as JSON, CSV, XML or KVN. The content tells which. It may be packed
            as zip, gz, bz2 or xz.
        ignore_checksums: Accept TLEs whose checksums are wrong, as after an edit by hand.

    Returns:
        An `Orbit` for each set, in the file's order, so a satellite may have several. An entry that is damaged, or
        is for another theory than SGP4, is named in a warning of the logger "tarvos3d" and left out.

    Raises:
        InputError: The file cannot be read, is past a limit, or holds no set that can be used.

    >>> iss = read_elements("stations.tle")[0]
    >>> iss.norad_id, round(iss.inclination_deg, 1)
    (25544, 51.6)
    """
    data = read_bytes(path)
    if is_archive(data):
        return _read_archive(data, str(path), ignore_checksums)
    return _read_file(data, str(path), ignore_checksums)


def _read_archive(data: bytes, name: str, ignore_checksums: bool) -> list[Orbit]:
    orbits: list[Orbit] = []
    failures = []
    for inner_name, content in unpacked(data, name):
        try:
            orbits += _read_file(content, inner_name, ignore_checksums)
        except InputError as error:
            failures.append(str(error))
        _require_few(len(orbits), name)
    if not orbits:
        cause = failures[0] if failures else tr("{name} is empty.", name=name)
        raise InputError(tr("{cause} Only elements are read from an archive; unpack anything else first.", cause=cause))
    notify_of_left_out(
        [tr("{failure} That file is left out.", failure=failure) for failure in failures], name, tr("entries")
    )
    return orbits


def _read_file(data: bytes, name: str, ignore_checksums: bool) -> list[Orbit]:
    try:
        text = decode(data, name)
    except InputError:
        raise InputError(
            tr("{name} is not a text file, or is damaged. {remedy}", name=name, remedy=tr(_REMEDY))
        ) from None
    orbits, messages = parse_elements(text, name, ignore_checksums)
    if not is_unicode(data) and not all(orbit.name.isascii() for orbit in orbits):
        notify(tr("{name} is read as Western European text. If names look wrong, save it as UTF-8.", name=name))
    notify_of_left_out(messages, name, tr("entries"))
    return orbits


def parse_elements(text: str, name: str, ignore_checksums: bool = False) -> tuple[list[Orbit], list[str]]:
    """Returns at least one orbit, and the notices: first each kind of doubt, then each entry that is left out."""
    with CollectorPaused():
        if intact := intact_orbits(text):
            _require_few(len(intact), name)
            return intact, []
        return parse_each_entry(text, name, ignore_checksums)


def parse_each_entry(text: str, name: str, ignore_checksums: bool = False) -> tuple[list[Orbit], list[str]]:
    """Does what `parse_elements` does the slow way, which takes any file."""
    orbits: list[Orbit] = []
    left_out = []
    doubted_lines: dict[str, list[int]] = {}
    for line, entry in _entries(text, name, ignore_checksums):
        if isinstance(entry, str):
            doubted_lines.setdefault(entry, []).append(line)
        elif isinstance(entry, UnusableSet):
            left_out.append(tr("{name}, line {line}: {cause}", name=name, line=line, cause=entry))
        elif isinstance(entry, InputError):
            left_out.append(tr("{name}, line {line}: a damaged entry: {cause}", name=name, line=line, cause=entry))
        else:
            orbits.append(entry)
        _require_few(len(orbits) + len(left_out), name)
    if not orbits and left_out:
        raise InputError(tr("{left_out} The file holds no set that can be used.", left_out=left_out[0]))
    if not orbits:
        raise InputError(tr("{name} holds no element sets. {remedy}", name=name, remedy=tr(_REMEDY)))
    doubts = [f"{name}, {_lines_text(lines)}: {doubt}" for doubt, lines in doubted_lines.items()]
    return orbits, [*doubts, *(tr("{message} It is left out.", message=message) for message in left_out)]


def _lines_text(lines: list[int]) -> str:
    if len(lines) == 1:
        return tr("line {line}", line=lines[0])
    return tr("line {line} and {count:,} more", line=lines[0], count=len(lines) - 1)


def _require_few(count: int, name: str) -> None:
    if count > MAX_ELEMENT_SETS:
        raise InputError(
            tr(
                "{name} has more than {max_element_sets:,} element sets, the limit. Split it.",
                name=name,
                max_element_sets=MAX_ELEMENT_SETS,
            )
        )


def is_elements(text: str) -> bool:
    head = text[:HEAD_CHARACTERS]
    return _has_omm_keys(head) or is_tle(head) or is_tle_json(head)


def _has_omm_keys(head: str) -> bool:
    return any(key in head.upper() for key in ("MEAN_MOTION", "MEAN_ELEMENT_THEORY"))


def _entries(text: str, name: str, ignore_checksums: bool) -> Iterator[Entry]:
    head = text[:HEAD_CHARACTERS]
    if re.search(r"<(\w+:)?omm[\s>]|<!ENTITY", head):
        return _omm_entries(xml_records(text, name))
    if re.search(r'"MEAN_MOTION"\s*:', head):
        return _omm_entries(json_records(text, name))
    if is_tle_json(head):
        return tle_json_entries(text, name, ignore_checksums)
    if head.lstrip().startswith(("[", "{")) and not is_tle(head):
        return _omm_entries(json_records(text, name))
    if re.search(r"^[ \t]*MEAN_(MOTION|ELEMENT_THEORY)[ \t]*=", head, re.MULTILINE | re.IGNORECASE):
        return _omm_entries(kvn_records(text))
    if "MEAN_MOTION" in head.upper():
        return _omm_entries(csv_records(text))
    return tle_entries(text, ignore_checksums)


def _omm_entries(records: Iterable[Record]) -> Iterator[Entry]:
    for line, fields in records:
        if isinstance(fields, InputError):
            yield line, fields
            continue
        try:
            yield line, orbit_from_fields(fields)
        except InputError as error:
            yield line, error
        else:
            if doubt := doubt_about(ephemeris_type(fields)):
                yield line, doubt
