"""Times as people type them into a field or after a flag."""

from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from tarvos3d import InputError
from tarvos3d.formats.values.clock_span import parse_clock_span
from tarvos3d.formats.values.times import is_day_alone, parse_time

DENVER = ZoneInfo("America/Denver")
EVENING = datetime(2026, 5, 7, 20, 0, tzinfo=DENVER)  # already 8 May in UTC


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("21:00", "2026-05-07 21:00"),
        ("6:40 pm", "2026-05-07 18:40"),
        ("6.40pm", "2026-05-07 18:40"),
        ("9 PM", "2026-05-07 21:00"),
        ("12:05 a.m.", "2026-05-07 00:05"),
        ("21h30", "2026-05-07 21:30"),
        ("21:04:15", "2026-05-07 21:04:15"),
        ("Tomorrow", "2026-05-08 00:00"),
        ("tomorrow 5am", "2026-05-08 05:00"),
        ("Yesterday at 21:04", "2026-05-06 21:04"),
        ("2026-06-01 9pm", "2026-06-01 21:00"),
        ("1 June 2026 6:40 pm", "2026-06-01 18:40"),
    ],
)
def test_a_time_of_day_is_on_the_day_shown(typed, meant, notices):
    assert parse_time(typed, DENVER, today=EVENING) == datetime.fromisoformat(meant).replace(tzinfo=DENVER)
    assert notices == []


def test_an_observations_time_of_day_is_the_last_that_has_passed(notices):
    assert parse_time("21:04", DENVER, needs_clock=True, today=EVENING) == EVENING + timedelta(minutes=64, days=-1)
    assert parse_time("2026-05-07 21:04", DENVER, needs_clock=True) == EVENING + timedelta(minutes=64)
    assert notices == []  # nothing about spreadsheets


def test_without_a_day_shown_the_date_taken_is_named(notices):
    time = parse_time("0:00", UTC)
    assert timedelta() <= datetime.now(UTC) - time <= timedelta(days=1, minutes=1)
    assert str(time.date()) in notices[0]


@pytest.mark.parametrize("typed", ["25:00", "21:61", "tomorrows", "21"])
def test_what_is_no_time_is_refused(typed):
    with pytest.raises(InputError):
        parse_time(typed, DENVER, today=EVENING)


def test_a_day_alone_is_told_from_its_midnight():
    assert all(map(is_day_alone, ["2026-05-08", " tomorrow", "Fri 8 May 2026", "8.5.2026", "20260508"]))
    assert not any(map(is_day_alone, ["2026-05-08 00:00", "2026-05-08T18:00", "tomorrow 5am", "now", "21:00"]))
    with pytest.raises(InputError):
        parse_time("yesterday", DENVER, needs_clock=True)


@pytest.mark.parametrize(("day", "utc"), [("2026-03-08", "2026-03-08 05:00Z"), ("2026-11-01", "2026-11-01 04:00Z")])
def test_a_day_begins_also_where_the_clocks_change_at_midnight(day, utc):
    assert parse_time(day, ZoneInfo("America/Havana")) == datetime.fromisoformat(utc)


@pytest.mark.parametrize(("typed", "is_guessed"), [("26/05/08", True), ("26/05/2008", False), ("5/26/08", False)])
def test_a_year_that_could_stand_first_gets_a_notice(typed, is_guessed, notices):
    assert parse_time(f"{typed} 21:00", UTC) == datetime(2008, 5, 26, 21, tzinfo=UTC)
    assert bool(notices) == is_guessed


@pytest.mark.parametrize(
    ("typed", "is_guessed"), [("8-11", True), ("9:30-10:15", True), ("04:00-06:00", False), ("8pm-11pm", False)]
)
def test_hours_that_may_be_the_evenings_get_a_notice(typed, is_guessed, notices):
    parse_clock_span(typed)
    assert bool(notices) == is_guessed
