"""What all charts share. No pyplot, so no window system is needed."""

import base64
import io
import math
import re
import threading
import warnings
from pathlib import Path

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from PIL import Image

from tarvos3d.base.files import write_atomically

INK = "#1c2433"
ACCENT = "#d9730d"  # orange
SECOND = "#2b6cb0"  # blue
FAINT = "#9aa3b2"
MOST_PANELS = 12
PANEL_WIDTH_IN = 4.3
_MOST_COLUMNS = 3
_DOTS_PER_INCH = 130
_PRINT_DOTS_PER_INCH = 220
_JPEG_QUALITY = 85
_PAINTING = re.compile(r"data:image/png;base64,([^\"]+)")
_NO_METADATA = dict.fromkeys(("Creator", "Date", "Format", "Type"))
_SETTINGS = threading.Lock()  # matplotlib has one set for all threads


def new_figure(width_in: float, height_in: float) -> Figure:
    return Figure((width_in, height_in), dpi=_DOTS_PER_INCH, layout="constrained")


def grid_for(panel_count: int) -> tuple[int, int]:
    """The rows and columns. Without any panel, there is room for one."""
    count = max(panel_count, 1)
    return math.ceil(count / _MOST_COLUMNS), min(count, _MOST_COLUMNS)


def label(axes: Axes, title: str, x: str, y: str) -> None:
    axes.set(xlabel=x, ylabel=y)
    axes.set_title(title, loc="left", color=INK)
    axes.grid(color=FAINT, alpha=0.3)
    axes.set_axisbelow(True)
    axes.spines[["top", "right"]].set_visible(False)


def as_svg(figure: Figure) -> str:
    """Just the element, with its letters as text."""
    picture = io.StringIO()
    with _SETTINGS, matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "tarvos3d"}):
        figure.savefig(picture, format="svg", dpi=_PRINT_DOTS_PER_INCH, metadata=_NO_METADATA)
    text = picture.getvalue()
    return _PAINTING.sub(_as_jpeg, text[text.index("<svg") :])


def _as_jpeg(painting: re.Match[str]) -> str:
    """As PNG, the Earth would make a page ten times as large."""
    data = io.BytesIO()
    Image.open(io.BytesIO(base64.b64decode(painting[1]))).convert("RGB").save(data, "JPEG", quality=_JPEG_QUALITY)
    return f"data:image/jpeg;base64,{base64.b64encode(data.getvalue()).decode()}"


def as_png(figure: Figure) -> bytes:
    """A drawing gets 256 colours, which makes it a third of the size. A painting keeps all."""
    drawn, picture = io.BytesIO(), io.BytesIO()
    figure.savefig(drawn, format="tiff", dpi=_PRINT_DOTS_PER_INCH)
    colours = Image.open(drawn).convert("RGB")
    if not any(axes.images for axes in figure.axes):
        colours = colours.quantize(method=Image.Quantize.MAXCOVERAGE)
    colours.save(picture, "PNG", dpi=(_PRINT_DOTS_PER_INCH, _PRINT_DOTS_PER_INCH))
    return picture.getvalue()


def save(figure: Figure, path: Path) -> None:
    picture = io.BytesIO()
    with warnings.catch_warnings(action="ignore"):  # about letters of a name that the font lacks
        figure.savefig(picture, format=path.suffix[1:].lower())
    write_atomically(path, picture.getvalue())
