"""A Stellarium landscape, as a folder or as the zip archive in which it is passed round. Nothing is written to disk."""

import io
import math
import os
import re
import zipfile
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from tarvos3d.base.errors import InputError, located, quoted
from tarvos3d.base.language import tr
from tarvos3d.base.text import decode, one_line, read_text
from tarvos3d.formats.stored.horizon_angles import Angles
from tarvos3d.formats.values.numbers import parse_number

_INI_NAME = "landscape.ini"
_LIST = "polygonal_horizon_list"
_MODE = re.compile(r"az(Deg|Rad|Grad)_(alt|zd)\1")
_UNITS_DEG = {"Deg": 1.0, "Rad": math.degrees(1), "Grad": 0.9}
_ZIP_SIGNATURE = b"PK\x03\x04"
_LARGEST_MEMBER_BYTES = 8 * 2**20  # room for as many rows as a horizon may have
_BOUNDED_PACKINGS = zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED  # zipfile unpacks the others without any limit


class Listing(NamedTuple):
    """The text of a horizon's rows, and how they are meant if a landscape says so."""

    name: str
    text: str
    angles: Angles | None


def is_zipped_landscape(data: bytes) -> bool:
    """By the names in it alone."""
    if not data.startswith(_ZIP_SIGNATURE):
        return False
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return bool(_inis(archive))
    except Exception:  # zipfile has many ways to fail
        return False


def listing_in(path: Path, data: bytes) -> Listing:
    """The list that a landscape names. Any other file is its own list, to which a landscape beside it may apply."""
    if data.startswith(_ZIP_SIGNATURE):
        return _zipped_listing(data, str(path))
    text = decode(data, str(path))
    if re.search(r"^[ \t]*\[landscape\]", text, re.MULTILINE | re.IGNORECASE):
        file = path.parent / _required_list(text, str(path))
        if path.name.casefold() != _INI_NAME:
            raise InputError(
                tr(
                    "{path} is a Stellarium landscape. Name it {ini_name}, as Stellarium does.",
                    path=path,
                    ini_name=_INI_NAME,
                )
            )
        return Listing(str(file), read_text(file), _angles(text, str(path)))
    ini = path.with_name(_INI_NAME)
    ini_text = read_text(ini) if os.path.isfile(ini) else ""  # noqa: PTH113 (it never raises)
    is_named = _list_name(ini_text).casefold() == path.name.casefold()
    return Listing(str(path), text, _angles(ini_text, str(ini)) if is_named else None)


def _zipped_listing(data: bytes, name: str) -> Listing:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            ini = _only_ini(archive, name)
            ini_text = _text_of(archive, ini, name)
            wanted = _path_of(ini).parent / _required_list(ini_text, name).casefold()
            member = next((member for member in archive.infolist() if _path_of(member) == wanted), None)
            if member is None:
                raise InputError(
                    tr(
                        "{name} lacks {ini_text}, which its {ini_name} names.",
                        name=name,
                        ini_text=quoted(_list_name(ini_text)),
                        ini_name=_INI_NAME,
                    )
                )
            shown = f"{name}/{one_line(member.filename)}"
            return Listing(shown, _text_of(archive, member, name), _angles(ini_text, name))
    except InputError:
        raise
    except Exception:  # zipfile has many ways to fail
        remedy = tr("Download it again, or unpack it with another program.")
        raise InputError(
            tr(
                "{name} cannot be unpacked: it is damaged, cut short or has a password. {remedy}",
                name=name,
                remedy=remedy,
            )
        ) from None


def _path_of(member: zipfile.ZipInfo) -> PurePosixPath:
    """In lower case, since landscapes made on Windows spell their files' names as they like."""
    return PurePosixPath(member.filename.replace("\\", "/").casefold())


def _inis(archive: zipfile.ZipFile) -> list[zipfile.ZipInfo]:
    return [member for member in archive.infolist() if _path_of(member).name == _INI_NAME]


def _only_ini(archive: zipfile.ZipFile, name: str) -> zipfile.ZipInfo:
    inis = _inis(archive)
    if not inis:
        remedy = tr("Give the rows of azimuth and altitude as a text or CSV file.")
        raise InputError(
            tr(
                "{name} is no Stellarium landscape: it holds no {ini_name}. {remedy}",
                name=name,
                ini_name=_INI_NAME,
                remedy=remedy,
            )
        )
    if len(inis) > 1:
        raise InputError(
            tr(
                "{name} holds {inis_count:,} landscapes. Unpack it, and give the {ini_name} of one.",
                name=name,
                inis_count=len(inis),
                ini_name=_INI_NAME,
            )
        )
    return inis[0]


def _text_of(archive: zipfile.ZipFile, member: zipfile.ZipInfo, name: str) -> str:
    shown = f"{name}/{one_line(member.filename)}"
    if member.compress_type not in _BOUNDED_PACKINGS:
        raise InputError(
            tr(
                "{shown} is packed in an unusual way. Unpack the archive, and give its {ini_name}.",
                shown=shown,
                ini_name=_INI_NAME,
            )
        )
    with archive.open(member) as stream:
        data = stream.read(_LARGEST_MEMBER_BYTES + 1)  # the size that an archive states may be wrong
    if len(data) > _LARGEST_MEMBER_BYTES:
        raise InputError(
            tr(
                "{shown} unpacks to more than {megabytes} MB, the limit.",
                shown=shown,
                megabytes=_LARGEST_MEMBER_BYTES >> 20,
            )
        )
    return decode(data, shown)


def _list_name(ini_text: str) -> str:
    return PurePosixPath(_value(ini_text, _LIST).replace("\\", "/")).name


def _required_list(ini_text: str, name: str) -> str:
    if not _list_name(ini_text):
        raise InputError(
            tr(
                "{name} is a landscape of pictures only: it has no {list}. Draw the horizon instead.",
                name=name,
                list=_LIST,
            )
        )
    return _list_name(ini_text)


def _angles(ini_text: str, name: str) -> Angles:
    with located(name):
        mode_text = _value(ini_text, f"{_LIST}_mode") or "azDeg_altDeg"
        mode = _MODE.fullmatch(mode_text)
        if not mode:
            raise InputError(
                tr(
                    "{mode_text} is not a known {list}_mode, such as azDeg_altDeg.",
                    mode_text=quoted(mode_text),
                    list=_LIST,
                )
            )
        unit, second_angle = mode.groups()
        rotation_deg = parse_number(_value(ini_text, "polygonal_angle_rotatez") or "0")
        return Angles(_UNITS_DEG[unit], is_from_zenith=second_angle == "zd", rotation_deg=rotation_deg)


def _value(text: str, key: str) -> str:
    found = re.search(rf"^[ \t]*{key}[ \t]*=([^;\n]*)", text, re.MULTILINE | re.IGNORECASE)
    return found[1].strip().strip('"') if found else ""
