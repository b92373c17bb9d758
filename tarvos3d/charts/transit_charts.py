"""The path of each transit over its disc."""

import textwrap
from collections.abc import Sequence
from datetime import tzinfo
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from tarvos3d.base.errors import notify
from tarvos3d.base.language import tr
from tarvos3d.base.text import one_line
from tarvos3d.charts.figure import ACCENT, FAINT, INK, MOST_PANELS, PANEL_WIDTH_IN, SECOND, grid_for, new_figure, save
from tarvos3d.passes.transits.paths import DiscPath, disc_path, lit_outline_deg
from tarvos3d.passes.transits.records import SUN, Transit
from tarvos3d.sky.site import Site, compass_text
from tarvos3d.wording.transits import SUN_WARNING, crossing_text, distance_text, transit_heading, transit_warning

_SUN_COLOUR, _MOON_COLOUR, _WARNING_COLOUR = "#ffe08a", "#f1f2f4", "#b3261e"
_HALF_FIELD_DEG = 0.5
_SHEET_SIDE_IN = 4.6
_DARK_GREY, _LIGHT_GREY = "#999999", "#eeeeee"
_ARROW_ROW = 44  # of a path: just beyond the disc
_LETTERS_PER_INCH = 12
_PANEL_HEIGHT_IN = 4.8
_LEAST_WIDTH_IN, _TEXT_HEIGHT_IN = 6.5, 1.1  # for the title and the warning


def draw_transits(path: Path, transits: Sequence[Transit], site: Site, zone: tzinfo) -> None:
    best = sorted(transits, key=lambda transit: transit.separation_deg)[:MOST_PANELS]
    if len(best) < len(transits):
        notify(
            tr("The chart shows the {shown} closest of the {count:,} transits.", shown=len(best), count=len(transits))
        )
    rows, columns = grid_for(len(best))
    width_in = max(PANEL_WIDTH_IN * columns, _LEAST_WIDTH_IN)
    figure = new_figure(width_in, _PANEL_HEIGHT_IN * rows + _TEXT_HEIGHT_IN)
    key = tr("Orange: from the site. Dashed: from the centre line. The zenith is up.") if best else tr("No transits.")
    figure.suptitle(tr("From {site}, times in {zone}", site=site, zone=zone) + f"\n{key}", color=INK, fontsize=11)
    if any(map(transit_warning, best)):
        warning = textwrap.fill(tr(SUN_WARNING), round(_LETTERS_PER_INCH * width_in))
        figure.supxlabel(warning, color=_WARNING_COLOUR, fontsize=10)
    for place, transit in enumerate(sorted(best, key=lambda transit: transit.time), 1):
        axes = figure.add_subplot(rows, columns, place)
        _draw_transit(axes, transit)
        axes.set_title(one_line(transit_heading(transit, zone)), fontsize=10, color=INK, parse_math=False)
        axes.set_xlabel(_caption(transit), fontsize=9, color=INK)
    save(figure, path)


def disc_in_black(transit: Transit) -> Figure:
    """One transit, for a sheet."""
    figure = new_figure(_SHEET_SIDE_IN, _SHEET_SIDE_IN)
    _draw_transit(figure.add_subplot(), transit, in_black=True)
    return figure


def _draw_transit(axes: Axes, transit: Transit, in_black: bool = False) -> None:
    sun, moon, faint, here, there = _SUN_COLOUR, _MOON_COLOUR, FAINT, ACCENT, SECOND
    if in_black:
        sun, moon, faint, here, there = _LIGHT_GREY, _LIGHT_GREY, _DARK_GREY, "black", "black"
    field_deg = -_HALF_FIELD_DEG, _HALF_FIELD_DEG
    axes.set(xlim=field_deg, ylim=field_deg, aspect="equal", xticks=[], yticks=[])
    axes.spines[:].set_color(faint)
    path = disc_path(transit)
    axes.add_patch(Circle((0, 0), path.radius_deg, facecolor=sun if transit.body == SUN else faint, edgecolor=faint))
    if transit.body != SUN:
        axes.fill(*lit_outline_deg(path).T, color=moon, linewidth=0)
    if transit.centre_line:
        _draw_path(axes, disc_path(transit, from_centre_line=True), there, "--")
    _draw_path(axes, path, here, "-")


def _draw_path(axes: Axes, path: DiscPath, colour: str, style: str) -> None:
    axes.plot(*path.places_deg.T, color=colour, linestyle=style, linewidth=1.6)
    tail, head = path.places_deg[_ARROW_ROW : _ARROW_ROW + 2]
    if np.abs(head).max() < _HALF_FIELD_DEG:
        axes.annotate("", tuple(head), tuple(tail), arrowprops={"arrowstyle": "-|>", "color": colour})


def _caption(transit: Transit) -> str:
    alt_deg, compass = transit.alt_deg, compass_text(transit.az_deg)
    if transit.crosses:
        lines = [
            tr(
                "{alt_deg:.0f}° up {compass}, lasts {duration}",
                alt_deg=alt_deg,
                compass=compass,
                duration=crossing_text(transit.duration_s),
            )
        ]
    else:
        lines = [
            tr(
                "{alt_deg:.0f}° up {compass}, {separation_deg:.2f}° from the centre",
                alt_deg=alt_deg,
                compass=compass,
                separation_deg=transit.separation_deg,
            )
        ]
    if transit.behind_horizon:
        lines[0] = tr("{where}, behind your horizon", where=lines[0])
    if line := transit.centre_line:
        doubt = "" if line.sigma_km is None else f", ± {distance_text(line.sigma_km)}"
        lines.append(
            tr(
                "Centre line {distance} {compass}",
                distance=distance_text(line.distance_km),
                compass=compass_text(line.az_deg),
            )
            + doubt
        )
    return "\n".join(lines)
