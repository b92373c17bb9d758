"""The colours of the sky and of the light on the land, under the Sun, the Moon and a town's lamps.

They are chosen by eye. Directions are east, north and up.
"""

import math

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.sky.frames import angle_deg
from tarvos3d.world.poses import Pose
from tarvos3d.world.rotations import east_north_up
from tarvos3d.world.world import World

NIGHT_DEG = -18
# By the Sun's altitude: the zenith, the horizon, the glow on the Sun's side, and the light on the land from all round
# and from the Sun or its glow.
_MOODS = {
    -18: ((0.012, 0.020, 0.048), (0.080, 0.125, 0.190), (0.00, 0.00, 0.00), (0.20, 0.27, 0.41), (0.00, 0.00, 0.00)),
    -12: ((0.018, 0.036, 0.095), (0.095, 0.130, 0.225), (0.13, 0.12, 0.06), (0.21, 0.28, 0.42), (0.02, 0.02, 0.02)),
    -8: ((0.030, 0.068, 0.180), (0.170, 0.200, 0.345), (0.72, 0.34, -0.02), (0.24, 0.30, 0.46), (0.14, 0.08, 0.03)),
    -4: ((0.066, 0.140, 0.320), (0.330, 0.340, 0.490), (0.74, 0.32, -0.20), (0.33, 0.38, 0.53), (0.28, 0.15, 0.05)),
    0: ((0.130, 0.250, 0.490), (0.540, 0.510, 0.600), (0.44, 0.07, -0.36), (0.46, 0.48, 0.60), (0.70, 0.32, 0.10)),
    6: ((0.170, 0.350, 0.660), (0.640, 0.670, 0.760), (0.24, 0.01, -0.34), (0.62, 0.62, 0.70), (1.05, 0.68, 0.30)),
    20: ((0.170, 0.390, 0.770), (0.680, 0.800, 0.930), (0.08, 0.05, 0.00), (0.66, 0.70, 0.80), (0.62, 0.54, 0.40)),
}
_MOOD_COLOURS = np.array(list(_MOODS.values()))
# What a full Moon and a town add, in the same order.
_FULL_MOON = np.array([(0.030, 0.062, 0.135), (0.085, 0.125, 0.185), (0, 0, 0), (0.04, 0.07, 0.13), (0, 0, 0)])
_TOWN = np.array([(0.045, 0.046, 0.060), (0.270, 0.150, 0.040), (0, 0, 0), (0.10, 0.04, -0.02), (0, 0, 0)])
_MOONBEAM, _MOON_HALO = np.array([0.28, 0.36, 0.48]), np.array([0.30, 0.35, 0.42])
_SUN_HALO = np.array([0.85, 0.72, 0.52])  # as a multiple of the horizon's colour
_DARKNESS = {-11: 1.0, -3: 0.0}  # by the Sun's altitude: how much the Moon and the lamps count
_GREYNESS = {-12: 0.62, 0: 0.1, 8: 0.0}  # in poor light the eye loses colour
_HORIZON_DEG, _GLOW_DEG = 16.0, 7.5  # the altitudes by which these have fallen to a third
# Opposite the Sun, a pink band stands above the Earth's shadow around sunset.
_BELT, _BELT_STRENGTHS, _BELT_DEG, _BELT_WIDTH_DEG = np.array([0.17, 0.05, 0.02]), {-7: 0, -2: 1, 3: 0}, 6.0, 5.5
_LOPSIDEDNESS = {NIGHT_DEG: 0, -10: 0.25}  # the horizon is brighter on the Sun's side
_HALOS = ((0.26, 5), (0.14, 40))  # a wide glow and a narrower one: the strength, and how fast it falls
_BRIGHTEST = 0.98  # the renderer without shaders overflows at 1
_DIMMED = 0.45
_LOWEST_BEAM_DEG = 8.0  # a glow lights the land from above the horizon

# Zoomed in on the Sun, the picture is the one through a filter: a crisp disc on a dark sky.
_FIELDS_DEG = (2.5, 7.0)  # between these it fades in
_FIELDS_AWAY = (1.2, 2.0)  # and as the Sun nears the picture


def along(table: dict, value: float) -> float:
    return float(np.interp(value, list(table), list(table.values())))


class Lighting:
    """The light on the land and in the sky at one moment."""

    def __init__(self, world: World, is_dimmed: bool) -> None:
        sun, moon = world.sun.appearance, world.moon.appearance
        self._sun_alt_deg = max(sun.alt_deg, NIGHT_DEG)
        self._sunward, self._sun = east_north_up([0, self._sun_alt_deg], sun.az_deg)
        self._beam = east_north_up(max(sun.alt_deg, _LOWEST_BEAM_DEG), sun.az_deg)
        self._moon = east_north_up(moon.alt_deg, moon.az_deg)
        self.darkness, self.greyness = along(_DARKNESS, sun.alt_deg), along(_GREYNESS, sun.alt_deg)
        self._moonshine = self.darkness * math.sqrt(world.sky.moonlight)  # the eye adapts
        place = float(np.interp(self._sun_alt_deg, list(_MOODS), range(len(_MOODS))))
        darker, brighter = _MOOD_COLOURS[math.floor(place)], _MOOD_COLOURS[math.ceil(place)]
        mood = darker + (brighter - darker) * (place % 1) + self._moonshine * _FULL_MOON
        if world.sky.in_town:
            mood += self.darkness * _TOWN
        if is_dimmed:  # at full strength, a red dusk would outshine what is written
            mood[:3] *= _DIMMED
        self._zenith, self._horizon, self._glow, self.ambient, self._sunbeam = mood

    @property
    def beams(self) -> Floats:
        """The direct light on what faces east, north and up, as rows."""
        return np.outer(self._beam, self._sunbeam) + np.outer(self._moon, self._moonshine * _MOONBEAM)

    def sky_colours(self, directions: Floats) -> Floats:
        """Red, green and blue for unit vectors (n, 3)."""
        alt_deg = np.degrees(np.arcsin(directions[:, 2].clip(0, 1)))
        level = np.hypot(directions[:, 0], directions[:, 1]) + 1e-9
        sunward = (1 + directions @ self._sunward / level) / 2
        lopsided = along(_LOPSIDEDNESS, self._sun_alt_deg)
        belt_deg = _BELT_DEG - min(self._sun_alt_deg, 0)
        belt = np.exp(-(((alt_deg - belt_deg) / _BELT_WIDTH_DEG) ** 2)) * (1 - sunward) ** 2
        parts = (
            (np.exp(-alt_deg / _HORIZON_DEG) * (1 + lopsided * (sunward - 0.8)), self._horizon - self._zenith),
            (np.exp(-alt_deg / _GLOW_DEG) * sunward**4, self._glow),
            (belt, _BELT * along(_BELT_STRENGTHS, self._sun_alt_deg)),
            (_halo(directions, self._sun), self._horizon * _SUN_HALO * lopsided * 4),
            (_halo(directions, self._moon), self._moonshine * _MOON_HALO),
        )
        shares, colours = zip(*parts, strict=True)
        return (self._zenith + np.array(shares).T @ np.array(colours)).clip(0, _BRIGHTEST)


def _halo(directions: Floats, source: Floats) -> Floats:
    apart = 1 - directions @ source
    return np.sum([strength * np.exp(-fall * apart) for strength, fall in _HALOS], axis=0)


def filter_strength(world: World, pose: Pose) -> float:
    """How far the solar filter is on, from 0 to 1."""
    if pose.field_deg >= _FIELDS_DEG[1] or pose.grounded < 1 or world.sun.appearance.alt_deg < 0:
        return 0.0
    fields_away = angle_deg(world.sun.motion.position_km - pose.eye_km, pose.axes[1]) / pose.field_deg
    return float(np.interp(pose.field_deg, _FIELDS_DEG, (1, 0)) * np.interp(fields_away, _FIELDS_AWAY, (1, 0)))
