"""What a report is made of. Figures and tables carry themselves as files, to be saved from the page."""

import base64
import io
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from matplotlib.figure import Figure
from PIL import Image

from tarvos3d.base.language import tr
from tarvos3d.charts.figure import as_png, as_svg
from tarvos3d.formats.csv_text import csv_lines, text_cell
from tarvos3d.handouts.page import inline

MOST_ROWS = 40  # on the page; the file has them all
_PHOTO_SIDE_PX, _PHOTO_QUALITY = 1500, 82
_MARK_OF_UTF_8 = "\ufeff"  # without it, Excel misreads the degree signs


class Download(NamedTuple):
    label: str
    name: str
    address: str


@dataclass(frozen=True)
class Picture:
    caption: str
    downloads: tuple[Download, ...]
    svg: str = ""  # or else it is a photograph, and its download is what is shown
    is_wide: bool = False


@dataclass(frozen=True)
class Table:
    caption: str
    headings: tuple[str, ...]
    is_number: tuple[bool, ...]
    rows: Sequence[Sequence[str]]
    downloads: tuple[Download, ...]


class Item(NamedTuple):
    """A paragraph that begins with a few words in bold."""

    lead: str
    text: str


Part = str | Item | Table | list[Picture]  # a paragraph, or pictures that may stand side by side


def chart(name: str, figure: Figure, caption: str, is_wide: bool = False, data: Table | None = None) -> Picture:
    """`data` has the plotted numbers, to be saved but not shown."""
    svg = as_svg(figure)
    downloads = (
        _download(f"{name}.svg", "image/svg+xml", svg.encode()),
        _download(f"{name}.png", "image/png", as_png(figure)),
    )
    return Picture(caption, downloads + (data.downloads if data else ()), inline(svg, name), is_wide)


def photograph(name: str, image: Image.Image, caption: str) -> Picture:
    image.thumbnail((_PHOTO_SIDE_PX, _PHOTO_SIDE_PX), Image.Resampling.LANCZOS)
    data = io.BytesIO()
    image.save(data, "JPEG", quality=_PHOTO_QUALITY)
    return Picture(caption, (_download(f"{name}.jpg", "image/jpeg", data.getvalue()),))


def table(name: str, headings: Sequence[str], rows: Sequence[Sequence[str]], caption: str) -> Table:
    """A heading that begins with > is that of numbers. A column with nothing in it is left out."""
    kept = [column for column in range(len(headings)) if any(row[column] for row in rows)]
    is_number = tuple(headings[column].startswith(">") for column in kept)
    labels = tuple(headings[column].removeprefix(">") for column in kept)
    cells = [[row[column] for column in kept] for row in rows]
    safe = [[cell if number else text_cell(cell) for cell, number in zip(row, is_number, strict=True)] for row in cells]
    text = _MARK_OF_UTF_8 + "".join(csv_lines([labels, *safe]))
    if len(rows) > MOST_ROWS:
        caption += " " + tr(
            "These are the first {shown} of {count:,} rows. The CSV file has all.", shown=MOST_ROWS, count=len(rows)
        )
    download = _download(f"{name}.csv", "text/csv;charset=utf-8", text.encode(errors="replace"))
    return Table(caption, labels, is_number, cells[:MOST_ROWS], (download,))


def _download(name: str, kind: str, data: bytes) -> Download:
    return Download(name.rpartition(".")[2].upper(), name, f"data:{kind};base64,{base64.b64encode(data).decode()}")
