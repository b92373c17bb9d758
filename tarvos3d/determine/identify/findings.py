"""All that can be said of sightings: which satellite it was, or why it was none, and what would settle it."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from itertools import combinations

from tarvos3d.determine.identify.descriptions import GLIMPSE_S
from tarvos3d.determine.identify.match import LIKELY, SURE, Match, chance_of_none
from tarvos3d.determine.identify.naming import epoch_in_other_weeks_s
from tarvos3d.determine.identify.prior import catalogue_for
from tarvos3d.determine.identify.sightings import Suspect, name_sightings
from tarvos3d.determine.sighting.model import SightingModel
from tarvos3d.kernels.extinction import extinction_mag
from tarvos3d.measurements.sighting import Sighting
from tarvos3d.orbits.catalogue import Catalogue
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.sky.bodies import sun_alt_deg
from tarvos3d.sky.frames import angle_deg, unit_vector, wrapped_deg
from tarvos3d.sky.landmarks import MOON, landmark_alt_az_deg, landmark_magnitude, landmark_names

_LONGEST_PASS_S = 1200.0  # a single light that was watched for longer was no low satellite
_WEST_DEG, _WESTWARD_WITHIN_DEG = 270.0, 35.0  # hardly any satellite flies so
_OTHER_WAY_DEG = 120.0
_DAYLIGHT_DEG = -2.0
_STRIKING_LIGHTS = 25  # the planets, and the stars down to magnitude 1.3
_STRIKING_MAG, _LOWEST_DEG = 1.3, 2.0
_WITHIN_SIGMAS, _MAG_PER_SIGMA2 = 2.0, 0.7  # how a light's distance from the stated place counts against its brightness
# What a watcher can tell apart afterwards, and the chance that the answer rules out an unlisted thing.
_OTHER_HEADING_DEG, _OTHER_PLACE_DEG, _OTHER_MAG, _OTHER_TIME_S = 60.0, 55.0, 2.5, 240.0
_WORTH_ASKING_ABOUT = 0.05
_MOST_ASKED_ABOUT = 4


class Cause(Enum):
    """Why it was no satellite."""

    STOOD_STILL = auto()
    BLINKED = auto()
    OVER_IN_A_FLASH = auto()
    WRONG_WAY = auto()  # a satellite was there, and flew another way
    WESTWARD = auto()
    DAYLIGHT = auto()


class Question(Enum):
    HEADING = auto()
    PLACE = auto()
    BRIGHTNESS = auto()
    TIME = auto()


@dataclass(frozen=True)
class Light:
    """A planet or a star, where it stood."""

    name: str
    alt_deg: float
    az_deg: float


@dataclass(frozen=True)
class Findings:
    sighting: Sighting  # the last, with its site
    suspects: list[Suspect]
    has_catalogue: bool
    cause: Cause | None = None
    lights: tuple[Light, ...] = ()  # for one that stood still: what it may have been, likeliest first
    passer: Suspect | None = None  # the satellite that was there, though it was not what is described
    catalogue_epoch_s: float | None = None  # if that is in other weeks
    question: Question | None = None

    @property
    def matches(self) -> list[Match]:
        return [suspect.match for suspect in self.suspects]

    @property
    def chance(self) -> float:
        """The probability of the likeliest match."""
        return self.suspects[0].match.probability if self.suspects else 0.0


def findings_of(models: Sequence[SightingModel], orbits: Sequence[Orbit]) -> Findings:
    last = models[-1]
    catalogue = catalogue_for(orbits, last.time_s)
    findings = Findings(replace(last.sighting, site=last.site), name_sightings(models, catalogue), bool(orbits))
    if findings.chance >= LIKELY:
        return findings if findings.chance >= SURE else replace(findings, question=_best_question(findings))
    cause = _cause(last)
    passer = _passer(last, catalogue) if len(models) == 1 and cause is not Cause.DAYLIGHT else None
    if cause in (None, Cause.WESTWARD) and passer and _flew_another_way(last.sighting, passer):
        cause = Cause.WRONG_WAY
    if cause:
        lights = _striking_lights(last) if cause is Cause.STOOD_STILL else ()
        return replace(findings, cause=cause, lights=lights, passer=passer if cause is not Cause.WESTWARD else None)
    if (epoch_s := epoch_in_other_weeks_s(orbits, last.time_s)) is not None:
        return replace(findings, catalogue_epoch_s=epoch_s)
    return replace(findings, question=_best_question(findings))


def _cause(model: SightingModel) -> Cause | None:
    sighting = model.sighting
    has_moved = sighting.heading_deg is not None or sighting.going_deg is not None or sighting.crossing_s is not None
    if sighting.still or ((sighting.watched_s or 0) > _LONGEST_PASS_S and not (sighting.train or has_moved)):
        return Cause.STOOD_STILL
    if sighting.watched_s is not None and sighting.watched_s <= GLIMPSE_S / 2:
        return Cause.OVER_IN_A_FLASH
    if sighting.blinking:
        return Cause.BLINKED
    if sun_alt_deg(model.site, model.time_s) > _DAYLIGHT_DEG:
        return Cause.DAYLIGHT
    if sighting.heading_deg is not None and abs(wrapped_deg(sighting.heading_deg - _WEST_DEG)) < _WESTWARD_WITHIN_DEG:
        return Cause.WESTWARD
    return None


def _passer(model: SightingModel, catalogue: Catalogue) -> Suspect | None:
    """The satellite that would be named, but for how it is said to have behaved."""
    plain = replace(model.sighting, heading_deg=None, going_deg=None, blinking=False, still=False, watched_s=None)
    if plain == model.sighting:
        return None
    suspects = name_sightings([SightingModel(plain, model.site)], catalogue)
    return suspects[0] if suspects and suspects[0].match.probability >= LIKELY else None


def _flew_another_way(sighting: Sighting, passer: Suspect) -> bool:
    if sighting.heading_deg is not None:
        return bool(abs(wrapped_deg(sighting.heading_deg - passer.heading_deg)) > _OTHER_WAY_DEG)
    if sighting.going_deg is None or sighting.az_deg is None:
        return False
    rightwards = math.sin(math.radians(passer.heading_deg - sighting.az_deg))
    return rightwards * math.sin(math.radians(sighting.going_deg)) < -1 / 2


def _striking_lights(model: SightingModel) -> tuple[Light, ...]:
    """Those that were up, bright and about where it is said to have been."""
    sighting, scored = model.sighting, []
    for name in landmark_names()[:_STRIKING_LIGHTS]:
        alt_deg, az_deg = landmark_alt_az_deg(name, model.site, model.time_s)
        if name in (MOON, sighting.beside) or alt_deg < _LOWEST_DEG:
            continue
        magnitude = (landmark_magnitude(name, model.time_s) or 0) + extinction_mag(math.sin(math.radians(alt_deg)))
        sigmas = _sigmas_from_place(model, alt_deg, az_deg)
        if magnitude < _STRIKING_MAG and sigmas < _WITHIN_SIGMAS:
            scored.append((magnitude + _MAG_PER_SIGMA2 * sigmas**2, Light(name, alt_deg, az_deg)))
    scored.sort(key=lambda pair: pair[0])
    return tuple(light for score, light in scored[:2] if score < scored[0][0] + 1)


def _sigmas_from_place(model: SightingModel, alt_deg: float, az_deg: float) -> float:
    sighting = model.sighting
    if sighting.beside is not None:
        apart_deg = angle_deg(unit_vector(az_deg, alt_deg), unit_vector(model.az_deg, model.alt_deg))
        return float(apart_deg) / max(sighting.place_sigmas_deg)
    up = 0.0 if sighting.alt_deg is None else (alt_deg - sighting.alt_deg) / sighting.alt_sigma_deg
    aside = 0.0 if sighting.az_deg is None else float(wrapped_deg(az_deg - sighting.az_deg)) / sighting.az_sigma_deg
    return math.hypot(up, aside)


def _differ_in_heading(first: Suspect, second: Suspect) -> bool:
    return bool(abs(wrapped_deg(first.heading_deg - second.heading_deg)) > _OTHER_HEADING_DEG)


def _differ_in_place(first: Suspect, second: Suspect) -> bool:
    places = (unit_vector(suspect.az_deg, suspect.alt_deg) for suspect in (first, second))
    return bool(angle_deg(*places) > _OTHER_PLACE_DEG)


def _differ_in_brightness(first: Suspect, second: Suspect) -> bool:
    magnitudes = first.match.magnitude, second.match.magnitude
    return magnitudes[0] is not None and magnitudes[1] is not None and abs(magnitudes[0] - magnitudes[1]) > _OTHER_MAG


def _differ_in_time(first: Suspect, second: Suspect) -> bool:
    return abs(first.match.clock_offset_s - second.match.clock_offset_s) > _OTHER_TIME_S


# With the chance that the answer tells a satellite from an unlisted thing. A time is the hardest to recall better.
_QUESTIONS: dict[Question, tuple[Callable[[Suspect, Suspect], bool], float]] = {
    Question.HEADING: (_differ_in_heading, 0.65),
    Question.PLACE: (_differ_in_place, 0.6),
    Question.BRIGHTNESS: (_differ_in_brightness, 0.4),
    Question.TIME: (_differ_in_time, 0.3),
}


def _best_question(findings: Findings) -> Question | None:
    """Of those still open, the one that is likeliest to part two candidates that are drawn by their chances."""
    sighting, suspects = findings.sighting, findings.suspects[:_MOST_ASKED_ABOUT]
    is_open = {
        Question.HEADING: sighting.heading_deg is None and sighting.going_deg is None,
        Question.PLACE: not sighting.has_place,
        Question.BRIGHTNESS: sighting.magnitude is None and not sighting.train,
        Question.TIME: sighting.from_memory,
    }
    unlisted = chance_of_none(findings.matches)

    def worth(question: Question) -> float:
        differ, against_unlisted = _QUESTIONS[question]
        pairs = (pair for pair in combinations(suspects, 2) if differ(*pair))
        among_listed = sum(first.match.probability * second.match.probability for first, second in pairs)
        return among_listed + against_unlisted * unlisted * (1 - unlisted)

    if 1 - unlisted < _WORTH_ASKING_ABOUT:
        return None
    return max(filter(is_open.get, _QUESTIONS), key=worth, default=None)


def told_apart_by(question: Question, suspects: Sequence[Suspect]) -> list[Suspect]:
    """The likeliest, and the next one that the answer would part from it, if that is worth naming."""
    differ, _ = _QUESTIONS[question]
    rivals = (suspect for suspect in suspects[1:] if suspect.match.probability >= _WORTH_ASKING_ABOUT)
    return [suspects[0], *[rival for rival in rivals if differ(suspects[0], rival)][:1]]
