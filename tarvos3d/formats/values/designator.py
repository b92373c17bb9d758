"""The international designator: a launch's year and number, and the letters of one of its pieces."""

import re

from tarvos3d.formats.values.years import full_year

_LONG = re.compile(r"(19[5-9]\d|20\d\d)[ -]?(\d{3}) ?([A-Z]{0,3})", re.ASCII)
_SHORT = re.compile(r"(\d\d)[ -]?(\d{3}) ?([A-Z]{1,3})", re.ASCII)  # as in TLEs and IOD lines


def designator_in(text: str) -> str | None:
    """Like 1998-067A, or 1998-067 for a whole launch. None if the text is neither."""
    text = text.strip().upper()
    if found := _LONG.fullmatch(text):
        return f"{found[1]}-{found[2]}{found[3]}"
    if found := _SHORT.fullmatch(text):
        return f"{full_year(found[1])}-{found[2]}{found[3]}"
    return None
