"""How the angles of a horizon's rows are meant: their unit, and where their azimuths begin."""

import re
from dataclasses import dataclass

from tarvos3d.base.errors import require_between
from tarvos3d.base.language import to_translate
from tarvos3d.sky.horizon import TURN_DEG

SOUTH_DEG = 180.0
_ROUNDING_DEG = 0.3  # 2π to two decimals
_POINTS_DEG = {"N": 0, "E": 90, "O": 90, "S": 180, "W": 270}
_POINT = r"\b(?P<point>[NESW]|(?i:north|east|south|west|nord|ost|s(?:ü|ue)d)(?:en)?)\b(?!-)"
_ANGLE = r"(?<![\w.-])(?P<angle>[-+]?(?:0|90|180|270))(?!\.?\d)°?"
_EQUATIONS = re.compile(f"{_ANGLE} ?= ?{_POINT}"), re.compile(f"{_POINT} ?= ?{_ANGLE}")
_ORIGIN = re.compile(rf"(?i:azimut[a-z]*\W{{1,3}}(?:counted |measured )?(?:from|von) (?:the |true |due )?){_POINT}")


@dataclass(frozen=True)
class Angles:
    unit_deg: float = 1.0
    is_from_zenith: bool = False
    rotation_deg: float = 0.0
    is_anticlockwise: bool = False

    def in_degrees(self, azimuth: float, altitude: float) -> tuple[float, float]:
        az_deg, alt_deg = azimuth * self.unit_deg, altitude * self.unit_deg
        if abs(az_deg) > TURN_DEG + _ROUNDING_DEG:
            require_between(az_deg, 0, TURN_DEG, to_translate("The azimuth"))
        az_deg = self.rotation_deg + (-az_deg if self.is_anticlockwise else az_deg)
        if az_deg != TURN_DEG:  # which stays, as the near side of a wall in the north
            az_deg %= TURN_DEG
        if self.is_from_zenith:
            alt_deg = 90 - alt_deg
        return az_deg, alt_deg


FROM_NORTH, FROM_SOUTH = Angles(), Angles(rotation_deg=SOUTH_DEG)
# The commoner first, as one equation leaves the sense open.
_CONVENTIONS = (
    FROM_NORTH,
    FROM_SOUTH,
    Angles(is_anticlockwise=True),
    Angles(rotation_deg=SOUTH_DEG, is_anticlockwise=True),
)


def stated_angles(text: str) -> Angles | None:
    """What a text says in words such as "0 = S, 90 = W" or "azimuth from north". None if it is silent or unclear."""
    pairs = {(float(found["angle"]), found["point"]) for pattern in _EQUATIONS for found in pattern.finditer(text)}
    pairs |= {(0.0, found["point"]) for found in _ORIGIN.finditer(text)}
    if not pairs:
        return None
    for angles in _CONVENTIONS:
        if all(angles.in_degrees(angle, 0)[0] % TURN_DEG == _POINTS_DEG[point[0].upper()] for angle, point in pairs):
            return angles
    return None
