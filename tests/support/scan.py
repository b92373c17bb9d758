"""The slow, sure way to find passes: SGP4 at every second."""

import numpy as np
from skyfield.sgp4lib import theta_GMST1982

from tests.support import truth


def altitudes_deg(orbit, site, times_s):
    whole, fraction = np.full(len(times_s), 2440587.5), times_s / 86_400
    x, y, z = truth.satellite(orbit).model.sgp4_array(whole, fraction)[1].T
    angle = theta_GMST1982(whole, fraction)[0]
    fixed = np.array([x * np.cos(angle) + y * np.sin(angle), y * np.cos(angle) - x * np.sin(angle), z])
    sight = fixed.T - truth.place(site).itrs_xyz.km
    lat, lon = np.radians([site.lat_deg, site.lon_deg])
    up = [np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)]
    return np.degrees(np.arcsin(sight @ up / np.linalg.norm(sight, axis=1)))


def assert_like_a_scan(passes, orbit, site, start_s, days, floor_deg):
    """Each second is in a pass just when it is above the floor, and each culmination is its pass's highest point."""
    times_s = start_s + np.arange(round(days * 86_400) + 1.0)
    alt_deg, inside = altitudes_deg(orbit, site, times_s), np.zeros(len(times_s), dtype=bool)
    previous_s = -np.inf
    for one in passes:
        first_s = one.rise.time.timestamp() if one.rise else times_s[0] - 1e-3
        last_s = one.set.time.timestamp() if one.set else times_s[-1] + 1
        assert previous_s < first_s <= one.culmination.time.timestamp() <= last_s
        during = (first_s <= times_s) & (times_s <= last_s)
        assert one.culmination.alt_deg > alt_deg[during].max(initial=floor_deg) - 1e-3
        for point in filter(None, (one.rise, one.culmination, one.set)):
            expected_deg = altitudes_deg(orbit, site, np.array([point.time.timestamp()]))[0]
            assert abs(point.alt_deg - expected_deg) < 1e-3
        inside, previous_s = inside | during, last_s
    clear = np.abs(alt_deg - floor_deg) > 1e-3
    assert (inside == (alt_deg > floor_deg))[clear].all()
