"""The colours of the catalogue's kinds. A click on a kind hides or shows it."""

import numpy as np
from imgui_bundle import imgui

from tarvos3d.base.language import number_text, tr
from tarvos3d.passes.kinds import Kind
from tarvos3d.session.scenario import Layers
from tarvos3d.session.session import Session
from tarvos3d.view.palette import QUIET, TEXT
from tarvos3d.view.scene.globe.swarm import STYLES
from tarvos3d.view.ui.toolkit.labels import Box
from tarvos3d.view.ui.toolkit.theme import packed
from tarvos3d.view.ui.toolkit.widgets import SMALL_FONT, details, floating, font, window_box

_WIDTH, _DOT_RADIUS, _NAME_FROM, _ROW_GAP = 180, 3.6, 17, 3
_HIDDEN_OPACITY = 0.5


def draw_legend(session: Session, right: float, top: float) -> list[Box]:
    """Returns what it covers."""
    swarm = session.world.swarm
    if swarm is None or session.cameras.on_surface or session.modes.current:
        return []
    counts = np.bincount(swarm.kinds, minlength=len(Kind))
    present = {kind: int(count) for kind, count in zip(Kind, counts, strict=True) if count}
    if len(present) < 2 and all(map(session.layers.shows, present)):
        return []
    with floating("legend", right, top), font(SMALL_FONT):
        if not details(tr("Legend")):
            return [window_box()]
        imgui.push_style_var(imgui.StyleVar_.item_spacing, (0, _ROW_GAP))
        for kind, count in present.items():
            if _row(kind, count, session.layers.shows(kind)):
                _clicked(session.layers, kind, alone=imgui.get_io().key_shift)
        imgui.pop_style_var()
        return [window_box()]


def _row(kind: Kind, count: int, is_shown: bool) -> bool:
    (x, y), drawing = imgui.get_cursor_screen_pos(), imgui.get_window_draw_list()
    clicked, _ = imgui.selectable(f"##{kind.value}", False, 0, (_WIDTH, 0))
    imgui.set_item_tooltip(tr("Click to hide or show them. With Shift: only these, or all again"))
    red, green, blue, _ = STYLES[kind][0]
    centre, colour = (x + 2 * _DOT_RADIUS, y + imgui.get_text_line_height() / 2), packed((red, green, blue, 1))
    if is_shown:
        drawing.add_circle_filled(centre, _DOT_RADIUS, colour)
    else:
        drawing.add_circle(centre, _DOT_RADIUS, colour)
    opacity, number = 1.0 if is_shown else _HIDDEN_OPACITY, number_text(count, ",")
    drawing.add_text((x + _NAME_FROM, y), packed(TEXT, opacity), tr(kind.value))
    drawing.add_text((x + _WIDTH - imgui.calc_text_size(number).x, y), packed(QUIET, opacity), number)
    return clicked


def _clicked(layers: Layers, kind: Kind, alone: bool) -> None:
    if not alone:
        layers.show(kind, not layers.shows(kind))
        return
    was_alone = list(filter(layers.shows, Kind)) == [kind]
    for other in Kind:
        layers.show(other, was_alone or other is kind)
