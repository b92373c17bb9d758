"""Formats, tags, bad files and the cached star index."""

import struct
import subprocess
import sys
import zlib
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np
import pytest
from astropy.io import fits
from PIL import Image
from PIL.ExifTags import GPS, IFD, Base

import tarvos3d
from tarvos3d.base.errors import InputError
from tarvos3d.formats.observations.options import ReadOptions
from tarvos3d.inputs.photographs.measure import measure_frames
from tarvos3d.photos.read.kinds import is_photo
from tarvos3d.photos.read.picture import read_picture
from tarvos3d.photos.read.tags import Tags
from tarvos3d.photos.read.timing import exposure_of
from tarvos3d.photos.stars import star_index
from tests.photos.raw_file import save_as_raw
from tests.photos.render import START, Shot, apart_deg, vector

ENDS = (150.0, 200.0), (300.0, 254.0)
TURNS = Image.Transpose


@pytest.fixture(scope="module")
def shot():
    return Shot(size=(900, 600), field_deg=35).trail(*ENDS)


def assert_measured(shot, observations):
    for one, point, time_s in zip(observations, ENDS, (0, 5), strict=True):
        assert one.time == START + timedelta(seconds=time_s)
        assert apart_deg(vector(one.ra_deg, one.dec_deg), shot.direction_of(point, time_s)) < shot.pixel_deg


@pytest.mark.parametrize("suffix", ["jpg", "png", "tif"])
@pytest.mark.parametrize(
    ("orientation", "stored"),
    [(2, TURNS.FLIP_LEFT_RIGHT), (3, TURNS.ROTATE_180), (4, TURNS.FLIP_TOP_BOTTOM), (5, TURNS.TRANSPOSE),
     (6, TURNS.ROTATE_90), (7, TURNS.TRANSVERSE), (8, TURNS.ROTATE_270)],
)  # fmt: skip
def test_every_orientation_comes_out_upright(tmp_path, suffix, orientation, stored):
    upright = np.add.outer(np.arange(80), 1.5 * np.arange(100)).astype(np.uint8)
    exif = Image.Exif()
    exif[Base.Orientation] = orientation
    Image.fromarray(upright).transpose(stored).save(tmp_path / f"a.{suffix}", exif=exif)
    assert np.abs(read_picture(tmp_path / f"a.{suffix}").pixels - upright.astype(int)).max() < 4


@pytest.mark.parametrize("name", ["a.png", "a.tiff"])
def test_sixteen_bits_are_kept(shot, tmp_path, name):
    Image.fromarray((shot.pixels().clip(0, 200) + 1030).astype(np.uint16)).save(tmp_path / name)
    assert_measured(shot, tarvos3d.measure_photos(tmp_path / name, direction="right", first_time=START, exposure_s=5))


def png(width, height, depth, colour_type, rows):
    header = struct.pack(">IIBBBBB", width, height, depth, colour_type, 0, 0, 0)
    chunks = b"IHDR" + header, b"IDAT" + zlib.compress(b"".join(b"\0" + row for row in rows)), b"IEND"
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(f">I{len(chunk)}sI", len(chunk) - 4, chunk, zlib.crc32(chunk)) for chunk in chunks
    )


def tiff(colours, is_deflated):
    data = colours.astype("<u2").tobytes()
    data = zlib.compress(data) if is_deflated else data
    height, width, _ = colours.shape
    tags = {256: width, 257: height, 258: 16, 259: 8 if is_deflated else 1, 262: 2, 273: 122, 277: 3, 278: height}
    entries = [struct.pack("<HHII", tag, 4, 1, value) for tag, value in (tags | {279: len(data)}).items()]
    return b"II*\0" + struct.pack("<IH", 8, len(entries)) + b"".join(entries) + bytes(4) + data


@pytest.mark.parametrize("kind", ["png", "tiff", "deflated tiff"])
def test_sixteen_bits_are_kept_in_colour(tmp_path, kind):
    grey = np.random.default_rng(1).integers(0, 2**16, (70, 90))
    colours = np.dstack([grey] * 3).astype(">u2")
    data = png(90, 70, 16, 2, map(np.ndarray.tobytes, colours)) if kind == "png" else tiff(colours, kind != "tiff")
    (tmp_path / "a").write_bytes(data)
    assert read_picture(tmp_path / "a").pixels == pytest.approx(grey, abs=0.1)


def test_a_raw_file_is_measured(shot, tmp_path):
    save_as_raw(shot, tmp_path / "a.dng")
    assert_measured(shot, tarvos3d.measure_photos(tmp_path / "a.dng", zone="UTC", direction="right"))


def test_a_fits_file_without_a_wcs_is_solved(shot, tmp_path):
    header = fits.Header({"DATE-OBS": "2024-03-09T19:30:12", "EXPTIME": 5, "SITELAT": -33.9, "SITELONG": 18.6})
    fits.writeto(tmp_path / "a.fits", shot.pixels()[::-1], header)
    observations = tarvos3d.measure_photos(tmp_path / "a.fits", direction="right")
    assert_measured(shot, observations)
    assert observations[0].site == tarvos3d.Site(-33.9, 18.6, 20)  # the nearest town's elevation


def test_a_fits_file_brings_its_own_wcs(tmp_path):
    cards = {"CTYPE1": "RA---TAN", "CTYPE2": "DEC--TAN", "CRVAL1": 100, "CRVAL2": 0, "CDELT1": -1e-3, "CDELT2": 1e-3}
    cards |= {"CRPIX1": 150.5, "CRPIX2": 400.5, "DATE-OBS": "2024-03-09T19:30:12.25", "EXPTIME": 0.1}
    pixels = Shot(size=(900, 600), star_peak=0).trail(*ENDS).pixels()
    fits.writeto(tmp_path / "a.fits", pixels[::-1], fits.Header(cards))
    start, end = tarvos3d.measure_photos(tmp_path / "a.fits", direction="right")
    assert (start.ra_deg, start.dec_deg, end.ra_deg, end.dec_deg) == pytest.approx((100, 0, 99.85, -0.054), abs=4e-4)


@pytest.mark.parametrize(
    ("name", "module", "extra"), [("a.fits", "astropy.io.fits", "fits"), ("a.CR2", "rawpy", "raw")]
)
def test_a_missing_extra_is_named(tmp_path, monkeypatch, name, module, extra):
    monkeypatch.setitem(sys.modules, module, None)
    (tmp_path / name).write_bytes(b"0" * 100)
    assert f"tarvos3d[{extra}]" in measure_frames([tmp_path / name], ReadOptions())[0].problem


def test_tags_are_read(shot, tmp_path):
    exif = shot.exif(SubsecTimeOriginal="07", OffsetTimeOriginal="-03:30", FocalLengthIn35mmFilm=28)
    place = {GPS.GPSLatitudeRef: "S", GPS.GPSLatitude: (33.0, 54.0, 0.0), GPS.GPSAltitude: 120.0}
    exif.get_ifd(IFD.GPSInfo).update(place | {GPS.GPSLongitudeRef: "W", GPS.GPSLongitude: (70.0, 30.0, 0.0)})
    shot.image().save(tmp_path / "no suffix", "JPEG", exif=exif)
    time = datetime(2024, 3, 10, 0, 0, 12, 70_000, UTC)
    assert is_photo(tmp_path / "no suffix")
    assert read_picture(tmp_path / "no suffix").tags == Tags(
        time, True, 5, 28, tarvos3d.Site(-33.9, -70.5, 120), exposure_sigma_s=0.04
    )


def test_senseless_tags_count_as_missing(shot, tmp_path):
    file = shot.save(tmp_path / "a.jpg", DateTimeOriginal="0000:00:00 00:00:00", ExposureTime=0.0)
    assert read_picture(file).tags == Tags()


@pytest.mark.parametrize(
    ("time", "flags", "after_s"),
    [
        (START, {"time_mark": "end", "zone": ZoneInfo("Asia/Tokyo")}, -4),
        (START, {"time_mark": "middle", "clock_offset_s": 10, "exposure_s": 99}, 8),
        (START.replace(tzinfo=None), {"zone": ZoneInfo("Europe/Zurich")}, -3600),
        (None, {"first_time": START, "interval_s": 7}, 14),
    ],
)
def test_flags_supply_what_is_missing(time, flags, after_s):
    assert exposure_of(Tags(time, False, 4), ReadOptions(**flags), 2).start == START + timedelta(seconds=after_s)


@pytest.mark.parametrize(
    ("tags", "flags", "remedy"),
    [(Tags(), {}, "first_time"), (Tags(START), {}, "exposure_s"), (Tags(), {"first_time": START}, "interval_s")],
)
def test_what_is_missing_is_asked_for(tags, flags, remedy):
    with pytest.raises(InputError, match=remedy):
        exposure_of(tags, ReadOptions(**flags), 1)


def test_bad_files_are_refused_before_any_work(tmp_path, caplog):
    Image.new("L", (200, 100)).save(tmp_path / "black.png")
    (tmp_path / "huge.png").write_bytes(png(30_000, 30_000, 8, 0, []))
    (tmp_path / "empty.jpg").touch()
    reasons = {"black.png": "Too few stars", "huge.png": "200 megapixels", "empty.jpg": "broken", "no.jpg": "not exist"}
    said = []
    frames = measure_frames([tmp_path / name for name in reasons], ReadOptions(), lambda *_: said.append(caplog.text))
    assert all(reasons[frame.path.name] in frame.problem for frame in frames)
    assert all(name in said[0] for name in ("huge.png", "empty.jpg", "no.jpg"))


def test_the_star_index_survives_a_damaged_or_unwritable_cache(tmp_path, monkeypatch, caplog):
    patterns, builds = star_index.star_index().patterns, []
    monkeypatch.setattr(star_index, "_build", lambda: builds.append(1) or patterns)
    for _ in range(2):
        assert star_index.cached_patterns(tmp_path).num_patterns == patterns.num_patterns
    assert len(builds) == 1
    (file,) = tmp_path.iterdir()
    whole = file.read_bytes()
    file.write_bytes(whole[:-100] + bytes(100 * [7]))
    star_index.cached_patterns(tmp_path)
    assert (len(builds), file.read_bytes() == whole) == (2, True)
    assert star_index.cached_patterns(file / "no folder") is patterns
    assert "cannot be saved" in caplog.text


def test_importing_the_package_loads_nothing_for_photographs():
    code = "import sys, tarvos3d; print({'PIL', 'tetra3rs', 'scipy.ndimage', 'scipy.optimize'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout.strip() == "set()"
