"""What the logbook remembers of a camera's clock."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

from tarvos3d.determine.identify.alignment import hours_and_rest_s
from tarvos3d.determine.identify.match import SURE_OF_A_TRAIL
from tarvos3d.inputs.logbook.entry import Entry, in_time_order

_RIGHT_S = 2.0  # a satellite is often so early or late itself


@dataclass(frozen=True)
class EarlierClock:
    offset_s: float  # to be added to the camera's times
    time: datetime  # when it was so


def earlier_clock(entries: Iterable[Entry], camera: str, before: datetime) -> EarlierClock | None:
    """The offset that the camera's latest earlier entry was corrected by or revealed. None if its clock was right."""
    earlier = [entry for entry in entries if camera and entry.camera == camera and entry.is_measured]
    for entry in reversed(in_time_order(earlier)):
        match = entry.match if entry.match and entry.match.probability >= SURE_OF_A_TRAIL else None
        if entry.time - entry.shift >= before or not (match or entry.clock_offset_s):
            continue
        _, revealed_s = hours_and_rest_s(match.clock_offset_s if match else 0.0)  # the zone is asked for anew
        offset_s = round(entry.clock_offset_s + revealed_s, 1)
        return EarlierClock(offset_s, entry.time) if abs(offset_s) >= _RIGHT_S else None
    return None


def clock_to_offer(entries: Iterable[Entry], entry: Entry) -> EarlierClock | None:
    """For an entry whose own clock is neither corrected nor known from a name."""
    if entry.clock_offset_s or not entry.is_measured or (entry.match and entry.match.probability >= SURE_OF_A_TRAIL):
        return None
    return earlier_clock(entries, entry.camera, entry.time - entry.shift)
