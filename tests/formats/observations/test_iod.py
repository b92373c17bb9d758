import re

import pytest

from tarvos3d import InputError, Site
from tarvos3d.formats.observations.file import parse_observations
from tarvos3d.formats.observations.iod import iod_lines
from tarvos3d.formats.observations.options import ReadOptions
from tarvos3d.formats.observations.stations import read_stations
from tarvos3d.inputs.observations import gather_observations
from tests.support.satellites import ALPS
from tests.support.tables import CLEAN, IOD, assert_is_the_track


def read(text, **options):
    return parse_observations(text.encode(), "report.txt", ReadOptions(**{"stations": {4171: ALPS}, **options}))


def one_at(position):
    return read(f"{IOD[:44]}{position}")[0]


def test_every_field():
    first, _ = found = read(IOD)
    assert_is_the_track(found)
    assert (first.norad_id, first.site) == (25544, ALPS)
    assert (first.sigma_s, first.sigma_deg) == pytest.approx((0.1, 0.3 / 60))
    assert read("".join(iod_lines(found, 4171))) == found


@pytest.mark.parametrize(
    "position", ["15 1726000-003824", "25 1726   -00384", "35 1726000-000064", "75 1726000-006400"]
)
def test_formats_of_ra_and_dec(position):
    one = one_at(position)
    assert (one.ra_deg, one.dec_deg) == pytest.approx((261.5, -0.0064 if position[0] == "3" else -0.64))


@pytest.mark.parametrize("position", ["4  2153600+303000", "5  2153600+303000", "6  2156000+305000"])
def test_formats_of_azimuth_and_altitude(position):
    table = read("time,alt_deg,az_deg\n2021-09-18T18:56:12Z,30.5,215.6", site=ALPS)[0]
    assert (one_at(position).ra_deg, one_at(position).dec_deg) == pytest.approx((table.ra_deg, table.dec_deg))


def test_equinox_1950_by_the_catalogue_places_of_3c_273():
    one = one_at("14 1226332+021943")
    assert (one.ra_deg, one.dec_deg) == pytest.approx((187.27792, 2.05239), abs=5e-4)


@pytest.mark.parametrize(
    "text",
    [
        f"Hello all,\n\nstation 4171, clear sky:\n{IOD}\nRegards\n",
        "".join(f"> {line}\r\n" for line in IOD.splitlines()),
        IOD.replace(" ", "\u00a0"),
        IOD.replace("000 17", "    17"),
        IOD.replace("98 067A", "       "),
    ],
)
def test_pasted_lines_read_like_clean_ones(text):
    assert_is_the_track(read(text))


def test_a_line_without_a_position_is_named(notices):
    assert_is_the_track(read(IOD + "                4171 O 20210919\n"))
    assert len(notices) == 1 and "line 3" in notices[0]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("G 20210918185742", "G  20210918185742", "slipped"),
        ("0918185742", "1318185742", "no real time"),
        ("25 2101", "85 2101", "format"),
        ("2101840", "2501840", "right ascension"),
        ("2101840", "2171840", "run to 60"),
        ("4171 G 20210918185742", "417I G 20210918185742", "station or date"),
        ("G 20210918185742", "G 2O210918185742", "station or date"),
        ("185742000", "18       ", "no real time"),
        ("17 25 2101840+195520 37 S", "F Flare, then lost", "no position"),
        ("17 25 2101840+195520 37 S", "seen until 2130 UT", "slipped"),
        ("25544 98 067A   4171 G 20210918185742", "2554 4 98 67A   4171 G 20210918185742", "names no satellite"),
    ],
)
def test_a_bad_line_is_named_and_the_rest_are_read(old, new, cause, notices):
    (one,) = read(IOD.replace(old, new))
    assert one.ra_deg == pytest.approx(261.5)
    assert re.search(f"line 2: .*{cause}.* left out", notices[0])
    with pytest.raises(InputError):
        read(IOD.replace(old, new).splitlines()[1])


def test_an_unknown_station_is_asked_for():
    with pytest.raises(InputError, match=r"line 2: .*station 4172"):
        read(IOD.replace("4171 G 20210918185742", "4172 G 20210918185742"))


@pytest.mark.parametrize(
    ("start", "number"),
    [
        ("25544 8067A   ", 25544),
        ("25544 98067A ", 25544),
        ("25544 1998-067A   ", 25544),
        ("25544 98 067A       ", 25544),
        ("25544 ", 25544),
        (">> 25544 98 67A ", 25544),
        ("100123 26 150AB  ", 100_123),
        ("A0123 26 150AB  ", 100_123),
        ("  694 63 047A   ", 694),
        ("694 63 047A   ", 694),
        ("  694           ", 694),
        ("      98 067A   ", None),
        ("98067A ", None),
        ("99999 21 761A   ", None),
        ("", None),
    ],
)
def test_the_number_is_read_wherever_the_designator_has_pushed_it(start, number, notices):
    found = read(IOD.replace("25544 98 067A   ", start))
    assert_is_the_track(found)
    assert [one.norad_id for one in found] == [number, number]
    assert notices == []


def test_a_number_that_has_lost_a_digit_is_pointed_out(notices):
    read(IOD.replace("25544", "2554", 1))
    assert "2554 and 25544" in notices[0]


@pytest.mark.parametrize(("designator", "columns"), [("1998-067A", "98 067A  "), ("1999-025DKV", "99 025DKV")])
def test_the_designator_is_written_in_columns_7_to_15(designator, columns):
    line = next(iod_lines(read(IOD), 4171, designator=designator))
    assert line[:20] == f"25544 {columns} 4171"


def test_flags_that_cannot_apply_are_named(tmp_path, notices):
    read(IOD, time_mark="end")
    (tmp_path / "track.csv").write_text(CLEAN)
    gather_observations([tmp_path / "track.csv"], ReadOptions(direction="left", stations={4171: ALPS}))
    assert [re.search(r"`(\w+)`", notice)[1] for notice in notices] == ["time_mark", "direction", "stations"]


def test_a_station_listed_at_two_places_is_pointed_out(tmp_path, notices):
    (tmp_path / "sites.txt").write_text("433 AB 10.0 20.0 0\n433 AB 10.0 20.0 0\n433 AB 11.0 20.0 0\n")
    assert read_stations(tmp_path / "sites.txt")[433].lat_deg == 11
    assert len(notices) == 1 and "line 3" in notices[0]


def test_without_a_list_one_station_is_at_the_site_given(notices):
    assert read(IOD, stations=None, site=ALPS)[0].site == ALPS
    assert "4171" in notices[0]


@pytest.mark.parametrize(
    "line", ["0433 AB  -33.94  18.5129  10  A. Name", "433;AB;-33,94;18,5129;10", "433,-33.94,18.5129,10"]
)
def test_station_lists(tmp_path, line):
    (tmp_path / "sites.txt").write_text(f"# No ID Latitude Longitude Elev\n\n{line}\n")
    assert read_stations(tmp_path / "sites.txt") == {433: Site(-33.94, 18.5129, 10)}


@pytest.mark.parametrize(
    ("text", "cause"), [("", "no station"), ("433 AB 10.0", "line 1"), ("433 AB 99.0 0 0", "latitude")]
)
def test_bad_station_lists(tmp_path, text, cause):
    (tmp_path / "sites.txt").write_text(text)
    with pytest.raises(InputError, match=cause):
        read_stations(tmp_path / "sites.txt")


@pytest.mark.parametrize(
    "line",
    [
        '433,AB,-33.94,18.5129,"2,150",A. Name',
        "433;AB;-33,94;18,5129;2.150;A. Name",
        "433;AB;-33,94;18,5129;2\u202f150",
        "433\tAB\t-33.94\t18.5129\t2'150",
        "0433 AB  -33.94  18.5129  2,150  Name, A.",
        "433 AB  -33,94  18,5129  2150  A. Name",
        "433 AB -33.94, 18.5129, 2150",
    ],
)
def test_a_station_keeps_the_thousands_of_its_elevation(tmp_path, line):
    (tmp_path / "sites.txt").write_text(line, encoding="utf-8")
    assert read_stations(tmp_path / "sites.txt") == {433: Site(-33.94, 18.5129, 2150)}


def test_an_unknown_designator_gets_a_placeholder_that_reads_back_without_doubt(notices):
    lines = [next(iod_lines(read(IOD), 4171, number)) for number in (25544, 43013)]
    assert [line[:21] for line in lines] == ["25544 99 999A   4171 ", "43013 99 999A   4171 "]
    assert [observation.norad_id for observation in read("".join(lines))] == [25544, 43013]
    assert not notices


def test_a_number_in_alpha_5_draws_one_notice(notices):
    assert [line[:5] for line in iod_lines(read(IOD), 4171, 270_001)] == ["T0001", "T0001"]
    assert len(notices) == 1 and "Alpha-5" in notices[0]
