"""The patch of sky in which the satellite may really be: two standard deviations round each possible orbit's place."""

import numpy as np

from tarvos3d.passes.patch import sky_patch
from tarvos3d.session.session import Session
from tarvos3d.view.geometry import segments_along, show_if
from tarvos3d.view.palette import OBSERVED, faded
from tarvos3d.view.scene.brushes import Lines, Order
from tarvos3d.view.scene.stage import Stage

_LEAST_CHANCE = 0.02
_SMALLEST_PX = 4  # of a standard deviation; a smaller patch lies within the satellite's ring
_MOST_LATE_SIGMAS = 3.0  # this long before a pass and after, the satellite may be up all the same


class Patch:
    def __init__(self, stage: Stage) -> None:
        self._stage = stage
        self._outline = Lines(stage.sky, faded(OBSERVED, 0.8), 1.4, Order.SKY_LINES)
        self._drawn_for: tuple[object, ...] = ()

    def sync(self, session: Session) -> None:
        world, stage = session.world, self._stage
        is_wanted = stage.pose.grounded == 1 and session.layers.track and session.shows_predictions
        if not show_if(self._outline.node, is_wanted and not session.shown.doubt and _may_be_up(session)):
            return
        question = world.satellite.orbit, world.observer.site, world.clock.time_s, stage.focal_px
        if question != self._drawn_for:
            self._drawn_for = question
            patch = sky_patch(world.satellite.orbit, world.observer.site, world.clock.time_s)
            smallest_deg = np.degrees(_SMALLEST_PX * stage.scale / stage.focal_px)
            ovals = patch.ovals if patch and not patch.is_lost else []
            outlines = [
                oval.outline() for oval in ovals if oval.chance >= _LEAST_CHANCE and oval.long_deg > smallest_deg
            ]
            self._outline.draw(segments_along(np.array(outlines)) if outlines else np.empty((0, 2, 3)))


def _may_be_up(session: Session) -> bool:
    world, time_s = session.world, session.world.clock.time_s
    if session.shown.time_sigma_s is None:
        return False
    late_s = _MOST_LATE_SIGMAS * session.shown.time_sigma_s
    return world.satellite.appearance.alt_deg > 0 or bool(world.almanac.between(time_s - late_s, time_s + late_s))
