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
    clock = session.world.clock

    def flip(owner: object, name: str) -> None:
        setattr(owner, name, not getattr(owner, name))

    def flip_layer(name: str) -> None:
        flip(session.layers, name)

    def step(seconds: float) -> None:
        clock.jump(clock.time_s + seconds)

    return {
        "l": clock.faster,
        "j": clock.slower,
        "k": partial(clock.run_at, 1),
        "space": partial(flip, clock, "paused"),
        ",": partial(step, -MINUTE_S),
        ".": partial(step, MINUTE_S),
        "shift-,": partial(step, -HOUR_S),
        "shift-.": partial(step, HOUR_S),
        "control-,": partial(step, -1),
        "control-.": partial(step, 1),
        "page_up": session.previous_pass,
        "page_down": session.next_pass,
        "n": session.go_to_now,
        "o": session.go_to_observation,
        # A scenario brings new cameras, so they are looked up at each press.
        "c": lambda: session.cameras.switch(),
        "x": lambda: session.cameras.toggle_chase(),
        "home": lambda: session.cameras.go_home(),
        "f": lambda: flip(session.cameras.goal, "follow"),
        "+": lambda: session.cameras.zoom_by_key(1),
        "=": lambda: session.cameras.zoom_by_key(1),
        "-": lambda: session.cameras.zoom_by_key(-1),
        "enter": panels.mark_now,
        "b": session.swap_orbits,
        "r": session.files.toggle_recording,
        **{str(number): partial(flip_layer, name) for number, name in enumerate(LAYERS, 1)},
        "g": partial(flip_layer, "grid"),
        "v": partial(flip_layer, "night_mode"),
        "h": partial(flip, panels, "hidden"),
        "f1": partial(panels.toggle, PageName.HELP),
        "control-s": panels.ask_to_save,
        "control-o": panels.ask_to_open,
    }
