"""The drawing of the lesson: a line of sight, a sphere, an axis that swings, and two orbits."""

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.session.lesson import Lesson, Step
from tarvos3d.session.session import Session
from tarvos3d.sky.frames import lon_lat_deg, unit_vector
from tarvos3d.view.assets import load_segments
from tarvos3d.view.geometry import place, segments_along, show_if
from tarvos3d.view.palette import AXES, OTHER_ORBIT, SATELLITE, VISIBLE, faded
from tarvos3d.view.scene.brushes import Lines, Order, Points
from tarvos3d.view.scene.globe.planes import disc
from tarvos3d.view.scene.stage import Stage
from tarvos3d.world.rotations import axes_along

AXIS_RADII = 1.35  # the length of an axis, in radii of the orbit
AXIS_COLOURS = (SATELLITE, OTHER_ORBIT)
_SIGHT_OVERSHOOT = 1.7  # the line goes on beyond the satellite: its distance is not seen
_POLE = np.array([0.0, 0.0, 1.0])
_ROUND_DEG = np.linspace(0, 360, 121)
_MESH_DEG = 5
_DOT_MAG = -2.5


def _wire_sphere() -> Floats:
    parallels = unit_vector(_ROUND_DEG, np.arange(-90.0 + _MESH_DEG, 90, _MESH_DEG)[:, None])
    meridians = unit_vector(np.arange(0.0, 360, _MESH_DEG)[:, None], np.linspace(-85, 85, 35))
    return np.vstack([segments_along(lines).reshape(-1, 2, 3) for lines in (parallels, meridians)])


class LessonDrawing:
    def __init__(self, stage: Stage) -> None:
        self._root = root = stage.overview.attach_new_node("the lesson")
        self._sight, self._pole = Lines(root, VISIBLE, 2.5), Lines(root, AXES, 1.2)
        self._sphere = Lines(root, faded(SATELLITE, 0.3)).draw(_wire_sphere())
        self._axes = [Lines(root, colour, 2.5) for colour in AXIS_COLOURS]
        self._circles = [Lines(root, colour, 2.2).draw(load_segments("orbit_track")) for colour in AXIS_COLOURS]
        self._discs = [disc(root, faded(colour, 0.12)) for colour in AXIS_COLOURS]
        self._dots = Points(root, Order.SATELLITES, plain_px=6)

    def sync(self, session: Session) -> None:
        lesson = session.lessons.current
        if show_if(self._root, lesson and lesson.step < Step.FAN) and lesson:
            self._sync_sighting(lesson)
            self._sync_axes(lesson)

    def _sync_sighting(self, lesson: Lesson) -> None:
        if show_if(self._sight.node, lesson.step < Step.TURNING):
            reach_km = (lesson.position_km - lesson.site_km) * _SIGHT_OVERSHOOT * lesson.sight_share
            self._sight.draw(np.array([lesson.site_km, lesson.site_km + reach_km]))
        if show_if(self._sphere.node, lesson.step is Step.SPHERE):
            self._sphere.node.set_scale(lesson.radius_km - lesson.height_km * (1 - lesson.sphere_share))
        if show_if(self._dots.node, lesson.sphere_share == 1):
            self._dots.draw(lesson.satellites_km[::-1], [(*colour[:3], 1) for colour in AXIS_COLOURS[::-1]], _DOT_MAG)

    def _sync_axes(self, lesson: Lesson) -> None:
        axes, length_km = lesson.shown_axes, AXIS_RADII * lesson.radius_km
        if show_if(self._pole.node, axes):
            swept = unit_vector(_ROUND_DEG, lon_lat_deg(axes[0])[1])  # by the axis's tip
            self._pole.draw(np.vstack([[[-_POLE, _POLE]], segments_along(swept)]) * length_km)
        for index, (line, circle, plane) in enumerate(zip(self._axes, self._circles, self._discs, strict=True)):
            for node in (line.node, circle.node, plane):
                show_if(node, index < len(axes))
            if index < len(axes):
                line.draw(np.array([-axes[index], axes[index]]) * length_km)
                upright, *in_plane = axes_along(axes[index], _POLE + 1e-9) * lesson.radius_km
                place(circle.node, [*in_plane, upright])
                place(plane, [*in_plane, upright])
