"""When the shutter was open, from a photograph's tags and the user's flags."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from tarvos3d.base.errors import InputError, require_between
from tarvos3d.base.language import to_translate, tr
from tarvos3d.formats.observations.options import LONGEST_EXPOSURE_S, TIME_MARKS, ReadOptions
from tarvos3d.photos.read.maker_tags import Composite
from tarvos3d.photos.read.tags import STRIPPED, Tags
from tarvos3d.sky.time import require_in_calendar, to_seconds
from tarvos3d.sky.zones import in_zone

# These cover the stamp alone. A wrong clock shifts all frames alike, which no scatter can stand for.
WHOLE_SECOND_SIGMA_S = 0.3
_FRACTION_SIGMA_S = 0.03
# No phone says which moment of a night-mode picture its time stands for.
_SPAN_SHARE, _SUM_SHARE = 0.3, 0.5
_UNKNOWN_SPAN_SIGMA_S = 3.0  # night modes run for 3 to 10 s, and on a tripod for longer
_ASTROPHOTOGRAPHY_SIGMA_S = 120.0  # it runs for up to four minutes


@dataclass(frozen=True)
class Stated:
    """What a frame's exposure follows from."""

    tags: Tags
    options: ReadOptions
    number: int


@dataclass(frozen=True)
class Exposure:
    start: datetime
    length_s: float
    sigma_s: float
    may_be_longer: bool = False  # it is one of several exposures, or their sum
    mark: str = "start"  # the moment that the camera's time is taken for
    length_sigma_s: float = 0.0

    @property
    def middle_s(self) -> float:
        return to_seconds(self.start) + self.length_s / 2

    def dial_sigma_s(self, after_s: float) -> float:
        """What the doubt of its length does to a moment so long after its start."""
        return self.length_sigma_s * abs(after_s / self.length_s - TIME_MARKS[self.mark])


def exposure_of(tags: Tags, options: ReadOptions, number: int) -> Exposure:
    """`number` counts the frames from 0, for those that carry no time."""
    length_s = tags.exposure_s or options.exposure_s
    if tags.time is not None:
        time, after_s = tags.time, 0.0
    elif options.first_time is None:
        also = "" if length_s else tr(" and `exposure_s`")
        remedy = tr("`first_time`{also}, and `interval_s` for a series.", also=also)
        if tags.is_from_exif and not length_s:
            raise InputError(
                tr("It carries no time. {stripped} Or give {remedy}", stripped=tr(STRIPPED), remedy=remedy)
            )
        raise InputError(tr("It carries no time. Give {remedy}", remedy=remedy))
    elif number and options.interval_s is None:
        raise InputError(tr("It carries no time. Give `interval_s`, the seconds from one frame's start to the next."))
    else:
        time, after_s = options.first_time, number * (options.interval_s or 0)
    if length_s is None:
        raise InputError(tr("It states no exposure. Give `exposure_s`."))
    require_between(length_s, 0, LONGEST_EXPOSURE_S, to_translate("The exposure in seconds"))
    require_in_calendar(to_seconds(time.replace(tzinfo=UTC)))
    time = time.astimezone(UTC) if time.tzinfo else in_zone(time, options.zone or UTC)
    time_mark = tags.time_mark or options.time_mark or "start"
    after_s += options.clock_offset_s - TIME_MARKS[time_mark] * length_s
    require_in_calendar(to_seconds(time) + after_s)
    sigma_s = _FRACTION_SIGMA_S if tags.has_fraction else WHOLE_SECOND_SIGMA_S
    may_be_longer = False
    if tags.composite:
        sigma_s = max(sigma_s, composite_sigma_s(tags.composite, length_s))
        may_be_longer = tags.composite.span_s is None or tags.composite.has_gaps_left_out
    return Exposure(
        time + timedelta(seconds=after_s), length_s, sigma_s, may_be_longer, time_mark, tags.exposure_sigma_s
    )


def composite_sigma_s(composite: Composite, length_s: float) -> float:
    if composite.is_astrophotography:
        return _ASTROPHOTOGRAPHY_SIGMA_S
    if composite.span_s is None:
        return max(length_s, _UNKNOWN_SPAN_SIGMA_S)
    return length_s * (_SUM_SHARE if composite.has_gaps_left_out else _SPAN_SHARE)
