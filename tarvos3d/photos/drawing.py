"""A frame as people can look at it: stretched, and with what was measured drawn in."""

import io
import itertools
import textwrap
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike, NDArray
from PIL import Image, ImageDraw, ImageFont

from tarvos3d.base.arrays import Floats
from tarvos3d.base.errors import InputError
from tarvos3d.base.files import write_atomically
from tarvos3d.base.language import tr, trc
from tarvos3d.base.progress import Progress, no_progress
from tarvos3d.photos.frame import Frame
from tarvos3d.photos.read.kinds import ANNOTATION_MARK, is_annotation
from tarvos3d.photos.read.picture import read_picture
from tarvos3d.photos.snapshots.dot import Dot
from tarvos3d.photos.stars.flatten import binned
from tarvos3d.photos.trails.trail import Trail
from tarvos3d.wording.fields import with_flags

_ANNOTATED_SIDE_PX = 3000
_STAR, _START, _END, _FLAWED = "#58b7ff", "#5dff8a", "#ffb13d", "#ff5a5a"
_CHOSEN, _TRAIL, _SET_ASIDE, _GROUND = "#ffffff", "#ffe95c", "#c99cff", "#803018"
_GROUND_OPACITY = 100  # of 255
_MOST_RINGS, _MOST_DOTS = 300, 8
_PLAIN_SIDE_PX = 1400  # on a larger picture, marks and letters grow with it
# In pixels of such a picture.
_FONT_PX, _LETTER_PX, _ROW_PX, _MARGIN_PX = 15, 8, 20, 10
_STAR_RING_PX, _END_RING_PX, _RAIL_PX = 6, 12, 9
_FEWEST_LETTERS = 20  # in a row of the legend
_SKY_SHADE, _DARKEST_SKY = 0.18, 0.02  # as shares of white

Legend = list[tuple[str, str]]  # texts and their colours
_SHADE_PERCENTS = 2, 50, 98, 99.98  # the darkest ground, the sky, its glow, and the cores of the stars
_GLOW_HEADROOM = 1.5  # so that a picture with few stars is not washed out


def preview(frame: Frame, longest_px: int) -> NDArray[np.uint8]:
    """Height × width × 3, no larger than the photograph, and stretched so that stars show."""
    if not all(frame.size):
        raise InputError(f"{frame.path}: {frame.problem}")
    pixels = read_picture(frame.path).pixels
    scale = min(longest_px / max(frame.size), 1)
    size = max(round(frame.size[0] * scale), 1), max(round(frame.size[1] * scale), 1)
    factor = max(min(int(1 / scale), *pixels.shape), 1)
    small = np.asarray(Image.fromarray(binned(pixels, factor)).resize(size, Image.Resampling.BILINEAR))
    dark, sky, glow, bright = np.percentile(small[::2, ::2], _SHADE_PERCENTS)
    span = max(bright - dark, _GLOW_HEADROOM * (glow - dark), 1e-20)
    # The sky comes out dark grey, and the curve is steepest just above it.
    shade = ((small - dark) / span).clip(0, 1)
    middle = np.clip((sky - dark) / span, _DARKEST_SKY, _SKY_SHADE)
    gain = _SKY_SHADE * (1 - middle) / ((1 - _SKY_SHADE) * middle)
    grey = (255 * gain * shade / (1 + (gain - 1) * shade)).round().astype(np.uint8)
    return np.repeat(grey[..., None], 3, axis=2)


def annotate(frames: Sequence[Frame], folder: Path, progress: Progress = no_progress) -> None:
    """Write each frame that could be read as NAME-measured.jpg."""
    written: set[Path] = set()
    for done, frame in enumerate(frames):
        progress(done, len(frames))
        if all(frame.size):
            file = _free_file(folder, frame.path.stem, written)
            data = io.BytesIO()
            annotated(frame).save(data, "JPEG", quality=88, subsampling=0, comment=ANNOTATION_MARK)
            write_atomically(file, data.getvalue())
            written.add(file)


def _free_file(folder: Path, stem: str, written: set[Path]) -> Path:
    """Only an annotation from an earlier run may be replaced."""
    file, counts = folder / f"{stem}-measured.jpg", itertools.count(2)
    while file in written or (file.exists() and not is_annotation(file)):
        file = folder / f"{stem}-measured-{next(counts)}.jpg"
    return file


class _Pen:
    """Places are in pixels of the image, and sizes are those for a plain one."""

    def __init__(self, image: Image.Image, unit: float) -> None:
        self._image, self._draw, self.unit = image, ImageDraw.Draw(image), unit
        self._font = ImageFont.load_default(_FONT_PX * unit)

    def ring(self, middle: Floats, radius: float, colour: str) -> None:
        reach = radius * self.unit
        self._draw.ellipse((*(middle - reach), *(middle + reach)), outline=colour, width=round(self.unit))

    def line(self, start: Floats, end: Floats, colour: str) -> None:
        self._draw.line([*start, *end], colour, round(self.unit))

    def write(self, place: ArrayLike, text: str, colour: str, shift: tuple[float, float] = (0, 0)) -> None:
        """Moved into the image, if it would run out of it."""
        x, y = np.add(place, np.multiply(shift, self.unit))
        x = np.clip(x, 0, max(self._image.width - self._draw.textlength(text, self._font), 0))
        y = np.clip(y, 0, self._image.height - _ROW_PX * self.unit)
        outline = round(self.unit)
        self._draw.text((x, y), text, colour, self._font, stroke_width=outline, stroke_fill="black")


def annotated(frame: Frame) -> Image.Image:
    image = _with_the_ground_tinted(Image.fromarray(preview(frame, _ANNOTATED_SIDE_PX)), frame)
    scale = image.width / frame.size[0]
    pen = _Pen(image, max(max(image.size) / _PLAIN_SIDE_PX, 1))
    for star in frame.stars_px[:_MOST_RINGS] * scale - 0.5:
        pen.ring(star, _STAR_RING_PX, _STAR)
    legend = [
        (tr("{stars_px_count} stars matched", stars_px_count=len(frame.stars_px)), _STAR),
        (with_flags(frame.problem or ""), _FLAWED),
    ]
    for place, trail in enumerate(frame.candidates):
        colour, text = _listed(trail, place, frame)
        _draw_rails(pen, trail.ends_px * scale - 0.5, place + 1, colour)
        legend.append((text, colour))
    for number, dot in enumerate(frame.snapshot.dots[:_MOST_DOTS] if frame.snapshot else (), 1):
        colour, text = _dot_listed(dot, frame)
        pen.ring(dot.point_px * scale - 0.5, _END_RING_PX, colour)
        pen.write(dot.point_px * scale, tr("dot {number}", number=number), colour, shift=(16, -26))
        legend.append(
            (
                tr(
                    "dot {number} at {point_px:.0f},{other_point_px:.0f}: {text}",
                    number=number,
                    point_px=dot.point_px[0],
                    other_point_px=dot.point_px[1],
                    text=text,
                ),
                colour,
            )
        )
    if frame.trail:
        for tip, name, colour in zip(frame.trail.ends, ("start", "end"), (_START, _END), strict=True):
            if tip.flaw or frame.problem:
                name, colour = tip.flaw or "?", _FLAWED
            point = tip.point_px * scale - 0.5
            pen.ring(point, _END_RING_PX, colour)
            pen.write(point, name, colour, shift=(16, -26))
    return _with_legend(image, legend, pen.unit)


def _draw_rails(pen: _Pen, ends: Floats, number: int, colour: str) -> None:
    """Beside the trail, which stays to be seen."""
    start, end = ends
    aside = np.array([start[1] - end[1], end[0] - start[0]]) / np.hypot(*(end - start)) * _RAIL_PX * pen.unit
    pen.line(start + aside, end + aside, colour)
    pen.line(start - aside, end - aside, colour)
    pen.write((start + end) / 2 + 2.5 * aside, str(number), colour, shift=(-4, -9))


def _with_legend(image: Image.Image, legend: Legend, unit: float) -> Image.Image:
    """Below the picture, where it can hide no trail."""
    letters = max(int(image.width / (_LETTER_PX * unit)), _FEWEST_LETTERS)
    rows = [(row, colour) for text, colour in legend for row in textwrap.wrap(text, letters)]
    band_px = round((len(rows) * _ROW_PX + 2 * _MARGIN_PX) * unit)
    page = Image.new("RGB", (image.width, image.height + band_px))
    page.paste(image)
    pen = _Pen(page, unit)
    for count, (row, colour) in enumerate(rows):
        pen.write((0, image.height), row, colour, shift=(_MARGIN_PX, _MARGIN_PX + count * _ROW_PX))
    return page


def _listed(trail: Trail, place: int, frame: Frame) -> tuple[str, str]:
    """A candidate's colour, and its row in the legend."""
    if trail.is_doubtful:
        colour, text = _TRAIL, tr("doubtful: it {doubt}", doubt=tr(trail.doubt or ""))
    elif trail.doubt:
        colour, text = _SET_ASIDE, tr("set aside: it {doubt}", doubt=tr(trail.doubt or ""))
    else:
        colour, text = _TRAIL, trail.name or tr("a trail")
    if place == frame.chosen:
        colour, text = _CHOSEN, tr("{text} (chosen)", text=text)
    return colour, f"{place + 1}: {text}"


def _dot_listed(dot: Dot, frame: Frame) -> tuple[str, str]:
    if frame.snapshot and dot is frame.snapshot.chosen:
        return _CHOSEN, tr("the satellite (chosen)")
    return (
        (_SET_ASIDE, trc("dot", "set aside: it {doubt}", doubt=tr(dot.doubt)))
        if dot.doubt
        else (_TRAIL, tr("may be the satellite"))
    )


def _with_the_ground_tinted(image: Image.Image, frame: Frame) -> Image.Image:
    if frame.sky is None:
        return image
    tint = np.where(frame.sky.cells, 0, _GROUND_OPACITY).astype(np.uint8)
    image.paste(_GROUND, mask=Image.fromarray(tint).resize(image.size, Image.Resampling.BILINEAR))
    return image
