"""Renders night photographs whose truth is known. It shares no geometry with the code that measures them."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import cache

import numpy as np
import pytest
from PIL import Image, ImageDraw
from PIL.ExifTags import IFD, Base
from scipy.spatial.transform import Rotation

from tarvos3d.photos.stars.star_index import star_index

START = datetime(2024, 3, 9, 19, 30, 12, tzinfo=UTC)
SKY_TURN_RAD_S = 2 * np.pi / 86_164.1


def vector(ra_deg, dec_deg):
    ra, dec = np.radians(ra_deg), np.radians(dec_deg)
    return np.stack([np.cos(dec) * np.cos(ra), np.cos(dec) * np.sin(ra), np.sin(dec)], axis=-1)


def apart_deg(a, b):
    return np.degrees(np.arctan2(np.linalg.norm(np.cross(a, b), axis=-1), (a * b).sum(axis=-1)))


@cache
def _catalogue():
    pytest.importorskip("tetra3rs", reason="Intel Macs have no star catalogue to draw from")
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

    def _texture(self, across_px, down_px):
        """Smooth noise of unit scatter over the picture, with features of about this size."""
        total = 0
        for octave in (1, 2, 4):
            cells = [int(octave * side / step) + 3 for side, step in zip(self.size, (across_px, down_px), strict=True)]
            coarse = Image.fromarray(self.random.standard_normal(cells[::-1], dtype="f4"))
            total = total + np.asarray(coarse.resize(self.size, Image.Resampling.BICUBIC)) / octave
        return total / total.std()

    def milky_way(self, count=20_000):
        """A mottled band of glow, and a crowd of stars too faint for any catalogue here."""
        width, height = self.size
        y, x = np.ogrid[:height, :width]
        band = np.exp(-(((x - 0.3 * width - 0.5 * y) / (0.15 * width)) ** 2)).astype("f4")
        self.light += 25 * band * (1 + 0.4 * self._texture(width / 15, width / 15)).clip(0)
        points = self.random.uniform(0, self.size, (2 * count, 2))
        points = points[self.random.random(2 * count) < 0.35 + 0.65 * band[*points.astype(int).T[::-1]]]
        magnitudes = np.maximum(9.5 + np.log10(self.random.random(len(points))) / 0.45, 7)
        self.spots(points, self.star_peak * 10 ** (0.4 * (5 - magnitudes)))
        return self

    def aurora(self):
        """A curtain of upright rays."""
        width, height = self.size
        foot = 0.6 * height + 0.05 * height * self._texture(width / 3, 9 * height)
        above = (foot - np.arange(height)[:, None]) / height
        curtain = np.exp(-above.clip(0) / 0.2) / (1 + np.exp((-above / 0.01).clip(max=50)))
        self.light += 30 * curtain * (1 + 0.5 * self._texture(width / 40, height)).clip(0)
        return self

    def clouds(self, cover=0.3, level=70, below=0.0):
        """Long, level streaks that hide what is behind them, from this share of the height downwards."""
        width, height = self.size
        texture = self._texture(width / 4, height / 25)
        opacity = ((texture - np.quantile(texture[::9, ::9], 1 - cover)) * 2).clip(0, 1)
        opacity *= ((np.arange(height)[:, None] / height - below) * 10).clip(0, 1)
        self.light += opacity * (level + 4 * texture - self.light)
        return self

    def ridge(self, share=0.25, level=10):
        """Mountains over this share of the height. Brighter than the sky they are snow, with tracks and lamps."""
        width, height = self.size
        skyline = height * (1 - share + 0.03 * self._texture(width / 6, 9 * height)[0])
        ground = level * (1 + 0.12 * self._texture(width / 10, 10)).clip(0.2)
        self.light = np.where(np.arange(height)[:, None] > skyline, ground, self.light).astype("f4")
        self.ground_px = float(skyline.max())
        return self

    def town(self, lamps=60):
        """Lamps and the straight lights of cars, on the ground that `ridge` has made."""
        corner, far = (0, self.ground_px + 5), self.size
        self.spots(self.random.uniform(corner, far, (lamps, 2)), self.random.uniform(50, 3000, lamps))
        for _ in range(3):
            self.trail(*self.random.uniform(corner, far, (2, 2)), peak=self.random.uniform(20, 200))
        return self

    def meteor(self, start_px, end_px, peak=80):
        return self.trail(start_px, end_px, peak, brightness=lambda share: np.sin(np.pi * share**1.5) ** 1.5)

    def aircraft(self, start_px, end_px, peak=60, span_px=7):
        """Steady lights on both wings."""
        chord = np.subtract(end_px, start_px)
        aside = np.array([-chord[1], chord[0]]) / np.hypot(*chord) * span_px
        return self.trail(start_px, end_px, peak).trail(start_px + aside, end_px + aside, 0.7 * peak)

    def distant_aircraft(self, start_px, end_px, peak=40, beads=12, depth=0.25):
        """Its lights merge into one, and its beacon leaves shallow beads that perspective draws together."""

        def brightness(share):
            return 1 + depth * np.cos(2 * np.pi * beads * (share + 0.08 * share * (1 - share)))

        return self.trail(start_px, end_px, peak, brightness=brightness)

    def flare(self, start_px, end_px, peak=80, ends=0.6):
        """A satellite that is brightest halfway, and has this share of that light at its ends."""
        return self.trail(start_px, end_px, peak, brightness=lambda share: ends + (1 - ends) * np.sin(np.pi * share))

    def dimming(self, start_px, end_px, peak=150, tail_px=15, left=0.35):
        """A satellite that turns away just before the shutter closes."""
        length = np.hypot(*np.subtract(end_px, start_px))
        places = (1 - (tail_px + 8) / length, 1 - tail_px / length)
        return self.trail(start_px, end_px, peak, brightness=lambda share: np.interp(share, places, (1, left)))

    def row_of_stars(self, start_px, end_px, count=14, peak=12):
        shares = np.sort(self.random.random(count))
        points = start_px + np.outer(shares, np.subtract(end_px, start_px)) + self.random.normal(0, 0.7, (count, 2))
        self.spots(points, peak * self.random.lognormal(0, 0.6, count))
        return self

    def watermark(self, text="(c) Night Sky Pictures", level=160):
        letters = Image.new("L", self.size)
        ImageDraw.Draw(letters).text((20, self.size[1] - 40), text, level, font_size=22)
        self.light = np.maximum(self.light, np.asarray(letters))
        return self

    def banding(self, counts=1.0):
        """Rows that a sensor reads out a little too bright or dark."""
        self.light += counts * self.random.standard_normal((self.size[1], 1), dtype="f4")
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

    def save(self, path, quality=90, **changes):
        self.image().convert("RGB").save(path, quality=quality, exif=self.exif(**changes))
        return path
