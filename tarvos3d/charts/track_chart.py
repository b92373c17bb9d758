"""An observed track in both coordinate systems, and its speed."""

from datetime import tzinfo
from pathlib import Path

import numpy as np
from matplotlib.ticker import FuncFormatter

from tarvos3d.charts.figure import ACCENT, SECOND, label, new_figure, save
from tarvos3d.determine.reduction import Reduction
from tarvos3d.sky.frames import wrapped_deg
from tarvos3d.sky.time import local


def draw_reduction(path: Path, reduction: Reduction, zone: tzinfo) -> None:
    rows, figure = reduction.observations, new_figure(13, 4.2)
    stars, horizon, speed = figure.subplots(1, 3)
    # Unwrapped, so that a track through north or RA 0 stays in one piece.
    ra_deg, az_deg = np.unwrap([[row.ra_deg for row in rows], [row.az_deg for row in rows]], period=360)
    stars.plot(ra_deg, [row.dec_deg for row in rows], "o", color=SECOND)
    stars.invert_xaxis()
    label(stars, "Among the stars (J2000)", "Right ascension °", "Declination °")
    horizon.plot(az_deg, [row.alt_deg for row in rows], "o", color=SECOND)
    if top := reduction.culmination:
        near_deg = az_deg[np.argmin([abs(row.time - top.time).total_seconds() for row in rows])]
        name = f"Culmination, {local(top.time, zone):%H:%M:%S}"
        horizon.plot(
            near_deg + wrapped_deg(top.az_deg - near_deg), top.alt_deg, "*", color=ACCENT, markersize=13, label=name
        )
        horizon.legend(frameon=False)
    label(horizon, "Over the horizon", "Azimuth °", "Altitude °")
    for axes in (stars, horizon):
        axes.xaxis.set_major_formatter(FuncFormatter(lambda angle_deg, _: f"{angle_deg % 360:g}"))
    seconds = [(row.time - rows[0].time).total_seconds() for row in rows]
    measured, expected = np.array([(row.speed_deg_s, row.expected_speed_deg_s) for row in rows], dtype=float).T
    speed.plot(seconds, measured, "o", color=SECOND, label="Measured")
    if reduction.height_km is not None:
        speed.plot(seconds, expected, ".-", color=ACCENT, label=f"Expected at {reduction.height_km:.0f} km")
    speed.legend(frameon=False)
    label(speed, "Angular speed", f"Seconds after {local(rows[0].time, zone):%Y-%m-%d %H:%M:%S} {zone}", "°/s")
    save(figure, path)
