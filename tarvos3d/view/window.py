"""Opens the window, or a picture without one, with the best renderer that this computer has."""

import os
import sys
from contextlib import suppress

from direct.showbase.ShowBase import ShowBase
from panda3d.core import (
    ConfigVariableFilename,
    FrameBufferProperties,
    GraphicsPipe,
    GraphicsPipeSelection,
    WindowProperties,
    load_prc_file_data,
)

from tarvos3d.base.errors import InputError
from tarvos3d.base.folders import TEXTURES_DIR
from tarvos3d.base.language import tr
from tarvos3d.view.assets import panda_path
from tarvos3d.view.palette import PANEL

SMALLEST_PX = (1024, 640)
_DEFAULT_PX = (1280, 720)
_PLAIN = "p3tinydisplay"
_OLDEST_GLSL = (1, 50)
_SMALLEST_SCALE, _LARGEST_SCALE, _SCALE_STEPS = 0.5, 4.0, 20
_SMALLEST_SHARE = 0.25
_SETTINGS = """
window-type none
audio-library-name null
gl-version 3 2
textures-power-2 none
model-cache-dir
dpi-aware true
notify-level fatal
notify-level-display fatal
notify-level-assimp fatal
default-directnotify-level error
"""


class NoDisplayError(Exception):
    """No window could be opened. The message says why."""


class Window:
    def __init__(
        self, size_px: tuple[int, int] | None, offscreen: bool, last_px: tuple[int, int] | None = None
    ) -> None:
        """`last_px` is the size at which the user left it. It gives way to a smaller screen."""
        self._last_px, self.text_scale = None if offscreen else last_px, 1.0
        self.offscreen, self.fixed_share = offscreen, _fixed_share()
        self._last_seen: tuple[object, ...] = ()
        needs_x11 = sys.platform not in ("win32", "darwin")
        has_screen = not needs_x11 or bool(os.environ.get("DISPLAY"))  # without the variable, Panda3D would try :0
        if not (has_screen or offscreen):
            raise NoDisplayError(tr("there is no display (DISPLAY is not set)"))
        load_prc_file_data("", _SETTINGS)
        ConfigVariableFilename("icon-filename").value = panda_path(
            TEXTURES_DIR / f"icon.{'ico' if os.name == 'nt' else 'png'}"
        )
        self.base = ShowBase(windowType="none")
        for module in _renderers(has_screen, offscreen and needs_x11):
            if self._open(module, size_px, offscreen):
                break
        else:
            raise NoDisplayError(tr("the display {name} could not be opened", name=os.environ.get("DISPLAY", "")))
        self.base.disableMouse()
        self.base.setBackgroundColor(*PANEL)
        renderer = self.base.win.gsg.driver_renderer.lower()
        self.software = not self.shaders or any(
            name in renderer for name in ("llvmpipe", "softpipe", "software", "basic")
        )

    def _open(self, module: str, size_px: tuple[int, int] | None, offscreen: bool) -> bool:
        selection = GraphicsPipeSelection.get_global_ptr()
        self.shaders = module != _PLAIN
        if self.shaders or not offscreen:
            pipe = selection.make_module_pipe(module)
        else:
            pipe = selection.make_pipe("TinyOffscreenGraphicsPipe", module)
        if pipe is None or not pipe.is_valid():
            return False
        self.wanted_scale = _scale(pipe, offscreen)
        properties = WindowProperties.get_default()
        properties.title, properties.size = "tarvos3d", size_px or self._default_size(pipe, offscreen)
        buffer = FrameBufferProperties()
        buffer.rgb_color, buffer.color_bits, buffer.depth_bits, buffer.back_buffers = True, 24, 24, int(not offscreen)
        self.base.pipe = pipe
        kind = "offscreen" if offscreen else "onscreen"
        if not self.base.openMainWindow(props=properties, fbprops=buffer, pipe=pipe, type=kind, requireWindow=False):
            return False
        gsg = self.base.win.gsg
        if self.shaders and (gsg.driver_shader_version_major, gsg.driver_shader_version_minor) < _OLDEST_GLSL:
            self.base.closeWindow(self.base.win)
            return False
        return True

    def _default_size(self, pipe: GraphicsPipe, offscreen: bool) -> tuple[int, int]:
        width, height = self._last_px or (round(side * self.wanted_scale) for side in _DEFAULT_PX)
        if offscreen or not pipe.display_width:
            return width, height
        return min(width, pipe.display_width), min(height, pipe.display_height)

    @property
    def size_px(self) -> tuple[int, int]:
        return max(self.base.win.get_x_size(), 1), max(self.base.win.get_y_size(), 1)

    @property
    def scale(self) -> float:
        """Pixels for one unit of the interface. It gives way where the panels would not fit."""
        room = min(side / smallest for side, smallest in zip(self.size_px, SMALLEST_PX, strict=True))
        return min(self.wanted_scale * self.text_scale, max(round(room * _SCALE_STEPS) / _SCALE_STEPS, _SMALLEST_SCALE))

    @property
    def is_hidden(self) -> bool:
        return self.base.win.get_properties().minimized

    def look_for_input(self) -> None:
        """Takes in what the system has to tell, which Panda3D does only as a part of drawing."""
        engine = self.base.graphicsEngine
        active = [output for output in engine.windows if output.active]
        for output in active:
            output.active = False
        engine.render_frame()
        for output in active:
            output.active = True

    def is_stirred(self) -> bool:
        """Whether a key waits, or the pointer or the window has changed since this was last asked."""
        window = self.base.win
        pointer = window.get_pointer(0)
        before, self._last_seen = self._last_seen, (pointer.x, pointer.y, window.get_properties())
        return before != self._last_seen or window.get_input_device(0).has_button_event()

    @property
    def is_full_screen(self) -> bool:
        return self.base.win.get_properties().fullscreen

    def toggle_full_screen(self) -> None:
        pipe, is_full = self.base.pipe, self.is_full_screen
        if not is_full:
            self._windowed_px = self.size_px
        size_px = self._windowed_px if is_full else (pipe.display_width, pipe.display_height)
        self.base.win.request_properties(WindowProperties(fullscreen=not is_full, size=size_px))


def _renderers(has_screen: bool, may_be_headless: bool) -> list[str]:
    """Panda3D's modules, the best first."""
    # TARVOS3D_PLAIN is for a graphics driver that claims shaders and then draws nonsense.
    if os.environ.get("TARVOS3D_PLAIN"):
        return [_PLAIN]
    modules = []
    if has_screen:
        modules.append("pandagl")
    if may_be_headless:
        modules.append("p3headlessgl")
    return [*modules, _PLAIN]


def _fixed_share() -> float | None:
    """The scene's share of the window's resolution, if the user does not leave it to the frame loop."""
    if not (text := os.environ.get("TARVOS3D_RESOLUTION")):
        return None
    with suppress(ValueError):
        if _SMALLEST_SHARE <= float(text) <= 1:
            return float(text)
    raise InputError(tr("TARVOS3D_RESOLUTION must be a number from 0.25 to 1, not {text}.", text=repr(text)))


def _scale(pipe: GraphicsPipe, offscreen: bool) -> float:
    if text := os.environ.get("TARVOS3D_SCALE"):
        with suppress(ValueError):
            if _SMALLEST_SCALE <= float(text) <= _LARGEST_SCALE:
                return float(text)
        raise InputError(tr("TARVOS3D_SCALE must be a number from 0.5 to 4, not {text}.", text=repr(text)))
    if offscreen:
        return 1.0
    desktop = os.environ.get("GDK_SCALE", "")
    desktop_scale = float(desktop) if desktop.isdecimal() else 1.0
    return min(max(pipe.display_zoom, desktop_scale, 1.0), _LARGEST_SCALE)
