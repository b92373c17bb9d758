"""Draw the pictures of the README and the manual into docs/images, all from the built-in example."""

import os
import tempfile
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from PIL import Image

from tarvos3d.cli.opening import start_session
from tarvos3d.cli.request import Request
from tarvos3d.inputs import examples
from tarvos3d.view.app import App
from tarvos3d.view.ui.top_bar import PageName
from tarvos3d.world.viewpoint import Viewpoint

IMAGES = Path(__file__).resolve().parent.parent / "docs" / "images"
SIZE_PX = (1600, 900)
STILLS = {
    "chase.jpg": ("2021-09-18T18:53:30Z", Viewpoint("chase")),
    "ground.jpg": ("2021-09-19T18:08:00Z", Viewpoint("surface", az_deg=150, alt_deg=29)),
    "window.jpg": ("2021-09-19T18:08:00Z", Viewpoint("free", lon_deg=258, lat_deg=36, height_km=13_500)),
}
FILM_START, FILM_STEP_S, FILM_FRAMES = "2021-09-18T18:49:30Z", 4.5, 100
FILM_PX, FILM_FRAME_MS, FILM_TURN_DEG, FILM_QUALITY = (720, 405), 80, 0.3, 55


def pose(app: App, time_s: float, view: Viewpoint) -> None:
    app.session.world.clock.jump(time_s)
    app.session.cameras.goal = view
    app.session.world.place_everything()
    app.session.cameras.settle()
    app.draw_finished()


def film(app: App, scratch: Path) -> None:
    app.panels.hidden = True
    start_s, view, frames = datetime.fromisoformat(FILM_START).timestamp(), Viewpoint("chase"), []
    for index in range(FILM_FRAMES):
        pose(app, start_s + index * FILM_STEP_S, replace(view, chase_turn_deg=index * FILM_TURN_DEG))
        app.save_screenshot(scratch / "frame.png")
        frames.append(Image.open(scratch / "frame.png").resize(FILM_PX, Image.Resampling.LANCZOS))
    first, *others = frames
    first.save(
        IMAGES / "flight.webp", save_all=True, append_images=others, duration=FILM_FRAME_MS, quality=FILM_QUALITY
    )


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["TARVOS3D_HOME"] = scratch  # so that nobody's own place shows
        app = App(start_session(Request(), None, None, None), SIZE_PX, offscreen=True)
        app.session.home.visit(examples.SITE)
        app.panels.show(PageName.PASSES)
        for name, (time, view) in STILLS.items():
            pose(app, datetime.fromisoformat(time).timestamp(), view)
            app.save_screenshot(IMAGES / name)
        film(app, Path(scratch))


if __name__ == "__main__":
    main()
