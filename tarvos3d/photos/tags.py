"""What a photograph says about itself."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from PIL import Image
from PIL.ExifTags import GPS, IFD, Base

from tarvos3d.formats.values.zones import zone_as_written
from tarvos3d.sky.site import Site

FILM_DIAGONAL_MM = math.hypot(36, 24)
_MM_PER_RESOLUTION_UNIT = {2: 25.4, 3: 10.0, 4: 1.0}


@dataclass(frozen=True)
class Tags:
    time: datetime | None = None  # naive where the file names no zone
    has_fraction: bool = False  # of a second
    exposure_s: float | None = None
    focal_length_mm: float | None = None  # as on 35 mm film
    site: Site | None = None


def exif_tags(exif: Image.Exif, size: tuple[int, int]) -> Tags:
    """A tag that makes no sense counts as missing."""
    fields = {**exif, **exif.get_ifd(IFD.Exif)}
    fraction = _text(fields.get(Base.SubsecTimeOriginal))
    fraction = fraction if re.fullmatch("[0-9]+", fraction) else ""
    return Tags(
        _time(fields, float(f"0.{fraction}")),
        bool(fraction.strip("0")),  # some cameras always write zeros
        positive(fields.get(Base.ExposureTime)),
        positive(fields.get(Base.FocalLengthIn35mmFilm)) or _focal_length_from_sensor_mm(fields, size),
        _site(exif.get_ifd(IFD.GPSInfo)),
    )


def positive(value: Any) -> float | None:
    try:
        number = float(value)
    except (TypeError, ValueError, ZeroDivisionError):
        return None
    return number if 0 < number < 1e6 else None


def _text(value: Any) -> str:
    return (value.decode(errors="replace") if isinstance(value, bytes) else str(value or "")).strip("\0 ")


def _time(fields: Mapping[int, Any], fraction_s: float) -> datetime | None:
    # The plain DateTime tag is left alone: it tells when the file was last edited.
    written = _text(fields.get(Base.DateTimeOriginal) or fields.get(Base.DateTimeDigitized))
    try:
        wall = datetime.strptime(re.sub(r"\D", " ", written[:19]), "%Y %m %d %H %M %S") + timedelta(seconds=fraction_s)
        offset = _text(fields.get(Base.OffsetTimeOriginal) or fields.get(Base.OffsetTime))
        return wall.replace(tzinfo=zone_as_written(offset))
    except (ValueError, OverflowError):
        return None


def _focal_length_from_sensor_mm(fields: Mapping[int, Any], size: tuple[int, int]) -> float | None:
    focal_mm, density = positive(fields.get(Base.FocalLength)), positive(fields.get(Base.FocalPlaneXResolution))
    if not (focal_mm and density):
        return None
    unit_mm = _MM_PER_RESOLUTION_UNIT.get(fields.get(Base.FocalPlaneResolutionUnit, 2), 25.4)
    return focal_mm * FILM_DIAGONAL_MM / (math.hypot(*size) / density * unit_mm)


def _site(gps: Mapping[int, Any]) -> Site | None:
    def degrees(tag: int, hemisphere_tag: int, negative: str) -> float:
        angle = sum(float(part) / 60**place for place, part in enumerate(gps[tag]))
        return -angle if _text(gps.get(hemisphere_tag)).upper() == negative else angle

    try:
        lat_deg = degrees(GPS.GPSLatitude, GPS.GPSLatitudeRef, "S")
        lon_deg = degrees(GPS.GPSLongitude, GPS.GPSLongitudeRef, "W")
        below = gps.get(GPS.GPSAltitudeRef) in (1, b"\1")
        site = Site(lat_deg, lon_deg, (positive(gps.get(GPS.GPSAltitude)) or 0.0) * (-1 if below else 1))
    except (KeyError, TypeError, ValueError, ZeroDivisionError):
        return None
    return site if (lat_deg or lon_deg) and gps.get(GPS.GPSStatus) != "V" else None  # else it had no fix
