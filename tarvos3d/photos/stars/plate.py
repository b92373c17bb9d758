"""The map from a picture's pixels to the sky."""

import math
from dataclasses import dataclass
from typing import Any, Protocol

import erfa
import numpy as np
from scipy.spatial import KDTree

from tarvos3d.base.arrays import Floats
from tarvos3d.sky.frames import angle_deg, normalized, unit_vector

# How large each term of `_terms` may plausibly be. With few stars, this keeps the fit tame.
_RADIAL_PRIORS = [1.0, 0.1, 0.03, 0.01]  # the first is the scale
_SHEAR_PRIORS, _CURVED_PRIORS, _AXIS_PRIORS = [3e-4] * 2, [1e-3] * 6, [3e-2] * 2
_PRIORS = np.array([*_RADIAL_PRIORS, *_SHEAR_PRIORS, *_CURVED_PRIORS, *_AXIS_PRIORS])
_AXIS = slice(-2, None)  # the last two say how far a crop has moved the lens's axis from the middle
_NUDGE = 1e-5
_GRID_POINTS = 17  # along each side, to start the way from the sky back to the pixels
_INVERSE_STEPS = 5
_HERE_RIGHT_BELOW = np.array([[0, 0], [1, 0], [0, 1]])
_HEADER_SIGMA_PX = 0.5  # a header does not say
_FIT_ROUNDS = 5
_SWALLOWED_STARS, _LEAST_SPARE = 3.5, 0.2  # the fit itself takes up the scatter of so many
_MEDIAN_MISS_SIGMAS = 1.177  # of normal errors in two dimensions
_DOUBTED_SIGMAS = 3


class Plate(Protocol):
    def directions(self, points_px: Floats) -> Floats:
        """J2000 unit vectors (n, 3) for points (n, 2)."""

    def sigmas_px(self, points_px: Floats) -> Floats:
        """How well the map is known there."""


def focal_px_of(field_deg: float, size: tuple[int, int]) -> float:
    """The focal length in pixels for that field along the longer side."""
    return max(size) / 2 / math.tan(math.radians(field_deg / 2))


def pixel_deg(plate: Plate, point_px: Floats) -> float:
    """The size of a pixel there."""
    here, right, below = plate.directions(point_px + _HERE_RIGHT_BELOW)
    return float(np.sqrt(angle_deg(here, right) * angle_deg(here, below)))


def pixels_of(plate: Plate, directions: Floats, size: tuple[int, int]) -> Floats:
    """The points (n, 2) that show these J2000 directions. NaN for those outside the picture."""
    x, y = (np.linspace(0, side, _GRID_POINTS) for side in size)
    grid_px = np.stack(np.meshgrid(x, y), axis=-1).reshape(-1, 2)
    grid = plate.directions(grid_px)
    widest_step = np.linalg.norm(grid[_GRID_POINTS + 1 :] - grid[: -_GRID_POINTS - 1], axis=1)
    gaps, nearest = KDTree(grid).query(directions, distance_upper_bound=2 * float(np.median(widest_step)))
    near = np.flatnonzero(np.isfinite(gaps))
    found_px = np.full((len(directions), 2), np.nan)
    if not len(near):
        return found_px
    points_px = grid_px[nearest[near]]
    inverse = np.linalg.pinv(slopes_of(plate, grid_px))[nearest[near]]
    for _ in range(_INVERSE_STEPS):
        step_px = (inverse @ (directions[near] - plate.directions(points_px))[..., None])[..., 0]
        points_px = (points_px + step_px).clip(-1, np.add(size, 1))
    is_inside = ((points_px >= 0) & (points_px <= size) & (np.abs(step_px) < 1)).all(axis=1)
    found_px[near[is_inside]] = points_px[is_inside]
    return found_px


def slopes_of(plate: Plate, points_px: Floats) -> Floats:
    """How the direction changes with a pixel to the right and one down: (n, 3, 2)."""
    here, right, below = (plate.directions(points_px + step) for step in _HERE_RIGHT_BELOW)
    return np.stack([right - here, below - here], axis=2)


@dataclass(frozen=True)
class HeaderPlate:
    """A FITS file's own solution."""

    wcs: Any
    height: int
    is_stored_top_down: bool = False

    def directions(self, points_px: Floats) -> Floats:
        x, y = points_px.T
        stored_y = y if self.is_stored_top_down else self.height - y
        places = self.wcs.pixel_to_world(x - 0.5, stored_y - 0.5).icrs
        return unit_vector(places.ra.deg, places.dec.deg)

    def sigmas_px(self, points_px: Floats) -> Floats:
        return np.full(len(points_px), _HEADER_SIGMA_PX)


@dataclass(frozen=True)
class LensPlate:
    """A pinhole camera with radial distortion, and small terms for a decentred lens, refraction and a crop."""

    size: tuple[int, int]
    rotation: Floats  # from J2000 to the camera: x right, y down, z ahead
    corner_tangent: float  # half the diagonal over the focal length, as first estimated
    mirrored: bool
    weights: Floats  # of the terms
    covariance: Floats  # of three small turns and the weights

    @classmethod
    def pinhole(cls, size: tuple[int, int], rotation: Floats, focal_px: float, mirrored: bool) -> "LensPlate":
        count = len(_PRIORS)
        corner_tangent = np.hypot(*size) / 2 / focal_px
        return cls(size, rotation, corner_tangent, mirrored, weights=np.zeros(count), covariance=np.eye(count + 3))

    def directions(self, points_px: Floats) -> Floats:
        plane = self._undistorted(self._centred(points_px))[0] * self.corner_tangent
        return normalized(np.column_stack([plane, np.ones(len(plane))])) @ self.rotation

    def sigmas_px(self, points_px: Floats) -> Floats:
        slopes = self._plane(points_px)[1]
        return np.sqrt(((slopes @ self.covariance) * slopes).sum(axis=(1, 2)) / 2) * self._corner_px

    def fitted(self, points_px: Floats, directions: Floats, least_noise_px: float = 0.05) -> tuple["LensPlate", Floats]:
        """The plate that puts these stars at these points, and each star's miss in pixels."""
        plate, trust, noise_px = self, np.ones(len(points_px)), 1.0
        for _ in range(_FIT_ROUNDS):
            # A term that the stars insist on is let go, as a crop makes some far larger than any lens does.
            stiffness = np.diag([0, 0, 0, *1 / (_PRIORS**2 + plate.weights**2)])
            slopes, misses = plate._plane(points_px)[1], plate._misses(points_px, directions)
            scale = trust[:, None] * self._corner_px / noise_px
            design = (slopes * scale[..., None]).reshape(-1, slopes.shape[-1])
            covariance = np.linalg.inv(design.T @ design + stiffness).astype(float)
            step = covariance @ (design.T @ (misses * scale).ravel() - stiffness @ np.r_[0, 0, 0, plate.weights])
            rotation = erfa.rv2m(step[:3]) @ plate.rotation
            weights = plate.weights + step[3:]
            plate = LensPlate(self.size, rotation, self.corner_tangent, self.mirrored, weights, covariance)
            misses_px = np.hypot(*plate._misses(points_px, directions).T) * self._corner_px
            spare = max(1 - _SWALLOWED_STARS / len(points_px), _LEAST_SPARE)
            noise_px = max(float(np.median(misses_px)) / _MEDIAN_MISS_SIGMAS / np.sqrt(spare), least_noise_px)
            trust = 1 / np.sqrt(1 + (misses_px / (_DOUBTED_SIGMAS * noise_px)) ** 2)
        return plate, misses_px

    @property
    def _corner_px(self) -> float:
        return float(np.hypot(*self.size)) / 2

    def _misses(self, points_px: Floats, directions: Floats) -> Floats:
        seen = directions @ self.rotation.T
        return seen[:, :2] / seen[:, 2:] / self.corner_tangent - self._undistorted(self._centred(points_px))[0]

    def _centred(self, points_px: Floats) -> Floats:
        return (points_px - np.array(self.size) / 2) / self._corner_px * [-1 if self.mirrored else 1, 1]

    def _plane(self, points_px: Floats) -> tuple[Floats, Floats]:
        """Points without distortion, in half diagonals from the middle, and their slopes (n, 2, parameters)."""
        points = self._centred(points_px)
        plane, terms = self._undistorted(points)
        shifts = [(self._undistorted(points + step)[0] - plane) / _NUDGE for step in _NUDGE * np.eye(2)]
        x, y = plane.T * self.corner_tangent
        # How a small turn about each of the camera's axes moves a point of the tangent plane.
        turns = np.array([[-x * y, 1 + x * x, -y], [-1 - y * y, x * y, x]]).transpose(2, 0, 1) / self.corner_tangent
        return plane, np.concatenate([turns, terms, np.stack(shifts, axis=2)], axis=2)

    def _undistorted(self, points: Floats) -> tuple[Floats, Floats]:
        from_axis = points + self.weights[_AXIS]
        terms = _terms(*from_axis.T)
        return from_axis + terms @ self.weights[: _AXIS.start], terms


def _terms(x: Floats, y: Floats) -> Floats:
    """How each term moves each point: (n, 2, terms)."""
    squared, zero = x * x + y * y, np.zeros_like(x)
    radial = [(x * squared**power, y * squared**power) for power in range(len(_RADIAL_PRIORS))]
    shear = [(x, -y), (y, x)]
    curved = [pair for term in (x * x, x * y, y * y) for pair in ((term, zero), (zero, term))]
    return np.array([*radial, *shear, *curved]).transpose(2, 1, 0)
