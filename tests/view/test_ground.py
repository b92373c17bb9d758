"""The picture from the ground."""

from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest
from skyfield.api import Star

from tarvos3d.inputs import examples
from tarvos3d.inputs.sources import Published
from tarvos3d.session.scenario import Layers
from tarvos3d.view.scene.surface.skyline import scenery_skyline_deg
from tarvos3d.view.ui.overlays.picking import satellite_at
from tests.support import truth
from tests.support.pictures import HEIGHT, WIDTH, brightest_near, pixel_of, seen_from_site


def seconds(text):
    return datetime.fromisoformat(text).timestamp()


DUSK_S, NOON_S = seconds("2021-09-19T18:07:40Z"), seconds("2021-09-19T11:00Z")
MOONLESS_S, FULL_MOON_S = seconds("2021-09-05T21:00Z"), seconds("2021-09-20T21:00Z")
IN_SHADOW_S = seconds("2021-09-18T18:57:20Z")
CYGNUS_CLOUD, CAPELLA = Star(ra_hours=19.8, dec_degrees=33), Star(ra_hours=5.278155, dec_degrees=45.99799)
BARE = Layers(track=False, firmament=False, grid=False)


def towards(alt_deg, az_deg, field_deg=60):
    return {"camera": "surface", "alt_deg": alt_deg, "az_deg": az_deg, "field_deg": field_deg}


def middle(picture, reach):
    return picture[HEIGHT // 2 - reach : HEIGHT // 2 + reach, WIDTH // 2 - reach : WIDTH // 2 + reach].mean(axis=2)


def light_in_the_middle(picture):
    patch = middle(picture, 4)
    return (patch - np.median(middle(picture, 20))).sum()


@pytest.fixture
def session(app):
    """It is left as it was found."""
    yield app.session
    app.session.preferences.remember(town_sky=False)
    app.session.catalogue.show(None, Published(()))


@pytest.mark.parametrize("field_deg", [70, 8])
@pytest.mark.parametrize("name", ["venus", "jupiter barycenter"])
def test_a_planet_is_where_skyfield_puts_it(draw, name, field_deg):
    alt_deg, az_deg = seen_from_site(truth.planets()[name], DUSK_S)
    view = towards(alt_deg + field_deg / 5, az_deg - field_deg / 3, field_deg)
    expected = pixel_of(alt_deg, az_deg, view)
    assert brightest_near(draw(DUSK_S, **view), *expected) == pytest.approx(expected, abs=1.2)


def test_the_moon_and_a_town_brighten_the_sky_and_drown_the_milky_way(draw, session):
    def sky_and_milky_way(time_s):
        view = towards(*seen_from_site(CYGNUS_CLOUD, time_s))
        sky = np.median(middle(draw(time_s, **view), 40))
        return sky, np.median(middle(draw(time_s, replace(BARE, firmament=True), **view), 40)) - sky

    dark_sky, milky_way = sky_and_milky_way(MOONLESS_S)
    assert milky_way > 15
    moonlit = sky_and_milky_way(FULL_MOON_S)
    session.preferences.remember(town_sky=True)
    for sky, milky_way in (moonlit, sky_and_milky_way(MOONLESS_S)):
        assert sky > 2 * dark_sky and milky_way < 1


def test_a_star_dims_towards_the_horizon(draw):
    low_s, high_s = MOONLESS_S - 5400, MOONLESS_S + 5 * 3600
    low, high = seen_from_site(CAPELLA, low_s), seen_from_site(CAPELLA, high_s)
    assert 4 < low[0] < 9 and high[0] > 45
    overhead = light_in_the_middle(draw(high_s, **towards(*high)))
    assert 0 < light_in_the_middle(draw(low_s, **towards(*low))) < 0.6 * overhead


def test_the_land_reaches_its_skyline_and_stays_below_three_degrees(draw):
    assert scenery_skyline_deg(np.arange(360)).max() <= 3
    for az_deg in (105, 270):
        view = towards(0, az_deg, 20)
        red, _, blue = draw(NOON_S, **view)[:, WIDTH // 2 - 16 : WIDTH // 2 + 16].transpose(2, 0, 1)
        first_row = np.argmax((blue < 205).any(axis=1) & (red < 190).any(axis=1) & (np.arange(HEIGHT) > 180))
        assert first_row == pytest.approx(pixel_of(float(scenery_skyline_deg(az_deg)), az_deg, view)[1], abs=8)


def test_the_land_shows_its_trees_at_night_and_more_under_the_moon(draw):
    dark, moonlit = (middle(draw(time_s, **towards(-8, 140, 40)), 60) for time_s in (MOONLESS_S, FULL_MOON_S))
    assert np.ptp(np.percentile(dark, [5, 95])) > 10
    assert moonlit.mean() > 1.3 * dark.mean()


def test_a_satellite_in_the_shadow_is_drawn_and_picked_only_on_request(app, draw, session):
    orbit = session.world.satellite.orbit
    session.catalogue.show(None, Published((orbit,)))
    for time_s, on_request, is_shown in ((DUSK_S, False, True), (IN_SHADOW_S, False, False), (IN_SHADOW_S, True, True)):
        view = towards(*truth.alt_az_deg(orbit, examples.SITE, time_s))
        picture = draw(time_s, replace(BARE, unseen_satellites=on_request), **view)
        assert (light_in_the_middle(picture) > 100) == is_shown
        assert (satellite_at(WIDTH / 2, HEIGHT / 2, app.scene.stage, session) is orbit) == is_shown


@pytest.mark.parametrize(("turn_deg", "side"), [(0, None), (-80, "right"), (80, "left"), (110, "left")])
def test_an_arrow_at_the_edge_leads_to_the_satellite(app, draw, turn_deg, side):
    _, az_deg = truth.alt_az_deg(app.session.world.satellite.orbit, examples.SITE, DUSK_S)
    red, _, blue = draw(DUSK_S, **towards(30, az_deg + turn_deg)).transpose(2, 0, 1)
    blue[:36, :290] = 0  # the readout's first line has the same colour
    _, columns = np.nonzero((blue > 240) & (red < 130))
    assert (columns.min() < 0.4 * WIDTH, columns.max() > 0.6 * WIDTH) == (side == "left", side == "right")


def test_in_red_the_line_that_says_where_to_look_is_the_brightest(draw):
    red = draw(DUSK_S, replace(BARE, night_mode=True), **towards(60, 100))[17:112, 20:150, 0]
    where, *others = red.reshape(5, -1).max(axis=1)
    assert where > 1.2 * max(others)
