"""The real program in a real window under Xvfb, driven by real keys and clicks."""

import json
import os
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

from tests.support.terminal import ROOT

PATIENCE_S, GLIDE_S = 60, 1.5
WHEEL_UP, WHEEL_DOWN = 4, 5
SMALL = ("--size", "1024x640")
PAGE_WIDTH = 360


def require(available, what):
    """A user's machine may lack it; CI may not."""
    if not available:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {what}")


@contextmanager
def xvfb(size="1400x900"):
    require(shutil.which("Xvfb") and shutil.which("xdotool"), "Xvfb and xdotool")
    reading, writing = os.pipe()
    command = ["Xvfb", "-displayfd", str(writing), "-screen", "0", f"{size}x24", "-nolisten", "tcp", "-noreset"]
    server = subprocess.Popen(command, pass_fds=[writing], stderr=subprocess.DEVNULL)
    os.close(writing)
    try:
        with os.fdopen(reading) as told:
            yield f":{told.readline().strip()}"
    finally:
        server.terminate()
        server.wait()


def shows(state, words):
    return any(words in text for text, _ in state["texts"])


class Program:
    """`probe.py` runs the program and reports its state after each frame."""

    def __init__(self, display, folder, *arguments, **environment):
        self._state_file, self.console = folder / "state.json", folder / "console.txt"
        self._state_file.unlink(missing_ok=True)  # of an earlier start
        self._environment = {**os.environ, "DISPLAY": display, "PYTHONPATH": str(ROOT), **environment}
        command = [sys.executable, "-u", Path(__file__).with_name("probe.py"), self._state_file, *arguments]
        with self.console.open("w") as console:
            self.process = subprocess.Popen(command, cwd=folder, env=self._environment, stdout=console, stderr=console)

    def __enter__(self):
        try:
            self.until(lambda state: state["frame"] > 4)
            self._window = self._xdotool("search", "--name", "^tarvos3d$").split()[0]
            self._xdotool("windowfocus", self._window)
            self.point(self.state["size"][0] / 2, self.state["size"][1] * 0.7)
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()

    @property
    def state(self):
        return json.loads(self._state_file.read_text())

    def until(self, holds):
        deadline_s = time.monotonic() + PATIENCE_S
        while not (self._state_file.exists() and holds(state := self.state)):
            assert self.process.poll() is None, self.console.read_text()
            assert time.monotonic() < deadline_s, f"{self.console.read_text()}\n{self.state}"
            time.sleep(0.01)
        return state

    def settle(self, frames=3):
        """Until the input has been taken, and the camera has arrived unless a held key keeps it going."""
        first, deadline_s = self.state["frame"], time.monotonic() + GLIDE_S
        self.until(lambda state: state["frame"] > first + frames and not state["input_waiting"])
        return self.until(lambda state: not state["gliding"] or time.monotonic() > deadline_s)

    def _xdotool(self, *words):
        command = ["xdotool", *map(str, words)]
        return subprocess.run(command, env=self._environment, check=True, capture_output=True, text=True).stdout

    def do(self, *words):
        self._xdotool(*words)
        return self.settle()

    def press(self, *keys):
        return self.do("key", *keys)

    def point(self, x, y):
        return self.do("mousemove", "--window", self._window, round(x), round(y))

    def resize(self, width, height):
        self._xdotool("windowsize", self._window, width, height)
        return self.until(lambda state: state["size"] == [width, height])

    def _scroll_to(self, label):
        """Down the page and up again, once the work is done that may bring it."""
        self.until(lambda state: label in state["widgets"] or not state["busy"])
        for wheel in [WHEEL_DOWN] * 8 + [WHEEL_UP] * 8:
            if label in self.settle()["widgets"]:
                return
            self.point(5, 300)
            self.do("click", wheel)

    def click(self, label):
        if label not in self.state["widgets"]:
            self._scroll_to(label)
        place = None
        while place != (now := self.until(lambda state: label in state["widgets"])["widgets"][label]):
            self.point(*(place := now))  # again, if a card above it has found its size meanwhile
        return self.do("click", 1)

    def rest(self):
        """Until the work that is under way has been done and shown."""
        while self.settle()["busy"]:
            self.until(lambda state: not state["busy"])
        return self.state

    def fill(self, label, text):
        self.click(label)
        self.press("ctrl+a")
        return self.do("type", "--delay", 3, "--", text)
