"""Only the sky is measured, and in it only what a satellite can have drawn."""

import json
from datetime import timedelta

import numpy as np
import pytest
from PIL import Image

from tarvos3d import InputError, Site
from tarvos3d.formats.observations.options import ReadOptions
from tarvos3d.inputs.photographs.measure import measure_frames
from tests.photos.landscapes import QUALITY, landscape
from tests.photos.render import START, Shot, apart_deg, vector
from tests.support import truth
from tests.support.terminal import tarvos3d

A, B = (200.0, 120.0), (380.0, 230.0)


def sky(**changes):
    return Shot(**{"size": (900, 600), "field_deg": 40, "exposure_s": 10, "star_peak": 120} | changes)


def measured(shot, folder, **flags):
    return measure_frames([shot.save(folder / "a.jpg", QUALITY)], ReadOptions(**flags))[0]


def from_left(trail):
    return np.array(sorted(trail.ends_px.tolist()))


@pytest.mark.parametrize("seed", [0, 2, 4, 14], ids=["snow", "Milky Way", "aurora", "cloud"])
def test_a_landscape_gives_its_satellite_and_nothing_else(tmp_path, seed):
    scene = landscape(seed)
    frame = measured(scene.shot, tmp_path)
    (trail,) = frame.trails
    assert from_left(trail) == pytest.approx(scene.ends_px, abs=4)
    assert frame.sky.covers(scene.ends_px).all()
    assert frame.sky.covers(np.linspace((0, 970), (1500, 970), 50)).mean() < 0.05


@pytest.mark.parametrize(
    ("draw", "reason"),
    [
        (lambda shot: shot.ridge().trail((200, 540), (400, 570)), "on the ground"),
        (lambda shot: shot.meteor(A, B), "meteor"),
        (lambda shot: shot.aircraft(A, B, span_px=4.5), "twin"),
        (lambda shot: shot.ridge().trail((100, 200), (500, 240), 30, sag_px=12), "wire"),
        (lambda shot: sky(exposure_s=5).trail((50, 100), (850, 400)), "faster than any satellite"),
        (lambda shot: setattr(shot, "blur_px", 4) or shot.trail(A, B, 15), "wider than the stars"),
    ],
    ids=["car", "meteor", "aircraft", "wire", "too fast", "contrail"],
)
def test_a_lookalike_is_set_aside_with_its_reason(tmp_path, draw, reason):
    frame = measured(draw(sky()), tmp_path, direction="right")
    assert (frame.trails, frame.trail) == ((), None)
    assert reason in frame.candidates[0].doubt


def test_a_path_that_arches_is_no_wire(tmp_path):
    assert len(measured(sky().ridge().trail((100, 200), (500, 240), 30, sag_px=-6), tmp_path).trails) == 1


def test_a_cropped_picture_is_solved_to_a_pixel(tmp_path):
    shot = Shot(size=(1400, 1000), field_deg=85, star_peak=80, distortion=-0.01)
    shot.image().crop((0, 0, 1400, 700)).save(tmp_path / "a.png")
    plate = measure_frames([tmp_path / "a.png"], ReadOptions())[0].plate
    points = np.array([[60.0, 60], [1340, 60], [700, 350], [60, 640]])
    true = np.array([shot.direction_of(point, 2.5) for point in points])
    assert apart_deg(plate.directions(points), true).max() < shot.pixel_deg


def test_the_horizon_ends_the_sky_unless_the_stars_contradict_it(tmp_path, notices):
    site = Site(47.4, 9.5)
    ra, dec, _ = truth.place(site).at(truth.moment(START.timestamp())).from_altaz(alt_degrees=8, az_degrees=180).radec()
    shot = sky(ra_deg=ra.hours * 15, dec_deg=dec.degrees, roll_deg=270, star_peak=0)
    above, below = (shot.pixels_of(vector(shot.ra_deg, shot.dec_deg + step), 0) for step in (0, -12))
    assert below[1] > above[1] + 200
    # A calm sea shows no stars, and no edge.
    shot.light[:470] = sky(ra_deg=shot.ra_deg, dec_deg=shot.dec_deg, roll_deg=270).light[:470]
    assert measured(shot, tmp_path, site=site).sky.covers(np.array([above, below])).tolist() == [True, False]
    assert not any("below the horizon" in notice for notice in notices)
    shot.start += timedelta(hours=12)
    assert measured(shot, tmp_path, site=site).sky.covers(above)
    assert any("below the horizon" in notice for notice in notices)


def test_the_bright_trail_that_leaves_the_frame_beats_a_weak_whole_one(tmp_path):
    frame = measured(sky().trail((650, 300), (950, 380), 150).trail(A, B, 12), tmp_path, direction="right")
    assert len(frame.trails) == 2
    assert frame.ends_px[0] == pytest.approx((650, 300), abs=1)


@pytest.fixture(scope="module")
def two_alike(tmp_path_factory):
    shot = sky().trail((100, 100), (320, 110)).trail((600, 150), (610, 350)).ridge().trail((200, 540), (400, 570))
    return shot.save(tmp_path_factory.mktemp("two") / "a.jpg")


def test_of_two_trails_alike_none_is_taken_but_both_are_listed(two_alike, tmp_path):
    result = tarvos3d("measure", two_alike, "--format", "json", "--annotate", tmp_path)
    document = json.loads(result.out)
    (frame,) = document["frames"]
    assert (result.code, document["observations"], "--trail" in frame["problem"]) == (2, [], True)
    assert apart_deg(vector(**frame["centre"]), sky().direction_of((450, 300), 5)) < 0.02
    assert sorted(min(one["ends_px"])[0] for one in frame["trails"]) == pytest.approx([100, 600], abs=1)
    assert "ground" in frame["set_aside"][0]["reason"]
    assert (set(frame["sky"]["rows"][5]), set(frame["sky"]["rows"][-1])) == ({"1"}, {"0"})
    with Image.open(tmp_path / "a-measured.jpg") as image:
        red, _, blue = np.moveaxis(np.asarray(image, dtype=int), 2, 0)
    foot = frame["size_px"][1]
    assert np.median((red - blue)[foot - 40 : foot]) > 20 > np.median((red - blue)[:40])
    # The legend's first row is blue. It stands below the picture, and so covers no trail.
    assert (blue - red)[foot:].max() > 100 > (blue - red)[foot - 100 : foot].max()


def test_the_direction_or_the_number_chooses(two_alike):
    (upwards,) = measure_frames([two_alike], ReadOptions(direction="up"))
    assert upwards.ends_px == pytest.approx(np.array([(610, 350), (600, 150)]), abs=1)
    result = tarvos3d("measure", two_alike, "--trail", 2 - upwards.chosen, "--direction", "left", "--format", "json")
    (chosen,) = (one for one in result.json["frames"][0]["trails"] if one["chosen"])
    assert chosen["ends_px"] == pytest.approx(np.array([(320, 110), (100, 100)]), abs=1)


def test_a_number_needs_one_photograph_with_so_many_lines(two_alike, tmp_path):
    with pytest.raises(InputError, match="no trail 40"):
        measure_frames([two_alike], ReadOptions(trail=40))
    with pytest.raises(InputError, match="single photograph"):
        measure_frames([two_alike, tmp_path / "b.jpg"], ReadOptions(trail=1))
