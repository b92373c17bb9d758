"""The plan for the evening at the place shown, kept up to date with the clock, the site and the catalogue."""

import time
from dataclasses import dataclass
from datetime import tzinfo
from functools import partial

from tarvos3d.base.language import tr
from tarvos3d.base.progress import Progress
from tarvos3d.inputs.satellites import search_orbits
from tarvos3d.passes.filters import PassFilter
from tarvos3d.passes.next_night import NextNight, next_good_night
from tarvos3d.passes.tonight import Card, Tonight, find_tonight
from tarvos3d.passes.trust import OLD_S
from tarvos3d.session.catalogue import OpenCatalogue
from tarvos3d.session.jobs import Jobs
from tarvos3d.session.shown import Shown
from tarvos3d.sky.time import local, to_seconds

FORM = "tonight"
_FASTEST_SPEED = 1000  # beyond this, nights go by faster than they are searched
_SLACK_S = 600.0  # a step back by less than this starts no new search
_NOON_HOUR = 12


@dataclass(frozen=True)
class Plan:
    """The cards in order of time."""

    evening: list[Card]
    small_hours: list[Card]  # from midnight on
    best: Card | None  # the brightest of the evening, or without one of the small hours
    fainter_count: int = 0  # of those that are left out, to keep it short

    @property
    def cards(self) -> list[Card]:
        return [*self.evening, *self.small_hours]


def plan_of(cards: list[Card], zone: tzinfo, most: int | None = None) -> Plan:
    """The cards come brightest first. `most` of them are kept on either side of midnight."""
    late = [card for card in cards if local(card.lead.first.time, zone).hour < _NOON_HOUR]
    early = [card for card in cards if local(card.lead.first.time, zone).hour >= _NOON_HOUR]
    evening, small_hours = sorted(early[:most], key=start_s), sorted(late[:most], key=start_s)
    return Plan(evening, small_hours, next(iter(early or late), None), len(cards) - len(evening) - len(small_hours))


class TonightsCards:
    def __init__(self, jobs: Jobs, catalogue: OpenCatalogue, shown: Shown) -> None:
        self._jobs, self._catalogue, self._shown = jobs, catalogue, shown
        self.found: Tonight | None = None
        self.next_night: NextNight | None = None  # where the plan is empty
        self._asked_for: tuple[object, ...] = ()
        self._planned: tuple[tuple[object, ...], Plan] = ((), Plan([], [], None))
        self._next_night_for: tuple[object, ...] = ()

    def keep_current(self) -> None:
        """For every frame in which the cards are wanted. A night's list stays while the clock moves within it."""
        world = self._shown.world
        # The catalogue by its identity: comparing its thousands of orbits would cost each frame.
        limits = world.observer.site, world.almanac.min_alt_deg, world.almanac.horizon
        question = world.swarm and world.swarm.catalogue, *limits
        found, time_s = self.found, world.clock.time_s
        in_this_night = found is not None and found.start_s - _SLACK_S <= time_s < found.end_s
        is_slow = not world.clock.is_faster_than(_FASTEST_SPEED)
        if question != self._asked_for:
            self._asked_for = question
            self._search(found.start_s if found and in_this_night else time_s)
        elif found and not in_this_night and is_slow and FORM not in self._jobs.running:
            self._search(time_s)

    def search_again(self) -> None:
        self._asked_for = ()

    @property
    def _conditions(self) -> dict:
        world = self._shown.world
        almanac = world.almanac
        return {
            "min_alt_deg": almanac.min_alt_deg,
            "max_sun_alt_deg": world.max_sun_alt_deg,
            "horizon": almanac.horizon,
        }

    def _search(self, start_s: float) -> None:
        search = partial(find_tonight, self._catalogue.published.orbits, self._shown.site, start_s, **self._conditions)
        self.found = None
        self._jobs.start(
            FORM, tr("Searching the night"), lambda told: search(progress=told), partial(setattr, self, "found")
        )

    @property
    def is_really_tonight(self) -> bool:
        return self.found is not None and self.found.start_s - _SLACK_S <= time.time() < self.found.end_s

    @property
    def suits_the_clock(self) -> bool:
        """Whether the time shown is in tonight, or at the date of a catalogue that is too old for tonight."""
        time_s, catalogue = self._shown.world.clock.time_s, self._catalogue
        if catalogue.is_open and abs(time_s - catalogue.date_s) < OLD_S < abs(time.time() - catalogue.date_s):
            return True
        return self.found is not None and self.is_really_tonight and self.found.start_s <= time_s < self.found.end_s

    def plan(self, limits: PassFilter, wanted: str = "", most: int | None = None) -> Plan:
        """Of the cards within the limits whose name is wanted. Tonight, those that are over are gone."""
        night = self.found
        if night is None:
            return Plan([], [], None)
        minute_s = time.time() // 60 * 60 if self.is_really_tonight else night.start_s
        question = id(night), night.start_s, limits, wanted, most, minute_s
        if question != self._planned[0]:
            cards = [card for card in night.cards if card.is_within(limits) and end_s(card) >= minute_s]
            self._planned = question, plan_of(_named(cards, wanted), limits.zone, most)
            if self._planned[1].best is None and question[:-1] != self._next_night_for:
                self._next_night_for = question[:-1]
                self._look_further(night, limits, wanted)
        return self._planned[1]

    def _look_further(self, night: Tonight, limits: PassFilter, wanted: str) -> None:
        orbits = search_orbits(self._catalogue.published.orbits, wanted)
        search = partial(next_good_night, orbits, self._shown.site, night.end_s, limits, **self._conditions)

        def work(progress: Progress) -> NextNight:
            return search(progress=progress)

        self.next_night = None
        self._jobs.start("next night", tr("Searching the next nights"), work, partial(setattr, self, "next_night"))

    def watch(self, card: Card) -> None:
        self._catalogue.choose(card.orbit)
        self._shown.watch(card.lead)


def start_s(card: Card) -> float:
    return to_seconds(card.lead.first.time)


def end_s(card: Card) -> float:
    return max(to_seconds(pass_.last.time) for pass_ in card.passes)


def _named(cards: list[Card], wanted: str) -> list[Card]:
    if not wanted:
        return cards
    orbits = set(search_orbits([card.orbit for card in cards], wanted))
    return [card for card in cards if card.orbit in orbits or wanted.casefold() in card.name.casefold()]
