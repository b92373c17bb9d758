"""From files to observations, through the Python API and the command."""

import json
from datetime import timedelta

import numpy as np
import pytest
from PIL import Image

import tarvos3d
from tarvos3d.cli.main import run
from tarvos3d.formats.observations.options import ReadOptions
from tarvos3d.inputs.photographs.measure import measure_frames, observations_of, preview, with_ends
from tests.photos.render import START, Shot, apart_deg, vector

SMALL = {"size": (900, 600), "field_deg": 35, "star_peak": 80}
SITE = tarvos3d.Site(47.4, 9.5, 400)


def path(time_s):
    return vector(60 + 0.8 * time_s, 5 + 0.3 * time_s - 0.001 * time_s**2)


def shot_at(time_s, roll_deg, **changes):
    start = START + timedelta(seconds=time_s)
    return Shot(63 + 0.8 * time_s, 8 + 0.2 * time_s, roll_deg, start=start, seed=time_s, **SMALL | changes)


def misses_deg(observations):
    return np.array(
        [apart_deg(vector(one.ra_deg, one.dec_deg), path((one.time - START).total_seconds())) for one in observations]
    )


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """The camera is turned between frames. The second also has a brighter stranger, the third no satellite."""
    folder = tmp_path_factory.mktemp("Nacht über Götzis")
    shot_at(0, 10).satellite(path).save(folder / "IMG_8.JPG")
    shot_at(20, 190).satellite(path, peak=25).trail((100, 80), (300, 140), 150).save(folder / "IMG_9.JPG")
    shot_at(30, 60).trail((100, 80), (130, 340)).save(folder / "IMG_10.JPG")
    shot_at(45, 280).satellite(path).save(folder / "IMG_11.JPG")
    (folder / "IMG_12.JPG").write_bytes((folder / "IMG_8.JPG").read_bytes()[:9000])
    (folder / "notes.txt").write_text("clear")
    return folder


@pytest.fixture(scope="module")
def frames(folder):
    return measure_frames([folder], ReadOptions(site=SITE))


def test_the_series_gives_the_trail_and_its_direction(frames):
    observations = observations_of(frames)
    assert [(one.time - START).total_seconds() for one in observations] == [0, 5, 20, 25, 45, 50]
    assert (misses_deg(observations) < [2 * one.sigma_deg for one in observations]).all()
    assert 0.01 < np.median([one.sigma_deg for one in observations]) < 0.03  # a pixel is 0.04°
    assert all(one.sigma_s == 0.3 and one.site == SITE for one in observations)


def test_failed_frames_are_named_and_the_others_go_on(folder, caplog):
    steps = []
    observations = tarvos3d.read_observations(folder, progress=lambda *step: steps.append(step))
    assert len(observations) == 6
    assert "IMG_10.JPG: Its trail does not continue" in caplog.text
    assert "IMG_12.JPG: The file is broken" in caplog.text
    assert steps == [(done, 5) for done in range(6)]


def test_a_direction_that_the_series_overrules_gets_a_notice(folder, frames, notices):
    start, end = frames[0].ends_px
    wrong_way = "up" if end[1] > start[1] else "down"
    found = tarvos3d.measure_photos([frame.path for frame in frames[:2]], direction=wrong_way)
    assert misses_deg(found).max() < 0.03
    assert f"`direction={wrong_way}` is only for a frame by itself" in notices[0]


def test_a_single_frame_needs_its_direction(folder, frames):
    with pytest.raises(tarvos3d.InputError, match="`direction`"):
        tarvos3d.measure_photos(folder / "IMG_8.JPG")
    start, end = frames[0].ends_px
    right_way, wrong_way = ("down", "up") if end[1] > start[1] else ("up", "down")
    assert misses_deg(tarvos3d.measure_photos(folder / "IMG_8.JPG", direction=right_way)).max() < 0.03
    assert misses_deg(tarvos3d.measure_photos(folder / "IMG_8.JPG", direction=wrong_way)).min() > 3


@pytest.mark.parametrize("is_tracked", [False, True])
def test_the_turn_of_the_sky_is_allowed_for(tmp_path, is_tracked):
    """In 15 s from mid-exposure it turns by 0.06°, which is four pixels here."""
    shot = Shot(84, 0, 90, 15, (900, 600), exposure_s=30, star_peak=300, is_tracked=is_tracked)
    ends = (150, 200), (750, 380)
    found = tarvos3d.measure_photos(shot.trail(*ends).save(tmp_path / "a.jpg"), direction="right")
    for one, point, time_s in zip(found, ends, (0, 30), strict=True):
        assert apart_deg(vector(one.ra_deg, one.dec_deg), shot.direction_of(point, time_s)) < 0.01


def test_a_cut_trail_gives_its_other_end(folder, tmp_path, caplog):
    shot = shot_at(10, 40).satellite(path)
    x, y = shot.pixels_of(path(10), 0).astype(int)
    cut = shot.block(x - 30, y - 30, x + 30, y + 30).save(tmp_path / "cut.jpg")
    found = tarvos3d.measure_photos([cut, folder / "IMG_8.JPG"])
    assert [(one.time - START).total_seconds() for one in found] == [0, 5, 15]
    assert "goes behind something at its start" in caplog.text


def test_a_line_that_stays_in_place_is_a_wire(tmp_path):
    for time_s in (0, 10):
        Shot(start=START + timedelta(seconds=time_s), seed=time_s, **SMALL).trail((100, 100), (500, 130)).save(
            tmp_path / f"{time_s}.jpg"
        )
    assert all("wire" in frame.problem for frame in measure_frames([tmp_path], ReadOptions(direction="left")))


def test_ends_can_be_swapped_dragged_and_drawn(frames):
    start, end = observations_of(frames[:1])
    swapped = observations_of([with_ends(frames[0], frames[0].ends_px[::-1])])
    assert swapped[0].time == start.time
    assert swapped[0].dec_deg == pytest.approx(end.dec_deg, abs=1e-3)
    dragged = observations_of([with_ends(frames[0], frames[0].ends_px + np.array([[0, 0], [10, 0]]))])
    assert dragged[0] == start
    moved_deg = apart_deg(vector(end.ra_deg, end.dec_deg), vector(dragged[1].ra_deg, dragged[1].dec_deg))
    assert moved_deg == pytest.approx(10 * shot_at(0, 0).pixel_deg, rel=0.05)
    drawn = with_ends(frames[2], [shot_at(30, 60).pixels_of(path(30 + after_s), after_s) for after_s in (0, 5)])
    assert misses_deg(observations_of([drawn])).max() < 0.02
    assert with_ends(frames[4], [[1, 2], [3, 4]]).problem == frames[4].problem


def test_the_preview_shows_stars_on_a_dark_sky(frames):
    picture = preview(frames[0], 450)
    x, y = (frames[0].stars_px[:10] / 2).astype(int).T
    assert (picture.shape, picture.dtype) == ((300, 450, 3), np.uint8)
    assert np.median(picture) < 70 < 180 < picture[y, x].min()


@pytest.mark.parametrize("style", ["csv", "iod"])
def test_what_the_command_writes_is_read_back(folder, tmp_path, style):
    files = [str(folder / name) for name in ("IMG_8.JPG", "IMG_11.JPG")]
    assert run(["measure", *files, "--site", "47.4,9.5", "--format", style, "-o", str(tmp_path / "out")]) == 0
    observations = tarvos3d.read_observations(tmp_path / "out", SITE)
    assert len(observations) == 4
    assert misses_deg(observations).max() < 0.03
    assert all(one.sigma_deg and one.sigma_s for one in observations)


def test_annotating_changes_no_photograph(folder, tmp_path, capsys):
    originals = {"a.jpg": "IMG_8.JPG", "a-measured.jpg": "IMG_11.JPG"}
    for name, source in originals.items():
        (tmp_path / name).write_bytes((folder / source).read_bytes())
    for _ in range(2):
        assert run(["measure", str(tmp_path), "--annotate", str(tmp_path), "--format", "json"]) == 0
        assert len(json.loads(capsys.readouterr().out)["observations"]) == 4
    assert run(["measure", str(tmp_path), "-o", str(tmp_path / "a.jpg")]) == 2
    assert all((tmp_path / name).read_bytes() == (folder / source).read_bytes() for name, source in originals.items())
    assert len(list(tmp_path.iterdir())) == 4
    with Image.open(tmp_path / "a-measured-2.jpg") as image:
        red, green, _ = np.moveaxis(np.asarray(image, dtype=int), 2, 0)
    start_px = shot_at(0, 10).pixels_of(path(0), 0)
    assert np.hypot(*(np.argwhere(green - red > 120)[:, ::-1] - start_px).T).min() < 14
