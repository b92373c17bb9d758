"""Where to point."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

import numpy as np
from numpy.typing import ArrayLike

from tarvos3d.base.arrays import Flags, Floats
from tarvos3d.base.errors import InputError, notify, require_between
from tarvos3d.base.language import to_translate, tr
from tarvos3d.base.limits import MAX_DAYS, MAX_EPHEMERIS_POINTS
from tarvos3d.orbits.catalogue import by_satellite
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.history import turns_of
from tarvos3d.passes.patch import direction_sigmas_deg
from tarvos3d.passes.trust import decay_text, notify_of_old_turns
from tarvos3d.sky.bodies import is_sunlit, sun_km
from tarvos3d.sky.frames import ra_dec_deg, teme_from_fixed
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import DAY_S, require_in_calendar, to_datetime, to_seconds


@dataclass(frozen=True)
class Looks:
    """A satellite as seen from a site, with a row for each time. Rows are NaN where it has decayed."""

    alt_deg: Floats
    az_deg: Floats
    range_km: Floats
    sunlit: Flags
    position_km: Floats  # TEME
    direction: Floats  # TEME unit vectors from the site


@dataclass(frozen=True, slots=True)
class EphemerisPoint:
    """Where a satellite is at one time, as seen from a site. `ephemeris` makes them.

    Attributes:
        time: An aware datetime, in UTC.
        alt_deg, az_deg: The altitude without refraction, and the azimuth from north through east.
        ra_deg, dec_deg: The place among the stars, topocentric and J2000.
        range_km: The distance from the site.
        sunlit: Whether it is outside the Earth's shadow.
        sigma_deg: One standard deviation of the direction along its worst axis, with every rival orbit in it. From 60
            on, the satellite is lost. None for an orbit that states no uncertainty, such as a published one.

    >>> (now,) = ephemeris(iss, site, datetime.now(UTC), count=1)
    >>> is_up = now.alt_deg > 0
    """

    time: datetime
    alt_deg: float
    az_deg: float
    ra_deg: float
    dec_deg: float
    range_km: float
    sunlit: bool
    sigma_deg: float | None = None


def look(orbit: Orbit, site: Site, times_s: ArrayLike) -> Looks:
    times = np.array(times_s, dtype=float, ndmin=1)
    positions = orbit.positions_at(times)
    offsets = positions - teme_from_fixed(orbit.site_position_km(site), times)
    ranges = np.linalg.norm(offsets, axis=1)
    with np.errstate(invalid="ignore"):
        alt_deg, az_deg = site.alt_az_deg(offsets, times)
        return Looks(alt_deg, az_deg, ranges, is_sunlit(positions, sun_km(times)), positions, offsets / ranges[:, None])


def ephemeris(
    orbit: Orbit | Iterable[Orbit], site: Site, start: datetime, step_s: float = 60, count: int = 10
) -> list[EphemerisPoint]:
    """Where to point at a satellite, at even steps.

    Args:
        orbit: One orbit, or several element sets of one satellite. They take turns as in `find_passes`.
        site: Where the watcher stands.
        start: The first time, as an aware datetime.
        step_s: The seconds from one time to the next, from 0.001 up.
        count: How many times, up to a million and within 366 days.

    Returns:
        An `EphemerisPoint` for each time, also below the horizon. Times at which the satellite has decayed are left
        out. That, and an orbit that is too old, give a warning of the logger "tarvos3d".

    Raises:
        InputError: `start` has no zone, a number is out of range, or the orbits are not of one satellite.

    >>> for point in ephemeris(iss, Site(47.41, 9.54), datetime.now(UTC), step_s=10, count=6):
    ...     print(point.time, point.ra_deg, point.dec_deg)
    """
    require_between(count, 1, MAX_EPHEMERIS_POINTS, to_translate("The count"), "count")
    require_between(step_s, 0.001, MAX_DAYS * DAY_S, to_translate("The step in seconds"), "step")
    if step_s * (count - 1) > MAX_DAYS * DAY_S:
        raise InputError(
            tr("An ephemeris spans at most {max_days} days. Take fewer or shorter steps.", max_days=MAX_DAYS), "count"
        )
    times_s = require_in_calendar(to_seconds(start), "start") + step_s * np.arange(count)
    satellites = by_satellite([orbit] if isinstance(orbit, Orbit) else orbit)
    if len(satellites) != 1:
        raise InputError(
            tr(
                "An ephemeris is for one satellite, not {satellites_count:,}. Choose one.",
                satellites_count=len(satellites),
            ),
            "satellite",
        )
    turns = turns_of(satellites[0], site, times_s[0], times_s[-1])
    notify_of_old_turns([turns])
    each_times_s = np.split(times_s, np.searchsorted(times_s, [turn.first_s for turn in turns[1:]]))
    points = []
    for turn, own_s in zip(turns, each_times_s, strict=True):
        if len(own_s):
            points += _points(turn.orbit, site, own_s)
    return points


def _points(orbit: Orbit, site: Site, times_s: Floats) -> list[EphemerisPoint]:
    alive = np.isfinite(orbit.positions_at(times_s)[:, 0])
    if not alive.all():
        notify(decay_text([(orbit, times_s[~alive][0])]))
    times_s = times_s[alive]
    looks = look(orbit, site, times_s)
    columns = [looks.alt_deg, looks.az_deg, *ra_dec_deg(looks.direction, times_s), looks.range_km, looks.sunlit]
    sigmas_deg = direction_sigmas_deg(orbit, site, times_s)
    if sigmas_deg is not None:
        columns.append(sigmas_deg)
    rows = zip(times_s.tolist(), *(column.tolist() for column in columns), strict=True)
    return [EphemerisPoint(to_datetime(time_s), *rest) for time_s, *rest in rows]
