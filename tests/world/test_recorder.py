"""Recording that begins in mid-pass."""

from tarvos3d import find_passes
from tarvos3d.formats.stored.pass_log import LogFile, PassLog
from tarvos3d.world.recorder import Recorder
from tests.support.satellites import ALPS, START, STATION


def test_the_pass_under_way_is_logged_once_when_recording_starts(tmp_path):
    under_way, recorder = find_passes(STATION, ALPS, START, 1)[:1], Recorder(announce=lambda text: None)
    recorder.run_through(under_way)
    recorder.start(PassLog(tmp_path / "log.csv"))
    for _ in range(2):
        recorder.run_through(under_way)
    assert len(LogFile(tmp_path / "log.csv").read()) == 1
