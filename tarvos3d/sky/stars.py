"""The stars that the eye can see, and the constellations. Directions are J2000 unit vectors."""

import json
from dataclasses import dataclass
from functools import cache

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.base.folders import MODELS_DIR
from tarvos3d.sky.frames import unit_vector


@dataclass(frozen=True)
class Stars:
    directions: Floats  # brightest first
    magnitudes: Floats
    colour_indices: Floats  # B-V
    names: list[str]  # of the first few; empty for one without a name
    figures: Floats  # (lines, 2, 3): the constellations' stick figures
    constellation_names: list[str]
    constellation_directions: Floats
    constellation_ranks: Floats  # 1 for the best known, to 3


@cache
def stars() -> Stars:
    sky = json.loads((MODELS_DIR / "stars.json").read_bytes())
    ra_deg, dec_deg, magnitudes, colour_indices = np.array(sky["stars"]).T
    ends = np.array([line[index : index + 2] for line in sky["figures"] for index in range(len(line) - 1)])
    names, *places, ranks = zip(*sky["constellations"], strict=True)
    return Stars(
        unit_vector(ra_deg, dec_deg),
        magnitudes,
        colour_indices,
        sky["names"],
        unit_vector(ends[..., 0], ends[..., 1]),
        list(names),
        unit_vector(*places),
        np.array(ranks, dtype=float),
    )
