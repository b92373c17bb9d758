"""What a Stellarium landscape's `landscape.ini` says about its list of horizon points."""

import math
import os
import re
from dataclasses import dataclass
from pathlib import Path

from tarvos3d.base.errors import InputError, located, quoted, require_between
from tarvos3d.base.text import read_text
from tarvos3d.formats.values.numbers import parse_number
from tarvos3d.sky.horizon import TURN_DEG

_INI_NAME = "landscape.ini"
_LIST = "polygonal_horizon_list"
_MODE = re.compile(r"az(Deg|Rad|Grad)_(alt|zd)\1")
_UNITS_DEG = {"Deg": 1.0, "Rad": math.degrees(1), "Grad": 0.9}
_ROUNDING_DEG = 0.3  # 2π to two decimals


@dataclass(frozen=True)
class Angles:
    """How the rows of a list are meant."""

    unit_deg: float = 1.0
    is_from_zenith: bool = False
    rotation_deg: float = 0.0

    def in_degrees(self, azimuth: float, altitude: float) -> tuple[float, float]:
        az_deg, alt_deg = azimuth * self.unit_deg, altitude * self.unit_deg
        if abs(az_deg) > TURN_DEG + _ROUNDING_DEG:
            require_between(az_deg, 0, TURN_DEG, "The azimuth")
        az_deg += self.rotation_deg
        if az_deg != TURN_DEG:  # which stays, as the near side of a wall in the north
            az_deg %= TURN_DEG
        if self.is_from_zenith:
            alt_deg = 90 - alt_deg
        return az_deg, alt_deg


def listed_file(path: Path, text: str) -> Path:
    """The list that a landscape names. Any other file is its own list."""
    if not re.search(r"^\s*\[landscape\]", text, re.MULTILINE | re.IGNORECASE):
        return path
    name = _value(text, _LIST)
    if not name:
        raise InputError(f"{path} is a landscape of pictures only: it has no {_LIST}. Draw the horizon instead.")
    if path.name != _INI_NAME:
        raise InputError(f"{path} is a Stellarium landscape. Name it {_INI_NAME}, as Stellarium does.")
    return path.parent / Path(name).name


def angles_of(path: Path) -> Angles:
    """Degrees of azimuth and altitude, unless a landscape beside the file names it and says otherwise."""
    ini = path.with_name(_INI_NAME)
    text = read_text(ini) if os.path.isfile(ini) else ""  # noqa: PTH113 (it never raises)
    if Path(_value(text, _LIST)).name.casefold() != path.name.casefold():
        return Angles()
    with located(str(ini)):
        mode_text = _value(text, f"{_LIST}_mode") or "azDeg_altDeg"
        mode = _MODE.fullmatch(mode_text)
        if not mode:
            raise InputError(f"{quoted(mode_text)} is not a known {_LIST}_mode, such as azDeg_altDeg.")
        unit, second_angle = mode.groups()
        rotation_deg = parse_number(_value(text, "polygonal_angle_rotatez") or "0")
        return Angles(_UNITS_DEG[unit], is_from_zenith=second_angle == "zd", rotation_deg=rotation_deg)


def _value(text: str, key: str) -> str:
    found = re.search(rf"^[ \t]*{key}[ \t]*=([^;\n]*)", text, re.MULTILINE | re.IGNORECASE)
    return found[1].strip().strip('"') if found else ""
