"""One place in the sky and one heading, from all that was said of where it came from, passed and went."""

import math
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any

from tarvos3d.base.errors import InputError, quoted
from tarvos3d.base.language import tr
from tarvos3d.sky.frames import wrapped_deg
from tarvos3d.wording.vocabulary import ONE_END_DOUBT_DEG, Meaning

Fields = dict[str, Any]  # of `Sighting`

# A sky chart has the zenith in its middle and a radius of 1.
_UNSAID_RADIUS = 0.6  # of a place with no altitude, unless it is an end of the way
_SHORTEST_CHORD = 0.3  # between nearer places, there is no telling the heading
_ZENITH_FROM_DEG = 75.0
_SAME_HEADING_DEG = 50.0


class Stage(IntEnum):
    ORIGIN = 0  # "from the west"
    APPEARANCE = 1
    PASSAGE = 2
    DISAPPEARANCE = 3
    GOAL = 4  # "to the east"


@dataclass
class Place:
    stage: Stage
    alt: Meaning | None = None
    az: Meaning | None = None
    beside: Fields | None = None
    words: list[str] = field(default_factory=list)

    @property
    def is_complete(self) -> bool:
        return self.beside is not None or (self.alt is not None and self.az is not None)

    @property
    def on_chart(self) -> complex | None:
        """North is the real axis and east the imaginary one, so that the phase is an azimuth."""
        if self.az is None:
            return 0j if self.alt and self.alt.value >= _ZENITH_FROM_DEG else None
        radius = _UNSAID_RADIUS if self.stage is Stage.PASSAGE else 1.0
        if self.alt:
            radius = 1 - self.alt.value / 90
        return radius * _pointing(self.az.value)


class Route:
    def __init__(self) -> None:
        self.places: list[Place] = []
        self._headings: list[tuple[Meaning, str]] = []

    def last(self, stage: Stage) -> Place | None:
        return next((place for place in reversed(self.places) if place.stage is stage), None)

    def add(self, stage: Stage, part: str, value: Meaning | Fields, words: str) -> None:
        """`part` is alt, az or beside. It joins the last place of that stage, unless that has one already."""
        place = self.last(stage)
        if place is None or getattr(place, part) not in (None, value):
            self.places.append(place := Place(stage))
        setattr(place, part, value)
        place.words.append(words)

    def add_heading(self, heading: Meaning, words: str) -> None:
        for earlier, earlier_words in self._headings:
            if abs(wrapped_deg(earlier.value - heading.value)) > _SAME_HEADING_DEG:
                both = tr(
                    "{words} says again which way it flew, after {earlier_words}.",
                    words=quoted(words),
                    earlier_words=quoted(earlier_words),
                )
                raise InputError(tr("{both} A satellite does not turn. Keep one.", both=both))
        self._headings.append((heading, words))

    @property
    def tells_of_motion(self) -> bool:
        return bool(self._headings) or any(place.stage in (Stage.ORIGIN, Stage.GOAL) for place in self.places)

    def fields(self) -> tuple[Fields, list[str]]:
        """The sighting's fields, and the words of the places that add nothing to the best one and the heading."""
        heading, ends = self._heading()
        candidates = [place for place in self.places if place.alt or place.beside or _is_seen_there(place, ends)]
        best = max(candidates, key=_worth, default=None)
        fields: Fields = {}
        if heading:
            fields |= {"heading_deg": heading.value, "going_doubt_deg": heading.doubt}
        if best and best.az:
            fields |= {"az_deg": best.az.value, "az_doubt_deg": best.az.doubt}
        if best and best.alt:
            fields |= {"alt_deg": best.alt.value, "alt_doubt_deg": best.alt.doubt}
        if best and best.beside:  # a star is the sharper place; a compass point still shows whether it was that star
            fields |= {"alt_deg": None, "alt_doubt_deg": 0.0, **best.beside}
        left_out = [place for place in self.places if place is not best and not any(place is end for end in ends)]
        return fields, [" ".join(place.words) for place in left_out]

    def _heading(self) -> tuple[Meaning | None, list[Place]]:
        """The heading, and the places that it follows from."""
        charted = sorted((place for place in self.places if place.on_chart is not None), key=lambda place: place.stage)
        origin = next((place for place in charted if place.stage is Stage.ORIGIN), None)
        goal = next((place for place in reversed(charted) if place.stage is Stage.GOAL and place.az), None)
        if goal and goal.az and self._headings and not origin:
            self.add_heading(goal.az, " ".join(goal.words))
        if self._headings:
            heading, words = self._headings[0]
            if not (origin and origin.az):
                return heading, [goal] if goal else []
            goal = goal or Place(Stage.GOAL, az=heading, words=[words])
        if goal and not origin:
            return goal.az, [goal]
        if origin and goal:
            if chord := _chord(origin, goal):
                return chord, [origin, goal]
            if origin.az != goal.az and origin.az and goal.az:  # neighbouring points of the horizon
                return _chord(origin, goal, shortest=0.0), [origin, goal]
            both = tr(
                "{words} and {other_words}",
                words=quoted(" ".join(origin.words)),
                other_words=quoted(" ".join(goal.words)),
            )
            raise InputError(tr("{both} have it fly to where it came from. Check one of them.", both=both))
        if len(charted) > 1 and (chord := _chord(charted[0], charted[-1])):
            return chord, [charted[0], charted[-1]]
        if origin and origin.az:
            return Meaning((origin.az.value + 180) % 360, ONE_END_DOUBT_DEG), [origin]
        return None, []


def _pointing(az_deg: float) -> complex:
    return complex(math.cos(math.radians(az_deg)), math.sin(math.radians(az_deg)))


def _chord(first: Place, last: Place, shortest: float = _SHORTEST_CHORD) -> Meaning | None:
    """The heading along the line between two places."""
    assert first.on_chart is not None and last.on_chart is not None
    line = last.on_chart - first.on_chart
    if abs(line) <= shortest:
        return None
    heading_deg = round(math.degrees(math.atan2(line.imag, line.real)), 2) % 360
    if first.stage is Stage.ORIGIN and last.stage is Stage.GOAL:
        return Meaning(heading_deg, max(place.az.doubt for place in (first, last) if place.az))
    return Meaning(heading_deg, ONE_END_DOUBT_DEG)


def _is_seen_there(place: Place, ends: list[Place]) -> bool:
    """Whether a compass point alone names a part of the sky, rather than an end of the way."""
    if place.stage in (Stage.ORIGIN, Stage.GOAL):
        return False
    return place.stage is Stage.PASSAGE or not any(place is end for end in ends)


def _worth(place: Place) -> tuple[bool, bool, float]:
    """A star is the sharpest, and of the rest a high place tells most of how the pass ran."""
    alt_deg = place.alt.value if place.alt else 0.0
    return place.beside is not None, place.is_complete or alt_deg >= _ZENITH_FROM_DEG, alt_deg
