"""The report, against orbits that are known."""

import io
import re
import shutil
import subprocess
import sys
from dataclasses import replace
from datetime import datetime
from xml.etree import ElementTree
from zoneinfo import ZoneInfo

import pytest
from PIL import Image

from tarvos3d import InputError, Observation, Site, find_passes, parse_sighting, write_report
from tarvos3d.formats.elements.tle import tle_text
from tarvos3d.formats.observations.file import observations_csv
from tarvos3d.handouts.report.parts import table
from tarvos3d.inputs import examples
from tarvos3d.inputs.sources import EXAMPLE, subject_of
from tests.support import browser, truth
from tests.support.display import require
from tests.support.pages import Page
from tests.support.photographs import photograph
from tests.support.satellites import START, made_up
from tests.support.terminal import tarvos3d

HOSTILE = "=1+1<img src=x>&"
CAPE, CAPE_ZONE = Site(-33.9321, 18.6543, 40), ZoneInfo("Africa/Johannesburg")
ORBIT = made_up(motion=15.0, inclination=70, name=HOSTILE, norad_id=70_123)
HOME = "--site", "47.41116,9.5424,1100"
SEEN = "--sighting", "2021-09-18T18:55:20Z, high, SSE, left"


def report(*arguments):
    result = tarvos3d("report", *arguments)
    assert result.code == 0, result.err
    return Page(result.out)


def observed(pass_, late_s=0.0):
    """Skyfield's positions."""
    for after_s in range(-90, 91, 30):
        time_s = round(pass_.culmination.time.timestamp()) + after_s
        ra, dec, _ = truth.seen(ORBIT, CAPE, time_s).radec()
        yield Observation(truth.at(time_s + late_s), ra.hours * 15, dec.degrees, CAPE, 0.02, 0.2)


@pytest.fixture(scope="module")
def high_passes():
    return [pass_ for pass_ in find_passes(ORBIT, CAPE, START, 4) if pass_.peak.alt_deg > 30]


@pytest.fixture(scope="module")
def two_passes(high_passes, tmp_path_factory):
    path = tmp_path_factory.mktemp("report") / "report.html"
    write_report(path, [*observed(high_passes[0]), *observed(high_passes[1])], orbits=[ORBIT], coordinates=False)
    return Page(path.read_text(encoding="utf-8"))


def test_the_example_has_the_figures_of_the_thesis_and_credits_it():
    page = report()
    page.assert_it_loads_nothing()
    assert "The orbit of the ISS" in page.text and "423 ± 11 km" in page.text and "Joshua Dreier" in page.text
    rows = page.table("measurements")
    assert len(rows) == 9 and rows[0]["Time (Europe/Zurich)"] == "2021-09-18 20:56:12"
    assert float(rows[0]["Altitude °"]) == pytest.approx(30.55, abs=0.5)
    assert "47.4112° N" in page.text and "holds the coordinates" in page.text
    assert "about two minutes fast" in page.text and "not compared with published ones" in page.text


def test_the_orbit_and_its_passes_are_the_true_ones_in_local_time(two_passes):
    height, inclination, *_ = two_passes.table("orbit")
    assert float(height["Published"]) == pytest.approx(ORBIT.height_km, abs=0.1)
    assert float(height["Found"]) == pytest.approx(ORBIT.height_km, abs=0.5)
    assert float(inclination["Found"]) == pytest.approx(70, abs=0.05)
    rows = two_passes.table("comparison")
    assert len(rows) > 10
    for row in rows[:5]:
        time = datetime.fromisoformat(row[f"Highest at ({CAPE_ZONE})"]).replace(tzinfo=CAPE_ZONE)
        alt, _, _ = truth.seen(ORBIT, CAPE, time.timestamp()).altaz()
        assert alt.degrees == pytest.approx(float(row["Altitude °"]), abs=0.2) and abs(float(row["Δ time s"])) < 10


def test_a_later_pass_is_held_against_the_prediction_from_the_first(two_passes):
    (row,) = two_passes.table("seen")
    assert abs(float(row["Late by, s"])) < 3 * float(row["± s of the prediction"])
    assert "A single pass." not in two_passes.text


def test_names_stay_text_and_the_coordinates_stay_out(two_passes):
    two_passes.assert_it_loads_nothing()
    assert f"The orbit of {HOSTILE}" in two_passes.text
    files = b"".join(data for name, data in two_passes.downloads.items() if name.endswith(".csv")).decode()
    assert not re.search(r"33\.932|18\.654", two_passes.text + files)
    link = table("names", ("Name", ">Number"), [[HOSTILE, "-1.5"]], "").downloads[0]
    assert Page(f'<a download="names.csv" href="{link.address}">').table("names") == [
        {"Name": f"'{HOSTILE}", "Number": "-1.5"}
    ]


def test_every_figure_and_table_is_a_file_of_its_own(two_passes):
    files = two_passes.downloads
    figures = [name.removesuffix(".svg") for name in files if name.endswith(".svg")]
    assert len(figures) == two_passes.html.count("<svg") >= 11 and "globe" in figures
    for name in figures:
        assert ElementTree.fromstring(files[f"{name}.svg"]).tag.endswith("svg")
        assert Image.open(io.BytesIO(files[f"{name}.png"])).width > 700
    assert len([name for name in files if name.endswith(".csv")]) >= two_passes.html.count("<table")


@pytest.mark.parametrize(("late_s", "words"), [(40, "late, as from a clock that is fast"), (-40, "early, as from")])
def test_a_wrong_clock_is_named_and_shows_in_the_comparison(high_passes, tmp_path, late_s, words):
    (tmp_path / "seen.csv").write_text("".join(observations_csv(list(observed(high_passes[0], late_s)))))
    (tmp_path / "true.tle").write_text(tle_text(ORBIT))
    page = report("--observations", tmp_path / "seen.csv", "--reference", tmp_path / "true.tle")
    assert f"40 s {words}" in page.text and str(tmp_path) not in page.text
    assert float(page.table("comparison")[0]["Δ time s"]) * late_s > 0


def test_the_terminal_and_the_api_write_the_same_and_need_no_graphics(tmp_path):
    script = "import sys; sys.modules['panda3d'] = None; from tarvos3d.cli.main import main; main()"
    subprocess.run([sys.executable, "-c", script, "report", "-o", tmp_path / "terminal.html"], check=True)
    write_report(tmp_path / "api.html", examples.measurements())
    assert (tmp_path / "api.html").read_bytes() == (tmp_path / "terminal.html").read_bytes()


def test_one_sighting_states_no_orbit_and_a_looked_up_height_is_not_passed_off_as_measured():
    alone = report(*HOME, *SEEN)
    assert "do not fix an orbit" in alone.text and "orbit.csv" not in alone.downloads and "The eye." in alone.text
    assert alone.table("hours-to-watch") and alone.table("measurements")[0]["Azimuth °"] == "158"
    for model in ("precise", "classic"):
        page = report(
            *HOME,
            "--sighting",
            "2021-09-18T18:55:20Z,57.4,148.4",
            "--height",
            421.4,
            "--inclination",
            51.64,
            "--model",
            model,
        )
        assert "A height of 421.4 km was looked up" in page.text and "no number of this satellite" not in page.text
        assert any(row["Highest at (Europe/Zurich)"].startswith("2021-09-19 20:0") for row in page.table("passes"))


def test_a_sighting_with_only_a_time_gets_no_place_made_up(tmp_path):
    seen = parse_sighting("2021-09-18T18:55Z, really bright")
    write_report(tmp_path / "a.html", [seen], examples.SITE, orbits=subject_of(EXAMPLE).orbits)
    page = Page((tmp_path / "a.html").read_text(encoding="utf-8"))
    assert "Altitude °" not in page.table("measurements")[0] and "<svg" not in page.html


def test_photographs_are_shown_annotated(tmp_path):
    iss = subject_of(EXAMPLE).orbits[0]
    photograph(iss, EXAMPLE.site, iss.epoch_s, tmp_path / "photos")
    page = report(*HOME, "--tz", "UTC", "--observations", tmp_path / "photos")
    pictures = [Image.open(io.BytesIO(data)) for name, data in page.downloads.items() if name.endswith(".jpg")]
    assert len(pictures) == 4 and all(picture.height > 600 for picture in pictures)  # with the legend
    assert len(page.table("measurements")) == 8 and "IMG_4.JPG" in page.text and str(tmp_path) not in page.text


def test_an_outlier_is_named_without_its_folder_and_left_out_of_the_plots(high_passes, tmp_path):
    observations = [*observed(high_passes[0]), *observed(high_passes[1])]
    observations[2] = replace(observations[2], dec_deg=observations[2].dec_deg + 3)
    (tmp_path / "seen.csv").write_text("".join(observations_csv(observations)))
    page = report("--observations", tmp_path / "seen.csv")
    assert "not in the plots: 3." in page.text and "seen.csv" in page.text and tmp_path.name not in page.text
    assert [row["No."] for row in page.table("residuals") if row["Remark"]] == ["3"]


def test_bad_input_leaves_the_old_file(tmp_path):
    (old := tmp_path / "old.html").write_text("mine")
    for flags in (["--height", -5], ["--reference", tmp_path / "none.tle"], SEEN, ["--model", "classic"]):
        assert tarvos3d("report", *flags, "-o", old).code == 2, flags
    with pytest.raises(InputError):
        write_report(old, [])
    assert old.read_text() == "mine"


def test_the_elements_of_another_satellite_are_not_compared_with(tmp_path):
    epoch_s = examples.SIGHTING.time_s
    (tmp_path / "other.tle").write_text(tle_text(replace(ORBIT, elements=replace(ORBIT.elements, epoch_s=epoch_s))))
    result = tarvos3d("report", "--reference", tmp_path / "other.tle")
    assert "compares with no published orbit" in result.err and "comparison.csv" not in Page(result.out).downloads


def test_it_fits_a_phone_and_is_printed_whole(two_passes, tmp_path):
    require(browser.chromium() and shutil.which("pdftotext"), "Chromium and poppler-utils")
    assert browser.width_needed_px(two_passes.html, 360) == 360
    browser.print_to(tmp_path / "report.pdf", two_passes.html, "Letter")
    text = subprocess.run(["pdftotext", tmp_path / "report.pdf", "-"], check=True, capture_output=True).stdout.decode()
    assert "Azimuth" in text and "How to cite" in text and "Save as" not in text and text.count("\f") <= 6
