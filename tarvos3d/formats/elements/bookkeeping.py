"""The fields of an element set that SGP4 does not use. An orbit drops them, but other programs need them in a copy."""

from contextlib import suppress
from typing import Any, NamedTuple

# In the order of Bookkeeping.
BOOKKEEPING_KEYS = ("MEAN_MOTION_DOT", "MEAN_MOTION_DDOT", "REV_AT_EPOCH", "ELEMENT_SET_NO", "CLASSIFICATION_TYPE")


class Bookkeeping(NamedTuple):
    """The defaults are for an orbit of our own. The derivatives are halved and divided by six, as in a TLE."""

    motion_dot: float = 0.0  # revolutions per day²
    motion_ddot: float = 0.0  # revolutions per day³
    revolution: int = 0
    set_number: int = 999
    classification: str = "U"


NO_BOOKKEEPING = Bookkeeping()


def bookkeeping_of(fields: dict[str, Any]) -> Bookkeeping:
    """Of an OMM. It is all left out if a part is damaged."""
    stated: dict[str, Any] = dict(zip(BOOKKEEPING_KEYS, NO_BOOKKEEPING, strict=True)) | fields
    dot, ddot, revolution, set_number, classification = (stated[key] for key in BOOKKEEPING_KEYS)
    with suppress(ValueError, TypeError, OverflowError):
        kept = Bookkeeping(float(dot), float(ddot), int(revolution), int(set_number), classification)
        fits_a_tle = abs(kept.motion_dot) < 1 and abs(kept.motion_ddot) < 1 and classification in ("U", "C", "S")
        if fits_a_tle:
            return kept
    return NO_BOOKKEEPING
