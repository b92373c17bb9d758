"""The real window at 1280×720. Under Xvfb that is software rendering: xvfb-run python scripts/benchmark.py --window

Each run is a process of its own, so that another checkout, from commit 1f763ea on, can take turns with this one.
"""

import json
import os
import statistics
import subprocess
import sys
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
_RUNS, _STARTS_A_RUN = 5, 2
_SETTLING_S, _TIMED_S, _IDLE_S = 2.0, 3.0, 4.0
_NOON_S = 1_631_966_400.0  # of the example's day: the ISS is over the South Atlantic, in sunlight
_AWAY_S = 60.0  # long enough for another camera's pictures to be let go


def _resident_mb(field: str = "VmRSS") -> float:
    """Only Linux tells it so simply."""
    status = Path("/proc/self/status")
    return int(status.read_text().split(f"{field}:")[1].split()[0]) / 1024 if status.exists() else float("nan")


def _measure_start(started_s: float) -> None:
    """The program as a user starts it, up to its first frame."""
    from importlib.util import find_spec

    from tarvos3d.cli.main import main

    figures: dict[str, float] = {}

    def note(name: str) -> None:
        figures.setdefault(f"{name}, s", time.time() - started_s)
        figures.setdefault(f"{name}, processor s", time.process_time())

    def stop_at_the_first_frame() -> None:
        from tarvos3d.view.app import App

        def run(app) -> None:
            app.draw_still()
            app.window.base.graphicsEngine.flip_frame()
            note("Something in the window")
            note("First frame")
            print(json.dumps(figures))

        App.run = run

    if find_spec("tarvos3d.view.splash"):
        from tarvos3d.view.splash import Splash

        draw, show_during = Splash.draw, Splash.show_during
        Splash.draw = lambda splash: (draw(splash), note("Something in the window"))
        Splash.show_during = lambda splash, work: (show_during(splash, work), stop_at_the_first_frame())[0]
    else:
        stop_at_the_first_frame()
    sys.argv[1:] = []
    main()


def _run_for(app, seconds: float, is_used: bool = True) -> tuple[float, float]:
    """The program's own loop. Returns its frames and its processor time, both for each second."""
    frame, frames = app.frame, 0
    started_s, processor_s = time.perf_counter(), time.process_time()

    def counted(*arguments, **keywords) -> None:
        nonlocal frames
        frame(*arguments, **keywords)
        frames += 1
        app.running = time.perf_counter() - started_s < seconds

    app.frame, app.running, app.draw_still = counted, True, lambda: None
    app.window.is_stirred = lambda: is_used  # as if the pointer moved all the time, or never
    app.run()
    del app.frame, app.draw_still
    app.running, took_s = True, time.perf_counter() - started_s
    return frames / took_s, (time.process_time() - processor_s) / took_s


def _measure_scenes(catalogue: str) -> None:
    from tarvos3d import read_elements
    from tarvos3d.inputs.sources import EXAMPLE, Published, subject_of
    from tarvos3d.session.scenario import Scenario
    from tarvos3d.session.session import Session
    from tarvos3d.view import app as frame_loop

    sighting = EXAMPLE.sightings[0] if hasattr(EXAMPLE, "sightings") else EXAMPLE.sighting
    session = Session(Scenario(EXAMPLE.site, EXAMPLE, sighting.time), subject_of(EXAMPLE), announce=lambda line: None)
    app, figures = frame_loop.App(session, (1280, 720), offscreen=False), {}
    if hasattr(frame_loop, "warm_all"):  # once, and not at each start of the loop
        frame_loop.warm_all()
        frame_loop.warm_all = lambda: None

    def measure(name: str, camera: str, time_s: float) -> None:
        session.world.clock.jump(time_s)
        session.cameras.goal.camera = camera
        session.cameras.settle()
        app.draw_finished()
        app.frame(_AWAY_S)
        session.world.clock.jump(time_s)
        _run_for(app, _SETTLING_S)
        rate, load = _run_for(app, _TIMED_S)
        figures[f"{name}, frames/s"], figures[f"{name}, processor ms a frame"] = rate, 1000 * load / rate
        figures[f"{name}, MB"] = _resident_mb()

    measure("Free camera", "free", sighting.time.timestamp())
    for name, is_paused in (("Left alone in real time", False), ("Left alone and paused", True)):
        session.world.clock.paused = is_paused
        _run_for(app, _IDLE_S * (not is_paused), is_used=False)
        figures[f"{name}, cores"] = _run_for(app, _TIMED_S, is_used=False)[1]
    session.world.clock.paused = False
    measure("Surface camera", "surface", sighting.time.timestamp())
    measure("Chase camera by night", "chase", sighting.time.timestamp())
    measure("Chase camera by day", "chase", _NOON_S)
    orbits = read_elements(catalogue)
    session.catalogue.show(None, Published(tuple(orbits)))
    session.catalogue.choose(orbits[0])
    measure("Free camera with the catalogue", "free", session.catalogue.date_s)
    figures["The most at any moment, MB"] = _resident_mb("VmHWM")
    print(json.dumps(figures))


def _figures_of(checkout: Path, *arguments: object) -> dict[str, float]:
    environment = os.environ | {"PYTHONPATH": str(checkout), "OPENBLAS_NUM_THREADS": "1"}
    environment["TARVOS3D_HOME"] = str(Path(os.environ["TARVOS3D_HOME"], "here" if checkout == ROOT else "there"))
    command = [sys.executable, "-P", __file__, *map(str, arguments)]
    done = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
    if done.returncode or not done.stdout.endswith("}\n"):
        raise SystemExit(f"The window of {checkout} did not run.\n{done.stderr}")
    return json.loads(done.stdout.splitlines()[-1])


def run(catalogue: Path, against: Path | None = None) -> None:
    """Prints the median and the range of each figure, and its ratio to that of the other checkout."""
    runs: dict[Path, dict[str, list[float]]] = {
        checkout: {} for checkout in (ROOT, against and against.resolve()) if checkout
    }
    for checkout in runs:
        _figures_of(checkout, "start", time.time())  # which compiles
    for _ in range(_RUNS):
        for kind in ["start"] * _STARTS_A_RUN + ["scenes"]:
            for checkout, figures in runs.items():
                for name, value in _figures_of(checkout, kind, time.time() if kind == "start" else catalogue).items():
                    figures.setdefault(name, []).append(value)
    for name in runs[ROOT]:
        sides = [figures[name] for figures in runs.values()]
        medians = [statistics.median(side) for side in sides]
        texts = [f"{statistics.median(side):.3g} ({min(side):.3g} to {max(side):.3g})" for side in sides]
        print(f"{name}: {' against '.join(texts)}" + (f"; ratio {medians[0] / medians[1]:.2f}" if against else ""))


if __name__ == "__main__":
    if sys.argv[1] == "start":
        _measure_start(float(sys.argv[2]))
    else:
        _measure_scenes(sys.argv[2])
