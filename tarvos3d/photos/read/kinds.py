"""Which files are photographs."""

import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from tarvos3d.base.errors import InputError
from tarvos3d.base.files import PathLike, files_matching, in_counting_order
from tarvos3d.base.language import tr

ANNOTATION_MARK = b"tarvos3d annotation"  # a JPEG comment: only a file with it is ever replaced
HEAD_BYTES = 64  # enough to tell a file's kind

_UNREAD_SUFFIXES = ".bmp .jxl .xisf"  # known only to be refused, and not passed over
_PHONE_SUFFIXES = ".avif .heic .heif .hif .webp"
_VIDEO_SUFFIXES = ".3gp .avi .m2ts .m4v .mkv .mov .mp4 .mts .ser .webm"
_SUFFIXES = {
    "raw": ".3fr .arw .cr2 .cr3 .crw .dng .nef .nrw .orf .pef .raf .raw .rw2 .rwl .sr2 .srw",
    "fits": ".fit .fits .fts",
    "plain": f".jpe .jpeg .jpg .png .tif .tiff {_PHONE_SUFFIXES} {_UNREAD_SUFFIXES}",
}
_KINDS = {suffix: kind for kind, suffixes in _SUFFIXES.items() for suffix in suffixes.split()}
PHOTO_SUFFIXES = tuple(_KINDS)
# Of files with one name, the last of these is taken. A phone's own file has more tags than a JPEG made from it.
_REFUSED, _RAW, _WEB_COPY, _DEVELOPED, _PHONES_OWN = range(5)
_SIGNATURES = {
    b"\xff\xd8\xff": "plain",
    b"\x89PNG": "plain",
    b"II*\0": "plain",
    b"MM\0*": "plain",
    b"SIMPLE  =": "fits",
}
# These containers name their contents in bytes 8 to 12.
_RIFF_KINDS = {b"WEBP": "plain", b"AVI ": "video"}
_STILL_BRANDS = (b"heic", b"heix", b"heim", b"heis", b"mif1", b"msf1", b"avif", b"avis")
_VIDEO_BRANDS = (b"qt  ", b"isom", b"iso2", b"mp41", b"mp42", b"M4V ", b"3gp4", b"3gp5", b"avc1", b"XAVC")


def kind_of(path: Path) -> str | None:
    """One of plain, fits, raw and video, or None for what is no photograph."""
    by_suffix = _KINDS.get(path.suffix.lower())
    if by_suffix == "raw":  # most of them begin like a TIFF
        return by_suffix
    if path.suffix.lower() in _VIDEO_SUFFIXES.split():
        by_suffix = "video"
    head = _head(path)
    brand = head[8:12]
    if head.startswith(b"RIFF") and brand in _RIFF_KINDS:
        return _RIFF_KINDS[brand]
    if head[4:8] == b"ftyp" and brand in (*_STILL_BRANDS, *_VIDEO_BRANDS):
        return "plain" if brand in _STILL_BRANDS else "video"
    for signature, kind in _SIGNATURES.items():
        if head.startswith(signature):
            return kind
    return by_suffix


def is_photo(path: Path) -> bool:
    """A video counts, as it gives a time and a place."""
    return kind_of(path) is not None


def is_annotation(path: Path) -> bool:
    return ANNOTATION_MARK in _head(path)


def _head(path: Path) -> bytes:
    with suppress(OSError):
        if path.is_file():  # a look into a pipe would use it up
            with path.open("rb") as stream:
                return stream.read(HEAD_BYTES)
    return b""


def photo_files(paths: Iterable[PathLike]) -> list[Path]:
    """The files named and the photographs in the folders named, each once."""
    files: list[Path] = []
    for path in map(Path, paths):
        if os.path.isdir(path):  # noqa: PTH112 (it never raises)
            files += _in_folder(path)
        else:
            files += map(Path, files_matching(str(path)))
    return list(dict.fromkeys(files))


def _in_folder(folder: Path) -> list[Path]:
    try:
        files = [path for path in folder.iterdir() if path.name[0] != "." and path.is_file() and is_photo(path)]
    except OSError as error:
        raise InputError(
            tr("{folder} cannot be read: {strerror}.", folder=folder, strerror=error.strerror or error)
        ) from None
    files = [path for path in files if not is_annotation(path)]
    if not files:
        raise InputError(
            tr(
                "There is no photograph in {folder}. Name a folder with JPEG, HEIC, TIFF, FITS or raw files.",
                folder=folder,
            )
        )
    # A camera set to "raw + JPEG" writes each frame twice, and a phone puts a video beside a "live" picture.
    best: dict[str, int] = {}
    for file in files:
        best[file.stem] = max(_rank(file), best.get(file.stem, _REFUSED))
    return sorted((file for file in files if _rank(file) == best[file.stem]), key=in_counting_order)


def _rank(file: Path) -> int:
    kind, suffix = kind_of(file), file.suffix.lower()
    if kind == "video" or suffix in _UNREAD_SUFFIXES.split():
        return _REFUSED
    if kind == "raw":
        return _RAW
    if suffix in (".avif", ".webp"):
        return _WEB_COPY
    return _PHONES_OWN if suffix in _PHONE_SUFFIXES.split() else _DEVELOPED
