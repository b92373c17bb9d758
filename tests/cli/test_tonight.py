"""tarvos3d tonight, and the stored catalogue."""

# ruff: noqa: F811

import re
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from tarvos3d.formats.elements.tle import tle_text
from tests.inputs.test_celestrak import let_hours_pass, service  # noqa: F401
from tests.support import truth
from tests.support.satellites import ALPS, STATION, made_up
from tests.support.terminal import tarvos3d
from tests.support.tonight import as_download, catalogue_for, dated, town_in_the_afternoon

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


def listed(tmp_path, orbit, *flags):
    (path := tmp_path / "one.tle").write_text(tle_text(orbit))
    return tarvos3d("tonight", "--elements", path, "--max-mag", 20, *flags)


def test_an_empty_night_names_the_next_good_one_to_people_only(tmp_path):
    flags = "--site", f"{ALPS.lat_deg},{ALPS.lon_deg}", "--tz", "UTC", "--min-peak", 60, "--start"
    iss = replace(STATION, name="ISS (ZARYA)", norad_id=25544)
    nights = [f"2024-03-{day} 15:00" for day in range(10, 22)]
    passes = [listed(tmp_path, iss, *flags, night, "--format", "json").json["passes"] for night in nights]
    good = next(index for index in range(1, len(nights)) if passes[index] and not passes[index - 1])
    first = datetime.fromisoformat(passes[good][0]["visible_from"]["time"])
    text = " ".join(listed(tmp_path, iss, *flags, nights[good - 1]).out.split())
    assert f"The next chance is ISS on {first:%a} {first.day} Mar, {first:%H}:" in text
    assert "next chance" not in listed(tmp_path, iss, *flags, nights[good]).out
    for_programs = listed(tmp_path, iss, *flags, nights[good - 1], "--format", "csv")
    assert "next chance" not in for_programs.out + for_programs.err


@pytest.mark.parametrize(("site", "zone"), [("47.4,9.5", "site"), ("34,-118", "UTC"), ("-13.8,-171.8", "site")])
def test_a_day_alone_has_its_morning_and_its_evening(site, zone, tmp_path):
    high = made_up(5, inclination=80, name="ISS (ZARYA)", norad_id=25544)  # seen in every night
    flags = "--site", site, "--tz", zone, "--format", "json", "--start"

    def tops(start):
        return {one["culmination"]["time"][:18] for one in listed(tmp_path, high, *flags, start).json["passes"]}

    morning, evening = tops("2024-03-11 00:00"), tops("2024-03-11 16:00")
    assert morning and evening and not morning & evening
    assert tops("2024-03-11") == morning | evening
    assert " on Mon 11 Mar" in listed(tmp_path, high, *flags[:4], "--start", "2024-03-11").out


def test_tomorrow_is_a_day(stocked):
    tomorrow = datetime.now(ZoneInfo(TOWN.zone)) + timedelta(days=1)
    words = f"from {tomorrow:%a %d %b %Y}, 00:00 to {tomorrow + timedelta(days=1):%a %d %b}"
    assert words in tarvos3d(*TONIGHT, "--start", "tomorrow").out


def test_the_repeated_hour_is_marked(tmp_path):
    high = made_up(11, inclination=90, node=30, name="ISS (ZARYA)", norad_id=25544)
    flags = "--site", "78,15", "--tz", "Europe/Oslo", "--start", "2024-10-26 18:00", "--between", "02:00-03:00"
    out = listed(tmp_path, dated(high, datetime(2024, 10, 26, tzinfo=UTC).timestamp()), *flags).out
    assert "On Sun 27 Oct the clocks go back from 03:00 to 02:00 CET." in out
    marks = re.findall(r"\b02:\d\d( CES?T)?", " ".join(out.partition("Orbits:")[2].split()))
    assert marks and all(marks)
