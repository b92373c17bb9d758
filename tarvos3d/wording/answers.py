"""The answer to "what was that?", as a friend who knows the sky would give it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta, tzinfo

from tarvos3d.base.language import to_translate, tr
from tarvos3d.determine.identify.findings import Cause, Findings, Light, Question, findings_of, told_apart_by
from tarvos3d.determine.identify.match import LIKELY, SURE, Match
from tarvos3d.determine.identify.sightings import Suspect
from tarvos3d.determine.sighting.light import notify_if_unseeable
from tarvos3d.determine.sighting.model import models_of
from tarvos3d.measurements.observation import Observation
from tarvos3d.measurements.sighting import Sighting
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.coming import Return, next_return
from tarvos3d.passes.groups import train_name
from tarvos3d.passes.records import Edge, Pass
from tarvos3d.sky.bodies import sun_alt_deg
from tarvos3d.sky.horizon import Horizon
from tarvos3d.sky.landmarks import landmark_text
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import duration_text, local, to_datetime, to_seconds
from tarvos3d.sky.zones import parse_zone
from tarvos3d.wording.advice import VAGUE_S
from tarvos3d.wording.passes import brightness_of, direction_words
from tarvos3d.wording.phrases import capitalised, clock_words, day_words, percent, spoken_name
from tarvos3d.wording.sightings import understood

_WORTH_NAMING = 0.1  # the chance from which the likeliest is named, though it is not likely
_OVERHEAD_DEG, _HIGH_DEG, _LOW_DEG = 75.0, 50.0, 25.0
_NOON_HOUR = 12
_DUSK_DEG = -4.0
_A_TRAIN = to_translate(
    "A row of lights is nearly always a Starlink train: satellites of one launch, in their first weeks."
)
_QUESTIONS = {
    Question.HEADING: to_translate("Which way did it fly?"),
    Question.PLACE: to_translate("Where in the sky was it?"),
    Question.BRIGHTNESS: to_translate("How bright was it, beside the stars?"),
    Question.TIME: to_translate("Can you tell the time more closely, perhaps from a message or a photograph?"),
}


@dataclass(frozen=True)
class Answer:
    """What was seen, in words. `what_was_it` makes one, and `str` gives its sentences as one text.

    Attributes:
        sentences: The first says what it was, or that this cannot be told. The others say when it is back, or why it
            was no satellite, or ask what would settle it.
        understood: Each sighting as it was taken, in one line.
        matches: As `identify` gives them.
        next_pass: The next `Pass` of the likeliest that can be seen, if that one is likely; else None.
        is_no_satellite: Whether it was most likely something else, such as a planet or an aircraft.

    >>> from tarvos3d import Site, parse_sighting
    >>> print(what_was_it([parse_sighting("2021-09-18T18:55Z, blinking red and green")], [], Site(47.41, 9.54)))
    That was most likely an aircraft. Satellites shine steadily, but for a few tumbling ones that flash.
    """

    sentences: tuple[str, ...]
    understood: tuple[str, ...]
    matches: tuple[Match, ...]
    next_pass: Pass | None = None
    is_no_satellite: bool = False

    def __str__(self) -> str:
        return " ".join(self.sentences)

    @property
    def is_named(self) -> bool:
        """Whether one satellite is likelier than all else together."""
        return bool(self.matches) and self.matches[0].probability >= LIKELY


def what_was_it(
    sightings: Iterable[Sighting | Observation],
    orbits: Iterable[Orbit],
    site: Site | None = None,
    *,
    zone: tzinfo | str | None = None,
    horizon: Horizon | None = None,
    now: datetime | None = None,
) -> Answer:
    """What somebody saw and when it is back, in plain words.

    Args:
        sightings: One or more, all of the same thing. Rows of a table from `read_observations` may stand for them.
        orbits: The catalogue, from within days of them. Without any, only a planet, an aircraft or a meteor is told.
        site: The place of the sightings that name none.
        zone: For the times in the answer, such as "Europe/Zurich". By default UTC.
        horizon: That of the site. A pass behind it is no return.
        now: An aware time, from which "tomorrow" is counted.

    Returns:
        An `Answer`.

    Raises:
        InputError: If there are no sightings or more than 50, or one has no site.

    >>> from tarvos3d import Site, parse_sighting, read_elements
    >>> seen = parse_sighting("18 Sep 2021 at 8:55 pm, really bright, came from the south-west", "Europe/Zurich")
    >>> what_was_it([seen], read_elements("stations.tle"), Site(47.41, 9.54)).sentences[0][:16]
    'That was the ISS'
    """
    zone, now, orbits = (
        parse_zone(zone) if isinstance(zone, str) else zone or UTC,
        now or datetime.now(UTC),
        list(orbits),
    )
    models = models_of(sightings, site)
    findings = findings_of(models, orbits)
    notify_if_unseeable(models[:-1] if findings.cause is Cause.DAYLIGHT else models)
    sentences, coming = list(finding_sentences(findings, zone)), None
    if findings.chance >= LIKELY:
        best, seen = findings.matches[0], models[-1]
        coming = next_return(best.orbit, orbits, seen.site, seen.time_s + best.clock_offset_s, to_seconds(now), horizon)
        sentences[1:1] = filter(None, [return_words(coming, now, zone, is_sure=findings.chance >= SURE)])
    said_back = tuple(understood(model.sighting, zone) for model in models)
    return Answer(
        tuple(sentences),
        said_back,
        tuple(findings.matches),
        coming.pass_ if coming else None,
        findings.cause is not None,
    )


def verdict(matches: Sequence[Match]) -> str:
    """Which satellite it was and how sure that is, for any kind of measurement."""
    chance = matches[0].probability if matches else 0.0
    if chance >= SURE:
        return tr("That was {name} ({chance}).", name=_name(matches[0]), chance=percent(chance))
    if chance >= LIKELY:
        return tr("That was probably {name} ({chance}).", name=_name(matches[0]), chance=percent(chance))
    if chance >= _WORTH_NAMING:
        return tr(
            "I cannot tell what that was: the likeliest is {name} ({chance}).",
            name=_name(matches[0]),
            chance=percent(chance),
        )
    if matches:
        return tr("I cannot tell what that was: no satellite of the catalogue fits well.")
    return tr("No satellite of the catalogue fits.")


def return_words(coming: Return, now: datetime, zone: tzinfo, is_sure: bool = True) -> str:
    """A sentence on when it is back. It is empty where the elements say too little."""
    if coming.pass_ is None:
        if coming.searched_days < 2 or coming.is_past:
            return ""
        days = int(coming.searched_days)
        if is_sure:
            return tr("It cannot be seen again in the next {days} days.", days=days)
        return tr("If so, it cannot be seen again in the next {days} days.", days=days)
    first, is_vague = coming.pass_.first, (coming.pass_.time_sigma_s or 0) > 2 * VAGUE_S
    day, clock = day_words(first.time, now, zone), clock_words(first.time, zone)
    when = (
        tr("{day} at about {clock}", day=day, clock=clock) if is_vague else tr("{day} at {clock}", day=day, clock=clock)
    )
    whence = tr("from the {direction}", direction=direction_words(first.az_deg))
    if coming.pass_.visible_spans[0].begins is not Edge.FLOOR:
        whence = tr("appearing {place}", place=_place_words(first.alt_deg, first.az_deg))
    if coming.is_past:
        return (
            tr("It came back {when}, {whence}.", when=when, whence=whence)
            if is_sure
            else tr("If so, it came back {when}, {whence}.", when=when, whence=whence)
        )
    return (
        tr("It is back {when}, {whence}.", when=when, whence=whence)
        if is_sure
        else tr("If so, it is back {when}, {whence}.", when=when, whence=whence)
    )


def _name(match: Match) -> str:
    return (
        tr("a {train}", train=train_name(match.orbit, match.train_size))
        if match.train_size
        else spoken_name(match.orbit)
    )


def finding_sentences(findings: Findings, zone: tzinfo) -> Iterator[str]:
    """What it was or why that cannot be told, and the question that would settle it."""
    sighting = findings.sighting
    is_unnamed_train = sighting.train and findings.chance < LIKELY
    if findings.cause:
        yield from _no_satellite(findings, findings.cause, zone)
    elif not findings.has_catalogue:
        yield tr(_A_TRAIN) if sighting.train else tr("I cannot tell what that was without a catalogue of satellites.")
    elif findings.catalogue_epoch_s is not None:
        yield from [tr(_A_TRAIN)] * sighting.train
        away_s = findings.catalogue_epoch_s - sighting.time_s
        away = duration_text(abs(away_s))
        if away_s > 0:
            yield tr(
                "I cannot tell which satellite that was: the catalogue is from {away} after your sighting.", away=away
            )
        else:
            yield tr(
                "I cannot tell which satellite that was: the catalogue is from {away} before your sighting.", away=away
            )
        yield tr("It takes one from within days of {time:%d %B %Y}.", time=local(sighting.time, zone))
    elif is_unnamed_train:
        yield tr(_A_TRAIN)
        yield tr("I cannot tell which one. The newest are often missing from a catalogue.")
    else:
        yield verdict(findings.matches)
        if findings.chance < _WORTH_NAMING:
            yield tr("It may have been a spent rocket, as few catalogues have those, or an aircraft.")
            if not findings.question:
                yield tr("Check the date, the time zone and the place.")
    if findings.question:
        yield tr(_QUESTIONS[findings.question])
        if findings.chance >= _WORTH_NAMING:
            told = [
                _look(findings.question, each, sighting, zone)
                for each in told_apart_by(findings.question, findings.suspects)
            ]
            yield from [capitalised(f"{'; '.join(filter(None, told))}.")] * any(told)


def _no_satellite(findings: Findings, cause: Cause, zone: tzinfo) -> Iterator[str]:
    sighting, passer = findings.sighting, findings.passer
    if cause is Cause.STOOD_STILL:
        yield from _standing_lights(findings.lights)
        yield tr("A satellite crosses the whole sky within minutes.")
    elif cause is Cause.BLINKED:
        yield tr("That was most likely an aircraft.")
        yield tr("Satellites shine steadily, but for a few tumbling ones that flash.")
    elif cause is Cause.OVER_IN_A_FLASH:
        yield tr("That was most likely a meteor, or a short glint of sunlight on a satellite.")
        yield tr("A satellite takes minutes to cross the sky.")
    elif cause is Cause.DAYLIGHT:
        yield tr("It was daylight at {clock}, when no satellite can be seen.", clock=clock_words(sighting.time, zone))
        evening = sighting.time + timedelta(hours=_NOON_HOUR)
        assert sighting.site is not None
        if local(sighting.time, zone).hour < _NOON_HOUR and sun_alt_deg(sighting.site, evening.timestamp()) < _DUSK_DEG:
            yield tr("Did you mean {clock}? Then add 'pm' or 'last night'.", clock=clock_words(evening, zone))
        else:
            yield tr("Check the date, the time zone and the place.")
    elif cause is Cause.WESTWARD:
        yield tr("That was probably an aircraft: hardly any satellite flies west.")
        yield tr("If it came from the west, say so.")
    elif passer:
        yield tr(
            "That fits no satellite: {name} was there, but flew {way}.", name=_name(passer.match), way=_towards(passer)
        )
        yield tr("If you are sure of the direction, it was most likely an aircraft.")
        return
    if passer:
        yield capitalised(
            tr("{name} did pass at about that time, {way}.", name=_name(passer.match), way=_towards(passer))
        )


def _standing_lights(lights: Sequence[Light]) -> Iterator[str]:
    each = [
        tr(
            "{name}, {alt_deg:.0f}° up in the {direction}",
            name=landmark_text(tr(light.name)),
            alt_deg=light.alt_deg,
            direction=direction_words(light.az_deg),
        )
        for light in lights
    ]
    if each:
        yield tr("That was no satellite, but most likely {lights}.", lights=tr(", or else ").join(each))
    else:
        yield tr("That was no satellite, and no planet or bright star was there.")
        yield tr("An aircraft that comes towards you seems to stand still, and so does a drone.")


def _look(question: Question, suspect: Suspect, sighting: Sighting, zone: tzinfo) -> str:
    """How one candidate would answer the question. Empty if that is not known."""
    name, magnitude = _name(suspect.match), suspect.match.magnitude
    if question is Question.HEADING:
        return tr("{name} flew {way}", name=name, way=_towards(suspect))
    if question is Question.PLACE:
        return tr("{name} was brightest {place}", name=name, place=_place_words(suspect.alt_deg, suspect.az_deg))
    if question is Question.BRIGHTNESS:
        return (
            ""
            if magnitude is None
            else tr("{name} was {bright}", name=name, bright=brightness_of(magnitude).partition(":")[0])
        )
    return tr(
        "{name} passed at {clock}",
        name=name,
        clock=clock_words(to_datetime(sighting.time_s + suspect.match.clock_offset_s), zone),
    )


def _towards(suspect: Suspect) -> str:
    return tr("towards the {direction}", direction=direction_words(suspect.heading_deg))


def _place_words(alt_deg: float, az_deg: float) -> str:
    if alt_deg >= _OVERHEAD_DEG:
        return tr("nearly overhead")
    height = tr("high") if alt_deg >= _HIGH_DEG else tr("half way up") if alt_deg >= _LOW_DEG else tr("low")
    return tr("{height} in the {direction}", height=height, direction=direction_words(az_deg))
