"""Postcodes. None is looked up: they are only told from coordinates and locators, and taken off a town's name."""

import re

_FORMS = (
    r"[A-Z]{1,2}\d[A-Z\d]? ?\d[A-Z]{2}",  # British
    r"[A-Z]\d[A-Z] ?\d[A-Z]\d",  # Canadian
    r"[A-Z]\d\d ?[A-Z\d]{4}",  # Irish
    r"[A-Z]{1,2}\d[A-Z\d]?",  # the first half of a British one
    r"\d{4} ?(?-i:[A-Z]{2})(?=$| )",  # Dutch
    r"(?:[A-Z]{1,2}-)?(?:\d{2,5}-\d{3,4}|\d{3} \d\d|\d{4,6})",  # all digits, perhaps after the country's letters
)
_POSTCODE = re.compile(rf"(?<![^ ,])(?:{'|'.join(_FORMS)})(?![^ ,])", re.IGNORECASE | re.ASCII)
_WORD = re.compile(r"[^\W\d_]{3}|[^\W\x00-\u024f]{2}")  # of a name, and no unit or hemisphere
# The British postal areas whose letters a locator can have too.
_AREAS_LIKE_LOCATORS = """
    AB AL BA BB BD BH BL BN BR CA CB CF CH CM CO CR DA DD DE DG DH DL DN EH EN FK GL HA HD HG HP HR IG IM IP JE KA LA
    LD LE LL LN ME MK ML NE NG NN NP NR OL PA PE PH PL PO PR RG RH RM
"""


def is_postcode(text: str) -> bool:
    return bool(_POSTCODE.fullmatch(text))


def may_be_postcode(locator: str) -> bool:
    """Whether it is also the first half of a British postcode, such as EH12."""
    return bool(re.fullmatch(r"\D\D[1-9]\d", locator)) and locator[:2].upper() in _AREAS_LIKE_LOCATORS.split()


def town_in_address(text: str) -> str | None:
    """The text without its postcode, and without a street and number before a comma. None if it has no postcode."""
    postcodes = list(_POSTCODE.finditer(text))
    if not postcodes:
        return None
    last = postcodes[-1]  # a house's number can look like one
    parts = [" ".join(part.split()) for part in (text[: last.start()] + text[last.end() :]).split(",")]
    parts = [part for part in parts if part]
    if len(parts) > 1 and re.search(r"\d", parts[0]):
        del parts[0]
    if not parts or not _WORD.search(parts[0]) or re.search(r"\d", parts[0]):
        return None
    return ", ".join(parts)
