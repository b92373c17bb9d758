"""The built-in examples: the ISS over St. Anton on 18 September 2021, as Joshua Dreier measured it."""

from datetime import UTC, datetime, timedelta

from tarvos3d.determine.sighting.construction import Sighting
from tarvos3d.measurements.observation import Observation
from tarvos3d.sky.site import Site

NAME, NORAD_ID = "ISS", 25544
SITE = Site(47.41116, 9.5424, 1100)
HEIGHT_KM = 421.4
INCLINATION_DEG = 51.64

# The camera's clock was fast. The offset comes from the published elements, not from the measurements.
CLOCK_OFFSET_S = -146.0
CAMERA_TIME = datetime(2021, 9, 18, 18, 57, 46, tzinfo=UTC)
SIGHTING = Sighting(CAMERA_TIME + timedelta(seconds=CLOCK_OFFSET_S), 57.4185, 148.432)

# The middles of nine trails: the camera's minute and second after 18:00 UTC, RA and Dec.
_TRAILS = (
    (56, 12, 261.50, -5.64),
    (56, 31, 268.66, -1.49),
    (56, 42, 274.03, 1.47),
    (56, 53, 280.71, 5.04),
    (57, 18, 296.33, 12.49),
    (57, 42, 315.46, 19.92),
    (57, 54, 326.50, 22.89),
    (58, 6, 335.54, 24.64),
    (58, 28, 349.95, 25.94),
)


def measurements(clock_offset_s: float = 0.0) -> list[Observation]:
    """The second example. Without an offset, the times are the camera's."""
    hour = CAMERA_TIME.replace(minute=0, second=0) + timedelta(seconds=clock_offset_s)
    observations = []
    for number, (minute, second, ra_deg, dec_deg) in enumerate(_TRAILS, 1):
        time = hour + timedelta(minutes=minute, seconds=second)
        observations.append(Observation(time, ra_deg, dec_deg, SITE, source=f"trail {number}"))
    return observations
