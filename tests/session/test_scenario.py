import json
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tarvos3d import InputError
from tarvos3d.formats.stored.pass_log import PassLog
from tarvos3d.formats.stored.settings import CatalogueName
from tarvos3d.inputs import examples
from tarvos3d.inputs.sources import EXAMPLE, Published, Source, subject_of
from tarvos3d.passes.search.finding import find_passes
from tarvos3d.session.scenario import Layers, Scenario, open_scenario, save_scenario
from tarvos3d.world.viewpoint import Viewpoint
from tests.support.satellites import ALPS, START, STATION

SAMPLES = Path(__file__).parents[1] / "samples"
VIEW = Viewpoint("surface", True, 10.0, -20.0, 900.0, (1.0, 2.0, 3.0), 45.0, 270.0, 12.0)
SOURCES = {
    "sighting": replace(EXAMPLE, swapped=True, model="classic"),
    "observations": Source(observations=tuple(examples.measurements()), height_km=421.4, inclination_deg=None),
    "elements": Source(Published((STATION,))),
}


def scenario_of(kind):
    return Scenario(ALPS, SOURCES[kind], START, VIEW, Layers(axes=True, track=False), 25.0)


def assert_whole(opened, kind):
    assert replace(opened, source=None) == replace(scenario_of(kind), source=None)
    if kind == "elements":
        assert [(one.elements, one.name) for one in opened.source.published.orbits] == [(STATION.elements, "STATION")]
    else:
        assert opened.source == SOURCES[kind]


@pytest.mark.parametrize("kind", SOURCES)
def test_a_saved_scenario_opens_whole(tmp_path, kind):
    save_scenario(tmp_path / "a.json", scenario_of(kind))
    assert_whole(open_scenario(tmp_path / "a.json"), kind)


@pytest.mark.parametrize("kind", SOURCES)
def test_a_scenario_of_version_1_still_opens(kind):
    assert_whole(open_scenario(SAMPLES / f"scenario-1-{kind}.json"), kind)


def test_a_scenario_of_version_2_still_opens_with_its_zone_and_catalogue():
    opened = open_scenario(SAMPLES / "scenario-2-catalogue.json")
    assert (opened.zone, opened.catalogue) == ("Asia/Tokyo", CatalogueName(download="bright"))
    assert (opened.source.published.publisher, len(opened.source.published.orbits)) == ("CelesTrak", 2)
    assert_whole(
        replace(opened, zone=None, catalogue=None, source=Source(Published(opened.source.published.orbits[:1]))),
        "elements",
    )


def test_a_pass_log_of_version_1_is_still_added_to(tmp_path):
    stored = (SAMPLES / "pass-log-1.csv").read_bytes()
    (path := tmp_path / "log.csv").write_bytes(stored)
    PassLog(path).add(find_passes(STATION, ALPS, START, 2))
    assert path.read_bytes().startswith(stored)
    assert path.read_bytes().count(b"\n") == 1 + len(find_passes(STATION, ALPS, START, 2)) > stored.count(b"\n")


def test_a_newer_scenario_is_refused_with_the_reason(tmp_path):
    (tmp_path / "a.json").write_text('{"format_version": 99}')
    with pytest.raises(InputError, match="newer"):
        open_scenario(tmp_path / "a.json")


def test_an_unknown_kind_of_orbit_is_named_and_a_missing_name_is_made_up(tmp_path):
    text = (SAMPLES / "scenario-1-sighting.json").read_text()
    (tmp_path / "a.json").write_text(text.replace('"kind": "sighting"', '"kind": "guess"'))
    with pytest.raises(InputError, match="not 'guess'"):
        open_scenario(tmp_path / "a.json")
    (tmp_path / "a.json").write_text(text.replace('"ISS"', "null"))
    assert open_scenario(tmp_path / "a.json").source.name == "Satellite"


@settings(max_examples=150)
@given(st.sampled_from(list(SOURCES)), st.data())
def test_a_damaged_scenario_opens_or_is_refused_cleanly(tmp_path, kind, data):
    whole = node = json.loads((SAMPLES / f"scenario-1-{kind}.json").read_text())
    while True:
        key = data.draw(st.sampled_from(list(node) if isinstance(node, dict) else range(len(node))))
        if not isinstance(node[key], dict | list) or data.draw(st.integers(0, 5)) == 0:
            break
        node = node[key]
    node[key] = data.draw(st.sampled_from([None, "x", -1, 1e300, float("nan"), [], {}, True, 10**400]))
    (tmp_path / "a.json").write_text(json.dumps(whole))
    try:
        assert subject_of(open_scenario(tmp_path / "a.json").source, ALPS).orbits[0].period_s > 0
    except InputError as error:
        assert str(error).endswith((".", "?"))
