"""Identities for calendar events, which stay when newer elements move a pass.

No rule on the pass alone can promise that: wherever it rounds, some pass moves across. So the events handed out are
remembered, and a pass takes over the identity of the one that it overlaps. Rounding serves where none is remembered.
"""

import hashlib
import json
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from tarvos3d.base.errors import InputError, notify
from tarvos3d.base.files import read_bytes, write_atomically
from tarvos3d.base.folders import cache_dir
from tarvos3d.formats.json_text import parse_json
from tarvos3d.orbits.catalogue import is_real_number
from tarvos3d.passes.records import Pass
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
    memory = _load()
    given: _Memory = {}
    uids = []
    for pass_ in passes:
        who = pass_.norad_id if is_real_number(pass_.norad_id) else pass_.satellite
        subject = f"{who!a} from {site.lat_deg:z.2f},{site.lon_deg:z.2f}"
        earlier, now = memory.setdefault(subject, []), given.setdefault(subject, [])
        first_s, last_s = round(to_seconds(pass_.first.time)), round(to_seconds(pass_.last.time))
        same = max(earlier, key=lambda event: _overlap_s(event, first_s, last_s), default=None)
        if same and _overlap_s(same, first_s, last_s) > -_MOVED_S:
            earlier.remove(same)
            uid = same.uid
        else:
            uid = _new_uid(subject, pass_, taken={event.uid for event in earlier + now})
        now.append(_Event(first_s, last_s, uid))
        uids.append(uid)
    for subject, events in given.items():
        memory[subject] = memory.pop(subject) + events
    _save(memory)
    return uids


def _overlap_s(event: _Event, first_s: int, last_s: int) -> int:
    """Negative by the gap between them."""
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


def _load() -> _Memory:
    try:
        stored = parse_json(read_bytes(_path()).decode(), _path().name)
        return {subject: [_stored_event(*event) for event in events] for subject, events in stored.items()}
    except (ValueError, TypeError, AttributeError, OverflowError):  # missing or damaged
        return {}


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
        notify(f"{_path()} cannot be written, so a calendar may show a pass twice after a later export.")
