"""Hands freed memory back to the system."""

import ctypes
import sys


def give_back_memory() -> None:
    """The C library of most Linux systems keeps what large pictures have left behind, until it is asked."""
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)
