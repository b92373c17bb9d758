"""Passes Panda3D's keys and pointer, and the system's clipboard, on to Dear ImGui."""

from contextlib import suppress

from imgui_bundle import imgui

_MOUSE = {"mouse1": 0, "mouse3": 1, "mouse2": 2}
_WHEEL = {"wheel_up": 1, "wheel_down": -1}
_KEYS = {
    **{name: getattr(imgui.Key, name) for name in ("tab", "enter", "escape", "backspace", "delete", "insert")},
    **{name: getattr(imgui.Key, name) for name in ("home", "end", *"acvxyz")},
    **{f"arrow_{way}": getattr(imgui.Key, f"{way}_arrow") for way in ("left", "right", "up", "down")},
}
_MODIFIERS = {
    "shift": imgui.Key.mod_shift,
    "control": imgui.Key.mod_ctrl,
    "alt": imgui.Key.mod_alt,
    "meta": imgui.Key.mod_super,
}


def move_pointer(pointer_px: tuple[float, float] | None) -> None:
    io = imgui.get_io()
    if pointer_px is None:
        io.add_mouse_pos_event(-imgui.FLT_MAX, -imgui.FLT_MAX)
    else:
        scale = io.display_framebuffer_scale.x
        io.add_mouse_pos_event(pointer_px[0] / scale, pointer_px[1] / scale)


def set_button(name: str, down: bool) -> None:
    io = imgui.get_io()
    if name in _MOUSE:
        io.add_mouse_button_event(_MOUSE[name], down)
    elif name in _WHEEL and down:
        io.add_mouse_wheel_event(0, _WHEEL[name])
    elif name in _KEYS:
        io.add_key_event(_KEYS[name], down)
    elif name in _MODIFIERS:
        # ImGui would apply a quick "A down, Ctrl up" in one frame, and see no Ctrl+A. It waits at a key's release.
        if not down:
            for key in _KEYS.values():
                io.add_key_event(key, False)
        io.add_key_event(_MODIFIERS[name], down)


def type_character(text: str) -> None:
    for character in filter(str.isprintable, text):
        imgui.get_io().add_input_character(ord(character))


def use_safe_clipboard() -> None:
    """Where the system has no clipboard tool, copy and paste still work within the program."""
    kept = [""]

    def copy(_: object, text: str) -> None:
        kept[0] = text
        with suppress(Exception):  # an error must not pass through ImGui's C++
            import pyperclip

            pyperclip.copy(text)

    def paste(_: object) -> str:
        with suppress(Exception):
            import pyperclip

            kept[0] = pyperclip.paste().encode(errors="replace").decode()
        return kept[0]

    platform = imgui.get_platform_io()
    platform.platform_set_clipboard_text_fn, platform.platform_get_clipboard_text_fn = copy, paste
