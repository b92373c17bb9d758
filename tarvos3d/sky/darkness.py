"""How dark the sky is, and so how faint a star the eye can see in it. The figures are typical ones, not a site's own.

A glow is a sky's brightness as a multiple of a moonless one in the country.
"""

import math

import numpy as np

DARKEST_LIMIT_MAG = 6.5
FULL_MOON_MAG = -12.73
_LOST_MAG_PER_DECADE = 1.6  # of glow
_FULL_MOON_GLOW, _TOWN_GLOW = 24.0, 20.0
# The faintest star overhead, by the Sun's altitude.
_TWILIGHT_LIMITS_MAG = {-18: DARKEST_LIMIT_MAG, -15: 6.3, -12: 5.7, -9: 4.7, -6: 3.2, -3: 0.9, 0: -1.8, 4: -3.4, 10: -4}
# The share of its light that the Moon gives to the sky, by its altitude.
_MOONRISE_SHARES = {-3: 0.0, 0: 0.05, 5: 0.25, 15: 0.6, 35: 1.0}
# Allen's phase law for the Moon: magnitudes for each degree of phase angle, and for its fourth power.
_MOON_LINEAR_MAG, _MOON_QUARTIC_MAG = 0.026, 4e-9


def moon_magnitude(phase_deg: float) -> float:
    """The Moon's magnitude at its mean distance. The phase angle is 0 at full Moon."""
    return FULL_MOON_MAG + _MOON_LINEAR_MAG * phase_deg + _MOON_QUARTIC_MAG * phase_deg**4


def moonlight(moon_mag: float, moon_alt_deg: float) -> float:
    """The Moon's light, from 0 to 1, for a full Moon high up."""
    share = float(np.interp(moon_alt_deg, list(_MOONRISE_SHARES), list(_MOONRISE_SHARES.values())))
    return share * 10 ** (0.4 * (FULL_MOON_MAG - moon_mag))


def limiting_magnitude(sun_alt_deg: float, moonlight: float, in_town: bool) -> float:
    """Of the faintest star that can be seen overhead."""
    twilight_mag = float(np.interp(sun_alt_deg, list(_TWILIGHT_LIMITS_MAG), list(_TWILIGHT_LIMITS_MAG.values())))
    glow = 10 ** ((DARKEST_LIMIT_MAG - twilight_mag) / _LOST_MAG_PER_DECADE) + _FULL_MOON_GLOW * moonlight
    if in_town:
        glow += _TOWN_GLOW
    return DARKEST_LIMIT_MAG - _LOST_MAG_PER_DECADE * math.log10(glow)
