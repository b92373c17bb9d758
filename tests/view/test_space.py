"""The globe, the satellite's model and the catalogue as they are drawn, against outside truth."""

import math
from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest
from skyfield.api import wgs84
from skyfield.sgp4lib import TEME

from tarvos3d import Site
from tarvos3d.inputs.sources import Published
from tarvos3d.session.scenario import Layers
from tarvos3d.view.scene.spacecraft import PARTS
from tarvos3d.view.ui.overlays.picking import satellite_at
from tarvos3d.view.ui.overlays.town_names import named_towns
from tarvos3d.view.ui.toolkit.portraits import _triangles
from tarvos3d.world.spacecraft import build_of
from tests.support import truth
from tests.support.pictures import HEIGHT, WIDTH
from tests.support.satellites import made_up

ISS = made_up(name="ISS (ZARYA)", norad_id=25544)

NOON_S = datetime.fromisoformat("2021-09-18T12:00Z").timestamp()
EVENING_S = datetime.fromisoformat("2021-09-18T18:55:20Z").timestamp()
BARE = Layers(track=False, firmament=False, grid=False, borders=False, towns=False, clouds=False)
KM_PER_DEG = 111.2


@pytest.fixture
def draw_above(app, draw):
    def draw_above(lat_deg, lon_deg, time_s, layers=BARE):
        view = {"lat_deg": lat_deg, "lon_deg": lon_deg + 15 * truth.moment(time_s).gmst, "height_km": 200}
        app.session.world.clock.jump(time_s)
        app.session.cameras.goal.camera, app.session.cameras.goal.height_km = "free", 200
        app.session.cameras.settle()
        app.frame(0.0, draw=False)
        app.session.jobs.finish()  # the close-up's maps
        return draw(time_s, layers, **view)

    return draw_above


@pytest.fixture
def session(app):
    """For a test that changes the site, the orbit or the catalogue."""
    session = app.session
    subject, site = session.shown.subject, session.world.observer.site
    yield session
    session.catalogue.show(None, Published(()))
    session.shown.use(subject, site)


def pixel_of_place(app, lat_deg, lon_deg, time_s):
    teme_km = wgs84.latlon(lat_deg, lon_deg).at(truth.moment(time_s)).frame_xyz(TEME).km
    return app.scene.stage.project(teme_km - app.scene.stage.pose.eye_km)[0]


@pytest.mark.parametrize(
    ("lat_deg", "lon_deg", "sea_to_the_east"),
    [(44.213, -1.298, False), (44.072, 12.577, True), (-22.68, 14.52, False)],
    ids=["the beach of Mimizan", "the beach of Rimini", "the jetty of Swakopmund"],
)
def test_a_coast_is_crisp_and_in_its_place_from_200_km(app, draw_above, lat_deg, lon_deg, sea_to_the_east):
    picture = draw_above(lat_deg, lon_deg, NOON_S)
    seawards_km = np.arange(-12, 12, 0.5)
    lons_deg = lon_deg + (1 if sea_to_the_east else -1) * seawards_km / KM_PER_DEG / math.cos(math.radians(lat_deg))
    places = [pixel_of_place(app, lat_deg, one, NOON_S) for one in lons_deg]
    red, green, blue = np.array([picture[int(y), int(x)] for x, y in places]).T
    blueness = blue - (red + green) / 2
    assert blueness[seawards_km < -3].max() + 20 < blueness[seawards_km > 3].min()
    assert np.abs(blueness[3:] - blueness[:-3]).max() > 0.4 * np.ptp(blueness)  # within 1.5 km


def test_a_border_runs_along_the_49th_parallel(app, draw_above):
    time_s = NOON_S + 7 * 3600
    added = draw_above(49, -105, time_s, replace(BARE, borders=True)) - draw_above(49, -105, time_s)
    for lon_deg in (-107, -105, -103):
        x, y = pixel_of_place(app, 49, lon_deg, time_s)
        column = added[:, int(x)].sum(axis=1)
        assert column.max() > 40
        assert column.argmax() + 0.5 == pytest.approx(y, abs=1.5)


def test_a_town_has_its_name_and_its_lamps(app, draw_above):
    lat_deg, lon_deg = -23.70, 133.88
    picture = draw_above(lat_deg, lon_deg, EVENING_S)
    expected = pixel_of_place(app, lat_deg, lon_deg, EVENING_S)
    left, top = expected.astype(int) - 60
    rows, columns = np.nonzero(picture[top : top + 120, left : left + 120, 0] > 150)
    assert (left + columns.mean(), top + rows.mean()) == pytest.approx(expected, abs=5)
    draw_above(-12.46, 130.84, EVENING_S, replace(BARE, towns=True))
    first = named_towns(app.session, app.scene.stage)[0]
    assert first.town.name == "Darwin"
    assert (first.x, first.y) == pytest.approx(pixel_of_place(app, -12.46, 130.84, EVENING_S), abs=2)


def test_the_model_reddens_and_goes_dark_in_the_shadow(draw):
    def brightest(later_s):
        picture = draw(EVENING_S + later_s, BARE, camera="chase", chase_tilt_deg=-60)  # against the sky
        middle = picture[HEIGHT // 3 : -HEIGHT // 3, WIDTH // 3 : -WIDTH // 3].reshape(-1, 3)
        return middle[np.argsort(middle.sum(axis=1))[-1500:]].mean(axis=0)

    white, red, dark = brightest(0), brightest(69), brightest(120)  # the pass table has it vanish after 71 s
    assert white.min() > 200
    assert red[0] > 1.6 * red[2]
    assert dark.max() < 110


def test_the_iss_is_a_silhouette_of_its_true_size_on_the_sun(app, session, draw):
    planets = truth.planets()

    def towards_the_sun(time_s):
        moment = truth.moment(time_s)
        sun = planets["earth"].at(moment).observe(planets["sun"]).apparent().position.km
        return truth.satellite(ISS).at(moment), sun / np.linalg.norm(sun)

    def sun_height(time_s):
        station, sun = towards_the_sun(time_s)
        return station.position.km @ sun

    time_s = max(ISS.epoch_s + np.arange(0, 5400, 300), key=sun_height)
    shadow, sun = towards_the_sun(time_s)
    for _ in range(12):  # down the ray, to the ground
        shadow = type(shadow)(shadow.position.au - sun * wgs84.height_of(shadow).au, t=shadow.t, center=399)
    site = Site(*(angle.degrees for angle in wgs84.latlon_of(shadow)))
    session.world.clock.jump(time_s)
    session.catalogue.show(None, Published((ISS,)))
    session.catalogue.choose(ISS)
    session.shown.use(session.shown.subject, site)
    alt, az, distance = truth.seen(ISS, site, time_s).altaz()
    picture = draw(time_s, BARE, camera="surface", alt_deg=alt.degrees, az_deg=az.degrees, field_deg=1)
    reach = 12
    middle = picture[HEIGHT // 2 - reach : HEIGHT // 2 + reach, WIDTH // 2 - reach : WIDTH // 2 + reach, 0]
    hidden = 1 - middle / np.median(middle)
    assert np.median(middle) > 240
    px_per_m = HEIGHT / math.radians(1) / distance.m
    assert 2500 < hidden[hidden > 0.15].sum() / px_per_m**2 < 5000  # m², of which the wings have 2500


def test_the_legend_hides_a_kind_from_the_picture_and_the_pointer(app, session, draw):
    stage, other = app.scene.stage, replace(ISS, name="GPS BIIF-1", norad_id=1)
    session.world.clock.jump(ISS.epoch_s)
    session.catalogue.show(None, Published((other,)))
    position_km = truth.satellite(ISS).at(truth.moment(ISS.epoch_s)).frame_xyz(TEME).km
    view = {"lon_deg": math.degrees(math.atan2(position_km[1], position_km[0])), "lat_deg": 0}
    shown = draw(ISS.epoch_s, BARE, **view)
    x, y = stage.project(position_km - stage.pose.eye_km)[0]
    assert satellite_at(x, y, stage, session) is other
    hidden = draw(ISS.epoch_s, replace(BARE, navigation=False), **view)
    assert satellite_at(x, y, stage, session) is None
    red, _, blue = (shown - hidden)[int(y), int(x)]
    assert red > blue + 30  # yellow


@pytest.mark.parametrize(
    ("lat_deg", "lon_deg"),
    [(-7.2, 30.3), (46.2, 74.3), (53.5, 108.2), (47.7, -87.5), (43.0, -87.0), (-15.8, -69.4)],
    ids=["Tanganyika", "Balkhash", "Baikal", "Superior", "Michigan", "Titicaca"],
)
def test_a_large_lake_is_water(app, draw_above, lat_deg, lon_deg):
    morning_s = NOON_S - (lon_deg / 15 + 3) * 3600
    picture = draw_above(lat_deg, lon_deg, morning_s)
    x, y = pixel_of_place(app, lat_deg, lon_deg, morning_s)
    red, green, blue = picture[int(y), int(x)]
    assert blue > green > red
    assert blue > red + 40


def test_clouds_whiten_a_part_of_the_sea_and_shade_some_of_the_rest(draw):
    def sea(layers):
        return draw(NOON_S, layers, camera="chase", chase_radii=40, chase_tilt_deg=30)[-HEIGHT // 3 :]

    clear, cloudy = sea(BARE), sea(replace(BARE, clouds=True))
    assert 0.02 < (cloudy[..., 0] > clear[..., 0] + 60).mean() < 0.8
    assert (cloudy[..., 2] < 0.85 * clear[..., 2]).mean() > 0.005
    assert np.array_equal(sea(replace(BARE, clouds=True)), cloudy)


@pytest.mark.parametrize(
    ("name", "norad_id", "longest_m"), [("ISS (ZARYA)", 25544, 109), ("CSS (TIANHE)", 48274, 55), ("HST", 20580, 16)]
)
def test_a_satellite_of_note_has_its_own_model_of_its_true_size(name, norad_id, longest_m):
    """Hubble is 13.2 m long, and its open door adds 3 m."""
    build = build_of(made_up(name=name, norad_id=norad_id))
    corners_m = np.vstack(
        [_triangles(part)[..., :3].reshape(-1, 3) + np.array([0, y_m, 0]) for part, _, y_m in PARTS[build]]
    )
    assert np.ptp(corners_m, axis=0).max() == pytest.approx(longest_m, rel=0.03)
    assert np.linalg.norm(corners_m, axis=1).max() == pytest.approx(1000 * build.value, rel=0.05)
