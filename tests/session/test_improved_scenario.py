from dataclasses import replace
from pathlib import Path

import pytest

from tarvos3d.inputs.sources import Published, Source, subject_of
from tarvos3d.session.scenario import Scenario, open_scenario, save_scenario
from tests.support.satellites import ALPS, START, STATION
from tests.support.tracks import tops_s, track

SAMPLE = Path(__file__).parents[1] / "samples" / "scenario-2-improved.json"


def improved():
    points = [replace(one, designator="2024-001A") for one in track(STATION, tops_s(STATION)[0], points=2)]
    return Source(Published((STATION,), "old.tle"), tuple(points))


def test_an_improved_orbit_is_kept_whole(tmp_path):
    source = improved()
    save_scenario(tmp_path / "a.json", Scenario(ALPS, source, START))
    opened = open_scenario(tmp_path / "a.json").source
    assert opened.observations == source.observations
    assert [one.elements for one in opened.published.orbits] == [STATION.elements]


def test_the_sample_still_opens():
    subject = subject_of(open_scenario(SAMPLE).source)
    assert subject.origin == "from old.tle, improved by 2 observations"
    assert subject.improvement.early_s.value == pytest.approx(0, abs=0.3)
