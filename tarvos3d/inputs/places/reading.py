"""Tell which kind of place a text is, and read it."""

from tarvos3d.base.errors import InputError, notify, quoted
from tarvos3d.base.language import to_translate, tr
from tarvos3d.base.text import single_spaced
from tarvos3d.inputs.places.codes import Cell, PlusCode, is_locator, locator_cell, plus_code_in
from tarvos3d.inputs.places.coordinates import (
    HOW,
    Position,
    has_letter_o,
    has_number,
    opens_like_coordinates,
    parse_coordinates,
)
from tarvos3d.inputs.places.elevation import notify_of_elevation, on_the_ground
from tarvos3d.inputs.places.links import is_link, parse_link
from tarvos3d.inputs.places.naming import Place, place_at, place_of
from tarvos3d.inputs.places.postcodes import is_postcode, may_be_postcode, town_in_address
from tarvos3d.inputs.places.search import Known, Match, suggestions, towns_named
from tarvos3d.inputs.places.similar import similar_towns
from tarvos3d.inputs.places.table import STEPS_PER_DEG, Town, numbers
from tarvos3d.sky.site import Site

LONGEST_TEXT = 200
LONGEST_LINK = 4000
NAMESAKES_SHOWN = 2
NAMESAKES_TRIED = 6
GUESSES_SHOWN = 3
_WRITE_THE_TOWN = to_translate("Postcodes are not looked up: write the town's name.")
_POINT_AT_A_MAP = to_translate(
    "For any other place, find it on a map such as OpenStreetMap or Google Maps, and paste the link from the "
    "browser's address bar, or its latitude and longitude, like 47.41,9.54."
)


def find_places(text: str, most: int = 10) -> list[Place]:
    """What a text may mean while it is being typed. Gives no notices.

    That is the one place of coordinates, a code or a link, or else up to `most` towns: those of this name, then
    those whose name begins so. Raises InputError for coordinates, a code or a link with a fault.
    """
    cleaned = _cleaned(text)
    if position := _position(cleaned):
        return [place_at(_site_at(position))]
    return [place_of(match.town) for match in suggestions(_town_name(cleaned), most)]


def similar_places(text: str, most: int = GUESSES_SHOWN) -> list[Place]:
    """The towns to offer for a text that finds none. It may be misspelt, or lack a word."""
    return [place_of(town) for town in similar_towns(_town_name(single_spaced(text)[:LONGEST_TEXT]), most)]


def parse_place(text: str) -> Place:
    """The one place that a text means, with a notice of any choice that was made. Raises InputError if there is none.

    For example "Austin, Texas", "47.41, 9.54, 1100", "JN47sj" or "geo:47.41,9.54".
    """
    cleaned = _cleaned(text)
    if not cleaned:
        raise InputError(tr("{text} is not a site. {how}", text=quoted(text), how=tr(HOW)), "site")
    position = _position(cleaned)
    if position is None:
        return _town_place(cleaned)
    place = place_at(_site_at(position))
    _notify_of_reading(cleaned, place)
    if position.elevation_m is None:
        notify_of_elevation(place.site)
    return place


def parse_site(text: str) -> Site:
    return parse_place(text).site


def _site_at(position: Position) -> Site:
    lat_deg, lon_deg, elevation_m = position
    return on_the_ground(lat_deg, lon_deg) if elevation_m is None else Site(lat_deg, lon_deg, elevation_m)


def _notify_of_reading(text: str, place: Place) -> None:
    if is_locator(text):
        doubt = tr(" If you meant the British postcode, write the town's name.") if may_be_postcode(text) else ""
        notify(
            tr(
                "The site is the middle of the locator {text}: {site}, {label}.{doubt}",
                text=text,
                site=place.site,
                label=place.label,
                doubt=doubt,
            )
        )
    elif plus_code_in(text):
        notify(tr("The site is that of the plus code: {site}, {label}.", site=place.site, label=place.label))
    elif not is_link(text) and has_letter_o(text):
        notify(
            tr(
                "The O in {text} is read as east, as in German. In Spanish, French and Portuguese it is west: if you "
                "mean west, write W.",
                text=quoted(text),
            )
        )


def _cleaned(text: str) -> str:
    cleaned = single_spaced(text).strip("()")
    longest = LONGEST_LINK if is_link(cleaned) else LONGEST_TEXT
    if len(cleaned) > longest:
        raise InputError(tr("{text} is too long for a site. {how}", text=quoted(text), how=tr(HOW)), "site")
    return cleaned


def _position(text: str) -> Position | None:
    """That of a link, a code or coordinates. None if the text can only be a name."""
    if is_link(text):
        return parse_link(text)
    if is_locator(text):
        return _locator_position(text)
    if code := plus_code_in(text):
        return _plus_code_position(code)
    if not has_number(text):
        return None
    try:
        position = parse_coordinates(text)
        Site(position.lat_deg, position.lon_deg)  # checks the ranges, which tell 114 55 for a postcode
    except InputError:
        may_be_a_town = is_postcode(text) or town_in_address(text) or _is_name_with_digits(text)
        if opens_like_coordinates(text) and not may_be_a_town:
            raise
        return None
    return position


def _locator_position(text: str) -> Position:
    cell = locator_cell(text)
    if may_be_postcode(text) and not _has_a_town(cell):
        raise InputError(
            tr(
                "{text} may be a postcode. {write_the_town} As a Maidenhead locator it has no town in it; if you "
                "mean that, give all six characters, like {other_text}mm.",
                text=quoted(text),
                write_the_town=tr(_WRITE_THE_TOWN),
                other_text=text.upper(),
            ),
            "site",
        )
    return cell.middle


def _has_a_town(cell: Cell) -> bool:
    north_deg = numbers("lat") / STEPS_PER_DEG - cell.south_deg
    east_deg = numbers("lon") / STEPS_PER_DEG - cell.west_deg
    return bool(
        ((north_deg >= 0) & (north_deg < cell.height_deg) & (east_deg >= 0) & (east_deg < cell.width_deg)).any()
    )


def _plus_code_position(code: PlusCode) -> Position:
    if not code.left_out:
        return code.position()
    if not code.town:
        raise InputError(tr("A short plus code needs its town, like 9G8F+6X Zurich."), "site")
    return code.position(near=_matches(code.town)[0].town.site)


def _is_name_with_digits(text: str) -> bool:
    """Whether the text is a name with digits in it, such as 6th of October City."""
    name = text.partition(",")[0]
    has_both = any(map(str.isalpha, name)) and any(map(str.isdigit, name))
    return has_both and bool(suggestions(text, most=1))


def _town_name(text: str) -> str:
    """The text without a postcode, unless it is a name as it stands."""
    town = town_in_address(text)
    return town if town and not towns_named(text, most=1) else text


def _matches(text: str) -> list[Match]:
    """At least one."""
    if is_postcode(text):
        raise InputError(
            tr(
                "{text} may be a postcode. {write_the_town} {point_at_a_map}",
                text=quoted(text),
                write_the_town=tr(_WRITE_THE_TOWN),
                point_at_a_map=tr(_POINT_AT_A_MAP),
            ),
            "site",
        )
    name = _town_name(text)
    if matches := towns_named(name, NAMESAKES_TRIED):
        return matches
    cause = tr(
        "{name} is not in the list of towns, which has most of those with 1,000 people or more.", name=quoted(name)
    )
    labels = [f'"{place.label}"' for place in similar_places(name)]
    question = tr(" Did you mean {towns}?", towns=tr(" or ").join(labels)) if labels else ""
    raise InputError(f"{cause}{question} {tr(_POINT_AT_A_MAP)}", "site")


def _town_place(text: str) -> Place:
    matches = _matches(text)
    town = matches[0].town
    chosen = town.label
    if matches[0].known is Known.LARGEST_IN_AREA:
        chosen += tr(", the largest town in {text}", text=quoted(text))
    if _town_name(text) != text:
        chosen += tr(", found by its name and not by the postcode")
    notify(
        tr(
            "The site is {chosen}: {site}. Its time zone is {zone}.{namesakes}",
            chosen=chosen,
            site=town.site,
            zone=town.zone,
            namesakes=_namesakes(matches[1:]),
        )
    )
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
    return tr(" For another, add its region or country: {towns}.", towns=tr(" or ").join(texts))


def _text_for(town: Town) -> str | None:
    """What to type to get this town. None if a larger namesake lies in the same region."""
    for text in (town.label, f"{town.name}, {town.area.region}, {town.area.country}"):
        if [match.town for match in towns_named(text, most=1)] == [town]:
            return text
    return None
