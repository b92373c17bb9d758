"""Passes as an observer would measure them."""

import numpy as np

from tests.support import truth
from tests.support.satellites import ALPS, START_S


def tops_s(orbit, site=ALPS, days=2.0, min_alt_deg=35):
    return truth.culminations_s(truth.satellite(orbit), site, START_S, days, min_alt_deg)


def night_top_s(orbit, site=ALPS, days=3.0):
    return next(top_s for top_s in tops_s(orbit, site, days) if truth.sun_alt_deg(site, top_s) < -5)


def track(orbit, top_s, site=ALPS, points=10, span_s=150, noise_deg=0.02, noise_s=0.1, seed=0):
    times_s = top_s + np.linspace(-span_s / 2, span_s / 2, points)
    return truth.observed(orbit, site, times_s, noise_deg, noise_s, seed + int(top_s))
