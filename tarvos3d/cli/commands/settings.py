"""tarvos3d settings"""

from dataclasses import replace

import click

from tarvos3d.base.errors import notify
from tarvos3d.base.language import tr
from tarvos3d.cli import options
from tarvos3d.cli.output import show
from tarvos3d.cli.request import Request
from tarvos3d.cli.tables import site_text
from tarvos3d.formats.stored.settings import Settings, change_settings, load_settings, settings_path
from tarvos3d.inputs.places import notify_if_far_below_town, parse_site, place_at
from tarvos3d.inputs.zones import SITE_ZONE, zone_named
from tarvos3d.sky.horizon import Horizon
from tarvos3d.sky.site import Site


@click.command("settings")
@options.site
@options.zone
@options.max_sun_alt
@options.horizon
@click.option("--reset", is_flag=True, help="Forget what is saved.")
def command(
    site: str | None,
    tz: str | None,
    max_sun_alt_deg: float | None,
    horizon_file: str | None,
    reset: bool,
    lang: str | None,
) -> None:
    """Show or save your site, horizon, time zone, limit of darkness and language."""

    def changed(saved: Settings) -> Settings:
        settings = Settings() if reset else saved
        if site is not None:
            settings = _with_home(settings, parse_site(site))
        elif settings.home:
            notify_if_far_below_town(settings.home)
        if horizon_file is not None:
            request = Request(horizon_file=horizon_file, settings=settings)
            settings = replace(settings, horizon=request.horizon_at(request.required_site()))
        elif saved.horizon and not settings.horizon and not reset:
            notify(tr("The horizon stays with the old home, and holds again when you save that site."))
        if tz is not None:
            is_of_site = tz.strip().lower() == SITE_ZONE
            settings = replace(settings, zone=str(zone_named(tz, settings.home)) if is_of_site else tz)
        if lang is not None:
            settings = replace(settings, language=lang)
        if max_sun_alt_deg is not None:
            settings = replace(settings, max_sun_alt_deg=max_sun_alt_deg)
        if site is not None and tz is None and settings.home:
            _notify_of_zone(settings.home, settings.zone)
        return settings

    only_shows = not reset and (site, tz, max_sun_alt_deg, horizon_file, lang) == (None,) * 5
    settings = changed(load_settings()) if only_shows else change_settings(changed)
    values = {
        tr("Home site:"): site_text(settings.home) if settings.home else tr("none; save one with --site"),
        tr("Time zone:"): settings.zone or tr("none, so UTC; save one with --tz"),
        tr("Dark sky:"): tr("the Sun below {max_sun_alt_deg:g}°", max_sun_alt_deg=settings.max_sun_alt_deg),
        tr("Horizon:"): _horizon_text(settings.horizon),
        tr("File:"): str(settings_path()),
    }
    width = max(map(len, values))
    show([f"{label:{width}}  {value}" for label, value in values.items()], None)


def _with_home(settings: Settings, site: Site) -> Settings:
    """A home that only changes its elevation has not moved, and keeps its horizon."""
    if settings.home and replace(settings.home, elevation_m=site.elevation_m) == site:
        return replace(settings, home=site)
    return settings.with_home(site)


def _horizon_text(horizon: Horizon | None) -> str:
    if horizon is None:
        return tr("none; save one with --horizon")
    alts_deg = horizon.ring[:, 1]
    lowest_deg, highest_deg = alts_deg.min(), alts_deg.max()
    return tr(
        "{count:,} points, from {lowest_deg:z.0f}° to {highest_deg:z.0f}° up",
        count=len(horizon.points),
        lowest_deg=lowest_deg,
        highest_deg=highest_deg,
    )


def _notify_of_zone(home: Site, saved: str | None) -> None:
    if (own := place_at(home).zone) != saved:
        notify(
            tr(
                "The time zone stays {saved}, but that site is in {own}. To save that, add --tz site.",
                saved=saved or "UTC",
                own=own,
            )
        )
