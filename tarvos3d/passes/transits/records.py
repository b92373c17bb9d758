"""What a search for transits returns."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.records import Point
from tarvos3d.sky.site import Site, compass

SUN, MOON = "Sun", "Moon"


@dataclass(frozen=True)
class CentreLine:
    """The nearest place, at the site's elevation, from which the satellite crosses the middle of the disc.

    It lies `distance_km` from the site, towards `az_deg`. `time` and `duration_s` are those of the crossing there.
    `width_km` is the whole width of the strip from which the satellite touches the disc. `sigma_km` is one standard
    deviation of where the line really runs, by the orbit's age and quality; None if that is not known.
    """

    site: Site
    distance_km: float
    az_deg: float
    time: datetime
    duration_s: float
    width_km: float
    sigma_km: float | None

    @property
    def lat_deg(self) -> float:
        return self.site.lat_deg

    @property
    def lon_deg(self) -> float:
        return self.site.lon_deg

    @property
    def compass(self) -> str:
        return compass(self.az_deg)


@dataclass(frozen=True)
class Transit:
    """A satellite in front of the Sun or the Moon, or close beside it, as seen from `site`.

    `find_transits` makes them. Looking at the Sun needs a proper solar filter.

    Attributes:
        satellite, norad_id: Its name, and its catalogue number or None.
        body: "Sun" or "Moon".
        time: When the satellite is nearest to the body's centre, in UTC.
        alt_deg, az_deg, compass: Where the body stands then.
        separation_deg, body_radius_deg: How far from the centre it passes, and how large the disc is.
        crosses: Whether it touches the disc, as seen from the site.
        duration_s: How long it is on the disc: from the site if it crosses there, and otherwise from the centre line.
        range_km: How far the satellite is from the site.
        size_arcsec: Its greatest length, or None if that is not known.
        sunlit: Whether it is outside the Earth's shadow.
        moon_phase: The lit share of the Moon, from 0 to 1. None for the Sun.
        time_sigma_s: One standard deviation of the time, as for a `Pass`.
        centre_line: The nearest place from which it crosses the middle of the disc, with `lat_deg`, `lon_deg` and
            `distance_km`. None only where the body is so low that the line misses the Earth.
        site, orbit: What it was worked out for.
        behind_horizon: Whether the horizon that was given hides the body's centre.
        clears_horizon, goes_behind_horizon: If it does not, the `Point` at which the satellite comes out before, and
            is hidden after. None without a horizon, or if that is hours away.

    >>> one = find_transits(iss, site, start)[0]
    >>> print(f"{one.body}, {one.time:%d %b %H:%M:%S}, for {one.duration_s:.1f} s")
    """

    satellite: str
    norad_id: int | None
    body: str
    time: datetime
    alt_deg: float
    az_deg: float
    separation_deg: float
    body_radius_deg: float
    duration_s: float
    range_km: float
    size_arcsec: float | None
    sunlit: bool
    moon_phase: float | None
    time_sigma_s: float | None
    centre_line: CentreLine | None
    site: Site
    orbit: Orbit = field(repr=False, compare=False)
    behind_horizon: bool = False
    clears_horizon: Point | None = None
    goes_behind_horizon: Point | None = None

    @property
    def crosses(self) -> bool:
        return self.separation_deg < self.body_radius_deg

    @property
    def compass(self) -> str:
        return compass(self.az_deg)


class Gap(NamedTuple):
    """A time that could not be searched, because the orbit cannot say where its satellite is then."""

    orbit: Orbit
    first_s: float
    last_s: float


@dataclass(frozen=True)
class TransitSearch:
    """That there are no `transits` says nothing about the `gaps`."""

    start_s: float
    end_s: float
    transits: list[Transit]
    gaps: list[Gap]
