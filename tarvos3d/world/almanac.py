"""The passes of one orbit over one site, for any day that is asked for."""

import math
from collections.abc import Iterator

from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.records import Pass
from tarvos3d.passes.search import PassSearch
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import DAY_S, EARLIEST_S, LATEST_S, to_seconds

_BLOCK_S = 4 * DAY_S
_KEPT_BLOCKS = 16
_HORIZON_S = 12 * DAY_S  # how far to look for the next pass


def span_s(one: Pass) -> tuple[float, float]:
    """From rise to set. A pass that outlasts the search has no such end."""
    return to_seconds(one.rise.time) if one.rise else -math.inf, to_seconds(one.set.time) if one.set else math.inf


def top_s(one: Pass) -> float:
    return to_seconds(one.culmination.time)


class Almanac:
    """Searches in fixed blocks of days, so that a pass is the same however the clock comes upon it."""

    def __init__(self, orbit: Orbit, site: Site, min_alt_deg: float, max_sun_alt_deg: float) -> None:
        self.orbit, self.site, self.min_alt_deg, self._max_sun_alt_deg = orbit, site, min_alt_deg, max_sun_alt_deg
        self._margin_s = min(orbit.period_s, DAY_S)
        self._blocks: dict[int, list[tuple[float, float, Pass]]] = {}

    def between(self, start_s: float, end_s: float) -> list[Pass]:
        """The passes under way at some time in a span."""
        found: list[Pass] = []
        for first_s, last_s, one in self._around(start_s, end_s):
            is_repeat = bool(found) and one.rise is None and found[-1].set is None  # an endless pass, once more
            if first_s <= end_s and last_s >= start_s and not is_repeat:
                found.append(one)
        return found

    def current_or_next(self, time_s: float) -> Pass | None:
        return next((one for _, last_s, one in self._around(time_s, time_s + _HORIZON_S) if last_s >= time_s), None)

    def after(self, time_s: float) -> Pass | None:
        return next((one for first_s, _, one in self._around(time_s, time_s + _HORIZON_S) if first_s > time_s), None)

    def before(self, time_s: float) -> Pass | None:
        ended = [one for _, last_s, one in self._around(time_s - _HORIZON_S, time_s) if last_s < time_s]
        return ended[-1] if ended else None

    def _around(self, start_s: float, end_s: float) -> Iterator[tuple[float, float, Pass]]:
        for block in range(int((start_s - self._margin_s) // _BLOCK_S), int((end_s + self._margin_s) // _BLOCK_S) + 1):
            if block not in self._blocks:
                if len(self._blocks) >= _KEPT_BLOCKS:
                    del self._blocks[next(iter(self._blocks))]
                self._blocks[block] = self._search(block * _BLOCK_S)
            yield from self._blocks[block]

    def _search(self, block_s: float) -> list[tuple[float, float, Pass]]:
        start_s, end_s = min(max(block_s - self._margin_s, EARLIEST_S), LATEST_S), block_s + _BLOCK_S + self._margin_s
        days = max(end_s - start_s, 1) / DAY_S
        search = PassSearch(self.site, start_s, days, self.min_alt_deg, self._max_sun_alt_deg)
        found = []
        for one in search.passes_of(self.orbit):
            first_s, last_s = span_s(one)
            is_long = min(last_s, end_s) - max(first_s, start_s) > self._margin_s
            if block_s <= top_s(one) < block_s + _BLOCK_S or (is_long and not (one.rise and one.set)):
                found.append((max(first_s, start_s), min(last_s, end_s), one))
        return found
