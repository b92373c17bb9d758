import shutil

import pytest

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


@pytest.mark.parametrize("change", ["del c.CompileResultCacheImpl", "del type(rtsys).initialize"])
def test_numbas_own_cache_stands_in_when_its_private_parts_change(change, tmp_path):
    # Numba needs these itself, so they are gone only while a kernel is handed to it.
    code = f"""
import numba.core.caching as c, numba.extending, tarvos3d.kernels.compiling as ours
from numba.core.runtime import rtsys
def hand_over(function, original=ours._hand_to_numba, kept=(c.CompileResultCacheImpl, type(rtsys).initialize)):
    {change}
    original(function)
    c.CompileResultCacheImpl, type(rtsys).initialize = kept
ours._hand_to_numba = hand_over
{CALL}
print(sum(sum(kernel.stats.cache_hits.values()) for kernel in ours._dispatchers.values()))
"""
    runs = [started("-c", code, NUMBA_CACHE_DIR=str(tmp_path)).communicate() for _ in range(2)]
    assert [(out.strip(), err) for out, err in runs] == [(b"0", b""), (b"1", b"")]
