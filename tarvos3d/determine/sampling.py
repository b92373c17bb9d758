"""Orbits drawn at random from all that the measurements allow."""

from dataclasses import replace

import erfa
import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.base.errors import require_between
from tarvos3d.base.language import to_translate
from tarvos3d.orbits.elements import MeanElements, table_row
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.orbits.sgp4_orbit import NEIGHBOUR_SIGMAS, Sgp4Orbit

_MOST_SAMPLES = 100_000


def sample_orbits(orbit: Orbit, count: int, seed: int = 0) -> list[Orbit]:
    """`count` equally likely orbits, from an orbit's uncertainty and its rivals. The same seed gives the same ones.

    An orbit without a stated uncertainty, such as a published one, is returned `count` times.
    """
    require_between(count, 0, _MOST_SAMPLES, to_translate("The count"), "count")
    random, possibilities = np.random.default_rng(seed), orbit.possibilities
    # Evenly spaced draws give each rival its share, even in a small sample.
    draws = (np.arange(count) + random.random()) / max(count, 1)
    chosen = np.searchsorted(np.cumsum([rival.chance for rival in possibilities])[:-1], draws)
    samples: list[Orbit] = []
    for index, own_count in zip(*np.unique(chosen, return_counts=True), strict=True):
        samples += _drawn_round(possibilities[index].orbit, own_count, random)
    return [samples[index] for index in random.permutation(count)]


def _drawn_round(orbit: Orbit, count: int, random: "np.random.Generator") -> list[Orbit]:
    """Errors of the plane are applied as rotations. Unlike a change of elements, a large one keeps the place."""
    if not (isinstance(orbit, Sgp4Orbit) and orbit.neighbours):
        return [orbit] * count
    shapes, axes = _shapes_and_axes([orbit.elements, *orbit.neighbours])
    amounts = random.standard_normal((count, len(orbit.neighbours))) / NEIGHBOUR_SIGMAS
    turns_rad = amounts @ erfa.ufunc.rm2v(axes[1:] @ axes[0].T)
    drawn = _elements(
        orbit.epoch_s, shapes[0] + amounts @ (shapes[1:] - shapes[0]), erfa.ufunc.rv2m(turns_rad) @ axes[0]
    )
    return [replace(orbit, elements=elements, neighbours=()) for elements in drawn]


def _shapes_and_axes(sets: list[MeanElements]) -> tuple[Floats, Floats]:
    """A shape is the mean motion, e cos M, e sin M and B*. The axes point to the satellite, ahead of it, and normal."""
    _, motions, eccentricities, *angles_deg, bstars = np.array([table_row(elements) for elements in sets]).T
    inclinations, nodes, perigees, anomalies = np.radians(angles_deg)
    shapes = np.column_stack([motions, eccentricities * np.cos(anomalies), eccentricities * np.sin(anomalies), bstars])
    return shapes, erfa.ufunc.rz(perigees + anomalies, erfa.ufunc.rx(inclinations, erfa.ufunc.rz(nodes, np.eye(3))))


def _elements(epoch_s: float, shapes: Floats, axes: Floats) -> list[MeanElements]:
    """The reverse of `_shapes_and_axes`."""
    motions, e_cos, e_sin, bstars = shapes.T
    inclinations = np.arccos(np.clip(axes[:, 2, 2], -1, 1))
    nodes = np.arctan2(axes[:, 2, 0], -axes[:, 2, 1])
    towards_node, leaving_node = (axes[:, :2, 0].T * np.cos(nodes)) + (axes[:, :2, 1].T * np.sin(nodes))
    anomalies = np.arctan2(e_sin, e_cos)
    perigees = np.arctan2(-leaving_node, towards_node) - anomalies
    angles_deg = np.degrees([inclinations, nodes, perigees, anomalies]) % 360
    table = np.column_stack([motions, np.hypot(e_cos, e_sin), *angles_deg, bstars])
    return [MeanElements(epoch_s, *fields) for fields in table.tolist()]
