"""What words for the sky are worth: each has a value and a doubt, which is one standard deviation."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from tarvos3d.base.language import to_translate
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
    to_translate("very low"): Meaning(10.0, 4.0),
    to_translate("low"): Meaning(20.0, 7.0),
    to_translate("a quarter of the way up"): Meaning(22.5, 7.0),
    to_translate("not high"): Meaning(28.0, 12.0),
    to_translate("a third of the way up"): Meaning(30.0, 7.0),
    to_translate("half way up"): Meaning(45.0, 9.0),
    to_translate("two thirds of the way up"): Meaning(60.0, 9.0),
    to_translate("high"): Meaning(62.0, 12.0),
    to_translate("three quarters of the way up"): Meaning(67.5, 9.0),
    to_translate("nearly overhead"): Meaning(77.0, 8.0),
    to_translate("overhead"): Meaning(90.0, 8.0),
}
# Left and right hold for anything that is not plainly up or down.
GOINGS = {
    to_translate("up"): Meaning(UP_DEG, 35.0),
    to_translate("up and right"): Meaning(45.0, 20.0),
    to_translate("right"): Meaning(RIGHT_DEG, 35.0),
    to_translate("down and right"): Meaning(135.0, 20.0),
    to_translate("down"): Meaning(DOWN_DEG, 35.0),
    to_translate("down and left"): Meaning(225.0, 20.0),
    to_translate("left"): Meaning(LEFT_DEG, 35.0),
    to_translate("up and left"): Meaning(315.0, 20.0),
}
SIDES_DEG = {
    to_translate("above"): UP_DEG,
    to_translate("right of"): RIGHT_DEG,
    to_translate("below"): DOWN_DEG,
    to_translate("left of"): LEFT_DEG,
}
# People say "bright" of the ISS at -3 as well as of a satellite like a bright star.
MAGNITUDES = {
    to_translate("very bright"): -2.5,
    to_translate("bright"): -1.0,
    to_translate("not bright"): 2.5,
    to_translate("faint"): 4.0,
}
SHORTEST_ROW = 3  # so many lights are taken for a row
FIST_DEG = 10.0  # at arm's length
WHOLE_DEGREE_DOUBT_DEG = 1.0
NEAR_DOUBT_DEG = 3.0  # "near Vega", where "beside Vega" has none
ONE_END_DOUBT_DEG = 25.0  # of a heading that follows from where it came from, or from two places in the open sky
