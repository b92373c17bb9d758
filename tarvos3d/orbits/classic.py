"""The classic model, as in the 2021 Tarvos: a fixed circle round a spherical Earth."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from tarvos3d.base.arrays import Floats
from tarvos3d.base.earth import SPIN_RAD_S
from tarvos3d.kernels.rotation import turn_about_axis
from tarvos3d.orbits.orbit import Daylight, Orbit
from tarvos3d.sky.site import Site

RADIUS_KM = 6371.0
_GRAVITY_M3_KG_S2, _EARTH_KG = 6.67408e-11, 5.9722e24
_GM_KM3_S2 = _GRAVITY_M3_KG_S2 * _EARTH_KG / 1000**3
_DAY_S = 86164.0989  # sidereal
# Turning the orbit by the difference lets the real sidereal time stand in for the classic day.
_TWIST_RAD_S = SPIN_RAD_S - math.tau / _DAY_S
DAYLIGHT = Daylight(-35.0, 5.0, shadow_hides=False)


def position_on_sphere_km(site: Site) -> Floats:
    return site.axes[2] * (RADIUS_KM + site.elevation_m / 1000)


@dataclass(frozen=True, eq=False)
class ClassicOrbit(Orbit):
    """The position at the sighting, turned about an axis."""

    sighting_s: float
    first_km: Floats
    axis: Floats

    @property
    def epoch_s(self) -> float:
        return self.sighting_s

    @property
    def height_km(self) -> float:
        return float(np.linalg.norm(self.first_km)) - RADIUS_KM

    @property
    def period_s(self) -> float:
        return math.tau * math.sqrt((RADIUS_KM + self.height_km) ** 3 / _GM_KM3_S2)

    @property
    def inclination_deg(self) -> float:
        return math.degrees(math.acos(self.axis[2]))

    def positions_at(self, times_s: ArrayLike) -> Floats:
        elapsed_s = np.array(times_s, dtype=float, ndmin=1) - self.sighting_s
        return turn_about_axis(self.first_km, self.axis, math.tau / self.period_s, _TWIST_RAD_S, elapsed_s)

    def states_at(self, times_s: ArrayLike) -> tuple[Floats, Floats]:
        # On a circle, the velocity points to where the satellite is a quarter turn later.
        later = self.positions_at(np.asarray(times_s) + self.period_s / 4)
        return self.positions_at(times_s), later * math.tau / self.period_s

    def site_position_km(self, site: Site) -> Floats:
        return position_on_sphere_km(site)

    def site_frame(self, site: Site) -> Floats:
        return site.frame_from(position_on_sphere_km(site))

    def daylight(self, max_sun_alt_deg: float) -> Daylight:
        return DAYLIGHT
