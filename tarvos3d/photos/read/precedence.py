"""Where a photograph and the user's options both speak: which of them wins, and the notice that says so."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, timedelta, timezone
from pathlib import Path

import numpy as np

from tarvos3d.base.errors import notify
from tarvos3d.base.language import tr
from tarvos3d.formats.observations.options import ReadOptions
from tarvos3d.photos.read.maker_tags import Composite
from tarvos3d.photos.read.tags import Tags
from tarvos3d.photos.read.timing import composite_sigma_s
from tarvos3d.sky.time import duration_text, iso

Remarks = dict[str, str]  # by topic, so that a series gets each only once

_SAME_SITE_KM = 0.2  # the scatter of a phone's position
_SAME_FOCAL_LENGTH = 0.1  # as a share
_GPS_CLOCK_SLACK = timedelta(minutes=25)  # a fix may be some minutes old; the zones differ by 30 and more


def settled(tags: Tags, options: ReadOptions) -> tuple[Tags, Remarks]:
    """The tags without those that the options override, and what the user should know of them."""
    remarks = {note: note for note in tags.notes}
    conflicts = _conflicts(tags, options)
    for keyword, stated in conflicts.items():
        if options.override:
            remarks[keyword] = tr("{keyword} overrides {stated}.", keyword=f"`{keyword}`", stated=stated)
        else:
            remarks[keyword] = tr(
                "{keyword} gives way to {stated}. `override` turns that round.", keyword=f"`{keyword}`", stated=stated
            )
    if options.override:
        tags = _overridden(tags, options)
    if tags.camera_zone and tags.time and tags.time.tzinfo is None:
        tags, zone_remarks = _in_the_cameras_zone(tags, options)
        remarks |= zone_remarks
    return tags, remarks | _doubts(tags, options)


def _in_the_cameras_zone(tags: Tags, options: ReadOptions) -> tuple[Tags, Remarks]:
    """Many set a camera's clock and leave its zone alone, so here the option wins without `override`."""
    assert tags.time and tags.camera_zone
    if options.zone is None or "tz" in options.saved:
        remark = tr(
            "The time is taken as {camera_zone}, the zone set in the camera. If that is wrong, give `zone`.",
            camera_zone=tags.camera_zone,
        )
        return replace(tags, time=tags.time.replace(tzinfo=tags.camera_zone)), {"camera zone": remark}
    if tags.time.replace(tzinfo=options.zone).utcoffset() == tags.camera_zone.utcoffset(None):
        return tags, {}
    return tags, {
        "camera zone": tr(
            "`zone` is used, although the zone set in the camera is {camera_zone}.", camera_zone=tags.camera_zone
        )
    }


def _conflicts(tags: Tags, options: ReadOptions) -> dict[str, str]:
    """What the file states, for each option that differs from it."""
    found = {}
    if tags.site and options.site and "site" not in options.saved:
        apart_km = float(np.linalg.norm(tags.site.position_km - options.site.position_km))
        if apart_km > _SAME_SITE_KM:
            found["site"] = tr(
                "the file's site, {site}, which is {apart_km:,.1f} km from it", site=tags.site, apart_km=apart_km
            )
    if tags.time and options.first_time:
        found["first_time"] = tr("the file's time, {time:%Y-%m-%d %H:%M:%S}", time=tags.time)
    elif tags.time and options.zone and "tz" not in options.saved:
        offset = tags.time.utcoffset()
        if offset is not None and offset != tags.time.replace(tzinfo=options.zone).utcoffset():
            found["zone"] = tr("the zone of the file's time, {offset}", offset=timezone(offset))
    if tags.time_mark and options.time_mark and tags.time_mark != options.time_mark:
        found["time_mark"] = tr("the file's word that its time is the exposure's {time_mark}", time_mark=tags.time_mark)
    if tags.exposure_s and options.exposure_s and tags.exposure_s != options.exposure_s:
        found["exposure_s"] = tr("the file's exposure, {exposure_s:g} s", exposure_s=tags.exposure_s)
    if tags.focal_length_mm and options.focal_length_mm:
        is_alike = abs(options.focal_length_mm / tags.focal_length_mm - 1) < _SAME_FOCAL_LENGTH
        if not is_alike:
            found["focal_length_mm"] = tr(
                "the file's focal length, {focal_length_mm:.0f} mm as on 35 mm film",
                focal_length_mm=tags.focal_length_mm,
            )
    return found


def _overridden(tags: Tags, options: ReadOptions) -> Tags:
    if options.site and "site" not in options.saved:
        tags = replace(tags, site=None)
    if options.first_time:
        tags = replace(tags, time=None, has_fraction=False, time_mark=None)
    elif tags.time and options.zone and "tz" not in options.saved:
        tags = replace(tags, time=tags.time.replace(tzinfo=None))
    if options.time_mark:
        tags = replace(tags, time_mark=None)
    if options.exposure_s:
        tags = tags.with_exposure(options.exposure_s)
    if options.focal_length_mm:
        tags = replace(tags, focal_length_mm=None)
    return tags


def _doubts(tags: Tags, options: ReadOptions) -> Remarks:
    doubts = {}
    time = tags.time or options.first_time
    if time and time.tzinfo is None and options.zone is None:
        doubts["zone"] = tr("The time names no zone, so it is taken as UTC. Give `zone` for the camera's zone.")
    elif tags.time and tags.time.tzinfo is None and "tz" in options.saved:
        doubts["zone"] = tr(
            "The time names no zone, so it is taken as {zone}. Give `zone` if that is wrong.", zone=options.zone
        )
    if tags.time and tags.gps_time:
        stamped = tags.time.replace(tzinfo=tags.time.tzinfo or options.zone or UTC)
        gap = abs(stamped - tags.gps_time + timedelta(seconds=options.clock_offset_s))
        if gap > _GPS_CLOCK_SLACK:
            doubts["gps"] = tr(
                "The time is {total_seconds} from that of the GPS fix, {gps_time}. Unless the fix is old, the "
                "camera's zone or clock is wrong: see `zone` and `clock_offset_s`.",
                total_seconds=duration_text(gap.total_seconds()),
                gps_time=iso(tags.gps_time),
            )
    if tags.composite and tags.exposure_s:
        doubts["composite"] = _composite_doubt(tags.composite, tags.exposure_s)
    if tags.may_be_upside_down and options.direction in ("up", "down"):
        doubts["row order"] = tr(
            "The header has no ROWORDER, so the first row is taken for the bottom one. If your program shows it "
            "at the top, `direction` is the other way round."
        )
    length_s = tags.exposure_s or options.exposure_s
    if options.interval_s and (tags.time or not options.first_time):
        doubts["interval"] = tr("`interval_s` is not used: it counts from `first_time`, for files that carry no time.")
    elif options.interval_s and length_s and options.interval_s < length_s:
        doubts["interval"] = tr(
            "`interval_s` is shorter than the exposure. It runs from one frame's start to the next's."
        )
    return doubts


def _composite_doubt(composite: Composite, exposure_s: float) -> str:
    if composite.is_astrophotography:
        return tr(
            "A Pixel's astrophotography takes up to four minutes, of which a trail may show any {exposure_s:.0f} "
            "s or more. Its times count as uncertain by {composite:.0f} s.",
            exposure_s=exposure_s,
            composite=composite_sigma_s(composite, exposure_s),
        )
    if composite.span_s is None:
        length = tr(
            "It does not say how long they took together, so the {exposure_s:.3g} s that it states are used",
            exposure_s=exposure_s,
        )
    elif composite.has_gaps_left_out:
        length = tr(
            "They add up to {exposure_s:.1f} s, which is used, though there may be gaps between them",
            exposure_s=exposure_s,
        )
    else:
        length = tr("Their whole span of {exposure_s:.3g} s is used", exposure_s=exposure_s)
    return tr(
        "It is a night-mode picture of several exposures. {length}, and its times count as uncertain by "
        "{composite:.1f} s. A single exposure in the manual mode measures better.",
        length=length,
        composite=composite_sigma_s(composite, exposure_s),
    )


def report(remarks_by_file: Sequence[tuple[Path, Remarks]]) -> None:
    """Each topic once, in the words for the first file that it concerns."""
    by_topic: dict[str, list[tuple[Path, str]]] = {}
    for file, remarks in remarks_by_file:
        for topic, text in remarks.items():
            by_topic.setdefault(topic, []).append((file, text))
    for (file, text), *others in by_topic.values():
        if others:
            notify(tr("{name} and {others_count:,} more: {text}", name=file.name, others_count=len(others), text=text))
        else:
            notify(tr("{name}: {text}", name=file.name, text=text))
