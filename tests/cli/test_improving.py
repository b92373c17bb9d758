import pytest

from tarvos3d import read_elements
from tarvos3d.formats.elements.tle import tle_text
from tarvos3d.formats.observations.iod import iod_lines
from tests.support import truth
from tests.support.satellites import ALPS, START_S, STATION, made_up
from tests.support.terminal import tarvos3d
from tests.support.tracks import track

HERE = ("--site", "47.4,9.5,1100")
REAL, OTHER = made_up(bstar=4e-4), made_up(14.3, name="OTHER", norad_id=70002)
TOP_S = truth.culminations_s(truth.satellite(REAL), ALPS, START_S + 7 * 86_400, 1, 30)[0]


@pytest.fixture
def files(tmp_path):
    (tmp_path / "one.tle").write_text(tle_text(STATION))
    (tmp_path / "two.tle").write_text(tle_text(OTHER) + tle_text(STATION))
    (tmp_path / "seen.iod").write_text("".join(iod_lines(track(REAL, TOP_S, points=2), norad_id=70001)))
    return tmp_path


def test_fit_finds_the_satellite_by_its_number_and_exports_it_under_its_name(files):
    arguments = ("fit", files / "seen.iod", "--elements", files / "two.tle", *HERE)
    found = tarvos3d(*arguments, "--format", "json").json["improvement"]
    assert (found["satellite"], found["doubt"]) == ("STATION", None) and found["early_s"]["value"] > 20
    shown = tarvos3d(*arguments).out
    assert "s early" in shown and "Change" in shown
    tarvos3d(*arguments, "--format", "tle", "-o", files / "new.tle")
    (exported,) = read_elements(files / "new.tle")
    assert (exported.name, exported.norad_id) == ("STATION", 70001)
    assert abs(exported.positions_at(TOP_S) - REAL.positions_at(TOP_S)).max() < 3


@pytest.mark.parametrize("which", [("one.tle",), ("two.tle", "--satellite", "station")])
def test_a_sighting_improves_the_one_satellite_named(files, which):
    alt_deg, az_deg = truth.alt_az_deg(REAL, ALPS, TOP_S)
    sighting = f"{truth.at(TOP_S):%Y-%m-%dT%H:%M:%SZ},{alt_deg:.1f},{az_deg:.1f}"
    shown = tarvos3d("passes", "--elements", files / which[0], *which[1:], "--sighting", sighting, *HERE).out
    assert "improved by one sighting" in shown and "s early" in shown and "typical" not in shown


def test_the_ephemeris_has_a_sigma_only_once_the_orbit_is_measured(files):
    published = ("ephemeris", "--elements", files / "one.tle", *HERE, "--start", "2024-03-18T00:00Z", "--count", 1)
    assert tarvos3d(*published, "--format", "json").json["points"][0]["sigma_deg"] is None
    assert "typically" in tarvos3d(*published).out
    improved = tarvos3d(*published, "--observations", files / "seen.iod", "--format", "json")
    assert 0 < improved.json["points"][0]["sigma_deg"] < 5


@pytest.mark.parametrize("style", ["table", "ics", "csv", "json"])
def test_the_timing_of_published_elements_is_called_typical(files, style):
    shown = tarvos3d(
        "passes", "--elements", files / "one.tle", *HERE, "--start", "2024-03-12T00:00Z", "--format", style
    )
    assert "typical" in shown.out.replace("\r\n ", "")
