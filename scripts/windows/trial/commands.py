"""The commands, with the names that users give their files."""

import json
import math
import shutil
from contextlib import chdir
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from astropy.io import fits

from environment import ROOT
from tarvos3d.inputs.sources import EXAMPLE, subject_of
from tests.photos.raw_file import save_as_raw
from tests.photos.render import Shot
from tests.support import terminal
from tests.support.photographs import photograph
from windows.trial.wine import PICTURES, ZONE, Wine, expect

_SITE = "--site", "47.41116,9.5424,1100"
_WCS = {"CTYPE1": "RA---TAN", "CTYPE2": "DEC--TAN", "CRVAL1": 100, "CRVAL2": 0, "CDELT1": -0.04, "CDELT2": 0.04}
_TOLERANCE_S = 0.1
_TOLERANCE_DEG = 0.01
BLANK_PICTURE_BYTES = 100_000  # a picture with nothing in it packs into less


def _on_both(wine: Wine, *arguments: str) -> tuple[Any, Any]:
    """A command's JSON on Windows and on Linux."""
    on_windows = json.loads(wine.tarvos3d(*arguments, "--format", "json"))
    with chdir(wine.documents):
        return on_windows, terminal.tarvos3d(*arguments, "--format", "json").json


def _expect_near(found: list[float], wanted: list[float], tolerance: float, what: str) -> None:
    is_near = all(math.isclose(*pair, rel_tol=0, abs_tol=tolerance) for pair in zip(found, wanted, strict=False))
    expect(is_near and len(found) == len(wanted) > 0, f"{what} are {found}, and on Linux {wanted}")


def passes_are_those_of_linux(wine: Wine) -> None:
    tops_s = [
        [datetime.fromisoformat(one["culmination"]["time"]).timestamp() for one in answer["passes"]]
        for answer in _on_both(wine, "passes")
    ]
    _expect_near(*tops_s, _TOLERANCE_S, "the passes")
    table = wine.tarvos3d("passes", "--tz", "local")
    local_tops = [datetime.fromtimestamp(top_s, ZoneInfo(ZONE)).strftime("%H:%M:") for top_s in tops_s[0]]
    text = table.decode("cp1252")  # what Windows writes to a pipe
    expect("° " in text and any(top in text for top in local_tops), f"the table is\n{text}")


def only_inputs_are_patterns(wine: Wine) -> None:
    (mine := wine.documents / "night1.csv").write_text("mine")
    wine.tarvos3d("passes", "-o", "night[1].csv")
    expect(mine.read_text() == "mine" and mine.with_name("night[1].csv").exists(), "night[1].csv was a pattern")
    wine.tarvos3d("fit", "-o", "Bahn für heute.tle")
    wine.tarvos3d("identify", "--elements", "Bahn*.tle")
    wine.tarvos3d("passes", "-o", "20:05.csv", code=2)


def a_catalogue_is_fetched_and_used(wine: Wine) -> None:
    wine.tarvos3d("download", "visual")
    answer = json.loads(wine.tarvos3d("tonight", "--site", "Zürich", "--format", "json"))
    expect("passes" in answer, f"tonight gives {answer}")
    wine.tarvos3d("transits", *_SITE, "--days", 2)


def photographs_are_measured_as_on_linux(wine: Wine) -> None:
    orbit = subject_of(EXAMPLE).orbits[0]
    photograph(orbit, EXAMPLE.site, orbit.epoch_s, wine.documents / "Überflug")
    declinations_deg = [
        [one["dec_deg"] for one in answer["observations"]]
        for answer in _on_both(wine, "measure", "Überflug/IMG_*.JPG", *_SITE)
    ]
    _expect_near(*declinations_deg, _TOLERANCE_DEG, "the measured declinations")


def other_kinds_of_file_are_read(wine: Wine) -> None:
    """Each has a library of its own, which the build has pruned."""
    (folder := wine.documents / "kinds").mkdir()
    shutil.copy(ROOT / "tests" / "photos" / "read" / "turned.heic", folder)
    shot = Shot(size=(900, 600), field_deg=35).trail((150, 200), (300, 254))
    save_as_raw(shot, folder / "raw.dng")
    header = fits.Header({"DATE-OBS": "2024-03-09T19:30:12", "EXPTIME": 5, **_WCS})
    fits.writeto(folder / "solved.fits", shot.pixels(), header)
    counts = [
        [len(frame["trails"]) + bool(frame["centre"]) for frame in answer["frames"]]
        for answer in _on_both(wine, "measure", "kinds", "--tz", "UTC", "--direction", "right")
    ]
    expect(counts[0] == counts[1], f"{counts[0]} things are found in the pictures, and on Linux {counts[1]}")


def a_chart_and_a_screenshot_are_drawn(wine: Wine) -> None:
    wine.tarvos3d("passes", "--days", 1, "--chart", "chart.png")
    wine.tarvos3d("--screenshot", "screenshot.png")
    for name in ("chart.png", "screenshot.png"):
        shutil.copy(wine.documents / name, PICTURES)
    expect((PICTURES / "screenshot.png").stat().st_size > BLANK_PICTURE_BYTES, "the screenshot is blank")


def a_report_and_a_sheet_are_written_in_german(wine: Wine) -> None:
    """They need the templates, the translation, and what the build has left of Babel's dates."""
    wine.tarvos3d("report", "--lang", "de", "-o", "Bericht.html")
    wine.tarvos3d("passes", "--visible", "--days", 1, "--lang", "de", "--format", "html", "-o", "Blatt.html")
    for name in ("Bericht.html", "Blatt.html"):
        page = (wine.documents / name).read_text(encoding="utf-8")
        expect("Standort" in page and ". September 2021" in page, f"{name} is not in German")


STEPS = (
    passes_are_those_of_linux,
    only_inputs_are_patterns,
    a_catalogue_is_fetched_and_used,
    photographs_are_measured_as_on_linux,
    a_chart_and_a_screenshot_are_drawn,
    a_report_and_a_sheet_are_written_in_german,
)
