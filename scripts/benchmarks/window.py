"""The real window at 1280×720. Under Xvfb that is software rendering: xvfb-run python scripts/benchmark.py --window"""

import statistics
import subprocess
import sys
import time
from pathlib import Path

_FIRST_FRAME = """
from tarvos3d.cli.main import main
from tarvos3d.view.app import App
App.run = lambda app: (app.draw_still(), app.window.base.graphicsEngine.flip_frame(), print(flush=True))
main()
"""
_SECONDS = 4


def first_frame_s() -> float:
    started_s = time.perf_counter()
    with subprocess.Popen([sys.executable, "-c", _FIRST_FRAME], stdout=subprocess.PIPE) as program:
        if not program.stdout.readline():
            raise SystemExit("The window did not open.")
        return time.perf_counter() - started_s


def frames_per_s(app, seconds: float) -> float:
    app.draw_finished()
    started_s = last_s = time.perf_counter()
    frames = 0
    while last_s - started_s < seconds:
        now_s = time.perf_counter()
        app.frame(now_s - last_s)
        frames, last_s = frames + 1, now_s
    return frames / (last_s - started_s)


def update_and_sync_ms(app) -> float:
    started_s = time.perf_counter()
    for _ in range(600):
        app.session.update(1 / 60)
        app.scene.sync(app.session, app.window.size_px, app.window.scale, 1 / 60)
    return (time.perf_counter() - started_s) / 600 * 1000


def resident_mb() -> float:
    """Only Linux tells it so simply."""
    status = Path("/proc/self/status")
    return int(status.read_text().split("VmRSS:")[1].split()[0]) / 1024 if status.exists() else float("nan")


def report(app, scene: str, start_s: float) -> None:
    session = app.session
    for camera in ("free", "surface", "chase"):
        session.cameras.goal.camera = camera
        session.cameras.settle()
        for speed in (1, 360_000):
            session.world.clock.jump(start_s)
            session.world.clock.run_at(speed)
            rate = frames_per_s(app, _SECONDS)
            session.world.clock.jump(start_s)
            cost_ms = update_and_sync_ms(app)
            print(f"{scene}, {camera} camera, {speed}x: {rate:.1f} frames/s; update and sync {cost_ms:.2f} ms")


def run(catalogue: Path | None, minutes: float) -> None:
    print(f"First frame, median of five starts: {statistics.median(first_frame_s() for _ in range(5)):.2f} s")

    from tarvos3d import read_elements
    from tarvos3d.inputs.sources import EXAMPLE, Published, subject_of
    from tarvos3d.session.scenario import Scenario
    from tarvos3d.session.session import Session
    from tarvos3d.view.app import App

    scenario = Scenario(EXAMPLE.site, EXAMPLE, EXAMPLE.sightings[0].time)
    session = Session(scenario, subject_of(EXAMPLE), announce=lambda line: None)
    app = App(session, (1280, 720), offscreen=False)
    print(f"Renderer: {app.window.base.win.gsg.driver_renderer}")
    report(app, "The example", scenario.time.timestamp())
    if minutes:
        sizes_mb = []
        for _ in range(10):
            session.cameras.switch()
            frames_per_s(app, minutes * 6)
            sizes_mb.append(f"{resident_mb():.0f}")
        print(f"Memory through {minutes:g} minutes at full speed, MB: {' '.join(sizes_mb)}")
    if catalogue:
        orbits = read_elements(catalogue)
        session.catalogue.show(None, Published(tuple(orbits)))
        session.catalogue.choose(orbits[0])
        report(app, f"{len(orbits):,} satellites", session.catalogue.date_s)
