"""Orbits round the globe, and over a map. They are painted from the window's texture, but need no graphics."""

import math
from collections.abc import Sequence
from functools import cache

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray
from PIL import Image

from tarvos3d.base.arrays import Floats
from tarvos3d.base.earth import EQUATOR_KM
from tarvos3d.base.folders import TEXTURES_DIR
from tarvos3d.charts.figure import ACCENT, INK, new_figure
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.sky.bodies import sun_km
from tarvos3d.sky.frames import fixed_from_teme, lon_lat_deg, normalized, unit_vector
from tarvos3d.sky.site import Site

_SIDE_IN, _GLOBE_PX = 3.6, 700
_MAP_IN = 5.4, 2.8
_MAP_PX, _MAP_LAT_DEG = (1024, 512), 90.0
_TEXTURE_PX = 2048, 1024
_POINTS_PER_LAP, LAPS_ON_THE_MAP = 240, 3
_ROOM = 1.06  # round the orbit
_ASIDE = 0.7  # the tangent of the view's angle out of the orbit's plane, in which the orbit would be a line
_NIGHT_LIGHT, _TWILIGHT_COS = 0.6, 0.12  # the night side stays light enough to print
_GAMMA, _HAZE, _HAZE_SHARE = 0.52, np.array([0.55, 0.72, 0.95]), 0.55
_MAP_PALENESS = 0.55
_SITE_STYLE = {"marker": "^", "color": "white", "markeredgecolor": INK, "markersize": 7, "zorder": 5}


@cache
def _texture() -> NDArray[np.uint8]:
    with Image.open(TEXTURES_DIR / "earth_day.jpg") as picture:
        picture.draft("RGB", _TEXTURE_PX)
        return np.asarray(picture.convert("RGB").resize(_TEXTURE_PX))


def globe(orbits: Sequence[Orbit], site: Site, time_s: float) -> Figure:
    """One lap of each orbit at a time. A single one has its satellite."""
    laps = [orbit.positions_at(time_s + orbit.period_s * np.linspace(0, 1, _POINTS_PER_LAP)) for orbit in orbits]
    sunward = normalized(fixed_from_teme(sun_km(time_s), time_s))
    axis = normalized(fixed_from_teme(np.cross(laps[0][0], laps[0][1]), time_s))
    aside = math.copysign(_ASIDE, -axis[2] * site.lat_deg) * axis  # towards the equator
    lon_deg, lat_deg = map(float, lon_lat_deg(normalized(site.position_km) + aside))
    view = unit_vector([lon_deg + 90, lon_deg, lon_deg], [0, lat_deg + 90, lat_deg])  # right, up, towards the eye
    figure = new_figure(_SIDE_IN, _SIDE_IN)
    figure.set_layout_engine("none")
    axes = figure.add_axes((0, 0, 1, 1))
    axes.imshow(_painted(view, sunward), extent=(-1, 1, -1, 1))
    reach = 1.0
    for lap in laps:
        right, up, near = view @ fixed_from_teme(lap, time_s).T / EQUATOR_KM
        reach = max(reach, np.nanmax(np.abs([right, up]), initial=0))
        up[(near < 0) & (np.hypot(right, up) < 1)] = np.nan
        if len(laps) > 1:
            axes.plot(right, up, color=ACCENT, linewidth=0.7, alpha=0.7)
        else:
            axes.plot(right, up, color=ACCENT, linewidth=2)
            # During a pass it is nearly over the site, so the dot is large enough to show round the triangle.
            axes.plot(right[0], up[0], "o", color=ACCENT, markeredgecolor="white", markersize=13, zorder=4)
    axes.plot(*(view @ site.position_km / EQUATOR_KM)[:2], **_SITE_STYLE)  # type: ignore[arg-type]
    field = -_ROOM * reach, _ROOM * reach
    axes.set(xlim=field, ylim=field, aspect="equal")
    axes.set_axis_off()
    return figure


def _painted(view: Floats, sunward: Floats) -> Floats:
    """The lit disc on white."""
    right, up = np.meshgrid(np.linspace(-1, 1, _GLOBE_PX), np.linspace(1, -1, _GLOBE_PX))
    radii = np.hypot(right, up)
    near = np.sqrt((1 - radii**2).clip(0))
    ground = normalized(np.stack([right, up, near], axis=-1) @ view)
    lon_deg, lat_deg = lon_lat_deg(ground)
    width, height = _TEXTURE_PX
    rows = ((90 - lat_deg) / 180 * height).astype(int).clip(0, height - 1)
    colours = (_texture()[rows, ((lon_deg + 180) / 360 * width).astype(int) % width] / 255) ** _GAMMA
    colours += (_HAZE - colours) * _HAZE_SHARE * (1 - near[..., None]) ** 3
    day = ((ground @ sunward) / _TWILIGHT_COS / 2 + 0.5).clip(0, 1)
    colours *= (_NIGHT_LIGHT + (1 - _NIGHT_LIGHT) * day)[..., None]
    return 1 - (1 - colours) * ((1 - radii[..., None]) * _GLOBE_PX / 2).clip(0, 1)


def ground_track(orbit: Orbit, site: Site, time_s: float) -> Figure:
    """The ground under the satellite on its next laps, each with its number, on a map centred on the site."""
    figure = new_figure(*_MAP_IN)
    axes = figure.add_subplot()
    width, height = _MAP_PX
    middle_px = round(site.lon_deg / 360 * width)
    pixels = np.roll(np.asarray(Image.fromarray(_texture()).resize((width, height))), -middle_px, axis=1)
    pale = _MAP_PALENESS + (1 - _MAP_PALENESS) * (pixels / 255) ** _GAMMA
    axes.imshow(pale, extent=(-180, 180, -_MAP_LAT_DEG, _MAP_LAT_DEG), aspect="auto")
    times_s = time_s + orbit.period_s * np.arange(LAPS_ON_THE_MAP * _POINTS_PER_LAP + 1) / _POINTS_PER_LAP
    lon_deg, lat_deg = lon_lat_deg(fixed_from_teme(orbit.positions_at(times_s), times_s))
    east_deg = (lon_deg - site.lon_deg + 180) % 360 - 180
    leaves_the_map = np.abs(np.diff(east_deg, append=east_deg[-1])) > 180
    axes.plot(east_deg, np.where(leaves_the_map, math.nan, lat_deg), color=ACCENT, linewidth=1.6)
    ring = {"boxstyle": "circle,pad=0.2", "facecolor": "white", "edgecolor": ACCENT}
    for lap in range(1, LAPS_ON_THE_MAP + 1):
        place = east_deg[lap * _POINTS_PER_LAP], lat_deg[lap * _POINTS_PER_LAP]
        axes.text(*place, str(lap), ha="center", va="center", fontsize=9, color=INK, bbox=ring)
    axes.plot(0, site.lat_deg, **_SITE_STYLE)  # type: ignore[arg-type]
    axes.set(xlim=(-180, 180), ylim=(-_MAP_LAT_DEG, _MAP_LAT_DEG), aspect="equal")
    axes.set_axis_off()
    return figure
