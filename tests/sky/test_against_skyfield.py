from datetime import UTC, datetime

import numpy as np
import pytest
from skyfield.framelib import itrs
from skyfield.sgp4lib import TEME

from tarvos3d import InputError, Site
from tarvos3d.sky import bodies, frames
from tarvos3d.sky.site import compass, geodetic
from tarvos3d.sky.time import duration_text, iso, to_datetime, to_seconds
from tests.support import truth

TIMES_S = np.random.default_rng(1).uniform(1.5e9, 2.5e9, 20)  # 2017 to 2049
SITES = [Site(47.4, 9.5, 1100), Site(-33.9, -70.7, 500), Site(90, 0), Site(0, 180), Site(31.5, 35.5, -430)]
ARCSEC = 1 / 3600


def test_sidereal_time_is_that_of_meeus_example_12b():
    time_s = datetime(1987, 4, 10, 19, 21, tzinfo=UTC).timestamp()
    assert np.degrees(frames.sidereal_angle_rad(time_s)) == pytest.approx(128.7378734, abs=1e-6)


def test_teme_and_the_earth_fixed_frame():
    moments, vector = truth.moment(TIMES_S), np.array([0.36, 0.48, 0.8])
    to_teme, to_fixed = (frame.rotation_at(moments).transpose(2, 0, 1) for frame in (TEME, itrs))
    assert np.abs(frames.teme_from_j2000(TIMES_S) - to_teme).max() < 1e-7
    assert np.abs(frames.fixed_from_teme(to_teme @ vector, TIMES_S) - to_fixed @ vector).max() < 1e-7


@pytest.mark.parametrize(
    ("name", "position_km", "limit_arcsec"), [("sun", bodies.sun_km, 2), ("moon", bodies.moon_km, 20)]
)
def test_sun_and_moon_to_arcseconds(name, position_km, limit_arcsec):
    sky = truth.planets()
    expected = sky["earth"].at(truth.moment(TIMES_S)).observe(sky[name]).apparent().frame_xyz(TEME).km.T
    assert frames.angle_deg(position_km(TIMES_S), expected).max() < limit_arcsec * ARCSEC
    assert np.linalg.norm(position_km(TIMES_S), axis=1) == pytest.approx(np.linalg.norm(expected, axis=1), rel=2e-4)


@pytest.mark.parametrize("site", SITES, ids=str)
def test_a_site_and_its_sky(site):
    assert site.position_km == pytest.approx(truth.place(site).itrs_xyz.km, abs=1e-6)
    assert geodetic(site.position_km)[::2] == pytest.approx((site.lat_deg, site.elevation_m / 1000), abs=1e-6)
    assert bodies.sun_alt_deg(site, TIMES_S) == pytest.approx(truth.sun_alt_deg(site, TIMES_S), abs=12 * ARCSEC)
    time_s = TIMES_S[0]
    ra, dec, _ = truth.place(site).at(truth.moment(time_s)).from_altaz(alt_degrees=35, az_degrees=290).radec()
    place = frames.ra_dec_deg(site.direction(35, 290, time_s), time_s)
    assert place == pytest.approx((ra.hours * 15, dec.degrees), abs=0.1 * ARCSEC)
    assert site.alt_az_deg(frames.direction_of_ra_dec(*place, time_s), time_s) == pytest.approx((35, 290))


def test_compass_points():
    points = [compass(az) for az in (0, 11.2, 11.3, 90, 148.4, 270, 348.8, 360)]
    assert points == ["N", "N", "NNE", "E", "SSE", "W", "N", "N"]


def test_times_before_1970_and_rounding_into_the_next_day():
    sputnik = datetime(1957, 10, 4, 19, 28, 34, tzinfo=UTC)
    assert to_datetime(to_seconds(sputnik)) == sputnik
    assert iso(datetime(2021, 12, 31, 23, 59, 59, 999_600, tzinfo=UTC)) == "2022-01-01T00:00:00.000Z"
    assert [duration_text(s) for s in (0.42, 12, 210, 7200, 1e6)] == ["0.4 s", "12 s", "3.5 min", "2.0 h", "12 days"]


def test_a_time_without_a_zone_is_refused():
    with pytest.raises(InputError, match="no zone"):
        to_seconds(datetime(2021, 1, 1))
