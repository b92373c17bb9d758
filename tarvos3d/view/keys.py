"""The keys, as a table. The help is drawn from it."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from tarvos3d.view.app import App

LAYERS = {
    "axes": "Axes",
    "equator": "Equatorial plane",
    "ecliptic": "Ecliptic",
    "track": "Orbit track",
    "orbital_plane": "Orbital plane",
    "firmament": "Constellations and Milky Way",
}
# While held: to look right and up, and to fly right, forward and up.
TURNS = {"arrow_left": (-1, 0), "arrow_right": (1, 0), "arrow_up": (0, 1), "arrow_down": (0, -1)}
FLIGHTS = {"a": (-1, 0, 0), "d": (1, 0, 0), "w": (0, 1, 0), "s": (0, -1, 0), "e": (0, 0, 1), "q": (0, 0, -1)}
REPEATING = (",", ".", "+", "=", "-")
HELP = {
    "L  J  K": "Faster; slower and reverse; real time",
    "Space": "Pause or run",
    ",  .": "A minute back or on (Shift: an hour, Ctrl: a second)",
    "PgUp  PgDn": "Previous or next pass",
    "N  O": "Now; the time of the observation",
    "C": "Free or surface camera",
    "Drag, arrows": "Turn and look",
    "Wheel, +  -": "Zoom",
    "W A S D Q E": "Fly; Home shows the whole globe",
    "F": "Follow the satellite",
    "B": "The other of the two orbits",
    "R": "Record the pass log",
    "1 to 6": "Layers",
    "G  V  H": "Sky grid; red night mode; hide the panels",
    "F1  F11  F12": "Help; full screen; screenshot",
    "Ctrl+S  O  Q": "Save; open; quit",
}


def actions(app: "App") -> dict[str, Callable[[], object]]:
    """By the key's name, after "control-" or "shift-" where that matters."""
    session, panels = app.session, app.panels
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
        **{
            prefix + key: partial(step, sign * seconds)
            for prefix, seconds in (("", 60), ("shift-", 3600), ("control-", 1))
            for key, sign in ((",", -1), (".", 1))
        },
        "page_up": session.previous_pass,
        "page_down": session.next_pass,
        "n": session.go_to_now,
        "o": session.go_to_observation,
        "c": lambda: session.cameras.switch(),
        "home": lambda: session.cameras.go_home(),
        "f": lambda: flip(session.cameras.goal, "follow"),
        **dict.fromkeys("+=", lambda: session.cameras.zoom(1)),
        "-": lambda: session.cameras.zoom(-1),
        "b": session.swap_orbits,
        "r": session.toggle_recording,
        **{str(number): partial(flip_layer, name) for number, name in enumerate(LAYERS, 1)},
        "g": partial(flip_layer, "grid"),
        "v": partial(flip_layer, "night_mode"),
        "h": partial(flip, panels, "hidden"),
        "f1": panels.toggle_help,
        "f11": app.window.toggle_full_screen,
        "f12": app.request_screenshot,
        "control-s": panels.save_scenario,
        "control-o": panels.open_scenario,
        "control-q": app.quit,
    }
