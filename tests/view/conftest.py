import numpy as np
import pytest
from PIL import Image

from tarvos3d.cli.opening import start_session
from tarvos3d.cli.request import Request
from tarvos3d.session.scenario import Layers
from tarvos3d.view.app import App
from tarvos3d.world.viewpoint import Viewpoint
from tests.support.display import require, xvfb
from tests.support.pictures import HEIGHT, WIDTH


@pytest.fixture(scope="module")
def display():
    with xvfb("2100x1300") as name:
        yield name


@pytest.fixture(scope="session")
def app():
    """Panda3D allows one window in a process, so the tests of pictures share it."""
    app = App(start_session(Request(), None, None, None), (WIDTH, HEIGHT), offscreen=True)
    require(app.window.shaders, "OpenGL 3.2")
    app.panels.hidden = True
    return app


@pytest.fixture
def draw(app, tmp_path):
    def draw(time_s, layers=None, **viewpoint):
        session = app.session
        session.notices.recent.clear()  # of earlier tests
        session.world.clock.jump(time_s)
        session.layers = layers or Layers(track=False, firmament=False, grid=False, clouds=False)
        session.cameras.goal = Viewpoint(**viewpoint)
        app.draw_still()
        session.cameras.settle()
        app.draw_still()
        app.save_screenshot(tmp_path / "picture.png")
        return np.asarray(Image.open(tmp_path / "picture.png"), dtype=float)

    return draw
