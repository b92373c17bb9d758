"""Any file of observations, told apart by its content, and the plain table that we write."""

from collections.abc import Iterator, Sequence

from tarvos3d.base.errors import InputError
from tarvos3d.base.files import PathLike, read_bytes
from tarvos3d.base.language import tr
from tarvos3d.base.text import decode
from tarvos3d.formats.csv_text import csv_lines, number_cell
from tarvos3d.formats.observations.iod import is_iod, parse_iod
from tarvos3d.formats.observations.options import ReadOptions
from tarvos3d.formats.observations.rde import is_rde, parse_rde
from tarvos3d.formats.observations.table.cells import text_table
from tarvos3d.formats.observations.table.rows import observations_in
from tarvos3d.formats.observations.table.workbook import is_workbook, workbook_table
from tarvos3d.formats.observations.tdm import is_tdm, parse_tdm
from tarvos3d.formats.observations.uk import is_uk, parse_uk
from tarvos3d.measurements.observation import Observation
from tarvos3d.sky.time import iso

# For dialogs. The content tells the format, whatever the name.
OBSERVATION_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".xlsx", ".xls", ".iod", ".obs", ".tdm", ".kvn", ".xml")
_REPORTS = ((is_iod, parse_iod), (is_uk, parse_uk), (is_rde, parse_rde))

_COLUMNS = ("time", "ra_deg", "dec_deg", "lat_deg", "lon_deg", "elevation_m", "sigma_deg", "sigma_s")
_ALWAYS_WRITTEN = 3  # the first columns
_DECIMALS = (5, 5, 6, 6, 1, 5, 4)  # of the columns after the time


def read_observation_file(path: PathLike, options: ReadOptions) -> list[Observation]:
    return parse_observations(read_bytes(path), str(path), options)


def parse_observations(data: bytes, name: str, options: ReadOptions) -> list[Observation]:
    text = "" if is_workbook(data) else decode(data, name)
    if is_tdm(text):
        return parse_tdm(text, name, options)
    table = workbook_table(data, name) if is_workbook(data) else text_table(text, name)
    is_plain_table = table and {"time", "ra_deg"} <= set(table.header.cells)
    # A digest of mails may hold reports of several kinds.
    parsers = [] if is_plain_table else [parse for recognises, parse in _REPORTS if recognises(text)]
    if parsers:
        observations = [observation for parse in parsers for observation in parse(text, name, options)]
    elif table:
        observations = observations_in(table, options)
    else:
        raise InputError(
            tr(
                "{name} holds no measurements that can be read. If it is a table, it has no header that names its "
                "columns: start it with a line like time,ra_deg,dec_deg or time,alt_deg,az_deg or time,description.",
                name=name,
            )
        )
    if not observations:
        raise InputError(
            tr("{name} holds no observations. Each row needs a time, and two angles or what was seen.", name=name)
        )
    return observations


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
