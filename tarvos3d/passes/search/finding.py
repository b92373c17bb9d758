"""Finds the passes of one satellite or of a whole catalogue."""

import math
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from itertools import groupby, islice, pairwise

from tarvos3d.base.collector import CollectorPaused
from tarvos3d.base.errors import InputError, notify, require_between
from tarvos3d.base.language import to_translate, tr
from tarvos3d.base.limits import MAX_DAYS, MAX_SATELLITE_DAYS
from tarvos3d.base.progress import Progress, no_progress
from tarvos3d.kernels.threads import on_every_core
from tarvos3d.orbits.catalogue import by_satellite
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.history import Turn, joined, turns_of
from tarvos3d.passes.records import Pass
from tarvos3d.passes.search.hiding import Skyline
from tarvos3d.passes.search.rows import Rows, tabulate
from tarvos3d.passes.search.sweep import Sweep
from tarvos3d.passes.search.table import PassTable
from tarvos3d.passes.trust import decay_text, notify_of_old_turns
from tarvos3d.sky.bodies import sun_table
from tarvos3d.sky.horizon import Horizon
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import DAY_S, require_in_calendar, to_seconds

DARK_SKY_DEG = -6.0  # the end of civil twilight
USUAL_FLOOR_DEG = 10
# A batch is one call of each kernel, for one thread, between two reports of progress.
_LARGEST_BATCH, _BATCH_SATELLITE_DAYS = 250, 500


def find_passes(
    orbits: Orbit | Iterable[Orbit],
    site: Site,
    start: datetime,
    days: float = 5,
    min_alt_deg: float = USUAL_FLOOR_DEG,
    *,
    max_sun_alt_deg: float = DARK_SKY_DEG,
    std_mag: float | None = None,
    horizon: Horizon | None = None,
    progress: Progress = no_progress,
) -> list[Pass]:
    """Every pass of some satellites over a site. Many satellites are searched on every core.

    Args:
        orbits: One orbit or many. Of several element sets for one satellite, each pass comes from the nearest in time.
        site: Where the watcher stands.
        start: When the search begins, as an aware datetime. A pass that is under way then has no `rise`.
        days: How long it goes on, up to 366. Fractions are allowed.
        min_alt_deg: The altitude at which a pass rises and sets, from -10 to 90, without refraction.
        max_sun_alt_deg: The sky counts as dark while the Sun is below this.
        std_mag: The magnitude at 1000 km and half phase, for all the satellites instead of what is known of each.
        horizon: Cuts the visible spans, with their peak and magnitude, and leaves rise and set alone.
        progress: Is called now and then with how many orbits are done, and how many there are.

    Returns:
        A `Pass` for each, visible or not, in the order of their culminations. Orbits that are too old, or decay within
        the span, are named in a warning of the logger "tarvos3d".

    Raises:
        InputError: `start` has no zone, a number is out of range, or satellites times days are more than 500,000.

    >>> for one in find_passes(read_elements("stations.tle"), Site(47.41, 9.54), datetime.now(UTC), days=2):
    ...     if one.visible:
    ...         print(one.satellite, one.visible_from.time, one.visible_peak.alt_deg)
    """
    search = PassSearch(site, to_seconds(start), days, min_alt_deg, max_sun_alt_deg, horizon=horizon)
    with CollectorPaused():
        return find_table([orbits] if isinstance(orbits, Orbit) else orbits, search, std_mag, progress).records()


def find_table(
    orbits: Iterable[Orbit], search: "PassSearch", std_mag: float | None = None, progress: Progress = no_progress
) -> PassTable:
    """The passes of `find_passes` as columns, with its notices."""
    if std_mag is not None:
        require_between(std_mag, -15, 30, to_translate("The standard magnitude"), "std-mag")
    satellites = by_satellite(orbits)
    require_few_enough(len(satellites), search.days)
    each_turns = [turns_of(sets, search.site, search.start_s, search.end_s) for sets in satellites]
    notify_of_old_turns(each_turns)
    every_turn = [turn for turns in each_turns for turn in turns]
    if len(every_turn) == len(satellites):
        table = search.table_of_turns(every_turn, std_mag, progress)
    else:  # some change their element set, perhaps in mid-pass
        found = search.passes_of_turns(every_turn, std_mag, progress)
        table = PassTable.of(pass_ for turns in each_turns for pass_ in joined(islice(found, len(turns))))
    if search.failures:
        notify(decay_text(search.failures))
    if len(satellites) == 1:  # its passes are in order
        return table
    return table.by_culmination()


def end_of_span_s(start_s: float, days: float) -> float:
    """Of a span that can be searched."""
    if require_between(days, 0, MAX_DAYS, to_translate("The number of days"), "days") == 0:
        raise InputError(tr("The number of days must be more than 0."), "days")
    return require_in_calendar(start_s, "start") + days * DAY_S


def require_few_enough(satellites: int, days: float) -> None:
    if satellites * days > MAX_SATELLITE_DAYS:
        raise InputError(
            tr(
                "For {satellites:,} satellites the limit is {max_satellite_days} days.",
                satellites=satellites,
                max_satellite_days=MAX_SATELLITE_DAYS // satellites,
            ),
            "days",
        )


class PassSearch:
    """One site and span, for any number of satellites. It gives no notices, but keeps the failures."""

    def __init__(
        self,
        site: Site,
        start_s: float,
        days: float,
        min_alt_deg: float,
        max_sun_alt_deg: float = DARK_SKY_DEG,
        *,
        horizon: Horizon | None = None,
    ) -> None:
        self.site, self.days = site, days
        self.start_s = float(start_s)
        self.end_s = end_of_span_s(self.start_s, days)
        self.failures: list[tuple[Orbit, float]] = []
        floor_rad = math.radians(require_between(min_alt_deg, -10, 90, to_translate("The altitude floor"), "min-alt"))
        require_between(max_sun_alt_deg, -90, 90, to_translate("The Sun's altitude"), "max-sun-alt")
        sun = sun_table(self.start_s, self.end_s)
        self._sweep = Sweep(site, self.start_s, floor_rad, max_sun_alt_deg, sun)
        self._skyline = None if horizon is None else Skyline(horizon, site, sun)

    def passes_of(self, orbit: Orbit) -> list[Pass]:
        (passes,) = self.passes_of_each([orbit])
        return passes

    def passes_of_sets(self, sets: Iterable[Orbit]) -> list[Pass]:
        """The passes of one satellite, each from the element set nearest to it."""
        in_order = sorted(sets, key=lambda orbit: orbit.epoch_s)
        return joined(self.passes_of_turns(turns_of(in_order, self.site, self.start_s, self.end_s)))

    def passes_of_each(self, orbits: Sequence[Orbit], std_mag: float | None = None) -> Iterator[list[Pass]]:
        """A list for each orbit."""
        return self.passes_of_turns(self._whole_turns(orbits), std_mag)

    def visible_table(self, orbits: Sequence[Orbit], progress: Progress = no_progress) -> PassTable:
        """The visible passes, one orbit after the other. A pass's `owner` is the place of its orbit."""
        # All searching comes first: while Python is busy here, the other threads wait for the interpreter's lock.
        found = list(self._rows(self._whole_turns(orbits), progress))
        return PassTable.chained([tabulate(rows.only_visible(), std_mag=None) for rows in found])

    def passes_of_turns(
        self, turns: Sequence[Turn], std_mag: float | None = None, progress: Progress = no_progress
    ) -> Iterator[list[Pass]]:
        """A list for each turn. They must lie within the span."""
        for rows in self._rows(turns, progress):
            yield from _passes_by_orbit(rows, std_mag)

    def table_of_turns(self, turns: Sequence[Turn], std_mag: float | None, progress: Progress) -> PassTable:
        """The passes of all the turns, one turn after the other."""
        return PassTable.chained([tabulate(rows, std_mag) for rows in self._rows(turns, progress)])

    def _whole_turns(self, orbits: Sequence[Orbit]) -> list[Turn]:
        return [Turn(orbit, self.start_s, self.end_s) for orbit in orbits]

    def _rows(self, turns: Sequence[Turn], progress: Progress) -> Iterator[Rows]:
        done = 0
        for rows, failures in on_every_core(self._sweep.rows_of, self._batches(turns)):
            progress(done, len(turns))
            done += len(rows.orbits)
            self.failures += failures
            yield self._skyline.cut(rows) if self._skyline else rows

    def _batches(self, turns: Sequence[Turn]) -> list[list[Turn]]:
        """The turns in batches, in order, and each of one kind of orbit."""
        if len(turns) == 1:  # the commonest call, and so short that the grouping below would show
            return [list(turns)]
        size = min(math.ceil(_BATCH_SATELLITE_DAYS * DAY_S / max(self.end_s - self.start_s, 1)), _LARGEST_BATCH)
        kinds = (list(same) for _, same in groupby(turns, key=lambda turn: type(turn.orbit)))
        return [same[first : first + size] for same in kinds for first in range(0, len(same), size)]


def _passes_by_orbit(rows: Rows, std_mag: float | None) -> list[list[Pass]]:
    passes = tabulate(rows, std_mag).records()
    return [passes[first:end] for first, end in pairwise(rows.starts.tolist())]
