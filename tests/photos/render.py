"""Renders night photographs whose truth is known. It shares no geometry with the code that measures them."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import cache

import numpy as np
from PIL import Image
from PIL.ExifTags import IFD, Base
from scipy.spatial.transform import Rotation

from tarvos3d.photos.star_index import star_index

START = datetime(2024, 3, 9, 19, 30, 12, tzinfo=UTC)
SKY_TURN_RAD_S = 2 * np.pi / 86_164.1


def vector(ra_deg, dec_deg):
    ra, dec = np.radians(ra_deg), np.radians(dec_deg)
    return np.stack([np.cos(dec) * np.cos(ra), np.cos(dec) * np.sin(ra), np.sin(dec)], axis=-1)


def apart_deg(a, b):
    return np.degrees(np.arctan2(np.linalg.norm(np.cross(a, b), axis=-1), (a * b).sum(axis=-1)))


@cache
def _catalogue():
    patterns = star_index().patterns
    stars = map(patterns.get_star, range(patterns.num_stars))
    ra_deg, dec_deg, magnitudes = np.array([(one.ra_deg, one.dec_deg, one.magnitude) for one in stars]).T
    return vector(ra_deg, dec_deg), magnitudes


@dataclass
class Shot:
    """A camera, aimed as at the start of its exposure, and the light that it has gathered."""

    ra_deg: float = 85
    dec_deg: float = 10
    roll_deg: float = 20
    field_deg: float = 50
    size: tuple = (1200, 800)
    distortion: float = 0.0  # how much a corner moves outwards, as a share
    exposure_s: float = 5
    start: datetime = START
    blur_px: float = 1.1
    noise: float = 3.0
    star_peak: float = 40  # of magnitude 5, at rest
    is_tracked: bool = False
    seed: int = 0

    def __post_init__(self):
        self.random = np.random.default_rng(self.seed)
        self.focal_px = max(self.size) / 2 / np.tan(np.radians(self.field_deg / 2))
        aim = Rotation.from_euler("ZYZ", [self.ra_deg, 90 - self.dec_deg, self.roll_deg], degrees=True)
        self.axes = aim.as_matrix()
        width, height = self.size
        x, y = np.linspace(-1, 1, width, dtype="f4"), np.linspace(-1, 1, height, dtype="f4")[:, None]
        self.light = (45 + 14 * y + 8 * y * y) * (1 - 0.15 * (x * x + y * y))  # sky glow and vignetting
        directions, magnitudes = _catalogue()
        near = directions @ self.axes[:, 2] > np.cos(np.radians(min(0.7 * self.field_deg, 70)))
        peaks = self.star_peak * 10 ** (0.4 * (5 - magnitudes[near] + self.random.normal(0, 0.25, near.sum())))
        steps = 2 + int(self.exposure_s * SKY_TURN_RAD_S * self.focal_px)
        for time_s in (np.arange(steps) + 0.5) / steps * self.exposure_s:
            self.spots(self.pixels_of(directions[near], time_s), peaks / steps)

    @property
    def pixel_deg(self):
        return np.degrees(1 / self.focal_px)

    def _axes_at(self, time_s):
        turn = Rotation.from_rotvec([0, 0, 0 if self.is_tracked else SKY_TURN_RAD_S * time_s])
        return turn.as_matrix() @ self.axes

    def _stretch(self, offsets_px):
        squared = (offsets_px**2).sum(axis=-1, keepdims=True) / (np.hypot(*self.size) / 2) ** 2
        return 1 + self.distortion * np.minimum(squared, 2)

    def pixels_of(self, directions, time_s):
        seen = directions @ self._axes_at(time_s)
        offsets_px = self.focal_px * seen[..., :2] / seen[..., 2:]
        return offsets_px * self._stretch(offsets_px) + np.array(self.size) / 2

    def direction_of(self, point_px, time_s):
        offset_px = target_px = np.array(point_px) - np.array(self.size) / 2
        for _ in range(30):
            offset_px = target_px / self._stretch(offset_px)
        seen = np.r_[offset_px, self.focal_px]
        return self._axes_at(time_s) @ seen / np.linalg.norm(seen)

    def spots(self, points_px, peaks):
        steps = np.arange(-int(4 * self.blur_px) - 1, int(4 * self.blur_px) + 2)
        x, y = (np.floor(points_px[:, axis, None]).astype(int) + steps for axis in (0, 1))
        across, down = (
            np.exp(-0.5 * ((cells + 0.5 - points_px[:, axis, None]) / self.blur_px) ** 2)
            * ((cells >= 0) & (cells < self.size[axis]))
            for axis, cells in enumerate((x, y))
        )
        cells = y.clip(0, self.size[1] - 1)[:, :, None], x.clip(0, self.size[0] - 1)[:, None, :]
        np.add.at(
            self.light, cells, (np.reshape(peaks, (-1, 1, 1)) * down[:, :, None] * across[:, None, :]).astype("f4")
        )

    def trail(self, start_px, end_px, peak=60, sag_px=0, brightness=np.ones_like):
        """`brightness` is a function of the share of the way."""
        chord = np.subtract(end_px, start_px)
        length = np.hypot(*chord)
        shares = (np.arange(int(2 * length)) + 0.5) / int(2 * length)
        aside = np.outer(4 * sag_px * shares * (1 - shares), [-chord[1], chord[0]]) / length
        each = peak * length / len(shares) / (self.blur_px * np.sqrt(2 * np.pi))
        self.spots(start_px + np.outer(shares, chord) + aside, each * brightness(shares))
        return self

    def satellite(self, path, **look):
        """`path` gives the direction for seconds since START."""
        since_s = (self.start - START).total_seconds()
        return self.trail(*(self.pixels_of(path(since_s + t), t) for t in (0, self.exposure_s)), **look)

    def hot_pixels(self, count):
        x, y = (self.random.integers(0, side, count) for side in self.size)
        self.light[y, x] += self.random.uniform(60, 250, count)
        return self

    def block(self, left, top, right, bottom, level=8):
        self.light[top:bottom, left:right] = level
        return self

    def tree(self, x, y, radius, level=10):
        for leaf_x, leaf_y in (np.array([x, y]) + self.random.normal(0, radius / 2, (int(radius**2 / 12), 2))).astype(
            int
        ):
            self.light[max(leaf_y, 0) : max(leaf_y + 6, 0), max(leaf_x, 0) : max(leaf_x + 6, 0)] = (
                level * self.random.uniform(0.3, 1.5)
            )
        return self

    def pixels(self):
        return self.light + self.noise * self.random.standard_normal(self.light.shape, dtype="f4")

    def exif(self, **changes):
        """A change to None leaves that tag out."""
        local = self.start + timedelta(hours=1)
        tags = {
            "DateTimeOriginal": f"{local:%Y:%m:%d %H:%M:%S}",
            "OffsetTimeOriginal": "+01:00",
            "ExposureTime": float(self.exposure_s),
        } | changes
        exif = Image.Exif()
        exif.get_ifd(IFD.Exif).update({Base[name]: value for name, value in tags.items() if value is not None})
        return exif

    def image(self):
        return Image.fromarray(self.pixels().round().clip(0, 255).astype(np.uint8))

    def save(self, path, **changes):
        self.image().convert("RGB").save(path, quality=90, exif=self.exif(**changes))
        return path
