"""Runs tarvos3d, and writes what a test needs to know to a file after each frame.

Only some frames are drawn. The rest of a frame runs as ever, and drawing in software would take most of the time.
"""

import json
import os
import sys
import time
from functools import cache
from pathlib import Path

import numpy as np
from imgui_bundle import imgui

from tarvos3d.base import language
from tarvos3d.cli.main import main
from tarvos3d.determine.sampling import sample_orbits
from tarvos3d.sky.frames import wrapped_deg
from tarvos3d.view import pace
from tarvos3d.view.app import App
from tarvos3d.view.ui.overlays.readout import readout_lines
from tarvos3d.view.ui.toolkit.labels import Labels
from tests.support.long_words import LONG_WORDS
from tests.support.widgets import watch_widgets

DRAWN_EVERY, FRAMES_BEFORE_A_SCREENSHOT = int(os.environ.get("PROBE_DRAWN_EVERY", 100)), 2
REST_S, BRISK_FRAMES = 0.04, 5
os.environ.setdefault("TARVOS3D_RESOLUTION", "1")
if not os.environ.get("PROBE_MAY_IDLE"):  # tests count frames, and `rest` spares the processor
    pace.LIVELY_FOR_S = float("inf")
STATE = Path(sys.argv.pop(1))
lesson_angles_deg = []  # the first one shown
has_room = {}
widgets, texts, frames, screenshot_at, last_input_at = watch_widgets(has_room), [], [0], [-1], [0]
if os.environ.get("PROBE_LONG_WORDS"):
    language._load = lambda code: LONG_WORDS


def watched_text(text, draw=imgui.text_unformatted):
    draw(text)
    texts.append([text, imgui.get_item_rect_min().y])


@cache
def fan_width_km(orbit):
    """How far the possible satellites typically are from the likeliest, a day on."""
    places_km = [one.positions_at(orbit.epoch_s + 86_400)[0] for one in (orbit, *sample_orbits(orbit, 30))]
    return float(np.nanmedian(np.linalg.norm(np.subtract(places_km[1:], places_km[0]), axis=1)))


def first_ends_px(frames):
    return frames[0].ends_px.tolist() if frames and frames[0].ends_px is not None else None


def is_gliding(cameras, stage):
    """Whether the picture is still on its way to where it was sent."""
    goal, shown = vars(cameras.goal), vars(cameras._shown)
    angles = [wrapped_deg(goal[name] - shown[name]) for name in goal if name.endswith("_deg")]
    zoom = np.log(goal["height_km"] / shown["height_km"])
    if 0 < cameras._descent < 1:
        return True
    return bool(max(np.abs(angles).max() / 50, abs(zoom), np.abs(stage._box - stage._eased_box).max()) > 1e-3)


def request_screenshot(app):
    """It is taken from the picture before the last, so two more must be drawn first."""
    screenshot_at[0] = frames[0] + FRAMES_BEFORE_A_SCREENSHOT


def rest():
    """While no input comes, other tests can have the processor."""
    if imgui.get_current_context().input_events_trail or imgui.get_current_context().input_events_queue:
        last_input_at[0] = frames[0]
    time.sleep(REST_S if frames[0] - last_input_at[0] > BRISK_FRAMES else 0)


def watched_frame(app, *arguments, frame=App.frame, take_screenshot=App.request_screenshot, **keywords):
    widgets.clear()
    has_room.clear()
    texts.clear()
    if window := app.window.base.win:  # one that is not active still takes its input
        window.active = frames[0] % DRAWN_EVERY == 2 or frames[0] <= screenshot_at[0]
    if frames[0] == screenshot_at[0]:
        take_screenshot(app)
    rest()
    frame(app, *arguments, **keywords)
    if not app.running:
        return
    frames[0] += 1
    session, stage, world = app.session, app.scene.stage, app.session.world
    labels, site = Labels(stage), world.observer.site
    if session.lessons.current and session.lessons.current.shown_axes and not lesson_angles_deg:
        lesson_angles_deg.append(session.lessons.current.angle_deg)
    entry, entries = session.photographs.entry, session.answers.entries
    frames_shown = entry and session.photographs.frames_of(entry)
    coming, fit = world.next_pass, session.fan
    state = {
        "frame": frames[0],
        "input_waiting": len(imgui.get_current_context().input_events_queue),
        "gliding": is_gliding(session.cameras, stage),
        "lesson_angles_deg": lesson_angles_deg,
        "resting": app._pace.frame_s(time.monotonic(), app.window.is_hidden) > pace.LIVELY_FRAME_S,
        "size": app.window.size_px,
        "scale": app.window.scale,
        "widgets": widgets,
        "has_room": has_room,
        "texts": texts,
        "clock": vars(world.clock),
        "view": vars(session.cameras.goal),
        "grounded": stage.pose.grounded,
        "layers": vars(session.layers),
        "site": [site.lat_deg, site.lon_deg, site.elevation_m],
        "satellite": {"name": world.satellite.orbit.name, **vars(world.satellite.appearance)},
        "height_km": world.satellite.orbit.height_km,
        "northbound": world.satellite.orbit.northbound,
        "satellite_px": [place for _, *place in labels.in_sight(world.satellite.motion.position_km)],
        "swarm_px": [place for _, *place in labels.in_sight(world.swarm.positions_km[:20])] if world.swarm else [],
        "observed": [(one.ra_deg, one.dec_deg) for one in getattr(session.shown.subject.source, "observations", [])],
        "first_ends_px": first_ends_px(frames_shown),
        "published": world.published and world.published.orbit.name,
        "readout": [text for text, _ in readout_lines(session)],
        "passes": len(session.shown.passes),
        "next_pass": coming and [coming.culmination.time.timestamp(), coming.time_sigma_s, coming.culmination.alt_deg],
        "fan_km": fit and fan_width_km(fit.orbit),
        "hung": len(session.gallery.in_the_sky),
        "measured": [(one.ra_deg, one.dec_deg) for entry in entries for one in entry.observations],
        "recording": bool(world.recorder.log),
        "busy": bool(session.jobs.running.keys() - {"warming"}) or session.photographs.is_correcting,
        "entries": len(session.journal.logbook.entries),
        "mode": session.modes.current and session.modes.current.name,
        "zone": str(session.zone),
    }
    draft = STATE.with_suffix(".draft")
    draft.write_text(json.dumps(state))
    draft.replace(STATE)


imgui.text_unformatted, App.frame, App.request_screenshot = watched_text, watched_frame, request_screenshot
main()
