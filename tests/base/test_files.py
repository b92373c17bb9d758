import errno
import os

import pytest

from tarvos3d import InputError
from tarvos3d.base.files import write_atomically
from tests.support.terminal import started


@pytest.fixture
def kept(tmp_path):
    (tmp_path / "Überflüge 1.csv").write_text("old")
    return tmp_path / "Überflüge 1.csv"


def test_a_file_is_replaced_whole_with_its_own_line_ends(kept):
    write_atomically(kept, iter(["ä\r\n", "b\n"]))
    assert [path.read_bytes() for path in kept.parent.iterdir()] == ["ä\r\nb\n".encode()]


def test_a_full_disk_leaves_the_old_file(kept, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match=r"No space left.*free some space"):
        write_atomically(kept, "new")
    assert [path.read_text() for path in kept.parent.iterdir()] == ["old"]


def test_ctrl_c_leaves_the_old_file(kept):
    def interrupted():
        yield "new" * 100_000
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        write_atomically(kept, interrupted())
    assert [path.read_text() for path in kept.parent.iterdir()] == ["old"]


def test_a_kill_leaves_the_old_file(kept):
    script = "import os, sys, tarvos3d.base.files as f\n"
    script += "f.write_atomically(sys.argv[1], ('new' * 9999 if row < 9 else os._exit(9) for row in range(10)))"
    with started("-c", script, kept) as process:
        assert process.wait() == 9
    assert kept.read_text() == "old"
