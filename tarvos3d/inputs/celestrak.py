"""Current elements from CelesTrak, within its usage rules: one request in two hours, and none after a refusal."""

import json
import os
import time
from contextlib import suppress
from pathlib import Path

from tarvos3d.base.errors import InputError, notify
from tarvos3d.base.files import write_atomically
from tarvos3d.base.folders import cache_dir
from tarvos3d.base.language import tr
from tarvos3d.base.text import read_text
from tarvos3d.formats.json_text import parse_json
from tarvos3d.inputs.celestrak_query import GROUPS, Query, query_for
from tarvos3d.sky.time import DAY_S, duration_text

__all__ = ["GROUPS", "age_s", "download", "renew", "require_no_recent_hang", "stored_path", "stored_paths"]

_FRESH_S = 2 * 3600  # the service updates its data no more often
_BLOCK_FILE = "all.refused"
_HANG_FILE = "all.unanswered"
_HANG_S = 5  # a failure that comes sooner costs no wait, so the next run may as well try again
_HANG_REMEMBERED_S = 3600
_CURRENT_WITHIN_S = DAY_S  # of the last download that the service knows of


def download(wanted: str) -> Path:
    """The stored file for a group, a number, a designator or a name, fetched anew if it is older than two hours.

    If that fails, an older file is returned with a notice.
    """
    query = query_for(wanted)
    whole = _path(query.whole_launch)
    if age_s(whole) < _FRESH_S:
        notify(
            tr(
                "The copy from {age} ago is used; CelesTrak updates every two hours.",
                age=duration_text(age_s(whole)),
            )
        )
    try:
        _renew(query.whole_launch)
    except InputError as error:
        if not whole.is_file():
            raise
        notify(tr("{error} The copy from {age} ago is used.", error=error, age=duration_text(age_s(whole))))
    if query.piece:
        _store_piece(query)
    return _path(query)


def renew(wanted: str) -> None:
    """Fetch it, unless the stored file is as new as the service's own."""
    query = query_for(wanted)
    _renew(query.whole_launch)
    if query.piece:
        _store_piece(query)


def require_no_recent_hang() -> None:
    """For a download that nobody has asked for, and that would keep the user waiting again."""
    hang_age_s = age_s(_folder() / _HANG_FILE)
    if hang_age_s < _HANG_REMEMBERED_S:
        raise InputError(
            tr(
                "CelesTrak did not answer {hang_age} ago, and is left alone for an hour, unless you ask for a "
                "download.",
                hang_age=duration_text(hang_age_s),
            )
        )


def stored_path(wanted: str) -> Path:
    """Where its download is kept. The file may not exist."""
    return _path(query_for(wanted))


def stored_paths() -> list[Path]:
    return sorted(_folder().glob("*.json"))


def age_s(path: Path) -> float:
    """Infinite if there is no such file."""
    with suppress(OSError):
        return abs(time.time() - path.stat().st_mtime)
    return float("inf")


def _folder() -> Path:
    return cache_dir() / "celestrak"


def _path(query: Query) -> Path:
    return _folder() / query.file_name


def _renew(query: Query) -> None:
    path = _path(query)
    if age_s(path) < _FRESH_S:
        return
    own_refusal, block = path.with_suffix(".refused"), _folder() / _BLOCK_FILE
    for refusal in (block, own_refusal):
        if age_s(refusal) < _FRESH_S:
            wait = duration_text(_FRESH_S - age_s(refusal))
            raise InputError(
                tr(
                    "{refusal} It asks not to be asked again so soon; try in {wait}.",
                    refusal=read_text(refusal),
                    wait=wait,
                )
            )
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        remedy = tr("Set TARVOS3D_HOME to a folder that you can write to.")
        raise InputError(
            tr(
                "Downloads cannot be kept in {parent}: {strerror}. {remedy}",
                parent=path.parent,
                strerror=error.strerror,
                remedy=remedy,
            )
        ) from None
    from tarvos3d.inputs.celestrak_request import Block, NotUpdated, Refusal, fetch  # http and ssl are slow to import

    hang, began_s = _folder() / _HANG_FILE, time.monotonic()
    try:
        write_atomically(path, fetch(query))
    except Block as error:
        write_atomically(block, str(error))
        raise InputError(tr("{error} No query is sent to it for two hours.", error=error)) from None
    except Refusal as error:
        if isinstance(error, NotUpdated) and _is_current(path, error.last_download_s):
            notify(tr("{error} The stored copy counts as current.", error=error))
            _set_age(path, 0)
            return
        write_atomically(own_refusal, str(error))
        raise
    except InputError as error:
        if time.monotonic() - began_s >= _HANG_S:
            with suppress(InputError):  # the cause of the failure matters more
                write_atomically(hang, str(error))
        raise
    with suppress(OSError):
        hang.unlink()


def _is_current(path: Path, last_download_s: float | None) -> bool:
    """The last download may have been another program's, long after ours."""
    if not path.is_file():
        return False
    return last_download_s is None or last_download_s - path.stat().st_mtime < _CURRENT_WITHIN_S


def _set_age(path: Path, new_age_s: float) -> None:
    time_s = time.time() - new_age_s
    with suppress(OSError):
        os.utime(path, (time_s, time_s))


def _store_piece(query: Query) -> None:
    """One satellite, out of the stored file of its launch."""
    launch = _path(query.whole_launch)
    designator = query.value + query.piece
    entries = parse_json(read_text(launch), str(launch))
    own = [entry for entry in entries if isinstance(entry, dict) and entry.get("OBJECT_ID") == designator]
    if not own:
        raise InputError(
            tr(
                "CelesTrak has no current elements of {designator}. {value} gives the whole launch.",
                designator=designator,
                value=query.value,
            )
        )
    write_atomically(_path(query), json.dumps(own))
    _set_age(_path(query), age_s(launch))
