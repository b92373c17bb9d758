"""Snapshots and videos as phones write them. This shares no geometry with the code that reads them."""

import struct
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta, timezone

import numpy as np
from PIL import Image
from PIL.ExifTags import GPS, IFD, Base
from scipy.spatial.transform import Rotation

from tests.support import truth

ZONE = timezone(timedelta(hours=2))
QUARTER_TURNS = {6: 0, 1: 1, 8: 2, 3: 3}  # of the phone from portrait, anticlockwise as its owner sees it
AS_STORED = {6: Image.Transpose.ROTATE_90, 3: Image.Transpose.ROTATE_180, 8: Image.Transpose.ROTATE_270}


def east_north_up(alt_deg, az_deg):
    alt, az = np.radians([alt_deg, az_deg])
    return np.array([np.cos(alt) * np.sin(az), np.cos(alt) * np.cos(az), np.sin(alt)])


@dataclass
class Phone:
    """Its lens points at an altitude and an azimuth. `size` is that of a portrait."""

    alt_deg: float
    az_deg: float
    roll_deg: float = 0.0
    orientation: int = 6
    focal_length_mm: float = 26.0
    size: tuple = (756, 1008)

    def _axes(self, quarter_turns):
        """Columns: the right, the top, and out of the screen. It starts on its back, with its top to the north."""
        angles_deg = -self.az_deg, 90 + self.alt_deg, self.roll_deg + 90 * quarter_turns
        return Rotation.from_euler("ZXZ", angles_deg, degrees=True).as_matrix()

    @property
    def upright_size(self):
        return self.size if self.orientation in (6, 8) else self.size[::-1]

    @property
    def gravity(self):
        return -self._axes(QUARTER_TURNS[self.orientation])[2]

    def heading_deg(self, turns_from_deg=43, follows_the_picture=False):
        """That of the lens or, when tilted high, that of the top edge."""
        axes = self._axes(0 if follows_the_picture else QUARTER_TURNS[self.orientation])
        east, north, _ = axes[:, 1] if self.alt_deg > turns_from_deg else -axes[:, 2]
        return np.degrees(np.arctan2(east, north)) % 360

    def pixel_of(self, alt_deg, az_deg):
        right, up, back = east_north_up(alt_deg, az_deg) @ self._axes(0)
        focal_px = self.focal_length_mm * np.hypot(*self.size) / np.hypot(36, 24)
        return np.array(self.upright_size) / 2 + focal_px * np.array([right, -up]) / -back


def apple_note(gravity):
    entries = [(1, 9, 1, 14), (4, 9, 1, 1), (8, 10, 3, 16 + 4 * 12 + 4), (20, 9, 1, 10)]
    directory = b"".join(struct.pack(">HHII", *entry) for entry in entries) + bytes(4)
    fractions = b"".join(struct.pack(">2i", round(part * 100_000), 100_000) for part in gravity)
    return b"Apple iOS\0\0\1MM" + struct.pack(">H", len(entries)) + directory + fractions


def exif_of(time_s, site, phone, heading_deg, gravity, make="Apple", north="T", **fields):
    time, exif = truth.at(time_s).astimezone(ZONE), Image.Exif()
    exif.update({Base.Make: make, Base.Model: "Phone", Base.Orientation: phone.orientation})
    fields = {
        "DateTimeOriginal": f"{time:%Y:%m:%d %H:%M:%S}",
        "SubsecTimeOriginal": f"{time.microsecond // 1000:03d}",
        "OffsetTimeOriginal": "+02:00",
        "ExposureTime": 0.05,
        "FocalLengthIn35mmFilm": round(phone.focal_length_mm),
        "MakerNote": None if gravity is None else apple_note(gravity),
    } | fields
    exif.get_ifd(IFD.Exif).update({Base[name]: value for name, value in fields.items() if value is not None})
    gps = exif.get_ifd(IFD.GPSInfo)
    if site:
        gps.update({GPS.GPSLatitudeRef: "NS"[site.lat_deg < 0], GPS.GPSLatitude: (abs(site.lat_deg), 0.0, 0.0)})
        gps.update({GPS.GPSLongitudeRef: "EW"[site.lon_deg < 0], GPS.GPSLongitude: (abs(site.lon_deg), 0.0, 0.0)})
        gps[GPS.GPSAltitude] = float(site.elevation_m)
    if heading_deg is not None:
        gps.update({GPS.GPSImgDirectionRef: north, GPS.GPSImgDirection: float(heading_deg % 360)})
    return exif


def snapshot(file, time_s, site, aim, lights=(), spots=(), compass_error_deg=0, tilt=True, is_baked=False, **tags):
    """A dusk sky. `aim` is a `Phone`, or its altitude and azimuth. Without a compass error there is no compass.

    `lights` are (altitude, azimuth) and `spots` (x, y), each perhaps followed by a peak and a width in pixels.
    """
    phone = aim if isinstance(aim, Phone) else Phone(*aim)
    width, height = phone.upright_size
    x, y = np.arange(width) + 0.5, np.arange(height)[:, None] + 0.5
    sky = 30 + 15 * y / height + np.random.default_rng(int(time_s)).normal(0, 3, (height, width))
    for spot_x, spot_y, *look in [*((*phone.pixel_of(*light[:2]), *light[2:]) for light in lights), *spots]:
        peak, width_px = *look, *(180, 1.5)[len(look) :]
        sky += peak * np.exp(-((x - spot_x) ** 2 + (y - spot_y) ** 2) / (2 * width_px**2))
    image = Image.fromarray(sky.clip(0, 255).astype(np.uint8))
    heading_deg = None if compass_error_deg is None else phone.heading_deg() + compass_error_deg
    exif = exif_of(time_s, site, phone, heading_deg, phone.gravity if tilt else None, **tags)
    if is_baked:
        exif[Base.Orientation] = 1
    elif phone.orientation in AS_STORED:
        image = image.transpose(AS_STORED[phone.orientation])
    image.save(file, exif=exif, quality=92)
    return file


def snapshots(orbit, site, times_s, folder, compass_error_deg=8, seed=0):
    """Writes IMG_0001.JPG and so on, each aimed a few degrees beside the satellite. The truth is Skyfield's."""
    folder.mkdir(parents=True, exist_ok=True)
    random, times_s, files = np.random.default_rng(seed), np.asarray(times_s, dtype=float), []
    first_number = 1 + len(list(folder.glob("IMG_*.JPG")))
    for number, (time_s, *place) in enumerate(zip(times_s, *truth.alt_az_deg(orbit, site, times_s), strict=True)):
        up_deg, aside_deg, roll_deg = random.uniform(-6, 6, 3)
        phone = Phone(place[0] + up_deg, place[1] + aside_deg, roll_deg)
        file = folder / f"IMG_{first_number + number:04d}.JPG"
        files.append(snapshot(file, time_s, site, phone, [place], compass_error_deg=compass_error_deg))
    return files


def box(kind, *parts):
    contents = b"".join(parts)
    return struct.pack(">I", 8 + len(contents)) + kind + contents


def video(file, start_s, length_s, site=None, make="Apple"):
    """An iPhone notes the start with its zone. A Pixel stamps the end, and keeps the place in another box."""
    place = f"{site.lat_deg:+08.4f}{site.lon_deg:+09.4f}/".encode() if site else b""
    stamp_s = start_s + (length_s if make == "Google" else 86_400 if make == "Apple" else 0)  # exported a day later
    since_1904_s = round(stamp_s - datetime(1904, 1, 1, tzinfo=UTC).timestamp())
    parts = [box(b"mvhd", struct.pack(">4x4I", since_1904_s, since_1904_s, 600, round(600 * length_s)), bytes(80))]
    values = {b"com.android.version": b"14"} if make == "Google" else {}
    if make == "Apple":
        start = f"{truth.at(start_s).astimezone(ZONE):%Y-%m-%dT%H:%M:%S%z}".encode()
        values = {b"com.apple.quicktime.location.ISO6709": place, b"com.apple.quicktime.creationdate": start}
    elif site:
        parts.append(box(b"udta", box(b"\xa9xyz", struct.pack(">2H", len(place), 0x15C7), place)))
    keys = box(b"keys", struct.pack(">4xI", len(values)), *(box(b"mdta", name) for name in values))
    items = (
        box(struct.pack(">I", number), box(b"data", struct.pack(">I4x", 1), value))
        for number, value in enumerate(values.values(), 1)
    )
    parts.append(box(b"meta", box(b"hdlr", bytes(8), b"mdta", bytes(14)), keys, box(b"ilst", *items)))
    file.write_bytes(box(b"ftyp", b"qt  ", bytes(4)) + box(b"mdat", bytes(500)) + box(b"moov", *parts))
    return file
