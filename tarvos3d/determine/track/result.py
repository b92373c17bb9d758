"""What a fit returns, and what its user should know before trusting it."""

import math
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from tarvos3d.base.errors import notify
from tarvos3d.base.language import tr
from tarvos3d.determine.estimates import Estimate
from tarvos3d.measurements.observation import Observation
from tarvos3d.measurements.track import rows_of_passes
from tarvos3d.orbits.sgp4_orbit import Sgp4Orbit
from tarvos3d.sky.time import iso, to_seconds

_POOR_FIT_FACTOR = 6.0
_MOST_NAMED = 4


@dataclass(frozen=True)
class Residual:
    """How one observation differs from a fitted orbit: observed less computed. `Fit.residuals` has them.

    Attributes:
        observation: The one that it belongs to. `time` is that one's.
        along_deg: On the sky, in the direction of flight.
        across_deg: At right angles to that.
        along_s: `along_deg` as a time: how early the satellite was.
        outlier: Whether the observation had no part in the fit.
        too_old: Whether nothing is wrong with such an outlier but its age.

    >>> from tarvos3d import Site, fit_orbit, read_observations
    >>> fit = fit_orbit(read_observations("track.csv"), Site(47.41116, 9.5424, 1100))
    >>> [one.time for one in fit.residuals if one.outlier]
    []
    """

    observation: Observation
    along_deg: float
    across_deg: float
    along_s: float
    outlier: bool
    too_old: bool = False

    @property
    def time(self) -> datetime:
        return self.observation.time


@dataclass(frozen=True)
class Fit:
    """An orbit, its elements with their uncertainties, and how it meets each observation. `fit_orbit` makes one.

    Attributes:
        orbit: The likeliest, with its uncertainty and its `rivals`. Its epoch is that of the last observation used.
        estimates: An `Estimate` for each of "height_km", "inclination_deg", "period_min", "eccentricity", "node_deg",
            "perigee_deg", "mean_arg_of_lat_deg" and "bstar". The sigmas take in the rivals.
        residuals: A `Residual` for each observation, in time order.
        noise_deg: One standard deviation of an observation's direction, as the fit found it.
        noise_s: The same for its time. A clock that is wrong throughout does not show in it.
        pass_count: How many passes were used.
        rival_heights_km: Of other orbits that fit too, as with another count of revolutions.
        misfit: How many times larger the misses are than the stated or usual errors and SGP4's own.

    >>> from tarvos3d import Site, fit_orbit, read_observations
    >>> fit = fit_orbit(read_observations("track.csv"), Site(47.41116, 9.5424, 1100))
    >>> len(fit.residuals), fit.rms_deg < 0.5
    (6, True)
    """

    orbit: Sgp4Orbit
    estimates: dict[str, Estimate]
    residuals: list[Residual]
    noise_deg: float
    noise_s: float
    pass_count: int
    rival_heights_km: list[float]
    misfit: float = 1.0

    @property
    def rms_deg(self) -> float:
        """The root mean square of the misses on the sky, without the outliers."""
        squares = [
            residual.along_deg**2 + residual.across_deg**2 for residual in self.residuals if not residual.outlier
        ]
        return math.sqrt(sum(squares) / len(squares))


def notify_of_doubts(fit: Fit) -> None:
    _notify_of_unused(fit)
    if fit.rival_heights_km:
        heights = ", ".join(f"{height_km:.0f} km" for height_km in fit.rival_heights_km[:_MOST_NAMED])
        if fit.pass_count == 1:
            what = tr("One pass leaves the shape of the orbit open")
            remedy = tr("Add a longer arc, or another pass.")
        else:
            what = tr("The number of revolutions between the passes is ambiguous")
            remedy = tr("Add a pass nearer in time to another, or a known height.")
        notify(
            tr(
                "{what}: a height of {height_km:.0f} km fits best, but so could {heights}. {remedy}",
                what=what,
                height_km=fit.orbit.height_km,
                heights=heights,
                remedy=remedy,
            )
        )
    if fit.misfit > _POOR_FIT_FACTOR:
        notify(
            tr(
                "The orbit misses the observations by {rms_deg:.2g}° on average, far more than their accuracy "
                "explains, and may be wrong. Check their times and site, any height or inclination given, and that "
                "all are of one satellite.",
                rms_deg=fit.rms_deg,
            )
        )


def _notify_of_unused(fit: Fit) -> None:
    old = [residual for residual in fit.residuals if residual.too_old]
    if old:
        notify(
            tr(
                "Left out as too old: {old_count} of {residuals_count} observations, up to {time}. One set of "
                "elements does not hold for so long, or the satellite has made a manoeuvre since.",
                old_count=len(old),
                residuals_count=len(fit.residuals),
                time=iso(old[-1].time),
            )
        )
    recent = [residual for residual in fit.residuals if not residual.too_old]
    for rows in rows_of_passes(np.array([to_seconds(residual.time) for residual in recent])):
        outliers = [recent[row] for row in rows if recent[row].outlier]
        if len(outliers) == len(rows):
            notify(
                tr(
                    "Set aside: the whole pass from {first}, as no orbit was found that it shares with the rest. "
                    "Either the orbit is wrong or has changed since, or the date, the zone or the satellite of a "
                    "pass is wrong.",
                    first=_named(outliers[0]),
                )
            )
        else:
            for outlier in outliers:
                off_deg = math.hypot(outlier.along_deg, outlier.across_deg)
                notify(
                    tr(
                        "Set aside as an outlier: {outlier}, {off_deg:.2f}° from the orbit.",
                        outlier=_named(outlier),
                        off_deg=off_deg,
                    )
                )


def _named(residual: Residual) -> str:
    source = residual.observation.source
    return f"{iso(residual.time)} ({source})" if source else iso(residual.time)
