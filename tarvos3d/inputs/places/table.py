"""The table of towns in models/towns.npz, which scripts/assets/towns.py builds.

Every column is compressed by itself and read when first needed, so a question pays only for what it uses.
"""

from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tarvos3d.base.folders import MODELS_DIR
from tarvos3d.sky.site import Site

TABLE_FILE = "towns.npz"
STEPS_PER_DEG = 100_000  # GeoNames gives five decimals
NAMES_PER_BLOCK = 8192  # names are only ever shown, a few at a time, so they are stored in blocks

Rows = NDArray[np.intp]


class Area(NamedTuple):
    """A state, province or the like, in its country. The keys are plain spellings, with spaces between them."""

    region: str
    country: str
    region_code: str
    country_code: str
    region_keys: str
    country_keys: str


@dataclass(frozen=True)
class Town:
    name: str
    area: Area
    site: Site
    zone: str

    @property
    def label(self) -> str:
        """A town's full name, such as "Denver, Colorado, United States", with no name twice."""
        names = dict.fromkeys([self.name, self.area.region, self.area.country])
        return ", ".join(name for name in names if name)


class Lines:
    """A column of text, a line for each row. It is searched as one block, because splitting it is slow."""

    def __init__(self, data: NDArray[np.uint8]) -> None:
        self._text = data.tobytes()
        self._breaks = np.flatnonzero(data == ord("\n"))  # one before each line, and one after the last

    def __getitem__(self, row: int) -> str:
        return self._text[self._breaks[row] + 1 : self._breaks[row + 1]].decode()

    def all(self) -> list[str]:
        return self._text.decode().split("\n")[1:-1]

    def rows_with(self, wanted: str) -> Rows:
        """The rows that hold this text. A line break in it stands for the start or the end of a line."""
        encoded = wanted.encode(errors="surrogatepass")
        starts = []
        start = self._text.find(encoded)
        while start >= 0:
            starts.append(start)
            start = self._text.find(encoded, start + 1)
        return np.searchsorted(self._breaks, starts, side="right") - 1


def _stored(column: str) -> NDArray:
    with np.load(MODELS_DIR / TABLE_FILE) as table:
        return table[column]


@cache
def lines(column: str) -> Lines:
    return Lines(_stored(column))


@cache
def numbers(column: str) -> NDArray[np.signedinteger]:
    """A column of integers. The file keeps all lowest bytes together, and so on, since that compresses better."""
    planes = _stored(column)
    return np.column_stack(list(planes)).view(f"<i{len(planes)}").ravel()


@cache
def city_count() -> int:
    """The table begins with this many cities: GeoNames' list of capitals and of towns above 15,000 people."""
    return int(_stored("city_count"))


def area_at(area_row: int) -> Area:
    return Area(*lines("areas")[area_row].split("\t"))


def town_at(row: int) -> Town:
    site = Site(
        int(numbers("lat")[row]) / STEPS_PER_DEG,
        int(numbers("lon")[row]) / STEPS_PER_DEG,
        float(numbers("elevation_m")[row]),
    )
    block, row_in_block = divmod(row, NAMES_PER_BLOCK)
    name = lines(f"name_{block}")[row_in_block]
    return Town(name, area_at(numbers("area")[row]), site, zone_at(row))


def zone_at(row: int) -> str:
    return lines("zones")[numbers("zone")[row]]
