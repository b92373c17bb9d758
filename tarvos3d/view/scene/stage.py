"""The frames that everything hangs in, and the camera that looks at them."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray
from panda3d.core import (
    Camera,
    GraphicsOutput,
    LVecBase4f,
    NodePath,
    PerspectiveLens,
    PTA_LVecBase4f,
    ScissorAttrib,
)

from tarvos3d.base.arrays import Floats
from tarvos3d.view.geometry import never_cull, place, show_if
from tarvos3d.view.scene.close_up import CloseUpLoader
from tarvos3d.view.scene.film import Film
from tarvos3d.world.easing import closing_share
from tarvos3d.world.poses import Pose
from tarvos3d.world.rotations import alt_az_of
from tarvos3d.world.world import World

_FAR_KM = 1e7
_NEAR_SHARE, _NEAREST_PLANE_KM = 0.05, 20.0  # the near plane, by the camera's height
_SKY_IN_NEAR_PLANES = 200
_EASE_S = 0.08


class Stage:
    """The camera stays at the origin and the world moves, so single precision is enough at any zoom."""

    def __init__(self, window: GraphicsOutput, root: NodePath, camera: NodePath, shaders: bool, software: bool) -> None:
        self.root, self._camera, self._lens = root, camera, PerspectiveLens()
        self.window, self.close_up = window, CloseUpLoader(shaders, software)
        camera.node().set_lens(self._lens)
        self.backdrop = window.make_display_region()  # black, for when the Milky Way does not fill the picture
        self.backdrop.sort, self.backdrop.clear_color = -10, (0, 0, 0, 1)
        self.backdrop.set_clear_color_active(True)
        if shaders:
            root.set_tag("shaders", "")
        root.set_two_sided(True)
        never_cull(root)
        self._film = Film(window, camera) if shaders else None
        self.front = never_cull(NodePath("what is laid over the scene, with all of the window's pixels"))
        self.front.set_two_sided(True)
        self.front.set_depth_test(False)
        self._front_camera = self.front.attach_new_node(Camera("front", self._lens))
        front_region = window.make_display_region()
        front_region.sort, front_region.camera = 1, self._front_camera
        self.space = root.attach_new_node("TEME, in km")
        self.overview = self.space.attach_new_node("what only the free camera sees")
        self.globe = self.overview.attach_new_node("Earth-fixed, in km")
        self.sky = root.attach_new_node("TEME directions")
        self.sky.set_depth_test(False)
        self.firmament = self.sky.attach_new_node("J2000 directions")
        self.horizon = self.sky.attach_new_node("east, north, up")
        self._uniforms = {name: PTA_LVecBase4f.empty_array(1) for name in ("viewport", "sun", "eye", "zenith")}
        root.set_shader_inputs(**self._uniforms)
        self._box = np.array([0.0, 1.0, 0.0, 1.0])  # left, right, bottom and top, as shares of the window
        self._eased_box = self._box.copy()

    def sync(
        self, world: World, pose: Pose, size_px: tuple[int, int], scale: float, real_s: float, share: float
    ) -> None:
        """The scene gets `share` of the window's resolution. Outside the shaders, pixels are the window's."""
        self.real_s = real_s
        self.share = share = self._film.expose(size_px, share) if self._film else 1.0
        self.pose, self.size_px, self.scale = pose, size_px, scale
        self._horizon, self._site_axes = world.almanac.horizon, world.observer.attitude.axes
        self.is_still = real_s == 0  # a single picture, which may take its time
        self._aim_at_the_box(real_s)
        self.near_km = near_km = max(_NEAR_SHARE * pose.height_km, _NEAREST_PLANE_KM)
        self._lens.set_film_size(*size_px)
        self._lens.set_film_offset(size_px[0] / 2 - self.centre_px[0], self.centre_px[1] - size_px[1] / 2)
        self._lens.set_focal_length(self.focal_px)
        self._lens.set_near_far(near_km, _FAR_KM)
        place(self._camera, pose.axes)
        place(self._front_camera, pose.axes)
        self._to_clip = np.array(self.root.get_mat(self._camera) * self._lens.get_projection_mat(), dtype=float)[:3]
        self.space.set_pos(*-pose.eye_km)
        self.sky.set_scale(_SKY_IN_NEAR_PLANES * near_km)
        place(self.firmament, world.firmament.attitude.axes)
        if show_if(self.overview, pose.grounded < 1):
            place(self.globe, world.earth.attitude.axes)
        if show_if(self.horizon, pose.grounded > 0):
            place(self.horizon, world.observer.attitude.axes)
            self.horizon.set_alpha_scale(pose.grounded)
        sun_km = world.sun.motion.position_km
        self._uniforms["viewport"][0] = LVecBase4f(
            *(round(side_px * share) for side_px in size_px), scale * share, share
        )
        self._uniforms["sun"][0] = LVecBase4f(*sun_km / math.hypot(*sun_km), 0)
        self._uniforms["eye"][0] = LVecBase4f(*pose.eye_km, 0)
        self._uniforms["zenith"][0] = LVecBase4f(*world.observer.attitude.axes[2], pose.grounded)

    def _aim_at_the_box(self, real_s: float) -> None:
        """The camera's axis and its field belong to what the panels leave free, and follow when a page opens."""
        share = closing_share(real_s, _EASE_S)
        self._eased_box += share * (self._box - self._eased_box)
        left, right, bottom, top = self._eased_box
        width_px, height_px = self.size_px
        self.centre_px = (left + right) / 2 * width_px, (1 - (bottom + top) / 2) * height_px
        side_px = max(min((right - left) * width_px, (top - bottom) * height_px), 1)
        self.focal_px = side_px / 2 / math.tan(math.radians(self.pose.field_deg) / 2)

    @property
    def zenith(self) -> Floats:
        return self._site_axes[2]

    def ray_at(self, x_px: float, y_px: float) -> Floats:
        """The TEME direction through a pixel. It is no unit vector."""
        return np.array([x_px - self.centre_px[0], self.focal_px, self.centre_px[1] - y_px]) @ self.pose.axes

    def confine_to(self, left: float, top: float, right: float, bottom: float) -> None:
        """Draw only in this box of pixels. Under software rendering, what the panels hide would double the cost."""
        width, height = self.size_px
        box = np.clip([left / width, max(right, left) / width, 1 - max(bottom, top) / height, 1 - top / height], 0, 1)
        self._box = box
        self.backdrop.set_dimensions(*box)
        if self._film:  # the renderer without shaders squeezes a picture instead of cutting it
            self._film.confine_to(box)
            for root in (self.root, self.front):
                root.set_attrib(ScissorAttrib.make(*box))

    def holds(self, places_px: Floats) -> NDArray[np.bool_]:
        """Whether each pixel lies in what the panels leave free."""
        left, right, bottom, top = self._box
        across, down = (places_px / self.size_px).T
        return (left < across) & (across < right) & (bottom < 1 - down) & (1 - down < top)

    def is_behind_horizon(self, rays: Floats) -> NDArray[np.bool_]:
        """Whether the user's own horizon hides each of these TEME directions (n, 3) from the site."""
        if self._horizon is None:
            return np.zeros(len(rays), dtype=bool)
        alt_deg, az_deg = alt_az_of(rays @ self._site_axes.T)
        return alt_deg < self._horizon.alt_deg(az_deg)

    def project(self, directions: ArrayLike) -> Floats:
        """Pixels from the top left, (n, 2), of TEME directions from the camera. NaN behind it.

        It goes through the matrices that the picture is drawn with.
        """
        clip = np.reshape(directions, (-1, 3)) @ self._to_clip
        depth = np.where(clip[:, 3:] > 0, clip[:, 3:], np.nan)
        half_width, half_height = self.size_px[0] / 2, self.size_px[1] / 2
        return clip[:, :2] / depth * (half_width, -half_height) + (half_width, half_height)
