"""Tell which kind of place a text is, and read it."""

from tarvos3d.base.errors import InputError, notify, quoted
from tarvos3d.base.text import single_spaced
from tarvos3d.inputs.places.coordinates import (
    HOW,
    has_letter_o,
    has_number,
    is_locator,
    opens_like_coordinates,
    parse_coordinates,
    parse_locator,
)
from tarvos3d.inputs.places.links import is_link, parse_link
from tarvos3d.inputs.places.naming import Place, place_at, place_of
from tarvos3d.inputs.places.search import Known, Match, suggestions, towns_named
from tarvos3d.inputs.places.table import Town
from tarvos3d.sky.site import Site

LONGEST_TEXT = 200
LONGEST_LINK = 4000
NAMESAKES_SHOWN = 2
NAMESAKES_TRIED = 6
GUESSES_SHOWN = 3
GUESS_LETTERS = (12, 8, 6, 4, 3)  # how much of a name that is not found may be right


def find_places(text: str, most: int = 10) -> list[Place]:
    """What a text may mean while it is being typed. Gives no notices.

    That is the one place of coordinates, a locator or a link, or else up to `most` towns: those of this name, then
    those whose name begins so. Raises InputError for coordinates, a locator or a link with a fault.
    """
    cleaned = _cleaned(text)
    if site := _position(cleaned):
        return [place_at(site)]
    return [place_of(match.town) for match in suggestions(cleaned, most)]


def parse_place(text: str) -> Place:
    """The one place that a text means, with a notice of any choice that was made. Raises InputError if there is none.

    For example "Austin, Texas", "47.41, 9.54, 1100", "JN47sj" or "geo:47.41,9.54".
    """
    cleaned = _cleaned(text)
    if not cleaned:
        raise InputError(f"{quoted(text)} is not a site. {HOW}", "site")
    site = _position(cleaned)
    if site is None:
        return _town_place(cleaned)
    if is_locator(cleaned):
        notify(f"The site is the middle of the locator {cleaned}: {site}.")
    elif not is_link(cleaned) and has_letter_o(cleaned):
        notify(
            f"The O in {quoted(cleaned)} is read as east, as in German. In Spanish, French and Portuguese it is west: "
            "if you mean west, write W."
        )
    return place_at(site)


def parse_site(text: str) -> Site:
    return parse_place(text).site


def _cleaned(text: str) -> str:
    cleaned = single_spaced(text).strip("()")
    longest = LONGEST_LINK if is_link(cleaned) else LONGEST_TEXT
    if len(cleaned) > longest:
        raise InputError(f"{quoted(text)} is too long for a site. {HOW}", "site")
    return cleaned


def _position(text: str) -> Site | None:
    """The site of a link, a locator or coordinates. None if the text can only be a name."""
    if is_link(text):
        return parse_link(text)
    if is_locator(text):
        return parse_locator(text)
    if not has_number(text):
        return None
    try:
        return parse_coordinates(text)
    except InputError:
        if opens_like_coordinates(text) and not _is_name_with_digits(text):
            raise
        return None


def _is_name_with_digits(text: str) -> bool:
    """Whether the text is a name with digits in it, such as 6th of October City."""
    name = text.partition(",")[0]
    has_both = any(map(str.isalpha, name)) and any(map(str.isdigit, name))
    return has_both and bool(suggestions(text, most=1))


def _town_place(text: str) -> Place:
    matches = towns_named(text, NAMESAKES_TRIED)
    if not matches:
        cause = f"{quoted(text)} is not in the list of towns, which has those of about 1,000 people or more."
        raise InputError(f"{cause}{_guesses(text)} {HOW}", "site")
    town = matches[0].town
    chosen = town.label
    if matches[0].known is Known.LARGEST_IN_AREA:
        chosen += f", the largest town in {quoted(text)}"
    notify(f"The site is {chosen}: {town.site}. Its time zone is {town.zone}.{_namesakes(matches[1:])}")
    return place_of(town)


def _namesakes(others: list[Match]) -> str:
    """A sentence on how to get the other towns, if there are any."""
    texts = []
    for other in others:
        if text := _text_for(other.town):
            texts.append(f'"{text}"')
        if len(texts) == NAMESAKES_SHOWN:
            break
    if not texts:
        return ""
    return f" For another, add its region or country: {' or '.join(texts)}."


def _text_for(town: Town) -> str | None:
    """What to type to get this town. None if a larger namesake lies in the same region."""
    for text in (town.label, f"{town.name}, {town.area.region}, {town.area.country}"):
        if [match.town for match in towns_named(text, most=1)] == [town]:
            return text
    return None


def _guesses(text: str) -> str:
    """A question that offers the towns whose names begin most like this one, if there are any."""
    name = text.partition(",")[0]
    for length in GUESS_LETTERS:
        if matches := suggestions(name[:length], GUESSES_SHOWN):
            labels = [f'"{match.town.label}"' for match in matches]
            return f" Did you mean {' or '.join(labels)}?"
    return ""
