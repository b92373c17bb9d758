"""The prior from an element set: how far off it may have been, and what may have happened since."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tarvos3d.base.arrays import Floats, Indices
from tarvos3d.determine.candidates import Candidates
from tarvos3d.determine.equinoctial import (
    DRAG,
    LONGITUDE,
    MOTION,
    SCALES,
    STEPS,
    H,
    K,
    P,
    Q,
    as_row,
    differences,
    moved,
)
from tarvos3d.determine.solver import probes_of
from tarvos3d.orbits.ageing import PREDICTED
from tarvos3d.orbits.elements import MeanElements
from tarvos3d.sky.time import DAY_S


@dataclass(frozen=True)
class Component:
    """A component of the mixture: one way in which elements go wrong. `roughness` scales a good set's errors."""

    share: float
    roughness: float
    drag_roughness: float = 1.0
    burn: float = 0.0  # the share by which a manoeuvre has changed the mean motion
    clock_s: float = 0.0


COMPONENTS = {
    "good": Component(share=0.5, roughness=1),
    "rough": Component(share=0.27, roughness=6, drag_roughness=2.5),
    "poor": Component(share=0.1, roughness=36, drag_roughness=10),
    "nudged": Component(share=0.06, roughness=3, burn=3e-4),
    "moved": Component(share=0.03, roughness=30, burn=4e-3),
    "clock": Component(share=0.03, roughness=4, clock_s=30),
    "far clock": Component(share=0.01, roughness=60, clock_s=300),
}
GOOD = list(COMPONENTS).index("good")
IS_BURN = np.array([component.burn > 0 for component in COMPONENTS.values()])
IS_CLOCK = np.array([component.clock_s > 0 for component in COMPONENTS.values()])
_SHARES = np.array([component.share for component in COMPONENTS.values()])

# A good set ages as our own fits do. At its epoch it is off by about a kilometre, and by more along its track.
_ECCENTRICITY_SIGMA, _ALONG_PER_ACROSS = 5e-5, 1.7
_NEARLY_RETROGRADE = 1e-6  # keeps an inclination of 180° finite
_SHAPE_AND_PLANE = [K, H, Q, P]
_CHANGES_AT = (0.0, 0.4, 0.8)  # shares of the age at which the drag and the mean motion may have changed


@dataclass(frozen=True)
class ElementPrior:
    """A `Prior` for the elements of `epoch_s`. The errors of the `published` ones are propagated there linearly."""

    published: MeanElements
    epoch_s: float

    def at(self, epoch_s: float) -> "ElementPrior":
        return self if epoch_s == self.epoch_s else ElementPrior(self.published, epoch_s)

    @cached_property
    def row(self) -> Floats:
        return moved(as_row(self.published)[None], self.published.epoch_s, self.epoch_s)[0]

    def candidates(self, noise: Floats) -> Candidates:
        """A candidate for each component, before any measurement."""
        count = len(COMPONENTS)
        rows, each_noise = np.tile(self.row, (count, 1)), np.tile(noise, (count, 1))
        covariances = self._errors.transpose(0, 2, 1) @ self._errors
        return Candidates(self.epoch_s, rows, np.arange(count), each_noise, -2 * np.log(_SHARES), covariances)

    def residuals(self, rows: Floats, components: Indices) -> Floats:
        return differences(rows, self.row) / SCALES @ np.linalg.inv(self._roots[components])

    def neg2_log_peaks(self, rows: Floats, components: Indices) -> Floats:
        widths = np.abs(np.einsum("kii->ki", self._roots[components]))
        return 2 * np.log(widths).sum(axis=1) - 2 * np.log(_SHARES[components])

    def likeliest_components(self, rows: Floats, components: Indices) -> Indices:
        return components

    @cached_property
    def _roots(self) -> Floats:
        """Triangular square roots of the covariances, in units of SCALES."""
        return np.linalg.qr(self._errors / SCALES).R

    @cached_property
    def _errors(self) -> Floats:
        """What one sigma of each independent error has become by now (components, errors, 7)."""
        age_s = self.epoch_s - self.published.epoch_s
        transitions = [self._transition(self.published.epoch_s + share * age_s) for share in _CHANGES_AT]
        good, motion = self._good_sigmas(), self.published.revolutions_per_day
        growth = PREDICTED.across_deg_per_day / PREDICTED.at_epoch_deg * age_s / DAY_S
        each = []
        for component in COMPONENTS.values():
            at_first = component.roughness * good  # what was wrong at the set's epoch
            since = np.zeros(len(STEPS))  # what may have changed at each of the transitions' times
            since[DRAG] = component.drag_roughness * PREDICTED.drag_sigma(self.published.bstar)
            since[MOTION] = math.hypot(component.burn * motion, at_first[MOTION]) / math.sqrt(len(transitions))
            since[[K, H]] = component.burn / len(transitions)
            now = np.zeros(len(STEPS))  # what needs no carrying
            now[_SHAPE_AND_PLANE] = at_first[_SHAPE_AND_PLANE] * growth
            now[LONGITUDE] = 360 * motion * component.clock_s / DAY_S
            carried = [since[:, None] * transition for transition in transitions]
            each.append(np.vstack([at_first[:, None] * transitions[0], *carried, np.diag(now)]))
        return np.array(each)

    def _good_sigmas(self) -> Floats:
        sigmas = np.zeros(len(STEPS))
        sigmas[MOTION] = PREDICTED.along_deg_per_day / 360
        sigmas[[K, H]] = _ECCENTRICITY_SIGMA
        tilt_per_rad = 1 / (1 + math.cos(math.radians(self.published.inclination_deg)) + _NEARLY_RETROGRADE)
        sigmas[[Q, P]] = math.radians(PREDICTED.at_epoch_deg) * tilt_per_rad
        sigmas[LONGITUDE] = _ALONG_PER_ACROSS * PREDICTED.at_epoch_deg
        return sigmas

    def _transition(self, from_s: float) -> Floats:
        """The state transition matrix, transposed: a row for what a unit change of each parameter then has become."""
        then = moved(as_row(self.published)[None], self.published.epoch_s, from_s)
        now = moved(then + probes_of(STEPS), from_s, self.epoch_s)
        return differences(now[1:], now[0]) / STEPS[:, None]
