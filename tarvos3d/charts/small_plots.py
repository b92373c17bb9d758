"""Plots of one thing each, small enough for a phone and for two side by side on paper."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from tarvos3d.charts.figure import ACCENT, FAINT, INK, SECOND, label, new_figure

_SIZE_IN = 3.6, 2.4
_LETTERS_PT = 8.5
_BAR_DAYS = 0.4  # the width of each of a day's two bars


def differences(x: ArrayLike, y: ArrayLike, sigmas: ArrayLike | None, x_label: str, y_label: str) -> Figure:
    """Points round a line at zero, with error bars if there are `sigmas`."""
    figure, axes = _labelled(x_label, y_label)
    axes.axhline(0, color=INK, linewidth=0.8)
    axes.errorbar(x, y, sigmas, fmt="o", color=SECOND, ecolor=FAINT, elinewidth=1, markersize=4)
    return figure


def daily_counts(counts: Sequence[tuple[int, int]], names: tuple[str, str], x_label: str, y_label: str) -> Figure:
    """Two bars for each day."""
    figure, axes = _labelled(x_label, y_label)
    days = np.arange(1, len(counts) + 1)
    for side, heights, name, colour in zip((-1, 1), np.transpose(counts), names, (ACCENT, SECOND), strict=True):
        axes.bar(days + side * _BAR_DAYS / 2, heights, _BAR_DAYS, color=colour, label=name)
    axes.margins(y=0.3)
    axes.yaxis.set_major_locator(MaxNLocator(5, integer=True))
    axes.legend(frameon=False, ncols=2, loc="upper right", fontsize=_LETTERS_PT)
    return figure


def _labelled(x_label: str, y_label: str) -> tuple[Figure, Axes]:
    figure = new_figure(*_SIZE_IN)
    axes = figure.add_subplot()
    label(axes, "", x_label, y_label)
    axes.tick_params(labelsize=_LETTERS_PT)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    for axis in (axes.xaxis, axes.yaxis):
        axis.label.set_fontsize(_LETTERS_PT)
    return figure, axes
