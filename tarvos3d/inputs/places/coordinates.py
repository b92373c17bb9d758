"""A site from its latitude, longitude and perhaps elevation, or from a Maidenhead locator such as JN47."""

import re
from string import ascii_uppercase, digits

from tarvos3d.base.errors import InputError, quoted
from tarvos3d.formats.values.angles import parse_coordinate
from tarvos3d.formats.values.numbers import parse_quantity
from tarvos3d.sky.site import Site

HOW = "Write a town's name, or latitude, longitude and perhaps metres, like 47.41,9.54,1100 or 33.9S,18.6E."
_METRES_PER_UNIT = {"m": 1, "ft": 0.3048}
# Two coordinates that each end with their hemisphere, and perhaps an elevation.
_LETTERED = re.compile(r"([^NSEWO]+[NSEWO])[,\s]*([^NSEWO]+[NSEWO])[,\s]*(.*)")
_NUMBER = re.compile(r"\d|\b(nan|inf)\s*,|,\s*(nan|inf)\b", re.IGNORECASE)
_OPENING = re.compile(r"\W*([NSEWO]\W*)?\d|\W*(nan|inf|lat|latitude)\b", re.IGNORECASE)
_LETTER_O = re.compile(r"(?<![a-z])o(?![a-z])", re.IGNORECASE)

_SHAPE = re.compile(r"[A-Z]{2}\d{2}([A-Z]{2}(\d{2})?)?", re.IGNORECASE | re.ASCII)
# Each pair of characters, longitude first, divides the cell of the pair before into as many steps as it has symbols.
_SYMBOLS = (ascii_uppercase[:18], digits, ascii_uppercase[:24], digits)


def has_number(text: str) -> bool:
    return bool(_NUMBER.search(text))


def opens_like_coordinates(text: str) -> bool:
    return has_number(text) and bool(_OPENING.match(text))


def has_letter_o(text: str) -> bool:
    """Whether a hemisphere is given as O, which is east in some languages and west in others."""
    return bool(_LETTER_O.search(text))


def parse_coordinates(text: str) -> Site:
    parts = _parts(text)
    if len(parts) not in (2, 3):
        raise InputError(f"{quoted(text)} is not a site. {HOW} Use decimal points, or ; between the parts.", "site")
    (first, first_axis), (second, second_axis) = (parse_coordinate(part, "site") for part in parts[:2])
    if first_axis and first_axis == second_axis:
        raise InputError(f"{quoted(text)} needs one of N or S and one of E or W.", "site")
    if first_axis == "lon" or second_axis == "lat":
        first, second = second, first
    if not parts[2:]:
        return Site(first, second)
    return Site(first, second, parse_quantity(parts[2], _METRES_PER_UNIT, "site"))


def _parts(text: str) -> list[str]:
    if ";" in text:
        return text.split(";")
    if not re.search(r"m ?\d", text):  # after minutes, an s means seconds
        text = re.sub(r"(?<![a-z])[nsewo](?![a-z])", lambda letter: letter[0].upper(), text)
    lettered = _LETTERED.fullmatch(text)
    if lettered:
        return [part for part in lettered.groups() if part]
    if "." not in text and re.search(r"\d,\d.*[ /]", text):  # decimal commas, so a space parts the numbers
        return re.split(r",? ?/ ?|,? ", text)
    if "," in text:
        return text.split(",")
    if leading := re.fullmatch(r"([NS][^EWO]+)([EWO].+)", text):
        return list(leading.groups())
    return text.replace("/", " ").split()


def is_locator(text: str) -> bool:
    return bool(_SHAPE.fullmatch(text))


def parse_locator(text: str) -> Site:
    """The middle of the locator's cell."""
    west_deg, south_deg, width_deg, height_deg = -180.0, -90.0, 360.0, 180.0
    for symbols, east, north in zip(_SYMBOLS, text.upper()[::2], text.upper()[1::2], strict=False):
        if east not in symbols or north not in symbols:
            raise InputError(
                f"{quoted(text)} is not a Maidenhead locator: the letters {east}{north} must be from "
                f"{symbols[0]} to {symbols[-1]}. Write one like JN47 or FN31pr.",
                "site",
            )
        width_deg /= len(symbols)
        height_deg /= len(symbols)
        west_deg += width_deg * symbols.index(east)
        south_deg += height_deg * symbols.index(north)
    return Site(south_deg + height_deg / 2, west_deg + width_deg / 2)
