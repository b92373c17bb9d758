"""Numbers with a decimal point or comma."""

import math
import re

from tarvos3d.base.errors import InputError, quoted
from tarvos3d.base.language import tr
from tarvos3d.base.text import tidy

_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?", re.ASCII)
# Only where the groups cannot be decimals: with another decimal mark, with several groups, or split by ' or a space.
_GROUPED = re.compile(
    r"[+-]?[1-9]\d{0,2}(?P<mark>[.,'’ ])\d{3}(?P<more>(?P=mark)\d{3})*(?P<rest>(?!(?P=mark))[.,]\d+)?"
)
_LONGEST_NUMBER = 50


def parse_number(text: str, field: str | None = None) -> float:
    cleaned = tidy(text).strip()
    grouped = _GROUPED.fullmatch(cleaned)
    if grouped and (grouped["more"] or grouped["rest"] or grouped["mark"] not in ".,"):
        cleaned = cleaned.replace(grouped["mark"], "")
    cleaned = cleaned.replace(",", ".")
    if len(cleaned) > _LONGEST_NUMBER or not _PLAIN.fullmatch(cleaned) or not math.isfinite(float(cleaned)):
        raise InputError(tr("{text} is not a number. Write one like 421.4.", text=quoted(text)), field)
    return float(cleaned)


def is_number(text: str) -> bool:
    try:
        parse_number(text)
    except InputError:
        return False
    return True


def starts_as_number(text: str) -> bool:
    return bool(re.match(r"[+-]?\d", text))


def ungrouped_metres(text: str, has_decimal_commas: bool) -> str:
    """In an elevation of 1,100 or 1.100, a mark that the file does not use for decimals groups thousands."""
    mark = "." if has_decimal_commas else ","
    return re.sub(rf"^([1-9]\d?)[{mark}](?=\d{{3}} ?(m|ft)?$)", r"\1", text)


def parse_quantity(text: str, units: dict[str, float], field: str | None = None, default: float = 1.0) -> float:
    """A number that may be followed by one of the units, each with its factor."""
    lowered = text.strip().lower()
    for unit in sorted(units, key=len, reverse=True):
        if lowered.endswith(unit) and is_number(lowered.removesuffix(unit)):
            return parse_number(lowered.removesuffix(unit)) * units[unit]
    if units and re.fullmatch(r"[+-]?[\d.,]+ ?[a-z]+", lowered):
        raise InputError(
            tr(
                "{text} has a unit that is not read here. Give it in {units}.",
                text=quoted(text),
                units=next(iter(units)),
            ),
            field,
        )
    return parse_number(text, field) * default
