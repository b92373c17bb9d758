"""tarvos3d tonight, and the stored catalogue."""

# ruff: noqa: F811

from datetime import UTC, datetime, timedelta

import pytest

from tarvos3d.formats.elements.tle import tle_text
from tests.inputs.test_celestrak import let_hours_pass, service  # noqa: F401
from tests.support import truth
from tests.support.satellites import ALPS, STATION, made_up
from tests.support.terminal import tarvos3d
from tests.support.tonight import as_download, catalogue_for, town_in_the_afternoon

TOWN = town_in_the_afternoon()
TONIGHT = "tonight", "--site", TOWN.label


@pytest.fixture(scope="module")
def orbits():
    return catalogue_for(TOWN.site)


@pytest.fixture
def stocked(service, orbits):
    service.answer = 200, as_download(orbits), {}
    return service


def test_it_fetches_once_lists_the_brightest_first_and_skyfield_agrees(stocked, orbits):
    passes = tarvos3d(*TONIGHT, "--max-mag", "9", "--format", "json").json["passes"]
    assert {one["norad_id"] for one in passes} == {25544, 20580}
    assert [one["magnitude"] for one in passes] == sorted(one["magnitude"] for one in passes)
    peak = passes[0]["visible_peak"]
    time = datetime.fromisoformat(peak["time"])
    assert timedelta() < time - datetime.now(UTC) < timedelta(hours=17)
    assert truth.alt_az_deg(orbits[1], TOWN.site, time.timestamp())[0] == pytest.approx(peak["alt_deg"], abs=0.01)
    assert truth.sun_alt_deg(TOWN.site, time.timestamp()) < -5.9
    asked = list(stocked.requests)
    assert [request.split("=")[1].split("&")[0] for request in asked] == ["visual", "stations", "last-30-days"]
    table = tarvos3d(*TONIGHT).out
    assert f"Times in {TOWN.zone}" in table and table.split("\n\n")[1].startswith("ISS, ")
    assert stocked.requests == asked


def test_it_counts_what_it_leaves_out(stocked):
    assert "Not listed" not in tarvos3d(*TONIGHT, "--satellite", "ISS", "--max-mag", "9").out
    none = tarvos3d(*TONIGHT, "--satellite", "ISS", "--max-mag", "-9", "--format", "json")
    assert none.json["passes"] == []
    assert "No pass is known to be within the limits. Not listed: 1 satellite (expected to stay too faint)." in none.err


def test_a_day_later_it_renews_unless_offline_and_a_failure_leaves_the_stored_ones(stocked, home):
    tarvos3d(*TONIGHT)
    let_hours_pass(home, 25)
    assert "ISS, " in tarvos3d(*TONIGHT, "--offline").out and len(stocked.requests) == 3
    stocked.answer = None, b"", {}
    result = tarvos3d(*TONIGHT)
    assert "ISS, " in result.out and "stored 25 h ago are used" in result.err
    assert len(stocked.requests) == 4  # the first failure ends it


def test_a_satellite_without_a_file_is_the_stored_one_and_never_the_example(stocked):
    passes = "passes", "--site", TOWN.label, "--satellite"
    refused = tarvos3d(*passes, "ISS")
    assert refused.code == 2 and "tarvos3d download" in refused.err and stocked.requests == []
    tarvos3d("download", "active")
    (first, *_) = tarvos3d(*passes, "Hubble", "--format", "json").json["passes"]
    assert first["norad_id"] == 20580
    assert abs(datetime.fromisoformat(first["culmination"]["time"]) - datetime.now(UTC)) < timedelta(days=1)


def test_with_nothing_stored_and_no_network_it_says_what_to_do():
    assert "Check the connection" in tarvos3d(*TONIGHT).err
    assert "No satellites are stored" in tarvos3d(*TONIGHT, "--offline").err


def test_stale_orbits_give_no_list_but_serve_at_their_own_date_in_the_sites_zone(tmp_path):
    others = [made_up(14.5, node=40.0 * n, norad_id=n + 1) for n in range(9)]
    (path := tmp_path / "old.tle").write_text("".join(map(tle_text, [STATION, *others])))
    tarvos3d("settings", "--site", "Denver", "--tz", "America/Denver")
    arguments = "tonight", "--elements", path, "--site", f"{ALPS.lat_deg},{ALPS.lon_deg}"
    stale = tarvos3d(*arguments)
    assert (stale.code, stale.out) == (2, "") and "days old" in stale.err
    assert (
        "Times in Europe/Zurich, from Sun 10 Mar 2024, 15:00" in tarvos3d(*arguments, "--start", "2024-03-10 15:00").out
    )
