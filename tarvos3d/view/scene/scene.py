"""The whole scene."""

from tarvos3d.session.session import Session
from tarvos3d.view.geometry import show_if
from tarvos3d.view.scene.globe.atlas import Atlas
from tarvos3d.view.scene.globe.earth import Globe
from tarvos3d.view.scene.globe.fan import Fan
from tarvos3d.view.scene.globe.lesson import LessonDrawing
from tarvos3d.view.scene.globe.orbits import Orbits
from tarvos3d.view.scene.globe.planes import Planes
from tarvos3d.view.scene.globe.strip import Strip
from tarvos3d.view.scene.globe.swarm import SwarmFromSpace
from tarvos3d.view.scene.globe.traces import Traces
from tarvos3d.view.scene.heavens import Heavens
from tarvos3d.view.scene.spacecraft import Spacecraft
from tarvos3d.view.scene.stage import Stage
from tarvos3d.view.scene.surface.landscape import Landscape
from tarvos3d.view.scene.surface.patch import Patch
from tarvos3d.view.scene.surface.photographs import Photographs
from tarvos3d.view.scene.surface.sky_satellites import SkySatellites
from tarvos3d.view.window import Window


class Scene:
    def __init__(self, window: Window) -> None:
        self.stage = stage = Stage(
            window.base.win, window.base.render, window.base.cam, window.shaders, window.software
        )
        self._parts = (
            Heavens(stage),
            Globe(stage, window.software),
            Atlas(stage),
            Landscape(stage, window.software),
            Planes(stage),
            Orbits(stage),
            SwarmFromSpace(stage),
            Spacecraft(stage, window.software),
            SkySatellites(stage),
            Traces(stage),
            Strip(stage),
            Patch(stage),
            Fan(stage),
            Photographs(stage),
            LessonDrawing(stage),
        )

    def sync(self, session: Session, size_px: tuple[int, int], scale: float, real_s: float, share: float = 1.0) -> None:
        self.stage.sync(session.world, session.cameras.pose, size_px, scale, real_s, share)
        for root in (self.stage.root, self.stage.front):
            show_if(root, session.transits.map is None)  # which covers the scene
        self.stage.close_up.sync(session, real_s)
        for part in self._parts:
            part.sync(session)
