"""How long `tarvos3d passes` takes, as a multiple of the import of numpy and numba. Another checkout can take turns."""

import os
import subprocess
import sys
import time
from pathlib import Path
from statistics import median

import numpy as np

_ROOT = Path(__file__).resolve().parents[2]
_IMPORT, _PASSES = ("-c", "import numpy, numba"), ("-m", "tarvos3d", "passes")
_COMPILATIONS, _WARM_RUNS = 3, 15
_FIRST_LIMIT = 25
_IMPORTS_AROUND = 3  # before a compilation, and one fewer after it: the machine's speed changes within seconds


def _seconds(arguments: tuple[str, ...], checkout: Path, cache: Path) -> tuple[float, float]:
    """By the clock, and of CPU. Windows does not count a child's CPU time."""
    environment = {
        **os.environ,
        "PYTHONPATH": str(checkout),
        "PYTHONDONTWRITEBYTECODE": "",  # an install has its bytecode
        "OPENBLAS_NUM_THREADS": "1",  # as the command sets it
        "NUMBA_CACHE_DIR": str(cache),
    }
    before, started_s = os.times(), time.perf_counter()
    subprocess.run([sys.executable, *arguments], cwd=checkout, env=environment, capture_output=True, check=True)
    wall_s, after = time.perf_counter() - started_s, os.times()
    cpu_s = after.children_user + after.children_system - before.children_user - before.children_system
    return wall_s, cpu_s or np.nan


def _run_beside_imports(checkout: Path, cache: Path, imports: int) -> tuple[float, float, float]:
    """The seconds by the clock, their multiple of the import's, and that multiple in CPU time."""
    imports_s = [_seconds(_IMPORT, checkout, cache) for _ in range(imports)]
    wall_s, cpu_s = _seconds(_PASSES, checkout, cache)
    imports_s += [_seconds(_IMPORT, checkout, cache) for _ in range(imports - 1)]
    import_wall_s, import_cpu_s = np.mean(imports_s, axis=0)
    return wall_s, wall_s / import_wall_s, cpu_s / import_cpu_s


def _report(title: str, checkouts: list[Path], caches: list[Path], imports: int, limit: float | None = None) -> None:
    """Each checkout runs once with each of the caches."""
    rounds = [
        [_run_beside_imports(checkout, cache / str(place), imports) for place, checkout in enumerate(checkouts)]
        for cache in caches
    ]
    print(f"\n{title} (median of {len(rounds)}" + (f"; limit {limit:g}×)" if limit else ")"))
    for checkout, runs in zip(checkouts, zip(*rounds, strict=True), strict=True):
        walls_s, ratios, cpu_ratios = zip(*runs, strict=True)
        spread = f"from {min(ratios):.2f} to {max(ratios):.2f}; CPU {median(cpu_ratios):.2f}×"
        verdict = "  MISSED" if limit and checkout == _ROOT and median(ratios) > limit else ""
        print(
            f"  {median(walls_s):6.2f} s {median(ratios):6.2f}× the import ({spread})  {checkout}{verdict}", flush=True
        )


def run(scratch: Path, beside: Path | None) -> None:
    checkouts = [_ROOT, beside.resolve()] if beside else [_ROOT]
    caches = [scratch / f"start-{count}" for count in range(_COMPILATIONS)]
    _report("tarvos3d passes, the first time, which compiles", checkouts, caches, _IMPORTS_AROUND, _FIRST_LIMIT)
    _report("tarvos3d passes afterwards", checkouts, caches[:1] * _WARM_RUNS, imports=1)
