"""The logbook in the real window under Xvfb."""

import re
import time

import pytest

from tarvos3d import find_passes
from tarvos3d.formats.elements.tle import tle_text
from tarvos3d.formats.stored.settings import CatalogueName, Settings, load_settings, save_settings
from tarvos3d.inputs.logbook.store import logbook_path
from tests.support import truth
from tests.support.display import SMALL, Program, shows
from tests.support.logbooks import BERN, ISS, TOPS_S, measured, saved
from tests.support.satellites import ALPS
from tests.support.snapshots import snapshots
from tests.view.test_sightings import TOWN, three_evenings


def with_the_iss(folder):
    (folder / "iss.tle").write_text(tle_text(ISS))
    save_settings(Settings(ALPS, "UTC", catalogue=CatalogueName(file=str(folder / "iss.tle"))))


def test_a_sentence_is_answered_first_outlasts_a_kill_and_its_removal_is_undone(display, tmp_path):
    with_the_iss(tmp_path)
    clock = f"{truth.at(TOPS_S[0]):%d %b %Y %H:%M}"
    with Program(display, tmp_path, *SMALL) as program:
        add_at = program.click("I saw something")["widgets"]["add"]
        assert shows(program.fill("sighting sighting", f"{clock} not in the north"), "says what it was not")
        state = program.fill("sighting sighting", f"{clock} a really bright golden light")
        assert shows(state, "from memory, very bright") and shows(state, "Not used: 'golden'")
        assert state["widgets"]["add"] == add_at
        program.press("Return")
        state = program.rest()
        assert state["texts"][0][0].startswith("That was the ISS") and state["satellite"]["name"] == ISS.name
    with Program(display, tmp_path, *SMALL) as program:  # the first one was killed
        program.click("I saw something")
        assert shows(program.rest(), "That was the ISS")
        assert program.click("remove 0")["entries"] == 0 and shows(program.rest(), "What did you see?")
        assert program.press("ctrl+z")["entries"] == 1 and shows(program.rest(), "That was the ISS")
        assert program.press("ctrl+shift+z")["entries"] == 0
        program.press("ctrl+z")
        program.rest()
        state = program.click("watch")
        assert state["satellite"]["alt_deg"] > 9.9 and state["view"]["follow"]

        program.click("change 0")
        program.fill("edit site", "Sydney")
        assert shows(program.state, "Sydney, New South Wales")
        program.press("Return")
        assert not shows(program.rest(), "That was the ISS") and load_settings().home == ALPS


def test_a_friends_logbook_gives_the_height(display, tmp_path):
    save_settings(Settings(ALPS, "UTC"))
    saved(logbook_path(), measured(TOPS_S[0], points=2, span_s=4))
    saved(tmp_path / "friend.json", measured(TOPS_S[0], site=BERN, points=2, span_s=4))
    with Program(display, tmp_path, *SMALL) as program:
        assert shows(program.click("Logbook"), "holds the places you watched from")
        program.click("Add a friend's…")
        program.fill("files name", "friend.json")
        program.press("Return")
        assert shows(program.rest(), "2 entries")
        program.click("row satellite 0")
        said = " ".join(text for text, _ in program.rest()["texts"])
    height_km, sigma_km = map(float, re.search(r"height of (\d+) ± (\d+) km, from 2 places", said).groups())
    assert abs(height_km - ISS.height_km) < 3 * sigma_km < 100


def test_after_a_predicted_pass_it_asks_and_the_error_bar_shrinks(display, tmp_path):
    save_settings(Settings(TOWN.site, "UTC"))
    orbit, (first, second, _) = three_evenings()
    top_s = second.culmination.time.timestamp()
    saved(logbook_path(), measured(first.culmination.time.timestamp(), orbit, TOWN.site, changed_s=top_s - 1800))
    with Program(display, tmp_path, *SMALL) as program:
        assert shows(program.rest(), "Did you see your satellite?")
        program.fill("follow-up top", f"{second.culmination.time:%H:%M:%S}")
        program.press("Return")
        state = program.rest()
        assert shows(state, "your earlier entries said") and shows(state, "and now by")
        assert not shows(state, "Did you see")
        predicted_s, sigma_s, _ = program.click("watch")["next_pass"]
    (true,) = find_passes(orbit, TOWN.site, truth.at(predicted_s - 1200), 0.03)
    assert predicted_s > time.time() and abs(predicted_s - true.culmination.time.timestamp()) < 3 * sigma_s


def test_a_folder_of_snapshots_leads_to_the_name_and_hangs_in_the_sky(display, tmp_path, stars_at_home):
    with_the_iss(tmp_path)
    snapshots(ISS, ALPS, [TOPS_S[0] + after_s for after_s in (-60, -20, 20, 60)], tmp_path / "phone")
    with Program(display, tmp_path, "phone", *SMALL) as program:
        program.until(lambda state: shows(state, "That was the ISS"))
        state = program.rest()
        assert (state["hung"], state["view"]["camera"], state["entries"]) == (4, "surface", 1)
        assert shows(program.click("look"), "placed by tilt and compass")


def test_the_size_of_the_window_and_of_the_text_are_remembered(display, tmp_path):
    save_settings(Settings(ALPS, "UTC"))
    with Program(display, tmp_path, *SMALL) as program:
        program.resize(1400, 900)
        program.click("View")
        assert program.click("Large")["scale"] == pytest.approx(1.2)
        program.until(lambda _: load_settings().window_px == (1400, 900))
    with Program(display, tmp_path) as program:
        assert (program.state["size"], program.state["scale"]) == ([1400, 900], pytest.approx(1.2))
