"""The real window under Xvfb."""

import csv
import json
from datetime import datetime, timedelta

import numpy as np
import pytest
from PIL import Image

from tarvos3d import Site, find_passes, orbit_from_sighting
from tarvos3d.formats.elements.tle import tle_text
from tarvos3d.formats.stored.settings import CatalogueName, Settings, save_settings
from tarvos3d.inputs import examples
from tarvos3d.inputs.sources import EXAMPLE, subject_of
from tests.photos.render import apart_deg, vector
from tests.support import truth
from tests.support.display import SMALL, Program, shows
from tests.support.photographs import photograph
from tests.support.satellites import ALPS, STATION, made_up
from tests.support.tracks import night_top_s, track


def screenshot(program, folder):
    program.press("F12")
    program.until(lambda state: any(folder.glob("tarvos3d-*.png")))
    (path,) = folder.glob("tarvos3d-*.png")
    return np.asarray(Image.open(path))


def test_keys_switch_the_camera_speed_up_and_record_a_log_that_survives_a_kill(display, tmp_path):
    start_s = examples.SIGHTING.time.timestamp()
    with Program(display, tmp_path, *SMALL) as program:
        assert program.state["clock"] == pytest.approx({"time_s": start_s, "speed": 1, "paused": False}, abs=60)
        state = program.press("c", "r", "l", "l", "l", "l", "l")
        assert (state["view"]["camera"], state["clock"]["speed"], state["recording"]) == ("surface", 100_000, True)
        program.until(lambda state: state["clock"]["time_s"] > start_s + 1.5 * 86_400)
        end_s = program.press("space")["clock"]["time_s"]
        # Back through the same passes, which must not be logged again.
        assert program.press("k", "j", "j", "j", "j", "j")["clock"]["speed"] == -10_000
        program.until(lambda state: state["clock"]["time_s"] < end_s - 20_000)
    with (tmp_path / "tarvos3d-passes.csv").open(newline="") as log:
        logged_s = [datetime.fromisoformat(row["culmination_time"]).timestamp() for row in csv.DictReader(log)]
    passes = find_passes(
        subject_of(EXAMPLE).orbits[0], examples.SITE, examples.SIGHTING.time - timedelta(minutes=5), 30
    )
    expected_s = [one.culmination.time.timestamp() for one in passes if one.rise.time.timestamp() < end_s]
    assert len(expected_s) >= 10
    assert logged_s == pytest.approx(expected_s, abs=0.01)
    assert program.console.read_text().count("Pass of ISS") >= len(expected_s)


def test_the_other_keys_and_the_mouse(display, tmp_path):
    with Program(display, tmp_path, *SMALL) as program:
        start_s = program.press("space", "o")["clock"]["time_s"]
        assert start_s == examples.SIGHTING.time.timestamp()
        state = program.press("period", "period", "comma", "shift+period", "ctrl+comma")
        assert state["clock"]["time_s"] - start_s == 60 + 3600 - 1
        assert program.press("Next")["satellite"]["alt_deg"] > 10
        assert abs(program.press("Prior")["clock"]["time_s"] - start_s) < 100
        assert program.press("b")["northbound"] is False
        before = program.state["layers"]
        after = program.press(*"123456")["layers"]
        assert sum(before[name] != after[name] for name in before) == 6

        home = program.press("Home")["view"]
        assert program.do("click", 4)["view"]["height_km"] < home["height_km"]
        program.do("mousedown", 1)
        program.point(600, 448)
        assert program.do("mouseup", 1)["view"]["lon_deg"] < home["lon_deg"] - 10
        program.do("keydown", "d")
        assert program.do("keyup", "d")["view"]["centre_km"] != home["centre_km"]
        assert program.press("Home")["view"] == home

        program.click("time")
        typing = program.do("type", "jkl 1")
        assert (typing["clock"]["speed"], typing["clock"]["paused"], typing["layers"]) == (1, True, after)
        program.fill("time", "1961-04-12 06:07:00Z")
        assert program.press("Return")["clock"]["time_s"] == datetime.fromisoformat("1961-04-12T06:07Z").timestamp()
        program.resize(1500, 900)
        program._xdotool("key", "ctrl+q")
        assert program.process.wait(30) == 0


def test_a_shortcut_counts_when_ctrl_is_let_go_first(display, tmp_path):
    with Program(display, tmp_path, *SMALL) as program:
        program.fill("place site", "Paris")
        program.do("keydown", "ctrl")
        program.do("keydown", "--delay", 0, "a", "keyup", "--delay", 0, "ctrl", "keyup", "a")
        program.do("type", "12,34")
        assert program.press("Return")["site"][0] == 12


def test_a_typed_site_and_sighting_then_a_click_on_a_pass_shows_the_satellite(display, tmp_path):
    site, time = Site(-33.9, -70.6, 520), datetime.fromisoformat("2024-03-10T00:30:00Z")
    with Program(display, tmp_path, *SMALL) as program:
        program.click("I saw something")  # which first asks for the place
        program.fill("place site", "133, 5")
        assert shows(program.press("Return"), "must be from -90 to 90")
        program.fill("place site", "Sprngfield, IL")
        assert shows(program.press("Return"), "Springfield, Illinois")  # offered, and not taken
        program.fill("place site", "33.9 S; -70,6; 520")
        assert program.press("Return")["site"] == [-33.9, -70.6, 520]

        program.fill("sighting sighting", "09.03.2024 21:30:00, 50.0, 110.0")
        program.click("add")
        program.rest()
        program.click("What you know of its orbit")
        program.fill("known height", "800000")
        program.fill("known inclination", "98.6")
        program.press("Return")
        program.until(lambda state: shows(state, "looks like metres"))
        program.fill("known height", "800")
        program.press("Return")
        program.until(lambda state: abs(state["height_km"] - 800) < 0.01)

        program.press("space")
        program.click("Ground")
        program.click("Passes")
        program.click("row pass 3")
        program.until(lambda state: state["grounded"] == 1)
        state = program.settle()
        picture = screenshot(program, tmp_path)
    time_s, seen = state["clock"]["time_s"], state["satellite"]
    assert time_s > time.timestamp() + 3600
    alt_deg, az_deg = truth.alt_az_deg(orbit_from_sighting(site, time, 50, 110, 800, 98.6), site, time_s)
    assert alt_deg > 10
    assert (seen["alt_deg"], seen["az_deg"]) == pytest.approx((alt_deg, az_deg), abs=0.01)
    ((x, y),) = state["satellite_px"]
    assert 360 < x < 1024 and 43 < y < 640 - 90
    ring = picture[round(y) - 12 : round(y) + 13, round(x) - 12 : round(x) + 13].astype(int)
    assert ring[..., 2].max() > np.median(ring[..., 2]) + 15


def test_a_spreadsheet_a_catalogue_and_a_scenario_without_the_terminal(display, tmp_path):
    rows = [
        f"{one.time + timedelta(seconds=90):%d.%m.%Y;%H:%M:%S.%f};{one.ra_deg};{one.dec_deg}"
        for one in track(STATION, night_top_s(STATION))
    ]
    (tmp_path / "Bahn.csv").write_text(
        "\n".join(["Datum;Zeit;RA [°];Dek [°]", *rows]).replace(".", ",").replace(",03,", ".03."), "cp1252"
    )
    others = [made_up(motion=6, node=40.0 * n, anomaly=70.0 * n, name=f"%s ##{n}", norad_id=n) for n in range(1, 10)]
    (tmp_path / "all.tle").write_text("".join(map(tle_text, [STATION, *others])))
    with Program(display, tmp_path, *SMALL, "--site", f"{ALPS.lat_deg},{ALPS.lon_deg},1100", "--tz", "UTC") as program:

        def choose(name):
            program.fill("files name", name)
            program.press("Return")
            return program.rest()

        program.click("I have photographs")
        program.click("A table…")
        choose("Bahn.csv")
        assert shows(program.state, "You measured a height of")
        assert program.state["height_km"] == pytest.approx(STATION.height_km, abs=25)

        program.click("Open")
        choose("all.tle")
        program.click("I have photographs")
        assert shows(program.rest(), "That was STATION") and shows(program.state, "Your clock is 90 s fast")
        assert program.click("From your own measurements alone")["published"] == "STATION"
        program.click("correct clock")
        assert shows(program.rest(), "Your clock is right")

        program.press("space")
        program.press("ctrl+s")
        saved = choose("mine")
        program.click("I have photographs")  # closes that page
        program.click("Space")
        program.press("Home")
        program.until(lambda state: state["grounded"] == 0)
        state = program.until(lambda state: not state["gliding"])
        x, y = next((x, y) for x, y in state["swarm_px"][1:] if 10 < x < 1000 and 150 < y < 480)
        program.point(x, y)
        assert program.do("click", 1)["satellite"]["name"].startswith("%s ##")
        program.click("Satellites")
        program.click("Close")
        program.press("n", "space", "ctrl+o")
        choose("mine.json")
        opened = program.settle()
    assert json.loads((tmp_path / "mine.json").read_text())["format_version"] == 4
    assert opened["swarm_px"]
    assert opened["height_km"] == pytest.approx(saved["height_km"], abs=1e-6)
    assert opened["clock"]["time_s"] == pytest.approx(saved["clock"]["time_s"], abs=1e-3)


def test_the_timeline_and_a_typed_time_of_day(display, tmp_path):
    with Program(display, tmp_path, *SMALL) as program:
        start_s = program.press("space")["clock"]["time_s"]
        program.fill("time", "9:40 pm")
        assert program.press("Return")["clock"]["time_s"] == datetime.fromisoformat("2021-09-18T19:40Z").timestamp()
        assert program.click("timeline")["clock"]["time_s"] - start_s == pytest.approx(2.5 * 86_400 - 3 * 3600, abs=900)


def test_at_scale_two_the_text_is_twice_the_size_and_the_scene_fills_the_window(display, tmp_path):
    with Program(
        display, tmp_path, "--size", "2048x1280", "--camera", "surface", "--time", "2021-09-19T12:00Z", GDK_SCALE="2"
    ) as program:
        assert program.state["scale"] == 2
        assert program.state["widgets"]["Tonight"] == pytest.approx([86, 43], abs=6)
        assert "Axes  (1)" in program.click("View")["widgets"]
        program.press("h")
        picture = screenshot(program, tmp_path)
    assert picture.shape == (1280, 2048, 3)
    assert picture[0, -1, 2] > 150  # sky
    assert picture[-1, -1, 1] > 30 and picture[-1, 0, 1] > 30  # grass


def test_a_folder_of_photographs_ends_on_the_card_and_an_end_can_be_dragged_by_hand(display, tmp_path, stars_at_home):
    photograph(STATION, ALPS, night_top_s(STATION), tmp_path / "photos")
    (tmp_path / "all.tle").write_text("".join(map(tle_text, [STATION, made_up(node=10, norad_id=2)])))
    save_settings(Settings(ALPS, "UTC", catalogue=CatalogueName(file=str(tmp_path / "all.tle"))))
    with Program(display, tmp_path, *SMALL) as program:
        program.click("I have photographs")
        program.click("Open a folder…")
        program.fill("files name", "photos")
        program.press("Return")
        program.click("All photographs in this folder")
        before = program.until(lambda state: shows(state, "That was STATION") and not state["busy"])
        assert shows(before, f"it is at {STATION.height_km:.0f}. Your clock is right")
        before = program.rest()
        assert before["satellite"]["name"] == "STATION"
        assert before["view"]["camera"] == "surface" and before["hung"] == 4

        view = program.click("look")["view"]
        program.do("keydown", "Right")
        assert shows(program.do("keyup", "Right"), "2 of 4") and program.state["view"] == view
        program.press("Left")
        # The first frame is aimed at the trail's start.
        x, y = program.until(lambda state: "photograph" in state["widgets"])["widgets"]["photograph"]
        program.point(x, y)
        program.do("mousedown", 1)
        program.point(x + 30, y)
        program.do("mouseup", 1)
        after = program.until(lambda state: state["measured"] != before["measured"] and state["first_ends_px"])
        assert shows(program.rest(), "does not use the end in red")
    assert after["first_ends_px"][0][1] == pytest.approx(300, abs=1)  # dragged level, it stays on the middle row
    moved_deg = apart_deg(*(vector(*np.array(state["measured"]).T) for state in (before, after)))
    assert 1 < moved_deg[0] < 2.5
    assert moved_deg[1:] == pytest.approx(0, abs=0.01)
