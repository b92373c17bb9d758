"""Which clocks a site goes by."""

from datetime import tzinfo

from tarvos3d.base.errors import InputError
from tarvos3d.base.language import tr
from tarvos3d.formats.stored.settings import Settings
from tarvos3d.inputs.places import place_at
from tarvos3d.sky.site import Site
from tarvos3d.sky.zones import parse_zone

SITE_ZONE = "site"


def zone_named(name: str, site: Site | None) -> tzinfo:
    """Any that `parse_zone` reads, or "site" for that of the site's nearest town."""
    if name.strip().lower() != SITE_ZONE:
        return parse_zone(name)
    if site is None:
        raise InputError(tr("The zone 'site' needs the site. Give that too."), "site")
    return parse_zone(place_at(site).zone)


def zone_name_at(site: Site, settings: Settings) -> str:
    """The saved zone belongs to the home. Any other place has its own."""
    if settings.zone is not None and settings.home == site:
        return settings.zone
    return place_at(site).zone
