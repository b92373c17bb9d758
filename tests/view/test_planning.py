"""Transits, the user's own horizon and the cards of clicked things, in the real picture and the real window."""

import math
from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest
from PIL import Image
from skyfield.api import Star

from tarvos3d import Horizon, Site
from tarvos3d.cli.opening import start_session
from tarvos3d.cli.request import Request
from tarvos3d.formats.elements.tle import tle_text
from tarvos3d.formats.stored.settings import Settings, load_settings, save_settings
from tarvos3d.inputs.file_kinds import FileKind, file_kind
from tarvos3d.inputs.places import place_at
from tarvos3d.inputs.sources import Published
from tarvos3d.session.scenario import Layers, open_scenario
from tarvos3d.wording.transits import SUN_WARNING
from tests.passes.transits.test_transits import ISS, staged
from tests.support import truth
from tests.support.display import SMALL, Program, shows
from tests.support.pictures import HEIGHT, WIDTH
from tests.support.satellites import ALPS

ROOF = Horizon([(0, 2), (170, 2), (170, 30), (200, 30), (200, 2)])
EVENING_S = datetime.fromisoformat("2021-09-18T21:00Z").timestamp()


@pytest.fixture
def session(app):
    session = app.session
    subject, site = session.shown.subject, session.world.observer.site
    yield session
    session.preferences.lend_horizon(site, None)
    session.modes.leave()
    session.transits.chosen = session.clicked = None
    session.cameras.goal.follow = False
    session.catalogue.show(None, Published(()))
    session.shown.use(subject, site)


def picture_of(app, tmp_path):
    app.session.notices.recent.clear()
    app.draw_still()
    app.session.cameras.settle()
    app.draw_still()
    app.save_screenshot(tmp_path / "picture.png")
    return np.asarray(Image.open(tmp_path / "picture.png"), dtype=float)


def test_watching_a_transit_shows_the_model_on_the_suns_disc_at_the_stated_time(app, session, tmp_path):
    true_s, on_the_line = staged("Sun")
    session.layers = Layers(track=False, grid=False)
    session.world.clock.jump(true_s - 600)
    session.catalogue.show(None, Published((ISS,)))
    session.home.visit(replace(on_the_line, lat_deg=on_the_line.lat_deg + 0.15))
    session.transits.keep_current()
    session.jobs.finish()
    one = session.transits.search.transits[0]
    assert not one.crosses
    session.transits.play(one)
    assert session.world.clock.speed < 1
    rows, columns = np.indices((HEIGHT, WIDTH))
    from_centre_deg = np.hypot(rows - HEIGHT / 2, columns - WIDTH / 2) / HEIGHT
    before = picture_of(app, tmp_path)[..., 0]
    assert before[from_centre_deg < 0.2].min() > 220
    assert np.median(before[(from_centre_deg > 0.28) & (from_centre_deg < 0.33)]) < 40  # so it is a disc
    session.world.clock.jump(one.centre_line.time.timestamp())
    hidden = before - picture_of(app, tmp_path)[..., 0] > 60
    assert hidden[from_centre_deg < 0.02].sum() >= 12
    assert not hidden[(from_centre_deg > 0.02) & (from_centre_deg < 0.2)].any()


def test_the_strip_is_drawn_where_the_true_shadow_falls(app, session, tmp_path):
    true_s, on_the_line = staged("Sun")
    session.layers = Layers(track=False, towns=False, borders=False)
    session.world.clock.jump(true_s - 600)
    session.catalogue.show(None, Published((ISS,)))
    session.home.visit(replace(on_the_line, lat_deg=on_the_line.lat_deg + 0.3))
    session.transits.keep_current()
    session.jobs.finish()
    session.transits.show_strip(session.transits.search.transits[0])
    picture_of(app, tmp_path)
    session.jobs.finish()
    session.modes.leave()  # the map, which covers the globe
    with_strip, session.transits.chosen = picture_of(app, tmp_path), None
    changed = np.abs(with_strip - picture_of(app, tmp_path)).sum(axis=2) > 20
    stage = app.scene.stage
    x, y = stage.project(on_the_line.position_km @ session.world.earth.attitude.axes - stage.pose.eye_km)[0]
    assert changed[round(y), round(x)]
    assert changed.mean() < 0.05


def test_a_roof_hides_the_sky_up_to_its_edge(session, draw):
    session.preferences.lend_horizon(session.world.observer.site, ROOF)
    session.shown.use(session.shown.subject)
    blue = draw(EVENING_S - 12 * 3600, camera="surface", alt_deg=30, az_deg=185, field_deg=60)[..., 2]
    assert blue[HEIGHT // 2 - 4, WIDTH // 2] > 2 * blue[HEIGHT // 2 + 4, WIDTH // 2]


def test_a_click_names_jupiter_and_the_camera_follows_it(app, session, draw):
    def jupiter(time_s):
        planets = truth.planets()
        seen = (planets["earth"] + truth.place(session.world.observer.site)).at(truth.moment(time_s))
        alt, az, _ = seen.observe(planets["jupiter barycenter"]).apparent().altaz()
        return alt.degrees, az.degrees

    alt_deg, az_deg = jupiter(EVENING_S)
    draw(EVENING_S, camera="surface", alt_deg=alt_deg, az_deg=az_deg)
    app.panels.click_scene(WIDTH / 2 + 3, HEIGHT / 2)
    assert session.clicked.name() == "Jupiter"
    assert f"{alt_deg:.0f}° up in the south" in session.clicked.facts()
    session.cameras.track(session.clicked.target)
    session.world.clock.jump(EVENING_S + 7200)
    app.draw_still()
    assert (session.cameras.goal.alt_deg, session.cameras.goal.az_deg) == pytest.approx(
        jupiter(EVENING_S + 7200), abs=0.1
    )
    session.cameras.choose("free")
    session.cameras.settle()
    app.draw_still()
    session.clicked = None
    app.panels.click_scene(WIDTH / 2, HEIGHT / 2)
    assert session.clicked.name() == "Jupiter"


def test_a_click_names_a_star(app, session, draw):
    vega, planets = Star(ra_hours=18.6156, dec_degrees=38.7837), truth.planets()
    seen = (planets["earth"] + truth.place(session.world.observer.site)).at(truth.moment(EVENING_S))
    alt, az, _ = seen.observe(vega).apparent().altaz()
    draw(EVENING_S, camera="surface", alt_deg=alt.degrees, az_deg=az.degrees)
    app.panels.click_scene(WIDTH / 2 - 4, HEIGHT / 2 + 3)
    assert (session.clicked.name(), session.clicked.facts()[0][-13:]) == ("Vega", "magnitude 0.0")


def test_a_horizon_stays_with_its_place_and_its_scenario(tmp_path):
    save_settings(Settings(ALPS, "UTC", horizon=ROOF))
    session, elsewhere = start_session(Request(), None, None, None), Site(40, -105, 1600)
    session.save_scenario(tmp_path / "scene.json")
    assert open_scenario(tmp_path / "scene.json").horizon == ROOF
    session.home.settle(place_at(elsewhere))
    assert session.world.almanac.horizon is load_settings().horizon is None
    session.home.settle(place_at(ALPS))
    session.home.adjust(900, "UTC")
    assert session.world.almanac.horizon == load_settings().horizon == ROOF
    assert start_session(Request(horizon_file="none"), None, None, None).world.almanac.horizon is None


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("# my garden\naz;alt\n0;5,5\n180;20\n", FileKind.HORIZON),
        ("0 5\n90 oops\n180 20\n270 3\n", FileKind.HORIZON),
        ("time,alt,az\n2024-01-10 21:00,40,120\n2024-01-10 21:01,50,140\n", FileKind.MEASUREMENTS),
        ("alt az time\n40 120 21:00\n", FileKind.MEASUREMENTS),
    ],
)
def test_open_tells_a_horizon_from_a_table(tmp_path, text, kind):
    (tmp_path / "file.txt").write_text(text)
    assert file_kind(tmp_path / "file.txt") is kind


def test_a_dragged_horizon_is_remembered_and_can_be_undone(display, tmp_path):
    save_settings(Settings(ALPS, "UTC"))
    (tmp_path / "iss.tle").write_text(tle_text(ISS))
    orbit = "--elements", "iss.tle", "--time", ISS.epoch.isoformat()
    with Program(display, tmp_path, *orbit, "--camera", "surface", *SMALL) as program:
        program.click("Place")
        view = program.click("draw horizon")["view"]
        middle_x, middle_y = (360 + 1024) / 2, (43 + 550) / 2
        program.point(middle_x - 60, middle_y)
        program.do("mousedown", 1)
        program.point(middle_x + 60, middle_y)
        program.do("mouseup", 1)
        alts_deg = load_settings().horizon.alt_deg(view["az_deg"] + np.array([0, 40]))
        assert alts_deg == pytest.approx([view["alt_deg"], 0], abs=1)
        program.click("Passes")  # its chart shows the horizon
        program.click("Place")
        program.click("Undo")
    assert load_settings().horizon is None


def test_one_click_goes_to_the_centre_line_and_another_page_comes_back(display, tmp_path):
    true_s, on_the_line = staged("Sun")
    home = Site(round(on_the_line.lat_deg + 0.15, 4), round(on_the_line.lon_deg, 4))
    save_settings(Settings(home, "UTC"))
    (tmp_path / "iss.tle").write_text(tle_text(ISS))
    start = truth.at(true_s - 600).isoformat()
    with Program(display, tmp_path, "--elements", "iss.tle", "--time", start, *SMALL) as program:
        program.click("Transits")
        program.until(lambda state: shows(state, SUN_WARNING))
        state = program.click("play 0")
        assert (state["view"]["camera"], state["view"]["field_deg"]) == ("surface", 1)
        assert 0.03 < math.dist(state["site"][:2], (home.lat_deg, home.lon_deg)) < 0.3
        assert program.click("Place")["site"][:2] == [home.lat_deg, home.lon_deg]
        program.click("Transits")
        assert "play 0" in program.rest()["widgets"]  # although the clock has passed it
