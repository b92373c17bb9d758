"""The whole scene."""

from panda3d.core import NodePath

from tarvos3d.view.scene.earth import Globe
from tarvos3d.view.scene.heavens import Heavens
from tarvos3d.view.scene.landscape import Landscape
from tarvos3d.view.scene.orbits import Orbits
from tarvos3d.view.scene.planes import Planes
from tarvos3d.view.scene.stage import Stage
from tarvos3d.view.scene.traces import Traces
from tarvos3d.world.session import Session


class Scene:
    def __init__(self, root: NodePath, camera: NodePath, shaders: bool, software: bool) -> None:
        self.stage = stage = Stage(root, camera, shaders)
        self._parts = (
            Heavens(stage),
            Globe(stage, software),
            Landscape(stage),
            Planes(stage),
            Orbits(stage),
            Traces(stage),
        )

    def sync(self, session: Session, size_px: tuple[int, int], scale: float) -> None:
        self.stage.sync(session.world, session.cameras.pose, size_px, scale)
        for part in self._parts:
            part.sync(session)
