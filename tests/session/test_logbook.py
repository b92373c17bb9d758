"""The logbook in the window's session, without a window."""

import ast
import shutil
import threading
from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest

from tarvos3d import Horizon, InputError, Site, parse_sighting
from tarvos3d.formats.elements.tle import tle_text
from tarvos3d.formats.observations.file import observations_csv
from tarvos3d.formats.stored import settings as settings_module
from tarvos3d.formats.stored.settings import CatalogueName, Settings, load_settings, save_settings
from tarvos3d.inputs import examples
from tarvos3d.inputs.logbook.entry import LookedUp
from tarvos3d.inputs.logbook.store import read_own_logbook
from tarvos3d.inputs.places import place_at
from tarvos3d.inputs.sources import EXAMPLE, Published
from tarvos3d.session.lesson import Step
from tarvos3d.sky.frames import angle_deg
from tests.support import truth
from tests.support.logbooks import ISS, TOPS_S, measured, session_of
from tests.support.photographs import photograph
from tests.support.satellites import ALPS
from tests.support.sightings import on_successive_days, sighted
from tests.support.terminal import ROOT
from tests.support.tonight import dated

FIRST = parse_sighting("2021-09-18T18:55:20Z, 55, SSE, left")
SECOND = parse_sighting("2021-09-19T18:08:30Z, 40, SE, left")
STRANGER = parse_sighting("2021-09-18T18:55:25Z, 20, NW, left")
SYDNEY = Site(-33.87, 151.21, 58)
DAYS_S = on_successive_days(TOPS_S, 2)


def at_home(site=ALPS, orbits=()):
    save_settings(settings := Settings(site, place_at(site).zone))
    session = session_of(EXAMPLE, site, settings=settings)
    session.catalogue.show(None, Published(tuple(orbits)))
    return session


def noted(session, *sightings, is_again=True):
    for sighting in sightings:
        session.noting.start(is_again)
        session.noting.add(sighting)
        session.finish()
    return session


def times(logbook):
    return [entry.time for entry in logbook.entries]


def test_sightings_that_share_no_orbit_stay_until_one_is_changed():
    session = noted(at_home(examples.SITE), FIRST, STRANGER)
    outcome = session.answers.outcome
    assert outcome.own.subject is None and "different satellites" in " ".join(outcome.doubts)
    session.answers.edit(replace(outcome.entries[1], sightings=(SECOND,)))
    session.finish()
    assert session.shown.subject.sighting_fit.pass_count == 2
    assert times(read_own_logbook()) == [FIRST.time, SECOND.time]


def test_a_star_below_the_horizon_is_refused_and_nothing_is_noted():
    session = at_home()
    with pytest.raises(InputError, match="below the horizon"):
        session.noting.add(parse_sighting("2021-09-18T18:55:20Z, beside Sirius"))
    assert session.journal.logbook.entries == ()


def test_entries_that_are_named_alike_join_by_themselves_and_each_step_can_be_undone_and_redone():
    session, states = at_home(orbits=[ISS]), []
    steps = [
        lambda: noted(session, sighted(ISS, DAYS_S[0])),
        lambda: noted(session, sighted(ISS, DAYS_S[1]), is_again=False),
        lambda: session.answers.look_up(LookedUp(420.0)),
        lambda: session.answers.edit(session.answers.entries[0].moved_to(SYDNEY, "UTC")),
        lambda: session.journal.remove(session.answers.entries[1]),
    ]

    def state():
        session.finish()
        return [(entry.time, entry.site, entry.looked_up) for entry in read_own_logbook().entries]

    for step in steps:
        states.append(state())
        step()
        if len(states) == 2:
            assert len(session.answers.entries) == 2 and session.world.satellite.orbit.norad_id == 25544
    states.append(state())
    for before in reversed(states[:-1]):
        session.undo()
        assert state() == before
    for after in states[1:]:
        session.answers.redo()
        assert state() == after


def test_undo_leaves_what_another_window_has_noted():
    left, right = at_home(), at_home()
    noted(left, FIRST)
    noted(right, SECOND)
    left.undo()
    right.journal.refresh()
    assert times(left.journal.logbook) == times(right.journal.logbook) == [SECOND.time]


def test_an_unnamed_sighting_at_the_same_twilight_is_offered_to_join():
    session = noted(at_home(examples.SITE), FIRST, SECOND, is_again=False)
    session.answers.join(session.answers.lookalike[0].satellite)
    session.finish()
    assert session.answers.outcome.own.orbit.height_km == pytest.approx(421, abs=10)


def test_a_scenarios_sightings_are_guests_until_they_are_changed(tmp_path):
    noted(at_home(examples.SITE), FIRST, STRANGER).save_scenario(tmp_path / "mine.json")
    (settings_module.settings_dir() / "logbook.json").unlink()
    session = at_home(SYDNEY)
    session.open_scenario(tmp_path / "mine.json")
    session.finish()
    assert [entry.site for entry in session.answers.entries] == [examples.SITE] * 2
    assert read_own_logbook().entries == ()
    session.journal.remove(session.answers.entries[1])
    assert times(read_own_logbook()) == [FIRST.time]


def test_the_example_and_a_visit_leave_the_home_alone():
    session = at_home(SYDNEY)
    session.show_example()
    session.shown.go_to_now()
    session.go_to_tonight()
    assert (session.shown.site, str(session.zone)) == (SYDNEY, "Australia/Sydney")
    session.show_example()
    assert noted(session, FIRST).answers.entries[0].site == SYDNEY
    session.home.choose(place_at(ALPS))
    assert (session.shown.site, load_settings().home) == (ALPS, SYDNEY)


def test_one_failed_read_of_the_settings_saves_nothing_over_them(monkeypatch, notices):
    roof = Horizon([(0, 5), (180, 20)])
    save_settings(saved := Settings(ALPS, "Europe/Zurich", horizon=roof))
    session = session_of()  # which has only the defaults, as after a failed read
    with monkeypatch.context() as patch:
        patch.setattr(settings_module, "read_bytes", lambda path: (_ for _ in ()).throw(InputError("It is in use.")))
        session.preferences.remember(satellite=5)
    assert load_settings() == saved and "only until you quit" in notices[-1]
    session.home.settle(place_at(SYDNEY))
    assert load_settings().horizon_at(ALPS) == roof


def test_a_file_of_old_or_few_orbits_does_not_replace_tonights_catalogue(tmp_path):
    fresh = dated(ISS, truth.at(0).now().timestamp())
    (own := tmp_path / "own.tle").write_text(tle_text(fresh))
    (tmp_path / "old.tle").write_text(tle_text(replace(ISS, norad_id=7)))
    (tmp_path / "few.tle").write_text(tle_text(replace(fresh, norad_id=8)))
    session = at_home()

    def numbers_after(name):
        session.catalogue.open_file(tmp_path / name)
        session.finish()
        shown = session.world.satellite.orbit.norad_id
        session.go_to_own_sky()
        return shown, {orbit.norad_id for orbit in session.catalogue.published.orbits}

    assert numbers_after("own.tle") == (25544, {25544})
    assert numbers_after("old.tle") == (7, {25544})
    assert numbers_after("few.tle") == (8, {25544, 8})
    assert load_settings().catalogue == CatalogueName(file=str(own))


def test_a_horizon_is_first_searched_with_in_a_job(monkeypatch):
    session, threads = at_home(), []
    monkeypatch.setattr("tarvos3d.session.horizon.warm_horizon", lambda: threads.append(threading.current_thread()))
    session.horizon.change(roof := Horizon([(0, 35)]))
    assert session.world.almanac.horizon is None and session.horizon.drawn == load_settings().horizon == roof
    session.finish()
    assert session.world.almanac.horizon == roof and threading.main_thread() not in threads


def test_a_table_without_a_place_follows_its_entry_and_counts_once(tmp_path, notices):
    bare = [replace(each, site=None) for each in measured(DAYS_S[0]).observations]
    (path := tmp_path / "track.csv").write_text("".join(observations_csv(bare)))
    session = at_home(SYDNEY, [ISS])
    for _ in range(2):
        session.photographs.open([path], {})
        session.finish()
    (entry,) = session.journal.logbook.entries
    assert entry.site_is_assumed and "already" in notices[-1]
    assert session.answers.outcome.match is session.answers.outcome.own.orbit is None
    session.answers.edit(entry.moved_to(ALPS, "Europe/Zurich"))
    session.finish()
    assert session.answers.outcome.headline.startswith("That was the ISS") and load_settings().home == SYDNEY


@pytest.fixture(scope="module")
def taken(tmp_path_factory):
    photograph(ISS, ALPS, DAYS_S[0], folder := tmp_path_factory.mktemp("taken"))
    return folder


def test_corrections_queue_outlast_a_restart_and_a_move_and_keep_a_corrected_clock(taken, tmp_path):
    folder, session = shutil.copytree(taken, tmp_path / "photos"), at_home(orbits=[ISS])
    session.photographs.open([folder], {})
    session.finish()
    session.answers.edit(replace(found := session.photographs.entry, clock_offset_s=40.0))
    session.finish()
    assert session.answers.outcome.clock_offset_s == pytest.approx(-40, abs=0.5)
    session.answers.correct_clock()
    entry = session.photographs.entry
    dragged_px = [frame.ends_px + np.array([(0, 0), (3, 0)]) for frame in session.photographs.frames_of(entry)[:2]]
    for number, ends_px in enumerate(dragged_px):  # the second while the first runs
        session.photographs.correct(entry, number, ends_px=tuple(map(tuple, ends_px.tolist())))
    session.finish()
    (stored,) = read_own_logbook().entries
    assert abs(stored.time - found.time) < timedelta(seconds=0.5)
    changed = [old != new for old, new in zip(found.observations, stored.observations, strict=True)]
    assert changed == [False, True, False, True, False, False, False, False]

    moved, session = folder.rename(tmp_path / "moved"), at_home()
    session.gallery.play_again()
    session.finish()
    assert session.photographs.are_gone(session.photographs.entry)
    assert session.answers.outcome.headline.startswith("That was the ISS")
    session.photographs.relocate(session.photographs.entry, moved)
    session.gallery.play_again()
    session.finish()
    assert session.photographs.frames_of(session.photographs.entry)[1].ends_px == pytest.approx(dragged_px[1])
    assert len(session.gallery.in_the_sky) == 4


def test_the_answer_follows_a_drawn_horizon(monkeypatch):
    monkeypatch.setattr("time.time", lambda: DAYS_S[0] + 600)
    session = noted(at_home(orbits=[ISS]), sighted(ISS, DAYS_S[0]))
    assert session.answers.outcome.next_pass.first.alt_deg < 34
    session.horizon.change(Horizon([(0, 35)]))
    session.finish()
    assert session.answers.outcome.next_pass.first.alt_deg > 34.9


def test_the_question_takes_a_time_from_a_twelve_hour_watch_and_no_is_remembered(monkeypatch):
    now_s = [DAYS_S[0] + 600]
    monkeypatch.setattr("time.time", lambda: now_s[0])
    session = noted(at_home(orbits=[ISS]), sighted(ISS, DAYS_S[0]))
    now_s[0] = session.answers.outcome.next_pass.last.time.timestamp() + 60
    session.finish()
    top = session.answers.outcome.pass_to_ask_about.culmination.time
    with pytest.raises(InputError, match="another satellite"):
        session.noting.note_the_top(f"{top.astimezone(session.zone) + timedelta(hours=1):%H:%M}")
    session.noting.note_the_top(f"{top.astimezone(session.zone) + timedelta(hours=12, seconds=30):%H:%M:%S}")
    session.finish()
    assert (session.answers.entries[-1].time - top).total_seconds() == pytest.approx(30, abs=1)
    session.undo()
    session.finish()
    session.answers.dismiss_question()
    (again := at_home(orbits=[ISS])).finish()
    assert again.answers.outcome.pass_to_ask_about is None


def test_the_lesson_ends_on_the_orbit_that_is_predicted_and_a_second_sighting_closes_the_fan():
    session = at_home()
    session.start_lesson()
    lesson, orbit = session.lessons.current, session.world.satellite.orbit
    lesson.go_to(Step.TURNING)
    session.update(0.5)  # five minutes
    assert [angle_deg(axis, lesson.position_km) for axis in lesson.shown_axes] == pytest.approx([90, 90])
    assert np.linalg.norm(lesson.satellites_km[0] - orbit.positions_at(session.world.clock.time_s)[0]) < 30
    session.finish()
    lesson.go_to(Step.FAN)
    assert not session.fan.knows_period
    lesson.go_to(Step.SECOND_SIGHTING)
    assert session.fan.orbit.height_km == pytest.approx(orbit.height_km, abs=5)


def test_the_panels_assign_to_nothing_but_their_own():
    """Whatever else they change, they ask the session or one of its parts to change."""

    def is_their_own(target):
        return ast.unparse(target.value) in ("self", "labels", "drawing", "self.drawing")

    folders = ROOT / "tarvos3d/view/ui/pages", ROOT / "tarvos3d/view/ui/overlays"
    files = [*(ROOT / "tarvos3d/view/ui").glob("*.py"), *(path for each in folders for path in each.rglob("*.py"))]
    for path in [*files, ROOT / "tarvos3d/view/actions.py"]:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            is_stored = isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store)
            assert not (is_stored and not is_their_own(node)), (path.name, node.lineno)
            assert not (isinstance(node, ast.Name) and node.id == "setattr"), (path.name, node.lineno)
