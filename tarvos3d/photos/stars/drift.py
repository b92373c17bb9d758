"""What the shapes of the stars tell about the camera's mount."""

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.base.earth import SPIN_RAD_S
from tarvos3d.photos.stars.detection import LINE_MOMENT
from tarvos3d.photos.stars.plate import Plate, slopes_of

_LONGER_PERCENTILE = 80  # stars near the pole are drawn out less
_TELLING_DRIFT_PX, _FEWEST_TELLING = 3, 5
_TRACKED_SHARE = 0.2  # of the second moment that a fixed camera would have added


def star_length_px(plate: Plate | None, points_px: Floats, moments_px2: Floats) -> float:
    """How far the longer of the stars are drawn out, by the sky's turn or by a knock to the camera."""
    if not len(moments_px2):
        return 0.0
    if plate is None:
        across, along = np.linalg.eigvalsh(moments_px2).T
        return float(np.sqrt(LINE_MOMENT * np.percentile(along - across, _LONGER_PERCENTILE)))
    # A lens's flaws and close pairs of stars point every way, and so cancel.
    excess = _excess_px2(drift_px_s(plate, points_px), moments_px2)
    least, most = np.percentile(excess, [100 - _LONGER_PERCENTILE, _LONGER_PERCENTILE])
    knocked = np.ptp(np.linalg.eigvalsh(np.median(moments_px2, axis=0)))
    return float(np.sqrt(LINE_MOMENT * max(most + min(least, 0), knocked)))


def follows_the_stars(plate: Plate, points_px: Floats, moments_px2: Floats, exposure_s: float) -> bool:
    """Whether the stars are points although a fixed camera would have drawn them out. In doubt it was fixed."""
    drift_px = drift_px_s(plate, points_px) * exposure_s
    lengths_px = np.hypot(*drift_px.T)
    telling = lengths_px > _TELLING_DRIFT_PX
    if telling.sum() < _FEWEST_TELLING:
        return False
    excess = _excess_px2(drift_px[telling], moments_px2[telling])
    return bool(np.median(LINE_MOMENT * excess / lengths_px[telling] ** 2) < _TRACKED_SHARE)


def drift_px_s(plate: Plate, points_px: Floats) -> Floats:
    """How the sky turns past a fixed camera at each point, but for the sign."""
    motion = np.cross([0, 0, SPIN_RAD_S], plate.directions(points_px))
    return (np.linalg.pinv(slopes_of(plate, points_px)) @ motion[..., None])[..., 0]


def _excess_px2(drift: Floats, moments_px2: Floats) -> Floats:
    """Each star's second moment along its drift, less that across it."""
    along = drift / np.hypot(*drift.T)[:, None].clip(np.finfo(float).tiny)
    return 2 * np.einsum("ni,nij,nj->n", along, moments_px2, along) - np.trace(moments_px2, axis1=1, axis2=2)
