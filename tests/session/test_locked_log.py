"""A pass log that Excel has open: Windows then refuses to open it for writing."""

import errno
from pathlib import Path

import pytest

from tarvos3d import InputError, find_passes
from tarvos3d.formats.stored.pass_log import PassLog
from tests.session.test_session import DAY_S, logged_times
from tests.support.logbooks import session_of
from tests.support.satellites import ALPS, START, STATION


@pytest.fixture
def locked(monkeypatch):
    """The files that are open elsewhere."""
    paths, real_open = set(), Path.open

    def guarded_open(path, mode="r", *arguments, **keywords):
        if path in paths and "a" in mode:
            raise PermissionError(errno.EACCES, "Permission denied")
        return real_open(path, mode, *arguments, **keywords)

    monkeypatch.setattr(Path, "open", guarded_open)
    return paths


@pytest.fixture
def log(tmp_path):
    return PassLog(tmp_path / "log.csv").path


def recorded_for_a_day(log):
    session = session_of()
    session.files.record(log)
    session.world.clock.run_at(DAY_S)
    for _ in range(4):
        session.update(0.25)
    session.world.clock.paused = True
    return session


def count_in_a_day():
    return len(find_passes(STATION, ALPS, START, 1))


@pytest.mark.parametrize("is_stopped", [False, True])
def test_the_rows_are_written_once_the_log_is_free(log, locked, notices, is_stopped):
    locked.add(log)
    session = recorded_for_a_day(log)
    assert logged_times(log) == []
    assert sum("open in another program" in notice for notice in notices) == 1
    if is_stopped:
        session.files.toggle_recording()
    locked.clear()
    session.update(1)
    assert len(logged_times(log)) == count_in_a_day()
    assert list(log.parent.iterdir()) == [log]
    assert "are now in" in notices[-1]


def test_rows_that_wait_outlast_the_program(log, locked):
    locked.add(log)
    recorded_for_a_day(log)
    assert len(logged_times(log.with_name("log.waiting.csv"))) == count_in_a_day()
    locked.clear()
    assert PassLog(log).added == len(logged_times(log)) == count_in_a_day()
    assert list(log.parent.iterdir()) == [log]


def test_rows_wait_in_memory_if_nothing_can_be_written(log, locked, notices):
    spare = PassLog(log.with_name("log.waiting.csv")).path
    locked.update([log, spare])
    session = recorded_for_a_day(log)
    assert any("lost if you quit" in notice for notice in notices)
    locked.clear()
    session.update(1)
    assert len(logged_times(log)) == count_in_a_day()


def test_a_log_that_was_saved_with_other_columns_meanwhile_is_left_alone(log, locked):
    locked.add(log)
    session = recorded_for_a_day(log)
    log.write_text(saved := log.read_text().replace(",", ";") + "my own note")
    locked.clear()
    session.update(1)
    assert log.read_text() == saved
    assert len(logged_times(log.with_name("log.waiting.csv"))) == count_in_a_day()


def test_a_log_that_is_deleted_while_recording_is_begun_again(log):
    recording, passes = PassLog(log), find_passes(STATION, ALPS, START, 1)
    log.unlink()
    recording.add(passes)
    assert len(logged_times(log)) == len(passes)


def test_a_read_only_log_is_refused_at_once(log, locked, monkeypatch):
    locked.add(log)
    monkeypatch.setattr("os.access", lambda path, mode: False)
    with pytest.raises(InputError, match="cannot be written"):
        PassLog(log)
