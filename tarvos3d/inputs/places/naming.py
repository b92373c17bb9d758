"""A site with a name and a time zone, which a bare site takes from the nearest town."""

import math
from dataclasses import dataclass

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.base.language import cached_per_language, tr
from tarvos3d.inputs.places.table import STEPS_PER_DEG, Rows, Town, numbers, town_at, zone_at
from tarvos3d.sky.site import Site, compass_text

MEAN_RADIUS_KM = 6371.0
AT_TOWN_KM = 0.02  # the town's own coordinates, perhaps rounded
NEAR_KM = 2.0
REMOTE_KM = 400.0  # beyond this, a town's clocks say little about the site's
FIRST_LOOK_DEG = 0.5  # of latitude, to either side; most sites have a town within it
PEOPLE_PER_KM2 = 8000  # a dense city, so that no town is thought wider than it is
EIGHTH_TURN_DEG = 45
ZONE_WIDTH_DEG = 15


@dataclass(frozen=True)
class Place:
    """A site as people speak of it."""

    site: Site
    name: str  # "Denver", "near Denver" or "12 km NE of Denver"
    label: str  # the same with region and country
    zone: str  # the IANA name


def place_of(town: Town) -> Place:
    return Place(town.site, town.name, town.label, town.zone)


@cached_per_language(maxsize=64)  # the window asks in every frame
def place_at(site: Site) -> Place:
    """The site as it is, named by the nearest town and in that town's time zone, or far from any in a ship's zone."""
    rows, distances_km = _towns_around(site)
    chosen = _best_known(rows, distances_km)
    town, distance_km = town_at(rows[chosen]), distances_km[chosen]
    if distance_km < AT_TOWN_KM:
        return Place(site, town.name, town.label, town.zone)
    whereabouts = tr("near")
    if distance_km >= NEAR_KM:
        whereabouts = tr(
            "{distance_km:,.0f} km {direction} of", distance_km=distance_km, direction=_direction(town.site, site)
        )
    zone = zone_at(rows[distances_km.argmin()])
    if distance_km > REMOTE_KM:
        zone = _nautical_zone(site)
    return Place(site, f"{whereabouts} {town.name}", f"{whereabouts} {town.label}", zone)


def nearest_town(site: Site) -> tuple[Town, float]:
    """The town whose centre is nearest, and its distance in km."""
    rows, distances_km = _towns_around(site)
    return town_at(rows[distances_km.argmin()]), float(distances_km.min())


def _towns_around(site: Site) -> tuple[Rows, Floats]:
    """Some towns, the nearest among them, and their distances in km."""
    lat_steps = numbers("lat")
    offsets = np.abs(lat_steps - round(site.lat_deg * STEPS_PER_DEG))
    rows = np.flatnonzero(offsets <= FIRST_LOOK_DEG * STEPS_PER_DEG)
    distances_km = _distances_km(site, rows)
    if not np.any(distances_km <= math.radians(FIRST_LOOK_DEG) * MEAN_RADIUS_KM):
        rows = np.arange(len(lat_steps))
        distances_km = _distances_km(site, rows)
    return rows, distances_km


def _distances_km(site: Site, rows: Rows) -> Floats:
    """Distances along great circles, by the haversine formula."""
    lat_rad = np.radians(numbers("lat")[rows] / STEPS_PER_DEG)
    lon_rad = np.radians(numbers("lon")[rows] / STEPS_PER_DEG)
    site_lat_rad, site_lon_rad = math.radians(site.lat_deg), math.radians(site.lon_deg)
    north = np.sin((lat_rad - site_lat_rad) / 2) ** 2
    east = np.sin((lon_rad - site_lon_rad) / 2) ** 2 * np.cos(lat_rad) * math.cos(site_lat_rad)
    return 2 * MEAN_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(north + east, 1)))


def _best_known(rows: Rows, distances_km: Floats) -> int:
    """Which of the towns has its edge nearest. So a site in a city is named after it, not after one of its quarters."""
    nearest = int(distances_km.argmin())
    if distances_km[nearest] < AT_TOWN_KM:
        return nearest
    radii_km = np.sqrt(numbers("population")[rows] / (math.pi * PEOPLE_PER_KM2))
    area_rows = numbers("area")[rows]
    is_across_border = area_rows != area_rows[nearest]
    return int(np.where(is_across_border, np.inf, distances_km - radii_km).argmin())


def _direction(start: Site, end: Site) -> str:
    """The nearest of eight compass points."""
    east_km, north_km, _ = start.axes @ (end.position_km - start.position_km)
    az_deg = math.degrees(math.atan2(east_km, north_km))
    return compass_text(round(az_deg / EIGHTH_TURN_DEG) * EIGHTH_TURN_DEG)


def _nautical_zone(site: Site) -> str:
    hours_east = round(site.lon_deg / ZONE_WIDTH_DEG)
    if hours_east == 0:
        return "Etc/GMT"
    return f"Etc/GMT{-hours_east:+d}"  # these names count the hours westward
