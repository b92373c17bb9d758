"""What is known of one snapshot, and the sighting that follows from it."""

import math
from dataclasses import dataclass, replace

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.base.language import to_translate, tr
from tarvos3d.measurements.sighting import Sighting
from tarvos3d.photos.snapshots.attitude import Attitude
from tarvos3d.photos.snapshots.dot import Dot
from tarvos3d.photos.stars.plate import Plate, pixel_deg
from tarvos3d.sky.frames import teme_from_j2000

BY_STARS, BY_TIME = to_translate("stars"), to_translate("time")
AIM_SHARE = 0.2  # how far from the middle people catch what they point at, as a share of the diagonal
_CLICK_PX = 2.0
_MOST_LISTED = 3
_ASK = to_translate("Say which it is with `point`.")
_MEANWHILE = to_translate("Until then it counts as somewhere in the picture.")
_WHERE = to_translate("Where in the sky was it? Tell it in a sighting with this time.")


@dataclass(frozen=True, eq=False)
class Snapshot:
    dots: tuple[Dot, ...] = ()  # the likeliest first, and those set aside last
    chosen: Dot | None = None
    attitude: Attitude | None = None  # None where the stars tell it, or nothing does
    placed_by: str = BY_TIME  # or "stars", a landmark's name, "tilt and compass", "tilt" or "compass"

    @property
    def candidates(self) -> tuple[Dot, ...]:
        """The dots that may be the satellite."""
        return tuple(dot for dot in self.dots if dot.doubt is None)

    @property
    def question(self) -> str | None:
        """What the user could still add."""
        if self.placed_by == BY_TIME:
            return tr(
                "Only its time is used, as nothing in it shows where the camera pointed. {where}", where=tr(_WHERE)
            )
        if self.chosen:
            return None
        places = ["({:.0f}, {:.0f})".format(*dot.point_px) for dot in self.candidates or self.dots][:_MOST_LISTED]
        if len(self.candidates) > 1:
            found = tr(
                "Several lights may be the satellite, the likeliest at the pixels {places}.",
                places=tr(" and ").join(places),
            )
        elif self.candidates:
            found = tr("The light at the pixel {places} may be the satellite, or a planet or a star.", places=places[0])
        elif self.dots:
            found = tr(
                "No satellite was found in it. The brightest light, at the pixel {places}, {doubt}.",
                places=places[0],
                doubt=tr(self.dots[0].doubt or ""),
            )
        else:
            found = tr("No dot of light was found in it.")
        return f"{found} {tr(_ASK)} {tr(_MEANWHILE)}"


def placed_by_plate(timed: Sighting, plate: Plate, point_px: Floats, more_doubt_px: float) -> Sighting:
    """The sighting, which has a site, with a point's place among the stars. Below the horizon it has none."""
    assert timed.site
    direction = teme_from_j2000(timed.time_s) @ plate.directions(point_px[None])[0]
    alt_deg, az_deg = map(float, timed.site.alt_az_deg(direction, timed.time_s))
    if alt_deg <= 0:
        return timed
    doubt_px = math.hypot(_CLICK_PX, plate.sigmas_px(point_px[None])[0], more_doubt_px)
    doubt_deg = min(doubt_px * pixel_deg(plate, point_px), 90.0)
    return replace(timed, alt_deg=alt_deg, az_deg=az_deg, alt_doubt_deg=doubt_deg, az_doubt_deg=doubt_deg, by_eye=False)


def aim_doubt_px(size: tuple[int, int]) -> float:
    return AIM_SHARE * float(np.hypot(*size))
