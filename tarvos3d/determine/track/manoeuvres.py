"""Follows a satellite through a manoeuvre: the orbit before it serves for the later passes as published ones would."""

from tarvos3d.base.progress import Progress
from tarvos3d.determine.element_prior import Heritage
from tarvos3d.determine.equinoctial import as_elements
from tarvos3d.determine.track.linking import Linked, Linker
from tarvos3d.determine.track.noise import expected_noise
from tarvos3d.determine.track.settling import Settled, settle
from tarvos3d.measurements.track import Track

_MOST_MANOEUVRES = 4


def after_manoeuvres(track: Track, linked: Linked, progress: Progress) -> Settled | None:
    """The latest orbit, if the last passes were shut out, but fit a likely change of the one before."""
    settled, passes = None, track.passes()
    for _ in range(_MOST_MANOEUVRES):
        later = [number for number in linked.strays if number > linked.joined[-1]]
        if not later:
            break
        before = linked.candidates
        first_later_s = float(track.times_s[passes[later[0]][0]])
        heritage = Heritage(as_elements(before.rows[0], before.epoch_s), first_later_s)
        unmeasured = Linked(heritage.candidates(expected_noise(track)), ())
        linked = Linker(track, heritage, progress, later).extended(unmeasured)
        if not linked.joined:
            break
        settled = settle(track, linked, heritage) or settled
    return settled
