"""Years that are written with two digits."""

from functools import cache

FIRST_LAUNCH_YEAR = 1957
LAST_TWO_DIGIT_YEAR = FIRST_LAUNCH_YEAR + 99


@cache
def full_year(two_digits: str) -> int:
    """The one in the century that began with the first satellite."""
    return FIRST_LAUNCH_YEAR + (int(two_digits) - FIRST_LAUNCH_YEAR) % 100
