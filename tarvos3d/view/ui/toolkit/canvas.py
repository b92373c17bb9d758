"""Draws Dear ImGui with Panda3D. Unlike panda3d-imgui, it works in a core profile, offscreen, and without shaders."""

import ctypes
from typing import Any

import numpy as np
from imgui_bundle import imgui
from numpy.typing import NDArray
from panda3d.core import (
    Camera,
    ColorBlendAttrib,
    GeomTriangles,
    GraphicsOutput,
    NodePath,
    OrthographicLens,
    SamplerState,
    ScissorAttrib,
    Texture,
    TransparencyAttrib,
)

from tarvos3d.base.arrays import Floats
from tarvos3d.view.assets import load_shader
from tarvos3d.view.geometry import Shape, never_cull, place, show_if
from tarvos3d.view.ui.toolkit import input_bridge, theme

_VERTEX = np.dtype([("place", "f4", 2), ("uv", "f4", 2), ("colour", "u1", 4)])
_VIVID_BRIGHTNESS, _VIVID_SPREAD = 0.9, 0.4  # the strongest channel, and its lead over the weakest
_SUBDUED = 0.8
PHOTOGRAPH, MAP, FIRST_PORTRAIT, _FIRST_ATLAS = 1, 2, 3, 100  # the numbers of textures


class Canvas:
    """ImGui works in units of the interface, which are `scale` pixels."""

    def __init__(self, window: GraphicsOutput, shaders: bool) -> None:
        imgui.create_context()
        io = imgui.get_io()
        io.backend_flags |= imgui.BackendFlags_.renderer_has_textures
        io.set_ini_filename("")
        input_bridge.use_safe_clipboard()
        theme.apply(scene_is_confined=shaders)
        self._shaders, self._shapes, self._textures = shaders, list[Shape](), dict[int, Texture]()
        self._contents: dict[int, tuple[bytes, bytes, bool]] = {}
        root = never_cull(NodePath("panels"))
        root.set_depth_test(False)
        root.set_depth_write(False)
        root.set_two_sided(True)
        lens = OrthographicLens()
        lens.set_film_size(2, 2)
        lens.set_near_far(-1, 1)
        region = window.make_display_region()
        region.sort, region.camera = 100, root.attach_new_node(Camera("panels", lens))
        self._page = root.attach_new_node("units from the top left")
        self._page.set_transparency(TransparencyAttrib.M_alpha)
        if shaders:
            self._page.set_shader(load_shader("panels", "textured"))
        self._red_filter = self._build_red_filter(root)

    def _build_red_filter(self, root: NodePath) -> NodePath:
        shape = Shape(root, GeomTriangles, vertex=3, color=4)
        shape.write([0, 1, 2], vertex=[(-1, 0, -1), (3, 0, -1), (-1, 0, 3)], color=[(1, 0, 0, 1)] * 3)
        shape.node.set_attrib(
            ColorBlendAttrib.make(ColorBlendAttrib.M_add, ColorBlendAttrib.O_fbuffer_color, ColorBlendAttrib.O_zero)
        )
        shape.node.set_bin("fixed", 10_000)
        if self._shaders:
            shape.node.set_shader(load_shader("panels", "tinted"))
        return shape.node

    def begin(self, size_px: tuple[int, int], scale: float, real_s: float) -> None:
        io = imgui.get_io()
        io.display_size = imgui.ImVec2(size_px[0] / scale, size_px[1] / scale)
        io.display_framebuffer_scale, io.delta_time = imgui.ImVec2(scale, scale), min(max(real_s, 1e-3), 1.0)
        imgui.new_frame()

    def end(self, red: bool) -> None:
        imgui.render()
        self._update_textures()
        width, height = imgui.get_io().display_size
        place(self._page, [(2 / width, 0, 0), (0, 0, -2 / height), (0, 1, 0)], (-1, 0, 1))
        used = 0
        for batch in imgui.get_draw_data().cmd_lists:
            vertices = np.frombuffer(_bytes(batch.vtx_buffer, imgui.VERTEX_SIZE), _VERTEX)
            indices = np.frombuffer(_bytes(batch.idx_buffer, imgui.INDEX_SIZE), f"u{imgui.INDEX_SIZE}")
            for command in batch.cmd_buffer:
                corners, clip = indices[command.idx_offset :][: command.elem_count], np.array([*command.clip_rect])
                if not self._shaders:
                    corners = _inside(corners, vertices, clip)
                if len(corners):
                    node = self._fill(used, vertices, corners, red)
                    node.set_texture(self._textures[command.get_tex_id()])
                    if self._shaders:
                        left, top, right, bottom = np.clip(clip / (width, height, width, height), 0, 1)
                        node.set_attrib(ScissorAttrib.make(left, right, 1 - bottom, 1 - top))
                    used += 1
        for index, shape in enumerate(self._shapes):
            show_if(shape.node, index < used)
        show_if(self._red_filter, red)

    def _fill(self, slot: int, vertices: NDArray[np.void], indices: NDArray[np.uint32], red: bool) -> NodePath:
        if slot == len(self._shapes):
            self._shapes.append(Shape(self._page, GeomTriangles, vertex=2, texcoord=2, color=4))
            self._shapes[slot].node.set_bin("fixed", slot)
        first = indices.min()
        part, indices = vertices[first : indices.max() + 1], indices - first
        content = part.tobytes(), indices.tobytes(), red
        if self._contents.get(slot) == content:  # most panels are the same from frame to frame
            return self._shapes[slot].node
        self._contents[slot] = content
        colours = part["colour"] * np.float32(1 / 255)
        if red:
            colours[:, 0] = _in_red(colours)
        self._shapes[slot].write(indices, vertex=part["place"], texcoord=part["uv"], color=colours)
        return self._shapes[slot].node

    def _update_textures(self) -> None:
        """ImGui draws its letters into an atlas as they are first needed."""
        for atlas in imgui.get_platform_io().textures:
            if atlas.status == imgui.ImTextureStatus.want_destroy:
                self._textures.pop(atlas.tex_id, None)
                atlas.set_tex_id(0)
                atlas.set_status(imgui.ImTextureStatus.destroyed)
            elif atlas.status in (imgui.ImTextureStatus.want_create, imgui.ImTextureStatus.want_updates):
                number = atlas.unique_id + _FIRST_ATLAS
                self.load_picture(number, atlas.get_pixels_array().reshape(atlas.height, atlas.width, 4))
                atlas.set_tex_id(number)
                atlas.set_status(imgui.ImTextureStatus.ok)

    def load_picture(self, number: int, pixels: NDArray[np.uint8]) -> imgui.ImTextureRef:
        """RGB or RGBA, top row first, with sides that are powers of two."""
        height, width, channels = pixels.shape
        texture = self._textures.setdefault(number, Texture(f"picture {number}"))
        texture.setup_2d_texture(
            width, height, Texture.T_unsigned_byte, Texture.F_rgba8 if channels == 4 else Texture.F_rgb8
        )
        texture.set_ram_image_as(pixels.tobytes(), "RGBA"[:channels])
        texture.minfilter = texture.magfilter = SamplerState.FT_linear
        return imgui.ImTextureRef(number)


def _in_red(colours: NDArray[np.float32]) -> NDArray[np.float32]:
    """What stands out by its colour, like the blue line that says where to look, must do so by its brightness."""
    red, green, blue, _ = colours.T
    strongest, weakest = np.maximum(np.maximum(red, green), blue), np.minimum(np.minimum(red, green), blue)
    is_vivid = (strongest > _VIVID_BRIGHTNESS) & (strongest - weakest > _VIVID_SPREAD)
    return np.where(is_vivid, strongest, _SUBDUED * (red + green) / 2)


def _inside(corners: NDArray[np.uint32], vertices: NDArray[np.void], clip: Floats) -> NDArray[np.uint32]:
    """The triangles whose middle is in a box. The renderer without shaders squeezes a picture instead of cutting it."""
    triangles = corners.reshape(-1, 3)
    middles = vertices["place"][triangles].mean(axis=1)
    return triangles[((middles >= clip[:2]) & (middles <= clip[2:])).all(axis=1)].ravel()


def _bytes(buffer: Any, item_size: int) -> bytes:
    return ctypes.string_at(buffer.data_address(), buffer.size() * item_size) if buffer.size() else b""
