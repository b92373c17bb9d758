"""What to do about an uncertain prediction."""

from collections.abc import Sequence
from datetime import datetime, timedelta, tzinfo

from tarvos3d.passes.coming import Arrival
from tarvos3d.passes.records import Pass
from tarvos3d.sky.time import HOUR_S, duration_text, local
from tarvos3d.wording.phrases import percent

VAGUE_S = 30.0  # from this sigma on, the two sigmas either way amount to minutes
_HOPELESS_S = 3 * HOUR_S  # beyond this sigma, the watch would last half a day
_WORTH_WAITING_S = 300.0
_GOOD_ALT_DEG = 20.0


def timing_words(one: Pass) -> str:
    """How sure its times are: ± 12 s, or typically ± 12 s. Empty if that is not known."""
    if one.time_sigma_s is None:
        return ""
    sigma = f"± {duration_text(one.time_sigma_s)}"
    return f"typically {sigma}" if one.time_sigma_is_typical else sigma


def is_hopeless(one: Pass) -> bool:
    return one.time_sigma_s is not None and one.time_sigma_s > _HOPELESS_S


def watch_window(one: Pass) -> tuple[datetime, datetime] | None:
    """From when to when to watch for a vaguely known pass: two sigmas on either side, which catches 19 in 20.

    None if the pass is known well, or so badly that no hours can be named.
    """
    if one.time_sigma_s is None or one.time_sigma_s < VAGUE_S or is_hopeless(one):
        return None
    margin = timedelta(seconds=2 * one.time_sigma_s)
    return one.first.time - margin, one.last.time + margin


def watch_clock_times(one: Pass, zone: tzinfo) -> tuple[str, str] | None:
    """The same in whole minutes, rounded outwards."""
    if window := watch_window(one):
        return f"{local(window[0], zone):%H:%M}", f"{local(window[1] + timedelta(seconds=59), zone):%H:%M}"
    return None


def most_useful(passes: Sequence[Pass]) -> Pass | None:
    """The visible pass whose measurement would improve the orbit most.

    The period is known the better, the longer the time between measurements. So it is the least certain of the
    passes that can still be waited for, or else the first.
    """
    visible = [one for one in passes if one.visible and one.time_sigma_s is not None and one.rise]
    high = [one for one in visible if _highest_visible_deg(one) >= _GOOD_ALT_DEG] or visible
    catchable = [one for one in high if (one.time_sigma_s or 0) <= _WORTH_WAITING_S]
    if catchable:
        return max(catchable, key=lambda one: one.time_sigma_s or 0)
    return high[0] if high else None


def _highest_visible_deg(one: Pass) -> float:
    """A high pass may be in the Earth's shadow for all but its lowest stretch."""
    if not (one.visible_from and one.visible_until):
        return 0.0
    if one.visible_from.time <= one.culmination.time <= one.visible_until.time:
        return one.culmination.alt_deg
    return max(one.visible_from.alt_deg, one.visible_until.alt_deg)


def arrival_words(arrivals: Sequence[Arrival], zone: tzinfo) -> str:
    """Such as "at 20:58 (62%) or else at 21:14 (30%)". One error bar would point at the gap between them."""
    each = [f"at {local(arrival.time, zone):%H:%M} ({percent(arrival.chance)})" for arrival in arrivals]
    return " or else ".join([", ".join(each[:-1]), each[-1]]) if len(each) > 1 else each[0]


def arrival_sentence(arrivals: Sequence[Arrival], zone: tzinfo) -> str:
    day, sigma = local(arrivals[0].time, zone), duration_text(max(arrival.sigma_s for arrival in arrivals))
    return f"It is back on {day:%a %d %b}, and highest {arrival_words(arrivals, zone)}, each to ± {sigma}."
