"""Solves a frame from a few stars that the user has clicked and named."""

import difflib
from collections.abc import Sequence
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from tarvos3d.base.arrays import Floats, Indices
from tarvos3d.base.errors import InputError, quoted
from tarvos3d.base.language import tr
from tarvos3d.photos.stars.detection import Stars
from tarvos3d.photos.stars.plate import LensPlate, Plate, focal_px_of
from tarvos3d.photos.stars.solve import grown
from tarvos3d.sky import stars as sky
from tarvos3d.sky.frames import normalized

_FEWEST = 3  # two fit any names
_FEWEST_UNCONFIRMED = 4  # where no other star of the picture bears them out
_FIELDS_DEG = np.geomspace(3, 140, 400)
# Shares of the picture's longer side.
_SNAP = 0.01  # a click goes to the brightest point this near
_LEAST_SPREAD = 0.03  # of the stars from a straight line; else they cannot tell the sky from its mirror image
_CONTRADICTION = 0.025  # more than distortion explains
_UNCONFIRMED_MISS = 0.004
_CLICK_SIGMA = 0.001


@cache
def _by_name() -> dict[str, tuple[str, Floats]]:
    known: dict[str, tuple[str, Floats]] = {}
    for name, direction in zip(sky.stars().names, sky.stars().directions, strict=False):
        if name:
            known.setdefault(name.casefold(), (name, direction))
    return known


def solve_from_names(
    named: Sequence[tuple[ArrayLike, str]], stars: Stars, size: tuple[int, int]
) -> tuple[Plate, Floats, Indices | None]:
    """The plate, the points that it rests on, and their places among `stars` if other stars have joined them."""
    names, directions, points_px = _checked(named, stars, size)
    plate, miss_px = _pinhole(points_px, directions, size)
    if miss_px > _CONTRADICTION * max(size):
        raise InputError(_contradiction(names, points_px, directions, size), "stars")
    solution = grown(plate, points_px, directions, stars)
    if solution:
        return solution.plate, stars.points_px[solution.stars], solution.stars
    plate, misses_px = plate.fitted(points_px, directions, _CLICK_SIGMA * max(size))
    if len(names) < _FEWEST_UNCONFIRMED:
        raise InputError(tr("These stars fit, but no other in the picture bears them out. Name one more."), "stars")
    if misses_px.max() > _UNCONFIRMED_MISS * max(size):
        raise InputError(_contradiction(names, points_px, directions, size), "stars")
    return plate, points_px, None


def _checked(
    named: Sequence[tuple[ArrayLike, str]], stars: Stars, size: tuple[int, int]
) -> tuple[list[str], Floats, Floats]:
    if len(named) < _FEWEST:
        raise InputError(tr("Name at least {fewest} stars, far apart in the picture.", fewest=_FEWEST), "stars")
    known = [_star(name) for _, name in named]
    names = [name for name, _ in known]
    points = [_snapped(point, name, stars, size) for (point, _), name in zip(named, names, strict=True)]
    for place, name in enumerate(names):
        if name in names[:place]:
            raise InputError(tr("{name} is named twice. Take one of them away.", name=name), "stars")
    points_px = np.array(points)
    _, off_the_line_px = np.linalg.svd(points_px - points_px.mean(axis=0), compute_uv=False)
    if off_the_line_px < _LEAST_SPREAD * max(size):
        raise InputError(tr("These stars stand in a row or close together. Name one that is well aside."), "stars")
    return names, np.array([direction for _, direction in known]), points_px


def _star(name: str) -> tuple[str, Floats]:
    known, key = _by_name(), name.strip().casefold()
    if key in known:
        return known[key]
    alike = difflib.get_close_matches(key, known, 1)
    remedy = tr("Is it {name}?", name=known[alike[0]][0]) if alike else tr("Name a bright one, such as Vega.")
    raise InputError(tr("No star is known as {name}. {remedy}", name=quoted(name), remedy=remedy), "stars")


def _snapped(point: ArrayLike, name: str, stars: Stars, size: tuple[int, int]) -> Floats:
    point_px = np.array(point, dtype=float)
    if point_px.shape != (2,) or not ((point_px >= 0) & (point_px <= size)).all():
        raise InputError(tr("The point of {name} is not in the picture.", name=name), "stars")
    near = np.flatnonzero(np.hypot(*(stars.points_px - point_px).T) < _SNAP * max(size))
    return stars.points_px[near[0]] if len(near) else point_px


def _pinhole(points_px: Floats, directions: Floats, size: tuple[int, int]) -> tuple[LensPlate, float]:
    """The camera that fits best, and its worst miss in pixels. A mirrored picture is left to the automatic search."""
    centred = points_px - np.array(size) / 2
    fits = []
    for field_deg in _FIELDS_DEG:
        focal_px = focal_px_of(field_deg, size)
        rays = normalized(np.column_stack([centred, np.full(len(centred), focal_px)]))
        left, _, right = np.linalg.svd(rays.T @ directions)  # Kabsch's method
        rotation = left @ np.diag([1, 1, np.linalg.det(left @ right)]) @ right
        seen = directions @ rotation.T
        ahead = seen[:, 2:].clip(np.finfo(float).eps)
        misses_px = np.hypot(*(focal_px * seen[:, :2] / ahead - centred).T)
        fits.append((float(misses_px.max()), focal_px, rotation))
    miss_px, focal_px, rotation = min(fits, key=lambda fit: fit[0])
    return LensPlate.pinhole(size, rotation, focal_px, mirrored=False), miss_px


def _contradiction(names: list[str], points_px: Floats, directions: Floats, size: tuple[int, int]) -> str:
    """It names the odd one out where leaving out that one, and no other, makes the rest agree."""
    odd = []
    if len(names) > _FEWEST:
        for place, name in enumerate(names):
            rest = np.delete(points_px, place, axis=0), np.delete(directions, place, axis=0)
            if _pinhole(*rest, size)[1] < _CONTRADICTION * max(size):
                odd.append(name)
    if len(odd) == 1:
        return tr(
            "{odd} cannot be where it was clicked: the other stars agree without it. Correct it or take it away.",
            odd=odd[0],
        )
    return tr(
        "{names} and {other_names} do not stand like this in the sky. Check the names and the clicks.",
        names=", ".join(names[:-1]),
        other_names=names[-1],
    )
