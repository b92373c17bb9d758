"""A satellite's picture for a card, painted from its model. It needs no graphics card."""

import math
from enum import Enum, auto
from functools import cache

import numpy as np
from imgui_bundle import imgui
from numpy.typing import NDArray
from PIL import Image, ImageDraw

from tarvos3d.base.arrays import Floats
from tarvos3d.base.folders import MODELS_DIR
from tarvos3d.base.language import tr
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.sky.frames import cross, normalized
from tarvos3d.view.scene.spacecraft import PARTS
from tarvos3d.view.ui.toolkit.canvas import FIRST_PORTRAIT, Canvas
from tarvos3d.view.ui.toolkit.theme import packed
from tarvos3d.world.spacecraft import Build, build_of

_WIDTH_PX, _HEIGHT_PX, _FINER = 1024, 256, 2
_ROUNDING = 6
_SPACE, _AIR, _GROUND = np.array([(7, 12, 28), (70, 140, 235), (12, 30, 66)], dtype=float)
_LIMB_CENTRE_PX, _LIMB_RADIUS_PX, _AIR_PX, _HAZE_PX = (330, 2010), 1800, 16, 30
_STARS, _SEED = 90, 4
# Rows: to the right, downwards and away, in the model's axes of forward, starboard and down.
_VIEW = normalized(np.array([(0.34, 0.93, -0.12), (0.52, -0.08, 0.85), (-0.78, 0.35, 0.51)]))
_STAGE_VIEW = _VIEW[:, [1, 0, 2]]  # a rocket's stage and Hubble lie along their first axis
_LIGHT, _SHADE, _FILLS = normalized(np.array([-0.4, -0.7, -0.6])), 0.45, 0.86
_TRAIN_LIGHTS, _LIGHT_RADIUS_PX = 17, 5


class Sketch(Enum):
    """The pictures that are of no model."""

    TRAIN = auto()
    UNKNOWN = auto()


def picture_for(orbit: Orbit | None, is_train: bool = False) -> Build | Sketch:
    if is_train:
        return Sketch.TRAIN
    return Sketch.UNKNOWN if orbit is None else build_of(orbit)


class Portraits:
    def __init__(self, canvas: Canvas) -> None:
        self._canvas, self._loaded = canvas, dict[Build | Sketch, imgui.ImTextureRef]()

    def draw(self, picture: Build | Sketch) -> None:
        """Across the width that is left."""
        if picture not in self._loaded:
            self._loaded[picture] = self._canvas.load_picture(FIRST_PORTRAIT + len(self._loaded), painted(picture))
        (left, top), width = imgui.get_cursor_screen_pos(), imgui.get_content_region_avail().x
        height = width * _HEIGHT_PX / _WIDTH_PX
        imgui.dummy((width, height))
        if picture in (Build.PLAIN, Build.ROCKET_STAGE):
            imgui.set_item_tooltip(tr("One of its kind. Its real shape may differ"))
        corners = (left, top), (left + width, top + height)
        white = packed((1, 1, 1, 1))
        imgui.get_window_draw_list().add_image_rounded(
            self._loaded[picture], *corners, (0, 0), (1, 1), white, _ROUNDING
        )


def painted(picture: Build | Sketch) -> NDArray[np.uint8]:
    image = _backdrop().resize((_WIDTH_PX * _FINER, _HEIGHT_PX * _FINER))
    brush = ImageDraw.Draw(image)
    if isinstance(picture, Build):
        _paint_model(brush, picture)
    else:
        _paint_lights(brush, _TRAIN_LIGHTS if picture is Sketch.TRAIN else 1)
    return np.asarray(image.reduce(_FINER))


@cache
def _backdrop() -> Image.Image:
    """Stars, over the Earth's edge and its air."""
    y_px, x_px = np.indices((_HEIGHT_PX, _WIDTH_PX))
    above_px = (np.hypot(x_px - _LIMB_CENTRE_PX[0], y_px - _LIMB_CENTRE_PX[1]) - _LIMB_RADIUS_PX)[..., None]
    glow = np.exp(-np.abs(above_px) / np.where(above_px > 0, _AIR_PX, _HAZE_PX))
    colours = np.where(above_px > 0, _SPACE, _GROUND) * (1 - glow) + _AIR * glow
    dice = np.random.default_rng(_SEED)
    for y, x in zip(dice.integers(_HEIGHT_PX, size=_STARS), dice.integers(_WIDTH_PX, size=_STARS), strict=True):
        if above_px[y, x] > _AIR_PX:
            colours[y : y + 2, x : x + 2] = dice.uniform(70, 220)
    return Image.fromarray(colours.astype(np.uint8))


def _paint_model(brush: ImageDraw.ImageDraw, build: Build) -> None:
    """The painter's algorithm: the farthest faces first."""
    parts = [_triangles(name) + np.array([0, starboard_m, 0, 0, 0, 0]) for name, _, starboard_m in PARTS[build]]
    triangles = np.concatenate(parts)
    seen = triangles[..., :3] @ (_STAGE_VIEW if build in (Build.ROCKET_STAGE, Build.HUBBLE) else _VIEW).T
    low, high, size_px = seen[..., :2].min(axis=(0, 1)), seen[..., :2].max(axis=(0, 1)), np.array(brush.im.size)
    corners_px = (seen[..., :2] - (low + high) / 2) * _FILLS * (size_px / (high - low)).min() + size_px / 2
    facing = np.abs(normalized(cross(seen[:, 1] - seen[:, 0], seen[:, 2] - seen[:, 0]) + 1e-9) @ _LIGHT)
    colours = np.clip(255 * triangles[:, 0, 3:] * (_SHADE + facing[:, None]), 0, 255).astype(int)
    for index in np.argsort(-seen[..., 2].mean(axis=1)):
        brush.polygon(corners_px[index].ravel().tolist(), fill=tuple(colours[index].tolist()))


@cache
def _triangles(name: str) -> Floats:
    """A model's faces, with the place and the colour of each corner: (n, 3, 6)."""
    lines = [line.split() for line in (MODELS_DIR / f"{name}.obj").read_text().splitlines() if line]
    vertices = np.array([line[1:7] for line in lines if line[0] == "v"], dtype=float)
    faces = [[int(corner.partition("/")[0]) - 1 for corner in line[1:]] for line in lines if line[0] == "f"]
    return vertices[[(face[0], face[k], face[k + 1]) for face in faces for k in range(1, len(face) - 1)]]


def _paint_lights(brush: ImageDraw.ImageDraw, count: int) -> None:
    """A row of lights on its way, or a single one with the path that it came by."""
    width_px, height_px = brush.im.size

    def on_the_path(share: float) -> tuple[float, float]:
        return width_px * share, height_px * (0.72 - 0.45 * math.sin(share * math.pi * 0.75))

    if count == 1:
        for share in np.arange(0.04, 0.62, 0.025):
            brush.line([on_the_path(share), on_the_path(share + 0.012)], fill=(110, 140, 190), width=2 * _FINER)
    for share in np.linspace(0.66 if count == 1 else 0.9, 0.1, count):
        radius_px = _LIGHT_RADIUS_PX * _FINER * (2 if count == 1 else 1)
        brush.circle(on_the_path(share), 1.8 * radius_px, fill=(60, 70, 100))
        brush.circle(on_the_path(share), radius_px, fill=(255, 244, 220))
