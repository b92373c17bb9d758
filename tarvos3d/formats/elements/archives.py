"""The files inside a zip archive, or in a file packed with gzip, bzip2 or xz. Nothing is written to disk."""

import bz2
import gzip
import io
import lzma
import zipfile
from collections.abc import Callable, Iterator
from typing import Any

from tarvos3d.base.errors import InputError
from tarvos3d.base.language import tr
from tarvos3d.base.limits import MAX_FILE_BYTES
from tarvos3d.base.text import one_line

ARCHIVE_SUFFIXES = (".zip", ".gz", ".bz2", ".xz")
_ZIP_SIGNATURES = (b"PK\x03\x04", b"PK\x05\x06")  # the second is an empty archive
_OPENERS: dict[bytes, Callable[[io.BytesIO], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ\0": lzma.open,
}
# Spreadsheets are zip archives too. These are the names of their tables of contents.
_DOCUMENT_MARKS = (b"[Content_Types].xml", b"META-INF/manifest.xml")


def is_archive(data: bytes) -> bool:
    if data.startswith(_ZIP_SIGNATURES):
        return not any(mark in data for mark in _DOCUMENT_MARKS)
    return data.startswith(tuple(_OPENERS))


def unpacked(data: bytes, name: str) -> list[tuple[str, bytes]]:
    """Each file's name, as messages show it, and its content. Together they stay within the size limit."""
    files, room = [], MAX_FILE_BYTES
    try:
        for inner_name, stream in _streams(data, name):
            with stream:
                content = stream.read(room + 1)  # the size that an archive states may be wrong
            room -= len(content)
            if room < 0:
                raise InputError(
                    tr(
                        "{name} unpacks to more than {max_file_bytes} MB, the limit.",
                        name=name,
                        max_file_bytes=MAX_FILE_BYTES >> 20,
                    )
                )
            files.append((inner_name, content))
    except InputError:
        raise
    except Exception:  # each packer has its own ways to fail
        raise InputError(
            tr(
                "{name} cannot be unpacked: it is damaged, cut short or has a password. Download it again, or unpack "
                "it with another program.",
                name=name,
            )
        ) from None
    return files


def _streams(data: bytes, name: str) -> Iterator[tuple[str, Any]]:
    for signature, opener in _OPENERS.items():
        if data.startswith(signature):
            yield name, opener(io.BytesIO(data))
            return
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        for member in archive.infolist():
            is_hidden = member.filename.rpartition("/")[2].startswith(".")  # macOS adds such files
            if not member.is_dir() and not is_hidden:
                yield f"{name}/{one_line(member.filename)}", archive.open(member)
