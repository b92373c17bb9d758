"""What a FITS header says about its image."""

import math
import re

from tarvos3d.base.errors import InputError, quoted
from tarvos3d.base.language import tr
from tarvos3d.base.text import one_line
from tarvos3d.formats.values.angles import parse_coordinate
from tarvos3d.formats.values.numbers import parse_quantity
from tarvos3d.photos.read.fits_cards import Card, Cards
from tarvos3d.photos.read.fits_time import exposure_s, stamp_of
from tarvos3d.photos.read.tags import FILM_DIAGONAL_MM, Tags
from tarvos3d.sky.site import Site, geodetic

_MICRONS_PER_MM = 1000

_CARTESIAN_KEYS = ("OBSGEO-X", "OBSGEO-Y", "OBSGEO-Z")  # in metres
# The standard's keywords first, then those of capture programs and observatories.
_LATITUDE_KEYS = ("OBSGEO-B", "SITELAT", "OBSLAT", "LAT-OBS", "OBS-LAT", "LATITUDE")
_LONGITUDE_KEYS = ("OBSGEO-L", "SITELONG", "SITELON", "OBSLONG", "LONG-OBS", "OBS-LONG", "LONGITUD")
# Not ALTITUDE or ELEVATIO, which as often tell where the telescope points.
_ELEVATION_KEYS = ("OBSGEO-H", "SITEELEV", "SITEALT", "OBSELEV", "OBSALT", "ALT-OBS", "OBS-ELEV")
_METRES_PER_KM = 1000
_EAST, _WEST = r"\b(e|east\w*)\b", r"\b(w|west\w*)\b"
_PLUS, _MINUS = r"(\+(ve)?|\bpos\w*)", r"((?<!\w)-(ve)?|\bneg\w*)"
_FILLER = r"(?: |=|is\b|for\b|to\b|the\b)*"


def fits_tags(cards: Cards, size: tuple[int, int]) -> Tags:
    notes: list[str] = []
    length_s = exposure_s(cards, notes)
    stamp = stamp_of(cards, length_s, notes)
    site = site_of(cards, notes)
    if (cards.positive("STACKCNT", "NCOMBINE", "SNAPSHOT") or 1) > 1:
        notes.append(
            tr("It is a stack of several exposures, so its time may not be the trail's. Use the single frames.")
        )
    return Tags(
        time=stamp.time if stamp else None,
        has_fraction=stamp.has_fraction if stamp else False,
        exposure_s=length_s,
        focal_length_mm=_focal_length_mm(cards, size),
        site=site,
        time_mark=stamp.mark if stamp else None,
        notes=tuple(notes),
        camera=one_line(cards.text("INSTRUME")),
        lacks_elevation=site is not None and not site.elevation_m and cards.first(*_ELEVATION_KEYS) is None,
        may_be_west=site is not None and _names_no_side(cards),
        may_be_upside_down=not cards.text("ROWORDER"),
    )


def _names_no_side(cards: Cards) -> bool:
    """The standard's own keywords count to the east. For the others, programs differ."""
    card = cards.first(*_LONGITUDE_KEYS)
    if card is None or card.key.startswith("OBSGEO") or _from_cartesian(cards):
        return False
    return not (parse_coordinate(card.text)[1] or re.search(f"{_EAST}|{_WEST}", card.comment))


def is_top_down(cards: Cards) -> bool:
    """Whether the first row is the top one. By custom it is the bottom one."""
    return cards.text("ROWORDER") == "TOP-DOWN"


def _focal_length_mm(cards: Cards, size: tuple[int, int]) -> float | None:
    """The focal length as on 35 mm film."""
    focal_mm, pixel_microns = cards.positive("FOCALLEN"), cards.positive("XPIXSZ")  # which includes the binning
    if not (focal_mm and pixel_microns):
        return None
    sensor_diagonal_mm = math.hypot(*size) * pixel_microns / _MICRONS_PER_MM
    return focal_mm * FILM_DIAGONAL_MM / sensor_diagonal_mm


def site_of(cards: Cards, notes: list[str]) -> Site | None:
    """A site that is stated and cannot be used is added to `notes`."""
    try:
        return _from_cartesian(cards) or _from_angles(cards, notes)
    except InputError as error:
        notes.append(tr("The header's site is not used. {error}", error=error))
        return None


def _from_cartesian(cards: Cards) -> Site | None:
    found = [cards.first(key) for key in _CARTESIAN_KEYS]
    position_km = [card.number / _METRES_PER_KM for card in found if card and card.number is not None]
    if len(position_km) < len(_CARTESIAN_KEYS) or not any(position_km):
        return None
    lat_deg, lon_deg, height_km = geodetic(position_km)
    return Site(float(lat_deg), float(lon_deg), float(height_km) * _METRES_PER_KM)


def _from_angles(cards: Cards, notes: list[str]) -> Site | None:
    latitude, longitude = cards.first(*_LATITUDE_KEYS), cards.first(*_LONGITUDE_KEYS)
    if latitude is None and longitude is None:
        return None
    if latitude is None or longitude is None:
        raise InputError(tr("It needs both a latitude and a longitude."))
    lat_deg, lon_deg = parse_coordinate(latitude.text)[0], _east_deg(longitude, notes)
    if lat_deg == 0 and lon_deg == 0:  # the capture program was never told its site
        return None
    elevation = cards.first(*_ELEVATION_KEYS)
    return Site(lat_deg, lon_deg, parse_quantity(elevation.text, {"m": 1.0}) if elevation else 0.0)


def _east_deg(card: Card, notes: list[str]) -> float:
    """Older observatories count longitudes to the west, and say so in the comment."""
    degrees, has_hemisphere = parse_coordinate(card.text)
    if has_hemisphere or not re.search(_WEST, card.comment):
        return degrees
    if _says(card.comment, _EAST, _PLUS) or _says(card.comment, _WEST, _MINUS):
        return degrees
    could_be_either = degrees < 0 or "east" in card.comment
    if could_be_either and not _says(card.comment, _WEST, _PLUS):
        raise InputError(
            tr(
                "Is {key} east or west? Its comment is {comment}. Give `site`.",
                key=card.key,
                comment=quoted(card.comment),
            )
        )
    notes.append(tr("{key} is counted to the west, as its comment says.", key=card.key))
    return (180 - degrees) % 360 - 180


def _says(comment: str, side: str, sign: str) -> bool:
    """Such as "+E", "negative for west" or "west is positive"."""
    return re.search(rf"{sign}{_FILLER}{side}|{side}{_FILLER}{sign}(?! ?\w)", comment) is not None
