"""The amateur observers' list of stations."""

import csv
import re
from contextlib import suppress

from tarvos3d.base.errors import InputError, at_line, located, notify
from tarvos3d.base.files import PathLike
from tarvos3d.base.language import tr
from tarvos3d.base.text import read_text
from tarvos3d.formats.values.numbers import is_number, parse_number, ungrouped_metres
from tarvos3d.sky.site import Site

_VALUE_COUNT = 3  # latitude, longitude and metres


def read_stations(path: PathLike) -> dict[int, Site]:
    """Lines of number, two letters, latitude, longitude east, metres, and perhaps a name."""
    stations: dict[int, Site] = {}
    for number, line in enumerate(read_text(path).split("\n"), 1):
        cells = _cells(line.strip())
        if not re.fullmatch("[0-9]{1,4}", cells[0]):
            continue
        with located(at_line(path, number)):
            station, site = int(cells[0]), _site(_values(cells))
        if stations.get(station, site) != site:
            notify(
                tr(
                    "{path}, line {number}: station {station:04d} is listed again at another place. This one is used.",
                    path=path,
                    number=number,
                    station=station,
                )
            )
        stations[station] = site
    if not stations:
        raise InputError(tr("{path} lists no station. Write lines like: 4171 CB 52.8344 6.3785 10", path=path), "sites")
    return stations


def _cells(line: str) -> list[str]:
    """By one separator if that gives a station, since a number may hold any of the others."""
    for separator in ";\t, ":
        with suppress(csv.Error):
            cells = [cell.strip() for cell in next(csv.reader([line], delimiter=separator))]
            cells = [cell for cell in cells if cell]
            values = _values(cells)
            if len(values) == _VALUE_COUNT and cells[0].isdigit() and all(map(is_number, values)):
                return cells
    mixed = r"[\s;]+" if ";" in line or "." not in line else r"[\s,]+"
    return [word.strip('"') for word in re.split(mixed, line)]


def _values(cells: list[str]) -> list[str]:
    """The two letters may be missing."""
    first = 1 if len(cells) > 1 and is_number(cells[1]) else 2
    return cells[first : first + _VALUE_COUNT]


def _site(values: list[str]) -> Site:
    if len(values) < _VALUE_COUNT:
        raise InputError(tr("A station needs its number, two letters, latitude, longitude and metres."), "sites")
    lat, lon, metres = values
    metres = ungrouped_metres(metres, has_decimal_commas="," in lat + lon)
    return Site(*(parse_number(value, "sites") for value in (lat, lon, metres)))
