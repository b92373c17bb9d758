"""Of two satellites that fit, the plainer story wins."""

from dataclasses import replace

import numpy as np

from tarvos3d import Observation, ephemeris, identify, orbit_from_sighting
from tarvos3d.measurements.observation import from_alt_az
from tests.support import truth
from tests.support.satellites import ALPS, START, STATION
from tests.support.tracks import night_top_s

SIDEREAL_DAY_S = 86_164.09


def later_twin(seconds):
    """It crosses the site's sky as the station does, so much later."""
    elements = STATION.elements
    turned_deg = elements.node_deg + 360 * seconds / SIDEREAL_DAY_S
    moved = replace(elements, epoch_s=elements.epoch_s + seconds, node_deg=turned_deg)
    return replace(STATION, elements=moved, name="TWIN", norad_id=1)


def test_a_clock_two_minutes_off_beats_a_twin_that_needs_another_zone():
    times_s = night_top_s(STATION) + np.arange(-60, 61, 15)
    seen = [from_alt_az(truth.at(time_s - 120), *truth.alt_az_deg(STATION, ALPS, time_s), ALPS) for time_s in times_s]
    assert [match.satellite for match in identify(seen, [later_twin(3600 - 120), STATION])] == ["STATION", "TWIN"]


def test_a_sunlit_satellite_beats_one_in_the_shadow_that_is_nearer_to_the_place():
    points = ephemeris(STATION, ALPS, START, 60, 20_000)
    dark = next(one for one in points if one.alt_deg > 30 and not one.sunlit)
    seen = Observation(dark.time, dark.ra_deg, dark.dec_deg, ALPS)
    # Higher up along nearly the same line of sight, a satellite is out of the shadow.
    high = orbit_from_sighting(ALPS, dark.time, dark.alt_deg + 0.3, dark.az_deg, 2500, 80, branch="north")
    assert ephemeris(high, ALPS, dark.time, count=1)[0].sunlit
    assert [match.orbit for match in identify([seen], [STATION, high])] == [high, STATION]
