from tests.support.terminal import started

# A kernel with parts, inlined parts and a loop over lanes. It prints the positions of two orbits,
# and how often its code names a vector.
STATES = """
import numpy as np
from tarvos3d.orbits.propagator import Propagator
table = np.array([[0, 15.5, 0.001, 51.6, 10, 20, 30, 1e-4], [0, 12.1, 0.1, 98.0, 200, 300, 40, 2e-5]])
print(*Propagator(table).states_at(np.arange(5) * 40_000.0)[0].ravel())
from tarvos3d.kernels.compiling import _dispatchers
from tarvos3d.kernels.sgp4.states import fill_at_shared_times
(code,) = _dispatchers[fill_at_shared_times.__wrapped__].inspect_llvm().values()
print(code.count(" x double>"))
"""
AS_IF_NUMBA_HAD_CHANGED = """
import tarvos3d.kernels.linking as linking
linking._RELIED_ON += ((linking.JITCodeLibrary, "_gone"),)
linking.KernelCompiler.compile_extra = linking.PartCompiler.compile_extra = None
"""
NUMBA_IS_AS_IT_WAS = """
import numba
from tarvos3d.kernels.compiling import _compilers
assert None not in _compilers()
assert numba.types.BaseFunction.get_call_type.__module__.startswith("numba")
"""


def test_numbas_own_compiler_stands_in_and_gives_the_same_positions_with_as_many_vectors(tmp_path):
    codes = STATES + NUMBA_IS_AS_IT_WAS, AS_IF_NUMBA_HAD_CHANGED + STATES
    runs = [started("-c", code, NUMBA_CACHE_DIR=str(tmp_path / str(place))) for place, code in enumerate(codes)]
    outputs = [run.communicate() for run in runs]
    assert [run.returncode for run in runs] == [0, 0], outputs
    (*ours_km, our_vectors), (*numbas_km, numbas_vectors) = (
        [float(word) for word in out.split()] for out, _ in outputs
    )
    assert our_vectors >= 0.9 * numbas_vectors
    assert len(ours_km) == 30
    assert all(abs(ours - numbas) < 1e-6 for ours, numbas in zip(ours_km, numbas_km, strict=True))
