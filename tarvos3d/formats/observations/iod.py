"""IOD, the amateur observers' one-line format."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import UTC, datetime, timedelta

from tarvos3d.base.errors import InputError, notify, quoted
from tarvos3d.base.language import tr
from tarvos3d.formats.observations.options import ReadOptions
from tarvos3d.formats.observations.station_reports import (
    EQUINOXES,
    MOST_SECONDS,
    UNLISTED_STATION,
    PositionForm,
    Report,
    among_stars,
)
from tarvos3d.formats.values.identifiers import UNKNOWN_SATELLITE, catalogue_number, five_characters
from tarvos3d.measurements.observation import Observation, from_alt_az
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import iso

# The station and the date anchor a line, so that indented or quoted ones are read too.
_ANCHOR = re.compile(r"(?<!\d)\d{4} [A-Z ] (?:19|20)\d{6}")
_LOOKS_LIKE = re.compile(r"(?<!\d)\d{4}\s+(?:[A-Z]\s+)?(?:19|20)\d{10}")
# What gives away a line whose station or date is damaged: its position, or its number with the designator.
_REMAINS = re.compile(r"\d{7}[+-]\d{4}|^[> ]*\d{5} \d\d \d{3}[A-Z]+ +\d")
# The columns, counted from 0.
_STATION = slice(16, 20)
_STATUS = 21
_TIME = slice(23, 40)
_TIME_SIGMA = slice(41, 43)
_FORMAT, _EQUINOX = 44, 45
_FIRST_ANGLE, _SIGN, _SECOND_ANGLE = slice(47, 54), 54, slice(55, 61)
_ANGLE_SIGMA = slice(62, 64)
_WIDTH = 80
_NO_POSITION = "CO"  # as the status: clouded out, or the observer was away
_UNKNOWN_LAUNCH = "99 999A"  # no launch has it. Some readers refuse a line whose designator is blank
_EXPONENT_OFFSET = 8
_POSITION = re.compile(r"[\d ]{2} .{7}[-+ ]")  # format, equinox, first angle, sign
# The number and the designator are read as words, since a short designator shifts the columns.
_DESIGNATOR = r"\d\d[ -]?\d{3}[A-Z]{1,3}"
_FULL_NUMBER = re.compile(r"(?<![\w-])([0-9]{5,9}|[A-HJ-NP-Z][0-9]{4})(?: [\w -]{0,14})? *$")
_SHORT_NUMBER = re.compile(rf"[> \t]*([0-9]{{1,4}})(?: +{_DESIGNATOR} +| {{11}})")
_NO_NUMBER = re.compile(rf"\D*(?:{_DESIGNATOR} +)?")
_FORMATS = {
    "1": PositionForm("HHMMSSs", "DDMMSS", 1 / 3600),
    "2": PositionForm("HHMMmmm", "DDMMmm", 1 / 60),
    "3": PositionForm("HHMMmmm", "DDdddd", 1.0),
    "4": PositionForm("DDDMMSS", "DDMMSS", 1 / 3600),
    "5": PositionForm("DDDMMmm", "DDMMmm", 1 / 60),
    "6": PositionForm("DDDdddd", "DDdddd", 1.0),
    "7": PositionForm("HHMMSSs", "DDdddd", 1.0),
}
_EQUINOXES = {"0": None, " ": None, **EQUINOXES}


def is_iod(text: str) -> bool:
    return bool(_LOOKS_LIKE.search(text))


def parse_iod(text: str, name: str, options: ReadOptions) -> list[Observation]:
    """Mail text around the lines is passed over. A line that cannot be read is named, and the rest are read."""
    report = Report(name, options, tr("IOD lines"))
    numbers_by_designator: dict[str, set[int]] = {}
    for number, raw in enumerate(text.split("\n"), 1):
        if not (_ANCHOR.search(raw) or _LOOKS_LIKE.search(raw) or _REMAINS.search(raw)):
            continue
        with report.line(number) as place:
            start, line = _in_columns(raw)
            norad_id = _norad_id(start)
            site = report.site_of(int(line[_STATION]))
            report.observations.append(_observation(line, norad_id, site, options.clock_offset_s, place))
            if norad_id and (designator := re.search(rf" ({_DESIGNATOR}) ", start)):
                numbers_by_designator.setdefault(designator[1], set()).add(norad_id)
    observations = report.finished()
    _report_doubtful_numbers(numbers_by_designator, name)
    return observations


def _report_doubtful_numbers(numbers_by_designator: dict[str, set[int]], name: str) -> None:
    for designator, numbers in numbers_by_designator.items():
        if len(numbers) > 1 and designator != _UNKNOWN_LAUNCH:
            listed = " and ".join(map(str, sorted(numbers)))
            notify(
                tr(
                    "{name}: the designator {designator} stands with the numbers {listed}. Check them for a slip.",
                    name=name,
                    designator=designator,
                    listed=listed,
                )
            )


def _in_columns(raw: str) -> tuple[str, str]:
    """What stands before the station, and the line from there on with each field in its column."""
    slipped = InputError(
        tr("The columns of this IOD line have slipped, or its station or date is damaged. Restore them.")
    )
    anchor = _ANCHOR.search(raw)
    if not anchor:
        raise slipped
    line = (" " * _STATION.start + raw[anchor.start() :]).ljust(_WIDTH)
    has_angles = re.search(r"\d{4}", line[_TIME.stop :]) is not None
    if line[_STATUS] in _NO_POSITION or not has_angles:
        raise InputError(tr("It reports no position."))
    if not re.fullmatch(r"[\d ]{17} [\d ]{2} ", line[_TIME.start : _FORMAT], re.ASCII):
        raise slipped
    position = line[_FORMAT : _SECOND_ANGLE.stop]
    if line[_FORMAT] not in _FORMATS or line[_EQUINOX] not in _EQUINOXES or not _POSITION.match(position):
        raise InputError(
            tr("{position} is not an IOD position: check its format, equinox and sign.", position=quoted(position))
        )
    return raw[: anchor.start()], line


def _norad_id(start: str) -> int | None:
    found = _FULL_NUMBER.search(start) or _SHORT_NUMBER.fullmatch(start)
    if found:
        number = catalogue_number(found[1])
        return None if number in (0, UNKNOWN_SATELLITE) else number
    if _NO_NUMBER.fullmatch(start):
        return None
    raise InputError(
        tr(
            "{start} names no satellite. Write its number and designator like 25544 98 067A.",
            start=quoted(start.strip()),
        )
    )


def _observation(line: str, norad_id: int | None, site: Site, clock_offset_s: float, source: str) -> Observation:
    form = _FORMATS[line[_FORMAT]]
    time = _time(line[_TIME]) + timedelta(seconds=clock_offset_s)
    first_deg, second_deg = form.angles_deg(line[_FIRST_ANGLE], line[_SIGN], line[_SECOND_ANGLE])
    if form.is_az_alt:
        bare = from_alt_az(time, second_deg, first_deg, site)
    else:
        bare = among_stars(time, first_deg, second_deg, _EQUINOXES[line[_EQUINOX]])
    return replace(
        bare,
        site=site,
        sigma_deg=_uncertainty(line[_ANGLE_SIGMA], form.sigma_unit_deg),
        sigma_s=_uncertainty(line[_TIME_SIGMA], 1.0),
        source=source,
        norad_id=norad_id,
    )


def _time(text: str) -> datetime:
    problem = InputError(tr("{text} is no real time. IOD times are YYYYMMDDHHMMSSsss.", text=quoted(text)))
    found = re.fullmatch(r"(\d{12})(\d* *)", text)  # only the digits after the minutes may be blank
    if not found:
        raise problem
    try:
        minute = datetime.strptime(found[1], "%Y%m%d%H%M").replace(tzinfo=UTC)
    except ValueError:
        raise problem from None
    into_minute = timedelta(milliseconds=int(found[2].replace(" ", "0")))
    if into_minute.total_seconds() >= MOST_SECONDS:
        raise problem
    return minute + into_minute


def _uncertainty(code: str, unit: float) -> float | None:
    """MX stands for M × 10^(X - 8)."""
    if not re.fullmatch("[1-9][0-9]", code):
        return None
    mantissa, exponent = int(code[0]), int(code[1]) - _EXPONENT_OFFSET
    return mantissa * 10.0**exponent * unit


def _uncertainty_code(value: float | None) -> str:
    if not value:
        return "  "
    within_codes = min(max(value, 1e-8), 90)  # 10 to 99
    mantissa, exponent = f"{within_codes:.0e}".split("e")
    return f"{mantissa}{int(exponent) + _EXPONENT_OFFSET}"


def iod_lines(
    observations: Iterable[Observation],
    station: int = UNLISTED_STATION,
    norad_id: int | None = None,
    designator: str = "",
) -> Iterator[str]:
    """The observations as IOD lines in format 2, for J2000. A designator is given like 1998-067A."""
    launch = designator[2:].replace("-", " ") or _UNKNOWN_LAUNCH
    remarked = set()
    for observation in observations:
        number = norad_id or observation.norad_id or UNKNOWN_SATELLITE
        satellite = five_characters(number)
        if not satellite.isdigit() and number not in remarked:
            remarked.add(number)
            notify(
                tr(
                    "IOD lines have room for five digits, so {number} is written as {satellite} (Alpha-5). Some "
                    "programs, such as TruSat's, refuse that. Ask whoever gets the report.",
                    number=number,
                    satellite=satellite,
                )
            )
        time = re.sub(r"\D", "", iso(observation.time))
        time_sigma = _uncertainty_code(observation.sigma_s)
        angle_sigma = _uncertainty_code(observation.sigma_deg and observation.sigma_deg * 60)  # in minutes of arc
        line = (
            f"{satellite} {launch:9} {station:04d}   {time} {time_sigma} 25 {_position_text(observation)} {angle_sigma}"
        )
        yield line.rstrip() + "\n"


def _position_text(observation: Observation) -> str:
    """The place as HHMMmmm+DDMMmm.

    Each angle is rounded as a count of its last digit, so that a carry reaches the first.
    """
    steps_an_hour, steps_a_degree = 60 * 1000, 60 * 100
    ra_steps = round(observation.ra_deg * (steps_an_hour / 15)) % (24 * steps_an_hour)
    ra_hours, ra_rest = divmod(ra_steps, steps_an_hour)
    dec_degrees, dec_rest = divmod(round(abs(observation.dec_deg) * steps_a_degree), steps_a_degree)
    sign = "-" if observation.dec_deg < 0 else "+"
    return f"{ra_hours:02d}{ra_rest:05d}{sign}{dec_degrees:02d}{dec_rest:04d}"
