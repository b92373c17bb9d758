"""A latitude, a longitude and perhaps an elevation, as people type them."""

import re
from typing import NamedTuple

from tarvos3d.base.errors import InputError, quoted
from tarvos3d.base.language import to_translate, tr
from tarvos3d.formats.values.angles import parse_coordinate
from tarvos3d.formats.values.numbers import parse_quantity, ungrouped_metres

HOW = to_translate(
    "Write a town's name, or latitude, longitude and perhaps metres, like 47.41,9.54,1100 or 33.9S,18.6E."
)
_METRES_PER_UNIT = {"m": 1, "ft": 0.3048}
# Two coordinates that each end with their hemisphere, and perhaps an elevation.
_LETTERED = re.compile(r"([^NSEWO]+[NSEWO])[,\s]*([^NSEWO]+[NSEWO])[,\s]*(.*)")
_NUMBER = re.compile(r"\d|\b(nan|inf)\s*,|,\s*(nan|inf)\b", re.IGNORECASE)
_OPENING = re.compile(r"\W*([NSEWO]\W*)?\d|\W*(nan|inf|lat|latitude)\b", re.IGNORECASE)
_LETTER_O = re.compile(r"(?<![a-z])o(?![a-z])", re.IGNORECASE)


class Position(NamedTuple):
    """A site as it was given, which may be without an elevation."""

    lat_deg: float
    lon_deg: float
    elevation_m: float | None = None


def has_number(text: str) -> bool:
    return bool(_NUMBER.search(text))


def opens_like_coordinates(text: str) -> bool:
    return has_number(text) and bool(_OPENING.match(text))


def has_letter_o(text: str) -> bool:
    """Whether a hemisphere is given as O, which is east in some languages and west in others."""
    return bool(_LETTER_O.search(text))


def parse_coordinates(text: str) -> Position:
    parts = _parts(text)
    if len(parts) not in (2, 3):
        raise InputError(
            tr(
                "{text} is not a site. {how} Use decimal points, or ; between the parts.",
                text=quoted(text),
                how=tr(HOW),
            ),
            "site",
        )
    (first, first_axis), (second, second_axis) = (parse_coordinate(part, "site") for part in parts[:2])
    if first_axis and first_axis == second_axis:
        raise InputError(tr("{text} needs one of N or S and one of E or W.", text=quoted(text)), "site")
    if first_axis == "lon" or second_axis == "lat":
        first, second = second, first
    if not parts[2:]:
        return Position(first, second)
    return Position(first, second, parse_elevation_m(parts[2], has_decimal_commas="," in parts[0] + parts[1]))


def parse_elevation_m(text: str, has_decimal_commas: bool = False) -> float:
    return parse_quantity(ungrouped_metres(text.strip(), has_decimal_commas), _METRES_PER_UNIT, "site")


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
