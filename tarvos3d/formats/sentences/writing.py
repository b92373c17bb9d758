"""A sighting as a line of text."""

from collections.abc import Iterator
from datetime import UTC, tzinfo
from itertools import product

from tarvos3d.formats.sentences.when import find_when
from tarvos3d.measurements.sighting import ANY_AZIMUTH_DEG, Sighting
from tarvos3d.wording import vocabulary as words


def sighting_text(sighting: Sighting, zone: tzinfo | None = None) -> str:
    """A short line that `parse_sighting`, given the same zone, reads back as the same sighting, but for its `site`."""
    pieces = [_when_text(sighting, zone), *_place_texts(sighting)]
    is_eye_plain = any(piece in words.ALTITUDES or piece in words.COMPASS_POINTS for piece in pieces)
    if sighting.going_deg is not None:
        meaning = sighting.going_deg, sighting.going_doubt_deg
        pieces.append(f"going {words.word_for(meaning, words.GOINGS) or _number(*meaning)}")
    if sighting.heading_deg is not None:
        meaning = sighting.heading_deg, sighting.going_doubt_deg
        pieces.append(f"heading {words.word_for(meaning, words.COMPASS_POINTS) or _number(*meaning)}")
    if sighting.crossing_s is not None:
        arc = "crossed" if sighting.crossing_deg is None else f"{_number(sighting.crossing_deg)}°"
        pieces.append(f"{arc} in {_number(sighting.crossing_s)} s")
    if sighting.at_top is not None:
        pieces.append("top" if sighting.at_top else "not the top")
    if sighting.magnitude is not None:
        pieces.append(words.word_for(sighting.magnitude, words.MAGNITUDES) or f"mag {_number(sighting.magnitude)}")
    if sighting.watched_s is not None:
        pieces.append(f"for {_number(sighting.watched_s)} s")
    if sighting.lights is not None:
        is_cluster = sighting.lights >= words.SHORTEST_ROW and not sighting.train
        pieces.append(f"{sighting.lights} lights{' in a cluster' if is_cluster else ''}")
    remarks = {
        "row of lights": sighting.train and sighting.lights is None,
        "blinking": sighting.blinking,
        "stood still": sighting.still,
        "faded": sighting.faded,
        "by eye": sighting.by_eye and sighting.has_place and not (is_eye_plain or sighting.beside),
    }
    pieces += [remark for remark, is_so in remarks.items() if is_so]
    return ", ".join(pieces)


def _when_text(sighting: Sighting, zone: tzinfo | None) -> str:
    shown = sighting.time.astimezone(zone or UTC)
    suffix = "" if zone else "Z"
    if zone and shown.replace(fold=1 - shown.fold).utcoffset() != shown.utcoffset():  # the hour that comes twice
        suffix = shown.isoformat()[-len("+00:00") :]
    day, clock = shown.date().isoformat(), shown.time().isoformat()
    if shown.microsecond:
        clock = clock.rstrip("0")
    clocks = [clock] if shown.second or shown.microsecond else [clock[: -len(":00")], clock]
    for source, about, written in product(("", " by my watch"), ("", "about "), clocks):
        when = find_when(text := f"{day} {about}{written}{suffix}{source}")
        if (when.doubt_s, when.from_memory) == (sighting.time_doubt_s, sighting.from_memory):
            return text
    return f"{day} {clock}{suffix} ±{_number(sighting.time_doubt_s)} s{' from memory' if sighting.from_memory else ''}"


def _place_texts(sighting: Sighting) -> list[str]:
    if sighting.beside is not None or sighting.alt_deg is None or sighting.az_deg is None:
        return list(_loose_place_texts(sighting))
    alt, az = (sighting.alt_deg, sighting.alt_doubt_deg), (sighting.az_deg, sighting.az_doubt_deg)
    alt_text, az_text = _angle_text(*alt), _angle_text(*az)
    if sighting.by_eye:
        alt_text = words.word_for(alt, words.ALTITUDES) or alt_text
        az_text = words.word_for(az, words.COMPASS_POINTS) or az_text
    if sighting.alt_deg == 90 and az == (0, ANY_AZIMUTH_DEG):
        return [alt_text]
    return [alt_text, az_text]


def _loose_place_texts(sighting: Sighting) -> Iterator[str]:
    """Each says what it is, since its turn does not."""
    if sighting.az_deg is not None:
        az = sighting.az_deg, sighting.az_doubt_deg
        point = words.word_for(az, words.COMPASS_POINTS)
        yield f"in the {point}" if point else f"azimuth {_angle_text(*az)}"
    if sighting.beside is not None:
        yield _beside_text(sighting)
    elif sighting.alt_deg is not None:
        alt = sighting.alt_deg, sighting.alt_doubt_deg
        yield words.word_for(alt, words.ALTITUDES) or f"altitude {_angle_text(*alt)}"


def _beside_text(sighting: Sighting) -> str:
    if sighting.alt_doubt_deg == words.NEAR_DOUBT_DEG and not sighting.offset_deg:
        return f"near {sighting.beside}"
    where = "beside"
    if sighting.offset_deg:
        towards_deg = sighting.offset_towards_deg
        side = words.word_for(towards_deg, words.SIDES_DEG) or f"towards {_number(towards_deg)} from"
        where = f"{_number(sighting.offset_deg)}° {side}"
    doubt = f" ±{_number(sighting.alt_doubt_deg)}" if sighting.alt_doubt_deg else ""
    return f"{where} {sighting.beside}{doubt}"


def _angle_text(value_deg: float, doubt_deg: float) -> str:
    if value_deg % 1 == 0 and doubt_deg == words.WHOLE_DEGREE_DOUBT_DEG:
        return _number(value_deg)
    if value_deg % 1 == 0 and not doubt_deg:
        return f"{value_deg:.1f}"
    return _number(value_deg, doubt_deg)


def _number(value: float, doubt: float = 0.0) -> str:
    text = repr(float(value)).removesuffix(".0")
    return f"{text}±{_number(doubt)}" if doubt else text
