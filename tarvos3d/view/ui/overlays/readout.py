"""What is written over the scene: where the satellite is, where the camera is, and notices."""

import time
from pathlib import Path

from imgui_bundle import imgui

from tarvos3d.base.language import tr
from tarvos3d.base.text import one_line
from tarvos3d.inputs.sources import Source
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.names import everyday_name
from tarvos3d.passes.night import SUNRISE_DEG
from tarvos3d.session.session import Session
from tarvos3d.sky.site import compass_text
from tarvos3d.sky.time import duration_text, to_datetime, to_seconds
from tarvos3d.view.palette import ERROR, OBSERVED, PANEL, QUIET, SATELLITE, TEXT, VISIBLE, Colour
from tarvos3d.view.ui.reading_fields import in_window_words
from tarvos3d.view.ui.toolkit.labels import Box
from tarvos3d.view.ui.toolkit.theme import packed
from tarvos3d.view.ui.toolkit.widgets import shown_time
from tarvos3d.wording.passes import age_words

_NOTICE_S, _READING_S_PER_LETTER = 4.0, 0.06
_LINE_HEIGHT, _PADDING_X, _PADDING_Y, _ROUNDING, _GAP = 19, 10, 7, 6, 5
_LONGEST_NAME = 28


def readout_lines(session: Session, with_clock: bool = False) -> list[tuple[str, Colour]]:
    clock = session.world.clock
    lines: list[tuple[str, Colour]] = []
    if session.shows_predictions:
        lines.append((_where(session), SATELLITE))
    if session.shows_predictions and not session.shown.doubt:
        lines.append((_when(session), TEXT))
    if with_clock:
        speed = tr("paused") if clock.paused else f"{clock.speed:g}×"
        when = shown_time(to_datetime(clock.time_s), session.zone)
        lines.append(
            (
                tr(
                    "{name}, {when} {zone},  {speed}   (H: panels)",
                    name=session.shown.place.name,
                    when=when,
                    zone=session.zone,
                    speed=speed,
                ),
                QUIET,
            )
        )
    return [(one_line(text), colour) for text, colour in lines]


def draw_readout(session: Session, left: float, top: float, with_clock: bool, buttons: Box | None) -> Box:
    """Below the scene's buttons, if there is no room beside them."""
    if not (lines := readout_lines(session, with_clock)):
        return left, top, left, top
    drawing, width = imgui.get_background_draw_list(), max(imgui.calc_text_size(text).x for text, _ in lines)
    if buttons and left + width + 2 * _PADDING_X > buttons[0]:
        top = buttons[3] + _GAP
    corner = left + width + 2 * _PADDING_X, top + _LINE_HEIGHT * len(lines) + _PADDING_X
    drawing.add_rect_filled((left, top), corner, packed(PANEL, 0.72), _ROUNDING)
    for index, (text, colour) in enumerate(lines):
        drawing.add_text((left + _PADDING_X, top + _PADDING_Y + _LINE_HEIGHT * index), packed(colour), text)
    return left, top, *corner


def draw_captions(session: Session, right: float, bottom: float) -> list[Box]:
    """In the scene's lower right corner: the camera's height, and what the clouds and the pink fan are."""
    cameras, drawing, boxes = session.cameras, imgui.get_background_draw_list(), list[Box]()
    if cameras.on_surface:
        return []
    captions = [(tr("Camera {height_km:,.0f} km up", height_km=float(f"{cameras.pose.height_km:.3g}")), QUIET)]
    if session.layers.clouds:
        captions.append((tr("The clouds are not the weather"), QUIET))
    if session.fan:
        captions.append((tr("Pink: the orbits that fit the sightings"), OBSERVED))
    for text, colour in captions:
        width, height = imgui.calc_text_size(text)
        boxes.append((right - width - 2 * _GAP, bottom - height - _GAP, right, bottom))
        drawing.add_rect_filled(boxes[-1][:2], boxes[-1][2:], packed(PANEL, 0.72), _ROUNDING)
        drawing.add_text((right - width - _GAP, bottom - height - _GAP / 2), packed(colour), text)
        bottom = boxes[-1][1] - _GAP
    return boxes


def shown_name(orbit: Orbit) -> str:
    return tr("Your satellite") if orbit.name == Source.name else everyday_name(orbit)


def _where(session: Session) -> str:
    satellite = session.world.satellite
    name, seen = shown_name(satellite.orbit)[:_LONGEST_NAME], satellite.appearance
    if session.shown.doubt or not satellite.exists:
        return tr("{name}: its place is not known", name=name)
    return tr(
        "{name}   alt {alt_deg:z.1f}°   az {az_deg:.1f}° {compass}   {range_km:,.0f} km",
        name=name,
        alt_deg=seen.alt_deg,
        az_deg=seen.az_deg,
        compass=compass_text(seen.az_deg),
        range_km=seen.range_km,
    )


def _when(session: Session) -> str:
    pass_, time_s = session.world.next_pass, session.world.clock.time_s
    if pass_ is None:
        return tr("No pass can be foreseen in the next twelve days")
    if session.world.satellite.appearance.alt_deg >= session.world.almanac.min_alt_deg:
        return tr("Passing now: {seen}", seen=_visibility(session))
    wait, peak = duration_text(max(to_seconds(pass_.first.time) - time_s, 0)), pass_.peak
    seen = tr("visible") if pass_.visible else tr("not visible")
    return tr(
        "Next pass in {wait}, up to {alt_deg:z.0f}° {compass}, {seen}",
        wait=wait,
        alt_deg=peak.alt_deg,
        compass=compass_text(peak.az_deg),
        seen=seen,
    )


def _visibility(session: Session) -> str:
    """Whether it can be seen at this moment, whatever holds for the rest of the pass."""
    world = session.world
    daylight, sun_alt_deg = world.satellite.orbit.daylight(world.max_sun_alt_deg), world.sun.appearance.alt_deg
    if sun_alt_deg > daylight.max_sun_alt_deg:
        return tr("lost in daylight") if sun_alt_deg > SUNRISE_DEG else tr("lost in the twilight")
    if not world.satellite.appearance.is_sunlit:
        return tr("in the Earth's shadow")
    seen, horizon = world.satellite.appearance, world.almanac.horizon
    if horizon and seen.alt_deg < horizon.alt_deg(seen.az_deg):
        return tr("behind your horizon")
    return tr("visible")


def origin_words(session: Session) -> str:
    """Where the orbit shown comes from, and for published elements how old they are."""
    subject, world = session.shown.subject, session.world
    if published := subject.source.published:
        improved = tr(", improved by you") if subject.source.is_measured else ""
        age = age_words(world.satellite.orbit.epoch_s, world.clock.time_s)
        return tr(
            "Orbit from {name}{improved}, {age}.",
            name=tr(Path(published.publisher).name)[:_LONGEST_NAME],
            improved=improved,
            age=age,
        )
    if subject.source.is_example:
        return tr("The example: an orbit from one sighting, on 18 September 2021.")
    return tr("Your own orbit, {origin}.", origin=subject.origin.rpartition(", ")[2])


def draw_notices(session: Session, left: float, bottom: float, width: float) -> list[Box]:
    """Stacked upwards from the clock's fields, so that an error in one of those stands beside it."""
    drawing, now_s, wrap_width = imgui.get_background_draw_list(), time.monotonic(), width - 2 * _PADDING_X
    boxes = []
    for came_s, message, is_error in reversed(list(session.notices.recent)):
        if now_s - came_s < _NOTICE_S + _READING_S_PER_LETTER * len(message):
            text, colour = in_window_words(message), packed(ERROR if is_error else VISIBLE)
            size = imgui.calc_text_size(text, wrap_width=wrap_width)
            top = bottom - size.y - 2 * _PADDING_Y
            boxes.append((left, top, left + size.x + 2 * _PADDING_X, bottom))
            drawing.add_rect_filled(boxes[-1][:2], boxes[-1][2:], packed(PANEL, 0.92), _ROUNDING)
            place = left + _PADDING_X, top + _PADDING_Y
            drawing.add_text(imgui.get_font(), imgui.get_font_size(), place, colour, text, wrap_width=wrap_width)
            bottom = top - _GAP
    return boxes
