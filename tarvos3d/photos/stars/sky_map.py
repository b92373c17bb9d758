"""Where a picture shows open sky: where the catalogue's stars are seen, and not where they are missing."""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage, sparse
from scipy.sparse.csgraph import connected_components, laplacian
from scipy.sparse.linalg import splu

from tarvos3d.base.arrays import Flags, Floats, Indices
from tarvos3d.photos.stars.flatten import Flat
from tarvos3d.photos.stars.plate import Plate, pixels_of
from tarvos3d.photos.stars.star_index import star_index

_CELLS = 96  # along the longer side
_SAMPLES = 5  # along each side of a cell, for its brightness
_SEEN_SIGMAS = 4.0
_REACH_PX = 2  # from a star's place to its light, in binned pixels
_CONTROLS_PX = np.array([[11, 4], [-4, 11], [-11, -4], [4, -11]])  # places beside a star, where only chance is seen
_STARS_OF_LIKE_BRIGHTNESS = 0.25  # the share of its rank within which stars count as equally bright
_FEWEST_SEEN = 4  # with fewer, nothing can be said
_FEWEST_IN_A_PATCH, _LEAST_PATCH_SHARE = 2.5, 0.02
_STARS_PER_PATCH = 2.0  # the evidence is pooled over about this many stars' room
_EDGE_STEPS = 5.0  # a step in brightness of so many times the sky's usual one is an edge
_LEAK = 1e-3  # through an edge
_UNBROKEN = 0.02  # a weaker link is an edge
_OPEN_SHARE = 0.2  # of the stars that the clear sky shows


@dataclass(frozen=True, eq=False)
class SkyMap:
    size: tuple[int, int]  # of the picture
    cells: Flags  # rows from the top, over the whole picture; true for open sky

    @classmethod
    def everywhere(cls, size: tuple[int, int]) -> "SkyMap":
        return cls(size, np.ones(_shape(size), bool))

    @property
    def share(self) -> float:
        return float(self.cells.mean())

    @property
    def middles_px(self) -> Floats:
        """(rows, columns, 2)"""
        rows, columns = self.cells.shape
        x = (np.arange(columns) + 0.5) * self.size[0] / columns
        y = (np.arange(rows) + 0.5) * self.size[1] / rows
        return np.stack(np.meshgrid(x, y), axis=-1)

    def covers(self, points_px: Floats) -> Flags:
        return self.cells.ravel()[_cell_of(points_px, self.size)]


def find_sky(flat: Flat, plate: Plate, size: tuple[int, int]) -> SkyMap:
    """The share of the stars that are seen is spread over the picture, but not across a ridge or a roof's edge."""
    places_px = pixels_of(plate, star_index().directions, size)
    places_px = places_px[np.isfinite(places_px[:, 0])]
    is_lit, by_chance = _light_at(flat, places_px / flat.binning)
    seen = is_lit - by_chance
    chances = _chances(seen)  # they also weigh each star: a missing faint one says little
    telling = float(chances @ seen)
    if telling < _FEWEST_SEEN:
        return SkyMap.everywhere(size)
    shape = _shape(size)
    cells, count = _cell_of(places_px, size), shape[0] * shape[1]
    starry = cells[(seen > 0.5) & (chances > chances.max() / 2)]
    if not len(starry):
        return SkyMap.everywhere(size)
    stiffness = _STARS_PER_PATCH * count / max(seen.sum(), telling) / np.pi
    links = _links(flat, shape, starry)
    # Solving this lets values diffuse along the links.
    spread = splu(sparse.csc_matrix(sparse.identity(count) + stiffness * laplacian(links)))
    evidence = np.bincount(cells, chances * seen, count).astype(float)
    due = spread.solve(np.bincount(cells, chances**2 * (1 - by_chance), count))
    shares = spread.solve(evidence) / np.maximum(due, np.finfo(float).tiny)
    is_open = (shares > _OPEN_SHARE * np.median(shares[starry])).reshape(shape)
    is_open = ndimage.median_filter(_without_islands(is_open, evidence, links), 3, mode="nearest")
    return SkyMap(size, ndimage.binary_fill_holes(is_open))  # no ground floats in the sky


def _without_islands(is_open: Flags, evidence: Floats, links: sparse.csr_matrix) -> Flags:
    """A lamp or a leaf can stand where a star should. A patch of sky, up to its edges, has many stars."""
    cells = np.flatnonzero(is_open)
    _, patches = connected_components(links[cells][:, cells] > _UNBROKEN, directed=False)
    stars = np.bincount(patches, evidence[cells], 1)
    fewest = min(max(_FEWEST_IN_A_PATCH, _LEAST_PATCH_SHARE * evidence.sum()), stars.max() / 2)
    is_kept = np.zeros(is_open.size, bool)
    is_kept[cells] = stars[patches] > fewest
    return is_kept.reshape(is_open.shape)


def _shape(size: tuple[int, int]) -> tuple[int, int]:
    columns, rows = (max(round(_CELLS * side / max(size)), 2) for side in size)
    return rows, columns


def _cell_of(points_px: Floats, size: tuple[int, int]) -> Indices:
    rows, columns = _shape(size)
    column = (points_px[..., 0] * columns / size[0]).astype(int).clip(0, columns - 1)
    row = (points_px[..., 1] * rows / size[1]).astype(int).clip(0, rows - 1)
    return row * columns + column


def _light_at(flat: Flat, places: Floats) -> tuple[Flags, Floats]:
    """Whether each place is lit, and the chance of that without its star, as among lit leaves."""
    steps = np.arange(-_REACH_PX, _REACH_PX + 1)
    height, width = flat.sigmas.shape

    def is_lit(points: Floats) -> Flags:
        x = (points[:, 0, None].astype(int) + steps).clip(0, width - 1)
        y = (points[:, 1, None].astype(int) + steps).clip(0, height - 1)
        return flat.sigmas[y[:, :, None], x[:, None, :]].max(axis=(1, 2)) > _SEEN_SIGMAS

    return is_lit(places), np.mean([is_lit(places + step) for step in _CONTROLS_PX], axis=0)


def _chances(seen: Floats) -> Floats:
    """How often stars as bright as each are seen. They are in order of brightness."""
    ranks = np.arange(len(seen))
    reach = _FEWEST_SEEN + (_STARS_OF_LIKE_BRIGHTNESS * ranks).astype(int)
    first, last = (ranks - reach).clip(0), (ranks + reach).clip(max=len(seen))
    totals = np.r_[0, np.cumsum(seen)]
    return ((totals[last] - totals[first]) / (last - first)).clip(0)


def _links(flat: Flat, shape: tuple[int, int], starry: Indices) -> sparse.csr_matrix:
    """How closely each cell is tied to its neighbours: hardly at all to one of another brightness."""
    rows, columns = shape
    y = np.linspace(0, flat.pixels.shape[0] - 1, rows * _SAMPLES).astype(int)
    x = np.linspace(0, flat.pixels.shape[1] - 1, columns * _SAMPLES).astype(int)
    sampled = flat.pixels[y[:, None], x].reshape(rows, _SAMPLES, columns, _SAMPLES)
    levels = np.median(sampled, axis=(1, 3)).ravel().astype(float)
    numbers = np.arange(rows * columns).reshape(shape)
    # Each cell with the one to its right, and with the one below.
    first = np.r_[numbers[:, :-1].ravel(), numbers[:-1].ravel()]
    second = np.r_[numbers[:, 1:].ravel(), numbers[1:].ravel()]
    steps = np.abs(levels[first] - levels[second])
    usual = max(float(np.mean(steps[np.isin(first, starry)])), flat.noise)
    weights = np.exp(-((steps / (_EDGE_STEPS * usual)) ** 2)) + _LEAK
    links = sparse.coo_matrix((weights, (first, second)), shape=(numbers.size, numbers.size))
    return sparse.csr_matrix(links + links.T)
