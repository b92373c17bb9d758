"""What entries come to. The truth is Skyfield's."""

import csv
import io
import re
from dataclasses import replace

import pytest

from tarvos3d import Sighting, Site, read_logbook, read_observations
from tarvos3d.formats.elements.tle import tle_text
from tarvos3d.inputs.logbook.entry import SIGHTING, Entry
from tarvos3d.inputs.logbook.naming import with_finding
from tarvos3d.inputs.logbook.outcome import Watcher, outcome_of
from tarvos3d.inputs.logbook.store import logbook_path
from tarvos3d.inputs.sources import Published
from tests.support import truth
from tests.support.logbooks import BERN, ISS, TOPS_S, by_eye, measured, saved
from tests.support.satellites import ALPS, made_up
from tests.support.sightings import on_successive_days, seen_tops_s
from tests.support.terminal import tarvos3d
from tests.support.tonight import dated

DAYS_S = on_successive_days(TOPS_S, 3)
HIGH = made_up(14.2, node=25.0, anomaly=200.0, name="HIGH", norad_id=70002)


def answered(entries, orbits=(), after_s=3600, **watcher):
    now = truth.at(entries[-1].time.timestamp() + after_s)
    return outcome_of(entries, Published(tuple(orbits)), Watcher(now=now, **watcher))


def true_top_s(pass_, orbit=ISS, site=ALPS):
    near_s = pass_.culmination.time.timestamp()
    return truth.culminations_s(truth.satellite(orbit), site, near_s - 1800, 3600 / 86_400, 0)[0]


def test_the_name_comes_first_and_the_users_own_orbit_goes_by_it():
    outcome = answered([measured(DAYS_S[0])], [HIGH, ISS])
    assert outcome.headline == "That was the ISS (over 99%)." and outcome.back.startswith("It is back")
    assert outcome.next_pass.culmination.time.timestamp() == pytest.approx(true_top_s(outcome.next_pass), abs=2)
    assert outcome.own.orbit.norad_id == 25544 and not outcome.own.orbit.is_published
    assert f"it is at {ISS.height_km:.0f}" in " ".join(outcome.remarks)


def test_without_a_name_the_return_comes_first():
    outcome = answered([measured(DAYS_S[0])])
    assert re.fullmatch(r"It is back .*, give or take .*\.", outcome.headline)
    coming = outcome.next_pass
    assert abs(coming.culmination.time.timestamp() - true_top_s(coming)) < 3 * coming.time_sigma_s


def test_a_bare_time_is_not_taken_for_a_satellite_without_saying_so():
    outcome = answered([Entry(SIGHTING, ALPS, "UTC", (Sighting(truth.at(DAYS_S[0])),))])
    assert outcome.back.startswith("If it was a satellite") and "same way" not in outcome.back


def test_a_name_outlasts_its_catalogue_but_is_not_lent_to_an_entry_that_does_not_fit():
    entries = [measured(DAYS_S[0])]
    (named,) = with_finding(entries, answered(entries, [ISS]).naming)
    assert answered([named], [dated(ISS, DAYS_S[0] + 60 * 86_400)]).match is named.match
    stranger = measured(seen_tops_s(HIGH, days=9)[-1], HIGH)
    for orbits in ([ISS], []):
        assert "the last one does not show" in answered([named, stranger], orbits).headline
        assert answered([named, measured(DAYS_S[1])], orbits).headline.startswith("That was the ISS")


@pytest.mark.parametrize("elsewhere", [Site(-33.9, 18.6), Site(6.9, 79.9), Site(40, -105), Site(-47.4, -170.5)])
def test_a_track_taken_for_the_wrong_continent_gives_no_orbit_or_a_doubt(elsewhere):
    outcome = answered([measured(DAYS_S[0]).moved_to(elsewhere, "UTC")])
    assert outcome.doubts
    assert outcome.own.orbit is outcome.next_pass is None or outcome.own.subject.fit.rms_deg < 2


def test_the_answer_is_for_the_home_only_if_the_entries_are_near_it():
    assert answered([measured(DAYS_S[0])], home=BERN).site == BERN
    assert answered([measured(DAYS_S[0])], home=Site(-33.9, 151.2)).site == ALPS


def test_a_pass_is_asked_about_once_it_has_come_and_its_moment_shrinks_the_error_bar():
    first = measured(DAYS_S[0], changed_s=DAYS_S[1] - 7200)
    assert answered([first], after_s=DAYS_S[1] - DAYS_S[0] - 3600).pass_to_ask_about is None
    asked = answered([first], after_s=DAYS_S[1] - DAYS_S[0] + 900).pass_to_ask_about
    top_s = true_top_s(asked)
    seen = Entry(SIGHTING, ALPS, "UTC", (Sighting(truth.at(top_s), at_top=True),), changed_s=top_s + 900)
    outcome = answered([first, seen], after_s=1000)
    said = " ".join(outcome.remarks)
    late_s = top_s - asked.culmination.time.timestamp()
    assert ("It came when" if abs(late_s) < 10 else "later" if late_s > 0 else "earlier") in said
    assert "and now by" in said and outcome.pass_to_ask_about is None
    coming = outcome.next_pass
    assert abs(coming.culmination.time.timestamp() - true_top_s(coming)) < 3 * coming.time_sigma_s < 120


def test_a_late_sighting_is_said_to_be_late_by_that_much():
    late = by_eye(DAYS_S[1])
    late = replace(late, clock_offset_s=40.0)
    said = " ".join(answered([by_eye(DAYS_S[0]), late], [ISS]).remarks)
    assert float(re.search(r"It came (\d+) s later than the published orbit", said)[1]) == pytest.approx(40, abs=2)


def test_two_towns_give_the_height_by_parallax_and_another_satellite_stays_apart(tmp_path):
    mine, yours = (measured(DAYS_S[0], site=site, points=2, span_s=4) for site in (ALPS, BERN))
    other = measured(DAYS_S[0] + 30, replace(ISS, elements=replace(ISS.elements, node_deg=24.0)), BERN)
    files = saved(tmp_path / "a.json", mine), saved(tmp_path / "b.json", yours, other), tmp_path / "a.json"
    assert read_logbook(files[0])[0].own_orbit is None
    satellites = read_logbook(files)
    assert sorted(len(satellite.entries) for satellite in satellites) == [1, 2]
    (joined,) = (satellite for satellite in satellites if len(satellite.entries) == 2)
    assert {entry.key for entry in joined.entries} == {mine.key, yours.key}
    height = joined.estimates["height_km"]
    assert abs(height.value - ISS.height_km) < 3 * height.sigma < 100


def test_the_terminal_lists_it_by_satellite_and_changes_no_file(tmp_path, home):
    (tmp_path / "all.tle").write_text(tle_text(ISS) + tle_text(HIGH))
    blinking = by_eye(DAYS_S[2], more=",blinking", clock_offset_s=2700.0)
    before = saved(logbook_path(), measured(DAYS_S[0]), measured(DAYS_S[1]), blinking).read_bytes()
    command = "logbook", "--elements", tmp_path / "all.tle"
    found = tarvos3d(*command, "--format", "json").json
    assert [(entry["kind"], entry["satellite"]) for entry in found["entries"]] == [
        ("table", "ISS"),
        ("table", "ISS"),
        ("sighting", "unnamed 1"),
    ]
    assert found["satellites"][1]["height_km"] == pytest.approx(ISS.height_km, abs=1)
    assert "aircraft" in tarvos3d(*command).out.splitlines()[0]
    assert len(list(csv.DictReader(io.StringIO(tarvos3d(*command, "--format", "csv").out)))) == 3
    assert logbook_path().read_bytes() == before and [path.name for path in home.glob("*.json")] == ["logbook.json"]


def test_an_empty_logbook_and_a_file_that_is_none(tmp_path):
    assert "is empty" in tarvos3d("logbook").out
    (tmp_path / "essay.json").write_text("{}")
    assert "is no logbook" in tarvos3d("logbook", tmp_path / "essay.json").err


def test_a_logbook_serves_as_observations(tmp_path, notices):
    table = measured(DAYS_S[0])
    (named,) = with_finding([table], answered([table], [ISS]).naming)
    path = saved(tmp_path / "a.json", named, by_eye(DAYS_S[2]))
    assert [each.sighting is not None for each in read_observations(path)] == [True] and "seen last" in notices[-1]
    for wanted in ("ISS", "25544"):
        fitted = tarvos3d("fit", path, "--satellite", wanted, "--format", "json").json
        assert len(fitted["residuals"]) == 10
