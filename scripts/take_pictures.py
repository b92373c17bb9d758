"""Draw the manual's pictures into docs/images, from the example and made-up sightings: take_pictures.py [SET]"""

import os
import subprocess
import sys
import tempfile
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from PIL import Image

from tarvos3d import parse_sighting
from tarvos3d.base.language import ENGLISH, use_language
from tarvos3d.cli.opening import start_session
from tarvos3d.cli.request import Request
from tarvos3d.formats.elements.tle import tle_text
from tarvos3d.inputs import examples
from tarvos3d.inputs.places import place_at
from tarvos3d.inputs.sources import EXAMPLE, subject_of
from tarvos3d.passes.filters import PassFilter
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
GUIDE_PX, GUIDE_QUALITY = (1280, 720), 85  # each picture then stays under 250 kB
ZONE, SECOND_EVENING = "Europe/Zurich", "2021-09-19T17:00:00Z"
FROM_MEMORY = "18 Sep 2021 at 8:55 pm, really bright, came from the southwest"
WITH_A_WATCH = "2021-09-18 20:55:20, high, SSE, going left", "2021-09-19 20:08:30, half way up, SE, going left"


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


def save_for_the_guide(app: App, name: str, scratch: Path) -> None:
    app.session.finish()
    app.session.notices.forget()
    app.session.cameras.settle()
    app.draw_finished()
    app.save_screenshot(scratch / "frame.png")
    Image.open(scratch / "frame.png").save(IMAGES / name, quality=GUIDE_QUALITY, optimize=True)


def open_a_catalogue(app: App, scratch: Path) -> None:
    """The example's orbit stands in for the published one."""
    iss = replace(subject_of(EXAMPLE).orbits[0], name="ISS (ZARYA)", norad_id=25544)
    (scratch / "stations.tle").write_text(tle_text(iss), encoding="utf-8")
    app.session.catalogue.open_file(scratch / "stations.tle")
    app.session.finish()


def note_sightings(app: App, *sentences: str) -> None:
    """As those of one satellite, alone in the logbook."""
    session = app.session
    for entry in session.journal.logbook.entries:
        session.journal.remove(entry)
    for index, sentence in enumerate(sentences):
        session.noting.start(is_again=index > 0)
        session.noting.add(parse_sighting(sentence, ZONE))
        session.finish()
    app.panels.show(PageName.SIGHTING)


def school_project(app: App, scratch: Path) -> None:
    for language, name in (("de", "schulprojekt.jpg"), (ENGLISH, "school-project.jpg")):
        use_language(language)
        note_sightings(app, *WITH_A_WATCH)
        app.session.answers.show_own(True)
        save_for_the_guide(app, name, scratch)
    app.session.answers.show_own(False)


def tonight(app: App, scratch: Path) -> None:
    session = app.session
    app.panels.show(PageName.TONIGHT)
    session.catalogue.go_to_its_date()
    session.world.clock.jump(datetime.fromisoformat(SECOND_EVENING).timestamp())
    app.draw_finished()
    card = session.tonight.plan(PassFilter()).cards[0]
    session.tonight.watch(card)
    time, view = STILLS["ground.jpg"]
    pose(app, datetime.fromisoformat(time).timestamp(), view)
    save_for_the_guide(app, "tonight.jpg", scratch)
    session.handouts.offer_card(card)
    save_for_the_guide(app, "take-along.jpg", scratch)
    session.handouts.close()


def draw_the_guide(app: App, scratch: Path) -> None:
    app.session.home.settle(place_at(examples.SITE))
    school_project(app, scratch)  # first, as it looks nothing up
    open_a_catalogue(app, scratch)
    note_sightings(app, FROM_MEMORY)
    save_for_the_guide(app, "what-was-that.jpg", scratch)
    app.session.photographs.open_the_example()
    app.panels.show(PageName.PHOTOGRAPHS)
    app.session.finish()
    app.session.answers.show_own(True)
    save_for_the_guide(app, "trails.jpg", scratch)
    tonight(app, scratch)


def draw_the_scenes(app: App, scratch: Path) -> None:
    app.session.home.visit(examples.SITE)
    app.panels.show(PageName.PASSES)
    for name, (time, view) in STILLS.items():
        pose(app, datetime.fromisoformat(time).timestamp(), view)
        app.save_screenshot(IMAGES / name)
    film(app, scratch)


SETS = {"guide": (draw_the_guide, GUIDE_PX), "scenes": (draw_the_scenes, SIZE_PX)}


def draw(name: str) -> None:
    draw_set, size_px = SETS[name]
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["TARVOS3D_HOME"] = scratch  # so that nobody's own place shows
        draw_set(App(start_session(Request(), None, None, None), size_px, offscreen=True), Path(scratch))


def main() -> None:
    """Each set has a process of its own, since Panda3D has one window in each."""
    if len(sys.argv) > 1:
        draw(sys.argv[1])
        return
    for name in SETS:
        subprocess.run([sys.executable, __file__, name], check=True)


if __name__ == "__main__":
    main()
