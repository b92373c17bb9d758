"""Which orbits people see. These smooth, rough curves only weigh rivals that the sightings leave open."""

import numpy as np

LOWEST_SEEN_KM, HIGHEST_SEEN_KM = 200.0, 2000.0
# Relative numbers for each kilometre and each degree. Low satellites are more numerous and brighter.
_BY_HEIGHT_KM = {200: 0.03, 300: 0.3, 400: 1.0, 560: 1.0, 650: 0.5, 850: 0.35, 1000: 0.08, 1500: 0.02, 2000: 0.003}
_BY_INCLINATION_DEG = {0: 0.03, 25: 0.15, 40: 0.8, 55: 1.0, 65: 0.6, 85: 0.6, 100: 1.0, 112: 0.1, 140: 0.03, 180: 0.003}


def log_share_at_height(height_km: float) -> float:
    return _log_between(_BY_HEIGHT_KM, height_km)


def log_share_at_inclination(inclination_deg: float) -> float:
    return _log_between(_BY_INCLINATION_DEG, inclination_deg)


def _log_between(table: dict[int, float], value: float) -> float:
    return float(np.interp(value, list(table), np.log(list(table.values()))))
