"""Reads Natural Earth's lakes from Marble's PN2 file, whose numbers are big-endian and in half minutes of arc."""

import io
import struct
from pathlib import Path

import numpy as np

_STEPS_PER_DEG = 120
_ISLAND, _GROUP = 3, 4  # kinds of record; a group only announces the rings that follow


def rings(path: Path) -> tuple[list[np.ndarray], list[np.ndarray]]:
    """Shores and islands, as closed lines of longitude and latitude. Some lakes are there twice."""
    stream = io.BytesIO(path.read_bytes())

    def read(layout: str) -> tuple[int, ...]:
        return struct.unpack(f">{layout}", stream.read(struct.calcsize(f">{layout}")))

    version, _, has_colours = read("BI?")
    if version != 2 or has_colours:
        raise ValueError(f"{path} has another layout than is known here.")
    shores, islands = [], []
    while stream.tell() < len(stream.getbuffer()):
        kind, _ = read("BI")
        if kind == _GROUP:
            read("B")
            continue
        points = []
        for _ in range(*read("I")):  # a point in full, and some that are given by their offsets from it
            lat, lon, followers = read("hhh")
            offsets = [(0, 0), *(read("bb") for _ in range(followers))]
            points += [(lon + east, lat + north) for north, east in offsets]
        (islands if kind == _ISLAND else shores).append(np.array([*points, points[0]]) / _STEPS_PER_DEG)
    return shores, islands
