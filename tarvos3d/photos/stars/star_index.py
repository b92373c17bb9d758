"""The index of star patterns: built on first use, and kept."""

import secrets
import zlib
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.base.errors import InputError, notify
from tarvos3d.base.folders import cache_dir
from tarvos3d.base.language import tr
from tarvos3d.sky.frames import unit_vector

if TYPE_CHECKING:  # Intel Macs have no tetra3rs
    from tetra3rs import SolverDatabase

_NAME = "star-index-1"  # a new number for other settings or another tetra3rs


@dataclass(frozen=True)
class StarIndex:
    patterns: "SolverDatabase"
    directions: Floats  # (n, 3) in J2000, brightest first


def require_solver() -> None:
    if find_spec("tetra3rs") is None:
        raise InputError(
            tr(
                "Photographs cannot be measured on this computer: tetra3rs, which recognises the stars, is not "
                "installed, and has no build for Intel Macs. Measure them on another computer, and open the table "
                "here."
            )
        )


@cache
def star_index() -> StarIndex:
    patterns = cached_patterns(cache_dir())
    stars = sorted(map(patterns.get_star, range(patterns.num_stars)), key=lambda star: star.magnitude)
    return StarIndex(patterns, unit_vector(*np.array([(star.ra_deg, star.dec_deg) for star in stars]).T))


def cached_patterns(folder: Path) -> "SolverDatabase":
    """The file's name ends in its checksum, so that damage of any kind shows."""
    from tetra3rs import SolverDatabase

    with suppress(OSError, ValueError):
        for file in folder.glob(f"{_NAME}-*.bin"):
            if file.name == _name_for(file):
                return SolverDatabase.load_from_file(str(file))
            file.unlink()
    notify(tr("Building the star index for photographs. This takes some seconds, and is done once."))
    patterns = _build()
    draft = folder / f".{_NAME}-{secrets.token_hex(6)}.tmp"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        patterns.save_to_file(str(draft))
        draft.replace(folder / _name_for(draft))
    except (OSError, ValueError):
        notify(tr("The star index cannot be saved in {folder}, so it will be built again next time.", folder=folder))
    finally:
        with suppress(OSError):
            draft.unlink()
    return patterns


def _name_for(file: Path) -> str:
    return f"{_NAME}-{zlib.crc32(file.read_bytes()):08x}.bin"


def _build() -> "SolverDatabase":
    from tetra3rs import SolverDatabase

    return SolverDatabase.generate_from_gaia(
        max_fov_deg=70, min_fov_deg=10, star_max_magnitude=7, pattern_max_error=0.002
    )
