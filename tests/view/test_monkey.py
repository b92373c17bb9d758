"""Nothing typed or clicked can close the program."""

from tarvos3d.formats.elements.tle import tle_text
from tests.support.display import xvfb
from tests.support.satellites import KINDS
from tests.support.tables import CLEAN
from tests.support.terminal import started


def test_random_clicks_keys_and_texts_raise_nothing(tmp_path):
    (tmp_path / "all.tle").write_text("".join(map(tle_text, KINDS.values())))
    (tmp_path / "track.csv").write_text(CLEAN)
    with xvfb() as display:
        program = started("-m", "tests.support.monkey", tmp_path, 1, 150, DISPLAY=display)
        out, err = program.communicate()
    assert program.returncode == 0, err.decode()
    assert b"Unexpected fault" not in err, err.decode()
    assert int(out.split()[-1]) > 40  # different widgets were reached
