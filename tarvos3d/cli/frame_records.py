"""What was found in the frames, as plain records for JSON and as lines of text."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from datetime import tzinfo
from typing import Any

from tarvos3d.base.language import to_translate, tr
from tarvos3d.cli.tables import full_time, table
from tarvos3d.determine.identify.match import Catch
from tarvos3d.formats.csv_text import number_cell
from tarvos3d.formats.json_text import rounded
from tarvos3d.measurements.sighting import ANY_AZIMUTH_DEG, Sighting
from tarvos3d.photos.frame import Frame
from tarvos3d.sky.frames import lon_lat_deg
from tarvos3d.sky.landmarks import landmark_text
from tarvos3d.sky.time import iso
from tarvos3d.wording.catch import catch_words
from tarvos3d.wording.fields import with_flags

_SIGHTING_HEADINGS = (
    to_translate("Time"),
    ">Alt °",
    ">± °",
    ">Az °",
    ">± °",
    to_translate("Placed by"),
    to_translate("Snapshot"),
)


def frame_record(frame: Frame) -> dict[str, Any]:
    centre = sky = None
    if frame.centre is not None:
        ra_deg, dec_deg = map(float, lon_lat_deg(frame.centre))
        centre = {"ra_deg": rounded(ra_deg, 5), "dec_deg": rounded(dec_deg, 5)}
    if frame.sky:
        rows = ["".join("1" if is_open else "0" for is_open in row) for row in frame.sky.cells]
        sky = {"share": rounded(frame.sky.share, 3), "rows": rows}
    lines = [_trail_record(frame, place) for place in range(len(frame.candidates))]
    return {
        "file": str(frame.path),
        "centre": centre,
        "problem": frame.problem and with_flags(frame.problem),
        "trails": [line for line in lines if line["reason"] is None],
        "set_aside": [line for line in lines if line["reason"]],
        "size_px": list(frame.size),
        "stars_matched": len(frame.stars_px),
        "sky": sky,
        "dots": list(_dot_records(frame)),
    }


def _dot_records(frame: Frame) -> Iterator[dict[str, Any]]:
    if snapshot := frame.snapshot:
        for dot in snapshot.dots:
            yield {"point_px": dot.point_px.round(2).tolist(), "chosen": dot is snapshot.chosen, "reason": dot.doubt}


def sighting_records(frames: Sequence[Frame]) -> Iterator[dict[str, Any]]:
    """One for each snapshot, in time order."""
    for frame, sighting, placed_by in _snapped(frames):
        alt_deg, alt_sigma_deg, az_deg, az_sigma_deg = (rounded(angle_deg, 3) for angle_deg in _angles_deg(sighting))
        chosen = frame.snapshot and frame.snapshot.chosen
        yield {
            "file": str(frame.path),
            "time": iso(sighting.time),
            "alt_deg": alt_deg,
            "az_deg": az_deg,
            "alt_sigma_deg": alt_sigma_deg,
            "az_sigma_deg": az_sigma_deg,
            "sigma_s": rounded(sighting.sigma_s, 2),
            "rival_azs_deg": [rounded(rival_deg, 3) for rival_deg in sighting.rival_azs_deg],
            "placed_by": placed_by,
            "point_px": chosen.point_px.round(2).tolist() if chosen else None,
            "site": sighting.site and asdict(sighting.site),
        }


def sighting_lines(frames: Sequence[Frame], zone: tzinfo) -> Iterator[str]:
    snapped = _snapped(frames)
    rows = [
        [
            full_time(sighting.time, zone, 1),
            *(number_cell(angle, 1) for angle in _angles_deg(sighting)),
            landmark_text(tr(by)),
            frame.path.name,
        ]
        for frame, sighting, by in snapped
    ]
    yield tr("Snapshots. Times in {zone}", zone=zone)
    yield ""
    yield from table([*map(tr, _SIGHTING_HEADINGS)], rows)
    if any(sighting.rival_azs_deg for _, sighting, _ in snapped):
        yield tr(
            "An azimuth that is unsure by 90° may be turned round. With the other snapshots, the fit tells which way."
        )
    yield ""
    yield tr("Give the same files to 'tarvos3d identify' for what it was, and to 'tarvos3d fit' for its orbit.")


def _snapped(frames: Sequence[Frame]) -> list[tuple[Frame, Sighting, str]]:
    """The snapshots that give a sighting, in time order, with what placed each."""
    found = [(frame, seen, frame.snapshot.placed_by) for frame in frames if frame.snapshot and (seen := frame.sighting)]
    return sorted(found, key=lambda each: each[1].time)


def _angles_deg(sighting: Sighting) -> tuple[float | None, ...]:
    """The altitude and the azimuth, each followed by its sigma. High up, a small miss is a large turn."""
    alt_sigma_deg = None if sighting.alt_deg is None else sighting.alt_sigma_deg
    az_sigma_deg = None if sighting.az_deg is None else sighting.az_sigma_deg
    if sighting.alt_deg is not None and az_sigma_deg is not None:
        az_sigma_deg = min(sighting.place_sigmas_deg[1] / math.cos(math.radians(sighting.alt_deg)), ANY_AZIMUTH_DEG)
    return sighting.alt_deg, alt_sigma_deg, sighting.az_deg, az_sigma_deg


def _trail_record(frame: Frame, place: int) -> dict[str, Any]:
    candidate = frame.candidates[place]
    trail = frame.trail if frame.trail and place == frame.chosen else candidate
    return {
        "ends_px": trail.ends_px.round(2).tolist(),
        "number": place + 1,
        "chosen": place == frame.chosen,
        "end_flaws": [end.flaw for end in trail.ends],
        "speed_deg_s": rounded(frame.speed_deg_s(trail), 3),
        "satellite": trail.name,
        "norad_id": trail.norad_id,
        "reason": candidate.doubt,
        "doubtful": candidate.is_doubtful,
    }


def catch_record(catch: Catch, zone: tzinfo) -> dict[str, Any]:
    measured = None
    if height := catch.measured_height_km:
        measured = {"value": rounded(height.value, 1), "sigma": rounded(height.sigma, 1)}
    return {
        "satellite": catch.orbit.name,
        "norad_id": catch.orbit.norad_id,
        "sure": catch.is_sure,
        "clock_offset_s": rounded(catch.clock_offset_s, 2),
        "height_km": rounded(catch.orbit.height_km, 1),
        "measured_height_km": measured,
        "next_visible": iso(catch.next_pass.first.time) if catch.next_pass else None,
        "words": catch_words(catch, zone),
    }


def trail_lines(frames: Sequence[Frame]) -> Iterator[str]:
    """One for each trail of the frames that have several, and for each doubtful line."""
    for frame in frames:
        if frame.snapshot:
            continue
        for place, trail in enumerate(frame.candidates):
            start, end = (f"({x:.0f}, {y:.0f})" for x, y in trail.ends_px)
            between = tr("between the pixels {start} and {end}", start=start, end=end)
            taken = tr(" (taken)") if place == frame.chosen and not frame.problem else ""
            if trail.is_doubtful:
                line = tr("doubtful line {number}", number=place + 1)
                yield f"{frame.path.name}, {line}: {between}{taken}"
            elif trail.doubt is None and len(frame.trails) > 1:
                name = f", {trail.name}" if trail.name else ""
                line = tr("trail {number}", number=place + 1)
                yield f"{frame.path.name}, {line}: {between}{name}{taken}"
