"""The round chart of the whole sky: north up and east to the left, as when it is held overhead."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from tarvos3d.base.arrays import Floats
from tarvos3d.passes.path import SkyPath
from tarvos3d.sky.frames import teme_from_j2000
from tarvos3d.sky.site import Site
from tarvos3d.sky.stars import stars


def on_chart(alt_deg: ArrayLike, az_deg: ArrayLike) -> Floats:
    """Right and up, (..., 2), with the horizon at radius 1."""
    radius, az_rad = 1 - np.asarray(alt_deg) / 90, np.radians(az_deg)
    return np.stack([-radius * np.sin(az_rad), radius * np.cos(az_rad)], axis=-1)


def beside_marks(path: SkyPath) -> Floats:
    """The unit vector across a path at each of its marks, towards the side with more room for labels."""
    places = on_chart(path.alt_deg, path.az_deg)
    across = np.gradient(places, axis=0)[:, ::-1] * (-1, 1) + 1e-12
    across /= np.linalg.norm(across, axis=1, keepdims=True)
    middle = len(places) // 2
    nearest = [np.hypot(*(places - on_chart(mark.alt_deg, mark.az_deg)).T).argmin() for mark in path.marks]
    return across[nearest] * (-1 if across[middle] @ places[middle] > 0 else 1)


@dataclass(frozen=True)
class ChartStars:
    places: Floats
    magnitudes: Floats
    figures: Floats  # (lines, 2, 2)


def chart_stars(site: Site, time_s: float, faintest_mag: float) -> ChartStars:
    catalogue, to_teme = stars(), teme_from_j2000(time_s).T
    count = np.searchsorted(catalogue.magnitudes, faintest_mag)
    alt_deg, az_deg = site.alt_az_deg(catalogue.directions[:count] @ to_teme, time_s)
    ends_alt_deg, ends_az_deg = site.alt_az_deg(catalogue.figures @ to_teme, time_s)
    figures = on_chart(ends_alt_deg, ends_az_deg)[(ends_alt_deg > 0).all(axis=1)]
    return ChartStars(on_chart(alt_deg, az_deg)[alt_deg > 0], catalogue.magnitudes[:count][alt_deg > 0], figures)
