"""The list of sightings and the lesson, without a window."""

from datetime import timedelta

import numpy as np
import pytest
from tarvos3d.session.notebook import FORM, notebook_path

from tarvos3d import InputError, parse_sighting
from tarvos3d.inputs.sources import EXAMPLE, Published
from tarvos3d.session.lesson import Step
from tarvos3d.session.scenario import open_scenario
from tarvos3d.sky.frames import angle_deg
from tests.session.test_session import session_of

FIRST = parse_sighting("2021-09-18T18:55:20Z, 55, SSE, left")
SECOND = parse_sighting("2021-09-19T18:08:30Z, 40, SE, left")
STRANGER = parse_sighting("2021-09-18T18:55:25Z, 20, NW, left")


def with_sightings(*sightings):
    session = session_of(EXAMPLE, EXAMPLE.site, EXAMPLE.sightings[0].time)
    for one in sightings:
        session.notebook.add(one)
    session.jobs.finish()
    return session


def test_sightings_that_share_no_orbit_stay_in_the_list_and_in_a_scenario_until_one_is_removed(tmp_path):
    session = with_sightings(FIRST, STRANGER)
    assert "different satellites" in str(session.jobs.errors[FORM]) and session.notebook.subject is None
    session.save_scenario(tmp_path / "mine.json")
    opened = with_sightings()
    opened.files.open_scenario(tmp_path / "mine.json")
    opened.jobs.finish()
    assert opened.notebook.sightings == (FIRST, STRANGER)
    opened.notebook.change(STRANGER, SECOND)
    opened.jobs.finish()
    assert opened.notebook.subject.sighting_fit.pass_count == 2


def test_no_list_is_lost_to_a_new_one(home):
    with_sightings(FIRST)
    session = with_sightings(SECOND)  # which has not restored the first
    session.notebook.start_afresh()
    assert not notebook_path().exists() and session.own is None
    kept = [open_scenario(path).source.sightings for path in sorted(home.glob("sightings.kept-*.json"))]
    assert kept == [(FIRST,), (SECOND,)]


def test_a_star_below_the_horizon_is_refused_and_nothing_is_listed():
    session = with_sightings()
    with pytest.raises(InputError, match="below the horizon"):
        session.notebook.add(parse_sighting("2021-09-18T18:55:20Z, beside Sirius"))
    assert session.notebook.sightings == ()


def test_with_a_catalogue_one_sighting_is_named_and_lends_its_height():
    session = with_sightings()
    iss = session.shown.subject.orbits[0]
    session.catalogue.show(None, Published((iss,)))
    session.notebook.add(FIRST)
    session.jobs.finish()
    assert not session.shown.subject.sighting_fit.knows_period
    session.identification.take_height_and_inclination(session.identification.matches[0])
    session.jobs.finish()
    assert session.shown.subject.sighting_fit.knows_period
    session.world.clock.jump((SECOND.time - timedelta(minutes=10)).timestamp())
    session.update(0)
    assert abs((session.world.next_pass.culmination.time - SECOND.time).total_seconds()) < 30


def test_the_lesson_ends_on_the_orbit_that_is_predicted():
    session = with_sightings()
    session.start_lesson()
    lesson, orbit = session.lessons.current, session.world.satellite.orbit
    lesson.go_to(Step.TURNING)
    session.update(0.5)  # five minutes
    assert [angle_deg(axis, lesson.position_km) for axis in lesson.shown_axes] == pytest.approx([90, 90])
    assert np.linalg.norm(lesson.satellites_km[0] - orbit.positions_at(session.world.clock.time_s)[0]) < 30
