"""How a satellite, the Sun or the Moon, and the ground line up. Times may have any shape."""

import math
from dataclasses import dataclass

import numpy as np

from tarvos3d.base.arrays import Flags, Floats
from tarvos3d.base.earth import RADII_KM
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.transits.records import MOON, SUN
from tarvos3d.sky.bodies import moon_km, sun_km
from tarvos3d.sky.frames import angle_deg, cross, dot, fixed_from_teme, normalized, teme_from_fixed
from tarvos3d.sky.site import Site

_RADII_KM = {SUN: 695_700.0, MOON: 1737.4}
_TABLE_STEP_S = 7200.0  # a straight line between two such places of the Moon is good to an arcsecond
_RATE_STEP_S = 0.05


class Disc:
    """The Sun or the Moon within a span, from a table that is fixed in time, so that every span agrees."""

    def __init__(self, body: str, first_s: float, last_s: float) -> None:
        self.body, self.radius_km = body, _RADII_KM[body]
        rows = np.arange(math.floor(first_s / _TABLE_STEP_S), math.ceil(last_s / _TABLE_STEP_S) + 1, dtype=float)
        self._times_s = rows * _TABLE_STEP_S
        self._positions_km = sun_km(self._times_s) if body == SUN else moon_km(self._times_s)

    def positions_at(self, times_s: Floats) -> Floats:
        return np.stack([np.interp(times_s, self._times_s, column) for column in self._positions_km.T], axis=-1)


@dataclass(frozen=True)
class View:
    """What a site sees at one moment. Vectors are TEME."""

    satellite_km: Floats  # from the site
    body_km: Floats
    body_radius_deg: float
    speed_deg_s: float  # of the satellite against the body
    across: Floats  # the unit vector at right angles to that motion and to the line of sight

    @property
    def range_km(self) -> float:
        return math.hypot(*self.satellite_km)

    @property
    def separation_deg(self) -> float:
        return float(angle_deg(self.satellite_km, self.body_km))

    @property
    def crossing_s(self) -> float:
        """The time on the disc, if this is the moment of least separation."""
        return 2 * math.sqrt(max(self.body_radius_deg**2 - self.separation_deg**2, 0)) / self.speed_deg_s


@dataclass(frozen=True)
class Alignment:
    """The axis is the line from the body's centre through the satellite. It meets the ground on the centre line."""

    orbit: Orbit
    disc: Disc
    site: Site

    def sights_km(self, times_s: Floats) -> tuple[Floats, Floats]:
        """The vectors from the site to the satellite, and to the body."""
        sites_km = teme_from_fixed(self.site.position_km, times_s)
        return self._satellite_km(times_s) - sites_km, self.disc.positions_at(times_s) - sites_km

    def separations_deg(self, times_s: Floats) -> Floats:
        """NaN where the satellite has decayed."""
        satellite_km, body_km = self.sights_km(times_s)
        with np.errstate(invalid="ignore"):
            return np.where(np.isnan(satellite_km[..., 0]), np.nan, angle_deg(satellite_km, body_km))

    def view_at(self, time_s: float) -> View:
        (view,) = self.views_at(np.array([time_s]))
        return view

    def views_at(self, times_s: Floats) -> list[View]:
        satellite_km, body_km = self.sights_km(times_s + np.array([[-_RATE_STEP_S], [0], [_RATE_STEP_S]]))
        before, _, after = normalized(satellite_km) - normalized(body_km)
        speeds_deg_s = np.degrees(np.linalg.norm(after - before, axis=1)) / (2 * _RATE_STEP_S)
        radii_deg = np.degrees(np.arcsin(self.disc.radius_km / np.linalg.norm(body_km[1], axis=1)))
        across = normalized(cross(body_km[1], after - before))
        return list(map(View, satellite_km[1], body_km[1], radii_deg.tolist(), speeds_deg_s.tolist(), across))

    def centre_line_km(self, times_s: Floats) -> Floats:
        """Earth-fixed places at the site's elevation. NaN while the axis misses the Earth."""
        places_km, meets = self.ground_km(times_s, np.zeros(3))
        return np.where(meets[..., None], places_km, np.nan)

    def ground_km(self, times_s: Floats, off_centre_km: Floats) -> tuple[Floats, Flags]:
        """From where the satellite covers a point `off_centre_km` from the body's centre, and whether there is such a
        place. Where there is none, it gives the place from which that point is setting.
        """
        satellite_km = self._satellite_km(times_s)
        away_km = satellite_km - self.disc.positions_at(times_s) - off_centre_km
        # In these units the ground is a sphere of radius 1.
        radii_km = np.add(RADII_KM, self.site.elevation_m / 1000)
        with np.errstate(invalid="ignore"):
            start, ray = satellite_km / radii_km, normalized(away_km / radii_km)
            to_nearest = -dot(start, ray)
            half_chord_squared = to_nearest**2 - dot(start, start) + 1
            length = to_nearest - np.sqrt(np.maximum(half_chord_squared, 0))
            places_km = normalized(start + length[..., None] * ray) * radii_km
            return fixed_from_teme(places_km, times_s), (half_chord_squared >= 0) & (length > 0)

    def _satellite_km(self, times_s: Floats) -> Floats:
        return self.orbit.positions_at(times_s.ravel()).reshape(*times_s.shape, 3)
