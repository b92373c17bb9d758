"""From photographs and videos to frames, with their observations or sightings."""

import math
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from tarvos3d.base.errors import InputError, notify
from tarvos3d.base.files import PathLike
from tarvos3d.base.language import to_translate, tr, trc
from tarvos3d.base.progress import Progress, no_progress
from tarvos3d.formats.observations.options import ReadOptions
from tarvos3d.inputs.photographs.naming import with_names
from tarvos3d.inputs.photographs.place import with_whole_place
from tarvos3d.inputs.photographs.together import judged_together
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.photos.by_hand import (
    with_candidate,
    with_ends,
    with_exposure,
    with_named_stars,
    with_point,
    with_trail_reversed,
)
from tarvos3d.photos.choice import by_number
from tarvos3d.photos.dots import with_chosen_dots
from tarvos3d.photos.drawing import preview
from tarvos3d.photos.frame import Frame, observations_of, sightings_of
from tarvos3d.photos.read.dial import unrounded_s
from tarvos3d.photos.read.kinds import kind_of, photo_files
from tarvos3d.photos.read.picture import Picture, check_header, read_picture, read_video_tags
from tarvos3d.photos.read.precedence import Remarks, report, settled
from tarvos3d.photos.read.timing import WHOLE_SECOND_SIGMA_S, Stated, exposure_of
from tarvos3d.photos.snapshots.dot import find_dots
from tarvos3d.photos.snapshots.snapshot import BY_TIME, Snapshot
from tarvos3d.photos.stars.detection import find_stars
from tarvos3d.photos.stars.flatten import flatten
from tarvos3d.photos.stars.plate import HeaderPlate
from tarvos3d.photos.stars.solve import TOO_FEW_STARS, solve_plate
from tarvos3d.photos.stars.star_index import require_solver
from tarvos3d.photos.survey import as_snapshot, stars_are_below_the_horizon, surveyed

__all__ = [
    "Frame",
    "measure_frames",
    "observations_of",
    "preview",
    "require_a_measurement",
    "sightings_of",
    "with_candidate",
    "with_ends",
    "with_exposure",
    "with_named_stars",
    "with_point",
    "with_trail_reversed",
]

_BELOW_THE_HORIZON = to_translate(
    "At this time and site, stars that it shows were below the horizon. Check `zone` and `site`."
)
_BRISK_DEG_S = 1.5  # overhead at 300 km; few satellites are lower
_USUAL_SNAP_S, _TOO_SHORT_FOR_TRAILS_S = 0.1, 0.3
_FEWEST_CLEAR_STARS = 4


def measure_frames(
    paths: Iterable[PathLike],
    options: ReadOptions,
    progress: Progress = no_progress,
    orbits: Sequence[Orbit] = (),
    point_px: tuple[float, float] | None = None,
) -> list[Frame]:
    """A frame for each photograph named or in a folder named. One that fails is reported, and the others go on.

    Those of `orbits` that are from within days name the trails. `point_px` is the satellite in a single snapshot.
    """
    require_solver()
    files = photo_files(paths)
    if options.trail is not None and len(files) > 1:
        raise InputError(
            tr("A trail's number is for a single photograph, and {files_count:,} are given.", files_count=len(files)),
            "trail",
        )
    if point_px is not None and (len(files) > 1 or options.trail is not None):
        raise InputError(tr("A point is for a single snapshot, and goes without `trail`."), "point")
    refused = {file: problem for file in files if (problem := _refusal(file))}
    stills = [file for file in files if kind_of(file) != "video"]
    frames, remarks_by_file = [], []
    for done, file in enumerate(files):
        progress(done, len(files))
        if file in refused:
            frames.append(Frame(file, file_problem=refused[file]))
            continue
        frame, remarks = _frame_of(file, options, stills.index(file) if file in stills else 0)
        frames.append(frame)
        remarks_by_file.append((file, remarks))
    progress(len(files), len(files))
    report(remarks_by_file)
    if options.trail is None:
        frames = judged_together(frames, orbits, options.direction)
    else:
        frames = [by_number(frame, options.trail, options.direction) for frame in with_names(frames, orbits)]
    frames = with_chosen_dots(frames)
    if point_px is None:
        has_trails = bool(observations_of(frames))
        frames = [
            frame if _is_worth_a_sighting(frame, has_trails) else replace(frame, snapshot=None) for frame in frames
        ]
    else:
        frames = [with_point(frame, *point_px) for frame in frames]
    for frame in frames:
        if frame.path not in refused:
            _report(frame)
    _report_open_exposures(frames)
    return frames


def require_a_measurement(frames: Sequence[Frame]) -> None:
    if not frames:
        raise InputError(tr("Name the photographs, or their folder."))
    if all(frame.problem and not frame.sighting for frame in frames):
        raise InputError(
            tr("No photograph could be measured. {path}: {problem}", path=frames[0].path, problem=frames[0].problem)
        )


def _is_worth_a_sighting(frame: Frame, has_trails: bool) -> bool:
    """A frame that fails in a series of trails is no snapshot, nor is a camera's field of stars alone."""
    if frame.snapshot is None or frame.stated is None:
        return False
    if frame.plate:
        return bool(frame.stated.tags.sensors.gravity or (frame.snapshot.candidates and not has_trails))
    return not (has_trails and all(frame.size) and frame.snapshot.placed_by == BY_TIME)


def _refusal(file: Path) -> str | None:
    try:
        check_header(file)
    except InputError as error:
        notify(f"{file}: {error}")
        return str(error)
    return None


def _frame_of(file: Path, options: ReadOptions, number: int) -> tuple[Frame, Remarks]:
    try:
        if kind_of(file) == "video":
            return _filmed(file, options)
        picture = read_picture(file)
    except InputError as error:
        return Frame(file, file_problem=str(error)), {}
    tags, remarks = settled(with_whole_place(picture.tags, options), options)
    frame = _measured(file, picture, Stated(tags, options, number))
    if stars_are_below_the_horizon(frame):
        remarks["horizon"] = tr(_BELOW_THE_HORIZON)
    return frame, remarks


def _filmed(file: Path, options: ReadOptions) -> tuple[Frame, Remarks]:
    tags = read_video_tags(file)
    tags = replace(tags, lacks_elevation=tags.site is not None and not tags.site.elevation_m)
    tags, remarks = settled(with_whole_place(tags, options), options)
    stated, exposure = Stated(tags, options, 0), exposure_of(tags, options, 0)
    return Frame(file, exposure=exposure, site=tags.site or options.site, stated=stated, snapshot=Snapshot()), remarks


def _measured(file: Path, picture: Picture, stated: Stated) -> Frame:
    """The frame with its candidates. It goes as far as it can, so that there is something to show."""
    tags, options = stated.tags, stated.options
    frame = Frame(file, picture.size, site=tags.site or options.site, stated=stated)
    try:
        frame = replace(frame, exposure=exposure_of(tags, options, stated.number))
    except InputError as error:
        frame = replace(frame, time_problem=str(error))
    flat = flatten(picture.pixels)
    stars = find_stars(picture.pixels, flat)
    matched = None
    if picture.wcs is None and (tags.exposure_s or math.inf) < _TOO_SHORT_FOR_TRAILS_S:
        snapshot = Snapshot(find_dots(picture, flat, stars))
        if len(snapshot.dots) < _FEWEST_CLEAR_STARS:  # the search for stars in mere noise would take seconds
            return replace(frame, snapshot=snapshot, stars_problem=tr(TOO_FEW_STARS))
    if picture.wcs is not None:
        frame = replace(frame, plate=HeaderPlate(picture.wcs, picture.size[1], picture.is_stored_top_down))
    else:
        try:
            solution = solve_plate(stars, picture.size, tags.focal_length_mm or options.focal_length_mm)
        except InputError as error:
            frame = replace(frame, stars_problem=str(error))
        else:
            frame = replace(frame, plate=solution.plate, stars_px=stars.points_px[solution.stars])
            matched = solution.stars
    if not (frame.plate or tags.exposure_s or options.exposure_s):  # a snapshot's moment is all that matters
        with suppress(InputError):
            exposure = exposure_of(tags.with_exposure(_USUAL_SNAP_S), options, stated.number)
            frame = replace(frame, exposure=exposure, time_problem=None)
    return as_snapshot(surveyed(frame, picture, flat, stars, matched), picture, flat, stars)


def _report_open_exposures(frames: Sequence[Frame]) -> None:
    """Those whose true length neither the file nor the trails have told, where it matters."""
    exposures = [frame.exposure for frame in frames if frame.exposure and frame.trail and not frame.snapshot]
    for length_s in sorted({each.length_s for each in exposures if each.length_sigma_s > WHOLE_SECOND_SIGMA_S}):
        true_s = round(unrounded_s(length_s), 2)
        notify(
            tr(
                "Many cameras expose {true_s:g} s when they state {length_s:g} s, so one end of each trail counts as "
                "that much less sure. If yours does, use `exposure_s={true_s:g}` with `override`.",
                true_s=true_s,
                length_s=length_s,
            )
        )


def _report(frame: Frame) -> None:
    if frame.problem:
        notify(f"{frame.path}: {frame.problem}")
    elif frame.trail and not frame.snapshot:
        for end, name in zip(frame.trail.ends, (trc("trail", "start"), trc("trail", "end")), strict=True):
            if end.flaw:
                notify(
                    tr(
                        "{path}: The trail {flaw} at its {name}, so only its other end is measured.",
                        path=frame.path,
                        flaw=tr(end.flaw),
                        name=name,
                    )
                )
        speed_deg_s = frame.speed_deg_s(frame.trail) or 0
        if frame.speed_doubt:
            sigma = tr("Its times count as uncertain by {time_sigma_s:.0f} s.", time_sigma_s=frame.time_sigma_s)
            notify(
                tr(
                    "{path}: {speed_doubt} It may be no satellite at all. {sigma}",
                    path=frame.path,
                    speed_doubt=frame.speed_doubt,
                    sigma=sigma,
                )
            )
        elif speed_deg_s > _BRISK_DEG_S and not frame.trail.name:
            notify(
                tr(
                    "{path}: The trail crosses {speed_deg_s:.1f}° a second, which needs an orbit below 300 km. It may "
                    "be an aircraft's, or the exposure longer than stated.",
                    path=frame.path,
                    speed_deg_s=speed_deg_s,
                )
            )
