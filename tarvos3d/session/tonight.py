"""Tonight's cards for the place shown, kept up to date with the clock, the site and the catalogue."""

import time
from functools import partial
from typing import TYPE_CHECKING

from tarvos3d.base.progress import Progress
from tarvos3d.inputs.satellites import search_orbits
from tarvos3d.passes.filters import PassFilter
from tarvos3d.passes.tonight import Card, Tonight, find_tonight
from tarvos3d.passes.trust import OLD_S
from tarvos3d.sky.time import to_seconds

if TYPE_CHECKING:
    from tarvos3d.session.session import Session

_FASTEST_SPEED = 1000  # beyond this, nights go by faster than they are searched
_SLACK_S = 600.0  # a step back by less than this starts no new search


class TonightsCards:
    def __init__(self, session: "Session") -> None:
        self._session = session
        self.found: Tonight | None = None
        self._asked_for: tuple[object, ...] = ()
        self._chosen: tuple[tuple[object, ...], list[Card]] = ((), [])

    def keep_current(self) -> None:
        """For every frame in which the cards are wanted. A night's list stays while the clock moves within it."""
        session, world = self._session, self._session.world
        # The catalogue by its identity: comparing its thousands of orbits would cost each frame.
        limits = world.observer.site, world.almanac.min_alt_deg, world.almanac.horizon
        question = world.swarm and world.swarm.catalogue, *limits
        found, time_s = self.found, world.clock.time_s
        in_this_night = found is not None and found.start_s - _SLACK_S <= time_s < found.end_s
        is_slow = not world.clock.is_faster_than(_FASTEST_SPEED)
        if question != self._asked_for:
            self._asked_for = question
            self._search(found.start_s if found and in_this_night else time_s)
        elif found and not in_this_night and is_slow and "tonight" not in session.jobs.running:
            self._search(time_s)

    def search_again(self) -> None:
        self._asked_for = ()

    def _search(self, start_s: float) -> None:
        session, world = self._session, self._session.world
        orbits, site = session.catalogue.published.orbits, world.observer.site
        floor_deg, dark_deg, horizon = world.almanac.min_alt_deg, world.max_sun_alt_deg, world.almanac.horizon

        def search(progress: Progress) -> Tonight:
            return find_tonight(
                orbits,
                site,
                start_s,
                min_alt_deg=floor_deg,
                max_sun_alt_deg=dark_deg,
                horizon=horizon,
                progress=progress,
            )

        self.found = None
        session.jobs.start("tonight", "Searching the night", search, partial(setattr, self, "found"))

    @property
    def is_really_tonight(self) -> bool:
        return self.found is not None and self.found.start_s - _SLACK_S <= time.time() < self.found.end_s

    @property
    def suits_the_clock(self) -> bool:
        """Whether the time shown is in tonight, or at the date of a catalogue that is too old for tonight."""
        time_s, catalogue = self._session.world.clock.time_s, self._session.catalogue
        if catalogue.is_open and abs(time_s - catalogue.date_s) < OLD_S < abs(time.time() - catalogue.date_s):
            return True
        return self.found is not None and self.is_really_tonight and self.found.start_s <= time_s < self.found.end_s

    def cards(self, limits: PassFilter, wanted: str = "") -> list[Card]:
        """Those within the limits whose name is wanted, brightest first. Tonight, those that are over are gone."""
        if self.found is None:
            return []
        minute_s = time.time() // 60 * 60 if self.is_really_tonight else self.found.start_s
        question = id(self.found), self.found.start_s, limits, wanted, minute_s
        if question != self._chosen[0]:
            cards = [card for card in self.found.cards if limits.keeps(card.lead) and end_s(card) >= minute_s]
            self._chosen = question, _named(cards, wanted)
        return self._chosen[1]

    def next_of(self, cards: list[Card]) -> Card | None:
        """The one under way at the clock's time, or else the first to come."""
        time_s = self._session.world.clock.time_s
        coming = [card for card in cards if end_s(card) > time_s]
        return min(coming, key=lambda card: max(start_s(card), time_s), default=None)

    def watch(self, card: Card) -> None:
        self._session.catalogue.choose(card.orbit)
        self._session.watch(card.lead)


def start_s(card: Card) -> float:
    return to_seconds(card.lead.first.time)


def end_s(card: Card) -> float:
    return max(to_seconds(pass_.last.time) for pass_ in card.passes)


def _named(cards: list[Card], wanted: str) -> list[Card]:
    if not wanted:
        return cards
    orbits = set(search_orbits([card.orbit for card in cards], wanted))
    return [card for card in cards if card.orbit in orbits or wanted.casefold() in card.name.casefold()]
