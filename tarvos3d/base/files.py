"""Finding files by wildcards, reading them within limits, and writing them whole or not at all."""

import glob
import os
import re
import shutil
import stat
import time
from collections.abc import Iterable
from contextlib import suppress
from itertools import count
from pathlib import Path

from tarvos3d.base.errors import InputError, quoted
from tarvos3d.base.language import tr
from tarvos3d.base.limits import MAX_FILE_BYTES

PathLike = str | os.PathLike[str]

_ON_WINDOWS = os.name == "nt"
_NOT_IN_WINDOWS_NAMES = '<>:"|?*'  # after a colon, Windows would hide the content in a stream of another file
_REPLACE_WAITS_S = (0.02, 0.05, 0.1, 0.2)

_NUMBER_WIDTH = 20  # digits; no counter in a file's name has more


def _as_path(path: PathLike, field: str | None = None) -> Path:
    name = os.fspath(path)
    if not name or "\0" in name:
        raise InputError(tr("{name} is no file name. Give one.", name=quoted(name)), field)
    return Path(name)


def read_bytes(path: PathLike) -> bytes:
    """A file's content."""
    file = _as_path(path)
    too_large = InputError(
        tr(
            "{file} is larger than {megabytes} MB, the limit. Is it the right file?",
            file=file,
            megabytes=MAX_FILE_BYTES >> 20,
        )
    )
    try:
        if file.is_dir():
            raise InputError(tr("{file} is a folder; name a file in it.", file=file))
        if file.stat().st_size > MAX_FILE_BYTES:
            raise too_large
        with file.open("rb") as stream:
            data = stream.read(MAX_FILE_BYTES + 1)  # a pipe tells no size beforehand
    except FileNotFoundError:
        raise InputError(tr("{file} does not exist. Check its name and folder.", file=file)) from None
    except OSError as error:
        raise InputError(
            tr("{file} cannot be read: {strerror}.", file=file, strerror=error.strerror or error)
        ) from None
    if len(data) > MAX_FILE_BYTES:
        raise too_large
    return data


def is_there(path: Path) -> bool:
    """Whether a file exists. A folder that cannot be looked into is not taken for an empty one."""
    try:
        path.stat()
    except (FileNotFoundError, NotADirectoryError):
        return False
    except OSError as error:
        raise InputError(tr("{path} cannot be read: {strerror}.", path=path, strerror=error.strerror)) from None
    return True


def require_folder_of(path: PathLike, field: str | None = None) -> Path:
    """The path, if a file could be made there. Asked before long work, so that none is lost."""
    file = _as_path(path, field)
    if _ON_WINDOWS and (barred := [sign for sign in _NOT_IN_WINDOWS_NAMES if sign in file.name]):
        raise InputError(
            tr(
                "Windows allows no {barred} in a file's name. Choose another than {name}.",
                barred=barred[0],
                name=file.name,
            ),
            field,
        )
    try:
        if file.is_dir():
            raise InputError(tr("{file} is a folder; give a file name.", file=file), field)
        if not file.parent.is_dir():
            raise InputError(
                tr("The folder {parent} does not exist. Create it, or choose another.", parent=file.parent), field
            )
    except OSError as error:
        raise InputError(
            tr("{file} cannot be written: {strerror}.", file=file, strerror=error.strerror or error), field
        ) from None
    return file


def write_atomically(path: PathLike, data: str | bytes | Iterable[str]) -> None:
    """Replace a file in one step, so that a full disk or a kill leaves the old one whole. Text is UTF-8."""
    file = require_folder_of(path)
    pieces = [data] if isinstance(data, str | bytes) else data
    chunks = (piece.encode(errors="replace") if isinstance(piece, str) else piece for piece in pieces)
    try:
        if file.exists() and not file.is_file():  # a pipe or a device must stay what it is
            with file.open("wb") as stream:
                stream.writelines(chunks)
        else:
            _replace(file.resolve(), chunks)
    except OSError as error:
        raise InputError(
            tr(
                "{file} cannot be written: {strerror}. Close it in other programs, free some space, or choose "
                "another place.",
                file=file,
                strerror=error.strerror or error,
            )
        ) from None


def set_aside(path: Path) -> Path:
    """Rename a file so that a new one can take its place. If that fails, the error says that it must stay."""
    names = (path.with_suffix(f".kept-{number}{path.suffix}") for number in count(1))
    try:
        return path.rename(next(name for name in names if not name.exists()))
    except OSError as error:
        raise InputError(
            tr("{path} cannot be used, nor moved aside: {strerror}.", path=path, strerror=error.strerror or error)
        ) from None


def _replace(file: Path, chunks: Iterable[bytes]) -> None:
    draft = file.with_name(f".tarvos3d-{os.urandom(6).hex()}.tmp")
    try:
        with draft.open("xb") as stream:
            stream.writelines(chunks)
            stream.flush()
            os.fsync(stream.fileno())
        with suppress(OSError):
            shutil.copymode(file, draft)
        _move_over(draft, file)
    except BaseException:
        with suppress(OSError):
            draft.chmod(stat.S_IWRITE)  # Windows deletes no read-only file
        with suppress(OSError):
            draft.unlink()
        raise


def _move_over(draft: Path, file: Path) -> None:
    """Windows refuses while either is open, and virus scanners and cloud folders open each new file for a moment."""
    if _ON_WINDOWS:
        for wait_s in _REPLACE_WAITS_S:
            with suppress(PermissionError):
                draft.replace(file)
                return
            time.sleep(wait_s)
    draft.replace(file)


def files_matching(name: str) -> list[str]:
    """The files that a name with * or ? stands for. A name that exists, or that matches nothing, is itself.

    Brackets are no wildcards: browsers put them in the names of downloads, as in night[1].csv.
    """
    if not ("*" in name or "?" in name) or "\0" in name or os.path.lexists(name):
        return [name]
    pattern = name.replace("[", glob.escape("["))
    found = glob.glob(pattern, recursive=True)  # noqa: PTH207 (a Path takes no absolute pattern)
    return sorted(found, key=in_counting_order) or [name]


def in_counting_order(path: str | Path) -> str:
    """A key for sorting, so that frame 9 comes before frame 10."""
    return re.sub(r"[0-9]+", lambda digits: digits[0].zfill(_NUMBER_WIDTH), str(path).lower())
