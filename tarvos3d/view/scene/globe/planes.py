"""The axes, and the graduated planes of the equator and the ecliptic."""

import math

import numpy as np
from panda3d.core import NodePath

from tarvos3d.base.arrays import Floats
from tarvos3d.base.earth import EQUATOR_KM
from tarvos3d.session.session import Session
from tarvos3d.sky.frames import unit_vector
from tarvos3d.view.assets import load_segments
from tarvos3d.view.geometry import grid_triangles, place, segments_along, show_if
from tarvos3d.view.palette import AXES, ECLIPTIC, EQUATOR, Colour, faded
from tarvos3d.view.scene.brushes import Lines, Order, gradient
from tarvos3d.view.scene.stage import Stage
from tarvos3d.world.rotations import axes_along

PLANE_KM, AXIS_KM = 1.75 * EQUATOR_KM, 1.45 * EQUATOR_KM
_OBLIQUITY_RAD = math.radians(23.439)
ECLIPTIC_POLE = np.array([0.0, -math.sin(_OBLIQUITY_RAD), math.cos(_OBLIQUITY_RAD)])
ECLIPTIC_AXES = axes_along(np.array([1.0, 0, 0]), ECLIPTIC_POLE)
_CIRCLE = unit_vector(np.linspace(0, 360, 181), 0)
_RINGS_KM = (1.25 * EQUATOR_KM, 1.5 * EQUATOR_KM, PLANE_KM)
_LONG_TICK_FROM, _SHORT_TICK_FROM = 0.5, 0.975  # of the radius


def disc(parent: NodePath, colour: Colour) -> NodePath:
    """A see-through unit disc."""
    shape = gradient(parent, Order.PLANES)
    shape.write(grid_triangles(2, len(_CIRCLE)), vertex=[0 * _CIRCLE, _CIRCLE], color=[colour] * (2 * len(_CIRCLE)))
    return shape.node


def _graduated_grid() -> Floats:
    degrees = np.arange(0, 360, 5)
    inner_radii = np.where(degrees % 30 == 0, _LONG_TICK_FROM, _SHORT_TICK_FROM)
    outer_ends = unit_vector(degrees, 0)
    ticks = np.stack([outer_ends * inner_radii[:, None], outer_ends], axis=1)
    return np.vstack([ticks, *(segments_along(_CIRCLE * radius_km / PLANE_KM) for radius_km in _RINGS_KM)])


def _graduated_circle() -> Floats:
    ticks = unit_vector(np.arange(0.0, 360, 5)[:, None], [-0.25, 0.25])
    return np.vstack([segments_along(_CIRCLE), ticks])


class Planes:
    """From space a plane is a disc round the Earth; from the ground, a circle on the sky."""

    def __init__(self, stage: Stage) -> None:
        self._stage = stage
        self._axes = Lines(stage.overview, AXES, 1.5).draw(load_segments("axes") * AXIS_KM).node
        self._planes = {}
        for layer, colour, axes in (("equator", EQUATOR, np.eye(3)), ("ecliptic", ECLIPTIC, ECLIPTIC_AXES)):
            plane = disc(stage.overview, faded(colour, 0.07))
            place(plane, axes * PLANE_KM)
            Lines(plane, faded(colour, 0.5)).draw(_graduated_grid())
            circle = Lines(stage.sky, faded(colour, 0.55), 1.2, Order.SKY_LINES).draw(_graduated_circle() @ axes).node
            self._planes[layer] = plane, circle

    def sync(self, session: Session) -> None:
        show_if(self._axes, session.layers.axes)
        for layer, (plane, circle) in self._planes.items():
            show_if(plane, getattr(session.layers, layer))
            show_if(circle, getattr(session.layers, layer) and self._stage.pose.is_on_the_ground)
