"""The decorators for compiled code. Numba takes half a second to import, so that waits for a kernel's first call."""

import threading
from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from typing import Any, TypeVar, cast

import numpy as np

Function = TypeVar("Function", bound=Callable[..., Any])

# Not numba's whole `fastmath`: NaN marks a decayed satellite, and must survive.
_OPTIONS: dict[str, Any] = {"fastmath": {"contract"}, "error_model": "numpy", "no_cfunc_wrapper": True}
# Without numba's runtime a part counts no references to its arrays, which would take longer than its arithmetic.
_PART_OPTIONS = {**_OPTIONS, "_nrt": False}
_waiting_parts: list[tuple[Callable[..., Any], bool]] = []  # each with whether it is inlined
_dispatchers: dict[Callable[..., Any], Any] = {}
_lock = threading.Lock()


def constants(*numbers: int) -> list[int]:
    """Numbers to pass to a `part`. For each plain int, numba would compile that part once more."""
    return list(np.array(numbers))


def kernel(function: Function) -> Function:
    """A loop that Python calls. It is compiled on first use, and cached on disk wherever that is possible.

    It frees the interpreter's lock and starts no threads, so any number of threads may call it at once.
    """

    @wraps(function)
    def call(*arguments: Any) -> Any:
        if function not in _dispatchers:
            _hand_to_numba(function)
        return _dispatchers[function](*arguments)

    return cast(Function, call)


def part(function: Function) -> Function:
    """A piece of a kernel. It is cached inside it, and can make no arrays. For Python it stays a plain function."""
    _waiting_parts.append((function, False))
    return function


def inlined(function: Function) -> Function:
    """A part that is written out wherever it is called: a loop with a call in it cannot use vector instructions.

    LLVM does the writing out. Numba's own `inline="always"` compiles more slowly, and makes SGP4 wrong.
    """
    _waiting_parts.append((function, True))
    return function


def _hand_to_numba(function: Callable[..., Any]) -> None:
    with _lock:
        if function in _dispatchers:  # another thread was first
            return
        import numba.extending

        for_kernel, for_part = _compilers()
        while _waiting_parts:
            piece, is_inlined = _waiting_parts.pop()
            numba.extending.register_jitable(forceinline=is_inlined, pipeline_class=for_part, **_PART_OPTIONS)(piece)
        compiled = numba.njit(function, nogil=True, pipeline_class=for_kernel, **_OPTIONS)
        try:
            from tarvos3d.kernels.caching import keep_on_disk

            keep_on_disk(compiled)
        except (ImportError, AttributeError, TypeError):
            with suppress(RuntimeError):  # no folder can be written
                compiled = numba.njit(function, nogil=True, cache=True, pipeline_class=for_kernel, **_OPTIONS)
        _dispatchers[function] = compiled


def _compilers() -> tuple[Any, Any]:
    """For kernels and for parts. None is numba's own."""
    try:
        from tarvos3d.kernels.linking import compilers

        return compilers()
    except (ImportError, AttributeError):
        return None, None
