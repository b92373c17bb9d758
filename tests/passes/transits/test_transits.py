"""Transits against a dense scan, with the Sun and the Moon from JPL's ephemeris."""

import csv
import io
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from functools import cache

import icalendar
import numpy as np
import pytest
from skyfield import almanac
from skyfield.framelib import itrs
from skyfield.sgp4lib import theta_GMST1982

from tarvos3d import Horizon, InputError, Site, find_transits
from tarvos3d.charts import transit_charts
from tarvos3d.formats.elements.tle import tle_text
from tarvos3d.inputs import celestrak
from tarvos3d.orbits.sgp4_orbit import NEIGHBOUR_SIGMAS
from tarvos3d.passes.transits.finding import search_transits
from tarvos3d.passes.transits.paths import disc_path, lit_outline_deg, transit_strip
from tarvos3d.sky.site import geodetic
from tarvos3d.wording.transits import SUN_WARNING, describe_transit
from tests.support import truth
from tests.support.satellites import ALPS, KINDS, START, START_S, made_up
from tests.support.terminal import tarvos3d
from tests.support.tonight import as_download, dated

ISS = made_up(name="ISS (ZARYA)", norad_id=25544)
RADII_KM = {"Sun": 695_700, "Moon": 1737.4}
EARTH_KM = np.array([6378.137, 6378.137, 6356.752])
DAYS = 3


def unit(vectors):
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)


def fixed(teme_km, times_s, sense=1):
    angle = sense * theta_GMST1982(np.full(len(times_s), 2440587.5), times_s / 86_400)[0]
    x, y, z = teme_km.T
    return np.array([x * np.cos(angle) + y * np.sin(angle), y * np.cos(angle) - x * np.sin(angle), z]).T


@cache
def body_table(body):
    times_s = START_S + np.arange(-2, DAYS * 24 + 3) * 3600.0
    seen = truth.planets()["earth"].at(truth.moment(times_s)).observe(truth.planets()[body]).apparent()
    return times_s, fixed(seen.frame_xyz(itrs).km.T, times_s, -1)


def both_km(orbit, body, times_s):
    """The satellite and the body, Earth-fixed."""
    satellite_km = truth.satellite(orbit).model.sgp4_array(np.full(len(times_s), 2440587.5), times_s / 86_400)[1]
    hours_s, body_km = body_table(body)
    body_km = np.array([np.interp(times_s, hours_s, column) for column in body_km.T]).T
    return fixed(satellite_km, times_s), fixed(body_km, times_s)


def up_at(places_km):
    return unit(places_km / EARTH_KM**2)


def shadows_km(satellite_km, body_km, elevation_km=0.0):
    start, ray = satellite_km / (EARTH_KM + elevation_km), unit((satellite_km - body_km) / (EARTH_KM + elevation_km))
    along = -(start * ray).sum(axis=1)
    with np.errstate(invalid="ignore"):
        length = np.where(along > 0, along - np.sqrt(along**2 - (start**2).sum(axis=1) + 1), np.nan)
    return (start + length[:, None] * ray) * (EARTH_KM + elevation_km)


def scan(orbit, body, site, times_s):
    """The separation less the disc's radius, the body's altitude, and the distance to the satellite's shadow."""
    satellite_km, body_km = both_km(orbit, body, times_s)
    site_km = truth.place(site).itrs_xyz.km
    to_satellite, to_body = unit(satellite_km - site_km), unit(body_km - site_km)
    separation = 2 * np.arcsin(np.linalg.norm(to_satellite - to_body, axis=1) / 2)
    beyond_deg = np.degrees(separation - RADII_KM[body] / np.linalg.norm(body_km - site_km, axis=1))
    distance_km = np.linalg.norm(shadows_km(satellite_km, body_km, site.elevation_m / 1000) - site_km, axis=1)
    return beyond_deg, np.degrees(np.arcsin(to_body @ up_at(site_km))), np.nan_to_num(distance_km, nan=np.inf)


def site_at(place_km):
    lat_deg, lon_deg, height_km = geodetic(place_km)
    return Site(float(lat_deg), float(lon_deg), float(height_km) * 1000)


@cache
def track(body):
    times_s = START_S + 1000 + np.arange(0, 2 * 86_400, 2.0)
    satellite_km, body_km = both_km(ISS, body, times_s)
    places_km = shadows_km(satellite_km, body_km)
    alt_deg = np.degrees(np.arcsin((unit(body_km - places_km) * up_at(places_km)).sum(axis=1)))
    return times_s, places_km, alt_deg


def staged(body, alt_deg=50.0, lon_deg=None):
    """A time, and a site on the true centre line."""
    times_s, places_km, alts_deg = track(body)
    miss = abs(alts_deg - alt_deg)
    if lon_deg is not None:
        miss = abs(np.degrees(np.arctan2(places_km[:, 1], places_km[:, 0])) - lon_deg) + (alts_deg < 20) * 999
    return times_s[np.nanargmin(miss)], site_at(places_km[np.nanargmin(miss)])


def found_at(site, time_s, body, **keywords):
    (one,) = [one for one in find_transits(ISS, site, truth.at(time_s - 900), 0.02, **keywords) if one.body == body]
    return one


def assert_like_the_scan(one):
    """Arcseconds are allowed for the Moon's series, which is worth most where the path is slow."""
    times_s = one.time.timestamp() + np.arange(-15, 15, 0.002)
    beyond_deg, alt_deg, distance_km = scan(ISS, one.body, one.site, times_s)
    assert one.time.timestamp() == pytest.approx(times_s[beyond_deg.argmin()], abs=0.05)
    assert one.separation_deg - one.body_radius_deg == pytest.approx(beyond_deg.min(), abs=0.004)
    assert one.alt_deg == pytest.approx(alt_deg[beyond_deg.argmin()], abs=0.01)
    assert one.crosses == (beyond_deg.min() < 0)
    line = one.centre_line
    assert line.distance_km == pytest.approx(distance_km.min(), abs=0.01 * line.width_km + 0.005)
    return (beyond_deg < 0).sum() * 0.002


@pytest.mark.parametrize("body", RADII_KM)
@pytest.mark.parametrize("alt_deg", [1.5, 6, 35, 85])
def test_a_crossing_is_found_from_the_horizon_to_the_zenith(body, alt_deg):
    time_s, site = staged(body, alt_deg)
    one = found_at(site, time_s, body, within_km=0)
    assert one.duration_s == pytest.approx(assert_like_the_scan(one), rel=0.01)
    assert one.size_arcsec == pytest.approx(109 / truth.seen(ISS, site, time_s).distance().m * 206_265, rel=0.001)


@pytest.mark.parametrize("body", RADII_KM)
@pytest.mark.parametrize("share", [0.97, 1.03, -0.97, -1.03])
def test_a_grazing_path_is_a_crossing_just_inside_the_strip(body, share):
    time_s, site = staged(body, 30)
    strip = transit_strip(found_at(site, time_s, body))
    edge_km, row = strip.left_km if share > 0 else strip.right_km, 20
    centre_km = strip.centre_km[row]
    assert np.sign(np.cross(strip.centre_km[row + 1] - centre_km, edge_km[row] - centre_km) @ centre_km) == np.sign(
        share
    )
    assert 550 < np.linalg.norm(strip.centre_km[0] - strip.centre_km[-1]) < 610
    one = found_at(site_at(centre_km + abs(share) * (edge_km[row] - centre_km)), time_s, body)
    assert_like_the_scan(one)
    assert one.crosses == (abs(share) < 1)
    assert one.centre_line.distance_km == pytest.approx(abs(share) * one.centre_line.width_km / 2, rel=0.015)


@pytest.mark.parametrize("body", RADII_KM)
def test_the_centre_line_may_lie_across_the_date_line(body):
    time_s, site = staged(body, lon_deg=179.95)
    found = [
        found_at(Site(site.lat_deg + north, lon), time_s, body) for north in (-0.3, 0.3) for lon in (179.99, -179.99)
    ]
    assert any(one.centre_line.lon_deg * one.site.lon_deg < 0 for one in found)
    for one in found:
        assert_like_the_scan(one)
        assert found_at(one.centre_line.site, time_s, body).separation_deg < 0.001
        assert ("N" in one.centre_line.compass) == (one.centre_line.lat_deg > one.site.lat_deg)


@pytest.mark.parametrize("kind", ["station", "very low", "sun-synchronous", "ellipse", "equatorial"])
def test_none_is_missed_and_none_invented(kind):
    orbit, times_s, count = KINDS[kind], START_S + np.arange(0, 2 * 86_400, 2.0), 0
    random = np.random.default_rng(3)
    for body in RADII_KM:
        satellite_km, body_km = both_km(orbit, body, times_s)
        places_km = shadows_km(satellite_km, body_km)
        for place_km in random.choice(places_km[np.isfinite(places_km[:, 0])], 6):
            site = Site(*map(float, geodetic(place_km + random.normal(0, 150, 3))[:2]))
            site_km = truth.place(site).itrs_xyz.km
            distance_km = np.nan_to_num(np.linalg.norm(places_km - site_km, axis=1), nan=np.inf)
            dips = 1 + np.flatnonzero((distance_km[1:-1] < distance_km[:-2]) & (distance_km[1:-1] < distance_km[2:]))
            dips = dips[(unit(body_km[dips] - site_km) @ up_at(site_km) > 0.03) & (distance_km[dips] < 400)]
            found = [one for one in find_transits(orbit, site, START, 2, 400) if one.body == body]
            found_s = np.array([one.centre_line.time.timestamp() for one in found if one.centre_line])
            assert all(abs(found_s - time_s).min() < 3 for time_s in times_s[dips])
            assert len(set(np.round(found_s, -1))) == len(found_s)
            assert all(distance_km[round((time_s - START_S) / 2)] < 420 for time_s in found_s)
            count += len(dips)
    assert count >= 10


def test_the_moons_phase_and_the_light_are_skyfields():
    site = Site(20, 10)
    transits = [one for one in find_transits(ISS, site, START, 28, 500) if one.body == "Moon"]
    assert {one.sunlit for one in transits} == {True, False}
    for one in transits:
        moment = truth.moment(one.time.timestamp())
        assert one.sunlit == truth.satellite(ISS).at(moment).is_sunlit(truth.planets())
        assert one.moon_phase == pytest.approx(almanac.fraction_illuminated(truth.planets(), "moon", moment), abs=0.01)
        path = disc_path(one)
        x, y = lit_outline_deg(path).T / path.radius_deg
        assert abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2 / np.pi == pytest.approx(one.moon_phase, abs=0.01)


def test_the_path_over_the_disc_has_the_zenith_up_and_azimuth_to_the_right():
    time_s, site = staged("Sun", 20)
    one = found_at(replace(site, lat_deg=site.lat_deg + 0.02), time_s, "Sun")
    path = disc_path(one)
    alt_deg, az_deg = truth.alt_az_deg(ISS, one.site, path.times_s)
    expected_deg = np.column_stack([(az_deg - one.az_deg) * np.cos(np.radians(alt_deg)), alt_deg - one.alt_deg])
    assert path.places_deg == pytest.approx(expected_deg, abs=0.025)


def test_a_horizon_marks_a_hidden_transit_and_times_the_others():
    time_s, site = staged("Sun", 35)
    hidden, seen = (found_at(site, time_s, "Sun", horizon=Horizon([(0, alt_deg)])) for alt_deg in (40, 25))
    assert hidden.behind_horizon and "behind your horizon" in " ".join(describe_transit(hidden, UTC))
    assert not seen.behind_horizon and seen.clears_horizon.time < seen.time < seen.goes_behind_horizon.time
    for point in (seen.clears_horizon, seen.goes_behind_horizon):
        assert truth.alt_az_deg(ISS, site, point.time.timestamp())[0] == pytest.approx(25, abs=0.01)


def test_doubt_grows_with_age_and_an_orbit_too_old_gives_no_answer(notices):
    transits = find_transits(ISS, ALPS, START, 60, 300)
    assert transits[-1].time < START + timedelta(days=30) and "could not be searched" in notices[0]
    assert "too rough to choose a place" in describe_transit(transits[-1], UTC)[-1]
    assert transits[0].time_sigma_s < transits[-1].time_sigma_s
    with pytest.raises(InputError, match="cannot say where"):
        find_transits(ISS, ALPS, START + timedelta(days=90))


def test_every_format_warns_of_the_sun(tmp_path, monkeypatch):
    time_s, site = staged("Sun")
    (tmp_path / "iss.tle").write_text(tle_text(ISS))
    flags = "transits", "--elements", tmp_path / "iss.tle", "--site", f"{site.lat_deg},{site.lon_deg}", "--days", 0.02
    flags += "--start", truth.at(time_s - 900).isoformat()
    figures = []
    monkeypatch.setattr(transit_charts, "save", lambda figure, path: figures.append(figure))
    table = tarvos3d(*flags, "--chart", tmp_path / "disc.png").out
    events = icalendar.Calendar.from_ical(tarvos3d(*flags, "--format", "ics").out).walk("VEVENT")
    rows = list(csv.DictReader(io.StringIO(tarvos3d(*flags, "--format", "csv").out)))
    fields = tarvos3d(*flags, "--format", "json").json["transits"]
    texts = table, figures[0].get_supxlabel(), events[0]["DESCRIPTION"], rows[0]["warning"], fields[0]["warning"]
    assert all(SUN_WARNING in " ".join(text.split()) for text in texts)
    assert "ISS crosses the Sun" in table
    assert float(rows[0]["centre_line_distance_km"]) == fields[0]["centre_line"]["distance_km"] < 0.1


def test_without_an_orbit_it_takes_the_large_ones_of_the_stored_catalogue():
    now_s = datetime.now(UTC).timestamp()
    orbits = [dated(orbit, now_s) for orbit in (ISS, made_up(node=20, name="HST", norad_id=20580), KINDS["station"])]
    flags = "transits", "--site", "20,10", "--offline", "--days", 1
    assert "No satellites are stored" in tarvos3d(*flags).err
    celestrak.stored_path("stations").parent.mkdir(parents=True, exist_ok=True)
    celestrak.stored_path("stations").write_bytes(as_download(orbits))
    assert "Orbits: ISS, Hubble, from CelesTrak" in tarvos3d(*flags).out
    assert "--within: The distance in km must be" in tarvos3d(*flags, "--within", 900).err


@pytest.mark.parametrize(("from_s", "until_s", "count"), [(-5, 5, 1), (5, 600, 0), (-600, -5, 0)])
def test_a_transit_just_outside_the_span_is_not_listed(from_s, until_s, count):
    time_s, site = staged("Sun")
    assert len(find_transits(ISS, site, truth.at(time_s + from_s), (until_s - from_s) / 86_400)) == count


def test_what_could_not_be_searched_is_said_and_not_reported_as_empty(tmp_path):
    old = dated(made_up(node=20, name="HST", norad_id=20580), START_S - 60 * 86_400)
    (tmp_path / "two.tle").write_text(tle_text(ISS) + tle_text(old))
    flags = "transits", "--elements", tmp_path / "two.tle", "--site", "-80,10", "--tz", "UTC", "--within", 0
    late = *flags, "--start", "2024-04-08 23:00"  # the station's orbit serves for 30 days
    words = " ".join(tarvos3d(*late).out.split())
    assert "ISS could not be searched after Tue 09 Apr 00:00" in words and "No transit found" not in words
    assert "Hubble could not be searched at all" in words
    result = tarvos3d(*late, "--format", "json")
    gaps = {(gap["norad_id"], gap["from"][:16], gap["until"][:16]) for gap in result.json["not_searched"]}
    assert gaps == {(25544, "2024-04-09T00:00", "2024-05-08T23:00"), (20580, "2024-04-08T23:00", "2024-05-08T23:00")}
    assert "could not be searched" in result.err
    assert "No transit found" in tarvos3d(*flags, "--satellite", "ISS", "--start", "2024-03-10", "--days", 1).out


def test_the_search_ends_where_a_rough_orbit_loses_its_satellite():
    neighbour = replace(ISS.elements, revolutions_per_day=15.5 + 0.1 * NEIGHBOUR_SIGMAS)
    search = search_transits(replace(ISS, neighbours=(neighbour,)), ALPS, START, 10, 500)
    (gap,) = search.gaps
    assert 2 < (gap.first_s - START_S) / 86_400 < 3 and gap.last_s == search.end_s
    assert search.transits and search.transits[-1].time.timestamp() < gap.first_s
