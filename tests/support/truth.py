"""Outside truth: what Skyfield and JPL's ephemeris say. Nothing here calls the program's own astronomy."""

import math
from datetime import UTC, datetime, timedelta
from functools import cache
from pathlib import Path

import numpy as np
import skyfield_data
from sgp4.api import WGS72, Satrec
from skyfield.api import EarthSatellite, load, load_file, wgs84

from tarvos3d import Observation


@cache
def timescale():
    """With UT1 equal to UTC since 2017, as in the program."""
    return load.timescale(delta_t=69.184)


@cache
def planets():
    return load_file(Path(skyfield_data.__file__).parent / "data" / "de421.bsp")


def moment(time_s):
    days, seconds = np.divmod(time_s, 86_400)
    return timescale().utc(1970, 1, 1 + days, 0, 0, seconds)


def at(time_s):
    return datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=float(time_s))


def place(site):
    return wgs84.latlon(site.lat_deg, site.lon_deg, site.elevation_m)


def satellite(orbit):
    """Skyfield's satellite for an orbit's elements."""
    e, record = orbit.elements, Satrec()
    epoch = (at(e.epoch_s) - datetime(1949, 12, 31, tzinfo=UTC)) / timedelta(days=1)
    angles = np.radians([e.perigee_deg, e.inclination_deg, e.mean_anomaly_deg])
    motion = e.revolutions_per_day * math.tau / 1440
    record.sgp4init(WGS72, "i", 1, epoch, e.bstar, 0, 0, e.eccentricity, *angles, motion, math.radians(e.node_deg))
    return EarthSatellite.from_satrec(record, timescale())


def seen(orbit, site, time_s):
    return (satellite(orbit) - place(site)).at(moment(time_s))


def alt_az_deg(orbit, site, time_s):
    alt, az, _ = seen(orbit, site, time_s).altaz()
    return alt.degrees, az.degrees


def sun_alt_deg(site, time_s):
    observer = planets()["earth"] + place(site)
    return observer.at(moment(time_s)).observe(planets()["sun"]).apparent().altaz()[0].degrees


def culminations_s(satellite, site, start_s, days, min_alt_deg=10):
    span = moment(start_s), moment(start_s + days * 86_400)
    times, kinds = satellite.find_events(place(site), *span, min_alt_deg)
    return np.array([time.utc_datetime().timestamp() for time in times[kinds == 1]])


def observed(orbit, site, times_s, noise_deg=0.0, noise_s=0.0, seed=0):
    """Measurements of an orbit, with errors in direction and in time."""
    times_s, random = np.asarray(times_s, dtype=float), np.random.default_rng(seed)
    ra, dec, _ = seen(orbit, site, times_s + random.normal(0, noise_s, len(times_s))).radec()
    east_deg, north_deg = random.normal(0, noise_deg, (2, len(times_s)))
    rows = zip(times_s, ra.hours * 15 + east_deg / np.cos(dec.radians), dec.degrees + north_deg, strict=True)
    return [Observation(at(time_s), ra_deg % 360, min(dec_deg, 90), site) for time_s, ra_deg, dec_deg in rows]
