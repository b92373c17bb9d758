"""From an empty home to tonight's sky, in the real window under Xvfb."""

# ruff: noqa: F811

import json
import time
from datetime import UTC, datetime

import icalendar
import pytest

from tarvos3d import Site, find_passes
from tarvos3d.formats.elements.tle import tle_text
from tarvos3d.formats.observations.file import observations_csv
from tarvos3d.formats.stored.settings import Settings, save_settings
from tests.inputs.test_celestrak import let_hours_pass, service  # noqa: F401
from tests.support import truth
from tests.support.display import SMALL, Program, shows
from tests.support.satellites import ALPS, STATION
from tests.support.tonight import as_download, catalogue_for, town_in_the_afternoon
from tests.support.tracks import night_top_s, track


def reads(state, words):
    return any(words in line for line in state["readout"])


def test_one_town_and_two_clicks_lead_to_tonights_best_pass_and_the_next_start_needs_none(
    display,
    service,
    tmp_path,
    home,
):
    town = town_in_the_afternoon()
    hubble, station = catalogue_for(town.site)
    service.answer = 200, as_download([hubble, station]), {}
    passes = [one for one in find_passes([hubble, station], town.site, datetime.now(UTC), 0.66) if one.visible]
    best = min(passes, key=lambda one: one.magnitude)
    with Program(display, tmp_path, *SMALL) as program:
        assert shows(program.state, "Where are you?") and shows(program.state, "18 September 2021")
        program.fill("place site", town.name)
        state = program.press("Return")
        assert state["site"] == [town.site.lat_deg, town.site.lon_deg, town.site.elevation_m]
        assert state["passes"] == 0 and state["readout"] == []  # nothing from the orbit of 2021
        assert shows(state, "This fetches their orbits") and service.requests == []

        program.click("Get the bright satellites")
        program.until(lambda state: shows(state, "Brighter than any star") and shows(state, "the best"))
        program.click("watch")
        program.until(lambda state: state["grounded"] == 1)
        state = program.settle()
        time_s, seen = state["clock"]["time_s"], state["satellite"]
        assert best.first.time.timestamp() <= time_s <= best.first.time.timestamp() + 60
        assert (seen["alt_deg"], seen["az_deg"]) == pytest.approx(
            truth.alt_az_deg(station, town.site, time_s), abs=0.02
        )
        ((x, y),) = state["satellite_px"]
        assert 360 < x < 1024 and 43 < y < 550
        assert reads(state, "Passing now: visible") and shows(state, "from CelesTrak")

        program.click("Calendar")
        program.click("accept")
    (saved,) = tmp_path.glob("ISS *.ics")
    (event,) = icalendar.Calendar.from_ical(saved.read_bytes()).walk("VEVENT")
    assert abs((event["DTSTART"].dt - best.first.time).total_seconds()) < 2

    asked = len(service.requests)
    with Program(display, tmp_path, *SMALL) as program:
        state = program.until(lambda state: shows(state, "Brighter than any star"))
    assert (state["site"][0], state["zone"]) == (town.site.lat_deg, town.zone)
    assert state["clock"]["time_s"] == pytest.approx(time.time(), abs=60)
    assert len(service.requests) == asked

    # A day later it asks again by itself. The service is down, and the stored ones serve.
    let_hours_pass(home, 25)
    service.answer = None, b"", {}
    with Program(display, tmp_path, *SMALL) as program:
        program.until(lambda state: shows(state, "Not updated") and shows(state, "Brighter than any star"))
        program.click("Help")
        state = program.click("Show the example")
        assert (state["site"], state["zone"]) == ([47.41116, 9.5424, 1100], "Europe/Zurich")
        program.click("Now")
        state = program.click("Tonight")
        assert (state["site"][0], state["zone"]) == (town.site.lat_deg, town.zone)
    assert len(service.requests) == asked + 1


def test_a_dropped_table_waits_for_the_place_and_a_dropped_catalogue_says_how_old_it_is(display, tmp_path):
    (tmp_path / "track.csv").write_text("".join(observations_csv(track(STATION, night_top_s(STATION)))))
    (tmp_path / "old.tle").write_text(tle_text(STATION))
    with Program(display, tmp_path, "track.csv", "old.tle", *SMALL) as program:
        assert program.state["measured"] == []
        program.do("type", "47.4, 9.5, 1100")
        program.press("Return")
        state = program.until(lambda state: state["measured"] and not state["busy"])
        assert state["site"] == [47.4, 9.5, 1100]
        program.click("Tonight")
        program.click("Now")
        state = program.until(lambda state: shows(state, "too far from this night"))
        assert "Get the bright satellites" in state["widgets"] and "watch" not in state["widgets"]


def test_the_systems_dialog_is_used_and_ours_if_it_does_not_open(display, tmp_path, monkeypatch):
    save_settings(Settings(ALPS, "UTC"))
    (tmp_path / "old.tle").write_text(tle_text(STATION))
    (zenity := tmp_path / "bin" / "zenity").parent.mkdir()
    zenity.write_text(
        f"#!/bin/sh\n[ -e {tmp_path}/asked ] && exit 1\ntouch {tmp_path}/asked\necho {tmp_path}/old.tle\n"
    )
    zenity.chmod(0o755)
    monkeypatch.setenv("PATH", str(zenity.parent), prepend=":")
    monkeypatch.setenv("XDG_SESSION_DESKTOP", "gnome")
    with Program(display, tmp_path, *SMALL, TARVOS3D_OWN_DIALOG="") as program:
        program.click("Open")
        program.until(lambda state: shows(state, "1 satellite from old.tle"))
        program.click("Open")
        state = program.until(lambda state: "files name" in state["widgets"])
        assert shows(state, "old.tle") and not shows(state, "asked")
        assert shows(program.click("filter"), "asked")


def test_a_click_on_the_globe_is_a_visit_and_an_earlier_home_is_kept(display, tmp_path, home):
    save_settings(Settings(ALPS, "Europe/Zurich"))
    with Program(display, tmp_path, *SMALL, "--camera", "free") as program:
        start_s = program.press("space")["clock"]["time_s"]
        program.click("Place")
        program.click("Or click it on the globe")
        view = program.state["view"]
        program.point((360 + 1024) / 2, (43 + 550) / 2)  # the middle of the scene, and so of the globe
        lat_deg, lon_deg, _ = program.do("click", 1)["site"]
        assert lat_deg == pytest.approx(view["lat_deg"], abs=0.3)
        assert (lon_deg - view["lon_deg"] + 15 * truth.moment(start_s).gmst + 180) % 360 == pytest.approx(180, abs=0.3)
        assert Site(**json.loads((home / "settings.json").read_text())["home"]) == ALPS

        program.fill("place site", "Cape Town")
        program.until(lambda state: shows(state, "Cape Town, Western Cape, South Africa"))
        assert program.click("row place 0")["site"][:2] == pytest.approx([-33.93, 18.42], abs=0.05)
        assert Site(**json.loads((home / "settings.json").read_text())["home"]) == ALPS
        program.click("Make this my home")
        assert json.loads((home / "settings.json").read_text())["zone"] == "Africa/Johannesburg"
        program.click("Place")
        assert program.click("row home 0")["site"] == [47.4, 9.5, 1100]
