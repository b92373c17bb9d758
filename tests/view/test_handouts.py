"""Taking a pass along and handing a report in, in the real window under Xvfb."""

from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import icalendar
import numpy as np
from PIL import Image

from tarvos3d import find_passes
from tarvos3d.formats.elements.tle import tle_text
from tarvos3d.formats.stored.settings import CatalogueName, Settings, save_settings
from tarvos3d.inputs import examples
from tarvos3d.wording.transits import SUN_WARNING
from tests.passes.transits.test_transits import ISS, staged
from tests.support import truth
from tests.support.display import SMALL, Program, shows
from tests.support.pages import Page, scanned_event
from tests.support.terminal import tarvos3d
from tests.support.tonight import catalogue_for, town_in_the_afternoon


def scanned(program, folder):
    """From a screenshot of the window, once a tip has had the time to appear."""
    program.settle(frames=15)
    program.press("F12")
    program.until(lambda _: any(folder.glob("tarvos3d-*.png")))
    (path,) = folder.glob("tarvos3d-*.png")
    with Image.open(path) as picture:
        event = scanned_event(picture)
    path.unlink()
    return event


def saved(program, folder, label, pattern):
    program.click(label)
    program.click("accept")
    program.until(lambda _: any(folder.glob(pattern)))
    return next(folder.glob(pattern)).read_text(encoding="utf-8")


def test_tonights_card_goes_to_a_phone_a_calendar_and_paper(display, tmp_path):
    town = town_in_the_afternoon()
    orbits = catalogue_for(town.site)
    (tmp_path / "today.tle").write_text("".join(map(tle_text, orbits)))
    save_settings(Settings(town.site, town.zone, catalogue=CatalogueName(file=str(tmp_path / "today.tle"))))
    visible = [pass_ for pass_ in find_passes(orbits, town.site, datetime.now(UTC), 0.66) if pass_.visible]
    with Program(display, tmp_path, *SMALL) as program:
        before = program.until(lambda state: "take along" in state["widgets"] and not state["busy"])["widgets"]
        state = program.click("take along")
        assert state["widgets"]["watch"] == before["watch"]
        event = scanned(program, tmp_path)
        (pass_,) = [each for each in visible if abs(each.first.time - event.start) < timedelta(seconds=2)]
        assert shows(state, event["SUMMARY"]) and shows(state, event["DESCRIPTION"].splitlines()[0])
        clock = (pass_.first.time + timedelta(seconds=0.5)).astimezone(ZoneInfo(town.zone))
        assert f"{clock:%H:%M}" in event["SUMMARY"]

        calendar = icalendar.Calendar.from_ical(saved(program, tmp_path, "Save as a calendar file…", "*.ics"))
        assert calendar.walk("VEVENT")[0]["UID"] == event["UID"]
        program.click("take along")
        program.click("Leave out my coordinates")
        page = Page(saved(program, tmp_path, "Save the sheet…", "*.html"))
        assert event["DESCRIPTION"].splitlines()[0] in page.text and "coordinates are left out" in page.text


def test_an_answer_has_its_code_and_the_terminals_report(display, tmp_path):
    save_settings(Settings(examples.SITE, "Europe/Zurich"))
    with Program(display, tmp_path, *SMALL) as program:
        program.click("I have photographs")
        program.click("Try nine trails of the ISS")
        program.rest()
        program.click("take along")
        event = scanned(program, tmp_path)
        assert event.start < datetime(2021, 9, 19, 18, 8, 31, tzinfo=UTC) < event.end  # the real pass
        assert "at about 20:0" in event["SUMMARY"]
        program.press("Escape")
        program.click("Report…")
        assert saved(program, tmp_path, "Save the report…", "report.html") == tarvos3d("report").out


def test_the_code_of_a_transit_warns_of_the_sun_and_scans_in_the_red_of_night(display, tmp_path):
    true_s, site = staged("Sun")
    save_settings(Settings(site, "UTC"))
    (tmp_path / "iss.tle").write_text(tle_text(ISS))
    start = truth.at(true_s - 600).isoformat()
    with Program(display, tmp_path, "--elements", "iss.tle", "--time", start, *SMALL) as program:
        program.click("Transits")
        program.press("v")
        state = program.click("take along 0")
        event = scanned(program, tmp_path)
    assert state["layers"]["night_mode"] and shows(state, event["SUMMARY"]) and SUN_WARNING in event["DESCRIPTION"]
    assert event.start < truth.at(true_s) < event.end


def test_a_screenshot_can_leave_the_panels_out(app, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(app.panels, "hidden", True)
    app.draw_finished()
    app.save_screenshot(tmp_path / "bare.png")
    app.panels.hidden = False
    app.draw_finished()
    app.save_screenshot(tmp_path / "whole.png")
    app.request_scene_alone()
    app.frame(0.0)
    paths = tmp_path / "bare.png", tmp_path / "whole.png", *tmp_path.glob("tarvos3d-*.png")
    bare, whole, shot = (np.asarray(Image.open(path), dtype=float)[-60:] for path in paths)  # where the time bar is
    assert np.abs(shot - bare).mean() < np.abs(shot - whole).mean() / 3 and not app.panels.hidden
