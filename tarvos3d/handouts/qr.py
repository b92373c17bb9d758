"""A calendar event as a QR code. The code holds the event itself, so there is no server."""

from itertools import groupby
from typing import NamedTuple

from tarvos3d.formats.results.ics import Event, scannable

_QUIET_MODULES = 4  # the white border that the standard asks for


class Code(NamedTuple):
    side: int  # in modules, with the border
    runs: list[tuple[int, int, int]]  # of dark modules: the row, the first column and the length


def code_of(event: Event) -> Code:
    import segno

    # The least correction gives the coarsest code, and a screen has no smudges.
    symbol = segno.make_qr(scannable(event).encode(errors="replace"), error="L")
    rows, runs = list(symbol.matrix_iter(border=_QUIET_MODULES)), []
    for row, modules in enumerate(rows):
        column = 0
        for is_dark, run in groupby(modules):
            length = len(list(run))
            if is_dark:
                runs.append((row, column, length))
            column += length
    return Code(len(rows), runs)
