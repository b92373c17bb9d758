"""Time and memory for measuring one 24-megapixel JPEG. Run from the checkout: python -m scripts.benchmarks.photos"""

import multiprocessing
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

_ENDS_PX = (1500.0, 900.0), (2500.0, 1250.0)


def run() -> None:
    # Each step has a new process, so that rendering does not count towards the peak memory.
    with tempfile.TemporaryDirectory() as folder:
        for step in (_render, _measure):
            with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
                pool.submit(step, Path(folder, "frame.jpg")).result()


def _render(file: Path) -> None:
    """This also leaves the star index in the cache."""
    from tests.photos.render import Shot

    shot = Shot(size=(6000, 4000), field_deg=60, distortion=-0.03, exposure_s=10, blur_px=1.8, noise=5, star_peak=150)
    shot.trail(*_ENDS_PX, sag_px=-6).milky_way().clouds(below=0.55).ridge().town()
    shot.tree(5000, 3000, 400).hot_pixels(200).save(file)


def _measure(file: Path) -> None:
    started_s = time.perf_counter()
    from tarvos3d.formats.observations.options import ReadOptions
    from tarvos3d.inputs.photographs.measure import measure_frames

    print(f"Photographs: imports {time.perf_counter() - started_s:.2f} s")
    for label in ("first frame, with loading the star index", "each further frame"):
        started_s, cpu_s = time.perf_counter(), time.process_time()
        (frame,) = measure_frames([file], ReadOptions(direction="right"))
        took = f"{time.perf_counter() - started_s:.2f} s ({time.process_time() - cpu_s:.2f} s of CPU)"
        if frame.problem:
            raise SystemExit(frame.problem)
        print(f"  24 megapixels, {label}: {took}, ends within {abs(frame.ends_px - _ENDS_PX).max():.2f} px")
    if sys.platform != "win32":
        import resource

        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        print(f"  peak memory: {peak / (2**20 if sys.platform == 'darwin' else 2**10):.0f} MB")


if __name__ == "__main__":
    run()
