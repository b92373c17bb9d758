"""Magnitudes above the air, against published ones."""

import numpy as np
import pytest

from tarvos3d.orbits.elements import revolutions_per_day
from tarvos3d.passes.brightness import dimming_mag, is_flat, standard_magnitude
from tests.support.satellites import made_up

ISS, TIANGONG = made_up(name="ISS (ZARYA)", norad_id=25544), made_up(name="CSS (TIANHE)", norad_id=48274)


def magnitude(orbit, range_km, phase_deg):
    phase_rad = np.radians(phase_deg)
    offset_km = range_km * np.array([-np.cos(phase_rad), np.sin(phase_rad), 0])
    return standard_magnitude(orbit).magnitude + dimming_mag(offset_km, np.array([1.0, 0, 0]), is_flat(orbit))


def test_at_full_phase_the_iss_has_mccants_magnitude_and_is_never_brighter():
    assert magnitude(ISS, 1000, 0) == pytest.approx(-2.5)
    assert min(magnitude(ISS, 1000, phase_deg) for phase_deg in range(1, 180)) > -2.5


@pytest.mark.parametrize(
    ("orbit", "range_km", "phase_deg", "published"),
    [
        (ISS, 1511, 25.8, -1.5),
        (ISS, 434, 86.8, -3.6),
        (ISS, 1505, 154.2, 0.4),
        (TIANGONG, 1338, 4.3, -0.1),
        (TIANGONG, 1405, 162.9, 2.5),
    ],
)
def test_the_stations_are_as_bright_as_heavens_above_predicts(orbit, range_km, phase_deg, published):
    assert magnitude(orbit, range_km, phase_deg) == pytest.approx(published, abs=0.15)


@pytest.mark.parametrize(
    ("name", "curve"),
    [
        ("STARLINK-1700", [3.493, 0.09481, -0.0005412]),  # with a visor: arXiv:2210.17268
        ("STARLINK-11100 [DTC]", [3.365, 0.06376, -1.716e-4, -1.139e-6]),  # arXiv:2502.03651
        ("STARLINK-31000", [6.657, -0.05474, 0.001438, -8.061e-6]),  # arXiv:2401.01546
    ],
)
def test_starlinks_of_other_designs_follow_their_measured_curves_also_from_behind(name, curve):
    orbit = made_up(revolutions_per_day(500), name=name, norad_id=60_100)
    for phase_deg in range(30, 131, 10):
        assert magnitude(orbit, 1000, phase_deg) == pytest.approx(np.polyval(curve[::-1], phase_deg), abs=0.7)
