from dataclasses import astuple

import pytest

from tarvos3d import InputError
from tarvos3d.inputs.places import find_places, parse_place, parse_site

SYDNEY_OPERA = (-33.8568, 151.2153, 0)


@pytest.mark.parametrize(
    "text",
    [
        "-33.8568, 151.2153",
        "https://www.google.com/maps/@-33.8568,151.2153,17z?entry=ttu",
        "https://www.google.com/maps/place/Opera/@-33.9,151.1,12z/data=!3m1!8m2!3d1.5!4d2.5!8m2!3d-33.8568!4d151.2153"
        + "!16s" * 60,
        "https://www.google.com/maps/search/?api=1&query=-33.8568%2C151.2153",
        "https://www.google.com/maps/search/-33.8568,+151.2153?entry=tts",
        "https://www.google.com/maps/place/33%C2%B051'24.5%22S+151%C2%B012'55.1%22E/",
        "maps.google.com/?q=-33.8568,151.2153",
        "https://www.openstreetmap.org/#map=17/-33.8568/151.2153&layers=C",
        "https://www.openstreetmap.org/?mlon=151.2153&mlat=-33.8568#map=5/-30/150",
        "https://maps.apple.com/?q=Opera&ll=-33.8568,151.2153",
        "https://maps.apple.com/place?coordinate=-33.8568%2C151.2153&name=Opera",
        "https://www.bing.com/maps?cp=-33.8568%7E151.2153&lvl=16.0",
        "https://bing.com/maps/default.aspx?cp=-30~150&sp=point.-33.8568_151.2153_Opera",
        "geo:-33.8568,151.2153?z=17",
        "GEO:-33.8568,+151.2153;crs=WGS84;u=35",
        "geo:0,0?q=-33.8568,151.2153(Opera)",
    ],
)
def test_links(text, notices):
    place = parse_place(text)
    assert astuple(place.site) == pytest.approx(SYDNEY_OPERA, abs=1e-4)
    assert (place.name, place.zone) == ("near Sydney", "Australia/Sydney")
    assert find_places(text) == [place]
    assert not notices


def test_the_example_of_rfc_5870():
    assert astuple(parse_site("geo:48.2010,16.3695,183")) == (48.201, 16.3695, 183)


@pytest.mark.parametrize(
    ("locator", "expected", "half_cell_deg"),
    [
        ("FN31pr", (41.7148, -72.7272), 1 / 24),  # W1AW, the ARRL's station
        ("jn58", (48.5, 11), 1e-9),
        ("AA00aa00", (-90 + 1 / 480, -180 + 1 / 240), 1e-9),
        ("RR99XX99", (90 - 1 / 480, 180 - 1 / 240), 1e-9),
    ],
)
def test_maidenhead_locators(locator, expected, half_cell_deg):
    assert astuple(parse_site(locator))[:2] == pytest.approx(expected, abs=half_cell_deg)


@pytest.mark.parametrize("read", [parse_place, find_places])
@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("https://maps.app.goo.gl/AbC123", "short link.*browser"),
        ("https://osm.org/go/0EEQjE--", "short link"),
        ("https://www.google.com/maps/place/Denver", "no coordinates"),
        ("https://maps.apple.com/?q=10,20th+Street", "no coordinates"),
        ("https://www.google.com/maps/@95.1,9.5,17z", "latitude"),
        ("geo:0,0?q=Denver", "no coordinates"),
        ("geo:47.4", "not a geo: link"),
        ("geo:47.4,9.5;crs=moon-2011", "WGS 84"),
        ("ZZ47", "A to R"),
        ("JN47zz", "A to X"),
        ("95, 10", "latitude"),
        ("47N 9N", "one of E or W"),
        ("x" * 300, "too long"),
    ],
)
def test_faults_name_their_cause(read, text, cause):
    with pytest.raises(InputError, match=cause) as error:
        read(text)
    assert error.value.field == "site"


def test_o_is_east_with_a_notice(notices):
    assert find_places("33°27′S 70°40′O")[0].site.lon_deg > 0
    assert parse_site("33°27′S 70°40′W").lon_deg < 0
    assert not notices
    assert parse_site("33°27′S 70°40′O").lon_deg == pytest.approx(70.667, abs=1e-3)
    assert "Spanish, French and Portuguese it is west" in notices[0]
