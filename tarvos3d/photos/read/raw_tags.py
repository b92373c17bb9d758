"""The tags of a camera's raw file, which LibRaw reads only in part."""

import struct
from typing import Any

from PIL import Image
from PIL.ExifTags import Base

from tarvos3d.photos.read.tags import Tags, exif_tags, tags_of_fields

_TIFF_MARKS = {b"II": b"II*\0", b"MM": b"MM\0*"}
_TIFF_HEADER_BYTES = 8
_CR3_BRAND = b"ftypcrx "
_BOX_FIELD_BYTES = 4  # a box begins with its size and its name


def tags_in(head: bytes, size: tuple[int, int]) -> Tags:
    """From the start of a raw file, or from the Exif block of its preview. Damage may raise anything."""
    if head[_BOX_FIELD_BYTES:].startswith(_CR3_BRAND):
        return _cr3_tags(head, size)
    if mark := _TIFF_MARKS.get(head[:2]):  # Olympus and Panasonic write a TIFF with a mark of their own
        head = mark + head[len(mark) :]
    return exif_tags(_loaded(head), size, head)


def _cr3_tags(head: bytes, size: tuple[int, int]) -> Tags:
    """Each directory is a small TIFF in a box of its own."""
    main, exif, note, gps = (_box(head, name) for name in (b"CMT1", b"CMT2", b"CMT3", b"CMT4"))
    fields: dict[int, Any] = {**_loaded(main), **_loaded(exif), Base.MakerNote: note[_TIFF_HEADER_BYTES:]}
    return tags_of_fields(fields, dict(_loaded(gps)), size, note)


def _box(head: bytes, name: bytes) -> bytes:
    for mark in _TIFF_MARKS.values():
        start = head.find(name + mark) - _BOX_FIELD_BYTES
        if start >= 0:
            (size,) = struct.unpack_from(">I", head, start)
            return head[start + 2 * _BOX_FIELD_BYTES : start + size]
    return b""


def _loaded(block: bytes) -> Image.Exif:
    exif = Image.Exif()
    exif.load(block)
    return exif
