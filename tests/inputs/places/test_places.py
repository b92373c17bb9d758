from dataclasses import astuple

import pytest

from tarvos3d import InputError
from tarvos3d.inputs.places import find_places, parse_site
from tarvos3d.inputs.satellites import orbits_named
from tests.support.satellites import made_up


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("-33.9,18.6", (-33.9, 18.6)),
        ("47°24'40\"N 9°32'33\"E", (47.41111, 9.5425)),
        ("N 47° 24.667′ E 9° 32.55′", (47.41111, 9.5425)),
        ("37.8 N, 122.4 W, 16 m", (37.8, -122.4, 16)),
        ("37.8,122.4 W", (37.8, -122.4)),
        ("122.4W 37.8N", (37.8, -122.4)),
        ("33.9s 70.7w", (-33.9, -70.7)),
        ("33.9 s, 70.7 w", (-33.9, -70.7)),
        ("33.9 s 70.7 w", (-33.9, -70.7)),
        ("47,41 N; 9,54 O; 1100", (47.41, 9.54, 1100)),
        ("47,41 9,54", (47.41, 9.54)),
        ("47,41, 9,54", (47.41, 9.54)),
        ("47d24m40s 9d32m33s", (47.41111, 9.5425)),
        ("N47 E009", (47, 9)),
        ("47.4N 9.5E 1,100 m", (47.4, 9.5, 1100)),
        ("47,4; 9,5; 1.100", (47.4, 9.5, 1100)),
        ("47.4, 9.5, 1.125", (47.4, 9.5, 1.125)),
        ("47, 9, 1100", (47, 9, 1100)),
        ("(−0.5, 359)", (-0.5, -1)),
        ("0°30'S 0°30'W 1000ft", (-0.5, -0.5, 304.8)),
    ],
)
def test_coordinates(text, expected):
    assert astuple(parse_site(text))[: len(expected)] == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize(
    "text", ["", "47.4", "47,41,9,54", "47N 9N", "-33.9S,18.6E", "47°61'N 9E", "91,0", "Xqzzyville"]
)
def test_what_is_no_site(text):
    with pytest.raises(InputError) as error:
        parse_site(text)
    assert error.value.field == "site"


@pytest.mark.parametrize(
    ("name", "place"),
    [
        ("zurich", (47.4, 8.5)),
        ("München", (48.1, 11.6)),
        ("Sao Paulo", (-23.5, -46.6)),
        ("London, Canada", (43, -81.2)),
    ],
)
def test_cities(name, place, notices):
    assert astuple(parse_site(name))[:2] == pytest.approx(place, abs=0.1)
    assert "time zone" in notices[0]


def test_a_search_puts_the_largest_city_first():
    assert find_places("Cape T")[0].zone == "Africa/Johannesburg"


@pytest.mark.parametrize(
    ("wanted", "numbers"), [("iss", [25544]), ("A0001", [100_001]), ("swiss", [7]), ("deb", [100_001])]
)
def test_satellites_by_name_or_number(wanted, numbers):
    names = {25544: "ISS (ZARYA)", 7: "SWISSCUBE", 100_001: "ISS DEB"}
    orbits = [made_up(name=name, norad_id=number) for number, name in names.items()]
    assert [orbit.norad_id for orbit in orbits_named(orbits, wanted)] == numbers
