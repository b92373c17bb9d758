"""A first, circular orbit from one pass: the radius at which the motion seen is the one that Kepler's law gives."""

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.base.earth import GM_KM3_S2, SGP4_RADIUS_KM
from tarvos3d.determine.geometry import on_sphere
from tarvos3d.determine.parameters import HIGHEST_KM, LOWEST_KM, Priors, circle_through
from tarvos3d.determine.track import Track
from tarvos3d.sky.frames import angle_deg, normalized

_MOST_POINTS = 40


def middle_s(track: Track) -> float:
    return float(track.times_s[len(track) // 2])


def circular_starts(track: Track, priors: Priors) -> list[Floats]:
    """Parameters at the time `middle_s`, best first. Medians over pairs of points keep outliers out."""
    epoch_s = middle_s(track)
    track = track[np.unique(np.linspace(0, len(track) - 1, _MOST_POINTS).round().astype(int))]
    early = np.arange((len(track) + 1) // 2)
    late = early + len(track) // 2
    heights_km = np.geomspace(LOWEST_KM + 30, HIGHEST_KM, 400) if priors.height_km is None else [priors.height_km]
    radii_km = SGP4_RADIUS_KM + np.array(heights_km)
    points = on_sphere(track.sites_km, track.directions, radii_km[:, None])
    rates_rad_s = np.sqrt(GM_KM3_S2 / radii_km**3)
    swept_rad = np.radians(angle_deg(points[:, early], points[:, late]))
    kepler_rad = rates_rad_s[:, None] * (track.times_s[late] - track.times_s[early])
    misfit = np.pad(np.median(np.abs(swept_rad - kepler_rad) / (swept_rad + kepler_rad + 1e-12), axis=1), 1, "maximum")
    dips = np.flatnonzero((misfit[1:-1] <= misfit[:-2]) & (misfit[1:-1] <= misfit[2:]))
    starts = []
    for dip in sorted(dips, key=lambda index: misfit[index + 1])[:3]:
        normal = np.median(np.cross(points[dip, early], points[dip, late]), axis=0)
        if np.linalg.norm(normal) > 0:
            normal = normalized(normal)
            turn_rad = rates_rad_s[dip] * (epoch_s - track.times_s)[:, None]
            at_epoch = points[dip] * np.cos(turn_rad) + np.cross(normal, points[dip]) * np.sin(turn_rad)
            starts.append(circle_through(np.median(at_epoch, axis=0), normal, heights_km[dip], priors.drag))
    return starts
