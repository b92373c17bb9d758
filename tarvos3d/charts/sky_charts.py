"""A round sky chart for each pass."""

from collections.abc import Sequence
from datetime import tzinfo
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.patches import Circle, Polygon

from tarvos3d.base.arrays import Floats
from tarvos3d.base.errors import notify
from tarvos3d.base.language import date_text, tr
from tarvos3d.base.text import one_line
from tarvos3d.charts.figure import ACCENT, FAINT, INK, MOST_PANELS, PANEL_WIDTH_IN, SECOND, grid_for, new_figure, save
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.chart import beside_marks, chart_moon, chart_planets, chart_stars, flight_arrows, on_chart
from tarvos3d.passes.history import orbit_of
from tarvos3d.passes.path import SkyPath, sky_path
from tarvos3d.passes.records import Pass
from tarvos3d.sky.horizon import Horizon
from tarvos3d.sky.landmarks import landmark_text
from tarvos3d.sky.site import Site, compass_text
from tarvos3d.sky.time import local, to_seconds

_OVER_THE_PATH = 2.5  # matplotlib draws lines at 2, and text at 3
_MOON_RADIUS, _ARROW_SIZE = 0.045, 0.04  # as shares of the horizon's radius
_MOONLIGHT, _PLANET = "#ffe9a8", "#8a3ffc"
_PANEL_HEIGHT_IN = 4.6
_LEAST_WIDTH_IN, _TITLE_HEIGHT_IN = 6, 0.6
_LONGEST_NAME = 40
_HALF_FIELD = 1.14  # the horizon's radius is 1, and the compass letters stand outside it
_LETTER_ALT_DEG = -7
_FAINTEST_MAG = 4.5
_LOWEST_TIMED_DEG = 12  # a time beside a lower mark would run into the horizon
_TIME_OFFSET = np.array([0.12, 0.07])  # more to the side, as a time is wider than high


class Inks(NamedTuple):
    stars: str = INK
    figures: str = SECOND
    planets: str = _PLANET
    moonlight: str = _MOONLIGHT
    path: str = ACCENT
    faint: str = FAINT


IN_COLOUR = Inks()
IN_BLACK = Inks("black", "#555555", "black", "white", "black", "#999999")


def draw_passes(
    path: Path,
    passes: Sequence[Pass],
    orbits: Sequence[Orbit],
    site: Site,
    zone: tzinfo,
    horizon: Horizon | None = None,
) -> None:
    best = sorted(passes, key=lambda pass_: (not pass_.visible, -pass_.peak.alt_deg))[:MOST_PANELS]
    if len(best) < len(passes):
        notify(
            tr(
                "The chart shows {shown} of the {count:,} passes: the highest, and visible ones first.",
                shown=len(best),
                count=len(passes),
            )
        )
    rows, columns = grid_for(len(best))
    figure = new_figure(max(PANEL_WIDTH_IN * columns, _LEAST_WIDTH_IN), _PANEL_HEIGHT_IN * rows + _TITLE_HEIGHT_IN)
    key = tr("Orange: sunlit. Dashed: in the Earth's shadow.") if best else tr("No passes.")
    if best and horizon:
        key += " " + tr("Grey: your horizon.")
    figure.suptitle(tr("From {site}, times in {zone}", site=site, zone=zone) + f"\n{key}", color=INK)
    for place, pass_ in enumerate(sorted(best, key=lambda pass_: pass_.culmination.time), 1):
        axes = figure.add_subplot(rows, columns, place)
        peak_s = to_seconds(pass_.peak.time)
        path_in_sky = sky_path(orbit_of(pass_, orbits, site), site, pass_)
        draw_sky(axes, site, peak_s)
        draw_path(axes, path_in_sky)
        _draw_marks(axes, path_in_sky, zone)
        if horizon:
            draw_horizon(axes, horizon)
        axes.set_title(_title(pass_, zone), fontsize=10, color=INK, parse_math=False)
    save(figure, path)


def _title(pass_: Pass, zone: tzinfo) -> str:
    name, top = one_line(pass_.satellite)[:_LONGEST_NAME], pass_.peak
    if not pass_.visible:
        name = tr("{name} (not visible)", name=name)
    time = date_text(local(top.time, zone), "%a %d %b %H:%M:%S")
    return f"{name}\n{time}, {top.alt_deg:.0f}° {compass_text(top.az_deg)}"


def draw_sky(axes: Axes, site: Site, time_s: float, inks: Inks = IN_COLOUR) -> None:
    field = -_HALF_FIELD, _HALF_FIELD
    axes.set(xlim=field, ylim=field, aspect="equal")
    axes.set_axis_off()
    for radius, colour in ((1, inks.stars), (2 / 3, inks.faint), (1 / 3, inks.faint)):  # 0°, 30° and 60° up
        axes.add_patch(Circle((0, 0), radius, fill=False, color=colour, linewidth=0.8 * radius))
    for az_deg in (0, 90, 180, 270):
        x, y = on_chart(_LETTER_ALT_DEG, az_deg)
        axes.text(x, y, compass_text(az_deg), ha="center", va="center", color=inks.stars)
    sky = chart_stars(site, time_s, faintest_mag=_FAINTEST_MAG)
    axes.add_collection(LineCollection(list(sky.figures), colors=inks.figures, linewidths=0.5, alpha=0.5))
    areas_pt2 = 1.1 * (5 - sky.magnitudes) ** 2  # a dot's width grows in step with the magnitude
    axes.scatter(sky.places[:, 0], sky.places[:, 1], s=areas_pt2, color=inks.stars, linewidths=0)
    _draw_moon_and_planets(axes, site, time_s, inks)


def draw_horizon(axes: Axes, horizon: Horizon, inks: Inks = IN_COLOUR) -> None:
    az_deg, alt_deg = horizon.outline()
    band = np.vstack([on_chart(alt_deg.clip(0), az_deg), on_chart(0, az_deg[::-1])])
    axes.fill(*band.T, color=inks.faint, alpha=0.7, linewidth=0, zorder=_OVER_THE_PATH)


def _draw_moon_and_planets(axes: Axes, site: Site, time_s: float, inks: Inks) -> None:
    for planet in chart_planets(site, time_s):
        x, y = planet.place
        axes.scatter(x, y, s=20 - 5 * planet.magnitude, color=inks.planets, edgecolors="white", zorder=3)
        draw_name(axes, landmark_text(planet.name), planet.place, inks.planets)
    if moon := chart_moon(site, time_s):
        axes.add_patch(Circle(tuple(moon.place), _MOON_RADIUS, color=inks.stars, zorder=3))
        axes.add_patch(Polygon(moon.place + _MOON_RADIUS * moon.lit, color=inks.moonlight, linewidth=0, zorder=3))
        draw_name(axes, landmark_text("Moon"), moon.place, inks.stars, below=True)


def draw_name(axes: Axes, name: str, place: Floats, colour: str, below: bool = False) -> None:
    offset_pt = (0, -12) if below else (0, 7)
    plate = {"facecolor": "white", "alpha": 0.7, "linewidth": 0, "pad": 0.5}
    style: dict[str, Any] = {"fontsize": 7.5, "color": colour, "ha": "center", "va": "center", "bbox": plate}
    axes.annotate(name, tuple(place), offset_pt, textcoords="offset points", **style)


def draw_path(axes: Axes, path: SkyPath, inks: Inks = IN_COLOUR) -> None:
    places = on_chart(path.alt_deg.clip(0), path.az_deg)
    axes.plot(*places.T, color=inks.faint, linestyle="--", linewidth=1.2)
    axes.plot(*np.where(path.sunlit[:, None], places, np.nan).T, color=inks.path, linewidth=2)
    for corners in flight_arrows(path, _ARROW_SIZE):
        axes.add_patch(Polygon(corners, color=inks.path, linewidth=0, zorder=4))


def _draw_marks(axes: Axes, path: SkyPath, zone: tzinfo) -> None:
    for mark, beside in zip(path.marks, beside_marks(path), strict=True):
        x, y = on_chart(mark.alt_deg, mark.az_deg)
        axes.plot(x, y, "o", color=ACCENT, markersize=3.5)
        if mark.alt_deg > _LOWEST_TIMED_DEG:
            text = f"{local(mark.time, zone):%H:%M}"
            across, up = _TIME_OFFSET * beside
            axes.text(x + across, y + up, text, fontsize=8, color=ACCENT, ha="center", va="center")
