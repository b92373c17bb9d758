"""The land round the surface camera: a panorama that is lit as it is drawn, the grass at the feet, and far lamps."""

from typing import TYPE_CHECKING

import numpy as np
from panda3d.core import GeomTriangles, LMatrix4f, NodePath, SamplerState, Texture

from tarvos3d.base.arrays import Floats
from tarvos3d.base.folders import TEXTURES_DIR
from tarvos3d.sky.darkness import DARKEST_LIMIT_MAG
from tarvos3d.sky.frames import unit_vector
from tarvos3d.view.assets import load_texture
from tarvos3d.view.geometry import Shape, grid_triangles, show_if
from tarvos3d.view.scene.brushes import Order, dress, has_shaders
from tarvos3d.view.scene.lighting import Lighting
from tarvos3d.view.scene.stage import Stage
from tarvos3d.view.scene.starlight import Starlight
from tarvos3d.view.scene.surface.skyline import scenery
from tarvos3d.world.rotations import east_north_up

if TYPE_CHECKING:
    from PIL.Image import Image

_AZIMUTHS_DEG = np.linspace(0, 360, 181)
_HAZE_DIRECTIONS = east_north_up(3.0, _AZIMUTHS_DEG)  # haze has the colour of the sky just above it
_HAZE_BRIGHTNESS = 0.92
_PLAIN_REDUCTION = 2  # the renderer without shaders takes at most 4096 pixels
_INSET_DEG = 0.3  # and it would mix the picture's upper edge with its lower one
_MEADOW = np.array([0.33, 0.45, 0.17])
_LUMINANCE = np.array([0.3, 0.6, 0.1])
# Rings of grass, from where it fades into the panorama down to the feet: altitude, brightness and opacity.
_GRASS_RINGS = np.array([(-12, 1, 0), (-15, 1, 0.45), (-18.5, 0.97, 1), (-35, 0.85, 1), (-90, 0.62, 1)])
_GRASS_AZIMUTHS_DEG = np.linspace(0, 360, 37)
_GRASS_TILES = 1.3  # in one height of the eye
_COUNTRY_LAMPS = 70
_LAMP_COLOURS = np.array([(1, 0.66, 0.28, 1), (1, 0.76, 0.42, 1), (1, 0.9, 0.72, 1)])
_LAMP_MAGS = (3.2, 6.2)


class Ground:
    def __init__(self, stage: Stage, software: bool) -> None:
        self._stage, self._smooth = stage, has_shaders(stage.horizon)
        self._root, self._textures = stage.horizon.attach_new_node("ground"), list[Texture]()
        # Blending two mipmap levels doubles the cost, which only a graphics card can afford.
        minfilter = SamplerState.FT_linear_mipmap_nearest if software else SamplerState.FT_linear_mipmap_linear
        self._panorama = _surface(self._root, Order.GROUND, "ground")
        if self._smooth:
            self._haze = self._panorama
            land, relief = self._textures = [_texture(picture, minfilter) for picture in _pictures()]
            self._panorama.node.set_texture(land)
            self._panorama.node.set_shader_input("relief", relief)
        else:
            self._haze = _surface(self._root, Order.HAZE, "textured")
            for shape, picture in zip((self._panorama, self._haze), _plain_pictures(), strict=True):
                shape.node.set_texture(_texture(picture, SamplerState.FT_linear))
        self._grass = _grass(self._root, minfilter)
        self._lamps, self._lamps_in_town = Starlight(stage, self._root, Order.LAMPS, behind_air=False), False
        self._draw_lamps()
        self._lay_out()

    def remove(self) -> None:
        self._root.remove_node()
        for texture in self._textures:
            texture.release_all()

    def _lay_out(self) -> None:
        top_deg, bottom_deg = scenery().top_deg, scenery().bottom_deg
        rows_deg = np.array([top_deg - _INSET_DEG, top_deg / 2, *np.linspace(0, bottom_deg + _INSET_DEG, 5)])[:, None]
        alts_deg = rows_deg.repeat(len(_AZIMUTHS_DEG), axis=1)
        places = np.stack(
            np.broadcast_arrays(_AZIMUTHS_DEG / 360, (rows_deg - bottom_deg) / (top_deg - bottom_deg)), -1
        )
        self._rows = len(rows_deg)
        for shape in {self._panorama, self._haze}:
            shape.write(
                grid_triangles(*alts_deg.shape),
                vertex=east_north_up(alts_deg, _AZIMUTHS_DEG),
                texcoord=places,
                color=np.ones((alts_deg.size, 4)),
            )

    def light(self, lighting: Lighting, in_town: bool) -> None:
        haze = np.ones((self._rows, len(_AZIMUTHS_DEG), 4))
        haze[..., :3] = _HAZE_BRIGHTNESS * lighting.sky_colours(_HAZE_DIRECTIONS)
        self._haze.write(color=haze)
        beams = lighting.beams
        greying = 1 + lighting.greyness * (_MEADOW @ _LUMINANCE / _MEADOW - 1)
        on_the_level = (lighting.ambient + beams[2].clip(0)) * greying
        if self._smooth:
            rows = np.column_stack([[*beams, lighting.ambient], (0, 0, 0, lighting.greyness)])
            self._panorama.node.set_shader_input("lighting", LMatrix4f(*rows.ravel().tolist()))
        else:
            on_the_level = ((on_the_level + lighting.ambient + beams[2].clip(0)) / 2).clip(0, 1)  # or snow turns blue
            self._panorama.node.set_color_scale(*on_the_level, 1)
        self._grass.set_color_scale(*on_the_level, 1)
        if in_town != self._lamps_in_town:
            self._lamps_in_town = in_town
            self._draw_lamps()
        if show_if(self._lamps.node, lighting.darkness > 0):
            self._lamps.node.set_alpha_scale(lighting.darkness**0.5)
            self._lamps.shine(DARKEST_LIMIT_MAG)

    def _draw_lamps(self) -> None:
        places = scenery().lamps if self._lamps_in_town else scenery().lamps[:_COUNTRY_LAMPS]
        az_deg, alt_deg = np.array(places).T
        chances = np.random.default_rng(0).random((len(places), 2))
        colours = _LAMP_COLOURS[(chances[:, 0] * len(_LAMP_COLOURS)).astype(int)]
        self._lamps.draw(east_north_up(alt_deg, az_deg), colours, np.interp(chances[:, 1], (0, 1), _LAMP_MAGS))


def _surface(parent: NodePath, order: Order, fragment_shader: str) -> Shape:
    shape = Shape(parent, GeomTriangles, vertex=3, texcoord=2, color=4)
    dress(shape.node, order, ("surface", fragment_shader))
    return shape


def _pictures() -> list["Image"]:
    """The colours with the land's outline as their opacity, and the relief. Pillow is the faster reader."""
    from PIL import Image

    land, relief = (Image.open(TEXTURES_DIR / name) for name in ("landscape.jpg", "landscape_relief.jpg"))
    land.putalpha(Image.open(TEXTURES_DIR / "landscape_cover.png"))
    relief.putalpha(255)
    return [land, relief]


def _plain_pictures() -> list["Image"]:
    """Without shaders the haze is a second, white picture over the land."""
    from PIL import Image, ImageChops

    land, relief = (picture.reduce(_PLAIN_REDUCTION) for picture in _pictures())
    haze = Image.new("RGB", land.size, "white")
    haze.putalpha(ImageChops.multiply(relief.getchannel("B"), land.getchannel("A")))
    return [land, haze]


def _texture(picture: "Image", minfilter: int) -> Texture:
    texture = Texture("landscape")
    texture.setup_2d_texture(*picture.size, Texture.T_unsigned_byte, Texture.F_rgba8)
    texture.set_ram_image(picture.tobytes("raw", "BGRA", 0, -1))
    texture.keep_ram_image = False  # the renderer has its own copy
    texture.minfilter, texture.magfilter, texture.wrap_v = minfilter, SamplerState.FT_linear, SamplerState.WM_clamp
    return texture


def _grass(parent: NodePath, minfilter: int) -> NodePath:
    alts_deg, brightness, opacity = _GRASS_RINGS.T
    directions = unit_vector(_GRASS_AZIMUTHS_DEG, alts_deg[:, None])
    on_the_plane: Floats = directions / -directions[..., 2:]
    colours = np.column_stack([brightness, brightness, brightness, opacity]).repeat(len(_GRASS_AZIMUTHS_DEG), axis=0)
    shape = _surface(parent, Order.GRASS, "textured")
    shape.write(
        grid_triangles(*directions.shape[:2]),
        vertex=on_the_plane,
        texcoord=_GRASS_TILES * on_the_plane[..., :2],
        color=colours,
    )
    texture = load_texture("grass.jpg", minfilter)
    texture.wrap_v = SamplerState.WM_repeat
    shape.node.set_texture(texture)
    return shape.node
