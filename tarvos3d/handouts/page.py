"""What the sheet and the report share. Each is one file that loads nothing and runs no script."""

import re
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from tarvos3d.base.language import language, tr
from tarvos3d.inputs.places.naming import nearest_town, place_at
from tarvos3d.sky.site import Site

if TYPE_CHECKING:
    from jinja2 import Environment

_TEMPLATES = Path(__file__).with_name("templates")
_NAMES_AN_ID = re.compile(r'( id="|href="#|url\(#)')


@cache
def _environment() -> "Environment":
    from jinja2 import Environment, FileSystemLoader, StrictUndefined

    loader = FileSystemLoader(_TEMPLATES)
    return Environment(loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)


def rendered(template: str, **values: object) -> str:
    return _environment().get_template(template).render(lang=language().code, **values)


def inline(svg: str, key: str) -> str:
    """One of our charts as markup. Its ids get the key, since all charts of a page share one set of them."""
    from markupsafe import Markup

    return Markup(_NAMES_AN_ID.sub(rf"\1{key}-", svg))


def program_name() -> str:
    from importlib.metadata import version

    return f"tarvos3d {version('tarvos3d')}"


def place_words(site: Site, coordinates: bool) -> str:
    """Without coordinates there is no distance from the town either, which would say as much."""
    if coordinates:
        return f"{place_at(site).label} ({site})"
    return tr("in the region of {town}", town=nearest_town(site)[0].label)


def privacy_sentence(coordinates: bool) -> str:
    if coordinates:
        return tr("This page holds the coordinates of your place. Think of that before you pass it on.")
    return tr(
        "Your coordinates are left out. This page still names the nearest town, and its times and directions can give "
        "your place away."
    )
