"""The strip of ground from which the chosen transit is seen."""

import numpy as np

from tarvos3d.passes.transits.paths import transit_strip
from tarvos3d.passes.transits.records import Transit
from tarvos3d.session.session import Session
from tarvos3d.view.geometry import grid_triangles, segments_along, show_if
from tarvos3d.view.palette import VISIBLE, faded
from tarvos3d.view.scene.brushes import Lines, Order, gradient
from tarvos3d.view.scene.stage import Stage

_LENGTH_KM = 900
_FILL = faded(VISIBLE, 0.35)


class Strip:
    def __init__(self, stage: Stage) -> None:
        self._stage = stage
        self._node = stage.globe.attach_new_node("strip")
        self._fill, self._line = gradient(self._node, Order.PLANES), Lines(self._node, VISIBLE, 1.5)
        # Lifted above the ground like the tracks, it would seem to lie kilometres from its place.
        self._node.set_depth_test(False, 1)
        self._drawn_for: Transit | None = None

    def sync(self, session: Session) -> None:
        transit, pose = session.transits.chosen, self._stage.pose
        if not (show_if(self._node, transit and transit.centre_line and pose.grounded == 0) and transit):
            return
        middle_km = transit.site.position_km @ session.world.earth.attitude.axes
        show_if(self._node, (pose.eye_km - middle_km) @ middle_km > 0)
        if transit is not self._drawn_for and (strip := transit_strip(transit, _LENGTH_KM)):
            self._drawn_for, edges_km = transit, np.array([strip.left_km, strip.right_km])
            edges_km = edges_km[:, np.isfinite(edges_km).all(axis=(0, 2))]
            colours = np.tile(_FILL, (edges_km[..., 0].size, 1))
            self._fill.write(grid_triangles(*edges_km.shape[:2]), vertex=edges_km, color=colours)
            self._line.draw(segments_along(strip.centre_km))
