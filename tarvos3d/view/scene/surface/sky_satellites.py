"""The satellites as they look from the ground: lights among the stars, and on request marks for those that are not."""

import numpy as np

from tarvos3d.base.arrays import Floats, Indices
from tarvos3d.session.session import Session
from tarvos3d.sky.darkness import DARKEST_LIMIT_MAG
from tarvos3d.sky.frames import normalized
from tarvos3d.view.geometry import show_if
from tarvos3d.view.palette import SHADOW, faded
from tarvos3d.view.scene.brushes import Order
from tarvos3d.view.scene.spacecraft import point_opacity
from tarvos3d.view.scene.stage import Stage
from tarvos3d.view.scene.starlight import Starlight, faintest_shown_mag
from tarvos3d.world.entities import HALF_LIGHT
from tarvos3d.world.naked_eye import overhead, satellite_magnitude
from tarvos3d.world.poses import Pose

_SUNLIT = (1.0, 0.97, 0.88, 1.0)
_SAME_WITHIN_KM = 1.0
_MARK_MAG = 4.0  # a mark looks like a star of this magnitude in a dark sky
_SUNLIT_MARK, _SHADOW_MARK = (0.15, 0.9, 0.45, 0.75), faded(SHADOW, 0.6)


def shown_from_the_ground(session: Session, pose: Pose) -> Indices:
    """Which of the catalogue's satellites are drawn."""
    above = overhead(session.world)
    if above is None or not session.shows_the_catalogue:
        return np.empty(0, dtype=int)
    if session.layers.unseen_satellites:
        return above.indices
    return above.indices[above.seen_mags < faintest_shown_mag(session.world.sky, pose)]


class SkySatellites:
    def __init__(self, stage: Stage) -> None:
        self._stage = stage
        self._lights = Starlight(stage, stage.sky, Order.SATELLITES)
        self._marks = Starlight(stage, stage.sky, Order.SATELLITES, behind_air=False)

    def sync(self, session: Session) -> None:
        world, pose = session.world, self._stage.pose
        is_shown = show_if(self._lights.node, pose.is_on_the_ground and session.shows_the_catalogue)
        has_marks = show_if(self._marks.node, is_shown and world.swarm and session.layers.unseen_satellites)
        if not is_shown:
            return
        faintest_mag = faintest_shown_mag(world.sky, pose)
        is_model = point_opacity(world, self._stage) < 0.5
        # An orbit that is too old would mislead.
        singles = [world.published] if session.shown.doubt or is_model else [world.satellite, world.published]
        risen = [satellite for satellite in singles if satellite and satellite.appearance.alt_deg > 0]
        positions_km: Floats = np.reshape([satellite.motion.position_km for satellite in risen], (-1, 3))
        magnitudes = np.array([satellite_magnitude(world, satellite) for satellite in risen])
        if world.swarm and (above := overhead(world)):
            is_seen = above.seen_mags < faintest_mag
            positions_km = np.vstack([positions_km, world.swarm.positions_km[above.indices[is_seen]]])
            magnitudes = np.append(magnitudes, above.magnitudes[is_seen])
            if has_marks:
                colours = np.where(above.light[~is_seen, None] >= HALF_LIGHT, _SUNLIT_MARK, _SHADOW_MARK)
                self._marks.draw(above.directions[~is_seen], colours, np.full(len(colours), _MARK_MAG))
                self._marks.shine(DARKEST_LIMIT_MAG)
        if is_model:  # the catalogue has it too
            is_other = np.linalg.norm(positions_km - world.satellite.motion.position_km, axis=1) > _SAME_WITHIN_KM
            positions_km, magnitudes = positions_km[is_other], magnitudes[is_other]
        self._lights.draw(normalized(positions_km - pose.eye_km), _SUNLIT, magnitudes).shine(faintest_mag)
