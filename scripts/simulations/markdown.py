"""Figures and tables as text. A figure of no cases is a dash."""

from collections.abc import Iterable, Sequence

import numpy as np

NOTHING = "–"
_WHOLE_FROM = 10


def table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [headings, ["---"] * len(headings), *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def share(flags: Sequence[float]) -> str:
    """The mean of flags or chances, in percent."""
    return f"{np.mean(flags):.0%}" if len(flags) else NOTHING


def count_and_share(flags: Sequence[bool]) -> str:
    return f"{sum(flags)} of {len(flags)} ({np.mean(flags):.1%})" if len(flags) else NOTHING


def median(values: Sequence[float], unit: str = "") -> str:
    return _quantile(values, 0.5, unit)


def nine_in_ten(values: Sequence[float], unit: str = "") -> str:
    return _quantile(values, 0.9, unit)


def figure(value: float, unit: str = "") -> str:
    """Two digits, or as many as stand before the point."""
    return f"{value:,.0f}{unit}" if round(value, 1) >= _WHOLE_FROM else f"{value:#.2g}{unit}"


def _quantile(values: Sequence[float], fraction: float, unit: str) -> str:
    if not len(values):
        return NOTHING
    # Without interpolation, which an infinite error would spoil.
    return figure(np.quantile(values, fraction, method="inverted_cdf"), unit)
