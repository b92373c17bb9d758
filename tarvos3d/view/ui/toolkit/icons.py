"""Buttons with a drawn sign in place of a word."""

from typing import Any

from imgui_bundle import imgui

from tarvos3d.view.palette import TEXT
from tarvos3d.view.ui.toolkit.theme import packed
from tarvos3d.view.ui.toolkit.widgets import button

Shape = tuple[tuple[float, float], ...]  # a convex outline, in a square from -1 to 1
_WIDTH, _HALF_SIDE = 34, 5.5


def _triangle(base: float, tip: float) -> Shape:
    """Clockwise, which is how ImGui smooths an edge."""
    outline = (base, -1.0), (tip, 0.0), (base, 1.0)
    return outline if tip > base else outline[::-1]


def _bar(left: float, right: float) -> Shape:
    return (left, -1.0), (right, -1.0), (right, 1.0), (left, 1.0)


ICONS: dict[str, tuple[Shape, ...]] = {
    "previous pass": (_bar(-1.1, -0.7), _triangle(1, -0.6)),
    "slower": (_triangle(0, -1.3), _triangle(1.3, 0)),
    "real time": (_triangle(-0.7, 1),),
    "pause": (_bar(-0.85, -0.25), _bar(0.25, 0.85)),
    "faster": (_triangle(-1.3, 0), _triangle(0, 1.3)),
    "next pass": (_triangle(-1, 0.6), _bar(0.7, 1.1)),
}


def icon_button(name: str, tip: str, lit: bool = False) -> bool:
    pressed = button(f"###{name}", tip, lit, _WIDTH)
    low, high = imgui.get_item_rect_min(), imgui.get_item_rect_max()
    middle_x, middle_y = (low.x + high.x) / 2, (low.y + high.y) / 2
    for shape in ICONS[name]:
        corners: list[Any] = [(middle_x + x * _HALF_SIDE, middle_y + y * _HALF_SIDE) for x, y in shape]
        imgui.get_window_draw_list().add_convex_poly_filled(corners, packed(TEXT))
    return pressed
