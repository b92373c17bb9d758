"""The towns to offer for a name that is not in the table. None is ever taken unasked."""

from functools import cache

from tarvos3d.inputs.places.search import Query, lies_in, plain, queries, suggestions, towns_named
from tarvos3d.inputs.places.table import Town, city_count, lines, numbers, town_at

LETTERS_PER_SLIP = 4  # a slip is a letter that is wrong, missing, added or swapped with the next
MOST_SLIPS = 3
SHORTEST_PART = 4  # letters; a shorter word is part of too many names


def similar_towns(text: str, most: int) -> list[Town]:
    """First those in the region or country that the text names, and only if there are none, those elsewhere."""
    for query in queries(text):
        if towns := _similar(query, most):
            return towns
    name = text.partition(",")[0]
    namesakes = [match.town for match in towns_named(name, most)]
    return namesakes or _similar(Query(name, ""), most) or [match.town for match in suggestions(name, most)]


def _similar(query: Query, most: int) -> list[Town]:
    """A name with a word more, such as West Byfleet for Byfleet, is nearer than any misspelling."""
    slips = _slips_by_row(plain(query.name)) | dict.fromkeys(_with_more_words(query.name), 0)
    rows = [row for row in slips if lies_in(row, query.area)]
    fewest = min((slips[row] for row in rows), default=0)
    nearest = sorted((row for row in rows if slips[row] == fewest), key=lambda row: -numbers("population")[row])
    return [town_at(row) for row in nearest[:most]]


def _with_more_words(name: str) -> list[int]:
    key = plain(name)
    if len(key) < SHORTEST_PART:
        return []
    rows = [*lines("key").rows_with(f"\n{key}").tolist(), *lines("key").rows_with(f"{key}\n").tolist()]
    return [row for row in rows if key in _ends_of(town_at(row).name)]


def _ends_of(name: str) -> list[str]:
    """Its first words and its last words, however many."""
    words = name.replace("-", " ").split()
    return [plain("".join(part)) for cut in range(1, len(words)) for part in (words[:cut], words[cut:])]


def _slips_by_row(key: str) -> dict[int, int]:
    from rapidfuzz import distance, process

    spellings, rows = _spellings()
    allowed = min(len(key) // LETTERS_PER_SLIP, MOST_SLIPS)
    found = process.extract(key, spellings, scorer=distance.OSA.distance, score_cutoff=allowed, limit=None)
    return {rows[index]: slips for _, slips, index in reversed(found)}  # the best come first, and so are kept


@cache
def _spellings() -> tuple[list[str], list[int]]:
    """Every town's own name and the cities' names in other languages, and the row of each."""
    spellings = lines("key").all()
    rows = list(range(len(spellings)))
    for row, line in enumerate(lines("ascii_names").all()[: city_count()]):
        names = line.replace(" ", "").split()
        spellings += names
        rows += [row] * len(names)
    return spellings, rows
