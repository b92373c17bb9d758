"""An orbit from one sighting, a height and an inclination."""

import math
from dataclasses import replace
from datetime import datetime

import numpy as np

from tarvos3d.base.arrays import Floats, Indices
from tarvos3d.base.earth import GM_KM3_S2, SGP4_RADIUS_KM
from tarvos3d.base.errors import InputError, notify, quoted
from tarvos3d.base.language import tr
from tarvos3d.determine.equinoctial import LONGITUDE, SCALES, STEPS, H, K, P, Q, circles_through, states_of_rows
from tarvos3d.determine.geometry import normals_through, on_sphere, residuals_deg, track_axes
from tarvos3d.determine.population import Known, Population
from tarvos3d.determine.solver import LevenbergMarquardt, heavy_tailed
from tarvos3d.determine.uncertainty import uncertain_orbit
from tarvos3d.measurements.sighting import Sighting
from tarvos3d.orbits import classic
from tarvos3d.orbits.classic import ClassicOrbit
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.orbits.sgp4_orbit import Sgp4Orbit
from tarvos3d.sky.frames import angle_deg, dot, lon_lat_deg, normalized, teme_from_fixed
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import to_seconds

BRANCHES = ("auto", "north", "south")
MODELS = ("precise", "classic")
_NARROW_MISS_DEG = 0.5  # a latitude this far past the inclination is put down to the errors of measuring
_HEADINGS = ("north", "south")  # of the two orbits through a point, in the order of their axes
_NORTH, _SOUTH = range(2)
_DECIDING_CHI_SQUARE = 9  # by which one orbit must top there better than the other
_ALIKE_PLANES_DEG = 10  # between these, the choice matters little

_DIRECTION_SIGMA_DEG = 0.1
# How well the top of a pass can be told: in time, and in the azimuth at which it stands.
_TOP_SIGMA_S, _TOP_SIGMA_DEG = 1.5, 1.0
_STILL_THE_TOP_SIGMAS = 10  # generous, for a top judged by eye
# The height and the inclination stay as typed. What changes is k, h, the node and the angle from it, both in degrees.
_FREE_STEPS, _FREE_SCALES = STEPS[[K, H, LONGITUDE, LONGITUDE]], np.array([0.1, 0.1, 90.0, 90.0])
_ROUNDS = 30


def orbit_from_sighting(
    site: Site,
    time: datetime,
    alt_deg: float,
    az_deg: float,
    height_km: float,
    inclination_deg: float,
    *,
    branch: str = "auto",
    model: str = "precise",
) -> Orbit:
    """The orbit through one precise sighting, for a known height and inclination. For guesses, see `fit_sightings`.

    Args:
        site: Where it was seen from.
        time: When, as an aware datetime. The top of the pass is best.
        alt_deg: Its altitude, above 0 and up to 90.
        az_deg: Its azimuth, from north through east.
        height_km: The mean of perigee and apogee, from 120 to 100,000. A kilometre's error is 19 s a day for the ISS.
        inclination_deg: From 0 to 180.
        branch: Two orbits fit, one heading "north" and one "south". "auto" takes the one whose pass tops there, and
            tells the logger "tarvos3d" if that settles nothing.
        model: "precise" for SGP4, or "classic" for the fixed circle of 2021.

    Returns:
        An `Orbit` whose epoch is `time`. A precise one knows its uncertainty.

    Raises:
        InputError: If a value is out of its range, or no orbit with that inclination reaches the place.

    >>> from datetime import UTC, datetime
    >>> from tarvos3d import Site
    >>> seen = datetime(2021, 9, 18, 18, 55, 20, tzinfo=UTC)
    >>> orbit = orbit_from_sighting(Site(47.41116, 9.5424, 1100), seen, 57.4, 148.4, 421.4, 51.64)
    >>> round(orbit.period_s / 60, 1)
    93.0
    """
    return both_orbits(site, Sighting(time, alt_deg, az_deg), height_km, inclination_deg, branch, model)[0]


def both_orbits(
    site: Site,
    sighting: Sighting,
    height_km: float,
    inclination_deg: float,
    branch: str = "auto",
    model: str = "precise",
) -> tuple[Orbit, Orbit]:
    """The chosen orbit through a sighting, and the other one."""
    require_branch_and_model(branch, model)
    known = Known(height_km, inclination_deg, drag=0.0)
    time_s = to_seconds(sighting.time)
    alt_deg, az_deg = sighting.alt_az_deg(site)
    direction = site.direction(alt_deg, az_deg, time_s)
    problem = _Construction(site, time_s, direction, known)
    if model == "classic":
        site_km = teme_from_fixed(classic.position_on_sphere_km(site), time_s)
        along_sight_km = site_km + direction * height_km / math.sin(math.radians(alt_deg))
        position_km = normalized(along_sight_km) * (classic.RADIUS_KM + height_km)
        axes = _rotation_axes(position_km, inclination_deg, tolerance_deg=0.0)
        orbits: list[Orbit] = [ClassicOrbit(time_s, position_km, axis) for axis in axes]
    else:
        position_km = on_sphere(problem.site_km, direction, SGP4_RADIUS_KM + height_km)
        axes = _rotation_axes(position_km, inclination_deg, _NARROW_MISS_DEG)
        starts = circles_through(np.array([position_km, position_km]), axes, known.drag)
        orbits = [*problem.refined(starts, culminating=False)]
    chosen = _culminating(problem, orbits, axes) if branch == "auto" else _HEADINGS.index(branch)
    if branch == "auto" and model == "precise" and problem.could_culminate(orbits[chosen]):
        (orbits[chosen],) = problem.refined(starts[[chosen]], culminating=True)
    northbound = replace(orbits[_NORTH], northbound=True)
    southbound = replace(orbits[_SOUTH], northbound=False)
    return (northbound, southbound) if chosen == _NORTH else (southbound, northbound)


def require_branch_and_model(branch: str, model: str) -> None:
    for choice, choices, field in ((branch, BRANCHES, "branch"), (model, MODELS, "model")):
        if choice not in choices:
            raise InputError(
                tr("{choice} is not one of {choices}.", choice=quoted(str(choice)), choices=", ".join(choices)), field
            )


def require_in_reach(position_km: Floats, inclination_deg: float, tolerance_deg: float) -> None:
    latitude_deg = float(lon_lat_deg(position_km)[1])
    reach_deg = min(inclination_deg, 180 - inclination_deg)
    if abs(latitude_deg) > reach_deg + tolerance_deg + 1e-9:
        least_deg = math.ceil(abs(latitude_deg) * 10) / 10  # rounded up to a tenth
        raise InputError(
            tr(
                "The satellite was over latitude {latitude_deg:.1f}° {side}, which an orbit inclined "
                "{inclination_deg:g}° never reaches. An inclination from {least_deg:g}° to {most_deg:g}° would. "
                "If yours is right, check the site, the azimuth and the height.",
                latitude_deg=abs(latitude_deg),
                side="N" if latitude_deg > 0 else "S",
                inclination_deg=inclination_deg,
                least_deg=least_deg,
                most_deg=180 - least_deg,
            ),
            "inclination",
        )


def _rotation_axes(position_km: Floats, inclination_deg: float, tolerance_deg: float) -> Floats:
    require_in_reach(position_km, inclination_deg, tolerance_deg)
    return normals_through(position_km, inclination_deg)


def _culminating(problem: "_Construction", orbits: list[Orbit], axes: Floats) -> int:
    """Which of the two orbits has the top of its pass nearer to the sighting. Says so if that settles nothing."""
    north_sigmas, south_sigmas = (abs(problem.sigmas_from_culmination(orbit)) for orbit in orbits)
    if south_sigmas < north_sigmas:
        chosen = _SOUTH
    else:
        chosen = _NORTH
    is_close = abs(north_sigmas**2 - south_sigmas**2) < _DECIDING_CHI_SQUARE
    if chosen == _NORTH:
        remedy = tr("The northbound one is taken; if the satellite was heading south, choose the branch 'south'.")
    else:
        remedy = tr("The southbound one is taken; if the satellite was heading north, choose the branch 'north'.")
    if not problem.could_culminate(orbits[chosen]):
        notify(tr("The sighting is the top of the pass in neither of the two orbits that fit. {remedy}", remedy=remedy))
    elif is_close and angle_deg(*axes) > _ALIKE_PLANES_DEG:
        notify(
            tr(
                "The sighting is so nearly overhead that it could be the top of the pass in either orbit. {remedy}",
                remedy=remedy,
            )
        )
    return chosen


class _Construction:
    """Bends an SGP4 orbit until it passes through one sighting and, if asked, culminates there."""

    def __init__(self, site: Site, time_s: float, direction: Floats, known: Known) -> None:
        self._site, self._time_s, self._prior = site, time_s, Population.seen(known)
        self._direction = direction[None]
        self._times_s = time_s + np.array([0.0, -1.0, 1.0])  # the seconds before and after show the climb
        self._sites_km = teme_from_fixed(site.position_km, self._times_s)
        self._zeniths = teme_from_fixed(site.axes[2], self._times_s)
        self.site_km = self._sites_km[0]
        any_other_direction = np.eye(3)[np.argmin(np.abs(direction))]
        self._axes = track_axes(self._direction, any_other_direction)

        radius_km = SGP4_RADIUS_KM + (known.height_km or 0)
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

    def refined(self, starts: Floats, culminating: bool) -> list[Sgp4Orbit]:
        def residuals(rows: Floats, which: Indices) -> Floats:
            offsets_km = states_of_rows(rows, self._time_s, self._times_s)[0] - self._sites_km
            apart_deg = residuals_deg(offsets_km[..., :1, :], self._direction, self._axes)[..., 0]
            columns = [apart_deg / _DIRECTION_SIGMA_DEG, self._prior.residuals(rows, np.zeros(len(rows), int))]
            if culminating:
                columns.append(heavy_tailed(self._climb_sigmas(offsets_km))[..., None])
            return np.concatenate(columns, axis=2)

        def free_residuals(changes: Floats, which: Indices) -> Floats:
            return residuals(_changed(starts[which, None], changes), which)

        solver = LevenbergMarquardt(free_residuals, 0, _FREE_STEPS, _FREE_SCALES)
        rows = _changed(starts, solver.minimised(np.zeros((len(starts), len(_FREE_STEPS))), _ROUNDS))
        # The errors are those of all seven parameters, with the typed numbers and the drag among them.
        laplace = LevenbergMarquardt(residuals, 0, STEPS, SCALES).laplace_at(rows)
        if not np.isfinite(laplace.costs).all():
            raise InputError(tr("No lasting orbit has this height. Give a greater one."), "height")
        return [uncertain_orbit(*fitted, self._time_s) for fitted in zip(rows, laplace.covariances, strict=True)]

    def _climb_sigmas(self, offsets_km: Floats) -> Floats:
        sin_alts = dot(normalized(offsets_km), self._zeniths)
        return (sin_alts[..., 2] - sin_alts[..., 1]) / 2 / self._climb_sigma


def _changed(circles: Floats, changes: Floats) -> Floats:
    k, h, node_deg, from_node_deg = np.moveaxis(changes, -1, 0)
    cos, sin = np.cos(np.radians(node_deg)), np.sin(np.radians(node_deg))
    rows = circles + np.zeros((*changes.shape[:-1], 1))
    rows[..., K], rows[..., H] = k, h
    rows[..., Q] = circles[..., Q] * cos - circles[..., P] * sin
    rows[..., P] = circles[..., Q] * sin + circles[..., P] * cos
    rows[..., LONGITUDE] += node_deg + from_node_deg
    return rows
