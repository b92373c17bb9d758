"""The stars, the Milky Way, the constellations, the planets, the Sun and the Moon."""

import math

import numpy as np
from panda3d.core import ColorBlendAttrib, NodePath

from tarvos3d.base.arrays import Floats
from tarvos3d.kernels.extinction import extinction_mag
from tarvos3d.session.session import Session
from tarvos3d.sky.frames import normalized
from tarvos3d.sky.stars import stars
from tarvos3d.view.assets import load_model, load_texture
from tarvos3d.view.geometry import grid_triangles, place, show_if
from tarvos3d.view.palette import PLANET_COLOURS, faded
from tarvos3d.view.scene.brushes import Lines, Order, add_light, dress, gradient, has_shaders
from tarvos3d.view.scene.globe.earth import light_without_shaders
from tarvos3d.view.scene.globe.planes import ECLIPTIC_POLE
from tarvos3d.view.scene.lighting import along, filter_strength
from tarvos3d.view.scene.stage import Stage
from tarvos3d.view.scene.starlight import Starlight, faintest_shown_mag
from tarvos3d.world.entities import Body
from tarvos3d.world.rotations import axes_along
from tarvos3d.world.world import World

_MOON_KM, _SUN_KM, _SUN_RAD = 1737.4, 695_700.0, 0.00465
_SMALLEST_DISC_PX = 9.0  # the radius below which the Sun and the Moon are drawn larger than life
# The light at multiples of the disc's radius.
_GLARE = ((0, 1.0), (0.94, 1.0), (1.1, 0.72), (1.6, 0.46), (2.5, 0.27), (4, 0.14), (6.5, 0.06), (10, 0.02), (15, 0.0))
_MOON_GLARE = (
    (0, 0.1),
    (0.9, 0.1),
    (1.05, 0.38),
    (1.4, 0.29),
    (2, 0.19),
    (3, 0.115),
    (4.5, 0.06),
    (7, 0.025),
    (10, 0.008),
    (14, 0),
)
# The filtered disc's colour at shares of its radius: the limb is darker and redder.
_DISC: dict[float, tuple[float, ...]] = {
    0: (0.98, 0.95, 0.84, 1),
    0.6: (0.98, 0.91, 0.75, 1),
    0.85: (0.95, 0.82, 0.58, 1),
    0.995: (0.8, 0.58, 0.32, 1),
    1.005: (0.8, 0.58, 0.32, 0),
}
_STAR_COLOURS = {  # by B-V
    -0.3: (0.6, 0.72, 1, 1),
    0.1: (0.84, 0.89, 1, 1),
    0.6: (1, 0.96, 0.86, 1),
    1.2: (1, 0.8, 0.55, 1),
    1.9: (1, 0.62, 0.4, 1),
}
_FIGURE_GAP_RAD = 0.007  # the lines stop short of their stars
_SUNSHINE, _MOONSHINE = (1.0, 0.93, 0.8), (0.8, 0.87, 1.0)
_REDDENING = np.array([0.0, 0.05, 0.16])  # of red, green and blue, for each magnitude that the air takes
_MILKY_WAY_FROM_SPACE = 0.2
# By the faintest star that the eye sees.
_MILKY_WAY_GLOWS = {5.0: 0.0, 5.8: 0.1, 6.5: 0.33}
_FIGURE_OPACITIES = {2.8: 0.0, 4.2: 0.26, 6.5: 0.32}
_FIGURES_FROM_SPACE = 0.13
_FAINTEST_LINE = 0.1  # without shaders a fainter one would be darker than the dusk
_FIGURES, _FIGURES_IN_RED = (0.42, 0.58, 0.9, 1.0), (1.0, 0.0, 0.0, 1.0)


def _star_colours(colour_indices: Floats) -> Floats:
    channels = np.array(list(_STAR_COLOURS.values())).T
    return np.column_stack([np.interp(colour_indices, list(_STAR_COLOURS), channel) for channel in channels])


def _rings(parent: NodePath, colours: dict[float, tuple[float, ...]], glowing: bool, corners: int) -> NodePath:
    """Rings round the x axis, with a colour for each radius."""
    shape, angles = gradient(parent, Order.SUN, glowing), np.linspace(0, 2 * np.pi, corners + 1)
    circle = np.column_stack([0 * angles, np.cos(angles), np.sin(angles)])
    rings = [radius * circle for radius in colours]
    shades = [[colour] * len(angles) for colour in colours.values()]
    shape.write(grid_triangles(len(rings), len(angles)), vertex=rings, color=shades)
    return shape.node


def _glare(parent: NodePath, profile: tuple[tuple[float, float], ...], tint: tuple[float, ...]) -> NodePath:
    """White where it is brightest."""
    colours = {radius: (*(part + (1 - part) * light for part in tint), light) for radius, light in profile}
    return _rings(parent, colours, glowing=has_shaders(parent), corners=48)


class Heavens:
    def __init__(self, stage: Stage) -> None:
        self._stage, catalogue = stage, stars()
        self._milky_way = dress(load_model("firmament", stage.firmament), Order.MILKY_WAY, ("milky_way", "milky_way"))
        self._milky_way.set_texture(load_texture("milky_way.png"))
        self._milky_way.set_transparency(False)
        if not has_shaders(self._milky_way):  # it then comes after the sky's colour
            add_light(self._milky_way)
        self._stars = Starlight(stage, stage.firmament, Order.STARS)
        self._stars.draw(catalogue.directions, _star_colours(catalogue.colour_indices), catalogue.magnitudes)
        self._planets = Starlight(stage, stage.sky, Order.STARS)
        gaps = _FIGURE_GAP_RAD * normalized(catalogue.figures[:, ::-1] - catalogue.figures + 1e-12)
        self._figures = Lines(stage.firmament, _FIGURES, 1, Order.SKY_LINES).draw(catalogue.figures + gaps)
        self._moon = dress(load_model("firmament", stage.root), Order.MOON, ("surface", "moon"))
        self._moon_map = load_texture("moon.jpg")
        self._moon.set_texture(self._moon_map)
        self._moon.set_two_sided(False)
        self._moonlight = None if has_shaders(self._moon) else light_without_shaders(self._moon, stage, night=0.06)
        self._sun, self._moon_glare = _glare(stage.sky, _GLARE, _SUNSHINE), _glare(stage.sky, _MOON_GLARE, _MOONSHINE)
        self._disc = _rings(stage.sky, _DISC, glowing=False, corners=120)

    def sync(self, session: Session) -> None:
        world, pose = session.world, self._stage.pose
        faintest_mag = faintest_shown_mag(world.sky, pose)
        self._stars.shine(faintest_mag)
        self._planets.draw(
            normalized(np.array([planet.motion.position_km for planet in world.planets]) - pose.eye_km),
            [PLANET_COLOURS[planet.name] for planet in world.planets],
            np.array([planet.appearance.magnitude for planet in world.planets]),
        ).shine(faintest_mag)
        glow = self._on_the_way_down(_MILKY_WAY_FROM_SPACE, along(_MILKY_WAY_GLOWS, world.sky.limit_mag))
        if show_if(self._milky_way, session.layers.firmament and glow > 0):
            self._milky_way.set_color_scale(glow, glow, glow, 1)
        is_bare = self._milky_way.is_hidden() or not has_shaders(self._milky_way)
        self._stage.backdrop.active = is_bare and self._stage.share == 1
        opacity = self._on_the_way_down(_FIGURES_FROM_SPACE, along(_FIGURE_OPACITIES, world.sky.limit_mag))
        if show_if(self._figures.node, session.layers.firmament and opacity > _FAINTEST_LINE):
            self._figures.tint(faded(_FIGURES_IN_RED if session.layers.night_mode else _FIGURES, opacity))
        self._sync_sun_and_moon(world)

    def _on_the_way_down(self, in_space: float, on_the_ground: float) -> float:
        return in_space + (on_the_ground - in_space) * self._stage.pose.grounded

    def _reddened(self, body: Body) -> list[float]:
        lost_mag = self._stage.pose.grounded * extinction_mag(math.sin(math.radians(body.appearance.alt_deg)))
        return np.exp(-_REDDENING * lost_mag).tolist()

    def _sync_sun_and_moon(self, world: World) -> None:
        stage, pose = self._stage, self._stage.pose
        smallest_rad = _SMALLEST_DISC_PX * stage.scale / stage.focal_px
        sun_axes = axes_along(world.sun.motion.position_km - pose.eye_km, ECLIPTIC_POLE)
        place(self._sun, sun_axes * max(_SUN_RAD, smallest_rad), sun_axes[0])
        filtered = filter_strength(world, pose)
        # Without shaders it covers the sky, and if reddened would look darker than that.
        self._sun.set_color_scale(*(self._reddened(world.sun) if has_shaders(self._sun) else (1, 1, 1)), 1 - filtered)
        if show_if(self._disc, filtered > 0):
            place(self._disc, sun_axes * _SUN_KM / world.sun.appearance.range_km, sun_axes[0])
            self._disc.set_alpha_scale(filtered)
        to_moon_km = world.moon.motion.position_km - pose.eye_km
        # By its depth, not its distance, or a wide view would blow it up towards the edges.
        depth_km, distance_km = float(to_moon_km @ pose.axes[1]), math.hypot(*to_moon_km)
        radius_km = max(_MOON_KM, smallest_rad * depth_km * abs(depth_km / distance_km) ** 0.5)
        place(self._moon, axes_along(-world.moon.motion.position_km, ECLIPTIC_POLE) * radius_km, to_moon_km)
        moon_colour = self._reddened(world.moon)
        self._moon.set_color_scale(*moon_colour, 1)
        if self._moonlight:
            self._moonlight.direction = tuple(-sun_axes[0])
            self._dress_plain_moon(is_enlarged=radius_km > _MOON_KM)
        # Close up, the glare would only veil the craters.
        glare = pose.grounded * math.sqrt(world.sky.moonlight) * min(smallest_rad * distance_km / _MOON_KM, 1)
        if show_if(self._moon_glare, glare > 0 and world.sun.appearance.alt_deg < 0 and has_shaders(self._moon)):
            moon_axes = axes_along(to_moon_km, ECLIPTIC_POLE)
            place(self._moon_glare, moon_axes * radius_km / distance_km, moon_axes[0])
            self._moon_glare.set_color_scale(*moon_colour, glare)

    def _dress_plain_moon(self, is_enlarged: bool) -> None:
        """Without shaders its map is dull, so a small Moon goes without. And its night side must not hide the sky."""
        if is_enlarged:
            self._moon.clear_texture()
        else:
            self._moon.set_texture(self._moon_map)
        if self._stage.pose.grounded > 0:
            add_light(self._moon)
        else:
            self._moon.clear_attrib(ColorBlendAttrib)
