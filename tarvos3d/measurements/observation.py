"""One measured position."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta

from tarvos3d.base.errors import InputError, require_between
from tarvos3d.base.language import to_translate, tr
from tarvos3d.measurements.sighting import Sighting, site_of
from tarvos3d.sky.frames import direction_of_ra_dec, ra_dec_deg
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import DAY_S, require_in_calendar, to_seconds

_WIDEST_SIGMA_DEG = 90.0
ENOUGH_FOR_A_TRACK = 3


@dataclass(frozen=True)
class Observation:
    """A satellite's place among the stars (topocentric J2000) at one time.

    Attributes:
        time: An aware datetime.
        ra_deg: The right ascension, from 0 to 360.
        dec_deg: The declination, from -90 to 90.
        site: Where it was made. Without one, at the site that is given with the observations.
        sigma_deg: One standard deviation of the place. Without one, a fit estimates the noise itself.
        sigma_s: The same for the time.
        source: Such as a file and line, for messages.
        norad_id: The satellite's number, if a report names it.
        from_alt_az: Whether it was measured against the horizon. Then a wrong clock has shifted the RA too.
        sighting: All that was noted, for a row of a table that is a sighting by eye.
        designator: Such as 1998-067A, from a report that gives no number.

    Raises:
        InputError: If the time has no zone, or a number is out of its range.

    >>> from datetime import UTC, datetime
    >>> Observation(datetime(2021, 9, 18, 18, 56, 12, tzinfo=UTC), 261.50, -5.64, sigma_deg=0.05).dec_deg
    -5.64
    """

    time: datetime
    ra_deg: float
    dec_deg: float
    site: Site | None = None
    sigma_deg: float | None = None
    sigma_s: float | None = None
    source: str = field(default="", compare=False)
    norad_id: int | None = None
    from_alt_az: bool = False
    sighting: Sighting | None = None
    designator: str = ""

    def __post_init__(self) -> None:
        require_in_calendar(to_seconds(self.time))
        require_between(self.ra_deg, 0, 360, to_translate("The right ascension in degrees"))
        require_between(self.dec_deg, -90, 90, to_translate("The declination"))
        if self.sigma_deg is not None:
            require_between(self.sigma_deg, 0, _WIDEST_SIGMA_DEG, to_translate("The uncertainty in degrees"))
        if self.sigma_s is not None:
            require_between(self.sigma_s, 0, DAY_S, to_translate("The uncertainty in seconds"))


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
        raise InputError(tr("An altitude and an azimuth need the site they were measured from. Give it."), "site")
    require_between(alt_deg, -90, 90, to_translate("The altitude"))
    require_between(az_deg, -180, 360, to_translate("The azimuth"))
    time_s = to_seconds(time)
    ra_deg, dec_deg = ra_dec_deg(site.direction(alt_deg, az_deg, time_s), time_s)
    return Observation(
        time, float(ra_deg), float(dec_deg), site, sigma_deg, sigma_s, source, norad_id, from_alt_az=True
    )


def from_sighting(sighting: Sighting, site: Site | None, source: str = "") -> Observation:
    """The place and time of a sighting, with the larger of its two uncertainties in direction."""
    site = site_of(sighting, site)
    alt_deg, az_deg = sighting.alt_az_deg(site)
    if sighting.is_precise:
        return from_alt_az(sighting.time, alt_deg, az_deg, site, source=source)
    sigma_deg = min(max(sighting.place_sigmas_deg), _WIDEST_SIGMA_DEG)
    plain = from_alt_az(sighting.time, alt_deg, az_deg, site, sigma_deg, sighting.sigma_s, source)
    return replace(plain, sighting=replace(sighting, site=site), from_alt_az=sighting.beside is None)


def as_sighting(observation: Observation) -> Sighting:
    """The sighting that an observation was made from; else its place, which need not be the top of a pass."""
    if observation.sighting:
        return replace(observation.sighting, time=observation.time)
    if observation.site is None:
        raise InputError(tr("The observations do not say where they were made. Give the site."), "site")
    time_s = to_seconds(observation.time)
    direction = direction_of_ra_dec(observation.ra_deg, observation.dec_deg, time_s)
    alt_deg, az_deg = observation.site.alt_az_deg(direction, time_s)
    return Sighting(
        observation.time,
        float(alt_deg),
        float(az_deg),
        at_top=False,
        site=observation.site,
        time_doubt_s=observation.sigma_s or 0.0,
        alt_doubt_deg=observation.sigma_deg or 0.0,
        az_doubt_deg=observation.sigma_deg or 0.0,
    )


def are_sightings(observations: Sequence[Observation]) -> bool:
    """Whether these are to be taken as sightings: some are, and the others make no measured track."""
    measured = sum(observation.sighting is None for observation in observations)
    return measured < min(len(observations), ENOUGH_FOR_A_TRACK)


def marked_as(observations: Sequence[Observation]) -> tuple[int | None, str]:
    """The first catalogue number and the first designator that any of them carries."""
    norad_id = next((observation.norad_id for observation in observations if observation.norad_id), None)
    designator = next((observation.designator for observation in observations if observation.designator), "")
    return norad_id, designator


def later(observation: Observation, offset: timedelta) -> Observation:
    """What was measured against the horizon stays there, and so moves among the stars."""
    if observation.sighting and observation.site:
        return from_sighting(replace(observation.sighting, time=observation.time + offset), observation.site)
    if not (offset and observation.from_alt_az and observation.site):
        return replace(observation, time=observation.time + offset)
    time_s = to_seconds(observation.time)
    alt_deg, az_deg = observation.site.alt_az_deg(
        direction_of_ra_dec(observation.ra_deg, observation.dec_deg, time_s), time_s
    )
    rest = observation.site, observation.sigma_deg, observation.sigma_s, observation.source, observation.norad_id
    return from_alt_az(observation.time + offset, float(alt_deg), float(az_deg), *rest)
