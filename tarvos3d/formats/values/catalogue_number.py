"""A satellite's catalogue number, also in the Alpha-5 form that fits six digits into five characters."""

import re

from tarvos3d.base.errors import InputError, quoted

NUMBER_CHARACTERS = 5
UNKNOWN_SATELLITE = 99_999
_ALPHA_5 = "0123456789ABCDEFGHJKLMNPQRSTUVWXYZ"  # the first of five characters: A0000 is 100000
_FIRST_PLACE = 10_000
LARGEST_ALPHA_5 = len(_ALPHA_5) * _FIRST_PLACE - 1
_TYPED = re.compile(r"[0-9]{1,9}|[A-HJ-NP-Z][0-9]{4}")


def catalogue_number(text: str) -> int:
    text = text.strip()
    if text[0].isdigit():
        return int(text)
    if text[0] not in _ALPHA_5 or len(text) != NUMBER_CHARACTERS:
        raise InputError(f"{quoted(text)} is no catalogue number.")
    return _ALPHA_5.index(text[0]) * _FIRST_PLACE + int(text[1:])


def number_in(typed: str) -> int | None:
    """None if the text is something else, such as a name."""
    text = typed.upper()
    return catalogue_number(text) if _TYPED.fullmatch(text) else None


def five_characters(norad_id: int) -> str:
    if not 0 <= norad_id <= LARGEST_ALPHA_5:
        raise InputError(f"The number {norad_id} does not fit into this format. Choose OMM or CSV.", "format")
    first, rest = divmod(norad_id, _FIRST_PLACE)
    return f"{_ALPHA_5[first]}{rest:04d}"
