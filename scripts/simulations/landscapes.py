"""False and missed trails in rendered night landscapes."""

import sys
import tempfile
from collections import Counter
from pathlib import Path

import numpy as np

from scripts.simulations import markdown
from scripts.simulations.catalogue import Catalogue
from tarvos3d.formats.observations.options import ReadOptions
from tarvos3d.inputs.photographs.measure import measure_frames
from tarvos3d.photos.frame import Frame
from tests.photos.landscapes import QUALITY, Landscape, landscape

CASES = 200
_FIRST_PICTURE = 3000  # past those that the tests use
_ON_THE_TRAIL_PX = 6
_POINTS_ALONG_TRAIL = 1000
_WRONG_SIGMAS = 4


def report(catalogue: Catalogue, seed: int, cases: int) -> str:
    """The pictures need no catalogue. Each one with a fault is named on stderr, by the seed that draws it."""
    counts: Counter[str] = Counter()
    errors_px, satellites, first = [], 0, _FIRST_PICTURE + seed * cases
    with tempfile.TemporaryDirectory() as folder:
        for picture in range(first, first + cases):
            truth = landscape(picture)
            (frame,) = measure_frames([truth.shot.save(Path(folder, "a.jpg"), QUALITY)], ReadOptions())
            faults, own_errors_px = score(frame, truth)
            counts.update(fault.split(":")[0] for fault in faults)
            satellites += truth.ends_px is not None
            errors_px += own_errors_px
            if faults:
                scene = f"{truth.sky}, {truth.decoy}, {truth.peak_sigmas:.0f} sigmas"
                print(f"{picture}: {scene}: {'; '.join(faults)}", file=sys.stderr)
    found = satellites - counts["set aside"] - counts["missed"]
    rows = (
        (
            f"{cases} frames",
            f"{cases - counts['not solved']} solved. {counts['false trail']} list a false trail, "
            f"and in {counts['false trail chosen']} it is the one chosen",
        ),
        (f"{satellites} satellites", f"{found} found, {counts['set aside']} set aside, {counts['missed']} missed"),
        (f"Their {2 * found} ends", f"{counts['end left out']} left out as hidden or fading"),
        (
            f"The {len(errors_px)} ends measured",
            f"Median error {markdown.median(errors_px, ' px')}, nine in ten within "
            f"{markdown.nine_in_ten(errors_px, ' px')}. {counts['end wrong']} beyond four sigmas",
        ),
    )
    return markdown.table(("Of", "Result"), rows)


def score(frame: Frame, truth: Landscape) -> tuple[list[str], list[float]]:
    """What went wrong, and the error of each end that was measured."""
    faults, errors_px = ["not solved"] if frame.plate is None else [], []
    true = [trail for trail in frame.candidates if _lies_on(trail.ends_px, truth.ends_px)]
    if frame.plate and any(trail not in true for trail in frame.trails):
        faults.append("false trail")
    if frame.trail and not any(map(frame.trail.is_same_line, true)) and not all(end.flaw for end in frame.trail.ends):
        faults.append("false trail chosen")
    if truth.ends_px is None:
        return faults, errors_px
    if not true or true[0].doubt:
        return [*faults, f"set aside: {true[0].doubt}" if true else "missed"], errors_px
    for end in true[0].ends:
        error_px = float(np.hypot(*(truth.ends_px - end.point_px).T).min())
        if end.flaw:
            faults.append(f"end left out: {end.flaw}")
            continue
        errors_px.append(error_px)
        if error_px > _WRONG_SIGMAS * end.sigma_px:
            faults.append(f"end wrong: {error_px:.1f} px, with a sigma of {end.sigma_px:.1f}")
    return faults, errors_px


def _lies_on(ends_px: np.ndarray, true_px: np.ndarray | None) -> bool:
    if true_px is None:
        return False
    points = np.linspace(*true_px, _POINTS_ALONG_TRAIL)
    return bool(np.hypot(*(points - ends_px.mean(axis=0)).T).min() < _ON_THE_TRAIL_PX)
