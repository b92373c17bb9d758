"""The geometry of the method, drawn to scale with the user's own numbers."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Arc, Circle
from numpy.typing import ArrayLike

from tarvos3d.base.arrays import Floats
from tarvos3d.base.earth import EQUATOR_KM
from tarvos3d.base.language import tr
from tarvos3d.charts.figure import ACCENT, FAINT, INK, SECOND, new_figure

_SIZE_IN = 3.6, 2.4
_GROUND = "#dfe8f3"
_AXIS_REACH = 1.3  # as a multiple of the orbit's radius


def line_of_sight(alt_deg: float, range_km: float) -> Figure:
    """From the side: the site is at the origin, on top of the Earth."""
    figure, axes = _plain()
    centre = np.array([0, -EQUATOR_KM])
    satellite = range_km * _towards(alt_deg)
    radius_km = math.dist(satellite, centre)
    below = centre + (satellite - centre) * EQUATOR_KM / radius_km
    axes.add_patch(Circle((0, -EQUATOR_KM), EQUATOR_KM, facecolor=_GROUND, edgecolor=INK, linewidth=0.8))
    axes.add_patch(Circle((0, -EQUATOR_KM), radius_km, fill=False, edgecolor=ACCENT, linestyle="--"))
    _line(axes, (0, 0), 1.25 * satellite, SECOND, width=1.6)
    _line(axes, (0, 0), (0.6 * range_km, 0), INK, width=0.6)
    _line(axes, below, satellite, INK, width=0.8, style=":")
    _angle(axes, 0.22 * range_km, alt_deg, f"{alt_deg:.0f}°")
    axes.plot(*satellite, "o", color=ACCENT, markeredgecolor="white", markersize=9)
    axes.plot(0, 0, "^", color="white", markeredgecolor=INK, markersize=7)
    _write(axes, 0.6 * satellite, tr("{range_km:,.0f} km away", range_km=range_km), (-6, 5), SECOND, "right")
    _write(
        axes,
        below + 0.65 * (satellite - below),
        tr("{height_km:,.0f} km high", height_km=radius_km - EQUATOR_KM),
        (6, -3),
        INK,
        "left",
    )
    _write(axes, (0, 0), tr("Observer"), (0, -13), INK, "center")
    middle_km, half_km = satellite[0] / 2, 1.15 * range_km
    axes.set(xlim=(middle_km - half_km, middle_km + half_km), ylim=(-0.3 * range_km, 1.2 * range_km))
    return figure


def tilted_plane(inclination_deg: float, height_km: float) -> Figure:
    """The equator and the orbit, both edge on. Lengths are in the orbit's radius."""
    figure, axes = _plain()
    along, axis = _towards(inclination_deg), _AXIS_REACH * _towards(inclination_deg + 90)
    axes.add_patch(Circle((0, 0), EQUATOR_KM / (EQUATOR_KM + height_km), facecolor=_GROUND, edgecolor=INK, lw=0.8))
    _line(axes, (-_AXIS_REACH, 0), (_AXIS_REACH, 0), INK, width=0.6)
    _line(axes, (0, -1.1), (0, 1.2), FAINT, width=0.8)
    _line(axes, (0, 0), axis, SECOND, width=1.2, style="--")
    _line(axes, -along, along, ACCENT, width=2)
    _angle(axes, 0.38, inclination_deg, f"{inclination_deg:.1f}°")
    _write(axes, (_AXIS_REACH, 0), tr("Equator"), (3, 0), INK, "left")
    _write(axes, (0, 1.2), tr("North"), (3, 2), INK, "left")
    _write(axes, -along, tr("Orbit"), (-5 if along[0] > 0 else 5, -6), ACCENT, "right" if along[0] > 0 else "left")
    _write(axes, axis, tr("Its axis"), (-3, 4), SECOND, "right")
    axes.set(xlim=(-2.1, 2.1), ylim=(-1.35, 1.4))
    return figure


def _plain() -> tuple[Figure, Axes]:
    figure = new_figure(*_SIZE_IN)
    figure.set_layout_engine("none")
    axes = figure.add_axes((0, 0, 1, 1), aspect="equal")
    axes.set_axis_off()
    return figure, axes


def _towards(angle_deg: float) -> Floats:
    return np.array([math.cos(math.radians(angle_deg)), math.sin(math.radians(angle_deg))])


def _line(axes: Axes, start: ArrayLike, end: ArrayLike, colour: str, width: float, style: str = "-") -> None:
    axes.plot(*np.column_stack([start, end]), color=colour, linewidth=width, linestyle=style)


def _angle(axes: Axes, radius: float, angle_deg: float, text: str) -> None:
    axes.add_patch(Arc((0, 0), 2 * radius, 2 * radius, theta2=angle_deg, color=INK, linewidth=0.8))
    _write(axes, radius * _towards(min(angle_deg / 2, 45)), text, (3, 2), INK, "left")


def _write(axes: Axes, place: ArrayLike, text: str, offset_pt: tuple[int, int], colour: str, side: str) -> None:
    x, y = np.asarray(place)
    axes.annotate(text, (x, y), offset_pt, textcoords="offset points", color=colour, ha=side, va="center", fontsize=9)
