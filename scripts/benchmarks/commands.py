"""Whole commands in processes of their own, the fits, and how the search scales. Each beside its limit."""

import json
import os
import subprocess
import sys
from dataclasses import replace
from datetime import timedelta
from itertools import product
from pathlib import Path
from statistics import mean, median

import tarvos3d
from benchmarks.workload import SITE, Workload, timed
from tarvos3d.base.folders import MODELS_DIR, TEXTURES_DIR
from tarvos3d.formats.observations.file import observations_csv
from tarvos3d.orbits.catalogue import Catalogue
from tarvos3d.orbits.elements import MeanElements
from tarvos3d.orbits.sgp4_orbit import Sgp4Orbit
from tarvos3d.passes.names import ISS
from tarvos3d.world.entities import Swarm
from tarvos3d.world.world import World

_ROOT = Path(tarvos3d.__file__).parents[1]
_RUNS = 15  # of a command that takes about a second
# A process counts its parent's memory as its own peak, so a small one stands between.
_FOR_PEAK_MEMORY = """
import resource, subprocess, sys
subprocess.run([sys.executable, *sys.argv[1:]], check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))
"""


def _python(*arguments):
    command = [sys.executable, *map(str, arguments)]
    environment = {**os.environ, "PYTHONDONTWRITEBYTECODE": ""}  # an install has its bytecode
    return subprocess.run(command, cwd=_ROOT, env=environment, capture_output=True, check=True).stdout


def _row(title: str, value: float, limit: float, unit: str, spread: str = "") -> None:
    verdict = "" if value <= limit else "  MISSED"
    print(f"  {title:52}{value:9.2f} {unit:3} limit {limit:g}{verdict}{spread}", flush=True)


def _repeated_row(title: str, values: list[float], limit: float, unit: str) -> None:
    spread = f"  (median of {len(values)}, from {min(values):.2f} to {max(values):.2f})"
    _row(title, median(values), limit, unit, spread)


def _commands(work: Workload, scratch: Path) -> None:
    (orbit,) = work.fresh(1, low=True)
    track, catalogue = scratch / "track.csv", ("--elements", work.path.resolve(), "--format", "json")
    track.write_text("".join(observations_csv(work.track(orbit, work.tops(orbit, 3)[0], 10))), encoding="utf-8")
    runs = [timed(_python, "-m", "tarvos3d", "identify", track, *catalogue, "--clock-offset", 132) for _ in range(3)]
    numbers = {one.norad_id for one in work.orbits if one.elements == orbit.elements}
    if not numbers & {match["norad_id"] for match in json.loads(runs[0].result)["matches"]}:
        raise SystemExit("identify did not find the satellite.")
    _row("tarvos3d identify, whole catalogue", median(one.wall_s for one in runs), 3, "s")

    since = "--site", f"{SITE.lat_deg},{SITE.lon_deg}", "--start", work.start.isoformat()
    runs = [
        timed(_python, "-m", "tarvos3d", "tonight", "--elements", work.path.resolve(), *since) for _ in range(_RUNS)
    ]
    _repeated_row("tarvos3d tonight, whole catalogue", [one.wall_s for one in runs], 1.2, "s")

    if sys.platform != "win32":  # which has no `resource` module
        five_days = *since, "--days", 5, "-o", scratch / "passes.json"
        command = "-c", _FOR_PEAK_MEMORY, "-m", "tarvos3d", "passes", *catalogue, *five_days
        runs = [timed(_python, *command) for _ in range(5)]
        _repeated_row("tarvos3d passes, whole catalogue, 5 days, as JSON", [one.wall_s for one in runs], 5, "s")
        _row("The same, in memory", max(float(one.result) for one in runs), 440, "MB")


def _world(work: Workload) -> None:
    """Five seconds of frames, in which 21 days go by."""
    (orbit,) = work.fresh(1, low=True)
    world = World(SITE, [orbit], work.start.timestamp(), announce=lambda line: None)
    world.swarm = Swarm(Catalogue(work.orbits))
    world.clock.run_at(360_000)
    means_ms = []
    for _ in range(5):
        world.clock.jump(work.start.timestamp())
        means_ms.append(1000 * mean(timed(world.update, 1 / 60).wall_s for _ in range(300)))
    _repeated_row("World's update, whole catalogue, 360,000× (mean)", means_ms, 3, "ms")


def _fits(work: Workload) -> None:
    one_pass_s, two_weeks_s = [], []
    for orbit in work.fresh(5, low=True):
        tops = work.tops(orbit, 16)
        nights = {min(tops, key=lambda top: abs(top - tops[0] - timedelta(days=day))) for day in (0, 1, 4, 9, 14)}
        one_pass_s.append(timed(tarvos3d.fit_orbit, work.track(orbit, tops[0], 20)).wall_s)
        fit = timed(tarvos3d.fit_orbit, [one for top in sorted(nights) for one in work.track(orbit, top, 6)])
        if abs(fit.result.orbit.height_km - orbit.elements.moved_to(fit.result.orbit.epoch_s).height_km) > 1:
            raise SystemExit("The fit did not find the orbit.")
        two_weeks_s.append(fit.wall_s)
    _row("Fit of one pass, 20 points (slowest of 5)", max(one_pass_s), 0.3, "s")
    _row("Fit of two weeks, 30 points (slowest of 5)", max(two_weeks_s), 5, "s")


def _sightings(work: Workload, scratch: Path) -> None:
    fits_s = []
    for orbit in work.fresh(5, low=True):
        tops = work.tops(orbit, 4)
        second = min(tops[1:], key=lambda top: abs(top - tops[0] - timedelta(days=1)))
        lines = [work.noted(orbit, top) for top in (tops[0], second)]
        fit = timed(tarvos3d.fit_sightings, [tarvos3d.parse_sighting(line) for line in lines], SITE)
        if not any(abs(one.orbit.height_km - orbit.height_km) < 20 for one in fit.result.orbit.possibilities):
            raise SystemExit("The sightings did not give the orbit.")
        fits_s.append(fit.wall_s)
    _row("Fit of two sightings by eye (slowest of 5)", max(fits_s), 2, "s")
    flags = "--site", f"{SITE.lat_deg},{SITE.lon_deg}", *(f"--sighting={line}" for line in lines)
    runs = [timed(_python, "-m", "tarvos3d", "passes", *flags) for _ in range(3)]
    _row("tarvos3d passes, from two sightings by eye", median(one.wall_s for one in runs), 2, "s")


def _sightings_of_one_pass(work: Workload) -> None:
    for (count, limit_s), by_eye in product(((4, 1), (40, 10)), (True, False)):
        fits_s = []
        for orbit in work.fresh(5, low=True):
            fit = timed(tarvos3d.fit_sightings, work.snapped(orbit, work.tops(orbit, 4)[0], count, by_eye), SITE)
            height = fit.result.estimates["height_km"]
            if abs(height.value - orbit.height_km) > 4 * height.sigma:
                raise SystemExit("The sightings of one pass did not give the height.")
            fits_s.append(fit.cpu_s)
        kind = "sightings" if by_eye else "snapshots"
        _row(f"Fit of {count} {kind} in a pass (CPU, slowest of 5)", max(fits_s), limit_s, "s")


def _transits(work: Workload) -> None:
    elements = MeanElements(work.start.timestamp(), 15.5, 0.0005, 51.64, 200, 40, 10, 1e-4)
    stations = [Sgp4Orbit(replace(elements, node_deg=node_deg), norad_id=ISS) for node_deg in range(0, 360, 40)]
    runs = [timed(tarvos3d.find_transits, station, SITE, work.start, 30) for station in stations]
    if not all(one.result for one in runs):
        raise SystemExit("A month passed without a transit.")
    _row("Transits of the ISS, 30 days", 1000 * median(one.wall_s for one in runs), 50, "ms")


def _scaling(work: Workload) -> None:
    def search_s(satellites: int, days: float) -> float:
        return min(timed(tarvos3d.find_passes, work.fresh(satellites), SITE, work.start, days).cpu_s for _ in range(3))

    base_s = search_s(300, 1)
    _row("Ten times the days takes", search_s(300, 10) / base_s, 12, "×")
    _row("Ten times the satellites takes", search_s(3000, 1) / base_s, 12, "×")


def _size() -> None:
    folders = _ROOT / "tarvos3d", MODELS_DIR, TEXTURES_DIR
    files = {path for folder in folders for path in folder.rglob("*") if "__pycache__" not in path.parts}
    size_mb = sum(path.stat().st_size for path in files if path.is_file()) / 2**20
    print(f"  The package, with its models and textures: {size_mb:.1f} MB")


def run(work: Workload, scratch: Path) -> None:
    print("\nCommands, fits and scaling")
    _commands(work, scratch)
    _world(work)
    _fits(work)
    _sightings(work, scratch)
    _sightings_of_one_pass(work)
    _transits(work)
    _scaling(work)
    _size()
