"""Horizon files as programs and people write them, and the commands that take them."""

import json
import math
import zipfile
from datetime import UTC, datetime

import pytest

from tarvos3d import Horizon, InputError, read_horizon
from tarvos3d.cli.request import Request
from tarvos3d.formats.stored.horizon_file import is_horizon, write_horizon
from tarvos3d.formats.stored.settings import load_settings
from tarvos3d.inputs.sources import EXAMPLE
from tarvos3d.session.scenario import Scenario, open_scenario, save_scenario
from tests.support.terminal import tarvos3d

POINTS = ((0, 10), (90.5, 20.25), (180, -1), (270, 5))
HOME = "47.41116,9.5424,1100"
SAME = {
    "plain": "# mine\n0 10\n90.5 20.25\n\n180 -1\n270 5\n",
    "unsorted": "180\t-1\n0\t10\n270\t\t5 # the barn\n90.5\t20.25",
    "anticlockwise": "270 5\n180 -1\n90.5 20.25\n0 10",
    "csv": "Garden 2024\nAzimuth (deg),Altitude (deg)\n0,10\n90.5,20.25\n180,-1\n270,5,old barn\n,\n",
    "decimal commas": "Azimut;Höhe\n0;10\n90,5;20,25\n180;−1\n270;5",
    "decimal commas and spaces": "0 10\n90,5 20,25\n180 -1\n270 5",
    "quoted": '0,10\n"90,5","20,25"\n180,-1\n270,5',
    "altitude first": "alt az\n10 0\n20.25 90.5\n-1 180\n5 270",
    "more columns": "n,az,alt,km\n1,0,10,3\n2,90.5,20.25,3\n3,180,-1,3\n4,270,5,3",
    "signs": "0°, 10°\n90.5°, 20.25°\n180°, -1°\n270°, 5°",
    "either side of north": "# 0 = N\n0 10\n90.5 20.25\n180 -1\n-90 5",
    "from the south": "# Azimuth from the south\n-180 10\n0 -1\n90 5\n270.5 20.25",
    "from the south, through east": "# S = 0°, E = 90°\n0 -1\n89.5 20.25\n180 10\n-90 5",
    "in a heading": "Azimut (Süd = 0);Höhe\n-180;10\n-89,5;20,25\n0;-1\n90;5",
    "a remark that is no convention": "# seen from the south balcony\n0 10\n90.5 20.25\n180 -1\n270 5 # 270 = W",
    "a height beside the altitude": "az,alt (deg),height (m)\n0,10,3\n90.5,20.25,3\n180,-1,3\n270,5,3",
}
BAD = {
    "0 10\n90 2O\n180 5": "line 2: '2O' is not a number",
    "O 10\n90 20\n180 5": "line 1: 'O' is not a number",
    "0 10\n\n90\n180 5": "line 3: '90' has only one value",
    "0,5 10\n90,5\n180 5": "line 2: '90,5' has only one value",
    "0,10\n90,5,20,5": "line 2: .* more than two numbers",
    "10 0\n20 90\n5 180": "line 3: The altitude must be",
    "0,10\n#VALUE!,20\n180,5": "line 2: '#VALUE!' is not a number",
    "0 10\n400 5": "line 2: The azimuth must be",
    "0 1\n200 2\n90 3\n300 4\n90 9\n250 1": "line 5: azimuth 90 has another altitude in line 3",
    "0 0.1\n3.14 0.2\n6.28 0.1": "radians",
    "-3.14 0.1\n0 0.2\n3.14 0.1": "radians",
    "Azimuth (deg),Elevation (m)\n0,12\n180,30": "line 1: The column 'Elevation' is in 'm'",
    "az [gon] alt [gon]\n0 12\n200 30": "'az' is in 'gon'",
    "A,H_hor\n-180,3\nO,4\n180,3": "line 3: 'O' is not a number",
    "az alt\n": "holds no horizon",
    "[landscape]\ntype = spherical": "pictures only",
}


@pytest.fixture
def file(tmp_path):
    def written(text, name="garden.hrz"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return written


@pytest.mark.parametrize("layout", SAME)
def test_layouts(layout, file, notices):
    assert read_horizon(file(SAME[layout])).points == POINTS
    assert not notices


@pytest.mark.parametrize("text", BAD)
def test_a_bad_file_is_refused_with_its_line_and_the_cause(text, file):
    with pytest.raises(InputError, match=BAD[text]):
        read_horizon(file(text))


def test_walls_keep_their_sides_in_either_direction_and_when_written(file):
    rows = ["100 40", "110 40", "110 5", "360 5", "0 20", "50 20", "100 20"]
    for text in ("\n".join(rows), "\n".join(rows[::-1])):
        horizon = read_horizon(file(text))
        assert horizon.alt_deg([1, 99, 101, 109, 111, 359]).tolist() == [20, 20, 40, 40, 5, 5]
    write_horizon(file(""), horizon)
    assert read_horizon(file("", "other").with_name("garden.hrz")) == horizon


def test_a_landscape_gives_the_units_and_the_rotation(file):
    rows = file("".join(f"{math.radians(az)} {math.radians(90 - alt)}\n" for az, alt in POINTS))
    keys = "polygonal_horizon_list = garden.hrz\npolygonal_horizon_list_mode = azRad_zdRad\npolygonal_angle_rotatez=7"
    for path in (file(f"[landscape]\n{keys}", "landscape.ini"), rows):
        assert read_horizon(path).alt_deg([7, 97.5, 277]) == pytest.approx([10, 20.25, 5])


def test_half_a_horizon_gets_a_notice(file, notices):
    read_horizon(file("90 10\n180 20"))
    assert "from azimuth 180° clockwise to 90°" in notices[0]


def test_the_saved_horizon_holds_at_home_and_waits_there_after_a_move(file):
    def visible(*flags):
        return sum(one["visible"] for one in tarvos3d("passes", "--format", "json", *flags).json["passes"])

    wall, open_sky = file("0 89\n180 89"), visible()
    assert "site is missing" in tarvos3d("settings", "--horizon", wall).err
    assert "2 points" in tarvos3d("settings", "--site", HOME, "--horizon", wall).out
    assert (visible(), visible("--horizon", "none")) == (0, open_sky)
    assert visible("--site", "47.5,9.5") > 0
    assert "behind your horizon" in tarvos3d("passes", "--visible").out
    assert "no, horizon" in tarvos3d("passes").out
    tarvos3d("settings", "--site", HOME)
    assert Request().horizon_at(EXAMPLE.site)
    assert "old home" in tarvos3d("settings", "--site", "48,9").err
    assert load_settings().horizon is None
    assert visible("--site", HOME) == 0
    assert "2 points" in tarvos3d("settings", "--site", HOME).out
    assert load_settings().earlier_horizons == ()


def test_tables_and_calendars_say_when_it_clears_the_horizon(file):
    flags = "passes", "--visible", "--days", 2, "--horizon", file("0 15\n150 15\n150 80\n155 80\n155 15\n270 15")
    table, calendar = tarvos3d(*flags).out, tarvos3d(*flags, "--format", "ics").out.replace("\r\n ", "")
    assert "15° " in table and "*" in table and " Hidden " in table
    for words in ("Clears your horizon", "Behind your horizon from", "Goes behind your horizon"):
        assert words in calendar


def test_a_scenario_keeps_its_horizon(tmp_path):
    save_scenario(tmp_path / "s.json", Scenario(EXAMPLE.site, EXAMPLE, datetime.now(UTC), horizon=Horizon(POINTS)))
    assert open_scenario(tmp_path / "s.json").horizon == Horizon(POINTS)


def test_the_keys_of_a_landscape_may_have_capitals(file):
    rows = file("0 10\n120 20\n240 30\n")
    ini = file("[Landscape]\nPolygonal_Horizon_List = garden.hrz\nPolygonal_Angle_RotateZ = 7\n", "landscape.ini")
    assert read_horizon(ini).points == read_horizon(rows).points == ((7, 10), (127, 20), (247, 30))


# A hill in the east, a house in the south and a hedge in the west, as PVGIS counts them.
SOLAR = ((-180, 2), (-90, 25), (0, 40), (90, 8), (180, 2))
SIX_COLUMNS = "".join(f"{az:.1f}\t\t{alt:.1f}\t\t{az:.1f}\t\t0.0\t\t{az:.1f}\t\t11.5\r\n" for az, alt in SOLAR)
TWO_COLUMNS = "".join(f"{az},{alt}\n" for az, alt in SOLAR)
PVGIS = {
    "whole": "Latitude (decimal degrees):\t46.200\r\nLongitude (decimal degrees):\t7.300\r\n\r\n"
    f"A\t\tH_hor\t\tA_sun(w)\t\tH_sun(w)\t\tA_sun(s)\t\tH_sun(s)\r\n{SIX_COLUMNS}\r\n"
    "A: Azimuth (0 = S, 90 = W, -90 = E) (degree)\r\nH_sun(w): Sun height on Dec 21 (degree)\r\n\r\n"
    "PVGIS (c) European Union, 2001-2025",
    "cut down": f"A,H_hor\n{TWO_COLUMNS}",
    "columns swapped": "H_hor,A\n" + "".join(f"{alt},{az}\n" for az, alt in SOLAR),
    "from a spreadsheet": '"A";"H_hor"\n' + "".join(f"{az},0;{alt},0\n" for az, alt in SOLAR),
    "json": json.dumps({"outputs": {"horizon_profile": [{"A": az, "H_hor": alt} for az, alt in SOLAR]}}, indent=1),
}


@pytest.mark.parametrize("layout", PVGIS)
def test_pvgis_counts_from_the_south(layout, file, notices):
    path = file(PVGIS[layout], "export.csv")
    assert read_horizon(path).alt_deg([0, 90, 180, 270]).tolist() == [2, 25, 40, 8]
    assert is_horizon(path, path.read_text()) and not notices


@pytest.mark.parametrize(
    ("text", "south_alt_deg", "words"),
    [
        (TWO_COLUMNS, 2, "north is taken"),
        (f"azimuth,altitude\n{TWO_COLUMNS}", 2, "north is taken"),
        ("A,H_hor\n0,40\n90,8\n180,2\n270,25", 2, "north is taken"),
        (SIX_COLUMNS, 40, "taken from the south"),
    ],
)
def test_a_convention_that_is_guessed_is_said_and_the_advice_settles_it(text, south_alt_deg, words, file, notices):
    assert read_horizon(file(text)).alt_deg(180) == south_alt_deg
    assert words in notices.pop()
    assert [read_horizon(file(f"# 0 = {point}\n{text}")).alt_deg(180) for point in "NS"] == [2, 40]
    assert not notices


def test_magnetic_bearings_get_a_notice(file, notices):
    read_horizon(file("bearing (magnetic),altitude\n0,5\n120,9\n240,3"))
    assert "declination" in notices[0]


INI = "[landscape]\npolygonal_horizon_list = Ridge.txt\npolygonal_angle_rotatez = 10\n"
RIDGE = "0 10\n120 20\n-120 30\n"


def zipped(path, members, packing=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(path, "w", packing) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path


@pytest.mark.parametrize("folder", ["", "alp/", "landscapes\\alp\\"])
def test_a_zipped_landscape_is_read_and_its_pictures_stay_packed(folder, tmp_path, notices):
    members = {"other/ridge.txt": "0 1\n180 1", f"{folder}landscape.ini": INI, f"{folder}ridge.txt": RIDGE}
    members |= {f"{folder}panorama.png": bytes(20 * 2**20), "__MACOSX/alp/._landscape.ini": b"\0"}
    path = zipped(tmp_path / "alp.zip", members)
    assert read_horizon(path).points == ((10, 10), (130, 20), (250, 30))
    assert is_horizon(path, path.read_bytes()) and not notices
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize(
    ("members", "words"),
    [
        ({"stations.tle": "ISS"}, "holds no landscape.ini"),
        ({"a/landscape.ini": INI, "b/landscape.ini": INI}, "holds 2 landscapes"),
        ({"landscape.ini": INI}, "lacks 'Ridge.txt'"),
        ({"landscape.ini": "[landscape]\ntype = spherical"}, "pictures only"),
        ({"landscape.ini": INI, "ridge.txt": "0 10\n90 x"}, "alp.zip/ridge.txt, line 2"),
        ({"landscape.ini": INI, "ridge.txt": " " * 9 * 2**20}, "unpacks to more than 8 MB"),
    ],
)
def test_a_bad_archive_is_refused_with_the_cause(members, words, tmp_path):
    with pytest.raises(InputError, match=words):
        read_horizon(zipped(tmp_path / "alp.zip", members))


def test_other_archives_are_no_horizons(tmp_path):
    path, members = tmp_path / "alp.zip", {"landscape.ini": INI, "ridge.txt": RIDGE}
    assert not is_horizon(path, zipped(path, {"stations.tle": "ISS"}).read_bytes())
    with pytest.raises(InputError, match="unusual way"):
        read_horizon(zipped(path, members, zipfile.ZIP_BZIP2))
    path.write_bytes(zipped(path, members).read_bytes()[:-30])
    assert not is_horizon(path, path.read_bytes())
    with pytest.raises(InputError, match="cut short"):
        read_horizon(path)
