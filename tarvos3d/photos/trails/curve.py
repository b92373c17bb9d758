"""A slightly bent line in a picture, and the pixels along it."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import ndimage

from tarvos3d.base.arrays import Flags, Floats
from tarvos3d.photos.read.picture import Pixels


@dataclass(frozen=True)
class Curve:
    """It leaves the chord between its ends by a polynomial. Places on it are counted in pixels along the chord."""

    ends: Floats  # (2, 2)
    bend: tuple[float, ...] = (0.0,)  # highest power first

    @classmethod
    def through(cls, points: Floats, ends: Floats, degree: int, weights: Floats | None = None) -> "Curve":
        along, across = cls(ends).along_and_across(points)
        return cls(ends, tuple(np.polyfit(along, across, min(degree, len(points) - 1), w=weights)))

    @cached_property
    def length(self) -> float:
        return float(np.hypot(*(self.ends[1] - self.ends[0])))

    @cached_property
    def axes(self) -> Floats:
        """Unit vectors along and across the chord, as rows."""
        x, y = (self.ends[1] - self.ends[0]) / self.length
        return np.array([[x, y], [-y, x]])

    def at(self, along: ArrayLike, across: ArrayLike = 0.0) -> Floats:
        places = np.asarray(along, dtype=float)
        aside = np.polyval(self.bend, places) + across
        return self.ends[0] + places[..., None] * self.axes[0] + aside[..., None] * self.axes[1]

    def along_and_across(self, points: Floats) -> Floats:
        """How far points (n, 2) are from the chord's start, as a row along it and a row across."""
        return ((points - self.ends[0]) @ self.axes.T).T

    def scaled(self, factor: float) -> "Curve":
        powers = np.arange(len(self.bend))[::-1]
        return Curve(self.ends * factor, tuple(np.array(self.bend) * float(factor) ** (1 - powers)))

    def covers(self, points: Floats, reach: float) -> Flags:
        """Whether each point lies that near."""
        along, across = self.along_and_across(points)
        is_beside = (along > -reach) & (along < self.length + reach)
        return is_beside & (np.abs(across - np.polyval(self.bend, along)) < reach)

    def strip(
        self, pixels: Pixels, along: Floats, across: Floats, outside: float = 0.0, mode: str = "constant"
    ) -> Floats:
        """The picture straightened: a row for each place along, a column for each step across."""
        middle = self.at(along) - 0.5
        x, y = (middle[:, axis, None] + across * self.axes[1, axis] for axis in (0, 1))
        return ndimage.map_coordinates(pixels, [y, x], output=float, order=1, mode=mode, cval=outside)


class Reach(NamedTuple):
    """A distance that grows with a line's width. The pixels on top are for the thinnest lines."""

    widths: float
    px: float = 0.0

    def __call__(self, width_px: float) -> float:
        return self.widths * width_px + self.px


class Limit(NamedTuple):
    """A threshold for light: a share of a line's brightness for its own unevenness, and sigmas for the noise."""

    share: float
    sigmas: float

    def __call__(self, level: float, noise: float = 1.0) -> float:
        return self.share * level + self.sigmas * noise
