"""The measurement model of a sighting: how far satellites are from what it says. Fitting and identifying share it."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from tarvos3d.base.arrays import Floats
from tarvos3d.base.earth import SPIN_RAD_S
from tarvos3d.base.errors import InputError, notify
from tarvos3d.base.language import tr
from tarvos3d.determine.geometry import circle_rate_rad_s, lengths, on_sphere, residuals_deg
from tarvos3d.determine.solver import heavy_tailed
from tarvos3d.measurements.observation import Observation, as_sighting
from tarvos3d.measurements.sighting import DOWN_DEG, Sighting, site_of
from tarvos3d.measurements.track import rows_of_passes
from tarvos3d.sky.frames import (
    angle_deg,
    cross,
    dot,
    normalized,
    teme_from_fixed,
    turned_about_pole,
    unit_vector,
    wrapped_deg,
)
from tarvos3d.sky.site import Site

MOST_SIGHTINGS = 50
COLUMNS = 6  # of `Residuals.sigmas`
TIME, TOP, UPWARD, SIDEWAYS, GOING, CROSSING = range(COLUMNS)
_MOVING = slice(TIME, SIDEWAYS + 1)  # those that depend on which moment of the pass was meant

# How far along its path a satellite is from the top, when a watcher takes it to be there.
_EYE_TOP_SIGMA_DEG, _INSTRUMENT_TOP_SIGMA_DEG = 9.0, 1.5
# The higher a pass, the harder it is to say in which direction its top stands.
_FACING_SIGMA_DEG, _WORST_FACING_SIGMA_DEG = 5.0, 25.0
_GOING_SIGMA_LIMITS_DEG = 10.0, 60.0
# Of the logarithm of a crossing. The whole sky is vaguer: haze, roofs and the Earth's shadow cut it short.
_ARC_SIGMA, _WHOLE_SKY_SIGMA = 0.2, 0.4
_WHOLE_SKY_FROM_DEG = 15.0
_STOPWATCH_SIGMA_S = 1.5

# What each measurement could have been for just any satellite.
ANY_MOMENT_S_PER_KM = 0.4  # of its height: a pass 500 km up is watched for about 200 s
ANY_ALT_DEG, ANY_PLACE_DEG2, _ANY_CROSSING = 70.0, 15_000.0, 1.5
_ROOT_TAU = math.sqrt(math.tau)


@dataclass(frozen=True)
class Residuals:
    """Computed less observed, with a row for each satellite."""

    sigmas: Floats  # (rows, 6); 0 for what the sighting does not say
    late_s: Floats  # how long after the noted time the satellite is at that point of its pass
    moment_s: Floats  # the same for the moment that fits best, between the noted time and the noted place
    moment_sigma_s: Floats
    # The logarithm of how much likelier a perfect hit makes the sighting than one chance satellite a second would.
    log_peak: Floats


class SightingModel:
    """Holds satellites against one sighting. Each is given by its state at the noted time, and is slid from there."""

    def __init__(self, sighting: Sighting, site: Site, may_assume_top: bool = True) -> None:
        self.sighting, self.site, self.time_s = sighting, sighting.site or site, sighting.time_s
        self.alt_deg, self.az_deg = sighting.alt_az_deg(self.site)
        self.site_km = teme_from_fixed(self.site.position_km, self.time_s)
        self.direction = self.site.direction(self.alt_deg, self.az_deg, self.time_s)
        self.north_east_up = teme_from_fixed(self.site.axes[[1, 0, 2]], self.time_s)
        # Rows: up the sky from the sighted place, and to the right of it.
        self._sky_axes = unit_vector([self.az_deg, self.az_deg + 90], [self.alt_deg + 90, 0]) @ self.north_east_up
        self._is_top = sighting.is_top if may_assume_top else bool(sighting.at_top)
        # A guess at the top tells how high the pass ran and which way, rather than a point in the sky.
        self._is_guessed_top = sighting.by_eye and self._is_top and sighting.has_place and sighting.beside is None

    @property
    def assumes_top(self) -> bool:
        """Whether it is taken for the top of the pass, though the watcher did not say so."""
        return self._is_top and self.sighting.at_top is None

    def no_finer_than(self, doubt_deg: float) -> "SightingModel":
        sighting = replace(self.sighting, alt_doubt_deg=max(self.sighting.alt_doubt_deg, doubt_deg))
        sighting = replace(sighting, az_doubt_deg=max(sighting.az_doubt_deg, doubt_deg))
        return SightingModel(sighting, self.site, may_assume_top=self._is_top)

    def late_s(self, positions: Floats, velocities: Floats) -> Floats:
        """Roughly when each satellite comes nearest to the sighted place, within half a revolution."""
        radii_km = lengths(positions)
        momenta = cross(positions, velocities)
        ahead = cross(normalized(momenta), positions)
        rates_rad_s = lengths(momenta) / radii_km**2
        target_km = self.site_km if self._is_guessed_top else on_sphere(self.site_km, self.direction, radii_km)
        late_s = np.zeros(len(positions))
        for _ in range(2):
            turned_km = turned_about_pole(target_km, SPIN_RAD_S * late_s)
            late_s = np.arctan2(dot(turned_km, ahead), dot(turned_km, positions)) / rates_rad_s
        return late_s

    def residuals(self, positions: Floats, velocities: Floats, clock_sigma_s: ArrayLike = 0.0) -> Residuals:
        """`clock_sigma_s` is a further doubt about the timing, such as that of old elements."""
        sighting, late_s = self.sighting, self.late_s(positions, velocities)
        both_s = late_s + np.array([[0.0], [1.0]])  # a second later too, to see how the residuals change
        offsets_km, motions = self.seen(positions, velocities, both_s)
        sigmas = np.zeros((*both_s.shape, COLUMNS))
        time_sigma_s = np.hypot(sighting.sigma_s, clock_sigma_s)
        sigmas[..., TIME] = both_s / time_sigma_s
        log_peak = -np.log(time_sigma_s * _ROOT_TAU) + np.zeros(len(late_s))

        if self._is_top:
            top_sigma_deg = _EYE_TOP_SIGMA_DEG if sighting.by_eye else _INSTRUMENT_TOP_SIGMA_DEG
            sigmas[..., TOP] = (90 - angle_deg(offsets_km, motions)) / top_sigma_deg
            log_peak += np.log(np.abs(sigmas[1, :, TOP] - sigmas[0, :, TOP]) / _ROOT_TAU)
        else:
            log_peak -= np.log(ANY_MOMENT_S_PER_KM * (lengths(positions) - lengths(self.site_km)))
        if self._is_guessed_top:
            log_peak += self._fill_guessed_top(sigmas, offsets_km[0], motions[0])
        else:
            log_peak += self._fill_place(sigmas, offsets_km)
            log_peak += self._fill_going(sigmas, offsets_km[0], motions[0])
        if sighting.crossing_s is not None:
            log_peak += self._fill_crossing(sigmas, offsets_km[0], motions[0], sighting.crossing_s)

        # A top that was only assumed gives way: to the place where there is one, and else to the time.
        is_top_assumed = sighting.at_top is None
        if is_top_assumed and not self._is_guessed_top:
            sigmas[..., TOP] = heavy_tailed(sigmas[..., TOP])
        # The moment that the watcher meant is not known. Take the one that fits best, and allow for all the others.
        best, change = sigmas[0], sigmas[1, :, _MOVING] - sigmas[0, :, _MOVING]
        steepness = (change**2).sum(axis=1)
        shift_s = -(change * best[:, _MOVING]).sum(axis=1) / steepness
        best[:, _MOVING] += change * shift_s[:, None]
        if is_top_assumed and self._is_guessed_top:
            best[:, TOP] = heavy_tailed(best[:, TOP])
        moment_sigma_s = 1 / np.sqrt(steepness)
        log_peak += np.log(_ROOT_TAU * moment_sigma_s)
        return Residuals(best, late_s, late_s + shift_s, moment_sigma_s, log_peak)

    def place_km(self, positions: Floats, velocities: Floats, late_s: Floats) -> Floats:
        """Where the satellites are that much later, with the Earth held still."""
        return self.seen(positions, velocities, late_s)[0] + self.site_km

    def apart_deg(self, positions: Floats, velocities: Floats, late_s: Floats) -> Floats:
        """How far from the sighted place they then are."""
        return angle_deg(self.seen(positions, velocities, late_s)[0], self.direction)

    def seen(self, positions: Floats, velocities: Floats, late_s: Floats) -> tuple[Floats, Floats]:
        """Offsets from the site and velocities over the ground. For some minutes, any orbit is a plain oscillation."""
        rates_rad_s = circle_rate_rad_s(lengths(positions))[:, None]
        swept_rad = rates_rad_s * late_s[..., None]
        cos, sin = np.cos(swept_rad), np.sin(swept_rad)
        there_km = positions * cos + velocities / rates_rad_s * sin
        motions = velocities * cos - positions * rates_rad_s * sin - cross([0, 0, SPIN_RAD_S], there_km)
        there_km, motions = turned_about_pole([there_km, motions], -SPIN_RAD_S * late_s)
        return there_km - self.site_km, motions

    # Each of these writes its columns of `sigmas`, and returns what it adds to `log_peak`.

    def _fill_guessed_top(self, sigmas: Floats, offsets_km: Floats, motions: Floats) -> float:
        """The altitude runs on past 90° and the azimuth follows from the heading, so both stay smooth overhead."""
        sighting = self.sighting
        north_km, east_km, up_km = self.north_east_up @ offsets_km.T
        northward, eastward, _ = self.north_east_up @ motions.T
        headings_deg = np.degrees(np.arctan2(eastward, northward))
        facing_sigma_deg = _FACING_SIGMA_DEG / max(math.cos(math.radians(self.alt_deg)), 0.01)
        if sighting.going_deg is None:  # either side will do
            turns_deg = (headings_deg - self.az_deg) % 180 - 90
            any_turn_deg = 180.0
        else:
            is_going_right = sighting.going_deg < DOWN_DEG
            side_deg = 90 if is_going_right else -90
            turns_deg = wrapped_deg(headings_deg - side_deg - self.az_deg)
            any_turn_deg, facing_sigma_deg = 360.0, min(facing_sigma_deg, _WORST_FACING_SIGMA_DEG)
        facing_rad = np.radians(self.az_deg + turns_deg)
        ahead_km = north_km * np.cos(facing_rad) + east_km * np.sin(facing_rad)
        alts_deg = np.degrees(np.arctan2(up_km, ahead_km))
        alt_sigma_deg, _ = sighting.place_sigmas_deg
        az_sigma_deg = math.hypot(sighting.az_sigma_deg, facing_sigma_deg)
        sigmas[..., UPWARD] = wrapped_deg(alts_deg - self.alt_deg) / alt_sigma_deg
        sigmas[..., SIDEWAYS] = turns_deg / az_sigma_deg
        log_peak = _log_peak(ANY_ALT_DEG, alt_sigma_deg) + _log_peak(any_turn_deg, az_sigma_deg)
        if sighting.heading_deg is not None:
            sigmas[..., GOING] = wrapped_deg(headings_deg - sighting.heading_deg) / sighting.going_sigma_deg
            log_peak += _log_peak(360, sighting.going_sigma_deg)
        return log_peak

    def _fill_place(self, sigmas: Floats, offsets_km: Floats) -> float:
        upward_sigma_deg, sideways_sigma_deg = self.sighting.place_sigmas_deg
        apart_deg = residuals_deg(offsets_km, self.direction, self._sky_axes[:, None])
        sigmas[..., UPWARD] = apart_deg[:, 0] / upward_sigma_deg
        sigmas[..., SIDEWAYS] = apart_deg[:, 1] / sideways_sigma_deg
        return max(math.log(ANY_PLACE_DEG2 / (math.tau * upward_sigma_deg * sideways_sigma_deg)), 0.0)

    def _fill_going(self, sigmas: Floats, offsets_km: Floats, motions: Floats) -> float:
        sighting = self.sighting
        going_deg, sigma_deg = sighting.going_deg, sighting.going_sigma_deg
        if sighting.heading_deg is not None and (sighting.from_memory or not sighting.has_place):
            northward, eastward, _ = self.north_east_up @ motions.T
            headings_deg = np.degrees(np.arctan2(eastward, northward))
            sigmas[..., GOING] = wrapped_deg(headings_deg - sighting.heading_deg) / sigma_deg
            return _log_peak(360, sigma_deg)
        if sighting.heading_deg is not None:
            # It flew along the great circle that meets the horizon at that heading.
            turn_rad = math.radians(sighting.heading_deg - self.az_deg)
            sin_alt = math.sin(math.radians(self.alt_deg))
            rightward, upward = math.sin(turn_rad), -sin_alt * math.cos(turn_rad)
            going_deg = math.degrees(math.atan2(rightward, upward))
            sigma_deg = float(np.clip(sigma_deg * sin_alt / (rightward**2 + upward**2), *_GOING_SIGMA_LIMITS_DEG))
        if going_deg is None or (sighting.az_deg is None and sighting.beside is None):  # left of what?
            return 0.0
        sights = normalized(offsets_km)
        upwards, rightwards = self._sky_axes @ (motions - sights * dot(motions, sights)[:, None]).T
        goings_deg = np.degrees(np.arctan2(rightwards, upwards))
        sigmas[..., GOING] = wrapped_deg(goings_deg - going_deg) / sigma_deg
        return _log_peak(360, sigma_deg)

    def _fill_crossing(self, sigmas: Floats, offsets_km: Floats, motions: Floats, crossing_s: float) -> float:
        if self.sighting.crossing_deg is not None:
            flown_km = motions * crossing_s / 2
            ratios = angle_deg(offsets_km - flown_km, offsets_km + flown_km) / self.sighting.crossing_deg
            sigma = math.hypot(_ARC_SIGMA, _STOPWATCH_SIGMA_S / crossing_s)
        else:
            ratios = self._time_in_sky_s(offsets_km + self.site_km, motions) / crossing_s
            sigma = _WHOLE_SKY_SIGMA
        sigmas[..., CROSSING] = heavy_tailed(np.log(ratios) / sigma)
        return _log_peak(_ANY_CROSSING, sigma)

    def _time_in_sky_s(self, positions: Floats, motions: Floats) -> Floats:
        """How long a circle takes through the cap of the sky in which a watcher follows it."""
        floor_rad = math.radians(min(_WHOLE_SKY_FROM_DEG, self.alt_deg / 2))
        radii_km = lengths(positions)
        cap_rad = np.arccos(np.linalg.norm(self.site_km) / radii_km * math.cos(floor_rad)) - floor_rad
        aside_rad = np.arcsin(dot(normalized(cross(positions, motions)), normalized(self.site_km)))
        # One that misses the cap still gets a moment in it, for the logarithm's sake.
        half_rad = np.arccos(np.minimum(np.cos(cap_rad) / np.cos(aside_rad), 0.9999))
        return 2 * half_rad * radii_km / lengths(motions)


def models_of(sightings: Iterable[Sighting | Observation], site: Site | None) -> list[SightingModel]:
    """A model for each sighting, in time order."""
    given = [
        measurement
        if isinstance(measurement, Sighting)
        else as_sighting(replace(measurement, site=measurement.site or site))
        for measurement in sightings
    ]
    seen = sorted(dict.fromkeys(given), key=lambda sighting: sighting.time)
    if not 0 < len(seen) <= MOST_SIGHTINGS:
        raise InputError(
            tr(
                "Give from 1 to {most_sightings} sightings, not {seen_count:,}.",
                most_sightings=MOST_SIGHTINGS,
                seen_count=len(seen),
            ),
            "sighting",
        )
    if len(seen) < len(given):
        notify(tr("A sighting that is given twice counts once."))
    models = []
    for rows in rows_of_passes(np.array([sighting.time_s for sighting in seen])):
        of_pass = [seen[row] for row in rows]
        for sighting in of_pass:
            # Of several points of one pass, none is the top unless the watcher says so.
            is_one_of_several = sum(other.site == sighting.site for other in of_pass) > 1
            models.append(SightingModel(sighting, site_of(sighting, site), may_assume_top=not is_one_of_several))
    return models


def _log_peak(any_value: float, sigma: float) -> float:
    """How much denser a bell of this sigma is at its peak than an even spread. A vague one tells nothing."""
    return max(math.log(any_value / (sigma * _ROOT_TAU)), 0.0)
