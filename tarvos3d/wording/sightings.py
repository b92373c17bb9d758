"""What was understood of a sighting, said back."""

from collections.abc import Iterator
from datetime import tzinfo

from tarvos3d.base.language import date_text, tr, trc
from tarvos3d.measurements.sighting import ANY_AZIMUTH_DEG, Sighting
from tarvos3d.sky.landmarks import MOON, landmark_spread_deg, landmark_text
from tarvos3d.sky.site import COMPASS_STEP_DEG, compass_text
from tarvos3d.sky.time import MINUTE_S, duration_text, local
from tarvos3d.wording.passes import direction_words
from tarvos3d.wording.vocabulary import ALTITUDES, GOINGS, MAGNITUDES, SIDES_DEG, word_for


def understood(sighting: Sighting, zone: tzinfo) -> str:
    """One line with the time and how far it is believed, and then all else that was said."""
    return ", ".join([time_words(sighting, zone), *detail_words(sighting)])


def time_words(sighting: Sighting, zone: tzinfo) -> str:
    shown = local(sighting.time, zone)
    has_seconds = sighting.time_doubt_s < MINUTE_S / 2 or (shown.second and not sighting.from_memory)
    day, clock = date_text(shown, "%a %-d %b %Y"), shown.strftime("%H:%M:%S" if has_seconds else "%H:%M")
    words = tr("{day} at {clock}", day=day, clock=clock)
    if shown.tzname() == "UTC":
        words += " UTC"
    if sighting.from_memory:
        return tr(
            "{words} ± {minutes} min from memory",
            words=words,
            minutes=max(round(sighting.time_doubt_s / MINUTE_S), 1),
        )
    if sighting.from_snapshot and sighting.time_doubt_s < 1:
        return words
    return f"{words} ± {duration_text(sighting.time_doubt_s)}" if sighting.time_doubt_s else words


def detail_words(sighting: Sighting) -> Iterator[str]:
    if sighting.train:
        yield tr("a row of {lights} lights", lights=sighting.lights) if sighting.lights else tr("a row of lights")
    elif sighting.lights:
        yield tr("{lights} lights", lights=sighting.lights)
    if sighting.magnitude is not None:
        yield tr(word_for(sighting.magnitude, MAGNITUDES)) or tr(
            "magnitude {magnitude:.1f}", magnitude=sighting.magnitude
        )
    if place := " ".join(_snapshot_words(sighting) if sighting.from_snapshot else _place_words(sighting)):
        yield place
    if sighting.at_top is not None:
        yield tr("at its highest") if sighting.at_top else tr("not at its highest")
    if sighting.going_deg is not None:
        way = list(GOINGS)[round(sighting.going_deg / 360 * len(GOINGS)) % len(GOINGS)]
        yield tr("going {way}", way=tr(way))
    if sighting.heading_deg is not None:
        yield tr("heading {direction}", direction=_point_words(sighting.heading_deg))
    if sighting.crossing_s is not None:
        arc = tr("the sky") if sighting.crossing_deg is None else f"{sighting.crossing_deg:g}°"
        yield tr("crossing {arc} in {span}", arc=arc, span=_span_words(sighting.crossing_s))
    if sighting.watched_s is not None:
        yield tr("watched for {span}", span=_span_words(sighting.watched_s))
    behaviour = {
        tr("blinking"): sighting.blinking,
        tr("standing still"): sighting.still,
        tr("fading out"): sighting.faded,
    }
    yield from (words for words, is_so in behaviour.items() if is_so)


def _place_words(sighting: Sighting) -> Iterator[str]:
    if sighting.beside is not None:
        name = trc("beside", "the Moon") if sighting.beside == MOON else landmark_text(sighting.beside)
        if sighting.offset_deg:
            side = tr(word_for(sighting.offset_towards_deg, SIDES_DEG)) or trc("beside", "from")
            yield f"{sighting.offset_deg:g}° {side} {name}"
        elif sighting.alt_doubt_deg:
            yield tr("near {name}", name=name)
        else:
            yield tr("in {name}", name=name) if landmark_spread_deg(sighting.beside) else tr("beside {name}", name=name)
    elif sighting.alt_deg is not None:
        yield tr(word_for((sighting.alt_deg, sighting.alt_doubt_deg), ALTITUDES)) or tr(
            "{alt_deg:g}° up", alt_deg=sighting.alt_deg
        )
    if sighting.az_deg is not None and sighting.az_doubt_deg < ANY_AZIMUTH_DEG:
        is_a_point = sighting.by_eye and sighting.az_doubt_deg > 1
        yield (
            tr("in the {direction}", direction=_point_words(sighting.az_deg))
            if is_a_point
            else tr("at azimuth {az_deg:g}°", az_deg=sighting.az_deg)
        )


def _snapshot_words(sighting: Sighting) -> Iterator[str]:
    if sighting.beside is not None:
        yield from _place_words(sighting)
        return
    if sighting.alt_deg is not None:
        yield tr("{alt_deg:.0f}° up", alt_deg=sighting.alt_deg)
    if sighting.az_deg is not None:
        yield tr(
            "in the {direction}",
            direction=tr(" or ").join(map(_point_words, (sighting.az_deg, *sighting.rival_azs_deg))),
        )
    yield tr("in a snapshot") if sighting.alt_deg is None and sighting.az_deg is None else tr("by a snapshot")


def _point_words(az_deg: float) -> str:
    """The eight main points are written out."""
    return compass_text(az_deg) if round(az_deg / COMPASS_STEP_DEG) % 2 else direction_words(az_deg)


def _span_words(seconds: float) -> str:
    return f"{seconds / MINUTE_S:g} min" if seconds % MINUTE_S == 0 else duration_text(seconds).replace(".0 ", " ")
