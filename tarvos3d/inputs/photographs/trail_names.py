"""Lets a catalogue name the trails of each frame. A name also tells which way the satellite flew."""

from collections.abc import Sequence
from dataclasses import replace

from tarvos3d.determine.identify.prior import catalogue_for
from tarvos3d.determine.identify.tracks import Way, name_track
from tarvos3d.orbits.catalogue import Catalogue
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.names import everyday_name
from tarvos3d.photos.frame import Frame, observation_at, observations_along
from tarvos3d.photos.trails.trail import Trail
from tarvos3d.sky.frames import direction_of_ra_dec
from tarvos3d.sky.time import DAY_S

SURE = 0.99  # a name on a photograph is shown with no chance beside it


def with_names(frames: Sequence[Frame], orbits: Sequence[Orbit]) -> list[Frame]:
    """Each candidate that is surely one satellite's gets its name, and runs the way that it flew."""
    catalogues: dict[int, Catalogue] = {}  # by day
    named = []
    for frame in frames:
        if orbits and frame.trails and frame.plate and frame.exposure and frame.site:
            day = round(frame.exposure.middle_s / DAY_S)
            if day not in catalogues:
                catalogues[day] = catalogue_for(orbits, frame.exposure.middle_s)
            frame = replace(
                frame, candidates=tuple(_named(trail, frame, catalogues[day]) for trail in frame.candidates)
            )
        named.append(frame)
    return named


def _named(trail: Trail, frame: Frame, catalogue: Catalogue) -> Trail:
    if trail.doubt or all(end.flaw for end in trail.ends):
        return trail
    both = trail, trail.reversed
    names = name_track([way_of(frame, trail) for trail in both], catalogue)
    if names.way is None or (best := names.matches[0]).probability < SURE:
        return trail
    return replace(both[names.way], name=everyday_name(best.orbit), norad_id=best.norad_id)


def way_of(frame: Frame, trail: Trail) -> Way:
    """The measured places of a trail with at least one measured end, in a frame with its time and stars."""
    observations = observations_along(frame, trail)
    start, end = trail.ends
    cut_end = start if start.flaw else end
    if cut_end.flaw and frame.exposure:
        cut = observation_at(frame, cut_end, frame.exposure.length_s / 2)
        if cut:
            passed = direction_of_ra_dec(cut.ra_deg, cut.dec_deg, frame.exposure.middle_s)
            return Way(observations, passed, passed_later=cut_end is end)
    return Way(observations)
