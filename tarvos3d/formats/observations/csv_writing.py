"""Writes the plain observation table."""

from collections.abc import Iterator, Sequence

from tarvos3d.formats.csv_text import csv_lines, number_cell
from tarvos3d.measurements.observation import Observation
from tarvos3d.sky.time import iso

_COLUMNS = ("time", "ra_deg", "dec_deg", "lat_deg", "lon_deg", "elevation_m", "sigma_deg", "sigma_s")
_ALWAYS_WRITTEN = 3  # the first columns
_DECIMALS = (5, 5, 6, 6, 1, 5, 4)  # of the columns after the time


def observations_csv(observations: Sequence[Observation]) -> Iterator[str]:
    """Lines of CSV, without the optional columns that would be empty."""
    rows = [_row(observation) for observation in observations]
    optional = range(_ALWAYS_WRITTEN, len(_COLUMNS))
    filled = [index for index in optional if any(row[index] for row in rows)]
    used = [*range(_ALWAYS_WRITTEN), *filled]
    return csv_lines([row[index] for index in used] for row in [_COLUMNS, *rows])


def _row(observation: Observation) -> Sequence[str]:
    site = (
        (observation.site.lat_deg, observation.site.lon_deg, observation.site.elevation_m)
        if observation.site
        else (None, None, None)
    )
    numbers = (observation.ra_deg, observation.dec_deg, *site, observation.sigma_deg, observation.sigma_s)
    return [iso(observation.time), *map(number_cell, numbers, _DECIMALS)]
