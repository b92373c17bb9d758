"""What a phone notes beside the pixels: gravity, the compass, and a video's time and place."""

import io
import math
import random
import struct

import pytest
from PIL import Image

from tarvos3d import InputError, Site
from tarvos3d.photos.read.maker_tags import apple_gravity
from tarvos3d.photos.read.picture import read_picture
from tarvos3d.photos.read.video import video_tags
from tests.support.satellites import ALPS, START_S
from tests.support.snapshots import apple_note, box, snapshot, video
from tests.support.terminal import tarvos3d

GRAVITY = -0.02, -0.6, 0.8
NIGHT_S = START_S + 3600


def damaged(data, seed):
    draw, data = random.Random(seed), bytearray(data)
    for _ in range(draw.randint(1, 4)):
        place = draw.randrange(len(data))
        data[place : place + draw.choice([1, 1, 4])] = draw.choice(
            [b"\0" * 4, b"\xff" * 4, b"\0\0\0\1", draw.randbytes(1)]
        )
    return bytes(data[: draw.choice([None, None, draw.randrange(len(data))])])


def test_gravity_is_read_from_apples_note_and_from_no_other():
    note = apple_note(GRAVITY)
    assert apple_gravity(note) == pytest.approx(GRAVITY)
    assert [apple_gravity(other) for other in (b"Nikon" + note[5:], note.hex(), None, b"")] == [None] * 4


@pytest.mark.parametrize("gravity", [(0, 0, 0), (0, -3, 1), (0.1, 0.1, 0.1)])
def test_gravity_of_the_wrong_strength_is_not_used(gravity):
    assert apple_gravity(apple_note(gravity)) is None


def test_a_damaged_note_gives_a_likely_gravity_or_none():
    found = [apple_gravity(damaged(apple_note(GRAVITY), seed)) for seed in range(3000)]
    assert None in found and any(found)
    assert all(0.7 < math.hypot(*gravity) < 1.3 for gravity in found if gravity)


def test_a_note_cannot_ask_for_endless_work():
    filler = struct.pack(">HHII", 1, 9, 1, 0) * 65_534
    late = b"Apple iOS\0\0\1MM\xff\xff" + filler + struct.pack(">HHII", 8, 10, 3, 16 + 12 * 65_535)
    assert apple_gravity(late + struct.pack(">6i", 0, 1, -1, 1, 0, 1)) is None


def test_damaged_tags_never_crash_a_measurement(tmp_path):
    file = snapshot(tmp_path / "a.jpg", NIGHT_S, ALPS, (30, 100), [(32, 102)])
    with Image.open(file) as image:
        for seed in range(60):
            exif = b"Exif\0\0" + damaged(image.info["exif"][6:], seed)
            image.resize((252, 189)).save(tmp_path / "b.jpg", exif=exif)
            result = tarvos3d("measure", tmp_path / "b.jpg", "--format", "json")
            assert result.code in (0, 2), (seed, result.err)


@pytest.mark.parametrize("tags", [{"LensModel": "iPhone front camera 2.71mm f/2.2"}, {"north": "?", "tilt": False}])
def test_a_front_camera_and_a_heading_without_its_north_tell_nothing(tmp_path, tags):
    sensors = read_picture(snapshot(tmp_path / "a.jpg", NIGHT_S, ALPS, (30, 100), **tags)).tags.sensors
    assert (sensors.phone, sensors.gravity, sensors.heading_deg) == ("Apple Phone", None, None)


@pytest.mark.parametrize("make", ["Apple", "Google"])
def test_a_video_gives_its_time_and_place(tmp_path, make):
    file = video(tmp_path / "a.mov", NIGHT_S, 40, Site(-33.9, -70.65), make)
    result = tarvos3d("measure", file, "--format", "json")
    (seen,) = result.json["sightings"]
    assert seen["time"].startswith("2024-03-10T01:00:20" if make == "Apple" else "2024-03-10T01:00:40")
    assert seen["sigma_s"] == pytest.approx(12 if make == "Apple" else 23, abs=1)
    assert (seen["site"]["lat_deg"], seen["site"]["lon_deg"], seen["alt_deg"]) == (-33.9, -70.65, None)
    assert "Where in the sky was it?" in result.err and "names no phone" not in result.err


def test_a_video_from_no_known_phone_is_doubted(tmp_path):
    assert "may be that of a copy" in tarvos3d("measure", video(tmp_path / "a.mp4", NIGHT_S, 9, make="")).err


def test_a_damaged_video_gives_tags_or_a_clear_error(tmp_path):
    outcomes = set()
    for seed in range(2000):
        data = video(tmp_path / "a.mov", NIGHT_S, 40, ALPS, ("Apple", "Google")[seed % 2]).read_bytes()
        try:
            outcomes.add(
                video_tags(io.BytesIO(damaged(data.replace(box(b"mdat", bytes(500)), b""), seed))).time.year > 1999
            )
        except InputError:
            outcomes.add("refused")
    assert outcomes == {True, "refused"}


def test_what_a_messenger_has_stripped_is_told_with_the_remedy(tmp_path):
    with Image.open(snapshot(tmp_path / "a.jpg", NIGHT_S, ALPS, (30, 100), [(32, 102)])) as image:
        Image.frombytes("L", image.size, image.tobytes()).save(tmp_path / "sent.jpg")
    for file in (tmp_path / "sent.jpg", video(tmp_path / "sent.mp4", -2_082_844_800, 9, make="")):
        result = tarvos3d("measure", file)
        assert result.code == 2 and "Messengers" in result.err and "as a file or document" in result.err
    told = tarvos3d("measure", tmp_path / "sent.jpg", "--first-time", "2024-03-10T01:00Z", "--format", "json")
    assert told.json["sightings"][0]["placed_by"] == "time"
