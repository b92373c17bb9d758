"""Rendered series through cameras that stamp the start, the middle or the end, and that round their exposures."""

import sys
import tempfile
from collections import Counter
from pathlib import Path

import numpy as np

from scripts.simulations import markdown
from scripts.simulations.catalogue import Catalogue
from tarvos3d.base.errors import collected_notices
from tarvos3d.formats.observations.options import TIME_MARKS, ReadOptions
from tarvos3d.inputs.photographs.measure import measure_frames, observations_of
from tarvos3d.photos.read.dial import unrounded_s
from tests.photos.passes import Camera
from tests.support.satellites import ALPS, made_up
from tests.support.tracks import tops_s

CASES = 12
_DIALS_S = (4, 5, 6, 8, 10, 13, 15)
_FRAMES, _DAYS = (3, 7), 3
_REVOLUTIONS_A_DAY, _MOST_ECCENTRICITY = (13.0, 15.4), 0.02
_PAUSES_S, _BEFORE_THE_TOP_S = (2, 12), (0, 90)
_WRONG_SIGMAS = 4
_HALF_A_STAMP_S = 0.5  # a stamp that is cut to whole seconds is early by so much, as a slow clock is


def report(catalogue: Catalogue, seed: int, cases: int) -> str:
    """The series are measured with no catalogue. Each one that is wrong is named on stderr."""
    rows = []
    for place, mark in enumerate(TIME_MARKS):
        counts = Counter(_outcome(mark, (seed, place, case)) for case in range(cases))
        rows.append((mark, *(str(counts[outcome]) for outcome in ("right", "told", "silent"))))
    return markdown.table(("The camera stamps the", "Times right", "Wrong, with a notice", "Wrong in silence"), rows)


def _outcome(mark: str, seed: tuple[int, ...]) -> str:
    random = np.random.default_rng(seed)
    orbit = made_up(
        random.uniform(*_REVOLUTIONS_A_DAY), random.uniform(0, _MOST_ECCENTRICITY), node=random.uniform(0, 360)
    )
    is_rounded, has_fraction = map(bool, random.integers(2, size=2))
    camera = Camera(TIME_MARKS[mark], 0.0 if has_fraction else _HALF_A_STAMP_S, is_rounded, has_fraction, field_deg=45)
    dials_s = random.choice(_DIALS_S, random.integers(*_FRAMES))
    first_s = next(iter(tops_s(orbit, ALPS, _DAYS))) - random.uniform(*_BEFORE_THE_TOP_S)
    with tempfile.TemporaryDirectory() as folder, collected_notices() as notices:
        starts_s, _ = camera.series(orbit, ALPS, first_s, dials_s, Path(folder), random.uniform(*_PAUSES_S))
        frames = measure_frames([folder], ReadOptions(ALPS))
    worst = 0.0
    for frame, start_s, dial_s in zip(frames, starts_s, dials_s, strict=True):
        for observation in observations_of([frame]):
            assert frame.exposure and observation.sigma_s
            length_s = unrounded_s(dial_s) if is_rounded else dial_s
            true_s = start_s + length_s * (observation.time > frame.exposure.start)
            worst = max(worst, abs(observation.time.timestamp() - true_s) / observation.sigma_s)
    if observations_of(frames) and worst < _WRONG_SIGMAS:
        return "right"
    is_told = any("then give `time_mark" in notice or "steady flight" in notice for notice in notices)
    print(f"{seed}: {camera}, {dials_s}: {worst:.0f} sigmas. {notices}", file=sys.stderr)
    return "told" if is_told else "silent"
