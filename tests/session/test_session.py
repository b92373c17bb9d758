"""The session and its world, without a window."""

import csv
import math
import subprocess
import sys
from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest
from skyfield.sgp4lib import TEME

from tarvos3d import InputError, Site, ephemeris, find_passes
from tarvos3d.formats.elements.tle import tle_text
from tarvos3d.inputs.sources import EXAMPLE, Published, Source
from tarvos3d.passes.filters import PassFilter
from tarvos3d.sky.frames import angle_deg
from tarvos3d.world.clock import FIRST_S, LAST_S, Clock
from tests.support import truth
from tests.support.logbooks import session_of
from tests.support.satellites import ALPS, START, START_S, STATION, made_up
from tests.support.tonight import dated

DAY_S = 86_400


def logged_times(path):
    with path.open(newline="", encoding="utf-8") as log:
        return [row["culmination_time"] for row in csv.DictReader(log)]


def test_the_world_loads_no_graphics():
    script = "import sys, tarvos3d.session.session; sys.exit('panda3d' in sys.modules or 'imgui_bundle' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


def test_speeds_run_from_reverse_to_the_top_and_stop_there():
    clock, speeds = Clock(0.0), []
    for change in [clock.faster] * 7 + [clock.slower] * 14:
        change()
        speeds.append(clock.speed)
    assert speeds[:7] == [10, 100, 1000, 10_000, 100_000, 360_000, 360_000]
    assert speeds[12:15] == [1, -1, -10]
    assert speeds[-2:] == [-360_000, -360_000]


def test_satellite_sun_and_moon_follow_skyfield_through_any_jump_and_speed():
    world, random = session_of().world, np.random.default_rng(1)
    for _ in range(60):
        world.clock.run_at(random.choice([1, -1, 1000, -360_000, 360_000]))
        world.update(random.uniform(0, 0.3))
        time_s, seen = world.clock.time_s, world.satellite.appearance
        moment = truth.moment(time_s)
        assert world.satellite.motion.position_km == pytest.approx(
            truth.satellite(STATION).at(moment).frame_xyz(TEME).km, abs=0.003
        )
        assert (seen.alt_deg, seen.az_deg) == pytest.approx(truth.alt_az_deg(STATION, ALPS, time_s), abs=0.005)
        assert world.sun.appearance.alt_deg == pytest.approx(truth.sun_alt_deg(ALPS, time_s), abs=0.01)
        moon_km = (truth.planets()["moon"] - truth.planets()["earth"]).at(moment).frame_xyz(TEME).km
        assert math.dist(world.moon.motion.position_km, moon_km) < 120


def test_the_classic_model_is_seen_where_its_table_says():
    session = session_of(replace(EXAMPLE, model="classic"), start=EXAMPLE.sightings[0].time)
    (point,) = ephemeris(session.world.satellite.orbit, ALPS, EXAMPLE.sightings[0].time, count=1)
    assert session.world.satellite.appearance.alt_deg == pytest.approx(point.alt_deg, abs=1e-5)


@pytest.mark.parametrize("source", [EXAMPLE, STATION])
@pytest.mark.parametrize(("edge_s", "speed"), [(FIRST_S, -360_000), (LAST_S, 360_000)])
def test_time_has_no_edge_but_the_calendars(source, edge_s, speed):
    session = session_of(source)
    session.world.clock.jump(edge_s - speed)
    session.world.clock.run_at(speed)
    for _ in range(4):
        session.update(0.5)
    assert session.world.clock.time_s == edge_s
    assert session.world.satellite.exists == (source is EXAMPLE)  # drag has ended the other


@pytest.mark.parametrize(("speed", "step_s"), [(360_000, 0.05), (-360_000, 1.0), (10_000, 0.016)])
def test_each_pass_run_through_is_logged_exactly_once(tmp_path, speed, step_s):
    lines = []
    session = session_of(announce=lines.append)
    session.files.record(tmp_path / "log.csv")
    span_s = math.copysign(360_000 * (2 if abs(speed) > 10_000 else 0.4), speed)
    for direction in (1, -1):
        session.world.clock.run_at(direction * speed)
        for _ in range(round(span_s / speed / step_s)):
            session.update(step_s)
    passes = find_passes(STATION, ALPS, truth.at(START_S + min(span_s, 0)), abs(span_s) / DAY_S)
    logged = sorted(logged_times(tmp_path / "log.csv"))
    assert len(passes) == len(logged) > 5
    assert [stamp[:16] for stamp in logged] == [f"{one.culmination.time:%Y-%m-%dT%H:%M}" for one in passes]
    assert len(set(lines)) == len(passes)


def test_a_jump_logs_nothing_and_an_existing_log_is_added_to(tmp_path):
    path, counts = tmp_path / "log.csv", []
    for days in (1, 2):
        session = session_of()
        session.files.record(path)
        session.world.clock.run_at(DAY_S)
        session.update(days)
        session.world.clock.jump(START_S + 9 * DAY_S)
        session.update(0)
        counts.append(len(logged_times(path)))
        path.write_bytes(path.read_bytes().rstrip())  # as some editors leave it
    assert counts == [len(find_passes(STATION, ALPS, START, days)) for days in (1, 2)]


def test_a_file_that_is_no_log_is_left_alone(tmp_path):
    (path := tmp_path / "mine.csv").write_text("time,ra,dec\n1,2,3\n")
    with pytest.raises(InputError, match="not a pass log"):
        session_of().files.record(path)
    assert path.read_text() == "time,ra,dec\n1,2,3\n"


def test_moving_the_site_keeps_the_orbit_and_renews_the_passes():
    session, south = session_of(), Site(-33.9, 18.6)
    session.home.visit(south)
    assert session.world.satellite.orbit is STATION
    expected = find_passes(STATION, south, truth.at(session.shown.table_start_s))
    assert [one.culmination.alt_deg for one in session.shown.passes] == pytest.approx(
        [one.culmination.alt_deg for one in expected]
    )


def test_a_geostationary_satellite_has_a_pass_each_night_or_where_it_is_never_dark_an_endless_one():
    orbit = made_up(motion=1.0027, inclination=0.05, node=0, perigee=0, anomaly=178, bstar=0)
    dusks = sorted({one.first.time.date() for one in session_of(orbit).shown.passes if one.first.time.hour in (17, 18)})
    assert dusks[-5:] == [(START + timedelta(days=days)).date() for days in range(5)]
    (one,) = session_of(orbit, Site(68, 9.5), START + timedelta(days=84)).shown.passes
    assert one.rise is None and one.set is None


def test_of_several_sets_each_serves_its_own_days():
    later = replace(STATION, elements=replace(STATION.elements.moved_to(START_S + 4 * DAY_S), mean_anomaly_deg=0))
    session = session_of(Source(Published((STATION, later))))
    assert session.world.satellite.orbit is STATION
    (last,) = find_passes(later, ALPS, session.shown.passes[-1].first.time - timedelta(minutes=20), 0.03)
    assert session.shown.passes[-1].culmination.alt_deg == pytest.approx(last.culmination.alt_deg, abs=1e-3)
    session.shown.go_to_pass(session.shown.passes[-1])
    assert session.world.satellite.orbit is later


def test_the_catalogue_moves_like_its_satellites_and_a_click_loses_nothing():
    session = session_of(STATION)
    session.show_example()
    session.world.clock.jump(START_S)
    orbits = [made_up(motion=2 + n, node=20.0 * n, norad_id=n + 1) for n in range(14)]
    session.catalogue.show(None, Published(tuple(orbits)))
    for _ in range(5):
        session.update(9.0)
        exact_km = [orbit.positions_at(session.world.clock.time_s)[0] for orbit in orbits]
        assert session.world.swarm.positions_km == pytest.approx(np.array(exact_km), abs=0.03)
    session.photographs.open_the_example()
    session.finish()
    session.catalogue.choose(orbits[3])
    session.answers.bring_to_scene()
    assert len(session.shown.subject.fit.residuals) == 9


def test_the_camera_never_enters_the_earth_and_never_jumps():
    session, random = session_of(), np.random.default_rng(3)
    cameras = session.cameras
    for step in range(900):
        if step % 110 == 0:
            cameras.switch()
        cameras.zoom(random.uniform(-0.3, 0.6))
        cameras.turn(*random.uniform(-0.01, 0.01, 2))
        cameras.fly(0, 0.02, random.uniform(-0.01, 0.01))
        before = cameras.pose
        session.update(0.02)
        pose = cameras.pose
        assert math.hypot(*pose.eye_km) >= math.hypot(*session.world.observer.motion.position_km) - 1e-6
        assert pose.axes @ pose.axes.T == pytest.approx(np.eye(3), abs=1e-9)
        assert pose.axes[1] @ before.axes[1] > math.cos(math.radians(12))


def test_following_keeps_the_satellite_in_the_middle_at_speed():
    session = session_of()
    session.shown.next_pass()
    session.cameras.goal.camera, session.cameras.goal.follow = "surface", True
    session.cameras.settle()
    session.world.clock.run_at(10)
    for _ in range(100):
        session.update(0.05)
    sight = session.world.satellite.motion.position_km - session.cameras.pose.eye_km
    assert session.cameras.pose.axes[1] == pytest.approx(sight / np.linalg.norm(sight), abs=1e-6)


def test_tonights_cards_stay_through_the_night_and_follow_the_site():
    session = session_of(start=START + timedelta(hours=12))
    low = [made_up(motion=14 + n / 10, node=30.0 * n, norad_id=n + 1) for n in range(12)]
    session.catalogue.show(None, Published(tuple(low)))

    def cards():
        session.tonight.keep_current()
        session.jobs.finish()
        return session.tonight.plan(PassFilter()).cards

    first = cards()
    expected = [one for one in find_passes(low, ALPS, START + timedelta(hours=12), 0.75) if one.visible]
    assert len(expected) > 5
    assert sorted(card.lead.first.time.timestamp() for card in first) == pytest.approx(
        sorted(one.first.time.timestamp() for one in expected), abs=0.01
    )
    assert [card.lead.first.time for card in first] == sorted(card.lead.first.time for card in first)
    session.tonight.watch(first[3])
    assert session.world.satellite.orbit is first[3].orbit
    assert truth.alt_az_deg(first[3].orbit, ALPS, session.world.clock.time_s)[0] > 9.99
    assert cards() == first
    session.home.visit(Site(40, 9.5))
    assert cards() != first
    session.world.clock.jump(START_S + 1.5 * DAY_S)
    assert min(card.lead.first.time.timestamp() for card in cards()) > START_S + 1.5 * DAY_S


def test_passes_from_a_stale_orbit_are_not_listed_but_a_log_goes_on_with_a_notice(tmp_path, notices):
    lines = []
    session = session_of(EXAMPLE, announce=lines.append)
    session.world.clock.run_at(DAY_S)
    session.update(1)
    assert (session.shown.passes, session.world.next_pass, lines) == ([], None, [])
    assert "too old" in session.shown.doubt
    session.files.record(tmp_path / "log.csv")
    session.update(1)
    assert len(logged_times(tmp_path / "log.csv")) > 3 and "only as a simulation" in notices[-1]


def test_a_scenario_brings_its_catalogue_also_to_another_folder(tmp_path, notices):
    (here := tmp_path / "here").mkdir()
    (here / "all.tle").write_text(tle_text(STATION))
    session = session_of()
    session.catalogue.open_file(here / "all.tle")
    session.jobs.finish()
    session.home.adjust(ALPS.elevation_m, "Asia/Tokyo")
    session.save_scenario(here / "mine.json")
    there = here.rename(tmp_path / "there")
    for is_beside in (True, False):
        opened = session_of(EXAMPLE)
        opened.open_scenario(there / "mine.json")
        opened.jobs.finish()
        assert (opened.world.satellite.orbit.name, str(opened.zone)) == ("STATION", "Asia/Tokyo")
        assert opened.catalogue.is_open == is_beside
        (there / "all.tle").unlink(missing_ok=True)
    assert "catalogue is not opened again" in notices[-1]


@pytest.mark.parametrize("node", [0, 100, 200])
def test_watching_begins_with_the_pass_and_keeps_the_satellite_in_the_picture(node):
    session = session_of(made_up(node=node))
    highest = max(session.shown.passes, key=lambda pass_: pass_.culmination.alt_deg)
    session.shown.watch(highest)
    assert session.world.clock.time_s == pytest.approx(highest.first.time.timestamp(), abs=0.1)
    session.cameras.settle()
    while session.world.clock.time_s < highest.last.time.timestamp():
        session.update(2)
        pose = session.cameras.pose
        assert angle_deg(session.world.satellite.motion.position_km - pose.eye_km, pose.axes[1]) < 0.3 * pose.field_deg


def test_an_empty_night_names_the_next_good_one_or_when_the_sky_gets_dark_again():
    def next_night(orbit, site, start):
        session = session_of(orbit, site, start)
        session.catalogue.show(None, Published((orbit,)))
        session.tonight.keep_current()
        session.finish()
        assert session.tonight.plan(PassFilter()).best is None
        session.finish()
        return session.tonight.next_night

    def first_seen(orbit):
        return next((each.first.time for each in find_passes(orbit, ALPS, noon, 9) if each.visible), noon)

    noon = START + timedelta(hours=12)
    orbit = next(
        each for node in range(0, 360, 10) if first_seen(each := made_up(node=node)) > noon + timedelta(days=2)
    )
    assert abs(next_night(orbit, ALPS, noon).card.lead.first.time - first_seen(orbit)) < timedelta(seconds=1)
    tromso, may = Site(69.65, 18.96), START + timedelta(days=60)
    dark_s = next_night(dated(STATION, may.timestamp()), tromso, may).dark_again_s
    assert (
        truth.sun_alt_deg(tromso, dark_s)
        < -6
        < truth.sun_alt_deg(tromso, dark_s - 2 * DAY_S + np.arange(0, 3600, 300)).min()
    )
