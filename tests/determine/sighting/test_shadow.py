"""An orbit that was in the Earth's shadow when it was seen is less likely, but not ruled out."""

from datetime import UTC, datetime

import pytest

from tarvos3d import Site, ephemeris, fit_sightings, parse_sighting

SITE = Site(40, 10)
LOW_KM, HIGH_KM = 450, 800


def odds_of_low_orbits(time):
    """Against high ones, and whether the Sun shone on the likeliest of each."""
    best = fit_sightings([parse_sighting(f"{time:%Y-%m-%dT%H:%M:%S}Z,60,N,right", "UTC")], SITE).orbit
    rivals = sorted(best.possibilities, key=lambda rival: -rival.chance)
    low = [rival for rival in rivals if rival.orbit.height_km < LOW_KM]
    high = [rival for rival in rivals if rival.orbit.height_km > HIGH_KM]
    are_sunlit = [ephemeris(group[0].orbit, SITE, time, count=1)[0].sunlit for group in (low, high)]
    return sum(rival.chance for rival in low) / sum(rival.chance for rival in high), are_sunlit


def test_a_dark_orbit_counts_a_fifth():
    at_dusk, lit_at_dusk = odds_of_low_orbits(datetime(2024, 3, 20, 18, 0, tzinfo=UTC))
    later, lit_later = odds_of_low_orbits(datetime(2024, 3, 20, 19, 40, tzinfo=UTC))
    assert (lit_at_dusk, lit_later) == ([True, True], [False, True])
    assert later / at_dusk == pytest.approx(0.2, rel=0.25)
