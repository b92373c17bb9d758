"""A place on the Earth, and directions as seen from there."""

import math
from dataclasses import dataclass
from functools import cached_property

import erfa
import numpy as np
from numpy.typing import ArrayLike

from tarvos3d.base.arrays import Floats
from tarvos3d.base.errors import require_between
from tarvos3d.base.language import to_translate, trc
from tarvos3d.sky.frames import fixed_from_teme, lon_lat_deg, teme_from_fixed, unit_vector

COMPASS_POINTS = ("N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE", "S", "SSW", "SW", "WSW", "W", "WNW", "NW", "NNW")
COMPASS_STEP_DEG = 360 / len(COMPASS_POINTS)
_NORTH_EAST_UP = [1, 0, 2]  # in these axes, an azimuth is a longitude


@dataclass(frozen=True)
class Site:
    """A place on the Earth, on the WGS84 ellipsoid.

    Args:
        lat_deg: The latitude, from -90 to 90. North is positive.
        lon_deg: The longitude, from -180 to 360. East is positive, and more than 180 is stored as west.
        elevation_m: The height above the ellipsoid, from -1000 to 20,000. That above the sea is near enough.

    Raises:
        InputError: A number is out of range.

    >>> print(Site(40.7, -74.0, 10))
    40.7000° N, 74.0000° W, 10 m
    """

    lat_deg: float
    lon_deg: float
    elevation_m: float = 0.0

    def __post_init__(self) -> None:
        require_between(self.lat_deg, -90, 90, to_translate("The latitude, which comes first,"), "site")
        require_between(self.lon_deg, -180, 360, to_translate("The longitude"), "site")
        require_between(self.elevation_m, -1000, 20_000, to_translate("The elevation in metres"), "site")
        if self.lon_deg > 180:
            object.__setattr__(self, "lon_deg", self.lon_deg - 360)

    def __str__(self) -> str:
        north, east = "N" if self.lat_deg >= 0 else "S", "E" if self.lon_deg >= 0 else "W"
        return f"{abs(self.lat_deg):.4f}° {north}, {abs(self.lon_deg):.4f}° {east}, {self.elevation_m:.0f} m"

    @cached_property
    def position_km(self) -> Floats:
        """The site's position in the Earth-fixed frame."""
        return erfa.gd2gc(erfa.WGS84, math.radians(self.lon_deg), math.radians(self.lat_deg), self.elevation_m) / 1000

    @cached_property
    def axes(self) -> Floats:
        """The directions east, north and up, as rows in the Earth-fixed frame."""
        return unit_vector([self.lon_deg + 90, self.lon_deg, self.lon_deg], [0, self.lat_deg + 90, self.lat_deg])

    @cached_property
    def frame(self) -> Floats:
        """The site's axes and position, as the kernels take it."""
        return self.frame_from(self.position_km)

    def frame_from(self, position_km: Floats) -> Floats:
        """The axes, and as a fourth row the Earth's centre as it is seen along them from a position."""
        return np.vstack([self.axes, -self.axes @ position_km])

    def distance_km(self, other: "Site") -> float:
        """In a straight line."""
        return math.dist(self.position_km, other.position_km)

    def alt_az_deg(self, directions: ArrayLike, time_s: ArrayLike) -> tuple[Floats, Floats]:
        """Geometric altitude, and azimuth from north through east, of TEME directions."""
        az_deg, alt_deg = lon_lat_deg(fixed_from_teme(directions, time_s) @ self.axes[_NORTH_EAST_UP].T)
        return alt_deg, az_deg

    def direction(self, alt_deg: ArrayLike, az_deg: ArrayLike, time_s: ArrayLike) -> Floats:
        """The TEME unit vector towards an altitude and azimuth."""
        return teme_from_fixed(unit_vector(az_deg, alt_deg) @ self.axes[_NORTH_EAST_UP], time_s)


def geodetic(fixed_km: ArrayLike) -> tuple[Floats, Floats, Floats]:
    """Latitude and longitude in degrees, and height in km, of Earth-fixed positions."""
    lon_rad, lat_rad, height_m, _ = erfa.ufunc.gc2gd(erfa.WGS84, np.asarray(fixed_km) * 1000)
    return np.degrees(lat_rad), np.degrees(lon_rad), height_m / 1000


def compass_text(az_deg: float) -> str:
    """The nearest of the 16 compass points in the user's language. `compass` is for files and programs."""
    return compass(az_deg).translate(str.maketrans("NESW", trc("the four points of the compass", "NESW")))


def compass(az_deg: float) -> str:
    """The nearest of the 16 compass points."""
    return COMPASS_POINTS[round(az_deg / COMPASS_STEP_DEG) % len(COMPASS_POINTS)]
