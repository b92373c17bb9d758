"""One measured position."""

from dataclasses import dataclass, field
from datetime import datetime

from tarvos3d.base.errors import InputError, require_between
from tarvos3d.sky.frames import ra_dec_deg
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import require_in_calendar, to_seconds


@dataclass(frozen=True)
class Observation:
    """A satellite's place among the stars (topocentric J2000) at one time.

    Without a site it was made at the site predicted for. Without sigmas, a fit estimates the noise itself.
    """

    time: datetime
    ra_deg: float
    dec_deg: float
    site: Site | None = None
    sigma_deg: float | None = None
    sigma_s: float | None = None
    source: str = field(default="", compare=False)  # such as a file and line, for messages
    norad_id: int | None = None
    from_alt_az: bool = False  # then a wrong clock has shifted the RA too

    def __post_init__(self) -> None:
        require_in_calendar(to_seconds(self.time))
        require_between(self.ra_deg, 0, 360, "The right ascension in degrees")
        require_between(self.dec_deg, -90, 90, "The declination")
        if self.sigma_deg is not None:
            require_between(self.sigma_deg, 0, 90, "The uncertainty in degrees")
        if self.sigma_s is not None:
            require_between(self.sigma_s, 0, 86_400, "The uncertainty in seconds")


def from_alt_az(
    time: datetime,
    alt_deg: float,
    az_deg: float,
    site: Site | None,
    sigma_deg: float | None = None,
    sigma_s: float | None = None,
    source: str = "",
    norad_id: int | None = None,
) -> Observation:
    if site is None:
        raise InputError("An altitude and an azimuth need the site they were measured from. Give it.", "site")
    require_between(alt_deg, -90, 90, "The altitude")
    require_between(az_deg, -180, 360, "The azimuth")
    time_s = to_seconds(time)
    ra_deg, dec_deg = ra_dec_deg(site.direction(alt_deg, az_deg, time_s), time_s)
    return Observation(time, float(ra_deg), float(dec_deg), site, sigma_deg, sigma_s, source, norad_id, True)
