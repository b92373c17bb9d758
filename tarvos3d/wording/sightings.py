"""What was understood of a sighting, said back."""

from collections.abc import Iterator
from datetime import tzinfo

from tarvos3d.measurements.sighting import ANY_AZIMUTH_DEG, Sighting
from tarvos3d.sky.landmarks import MOON, landmark_spread_deg
from tarvos3d.sky.site import COMPASS_STEP_DEG, compass
from tarvos3d.sky.time import MINUTE_S, duration_text, local
from tarvos3d.wording.passes import direction_words
from tarvos3d.wording.vocabulary import ALTITUDES, GOINGS, MAGNITUDES, SIDES_DEG, word_for


def understood(sighting: Sighting, zone: tzinfo) -> str:
    """One line with the time and how far it is believed, and then all else that was said."""
    return ", ".join([time_words(sighting, zone), *detail_words(sighting)])


def time_words(sighting: Sighting, zone: tzinfo) -> str:
    shown = local(sighting.time, zone)
    has_seconds = sighting.time_doubt_s < MINUTE_S / 2 or (shown.second and not sighting.from_memory)
    words = f"{shown:%a} {shown.day} {shown:%b %Y} at {shown:%H:%M:%S}" if has_seconds else None
    words = words or f"{shown:%a} {shown.day} {shown:%b %Y} at {shown:%H:%M}"
    if shown.tzname() == "UTC":
        words += " UTC"
    if sighting.from_memory:
        return f"{words} ± {max(round(sighting.time_doubt_s / MINUTE_S), 1)} min from memory"
    if sighting.from_snapshot and sighting.time_doubt_s < 1:
        return words
    return f"{words} ± {duration_text(sighting.time_doubt_s)}" if sighting.time_doubt_s else words


def detail_words(sighting: Sighting) -> Iterator[str]:
    if sighting.train:
        yield f"a row of {sighting.lights} lights" if sighting.lights else "a row of lights"
    elif sighting.lights:
        yield f"{sighting.lights} lights"
    if sighting.magnitude is not None:
        yield word_for(sighting.magnitude, MAGNITUDES) or f"magnitude {sighting.magnitude:.1f}"
    if place := " ".join(_snapshot_words(sighting) if sighting.from_snapshot else _place_words(sighting)):
        yield place
    if sighting.at_top is not None:
        yield "at its highest" if sighting.at_top else "not at its highest"
    if sighting.going_deg is not None:
        yield f"going {list(GOINGS)[round(sighting.going_deg / 360 * len(GOINGS)) % len(GOINGS)]}"
    if sighting.heading_deg is not None:
        yield f"heading {_point_words(sighting.heading_deg)}"
    if sighting.crossing_s is not None:
        arc = "the sky" if sighting.crossing_deg is None else f"{sighting.crossing_deg:g}°"
        yield f"crossing {arc} in {_span_words(sighting.crossing_s)}"
    if sighting.watched_s is not None:
        yield f"watched for {_span_words(sighting.watched_s)}"
    behaviour = {"blinking": sighting.blinking, "standing still": sighting.still, "fading out": sighting.faded}
    yield from (words for words, is_so in behaviour.items() if is_so)


def _place_words(sighting: Sighting) -> Iterator[str]:
    if sighting.beside is not None:
        name = f"the {MOON}" if sighting.beside == MOON else sighting.beside
        if sighting.offset_deg:
            yield f"{sighting.offset_deg:g}° {word_for(sighting.offset_towards_deg, SIDES_DEG) or 'from'} {name}"
        elif sighting.alt_doubt_deg:
            yield f"near {name}"
        else:
            yield f"in {name}" if landmark_spread_deg(sighting.beside) else f"beside {name}"
    elif sighting.alt_deg is not None:
        yield word_for((sighting.alt_deg, sighting.alt_doubt_deg), ALTITUDES) or f"{sighting.alt_deg:g}° up"
    if sighting.az_deg is not None and sighting.az_doubt_deg < ANY_AZIMUTH_DEG:
        is_a_point = sighting.by_eye and sighting.az_doubt_deg > 1
        yield f"in the {_point_words(sighting.az_deg)}" if is_a_point else f"at azimuth {sighting.az_deg:g}°"


def _snapshot_words(sighting: Sighting) -> Iterator[str]:
    if sighting.beside is not None:
        yield from _place_words(sighting)
        return
    if sighting.alt_deg is not None:
        yield f"{sighting.alt_deg:.0f}° up"
    if sighting.az_deg is not None:
        yield f"in the {' or '.join(map(_point_words, (sighting.az_deg, *sighting.rival_azs_deg)))}"
    yield "in a snapshot" if sighting.alt_deg is None and sighting.az_deg is None else "by a snapshot"


def _point_words(az_deg: float) -> str:
    """The eight main points are written out."""
    return compass(az_deg) if round(az_deg / COMPASS_STEP_DEG) % 2 else direction_words(az_deg)


def _span_words(seconds: float) -> str:
    return f"{seconds / MINUTE_S:g} min" if seconds % MINUTE_S == 0 else duration_text(seconds).replace(".0 ", " ")
