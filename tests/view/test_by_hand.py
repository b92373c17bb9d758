"""A photograph with too few stars and no time, finished by hand in the real window."""

import numpy as np
from PIL import Image

from tarvos3d.formats.stored.settings import Settings, save_settings
from tests.photos.render import apart_deg, vector
from tests.photos.test_by_hand import STARS, orion
from tests.support.display import SMALL, Program, shows
from tests.support.satellites import ALPS

SIZE = np.array([900, 600])
ENDS_PX = np.array([(200.0, 480), (330, 520)])


def test_named_stars_a_time_and_a_drawn_trail_give_observations(display, tmp_path, stars_at_home):
    shot, (rows, columns) = orion(star_peak=0), np.indices(SIZE[::-1]) + 0.5
    stars_px = {name: shot.pixels_of(vector(*place), 2.5) for name, place in STARS.items()}
    light = sum(200 * np.exp(-((columns - x) ** 2 + (rows - y) ** 2) / 4) for x, y in stars_px.values())
    noise = np.random.default_rng(1).normal(20, 1, light.shape)
    Image.fromarray((light + noise).astype(np.uint8)).save(tmp_path / "few.png")
    save_settings(Settings(ALPS, "UTC"))
    with Program(display, tmp_path, "few.png", *SMALL) as program:
        program.until(lambda state: shows(state, "1 of 1 need your hand") and not state["busy"])
        program.click("look")
        middle = np.array(program.until(lambda state: "photograph" in state["widgets"])["widgets"]["photograph"])
        scale = 2 * (1024 - 20 - 12 - middle[0]) / SIZE[0]  # it fills the width, up to the dialog's margin

        def point(at_px):
            program.point(*middle + (at_px - SIZE / 2) * scale)

        for number, (name, at_px) in enumerate(stars_px.items(), 1):
            point(at_px)
            program.do("click", 1)
            program.fill(f"correction star {number}", name)
        program.click("Solve from these")
        program.until(lambda state: shows(state, "drag from its start to its end"))
        program.fill("correction start", "2024-01-10 21:00:00")
        program.fill("correction exposure", "8")
        program.press("Return")
        program.until(lambda state: not state["busy"])
        point(ENDS_PX[0])
        program.do("mousedown", 1)
        point(ENDS_PX[1])
        program.do("mouseup", 1)
        measured = program.until(lambda state: state["measured"])["measured"]
        program.press("ctrl+z")
        program.until(lambda state: not state["measured"])
    true = np.array([shot.direction_of(end_px, 2.5) for end_px in ENDS_PX])
    assert apart_deg(vector(*np.array(measured).T), true).max() < 0.3
