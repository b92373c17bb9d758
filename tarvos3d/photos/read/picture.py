"""Reads a photograph as upright brightness. Files are only ever opened to be read."""

import importlib
import io
import re
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import AvifImagePlugin, Image, ImageOps, JpegImagePlugin, PngImagePlugin, TiffImagePlugin, WebPImagePlugin

from tarvos3d.base.errors import InputError
from tarvos3d.base.language import to_translate, tr
from tarvos3d.base.limits import MAX_PIXELS
from tarvos3d.photos.read.fits_cards import Cards
from tarvos3d.photos.read.fits_tags import fits_tags, is_top_down
from tarvos3d.photos.read.heic import HeicImageFile
from tarvos3d.photos.read.kinds import HEAD_BYTES, kind_of
from tarvos3d.photos.read.raw_tags import tags_in
from tarvos3d.photos.read.sensors import TURNED
from tarvos3d.photos.read.tags import Tags, exif_tags, positive
from tarvos3d.photos.read.video import video_tags

Pixels = NDArray[Any]  # rows from the top; the top left pixel's middle is at x = y = 0.5
_SMALLEST_SIDE_PX = 64
_MOST_COLOURS = 4
_WCS_SCALE_KEYS = ("CDELT1", "CD1_1", "CD1_2", "PC1_1", "PC1_2")  # without one, astropy takes a degree for a pixel
_ONLY_THE_FIRST = to_translate("The file holds several pictures. Only the first is measured.")
_READERS = (JpegImagePlugin.JpegImageFile, PngImagePlugin.PngImageFile, TiffImagePlugin.TiffImageFile)
_VIDEO = to_translate("It is a video, of which only the time and the place are read.")
_SAMPLING = 17  # every so many pixels are enough for a median
_RAW_TAG_BYTES = 2**22
if Image.MAX_IMAGE_PIXELS:  # Pillow refuses a TIFF at twice this, which is just short of our limit
    Image.MAX_IMAGE_PIXELS = max(Image.MAX_IMAGE_PIXELS, MAX_PIXELS // 2)


@dataclass(frozen=True)
class Picture:
    pixels: Pixels
    tags: Tags
    wcs: Any = None  # astropy's, counting rows as the file stores them
    is_stored_top_down: bool = False

    @property
    def size(self) -> tuple[int, int]:
        return self.pixels.shape[1], self.pixels.shape[0]


def read_picture(path: Path) -> Picture:
    with _clear_errors():
        kind = kind_of(path)
        if kind == "video":
            raise InputError(tr(_VIDEO))
        if kind == "fits":
            return _read_fits(path)
        if kind == "raw":
            return _read_raw(path)
        return _read_plain(path)


def read_video_tags(path: Path) -> Tags:
    with _clear_errors(), path.open("rb") as stream:
        return video_tags(stream)


def check_header(path: Path) -> None:
    """Refuse what can be refused without decoding."""
    with _clear_errors(), path.open("rb") as stream:
        if kind_of(path) not in ("fits", "raw", "video"):
            _require_size(*_opened(stream).size)


@contextmanager
def _clear_errors() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    except FileNotFoundError:
        raise InputError(tr("It does not exist. Check its name and folder.")) from None
    except PermissionError:
        raise InputError(tr("It may not be read. Check its permissions.")) from None
    except MemoryError:
        raise InputError(tr("There is not enough memory for it. Close other programs, or scale it down.")) from None
    except Exception as error:  # each decoder has its own ways to fail
        raise InputError(tr("The file is broken ({error}). Copy it from the camera again.", error=error)) from None


def _require_size(width: int, height: int) -> None:
    if width * height > MAX_PIXELS:
        raise InputError(
            tr(
                "{width} × {height} is past the limit of {max_pixels} megapixels. Scale it down.",
                width=width,
                height=height,
                max_pixels=MAX_PIXELS // 10**6,
            )
        )
    if min(width, height) < _SMALLEST_SIDE_PX:
        raise InputError(
            tr("{width} × {height} pixels are too few. Use the camera's original file.", width=width, height=height)
        )


def _opened(stream: Any) -> Image.Image:
    # Image.open would refuse a huge picture before we could name its size.
    stream.seek(0)
    for reader in _readers_for(stream.read(HEAD_BYTES)):
        stream.seek(0)
        with suppress(SyntaxError):
            return reader(stream)
    raise InputError(
        tr("It is broken, or no JPEG, HEIC, AVIF, WebP, PNG, TIFF, FITS or raw file. Export it as a JPEG.")
    )


def _readers_for(head: bytes) -> tuple[Any, ...]:
    if head.startswith(b"RIFF"):
        return (WebPImagePlugin.WebPImageFile,)
    if head[4:8] != b"ftyp":
        return _READERS
    if b"avif" in head or b"avis" in head:
        return (AvifImagePlugin.AvifImageFile,)
    return (HeicImageFile,)


def _tags_of(image: Image.Image) -> Tags:
    try:
        tags = exif_tags(image.getexif(), image.size, image.info.get("exif") or b"")
    except (OSError, SyntaxError, TypeError, ValueError):  # flags can stand in for damaged tags
        return Tags()
    turned = image.info.get("original_orientation")  # the reader of HEIC turns the pixels, and resets the tag
    return replace(tags, sensors=replace(tags.sensors, orientation=turned)) if turned in TURNED else tags


def _read_plain(path: Path) -> Picture:
    with path.open("rb") as stream:
        image = _opened(stream)
        _require_size(*image.size)
        image.draft("L", None)  # a JPEG then skips its colours
        low_tiles = _tiles_of_low_bytes(image)
        tags = _tags_of(image)
        if getattr(image, "is_animated", False):
            tags = replace(tags, notes=(*tags.notes, tr(_ONLY_THE_FIRST)))
        if not low_tiles:
            is_grey = image.mode in ("L", "F") or image.mode.startswith("I")
            image = _upright(image)
            return Picture(_finite(np.asarray(image if is_grey else image.convert("L"))), tags)
        high = np.asarray(_upright(image).convert("F"))
        low: Any = _opened(stream)
        low.tile = low_tiles
        return Picture(high * 256 + np.asarray(_upright(low).convert("F")), tags)


def _tiles_of_low_bytes(image: Any) -> list[Any]:
    """The tiles that read the low bytes of 16-bit colour.

    Pillow keeps only the high ones, unless told the other order.
    """
    opposite = {"B": "L", "L": "B", "N": "B" if sys.byteorder == "little" else "L"}
    tiles = []
    for tile in image.tile:
        layout, *rest = (tile.args,) if isinstance(tile.args, str) else tile.args
        if not re.fullmatch("RGB[AX]?;16[BLN]", layout):
            return []
        tiles.append(tile._replace(args=(layout[:-1] + opposite[layout[-1]], *rest)))
    return tiles


def _upright(image: Image.Image) -> Image.Image:
    image.load()
    with suppress(SyntaxError, TypeError, ValueError):  # damaged tags
        ImageOps.exif_transpose(image, in_place=True)
    return image


def _finite(pixels: Pixels) -> Pixels:
    if pixels.dtype.kind != "f":
        return pixels.astype(pixels.dtype.newbyteorder("="), copy=False)
    known = np.isfinite(pixels)
    filling = np.median(pixels[known][::_SAMPLING]) if known.any() else 0
    return np.where(known, pixels, filling).astype(np.float32)


def _extra(module: str, extra: str, files: str) -> ModuleType:
    try:
        return importlib.import_module(module)
    except ImportError:
        # By its full name, as scripts/run.py has a Python of its own.
        python = f'"{sys.executable}"' if " " in sys.executable else sys.executable
        remedy = f'{python} -m pip install "tarvos3d[{extra}]"'
        raise InputError(
            tr('{files} need the extra "{extra}". Install it: {remedy}', files=files, extra=extra, remedy=remedy)
        ) from None


def _read_fits(path: Path) -> Picture:
    fits = _extra("astropy.io.fits", "fits", tr("FITS files"))
    with path.open("rb") as stream, fits.open(stream, memmap=False) as parts:
        images = [part for part in parts if part.is_image and len(part.shape) >= 2]
        if not images:
            raise InputError(tr("This FITS file holds no image."))
        part = images[0]
        size = part.shape[-1], part.shape[-2]
        _require_size(*size)
        _require_size(part.shape[-1], int(np.prod(part.shape[:-1])))
        planes = part.data.reshape(-1, *part.shape[-2:])
        if len(planes) > _MOST_COLOURS:
            raise InputError(
                tr(
                    "It is a cube of {planes_count:,} frames with one time. Save each as a file of its own.",
                    planes_count=len(planes),
                )
            )
        cards = Cards(part.header, parts[0].header)
        pixels = _finite(planes.mean(axis=0, dtype=np.float32))
        tags = fits_tags(cards, size)
        if len(images) > 1:
            tags = replace(tags, notes=(*tags.notes, tr(_ONLY_THE_FIRST)))
        upright = pixels if is_top_down(cards) else pixels[::-1]
        return Picture(upright, tags, _wcs_of(part.header, parts), is_top_down(cards))


def _wcs_of(header: Any, parts: Any) -> Any:
    """None if the header has none that can be used. Then the stars are asked."""
    wcs = _extra("astropy.wcs", "fits", tr("FITS files"))
    with suppress(Exception):
        world = wcs.WCS(header, parts, naxis=2)
        if any(key in header for key in _WCS_SCALE_KEYS) and world.pixel_to_world(0, 0).icrs is not None:
            return world
    return None


def _read_raw(path: Path) -> Picture:
    rawpy = _extra("rawpy", "raw", tr("Camera raw files"))
    with path.open("rb") as stream, rawpy.imread(stream) as raw:
        _require_size(raw.sizes.width, raw.sizes.height)
        # Half size takes each cell of four sensor pixels as part, and so invents nothing.
        colours = raw.postprocess(half_size=True, gamma=(1, 1), no_auto_bright=True, output_bps=16, user_black=0)
        return Picture(colours.mean(axis=2, dtype=np.float32), _raw_tags(stream, raw))


def _exif_of_preview(raw: Any) -> bytes:
    return _opened(io.BytesIO(raw.extract_thumb().data)).info["exif"]


def _raw_tags(stream: Any, raw: Any) -> Tags:
    """The tags of the file itself or its preview, which know the zone, or else those that LibRaw found."""
    size = raw.sizes.width, raw.sizes.height
    stream.seek(0)
    for source in (lambda: stream.read(_RAW_TAG_BYTES), lambda: _exif_of_preview(raw)):
        with suppress(Exception):  # every maker has its own layout
            if (tags := tags_in(source(), size)).time:
                return tags
    other = getattr(raw, "other", None)  # the rawpy of Intel Macs is too old to have it
    if other is None:
        return Tags()
    has_time = other.timestamp and other.timestamp.year > 1970  # LibRaw gives 0 for none
    return Tags(time=other.timestamp if has_time else None, exposure_s=positive(other.shutter_speed))
