"""Which passes are worth going out for."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import UTC, datetime, time, timedelta, tzinfo

from tarvos3d.base.errors import require_between
from tarvos3d.base.language import to_translate
from tarvos3d.passes.records import Pass

NAKED_EYE_MAG = 4.0  # what can be followed from the edge of a town
_DAY, _INSTANT = timedelta(days=1), timedelta(seconds=1)


@dataclass(frozen=True)
class PassFilter:
    """Limits on a pass, each None for no limit. Of a visible pass, only the part that can be seen counts.

    `between` holds two times on the clocks of `zone`, and may cross midnight. A pass is kept if any of it falls there.
    """

    max_mag: float | None = None
    min_peak_deg: float | None = None
    between: tuple[time, time] | None = None
    zone: tzinfo = UTC

    def __post_init__(self) -> None:
        if self.max_mag is not None:
            require_between(self.max_mag, -30, 100, to_translate("The faintest magnitude"), "max-mag")
        if self.min_peak_deg is not None:
            require_between(self.min_peak_deg, -10, 90, to_translate("The lowest peak"), "min-peak")

    def keeps(self, pass_: Pass) -> bool:
        """A pass of unknown brightness fails any `max_mag`; `count_unknown` says how many did."""
        if self.max_mag is not None and (pass_.magnitude is None or pass_.magnitude > self.max_mag):
            return False
        if self.min_peak_deg is not None and pass_.peak.alt_deg < self.min_peak_deg:
            return False
        if self.between is None:
            return True
        stretches = [(span.first, span.last) for span in pass_.visible_spans] or [(pass_.first, pass_.last)]
        return any(_overlaps(first.time, last.time, self.between, self.zone) for first, last in stretches)

    def count_unknown(self, passes: Iterable[Pass]) -> int:
        """How many visible passes are left out only because nobody knows how bright they are."""
        if self.max_mag is None:
            return 0
        others = replace(self, max_mag=None)
        return sum(pass_.visible and pass_.magnitude is None and others.keeps(pass_) for pass_ in passes)


def _overlaps(first: datetime, last: datetime, between: tuple[time, time], zone: tzinfo) -> bool:
    if first.astimezone(zone).utcoffset() != last.astimezone(zone).utcoffset():  # the clocks change on the way
        middle = first + (last - first) / 2
        halves = [(first, middle), (middle, last)] if last - first > _INSTANT else []
        return any(_overlaps(*half, between, zone) for half in halves)
    # Without their zone, times count as the clock on the wall does.
    first, last = first.astimezone(zone).replace(tzinfo=None), last.astimezone(zone).replace(tzinfo=None)
    opens, closes = (datetime.combine(first.date(), clock) for clock in between)
    open_for = (closes - opens) % _DAY or _DAY
    since_opening = (first - opens) % _DAY
    return since_opening <= open_for or since_opening + (last - first) >= _DAY
