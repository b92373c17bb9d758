"""Many texts as one array of bytes, to be joined without a Python object for each."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from tarvos3d.base.arrays import Bytes, Indices
from tarvos3d.kernels.joining import add_lengths, append_texts


@dataclass(eq=False)
class Texts:
    """Text k runs from `starts[k]` up to `starts[k + 1]`."""

    characters: Bytes
    starts: Indices

    @classmethod
    def of(cls, texts: Iterable[str]) -> "Texts":
        """Packs texts, which must be ASCII."""
        listed = list(texts)
        characters = np.frombuffer(bytearray("".join(listed), "ascii"), np.uint8)
        return cls(characters, np.cumsum([0, *map(len, listed)], dtype=np.int64))

    def __len__(self) -> int:
        return len(self.starts) - 1

    def grouped(self, group_starts: Indices) -> "Texts":
        """One text for each run of neighbours."""
        return Texts(self.characters, self.starts[group_starts])

    def with_last(self, text: str) -> "Texts":
        last = Texts.of([text])
        return Texts(np.append(self.characters, last.characters), np.append(self.starts, self.starts[-1] + len(text)))

    def whole(self) -> str:
        return str(self.characters.data, "ascii")


Column = tuple[Texts, Indices]  # and which of them each row has


def joined(count: int, *columns: Column | str) -> Texts:
    """A text for each of `count` rows, from their columns in turn. A plain string is the same in every row."""
    firsts = np.zeros(count, np.int64)
    picked = [(Texts.of([column]), firsts) if isinstance(column, str) else column for column in columns]
    picked = [(texts, np.ascontiguousarray(picks, np.int64)) for texts, picks in picked]
    lengths = np.zeros(count, np.int64)
    for texts, picks in picked:
        add_lengths(texts.starts, picks, lengths)
    starts = np.append(0, lengths.cumsum())
    characters, ends = np.empty(starts[-1], np.uint8), starts[:-1].copy()
    for texts, picks in picked:
        append_texts(texts.characters, texts.starts, picks, characters, ends)
    return Texts(characters, starts)
