"""When and where a video was taken, from the boxes of a QuickTime or MP4 file. Its pictures are not decoded."""

import re
import struct
from collections.abc import Iterator
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from itertools import islice
from typing import BinaryIO, NamedTuple

from tarvos3d.base.errors import InputError
from tarvos3d.base.language import to_translate, tr
from tarvos3d.photos.read.tags import STRIPPED, Tags
from tarvos3d.sky.site import Site

_MOST_BOXES = 1000  # side by side
_MOST_BYTES = 4096  # of a box that is read
_HEADER_BYTES, _LONG_HEADER_BYTES = 8, 16
_TO_THE_END, _HAS_LONG_SIZE = 0, 1  # in place of a box's size
_VERSION_BYTES = 4
_VALUE_FROM = 8  # in a data box, after its type and its locale
_EPOCH = datetime(1904, 1, 1, tzinfo=UTC)
_FIRST_YEAR = 2000  # a file with no time states 1904 or 1970
_LONGEST_S = 3600
_APPLE_TIME, _APPLE_PLACE = b"com.apple.quicktime.creationdate", b"com.apple.quicktime.location.ISO6709"
_ISO_6709 = re.compile(rb"([+-]\d{1,2}(?:\.\d+)?)([+-]\d{1,3}(?:\.\d+)?)([+-]\d+(?:\.\d+)?)?(?![\d.])")
_UNSIGNED = to_translate(
    "The video names no phone, so its time may be that of a copy or an edit. Check it against your memory."
)


class _Box(NamedTuple):
    """Where its contents lie in the file."""

    start: int
    end: int


def video_tags(stream: BinaryIO) -> Tags:
    """The exposure is the stretch of time within which it was filmed."""
    movie = _children(stream, _Box(0, stream.seek(0, 2))).get(b"moov")
    parts = _children(stream, movie)
    stamp, length_s = _stamp_and_length_s(_contents(stream, parts.get(b"mvhd")))
    keys = _keyed_values(stream, parts.get(b"meta"))
    site = _site(keys.get(_APPLE_PLACE) or _contents(stream, _children(stream, parts.get(b"udta")).get(b"\xa9xyz")))
    if length_s > _LONGEST_S:
        raise InputError(tr("It is a video of more than an hour, which does not tell when you saw it."))
    with suppress(KeyError, ValueError):
        start = datetime.fromisoformat(keys[_APPLE_TIME].decode())
        if start.tzinfo and start.year >= _FIRST_YEAR:
            return Tags(start, exposure_s=length_s, site=site, time_mark="start")
    if stamp is None:
        raise InputError(
            tr(
                "It is a video that does not say when it was taken; only MOV and MP4 files do. {stripped}",
                stripped=tr(STRIPPED),
            )
        )
    # Makers stamp either the start or the end, so the stretch reaches both ways.
    is_signed = site is not None or any(key.startswith(b"com.android.") for key in keys)
    return Tags(
        stamp, exposure_s=2 * length_s, site=site, time_mark="middle", notes=() if is_signed else (tr(_UNSIGNED),)
    )


def _boxes(stream: BinaryIO, parent: _Box) -> Iterator[tuple[bytes, _Box]]:
    """Each with its type, up to the first that does not fit into the parent."""
    place = parent.start
    while place + _HEADER_BYTES <= parent.end:
        stream.seek(place)
        header = stream.read(_LONG_HEADER_BYTES)
        size, header_bytes = int.from_bytes(header[:4]), _HEADER_BYTES
        if size == _HAS_LONG_SIZE:
            size, header_bytes = int.from_bytes(header[_HEADER_BYTES:]), _LONG_HEADER_BYTES
        elif size == _TO_THE_END:
            size = parent.end - place
        if not header_bytes <= size <= parent.end - place:
            return
        yield header[4:_HEADER_BYTES], _Box(place + header_bytes, place + size)
        place += size


def _children(stream: BinaryIO, parent: _Box | None) -> dict[bytes, _Box]:
    return dict(islice(_boxes(stream, parent), _MOST_BOXES)) if parent else {}


def _contents(stream: BinaryIO, box: _Box | None) -> bytes:
    if box is None:
        return b""
    stream.seek(box.start)
    return stream.read(min(box.end - box.start, _MOST_BYTES))


def _stamp_and_length_s(header: bytes) -> tuple[datetime | None, float]:
    """From the movie's header, whose numbers are longer in version 1. The length is at least a second."""
    try:
        created_s, _, ticks_per_s, ticks = struct.unpack_from(">4xQQIQ" if header[:1] == b"\1" else ">4x4I", header)
        stamp = _EPOCH + timedelta(seconds=created_s)
        return stamp if stamp.year >= _FIRST_YEAR else None, max(ticks / ticks_per_s, 1.0)
    except (struct.error, OverflowError, ZeroDivisionError):
        return None, 1.0


def _keyed_values(stream: BinaryIO, meta: _Box | None) -> dict[bytes, bytes]:
    """One box lists the names, and another the values by the names' numbers."""
    if meta and _contents(stream, meta).startswith(bytes(_VERSION_BYTES)):  # MP4 has a version here, and QuickTime none
        meta = _Box(meta.start + _VERSION_BYTES, meta.end)
    parts = _children(stream, meta)
    if b"keys" not in parts:
        return {}
    names = _Box(parts[b"keys"].start + _HEADER_BYTES, parts[b"keys"].end)  # after a version and a count
    items, values = _children(stream, parts.get(b"ilst")), {}
    for number, (_, name) in enumerate(islice(_boxes(stream, names), _MOST_BOXES), 1):
        item = items.get(number.to_bytes(4))
        _, data = next(_boxes(stream, item), (b"", None)) if item else (b"", None)
        values[_contents(stream, name)] = _contents(stream, data)[_VALUE_FROM:]
    return values


def _site(written: bytes) -> Site | None:
    if found := _ISO_6709.search(written):
        lat_deg, lon_deg, elevation_m = (float(number or 0) for number in found.groups())
        with suppress(InputError):
            return Site(lat_deg, lon_deg, elevation_m) if lat_deg or lon_deg else None
    return None
