"""Places written as codes: Maidenhead locators such as JN47, and plus codes such as 8FVC9G8F+6X."""

import re
from string import ascii_uppercase, digits
from typing import NamedTuple

from tarvos3d.base.errors import InputError, quoted
from tarvos3d.base.language import tr
from tarvos3d.inputs.places.coordinates import Position
from tarvos3d.sky.site import Site

_LOCATOR = re.compile(r"[A-Z]{2}\d{2}([A-Z]{2}(\d{2})?)?", re.IGNORECASE | re.ASCII)
# Each pair of characters, longitude first, divides the cell of the pair before into as many steps as it has symbols.
_LOCATOR_SYMBOLS = (ascii_uppercase[:18], digits, ascii_uppercase[:24], digits)

_PLUS_SYMBOLS = "23456789CFGHJMPQRVWX"
_PLUS_CODE = re.compile(
    rf"(?P<head>(?:[{_PLUS_SYMBOLS}]{{2}}){{2,4}})\+(?P<tail>[{_PLUS_SYMBOLS}]{{2,7}})(?:[ ,]+(?P<town>.+))?",
    re.IGNORECASE,
)
_FULL_HEAD = 8  # characters before the plus. A short code leaves out the first, and names a town instead
_PAIRED = 10  # so many characters alternate between latitude and longitude, down to 14 m
_FIRST_STEP_DEG = 20
_ROWS, _COLUMNS = 5, 4  # into which each later character divides the cell


class Cell(NamedTuple):
    south_deg: float
    west_deg: float
    height_deg: float
    width_deg: float

    @property
    def middle(self) -> Position:
        return Position(self.south_deg + self.height_deg / 2, self.west_deg + self.width_deg / 2)


def is_locator(text: str) -> bool:
    return bool(_LOCATOR.fullmatch(text))


def locator_cell(text: str) -> Cell:
    west_deg, south_deg, width_deg, height_deg = -180.0, -90.0, 360.0, 180.0
    for symbols, east, north in zip(_LOCATOR_SYMBOLS, text.upper()[::2], text.upper()[1::2], strict=False):
        if east not in symbols or north not in symbols:
            raise InputError(
                tr(
                    "{text} is not a Maidenhead locator: the letters {east}{north} must be from {symbols} to "
                    "{other_symbols}. Write one like JN47 or FN31pr. If it is a postcode, write the town.",
                    text=quoted(text),
                    east=east,
                    north=north,
                    symbols=symbols[0],
                    other_symbols=symbols[-1],
                ),
                "site",
            )
        width_deg /= len(symbols)
        height_deg /= len(symbols)
        west_deg += width_deg * symbols.index(east)
        south_deg += height_deg * symbols.index(north)
    return Cell(south_deg, west_deg, height_deg, width_deg)


class PlusCode(NamedTuple):
    """An Open Location Code."""

    symbols: str  # without the plus
    left_out: int  # how many of the first are missing
    town: str  # that follows a short code

    def position(self, near: Site | None = None) -> Position:
        """The middle of its cell. A short code repeats round the Earth, and means the cell nearest to `near`."""
        lat_deg, lon_deg, _ = self._cell().middle
        if near is None:
            return Position(lat_deg, lon_deg)
        period_deg = _step_deg(self.left_out - 1)
        lat_deg += period_deg * round((near.lat_deg - lat_deg) / period_deg)
        lon_deg += period_deg * round((near.lon_deg - lon_deg) / period_deg)
        return Position(lat_deg, (lon_deg + 180) % 360 - 180)

    def _cell(self) -> Cell:
        south_deg, west_deg = -90.0, -180.0
        height_deg = width_deg = _step_deg(_PAIRED - 1)
        for index, symbol in enumerate(self.symbols, self.left_out):
            value = _PLUS_SYMBOLS.index(symbol)
            if index >= _PAIRED:
                height_deg, width_deg = height_deg / _ROWS, width_deg / _COLUMNS
                south_deg += height_deg * (value // _COLUMNS)
                west_deg += width_deg * (value % _COLUMNS)
            elif index % 2 == 0:
                south_deg += _step_deg(index) * value
            else:
                west_deg += _step_deg(index) * value
        if south_deg >= 90 or west_deg >= 180:
            raise InputError(
                tr("This plus code lies outside the Earth's grid. Check its first two characters."), "site"
            )
        return Cell(south_deg, west_deg, height_deg, width_deg)


def _step_deg(index: int) -> float:
    return _FIRST_STEP_DEG / len(_PLUS_SYMBOLS) ** (index // 2)


def plus_code_in(text: str) -> PlusCode | None:
    found = _PLUS_CODE.fullmatch(text)
    if not found:
        return None
    return PlusCode((found["head"] + found["tail"]).upper(), _FULL_HEAD - len(found["head"]), found["town"] or "")
