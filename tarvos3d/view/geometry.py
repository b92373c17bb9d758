"""Vertices from numpy arrays."""

from functools import cache

import numpy as np
from numpy.typing import ArrayLike
from panda3d.core import (
    ColorAttrib,
    Geom,
    GeomNode,
    GeomPrimitive,
    GeomVertexArrayFormat,
    GeomVertexData,
    GeomVertexFormat,
    LMatrix4f,
    NodePath,
    OmniBoundingVolume,
)

from tarvos3d.base.arrays import Floats

_CONTENTS = {"vertex": Geom.C_point, "color": Geom.C_color, "texcoord": Geom.C_texcoord}


@cache
def _format(columns: tuple[tuple[str, int], ...]) -> GeomVertexFormat:
    """An array for each column, so that one can change alone."""
    layout = GeomVertexFormat()
    for name, size in columns:
        layout.add_array(GeomVertexArrayFormat(name, size, Geom.NT_float32, _CONTENTS.get(name, Geom.C_other)))
    return GeomVertexFormat.register_format(layout)


class Shape:
    """One node and one draw call. The keywords name its columns and their sizes."""

    def __init__(self, parent: NodePath, primitive: type[GeomPrimitive], **columns: int) -> None:
        self._columns = list(columns)
        geom = Geom(GeomVertexData("shape", _format(tuple(columns.items())), Geom.UH_dynamic))
        indexed = primitive(Geom.UH_dynamic)
        indexed.set_index_type(Geom.NT_uint32)
        geom.add_primitive(indexed)
        geom.set_bounds(OmniBoundingVolume())  # or every change would have them measured again
        self.node = parent.attach_new_node(GeomNode("shape"))
        self.node.node().add_geom(geom)
        self.node.set_attrib(ColorAttrib.make_vertex())

    def write(self, indices: ArrayLike | None = None, **columns: ArrayLike) -> None:
        geom = self.node.node().modify_geom(0)
        vertices = geom.modify_vertex_data()
        for name, values in columns.items():
            vertices.modify_array_handle(self._columns.index(name)).copy_data_from(_flat(values, np.float32))
        if indices is not None:
            geom.modify_primitive(0).modify_vertices().modify_handle().copy_data_from(_flat(indices, np.uint32))


def _flat(values: ArrayLike, kind: type) -> bytes:
    return np.asarray(values, dtype=kind).tobytes()


def grid_triangles(rows: int, columns: int) -> ArrayLike:
    """The indices for vertices that lie row by row."""
    corners = (np.arange(rows - 1)[:, None] * columns + np.arange(columns - 1)).reshape(-1, 1)
    return corners + np.array([0, 1, columns + 1, 0, columns + 1, columns])


def segments_along(points: Floats) -> Floats:
    """The segments (..., n - 1, 2, k) of lines through points (..., n, k)."""
    return np.stack([points[..., :-1, :], points[..., 1:, :]], axis=-2)


def place(node: NodePath, axes: ArrayLike, origin: ArrayLike = (0.0, 0.0, 0.0)) -> None:
    """Set where a node's own x, y and z point, and where its origin is."""
    x, y, z = np.asarray(axes).tolist()
    node.set_mat(LMatrix4f(*x, 0, *y, 0, *z, 0, *np.asarray(origin).tolist(), 1))


def never_cull(root: NodePath) -> NodePath:
    """All under it is drawn, which is quicker than finding out what is in view."""
    root.node().set_bounds(OmniBoundingVolume())
    root.node().set_final(True)
    return root


def show_if(node: NodePath, shown: object) -> bool:
    if shown:
        node.show()
    else:
        node.hide()
    return bool(shown)
