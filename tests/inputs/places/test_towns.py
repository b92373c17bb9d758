from zoneinfo import ZoneInfo

import pytest

from tarvos3d import InputError, Site
from tarvos3d.inputs.places import find_places, parse_place, place_at, similar_places
from tarvos3d.inputs.places.table import lines, numbers

AUSTIN, ST_GALLEN, PARIS_TEXAS = (30.27, -97.74), (47.42, 9.37), (33.66, -95.56)


def position(place):
    return place.site.lat_deg, place.site.lon_deg


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Austin, Texas", AUSTIN),
        ("Austin TX", AUSTIN),
        ("austin texas usa", AUSTIN),
        ("Austin, Minnesota", (43.67, -92.97)),
        ("London, UK", (51.51, -0.13)),
        ("London ON", (42.98, -81.23)),
        ("Boston, USA", (42.36, -71.06)),
        ("Boston, England", (52.98, -0.03)),
        ("Paris, Texas, USA", PARIS_TEXAS),
        ("Paris TX, United States", PARIS_TEXAS),
        ("Santa Fe New Mexico", (35.69, -105.94)),
        ("Washington, D.C.", (38.9, -77.04)),
        ("St Gallen", ST_GALLEN),
        ("St. Gallen", ST_GALLEN),
        ("Sankt Gallen", ST_GALLEN),
        ("Gossau, St. Gallen", (47.42, 9.25)),
        ("Saint Louis, Missouri", (38.63, -90.2)),
        ("Ft Worth", (32.73, -97.32)),
        ("Zermatt", (46.02, 7.75)),
        ("Roros", (62.57, 11.38)),
        ("Москва", (55.75, 37.62)),
        ("Roma", (41.89, 12.51)),
        ("Goa, Philippines", (13.7, 123.49)),
        ("Iceland", (64.14, -21.9)),
        ("Schwyz", (47.02, 8.65)),  # the town, though its canton has larger ones
        ("9000 St. Gallen", ST_GALLEN),
        ("CH-9000 St Gallen, Switzerland", ST_GALLEN),
        ("Austin, TX 78701-1234", AUSTIN),
        ("1100 Congress Ave, Austin, TX 78701", AUSTIN),
        ("London SW1A 2AA", (51.51, -0.13)),
        ("London, ON N6A 3K7", (42.98, -81.23)),
        ("3511 AB Utrecht", (52.09, 5.12)),
        ("114 55 Stockholm", (59.33, 18.07)),
        ("Lyon 02", (45.75, 4.83)),
        ("9 de Julio, Buenos Aires", (-35.44, -60.88)),
    ],
)
def test_towns_as_people_type_them(text, expected):
    place = parse_place(text)
    assert position(place) == pytest.approx(expected, abs=0.05)
    assert find_places(text)[0] == place


@pytest.mark.parametrize(
    ("text", "country"),
    [("Saint Louis", "Senegal"), ("London, CA", "Canada"), ("Florida", "Cuba"), ("Bali", "India")],
)
def test_no_region_or_looser_spelling_displaces_a_city(text, country):
    assert parse_place(text).label.endswith(country)


def test_goa_is_in_india(notices):
    assert parse_place("Goa").label.endswith("Goa, India")
    assert "largest town" in notices[0]


@pytest.mark.parametrize(
    ("name", "metres"), [("Denver", 1609), ("Mexico City", 2240), ("Lhasa", 3656), ("Jericho, Palestine", -258)]
)
def test_published_elevations(name, metres):
    assert parse_place(name).site.elevation_m == pytest.approx(metres, abs=40)


def test_a_town_has_its_names_and_zone():
    denver = parse_place("denver")
    assert (denver.name, denver.label, denver.zone) == ("Denver", "Denver, Colorado, United States", "America/Denver")


def test_every_zone_is_known():
    for row in set(numbers("zone").tolist()):
        ZoneInfo(lines("zones")[row])


def test_the_notice_says_how_to_get_a_namesake(notices):
    assert "Oregon" in parse_place("Portland").label
    offered = notices[0].split('"')[1]
    assert position(parse_place(offered)) == pytest.approx((43.66, -70.26), abs=0.05)  # in Maine


@pytest.mark.parametrize(
    ("text", "offered"),
    [
        ("Johannesbrug", "Johannesburg"),
        ("Denver, Peru", "Denver, Colorado"),
        ("Dnever", "Denver, Colorado"),
        ("Sprngfield, IL", "Springfield, Illinois"),
        ("Kalamazzo MI", "Kalamazoo"),
        ("6020 Insbrukk", "Innsbruck"),
        ("Kopenhagn", "Copenhagen"),
        ("Partenkirchen", "Garmisch-Partenkirchen"),
    ],
)
def test_an_unknown_town_draws_a_guess(text, offered):
    with pytest.raises(InputError, match=f'Did you mean "{offered}'):
        parse_place(text)
    assert similar_places(text)[0].label.startswith(offered)


def test_a_misspelt_town_is_not_among_those_that_enter_would_take():
    assert find_places("Sprngfield, IL") == []


def test_a_name_like_no_other_is_sent_to_a_map():
    with pytest.raises(InputError, match="paste the link") as error:
        parse_place("Hinterxqzzybrugg")
    assert "Did you mean" not in str(error.value)


@pytest.mark.parametrize("text", ["90210", "SW1A 1AA", "K1A 0B1", "114 55", "1012 AB", "D-80331", "M1"])
def test_a_postcode_alone_asks_for_the_town(text):
    with pytest.raises(InputError, match=r"postcode.*town"):
        parse_place(text)


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("Denv", "Denver, Colorado"),
        ("Portland, Mai", "Portland, Maine"),
        ("portland mai", "Portland, Maine"),
        ("St Gall", "Sankt Gallen"),
        ("York", "York, England"),
    ],
)
def test_search_while_typing(text, first, notices):
    assert find_places(text)[0].label.startswith(first)
    assert not notices


def test_a_search_lists_whole_names_before_longer_ones():
    names = [place.name for place in find_places("Bern", most=40)]
    assert names[0] == "Bern"
    assert "Bernau bei Berlin" in names
    assert len(find_places("s", most=7)) == 7


@pytest.mark.parametrize("text", ["", " , ", "Xqzzyville", "Xqzzy 12", "JN4", "\ud800", "x\0q z"])
def test_a_search_may_find_nothing(text):
    assert find_places(text) == []


@pytest.mark.parametrize(
    ("site", "name", "zone"),
    [
        (Site(51.5007, -0.1246, 96), "near London", "Europe/London"),  # Big Ben, not named after Westminster
        (Site(-25.3444, 131.0369), " km SE of Yulara", "Australia/Darwin"),  # Uluru
        (Site(64.0, -18.0), "", "Atlantic/Reykjavik"),
        (Site(-16.8, -179.99), "", "Pacific/Fiji"),  # across the date line from its town
        (Site(-48.877, -123.393), "", "Etc/GMT+8"),  # Point Nemo
        (Site(-40, 90), "", "Etc/GMT-6"),
        (Site(90, 0), "", "Etc/GMT"),
    ],
)
def test_a_bare_site_is_named(site, name, zone):
    place = place_at(site)
    assert (place.site, place.zone) == (site, zone)
    assert place.name.endswith(name)


def test_the_open_sea_shows_how_far_the_town_is():
    # Point Nemo is 2,688 km from an islet off Easter Island, whose town is some 8 km further.
    distance, rest = place_at(Site(-48.877, -123.393)).name.split(" ", 1)
    assert int(distance.replace(",", "")) == pytest.approx(2696, abs=10)
    assert rest == "km SW of Hanga Roa"


def test_a_towns_own_site_keeps_its_name():
    for name in ("Denver", "Brooklyn", "Zermatt"):
        place = parse_place(name)
        assert place_at(place.site) == place
