"""Spreads kernels over the cores.

Numba's own parallel loops may abort the program when two threads start one, unless TBB or OpenMP is installed. Plain
threads are safe everywhere. Each piece of work has its own, so a frame never queues behind a background job.
"""

import os
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from typing import TypeVar

Piece = TypeVar("Piece")
Result = TypeVar("Result")

_MOST_THREADS = 8  # more would only wait for the interpreter's lock
_AHEAD = 2  # pieces for each thread: enough to keep it busy, and few to wait for when the caller stops early


def thread_count() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST_THREADS)


def on_every_core(work: Callable[[Piece], Result], pieces: Sequence[Piece]) -> Iterator[Result]:
    """Works like `map`. The caller cuts the pieces, so the results do not depend on the number of threads."""
    threads = thread_count() if len(pieces) > 1 else 1
    if threads == 1:
        yield from map(work, pieces)
        return
    from concurrent.futures import ThreadPoolExecutor

    # Any compiling happens here, where Ctrl+C can stop it.
    result, waiting = work(pieces[0]), iter(pieces[1:])
    with ThreadPoolExecutor(threads) as pool:
        started = deque(pool.submit(work, piece) for piece in islice(waiting, _AHEAD * threads))
        yield result
        while started:
            result = started.popleft().result()
            started.extend(pool.submit(work, piece) for piece in islice(waiting, 1))
            yield result


@contextmanager
def meanwhile(work: Callable[[], None], is_long: bool) -> Iterator[None]:
    """The work is done by the end of the block: on another core if it is long."""
    if not is_long or thread_count() == 1:
        work()
        yield
        return
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(1) as pool:
        started = pool.submit(work)
        yield
        started.result()
