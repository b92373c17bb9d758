"""Made-up satellites of every kind, and a place and time to see them from."""

from datetime import UTC, datetime

from tarvos3d import Site
from tarvos3d.orbits.elements import MeanElements
from tarvos3d.orbits.sgp4_orbit import Sgp4Orbit

START = datetime(2024, 3, 10, tzinfo=UTC)
START_S = START.timestamp()
ALPS = Site(47.4, 9.5, 1100)


def made_up(motion=15.5, e=0.0005, inclination=51.64, node=200.0, perigee=40.0, anomaly=10.0, bstar=2e-4, **names):
    """By default a space station. `motion` is in revolutions a day."""
    return Sgp4Orbit(MeanElements(START_S, motion, e, inclination, node, perigee, anomaly, bstar), **names)


STATION = made_up(name="STATION", norad_id=70001)
KINDS = {
    "station": STATION,
    "very low": made_up(16.1, bstar=1e-5),
    "sun-synchronous": made_up(14.3, 0.001, 98.5, bstar=3e-5),
    "circle": made_up(e=0),
    "equatorial": made_up(9, inclination=0),
    "polar": made_up(14, inclination=90),
    "retrograde": made_up(9, inclination=180),
    "ellipse": made_up(12.5, 0.12, 65, bstar=1e-5),
    "navigation": made_up(2.0056, 0.01, 55, bstar=0),
    "molniya": made_up(2.006, 0.72, 63.4, perigee=270, bstar=0),
    "e = 0.8": made_up(1.3, 0.8, 60, perigee=280, bstar=0),
    "transfer": made_up(2.28, 0.725, 27, bstar=1e-5),
    "geostationary": made_up(1.0027, 0.0002, 0.03, node=130, bstar=0),
}
