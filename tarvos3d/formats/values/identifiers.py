"""What a satellite is known by: its catalogue number, also as Alpha-5, and its international designator."""

import re
from functools import cache

from tarvos3d.base.errors import InputError, quoted
from tarvos3d.base.language import tr

FIRST_LAUNCH_YEAR = 1957
LAST_TWO_DIGIT_YEAR = FIRST_LAUNCH_YEAR + 99

_LONG = re.compile(r"(19[5-9]\d|20\d\d)[ -]?(\d{3}) ?([A-Z]{0,3})", re.ASCII)
_SHORT = re.compile(r"(\d\d)[ -]?(\d{3}) ?([A-Z]{1,3})", re.ASCII)  # as in TLEs and IOD lines

NUMBER_CHARACTERS = 5
UNKNOWN_SATELLITE = 99_999
_ALPHA_5 = "0123456789ABCDEFGHJKLMNPQRSTUVWXYZ"  # the first of five characters: A0000 is 100000
_FIRST_PLACE = 10_000
LARGEST_ALPHA_5 = len(_ALPHA_5) * _FIRST_PLACE - 1
_TYPED = re.compile(r"[0-9]{1,9}|[A-HJ-NP-Z][0-9]{4}")


@cache
def full_year(two_digits: str) -> int:
    """The one in the century that began with the first satellite."""
    return FIRST_LAUNCH_YEAR + (int(two_digits) - FIRST_LAUNCH_YEAR) % 100


def designator_in(text: str) -> str | None:
    """The designator in a form like 1998-067A, or 1998-067 for a whole launch. None if the text is neither."""
    text = text.strip().upper()
    if found := _LONG.fullmatch(text):
        return f"{found[1]}-{found[2]}{found[3]}"
    if found := _SHORT.fullmatch(text):
        return f"{full_year(found[1])}-{found[2]}{found[3]}"
    return None


def catalogue_number(text: str) -> int:
    text = text.strip()
    if text[0].isdigit():
        return int(text)
    if text[0] not in _ALPHA_5 or len(text) != NUMBER_CHARACTERS:
        raise InputError(tr("{text} is no catalogue number.", text=quoted(text)))
    return _ALPHA_5.index(text[0]) * _FIRST_PLACE + int(text[1:])


def number_in(typed: str) -> int | None:
    """None if the text is something else, such as a name."""
    text = typed.upper()
    return catalogue_number(text) if _TYPED.fullmatch(text) else None


def five_characters(norad_id: int) -> str:
    if not 0 <= norad_id <= LARGEST_ALPHA_5:
        raise InputError(
            tr("The number {norad_id} does not fit into this format. Choose OMM or CSV.", norad_id=norad_id), "format"
        )
    first, rest = divmod(norad_id, _FIRST_PLACE)
    return f"{_ALPHA_5[first]}{rest:04d}"
