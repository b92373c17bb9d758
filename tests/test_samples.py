"""Stored files with every field that is written, each opened whole. Tests beside their readers open the older ones."""

import json
import re
import shutil
from pathlib import Path

from tarvos3d import Horizon, Site, find_passes, parse_sighting
from tarvos3d.base.folders import cache_dir
from tarvos3d.formats.results.ics import passes_ics
from tarvos3d.formats.stored.pass_log import PassLog
from tarvos3d.formats.stored.settings import CatalogueName, HorizonOfSite, Settings, load_settings, settings_path
from tarvos3d.inputs import examples
from tarvos3d.inputs.logbook.file import logbook_text, read_contents
from tarvos3d.inputs.logbook.fitting import source_of
from tarvos3d.inputs.logbook.store import read_own_logbook
from tarvos3d.inputs.sources import Source
from tarvos3d.session.scenario import Layers, Scenario, open_scenario
from tarvos3d.world.viewpoint import Viewpoint
from tests.support.satellites import ALPS, START, STATION

SAMPLES = Path(__file__).parent / "samples"
CAPE = Site(-33.9, 18.6, 25.0)
GARDEN = Horizon(((0.0, 12.0), (135.0, 12.0), (135.0, 40.0), (300.0, 8.5)))
ROOF = Horizon(((10.0, 2.0), (130.0, 4.0), (250.0, 3.0)))
FILE = CatalogueName(file="edited.tle", ignore_checksums=True)
SEEN = Source(
    site=ALPS,
    sightings=(parse_sighting("2021-09-18T18:55Z by my watch, high, SSE, left, a fist in 11 s"),),
    height_km=421.4,
    branch="north",
)
SWITCHED_ON = "axes equator ecliptic orbital_plane night_mode unseen_satellites"
SWITCHED_OFF = (
    "track firmament grid borders towns stations starlink constellations navigation geostationary earth_observers "
    "rocket_bodies debris others"
)
SCENARIO = Scenario(
    ALPS,
    Source(observations=tuple(examples.measurements()[::4]), height_km=421.4, inclination_deg=51.64),
    START,
    Viewpoint("chase", True, 10.0, -20.0, 900.0, (1.0, 2.0, 3.0), 45.0, 270.0, 12.0, 30.0, -5.0, 4.0),
    Layers(**dict.fromkeys(SWITCHED_ON.split(), True), **dict.fromkeys(SWITCHED_OFF.split(), False)),
    min_alt_deg=25.0,
    zone="Asia/Tokyo",
    catalogue=FILE,
    sightings=SEEN,
    horizon=GARDEN,
)
TOLD_LINES = "2021-09-18T18:55Z, 20 lights in the west for 2 min, faded", "2021-09-19T18:08Z, blinking, did not move"
TOLD = Scenario(ALPS, Source(site=ALPS, sightings=tuple(map(parse_sighting, TOLD_LINES))), START)
SETTINGS = Settings(
    home=CAPE,
    earlier_homes=(ALPS,),
    catalogue=FILE,
    horizon=ROOF,
    earlier_horizons=(HorizonOfSite(ALPS, GARDEN),),
)


def test_a_scenario_with_a_horizon_sightings_and_every_layer():
    assert open_scenario(SAMPLES / "scenario-2-whole.json") == SCENARIO


def test_a_scenario_with_sightings_from_memory():
    assert open_scenario(SAMPLES / "scenario-3-told.json") == TOLD


def test_settings_with_horizons():
    shutil.copy(SAMPLES / "settings-2-horizons.json", settings_path())
    assert load_settings() == SETTINGS


def test_the_list_of_sightings(home):
    shutil.copy(SAMPLES / "sightings-2.json", home / "sightings.json")
    assert source_of(read_own_logbook().entries) == SEEN


def test_a_pass_log_with_the_later_columns(tmp_path):
    stored = (SAMPLES / "pass-log-1-peak.csv").read_bytes()
    (path := tmp_path / "log.csv").write_bytes(stored)
    passes = find_passes(STATION, ALPS, START, 2)
    PassLog(path).add(passes)
    lines = path.read_bytes().splitlines()
    assert path.read_bytes().startswith(stored)
    assert len(lines) == 1 + len(passes) > stored.count(b"\n") > 1
    assert {line.count(b",") for line in lines} == {31}


def test_remembered_events_keep_their_identity():
    def uids(passes):
        return re.findall(r"UID:(\w+)", "".join(passes_ics(passes, ALPS)))

    stored = (SAMPLES / "calendar-events.json").read_text()
    cache_dir().mkdir(parents=True, exist_ok=True)
    (cache_dir() / "calendar-events.json").write_text(stored)
    # The sample's are made up, so no rule could arrive at them.
    assert uids(find_passes(STATION, ALPS, START, 0.5)) == re.findall(r'"([0-9a-f]{32})"', stored) != []


def test_a_logbook_with_every_field():
    sample = SAMPLES / "logbook-1.json"
    contents = read_contents(sample)
    assert [entry.kind for entry in contents.logbook.entries] == ["table", "photographs", "photographs", "sighting"]
    assert json.loads(logbook_text(contents.logbook))["entries"] == json.loads(sample.read_text())["entries"]


def test_a_scenario_with_a_snapshot():
    (snapshot,) = open_scenario(SAMPLES / "scenario-4-snapshot.json").source.sightings
    assert (snapshot.from_snapshot, snapshot.phone, snapshot.rival_azs_deg) == (True, "A phone", (20,))


def test_settings_with_the_windows_size():
    shutil.copy(SAMPLES / "settings-2-window.json", settings_path())
    assert (load_settings().window_px, load_settings().text_scale) == ((1400, 900), 1.2)
    assert load_settings().language == "de"
