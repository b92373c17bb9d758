"""The sky's textures, the font and the icon. Maps have longitude or RA 0 in the middle, growing to the right."""

import json
import shutil
from collections.abc import Iterable
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFilter
from scipy import ndimage

LANCZOS = Image.Resampling.LANCZOS


def build(sources: Path, textures: Path) -> None:
    moon = Image.open(sources / "usr/share/stellarium/textures/moon.png").convert("RGB").resize((1024, 512), LANCZOS)
    moon.save(textures / "moon.jpg", quality=88)
    milky_way(sources / "d3-celestial/package/data/mw.json").save(textures / "milky_way.png")
    shutil.copyfile(sources / "usr/share/fonts/opentype/inter/Inter-Medium.otf", textures / "Inter-Medium.otf")
    shutil.copyfile(sources / "usr/share/doc/fonts-inter/copyright", textures / "Inter-LICENSE.txt")
    icon().save(textures / "icon.png")
    icon().save(textures / "icon.ico")


def filled(rings: Iterable[np.ndarray], width: int, join: np.ufunc = np.logical_xor) -> Image.Image:
    """Rings on the sphere, by default filled by the even-odd rule. One that circles the pole is closed in the south."""
    inside = np.zeros((width // 2, width), dtype=bool)
    for ring in rings:
        lon, lat = np.unwrap(ring[:, 0], period=360), ring[:, 1]
        if abs(lon[-1] - lon[0]) > 180:
            lon, lat = np.append(lon, [lon[-1], lon[0]]), np.append(lat, [-90, -90])
        x, y = (lon + 180) / 360 * width, (90 - lat) / 360 * width
        left, top = int(np.floor(x.min())), int(y.min())
        patch = Image.new("1", (int(x.max() - left) + 1, int(y.max() - top) + 1))
        ImageDraw.Draw(patch).polygon(list(zip(x - left, y - top, strict=True)), fill=1)
        for start in range(0, patch.width, width):  # a ring round the pole can overlap itself
            mask = np.asarray(patch)[: width // 2 - top, start : start + width]
            covered = np.s_[top : top + len(mask), (left + np.arange(mask.shape[1])) % width]
            inside[covered] = join(inside[covered], mask)
    return Image.fromarray(inside.astype(np.uint8) * 255)


def milky_way(path: Path) -> Image.Image:
    """Five outlines of rising brightness, blurred into a glow with some grain."""
    glow = np.zeros((1024, 2048))
    for level in json.loads(path.read_text())["features"]:
        rings = [np.array(ring) for polygon in level["geometry"]["coordinates"] for ring in polygon]
        glow += np.asarray(filled(rings, 2048)) / 255
    glow = ndimage.median_filter(glow, size=(1, 5), mode="wrap")  # the seam where an outline was closed
    soft = [ndimage.gaussian_filter(glow, sigma, mode=("nearest", "wrap")) for sigma in (3.5, 10, 30)]
    noise = np.random.default_rng(1).normal(size=glow.shape)
    grain = (
        1
        + 0.35 * ndimage.gaussian_filter(noise, 1.5, mode="wrap")
        + 1.1 * ndimage.gaussian_filter(noise, 5, mode="wrap")
    )
    light = (0.45 * soft[0] + 0.3 * soft[1] + 0.3 * soft[2]) * grain
    return Image.fromarray((255 * np.clip(light / light.max(), 0, 1) ** 0.9).astype(np.uint8))


def icon() -> Image.Image:
    """A globe with a tilted orbit and a bright satellite."""
    size, amber = 1024, (255, 196, 107, 255)
    picture = Image.new("RGBA", (size, size))
    draw = ImageDraw.Draw(picture)
    draw.rounded_rectangle((32, 32, 992, 992), 210, fill=(13, 19, 33, 255))
    orbit = Image.new("RGBA", (size, size))
    ImageDraw.Draw(orbit).ellipse((90, 352, 934, 672), outline=amber, width=30)
    picture.alpha_composite(orbit.rotate(28, Image.Resampling.BICUBIC))
    for step in range(60):
        centre, radius = 512 - 1.6 * step, 270 - 3.6 * step
        draw.ellipse(
            (centre - radius, centre - radius, centre + radius, centre + radius),
            fill=(24 + step, 84 + 2 * step, 170 + step),
        )
    orbit.paste((0, 0, 0, 0), (0, 0, size, size // 2))
    ImageDraw.Draw(orbit).ellipse((730, 550, 850, 670), fill="white")
    picture.alpha_composite(orbit.rotate(28, Image.Resampling.BICUBIC))
    return picture.filter(ImageFilter.SMOOTH).resize((256, 256), LANCZOS)
