"""A prediction beside published elements."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
from matplotlib.ticker import MaxNLocator

from tarvos3d.base.language import to_translate, tr
from tarvos3d.charts.figure import ACCENT, INK, SECOND, label, new_figure, save
from tarvos3d.passes.comparison import Pair

_DIFFERENCES = (
    ("time_difference_s", to_translate("Time of the culmination"), "s"),
    ("alt_difference_deg", to_translate("Altitude of the culmination"), "°"),
    ("az_difference_deg", to_translate("Azimuth of the culmination"), "°"),
)
_BAR_DAYS = 0.4  # the width of each of a day's two bars


def draw_comparison(path: Path, pairs: Sequence[Pair], counts: Sequence[tuple[int, int]], start: datetime) -> None:
    figure = new_figure(11, 7)
    per_day, *others = figure.subplots(2, 2).flat
    days = np.arange(1, len(counts) + 1)
    predicted, reference = np.transpose(counts)
    per_day.bar(days - _BAR_DAYS / 2, predicted, _BAR_DAYS, color=ACCENT, label=tr("Predicted"))
    per_day.bar(days + _BAR_DAYS / 2, reference, _BAR_DAYS, color=SECOND, label=tr("Reference"))
    per_day.margins(y=0.2)
    per_day.legend(frameon=False, ncols=2, loc="upper right")
    for axis in (per_day.xaxis, per_day.yaxis):
        axis.set_major_locator(MaxNLocator(integer=True))
    label(per_day, tr("Passes per day"), tr("Day"), tr("Passes"))
    shared = [pair for pair in pairs if not pair.only_in]
    elapsed_days = [(pair.time - start) / timedelta(days=1) for pair in shared]
    for axes, (attribute, title, unit) in zip(others, _DIFFERENCES, strict=True):
        axes.axhline(0, color=INK, linewidth=0.8)
        axes.plot(elapsed_days, [getattr(pair, attribute) for pair in shared], "o", color=ACCENT)
        label(axes, tr(title), tr("Days from the start"), tr("Predicted less reference, {unit}", unit=unit))
    save(figure, path)
