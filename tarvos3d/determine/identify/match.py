"""What identifying returns, and the posterior that gives each match its chance."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from typing import TypeVar

from tarvos3d.base.language import tr
from tarvos3d.determine.estimates import Estimate
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.coming import Return
from tarvos3d.passes.groups import train_name
from tarvos3d.passes.names import everyday_name
from tarvos3d.passes.records import Pass

SURE, LIKELY = 0.9, 0.5  # the chances from which "it was" is said, and "it was probably"
_MOST_MATCHES, _LEAST_CHANCE = 10, 1e-4
Key = TypeVar("Key", bound=Hashable)
SURE_OF_A_TRAIL = 0.99  # a name on a photograph is shown with no chance beside it


@dataclass(frozen=True)
class Match:
    """A satellite that fits what was measured or seen. `identify` makes them.

    Attributes:
        orbit: Its published orbit. `satellite` and `norad_id` are that one's name and number.
        clock_offset_s: What has to be added to the observed times for it to fit.
        rms_deg: How far from the observed places it then is.
        probability: The chance that it was this one, and neither another nor something that the catalogue lacks.
        magnitude: How bright it should have been, where that is known; else None.
        train_size: If above 0, it flew in a row of so many from one launch, and the probability is the whole row's.

    >>> from tarvos3d import Site, identify, parse_sighting, read_elements
    >>> seen = parse_sighting("2021-09-18T18:55:20Z, high, SSE, left")
    >>> (match,) = identify([seen], read_elements("stations.tle"), Site(47.41116, 9.5424, 1100))
    >>> match.description, match.probability > 0.9
    ('ISS', True)
    """

    orbit: Orbit
    clock_offset_s: float
    rms_deg: float
    probability: float = 0.0
    magnitude: float | None = None
    train_size: int = 0

    @property
    def satellite(self) -> str:
        return self.orbit.name

    @property
    def norad_id(self) -> int | None:
        return self.orbit.norad_id

    @property
    def description(self) -> str:
        """The satellite's everyday name, or that of its train."""
        if not self.train_size:
            return everyday_name(self.orbit)
        return tr(
            "a {train}, with {satellite}", train=train_name(self.orbit, self.train_size), satellite=self.satellite
        )


def posterior(odds: Mapping[Key, tuple[float, Match]], surest: float) -> dict[Key, Match]:
    """The matches worth naming with their chances, likeliest first.

    The odds of each are against something that the catalogue lacks. `surest` is the chance that the model holds at all.
    """
    all_odds = 1 + sum(own for own, _ in odds.values())
    best = sorted(odds, key=lambda key: odds[key][0], reverse=True)[:_MOST_MATCHES]
    chances = {key: float(surest * odds[key][0] / all_odds) for key in best}
    return {key: replace(odds[key][1], probability=chances[key]) for key in best if chances[key] >= _LEAST_CHANCE}


def chance_of_none(matches: Iterable[Match]) -> float:
    return 1 - sum(match.probability for match in matches)


@dataclass(frozen=True)
class Catch:
    """What a series of photographs comes to: who it was, how well it was measured, and when it is back."""

    orbit: Orbit  # the published one
    probability: float
    clock_offset_s: float  # to be added to the camera's times
    clock_sigma_s: float
    now: datetime
    measured_height_km: Estimate | None = None
    coming: Return | None = None

    @property
    def next_pass(self) -> Pass | None:
        return self.coming.pass_ if self.coming else None

    @property
    def is_sure(self) -> bool:
        return self.probability >= SURE_OF_A_TRAIL
