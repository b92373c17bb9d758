"""Many points as JSON objects. Five days of a catalogue have a million, so their pieces are looked up in tables."""

from functools import cache
from typing import NamedTuple

import numpy as np

from tarvos3d.base.arrays import Floats, Indices
from tarvos3d.formats.results.text_columns import Column, Texts, joined
from tarvos3d.kernels.search.arc import TIME
from tarvos3d.sky.site import COMPASS_POINTS, COMPASS_STEP_DEG
from tarvos3d.sky.time import to_microseconds

ANGLE_DECIMALS = 4
_PARTS = 10**ANGLE_DECIMALS  # of a degree


class _Tables(NamedTuple):
    """Each piece holds the punctuation up to the next."""

    seconds: Texts
    milliseconds: Texts
    signs: Texts
    alt_degrees: Texts
    az_degrees: Texts
    decimals: Texts
    compass: Texts


@cache
def _tables() -> _Tables:
    return _Tables(
        Texts.of(f":{second:02}." for second in range(60)),
        Texts.of(f'{millisecond:03}Z", "alt_deg": ' for millisecond in range(1000)),
        Texts.of(["", "-"]),
        Texts.of(f"{degree}." for degree in range(360)),
        Texts.of(f', "az_deg": {degree}.' for degree in range(360)),
        Texts.of(f"{part:0{ANGLE_DECIMALS}}".rstrip("0") or "0" for part in range(_PARTS)),
        Texts.of(f', "compass": "{name}"}}' for name in COMPASS_POINTS),
    )


def point_texts(points: Floats) -> tuple[Texts, Indices]:
    """For points (..., 3) of a `PassTable`, what `point_fields` gives once it is encoded, and which text each has.

    The last text is "null".
    """
    tables, is_there = _tables(), ~np.isnan(points[..., TIME])
    times_s, alts_deg, azs_deg = points[is_there].T
    alt_degrees, alt_parts = np.divmod(np.rint(abs(alts_deg) * _PARTS).astype(int), _PARTS)
    az_degrees, az_parts = np.divmod(np.rint(azs_deg * _PARTS).astype(int), _PARTS)
    texts = joined(
        len(times_s),
        *_time_columns(times_s),
        (tables.signs, (np.rint(alts_deg * _PARTS) < 0).astype(int)),
        (tables.alt_degrees, alt_degrees),
        (tables.decimals, alt_parts),
        (tables.az_degrees, az_degrees % 360),
        (tables.decimals, az_parts),
        (tables.compass, np.rint(azs_deg / COMPASS_STEP_DEG).astype(int) % len(COMPASS_POINTS)),
    )
    picks = np.full(is_there.shape, len(times_s))
    picks[is_there] = np.arange(len(times_s))
    return texts.with_last("null"), picks


def _time_columns(times_s: Floats) -> tuple[Column, Column, Column]:
    """To the nearest millisecond, as `iso` has it."""
    seconds, milliseconds = np.divmod((to_microseconds(times_s) + 500) // 1000, 1000)
    minutes, seconds = np.divmod(seconds, 60)
    distinct, which = np.unique(minutes, return_inverse=True)
    openings = Texts.of(f'{{"time": "{minute}' for minute in distinct.astype("datetime64[m]").astype(str).tolist())
    return (openings, which), (_tables().seconds, seconds), (_tables().milliseconds, milliseconds)
