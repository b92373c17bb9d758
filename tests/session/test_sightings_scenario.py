import json
from dataclasses import replace
from pathlib import Path

import pytest

from tarvos3d import InputError, parse_sighting
from tarvos3d.inputs import examples
from tarvos3d.inputs.sources import Source, subject_of
from tarvos3d.measurements.observation import from_sighting
from tarvos3d.session.scenario import Scenario, open_scenario, save_scenario
from tests.support.satellites import ALPS, START

SAMPLE = Path(__file__).parents[1] / "samples" / "scenario-2-sightings.json"
SEEN = (
    parse_sighting("2021-09-18T18:55Z by my watch, high, SSE, left, a fist in 11 s, mag -2"),
    replace(parse_sighting("2021-09-19T18:08:30Z, 8° below Altair, heading NE"), site=examples.SITE),
)
SIGHTINGS = Source(site=ALPS, sightings=SEEN, inclination_deg=51.6)


@pytest.mark.parametrize("source", [SIGHTINGS, Source(observations=tuple(from_sighting(one, ALPS) for one in SEEN))])
def test_sightings_are_kept_whole(tmp_path, source):
    save_scenario(tmp_path / "a.json", Scenario(ALPS, source, START))
    assert open_scenario(tmp_path / "a.json").source == source


def test_the_sample_still_opens():
    assert open_scenario(SAMPLE).source == SIGHTINGS


@pytest.mark.parametrize("damage", [None, "x", -1, [], 10**400])
def test_a_damaged_one_opens_or_is_refused_cleanly(tmp_path, damage):
    whole = json.loads(SAMPLE.read_text())
    whole["orbit"] |= {"height_km": 421.4, "sightings": whole["orbit"]["sightings"][:1]}
    for node in (whole["orbit"], whole["orbit"]["sightings"][0]):
        for key, sound in list(node.items()):
            node[key] = damage
            (tmp_path / "a.json").write_text(json.dumps(whole))
            node[key] = sound
            try:
                assert subject_of(open_scenario(tmp_path / "a.json").source).orbits[0].period_s > 0
            except InputError as error:
                assert str(error).endswith((".", "?"))
