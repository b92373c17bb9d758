"""What to do about an uncertain prediction."""

from collections.abc import Sequence
from datetime import datetime, timedelta, tzinfo

from tarvos3d.base.language import to_translate, tr
from tarvos3d.passes.coming import Arrival
from tarvos3d.passes.records import Pass
from tarvos3d.sky.time import HOUR_S, duration_text, local
from tarvos3d.wording.clock_changes import clock_text
from tarvos3d.wording.phrases import percent

VAGUE_S = 30.0  # from this sigma on, the two sigmas either way amount to minutes
_HOPELESS_S = 3 * HOUR_S  # beyond this sigma, the watch would last half a day
_WORTH_WAITING_S = 300.0
_GOOD_ALT_DEG = 20.0
NO_HOURS_TO_WATCH = to_translate("Such an orbit is unlikely to be seen at this hour in the next three days.")
ONLY_TWO_PASSES = to_translate(
    "This takes both passes to be of one satellite in a low, round orbit. Only a third can show that."
)


def timing_words(pass_: Pass) -> str:
    """How sure its times are: ± 12 s, or typically ± 12 s. Empty if that is not known."""
    if pass_.time_sigma_s is None:
        return ""
    sigma = f"± {duration_text(pass_.time_sigma_s)}"
    return tr("typically {sigma}", sigma=sigma) if pass_.time_sigma_is_typical else sigma


def is_hopeless(pass_: Pass) -> bool:
    return pass_.time_sigma_s is not None and pass_.time_sigma_s > _HOPELESS_S


def watch_window(pass_: Pass) -> tuple[datetime, datetime] | None:
    """From when to when to watch for a vaguely known pass: two sigmas on either side, which catches 19 in 20.

    None if the pass is known well, or so badly that no hours can be named.
    """
    if pass_.time_sigma_s is None or pass_.time_sigma_s < VAGUE_S or is_hopeless(pass_):
        return None
    margin = timedelta(seconds=2 * pass_.time_sigma_s)
    return pass_.first.time - margin, pass_.last.time + margin


def watch_clock_times(pass_: Pass, zone: tzinfo) -> tuple[str, str] | None:
    """The times of `watch_window` in whole minutes, rounded outwards."""
    if window := watch_window(pass_):
        return clock_text(local(window[0], zone)), clock_text(local(window[1] + timedelta(seconds=59), zone))
    return None


def most_useful(passes: Sequence[Pass]) -> Pass | None:
    """The visible pass whose measurement would improve the orbit most.

    The period is known the better, the longer the time between measurements. So it is the least certain of the
    passes that can still be waited for, or else the first.
    """
    visible = [pass_ for pass_ in passes if pass_.visible and pass_.time_sigma_s is not None and pass_.rise]
    high = [pass_ for pass_ in visible if _highest_visible_deg(pass_) >= _GOOD_ALT_DEG] or visible
    catchable = [pass_ for pass_ in high if (pass_.time_sigma_s or 0) <= _WORTH_WAITING_S]
    if catchable:
        return max(catchable, key=lambda pass_: pass_.time_sigma_s or 0)
    return high[0] if high else None


def _highest_visible_deg(pass_: Pass) -> float:
    """A high pass may be in the Earth's shadow for all but its lowest stretch."""
    if not (pass_.visible_from and pass_.visible_until):
        return 0.0
    if pass_.visible_from.time <= pass_.culmination.time <= pass_.visible_until.time:
        return pass_.culmination.alt_deg
    return max(pass_.visible_from.alt_deg, pass_.visible_until.alt_deg)


def arrival_words(arrivals: Sequence[Arrival], zone: tzinfo) -> str:
    """The rival times, such as "at 20:58 (62%) or else at 21:14 (30%)".

    One error bar would point at the gap between them.
    """
    each = [
        tr("at {time:%H:%M} ({chance})", time=local(arrival.time, zone), chance=percent(arrival.chance))
        for arrival in arrivals
    ]
    return tr(" or else ").join([", ".join(each[:-1]), each[-1]]) if len(each) > 1 else each[0]


def arrival_sentence(arrivals: Sequence[Arrival], zone: tzinfo) -> str:
    day, sigma = local(arrivals[0].time, zone), duration_text(max(arrival.sigma_s for arrival in arrivals))
    return tr(
        "It is back on {day:%a %d %b}, and highest {arrival}, each to ± {sigma}.",
        day=day,
        arrival=arrival_words(arrivals, zone),
        sigma=sigma,
    )


def deciding_sentence(passes: Sequence[Pass | None], zone: tzinfo) -> str:
    """Which pass tells rival orbits apart. `passes` are what each of them makes of it."""
    if seen := next((pass_ for pass_ in passes if pass_ and pass_.visible), None):
        return tr("To tell them apart, watch the pass of {time:%a %d %b, %H:%M}.", time=local(seen.peak.time, zone))
    return tr("No visible pass of the next three days tells them apart.")
