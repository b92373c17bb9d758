"""The decorators for compiled code. Numba takes half a second to import, so that waits for a kernel's first call."""

import threading
from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

import numpy as np

Function = TypeVar("Function", bound=Callable[..., Any])

# Not numba's whole `fastmath`: NaN marks a decayed satellite, and must survive.
_OPTIONS: dict[str, Any] = {"fastmath": {"contract"}, "error_model": "numpy"}
_waiting_parts: list[Callable[..., Any]] = []
_lock = threading.Lock()


def constants(*numbers: int) -> list[int]:
    """Numbers to pass to a `part`. For each plain int, numba would compile that part once more."""
    return list(np.array(numbers))


def kernel(function: Function) -> Function:
    """A loop that Python calls. It is compiled on first use, and cached on disk wherever that is possible."""
    compiled = None

    @wraps(function)
    def call(*arguments: Any) -> Any:
        nonlocal compiled
        if compiled is None:
            compiled = _handed_to_numba(function)
        return compiled(*arguments)

    return cast(Function, call)


def part(function: Function) -> Function:
    """A piece that only kernels call. It is cached inside them."""
    _waiting_parts.append(function)
    return function


def _handed_to_numba(function: Callable[..., Any]) -> Any:
    with _lock:
        import numba.extending

        from tarvos3d.kernels.caching import keep_on_disk

        while _waiting_parts:
            numba.extending.register_jitable(no_cfunc_wrapper=True, **_OPTIONS)(_waiting_parts.pop())
        compiled = numba.njit(function, nogil=True, **_OPTIONS)
        keep_on_disk(compiled)
        return compiled
