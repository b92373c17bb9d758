"""Borders, coasts and the lamps of towns on the globe. Only those in view are handed to the renderer."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from tarvos3d.base.arrays import Floats
from tarvos3d.base.earth import EQUATOR_KM
from tarvos3d.session.session import Session
from tarvos3d.sky.frames import normalized
from tarvos3d.view.geometry import show_if
from tarvos3d.view.scene.brushes import Lines, Order, dots, has_shaders
from tarvos3d.view.scene.close_up import NEEDED_BELOW_KM, CloseUp, Singles
from tarvos3d.view.scene.stage import Stage
from tarvos3d.world.world import World

_RUSHING_SPEED = 1000
_LAMPS_FADE_KM = (1200.0, 4000.0)  # of height; above it the map's own lights do
_LINES_FADE_KM = (0.5 * NEEDED_BELOW_KM, NEEDED_BELOW_KM)
_FINE_LINES_BELOW_KM = 1300.0
_BORDER, _COAST = (1.0, 0.93, 0.8, 0.45), (0.6, 0.8, 0.95, 0.45)
_LINES_FACING = (0.1, 0.3)  # they fade towards the Earth's edge, where they would crowd
_MOST_LAMPS = 9000
_LAMP_COLOURS = np.array([(1.0, 0.7, 0.36, 1.0), (1.0, 0.8, 0.5, 1.0), (1.0, 0.62, 0.28, 1.0), (1.0, 0.93, 0.8, 1.0)])
_DUSK = -0.01  # the sine of the Sun's altitude
_PLAIN_DUSK = -0.06
# What was chosen serves until the camera has moved by this share of its height, or turned by this angle.
_SLACK = 0.04
_SERVES_S = 60.0
_MARGIN = 1.2  # of the picture's size, to allow for that


def is_rushing(world: World) -> bool:
    """Whether the ground goes by so fast that its small things would only flicker."""
    return world.clock.is_faster_than(_RUSHING_SPEED)


def lamps_opacity(world: World, height_km: float) -> float:
    if is_rushing(world):
        return 0.0
    return float(np.interp(height_km, _LAMPS_FADE_KM, (1, 0)))


@dataclass(frozen=True)
class Vantage:
    """The camera in the Earth-fixed frame."""

    eye_km: Floats
    axes: Floats
    half_sides: tuple[float, float]  # the tangents from the axis to the picture's further edges

    @classmethod
    def of(cls, stage: Stage, world: World) -> "Vantage":
        earth = world.earth.attitude.axes
        across, up = np.maximum(stage.centre_px, np.subtract(stage.size_px, stage.centre_px)) / stage.focal_px
        return cls(earth @ stage.pose.eye_km, stage.pose.axes @ earth.T, (across, up))

    def serves_for(self, other: "Vantage") -> bool:
        height_km = math.hypot(*self.eye_km) - EQUATOR_KM
        has_moved = math.dist(self.eye_km, other.eye_km) > _SLACK * height_km
        has_turned = np.abs(self.axes - other.axes).max() > _SLACK
        return not (has_moved or has_turned or math.dist(self.half_sides, other.half_sides) > _SLACK)

    def seen(self, places_km: Singles) -> tuple[NDArray[np.intp], Singles, Singles]:
        """Those on the ground that are in view: their indices, their distances, and how squarely they face it."""
        eye_km = self.eye_km.astype(np.float32)
        indices = np.flatnonzero(places_km @ eye_km > EQUATOR_KM**2)
        offsets_km = places_km[indices] - eye_km
        right, ahead, up = self.axes.astype(np.float32) @ offsets_km.T
        across_km, up_km = (ahead * side * _MARGIN for side in self.half_sides)
        inside = (np.abs(right) < across_km) & (np.abs(up) < up_km)
        indices, offsets_km = indices[inside], offsets_km[inside]
        distances_km = np.sqrt(np.einsum("ij,ij->i", offsets_km, offsets_km))
        facing = -np.einsum("ij,ij->i", offsets_km, places_km[indices]) / (distances_km * EQUATOR_KM)
        return indices, distances_km, facing


class Atlas:
    def __init__(self, stage: Stage) -> None:
        self._stage = stage
        self._root = stage.globe.attach_new_node("atlas")
        self._root.set_depth_test(False)  # the globe's flat facets would cut them
        self._outlines = self._root.attach_new_node("outlines")
        self._lines = {"borders": Lines(self._outlines, _BORDER, 0.9, Order.AIR)}
        if not has_shaders(stage.root):  # the globe's shader draws the coast itself
            self._lines["coasts"] = Lines(self._outlines, _COAST, order=Order.AIR)
        self._lamps = dots(self._root, Order.AIR, "towns", "reach_km", glowing=True)
        self._chosen_from: Vantage | None = None
        self._chosen_at_s, self._chosen_share = math.inf, 1.0

    def sync(self, session: Session) -> None:
        pose, world, close_up = self._stage.pose, session.world, self._stage.close_up.loaded
        is_near = pose.height_km < NEEDED_BELOW_KM and pose.grounded == 0
        if not (show_if(self._root, close_up and is_near) and close_up):
            return
        show_if(self._lines["borders"].node, session.layers.borders)
        self._outlines.set_alpha_scale(np.interp(pose.height_km, _LINES_FADE_KM, (1, 0)))
        opacity = lamps_opacity(world, pose.height_km)
        self._lamps.node.set_alpha_scale(opacity)
        if self._lamps.node.is_hidden() and opacity > 0:
            self._chosen_from = None
        has_lamps = show_if(self._lamps.node, opacity > 0)
        vantage = Vantage.of(self._stage, world)
        is_recent = abs(world.clock.time_s - self._chosen_at_s) < _SERVES_S
        is_recent &= self._chosen_share == self._stage.share
        if is_recent and self._chosen_from and self._chosen_from.serves_for(vantage):
            return
        self._chosen_from, self._chosen_at_s, self._chosen_share = vantage, world.clock.time_s, self._stage.share
        fineness = "fine" if pose.height_km < _FINE_LINES_BELOW_KM and not is_rushing(world) else "coarse"
        for name, lines in self._lines.items():
            _draw_lines(lines, close_up.outlines_km[f"{name}_{fineness}"], vantage)
        if has_lamps:
            self._draw_lamps(close_up, vantage, world.earth.attitude.axes @ normalized(world.sun.motion.position_km))

    def _draw_lamps(self, close_up: CloseUp, vantage: Vantage, to_sun: Floats) -> None:
        is_plain = not has_shaders(self._root)
        indices, distances_km, facing = vantage.seen(close_up.lamps_km)
        strengths = close_up.lamp_reaches_km[indices] / distances_km * np.sqrt(np.abs(facing))
        dusk_km = EQUATOR_KM * (_PLAIN_DUSK if is_plain else _DUSK)
        lit = np.flatnonzero(close_up.lamps_km[indices] @ to_sun.astype(np.float32) < dusk_km)
        most = round(_MOST_LAMPS * self._stage.share)  # with fewer pixels, the faintest would run together
        if len(lit) > most:
            lit = lit[np.argpartition(-strengths[lit], most)[:most]]
        chosen = indices[lit]
        colours = _LAMP_COLOURS[chosen % len(_LAMP_COLOURS)]
        if is_plain:
            colours[:, 3] = np.minimum(strengths[lit], 1)
        reaches_km = close_up.lamp_reaches_km[chosen]
        self._lamps.write(np.arange(len(chosen)), vertex=close_up.lamps_km[chosen], color=colours, reach_km=reaches_km)


def _draw_lines(lines: Lines, points_km: Singles, vantage: Vantage) -> None:
    starts, _, facing = vantage.seen(points_km)
    is_clear = facing > _LINES_FACING[0]
    starts = starts[is_clear]
    colours = np.ones((len(starts), 2, 4))
    colours[..., 3] = np.interp(facing[is_clear], _LINES_FACING, (0, 1))[:, None]
    lines.draw(np.stack([points_km[starts], points_km[starts + 1]], axis=1), colours)
