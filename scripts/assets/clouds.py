"""Made-up clouds. They follow the climate's belts and shun the deserts, but are the weather of no day.

One map says how cloudy each place is. A small picture that repeats gives the single clouds of a close view.
"""

from pathlib import Path

import numpy as np
from PIL import Image
from scipy import fft, ndimage

from tarvos3d.sky.frames import unit_vector

_WIDTH, _HEIGHT = 2048, 1024
_PUFFS_PX = 512
_SEED = 29
_LATTICE = 48
_OCTAVES, _LONGEST_WAVES, _ROUGHNESS = 7, 3.6, 0.78  # the waves are counted along the Earth's radius
_DRAWN_OUT = np.array([1.0, 1.0, 1.6])  # the winds stretch them from west to east
_EDDIES = ((3.0, 0.06), (9.0, 0.014))  # waves along the radius, and how far they carry a cloud
_STORMS, _STORM_LATS_DEG, _STORM_RADII, _STORM_TURNS_RAD = 22, (36, 64), (0.09, 0.17), (1.2, 2.6)
# By latitude, in standard deviations of the noise: the rains of the equator, the dry subtropics and the westerlies.
_BELTS = {-90: -0.6, -72: -0.1, -56: 0.55, -38: 0.1, -20: -0.45, -4: -0.1, 6: 0.4, 22: -0.45, 40: -0.1, 58: 0.25, 90: 0}
_DESERT_CLEARS, _LAND_CLEARS = 1.5, 0.25
_GREYS_PER_SIGMA = 40


def build(textures: Path) -> None:
    random = np.random.default_rng(_SEED)
    _grey(cloudiness(random, textures)).save(textures / "clouds.jpg", quality=85)
    _grey(puffs(random)).save(textures / "cloud_puffs.png", optimize=True)


def _grey(sigmas: np.ndarray) -> Image.Image:
    return Image.fromarray(np.clip(np.rint(127.5 + _GREYS_PER_SIGMA * sigmas), 0, 255).astype(np.uint8))


def _standardised(values: np.ndarray) -> np.ndarray:
    return (values - values.mean()) / values.std()


def _noise(random: np.random.Generator, places: np.ndarray, waves: float) -> np.ndarray:
    """Taken from a solid, so that the globe has no seam and no pinch at the poles."""
    lattice = random.normal(size=(_LATTICE,) * 3)
    return ndimage.map_coordinates(lattice, np.moveaxis(places * waves, -1, 0), order=2, mode="grid-wrap")


def _wound_up(random: np.random.Generator, places: np.ndarray) -> np.ndarray:
    """Turned round the middles of storms, which spin opposite ways in the two hemispheres."""
    for hemisphere in np.resize([1, -1], _STORMS):
        middle = unit_vector(random.uniform(0, 360), hemisphere * random.uniform(*_STORM_LATS_DEG))
        along = (places @ middle)[..., None]
        nearness = np.exp(-(1 - along) / random.uniform(*_STORM_RADII) ** 2)
        turn_rad = -hemisphere * random.uniform(*_STORM_TURNS_RAD) * nearness
        across = places - along * middle
        places = along * middle + across * np.cos(turn_rad) + np.cross(middle, across) * np.sin(turn_rad)
    return places


def cloudiness(random: np.random.Generator, textures: Path) -> np.ndarray:
    lat_deg = 90 - (np.arange(_HEIGHT)[:, None] + 0.5) * 180 / _HEIGHT
    calm = unit_vector((np.arange(_WIDTH) + 0.5) * 360 / _WIDTH - 180, lat_deg)
    blown = _wound_up(random, calm)
    for waves, reach in _EDDIES:
        blown = blown + reach * np.stack([_noise(random, blown, waves) for _ in range(3)], axis=-1)
    total = np.zeros((_HEIGHT, _WIDTH))
    for octave in range(_OCTAVES):
        places = blown * _DRAWN_OUT if octave < _OCTAVES - 4 else calm  # the smallest stay round
        total += _ROUGHNESS**octave * _noise(random, places, _LONGEST_WAVES * 2**octave)
    red, _, blue = np.asarray(Image.open(textures / "earth_day.jpg").resize((_WIDTH, _HEIGHT)), float).transpose(
        2, 0, 1
    )
    is_sandy, is_land = (red > 130) & (red > 1.25 * blue), red > 0.7 * blue
    cleared = ndimage.gaussian_filter(_DESERT_CLEARS * is_sandy + _LAND_CLEARS * is_land, 12, mode=("nearest", "wrap"))
    return _standardised(total) + np.interp(lat_deg, list(_BELTS), list(_BELTS.values())) - cleared


def puffs(random: np.random.Generator) -> np.ndarray:
    frequency = np.hypot(fft.fftfreq(_PUFFS_PX)[:, None], fft.rfftfreq(_PUFFS_PX))
    white = fft.rfft2(random.normal(size=(_PUFFS_PX, _PUFFS_PX)))
    return _standardised(fft.irfft2(white * np.hypot(frequency, 1 / 45) ** -1.3 * np.exp(-((frequency / 0.4) ** 2))))
