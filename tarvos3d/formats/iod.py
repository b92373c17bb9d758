"""IOD, the amateur observers' one-line format, and their list of stations."""

import math
import re
from collections.abc import Iterable, Iterator
from datetime import UTC, datetime, timedelta

from tarvos3d.base.errors import InputError, located, notify, quoted
from tarvos3d.base.files import PathLike
from tarvos3d.base.limits import MAX_ROWS
from tarvos3d.determine.observation import Observation, from_alt_az
from tarvos3d.formats.reading import ReadOptions
from tarvos3d.formats.text import read_text
from tarvos3d.formats.tle import catalogue_number, five_characters
from tarvos3d.formats.values.equinox import to_j2000
from tarvos3d.formats.values.numbers import is_number, parse_number
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import iso

# The station and the date anchor a line, so that indented or quoted ones are read too.
_ANCHOR = re.compile(r"(?<!\d)\d{4} [A-Z ] (?:19|20)\d{6}")
_LOOKS_LIKE = re.compile(r"(?<!\d)\d{4}\s+(?:[A-Z]\s+)?(?:19|20)\d{10}")
_ANCHOR_COLUMN = 16
# Layouts of both angles, in which lower case marks decimals, and the unit of the uncertainty in degrees.
_FORMATS = {
    "1": ("HHMMSSs", "DDMMSS", 1 / 3600),
    "2": ("HHMMmmm", "DDMMmm", 1 / 60),
    "3": ("HHMMmmm", "DDdddd", 1.0),
    "4": ("DDDMMSS", "DDMMSS", 1 / 3600),
    "5": ("DDDMMmm", "DDMMmm", 1 / 60),
    "6": ("DDDdddd", "DDdddd", 1.0),
    "7": ("HHMMSSs", "DDdddd", 1.0),
}
_EQUINOXES = {"0": None, " ": None, "1": 1855, "2": 1875, "3": 1900, "4": 1950, "5": 2000, "6": 2050}
UNKNOWN_SATELLITE, UNLISTED_STATION = 99999, 9999


def is_iod(text: str) -> bool:
    return bool(_LOOKS_LIKE.search(text))


def parse_iod(text: str, name: str, options: ReadOptions) -> list[Observation]:
    """Mail text around the lines is passed over."""
    observations: list[Observation] = []
    unlisted: set[int] = set()
    for number, raw in enumerate(text.split("\n"), 1):
        anchor, place = _ANCHOR.search(raw), f"{name}, line {number}"
        if not (anchor or _LOOKS_LIKE.search(raw)):
            continue
        with located(place):
            line = (" " * _ANCHOR_COLUMN + raw)[anchor.start() :].ljust(80) if anchor else ""
            if not re.fullmatch(r"[\d ]{17} [\d ]{2} ", line[23:44], re.ASCII):
                raise InputError("The columns of this IOD line have slipped. Restore its spaces.")
            if line[21] in "CO" or not line[44:61].strip():
                notify(f"{place}: left out, as it reports no position.")
                continue
            station = int(line[16:20])
            site = (options.stations or {}).get(station)
            if site is None:
                unlisted.add(station)
                if len(unlisted) > 1 or options.site is None or (options.stations and station != UNLISTED_STATION):
                    raise InputError(f"Where is station {station:04d}? Give a station list that has it.", "sites")
            observations.append(_observation(line, site or options.site, options.clock_offset_s, place))
        if len(observations) > MAX_ROWS:
            raise InputError(f"{name} has more than {MAX_ROWS:,} observations, the limit. Split it.")
    for station in unlisted - {UNLISTED_STATION}:
        notify(f"{name}: without a station list (--sites), station {station:04d} is taken to be at {options.site}.")
    return observations


def _observation(line: str, site: Site | None, clock_offset_s: float, source: str) -> Observation:
    if line[44] not in _FORMATS or line[45] not in _EQUINOXES or line[54] not in "+- ":
        raise InputError(f"{quoted(line[44:61])} is not an IOD position: check its format, equinox and sign.")
    first_layout, second_layout, unit_deg = _FORMATS[line[44]]
    digits = line[23:40].replace(" ", "0")
    try:
        time = datetime.strptime(digits[:12], "%Y%m%d%H%M").replace(tzinfo=UTC)
    except ValueError:
        time = None
    if time is None or int(digits[12:]) >= 61_000:
        raise InputError(f"{quoted(line[23:40])} is no real time. IOD times are YYYYMMDDHHMMSSsss.")
    time += timedelta(milliseconds=int(digits[12:]), seconds=clock_offset_s)
    first = _angle_deg(line[47:54], first_layout)
    second = _angle_deg(line[55:61], second_layout) * (-1 if line[54] == "-" else 1)
    number = catalogue_number(line[:5]) if re.fullmatch(r" *[A-HJ-NP-Z]?[0-9]+", line[:5]) else None
    norad_id = None if number in (0, UNKNOWN_SATELLITE) else number
    rest = site, _uncertainty(line[62:64], unit_deg), _uncertainty(line[41:43], 1.0), source, norad_id
    if first_layout.startswith("D"):
        return from_alt_az(time, second, first, *rest)
    Observation(time, first, second)  # checks the ranges, which precession would hide
    ra_deg, dec_deg = to_j2000(first, second, _EQUINOXES[line[45]], time.timestamp())
    return Observation(time, ra_deg, dec_deg, *rest)


def _angle_deg(text: str, layout: str) -> float:
    if not re.fullmatch(r" ?[0-9]{2,} *", text):
        raise InputError(f"{quoted(text)} is not an angle of the form {layout}.")
    digits, value = text.replace(" ", "0"), 0.0
    for place, part in enumerate(re.finditer(r"([A-Z])\1+([a-z]*)", layout)):
        number = int(digits[part.start() : part.end()]) / 10 ** len(part[2])
        if place and number > 60:
            raise InputError(f"{quoted(text)} is not an angle of the form {layout}: minutes and seconds run to 60.")
        value += number / 60**place
    return value * (15 if layout.startswith("H") else 1)


def _uncertainty(code: str, unit: float) -> float | None:
    """MX stands for M × 10^(X - 8)."""
    return int(code[0]) * 10.0 ** (int(code[1]) - 8) * unit if re.fullmatch("[1-9][0-9]", code) else None


def _uncertainty_code(value: float | None) -> str:
    if not value:
        return "  "
    mantissa, exponent = f"{min(max(value, 1e-8), 90):.0e}".split("e")
    return f"{mantissa}{int(exponent) + 8}"


def iod_lines(
    observations: Iterable[Observation], station: int = UNLISTED_STATION, norad_id: int | None = None
) -> Iterator[str]:
    """In format 2, for J2000."""
    for one in observations:
        ra_minutes, ra_rest = divmod(round(one.ra_deg * 4000) % 1_440_000, 60_000)
        dec_degrees, dec_rest = divmod(round(math.fabs(one.dec_deg) * 6000), 6000)
        position = f"{ra_minutes:02d}{ra_rest:05d}{'-' if one.dec_deg < 0 else '+'}{dec_degrees:02d}{dec_rest:04d}"
        satellite = five_characters(norad_id or one.norad_id or UNKNOWN_SATELLITE)
        time = re.sub(r"\D", "", iso(one.time))
        sigmas = _uncertainty_code(one.sigma_s), _uncertainty_code(one.sigma_deg and one.sigma_deg * 60)
        yield f"{satellite}{'':11}{station:04d}   {time} {sigmas[0]} 25 {position} {sigmas[1]}".rstrip() + "\n"


def read_stations(path: PathLike) -> dict[int, Site]:
    """Lines of number, two letters, latitude, longitude east, metres, and perhaps a name."""
    stations = {}
    for number, line in enumerate(read_text(path).split("\n"), 1):
        separators = r"[\s;]+" if ";" in line or "." not in line else r"[\s,]+"
        words = [word.strip('"') for word in re.split(separators, line.strip())]
        if not re.fullmatch("[0-9]{1,4}", words[0]):
            continue
        values = words[1:4] if len(words) > 1 and is_number(words[1]) else words[2:5]
        with located(f"{path}, line {number}"):
            if len(values) < 3:
                raise InputError("A station needs its number, two letters, latitude, longitude and metres.", "sites")
            stations[int(words[0])] = Site(*(parse_number(value, "sites") for value in values))
    if not stations:
        raise InputError(f"{path} lists no station. Write lines like: 4171 CB 52.8344 6.3785 10", "sites")
    return stations
