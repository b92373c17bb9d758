"""How a message names a setting, for the terminal and the window.

Messages below them have the Python keyword in backticks, alone or with a value: `zone`, `date_order=dmy`. A Python
caller reads them as they stand.
"""

import re
from collections.abc import Callable

# The field of each keyword, as in `InputError.field`.
FIELDS = {
    "annotate": "annotate",
    "clock_offset_s": "clock-offset",
    "date_order": "date-order",
    "designator": "designator",
    "direction": "direction",
    "exposure_s": "exposure",
    "first_time": "first-time",
    "focal_length_mm": "focal-length",
    "ignore_checksums": "ignore-checksums",
    "interval_s": "interval",
    "norad_id": "norad-id",
    "override": "override",
    "point": "point",
    "ra_unit": "ra-unit",
    "site": "site",
    "stations": "sites",
    "time_mark": "time-mark",
    "trail": "trail",
    "zone": "tz",
}
_ONLY_OF_MEASURE = ("override", "point", "trail")
_REFERENCE = re.compile(rf"`({'|'.join(FIELDS)})(?:=([^`]+))?`")


def with_fields_named(message: str, name: Callable[[str, str | None], str]) -> str:
    """`name` gives the words for a field, and for its value if the message has one."""
    return _REFERENCE.sub(lambda found: name(FIELDS[found[1]], found[2]), message)


def names_a_field(message: str) -> bool:
    return bool(_REFERENCE.search(message))


def with_flags(message: str) -> str:
    def flag(field: str, value: str | None) -> str:
        words = f"--{field} {value}" if value else f"--{field}"
        return f"'measure {words}'" if field in _ONLY_OF_MEASURE else words

    return with_fields_named(message, flag)
