"""An observed track in both coordinate systems, and its speed."""

from datetime import tzinfo
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter

from tarvos3d.base.arrays import Floats
from tarvos3d.base.language import tr
from tarvos3d.charts.figure import ACCENT, SECOND, label, new_figure, save
from tarvos3d.determine.track.reduction import Reduction
from tarvos3d.sky.frames import wrapped_deg
from tarvos3d.sky.time import local


def draw_reduction(path: Path, reduction: Reduction, zone: tzinfo) -> None:
    figure = new_figure(13, 4.2)
    stars, horizon, speed = figure.subplots(1, 3)
    _draw_among_stars(stars, reduction)
    _draw_over_horizon(horizon, reduction, zone)
    _draw_speed(speed, reduction, zone)
    for axes in (stars, horizon):
        axes.xaxis.set_major_formatter(FuncFormatter(lambda angle_deg, _: f"{angle_deg % 360:g}"))
    save(figure, path)


def _in_one_piece(angles_deg: list[float]) -> Floats:
    """So that a track through north or RA 0 does not jump across the chart."""
    return np.unwrap(angles_deg, period=360)


def _draw_among_stars(axes: Axes, reduction: Reduction) -> None:
    rows = reduction.observations
    ra_deg = _in_one_piece([row.ra_deg for row in rows])
    axes.plot(ra_deg, [row.dec_deg for row in rows], "o", color=SECOND)
    axes.invert_xaxis()
    label(axes, tr("Among the stars (J2000)"), tr("Right ascension °"), tr("Declination °"))


def _draw_over_horizon(axes: Axes, reduction: Reduction, zone: tzinfo) -> None:
    rows = reduction.observations
    az_deg = _in_one_piece([row.az_deg for row in rows])
    axes.plot(az_deg, [row.alt_deg for row in rows], "o", color=SECOND)
    if top := reduction.culmination:
        nearest = np.argmin([abs(row.time - top.time).total_seconds() for row in rows])
        top_az_deg = az_deg[nearest] + wrapped_deg(top.az_deg - az_deg[nearest])
        name = tr("Culmination, {time:%H:%M:%S}", time=local(top.time, zone))
        axes.plot(top_az_deg, top.alt_deg, "*", color=ACCENT, markersize=13, label=name)
        axes.legend(frameon=False)
    label(axes, tr("Over the horizon"), tr("Azimuth °"), tr("Altitude °"))


def _draw_speed(axes: Axes, reduction: Reduction, zone: tzinfo) -> None:
    rows = reduction.observations
    start = rows[0].time
    seconds = [(row.time - start).total_seconds() for row in rows]
    measured = np.array([row.speed_deg_s for row in rows], dtype=float)  # None becomes a gap
    axes.plot(seconds, measured, "o", color=SECOND, label=tr("Measured"))
    if reduction.height_km is not None:
        expected = np.array([row.expected_speed_deg_s for row in rows], dtype=float)
        name = tr("Expected at {height_km:.0f} km", height_km=reduction.height_km)
        axes.plot(seconds, expected, ".-", color=ACCENT, label=name)
    axes.legend(frameon=False)
    label(
        axes,
        tr("Angular speed"),
        tr("Seconds after {time:%Y-%m-%d %H:%M:%S} {zone}", time=local(start, zone), zone=zone),
        "°/s",
    )
