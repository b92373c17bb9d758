"""What comes off a phone or a Canon: other containers, videos, night modes, and a zone in the maker's note."""

import struct
from datetime import UTC, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

import numpy as np
import pytest
from PIL import Image
from PIL.ExifTags import IFD, Base

from tarvos3d.formats.observations.options import ReadOptions
from tarvos3d.inputs.photographs.measure import measure_frames
from tarvos3d.photos.read.picture import read_picture
from tarvos3d.photos.read.precedence import settled
from tarvos3d.photos.read.timing import exposure_of
from tests.photos.render import START
from tests.support.terminal import tarvos3d

UPRIGHT = np.add.outer(np.arange(80), 1.5 * np.arange(100)).astype(np.uint8)
HEIC = Path(__file__).with_name("turned.heic")  # UPRIGHT, stored on its side with libheif, taken at START for 5 s
TAKEN = {"DateTimeOriginal": "2024:03:09 20:30:12", "OffsetTimeOriginal": "+01:00", "ExposureTime": 5.0}


def saved(file, make="", **fields):
    exif = Image.Exif()
    exif.update({Base.Orientation: 6, Base.Make: make})
    exif.get_ifd(IFD.Exif).update({Base[name]: value for name, value in (TAKEN | fields).items() if value is not None})
    Image.fromarray(UPRIGHT).transpose(Image.Transpose.ROTATE_90).convert("RGB").save(file, exif=exif, quality=95)
    return file


def exposure_and_remarks(file, **flags):
    options = ReadOptions(**flags)
    tags, remarks = settled(read_picture(file).tags, options)
    return exposure_of(tags, options, 0), " ".join(remarks.values())


@pytest.mark.parametrize("suffix", ["heic", "avif", "webp"])
def test_phone_formats_come_out_upright_with_their_time_whatever_their_name(tmp_path, suffix):
    data = (HEIC if suffix == "heic" else saved(tmp_path / f"a.{suffix}")).read_bytes()
    (tmp_path / "renamed.jpg").write_bytes(data)
    picture = read_picture(tmp_path / "renamed.jpg")
    assert np.abs(picture.pixels - UPRIGHT.astype(int)).max() < 6
    assert (picture.tags.time, picture.tags.exposure_s) == (START, 5)
    (tmp_path / f"cut.{suffix}").write_bytes(data[: len(data) * 3 // 4])
    assert "broken" in measure_frames([tmp_path / f"cut.{suffix}"], ReadOptions())[0].problem


@pytest.mark.parametrize(("name", "head"), [("a.MOV", b""), ("a.heic", b"\0\0\0\x14ftypqt  "), ("a", b"RIFF1234AVI ")])
def test_a_video_is_named_as_one(tmp_path, name, head):
    (tmp_path / name).write_bytes(head + bytes(100))
    result = tarvos3d("measure", tmp_path / name)
    assert (result.code, "It is a video" in result.err) == (2, True)


def test_a_video_in_a_folder_takes_no_turn_in_the_count_of_frames(tmp_path):
    (tmp_path / "1.mp4").touch()
    saved(tmp_path / "2.jpg", DateTimeOriginal=None)
    assert measure_frames([tmp_path], ReadOptions(first_time=START, interval_s=60))[1].exposure.start == START


@pytest.mark.parametrize(
    ("times", "length_s", "words"),
    [
        (struct.pack(">4I", 62, 10, 54, 10), 6.2, "whole span of 6.2 s"),
        (struct.pack("<4I", 62, 10, 54, 10), 6.2, "whole span of 6.2 s"),
        (struct.pack(">4I", 0, 1, 54, 10), 5.4, "add up to 5.4 s"),
        (b"\0\1", 1.1, "does not say"),
        (None, 1.1, "does not say"),
    ],
)
def test_a_night_mode_picture_gets_its_span_and_wider_times(tmp_path, times, length_s, words):
    file = saved(tmp_path / "a.jpg", ExposureTime=1.1, CompositeImage=3, CompositeImageExposureTimes=times)
    exposure, remarks = exposure_and_remarks(file)
    assert exposure.length_s == pytest.approx(length_s)
    assert exposure.sigma_s > 1.5
    assert words in remarks
    assert exposure_and_remarks(file, exposure_s=9, override=True)[0].length_s == 9


def test_a_single_exposure_keeps_its_sharp_times(tmp_path):
    exposure, remarks = exposure_and_remarks(saved(tmp_path / "a.jpg", CompositeImage=1))
    assert (exposure.sigma_s, remarks) == (0.3, "")


def canon(file, is_moved):
    """Its clock is on Chicago's summer time. An editor that moves the note leaves its pointers as they were."""

    def note(place):
        entry = struct.pack(">HHHII4x", 1, 0x35, 9, 4, place + 18)
        footer = b"MM\0*" + struct.pack(">I", place) if is_moved else bytes(8)
        return entry + struct.pack(">4i", 16, -300, 28, 60) + footer

    fields = {"DateTimeOriginal": "2024:03:09 14:30:12", "OffsetTimeOriginal": None}
    with Image.open(saved(file, "Canon", MakerNote=note(900), **fields)) as image:
        place = image.info["exif"][6:].index(note(900))
    return file if is_moved else saved(file, "Canon", MakerNote=note(place), **fields)


@pytest.mark.parametrize("is_moved", [False, True])
def test_a_canons_zone_beats_a_saved_one_and_gives_way_to_the_flag(tmp_path, is_moved):
    file = canon(tmp_path / "a.jpg", is_moved)
    exposure, remarks = exposure_and_remarks(file, zone=ZoneInfo("Asia/Tokyo"), saved=frozenset({"tz"}))
    assert (exposure.start, "UTC-05:00" in remarks) == (START, True)
    exposure, remarks = exposure_and_remarks(file, zone=UTC)
    assert (exposure.start, "`zone` is used" in remarks) == (START - timedelta(hours=5), True)
