"""Loads models, textures and shaders."""

from functools import cache
from pathlib import Path

import numpy as np
from panda3d.core import (
    Filename,
    GeomVertexReader,
    Loader,
    LoaderOptions,
    NodePath,
    SamplerState,
    Shader,
    Texture,
    TexturePool,
)

from tarvos3d.base.arrays import Floats
from tarvos3d.base.errors import InputError
from tarvos3d.base.folders import MODELS_DIR, TEXTURES_DIR
from tarvos3d.base.language import tr

SHADERS_DIR = Path(__file__).with_name("shaders")
_LAYOUTS = {"L": (Texture.F_red, "L"), "RGB": (Texture.F_rgb8, "BGR"), "RGBA": (Texture.F_rgba8, "BGRA")}


def panda_path(path: Path) -> Filename:
    """Panda3D has its own spelling of paths, on Windows above all."""
    return Filename.from_os_specific(str(path))


def _missing(path: Path) -> InputError:
    return InputError(tr("{path} cannot be loaded. Install tarvos3d again.", path=path))


@cache
def _model(name: str) -> NodePath:
    path = MODELS_DIR / f"{name}.obj"
    node = Loader.get_global_ptr().load_sync(panda_path(path), LoaderOptions(LoaderOptions.LF_no_cache))
    if node is None:
        raise _missing(path)
    shape = NodePath(node).find("**/+GeomNode")
    shape.node().set_geom_state(0, shape.get_state().make_empty())  # drop the loader's grey material
    return shape


def load_model(name: str, parent: NodePath) -> NodePath:
    return _model(name).copy_to(parent)


def load_segments(name: str) -> Floats:
    """The lines of a model, (n, 2, 3)."""
    geom = _model(name).node().get_geom(0)
    reader = GeomVertexReader(geom.get_vertex_data(), "vertex")
    vertices = np.array([reader.get_data3() for _ in range(geom.get_vertex_data().get_num_rows())], dtype=float)
    return vertices[list(geom.get_primitive(0).get_vertex_list())].reshape(-1, 2, 3)


def load_texture(name: str, minfilter: int = SamplerState.FT_linear) -> Texture:
    texture = TexturePool.load_texture(panda_path(TEXTURES_DIR / name))
    if texture is None:
        raise _missing(TEXTURES_DIR / name)
    texture.minfilter, texture.magfilter = minfilter, SamplerState.FT_linear
    texture.wrap_v = SamplerState.WM_clamp
    return texture


def load_map(name: str, reduction: int = 1) -> Texture:
    """A large picture, which Pillow reads several times faster than Panda3D does. Only a JPEG can be reduced."""
    from PIL import Image

    try:
        with Image.open(TEXTURES_DIR / name) as picture:
            picture.draft(None, (picture.width // reduction, picture.height // reduction))
            kind, channels = _LAYOUTS[picture.mode]
            texture = Texture(name)
            texture.setup_2d_texture(*picture.size, Texture.T_unsigned_byte, kind)
            texture.set_ram_image(picture.tobytes("raw", channels, 0, -1))
    except OSError:
        raise _missing(TEXTURES_DIR / name) from None
    texture.keep_ram_image = False  # the graphics driver has its own copy
    return texture


def sampled(texture: Texture, software: bool, is_reduced: bool, repeats: bool = False) -> Texture:
    """In software, mipmaps blur a slanting view and cost much, so they serve only where a map is reduced."""
    texture.magfilter = texture.minfilter = SamplerState.FT_linear
    texture.wrap_u = texture.wrap_v = SamplerState.WM_repeat if repeats else SamplerState.WM_clamp
    if not software:
        texture.minfilter, texture.anisotropic_degree = SamplerState.FT_linear_mipmap_linear, 8
    elif is_reduced:
        texture.minfilter = SamplerState.FT_linear_mipmap_nearest
    return texture


def shader_source(name: str, feature: str = "") -> str:
    """GLSL 1.50, the core profile's first, which is what macOS offers. `feature` is defined for its #ifdef."""
    head = f"#version 150\n#define {feature}\n" if feature else "#version 150\n"
    return head + "".join((SHADERS_DIR / part).read_text("utf-8") for part in ("common.glsl", name))


@cache
def load_shader(vertex: str, fragment: str, feature: str = "") -> Shader:
    return Shader.make(Shader.SL_GLSL, shader_source(f"{vertex}.vert"), shader_source(f"{fragment}.frag", feature))
