"""Lines that hang on a limit are doubtful, and neither lost nor trusted."""

import numpy as np
import pytest

from tarvos3d.formats.observations.options import ReadOptions
from tarvos3d.inputs.photographs.measure import measure_frames
from tests.photos.render import Shot

ENDS = np.array([(250.0, 200.0), (480.0, 310.0)])
SEEDS = range(3)


@pytest.fixture
def frame_of(tmp_path):
    def measure(seed, draw):
        shot = Shot(40 + 50 * seed, size=(900, 600), field_deg=40, exposure_s=16, star_peak=120, seed=seed)
        return measure_frames([draw(shot).save(tmp_path / "a.jpg")], ReadOptions())[0]

    return measure


@pytest.mark.parametrize("seed", SEEDS)
def test_a_trail_that_dims_keeps_its_end(frame_of, seed):
    (trail,) = frame_of(seed, lambda shot: shot.dimming(*ENDS, tail_px=15 + 10 * seed)).trails
    assert [end.flaw for end in trail.ends] == [None, None]
    assert np.sort(trail.ends_px, axis=0) == pytest.approx(ENDS, abs=1.5)


@pytest.mark.parametrize("fade_px", [25, 60, 150])
def test_one_that_enters_the_shadow_does_not(frame_of, fade_px):
    def brightness(share):
        return np.clip((1 - share) * 255 / fade_px, 0, 1)

    trail = frame_of(0, lambda shot: shot.trail(*ENDS, 150, brightness=brightness)).candidates[0]
    assert [end.flaw for end in sorted(trail.ends, key=lambda end: end.point_px[0])] == [None, "fades out"]


def test_a_flare_goes_from_taken_through_doubtful_to_set_aside(frame_of):
    lines = [
        frame_of(0, lambda shot, ends=ends: shot.flare(*ENDS, ends=ends)).candidates[0] for ends in (0.8, 0.53, 0.3)
    ]
    assert [(line.doubt is None, line.is_doubtful) for line in lines] == [(True, False), (False, True), (False, False)]


@pytest.mark.parametrize("seed", SEEDS)
def test_a_faint_trail_3_degrees_off_the_rows_is_no_banding(frame_of, seed):
    frame = frame_of(seed, lambda shot: shot.trail((300, 200), (355, 203), 9))
    assert frame.candidates and not any("banding" in (line.doubt or "") for line in frame.candidates)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_distant_aircraft_is_not_listed_before_a_satellite(frame_of, seed):
    frame = frame_of(seed, lambda shot: shot.distant_aircraft(*ENDS, 70, depth=0.2).trail((600, 400), (700, 520), 15))
    assert [trail.ends_px[:, 0].min() > 590 for trail in frame.trails] == [True]


@pytest.mark.parametrize("seed", SEEDS)
def test_a_row_of_stars_and_a_watermark_are_no_trails(frame_of, seed):
    assert not frame_of(seed, lambda shot: shot.row_of_stars(*ENDS, count=30).watermark()).trails
