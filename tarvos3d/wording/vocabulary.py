"""What words for the sky are worth: each has a value and a doubt, which is one standard deviation."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from tarvos3d.measurements.sighting import DOWN_DEG, LEFT_DEG, RIGHT_DEG, UP_DEG
from tarvos3d.sky.site import COMPASS_STEP_DEG, compass


class Meaning(NamedTuple):
    value: float
    doubt: float


def rounding_doubt(step: float) -> float:
    """The uncertainty of a value that was rounded to a multiple of the step."""
    return round(step / math.sqrt(12), 1)


def word_for(meaning: object, words: Mapping[str, object]) -> str:
    """The word for a value. It is empty if none means just that."""
    return next((word for word, known in words.items() if known == meaning), "")


def _compass_point(index: int) -> tuple[str, Meaning]:
    az_deg = index * COMPASS_STEP_DEG
    is_of_eight = index % 2 == 0  # who says "south-east" may know only eight points
    step_deg = 2 * COMPASS_STEP_DEG if is_of_eight else COMPASS_STEP_DEG
    return compass(az_deg), Meaning(az_deg, rounding_doubt(step_deg))


COMPASS_POINTS = dict(map(_compass_point, range(16)))
ALTITUDES = {
    "very low": Meaning(10.0, 4.0),
    "low": Meaning(20.0, 7.0),
    "a quarter of the way up": Meaning(22.5, 7.0),
    "not high": Meaning(28.0, 12.0),
    "a third of the way up": Meaning(30.0, 7.0),
    "half way up": Meaning(45.0, 9.0),
    "two thirds of the way up": Meaning(60.0, 9.0),
    "high": Meaning(62.0, 12.0),
    "three quarters of the way up": Meaning(67.5, 9.0),
    "nearly overhead": Meaning(77.0, 8.0),
    "overhead": Meaning(90.0, 8.0),
}
# Left and right hold for anything that is not plainly up or down.
GOINGS = {
    "up": Meaning(UP_DEG, 35.0),
    "up and right": Meaning(45.0, 20.0),
    "right": Meaning(RIGHT_DEG, 35.0),
    "down and right": Meaning(135.0, 20.0),
    "down": Meaning(DOWN_DEG, 35.0),
    "down and left": Meaning(225.0, 20.0),
    "left": Meaning(LEFT_DEG, 35.0),
    "up and left": Meaning(315.0, 20.0),
}
SIDES_DEG = {"above": UP_DEG, "right of": RIGHT_DEG, "below": DOWN_DEG, "left of": LEFT_DEG}
# People say "bright" of the ISS at -3 as well as of a satellite like a bright star.
MAGNITUDES = {"very bright": -2.5, "bright": -1.0, "not bright": 2.5, "faint": 4.0}
SHORTEST_ROW = 3  # so many lights are taken for a row
FIST_DEG = 10.0  # at arm's length
WHOLE_DEGREE_DOUBT_DEG = 1.0
NEAR_DOUBT_DEG = 3.0  # "near Vega", where "beside Vega" has none
ONE_END_DOUBT_DEG = 25.0  # of a heading that follows from where it came from, or from two places in the open sky
