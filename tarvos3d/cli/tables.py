"""Aligned columns for the terminal. They are plain text, to be quick for a catalogue's 70,000 passes a day."""

from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta, tzinfo

import click

from tarvos3d.base.language import tr, trc, trn
from tarvos3d.base.text import one_line
from tarvos3d.inputs.places import place_at
from tarvos3d.measurements.observation import Observation
from tarvos3d.sky.site import Site


def heading(text: str) -> str:
    return click.style(one_line(text), bold=True)


def table(headings: Sequence[str], rows: Sequence[Sequence[str]], marked: Sequence[bool] = ()) -> Iterator[str]:
    """The lines of a table.

    A heading that starts with > aligns to the right. Marked rows stand out, and empty columns go.
    """
    cells = [[cell if cell.isprintable() else one_line(cell) for cell in row] for row in rows]
    layout = _layout(headings, cells)
    top = layout.format(*(title.lstrip(">") for title in headings))
    yield click.style(top.rstrip(), bold=True)
    yield click.style("─" * len(top), dim=True)
    for index, row in enumerate(cells):
        line = layout.format(*row).rstrip()
        yield click.style(line, fg="green") if marked and marked[index] else line


def _layout(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    """A format string for one row, such as "{0:<10}  {2:>5}"."""
    columns = []
    for index, title in enumerate(headings):
        widest_cell = max((len(row[index]) for row in rows), default=0)
        if widest_cell:
            alignment = ">" if title.startswith(">") else "<"
            width = max(widest_cell, len(title.lstrip(">")))
            columns.append(f"{{{index}:{alignment}{width}}}")
    return "  ".join(columns)


def full_time(time: datetime, zone: tzinfo, decimals: int = 0) -> str:
    """A date and time, such as 2021-09-18 20:55:20, rounded to up to three decimals."""
    half_a_digit = timedelta(seconds=0.5 / 10**decimals)
    shown = (time + half_a_digit).astimezone(zone).replace(tzinfo=None)
    whole, _, fraction = shown.isoformat(" ", "milliseconds").partition(".")
    return f"{whole}.{fraction[:decimals]}" if decimals else whole


def site_text(site: Site) -> str:
    """The site with its nearest town, so that a wrong sign or a swapped pair shows."""
    return f"{site} ({place_at(site).label})"


def observed_from(observations: Sequence[Observation], zone: tzinfo) -> Iterator[str]:
    """The lines above a table of observations."""
    sites = list(dict.fromkeys(observation.site for observation in observations if observation.site))
    title = trn("{count} observation", "{count} observations", len(observations))
    if len(sites) == 1:
        title = trc("a heading", "{observations} from {site}", observations=title, site=site_text(sites[0]))
    elif sites:
        title = tr("{observations} from {count} sites", observations=title, count=len(sites))
    yield heading(title)
    yield tr("Times in {zone}", zone=zone)
