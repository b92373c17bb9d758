"""What a fit returns, and what its user should know before trusting it."""

import math
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from tarvos3d.base.errors import notify
from tarvos3d.determine.estimates import Estimate
from tarvos3d.determine.observation import Observation
from tarvos3d.determine.track import rows_of_passes
from tarvos3d.orbits.sgp4_orbit import Sgp4Orbit
from tarvos3d.sky.time import iso, to_seconds

_POOR_FIT_DEG = 1.0


@dataclass(frozen=True)
class Residual:
    """Observed less computed. `along_s` is `along_deg` as a time: how early the satellite was."""

    observation: Observation
    along_deg: float
    across_deg: float
    along_s: float
    outlier: bool

    @property
    def time(self) -> datetime:
        return self.observation.time


@dataclass(frozen=True)
class Fit:
    """An orbit, its elements with their uncertainties, and how it meets each observation."""

    orbit: Sgp4Orbit
    estimates: dict[str, Estimate]
    residuals: list[Residual]  # in time order
    noise_deg: float
    noise_s: float
    pass_count: int
    rival_heights_km: list[float]  # of other counts of revolutions that fit too

    @property
    def rms_deg(self) -> float:
        squares = [one.along_deg**2 + one.across_deg**2 for one in self.residuals if not one.outlier]
        return math.sqrt(sum(squares) / len(squares))


def notify_of_doubts(fit: Fit) -> None:
    for rows in rows_of_passes(np.array([to_seconds(one.time) for one in fit.residuals])):
        outliers = [fit.residuals[row] for row in rows if fit.residuals[row].outlier]
        if len(outliers) == len(rows):
            notify(
                f"Set aside as outliers: the whole pass from {_named(outliers[0])}, which shares no orbit with the "
                "rest. Check the date, the zone and the satellite of each pass."
            )
        else:
            for one in outliers:
                off_deg = math.hypot(one.along_deg, one.across_deg)
                notify(f"Set aside as an outlier: {_named(one)}, {off_deg:.2f}° from the orbit.")
    if fit.rival_heights_km:
        heights = ", ".join(f"{height_km:.0f} km" for height_km in fit.rival_heights_km[:4])
        notify(
            f"The number of revolutions between the passes is ambiguous: {fit.orbit.height_km:.0f} km fits best, but "
            f"so could {heights}. Add a pass nearer in time to another, or a known height."
        )
    if fit.rms_deg > _POOR_FIT_DEG:
        notify(
            f"The orbit misses the observations by {fit.rms_deg:.1f}° on average. Check their times and site, any "
            "height or inclination given, and that all are of one satellite."
        )


def _named(one: Residual) -> str:
    return iso(one.time) + (f" ({one.observation.source})" if one.observation.source else "")
