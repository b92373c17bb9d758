"""Passes in calendars, tables and the log."""

import csv
import errno
import io
import os
import re
from dataclasses import replace
from datetime import datetime, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

import icalendar
import pytest

from tarvos3d import InputError, Site, find_passes
from tarvos3d.formats.elements.tle import tle_text
from tarvos3d.formats.results.ics import passes_ics
from tarvos3d.formats.stored.pass_log import LogFile, PassLog
from tests.support.satellites import ALPS, KINDS, START, STATION, made_up
from tests.support.terminal import tarvos3d

SUMMER = START + timedelta(days=60, hours=12)  # a geostationary satellite meets no shadow then
ISS = replace(STATION, name="ISS", norad_id=25544)


def events(passes, site=ALPS, **keywords):
    return icalendar.Calendar.from_ical("".join(passes_ics(passes, site, **keywords))).walk("VEVENT")


def uids(passes, site=ALPS):
    return [str(event["UID"]) for event in events(passes, site)]


def delayed(passes, seconds):
    def moved(point):
        return point and replace(point, time=point.time + timedelta(seconds=seconds))

    names = ("rise", "culmination", "set", "visible_from", "visible_until", "visible_peak")
    return [replace(one, **{name: moved(getattr(one, name)) for name in names}) for one in passes]


def test_every_event_has_its_own_uid():
    twins = [made_up(norad_id=99_999), made_up(anomaly=12, norad_id=99_999)]
    passes = find_passes([*KINDS.values(), *twins], ALPS, START)
    everywhere = uids(passes) + uids(passes, Site(48, 9.5))
    assert len(set(everywhere)) == len(everywhere) >= 2 * len(passes)


def test_uids_stay_while_passes_move_by_minutes_across_any_rounding():
    passes = find_passes(STATION, ALPS, START)
    first = uids(passes)
    for minutes in range(5, 120, 5):
        assert uids(delayed(passes[3:], 60 * minutes)) == first[3:]


def test_uids_are_the_same_on_another_computer_and_after_damage(home):
    passes = find_passes(STATION, ALPS, START)
    first = uids(passes)
    for damage in ("", "[]", '{"a": [[1]]}', '{"a": [[1, 2, 3]]}'):
        (home / "cache" / "calendar-events.json").write_text(damage)
        assert uids(delayed(passes, 1)) == first


def test_an_events_words_are_in_local_time_and_the_zone_changes_nothing_else():
    passes = [pass_ for pass_ in find_passes(STATION, ALPS, START) if pass_.visible]
    in_utc, in_nepal = events(passes), events(passes, zone=ZoneInfo("Asia/Kathmandu"))
    assert len(in_nepal) == len(passes) > 0
    for plain, event in zip(in_utc, in_nepal, strict=True):
        assert (event["UID"], event.start, event.end) == (plain["UID"], plain.start, plain.end)
        clocks = [f"{event.start + timedelta(hours=5, minutes=45, seconds=late_s):%H:%M}" for late_s in (0, 1)]
        assert any(clock in event["SUMMARY"] for clock in clocks)
        assert "UTC" not in event["DESCRIPTION"] and "Asia/Kathmandu" in event["DESCRIPTION"]


def test_each_night_of_a_high_satellite_is_an_event():
    nights = events(find_passes(KINDS["geostationary"], ALPS, SUMMER, 4))
    assert [event.start.date() for event in nights] == [(SUMMER + timedelta(days=day)).date() for day in range(4)]
    assert all(timedelta(hours=6) < event.end - event.start < timedelta(hours=10) for event in nights)


def test_an_event_is_the_part_that_can_be_seen():
    one = next(one for one in find_passes(STATION, ALPS, START) if one.peak.alt_deg < one.culmination.alt_deg - 5)
    (event,) = events([one])
    assert event["SUMMARY"].startswith("STATION at ") and event["SUMMARY"].endswith(f"up to {one.peak.alt_deg:.0f}°")
    assert abs(event.start - one.visible_from.time) < timedelta(seconds=1)
    assert abs(event.end - one.visible_until.time) < timedelta(seconds=1)


@pytest.mark.parametrize(("keywords", "before_s"), [({}, [600]), ({"alarm_min": 2.5}, [150]), ({"alarm_min": 0}, [])])
def test_alarms(keywords, before_s):
    alarms = events(find_passes(STATION, ALPS, START), **keywords)[0].walk("VALARM")
    assert [-alarm["TRIGGER"].dt.total_seconds() for alarm in alarms] == before_s
    assert all(alarm["ACTION"] == "DISPLAY" and alarm["DESCRIPTION"] for alarm in alarms)


def test_a_calendar_without_passes_has_the_component_that_rfc_5545_asks_for():
    calendar = icalendar.Calendar.from_ical("".join(passes_ics([], ALPS)))
    assert calendar.subcomponents and not calendar.walk("VEVENT")


def through_a_spreadsheet(path, time_format, number_format):
    def cell(text):
        if text.endswith("Z"):
            return f"{datetime.fromisoformat(text):{time_format}}"
        return f"{float(text):{number_format}}" if re.fullmatch(r"\d+\.\d+", text) else text

    rows = [list(map(cell, row)) for row in csv.reader(io.StringIO(path.read_text()))]
    with path.open("w", newline="") as file:
        csv.writer(file).writerows(rows)


@pytest.mark.parametrize("time_format", ["%m/%d/%Y %H:%M", "%d.%m.%y %H:%M:%S", "%Y-%m-%dT%H:%M:%SZ", "%M:%S.0"])
def test_a_log_whose_times_a_spreadsheet_has_rewritten_gets_each_pass_once(tmp_path, time_format):
    path, passes = tmp_path / "log.csv", find_passes(STATION, ALPS, START)
    PassLog(path).add(passes[:7])
    through_a_spreadsheet(path, time_format, "g")
    PassLog(path).add(passes)
    assert len(path.read_text().splitlines()) == 1 + len(passes)


def test_a_log_that_has_lost_its_angles_too_is_refused(tmp_path):
    PassLog(path := tmp_path / "log.csv").add(find_passes(STATION, ALPS, START))
    through_a_spreadsheet(path, "%m/%d/%Y", ".0f")
    with pytest.raises(InputError, match="spreadsheet"):
        PassLog(path)


@pytest.fixture
def passes_of(tmp_path):
    def run(orbits, *flags, start=START):
        (tmp_path / "sets.tle").write_text("".join(map(tle_text, orbits)))
        where = "--site", "47.4,9.5,1100", "--start", start.isoformat()
        return tarvos3d("passes", "--elements", tmp_path / "sets.tle", *where, *flags)

    return run


def test_each_night_of_a_high_satellite_is_a_row(passes_of):
    geostationary = [replace(KINDS["geostationary"], norad_id=70002)]
    assert len(passes_of(geostationary, "--visible", "--format", "json", start=SUMMER).json["passes"]) == 5
    assert len(re.findall(r"^\w{3} \d\d May .*\+1d.* ~1\d\.\d", passes_of(geostationary, start=SUMMER).out, re.M)) == 5


def test_the_table_leads_with_what_can_be_seen(passes_of):
    one = next(one for one in find_passes(STATION, ALPS, START) if one.peak.alt_deg < one.culmination.alt_deg - 5)
    out = passes_of([STATION], "--visible").out
    assert f"{one.peak.alt_deg:.0f}° {one.peak.compass}" in out
    assert f"{one.culmination.time:%H:%M:%S}" not in out


def test_a_pass_stands_under_the_day_it_rises(passes_of):
    # In this zone the first pass rises just before midnight.
    assert re.search(r"Sat 09 Mar +23:59:\d\d .* 00:02:\d\d\+1d", passes_of([STATION], "--tz", "-04:40").out)


def test_a_change_of_clocks_is_marked(passes_of):
    out = passes_of([STATION], "--tz", "America/New_York", "--days", 1).out
    assert "On Sun 10 Mar the clocks go forward from 02:00 to 03:00 EDT" in out
    assert re.search(r"01:15:\d\d EST", out) and re.search(r"03:52:\d\d EDT", out)


def test_namesakes_have_their_numbers(passes_of):
    stages = [made_up(node=node, name="SL-16 R/B", norad_id=70_000 + node) for node in (10, 200)]
    out = passes_of([*stages, STATION]).out
    assert "SL-16 R/B (70010)" in out and "SL-16 R/B (70200)" in out and "70001" not in out


def test_history_reaches_the_terminal(passes_of):
    moved = STATION.elements.moved_to(STATION.epoch_s + 4 * 86_400)
    later = replace(STATION, elements=replace(moved, epoch_s=moved.epoch_s + 200))
    found, first, second = (
        passes_of(orbits, "--format", "json").json["passes"] for orbits in ([STATION, later], [STATION], [later])
    )
    assert (found[0], found[-1]) == (first[0], second[-1]) != (first[0], first[-1])


@pytest.mark.parametrize(
    ("flags", "keeps"),
    [
        (["--max-mag", "-2"], lambda one: one["visible"] and one["magnitude"] <= -2),
        (["--min-peak", "40"], lambda one: (one["visible_peak"] or one["culmination"])["alt_deg"] >= 40),
        (["--between", "11pm-6:30am", "--tz", "+01:00"], lambda one: one["rise"]["time"][11:16] < "05:30"),
    ],
)
def test_filters(passes_of, flags, keeps):
    everything, chosen = (passes_of([ISS], *own, "--format", "json").json["passes"] for own in ([], flags))
    assert [] != chosen == list(filter(keeps, everything)) != everything


def test_nothing_is_left_out_or_ignored_without_a_word(passes_of):
    assert "brightness is not known" in passes_of([STATION], "--max-mag", 5).err
    assert "in daylight" in passes_of([STATION], "--visible", "--days", 0.2, start=START + timedelta(hours=7)).out
    assert "never rises" in passes_of([made_up(inclination=5)], "--format", "csv").err
    for flags in (["--alarm", 5], ["--format", "log", "--min-peak", 30], ["--between", "6-11pm"]):
        assert passes_of([STATION], *flags).code == 2


def test_no_line_is_folded_inside_an_escape():
    (first, *_) = find_passes(STATION, ALPS, START, 1)
    for length in range(40, 120):
        text = "".join(passes_ics([replace(first, satellite="é" + "x" * length + "\\,;")], ALPS))
        for line in text.split("\r\n"):
            assert len(line.encode()) <= 75 and "\\" not in re.sub(r"\\.", "", line)
        assert f"SUMMARY:é{'x' * length}" + r"\\\,\;" in text.replace("\r\n ", "")


def fail_once(monkeypatch, owner, function, path):
    """As when a scanner holds the file, or its drive is away for a moment. Returns the failures still to come."""
    real, failures = getattr(owner, function), [OSError(errno.EIO, "Input/output error")]

    def failing(name, *arguments, **keywords):
        if str(name) == str(path) and failures:
            raise failures.pop()
        return real(name, *arguments, **keywords)

    monkeypatch.setattr(owner, function, failing)
    return failures


def test_remembered_uids_outlast_a_failed_read_and_damage(home, monkeypatch, notices):
    passes, path = find_passes(STATION, ALPS, START), home / "cache" / "calendar-events.json"
    uids(passes)
    before = path.read_bytes()
    fail_once(monkeypatch, Path, "open", path)
    assert uids(passes[:1], Site(10, 10))
    assert path.read_bytes() == before and "cannot be read" in notices[-1]
    path.write_bytes(before[:-1])
    uids(passes)
    assert path.with_name("calendar-events.kept-1.json").read_bytes() == before[:-1] and "damaged" in notices[-1]


def test_a_log_that_cannot_be_reached_for_a_moment_is_not_begun_anew(tmp_path, monkeypatch):
    path = tmp_path / "log.csv"
    PassLog(path).add(find_passes(STATION, ALPS, START)[:5])
    failures = fail_once(monkeypatch, os, "stat", path)
    assert len(LogFile(path).read()) == 5 and not failures


def test_waiting_rows_are_not_deleted_unread(tmp_path):
    path, spare, passes = tmp_path / "log.csv", tmp_path / "log.waiting.csv", find_passes(STATION, ALPS, START)
    log = PassLog(path)
    PassLog(spare).add(passes[:3])  # as another run leaves them
    spare.write_text(damaged := spare.read_text() + "STATION,70001\n")
    log.add(passes[3:5])
    assert len(LogFile(path).read()) == 5
    assert not spare.exists() and (tmp_path / "log.waiting.kept-1.csv").read_text() == damaged
