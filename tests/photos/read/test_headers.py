"""What Exif and FITS headers state, and which wins where a flag states something else."""

from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np
import pytest
from astropy.coordinates import EarthLocation
from astropy.io import fits
from PIL import Image
from PIL.ExifTags import GPS, IFD, Base

from tarvos3d import InputError, Site, measure_photos
from tarvos3d.formats.observations.options import ReadOptions
from tarvos3d.inputs.celestrak import stored_path
from tarvos3d.photos.read.kinds import photo_files
from tarvos3d.photos.read.picture import read_picture
from tarvos3d.photos.read.precedence import settled
from tarvos3d.photos.read.tags import Tags
from tarvos3d.photos.read.timing import exposure_of
from tests.photos.render import START, Shot
from tests.support.element_files import omm_files
from tests.support.terminal import tarvos3d

ZURICH = ZoneInfo("Europe/Zurich")
TAKEN = "2023:01:14 20:15:30"
TAKEN_UTC = datetime(2023, 1, 14, 19, 15, 30, tzinfo=UTC)
ENDS = (150.0, 200.0), (650.0, 380.0)
DEAD_SEA = {
    GPS.GPSLatitudeRef: "N",
    GPS.GPSLatitude: (31.0, 30.0, 0.0),
    GPS.GPSLongitudeRef: "E",
    GPS.GPSLongitude: (35.0, 24.0, 0.0),
    GPS.GPSAltitude: 420.0,
}


@pytest.fixture
def exif_tags(tmp_path):
    def read(gps=None, size=(96, 64), **fields):
        exif = Image.Exif()
        if "DateTime" in fields:
            exif[Base.DateTime] = fields.pop("DateTime")
        exif.get_ifd(IFD.Exif).update({Base[name]: value for name, value in {"ExposureTime": 4.0, **fields}.items()})
        exif.get_ifd(IFD.GPSInfo).update(gps or {})
        Image.new("L", size).save(tmp_path / "a.jpg", exif=exif)
        return read_picture(tmp_path / "a.jpg").tags

    return read


@pytest.fixture
def fits_tags(tmp_path):
    def read(cards):
        header = fits.Header([(key, *(one if isinstance(one, tuple) else [one])) for key, one in cards.items()])
        fits.writeto(tmp_path / "a.fits", np.zeros((64, 96), np.float32), header, overwrite=True)
        return read_picture(tmp_path / "a.fits").tags

    return read


def start_of(tags, **flags):
    options = ReadOptions(**flags)
    return exposure_of(settled(tags, options)[0], options, 0).start


@pytest.mark.parametrize(
    ("fields", "zone"),
    [
        ({"DateTimeOriginal": TAKEN, "DateTime": "2023:07:01 09:00:00", "OffsetTime": "+02:00"}, ZURICH),
        ({"DateTimeOriginal": TAKEN, "OffsetTime": "-07:00"}, ZURICH),
        ({"DateTimeOriginal": TAKEN, "OffsetTimeOriginal": "   :  ", "OffsetTime": "+02:00"}, ZURICH),
        ({"DateTimeOriginal": TAKEN, "OffsetTimeOriginal": "+01:00", "OffsetTime": "+02:00"}, None),
        ({"DateTimeOriginal": TAKEN, "DateTime": TAKEN, "OffsetTime": "+01:00"}, None),
        ({"DateTimeOriginal": TAKEN, "DateTimeDigitized": TAKEN, "OffsetTimeDigitized": "+01:00"}, None),
        ({"DateTimeOriginal": "0000:00:00 00:00:00", "DateTimeDigitized": TAKEN, "OffsetTime": "+02:00"}, ZURICH),
        ({"DateTimeOriginal": "2023-01-14T20:15:30+01:00"}, None),
    ],
)
def test_a_time_takes_only_its_own_zone(exif_tags, fields, zone):
    assert start_of(exif_tags(**fields), zone=zone) == TAKEN_UTC


@pytest.mark.parametrize(("reference", "elevation_m"), [(b"\0", 420), (b"\1", -420), (b"\3", -420)])
def test_the_gps_altitude_has_a_sign(exif_tags, reference, elevation_m):
    assert exif_tags(DEAD_SEA | {GPS.GPSAltitudeRef: reference}).site == Site(31.5, 35.4, elevation_m)


def test_a_position_without_hemispheres_is_not_guessed(exif_tags):
    tags = exif_tags({tag: value for tag, value in DEAD_SEA.items() if tag != GPS.GPSLongitudeRef})
    assert tags.site is None and "hemispheres" in tags.notes[0]


@pytest.mark.parametrize(("unit", "unit_mm"), [(2, 25.4), (3, 10)])
def test_the_focal_length_follows_from_the_sensors_size(exif_tags, unit, unit_mm):
    """On a sensor 22.5 mm wide, 50 mm frame the same as 80 mm on film."""
    sensor = {"FocalPlaneXResolution": 900 / 22.5 * unit_mm, "FocalPlaneResolutionUnit": unit}
    assert exif_tags(size=(900, 600), FocalLength=50.0, **sensor).focal_length_mm == pytest.approx(80)


def test_the_gps_time_shows_a_wrong_zone(exif_tags):
    gps = DEAD_SEA | {GPS.GPSDateStamp: "2023:01:14", GPS.GPSTimeStamp: (19.0, 14.0, 0.0)}
    tags = exif_tags(gps, DateTimeOriginal=TAKEN)
    assert "GPS fix" in settled(tags, ReadOptions(zone=UTC))[1]["gps"]
    assert settled(tags, ReadOptions(zone=ZURICH))[1] == {}


@pytest.mark.parametrize(
    ("stated_s", "stops", "length_s", "sigma_s"),
    [
        (30, -5.0, 32, 0),
        (6, -8 / 3, 6.35, 0),
        (6, -2.5, 5.66, 0),
        (30, None, 30, 2),
        (15, -3.906891, 15, 1),  # an editor has worked it out from the dial's figure
        (5, -2.375, 5, 0.04),  # in eighths of a stop
        (30, 5.0, 30, 2),
        (8, -3.0, 8, 0),
        (7.3, None, 7.3, 0),
    ],
)
def test_the_finer_figure_of_an_exposure_is_used(exif_tags, stated_s, stops, length_s, sigma_s):
    tags = exif_tags(ExposureTime=float(stated_s), **({} if stops is None else {"ShutterSpeedValue": stops}))
    assert (tags.exposure_s, tags.exposure_sigma_s) == (length_s, sigma_s)


# 14 January 2023 is MJD 59958. In that year TAI was 37 s ahead of UTC, GPS time 18 s and TT 69.184 s.
MJD = 59958 + (19 * 3600 + 15 * 60 + 30) / 86_400


@pytest.mark.parametrize(
    "cards",
    [
        {"DATE-OBS": "2023-01-14T19:15:30"},
        {"DATE-OBS": "2023-01-14 19:15:30"},
        {"DATE-OBS": "2023-01-14", "TIME-OBS": "19:15:30"},
        {"DATE-OBS": "14/01/123", "UT": "19:15:30"},
        {"DATE-OBS": "2023-01-14", "MJD-OBS": MJD},
        {"DATE-OBS": ("2023-01-14T19:15:32", "UTC at mid-exposure")},
        {"DATE-OBS": ("2023-01-14T20:15:30", "Local time")},
        {"DATE-OBS": "2023-01-14T19:15:34", "JD": (MJD + 2_400_000.5 + 4 / 86_400, "Time at end of exposure")},
        {"DATE-OBS": "2023-01-14T19:15:30", "DATE-AVG": "2023-01-14T19:15:32", "DATE-LOC": "2023-01-14T20:15:30"},
        {"DATE-OBS": "2023-01-14T19:16:07", "TIMESYS": "TAI"},
        {"DATE-BEG": "2023-01-14T19:15:48", "TIMESYS": "GPS"},
        {"DATE-OBS": "2023-01-14T19:16:39.184", "TIMESYS": "TT(TAI)"},
        {"MJD-OBS": MJD + 37 / 86_400, "TIMESYS": "TAI"},
        {"JD": MJD + 2_400_000.5},
        {"DATE-AVG": "2023-01-14T19:15:32"},
        {"DATE-END": "2023-01-14T19:15:34"},
        {"DATE-LOC": "2023-01-14T20:15:30"},
    ],
    ids=str,
)
def test_fits_times(fits_tags, cards):
    start = start_of(fits_tags({"EXPTIME": 4, **cards}), zone=ZURICH)
    assert abs(start - TAKEN_UTC) < timedelta(milliseconds=2)


def test_the_leap_seconds_are_those_of_the_date(fits_tags):
    tags = fits_tags({"DATE-OBS": "2017-01-01T00:00:10", "TIMESYS": "TAI"})
    assert tags.time == datetime(2016, 12, 31, 23, 59, 34, tzinfo=UTC)


@pytest.mark.parametrize(
    "cards",
    [
        {"XPOSURE": 4.5},
        {"XPOSURE": 0.075, "TIMEUNIT": "min"},
        {"EXPOSURE": "4.5"},
        {"EXPTIME": (4500, "exposure time in ms")},
        {"DATE-BEG": "2023-01-14T19:15:30", "DATE-END": "2023-01-14T19:15:34.5"},
    ],
    ids=str,
)
def test_fits_exposures(fits_tags, cards):
    assert fits_tags(cards).exposure_s == pytest.approx(4.5)


GEOCENTRIC_M = [part.value for part in EarthLocation.from_geodetic(-70.75, -0.51, 2200).to_geocentric()]


@pytest.mark.parametrize(
    "cards",
    [
        dict(zip(("OBSGEO-X", "OBSGEO-Y", "OBSGEO-Z"), GEOCENTRIC_M, strict=True)),
        {"OBSGEO-B": -0.51, "OBSGEO-L": 289.25, "OBSGEO-H": 2200},
        {"SITELAT": "-00 30 36.000", "SITELONG": "-70 45 00.000", "SITEELEV": "2200"},
        {"SITELAT": "00:30:36 S", "SITELONG": "70:45:00 W", "SITEELEV": 2200},
        {"OBSLAT": -0.51, "OBSLONG": (-70.75, "east is positive, west negative"), "OBSELEV": 2200},
        {"LAT-OBS": -0.51, "LONG-OBS": (-70.75, "[deg +E -W]"), "ALT-OBS": 2200},
        {"LATITUDE": -0.51, "LONGITUD": ("+70:45:00", "degrees west of zero"), "SITEALT": 2200},
        {"SITELAT": -0.51, "SITELONG": (70.75, "west positive, east negative"), "SITEELEV": 2200},
    ],
    ids=str,
)
def test_fits_sites(fits_tags, cards):
    site = fits_tags(cards).site
    assert (site.lat_deg, site.lon_deg, site.elevation_m) == pytest.approx((-0.51, -70.75, 2200), abs=1e-5)


@pytest.mark.parametrize(
    ("cards", "note"),
    [
        ({"DATE-OBS": "2023-01-14"}, "no date with a time of day"),
        ({"DATE-OBS": "14/01/23", "TIME-OBS": "19:15:30"}, "no date with a time of day"),
        ({"DATE-OBS": "2023-01-14T19:15:30", "TIMESYS": "TCB"}, "TIMESYS"),
        ({"MJD-OBS": MJD, "TREFPOS": "BARYCENTER"}, "TREFPOS"),
        ({"SITELAT": "north", "SITELONG": 8}, "site is not used"),
        ({"SITELAT": 46}, "both"),
        ({"SITELAT": 46, "SITELONG": (-8, "west longitude")}, "east or west"),
        ({"OBSGEO-X": 4331.3, "OBSGEO-Y": 567.5, "OBSGEO-Z": 4633.1}, "site is not used"),
        ({"STACKCNT": 12}, "stack"),
    ],
    ids=str,
)
def test_what_a_header_states_in_vain_is_said(fits_tags, cards, note):
    tags = fits_tags(cards)
    assert (tags.time, tags.site) == (None, None)
    assert note in tags.notes[0]


def test_times_that_disagree_are_pointed_out(fits_tags):
    assert "60 min" in fits_tags({"DATE-OBS": "2023-01-14T20:15:30", "MJD-OBS": MJD, "EXPTIME": 4}).notes[0]


def test_the_focal_length_of_a_fits_file(fits_tags):
    assert fits_tags({"FOCALLEN": 50, "XPIXSZ": 22_500 / 96}).focal_length_mm == pytest.approx(80)


def test_a_cube_of_frames_is_refused(tmp_path):
    fits.writeto(tmp_path / "a.fits", np.zeros((6, 64, 64), np.float32))
    with pytest.raises(InputError, match="cube of 6 frames"):
        read_picture(tmp_path / "a.fits")


def test_a_wcs_without_a_scale_is_not_used(tmp_path):
    header = fits.Header({"CTYPE1": "RA---TAN", "CTYPE2": "DEC--TAN", "CRVAL1": 100, "CRVAL2": 0})
    fits.writeto(tmp_path / "a.fits", np.zeros((64, 64), np.float32), header)
    assert read_picture(tmp_path / "a.fits").wcs is None


@pytest.fixture(scope="module")
def top_down(tmp_path_factory):
    """Its trail runs down and to the right, from RA 100°, Dec 0°. North is up, so Dec falls from row to row."""
    cards = {"CTYPE1": "RA---TAN", "CTYPE2": "DEC--TAN", "CRVAL1": 100, "CRVAL2": 0, "CDELT1": -1e-3, "CDELT2": -1e-3}
    cards |= {"CRPIX1": 150.5, "CRPIX2": 200.5, "DATE-OBS": "2024-03-09T19:30:12", "EXPTIME": 0.2}
    cards |= {"ROWORDER": "TOP-DOWN", "SITELAT": 46, "SITELONG": 8}
    file = tmp_path_factory.mktemp("fits") / "a.fits"
    fits.writeto(file, Shot(size=(900, 600), star_peak=0).trail(*ENDS).pixels(), fits.Header(cards))
    return file


def test_rows_stored_from_the_top_keep_start_and_end(top_down):
    start, end = measure_photos(top_down, direction="down")
    assert (start.ra_deg, start.dec_deg, end.ra_deg, end.dec_deg) == pytest.approx((100, 0, 99.5, -0.18), abs=8e-4)


STATED = Tags(TAKEN_UTC, False, 4, 50, Site(46, 8), "start")


@pytest.mark.parametrize(
    ("flag", "flags", "later_s"),
    [
        ("`zone`", {"zone": ZURICH}, -3600),
        ("`first_time`", {"first_time": TAKEN_UTC + timedelta(seconds=9)}, 9),
        ("`time_mark`", {"time_mark": "end"}, -4),
        ("`exposure_s`", {"exposure_s": 5}, 0),
        ("`site`", {"site": Site(47, 8)}, 0),
        ("`focal_length_mm`", {"focal_length_mm": 24}, 0),
    ],
)
def test_a_flag_that_differs_gives_way_with_a_notice_or_overrides(flag, flags, later_s):
    tags, remarks = settled(STATED, ReadOptions(**flags))
    assert tags == STATED and [text.split()[:3] for text in remarks.values()] == [[flag, "gives", "way"]]
    assert start_of(STATED, **flags) == TAKEN_UTC
    assert settled(STATED, ReadOptions(**flags, override=True))[0] != STATED
    assert start_of(STATED, **flags, override=True) == TAKEN_UTC + timedelta(seconds=later_s)


def test_flags_that_agree_get_no_notice():
    assert settled(STATED, ReadOptions(Site(46, 8, 20), UTC, exposure_s=4, focal_length_mm=52))[1] == {}


@pytest.mark.parametrize(
    ("tags", "flags", "words"),
    [
        (STATED, {"interval_s": 5}, "`interval_s` is not used"),
        (Tags(exposure_s=4), {"first_time": START, "interval_s": 1}, "shorter than the exposure"),
        (Tags(), {"first_time": START.replace(tzinfo=None)}, "taken as UTC"),
        (Tags(START.replace(tzinfo=None)), {"zone": ZURICH, "saved": frozenset({"tz"})}, "taken as Europe/Zurich"),
    ],
)
def test_what_may_mislead_is_said(tags, flags, words):
    assert words in str(settled(tags, ReadOptions(**flags))[1])


def test_override_in_the_api(top_down, notices):
    start, end = measure_photos(top_down, Site(10, 20), direction="down", exposure_s=2, override=True)
    assert (start.site, end.time - start.time) == (Site(10, 20), timedelta(seconds=2))
    assert len(notices) == 2


def test_saved_settings_never_override(top_down):
    assert tarvos3d("settings", "--site", "10,20", "--tz", "Asia/Tokyo").code == 0
    result = tarvos3d("measure", top_down, "--direction", "down", "--exposure", "2", "--override", "--format", "csv")
    first, second = result.out.splitlines()[1:]
    assert "19:30:12" in first and "19:30:14" in second and ",46.0" in first


@pytest.mark.parametrize(
    ("flags", "start", "notice"),
    [
        (["--norad-id", "70001"], "70001 24 001A   0433", ""),
        (["--designator", "24001a"], "70001 24 001A   0433", ""),
        (["--norad-id", "25544", "--designator", "1998-067A"], "25544 98 067A   0433", ""),
        (["--norad-id", "25544"], "25544 99 999A   0433", "--designator"),
        (["--norad-id", "70001", "--designator", "1998-067A"], "70001 98 067A   0433", "70001 is 2024-001A"),
    ],
)
def test_iod_lines_carry_the_designator(top_down, flags, start, notice):
    stored_path("visual").parent.mkdir(parents=True)
    stored_path("visual").write_text(omm_files()["json"])
    result = tarvos3d("measure", top_down, "--direction", "down", "--format", "iod", "--station", "433", *flags)
    assert result.out.startswith(start)
    assert notice in result.err


def test_flags_for_iod_lines_are_not_dropped_silently(top_down):
    assert "--format iod" in tarvos3d("measure", top_down, "--direction", "down", "--norad-id", "25544").err


def test_of_twins_in_a_folder_the_one_that_can_be_read_is_taken(tmp_path):
    for name in ("a.jxl", "a.dng", "b.jpg", "b.cr2", "c.webp", "d.heic", "d.jpg", "d.mov"):
        (tmp_path / name).touch()
    assert [file.name for file in photo_files([tmp_path])] == ["a.dng", "b.jpg", "c.webp", "d.heic"]
