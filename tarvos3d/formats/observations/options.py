"""What a user can say about observation files that the files do not say themselves."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime, tzinfo

from tarvos3d.base.errors import InputError, quoted, require_between
from tarvos3d.base.language import to_translate, tr
from tarvos3d.base.limits import MAX_CLOCK_OFFSET_S
from tarvos3d.sky.site import Site

# How much of the exposure has passed at the time written.
TIME_MARKS = {"start": 0.0, "middle": 0.5, "end": 1.0}
RA_UNITS = ("deg", "hours")
DATE_ORDERS = ("dmy", "mdy")
DIRECTIONS = ("left", "right", "up", "down")
SHORTEST_EXPOSURE_S, LONGEST_EXPOSURE_S = 0.001, 10_000  # wide enough for intervals and focal lengths too


@dataclass(frozen=True)
class ReadOptions:
    site: Site | None = None  # of observations that name none
    zone: tzinfo | None = None  # of times that name none; None is UTC, with a notice
    clock_offset_s: float = 0.0  # added to every time
    time_mark: str | None = None  # None is the start, or the middle for JD_UTC
    exposure_s: float | None = None
    # Tables and IOD lines
    ra_unit: str | None = None
    date_order: str | None = None
    stations: Mapping[int, Site] | None = None
    by_eye: bool = False  # altitudes and azimuths are estimates
    satellite: str | None = None  # which one to take from a logbook
    # Photographs
    direction: str | None = None  # of flight, in the picture
    focal_length_mm: float | None = None
    first_time: datetime | None = None  # for frames that carry no time
    interval_s: float | None = None  # from one such frame to the next
    override: bool = False  # these options win over what photographs state
    # Of "site" and "tz", those that come from the settings or the window's state. They never override.
    saved: frozenset[str] = frozenset()
    trail: int | None = None  # which of a single photograph's lines to take, from 1

    def __post_init__(self) -> None:
        limit_s = MAX_CLOCK_OFFSET_S
        require_between(
            self.clock_offset_s, -limit_s, limit_s, to_translate("The clock offset in seconds"), "clock-offset"
        )
        for number, what, field in (
            (self.exposure_s, tr("The exposure in seconds"), "exposure"),
            (self.interval_s, tr("The interval in seconds"), "interval"),
            (self.focal_length_mm, tr("The focal length in mm"), "focal-length"),
        ):
            if number is not None:
                require_between(number, SHORTEST_EXPOSURE_S, LONGEST_EXPOSURE_S, what, field)
        for choice, choices, field in (
            (self.time_mark, tuple(TIME_MARKS), "time-mark"),
            (self.ra_unit, RA_UNITS, "ra-unit"),
            (self.date_order, DATE_ORDERS, "date-order"),
            (self.direction, DIRECTIONS, "direction"),
        ):
            if choice is not None and choice not in choices:
                raise InputError(
                    tr("{choice} is not one of {choices}.", choice=quoted(str(choice)), choices=", ".join(choices)),
                    field,
                )

    def given(self, *keywords: str) -> str:
        """Those of these options that have a value, as a message lists them. Empty if there is none."""
        return " and ".join(f"`{keyword}`" for keyword in keywords if getattr(self, keyword))
