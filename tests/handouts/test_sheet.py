"""The sheet, and the event in its QR code."""

import itertools
import re
import shutil
import subprocess
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import icalendar
import numpy as np
import pytest
from PIL import Image

from tarvos3d import Horizon, find_passes, parse_sighting
from tarvos3d.base.language import languages, use_language
from tarvos3d.charts.page_sky import sky_in_black
from tarvos3d.formats.elements.tle import tle_text
from tarvos3d.handouts.qr import code_of
from tarvos3d.handouts.sheet import Setting, card_event, pass_blanks, pass_sheet
from tarvos3d.inputs.sources import EXAMPLE, subject_of
from tarvos3d.passes.chart import on_chart
from tarvos3d.passes.tonight import Card
from tarvos3d.wording.transits import SUN_WARNING
from tarvos3d.wording.vocabulary import MAGNITUDES
from tests.support import browser, truth
from tests.support.display import require
from tests.support.pages import Page, scanned_event
from tests.support.satellites import ALPS, START, STATION, made_up
from tests.support.terminal import tarvos3d

ZURICH = ZoneInfo("Europe/Zurich")
HOSTILE = '<script>alert(1)</script>"&; Ü,東\\'
HOME = "--site", "47.41116,9.5424,1100"
TRANSITS = "transits", *HOME, "--start", "2021-09-19", "--days", 10, "--within", 300


def cards_of(orbit):
    passes = [pass_ for pass_ in find_passes(orbit, ALPS, START, 10) if pass_.visible]
    return [Card(orbit, pass_, (pass_,)) for pass_ in sorted(passes, key=lambda pass_: -pass_.peak.alt_deg)]


def sheet(*arguments):
    result = tarvos3d(*arguments, "--format", "html")
    assert result.code == 0, result.err
    return Page(result.out)


@pytest.fixture
def elements(tmp_path):
    (tmp_path / "iss.tle").write_text(tle_text(subject_of(EXAMPLE).orbits[0]))
    return "--elements", tmp_path / "iss.tle"


def test_the_sheet_of_the_example_is_for_the_real_pass_in_local_time():
    page = sheet("passes")  # the real one was highest at 18:08:31 UTC, 38° up
    page.assert_it_loads_nothing()
    assert "Sunday 19 September 2021" in page.text and "Highest at 20:08, 38° up" in page.text
    assert "Go out at 20:00" in page.text and "Face south-west" in page.text


def test_each_command_writes_one_and_can_leave_the_coordinates_out(elements):
    for command in (("passes", *HOME, "--start", "2021-09-19"), ("tonight", *HOME, "--start", "2021-09-19"), TRANSITS):
        whole, private = sheet(*command, *elements), sheet(*command, *elements, "--no-coordinates")
        private.assert_it_loads_nothing()
        assert "47.4112° N" in whole.text and "holds the coordinates" in whole.text
        assert not re.search(r"\d\.\d{4}", private.text) and "coordinates are left out" in private.text


def test_a_sheet_of_the_sun_warns(elements):
    times = [
        each["time"]
        for each in tarvos3d(*TRANSITS, *elements, "--days", 10, "--format", "json").json["transits"]
        if each["body"] == "Sun"
    ]
    start = datetime.fromisoformat(times[0]) - timedelta(minutes=10)
    assert (
        SUN_WARNING
        in sheet("transits", *HOME, *elements, "--start", start.isoformat(), "--days", 0.02, "--within", 300).text
    )


def test_nothing_is_drawn_that_is_not_known():
    guess = sheet("passes", *HOME, "--sighting", "2021-09-18T18:55Z, high, SSE, left")
    assert "leave the height open" in guess.text and "look again on 19 September" in guess.text
    by_day = sheet("passes", "--start", "2021-09-19T06:00Z", "--days", 0.45)
    assert "No pass" in by_day.text and "--" not in by_day.text
    assert "<svg" not in guess.html + by_day.html


def test_the_flags_of_the_sheet_say_when_they_are_idle_and_the_suffix_chooses_it(tmp_path):
    assert "--red does nothing" in tarvos3d("passes", "--red").err
    tarvos3d("passes", "--red", "-o", tmp_path / "a.html")
    assert 'id="red" checked' in (tmp_path / "a.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("code", languages())
def test_the_reader_takes_every_word_that_can_be_ticked(notices, code):
    use_language(code)
    top, _, heights, points, ways, brightnesses = pass_blanks()
    use_language("en")
    heights, brightnesses = heights.words, brightnesses.words
    points, ways = ([f"{blank.label} {word}" for word in blank.words] for blank in (points, ways))
    alts_deg, magnitudes = {}, {}
    for words in zip(itertools.cycle(heights), points, itertools.cycle(ways), itertools.cycle(brightnesses)):
        seen = parse_sighting(f"19 September 2021 {top.label} 20:08:31 {' '.join(words)}", ZURICH)
        alts_deg[words[0]], magnitudes[words[3]] = seen.alt_deg, seen.magnitude
        assert seen.time == datetime(2021, 9, 19, 18, 8, 31, tzinfo=UTC) and seen.at_top, words
        assert None not in (seen.alt_deg, seen.going_deg, seen.magnitude), words
        assert seen.az_deg == 45 * points.index(words[1]), words
    assert list(alts_deg.values()) == sorted(set(alts_deg.values()))
    assert list(magnitudes.values()) == list(MAGNITUDES.values())
    assert notices == []


@pytest.mark.parametrize("motion", [15.5, 13.0])
def test_there_is_a_tick_where_skyfield_has_it_at_each_minute(motion):
    card = cards_of(made_up(motion=motion))[0]
    (axes,) = sky_in_black(card.orbit, ALPS, card.lead, ZURICH, None).axes
    ticks = np.array([line.get_xydata().mean(axis=0) for line in axes.lines if len(line.get_xydata()) == 2])
    first_s, last_s = card.lead.rise.time.timestamp(), card.lead.set.time.timestamp()
    for time_s in np.arange(np.ceil(first_s / 60) * 60, last_s, 60):
        alt, az, _ = truth.seen(card.orbit, ALPS, time_s).altaz()
        assert np.hypot(*(ticks - on_chart(alt.degrees, az.degrees)).T).min() < 0.1 / 90


@pytest.mark.parametrize("name", [HOSTILE, "東" * 3000], ids=["markup", "long"])
def test_any_name_stays_text_in_the_code(name):
    code = code_of(card_event(cards_of(replace(STATION, name=name))[0], ALPS, ZURICH))
    pixels = np.full((code.side, code.side), 255, np.uint8)
    for row, column, length in code.runs:
        pixels[row, column : column + length] = 0
    assert scanned_event(pixels.repeat(3, 0).repeat(3, 1))["SUMMARY"].startswith(name[:100])


@pytest.fixture(scope="module")
def crowded():
    """A sheet with all that can be on one."""
    first, *others = cards_of(replace(STATION, name=f"{HOSTILE} with a very long name indeed"))
    return first, pass_sheet(first, others, Setting(ALPS, ZURICH, Horizon([(0, 5), (120, 25), (240, 10)]), red=True))


def test_any_name_stays_text_on_the_page(crowded):
    page = Page(crowded[1])
    page.assert_it_loads_nothing()
    assert HOSTILE in page.text


@pytest.mark.parametrize("paper", browser.PAPERS)
def test_it_is_printed_black_on_one_page_with_a_code_that_scans(crowded, paper, tmp_path):
    require(browser.chromium() and shutil.which("pdftoppm"), "Chromium and poppler-utils")
    card, html = crowded
    browser.print_to(tmp_path / "sheet.pdf", html, paper)
    subprocess.run(["pdftoppm", "-r", "200", tmp_path / "sheet.pdf", tmp_path / "page"], check=True)
    (printed,) = map(Image.open, tmp_path.glob("page*"))
    assert np.array(printed.size) * 72 / 200 == pytest.approx(browser.PAPERS[paper], abs=2)
    pixels = np.asarray(printed, dtype=int)
    assert np.ptp(pixels, axis=2).max() < 10 and np.median(pixels) == 255
    assert abs(scanned_event(printed).start - card.lead.first.time) < timedelta(seconds=1)


def test_on_a_phone_it_fits_and_shows_only_dim_red(crowded, tmp_path):
    require(browser.chromium(), "Chromium")
    assert browser.width_needed_px(crowded[1], 360) == 360
    browser.photograph(tmp_path / "phone.png", crowded[1], 360, 1000)
    red, green, blue = np.asarray(Image.open(tmp_path / "phone.png").convert("RGB"))[:800].max(axis=(0, 1))
    assert 100 < red < 200 and max(green, blue) < 10


def test_the_calendars_of_the_terminal_speak_in_the_sites_time(elements):
    events = icalendar.Calendar.from_ical(tarvos3d("passes", "--visible", "--format", "ics").out).walk("VEVENT")
    assert "ISS at 20:05, from the south-west, up to 38°" in [event["SUMMARY"] for event in events]
    for event in icalendar.Calendar.from_ical(tarvos3d(*TRANSITS, *elements, "--format", "ics").out).walk("VEVENT"):
        moment = (event.start + (event.end - event.start) / 2).astimezone(ZURICH)
        assert any(f"{moment + timedelta(seconds=late_s):%H:%M}" in event["SUMMARY"] for late_s in (0, 1))
