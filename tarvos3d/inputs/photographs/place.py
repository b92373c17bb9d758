"""Where a photograph's own place is incomplete: an altitude that it lacks, and a longitude with no side."""

from dataclasses import replace

from tarvos3d.base.language import tr
from tarvos3d.formats.observations.options import ReadOptions
from tarvos3d.inputs.places.elevation import on_the_ground
from tarvos3d.inputs.places.naming import REMOTE_KM, nearest_town
from tarvos3d.photos.read.tags import Tags
from tarvos3d.sky.bodies import sun_alt_deg
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import to_seconds

_SAME_PLACE_KM = 2.0  # so near, the user's own site tells the altitude
_SAME_REGION_KM = 100.0  # and so near, the side of Greenwich
_TOWNS_KM = 50.0  # further from any town, hardly anybody observes


def with_whole_place(tags: Tags, options: ReadOptions) -> Tags:
    """What has to be guessed is added to the notes."""
    if options.override and options.site and "site" not in options.saved:
        return tags
    if tags.site and tags.may_be_west:
        tags = _with_side(tags, tags.site, options.site)
    if tags.site and tags.lacks_elevation:
        tags = _with_elevation(tags, tags.site, options.site)
    return tags


def _apart_km(site: Site, other: Site) -> float:
    return replace(site, elevation_m=other.elevation_m).distance_km(other)


def _with_side(tags: Tags, site: Site, own: Site | None) -> Tags:
    mirrored = replace(site, lon_deg=-site.lon_deg)
    if own and _apart_km(site, own) < _SAME_REGION_KM:
        return tags
    if own and _apart_km(mirrored, own) < _SAME_PLACE_KM:
        note = tr("The header's longitude is counted to the west, as your own place shows.")
        return replace(tags, site=mirrored, notes=(*tags.notes, note))
    was_day = tags.time and tags.time.tzinfo and sun_alt_deg(mirrored, to_seconds(tags.time)) > 0
    if was_day or nearest_town(mirrored)[1] > max(_TOWNS_KM, nearest_town(site)[1]):
        return tags
    note = tr(
        "The header's longitude names no side, and is counted to the east: near {name}. If it was near "
        "{other_name}, give `site` with `override`.",
        name=nearest_town(site)[0].name,
        other_name=nearest_town(mirrored)[0].name,
    )
    return replace(tags, notes=(*tags.notes, note))


def _with_elevation(tags: Tags, site: Site, own: Site | None) -> Tags:
    if own and _apart_km(site, own) < _SAME_PLACE_KM:
        return replace(tags, site=replace(site, elevation_m=own.elevation_m))
    town, distance_km = nearest_town(site)
    site = on_the_ground(site.lat_deg, site.lon_deg)
    note = tr(
        "Its position has no altitude, so that of {name} is taken, {elevation_m:,.0f} m.",
        name=town.name,
        elevation_m=site.elevation_m,
    )
    if distance_km > REMOTE_KM:
        note = tr("Its position has no altitude and no town is near, so 0 m is taken.")
    return replace(tags, site=site, notes=(*tags.notes, tr("{note} A `site` at that place gives your own.", note=note)))
