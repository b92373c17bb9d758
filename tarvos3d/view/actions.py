"""What each key does."""

from collections.abc import Callable
from functools import partial

from tarvos3d.session.session import Session
from tarvos3d.sky.time import HOUR_S, MINUTE_S
from tarvos3d.view.keys import LAYERS
from tarvos3d.view.ui.panels import Panels
from tarvos3d.view.ui.top_bar import PageName


def actions(session: Session, panels: Panels) -> dict[str, Callable[[], object]]:
    """The actions by the key's name, after "control-" or "shift-" where that matters.

    `App` adds those of the window itself.
    """
    clock, cameras = session.world.clock, session.cameras

    def flip_layer(name: str) -> None:
        session.layers.switch(name)

    def step(seconds: float) -> None:
        clock.jump(clock.time_s + seconds)

    return {
        "l": clock.faster,
        "j": clock.slower,
        "k": partial(clock.run_at, 1),
        "space": lambda: clock.pause(not clock.paused),
        ",": partial(step, -MINUTE_S),
        ".": partial(step, MINUTE_S),
        "shift-,": partial(step, -HOUR_S),
        "shift-.": partial(step, HOUR_S),
        "control-,": partial(step, -1),
        "control-.": partial(step, 1),
        "page_up": session.shown.previous_pass,
        "page_down": session.shown.next_pass,
        "n": session.shown.go_to_now,
        "o": session.shown.go_to_observation,
        "c": cameras.switch,
        "x": cameras.toggle_chase,
        "home": cameras.go_home,
        "f": lambda: cameras.follow(not cameras.goal.follow),
        "+": partial(cameras.zoom_by_key, 1),
        "=": partial(cameras.zoom_by_key, 1),
        "-": partial(cameras.zoom_by_key, -1),
        "enter": panels.mark_now,
        "b": session.shown.swap_orbits,
        "r": session.files.toggle_recording,
        **{str(number): partial(flip_layer, name) for number, name in enumerate(LAYERS, 1)},
        "g": partial(flip_layer, "grid"),
        "v": partial(flip_layer, "night_mode"),
        "h": panels.toggle_hidden,
        "f1": partial(panels.toggle, PageName.HELP),
        "escape": session.modes.leave,
        "control-z": session.undo,
        "control-shift-z": session.answers.redo,
        "control-y": session.answers.redo,
        "control-s": panels.ask_to_save,
        "control-o": panels.ask_to_open,
    }
