"""Many points as JSON objects. Five days of a catalogue have a million, so their pieces are looked up in tables."""

from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tarvos3d.base.arrays import Floats, Objects
from tarvos3d.kernels.arc import TIME
from tarvos3d.sky.site import COMPASS_POINTS, COMPASS_STEP_DEG
from tarvos3d.sky.time import to_microseconds

ANGLE_DECIMALS = 4
_PARTS = 10**ANGLE_DECIMALS  # of a degree
_PADDING = b"\0"  # with which numpy fills a text up to the longest of its array
_MINUTE_TEXT = f"S{len('2021-09-19T18:08')}"
Texts = NDArray[np.bytes_]


class _Tables(NamedTuple):
    """Each piece holds the punctuation up to the next, and the last ends a line."""

    seconds: Texts
    milliseconds: Texts
    signs: Texts
    alt_degrees: Texts
    az_degrees: Texts
    decimals: Texts
    compass: Texts


def _texts(texts: Iterable[str]) -> Texts:
    return np.array(list(texts), np.bytes_)


@cache
def _tables() -> _Tables:
    return _Tables(
        _texts(f":{second:02}." for second in range(60)),
        _texts(f'{millisecond:03}Z", "alt_deg": ' for millisecond in range(1000)),
        _texts(["", "-"]),
        _texts(f"{degree}." for degree in range(360)),
        _texts(f', "az_deg": {degree}.' for degree in range(360)),
        _texts(f"{part:0{ANGLE_DECIMALS}}".rstrip("0") or "0" for part in range(_PARTS)),
        _texts(f', "compass": "{name}"}}\n' for name in COMPASS_POINTS),
    )


def point_texts(points: Floats) -> Objects:
    """For points (..., 3) of a `PassTable`, what `point_fields` gives once it is encoded."""
    tables, is_there = _tables(), ~np.isnan(points[..., TIME])
    times_s, alts_deg, azs_deg = points[is_there].T
    alt_degrees, alt_parts = np.divmod(np.rint(abs(alts_deg) * _PARTS).astype(int), _PARTS)
    az_degrees, az_parts = np.divmod(np.rint(azs_deg * _PARTS).astype(int), _PARTS)
    is_negative = np.rint(alts_deg * _PARTS) < 0
    columns = (
        *_time_columns(times_s),
        tables.signs[is_negative.astype(int)],
        tables.alt_degrees[alt_degrees],
        tables.decimals[alt_parts],
        tables.az_degrees[az_degrees % 360],
        tables.decimals[az_parts],
        tables.compass[np.rint(azs_deg / COMPASS_STEP_DEG).astype(int) % len(COMPASS_POINTS)],
    )
    lines = np.rec.fromarrays(list(columns)).tobytes().translate(None, _PADDING).decode()
    texts = np.empty(is_there.shape, object)
    texts.fill("null")
    texts[is_there] = np.fromiter(lines.split("\n"), object, count=len(times_s))
    return texts


def _time_columns(times_s: Floats) -> tuple[Texts, Texts, Texts]:
    """To the nearest millisecond, as `iso` has it."""
    seconds, milliseconds = np.divmod((to_microseconds(times_s) + 500) // 1000, 1000)
    minutes, seconds = np.divmod(seconds, 60)
    distinct, which = np.unique(minutes, return_inverse=True)
    openings = np.char.add(b'{"time": "', distinct.astype("datetime64[m]").astype(_MINUTE_TEXT))
    return openings[which], _tables().seconds[seconds], _tables().milliseconds[milliseconds]
