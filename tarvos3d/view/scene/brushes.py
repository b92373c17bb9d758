"""The ways to draw: smooth lines, round points and coloured surfaces. Each has a plainer form without shaders."""

from enum import IntEnum, auto

import numpy as np
from numpy.typing import ArrayLike
from panda3d.core import (
    ColorBlendAttrib,
    GeomLines,
    GeomPoints,
    GeomTriangles,
    LVecBase2f,
    NodePath,
    ShaderAttrib,
    TransparencyAttrib,
)

from tarvos3d.base.arrays import Floats
from tarvos3d.view.assets import load_shader
from tarvos3d.view.geometry import Shape
from tarvos3d.view.palette import Colour

WHITE: Colour = (1.0, 1.0, 1.0, 1.0)
_FAINTEST_MAG, _PLAIN_FADES_MAG = 7.0, (1.0, 6.0)
_PLAIN_DIMMING_POWER = 0.6


class Order(IntEnum):
    """The order of drawing, from back to front. Only the Earth and the Moon write depth."""

    PLAIN_SKY = auto()
    MILKY_WAY = auto()
    STARS = auto()
    MOON = auto()
    SKY = auto()
    SUN = auto()
    SKY_LINES = auto()
    EARTH = auto()
    AIR = auto()
    PLANES = auto()
    LINES = auto()
    SATELLITES = auto()
    RIDGE = auto()
    GROUND = auto()
    HAZE = auto()
    GRASS = auto()
    LAMPS = auto()


def dress(node: NodePath, order: Order, shader: tuple[str, str], glowing: bool = False) -> NodePath:
    """Give a node its place in the order, its blending and, where there are any, its shaders."""
    node.set_bin("fixed", order)
    node.set_depth_write(order in (Order.EARTH, Order.MOON))
    node.set_transparency(TransparencyAttrib.M_alpha)
    if glowing:
        add_light(node)
    if has_shaders(node):
        node.set_shader(load_shader(*shader))
    return node


def add_light(node: NodePath) -> None:
    """To what is behind it, instead of covering that."""
    node.set_attrib(
        ColorBlendAttrib.make(ColorBlendAttrib.M_add, ColorBlendAttrib.O_incoming_alpha, ColorBlendAttrib.O_one)
    )


def size_points_by_shader(node: NodePath) -> None:
    node.set_attrib(node.get_attrib(ShaderAttrib).set_flag(ShaderAttrib.F_shader_point_size, True))


def has_shaders(node: NodePath) -> bool:
    return node.has_net_tag("shaders")


class Lines:
    def __init__(
        self, parent: NodePath, colour: Colour, width: float = 1.0, order: Order = Order.LINES, shadow: float = 0.0
    ) -> None:
        self._smooth = has_shaders(parent)
        if self._smooth:
            self._shape = Shape(parent, GeomTriangles, vertex=3, color=4, other=4)
        else:
            self._shape = Shape(parent, GeomLines, vertex=3, color=4)
        self.node = dress(self._shape.node, order, ("lines", "lines"))
        self.node.set_shader_input("style", LVecBase2f(width, shadow))
        self.tint(colour)

    def tint(self, colour: Colour) -> None:
        if self._smooth:
            self.node.set_color_scale(colour)
            return
        # The renderer without shaders cannot blend a line, so a faint one is made dark instead.
        red, green, blue, opacity = colour
        light = opacity**_PLAIN_DIMMING_POWER
        self.node.set_color_scale(red * light, green * light, blue * light, 1)

    def draw(self, segments: Floats, colours: ArrayLike = WHITE) -> "Lines":
        """Segments (..., 2, 3), with a colour for all or for each end. Those with a NaN are left out."""
        tints = np.broadcast_to(colours, (*segments.shape[:-1], 4)).reshape(-1, 2, 4)
        ends = segments.reshape(-1, 2, 3)
        whole = np.isfinite(ends).all(axis=(1, 2))
        ends, tints = ends[whole], tints[whole]
        if not self._smooth:
            self._shape.write(np.arange(2 * len(ends)), vertex=ends, color=tints)
            return self
        # Each segment is a quad. A corner carries the other end, and a code for which corner it is.
        other = np.empty((len(ends), 4, 4))
        other[..., :3], other[..., 3] = ends[:, [1, 1, 0, 0]], (1, -1, 2, -2)
        quads = 4 * np.arange(len(ends))[:, None] + np.array([0, 1, 2, 0, 2, 3])
        self._shape.write(quads, vertex=ends[:, [0, 0, 1, 1]], color=tints[:, [0, 0, 1, 1]], other=other)
        return self


class Points:
    """Round points whose size and brightness follow from a magnitude."""

    def __init__(self, parent: NodePath, order: Order, shadow: float = 0.0, plain_px: float = 2.0) -> None:
        self._shape = Shape(parent, GeomPoints, vertex=3, color=4, magnitude=1)
        self.node = dress(self._shape.node, order, ("points", "points"))
        if has_shaders(parent):
            size_points_by_shader(self.node)
        else:
            self.node.set_render_mode_thickness(plain_px)
        self.node.set_shader_input("style", LVecBase2f(_FAINTEST_MAG, shadow))

    def draw(self, positions: Floats, colours: ArrayLike, magnitudes: ArrayLike) -> "Points":
        count = len(positions)
        tints, sizes = np.array(np.broadcast_to(colours, (count, 4))), np.broadcast_to(magnitudes, count)
        if not has_shaders(self.node):
            tints[:, 3] *= np.interp(sizes, _PLAIN_FADES_MAG, (1, 0))
        self._shape.write(np.arange(count), vertex=np.nan_to_num(positions), color=tints, magnitude=sizes)
        return self


def gradient(parent: NodePath, order: Order, glowing: bool = False) -> Shape:
    """Triangles with a colour at each corner."""
    shape = Shape(parent, GeomTriangles, vertex=3, color=4)
    dress(shape.node, order, ("surface", "gradient"), glowing)
    return shape


def dots(parent: NodePath, order: Order, shader: str, column: str, glowing: bool = False) -> Shape:
    """Each has a vertex, a colour, and one number in the column named."""
    shape = Shape(parent, GeomPoints, vertex=3, color=4, **{column: 1})
    dress(shape.node, order, (shader, "dots"), glowing and has_shaders(parent))
    if has_shaders(parent):
        size_points_by_shader(shape.node)
    return shape
