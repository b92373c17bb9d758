"""What only a close view of the globe needs. It is read in the background when the camera comes near, and let go
when it has stayed away.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from panda3d.core import Texture

from tarvos3d.base.arrays import Floats
from tarvos3d.base.folders import MODELS_DIR, TEXTURES_DIR
from tarvos3d.base.language import tr
from tarvos3d.inputs.places.table import STEPS_PER_DEG, numbers
from tarvos3d.session.session import Session
from tarvos3d.session.transit_map import on_the_ground_km
from tarvos3d.view.assets import load_map, sampled

NEEDED_BELOW_KM = 7000.0
_SURFACE_MAPS = ("earth_coast.png", "earth_slope_north.jpg", "earth_slope_east.jpg", "earth_lights.jpg")  # as BGRA
# Without a graphics card the maps lie in the program's own memory, and are made as coarse as the land's colours.
_SURFACE_PX, _SURFACE_IN_SOFTWARE_PX = (8192, 4096), (5400, 2700)
KEPT_S = 10.0  # for so long, pictures that are not needed stay loaded
_SHORE = 127  # in the coast's map
_KM_PER_DEG = 111.2
# A town is a scatter of lamps: more of them, and wider, the more people it has.
_FEWEST_PEOPLE, _PEOPLE_FOR_ONE_LAMP, _LAMPS_GROW_BY_POWER = 500, 4000, 0.72
_SPREAD_KM = 0.5  # times the root of the number of lamps
_REACH_KM = 620.0  # of a lamp for that many people
_REACH_GROWS_BY_POWER = 0.4
_REACH_SCATTER = 0.35

Singles = NDArray[np.float32]


@dataclass(frozen=True)
class CloseUp:
    """Places are Earth-fixed, in km."""

    maps: dict[str, Texture]  # by their names in the globe's shader
    outlines_km: dict[str, Singles]  # points along lines, with NaN after each line
    town_rows: NDArray[np.intp]  # in the table of towns, the largest first
    towns_km: Singles
    town_people: NDArray[np.signedinteger]
    lamps_km: Singles
    lamp_reaches_km: Singles


class CloseUpLoader:
    def __init__(self, shaders: bool, software: bool) -> None:
        self._shaders, self._software, self._is_asked_for = shaders, software, False
        self._unused_s = 0.0
        self.loaded: CloseUp | None = None

    def sync(self, session: Session, real_s: float) -> None:
        # Not on the way down to the ground, which is over too soon.
        cameras = session.cameras
        is_needed = (cameras.pose.height_km < NEEDED_BELOW_KM and not cameras.on_surface) or cameras.in_chase
        self._unused_s = 0.0 if is_needed else self._unused_s + real_s
        if is_needed and not self._is_asked_for:
            self._is_asked_for = True
            session.jobs.start(
                "globe", tr("Reading the maps"), lambda _: _read(self._shaders, self._software), self._take
            )
        elif self.loaded and self._unused_s > KEPT_S:
            for texture in self.loaded.maps.values():
                texture.release_all()
            self.loaded, self._is_asked_for = None, False

    def _take(self, loaded: CloseUp) -> None:
        self.loaded = loaded


def _places_km(lon_deg: Floats, lat_deg: Floats) -> Singles:
    return on_the_ground_km(lon_deg, lat_deg).astype(np.float32)


def _read(shaders: bool, software: bool) -> CloseUp:
    with np.load(MODELS_DIR / "outlines.npz") as tables:
        outlines_km = {name: _places_km(*tables[name].T) for name in tables}
    rows = np.argsort(-numbers("population"), kind="stable")
    lon_deg, lat_deg = numbers("lon")[rows] / STEPS_PER_DEG, numbers("lat")[rows] / STEPS_PER_DEG
    people = numbers("population")[rows]
    lamps = _lamps(lon_deg, lat_deg, people, _grey_map(_SURFACE_MAPS[0]))
    maps = {"colours": load_map("earth_land.jpg"), "surface": _surface(software)} if shaders else {}
    return CloseUp(
        {name: sampled(texture, software, is_reduced=False) for name, texture in maps.items()},
        outlines_km,
        rows,
        _places_km(lon_deg, lat_deg),
        people,
        *lamps,
    )


def _grey_map(name: str, size_px: tuple[int, int] = _SURFACE_PX) -> NDArray[np.uint8]:
    from PIL import Image

    with Image.open(TEXTURES_DIR / name) as picture:
        return np.asarray(picture.resize(size_px, Image.Resampling.HAMMING))


def _surface(software: bool) -> Texture:
    texture, (width, height) = Texture("surface"), _SURFACE_IN_SOFTWARE_PX if software else _SURFACE_PX
    texture.setup_2d_texture(width, height, Texture.T_unsigned_byte, Texture.F_rgba8)
    texels = np.asarray(memoryview(texture.modify_ram_image())).reshape(height, width, len(_SURFACE_MAPS))[::-1]
    for channel, name in enumerate(_SURFACE_MAPS):
        texels[..., channel] = _grey_map(name, (width, height))
    texture.keep_ram_image = False  # the graphics driver has its own copy
    return texture


def _lamps(lon_deg: Floats, lat_deg: Floats, people: NDArray, coast: NDArray[np.uint8]) -> tuple[Singles, Singles]:
    random = np.random.default_rng(1)
    sizes = np.maximum(people, _FEWEST_PEOPLE) / _PEOPLE_FOR_ONE_LAMP
    counts = np.ceil(sizes**_LAMPS_GROW_BY_POWER).astype(int)
    town = np.repeat(np.arange(len(counts)), counts)
    spread_deg = _SPREAD_KM / _KM_PER_DEG * np.sqrt(counts[town] - 1) * random.exponential(size=len(town)) ** 0.5
    east_deg, north_deg = spread_deg * random.normal(size=(2, len(town)))
    lon_deg, lat_deg = lon_deg[town] + east_deg / np.cos(np.radians(lat_deg[town])), lat_deg[town] + north_deg
    height, width = coast.shape
    inland = coast[((90 - lat_deg) / 180 * height).astype(int), ((lon_deg + 180) / 360 * width).astype(int) % width]
    is_dry = (inland > _SHORE) | (counts[town] == 1)
    reaches_km = _REACH_KM * (sizes / counts)[town] ** _REACH_GROWS_BY_POWER
    reaches_km *= random.lognormal(sigma=_REACH_SCATTER, size=len(town))
    return _places_km(lon_deg[is_dry], lat_deg[is_dry]), reaches_km[is_dry].astype(np.float32)
