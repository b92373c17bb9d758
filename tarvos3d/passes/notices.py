"""What a user should know before trusting a prediction."""

from collections.abc import Sequence
from typing import NamedTuple

from tarvos3d.base.errors import notify
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.history import Turn
from tarvos3d.passes.trust import each_useful_for_s, useful_for_s
from tarvos3d.sky.time import DAY_S, duration_text, to_datetime

OLD_S = 14 * DAY_S
_NAMED = 3  # satellites named in one notice


class _OldTurn(NamedTuple):
    """A turn in which an orbit is, or gets, farther from its epoch than its limit."""

    satellite: int
    orbit: Orbit
    limit_s: float
    old_from_s: float
    greatest_age_s: float


def notify_of_age(orbits: Sequence[Orbit], time_s: float) -> None:
    """Says so if the orbit is too old at this moment."""
    notify_of_old_turns([[Turn(orbit, time_s, time_s)] for orbit in orbits])


def notify_of_old_turns(each_turns: Sequence[Sequence[Turn]]) -> None:
    """Says so if orbits grow too old within a span, given each satellite's turns.

    It names the day from which an orbit is too old.
    """
    old = _old_turns(each_turns)
    if not old:
        return
    first, oldest = min(old, key=lambda turn: turn.old_from_s), max(old, key=lambda turn: turn.greatest_age_s)
    orbit, day = first.orbit, to_datetime(first.old_from_s).date()
    is_old_at_start = first.old_from_s == each_turns[0][0].first_s
    if len(each_turns) > 1:
        count = len({turn.satellite for turn in old})
        since = "" if is_old_at_start else f", from {day} on"
        subject = f"{count:,} of {len(each_turns):,} orbits are too far from the time asked for{since}"
        subject += f": up to {duration_text(oldest.greatest_age_s)}"
    elif is_old_at_start:
        away = duration_text(abs(first.old_from_s - orbit.epoch_s))
        subject = f"The orbit of {orbit.name} dates from {orbit.epoch.date()}, {away} away from the time asked for"
    else:
        subject = f"From {day} on, the orbit of {orbit.name} is more than {duration_text(first.limit_s)} old"
    outlook = "Passes can be minutes off, or more."
    if len(each_turns) == 1 and oldest.greatest_age_s > useful_for_s(oldest.orbit):
        useful = duration_text(useful_for_s(oldest.orbit))
        outlook = f"Passes can be minutes off, and mean nothing beyond {useful} from the orbit's date."
    notify(f"{subject}. {outlook}")


def _old_turns(each_turns: Sequence[Sequence[Turn]]) -> list[_OldTurn]:
    useful_s = iter(each_useful_for_s([turn.orbit for turns in each_turns for turn in turns]))
    old = []
    for satellite, turns in enumerate(each_turns):
        for orbit, first_s, last_s in turns:
            epoch_s, limit_s = orbit.epoch_s, min(OLD_S, next(useful_s))
            if epoch_s - first_s > limit_s or last_s - epoch_s > limit_s:
                old_from_s = first_s if abs(first_s - epoch_s) > limit_s else epoch_s + limit_s
                old.append(_OldTurn(satellite, orbit, limit_s, old_from_s, max(epoch_s - first_s, last_s - epoch_s)))
    return old


def decay_text(failures: Sequence[tuple[Orbit, float]]) -> str:
    names = ", ".join(f"{orbit.name} (at {to_datetime(time_s).date()})" for orbit, time_s in failures[:_NAMED])
    more = f" and {len(failures) - _NAMED:,} more" if len(failures) > _NAMED else ""
    return f"Decayed, or too far from the date of its elements to be predicted: {names}{more}."
