"""One small track, to be written in every form that people write it in."""

from datetime import UTC, datetime

import pytest

TIMES = [datetime(2021, 9, 18, 18, 56, 12, tzinfo=UTC), datetime(2021, 9, 18, 18, 57, 42, tzinfo=UTC)]
PLACES = [(261.5, -0.64), (315.46, 19.92)]
CLEAN = "time,ra_deg,dec_deg\n2021-09-18T18:56:12Z,261.5,-0.64\n2021-09-18T18:57:42Z,315.46,19.92\n"
IOD = (
    "25544 98 067A   4171 G 20210918185612000 17 25 1726000-003840 37 S-020\n"
    "25544 98 067A   4171 G 20210918185742000 17 25 2101840+195520 37 S\n"
)
GERMAN = "Zeit (MESZ);Rektaszension [°];Deklination [°];Bemerkung\n18.09.2021 20:56:12;261,5;−0,64;schön\n"
GERMAN += "18.09.2021 20:57:42;315,46;19,92;\n"


def table(header, *rows):
    return "\n".join([header, *rows]) + "\n"


def with_times(header, first, second):
    return table(f"{header};ra_deg;dec_deg", f"{first};261.5;-0.64", f"{second};315.46;19.92")


def with_angles(header, first, second):
    return table(f"time;{header}", f"2021-09-18T18:56:12Z;{first}", f"2021-09-18T18:57:42Z;{second}")


LAYOUTS = {
    "clean": CLEAN,
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", " | "),
    "columns": CLEAN.replace(",", "    "),
    "single spaces": CLEAN.replace(",", " ").replace("T1", " 1"),
    "sep line": "sep=;\n" + GERMAN,
    "quoted decimal commas": CLEAN.replace("261.5", '"261,5"').replace("19.92", '"19,92"'),
    "title": "ISS, 18 September; St. Anton\n\n" + CLEAN,
    "title that names columns": "RA, Dec of the ISS\n" + CLEAN,
    "empty rows and columns": "".join(f",{line},,\n,,,,,\n" for line in CLEAN.splitlines()),
    "comments": "# measured with a 24 mm lens\n#" + CLEAN + "# the end\n",
    "reordered": table(
        "DEC (deg),Note,RA (deg),UTC", "19.92,,315.46,2021-09-18 18:57:42", "-.64,x,261.5,2021-09-18 18:56:12"
    ),
    "units row": CLEAN.replace("time,ra_deg,dec_deg", "Time,RA,Dec\nUTC,deg,deg"),
    "header twice": CLEAN.replace("-0.64\n", "-0.64\ntime,ra_deg,dec_deg\n"),
    "no last line end": CLEAN.rstrip(),
    "typed": table(
        "Date        Time (UTC)   RA           Dec",
        "2021-09-18  18:56:12     17 26 00.0   -00 38 24",
        "2021-09-18  18:57:42     21 01 50.4   +19 55 12",
    ),
    "hours": with_angles("RA (h);Dec", "17.4333333;-0.64", "21.0306667;19.92"),
    "bare degrees": with_angles("ra;dec", "261.5;-0.64", "315.46;19.92"),
    "colons": with_angles("Right Ascension;Declination", "17:26:00;-0:38:24", "21:01:50.4;+19:55:12"),
    "letters": with_angles("RA;DE", "17h26m00s;-0°38'24\"", "21h 01m 50,4s;19° 55′ 12″"),
    "sexagesimal degrees": with_angles("RA;Dec", "261°30';-0°38.4'", "315d27m36s;19d55m12s"),
    "radians": with_angles("ra_rad;dec_rad", "4.564036;-0.01117", "5.505816;0.34767"),
    "offset": with_times("time", "2021-09-18T20:56:12+02:00", "2021-09-18 13:57:42.000 -0500"),
    "zone in the heading": with_times("Time UTC+2", "2021-09-18 20:56:12", "2021-09-18 20:57:42"),
    "named zone": with_times("Time (Europe/Zurich)", "2021-09-18 20:56:12", "2021-09-18 20:57:42"),
    "two columns": with_times("DATUM;UHRZEIT MESZ", "18.9.21;20:56:12", "18.9.21;20:57:42,0"),
    "US": with_times("Date;Time (UTC)", "9/18/2021;6:56:12 PM", "9/18/2021;6:57:42 pm"),
    "month names": with_times("time", "18 Sep 2021 18:56:12 UTC", "September 18, 2021 18:57:42 GMT"),
    "EXIF": with_times("time UTC", "2021:09:18 18:56:12", "2021:09:18 18:57:42"),
    "EXIF's own heading": with_times("DateTimeOriginal", "2021:09:18 18:56:12Z", "2021:09:18 18:57:42Z"),
    "FITS": with_times("DATE-OBS", "2021-09-18T18:56:12Z", "2021-09-18T18:57:42Z"),
    "JD": with_times("JD", "2459476.28902778", "2459476,29006944"),
    "MJD": with_times("MJD", "59475.78902778", "59475.79006944"),
    "spreadsheet cells": with_times("Date;Time UTC", "44457;0.78902778", "44457;0.79006944"),
}


def trail(clock_heading, clock):
    header = f" \tLabel\t{clock_heading}\tEXPTIME\tRA1 (hrs)\tDEC1 (deg)\tRA2 (hrs)\tDEC2 (deg)\tRAOBJ2K"
    return "# AIJ_version 5\n" + table(header, f"1\tIMG_1.JPG\t{clock}\t90\t17.4333333\t-0.64\t21.0306667\t19.92\tNaN")


def assert_is_the_track(observations):
    assert [one.time.timestamp() for one in observations] == pytest.approx([t.timestamp() for t in TIMES], abs=2e-3)
    assert [(one.ra_deg, one.dec_deg) for one in observations] == [pytest.approx(p, abs=1e-4) for p in PLACES]
