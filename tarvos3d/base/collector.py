"""Python's collector of garbage, which has nothing to find while many records are made."""

import gc
from contextlib import ContextDecorator


class CollectorPaused(ContextDecorator):
    """It would search all of the program's objects again and again, which can take a third of the time."""

    def __enter__(self) -> None:
        self._was_running = gc.isenabled()
        gc.disable()

    def __exit__(self, *_: object) -> None:
        if self._was_running:
            gc.enable()
