"""What the window shows while the program loads, and while it compiles on a first start."""

import logging
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import TypeVar

from panda3d.core import CardMaker, DynamicTextFont, NodePath, TextNode

from tarvos3d.base.errors import LOGGER
from tarvos3d.base.folders import TEXTURES_DIR
from tarvos3d.base.language import tr
from tarvos3d.view.assets import panda_path
from tarvos3d.view.palette import QUIET, SATELLITE, TEXT, Colour, faded
from tarvos3d.view.window import Window

Result = TypeVar("Result")
_FRAME_S = 0.1
# Lengths are in halves of the window's height.
_TITLE, _TITLE_UP, _WORDS, _WORDS_UP, _WIDEST_LINE = 0.12, 0.1, 0.046, -0.11, 1.5
_BAR_WIDTH, _BAR_HEIGHT, _RUNNER_SHARE = 0.8, 0.01, 0.2
_SWEEP_S = 1.6
_LETTER_PX = 48


class Splash(logging.Handler):
    """It listens for notices of a wait. How long one takes is not known, so its bar only shows that work goes on."""

    def __init__(self, window: Window) -> None:
        super().__init__()
        self._base, self._started_s = window.base, time.monotonic()
        self.wait_notice = ""
        self._is_closed = False
        self._base.userExit = self._close
        self._font = DynamicTextFont(panda_path(TEXTURES_DIR / "Inter-Medium.otf"))
        self._font.pixels_per_unit = _LETTER_PX
        self._root = self._base.aspect2d.attach_new_node("splash")
        self._line(_TITLE, _TITLE_UP, TEXT).text = "tarvos3d"
        self._words = self._line(_WORDS, _WORDS_UP, QUIET)
        self._bar(_BAR_WIDTH, faded(QUIET, 0.25))
        self._runner = self._bar(_BAR_WIDTH * _RUNNER_SHARE, SATELLITE)

    def _line(self, size: float, up: float, colour: Colour) -> TextNode:
        line = TextNode("line")
        line.font, line.align, line.text_color, line.wordwrap = self._font, line.A_center, colour, _WIDEST_LINE / size
        self._root.attach_new_node(line).set_pos_hpr_scale((0, 0, up), (0, 0, 0), (size, size, size))
        return line

    def _bar(self, width: float, colour: Colour) -> NodePath:
        card = CardMaker("bar")
        card.set_frame(-width / 2, width / 2, 0, _BAR_HEIGHT)
        bar = self._root.attach_new_node(card.generate())
        bar.set_color(colour)
        bar.set_transparency(True)
        return bar

    def emit(self, record: logging.LogRecord) -> None:
        if getattr(record, "is_wait", False):
            self.wait_notice = record.getMessage()

    def _close(self) -> None:
        self._is_closed = True

    def draw(self) -> None:
        waited_s = time.monotonic() - self._started_s
        self._words.text = f"{self.wait_notice}\n{waited_s:.0f} s" if self.wait_notice else tr("Starting")
        there_and_back = abs(waited_s / _SWEEP_S % 2 - 1)
        self._runner.set_x((0.5 - there_and_back) * _BAR_WIDTH * (1 - _RUNNER_SHARE))
        self._base.taskMgr.step()
        self._base.graphicsEngine.flip_frame()

    def show_during(self, work: Callable[[], Result]) -> Result | None:
        """The work runs in a thread, so that the window answers. None if the user closes it meanwhile."""
        future = Future[Result]()

        def run() -> None:
            try:
                future.set_result(work())
            except BaseException as error:
                future.set_exception(error)

        self.draw()
        LOGGER.addHandler(self)
        threading.Thread(target=run, daemon=True).start()
        try:
            while wait([future], _FRAME_S).not_done and not self._is_closed:
                self.draw()
        finally:
            LOGGER.removeHandler(self)
            self._root.remove_node()
        if self._is_closed or future.exception():
            self._base.destroy()
        return None if self._is_closed else future.result()
