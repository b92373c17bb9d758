"""What a phone notes of how it was held."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from PIL.ExifTags import GPS, Base

from tarvos3d.base.text import one_line
from tarvos3d.photos.read.maker_tags import apple_gravity

TURNED, _MIRRORED = (3, 6, 8), (2, 4, 5, 7)  # Exif orientations
_LONGEST_NAME = 60
_MOST_ZOOM = 200


@dataclass(frozen=True)
class Sensors:
    phone: str = ""  # make and model, also of a camera
    gravity: tuple[float, ...] | None = (
        None  # in g: towards the phone's right edge, its top edge, and out of its screen
    )
    heading_deg: float | None = None
    is_magnetic: bool = False
    orientation: int = 1  # Exif's: how the sensor's picture is turned to stand upright
    zoom: float = 1.0  # digital

    @property
    def is_apple(self) -> bool:
        return self.phone.startswith("Apple")


def sensors_of(fields: Mapping[int, Any], gps: Mapping[int, Any]) -> Sensors:
    """A reading that makes no sense counts as missing."""
    phone = one_line(f"{tag_text(fields.get(Base.Make))} {tag_text(fields.get(Base.Model))}"[:_LONGEST_NAME])
    orientation = fields.get(Base.Orientation)
    # Nothing says whether a front camera's picture is mirrored, or which way its heading points.
    if "front" in tag_text(fields.get(Base.LensModel)).lower() or orientation in _MIRRORED:
        return Sensors(phone)
    north = tag_text(gps.get(GPS.GPSImgDirectionRef)).upper()
    heading_deg = _number_within(gps.get(GPS.GPSImgDirection), 0, 360)
    return Sensors(
        phone,
        gravity=apple_gravity(fields.get(Base.MakerNote)),
        heading_deg=heading_deg if north in ("T", "M") else None,
        is_magnetic=north == "M",
        orientation=int(orientation) if orientation in TURNED else 1,
        zoom=_number_within(fields.get(Base.DigitalZoomRatio), 1, _MOST_ZOOM) or 1.0,
    )


def tag_text(value: Any) -> str:
    return (value.decode(errors="replace") if isinstance(value, bytes) else str(value or "")).strip("\0 ")


def _number_within(value: Any, least: float, most: float) -> float | None:
    try:
        number = float(value)
    except (TypeError, ValueError, ZeroDivisionError):
        number = math.nan
    return number if least <= number <= most else None
