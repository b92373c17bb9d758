"""The passes of one satellite over one site, for any day that is asked for."""

import math
from bisect import bisect
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.records import Pass
from tarvos3d.passes.search.finding import PassSearch
from tarvos3d.passes.trust import why_meaningless
from tarvos3d.passes.visible import visible_parts
from tarvos3d.sky.horizon import Horizon
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import DAY_S, EARLIEST_S, LATEST_S, to_seconds

_BLOCK_S = 4 * DAY_S
_KEPT_BLOCKS = 16
_LOOK_AHEAD_S = 12 * DAY_S  # how far to look for the next pass


def span_s(pass_: Pass) -> tuple[float, float]:
    """The times from rise to set. A pass that outlasts the search has no such end."""
    return to_seconds(pass_.rise.time) if pass_.rise else -math.inf, to_seconds(
        pass_.set.time
    ) if pass_.set else math.inf


def top_s(pass_: Pass) -> float:
    return to_seconds(pass_.culmination.time)


@dataclass(frozen=True)
class _Entry:
    first_s: float
    last_s: float
    pass_: Pass
    is_meaningful: bool
    is_endless: bool  # then every block has it


class Almanac:
    """Searches in fixed blocks of days, so that a pass is the same however the clock comes upon it.

    Passes for which the orbit is too old or too vague are left out, unless they are asked for.
    """

    def __init__(
        self,
        sets: Sequence[Orbit],
        site: Site,
        min_alt_deg: float,
        max_sun_alt_deg: float,
        horizon: Horizon | None = None,
    ) -> None:
        """`sets` are one satellite's orbits. Each serves the time nearest to it."""
        self._sets = sorted(sets, key=lambda orbit: orbit.epoch_s)
        self._changes_s = [(earlier.epoch_s + later.epoch_s) / 2 for earlier, later in pairwise(self._sets)]
        self.site, self.min_alt_deg, self._max_sun_alt_deg = site, min_alt_deg, max_sun_alt_deg
        self.horizon = horizon
        self._margin_s = min(self._sets[0].period_s, DAY_S)
        self._blocks: dict[int, list[_Entry]] = {}

    def orbit_at(self, time_s: float) -> Orbit:
        return self._sets[bisect(self._changes_s, time_s)]

    def between(self, start_s: float, end_s: float, with_meaningless: bool = False) -> list[Pass]:
        """The passes under way at some time in a span."""
        found: list[_Entry] = []
        for entry in self._around(start_s, end_s, with_meaningless):
            is_repeat = bool(found) and entry.is_endless and entry.pass_.rise is None and found[-1].pass_.set is None
            if entry.first_s <= end_s and entry.last_s >= start_s and not is_repeat:
                found.append(entry)
        return [entry.pass_ for entry in found]

    def current_or_next(self, time_s: float) -> Pass | None:
        return next(
            (entry.pass_ for entry in self._around(time_s, time_s + _LOOK_AHEAD_S) if entry.last_s >= time_s), None
        )

    def after(self, time_s: float) -> Pass | None:
        return next(
            (entry.pass_ for entry in self._around(time_s, time_s + _LOOK_AHEAD_S) if entry.first_s > time_s), None
        )

    def before(self, time_s: float) -> Pass | None:
        ended = [entry.pass_ for entry in self._around(time_s - _LOOK_AHEAD_S, time_s) if entry.last_s < time_s]
        return ended[-1] if ended else None

    def _around(self, start_s: float, end_s: float, with_meaningless: bool = False) -> Iterator[_Entry]:
        for block in range(int((start_s - self._margin_s) // _BLOCK_S), int((end_s + self._margin_s) // _BLOCK_S) + 1):
            if block not in self._blocks:
                if len(self._blocks) >= _KEPT_BLOCKS:
                    del self._blocks[next(iter(self._blocks))]
                self._blocks[block] = self._search(block * _BLOCK_S)
            yield from (entry for entry in self._blocks[block] if entry.is_meaningful or with_meaningless)

    def _search(self, block_s: float) -> list[_Entry]:
        start_s, end_s = min(max(block_s - self._margin_s, EARLIEST_S), LATEST_S), block_s + _BLOCK_S + self._margin_s
        days = max(end_s - start_s, 1) / DAY_S
        search = PassSearch(self.site, start_s, days, self.min_alt_deg, self._max_sun_alt_deg, horizon=self.horizon)
        found = []
        for whole in search.passes_of_sets(self._sets):
            first_s, last_s = span_s(whole)
            first_s, last_s = max(first_s, start_s), min(last_s, end_s)
            is_endless = last_s - first_s > self._margin_s and not (whole.rise and whole.set)
            if is_endless and len(whole.visible_spans) > 1:  # it stays up, and each night counts as a pass
                nights = [pass_ for pass_ in visible_parts([whole]) if block_s <= top_s(pass_) < block_s + _BLOCK_S]
                found += [
                    self._entry(pass_, to_seconds(pass_.first.time), to_seconds(pass_.last.time)) for pass_ in nights
                ]
            elif is_endless or block_s <= top_s(whole) < block_s + _BLOCK_S:
                found.append(self._entry(whole, first_s, last_s, is_endless))
        return found

    def _entry(self, pass_: Pass, first_s: float, last_s: float, is_endless: bool = False) -> _Entry:
        is_meaningful = why_meaningless(self.orbit_at(top_s(pass_)), top_s(pass_)) is None
        return _Entry(first_s, last_s, pass_, is_meaningful, is_endless)
