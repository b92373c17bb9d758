"""The satellite as a model, at its true angular size from every camera."""

import itertools
import math

import numpy as np
from panda3d.core import AmbientLight, DirectionalLight, LVecBase3f, NodePath, RescaleNormalAttrib

from tarvos3d.base.arrays import Floats
from tarvos3d.base.earth import EQUATOR_KM
from tarvos3d.session.session import Session
from tarvos3d.sky.frames import angle_deg, normalized
from tarvos3d.view.assets import load_model, load_shader
from tarvos3d.view.geometry import place, show_if
from tarvos3d.view.palette import VISIBLE, faded
from tarvos3d.view.scene.brushes import Lines, Order, has_shaders
from tarvos3d.view.scene.inset import Inset
from tarvos3d.view.scene.stage import Stage
from tarvos3d.world.entities import Satellite
from tarvos3d.world.spacecraft import Build, build_of, posture_of
from tarvos3d.world.world import World

# Each part's model, the axes of the posture that it turns with, and how many metres to starboard it sits.
PARTS = {
    Build.ISS: [("iss", "body", 0.0), ("iss_outer", "drive", 0.0)]
    + [("iss_wing", "wings", y_m) for y_m in (-48.7, -33.7, 33.7, 48.7)],
    Build.TIANGONG: [("tiangong", "body", 0.0)] + [("tiangong_wing", "wings", y_m) for y_m in (-18.5, 18.5)],
    Build.HUBBLE: [("hubble", "body", 0.0)],
    Build.PLAIN: [("satellite", "body", 0.0), ("satellite_wing", "wings", 0.0)],
    Build.ROCKET_STAGE: [("rocket_stage", "body", 0.0)],
}
_KM_PER_M = 0.001
_NEAR_PLANES = 5.0  # it is drawn at this distance, and larger or smaller to match, so that no plane cuts it
_SMALLEST_PX = 0.6  # its radius
_POINT_FADES_PX = (3.0, 7.0)
_DISC_REACH_DEG = 0.3  # a little more than the radius of the Sun and the Moon
# By the share of the Sun that is left: the last light has come through much air.
_LIGHT_LEFT = (0.0, 0.25, 0.55, 0.8, 1.0)
_SUNSHINE = np.array([(0, 0, 0), (0.45, 0.09, 0.04), (0.95, 0.36, 0.13), (1.05, 0.72, 0.42), (1.02, 0.99, 0.94)])
_EARTHSHINE = np.array([0.46, 0.53, 0.66])
_STARLIGHT = np.array([0.21, 0.24, 0.32])  # more than is true, so that its outline shows at night
_GAIN_ON_GROUND = 2.0  # to an eye that is used to the night
_PLAIN_GAIN = 1.7
_DAY_FROM_DEG = -3.0


def model_radius_px(satellite: Satellite, stage: Stage) -> float:
    distance_km = math.dist(satellite.motion.position_km, stage.pose.eye_km)
    return build_of(satellite.orbit).value / distance_km * stage.focal_px


def is_in_transit(world: World, stage: Stage) -> bool:
    """Whether it stands in front of the Sun or the Moon, seen from the ground."""
    if stage.pose.grounded < 1:
        return False
    bodies_km = np.array([world.sun.motion.position_km, world.moon.motion.position_km])
    apart_deg = angle_deg(bodies_km - stage.pose.eye_km, world.satellite.motion.position_km - stage.pose.eye_km)
    return bool(apart_deg.min() < _DISC_REACH_DEG)


def is_plain_to_see(world: World, stage: Stage) -> bool:
    """Whether the model is so large that it needs no ring. On a bright disc a smaller one shows."""
    on_a_disc_px, elsewhere_px = _POINT_FADES_PX
    radius_px = model_radius_px(world.satellite, stage) / stage.scale
    return radius_px >= elsewhere_px or (radius_px >= on_a_disc_px and is_in_transit(world, stage))


def point_opacity(world: World, stage: Stage) -> float:
    """The point that stands for the satellite gives way to the model."""
    radius_px = model_radius_px(world.satellite, stage)
    if radius_px > _SMALLEST_PX and is_in_transit(world, stage):
        return 0.0
    return float(np.interp(radius_px / stage.scale, _POINT_FADES_PX, (1, 0)))


class _Model:
    def __init__(self, build: Build, parent: NodePath) -> None:
        self._parts = PARTS[build]
        self.node = parent.attach_new_node(build.name)
        self._meshes = [load_model(name, self.node) for name, _, _ in self._parts]
        bounds = [zip(*mesh.get_tight_bounds(), strict=True) for mesh in self._meshes]
        self._boxes_m = [np.array(list(itertools.product(*limits))) for limits in bounds]

    def put(self, world: World, centre: Floats, units_per_m: float) -> Floats:
        """Returns the corners of the boxes round its parts."""
        posture, corners = posture_of(world.satellite, world.sun), []
        for mesh, box_m, (_, joint, starboard_m) in zip(self._meshes, self._boxes_m, self._parts, strict=True):
            axes = getattr(posture, joint) * units_per_m
            origin = centre + posture.body[1] * starboard_m * units_per_m
            place(mesh, axes, origin)
            corners.append(origin + box_m @ axes)
        return np.vstack(corners)


class Spacecraft:
    """Nothing is loaded until the satellite is large enough to show."""

    def __init__(self, stage: Stage, software: bool) -> None:
        self._stage, self._software = stage, software
        self._models: dict[Build, _Model] = {}
        self._inset: Inset | None = None
        self._root = stage.root.attach_new_node("spacecraft")
        self._root.set_two_sided(False)
        self._sight = Lines(stage.root, faded(VISIBLE, 0.7), 1.3)
        self._sun, self._ambient = DirectionalLight("Sun"), AmbientLight("Earth")
        if has_shaders(stage.root):
            self._root.set_shader(load_shader("spacecraft", "tinted"))
        else:
            self._root.set_bin("fixed", Order.SATELLITES)
            self._root.set_attrib(RescaleNormalAttrib.make(RescaleNormalAttrib.M_normalize))
            for light in (self._sun, self._ambient):
                self._root.set_light(stage.root.attach_new_node(light))

    def sync(self, session: Session) -> None:
        world, stage = session.world, self._stage
        satellite, pose = world.satellite, stage.pose
        is_known = session.shows_predictions and not session.shown.doubt
        is_there = satellite.exists and (is_known or pose.chasing > 0)
        shown = show_if(self._root, is_there and model_radius_px(satellite, stage) > _SMALLEST_PX)
        is_up = is_known and satellite.appearance.alt_deg > world.almanac.min_alt_deg
        show_if(self._sight.node, shown and is_up and pose.chasing == 1)
        if not shown:
            if self._inset:
                self._inset.hide()
            return
        offset_km, distance = satellite.motion.position_km - pose.eye_km, _NEAR_PLANES * stage.near_km
        enlarged = distance / math.hypot(*offset_km)
        corners = self._shown_model(build_of(satellite.orbit)).put(world, offset_km * enlarged, enlarged * _KM_PER_M)
        if not self._sight.node.is_hidden():
            self._sight.draw(np.array([offset_km * enlarged, world.observer.motion.position_km - pose.eye_km]))
        in_transit = is_in_transit(world, stage)
        self._light(world, in_transit)
        # By day the bright air is in front of it, so that it darkens nothing but the Sun and the Moon.
        is_veiled = pose.grounded == 1 and world.sun.appearance.alt_deg > _DAY_FROM_DEG and not in_transit
        if self._inset:
            self._inset.show(corners, distance, opacity=float(not is_veiled))
        else:
            show_if(self._root, not is_veiled)

    def _shown_model(self, build: Build) -> _Model:
        if self._inset is None and has_shaders(self._stage.root):
            self._inset = Inset(self._stage, self._software)
            self._root.reparent_to(self._inset.root)
        if build not in self._models:
            self._models[build] = _Model(build, self._root)
        for other, model in self._models.items():
            show_if(model.node, other is build)
        return self._models[build]

    def _light(self, world: World, in_transit: bool) -> None:
        satellite, grounded = world.satellite, self._stage.pose.grounded
        to_sun, to_earth = normalized(world.sun.motion.position_km), -normalized(satellite.motion.position_km)
        sunshine = np.array([np.interp(satellite.appearance.light, _LIGHT_LEFT, channel) for channel in _SUNSHINE.T])
        sunshine *= 0.0 if in_transit else 1 + (_GAIN_ON_GROUND - 1) * grounded
        day_below = math.sqrt(max(-float(to_sun @ to_earth), 0))
        nearness = EQUATOR_KM / math.hypot(*satellite.motion.position_km)
        earthshine = _EARTHSHINE * day_below * nearness * (1 - grounded)
        starlight = _STARLIGHT * (1 - grounded)
        if self._inset:
            lights = {"sunshine": sunshine, "earthshine": earthshine, "starlight": starlight}
            for name, vector in {"to_sun": to_sun, "to_earth": to_earth, **lights}.items():
                self._root.set_shader_input(name, LVecBase3f(*vector))
        else:
            self._sun.direction, self._sun.color = tuple(-to_sun), (*(_PLAIN_GAIN * sunshine), 1)
            self._ambient.color = (*(earthshine + starlight), 1)
