"""A transit as lines to draw: its strip on the ground, and its path over the disc."""

import math
from dataclasses import dataclass

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.passes.transits.geometry import Alignment, Disc
from tarvos3d.passes.transits.records import MOON, Transit
from tarvos3d.sky.bodies import sun_km
from tarvos3d.sky.frames import cross, dot, normalized
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import DAY_S, to_seconds

_POINTS, _TRIED_POINTS = 61, 601
_PATH_RADII = 2.5  # of the disc, to either side
_LONGEST_S = DAY_S / 4  # to either side, for a satellite that hardly moves against the body


@dataclass(frozen=True, eq=False)
class Strip:
    """From where the satellite is seen on the disc: Earth-fixed places (n, 3) at the site's elevation, in time order.

    Left and right are as the crossing travels over the ground.
    """

    times_s: Floats
    centre_km: Floats
    left_km: Floats
    right_km: Floats


@dataclass(frozen=True, eq=False)
class DiscPath:
    """Degrees right and up (n, 2) from the body's centre, with the zenith up. The middle row is the nearest."""

    times_s: Floats
    places_deg: Floats
    radius_deg: float
    to_sun: Floats | None  # for the Moon, the unit vector of its light: right, up and towards the watcher


def transit_strip(transit: Transit, length_km: float = 600) -> Strip | None:
    """About that long, round the place nearest to the site. It ends early where the body sets."""
    if transit.centre_line is None:
        return None
    middle_s = to_seconds(transit.centre_line.time)
    alignment = _alignment(transit, transit.centre_line.site)
    view = alignment.view_at(middle_s)
    # Over the ground it runs at least as fast as across the line of sight.
    reach_s = min(math.degrees(length_km / 2 / view.range_km) / view.speed_deg_s, _LONGEST_S)
    times_s = middle_s + np.linspace(-reach_s, reach_s, _TRIED_POINTS)
    from_middle_km = np.linalg.norm(alignment.centre_line_km(times_s) - alignment.site.position_km, axis=1)
    near_s = times_s[from_middle_km <= length_km / 2]
    times_s = np.linspace(near_s.min(initial=middle_s), near_s.max(initial=middle_s), _POINTS)
    limbs_km = alignment.disc.radius_km * np.array([each.across for each in alignment.views_at(times_s)])
    centre_km, left_km, right_km = (alignment.ground_km(times_s, side * limbs_km)[0] for side in (0, -1, 1))
    return Strip(times_s, centre_km, left_km, right_km)


def disc_path(transit: Transit, from_centre_line: bool = False) -> DiscPath:
    """As seen from the site, or from the centre line if there is one."""
    site, middle_s = transit.site, to_seconds(transit.time)
    if from_centre_line and transit.centre_line:
        site, middle_s = transit.centre_line.site, to_seconds(transit.centre_line.time)
    alignment = _alignment(transit, site)
    view = alignment.view_at(middle_s)
    reach_s = min(_PATH_RADII * view.body_radius_deg / view.speed_deg_s, _LONGEST_S)
    times_s = middle_s + np.linspace(-reach_s, reach_s, _POINTS)
    satellite_km, body_km = alignment.sights_km(times_s)
    ahead = normalized(view.body_km)
    right = normalized(cross(ahead, site.direction(90, 0, middle_s)))
    axes = np.array([right, cross(right, ahead), -ahead])
    offsets = (normalized(satellite_km) - normalized(body_km) + ahead) @ axes.T
    sideways = offsets[:, :2]
    sines = np.linalg.norm(sideways, axis=1, keepdims=True)
    places_deg = np.degrees(sideways / np.sinc(np.arctan2(sines, -offsets[:, 2:]) / math.pi))
    to_sun = dot(axes, normalized(sun_km(middle_s) - view.body_km)) if transit.body == MOON else None
    return DiscPath(times_s, places_deg, view.body_radius_deg, to_sun)


def lit_outline_deg(path: DiscPath) -> Floats:
    """The outline round the lit part of the disc (n, 2): along the bright limb, and back along the edge of night."""
    right, up, towards = (0.0, 0.0, 1.0) if path.to_sun is None else path.to_sun
    turns_rad = np.linspace(-math.pi / 2, math.pi / 2, _POINTS)
    sunward = np.concatenate([np.cos(turns_rad), -towards * np.cos(turns_rad)])
    sideways = np.concatenate([np.sin(turns_rad), -np.sin(turns_rad)])
    cos, sin = math.cos(math.atan2(up, right)), math.sin(math.atan2(up, right))
    return path.radius_deg * np.column_stack([sunward * cos - sideways * sin, sunward * sin + sideways * cos])


def _alignment(transit: Transit, site: Site) -> Alignment:
    time_s = to_seconds(transit.time)
    return Alignment(transit.orbit, Disc(transit.body, time_s - DAY_S, time_s + DAY_S), site)
