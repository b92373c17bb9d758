"""Identities for calendar events, which stay when newer elements move a pass.

No rule on the pass alone can promise that: wherever it rounds, some pass moves across. So the events handed out are
remembered, and a pass takes over the identity of the one that it overlaps. Rounding serves where none is remembered.
"""

import hashlib
import json
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from tarvos3d.base.errors import InputError, notify
from tarvos3d.base.files import set_aside, write_atomically
from tarvos3d.base.folders import cache_dir
from tarvos3d.base.language import english_of, tr
from tarvos3d.formats.json_text import parse_json
from tarvos3d.orbits.catalogue import is_real_number
from tarvos3d.passes.records import Pass, TrainPass
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import to_seconds

_MOVED_S = 20 * 60  # a pass may move by this much; the next is at least an hour away
_ROUNDED_S = 80 * 60  # just under the shortest revolution
_SHORT_S = 3600  # a pass that lasts longer is of a high satellite
_MOST_EVENTS = 100_000
_UID_CHARACTERS = 32


class _Event(NamedTuple):
    first_s: int
    last_s: int
    uid: str


_Memory = dict[str, list[_Event]]  # for each satellite and site, those exported last at the end


def event_uids(passes: Sequence[Pass], site: Site) -> list[str]:
    """An identity for each pass, and no two alike."""
    if not passes:
        return []
    stored = _load()
    memory = stored or {}
    given: _Memory = {}
    uids = []
    for pass_ in passes:
        subject, uid = _subject(pass_, site), _taken_over(pass_, site, memory)
        earlier, now = memory.setdefault(subject, []), given.setdefault(subject, [])
        uid = uid or _new_uid(subject, pass_, taken={event.uid for event in earlier + now})
        now.append(_Event(*_span_s(pass_), uid))
        uids.append(uid)
    for subject, events in given.items():
        memory[subject] = memory.pop(subject) + events
    if stored is not None:
        _save(memory)
    return uids


def _taken_over(pass_: Pass, site: Site, memory: _Memory) -> str | None:
    """The identity of the event that a pass overlaps, which leaves the memory.

    Another member may have led a train when it was exported last.
    """
    for member in pass_.members if isinstance(pass_, TrainPass) else (pass_,):
        own = pass_ if member.norad_id == pass_.norad_id else member  # a lead without a number has the train's name
        earlier, span_s = memory.get(_subject(own, site), []), _span_s(own)
        same = max(earlier, key=partial(_overlap_s, span_s), default=None)
        if same and _overlap_s(span_s, same) > -_MOVED_S:
            earlier.remove(same)
            return same.uid
    return None


def _subject(pass_: Pass, site: Site) -> str:
    who = pass_.norad_id if is_real_number(pass_.norad_id) else english_of(pass_.satellite)
    return f"{who!a} from {site.lat_deg:z.2f},{site.lon_deg:z.2f}"


def _span_s(pass_: Pass) -> tuple[int, int]:
    return round(to_seconds(pass_.first.time)), round(to_seconds(pass_.last.time))


def _overlap_s(span_s: tuple[int, int], event: _Event) -> int:
    """Negative by the gap between them."""
    first_s, last_s = span_s
    return min(event.last_s, last_s) - max(event.first_s, first_s)


def _new_uid(subject: str, pass_: Pass, taken: set[str]) -> str:
    # The culmination of a satellite that stands still may fall anywhere in the night.
    is_short = (pass_.last.time - pass_.first.time).total_seconds() < _SHORT_S
    anchor = pass_.culmination if is_short else pass_.last
    uid = f"{subject} at {to_seconds(anchor.time) // _ROUNDED_S}"
    while True:
        uid = hashlib.sha256(uid.encode()).hexdigest()[:_UID_CHARACTERS]
        if uid not in taken:
            return uid


def _path() -> Path:
    return cache_dir() / "calendar-events.json"


def _load() -> _Memory | None:
    """None if there is a file that must not be written over."""
    path = _path()
    try:
        data = path.read_bytes()
    except (FileNotFoundError, NotADirectoryError):
        return {}
    except OSError:
        notify(tr("{path} cannot be read just now, so a calendar may show a pass twice.", path=path))
        return None
    try:
        stored = parse_json(data.decode(), path.name)
        return {subject: [_stored_event(*event) for event in events] for subject, events in stored.items()}
    except (ValueError, TypeError, AttributeError, OverflowError):
        kept = set_aside(path)
        notify(
            tr(
                "{path} is damaged, so a calendar may show a pass twice. It is kept as {name}.",
                path=path,
                name=kept.name,
            )
        )
        return None if kept == path else {}


def _stored_event(first_s: int, last_s: int, uid: str) -> _Event:
    return _Event(int(first_s), int(last_s), bytes.fromhex(uid).hex())


def _save(memory: _Memory) -> None:
    excess = sum(map(len, memory.values())) - _MOST_EVENTS
    for subject in list(memory):
        if excess <= 0:
            break
        excess -= len(memory.pop(subject))
    try:
        _path().parent.mkdir(parents=True, exist_ok=True)
        write_atomically(_path(), json.dumps(memory, separators=(",", ":")))
    except (OSError, InputError):
        notify(tr("{path} cannot be written, so a calendar may show a pass twice after a later export.", path=_path()))
