"""Between an entry of photographs and its frames: measuring them, replaying corrections, and what they then give.

It is imported when photographs are first opened, as measuring takes a while to load.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import tzinfo
from pathlib import Path

import numpy as np

from tarvos3d.base.errors import collected_notices
from tarvos3d.base.language import english_of
from tarvos3d.base.progress import Progress
from tarvos3d.formats.sentences.reading import parse_sighting
from tarvos3d.inputs.logbook.entry import PHOTOGRAPHS, Correction, Entry
from tarvos3d.inputs.photographs.measure import measure_frames
from tarvos3d.measurements.observation import Observation
from tarvos3d.measurements.sighting import Sighting
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.photos import by_hand
from tarvos3d.photos.frame import Frame, observation_at, observations_of, with_trail
from tarvos3d.session.logbook.reading import FOR_PHOTOGRAPHS, GONE, kept_fields, read_options, zone_of
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import iso
from tarvos3d.sky.zones import parse_zone


def new_entry(
    paths: Sequence[Path],
    typed: Mapping[str, str],
    site: Site,
    zone: tzinfo,
    orbits: Sequence[Orbit],
    progress: Progress,
) -> tuple[Entry, list[Frame]]:
    reading = kept_fields(typed, FOR_PHOTOGRAPHS)
    with collected_notices() as notices:
        frames = measure_frames(paths, read_options(dict(reading), site, zone, paths[0].parent), progress, orbits)
    tags = [frame.stated.tags for frame in frames if frame.stated]
    if mark := next((each.time_mark for each in tags if each.mark_is_found), None):
        reading += (("time-mark", mark),)  # so that it holds when the catalogue that showed it is gone
    cameras = {each.camera for each in tags}
    seen_from = next((each.site for each in tags if each.site), site)
    entry = Entry(
        PHOTOGRAPHS,
        seen_from,
        zone_of(seen_from, site, zone),
        read_zone=None if tags and all(each.time and each.time.tzinfo for each in tags) else str(zone),
        site_is_assumed=not any(each.site for each in tags),
        files=tuple(str(frame.path.absolute()) for frame in frames),
        reading=reading,
        camera=cameras.pop() if len(cameras) == 1 else "",
        # What is wrong with a single frame is shown with that frame.
        doubts=tuple(
            english_of(notice) for notice in notices if not notice.startswith(tuple(str(each.path) for each in frames))
        ),
    )
    placed = [frame if frame.stated and frame.stated.tags.site else replace(frame, site=seen_from) for frame in frames]
    return replace(entry, observations=_observations(placed), sightings=_sightings(placed, entry)), frames


def frames_as_read(entry: Entry, orbits: Sequence[Orbit], progress: Progress) -> list[Frame]:
    """A frame for each of its files, before any correction."""
    paths = [Path(file) for file in entry.files]
    options = read_options(dict(entry.reading), entry.site, parse_zone(entry.read_zone or entry.zone), paths[0].parent)
    if not (options.time_mark or options.override):  # a later catalogue must not move the times that are stored
        options = replace(options, time_mark="start")
    present = [path for path in paths if path.is_absolute() and path.is_file()]  # a bare name is a friend's file
    with collected_notices():
        found = {frame.path: frame for frame in measure_frames(present, options, progress, orbits)}
    return [found.get(path) or Frame(path, file_problem=GONE) for path in paths]


def with_stars(frame: Frame, correction: Correction) -> Frame:
    """The slow step, which reads the picture again."""
    return by_hand.with_named_stars(frame, correction.stars) if correction.stars else frame


def corrected(frame: Frame, correction: Correction) -> Frame:
    """The frame has its stars already."""
    if correction.exposure_s is not None:
        frame = by_hand.with_exposure(frame, correction.exposure_s, correction.start)
    if correction.point_px is not None:
        frame = by_hand.with_point(frame, *correction.point_px)
    if correction.ends_px is None:
        return frame
    frame, ends_px = replace(frame, snapshot=None), np.array(correction.ends_px)
    for way in (way for trail in frame.candidates for way in (trail, trail.reversed)):
        is_kept = (way.ends_px == ends_px).all(axis=1)
        if is_kept.all():
            return with_trail(frame, way)
        if is_kept.any():  # an end that was found, and not dragged, keeps its accuracy
            frame = with_trail(frame, way)
    return by_hand.with_ends(frame, ends_px)


def at_its_place(frame: Frame, entry: Entry) -> Frame:
    """A photograph keeps the position of its own tags, unless the entry has been given one place for all."""
    sites = {each.site for each in entry.observations} | {each.site or entry.site for each in entry.sightings}
    has_own = frame.stated is not None and frame.stated.tags.site is not None and not sites <= {entry.site}
    return frame if has_own else replace(frame, site=entry.site)


def as_shown(frame: Frame, entry: Entry) -> Frame:
    """At the entry's place, and by its corrected clock."""
    frame, exposure = at_its_place(frame, entry), frame.exposure
    return replace(frame, exposure=replace(exposure, start=exposure.start + entry.shift)) if exposure else frame


def measured_anew(entry: Entry, frames: Sequence[Frame], number: int | None = None) -> Entry:
    """The entry with what its frames give now. With a `number`, the trails of the others stay as they are stored."""
    placed = [at_its_place(frame, entry) for frame in frames]
    observations, gone = _observations(placed), any(frame.file_problem == GONE for frame in frames)
    if number is not None and len(entry.observations) > 2:
        name = placed[number].path.name
        kept = [observation for observation in entry.observations if observation.source != name]
        observations = (*kept, *(observation for observation in observations if observation.source == name))
    sightings = _sightings(placed, entry)
    if gone:
        sightings += tuple(old for old in entry.sightings if old.time not in {new.time for new in sightings})
    return replace(entry, observations=tuple(sorted(observations, key=lambda each: each.time)), sightings=sightings)


def _observations(frames: Sequence[Frame]) -> tuple[Observation, ...]:
    """A lone end could be anybody's. Then the trail's other end is added, as a place passed at some time in between."""
    observations = observations_of(frames)
    if len(observations) != 1:
        return tuple(observations)
    frame = next(frame for frame in frames if observations_of([frame]))
    assert frame.trail and frame.exposure
    cut_end, half_s = next(end for end in frame.trail.ends if end.flaw), frame.exposure.length_s / 2
    if passed := observation_at(frame, cut_end, half_s):
        observations.append(replace(passed, sigma_s=half_s))
    return tuple(sorted(observations, key=lambda each: each.time))


def _sightings(frames: Sequence[Frame], entry: Entry) -> tuple[Sighting, ...]:
    words = {correction.number: correction.words for correction in entry.corrections}
    found = (_told(frame.sighting, words.get(number, "")) for number, frame in enumerate(frames) if frame.sighting)
    return tuple(replace(sighting, site=None) if sighting.site == entry.site else sighting for sighting in found)


def _told(sighting: Sighting, words: str) -> Sighting:
    """A snapshot that tells only its time, with where the user says that it was."""
    if not words:
        return sighting
    told = parse_sighting(f"{iso(sighting.time)}, {words}")
    return replace(told, time=sighting.time, time_doubt_s=sighting.time_doubt_s, from_memory=False, site=sighting.site)
