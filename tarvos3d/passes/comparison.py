"""A prediction beside published elements, pass by pass."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from tarvos3d.base.errors import InputError
from tarvos3d.orbits.catalogue import nearest_in_time
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.notices import notify_of_age
from tarvos3d.passes.records import Pass, Point
from tarvos3d.passes.search import PassSearch, find_passes
from tarvos3d.sky.frames import wrapped_deg
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import DAY_S, to_seconds


@dataclass(frozen=True)
class Pair:
    """One pass: its culmination in the reference, and by how much the predicted one differs.

    If it is `only_in` the "prediction" or the "reference", the culmination is that one's.
    """

    time: datetime
    alt_deg: float
    az_deg: float
    time_difference_s: float | None = None
    alt_difference_deg: float | None = None
    az_difference_deg: float | None = None
    only_in: str | None = None


def _alone(top: Point, only_in: str) -> Pair:
    return Pair(top.time, top.alt_deg, top.az_deg, only_in=only_in)


def _paired(ours: Point, theirs: Point) -> Pair:
    seconds, az_deg = (ours.time - theirs.time).total_seconds(), float(wrapped_deg(ours.az_deg - theirs.az_deg))
    return Pair(theirs.time, theirs.alt_deg, theirs.az_deg, seconds, ours.alt_deg - theirs.alt_deg, az_deg)


def compare(
    orbit: Orbit, references: Sequence[Orbit], site: Site, start: datetime, days: float, min_alt_deg: float
) -> list[Pair]:
    """Each reference pass comes from the element set nearest to it in time."""
    predicted = find_passes(orbit, site, start, days, min_alt_deg)
    published = _published_passes(references, PassSearch(site, to_seconds(start), days, min_alt_deg))
    pairs = []
    for theirs in published:
        ours = min(predicted, key=lambda one: _seconds_apart(one, theirs), default=None)
        if ours and _seconds_apart(ours, theirs) < orbit.period_s / 2:
            predicted.remove(ours)
            pairs.append(_paired(ours.culmination, theirs.culmination))
        else:
            pairs.append(_alone(theirs.culmination, "reference"))
    return sorted(pairs + [_alone(ours.culmination, "prediction") for ours in predicted], key=lambda pair: pair.time)


def _seconds_apart(one: Pass, other: Pass) -> float:
    return abs((one.culmination.time - other.culmination.time).total_seconds())


def _published_passes(references: Sequence[Orbit], search: PassSearch) -> list[Pass]:
    at_start, at_end = nearest_in_time(references, search.start_s), nearest_in_time(references, search.end_s)
    if len(at_start) != 1:
        raise InputError(f"The reference holds {len(at_start):,} satellites. Choose one.", "satellite")
    notify_of_age(at_start, search.start_s)
    useful = [one for one in references if at_start[0].epoch_s <= one.epoch_s <= at_end[0].epoch_s]
    aged = [
        (abs(to_seconds(one.culmination.time) - orbit.epoch_s), one, orbit)
        for orbit in useful
        for one in search.passes_of(orbit)
    ]
    passes: list[Pass] = []
    for _, one, orbit in sorted(aged, key=lambda entry: entry[0]):
        time_s, half_s = to_seconds(one.culmination.time), min(orbit.period_s, DAY_S) / 2
        # Near the switch from one set to the next, both may claim a pass; the fresher claim comes first.
        is_nearest = any(nearest_in_time(useful, time_s + slack_s)[0] is orbit for slack_s in (-60, 0, 60))
        if is_nearest and all(_seconds_apart(one, other) > half_s for other in passes):
            passes.append(one)
    return passes


def passes_per_day(pairs: Sequence[Pair], start: datetime, days: float) -> list[tuple[int, int]]:
    """The predicted and the reference count for each 24 hours from the start."""
    counts = [[0, 0] for _ in range(-int(-days // 1))]
    for pair in pairs:
        day = counts[min(max((pair.time - start).days, 0), len(counts) - 1)]
        day[0] += pair.only_in != "reference"
        day[1] += pair.only_in != "prediction"
    return [(predicted, reference) for predicted, reference in counts]
