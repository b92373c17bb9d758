"""Holds many orbits against one track: their residuals, how noisy each makes the track look, and the evidence."""

import numpy as np

from tarvos3d.base.arrays import Floats, Indices
from tarvos3d.determine.equinoctial import (
    DRAG,
    MOTION,
    REACHES,
    STEPS,
    axis_km_of,
    eccentricity_of,
    states_of_rows,
)
from tarvos3d.determine.geometry import circle_rate_rad_s, lengths
from tarvos3d.determine.parameters import USUAL_DRAG
from tarvos3d.determine.population import Beliefs
from tarvos3d.determine.solver import Descent
from tarvos3d.determine.track.noise import (
    ANGLE,
    MODEL,
    TIMING,
    expected_noise,
    likeliest_level,
    noise_oddness,
    surprise,
)
from tarvos3d.kernels.sgp4.drag import lead_s_per_s2
from tarvos3d.measurements.track import Track
from tarvos3d.sky.frames import cross, dot, normalized
from tarvos3d.sky.time import DAY_S

ALONG = 0  # in arrays of points; across is the other

# What SGP4 leaves out shifts a whole pass, and the more the longer it lies before the epoch. As seen from the Earth's
# centre, 0.004° is half a kilometre in a low orbit.
_SHIFT_DEG = 0.004
_ALONG_DEG_PER_DAY, _ACROSS_DEG_PER_DAY = 0.001, 0.0003
_UNSTEADY_DRAG = 0.1  # the share of the drag's effect that one constant B* does not describe
LONGEST_SHIFT_S = 30.0  # beyond it, drag has not merely shifted a pass, but changed it
_SLIDES, _MOST_SLIDE_SIGMAS = 2, 4.0
_STRAIGHT_RAD = 0.005
_REWEIGHTINGS, _DOUBTED_SIGMAS = 3, 3.0


def drag_shifts_s(rows: Floats, ages_s: Floats) -> Floats:
    """How early or late (rows, ages) the changes of the air leave a satellite that long from its epoch."""
    leads = lead_s_per_s2(axis_km_of(rows), eccentricity_of(rows)) * np.hypot(rows[:, DRAG], USUAL_DRAG)
    return _UNSTEADY_DRAG * leads[:, None] * ages_s**2


def along_shifts_s(rows: Floats, ages_s: Floats) -> Floats:
    """The same with all else that SGP4 leaves out."""
    steady_deg = _SHIFT_DEG + _ALONG_DEG_PER_DAY * np.abs(ages_s) / DAY_S
    steady_s = steady_deg / 360 * DAY_S / rows[:, MOTION, None]
    return np.hypot(steady_s, np.minimum(drag_shifts_s(rows, ages_s), LONGEST_SHIFT_S))


class TrackProblem:
    """The weights are for the way the satellite moves in the orbits `rows`, each with its own `noise` (rows, 3).

    Arrays of points are (orbits, 2, points): along the track, and across it.
    """

    def __init__(
        self, track: Track, epoch_s: float, beliefs: Beliefs, rows: Floats, kinds: Indices, noise: Floats
    ) -> None:
        self.track, self.epoch_s, self.noise = track, epoch_s, noise
        self._beliefs, self._kinds = beliefs.at(epoch_s), kinds
        self._firsts = track.pass_firsts
        self._pass_of_point = np.searchsorted(self._firsts, np.arange(len(track)), side="right") - 1

        self._point_count = 2 * len(track)
        self._measured = self._point_count + 2 * len(self._firsts)
        self.descent = Descent(self._residuals, self._measured, STEPS, REACHES)

        self._has_shifts = len(self._firsts) > 1  # one pass alone cannot be shifted against any other
        scales = noise[:, MODEL, None] if self._has_shifts else np.zeros((len(noise), 1))
        ages_s = np.abs(track.times_s - epoch_s)
        self._along_s = scales * along_shifts_s(rows, ages_s)
        across_rad = np.radians(_SHIFT_DEG + _ACROSS_DEG_PER_DAY * ages_s / DAY_S)
        self._across_km = scales * across_rad * axis_km_of(rows)[:, None]
        self._states = states_of_rows(rows, epoch_s, track.times_s)
        # A shift of seconds is too bent on the sky to count as a straight one, so the satellite is slid back by it.
        positions, velocities = self._states
        shifts_km = self._along_s * lengths(velocities)
        self._is_bent = bool((shifts_km > _STRAIGHT_RAD * lengths(positions - track.sites_km)).any())
        self._first_slides_s = np.zeros(self._along_s.shape)
        self._weigh()
        self.first_misses_deg = self._first_sigmas * self.sigmas_deg
        self.first_rates_deg_s = self._rates_deg_s
        if self._is_bent:
            for _ in range(_SLIDES):
                slides = self._shifts(self._first_sigmas)[:, ALONG, self._pass_of_point]
                self._first_slides_s = slides * self._along_s
                self._weigh()

    def _weigh(self) -> None:
        """Sets the axes, the sigmas and the levers of each point, for the first orbits as they are now slid."""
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
        self._levers = np.stack([along_km, self._across_km], axis=1) * degrees_per_km / self.sigmas_deg
        self._first_sigmas = self._sigmas(offsets_km, slides, everyone)[:, 0]
        self._shift_gains = self._robust_gains(self._first_sigmas)

    def judged(self, rows: Floats) -> tuple[Floats, Floats, Floats]:
        """Each orbit's score, its covariance, and a better estimate of its noise.

        A score is minus twice the log of the evidence: a freer or a noisier orbit has to earn that with a better fit.
        """
        shapes = self.descent.shapes_at(rows)
        residuals = shapes.residuals
        stiffness = self._by_pass(self._levers**2)
        scores = (
            surprise(residuals[:, : self._measured]).sum(axis=1)
            + (residuals[:, self._measured :] ** 2).sum(axis=1)
            + 2 * np.log(self.sigmas_deg).sum(axis=(1, 2))
            + np.log1p(stiffness).sum(axis=(1, 2))
            + shapes.log_sharpness
            + self._beliefs.rarity(rows, self._kinds)
            + noise_oddness(self.noise, expected_noise(self.track))
        )
        noise = self._noise_left(residuals, shapes.leverages, stiffness)
        return np.where(np.isfinite(scores), scores, np.inf), shapes.covariances, noise

    def scatter_sigmas(self) -> Floats:
        """How far (orbits, points) each point is from its orbit, once the shift of its pass is taken out."""
        shifts = self._shifts(self._first_sigmas)[..., self._pass_of_point]
        return np.linalg.norm(self._first_sigmas - self._levers * shifts, axis=1)

    def _shifts(self, sigmas: Floats) -> Floats:
        return self._by_pass(sigmas * self._shift_gains)

    def _residuals(self, rows: Floats, which: Indices) -> Floats:
        offsets_km, slides = self._slid(*states_of_rows(rows, self.epoch_s, self.track.times_s), which)
        sigmas = self._sigmas(offsets_km, slides, which)
        shifts = self._by_pass(sigmas * self._shift_gains[which, None])
        sigmas -= self._levers[which, None] * shifts[..., self._pass_of_point]
        parts = [part.reshape(*rows.shape[:2], -1) for part in (sigmas, shifts)]
        return np.concatenate([*parts, self._beliefs.residuals(rows, self._kinds[which])], axis=2)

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
        misses_deg = np.degrees(2 * dot(offsets_km[:, :, None], self._axes[which, None]) / lengths_km[:, :, None])
        sigmas = misses_deg / self.sigmas_deg[which, None]
        sigmas[:, :, ALONG] += self._levers[which, None, ALONG] * slides
        return sigmas

    def _by_pass(self, values: Floats) -> Floats:
        return np.add.reduceat(values, self._firsts, axis=-1)

    def _robust_gains(self, sigmas: Floats) -> Floats:
        """What each point adds to the shift of its pass. An outlier must not drag the others along."""
        gains = self._gains(np.ones(sigmas.shape))
        if not self._has_shifts:
            return gains
        for _ in range(_REWEIGHTINGS):
            left = sigmas - self._levers * self._by_pass(sigmas * gains)[..., self._pass_of_point]
            trust = 1 / (1 + (left / _DOUBTED_SIGMAS) ** 4)
            most_of_its_pass = np.maximum.reduceat(trust, self._firsts, axis=-1)[..., self._pass_of_point]
            gains = self._gains(trust / most_of_its_pass)
        return gains

    def _gains(self, trust: Floats) -> Floats:
        return trust * self._levers / (1 + self._by_pass(trust * self._levers**2))[..., self._pass_of_point]

    def _variances_deg2(self, angle_deg: Floats, timing_s: Floats) -> Floats:
        """A timing error acts only along the track. The noise comes on top of what is stated."""
        across = self.track.sigmas_deg**2 + angle_deg**2
        along = across + (self.track.sigmas_s**2 + timing_s**2) * self._rates_deg_s**2
        return np.stack(np.broadcast_arrays(along, across), axis=-2)

    def _noise_left(self, residuals: Floats, leverages: Floats, stiffness: Floats) -> Floats:
        points, shifts = slice(self._point_count), slice(self._point_count, self._measured)
        shape, expected = self.sigmas_deg.shape, expected_noise(self.track)
        misses_deg = residuals[:, points].reshape(shape) * self.sigmas_deg
        spare = np.maximum(1 - leverages[:, points].reshape(shape) - self._levers * self._shift_gains, 0)
        noise = self.noise.copy()
        noise[:, ANGLE] = likeliest_level(
            ANGLE, expected, misses_deg, spare, lambda levels: self._variances_deg2(levels, noise[:, TIMING, None])
        )
        noise[:, TIMING] = likeliest_level(
            TIMING, expected, misses_deg, spare, lambda levels: self._variances_deg2(noise[:, ANGLE, None], levels)
        )
        if self._has_shifts:
            sizes = residuals[:, shifts].reshape(stiffness.shape) * self.noise[:, MODEL, None, None]
            spare = np.maximum(stiffness / (1 + stiffness) - leverages[:, shifts].reshape(stiffness.shape), 0)
            noise[:, MODEL] = likeliest_level(MODEL, expected, sizes, spare, lambda levels: levels[..., None] ** 2)
        return noise
