"""Raw containers, a Pixel's stacks, and places that lack an altitude or a side."""

import struct
from dataclasses import replace
from datetime import UTC, datetime

import numpy as np
import pytest
from astropy.io import fits
from PIL import Image
from PIL.ExifTags import GPS, IFD, Base

from tarvos3d.formats.observations.options import ReadOptions
from tarvos3d.inputs.photographs.measure import measure_frames
from tarvos3d.inputs.photographs.place import with_whole_place
from tarvos3d.photos.read.picture import read_picture
from tarvos3d.photos.read.precedence import settled
from tarvos3d.photos.read.raw_tags import tags_in
from tarvos3d.photos.read.tags import tags_of_fields
from tarvos3d.photos.read.timing import exposure_of
from tarvos3d.photos.survey import stars_are_below_the_horizon
from tarvos3d.sky.site import Site
from tests.photos.render import Shot

SIZE = 600, 400
MAIN = {Base.Make: "Acme", Base.Model: "Nox"}
TAKEN = {
    Base.DateTimeOriginal: "2024:03:09 20:30:12",
    Base.SubsecTimeOriginal: "25",
    Base.OffsetTimeOriginal: "+01:00",
    Base.ExposureTime: 8.0,
}
DENVER = {
    GPS.GPSLatitudeRef: "N",
    GPS.GPSLatitude: (39.0, 45.0, 0.0),
    GPS.GPSLongitudeRef: "W",
    GPS.GPSLongitude: (105.0, 0.0, 0.0),
}


def tiff(fields, order="<"):
    exif = Image.Exif()
    exif.endian = order
    exif.update(fields)
    return exif.tobytes().removeprefix(b"Exif\0\0")


def box(name, content):
    return struct.pack(">I", 8 + len(content)) + name + content


def cr3():
    parts = box(b"CMT1", tiff(MAIN)) + box(b"CMT2", tiff(TAKEN)) + box(b"CMT4", tiff(DENVER))
    return box(b"ftyp", b"crx \0\0\0\1crx isom") + box(b"moov", box(b"uuid", bytes(16) + parts))


def orf(mark, order):
    return mark + tiff(MAIN | {IFD.Exif: TAKEN, IFD.GPSInfo: DENVER}, order)[4:]


@pytest.mark.parametrize("head", [cr3(), orf(b"IIRO", "<"), orf(b"MMOR", ">")], ids=["CR3", "ORF", "old ORF"])
def test_raw_files_keep_their_zone_fraction_and_place(head):
    tags = tags_in(head, SIZE)
    assert tags.time == datetime(2024, 3, 9, 19, 30, 12, 250_000, UTC)
    assert (tags.exposure_s, tags.site, tags.camera) == (8, Site(39.75, -105), "Acme Nox")


def test_a_pixels_astrophotography_spans_minutes():
    fields = TAKEN | {Base.Make: "Google", Base.Software: "HDR+ 1.0", Base.ExposureTime: 15.9993}
    tags, remarks = settled(tags_of_fields(fields, {}, SIZE, b""), ReadOptions())
    exposure = exposure_of(tags, ReadOptions(), 0)
    assert exposure.may_be_longer and exposure.sigma_s == 120 and "four minutes" in remarks["composite"]


def test_a_missing_altitude_is_the_towns_or_the_users():
    tags = tags_of_fields(TAKEN, DENVER, SIZE, b"")
    guessed = with_whole_place(tags, ReadOptions())
    assert guessed.site.elevation_m == pytest.approx(1600, abs=60) and "no altitude" in guessed.notes[0]
    own = with_whole_place(tags, ReadOptions(Site(39.751, -105, 1650)))
    assert (own.site, own.notes) == (Site(39.75, -105, 1650), ())
    stated = tags_of_fields(TAKEN, DENVER | {GPS.GPSAltitude: 1700.0}, SIZE, b"")
    assert with_whole_place(stated, ReadOptions()) == stated


def fits_tags(tmp_path, **cards):
    header = fits.Header({"DATE-OBS": "2024-03-09T23:30:00", "EXPTIME": 2.0, "SITEELEV": 50.0} | cards)
    fits.writeto(tmp_path / "a.fits", np.zeros((80, 80), "f4"), header, overwrite=True)
    return read_picture(tmp_path / "a.fits").tags


def test_a_longitude_with_no_side_is_said_where_it_could_be_either(tmp_path):
    madrid = fits_tags(tmp_path, SITELAT=40.4, SITELONG=3.7)
    assert "counted to the east" in with_whole_place(madrid, ReadOptions()).notes[0]
    assert with_whole_place(madrid, ReadOptions(Site(40.4, -3.7, 650))).site.lon_deg == pytest.approx(-3.7)
    for cards in ({"SITELAT": 47.4, "SITELONG": 9.5}, {"SITELAT": 40.4, "SITELONG": "3.7 E"}):
        assert with_whole_place(fits_tags(tmp_path, **cards), ReadOptions()).notes == ()


def test_the_order_of_rows_is_said_where_it_matters(tmp_path):
    unmarked, marked = fits_tags(tmp_path), fits_tags(tmp_path, ROWORDER="BOTTOM-UP")
    cases = (unmarked, "up"), (unmarked, "left"), (marked, "up")
    assert ["row order" in settled(tags, ReadOptions(direction=way))[1] for tags, way in cases] == [True, False, False]


def test_one_stray_among_few_stars_is_no_wrong_zone(tmp_path):
    shot = Shot(85, -32, 0, size=(900, 600), star_peak=80)  # it reaches below the horizon
    (frame,) = measure_frames([shot.save(tmp_path / "a.jpg")], ReadOptions(Site(47.4, 9.5)))
    north_first = frame.stars_px[np.argsort(-frame.plate.directions(frame.stars_px)[:, 2])]
    assert stars_are_below_the_horizon(frame)
    assert not stars_are_below_the_horizon(replace(frame, stars_px=np.r_[north_first[:14], north_first[-1:]]))
