"""What published elements say about a later orbit: how far off they may have been, and what may have happened since."""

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
    OVAL_X,
    OVAL_Y,
    REACHES,
    STEPS,
    TILT_X,
    TILT_Y,
    as_row,
    differences,
    moved,
)
from tarvos3d.determine.least_squares import probes_of
from tarvos3d.determine.parameters import DRAG_CHANGE
from tarvos3d.orbits.elements import MeanElements
from tarvos3d.sky.time import DAY_S


@dataclass(frozen=True)
class Fate:
    """One way in which elements go wrong. `roughness` is a factor on the errors of a good set."""

    share: float
    roughness: float
    drag_roughness: float = 1.0
    burn: float = 0.0  # the share by which a manoeuvre has changed the mean motion
    clock_s: float = 0.0


FATES = {
    "good": Fate(share=0.5, roughness=1),
    "rough": Fate(share=0.27, roughness=6, drag_roughness=2.5),
    "poor": Fate(share=0.1, roughness=36, drag_roughness=10),
    "nudged": Fate(share=0.06, roughness=3, burn=3e-4),
    "moved": Fate(share=0.03, roughness=30, burn=4e-3),
    "clock": Fate(share=0.03, roughness=4, clock_s=30),
    "far clock": Fate(share=0.01, roughness=60, clock_s=300),
}
GOOD = list(FATES).index("good")
IS_BURN = np.array([fate.burn > 0 for fate in FATES.values()])
IS_CLOCK = np.array([fate.clock_s > 0 for fate in FATES.values()])
_SHARES = np.array([fate.share for fate in FATES.values()])

# The errors of a good set at its epoch: about a kilometre in a low orbit.
_MOTION_SHARE, _OVAL, _PLANE_DEG, _LONGITUDE_DEG = 1.5e-6, 5e-5, 0.008, 0.015
_LEAST_MOTION = 1e-5  # revolutions a day; sunlight and the Moon disturb slow orbits more
_LEAST_DRAG = 2e-5
_NEARLY_RETROGRADE = 1e-6  # keeps an inclination of 180° finite
_SHAPE_AND_PLANE = [OVAL_X, OVAL_Y, TILT_X, TILT_Y]
_DOUBLING_DAYS = 10.0  # for their errors
_CHANGES_AT = (0.0, 0.4, 0.8)  # shares of the age at which the drag and the mean motion may have changed


@dataclass(frozen=True)
class Heritage:
    """Beliefs about the elements of `epoch_s`, from the `published` ones. Its kinds are the FATES."""

    published: MeanElements
    epoch_s: float

    def at(self, epoch_s: float) -> "Heritage":
        return self if epoch_s == self.epoch_s else Heritage(self.published, epoch_s)

    @cached_property
    def row(self) -> Floats:
        return moved(as_row(self.published)[None], self.published.epoch_s, self.epoch_s)[0]

    def candidates(self, noise: Floats) -> Candidates:
        """One for each fate, before any measurement."""
        count = len(FATES)
        rows, each_noise = np.tile(self.row, (count, 1)), np.tile(noise, (count, 1))
        covariances = self._errors.transpose(0, 2, 1) @ self._errors
        return Candidates(self.epoch_s, rows, np.arange(count), each_noise, -2 * np.log(_SHARES), covariances)

    def residuals(self, rows: Floats, kinds: Indices) -> Floats:
        return differences(rows, self.row) / REACHES @ np.linalg.inv(self._roots[kinds])

    def rarity(self, rows: Floats, kinds: Indices) -> Floats:
        widths = np.abs(np.einsum("kii->ki", self._roots[kinds]))
        return 2 * np.log(widths).sum(axis=1) - 2 * np.log(_SHARES[kinds])

    def likeliest_kinds(self, rows: Floats, kinds: Indices) -> Indices:
        return kinds

    @cached_property
    def _roots(self) -> Floats:
        """Triangular square roots of the covariances, in units of REACHES."""
        return np.linalg.qr(self._errors / REACHES).R

    @cached_property
    def _errors(self) -> Floats:
        """What one sigma of each independent error has become by now (fates, errors, 7)."""
        age_s = self.epoch_s - self.published.epoch_s
        carriers = [self._carrier(self.published.epoch_s + share * age_s) for share in _CHANGES_AT]
        good, motion = self._good_sigmas(), self.published.revolutions_per_day
        each = []
        for fate in FATES.values():
            at_first = fate.roughness * good  # what was wrong at the set's epoch
            since = np.zeros(len(STEPS))  # what may have changed at each of the carriers' times
            since[DRAG] = fate.drag_roughness * math.hypot(DRAG_CHANGE * self.published.bstar, _LEAST_DRAG)
            since[MOTION] = math.hypot(fate.burn * motion, at_first[MOTION]) / math.sqrt(len(carriers))
            since[[OVAL_X, OVAL_Y]] = fate.burn / len(carriers)
            now = np.zeros(len(STEPS))  # what needs no carrying
            now[_SHAPE_AND_PLANE] = at_first[_SHAPE_AND_PLANE] * age_s / DAY_S / _DOUBLING_DAYS
            now[LONGITUDE] = 360 * motion * fate.clock_s / DAY_S
            carried = [since[:, None] * carrier for carrier in carriers]
            each.append(np.vstack([at_first[:, None] * carriers[0], *carried, np.diag(now)]))
        return np.array(each)

    def _good_sigmas(self) -> Floats:
        sigmas = np.zeros(len(STEPS))
        sigmas[MOTION] = math.hypot(_MOTION_SHARE * self.published.revolutions_per_day, _LEAST_MOTION)
        sigmas[[OVAL_X, OVAL_Y]] = _OVAL
        tilt_per_rad = 1 / (1 + math.cos(math.radians(self.published.inclination_deg)) + _NEARLY_RETROGRADE)
        sigmas[[TILT_X, TILT_Y]] = math.radians(_PLANE_DEG) * tilt_per_rad
        sigmas[LONGITUDE] = _LONGITUDE_DEG
        return sigmas

    def _carrier(self, from_s: float) -> Floats:
        """Rows: how a unit change of each parameter at that time has changed the present ones."""
        then = moved(as_row(self.published)[None], self.published.epoch_s, from_s)
        now = moved(then + probes_of(STEPS), from_s, self.epoch_s)
        return differences(now[1:], now[0]) / STEPS[:, None]
