"""How long work reports its progress."""

from collections.abc import Callable

Progress = Callable[[int, int], None]  # steps done, steps in all


def no_progress(done: int, total: int) -> None:
    """A `Progress` for callers that show none."""
