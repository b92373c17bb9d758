"""The elevation of a site that comes without one: the nearest town's, as there is no map of the terrain here."""

from dataclasses import replace

from tarvos3d.base.errors import notify
from tarvos3d.base.language import to_translate, tr
from tarvos3d.inputs.places.naming import NEAR_KM, REMOTE_KM, nearest_town
from tarvos3d.sky.site import Site

WORTH_A_WORD_M = 200  # less moves a transit's line by about as much as the error of its elements
_COST = to_translate("Each 100 m of error can move the line of a transit by 100 m at 45° up, and by more lower down.")


def on_the_ground(lat_deg: float, lon_deg: float) -> Site:
    """At the nearest town's elevation. Far from any, which is mostly at sea, at 0."""
    site = Site(lat_deg, lon_deg)
    town, distance_km = nearest_town(site)
    return site if distance_km > REMOTE_KM else replace(site, elevation_m=town.site.elevation_m)


def notify_of_elevation(site: Site) -> None:
    """Says where a site `on_the_ground` has its elevation from."""
    town, distance_km = nearest_town(site)
    taken = tr(
        "The elevation is taken to be that of {name}, {elevation_m:,.0f} m.",
        name=town.name,
        elevation_m=site.elevation_m,
    )
    if distance_km > REMOTE_KM:
        taken = tr(
            "No town is within {remote_km:.0f} km, so the elevation is taken to be 0 m. {cost}",
            remote_km=REMOTE_KM,
            cost=tr(_COST),
        )
    elif distance_km >= NEAR_KM:
        taken += tr(
            " That town is {distance_km:,.0f} km away, so it may be far off. {cost}",
            distance_km=distance_km,
            cost=tr(_COST),
        )
    notify(f"{taken} {_how_to_give_it(site)}")


def notify_if_far_below_town(home: Site) -> None:
    """For a home at 0 m, as earlier releases saved any coordinates that came without an elevation."""
    if home.elevation_m != 0:
        return
    town, distance_km = nearest_town(home)
    if distance_km <= REMOTE_KM and town.site.elevation_m >= WORTH_A_WORD_M:
        cause = tr(
            "Your home is saved at 0 m, but {name} lies at {elevation_m:,.0f} m.",
            name=town.name,
            elevation_m=town.site.elevation_m,
        )
        notify(f"{cause} {tr(_COST)} {_how_to_give_it(home)}")


def _how_to_give_it(site: Site) -> str:
    return tr(
        "To give your own, write the site as {lat_deg},{lon_deg},METRES.",
        lat_deg=round(site.lat_deg, 6),
        lon_deg=round(site.lon_deg, 6),
    )
