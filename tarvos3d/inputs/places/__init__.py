"""Places as people type them: a town, coordinates, a Maidenhead locator, a plus code or a map link."""

from tarvos3d.inputs.places.elevation import notify_if_far_below_town, on_the_ground
from tarvos3d.inputs.places.naming import Place, place_at
from tarvos3d.inputs.places.reading import find_places, parse_place, parse_site, similar_places

__all__ = [
    "Place",
    "find_places",
    "notify_if_far_below_town",
    "on_the_ground",
    "parse_place",
    "parse_site",
    "place_at",
    "similar_places",
]
