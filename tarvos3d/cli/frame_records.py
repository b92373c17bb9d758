"""What was found in the frames, as plain records for JSON and as lines of text."""

from collections.abc import Iterator, Sequence
from datetime import tzinfo
from typing import Any

from tarvos3d.determine.identify.match import Catch
from tarvos3d.formats.json_text import rounded
from tarvos3d.photos.frame import Frame
from tarvos3d.sky.frames import lon_lat_deg
from tarvos3d.sky.time import iso
from tarvos3d.wording.catch import catch_words
from tarvos3d.wording.fields import with_flags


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
    }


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
    """One for each trail of the frames that have several."""
    for frame in frames:
        if len(frame.trails) < 2:
            continue
        for place, trail in enumerate(frame.trails):
            start, end = (f"({x:.0f}, {y:.0f})" for x, y in trail.ends_px)
            name = f", {trail.name}" if trail.name else ""
            taken = " (taken)" if place == frame.chosen and not frame.problem else ""
            yield f"{frame.path.name}, trail {place + 1}: between the pixels {start} and {end}{name}{taken}"
