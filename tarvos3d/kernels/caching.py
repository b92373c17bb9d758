"""A cache for compiled kernels that survives damage and loads quickly.

It builds on private parts of numba. Where those have changed, `compiling` falls back to numba's own cache.
"""

import zlib
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from numba.core.caching import CompileResultCacheImpl, FunctionCache
from numba.core.runtime import rtsys

from tarvos3d.base import earth
from tarvos3d.base.errors import notify_of_wait
from tarvos3d.base.language import tr

_RELIED_ON = (
    (FunctionCache, "_impl_class"),
    (FunctionCache, "_load_overload"),
    (FunctionCache, "_index_key"),
    (FunctionCache, "flush"),
    (CompileResultCacheImpl, "reduce"),
    (rtsys, "initialize"),
)


class _LeanEntry(CompileResultCacheImpl):
    def reduce(self, cres: Any) -> tuple[Any, ...]:
        # Kernels touch no Python objects, so they need no environments of the numba functions that they call. Loading
        # those would import numba's whole array and text support.
        *entry, _environments = super().reduce(cres)
        return *entry, ()


class _ForgivingCache(FunctionCache):
    """A damaged cache or a full disk costs a compilation, not the run."""

    _impl_class = _LeanEntry

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            # Numba would first import its whole compiler and scipy.linalg: half a second that loading does not need.
            rtsys.initialize(target_context)
            compiled = self._load_overload(sig, target_context)
        except Exception:  # unpickling a cut file can raise nearly anything
            compiled = None
            with suppress(OSError):
                self.flush()
        if compiled is None:
            _announce(tr("This takes some seconds, once for each kind of work."))
        return compiled

    def _index_key(self, sig: Any, codegen: Any) -> Any:
        # Numba notices only a change in a kernel's own file, not in the parts and constants that it takes in.
        return super()._index_key(sig, codegen), _fingerprint()

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(OSError, TypeError, ValueError):  # the last two, if numba's entries have another form
            super().save_overload(sig, data)


@cache
def _fingerprint() -> int:
    here = Path(__file__).parent
    return zlib.crc32(b"".join(path.read_bytes() for path in [*sorted(here.rglob("*.py")), Path(earth.__file__)]))


@cache
def _announce(outlook: str) -> None:
    notify_of_wait(tr("Compiling the orbit routines for this computer. {outlook}", outlook=outlook))


def keep_on_disk(compiled: Any) -> None:
    """Raises AttributeError if a part of numba that this module relies on is gone."""
    for owner, name in (*_RELIED_ON, (compiled, "_cache")):
        getattr(owner, name)
    try:
        compiled._cache = _ForgivingCache(compiled.py_func)  # as `cache=True` does, with numba's own class
    except RuntimeError:
        _announce(tr("No cache folder can be written, so this takes a few seconds at every start."))
