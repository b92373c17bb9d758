"""Angles in decimal or sexagesimal form, with units or hemispheres, and for any equinox."""

import re
from dataclasses import dataclass

import erfa
import numpy as np

from tarvos3d.base.errors import InputError, quoted
from tarvos3d.base.language import tr
from tarvos3d.base.text import single_spaced
from tarvos3d.formats.values.numbers import is_number, parse_number
from tarvos3d.sky.frames import lon_lat_deg, terrestrial_date, unit_vector

# ¡ and ø are what the old Mac and DOS degree signs look like when read as Windows text.
DEGREE_SIGNS = "°º˚¡ø"
_NUMBER = r"\d{1,3}(?:[.,]\d+)?"
_ANGLE = re.compile(
    rf"""(?P<sign>[+-])?\s?(?P<whole>{_NUMBER})\s?(?P<unit>[{DEGREE_SIGNS}]|deg(?:rees?)?|grad|d|h(?:rs?|ours?)?|ʰ)?
    (?:(?<![\d])\s?|\s?:\s?|\s|$)
    (?:(?P<minutes>{_NUMBER})\s?(?:min|m|ᵐ|['′’‘´`])?
       (?:(?:(?<![\d])\s?|:|\s)(?P<seconds>{_NUMBER})\s?(?:sec|s|ˢ|["″”“]|['′’´`]{{2}})?)?
    )?""",
    re.VERBOSE | re.IGNORECASE,
)
_HEMISPHERE = re.compile(r"(?P<before>[NSEWO])?\s?(?P<angle>.*?)\s?(?P<after>[NSEWO])?", re.IGNORECASE)
_LONGEST_ANGLE = 60  # characters

_FIRST_JULIAN_EQUINOX = 1984


@dataclass(frozen=True)
class Angle:
    value: float  # in its own unit
    unit: str | None  # "deg" or "hours", if the text says
    sexagesimal: bool


def parse_angle(text: str, field: str | None = None) -> Angle:
    cleaned = single_spaced(text)
    if " " not in cleaned and "'" not in cleaned and is_number(cleaned):
        return Angle(parse_number(cleaned), None, False)
    found = _ANGLE.fullmatch(cleaned) if len(cleaned) < _LONGEST_ANGLE else None
    if not found:
        raise InputError(tr("{text} is not an angle. Write one like 47.41 or 47°24'40\".", text=quoted(text)), field)
    whole, *smaller = [parse_number(part) for part in found.group("whole", "minutes", "seconds") if part]
    has_early_decimals = any(part % 1 for part in [whole, *smaller][:-1])
    if has_early_decimals or any(part > 60 for part in smaller):  # a rounded 59.97 is often printed as 60.0
        raise InputError(
            tr("{text} is not an angle: minutes and seconds run to 60, after whole numbers.", text=quoted(text)), field
        )
    value = whole + sum(part / 60**place for place, part in enumerate(smaller, 1))
    unit = None
    if found["unit"]:
        unit = "hours" if found["unit"][0] in "hHʰ" else "deg"
    return Angle(-value if found["sign"] == "-" else value, unit, bool(smaller))


def parse_degrees(text: str, field: str | None = None) -> float:
    angle = parse_angle(text, field)
    if angle.unit == "hours":
        raise InputError(tr("{text} is in hours, but this angle must be in degrees.", text=quoted(text)), field)
    return angle.value


def parse_coordinate(text: str, field: str | None = None) -> tuple[float, str | None]:
    """Degrees north or east, and "lat" or "lon" if a hemisphere says which. O is the German east."""
    cleaned = single_spaced(text)
    found = _HEMISPHERE.fullmatch(cleaned)
    assert found  # every part of the pattern is optional
    angle, before, after = found.group("angle", "before", "after")
    if after == "s" and re.search(r"\dm", angle):  # seconds, not south
        angle, after = angle + after, None
    letter = (before or after or "").upper()
    degrees = parse_degrees(angle if letter else cleaned, field)
    if (before and after) or (letter and angle.startswith("-")):
        raise InputError(
            tr("{text} gives its hemisphere twice. Use either the sign or one letter.", text=quoted(text)), field
        )
    if not letter:
        return degrees, None
    if letter in ("S", "W"):
        degrees = -degrees
    return degrees, "lat" if letter in ("N", "S") else "lon"


def to_j2000(ra_deg: float, dec_deg: float, equinox: int | None, time_s: float) -> tuple[float, float]:
    """From the mean equinox of a year (Besselian before 1984), or of the date if that is None."""
    if equinox == 2000:
        return ra_deg, dec_deg
    if equinox == 1950:  # the old atlases' FK4 frame differs by more than precession
        ra_rad, dec_rad = erfa.fk45z(np.radians(ra_deg), np.radians(dec_deg), erfa.epb(*terrestrial_date(time_s)))
        return float(np.degrees(ra_rad) % 360), float(np.degrees(dec_rad))
    if equinox is None:
        date = terrestrial_date(time_s)
    elif equinox < _FIRST_JULIAN_EQUINOX:
        date = erfa.epb2jd(equinox)
    else:
        date = erfa.epj2jd(equinox)
    ra, dec = lon_lat_deg(erfa.pmat76(*date).T @ unit_vector(ra_deg, dec_deg))
    return float(ra), float(dec)
