"""What a pass search returns."""

from dataclasses import dataclass
from datetime import datetime
from enum import Enum

from tarvos3d.sky.site import compass


# Not frozen, which is slower to make: a catalogue has a quarter of a million points a day.
@dataclass(slots=True, unsafe_hash=True)
class Point:
    """Where a satellite stands in the sky at one time, as seen from the site of its pass.

    Attributes:
        time: An aware datetime, in UTC.
        alt_deg: The altitude above the level horizon, without refraction.
        az_deg: The azimuth, from north through east.
        compass: The nearest of the 16 compass points.

    >>> Point(datetime(2021, 9, 19, 18, 8, 31, tzinfo=UTC), alt_deg=40, az_deg=160).compass
    'SSE'
    """

    time: datetime
    alt_deg: float
    az_deg: float

    @property
    def compass(self) -> str:
        return compass(self.az_deg)


class Edge(Enum):
    """What begins or ends a visible span."""

    FLOOR = "floor"
    TWILIGHT = "twilight"
    SHADOW = "shadow"
    HORIZON = "horizon"  # the user's own
    SEARCH = "search"  # it goes on beyond the time searched


@dataclass(slots=True, unsafe_hash=True)
class VisibleSpan:
    """One unbroken stretch in which a satellite is sunlit in a dark sky. `magnitude` is its brightest."""

    first: Point
    last: Point
    peak: Point
    magnitude: float | None = None
    begins: Edge = Edge.FLOOR
    ends: Edge = Edge.FLOOR


@dataclass(slots=True, unsafe_hash=True)
class Pass:
    """One unbroken stretch above the altitude floor, as `find_passes` gives it.

    Attributes:
        satellite, norad_id: Its name, and its catalogue number or None.
        rise, set: The `Point` at which it crosses the floor. None where that lies outside the span searched.
        culmination: Its highest point within the span searched.
        visible: Whether it is sunlit in a dark sky at any time, and above the horizon if one was given.
        visible_from, visible_until, visible_peak: The first, the last and the highest such point, or None.
        visible_spans: The stretches in which it can be seen, each with its `first`, `peak` and `last` point. There are
            several for a high satellite that stays up for nights, or for one that dips into the Earth's shadow.
        magnitude: Its brightest while it can be seen. None if it cannot, or if its brightness is not known.
        magnitude_is_estimate: Whether that comes from satellites of the same kind.
        time_sigma_s: One standard deviation of the times, or None if that is not known.
        time_sigma_is_typical: Whether that is only what is typical of published elements of this age and drag.
        behind_horizon: Whether it could be seen, but stays behind the horizon that was given.

    >>> one = next(one for one in find_passes(iss, site, start) if one.visible)
    >>> print(f"{one.visible_from.time:%H:%M} UTC in the {one.visible_from.compass}")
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
    magnitude_is_estimate: bool = False
    visible_spans: tuple[VisibleSpan, ...] = ()
    visible_peak: Point | None = None
    time_sigma_is_typical: bool = False
    behind_horizon: bool = False

    @property
    def visible(self) -> bool:
        return self.visible_from is not None

    @property
    def first(self) -> Point:
        """Where to start looking: where it appears, or for a pass that cannot be seen, where it rises."""
        return self.visible_from or self.rise or self.culmination

    @property
    def peak(self) -> Point:
        """The highest point that can be seen, or for a pass that cannot, the culmination."""
        return self.visible_peak or self.culmination

    @property
    def last(self) -> Point:
        """Where it vanishes, or for a pass that cannot be seen, where it sets."""
        return self.visible_until or self.set or self.culmination


@dataclass(slots=True, unsafe_hash=True)
class TrainPass(Pass):
    """The pass of a train's lead, which stands for all its `members`. They begin with the lead's own."""

    members: tuple[Pass, ...] = ()
