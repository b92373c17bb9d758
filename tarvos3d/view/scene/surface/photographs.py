"""The user's photographs in the sky, with their stars on ours."""

import numpy as np
from panda3d.core import ColorBlendAttrib, GeomTriangles, NodePath, SamplerState, Texture

from tarvos3d.session.logbook.gallery import Print
from tarvos3d.session.session import Session
from tarvos3d.view.geometry import Shape, grid_triangles, segments_along, show_if
from tarvos3d.view.palette import OBSERVED, faded
from tarvos3d.view.scene.brushes import Lines, Order, dress, has_shaders
from tarvos3d.view.scene.stage import Stage

_TINT = (0.8, 0.86, 1.0, 1.0)


def _hung(photograph: Print, parent: NodePath) -> NodePath:
    root, directions = parent.attach_new_node("photograph"), photograph.hanging.directions
    shape = Shape(root, GeomTriangles, vertex=3, color=4, texcoord=2)
    colours = np.broadcast_to(_TINT, (*directions.shape[:2], 4))
    shape.write(
        grid_triangles(*directions.shape[:2]), vertex=directions, color=colours, texcoord=photograph.hanging.shares
    )
    dress(shape.node, Order.SKY_LINES, ("surface", "textured"), glowing=True)
    if has_shaders(parent):  # the brighter of the two counts, so frames that overlap stay as dark as one
        shape.node.set_attrib(ColorBlendAttrib.make(ColorBlendAttrib.M_max))
    texture = Texture(photograph.path.name)
    texture.setup_2d_texture(*photograph.pixels.shape, Texture.T_unsigned_byte, Texture.F_rgb8)
    texture.set_ram_image(photograph.pixels.repeat(3).tobytes())
    texture.minfilter, texture.magfilter = SamplerState.FT_linear, SamplerState.FT_linear
    texture.wrap_u = texture.wrap_v = SamplerState.WM_clamp
    shape.node.set_texture(texture)
    edges = np.array([directions[0], directions[-1], directions[:, 0], directions[:, -1]])
    Lines(root, faded(OBSERVED, 0.3), 1, Order.SKY_LINES).draw(segments_along(edges))
    return root


class Photographs:
    def __init__(self, stage: Stage) -> None:
        self._stage, self._nodes = stage, dict[Print, NodePath]()

    def sync(self, session: Session) -> None:
        gallery = session.gallery
        shown = gallery.in_the_sky if self._stage.pose.grounded == 1 else []
        for gone in self._nodes.keys() - set(gallery.prints):
            self._nodes.pop(gone).remove_node()
        for photograph in shown:
            if photograph not in self._nodes:
                self._nodes[photograph] = _hung(photograph, self._stage.firmament)
        for photograph, node in self._nodes.items():
            show_if(node, photograph in shown)
