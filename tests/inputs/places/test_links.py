from dataclasses import astuple

import pytest

from tarvos3d import InputError
from tarvos3d.inputs.places import find_places, parse_place, parse_site

SYDNEY_OPERA = (-33.8568, 151.2153)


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
        "geo:-33.8568,151.2153(Opera%20House)",
        "geo:-33.8568,151.2153 (Opera)?z=17",
        "https://www.google.com.au/maps/dir/-34.1,150.8/-33.8568,151.2153/@-34,151,9z",
        "https://www.google.de/maps/dir/Perth/-34.1,150.8/-33.8568,+151.2153",
        "https://www.google.com/maps/dir//-33.8568,151.2153/@-34,151,9z/data=!4m2",
        "https://www.google.com/maps/dir/Bondi/Opera/@-34,151,9z/data=!4m8!1m5!1m1!1s0x1:0x2!2m2!1d151.27!2d-33.89"
        "!1m5!1m1!1s0x3:0x4!2m2!1d151.2153!2d-33.8568!3e0",
        "https://www.google.com/maps/dir/?api=1&origin=-34.1,150.8&destination=-33.8568%2C151.2153",
        "https://maps.google.com/?saddr=-34.1,150.8&daddr=-33.8568,151.2153&ll=-34,151",
        "https://www.openstreetmap.org/directions?route=-34.1%2C150.8%3B-33.8568%2C151.2153#map=9/-34/151",
        "https://maps.apple.com/directions?source=-34.1,150.8&destination=-33.8568,151.2153",
        "https://www.bing.com/maps?rtp=pos.-34.1_150.8_A~pos.-33.8568_151.2153_B&cp=-34~151",
        "https://yandex.com/maps/?ll=151.2153%2C-33.8568&z=10",
        "https://yandex.com.tr/harita/?ll=151,-34&whatshere%5Bpoint%5D=151.2153%2C-33.8568",
        "https://yandex.ru/maps/?ll=151,-34&pt=151.2153,-33.8568,pm2rdm",
        "https://yandex.ru/maps/?ll=151,-34&rtext=-34.1,150.8~-34,151~-33.8568,151.2153&rtt=auto",
        "https://2gis.ru/geo/151.2153%2C-33.8568?m=151%2C-34%2F16",
        "https://mapy.com/en/zakladni?source=coor&id=151.2153%2C-33.8568&x=151&y=-34",
        "https://en.mapy.cz/zakladni?x=151.2153&y=-33.8568&z=16",
        "https://www.waze.com/live-map/directions?from=ll.-34.1%2C150.8&to=ll.-33.8568%2C151.2153",
        "https://share.here.com/l/-33.8568,151.2153,Opera?z=16",
        "https://maps.example.org/?lng=151.2153&lat=-33.8568",
    ],
)
def test_links(text, notices):
    place = parse_place(text)
    assert astuple(place.site)[:2] == pytest.approx(SYDNEY_OPERA, abs=1e-4)
    assert (place.name, place.zone) == ("near Sydney", "Australia/Sydney")
    assert find_places(text) == [place]
    assert len(notices) == 1 and "elevation" in notices[0]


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
        ("https://maps.example.org/?ll=18.4,-33.9", "not known"),
        ("https://notgoogle.com/maps/@18.4,-33.9,9z", "not known"),
        ("https://maps.example.org/?from=google.com&q=18.4,-33.9", "not known"),
        ("https://yandex.ru/maps/-/CDabc", "short link"),
        ("https://www.google.com/maps/dir/-34.1,150.8/Opera/@-34,151,9z", "destination"),
        ("https://www.google.com/maps/dir/-34.1,150.8//@-34,151,9z", "destination"),
        ("https://www.google.com/maps/dir/Bondi/Opera/@-34,151,9z/data=!2m2!1d151.27!2d-33.89!1m0", "destination"),
        ("https://yandex.ru/maps/?ll=151,-34&rtext=-34.1,150.8~Opera", "destination"),
        ("EH12", "postcode"),
        ("ab31", "postcode"),
        ("XFVC9G8F+6X", "plus code"),
        ("9G8F+6X", "needs its town"),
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
    assert parse_site("33°27′S 70°40′W 500m").lon_deg < 0
    assert not notices
    assert parse_site("33°27′S 70°40′O").lon_deg == pytest.approx(70.667, abs=1e-3)
    assert "Spanish, French and Portuguese it is west" in notices[0]


def test_a_locator_that_is_also_a_postcode_says_so(notices):
    assert "Kansas" in parse_place("EM18").label
    assert "postcode" not in notices[0]
    assert parse_site("EN11").lon_deg == -97
    assert "postcode" in notices[2]
    assert parse_site("EH12mm").lat_deg < 0


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        # The first three are among the Open Location Code project's test vectors.
        ("7FG49QCJ+2V", (20.3700625, 2.7821875)),
        ("7FG49QCJ+2VX", (20.3701125, 2.782234375)),
        ("4VCPPQGP+Q9", (-41.2730625, 174.7859375)),
        ("https://plus.codes/4VCPPQGP+Q9", (-41.2730625, 174.7859375)),
        ("pqgp+q9 Wellington, New Zealand", (-41.2730625, 174.7859375)),
        ("CPPQGP+Q9, Auckland", (-41.2730625, 174.7859375)),
        ("G222+22 London", (51.5000625, 0.0000625)),  # in the next degree of longitude
    ],
)
def test_plus_codes(code, expected):
    assert astuple(parse_site(code))[:2] == pytest.approx(expected, abs=1e-7)
