"""Puts texts together, as bytes. Text k of a table is its characters from `starts[k]` up to `starts[k + 1]`."""

import numpy as np

from tarvos3d.base.arrays import Bytes, Indices
from tarvos3d.kernels.compiling import kernel


@kernel
def add_lengths(starts: Indices, picks: Indices, lengths: Indices) -> None:
    """Add to each row's length that of the text that it picks."""
    for row in range(len(picks)):
        lengths[row] += starts[picks[row] + 1] - starts[picks[row]]


@kernel
def append_texts(characters: Bytes, starts: Indices, picks: Indices, joined: Bytes, ends: Indices) -> None:
    """Write the text that each row picks at that row's end in `joined`, and move the end on."""
    for row in range(len(picks)):
        first, length = starts[picks[row]], starts[picks[row] + 1] - starts[picks[row]]
        source, target = np.uint64(first), np.uint64(ends[row])  # unsigned, which saves a test for each character
        for place in range(np.uint64(length)):
            joined[target + place] = characters[source + place]
        ends[row] += length
