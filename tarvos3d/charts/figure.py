"""What all charts share. No pyplot, so no window system is needed."""

import io
import warnings
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from tarvos3d.base.files import write_atomically

INK, ACCENT, SECOND, FAINT = "#1c2433", "#d9730d", "#2b6cb0", "#9aa3b2"


def new_figure(width_in: float, height_in: float) -> Figure:
    return Figure((width_in, height_in), dpi=130, layout="constrained")


def label(axes: Axes, title: str, x: str, y: str) -> None:
    axes.set(xlabel=x, ylabel=y)
    axes.set_title(title, loc="left", color=INK)
    axes.grid(color=FAINT, alpha=0.3)
    axes.set_axisbelow(True)
    axes.spines[["top", "right"]].set_visible(False)


def save(figure: Figure, path: Path) -> None:
    picture = io.BytesIO()
    with warnings.catch_warnings(action="ignore"):  # about letters of a name that the font lacks
        figure.savefig(picture, format=path.suffix[1:].lower())
    write_atomically(path, picture.getvalue())
