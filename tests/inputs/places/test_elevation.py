import pytest

from tarvos3d import Site
from tarvos3d.formats.stored.settings import Settings, load_settings, save_settings
from tarvos3d.inputs.places import find_places, parse_site
from tests.support.terminal import tarvos3d

CUSCO_M = 3399  # as published


@pytest.mark.parametrize(
    "text",
    ["-13.52, -71.97", "13°31'S 71°58'W", "FH46al", "geo:-13.52,-71.97", "https://osm.org/#map=9/-13.52/-71.97"],
)
def test_a_site_without_an_elevation_has_the_nearest_towns(text, notices):
    site = parse_site(text)
    assert site.elevation_m == pytest.approx(CUSCO_M, abs=150)
    assert f"{site.elevation_m:,.0f} m" in notices[-1]
    assert find_places(text)[0].site == site


@pytest.mark.parametrize(("text", "metres"), [("-13.52,-71.97,0", 0), ("geo:-13.52,-71.97,0", 0), ("10,10,12", 12)])
def test_an_elevation_that_is_given_wins(text, metres, notices):
    assert parse_site(text).elevation_m == metres
    assert not notices


def test_the_api_takes_a_site_as_it_is():
    assert Site(-13.52, -71.97).elevation_m == 0


@pytest.mark.parametrize(
    ("text", "words", "least_m"), [("-75.1, 123.35", "No town is within", 0), ("31.5, 89", "km away", 3800)]
)
def test_far_from_a_town_the_cost_is_told(text, words, least_m, notices):
    assert least_m <= parse_site(text).elevation_m <= 1.5 * least_m
    assert words in notices[0] and "transit" in notices[0]


def test_a_home_that_was_saved_at_sea_level_is_told_and_keeps_its_horizon_when_mended(tmp_path):
    (tmp_path / "sky.txt").write_text("0 10\n120 20\n240 5\n")
    save_settings(Settings(home=Site(-13.52, -71.97)))
    assert "saved at 0 m" in tarvos3d("settings", "--horizon", tmp_path / "sky.txt").err
    assert tarvos3d("settings", "--site", "-13.52,-71.97").code == 0
    assert load_settings().home.elevation_m > 3000 and load_settings().horizon
    assert "saved at 0 m" not in tarvos3d("settings").err
