import numpy as np
import pytest

from tarvos3d.orbits.ageing import useful_age_s, useful_ages_s
from tarvos3d.orbits.elements import MeanElements


def test_one_orbit_is_useful_for_as_long_as_its_row_in_a_table():
    random, count = np.random.default_rng(1), 2000
    table = np.zeros((count, 8))
    table[:, 1] = random.choice([1.0, 2.0, 12.0, 15.0, 16.0], count) * random.uniform(0.96, 1.04, count)
    table[:, 2] = random.choice([0.0, 0.002, 0.04, 0.06, 0.7], count)
    table[:, 7] = random.choice([0.0, 1e-4, -1e-3, 0.1], count)
    ages_s = [useful_age_s(MeanElements(*row)) for row in table.tolist()]
    assert ages_s == pytest.approx(useful_ages_s(table).tolist(), rel=1e-12)
