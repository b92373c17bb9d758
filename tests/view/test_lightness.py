"""The lower resolution, the rests between frames, and the maps that come and go."""

from datetime import datetime

import numpy as np
import pytest
from PIL import Image

from tarvos3d.cli.opening import start_session
from tarvos3d.cli.request import Request
from tarvos3d.view.pace import LIVELY_FRAME_S, SHARES, Pace, Resolution
from tests.support.display import SMALL, Program

DAY_S, NIGHT_S = (datetime.fromisoformat(text).timestamp() for text in ("2021-09-18T12:00Z", "2021-09-18T21:00Z"))


def shares_on(frame_s_at, seconds=120):
    resolution, now_s, shares = Resolution(), 0.0, []
    while now_s < seconds:
        shares.append(resolution.share)
        now_s += frame_s_at(resolution.share, now_s)
        resolution.note(frame_s_at(resolution.share, now_s), now_s)
    return np.array(shares)


def test_a_quick_computer_keeps_every_pixel_through_its_hiccups():
    assert shares_on(lambda _, now_s: 0.5 if now_s % 10 < 0.3 else 0.016).min() == 1


def test_the_resolution_falls_while_frames_are_slow_and_comes_back():
    shares = shares_on(lambda share, now_s: (0.2 if now_s < 30 else 0.01) * share**2)
    assert (shares[30], shares[-1]) == (SHARES[-1], 1)


def test_the_picture_does_not_pulse_where_one_step_is_quick_and_the_next_slow():
    shares = shares_on(lambda share, _: 0.04 if share == 1 else 0.016)
    assert np.count_nonzero(np.diff(shares)) < 14


def test_a_window_that_is_left_alone_rests_unless_something_moves_fast():
    session = start_session(Request(), None, None, None)
    session.finish()
    pace = Pace(session, 0.0)
    assert pace.frame_s(1, is_hidden=False) == LIVELY_FRAME_S
    calm_s = pace.frame_s(10, is_hidden=False)
    session.world.clock.run_at(100)
    assert pace.frame_s(10, is_hidden=False) == LIVELY_FRAME_S < calm_s <= pace.frame_s(10, is_hidden=True)
    session.world.clock.pause()
    assert pace.frame_s(10, is_hidden=False) > calm_s
    pace.stir(10)
    assert pace.frame_s(10, is_hidden=False) == LIVELY_FRAME_S


def test_a_resting_window_wakes_at_a_key_and_saves_a_screenshot(display, tmp_path):
    environment = {"PROBE_MAY_IDLE": "1", "PROBE_DRAWN_EVERY": "3", "TARVOS3D_RESOLUTION": "0.5"}
    with Program(display, tmp_path, *SMALL, **environment) as program:
        program.click("pause")
        program.until(lambda state: state["resting"])
        assert not program.press("k")["clock"]["paused"]
        program.press("F12")
        program.until(lambda _: list(tmp_path.glob("tarvos3d-*.png")))


def picture_of(app, tmp_path):
    app.save_screenshot(tmp_path / "picture.png")
    return np.asarray(Image.open(tmp_path / "picture.png"), dtype=float)


@pytest.mark.parametrize("time_s", [DAY_S, NIGHT_S])
@pytest.mark.parametrize("camera", ["free", "surface", "chase"])
def test_fewer_pixels_show_the_same_scene_under_the_same_text(app, draw, tmp_path, camera, time_s):
    draw(time_s, camera=camera)
    app.draw_finished()
    full = picture_of(app, tmp_path)
    app.frame(0.0, share=0.5)
    reduced = picture_of(app, tmp_path)
    assert 0 < np.abs(reduced - full).mean() < 3
    letters = full[:70, :250].min(axis=2) > 215
    assert letters.sum() > 50
    assert np.abs(reduced - full)[:70, :250][letters].max() < 8
    app.draw_still()
    assert np.array_equal(picture_of(app, tmp_path), full)


@pytest.mark.parametrize("camera", ["surface", "chase"])
def test_pictures_that_were_let_go_come_back_the_same(app, draw, tmp_path, camera):
    def finished():
        draw(DAY_S, camera=camera)
        app.draw_finished()
        return picture_of(app, tmp_path)

    before = finished()
    draw(DAY_S)
    app.frame(60.0)
    assert app.scene.stage.close_up.loaded is None
    assert np.array_equal(finished(), before)
