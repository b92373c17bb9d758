"""The frame loop."""

import io
import math
import time
from datetime import datetime
from itertools import count
from pathlib import Path

from tarvos3d.base.errors import LOGGER, notify
from tarvos3d.base.files import write_atomically
from tarvos3d.base.language import tr
from tarvos3d.formats.stored.settings import WINDOW_SIDES_PX
from tarvos3d.session.files import users_folder
from tarvos3d.session.session import Session
from tarvos3d.session.warming import WARMING, warm_all
from tarvos3d.view.actions import actions
from tarvos3d.view.controls import Controls
from tarvos3d.view.memory import give_back_memory
from tarvos3d.view.pace import LIVELY_FRAME_S, Pace, Resolution
from tarvos3d.view.scene.scene import Scene
from tarvos3d.view.ui.panels import Panels
from tarvos3d.view.ui.toolkit.canvas import Canvas
from tarvos3d.view.window import Window

_LISTENING_S = 0.025  # between two looks for input, while no frame is due
_TIDYING_S = 2.0
_LONGEST_FAST_FRAME_S = 1.0
_RESIZING_S = 0.5
_LAYOUT_FRAMES = 3  # the panels find their sizes over the first frames


class App:
    def __init__(
        self, session: Session, size_px: tuple[int, int] | None, offscreen: bool, window: Window | None = None
    ) -> None:
        """`window` is one that is open already."""
        self.session, self.window = session, window or Window(size_px, offscreen, session.settings.window_px)
        self.resolution, self._pace = Resolution(), Pace(session, time.monotonic())
        self._last_s, self._tidied_s = time.monotonic(), -math.inf
        self._size_px, self._resized_s = self.window.size_px, math.inf
        base = self.window.base
        self.scene = Scene(self.window)
        self._canvas = Canvas(base.win, self.window.shaders)
        self.panels = Panels(session, self.scene.stage, self._canvas)
        own_keys = {"f11": self.window.toggle_full_screen, "f12": self.request_screenshot, "control-q": self.quit}
        keys = actions(session, self.panels) | own_keys | {"shift-f12": self.request_scene_alone}
        self.controls = None if offscreen else Controls(base, session, keys, self.panels)
        self.running, self._wants_screenshot, self._wants_scene_alone = True, False, False
        self._was_reduced = False
        base.userExit = self.quit
        base.taskMgr.remove("igLoop")  # `frame` draws, after the rest
        LOGGER.addHandler(session.notices)
        if not self.window.shaders:
            notify(tr("This computer draws without OpenGL 3.2, so the picture is a plainer one."))

    def frame(self, real_s: float, draw: bool = True, share: float = 1.0) -> None:
        """Input, the world, the scene, the panels, the picture: always in this order.

        `share` is that of the window's resolution with which the scene is drawn.
        """
        base = self.window.base
        base.taskMgr.step()
        if not self.running:
            return
        if self.controls:
            self.controls.update(real_s)
        self.session.update(real_s)
        share = 1.0 if self._wants_screenshot else share
        self.window.text_scale = self.session.settings.text_scale
        self.scene.sync(self.session, self.window.size_px, self.window.scale, real_s, share)
        self._canvas.begin(self.window.size_px, self.window.scale, real_s)
        self.panels.draw()
        self._canvas.end(self.session.layers.night_mode)
        if draw:
            base.graphicsEngine.render_frame()
        if self._wants_screenshot and not self._was_reduced:  # it is taken from the frame before
            self._wants_screenshot = False
            self.session.attempt(self._save_numbered_screenshot)
        self._was_reduced = share < 1
        if self._wants_scene_alone:
            self._wants_scene_alone = False
            self._save_scene_alone()

    def run(self) -> None:
        self.draw_still()
        self.session.jobs.start(WARMING, tr("Getting ready"), lambda _: warm_all(), lambda _: None)
        self._last_s = time.monotonic()
        while self.running:
            self.step()

    def step(self) -> None:
        """Waits until a frame is due, and draws it as finely as there is time for."""
        session, window = self.session, self.window
        has_rested = self._wait()
        now_s = time.monotonic()
        real_s, self._last_s = now_s - self._last_s, now_s
        session.jobs.attempt("fresh", session.catalogue.keep_fresh)
        # After the computer has slept, real time catches up; a fast clock must not run through years at once.
        if session.world.clock.is_faster_than(1):
            real_s = min(real_s, _LONGEST_FAST_FRAME_S)
        is_lively = self._pace.frame_s(now_s, window.is_hidden) == LIVELY_FRAME_S
        if has_rested and is_lively and real_s > LIVELY_FRAME_S:  # the rest is over before the key that ends it acts
            session.update(real_s - LIVELY_FRAME_S)
            real_s = LIVELY_FRAME_S
        self.frame(real_s, not window.is_hidden, window.fixed_share or (self.resolution.share if is_lively else 1.0))
        if not self.running:
            return
        if is_lively and not session.jobs.running:  # a job slows every frame, however coarse
            self.resolution.note(time.monotonic() - now_s, now_s)
        self._remember_size(now_s)
        if now_s - self._tidied_s > _TIDYING_S:
            self._tidied_s = now_s
            give_back_memory()

    def _wait(self) -> bool:
        """Returns whether that was a rest, and not just the gap between two lively frames."""
        window, has_rested = self.window, False
        while True:
            if has_rested or window.is_hidden:
                window.look_for_input()
            now_s = time.monotonic()
            if window.is_stirred():
                self._pace.stir(now_s)
            frame_s = self._pace.frame_s(now_s, window.is_hidden)
            left_s = self._last_s + frame_s - now_s
            if frame_s == LIVELY_FRAME_S or left_s <= 0:
                time.sleep(max(left_s, 0))
                return has_rested
            if not has_rested:
                window.base.graphicsEngine.flip_frame()  # or the last picture would wait for the next
            has_rested = True
            time.sleep(min(left_s, _LISTENING_S))

    def _remember_size(self, now_s: float) -> None:
        """Once the user has let go of the window's edge."""
        if self.window.size_px != self._size_px:
            self._size_px, self._resized_s = self.window.size_px, now_s
        elif now_s - self._resized_s > _RESIZING_S:
            self._resized_s = math.inf
            if not self.window.is_full_screen and all(side_px in WINDOW_SIDES_PX for side_px in self._size_px):
                self.session.preferences.remember(window_px=self._size_px)

    def draw_still(self) -> None:
        """One finished picture, with no time passing."""
        for left in reversed(range(_LAYOUT_FRAMES)):
            self.frame(0.0, draw=not left)

    def draw_finished(self) -> None:
        """The same, once the work that the first frames start is done."""
        self.frame(0.0, draw=False)
        while self.session.jobs.running:
            self.session.finish()
            self.frame(0.0, draw=False)
        self.draw_still()
        self.frame(0.0)  # with some drivers, the model's buffer stays empty the first time that it is drawn

    def quit(self) -> None:
        self.running = False

    def request_screenshot(self) -> None:
        self._wants_screenshot = True

    def request_scene_alone(self) -> None:
        self._wants_scene_alone = True

    def _save_scene_alone(self) -> None:
        was_hidden, self.panels.hidden = self.panels.hidden, True
        self.session.notices.forget()
        self.draw_still()
        self.frame(0.0)  # what can be read is the picture before the last
        if self.running:
            self.session.attempt(self._save_numbered_screenshot)
        self.panels.hidden = was_hidden

    def _save_numbered_screenshot(self) -> None:
        names = (users_folder() / f"tarvos3d-{datetime.now():%Y%m%d}-{number}.png" for number in count(1))
        path = next(name for name in names if not name.exists())
        self.save_screenshot(path)
        notify(tr("Saved {path}", path=path))

    def save_screenshot(self, path: Path) -> None:
        from PIL import Image

        texture = self.window.base.win.get_screenshot()
        pixels = bytes(texture.get_ram_image_as("RGB"))  # without alpha, or the sky would be see-through
        picture = Image.frombytes("RGB", (texture.x_size, texture.y_size), pixels, "raw", "RGB", 0, -1)
        encoded = io.BytesIO()
        picture.save(encoded, "PNG" if path.suffix.lower() == ".png" else "JPEG", quality=92, subsampling=0)
        write_atomically(path, encoded.getvalue())
