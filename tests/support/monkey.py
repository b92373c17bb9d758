"""Uses the window at random. usage: python -m tests.support.monkey FOLDER SEED STEPS"""

import os
import random
import sys
from pathlib import Path

from imgui_bundle import imgui

from tarvos3d.cli.opening import start_session
from tarvos3d.cli.request import Request
from tarvos3d.view.app import App
from tarvos3d.view.ui.toolkit import input_bridge
from tests.support.widgets import watch_widgets

TEXTS = [
    *(
        "",
        "0",
        "-0",
        "90",
        "-90",
        "1e308",
        "nan",
        "-1e5",
        "360000",
        "35786",
        "121",
        "179,9",
        "%s%n##",
        "😀ü",
        "9" * 300,
    ),
    *("0003-01-01 00:00:00", "9996-12-31 23:00:00", "2024-03-10 12:00:00", "2021-10-31 02:30:00", "now"),
    *(
        "Europe/Zurich",
        "-12:00",
        "all.tle",
        "track.csv",
        "a.json",
        "no/such/file",
        "Denver",
        "47.4, 9.5",
        "21:00",
        "6pm-1am",
    ),
]
KEYS = [*"ljk,.nocfbr123456gv+-", "space", "page_up", "page_down", "home", "f1", "escape", "wheel_up", "wheel_down"]


def main(folder, seed, steps):
    os.chdir(folder)
    widgets, dice, reached = watch_widgets(), random.Random(seed), set()
    session = start_session(Request(), None, None, None)
    app, pointer = App(session, (1024, 640), offscreen=False), [0.0, 0.0]
    app.controls.pointer = lambda: tuple(pointer)
    session.catalogue.open_file(Path("all.tle"))

    def frame():
        widgets.clear()
        app.frame(0.05, draw=False)

    def tap(name):
        for action in (app.controls.press, app.controls.release):
            action(name)
            frame()

    for _ in range(steps):
        frame()
        # Not out of the folder: a random save must not land among the user's files.
        labels = [label for label in widgets if label != "Up" and not label.startswith("row shortcut")]
        label = dice.choice([label for label in labels if label not in reached or dice.random() < 0.3] or labels)
        reached.add(label)
        pointer[:] = widgets[label] if dice.random() < 0.9 else (dice.uniform(0, 1024), dice.uniform(190, 640))
        frame()
        tap("mouse1")
        if imgui.get_io().want_text_input:
            app.controls.press("control")
            tap("a")
            app.controls.release("control")
            input_bridge.type_character(dice.choice(TEXTS))
            frame()
            tap("enter")
        tap(dice.choice(KEYS))
    print(len(reached))


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]))
