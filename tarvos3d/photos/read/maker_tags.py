"""The tags that Pillow leaves as bytes: a night-mode picture's span, a Canon's zone, and an iPhone's gravity."""

import math
import struct
from contextlib import suppress
from dataclasses import dataclass
from datetime import timedelta, timezone
from typing import Any

_SEVERAL_EXPOSURES = (2, 3)  # CompositeImage: put together later, or in the camera
_LONGEST_SPAN_S = 3600
_SHORTEST_SHARE = 0.9  # of the stated exposure, which is rounded
_CANON_TIME_INFO = 0x35  # four numbers: its own size, the minutes east with summer time, a city, and summer time
_TIME_INFO_BYTES = 16
_ENTRY_BYTES = 12
_FOOTER_BYTES = 8
_BYTE_ORDERS = {b"II*\0": "<", b"MM\0*": ">"}
_EXIF_PREFIX = b"Exif\0\0"
_ZONE_STEP_MIN, _FURTHEST_ZONE_MIN = 15, 14 * 60
# Apple's note is its name, a version, the byte order, and one directory whose pointers count from the note's start.
_APPLE_NAME, _APPLE_ORDER_AT, _APPLE_COUNT_AT, _APPLE_ENTRIES_AT = b"Apple iOS\0", 12, 14, 16
_APPLE_ORDERS = {b"MM": ">", b"II": "<"}
_ACCELERATION_ENTRY = 8, 10, 3  # its tag, and three signed fractions
_MOST_ENTRIES = 256
_WEAKEST_G, _STRONGEST_G = 0.7, 1.3  # beyond these the phone was swung, or the numbers are damaged


@dataclass(frozen=True)
class Composite:
    """A picture of several exposures."""

    span_s: float | None = None  # from the start of the first to the end of the last
    has_gaps_left_out: bool = False  # the span is only the sum of the exposures
    is_astrophotography: bool = False  # a Pixel's mode, which states one exposure of many


def composite_of(kind: Any, times: Any, stated_s: float | None) -> Composite | None:
    """`times` begins with two fractions: the whole span, and the sum of the exposures. Zero is unknown."""
    if kind not in _SEVERAL_EXPOSURES:
        return None
    # The bytes are in the order of the file that first held them. In the wrong order they make no sense.
    for order in "><":
        with suppress(struct.error, TypeError):
            span, span_unit, total, total_unit = struct.unpack_from(f"{order}4I", times)
            shortest_s = _SHORTEST_SHARE * (stated_s or 0)
            if _is_swapped(span_unit, total_unit):
                continue
            if span_unit and shortest_s < span / span_unit < _LONGEST_SPAN_S:
                return Composite(span / span_unit)
            if total_unit and shortest_s < total / total_unit < _LONGEST_SPAN_S:
                return Composite(total / total_unit, has_gaps_left_out=True)
    return Composite()


def _is_swapped(*denominators: int) -> bool:
    """Whether a denominator has its top byte set, as a small number has when it is read backwards."""
    return max(denominators) >= 2**24


def apple_gravity(note: Any) -> tuple[float, ...] | None:
    """The AccelerationVector, which in a phone at rest points down. None if it is missing or makes no sense."""
    if not (isinstance(note, bytes) and note.startswith(_APPLE_NAME)):
        return None
    with suppress(KeyError, struct.error, ZeroDivisionError):
        order = _APPLE_ORDERS[note[_APPLE_ORDER_AT:_APPLE_COUNT_AT]]
        (count,) = struct.unpack_from(f"{order}H", note, _APPLE_COUNT_AT)
        for entry in range(min(count, _MOST_ENTRIES)):
            *kind, pointer = struct.unpack_from(f"{order}HHII", note, _APPLE_ENTRIES_AT + entry * _ENTRY_BYTES)
            if tuple(kind) == _ACCELERATION_ENTRY:
                numbers = struct.unpack_from(f"{order}6i", note, pointer)
                gravity = tuple(above / below for above, below in zip(numbers[::2], numbers[1::2], strict=True))
                return gravity if _WEAKEST_G < math.hypot(*gravity) < _STRONGEST_G else None
    return None


def canon_zone(note: Any, exif_block: bytes) -> timezone | None:
    """The camera's zone, from the maker's note.

    Its pointers count from the start of the block in which the camera wrote it.
    """
    block = exif_block.removeprefix(_EXIF_PREFIX)
    if not isinstance(note, bytes):
        return None
    places = [(_BYTE_ORDERS.get(block[:4]), block.find(note))]
    footer = note[-_FOOTER_BYTES:]
    if order := _BYTE_ORDERS.get(footer[:4]):  # it tells where the note stood before an editor moved it
        with suppress(struct.error):
            places.append((order, struct.unpack_from(f"{order}I", footer, 4)[0]))
    for order, place in places:
        if order is None or place < 0:
            continue
        with suppress(struct.error):
            minutes = _zone_minutes(note, order, place)
            if minutes is not None:
                return timezone(timedelta(minutes=minutes))
    return None


def _zone_minutes(note: bytes, order: str, place: int) -> int | None:
    (count,) = struct.unpack_from(f"{order}H", note)
    for entry in range(count):
        tag, _, _, pointer = struct.unpack_from(f"{order}HHII", note, 2 + entry * _ENTRY_BYTES)
        if tag == _CANON_TIME_INFO and pointer > place:
            size, minutes = struct.unpack_from(f"{order}2i", note, pointer - place)
            if size == _TIME_INFO_BYTES and minutes % _ZONE_STEP_MIN == 0 and abs(minutes) <= _FURTHEST_ZONE_MIN:
                return int(minutes)
    return None
