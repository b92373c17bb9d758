"""When a prediction no longer means anything, and what a user should know before trusting one."""

import math
from collections.abc import Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np

from tarvos3d.base.errors import notify
from tarvos3d.base.language import tr
from tarvos3d.kernels.shapes import EPOCH
from tarvos3d.orbits.ageing import LOST_REVOLUTIONS, useful_age_s, useful_ages_s
from tarvos3d.orbits.fleet import Fleet, elements_of, elements_table
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.history import Turn
from tarvos3d.sky.time import DAY_S, duration_text, to_datetime

OLD_S = 14 * DAY_S
_NAMED = 3  # satellites named in one notice


def why_meaningless(orbit: Orbit, time_s: float) -> str | None:
    """A sentence on why the orbit says nothing about where the satellite is at that time, or None if it does."""
    age_s = time_s - orbit.epoch_s
    if abs(age_s) > useful_for_s(orbit):
        if age_s < 0:
            return tr(
                "The orbit dates from {span} later, too far off to say where the satellite was.",
                span=duration_text(-age_s),
            )
        return tr("The orbit is {age} old by then, too old to say where the satellite is.", age=duration_text(age_s))
    first_s, last_s = orbit.lifetime_within(time_s, time_s)
    if first_s > last_s:
        return tr("By its orbit, the satellite is no longer in space then, or not yet.")
    sigmas_s = orbit.time_sigmas_s([time_s])
    if sigmas_s is None or sigmas_s[0] <= LOST_REVOLUTIONS * orbit.period_s:
        return None
    if math.isnan(sigmas_s[0]):
        return tr("The orbit is known too roughly to say whether the satellite is still in space then.")
    return tr(
        "The satellite may be {sigmas} early or late by then, and takes {period} to go round: it could be anywhere.",
        sigmas=duration_text(sigmas_s[0]),
        period=duration_text(orbit.period_s),
    )


def meaningful_between(orbits: Sequence[Orbit], first_s: float, last_s: float) -> list[Orbit]:
    """Those against which `why_meaningless` has nothing, at the end of a span that is farther from their epoch."""
    elements = elements_table(orbits)
    epochs_s = elements[:, EPOCH]
    times_s = np.where(epochs_s < (first_s + last_s) / 2, last_s, first_s)
    is_young = np.abs(times_s - epochs_s) <= useful_ages_s(elements)
    # Finding the end of a life takes long, and the old ones need none.
    asked_s = np.where(is_young, times_s, epochs_s)
    _, births_s, finishes_s = Fleet(orbits, elements, asked_s, asked_s).spans_s
    is_in_space = births_s <= finishes_s
    return [
        orbit
        for orbit, time_s in compress(zip(orbits, times_s.tolist(), strict=True), (is_young & is_in_space).tolist())
        if not orbit.states_uncertainty or why_meaningless(orbit, time_s) is None
    ]


def useful_for_s(orbit: Orbit) -> float:
    """How far from its epoch an orbit still tells one pass from the next."""
    return useful_age_s(elements_of(orbit))


def each_useful_for_s(orbits: Sequence[Orbit]) -> list[float]:
    if len(orbits) == 1:  # plain numbers are quicker than arrays of one
        return [useful_for_s(orbits[0])]
    return useful_ages_s(elements_table(orbits)).tolist()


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
        since = "" if is_old_at_start else tr(", from {day} on", day=day)
        subject = tr(
            "{count:,} of {each_turns_count:,} orbits are too far from the time asked for{since}",
            count=count,
            each_turns_count=len(each_turns),
            since=since,
        )
        subject += tr(": up to {greatest_age}", greatest_age=duration_text(oldest.greatest_age_s))
    elif is_old_at_start:
        away = duration_text(abs(first.old_from_s - orbit.epoch_s))
        subject = tr(
            "The orbit of {name} dates from {epoch}, {away} away from the time asked for",
            name=orbit.name,
            epoch=orbit.epoch.date(),
            away=away,
        )
    else:
        subject = tr(
            "From {day} on, the orbit of {name} is more than {limit} old",
            day=day,
            name=orbit.name,
            limit=duration_text(first.limit_s),
        )
    outlook = tr("Passes can be minutes off, or more.")
    if len(each_turns) == 1 and oldest.greatest_age_s > useful_for_s(oldest.orbit):
        useful = duration_text(useful_for_s(oldest.orbit))
        outlook = tr(
            "Passes can be minutes off, and mean nothing beyond {useful} from the orbit's date.", useful=useful
        )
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
    names = ", ".join(
        tr("{name} (at {time})", name=orbit.name, time=to_datetime(time_s).date())
        for orbit, time_s in failures[:_NAMED]
    )
    more = tr(" and {failures_count:,} more", failures_count=len(failures) - _NAMED) if len(failures) > _NAMED else ""
    return tr(
        "Decayed, or too far from the date of its elements to be predicted: {names}{more}.", names=names, more=more
    )
