"""The towns that a name can mean, the likeliest first."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto
from functools import cache
from itertools import islice

import numpy as np

from tarvos3d.inputs.places.table import Rows, Town, area_at, city_count, lines, numbers, town_at

# A town's own name weighs more than its name in another language, but Roma is still Rome before a small town.
OWN_NAME_WEIGHT = 20
# Regions that go before any city. Otherwise Goa would be Genoa, for which GeoNames lists it as another name.
REGIONS_FIRST = ("goa",)
MOST_AREA_WORDS = 8  # after a town's name, with no comma to mark where they begin

# Each row holds first words that stand for one another.
_SAME_WORDS = (("st", "saint", "sankt", "sint"), ("ste", "sainte"), ("mt", "mount"), ("ft", "fort"))
_FIRST_WORD = re.compile(r"(\w+)[. -]+(.+)")


class Known(Enum):
    """How a town answers to a name."""

    OWN_NAME = auto()
    OTHER_NAME = auto()
    LARGEST_IN_AREA = auto()


@dataclass(frozen=True)
class Match:
    town: Town
    known: Known


@dataclass(frozen=True)
class Query:
    name: str  # as typed
    area: str  # in plain spelling: a region, a country, both or nothing


def towns_named(text: str, most: int) -> list[Match]:
    """The towns of this name, which a region and a country may follow."""
    for query in queries(text):
        if found := _exact(query):
            return [Match(town_at(row), known) for row, known in islice(found.items(), most)]
    return []


def suggestions(text: str, most: int) -> list[Match]:
    """The towns of this name, then those that the text may yet become as it is typed on."""
    matches = {match.town: match for match in towns_named(text, most)}
    for query in queries(text):
        for row in _begun(query)[:most]:
            town = town_at(row)
            matches.setdefault(town, Match(town, Known.OWN_NAME))
        if matches:
            break
    return list(matches.values())[:most]


def queries(text: str) -> Iterator[Query]:
    """The ways to part a text into a name and an area: at the first comma, or else after the most words."""
    name, _, area = text.partition(",")
    if not plain(name):
        return
    yield Query(name.strip(), plain(area))
    word_ends = [word.end() for word in re.finditer(r"[^\s,]+", text)]
    for end in islice(reversed(word_ends), MOST_AREA_WORDS + 1):
        if end != len(name) and plain(text[:end]):
            yield Query(text[:end], plain(text[end:]))


def _exact(query: Query) -> dict[int, Known]:
    """The towns with just this name, by their rows of the table, in order of rank."""
    key = plain(query.name)
    literal = dict.fromkeys(_otherwise_named(query.name), Known.OTHER_NAME)
    literal.update(dict.fromkeys(_keyed(key), Known.OWN_NAME))
    found = dict(literal)
    for respelled in respellings(query.name):
        found.update(dict.fromkeys(_keyed(respelled), Known.OWN_NAME))
    largest = _largest_in_areas(key, namesakes=list(found))
    found.update(dict.fromkeys(largest, Known.LARGEST_IN_AREA))

    # A city's name as GeoNames writes it may be in someone's script: no smaller town or looser spelling displaces it.
    cities = {row: known for row, known in literal.items() if _is_city_in(row, query.area)}
    rows = _ranked(cities)[:1] + _ranked(found)
    if query.name.casefold() in REGIONS_FIRST:
        rows = largest + rows
    return {row: found[row] for row in rows if lies_in(row, query.area)}


def _ranked(found: dict[int, Known]) -> list[int]:
    def weight(row: int) -> int:
        population = int(numbers("population")[row])
        if found[row] is Known.OWN_NAME:
            return OWN_NAME_WEIGHT * population
        return population

    return sorted(found, key=lambda row: (-weight(row), row))


def _is_city_in(row: int, area_key: str) -> bool:
    """Whether this is a city, and the area is empty or one of GeoNames' own words for where it lies."""
    if row >= city_count():
        return False
    area = area_at(numbers("area")[row])
    return area_key in ("", area.region_code, area.country_code, plain(area.country))


def _keyed(key: str) -> list[int]:
    return lines("key").rows_with(f"\n{key}\n").tolist()


def _otherwise_named(name: str) -> list[int]:
    # Two columns, so that most searches need not unpack the names in other scripts.
    folded = name.casefold()
    column = "ascii_names" if folded.isascii() else "unicode_names"
    return lines(column).rows_with(f"\t{folded}\t").tolist()


def _largest_in_areas(key: str, namesakes: list[int]) -> list[int]:
    """The largest town of each region or country of this name, unless it has a town of that name too."""
    groups: dict[tuple[str, str], list[int]] = {}
    for area_row in lines("area_names").rows_with(f"\t{key}\t"):
        area = area_at(area_row)
        region_code = "" if key in area.country_keys.split() else area.region_code
        groups.setdefault((area.country_code, region_code), []).append(area_row)
    largest = []
    for group in groups.values():
        is_inside = np.isin(numbers("area"), group)
        if key in REGIONS_FIRST or not is_inside[namesakes].any():
            largest.append(int(np.where(is_inside, numbers("population"), -1).argmax()))
    return largest


def _begun(query: Query) -> Rows:
    """The towns whose name and area begin so, largest first."""
    keys = [plain(query.name), *respellings(query.name)]
    rows = np.concatenate([lines("key").rows_with(f"\n{key}") for key in keys])
    if query.area:
        area_rows = numbers("area")[rows]
        fitting = [
            area_row
            for area_row in set(area_rows.tolist())
            if any(spelling.startswith(query.area) for spelling in _area_spellings(area_row))
        ]
        rows = rows[np.isin(area_rows, fitting)]
    return rows[np.argsort(-numbers("population")[rows], kind="stable")]


def lies_in(row: int, area_key: str) -> bool:
    return not area_key or area_key in _area_spellings(int(numbers("area")[row]))


@cache
def _area_spellings(area_row: int) -> frozenset[str]:
    """All that may follow a town's name: its region, its country, or both."""
    area = area_at(area_row)
    regions, countries = area.region_keys.split(), area.country_keys.split()
    return frozenset(region + country for region in ["", *regions] for country in ["", *countries])


def plain(text: str) -> str:
    """The name without case, accents, spaces or punctuation."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKD", text.casefold()))


def respellings(name: str) -> list[str]:
    """Other plain forms of a name that begins with a word such as St, Saint or Sankt."""
    found = _FIRST_WORD.fullmatch(name.casefold())
    if not found:
        return []
    first, rest = found.groups()
    for words in _SAME_WORDS:
        if first in words:
            return [word + plain(rest) for word in words if word != first]
    return []
