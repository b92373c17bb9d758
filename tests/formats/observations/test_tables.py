from datetime import date, datetime, time, timedelta

import openpyxl
import pytest

from tarvos3d import InputError, Site, read_observations
from tarvos3d.formats.observations.file import observations_csv
from tests.support import truth
from tests.support.satellites import ALPS
from tests.support.tables import (
    CLEAN,
    GERMAN,
    LAYOUTS,
    TIMES,
    assert_is_the_track,
    table,
    trail,
    with_angles,
    with_times,
)


@pytest.fixture
def read(tmp_path):
    def read(content, *site, **options):
        path = tmp_path / "Überflug 1.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_observations(path, *site, **options)

    return read


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "cp1250", "cp850"]
)
def test_encodings_and_line_ends(read, encoding, end, notices):
    text = GERMAN if encoding.startswith("utf") else GERMAN.replace("−", "-")
    assert_is_the_track(read(text.replace("\n", end).encode(encoding)))
    assert notices == []


def test_a_file_that_mixes_utf_8_and_a_code_page(read):
    assert_is_the_track(read(GERMAN.encode().replace("ö".encode(), b"\xf6")))


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_reads_like_the_clean_file(read, layout, notices):
    assert_is_the_track(read(LAYOUTS[layout]))
    assert len(notices) == (layout == "spreadsheet cells")


@pytest.mark.parametrize("split", [False, True])
def test_workbooks(tmp_path, split):
    book = openpyxl.Workbook()
    book.active.append(["Notes on the first sheet"])
    sheet = book.create_sheet("Messung")
    sheet.append(["ISS"])
    sheet.append([None, *["Datum"] * split, "Zeit", "RA °", "Dec °"])
    for clock, *place in ((time(20, 56, 12), 261.5, -0.64), (time(20, 57, 42), 315.46, "19,92")):
        day = date(2021, 9, 18)
        sheet.append([None, *([day, clock] if split else [datetime.combine(day, clock)]), *place])
    book.save(tmp_path / "track.xlsx")
    assert_is_the_track(read_observations(tmp_path / "track.xlsx", zone="Europe/Zurich"))


@pytest.mark.parametrize(
    ("heading", "clock", "mark"),
    [
        ("JD_UTC", "2459476.28954861", None),
        ("JD_UTC", "2459476.28902778", "start"),
        ("time", "2021-09-18T18:56:12Z", None),
        ("time", "2021-09-18T18:56:57Z", "middle"),
        ("time", "2021-09-18T18:57:42Z", "end"),
    ],
)
def test_an_astroimagej_trail_gives_both_ends(read, heading, clock, mark):
    assert_is_the_track(read(trail(heading, clock), time_mark=mark))


def test_astroimagej_apertures_are_in_hours(read):
    assert_is_the_track(read(with_angles("RA_T1;DEC_T1", "17.4333333;-0.64", "21.0306667;19.92")))


def test_altitude_and_azimuth_become_skyfields_place(read):
    (one,) = read(table("Zeit;Azimut;Höhe", "2021-09-18T18:56:12Z;215,6;30,5"), ALPS)
    ra, dec, _ = truth.place(ALPS).at(truth.moment(TIMES[0].timestamp())).from_altaz(None, None, 30.5, 215.6).radec()
    assert (one.ra_deg, one.dec_deg) == pytest.approx((ra.hours * 15, dec.degrees), abs=1e-4)


def test_sites_and_sigmas_survive_being_written_and_read(read):
    header = "ra_deg;dec_deg;lat_deg;lon_deg;elevation_m;sigma_deg;sigma_s"
    found = read(with_angles(header, "261.5;-0.64;33.9 S;70.7W;1,100;0.02;0.1", "315.46;19.92;;;;;"), ALPS)
    stated = [(one.site, one.sigma_deg, one.sigma_s) for one in found]
    assert stated == [(Site(-33.9, -70.7, 1100), 0.02, 0.1), (ALPS, None, None)]
    assert read("".join(observations_csv(found))) == found


def test_a_written_zone_beats_the_flag_and_no_zone_is_said(read, notices):
    assert_is_the_track(read(CLEAN, zone="Asia/Tokyo"))
    assert_is_the_track(read(CLEAN.replace("Z", "").replace("T18", "T20"), zone="Europe/Zurich"))
    assert read(CLEAN, clock_offset_s=-132)[0].time == TIMES[0] - timedelta(seconds=132)
    assert notices == []
    assert_is_the_track(read(CLEAN.replace("Z", "")))
    assert len(notices) == 1 and "UTC is taken" in notices[0]


def test_an_ambiguous_date_names_its_flag(read):
    text = with_times("time UTC", "03/04/2021 18:56:12", "03/04/2021 18:57:42")
    with pytest.raises(InputError, match=r"line 2: .*ambiguous.*date_order"):
        read(text)
    assert [read(text, date_order=order)[0].time.month for order in ("dmy", "mdy")] == [4, 3]


def test_an_ambiguous_ra_names_its_flag(read):
    text = with_angles("RA;Dec", "17.4333333;-0.64", "21.0306667;19.92")
    with pytest.raises(InputError, match=r"line 2: .*ambiguous.*ra_unit"):
        read(text)
    assert_is_the_track(read(text, ra_unit="hours"))


@pytest.mark.parametrize(
    "row", ["Clouds from here on", "Mean,288.5,9.6", "2021-09-18T18:58:00Z,,", "2021-09-18T18:58:00Z,NaN,NaN"]
)
def test_no_row_is_dropped_in_silence(read, row, notices):
    assert_is_the_track(read(CLEAN + row))
    assert len(notices) == 1 and "line 4" in notices[0]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("2021-09-18T18:58:00Z,361,5", "right ascension"),
        ("2021-09-18T18:58:00Z,30,95", "declination"),
        ("2021-09-18T18:58:00Z,3o,5", "not an angle"),
        ("2021-09-18T18:58:00Z,#VALUE!,#VALUE!", "not an angle"),
        ("2021-09-18T18:58:00Z,30,5,19,9", "decimal commas"),
        ("2021-02-30T18:58:00Z,30,5", "no real time"),
        ("18:58:00,30,5", "no date"),
        ("2021-09-18,30,5", "no time of day"),
        (",30,5", "time is missing"),
        ("2021-10-31 02:30:00,30,5", "ambiguous in Europe/Zurich"),
        ("2021-03-28 02:30:00,30,5", "skipped"),
    ],
)
def test_a_bad_row_is_named_with_its_cause(read, row, cause):
    with pytest.raises(InputError, match=rf"Überflug 1.csv, line 4: .*{cause}"):
        read(CLEAN + row, zone="Europe/Zurich")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "no header"),
        (CLEAN.split("\n", 1)[1], "no header"),
        ("time,ra_deg,dec_deg\n", "no observations"),
        ("ra_deg,dec_deg\n1,2\n", "No column holds the time"),
        ("time,ra,ra,dec\n2021-09-18T18:58:00Z,30,40,5", "could both"),
        ("time,alt,az\n2021-09-18T18:58:00Z,30,5", "site"),
        ("time,ra1,dec1,ra2,dec2\n2021-09-18T18:58:00Z,30,5,31,6", "`exposure_s`"),
        (bytes(range(256)), "not a text file"),
        (b"PK\x03\x04cut", "damaged"),
    ],
)
def test_a_file_that_cannot_be_used_says_why(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


def test_a_comparison_star_is_not_the_end_of_a_trail(tmp_path, notices):
    rows = [f"f.fits\t{n}\t{2459476.28 + n / 1440}\t30\t17.8185\t29.88\t17.8201\t29.91" for n in range(5)]
    (path := tmp_path / "photometry.xls").write_text(
        "\n".join(["Label\tslice\tJD_UTC\tEXPTIME\tRA_T1\tDEC_T1\tRA_C2\tDEC_C2", *rows])
    )
    assert [(one.ra_deg, one.dec_deg) for one in read_observations(path)] == [pytest.approx((267.2775, 29.88))] * 5
    assert "keep their place among the stars" in notices[-1]


def at_site(headings, cells):
    return with_angles(f"ra_deg;dec_deg;{headings}", f"261.5;-0.64;{cells}", f"315.46;19.92;{cells}")


@pytest.mark.parametrize(
    ("headings", "cells", "site", "notice"),
    [
        ("lat;lon", "39.7;-105", Site(39.7, -105), "sea level"),
        ("lat;lon;elevation (feet)", "39.7;-105;5000", Site(39.7, -105, 1524), ""),
        ("Latitude (°S);Longitude (°W);elevation_m", "33.4;70.7;5", Site(-33.4, -70.7, 5), "taken to be"),
        ("lat N;lon W;elevation_m", "39.7;-105;5", Site(39.7, -105, 5), ""),
        ("lat (d m s);lon (E/W);elevation_m", "39 42 00;105;5", Site(39.7, 105, 5), ""),
        ("lat;lon (west negative);elevation_m", "39.7;105;5", Site(39.7, 105, 5), ""),
    ],
)
def test_a_site_follows_its_headings_and_a_guess_is_told(read, notices, headings, cells, site, notice):
    assert read(at_site(headings, cells))[0].site == site
    assert all(notice in told for told in notices) and bool(notices) == bool(notice)


def test_a_longitude_under_the_latitude_is_refused(read):
    with pytest.raises(InputError, match="swapped"):
        read(at_site("lat;lon", "9.5E;47.4N"))


@pytest.mark.parametrize("heading", ["Azimuth (from south)", "az (S=0)", "az (-90=E, 0°=S)", "Azimut von Süden"])
def test_azimuths_from_the_south_are_not_turned_round(read, heading):
    with pytest.raises(InputError, match="from the south"):
        read(with_angles(f"alt;{heading}", "31.2;12.4", "41.3;33.1"), ALPS)


def test_a_negative_azimuth_is_told_to_count_from_the_north(read, notices):
    read(with_angles("alt;az (0=N, 180=S)", "31.2;-12.4", "41.3;33.1"), ALPS)
    assert "from the north" in notices[0]
