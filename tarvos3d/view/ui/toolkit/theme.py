"""A calm, dark look."""

from functools import lru_cache

from imgui_bundle import imgui

from tarvos3d.base.folders import TEXTURES_DIR
from tarvos3d.view.palette import PANEL, QUIET, SATELLITE, TEXT, Colour, faded

FONT_SIZE = 15.0
ACCENT: Colour = (0.19, 0.42, 0.68, 1.0)
BRIGHT_ACCENT: Colour = (0.25, 0.5, 0.78, 1.0)
_FIELD: Colour = (0.5, 0.62, 0.85, 0.11)
_HOVERED: Colour = (0.5, 0.65, 0.9, 0.26)
_COLOURS = {
    TEXT: "text",
    faded(QUIET, 0.5): "text_disabled",  # a field's hint, which must not pass for a value
    (0.075, 0.095, 0.14, 0.99): "popup_bg",
    (0.11, 0.16, 0.26, 1.0): "title_bg title_bg_active",
    _FIELD: "frame_bg separator table_border_light table_border_strong",
    (0.5, 0.62, 0.85, 0.16): "button",
    _HOVERED: "border frame_bg_hovered frame_bg_active button_hovered header_hovered scrollbar_grab",
    ACCENT: "button_active header_active plot_histogram text_selected_bg",
    faded(ACCENT, 0.55): "header",
    faded(SATELLITE, 0.85): "check_mark",
    faded(BRIGHT_ACCENT, 0.8): "slider_grab slider_grab_active",
    (0.0, 0.0, 0.0, 0.0): "scrollbar_bg table_header_bg",
}


def apply(scene_is_confined: bool) -> None:
    """Sets the look.

    Where the scene keeps out of their way, the panels need no background: the window is cleared to it.
    """
    imgui.get_io().fonts.add_font_from_file_ttf(str(TEXTURES_DIR / "Inter-Medium.otf"), FONT_SIZE)
    style = imgui.get_style()
    style.window_padding, style.frame_padding = imgui.ImVec2(12, 10), imgui.ImVec2(8, 4)
    style.item_spacing, style.cell_padding = imgui.ImVec2(6, 6), imgui.ImVec2(4, 2)
    style.frame_rounding = style.grab_rounding = style.popup_rounding = 5
    style.window_border_size, style.scrollbar_size, style.separator_text_border_size = 0, 10, 1
    style.separator_text_padding = imgui.ImVec2(0, 4)
    for colour, names in _COLOURS.items():
        for name in names.split():
            style.set_color_(getattr(imgui.Col_, name), imgui.ImVec4(*colour))
    style.set_color_(imgui.Col_.window_bg, imgui.ImVec4(*faded(PANEL, not scene_is_confined)))


@lru_cache(maxsize=512)
def packed(colour: Colour, opacity: float = 1.0) -> int:
    """A colour as draw lists take it."""
    return imgui.color_convert_float4_to_u32(imgui.ImVec4(*faded(colour, opacity)))
