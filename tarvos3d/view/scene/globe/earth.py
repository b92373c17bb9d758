"""The globe and its air."""

import numpy as np
from panda3d.core import (
    AmbientLight,
    DirectionalLight,
    GeomTriangles,
    GeomVertexFormat,
    GeomVertexReader,
    GeomVertexWriter,
    LVecBase4f,
    NodePath,
    SamplerState,
    Texture,
)

from tarvos3d.base.earth import RADII_KM
from tarvos3d.session.session import Session
from tarvos3d.sky.frames import normalized
from tarvos3d.view.assets import load_map, load_model, load_shader, load_texture, sampled
from tarvos3d.view.geometry import Shape, grid_triangles, show_if
from tarvos3d.view.scene.brushes import Order, dress, has_shaders
from tarvos3d.view.scene.close_up import NEEDED_BELOW_KM
from tarvos3d.view.scene.globe.atlas import lamps_opacity
from tarvos3d.view.scene.stage import Stage

_COARSE_FROM_KM = 10_000.0
_AIR_HEIGHTS_KM = (-170.0, -40.0, 0.0, 60.0, 170.0)
_AIR_FADES_KM = (60.0, 190.0)  # below, the sky of the ground takes over
_BULGE, _COARSE_BULGE = 1.0002, 1.001  # so that the flat facets lie as much above the ground as below it
_BEFORE_THE_SKY = -1
_NEAR_GRAIN_BELOW_KM = 3500.0
_NEAR_GRAIN, _DISTANT_GRAIN = (96, 1500.0), (8, 0.0)  # its repeats round the globe, and the km at which it fades
_SHORE_FADES_KM = (2000.0, NEEDED_BELOW_KM)
_GLOW_UNDER_LAMPS = 0.5
# The free camera comes down to read the map, so the clouds thin out for it.
_CLOUDS_THIN_KM, _CLOUD_OPACITIES = (600.0, 2500.0), (0.3, 1.0)
_PLAIN_SUNSHINE, _NIGHT_BLUENESS = (1.8, 1.8, 1.8, 1), 1.3


class Globe:
    def __init__(self, stage: Stage, software: bool) -> None:
        self._stage, self._software = stage, software
        self._globe = globe = dress(stage.globe.attach_new_node("globe"), Order.EARTH, ("earth", "earth"))
        globe.set_scale(*RADII_KM)
        globe.set_two_sided(False)
        globe.set_transparency(False)
        # From far away the firmament's coarser sphere looks the same, and software draws it much faster.
        self._fine, self._coarse = load_model("earth", globe), load_model("firmament", globe)
        self._fine.set_scale(_BULGE)
        self._coarse.set_scale(_COARSE_BULGE)
        self._air = self._build_air() if has_shaders(globe) else None
        self._sunlight = None if has_shaders(globe) else light_without_shaders(globe, stage, night=0.22)
        self._distant_maps: dict[str, Texture] = {}
        if not has_shaders(globe):
            globe.set_texture(load_texture("earth_day.jpg", SamplerState.FT_linear_mipmap_nearest))

    def _build_air(self) -> Shape:
        angles = np.linspace(0, 2 * np.pi, 257)
        air = Shape(self._stage.overview, GeomTriangles, vertex=3)
        rings = [np.column_stack([np.cos(angles), np.sin(angles), np.full(len(angles), km)]) for km in _AIR_HEIGHTS_KM]
        air.write(grid_triangles(len(rings), len(angles)), vertex=rings)
        dress(air.node, Order.AIR, ("air", "air")).set_depth_test(False)
        return air

    def sync(self, session: Session) -> None:
        pose = self._stage.pose
        is_coarse = self._software and pose.height_km >= _COARSE_FROM_KM
        show_if(self._coarse, is_coarse)
        show_if(self._fine, not is_coarse)
        air_opacity = np.interp(pose.height_km, _AIR_FADES_KM, (0, 1))
        if self._air and show_if(self._air.node, air_opacity > 0):
            self._air.node.set_alpha_scale(air_opacity)
        if self._sunlight:
            self._sunlight.direction = tuple(-normalized(session.world.sun.motion.position_km))
        elif pose.grounded < 1:
            self._sync_surface(pose.height_km, lamps_opacity(session.world, pose.height_km))
            self._sync_clouds(session.layers.clouds)
        # From space the globe comes first, which spares drawing the sky behind it.
        self._globe.set_bin("fixed", _BEFORE_THE_SKY if pose.grounded == 0 else Order.EARTH)
        self._stage.sky.set_depth_test(pose.grounded == 0)

    def _sync_surface(self, height_km: float, lamps: float) -> None:
        self._distant_maps = self._distant_maps or self._load_distant_maps()
        close_up = self._stage.close_up.loaded
        near_maps = close_up.maps if close_up and height_km < NEEDED_BELOW_KM else {}
        shore = np.interp(height_km, _SHORE_FADES_KM, (1, 0)) if near_maps else 0.0
        glow = np.interp(lamps, (0, 1), (1, _GLOW_UNDER_LAMPS)) if near_maps else 1.0
        grain = _NEAR_GRAIN if height_km < _NEAR_GRAIN_BELOW_KM else _DISTANT_GRAIN
        self._globe.set_shader_inputs(detail=LVecBase4f(*grain, shore, glow), **(self._distant_maps | near_maps))

    def _load_distant_maps(self) -> dict[str, Texture]:
        """In software a window is small enough for half of the land's map."""
        software = self._software
        return {
            "colours": sampled(load_map("earth_land.jpg", 2 if software else 1), software, is_reduced=True),
            "surface": sampled(load_map("earth_distant.png"), software, is_reduced=True),
            "grain": sampled(load_map("grain.png"), software, is_reduced=False, repeats=True),
            "cloudiness": sampled(load_map("clouds.jpg"), software, is_reduced=False),
            "puffs": sampled(load_map("cloud_puffs.png"), software, is_reduced=False, repeats=True),
        }

    def _sync_clouds(self, is_wanted: bool) -> None:
        pose = self._stage.pose
        opacity = max(float(np.interp(pose.height_km, _CLOUDS_THIN_KM, _CLOUD_OPACITIES)), pose.chasing)
        self._globe.set_shader(load_shader("earth", "earth", "CLOUDS" if is_wanted else ""))
        self._globe.set_shader_input("cloud_opacity", opacity * (1 - pose.grounded))


def light_without_shaders(sphere: NodePath, stage: Stage, night: float) -> DirectionalLight:
    """Light a unit sphere the old way. The caller points the light."""
    for mesh in sphere.children or [sphere]:
        vertices = mesh.node().modify_geom(0).modify_vertex_data()
        vertices.format = GeomVertexFormat.get_v3n3t2()
        writer, reader = GeomVertexWriter(vertices, "normal"), GeomVertexReader(vertices, "vertex")
        while not reader.is_at_end():
            writer.set_data3(reader.get_data3())
    sun, ambient = DirectionalLight("Sun"), AmbientLight("night")
    sun.color, ambient.color = _PLAIN_SUNSHINE, (night, night, _NIGHT_BLUENESS * night, 1)
    for light in (sun, ambient):
        sphere.set_light(stage.root.attach_new_node(light))
    return sun
