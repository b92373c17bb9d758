"""The real process, in surroundings that are less than kind."""

import json
import shutil

import pytest

from tests.support.terminal import ROOT, started, tarvos3d

# It needs a kernel, but only a small one.
EPHEMERIS = ("-m", "tarvos3d", "ephemeris", "--model", "classic", "--format", "json")


@pytest.mark.parametrize("style", ["table", "csv"])
def test_output_piped_to_head(style):
    with started("-m", "tarvos3d", "ephemeris", "--count", 5000, "--format", style) as process:
        assert process.stdout.readline()
        process.stdout.close()
        errors = [line for line in process.stderr if not line.startswith(b"Note: ")]
        assert (process.wait(), errors) == (0, [])


@pytest.mark.parametrize(("encoding", "words"), [("ascii", "38d SE"), ("cp1252", "38° SE")])
def test_a_console_that_is_not_utf_8(encoding, words):
    process = started("-m", "tarvos3d", "passes", PYTHONIOENCODING=encoding)
    out = process.communicate()[0].decode(encoding)
    assert process.returncode == 0 and words in out and "?" not in out


def test_ctrl_c_ends_without_a_traceback(monkeypatch):
    def interrupted(*arguments, **keywords):
        raise KeyboardInterrupt

    monkeypatch.setattr("tarvos3d.cli.commands.passes.find_table", interrupted)
    result = tarvos3d("passes")
    assert (result.code, result.err.strip()) == (130, "Stopped.")


@pytest.fixture
def install(tmp_path):
    root = tmp_path / "Meine Überflüge"
    shutil.copytree(ROOT / "tarvos3d", root / "tarvos3d", ignore=shutil.ignore_patterns("__pycache__"))
    return root


def finished(process):
    out, err = process.communicate()
    assert process.returncode == 0, err
    assert json.loads(out)["points"][0]["alt_deg"] == pytest.approx(57.0422, abs=0.01)
    return err.decode()


def test_no_writable_cache_and_no_home(install):
    # A file in a folder's place stops even an administrator, whom permissions do not.
    blocked = install / "tarvos3d" / "kernels" / "__pycache__"
    blocked.touch()
    homes = dict.fromkeys(("HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR", "TARVOS3D_HOME"), str(blocked / "home"))
    assert "Compiling" in finished(started(*EPHEMERIS, root=install, **homes))


def test_two_copies_on_an_empty_cache_and_then_a_damaged_cache(install):
    def start():
        return started(*EPHEMERIS, root=install, NUMBA_CACHE_DIR=str(install / "cache"))

    assert "Compiling" in "".join([finished(process) for process in [start(), start()]])
    assert finished(start()) == ""
    for path in (install / "cache").rglob("*.nb?"):
        path.write_bytes(path.read_bytes()[:100])
    assert "Compiling" in finished(start())


def test_without_a_console_the_work_goes_on(tmp_path):
    script = """if True:
        import sys
        sys.stdout = sys.stderr = None  # as under pythonw.exe
        from tarvos3d.cli import main, output
        output.use_safe_streams()
        output.announce("Pass of the ISS")
        sys.exit(main.run(["passes", "--format", "csv"]) or main.run(["fit", "-o", sys.argv[1]]))
    """
    with started("-c", script, tmp_path / "fit.txt") as process:
        assert process.wait() == 0
    assert "Inclination" in (tmp_path / "fit.txt").read_text(encoding="utf-8")


def test_without_the_star_solver_only_photographs_are_refused(tmp_path):
    """As on an Intel Mac."""
    (photo := tmp_path / "IMG_1.JPG").touch()
    script = "import sys; sys.modules['tetra3rs'] = None; import tarvos3d.view.app, tarvos3d.__main__"
    for arguments, code in ((["fit"], 0), (["measure", photo], 2), (["fit", photo], 2)):
        process = started("-c", script, *arguments)
        errors = process.communicate()[1].decode()
        assert (process.returncode, "Intel Macs" in errors) == (code, code == 2), errors
