"""The angles in a CCSDS Tracking Data Message. Its ranges and other measurements are passed over."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime, timedelta

import erfa

from tarvos3d.base.errors import InputError, at_line, located, notify, quoted
from tarvos3d.base.language import tr
from tarvos3d.formats.observations.options import ReadOptions
from tarvos3d.formats.observations.station_reports import Report
from tarvos3d.formats.values.identifiers import full_year
from tarvos3d.formats.values.numbers import parse_number
from tarvos3d.measurements.observation import Observation, from_alt_az
from tarvos3d.sky.site import Site

ANGLES = ("ANGLE_1", "ANGLE_2")
# The start of a segment or an observation, or an element that holds only text.
_XML_PIECE = re.compile(r"<(?:\w+:)?(?:(metadata|observation)\b[^<>]*>|([A-Z][A-Z_0-9]*)\b[^<>]*>([^<>]*)</)")

_J2000_FRAMES = ("EME2000", "J2000", "ICRF", "GCRF", "ICRF1", "ICRF2", "ICRF3")
_AHEAD_OF_TAI_S = {"TAI": 0.0, "GPS": -19.0, "TT": 32.184}
_TIME = re.compile(r"(\d{4})-(?:(\d{3})|(\d\d-\d\d))[T ](\d\d:\d\d):([0-6]\d(?:[.,]\d+)?) ?Z?", re.ASCII)
_DESIGNATOR = re.compile(r"(\d\d|\d{4})-?(\d{3}[A-Z]{1,3})", re.ASCII)
_STATION_FIRST = "2,1"  # the usual path of the light, where none is given


@dataclass(frozen=True)
class Angle:
    line: int
    key: str
    time: str
    value: str


@dataclass
class Segment:
    line: int
    metadata: dict[str, str] = field(default_factory=dict)
    angles: list[Angle] = field(default_factory=list)


def is_tdm(text: str) -> bool:
    return bool(re.search(r"CCSDS_TDM_VERS|^[> \t]*ANGLE_1[ \t]*=", text, re.MULTILINE | re.IGNORECASE))


def segments_of(text: str, name: str) -> list[Segment]:
    is_xml = re.search(r"<(\w+:)?metadata\b", text)
    if is_xml and re.search("<!(DOCTYPE|ENTITY)", text, re.IGNORECASE):
        raise InputError(tr("{name} declares XML entities, which a TDM does not.", name=name))
    segments = [Segment(1)]
    for line, key, value in _xml_items(text) if is_xml else _kvn_items(text):
        if key == "META_START":
            segments.append(Segment(line))
        elif key in ANGLES:
            time, _, number = " ".join(value.split()).rpartition(" ")
            segments[-1].angles.append(Angle(line, key, time, number))
        else:
            segments[-1].metadata.setdefault(key, value)
    return [segment for segment in segments if segment.angles]


def _kvn_items(text: str) -> Iterator[tuple[int, str, str]]:
    for number, line in enumerate(text.split("\n"), 1):
        key, _, value = line.lstrip("> \t").partition("=")
        yield number, key.strip().upper(), value.strip().removesuffix("[deg]")


def _xml_items(text: str) -> Iterator[tuple[int, str, str]]:
    """The items of an XML message, as `_kvn_items` gives them."""
    line, counted, epoch = 1, 0, ""
    for piece in _XML_PIECE.finditer(text):
        line += text.count("\n", counted, piece.start())
        counted = piece.start()
        opened, key, content = piece.groups()
        if opened == "metadata":
            yield line, "META_START", ""
        elif opened or key == "EPOCH":
            epoch = (content or "").strip()
        elif key in ANGLES:
            yield line, key, f"{epoch} {content}"
        else:
            yield line, key, content.strip()


def parse_tdm(text: str, name: str, options: ReadOptions) -> list[Observation]:
    """A message names its station but does not place it, so that is the site given, or a number in the station list."""
    segments = segments_of(text, name)
    if not segments:
        raise InputError(tr("{name} holds no angles. Only ANGLE_1 and ANGLE_2 of a TDM are read.", name=name))
    report = Report(name, options, tr("TDM files"))
    unlisted: set[str] = set()
    for segment in segments:
        with located(at_line(name, segment.line)):
            _require_known_frame(segment.metadata)
            satellite, station = _participants(segment.metadata)
            site = _site_of(station, options, unlisted)
            corrections_deg = _corrections_deg(segment.metadata)
        for pair in _pairs(segment):
            with report.line(pair[0].line) as place:
                observation = _observation(pair, segment.metadata, corrections_deg, site, options.clock_offset_s)
                report.observations.append(_named(replace(observation, source=place), satellite))
    for station in unlisted:
        notify(
            tr(
                "{name}: a TDM does not say where its station is. {station} is taken to be at {site}.",
                name=name,
                station=quoted(station),
                site=options.site,
            )
        )
    return report.finished()


def _require_known_frame(metadata: dict[str, str]) -> None:
    known = {"TIME_SYSTEM": ("UTC", *_AHEAD_OF_TAI_S), "ANGLE_TYPE": ("RADEC", "AZEL")}
    if metadata.get("ANGLE_TYPE", "").upper() == "RADEC":
        known["REFERENCE_FRAME"] = _J2000_FRAMES
    for key, values in known.items():
        if metadata.get(key, "").upper() not in values:
            found = tr("is {value}", value=quoted(metadata[key])) if key in metadata else tr("is missing")
            raise InputError(
                tr(
                    "The {key} of this segment {found}. It must be one of {values}.",
                    key=key,
                    found=found,
                    values=", ".join(values),
                )
            )


def _participants(metadata: dict[str, str]) -> tuple[str, str]:
    """The satellite and the station: the last two on the light's path."""
    path = re.findall(r"\d", metadata.get("PATH", _STATION_FIRST))
    if len(path) < 2:
        raise InputError(tr("The PATH of this segment must name two participants, like 2,1."))
    return metadata.get(f"PARTICIPANT_{path[-2]}", ""), metadata.get(f"PARTICIPANT_{path[-1]}", "")


def _site_of(station: str, options: ReadOptions, unlisted: set[str]) -> Site:
    if options.stations and re.fullmatch("[0-9]{1,4}", station) and int(station) in options.stations:
        return options.stations[int(station)]
    unlisted.add(station)
    if len(unlisted) > 1:
        remedy = tr("Call them by their numbers in a station list, and give that.")
        raise InputError(
            tr("The message has several stations, and does not say where they are. {remedy}", remedy=remedy), "sites"
        )
    if options.site is None:
        raise InputError(
            tr("A TDM does not say where its station is. Give the site of {station}.", station=quoted(station)), "site"
        )
    return options.site


def _corrections_deg(metadata: dict[str, str]) -> list[float]:
    """What is still to be added to each angle."""
    stated = [parse_number(metadata.get(f"CORRECTION_{key}", "0")) for key in ANGLES]
    applied = metadata.get("CORRECTIONS_APPLIED", "").upper()
    if any(stated) and applied not in ("YES", "NO"):
        raise InputError(tr("This segment has corrections, so it needs CORRECTIONS_APPLIED = YES or NO."))
    return stated if applied == "NO" else [0.0, 0.0]


def _pairs(segment: Segment) -> list[list[Angle]]:
    """The angles of each time, in the order of their numbers."""
    by_time: dict[str, list[Angle]] = {}
    for angle in segment.angles:
        angles = by_time.setdefault(angle.time, [])
        known = [(other.key, other.value) for other in angles[: len(ANGLES)]]
        if (angle.key, angle.value) not in known:  # a line that is merely repeated does no harm
            angles.append(angle)
    return [sorted(angles, key=lambda angle: angle.key) for angles in by_time.values()]


def _observation(
    pair: list[Angle], metadata: dict[str, str], corrections_deg: list[float], site: Site, clock_offset_s: float
) -> Observation:
    time = _utc(pair[0].time, metadata["TIME_SYSTEM"].upper()) + timedelta(seconds=clock_offset_s)
    if tuple(angle.key for angle in pair) != ANGLES:
        raise InputError(tr("Its time needs one ANGLE_1 and one ANGLE_2."))
    first_deg = parse_number(pair[0].value) + corrections_deg[0]
    second_deg = parse_number(pair[1].value) + corrections_deg[1]
    if -180 <= first_deg < 0:  # which the standard allows
        first_deg += 360
    if metadata["ANGLE_TYPE"].upper() == "AZEL":
        return from_alt_az(time, second_deg, first_deg, site)
    return Observation(time, first_deg, second_deg, site)


def _utc(text: str, system: str) -> datetime:
    problem = InputError(
        tr("{text} is no time. Write it like 2020-09-17T04:19:56.716, and then the angle.", text=quoted(text))
    )
    found = _TIME.fullmatch(text)
    if not found:
        raise problem
    year, ordinal, month_and_day, clock, seconds = found.groups()
    try:
        date_layout = "%j" if ordinal else "%m-%d"
        time = datetime.strptime(f"{year} {ordinal or month_and_day} {clock}", f"%Y {date_layout} %H:%M")
        time = time.replace(tzinfo=UTC) + timedelta(seconds=float(seconds.replace(",", ".")))
        if system == "UTC":
            return time
        leap_s, _ = erfa.ufunc.dat(time.year, time.month, time.day, 0.0)
        return time - timedelta(seconds=float(leap_s) + _AHEAD_OF_TAI_S[system])
    except (ValueError, OverflowError):
        raise problem from None


def _named(observation: Observation, satellite: str) -> Observation:
    if re.fullmatch("[0-9]{1,9}", satellite):
        return replace(observation, norad_id=int(satellite) or None)
    if found := _DESIGNATOR.fullmatch(satellite.upper()):
        return replace(observation, designator=f"{full_year(found[1][-2:])}-{found[2]}")
    return replace(observation, designator=satellite)
