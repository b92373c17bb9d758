"""The whole sky for a page: large with one pass to go out for, or small with what was measured."""

from collections.abc import Sequence
from datetime import tzinfo

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from tarvos3d.base.arrays import Floats
from tarvos3d.charts.figure import SECOND, new_figure
from tarvos3d.charts.sky_charts import IN_BLACK, draw_horizon, draw_name, draw_path, draw_sky
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.chart import beside_marks, chart_moon, chart_planets, on_chart
from tarvos3d.passes.path import SkyPath, sky_path
from tarvos3d.passes.pointing import look
from tarvos3d.passes.records import Pass, Point
from tarvos3d.sky.frames import teme_from_j2000
from tarvos3d.sky.horizon import Horizon
from tarvos3d.sky.landmarks import landmark_text
from tarvos3d.sky.site import Site
from tarvos3d.sky.stars import stars
from tarvos3d.sky.time import HOUR_S, MINUTE_S, local, to_seconds

_LARGE_SIDE_IN, _SMALL_SIDE_IN = 5.2, 3.6
_FAINTEST_NAMED_MAG, _LOWEST_NAMED_DEG = 1.4, 8.0
_LOWEST_TIMED_DEG = 6.0
_HALF_TICK, _TIME_OFFSET = 0.022, np.array([0.125, 0.075])  # as shares of the horizon's radius
_CLEAR_OF_A_TIME = np.array([0.2, 0.07])  # a star's name that is nearer would run into it
_NAME_OFFSET = np.array([0.0, 0.045])
_LONGEST_TICKED_S = HOUR_S  # on a slower pass, minutes would merge into a band
_BEYOND_THE_MARKS_S = 5 * MINUTE_S  # the longest step between marks on such a pass


def sky_in_black(orbit: Orbit, site: Site, pass_: Pass, zone: tzinfo, horizon: Horizon | None) -> Figure:
    figure, path, peak_s = _square(_LARGE_SIDE_IN), sky_path(orbit, site, pass_), to_seconds(pass_.peak.time)
    (axes,) = figure.axes
    draw_sky(axes, site, peak_s, IN_BLACK)
    draw_path(axes, path, IN_BLACK)
    if horizon:
        draw_horizon(axes, horizon, IN_BLACK)
    _draw_ticks(axes, orbit, site, _tick_times_s(path))
    _name_stars(axes, site, peak_s, _draw_times(axes, path, zone))
    return figure


def measured_sky(site: Site, numbered: Sequence[tuple[int, Point]], path: SkyPath | None) -> Figure:
    """Measured places of one pass with their numbers, among the stars of the middle one."""
    figure = _square(_SMALL_SIDE_IN)
    (axes,) = figure.axes
    draw_sky(axes, site, to_seconds(numbered[len(numbered) // 2][1].time))
    if path:
        draw_path(axes, path)
    places = np.array([on_chart(point.alt_deg, point.az_deg) for _, point in numbered])
    axes.plot(*places.T, "o", color=SECOND, markeredgecolor="white", markeredgewidth=0.7, markersize=5.5, zorder=5)
    for index in {0, len(numbered) - 1}:
        draw_name(axes, str(numbered[index][0]), places[index], SECOND, below=True)
    return figure


def _square(side_in: float) -> Figure:
    figure = new_figure(side_in, side_in)
    figure.set_layout_engine("none")
    figure.add_axes((0, 0, 1, 1))
    return figure


def _tick_times_s(path: SkyPath) -> Floats:
    marks_s = np.array([to_seconds(mark.time) for mark in path.marks])
    if not len(marks_s) or marks_s[-1] - marks_s[0] > _LONGEST_TICKED_S:
        return marks_s
    return np.arange(marks_s[0] - _BEYOND_THE_MARKS_S, marks_s[-1] + _BEYOND_THE_MARKS_S, MINUTE_S)


def _draw_ticks(axes: Axes, orbit: Orbit, site: Site, times_s: Floats) -> None:
    if not len(times_s):
        return
    now, later = look(orbit, site, times_s), look(orbit, site, times_s + 1)
    places = on_chart(now.alt_deg, now.az_deg)
    right, up = (on_chart(later.alt_deg, later.az_deg) - places).T
    angles_rad = np.arctan2(right, -up)
    across = _HALF_TICK * np.column_stack([np.cos(angles_rad), np.sin(angles_rad)])
    for place, half in zip(places[now.alt_deg > 0], across[now.alt_deg > 0], strict=True):
        axes.plot(*np.transpose([place - half, place + half]), color=IN_BLACK.path, linewidth=1.4, zorder=4)


def _draw_times(axes: Axes, path: SkyPath, zone: tzinfo) -> list[Floats]:
    """Returns where they stand. Near the horizon the marks crowd, and some go without."""
    taken: list[Floats] = []
    marks = zip(path.marks, beside_marks(path), strict=True)
    for mark, beside in sorted(marks, key=lambda each: -each[0].alt_deg):
        place = on_chart(mark.alt_deg, mark.az_deg) + _TIME_OFFSET * beside
        if mark.alt_deg > _LOWEST_TIMED_DEG and _is_clear(place, taken):
            taken.append(place)
            text = axes.text(place[0], place[1], f"{local(mark.time, zone):%H:%M}", fontsize=9, weight="bold", zorder=5)
            text.set(ha="center", va="center", bbox={"facecolor": "white", "linewidth": 0, "pad": 0.8})
    return taken


def _is_clear(place: Floats, taken: Sequence[Floats]) -> bool:
    return all((np.abs(place - other) > _CLEAR_OF_A_TIME).any() for other in taken)


def _name_stars(axes: Axes, site: Site, time_s: float, taken: list[Floats]) -> None:
    """The brightest, so that a watcher can note which one it passed."""
    sky, moon = stars(), chart_moon(site, time_s)
    taken = [*taken, *(planet.place + _NAME_OFFSET for planet in chart_planets(site, time_s))]
    if moon:
        taken += [moon.place, moon.place - 2 * _NAME_OFFSET]
    count = np.searchsorted(sky.magnitudes, _FAINTEST_NAMED_MAG)
    alts_deg, azs_deg = site.alt_az_deg(sky.directions[:count] @ teme_from_j2000(time_s).T, time_s)
    for name, alt_deg, place in zip(sky.names, alts_deg, on_chart(alts_deg, azs_deg), strict=False):
        if name and alt_deg > _LOWEST_NAMED_DEG and _is_clear(place + _NAME_OFFSET, taken):
            taken.append(place + _NAME_OFFSET)
            draw_name(axes, landmark_text(name), place, IN_BLACK.stars)
