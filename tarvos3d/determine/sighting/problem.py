"""Bends an SGP4 orbit until it passes through one sighting and, if asked, culminates there."""

import math

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.base.earth import GM_KM3_S2, SGP4_RADIUS_KM
from tarvos3d.base.errors import InputError
from tarvos3d.determine.geometry import misses_deg, on_sphere, track_axes
from tarvos3d.determine.least_squares import heavy_tailed, minimise
from tarvos3d.determine.parameters import (
    E_COS,
    E_SIN,
    NODE,
    PHASE,
    STEPS,
    Priors,
    elements_of,
    neighbours_of,
    states_of,
)
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.orbits.sgp4_orbit import Sgp4Orbit
from tarvos3d.sky.frames import dot, normalized, teme_from_fixed
from tarvos3d.sky.site import Site

_DIRECTION_SIGMA_DEG = 0.1
# How well the top of a pass can be told: in time, and in the azimuth at which it stands.
_TOP_SIGMA_S, _TOP_SIGMA_DEG = 1.5, 1.0
_STILL_THE_TOP_SIGMAS = 10  # generous, for a top judged by eye
_FREE = [E_COS, E_SIN, NODE, PHASE]  # the height and inclination stay as they were typed


class SightingProblem:
    def __init__(self, site: Site, time_s: float, direction: Floats, priors: Priors) -> None:
        self._site, self._time_s, self._priors = site, time_s, priors
        self._direction = direction[None]
        self._times_s = time_s + np.array([0.0, -1.0, 1.0])  # the seconds before and after show the climb
        self._sites_km = teme_from_fixed(site.position_km, self._times_s)
        self._zeniths = teme_from_fixed(site.axes[2], self._times_s)
        self.site_km = self._sites_km[0]
        any_other_direction = np.eye(3)[np.argmin(np.abs(direction))]
        self._axes = track_axes(self._direction, any_other_direction)

        radius_km = SGP4_RADIUS_KM + (priors.height_km or 0)
        range_km = float(np.linalg.norm(on_sphere(self.site_km, direction, radius_km) - self.site_km))
        rate_rad_s = math.sqrt(GM_KM3_S2 / radius_km) / range_km
        sin_alt = min(float(direction @ self._zeniths[0]), 1.0)
        by_azimuth_s = math.radians(_TOP_SIGMA_DEG) * math.sqrt(1 - sin_alt**2) / rate_rad_s
        sigma_s = math.hypot(_TOP_SIGMA_S, by_azimuth_s)
        # How fast the sine of the altitude changes one sigma from the top, with the orbit's own curve.
        self._climb_sigma = sigma_s * rate_rad_s**2 * (sin_alt + range_km / radius_km)

    def sigmas_from_culmination(self, orbit: Orbit) -> float:
        sites_km = teme_from_fixed(orbit.site_position_km(self._site), self._times_s)
        return float(self._climb_sigmas(orbit.positions_at(self._times_s) - sites_km))

    def could_culminate(self, orbit: Orbit) -> bool:
        return abs(self.sigmas_from_culmination(orbit)) < _STILL_THE_TOP_SIGMAS

    def refined(self, start: Floats, culminating: bool) -> Sgp4Orbit:
        def whole(free_rows: Floats) -> Floats:
            rows = np.tile(start, (len(free_rows), 1))
            rows[:, _FREE] = free_rows
            return rows

        def residuals(rows: Floats) -> Floats:
            offsets_km = states_of(rows, self._time_s, self._times_s)[0] - self._sites_km
            misses = misses_deg(offsets_km[:, :1], self._direction, self._axes)[..., 0] / _DIRECTION_SIGMA_DEG
            columns = [misses, self._priors.residuals(rows, start)]
            if culminating:
                columns.append(heavy_tailed(self._climb_sigmas(offsets_km))[:, None])
            return np.hstack(columns)

        found = minimise(lambda rows: residuals(whole(rows)), start[_FREE], STEPS[_FREE], measured=0)
        # One round moves nothing, and gives the errors with the typed numbers and the drag in them.
        at_rest = found and minimise(residuals, whole(found.parameters[None])[0], STEPS, measured=0, rounds=1)
        if not at_rest:
            raise InputError("No lasting orbit has this height. Give a greater one.", "height")
        neighbours = neighbours_of(at_rest.parameters, at_rest.covariance, self._time_s)
        return Sgp4Orbit(elements_of(at_rest.parameters, self._time_s), neighbours)

    def _climb_sigmas(self, offsets_km: Floats) -> Floats:
        sin_alts = dot(normalized(offsets_km), self._zeniths)
        return (sin_alts[..., 2] - sin_alts[..., 1]) / 2 / self._climb_sigma
