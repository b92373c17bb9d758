"""Sightings entered in the real window under Xvfb."""

import math
import time
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest

from tarvos3d import find_passes
from tarvos3d.formats.stored.settings import Settings, save_settings
from tests.support import truth
from tests.support.display import SMALL, Program, shows
from tests.support.satellites import ALPS, made_up
from tests.support.tonight import dated, town_in_the_afternoon

TOWN = town_in_the_afternoon()
STEPS_MIN = {"day ›": 1440, "‹ day": -1440, "+1 h": 60, "−1 h": -60, "+10": 10, "−10": -10, "+1": 1, "−1": -1}


def is_good(one):
    solar_hour = (one.peak.time.timestamp() / 3600 + TOWN.site.lon_deg / 15) % 24
    is_seen_at_its_top = one.visible and abs(one.peak.alt_deg - one.culmination.alt_deg) < 0.01
    return is_seen_at_its_top and 25 < one.peak.alt_deg < 65 and solar_hour > 12


def three_evenings():
    """A satellite and its passes on the last two evenings and the coming one, all of middling height."""
    now = datetime.now(UTC)
    for node in range(0, 360, 5):
        for anomaly in range(0, 360, 30):
            orbit = dated(made_up(14.0, 0.0, 82, node, 0, anomaly, 0), now.timestamp())
            passes = find_passes(orbit, TOWN.site, now - timedelta(days=2), 3)
            good = [one for one in passes if is_good(one)]
            if len(good) == 3 and good[1].last.time < now < good[2].first.time:
                return orbit, good
    raise AssertionError("no such satellite")


def step_to(program, moment):
    """With the buttons under the time."""
    state = program.click("+1")
    while left_min := round((moment.timestamp() // 60 * 60 - state["clock"]["time_s"]) / 60):
        state = program.click(min(STEPS_MIN, key=lambda label: abs(left_min - STEPS_MIN[label])))


def pixel_of(alt_deg, az_deg, view):
    """By spherical trigonometry, in the scene that the panels leave of 1024 by 640."""
    alt, turn, tilt = np.radians([alt_deg, az_deg - view["az_deg"], view["alt_deg"]])
    ahead = math.sin(alt) * math.sin(tilt) + math.cos(alt) * math.cos(tilt) * math.cos(turn)
    up = math.sin(alt) * math.cos(tilt) - math.cos(alt) * math.sin(tilt) * math.cos(turn)
    focal_px = (550 - 43) / 2 / math.tan(math.radians(view["field_deg"]) / 2)
    return (360 + 1024) / 2 + focal_px * math.cos(alt) * math.sin(turn) / ahead, (43 + 550) / 2 - focal_px * up / ahead


def draw_in_the_sky(program, orbit, one):
    step_to(program, one.peak.time)
    program.click("I read this time from a clock")
    program.click(["N", "NE", "E", "SE", "S", "SW", "W", "NW"][round(one.peak.az_deg / 45) % 8])
    program.until(lambda state: state["grounded"] == 1)
    time.sleep(1)  # the camera eases to rest
    view, top_s = program.state["view"], one.peak.time.timestamp()
    program.point(*pixel_of(*truth.alt_az_deg(orbit, TOWN.site, top_s), view))
    program.do("mousedown", 1)
    program.point(*pixel_of(*truth.alt_az_deg(orbit, TOWN.site, top_s + 20), view))
    program.do("mouseup", 1)
    return program.rest()


def test_two_sightings_with_the_mouse_alone_give_the_third_evenings_pass(display, tmp_path):
    save_settings(Settings(TOWN.site, TOWN.zone))
    orbit, (first, second, third) = three_evenings()
    with Program(display, tmp_path, *SMALL) as program:
        program.click("I saw something")
        after_one = draw_in_the_sky(program, orbit, first)
        assert shows(after_one, "If it was a satellite, look again")
    with Program(display, tmp_path, *SMALL) as program:  # the next evening
        program.click("I saw something")
        program.rest()
        program.click("I saw it again")
        after_two = draw_in_the_sky(program, orbit, second)
        assert after_two["fan_km"] < after_one["fan_km"]
        state = program.click("watch")
    predicted_s, sigma_s, alt_deg = state["next_pass"]
    assert abs(predicted_s - third.peak.time.timestamp()) < min(3 * sigma_s, 150)
    assert alt_deg == pytest.approx(third.peak.alt_deg, abs=15)


def test_the_big_key_marks_now_and_keeps_what_was_typed(display, tmp_path):
    save_settings(Settings(ALPS, "UTC"))
    with Program(display, tmp_path, *SMALL) as program:
        pressed_s = time.time()
        assert program.press("Return")["clock"] == {
            "time_s": pytest.approx(pressed_s, abs=3),
            "speed": 1,
            "paused": True,
        }
        program.fill("sighting sighting", "2024-03-10 19:05 low in the west")
        assert shows(program.click("+10"), "Sun 10 Mar 2024 at 19:15 UTC ± 5 min from memory, low in the west")


def test_the_lesson_swings_the_axis_to_a_right_angle_and_then_lets_the_earth_turn(display, tmp_path):
    save_settings(Settings(ALPS, "UTC"))
    with Program(display, tmp_path, *SMALL) as program:
        program.click("I saw something")
        assert shows(program.click("How it works"), "57° up in the SSE")
        program.click("Next ›")
        program.click("Next ›")
        state = program.until(lambda state: shows(state, "The angle is now 90°"))
        assert abs(state["lesson_angles_deg"][0] - 90) > 20  # where it began
        program.click("Next ›")
        assert program.click("Next ›")["clock"]["speed"] == 600
        program.click("Next ›")
        wide_km = program.until(lambda state: state["fan_km"])["fan_km"]
        assert program.click("Next ›")["fan_km"] < wide_km / 5
        assert program.click("Done")["clock"]["speed"] == 1
