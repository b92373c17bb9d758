"""An arrow at the scene's edge that points to the chosen satellite while it is out of the picture."""

import math

from imgui_bundle import imgui

from tarvos3d.base.arrays import Floats
from tarvos3d.base.language import tr
from tarvos3d.base.text import one_line
from tarvos3d.session.session import Session
from tarvos3d.view.palette import PANEL, SATELLITE
from tarvos3d.view.scene.stage import Stage
from tarvos3d.view.ui.overlays.readout import shown_name
from tarvos3d.view.ui.toolkit.labels import Box, overlaps, text_width
from tarvos3d.view.ui.toolkit.theme import packed
from tarvos3d.world.rotations import east_north_up

_RADIUS, _MARGIN, _STEP, _PADDING, _FONT = 13, 8, 6, 6, 14
_LONGEST_NAME = 28
_TINY = 1e-9
_HEAD = ((8, 0), (-5, 6), (-2, 0), (-5, -6))  # along the arrow and across it


def draw_edge_arrow(session: Session, stage: Stage, taken: list[Box]) -> None:
    """It keeps clear of what is `taken`, and adds itself."""
    target = _target(session, stage)
    if target is None:
        return
    text, direction = target
    drawing = imgui.get_background_draw_list()
    (left, top), (right, bottom) = drawing.get_clip_rect_min(), drawing.get_clip_rect_max()
    x, y = stage.project(direction)[0] / stage.scale
    if left <= x <= right and top <= y <= bottom:
        return
    # The way to turn, which also holds for what is behind the camera.
    rightward, _, upward = stage.pose.axes @ direction
    way_rad = math.atan2(-upward, rightward)
    cos, sin = math.cos(way_rad), math.sin(way_rad)
    inset = _RADIUS + _MARGIN
    to_the_side = ((right - left) / 2 - inset) / max(abs(cos), _TINY)
    to_top_or_bottom = ((bottom - top) / 2 - inset) / max(abs(sin), _TINY)
    reach = min(to_the_side, to_top_or_bottom)
    width = text_width(text, _FONT) + 2 * _PADDING
    while True:
        x, y = (left + right) / 2 + reach * cos, (top + bottom) / 2 + reach * sin
        box_left = x - _RADIUS - width if cos > 0 else x - _RADIUS  # the name is on the inner side
        box = box_left, y - _RADIUS, box_left + width + 2 * _RADIUS, y + _RADIUS
        if reach < _STEP or not overlaps(box, taken):
            break
        reach -= _STEP
    taken.append(box)
    drawing.add_rect_filled(box[:2], box[2:], packed(PANEL, 0.72), _RADIUS)
    head: list = [(x + along * cos - across * sin, y + along * sin + across * cos) for along, across in _HEAD]
    drawing.add_concave_poly_filled(head, packed(SATELLITE))
    text_left = box_left + 2 * _PADDING if cos > 0 else x + _RADIUS
    drawing.add_text(imgui.get_font(), _FONT, (round(text_left), round(y - _FONT / 2)), packed(SATELLITE), text)


def _target(session: Session, stage: Stage) -> tuple[str, Floats] | None:
    """The satellite's name and TEME direction. Until it has risen, that of the top of its next pass."""
    world = session.world
    if (
        session.shown.doubt
        or not session.shows_predictions
        or not world.satellite.exists
        or 0 < stage.pose.grounded < 1
    ):
        return None
    name = one_line(shown_name(world.satellite.orbit))[:_LONGEST_NAME]
    if stage.pose.grounded == 0 or world.satellite.appearance.alt_deg > 0:
        return name, world.satellite.motion.position_km - stage.pose.eye_km
    if world.next_pass is None or not session.layers.track:
        return None
    top = world.next_pass.culmination
    return tr("{name}, next pass", name=name), east_north_up(top.alt_deg, top.az_deg) @ world.observer.attitude.axes
