"""The posterior of orbits for one track: their residuals, how noisy each makes the track look, and the evidence."""

import numpy as np

from tarvos3d.base.arrays import Floats, Indices
from tarvos3d.determine.candidates import Candidates, Prior, Stage, Verdict
from tarvos3d.determine.equinoctial import (
    DRAG,
    MOTION,
    SCALES,
    STEPS,
    axis_km_of,
    eccentricity_of,
    states_of_rows,
)
from tarvos3d.determine.geometry import circle_rate_rad_s, lengths
from tarvos3d.determine.solver import LevenbergMarquardt
from tarvos3d.determine.track.noise import (
    ANGLE,
    MODEL,
    TIMING,
    expected_noise,
    likeliest_level,
    noise_neg2_log_density,
    student_neg2_log_density,
)
from tarvos3d.kernels.sgp4.drag import lead_s_per_s2
from tarvos3d.measurements.track import Track
from tarvos3d.orbits.ageing import FITTED
from tarvos3d.sky.frames import cross, dot, normalized

ALONG = 0  # in arrays of points; across is the other

LONGEST_SHIFT_S = 30.0  # beyond it, drag has not merely shifted a pass, but changed it
_SLIDES, _MOST_SLIDE_SIGMAS = 2, 4.0
_STRAIGHT_RAD = 0.005
_REWEIGHTINGS, _DOUBTED_SIGMAS = 3, 3.0


def drag_shifts_s(rows: Floats, ages_s: Floats) -> Floats:
    """How early or late (rows, ages) the changes of the air leave a satellite that long from its epoch."""
    leads = lead_s_per_s2(axis_km_of(rows), eccentricity_of(rows)) * FITTED.drag_sigma(rows[:, DRAG])
    return leads[:, None] * ages_s**2


def _along_shifts_s(rows: Floats, ages_s: Floats) -> Floats:
    """How early or late the air and all else that SGP4 leaves out make a satellite."""
    steady_s = FITTED.steady_sigma_s(rows[:, MOTION, None], ages_s)
    return np.hypot(steady_s, np.minimum(drag_shifts_s(rows, ages_s), LONGEST_SHIFT_S))


def fitted_to_track(starts: Candidates, track: Track, prior: Prior, stages: tuple[Stage, ...]) -> Candidates:
    return starts.fitted(lambda batch: TrackProblem(track, prior, batch), len(track), stages)


class TrackProblem:
    """A `Problem`. The weights are for the way the satellite moves in each candidate, and for its own noise.

    What SGP4 leaves out shifts a whole pass, the more the longer it lies before the epoch. These shifts are random
    effects with a normal prior, which are solved for in closed form and integrated out of the evidence.

    Arrays of points are (orbits, 2, points): along the track, and across it.
    """

    def __init__(self, track: Track, prior: Prior, candidates: Candidates) -> None:
        rows, epoch_s, noise = candidates.rows, candidates.epoch_s, candidates.noise
        self.track, self.epoch_s, self.noise = track, epoch_s, noise
        self._prior, self._components = prior.at(epoch_s), candidates.components
        self._firsts = track.pass_firsts
        self._pass_of_point = np.searchsorted(self._firsts, np.arange(len(track)), side="right") - 1

        self._point_count = 2 * len(track)
        self._measured = self._point_count + 2 * len(self._firsts)
        self.solver = LevenbergMarquardt(self._residuals, self._measured, STEPS, SCALES)

        self._has_shifts = len(self._firsts) > 1  # one pass alone cannot be shifted against any other
        scales = noise[:, MODEL, None] if self._has_shifts else np.zeros((len(noise), 1))
        ages_s = np.abs(track.times_s - epoch_s)
        self._along_s = scales * _along_shifts_s(rows, ages_s)
        across_rad = np.radians(FITTED.across_sigma_deg(ages_s))
        self._across_km = scales * across_rad * axis_km_of(rows)[:, None]
        self._states = states_of_rows(rows, epoch_s, track.times_s)
        # A shift of seconds is too bent on the sky to count as a straight one, so the satellite is slid back by it.
        positions, velocities = self._states
        shifts_km = self._along_s * lengths(velocities)
        self._is_bent = bool((shifts_km > _STRAIGHT_RAD * lengths(positions - track.sites_km)).any())
        self._first_slides_s = np.zeros(self._along_s.shape)
        self._weigh()
        self.first_residuals_deg = self._first_sigmas * self.sigmas_deg
        self.first_rates_deg_s = self._rates_deg_s
        if self._is_bent:
            for _ in range(_SLIDES):
                slides = self._shifts(self._first_sigmas)[:, ALONG, self._pass_of_point]
                self._first_slides_s = slides * self._along_s
                self._weigh()

    def _weigh(self) -> None:
        """Sets the axes, the sigmas and the sensitivities of each point, for the first orbits as they are now slid."""
        track, everyone = self.track, np.arange(len(self.noise))
        positions, velocities = (states[:, None] for states in self._states)
        offsets_km, slides = self._slid(positions, velocities, everyone)
        motions = velocities[:, 0] - track.site_velocities
        across = normalized(cross(track.directions, motions))
        self._axes = np.stack([cross(across, track.directions), across], axis=1)
        degrees_per_km = np.degrees(1 / lengths(offsets_km))
        self._rates_deg_s = dot(motions, self._axes[:, ALONG]) * degrees_per_km[:, 0]
        self.sigmas_deg = np.sqrt(self._variances_deg2(self.noise[:, ANGLE, None], self.noise[:, TIMING, None]))
        # How many of its sigmas each point moves when its pass is shifted by one of the model's sigmas.
        along_km = self._along_s * dot(velocities[:, 0], self._axes[:, ALONG])
        self._sensitivities = np.stack([along_km, self._across_km], axis=1) * degrees_per_km / self.sigmas_deg
        self._first_sigmas = self._sigmas(offsets_km, slides, everyone)[:, 0]
        self._shift_gains = self._robust_gains(self._first_sigmas)

    def judged(self, rows: Floats) -> Verdict:
        """In the evidence, a freer or a noisier orbit has to earn its freedom with a better fit."""
        laplace = self.solver.laplace_at(rows)
        residuals = laplace.residuals
        information = self._by_pass(self._sensitivities**2)
        scores = (
            student_neg2_log_density(residuals[:, : self._measured]).sum(axis=1)
            + (residuals[:, self._measured :] ** 2).sum(axis=1)
            + 2 * np.log(self.sigmas_deg).sum(axis=(1, 2))
            + np.log1p(information).sum(axis=(1, 2))
            + laplace.log_determinants
            + self._prior.neg2_log_peaks(rows, self._components)
            + noise_neg2_log_density(self.noise, expected_noise(self.track))
        )
        noise = self._noise_left(residuals, laplace.leverages, information)
        return Verdict(np.where(np.isfinite(scores), scores, np.inf), laplace.covariances, noise)

    def scatter_sigmas(self) -> Floats:
        """How far (orbits, points) each point is from its orbit, once the shift of its pass is taken out."""
        shifts = self._shifts(self._first_sigmas)[..., self._pass_of_point]
        return np.linalg.norm(self._first_sigmas - self._sensitivities * shifts, axis=1)

    def _shifts(self, sigmas: Floats) -> Floats:
        return self._by_pass(sigmas * self._shift_gains)

    def _residuals(self, rows: Floats, which: Indices) -> Floats:
        offsets_km, slides = self._slid(*states_of_rows(rows, self.epoch_s, self.track.times_s), which)
        sigmas = self._sigmas(offsets_km, slides, which)
        shifts = self._by_pass(sigmas * self._shift_gains[which, None])
        sigmas -= self._sensitivities[which, None] * shifts[..., self._pass_of_point]
        parts = [part.reshape(*rows.shape[:2], -1) for part in (sigmas, shifts)]
        return np.concatenate([*parts, self._prior.residuals(rows, self._components[which])], axis=2)

    def _slid(self, positions: Floats, velocities: Floats, which: Indices) -> tuple[Floats, Floats]:
        """Offsets from the sites once the satellite is slid back along its orbit, and the slides, in sigmas."""
        if not self._is_bent:
            return positions - self.track.sites_km, np.zeros(positions.shape[:-1])
        first_km, first_km_s = (states[which, None] for states in self._states)
        gained_s = dot(positions - first_km, first_km_s) / dot(first_km_s, first_km_s)
        slides = (self._first_slides_s[which, None] + gained_s) / self._along_s[which, None]
        slides = np.clip(slides, -_MOST_SLIDE_SIGMAS, _MOST_SLIDE_SIGMAS)
        rates_rad_s = circle_rate_rad_s(lengths(positions))[..., None]
        back_rad = rates_rad_s * (slides * self._along_s[which, None])[..., None]
        slid_km = positions * np.cos(back_rad) - velocities * (np.sin(back_rad) / rates_rad_s)
        return slid_km - self.track.sites_km, slides

    def _sigmas(self, offsets_km: Floats, slides: Floats, which: Indices) -> Floats:
        """Computed less observed, with the slide put back as a straight shift.

        The projection is stereographic, so the opposite direction is not taken for a hit.
        """
        lengths_km = lengths(offsets_km) + dot(offsets_km, self.track.directions)
        residuals_deg = np.degrees(2 * dot(offsets_km[:, :, None], self._axes[which, None]) / lengths_km[:, :, None])
        sigmas = residuals_deg / self.sigmas_deg[which, None]
        sigmas[:, :, ALONG] += self._sensitivities[which, None, ALONG] * slides
        return sigmas

    def _by_pass(self, values: Floats) -> Floats:
        return np.add.reduceat(values, self._firsts, axis=-1)

    def _robust_gains(self, sigmas: Floats) -> Floats:
        """What each point adds to the shift of its pass. An outlier must not drag the others along."""
        gains = self._gains(np.ones(sigmas.shape))
        if not self._has_shifts:
            return gains
        for _ in range(_REWEIGHTINGS):
            left = sigmas - self._sensitivities * self._by_pass(sigmas * gains)[..., self._pass_of_point]
            trust = 1 / (1 + (left / _DOUBTED_SIGMAS) ** 4)
            most_of_its_pass = np.maximum.reduceat(trust, self._firsts, axis=-1)[..., self._pass_of_point]
            gains = self._gains(trust / most_of_its_pass)
        return gains

    def _gains(self, trust: Floats) -> Floats:
        return (
            trust * self._sensitivities / (1 + self._by_pass(trust * self._sensitivities**2))[..., self._pass_of_point]
        )

    def _variances_deg2(self, angle_deg: Floats, timing_s: Floats) -> Floats:
        """A timing error acts only along the track. The noise comes on top of what is stated."""
        across = self.track.sigmas_deg**2 + angle_deg**2
        along = across + (self.track.sigmas_s**2 + timing_s**2) * self._rates_deg_s**2
        return np.stack(np.broadcast_arrays(along, across), axis=-2)

    def _noise_left(self, residuals: Floats, leverages: Floats, information: Floats) -> Floats:
        points, shifts = slice(self._point_count), slice(self._point_count, self._measured)
        shape, expected = self.sigmas_deg.shape, expected_noise(self.track)
        residuals_deg = residuals[:, points].reshape(shape) * self.sigmas_deg
        spare = np.maximum(1 - leverages[:, points].reshape(shape) - self._sensitivities * self._shift_gains, 0)
        noise = self.noise.copy()
        noise[:, ANGLE] = likeliest_level(
            ANGLE, expected, residuals_deg, spare, lambda levels: self._variances_deg2(levels, noise[:, TIMING, None])
        )
        noise[:, TIMING] = likeliest_level(
            TIMING, expected, residuals_deg, spare, lambda levels: self._variances_deg2(noise[:, ANGLE, None], levels)
        )
        if self._has_shifts:
            sizes = residuals[:, shifts].reshape(information.shape) * self.noise[:, MODEL, None, None]
            spare = np.maximum(information / (1 + information) - leverages[:, shifts].reshape(information.shape), 0)
            noise[:, MODEL] = likeliest_level(MODEL, expected, sizes, spare, lambda levels: levels[..., None] ** 2)
        return noise
