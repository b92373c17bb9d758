import shutil

from tests.support.terminal import ROOT, started

CALL = "import numpy as n, tarvos3d.kernels.rotation as k; k.search_rotation_axes(n.ones(3), 1.0, n.empty((2, 3)))"


def test_a_change_in_what_a_kernel_takes_in_renews_its_cache(tmp_path):
    shutil.copytree(ROOT / "tarvos3d", tmp_path / "tarvos3d", ignore=shutil.ignore_patterns("__pycache__"))

    def compiles():
        process = started("-c", CALL, root=tmp_path, NUMBA_CACHE_DIR=str(tmp_path / "cache"))
        _, err = process.communicate()
        assert process.returncode == 0, err
        return b"Compiling" in err

    assert compiles() and not compiles()
    for other_file in ("kernels/search/arc.py", "base/earth.py"):
        with (tmp_path / "tarvos3d" / other_file).open("a") as file:
            file.write("# changed\n")
        assert compiles()
