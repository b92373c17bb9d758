"""What a catalogue offers to the eye in the coming night."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from datetime import datetime
from itertools import compress

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.base.progress import Progress, no_progress
from tarvos3d.orbits.catalogue import nearest_in_time
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.brightness import brightest_possible_mags
from tarvos3d.passes.filters import PassFilter
from tarvos3d.passes.groups import in_trains, train_name, with_their_trains, without_docked
from tarvos3d.passes.names import everyday_name
from tarvos3d.passes.night import coming_night, nights_of_day
from tarvos3d.passes.records import Pass, TrainPass
from tarvos3d.passes.search.finding import DARK_SKY_DEG, USUAL_FLOOR_DEG, PassSearch
from tarvos3d.passes.search.table import PassTable
from tarvos3d.passes.trust import meaningful_between
from tarvos3d.passes.visible import parts_of
from tarvos3d.sky.horizon import Horizon
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import DAY_S

_BEFORE_DUSK_S = 1800.0  # so that a low pass that dusk reveals has its rise


@dataclass(frozen=True)
class Card:
    """One thing to look out for: a visible pass, or a train of them. `passes` begins with `lead`."""

    orbit: Orbit
    lead: Pass
    passes: tuple[Pass, ...]

    @property
    def name(self) -> str:
        if len(self.passes) > 1:
            return train_name(self.orbit, len(self.passes))
        return everyday_name(self.orbit)

    @property
    def brightest(self) -> Pass:
        return min(self.passes, key=_magnitude_or_faintest)

    @property
    def event(self) -> Pass:
        """The card as one entry of a calendar, under its name and with its brightest magnitude."""
        named = replace(self.lead, satellite=self.name, magnitude=self.brightest.magnitude)
        if len(self.passes) == 1:
            return named
        return TrainPass(**{field.name: getattr(named, field.name) for field in fields(Pass)}, members=self.passes)

    def is_within(self, limits: PassFilter) -> bool:
        """A train is, if any of its members is."""
        return any(map(limits.keeps, self.passes))


@dataclass(frozen=True)
class Tonight:
    """`cards` has the brightest first and those of unknown brightness last.

    Of `orbit_count` orbits, `stale_count` were left out for their age, `faint_count` for a magnitude that is too faint,
    and `unknown_count` for having no magnitude to tell that by. The others make `faint_pass_count` passes that are on
    no card.
    """

    start_s: float
    end_s: float
    cards: list[Card]
    orbit_count: int
    stale_count: int
    is_never_dark: bool
    has_horizon: bool = False
    faint_count: int = 0
    unknown_count: int = 0
    faint_pass_count: int = 0


def find_tonight(
    orbits: Sequence[Orbit],
    site: Site,
    start_s: float,
    *,
    min_alt_deg: float = USUAL_FLOOR_DEG,
    max_sun_alt_deg: float = DARK_SKY_DEG,
    horizon: Horizon | None = None,
    max_mag: float | None = None,
    whole_day: bool = False,
    progress: Progress = no_progress,
) -> Tonight:
    """The visible passes from `start_s` to the sunrise that ends the coming night, for at most 24 hours.

    With `whole_day`, `start_s` is a midnight, and the search goes on through that day's evening to the next sunrise.
    With `max_mag`, only satellites that can get so bright are searched. A few fainter cards may remain.
    """
    night = (nights_of_day if whole_day else coming_night)(site, start_s, max_sun_alt_deg)
    first_s = start_s if night.dusk_s is None else max(start_s, night.dusk_s - _BEFORE_DUSK_S)
    search = PassSearch(site, first_s, (night.end_s - first_s) / DAY_S, min_alt_deg, max_sun_alt_deg, horizon=horizon)
    nearest = nearest_in_time(orbits, (first_s + night.end_s) / 2)
    trusted = meaningful_between(nearest, first_s, night.end_s)
    searched = [] if night.dusk_s is None else without_docked(trusted)
    left_out_mags = np.empty(0)
    if max_mag is not None:
        searched, left_out_mags = _bright_enough(searched, site, max_mag)
    unknown_count = int(np.isnan(left_out_mags).sum())
    visible = search.visible_table(searched, progress)
    wanted = visible if max_mag is None else _bright_passes(visible, searched, max_mag)
    return Tonight(
        start_s,
        night.end_s,
        _cards(wanted, searched),
        orbit_count=len(nearest),
        stale_count=len(nearest) - len(trusted),
        is_never_dark=night.dusk_s is None,
        has_horizon=horizon is not None,
        faint_count=len(left_out_mags) - unknown_count,
        unknown_count=unknown_count,
        faint_pass_count=len(visible) - len(wanted),
    )


def _bright_enough(orbits: Sequence[Orbit], site: Site, max_mag: float) -> tuple[list[Orbit], Floats]:
    """Those that can get so bright, or be in a train with one that does. Then the best magnitudes of the others."""
    best_mags = brightest_possible_mags(orbits, site)
    is_kept = with_their_trains(orbits, best_mags <= max_mag)
    return list(compress(orbits, is_kept.tolist())), best_mags[~is_kept]


def _bright_passes(visible: PassTable, orbits: Sequence[Orbit], max_mag: float) -> PassTable:
    """The bright passes, and those that could be in a train with one."""
    owners = [orbits[owner] for owner in visible.passes.owner.tolist()]
    return visible.only(with_their_trains(owners, visible.magnitudes <= max_mag))


def _cards(visible: PassTable, orbits: Sequence[Orbit]) -> list[Card]:
    each = zip(visible.passes.owner.tolist(), visible.records(), strict=True)
    seen = [(orbits[owner], part) for owner, pass_ in each for part in parts_of(pass_)]
    cards = []
    for group in in_trains(seen):
        orbit, lead = group[0]
        cards.append(Card(orbit, lead, tuple([pass_ for _, pass_ in group])))
    return sorted(cards, key=_brightest_first)


def _brightest_first(card: Card) -> tuple[float, datetime]:
    return _magnitude_or_faintest(card.brightest), card.lead.first.time


def _magnitude_or_faintest(pass_: Pass) -> float:
    return math.inf if pass_.magnitude is None else pass_.magnitude
