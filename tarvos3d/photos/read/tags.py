"""What a photograph says about itself."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime, timedelta, timezone
from typing import Any

from PIL import Image
from PIL.ExifTags import GPS, IFD, Base

from tarvos3d.base.language import to_translate, tr
from tarvos3d.base.text import one_line
from tarvos3d.photos.read.dial import exposure_and_sigma_s
from tarvos3d.photos.read.maker_tags import Composite, canon_zone, composite_of
from tarvos3d.photos.read.sensors import Sensors, sensors_of, tag_text
from tarvos3d.sky.site import Site
from tarvos3d.sky.zones import zone_as_written

FILM_DIAGONAL_MM = math.hypot(36, 24)
_INCH_MM = 25.4
_MM_PER_RESOLUTION_UNIT: dict[Any, float] = {2: _INCH_MM, 3: 10.0, 4: 1.0}
_LARGEST_NUMBER = 1e6  # beyond it, a tag is damaged
# Each time has its own fraction and zone. The plain DateTime tells when the file was last edited.
_TAKEN = (Base.DateTimeOriginal, Base.SubsecTimeOriginal, Base.OffsetTimeOriginal)
_DIGITIZED = (Base.DateTimeDigitized, Base.SubsecTimeDigitized, Base.OffsetTimeDigitized)
_EDITED = (Base.DateTime, Base.SubsecTime, Base.OffsetTime)
# Some editors add a fraction and a zone to the time itself.
_WRITTEN_TIME = re.compile(r"(\d{4})\D(\d\d?)\D(\d\d?)\D(\d\d?)\D(\d\d)\D(\d\d)(?:\.(\d+))?(.*)", re.ASCII)
_BELOW_ZERO = (1, 3, b"\1", b"\3")  # the ellipsoid or the sea
_NIGHT_MODE_FROM_S = 0.12  # phones put everyday pictures together too, from a burst of a moment
_ASTRO_FROM_S = 4.0  # a Pixel exposes so long only in its astrophotography mode
_LONGEST_SERIAL = 40
STRIPPED = to_translate(
    "Messengers, social networks and screenshots strip the time, the place and the compass from what they pass on. "
    "Ask for the original, sent as a file or document and not as a photo, or copy it from the phone by cable."
)


@dataclass(frozen=True)
class Tags:
    time: datetime | None = None  # naive where the file names no zone
    has_fraction: bool = False  # of a second
    exposure_s: float | None = None
    focal_length_mm: float | None = None  # as on 35 mm film
    site: Site | None = None
    time_mark: str | None = None  # the moment of the exposure that the time stands for, if the file says
    gps_time: datetime | None = None  # of the fix, which is only good for a check
    is_from_exif: bool = field(default=False, compare=False)  # then the exposure is the camera's nominal one
    notes: tuple[str, ...] = ()  # for the user: what the file states that is doubtful, or not used
    composite: Composite | None = None  # then the exposure is its span, or where that is unknown, one of its parts
    camera_zone: timezone | None = None  # from the maker's note: a setting that its owner may never have made
    sensors: Sensors = field(default_factory=Sensors)
    exposure_sigma_s: float = 0.0  # what the rounded figure of a dial leaves open
    mark_is_found: bool = False  # `time_mark` is what the trails show, and not the file's word
    camera: str = ""  # make, model and serial number
    lacks_elevation: bool = False  # the site has 0 m for want of one
    may_be_west: bool = False  # the site's longitude names no side
    may_be_upside_down: bool = False  # the file does not say which row is the top one

    def with_exposure(self, length_s: float) -> "Tags":
        """The tags with the whole time for which the sky was recorded, as the user knows it."""
        composite = self.composite and Composite(length_s)
        return replace(self, exposure_s=length_s, exposure_sigma_s=0.0, composite=composite)


def exif_tags(exif: Image.Exif, size: tuple[int, int], block: bytes = b"") -> Tags:
    """A tag that makes no sense counts as missing. `block` holds the bytes that `exif` was read from."""
    return tags_of_fields({**exif, **exif.get_ifd(IFD.Exif)}, exif.get_ifd(IFD.GPSInfo), size, block)


def tags_of_fields(fields: Mapping[int, Any], gps: Mapping[int, Any], size: tuple[int, int], block: bytes) -> Tags:
    notes: list[str] = []
    time, site = _time(fields), _site(gps, notes)
    exposure_s = positive(fields.get(Base.ExposureTime))
    composite = composite_of(fields.get(Base.CompositeImage), fields.get(Base.CompositeImageExposureTimes), exposure_s)
    if composite and composite.span_s:
        exposure_s = composite.span_s
    elif exposure_s and exposure_s < _NIGHT_MODE_FROM_S:
        composite = None
    elif exposure_s and exposure_s >= _ASTRO_FROM_S and _is_a_pixels_stack(fields, composite):
        composite = Composite(is_astrophotography=True)
    exposure_sigma_s = 0.0
    if exposure_s and not composite:
        exposure_s, exposure_sigma_s = exposure_and_sigma_s(exposure_s, _number(fields.get(Base.ShutterSpeedValue)))
    sensors = sensors_of(fields, gps)
    serial = tag_text(fields.get(Base.BodySerialNumber))[:_LONGEST_SERIAL]
    is_canon = tag_text(fields.get(Base.Make)).startswith("Canon")
    return Tags(
        time=time,
        has_fraction=bool(time and time.microsecond),  # some cameras always write zeros
        exposure_s=exposure_s,
        focal_length_mm=positive(fields.get(Base.FocalLengthIn35mmFilm)) or _focal_length_from_sensor_mm(fields, size),
        site=site,
        gps_time=_gps_time(gps) if site else None,
        is_from_exif=True,
        notes=tuple(notes),
        composite=composite,
        camera_zone=canon_zone(fields.get(Base.MakerNote), block) if is_canon else None,
        sensors=sensors,
        exposure_sigma_s=exposure_sigma_s,
        camera=one_line(f"{sensors.phone} {serial}").strip(),
        lacks_elevation=site is not None and not site.elevation_m,  # some phones write 0 for none
    )


def _is_a_pixels_stack(fields: Mapping[int, Any], composite: Composite | None) -> bool:
    is_stacked = composite is not None or tag_text(fields.get(Base.Software)).startswith("HDR+")
    return is_stacked and tag_text(fields.get(Base.Make)) == "Google"


def _number(value: Any) -> float | None:
    try:
        return float(value)
    except (TypeError, ValueError, ZeroDivisionError):
        return None


def positive(value: Any) -> float | None:
    number = _number(value) or 0
    return number if 0 < number < _LARGEST_NUMBER else None


def _time(fields: Mapping[int, Any]) -> datetime | None:
    taken, digitized, edited = (_stamp(fields, *tags) for tags in (_TAKEN, _DIGITIZED, _EDITED))
    time = taken or digitized
    if time is None or time.tzinfo:
        return time
    # Another time's zone holds only if the clock showed the same: an edit may be in summer, or far away.
    for other in (digitized, edited):
        if other and other.tzinfo and other.replace(microsecond=0, tzinfo=None) == time.replace(microsecond=0):
            return time.replace(tzinfo=other.tzinfo)
    return time


def _stamp(fields: Mapping[int, Any], time_tag: int, fraction_tag: int, zone_tag: int) -> datetime | None:
    written = _WRITTEN_TIME.match(tag_text(fields.get(time_tag)))
    if not written:
        return None
    *wall, own_fraction, own_zone = written.groups()
    fraction = tag_text(fields.get(fraction_tag))
    if not re.fullmatch("[0-9]+", fraction):
        fraction = own_fraction or "0"
    zone = zone_as_written(tag_text(fields.get(zone_tag))) or zone_as_written(own_zone)
    try:
        time = datetime.strptime(" ".join(wall), "%Y %m %d %H %M %S") + timedelta(seconds=float(f"0.{fraction}"))
    except (ValueError, OverflowError):
        return None
    return time.replace(tzinfo=zone)


def _gps_time(gps: Mapping[int, Any]) -> datetime | None:
    try:
        day = datetime.strptime(tag_text(gps[GPS.GPSDateStamp]), "%Y:%m:%d").replace(tzinfo=UTC)
        hours, minutes, seconds = map(float, gps[GPS.GPSTimeStamp])
        return day + timedelta(hours=hours, minutes=minutes, seconds=seconds)
    except (KeyError, TypeError, ValueError, ZeroDivisionError, OverflowError):
        return None


def _focal_length_from_sensor_mm(fields: Mapping[int, Any], size: tuple[int, int]) -> float | None:
    focal_mm, density = positive(fields.get(Base.FocalLength)), positive(fields.get(Base.FocalPlaneXResolution))
    if not (focal_mm and density):
        return None
    unit_mm = _MM_PER_RESOLUTION_UNIT.get(fields.get(Base.FocalPlaneResolutionUnit), _INCH_MM)
    sensor_diagonal_mm = math.hypot(*size) / density * unit_mm
    return focal_mm * FILM_DIAGONAL_MM / sensor_diagonal_mm


def _site(gps: Mapping[int, Any], notes: list[str]) -> Site | None:
    if GPS.GPSLatitude not in gps or gps.get(GPS.GPSStatus) == "V":  # it had no fix
        return None
    try:
        lat_deg, lon_deg = _degrees(gps[GPS.GPSLatitude]), _degrees(gps[GPS.GPSLongitude])
        if not (lat_deg or lon_deg) or math.isnan(lat_deg):  # other ways to write that it had none
            return None
        north = {"N": 1, "S": -1}[tag_text(gps[GPS.GPSLatitudeRef])[:1].upper()]
        east = {"E": 1, "W": -1}[tag_text(gps[GPS.GPSLongitudeRef])[:1].upper()]
        up = -1 if gps.get(GPS.GPSAltitudeRef) in _BELOW_ZERO else 1
        return Site(north * lat_deg, east * lon_deg, up * (positive(gps.get(GPS.GPSAltitude)) or 0.0))
    except (KeyError, TypeError, ValueError, ZeroDivisionError):
        notes.append(tr("The GPS position is damaged or lacks its hemispheres, and is not used."))
        return None


def _degrees(parts: Any) -> float:
    return sum(float(part) / 60**place for place, part in enumerate(parts))
