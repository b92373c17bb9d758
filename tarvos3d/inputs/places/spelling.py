"""The ways to write one name."""

import re
import unicodedata

# Each row holds first words that stand for one another.
_SAME_WORDS = (("st", "saint", "sankt", "sint"), ("ste", "sainte"), ("mt", "mount"), ("ft", "fort"))
_FIRST_WORD = re.compile(r"(\w+)[. -]+(.+)")


def plain(text: str) -> str:
    """The name without case, accents, spaces or punctuation."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKD", text.casefold()))


def respellings(name: str) -> list[str]:
    """Other plain forms of a name that begins with a word such as St, Saint or Sankt."""
    found = _FIRST_WORD.fullmatch(name.casefold())
    if not found:
        return []
    first, rest = found.groups()
    for words in _SAME_WORDS:
        if first in words:
            return [word + plain(rest) for word in words if word != first]
    return []
