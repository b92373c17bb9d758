"""A prediction beside published elements, pass by pass."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from tarvos3d.base.errors import InputError
from tarvos3d.base.language import tr
from tarvos3d.orbits.catalogue import by_satellite
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.records import Pass, Point
from tarvos3d.passes.search.finding import find_passes
from tarvos3d.sky.frames import wrapped_deg
from tarvos3d.sky.site import Site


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
    orbit: Orbit | Sequence[Orbit],
    references: Sequence[Orbit],
    site: Site,
    start: datetime,
    days: float,
    min_alt_deg: float,
) -> list[Pair]:
    """On either side, each pass comes from the element set nearest to it in time."""
    if (count := len(by_satellite(references))) != 1:
        raise InputError(tr("The reference holds {count:,} satellites. Choose one.", count=count), "satellite")
    sets = [orbit] if isinstance(orbit, Orbit) else orbit
    predicted = find_passes(sets, site, start, days, min_alt_deg)
    published = find_passes(references, site, start, days, min_alt_deg)
    pairs = []
    for theirs in published:
        ours = min(predicted, key=lambda pass_: _seconds_apart(pass_, theirs), default=None)
        if ours and _seconds_apart(ours, theirs) < sets[0].period_s / 2:
            predicted.remove(ours)
            pairs.append(_paired(ours.culmination, theirs.culmination))
        else:
            pairs.append(_alone(theirs.culmination, "reference"))
    return sorted(pairs + [_alone(ours.culmination, "prediction") for ours in predicted], key=lambda pair: pair.time)


def _seconds_apart(pass_: Pass, other: Pass) -> float:
    return abs((pass_.culmination.time - other.culmination.time).total_seconds())


def passes_per_day(pairs: Sequence[Pair], start: datetime, days: float) -> list[tuple[int, int]]:
    """The predicted and the reference count for each 24 hours from the start."""
    predicted, reference = [0] * math.ceil(days), [0] * math.ceil(days)
    for pair in pairs:
        day = min(max((pair.time - start).days, 0), len(predicted) - 1)
        if pair.only_in != "reference":
            predicted[day] += 1
        if pair.only_in != "prediction":
            reference[day] += 1
    return list(zip(predicted, reference, strict=True))
