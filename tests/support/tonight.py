"""A made-up catalogue that has something to show tonight, whenever the tests run."""

import json
import time
from dataclasses import replace
from datetime import UTC, datetime

from tarvos3d import find_passes
from tarvos3d.formats.elements.omm import omm_fields
from tarvos3d.inputs.places import find_places
from tests.support.satellites import made_up

# In the tropics, where every night is dark, and round the globe.
TOWNS = ["Honolulu", "Quito", "Fortaleza", "Accra", "Nairobi", "Colombo", "Singapore", "Darwin", "Suva"]


def town_in_the_afternoon():
    def hours_from_three(place):
        solar_hour = time.time() / 3600 + place.site.lon_deg / 15
        return abs((solar_hour - 15 + 12) % 24 - 12)

    return min((find_places(town)[0] for town in TOWNS), key=hours_from_three)


def dated(orbit, epoch_s):
    return replace(orbit, elements=replace(orbit.elements, epoch_s=epoch_s))


def catalogue_for(site, age_s=3600):
    """A bright station that passes high tonight, and a fainter telescope that passes too."""
    now = datetime.now(UTC)

    def best_of(**names):
        tried = [
            dated(made_up(14.8, node=node, anomaly=anomaly, bstar=0, **names), now.timestamp() - age_s)
            for node in range(0, 360, 20)
            for anomaly in (0, 120, 240)
        ]
        return max(tried, key=lambda orbit: max((one.peak.alt_deg for one in seen(orbit)), default=0))

    def seen(orbit):
        return [one for one in find_passes(orbit, site, now, 0.4) if one.visible]

    return [best_of(name="HST", norad_id=20580, inclination=40), best_of(name="ISS (ZARYA)", norad_id=25544)]


def as_download(orbits):
    return json.dumps([omm_fields(orbit) for orbit in orbits]).encode()
