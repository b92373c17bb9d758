"""What a pass search returns."""

from dataclasses import dataclass
from datetime import datetime

from tarvos3d.sky.site import compass


# Not frozen, which is slower to make: a catalogue has a quarter of a million points a day.
@dataclass(slots=True, unsafe_hash=True)
class Point:
    """Where a satellite stands in the sky at one time."""

    time: datetime
    alt_deg: float
    az_deg: float

    @property
    def compass(self) -> str:
        return compass(self.az_deg)


@dataclass(slots=True, unsafe_hash=True)
class Pass:
    """One unbroken stretch above the altitude floor.

    `rise` and `set` are None where they lie outside the span searched. `visible_from` and `visible_until` are the
    first and last moment at which the satellite is sunlit in a dark sky, and `magnitude` is its brightest between.
    """

    satellite: str
    norad_id: int | None
    rise: Point | None
    culmination: Point
    set: Point | None
    visible_from: Point | None = None
    visible_until: Point | None = None
    magnitude: float | None = None
    time_sigma_s: float | None = None

    @property
    def visible(self) -> bool:
        return self.visible_from is not None
