"""Observations as arrays in TEME, sorted by time and grouped into passes."""

from collections.abc import Iterable
from dataclasses import dataclass, fields, replace

import numpy as np

from tarvos3d.base.arrays import Flags, Floats, Indices
from tarvos3d.base.earth import SPIN_RAD_S
from tarvos3d.base.errors import InputError, notify
from tarvos3d.base.language import tr
from tarvos3d.measurements.observation import Observation, from_sighting
from tarvos3d.measurements.sighting import Sighting
from tarvos3d.sky.bodies import sun_km
from tarvos3d.sky.frames import cross, direction_of_ra_dec, dot, normalized, teme_from_fixed
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import to_seconds

PASS_GAP_S = 20 * 60  # a longer pause begins another pass
_LOWEST_SEEN_DEG = -1.0  # refraction lifts what is just below the horizon


def with_sites(measurements: Iterable[Observation | Sighting], site: Site | None) -> list[Observation]:
    """The measurements as observations in time order, each with its site."""
    observations = [
        from_sighting(measurement, site) if isinstance(measurement, Sighting) else measurement
        for measurement in measurements
    ]
    placed = [observation if observation.site else replace(observation, site=site) for observation in observations]
    if not placed:
        raise InputError(tr("There are no observations. Give a table, IOD lines or photographs."), "observations")
    if any(observation.site is None for observation in placed):
        raise InputError(tr("The observations do not say where they were made. Give the site."), "site")
    return sorted(placed, key=lambda observation: observation.time)


def rows_of_passes(times_s: Floats) -> list[Indices]:
    return np.split(np.arange(len(times_s)), np.flatnonzero(np.diff(times_s) > PASS_GAP_S) + 1)


@dataclass(frozen=True)
class Track:
    times_s: Floats
    directions: Floats
    sites_km: Floats
    zeniths: Floats
    sigmas_deg: Floats  # as stated; 0 where not
    sigmas_s: Floats

    @classmethod
    def of(cls, observations: list[Observation]) -> "Track":
        """The track from what `with_sites` returns."""
        times_s = np.array([to_seconds(observation.time) for observation in observations])
        sites = [observation.site for observation in observations if observation.site]
        ra_deg, dec_deg = np.array(
            [(observation.ra_deg, observation.dec_deg) for observation in observations], dtype=float
        ).T
        return cls(
            times_s=times_s,
            directions=direction_of_ra_dec(ra_deg, dec_deg, times_s),
            sites_km=teme_from_fixed([site.position_km for site in sites], times_s),
            zeniths=teme_from_fixed([site.axes[2] for site in sites], times_s),
            sigmas_deg=np.array([observation.sigma_deg or 0 for observation in observations], dtype=float),
            sigmas_s=np.array([observation.sigma_s or 0 for observation in observations], dtype=float),
        )

    @classmethod
    def joining(cls, parts: list["Track"]) -> "Track":
        """One track of several parts, which are in time order."""
        return cls(*(np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(cls)))

    def __len__(self) -> int:
        return len(self.times_s)

    def __getitem__(self, rows: Indices | Flags) -> "Track":
        return Track(*(getattr(self, field.name)[rows] for field in fields(self)))

    @property
    def site_velocities(self) -> Floats:
        return cross([0, 0, SPIN_RAD_S], self.sites_km)

    @property
    def middle_s(self) -> float:
        """The time of the middle point."""
        return float(self.times_s[len(self) // 2])

    @property
    def span_s(self) -> float:
        return float(np.ptp(self.times_s))

    @property
    def shows_motion(self) -> bool:
        return self.span_s > 0

    @property
    def worth(self) -> float:
        """How much one pass says about the orbit, to rank it by: a long arc counts for more than many points."""
        return float(self.span_s * len(self) ** 0.25)

    @property
    def pass_firsts(self) -> Indices:
        """The first row of each pass."""
        return np.array([rows[0] for rows in self.passes()])

    def thinned(self, most: int) -> "Track":
        """Points at even steps, with both ends."""
        return self[np.unique(np.linspace(0, len(self) - 1, most).round().astype(int))]

    def passes(self) -> list[Indices]:
        return rows_of_passes(self.times_s)

    def best_pass(self) -> Indices:
        """The rows of the pass that says most about the orbit."""
        return max(self.passes(), key=lambda rows: self[rows].worth)

    def notify_if_unseeable(self) -> None:
        below = int((dot(self.directions, self.zeniths) < np.sin(np.radians(_LOWEST_SEEN_DEG))).sum())
        by_day = int((dot(normalized(sun_km(self.times_s)), self.zeniths) > 0).sum())
        for count, where in ((below, tr("below the horizon")), (by_day, tr("in daylight"))):
            if count:
                notify(
                    tr(
                        "{count} of {total} observations are {where}. The time zone or the site is probably wrong.",
                        count=count,
                        total=len(self),
                        where=where,
                    )
                )
